"""The banner that leads through a lesson."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from subviz.files.lessons import Moment
from subviz.gui.kit import theme
from subviz.gui.kit.text import typeset
from subviz.gui.kit.widgets import STRETCH, button, column, label, row


class LessonBar(QFrame):
    ended = Signal()
    turned = Signal(object)
    """The moment that is to be shown."""

    def __init__(self) -> None:
        super().__init__()
        self.moments: list[Moment] = []
        self.place, self._title = 0, ""
        self.setObjectName("lesson")
        self.heading, self.text = label(role="heading"), label(wrap=True, rich=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.back = button("Back", lambda: self.turn(-1), "Page Up")
        self.next = button("Next", lambda: self.turn(1), "Page Down", primary=True)
        buttons = column(row(self.back, self.next, button("Close", self.end)), STRETCH)
        layout = row(column(self.heading, self.text, spacing=2), buttons, margin=8, spacing=14)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
        theme.changed.connect(self._style)
        self._style()

    @property
    def hint(self) -> str:
        onward = "Next to go on" if self.place + 1 < len(self.moments) else "Finish to leave the lesson"
        return f"Press {onward}, or look back with ← and →." if self.moments else ""

    def begin(self, title: str, moments: list[Moment]) -> None:
        self.moments, self.place, self._title = moments, 0, title
        self.show()
        self.turn(0)
        self.next.setFocus()

    def turn(self, by: int) -> None:
        if self.place + by >= len(self.moments):
            self.end()
        elif self.place + by >= 0:
            self.place += by
            self.heading.setText(f"{self._title}  ({self.place + 1} of {len(self.moments)})")
            self.text.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
            self.text.setText(typeset(self.moments[self.place].text))
            self.back.setEnabled(self.place > 0)
            self.next.setText("Next" if self.place + 1 < len(self.moments) else "Finish")
            self.turned.emit(self.moments[self.place])

    def end(self) -> None:
        self.moments, self.place = [], 0
        self.hide()
        self.ended.emit()

    def _style(self) -> None:
        accent = theme.current().accent
        self.setStyleSheet(
            f"#lesson {{ background: {theme.blend(accent, 0.1)}; border: 1px solid {accent}; border-radius: 6px; }}"
        )
