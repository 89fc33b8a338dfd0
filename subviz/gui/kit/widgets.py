"""Small parts that every tab is built from. Their text is plain unless it is asked to be rich."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from subviz.gui.kit.text import plain_tip

GAP = 6
_TABBING = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
STRETCH = None
"""In `row` and `column`, the space that is left over."""


def label(text: str = "", role: str = "", *, wrap: bool = False, rich: bool = False) -> QLabel:
    """`role` is "heading", "muted" or "warning"."""
    widget = QLabel(text, wordWrap=wrap)
    widget.setTextFormat(Qt.TextFormat.RichText if rich else Qt.TextFormat.PlainText)
    widget.setProperty("role", role)
    return widget


class Line(QLabel):
    """One line of plain text that ends in … rather than widen its panel."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setText(text)

    def setText(self, text: str) -> None:
        self._shorter = list[str]()
        if text != self.text():
            super().setText(text)
            self.setToolTip(plain_tip(text))

    def show_what_fits(self, clauses: list[str]) -> None:
        """The later ones are left out where there is no room."""
        self.setText(", ".join(clauses))
        self._shorter = [", ".join(clauses[:count]) for count in range(len(clauses) - 1, 0, -1)]

    def minimumSizeHint(self) -> QSize:
        return QSize(20, self.fontMetrics().height()).grownBy(self.contentsMargins())

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, room, texts = self.fontMetrics(), self.contentsRect().width(), [self.text(), *self._shorter]
        text = next((text for text in texts if metrics.horizontalAdvance(text) <= room), texts[-1])
        shown = metrics.elidedText(" ".join(text.split("\n")), Qt.TextElideMode.ElideRight, room)
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), shown)


def button(text: str, clicked: Callable[[], object], tip: str = "", *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setToolTip(plain_tip(tip))
    widget.setProperty("role", "primary" if primary else "")
    widget.clicked.connect(clicked)
    return widget


class Tool(QToolButton):
    """A flat button. Its focus ring shows only for the Tab key, not when Qt hands the focus on, or back."""

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._ring(
            event.reason() in _TABBING and self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
        )

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._ring(False)

    def offer(self, menu: QMenu) -> None:
        """A click opens this menu. The pointer leaves while it is open, which the button never hears of."""
        self.setPopupMode(self.ToolButtonPopupMode.InstantPopup)
        self.setMenu(menu)
        menu.aboutToHide.connect(self._let_go)

    def _let_go(self) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
        self.update()

    def _ring(self, shown: bool) -> None:
        self.setProperty("ringed", shown)
        self.style().polish(self)
        self.update()


def tool(text: str, tip: str, clicked: Callable[[], object]) -> QToolButton:
    """A flat button for a panel's heading."""
    widget = Tool()
    widget.setText(text)
    widget.setToolTip(plain_tip(tip))
    widget.setAccessibleDescription(tip)
    widget.clicked.connect(clicked)
    return widget


def switch(text: str, tip: str, clicked: Callable[[], object]) -> QToolButton:
    widget = tool(text, tip, clicked)
    widget.setCheckable(True)
    return widget


def choice(name: str, options: Iterable[str], changed: Callable[[], object] | None = None) -> QComboBox:
    """`name` is what a screen reader says, and the tooltip."""
    widget = QComboBox()
    widget.addItems(list(options))
    widget.setAccessibleName(name)
    widget.setToolTip(name)
    if changed:
        widget.currentIndexChanged.connect(lambda _: changed())
    return widget


def counter(name: str, least: int, most: int, value: int) -> QSpinBox:
    widget = QSpinBox(minimum=least, maximum=most, value=value)
    widget.setKeyboardTracking(False)
    widget.setAccessibleName(name)
    widget.setToolTip(name)
    return widget


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = GAP) -> QBoxLayout:
    return _fill(QHBoxLayout(), parts, margin, spacing)


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = GAP) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts, margin, spacing)


def _fill(layout: QBoxLayout, parts: Iterable[QWidget | QLayout | None], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def holder(layout: QLayout, role: str = "") -> QFrame:
    """A widget around a layout; with the role "card", on a surface with a border."""
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def splitter(name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each part with its share of the room. The window remembers splitters by name."""
    widget = QSplitter(orientation, childrenCollapsible=False, handleWidth=GAP)
    widget.setObjectName(name)
    for part, _ in parts:
        widget.addWidget(part)
    widget.setProperty("shares", [100 * share for _, share in parts])
    widget.setSizes(widget.property("shares"))
    return widget


class _KeyKeeper(QObject):
    """The keys that it `wants` go to its widget, though they are shortcuts of the window."""

    def __init__(self, widget: QWidget, wants: Callable[[QKeyEvent], bool]) -> None:
        super().__init__(widget)
        self._wants = wants
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(self._wants(event))
        return False


def keep_arrow_keys(widget: QWidget) -> None:
    """While it has the focus, which only Tab gives it, ← and → work the widget and not the timeline."""
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    _KeyKeeper(widget, lambda event: event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right))


def keep_letters(widget: QWidget) -> None:
    """For a list in which one finds an entry by typing."""
    _KeyKeeper(
        widget,
        lambda event: (
            event.text() != ""
            and event.text().isprintable()
            and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ),
    )


def action(
    owner: QWidget, text: str, triggered: Callable[[], object], *shortcuts: str, checked: bool | None = None
) -> QAction:
    """With `checked`, it is a switch."""
    made = QAction(text, owner, checkable=checked is not None, checked=bool(checked))
    made.setShortcuts([QKeySequence(keys) for keys in shortcuts])
    made.triggered.connect(_commit_typing)
    made.triggered.connect(lambda: triggered())
    return made


def ok_or_cancel(dialog: QDialog, verb: str) -> QDialogButtonBox:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    box.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole).setProperty("role", "primary")
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def _commit_typing() -> None:
    """A shortcut leaves the focus where it is, so a number that was just typed would not count yet."""
    if isinstance(box := QApplication.focusWidget(), QAbstractSpinBox):
        box.interpretText()


def form(*rows: tuple[str, QWidget]) -> QFormLayout:
    layout = QFormLayout(verticalSpacing=4, fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    layout.setContentsMargins(0, 0, 0, 0)
    for title, field in rows:
        layout.addRow(title, field)
    return layout
