"""Small parts that every tab is built from. Text is plain unless it is asked to be typeset."""

import html
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

GAP = 6
STRETCH = None
"""In `row` and `column`, the space that is left over."""

_SYMBOL = re.compile(r"(?<![^\W_]|[&'’‘/-])([SQLTNfhikprtuyz])(?![^\W_]|['’-])")


def typeset(markup: str) -> str:
    """HTML for text in which ^{…} and _{…} raise and lower, and a lone letter of the paper's is a symbol."""
    text = _SYMBOL.sub(r"<i>\1</i>", html.escape(markup, quote=False))
    text = re.sub("<i>(.)</i>\u0304", r'<i style="text-decoration: overline">\1</i>', text)
    return re.sub(r"_\{(.*?)\}", r"<sub>\1</sub>", re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", text))


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and in which a user's names are never taken for HTML."""
    return f"<p>{html.escape(text).replace(chr(10), '<br>')}</p>" if text else ""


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
        if text != self.text():
            super().setText(text)
            self.setToolTip(plain_tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(20, self.fontMetrics().height()).grownBy(self.contentsMargins())

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(
            " ".join(self.text().split("\n")), Qt.TextElideMode.ElideRight, self.contentsRect().width()
        )
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), shown)


def button(text: str, clicked: Callable[[], object], tip: str = "", *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setToolTip(plain_tip(tip))
    widget.setProperty("role", "primary" if primary else "")
    widget.clicked.connect(clicked)
    return widget


def tool(text: str, tip: str, clicked: Callable[[], object]) -> QToolButton:
    """A flat button for a panel's heading."""
    widget = QToolButton()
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


class _ArrowKeeper(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right))
        return False


def keep_arrow_keys(widget: QWidget) -> None:
    """While it has the focus, which only Tab gives it, ← and → work the widget and not the timeline."""
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.installEventFilter(_ArrowKeeper(widget))


def action(
    owner: QWidget, text: str, triggered: Callable[[], object], *shortcuts: str, checked: bool | None = None
) -> QAction:
    """With `checked`, it is a switch."""
    made = QAction(text, owner, checkable=checked is not None, checked=bool(checked))
    made.setShortcuts([QKeySequence(keys) for keys in shortcuts])
    made.triggered.connect(lambda: triggered())
    return made


def ok_or_cancel(dialog: QDialog, verb: str) -> QDialogButtonBox:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    box.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole).setProperty("role", "primary")
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def form(*rows: tuple[str, QWidget]) -> QFormLayout:
    layout = QFormLayout(verticalSpacing=4, fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    layout.setContentsMargins(0, 0, 0, 0)
    for title, field in rows:
        layout.addRow(title, field)
    return layout


class Card(QFrame):
    """A panel with a tab for each of its pages. A page's own controls, its `tools`, go beside the tabs."""

    def __init__(self, pages: dict[str, QWidget]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName(", ".join(pages))
        keep_arrow_keys(self.tabs)
        self.pages, self._tools = QStackedWidget(), list[QWidget | None]()
        self.pages.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.pages.setMinimumSize(120, 60)
        self.header = row(self.tabs, STRETCH, spacing=2)
        for title, page in pages.items():
            self.tabs.addTab(title)
            self.pages.addWidget(page)
            page.setAccessibleName(page.accessibleName() or title)
            self._tools.append(tools := getattr(page, "tools", None))
            if tools:
                self.header.addWidget(tools)
        self.setLayout(column(self.header, self.pages, margin=4, spacing=2))
        self.tabs.currentChanged.connect(self._turn_to)
        self._turn_to(0)

    @property
    def page(self) -> QWidget:
        return self.pages.currentWidget() or self.pages

    def show_page(self, page: QWidget) -> None:
        self.tabs.setCurrentIndex(self.pages.indexOf(page))

    def _turn_to(self, index: int) -> None:
        self.pages.setCurrentIndex(index)
        for place, tools in enumerate(self._tools):
            if tools:
                tools.setVisible(place == index)


def ask_to_open(parent: QWidget, title: str, filters: str) -> list[str]:
    return QFileDialog.getOpenFileNames(parent, title, "", filters)[0]


def ask_to_save(parent: QWidget, title: str, name: str, filters: str) -> Path | None:
    """`name` is a suggestion without a suffix, and `filters` like "PNG (*.png);;PDF (*.pdf)"."""
    suffixes = re.findall(r"\*(\.\w+)", filters)
    suggestion = (re.sub(r"[^\w=+.-]+", "-", name).strip("-.") or "subviz") + suffixes[0]
    path, chosen = QFileDialog.getSaveFileName(parent, title, suggestion, filters)
    if not path or Path(path).suffix.lower() in suffixes:
        return Path(path) if path else None
    completed = Path(path + (re.findall(r"\*(\.\w+)", chosen) or suffixes)[0])
    # The dialog asked about overwriting only the name as it was typed.
    return ask_to_save(parent, title, completed.stem, filters) if completed.exists() else completed
