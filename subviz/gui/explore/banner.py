"""The strip above the views that speaks to a learner, and takes an answer."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.text import typeset
from subviz.gui.kit.widgets import STRETCH, Line, button, choice, column, keep_letters, label, row


class Banner(QFrame):
    """It has room for so many lines of text, so that the views below do not jump."""

    def __init__(self, lines: int) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._lines = lines
        self.heading, self.text = label(role="heading"), label(wrap=True, rich=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reply, self.buttons = ReplyField(), row()
        layout = row(
            column(self.heading, self.text, self.reply, spacing=2), column(self.buttons, STRETCH), margin=8, spacing=14
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        theme.changed.connect(self._style)
        self._style()

    def say(self, markup: str, lead: str = "", colour: str = "") -> None:
        """`lead` comes first, in bold."""
        self.text.setMinimumHeight((self._lines - (not self.reply.isHidden())) * self.fontMetrics().lineSpacing())
        self.text.setText(
            f'<b style="color: {colour}">{typeset(lead)}</b> ' * bool(lead) + typeset(markup).replace("\n", "<br>")
        )

    def colour(self) -> str:
        return theme.current().accent

    def _style(self) -> None:
        accent = self.colour()
        self.setStyleSheet(
            f"#banner {{ background: {theme.blend(accent, 0.1)}; border: 1px solid {accent}; border-radius: 6px; }}"
        )


class ReplyField(QWidget):
    """Takes one of a list, several of it, a number, or yes or no. Whatever a click in a picture can do, it can too."""

    given = Signal(object)
    toggled = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._names: dict[int, str] = {}
        self._size, self._exactly, self.picks = 1, True, list[int]()
        self.options, self.number = choice("The options", (), self._refresh), QLineEdit(placeholderText="A number")
        keep_letters(self.options)
        self.options.setMaxVisibleItems(16)
        self.options.setMinimumContentsLength(10)
        self.options.setSizeAdjustPolicy(self.options.SizeAdjustPolicy.AdjustToContents)
        self.number.setAccessibleName("Your answer")
        self.number.setMaximumWidth(120)
        self.number.textChanged.connect(self._refresh)
        self.add = button("Add", lambda: self.toggle(self.options.currentData()), "Enter")
        self.picked, self.submit = Line(), button("", self._submit, "Enter", primary=True)
        self.yes, self.no = button("Yes", lambda: self.given.emit(True)), button("No", lambda: self.given.emit(False))
        self._parts = (self.options, self.number, self.add, self.submit, self.yes, self.no)
        layout = row(*self._parts, self.picked)
        layout.setStretch(len(self._parts), 1)
        self.setLayout(layout)
        self.hide()  # Until something is wanted.

    def want_options(
        self, names: dict[int, str], size: int, verb: str, picks: Sequence[int] = (), *, exactly: bool = True
    ) -> None:
        """Without a verb there is nothing to hand in, and each change is `toggled` for the owner to make."""
        if names != self._names:
            self._names = names
            self.options.blockSignals(True)
            self.options.clear()
            for option, name in names.items():
                self.options.addItem(name, option)
            self.options.blockSignals(False)
        self._size, self._exactly, self.picks = size, exactly, list(picks)
        self._offer(verb, self.options, *[self.add] * (size > 1 or not verb), *[self.submit] * bool(verb))

    def want_number(self, verb: str) -> None:
        self.number.clear()
        self._offer(verb, self.number, self.submit)

    def want_yes_or_no(self) -> None:
        self._offer("", self.yes, self.no)

    def toggle(self, option: int) -> None:
        """With one pick too many, the oldest goes."""
        if option in self._names and not self.options.isHidden():
            self.options.setCurrentIndex(self.options.findData(option))
            rest = [pick for pick in self.picks if pick != option]
            self.picks = rest if option in self.picks else [*rest, option][-self._size :]
            self._refresh()
            self.toggled.emit(option)

    def take_focus(self) -> None:
        next(part for part in self._parts if not part.isHidden()).setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif (focused := self.focusWidget()) in (self.yes, self.no):
            (self.yes if focused is self.yes else self.no).click()
        else:
            ready = not self.submit.isHidden() and self.submit.isEnabled()
            (self.submit if ready or self.add.isHidden() else self.add).click()

    def _offer(self, verb: str, *parts: QWidget) -> None:
        self.submit.setText(verb)
        for part in self._parts:
            part.setVisible(part in parts)
        self.show()
        self._refresh()

    def _answer(self) -> tuple[int, ...] | float | None:
        if not self.number.isHidden():
            return _number_in(self.number.text())
        if self.add.isHidden():
            return (self.options.currentData(),)
        return (
            tuple(sorted(self.picks)) if len(self.picks) == self._size or (self.picks and not self._exactly) else None
        )

    def _refresh(self) -> None:
        self.submit.setEnabled(self._answer() is not None)
        self.add.setText("Take out" if self.options.currentData() in self.picks else "Add")
        names = ", ".join(self._names.get(pick, "") for pick in sorted(self.picks))
        listed = not (self.add.isHidden() or self.submit.isHidden())
        self.picked.setText((f"{len(self.picks)} of {self._size}: " * self._exactly + f"{{{names}}}") * listed)

    def _submit(self) -> None:
        self.given.emit(self._answer())


def _number_in(text: str) -> float | None:
    """Commas group thousands, as the window writes them. Any other is a decimal comma."""
    text = text.strip().replace("−", "-")
    grouped = re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
    text = text.replace(",", "" if grouped else ".")
    return float(text) if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)([eE]-?\d{1,2})?", text) else None
