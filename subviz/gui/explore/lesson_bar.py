"""The banner that leads through a lesson, or a round of practice."""

from PySide6.QtCore import Signal

from subviz.gui.explore.banner import Banner
from subviz.gui.kit import theme
from subviz.gui.kit.widgets import button
from subviz.teaching.course import Course, Moment
from subviz.teaching.questions import Question, Reply


class LessonBar(Banner):
    ended = Signal()
    turned = Signal(object)
    """The moment that is to be shown."""

    def __init__(self) -> None:
        super().__init__(lines=3)
        self.course, self.place = Course("", []), 0
        self._replies: dict[int, Reply | None] = {}
        """By page. None if the learner asked to be shown."""
        self.back = button("Back", lambda: self.turn(-1), "Page Up")
        self.next = button("Next", lambda: self.turn(1), "Page Down", primary=True)
        self.give_up = button("Show me", lambda: self.turn(1), "Page Down")
        for part in (self.back, self.give_up, self.next, button("Close", self.end)):
            self.buttons.addWidget(part)
        self.next.setAutoDefault(True)  # So that Enter presses it.
        self.reply.given.connect(self._mark)
        self.hide()

    @property
    def moments(self) -> list[Moment]:
        return self.course.moments

    @property
    def question(self) -> Question | None:
        """The one that waits for an answer."""
        return self.moments[self.place].question if self.moments and self.place not in self._replies else None

    @property
    def hint(self) -> str:
        onward = "Next to go on" if self.place + 1 < len(self.moments) else "Finish to leave the lesson"
        return f"Press {onward}, or look back with ← and →." if self.moments else ""

    def begin(self, course: Course) -> None:
        self.course, self.place, self._replies = course, 0, {}
        self.show()
        self._show_page()

    def turn(self, by: int) -> None:
        if self.question and by > 0:
            self._mark(None)
        elif self.place + by >= len(self.moments):
            self.end()
        elif self.place + by >= 0:
            self.place += by
            self._show_page()

    def end(self) -> None:
        self.course, self.place = Course("", []), 0
        self.hide()
        self.ended.emit()

    def _mark(self, reply: Reply | None) -> None:
        self._replies[self.place] = reply
        self._show_page()

    def _show_page(self) -> None:
        moment, asking = self.moments[self.place], self.question
        marks = [self._is_right(place) for place, reply in self._replies.items() if reply is not None]
        skipped = len(self._replies) - len(marks)
        score = f"     {sum(marks)} of {len(marks)} right" * bool(marks) + f"     {skipped} skipped" * bool(skipped)
        self.heading.setText(f"{self.course.title}  (page {self.place + 1} of {len(self.moments)}){score}")
        self.back.setEnabled(self.place > 0)
        self.next.setText("Next" if self.place + 1 < len(self.moments) else "Finish")
        self.next.setHidden(asking is not None)
        self.give_up.setHidden(asking is None)
        if asking:
            self._ask(asking)
            self.turned.emit(Moment.asking(asking))
            self.reply.take_focus()
            return
        self.reply.hide()
        if moment.question is None:
            self.say(moment.text)
        else:
            reply, right, colours = self._replies[self.place], self._is_right(self.place), theme.current()
            lead = "" if reply is None else "✓ Right." if right else "✗ Not quite."
            self.say(
                f"{moment.question.feedback(reply)}\n{moment.text}", lead, colours.best if right else colours.danger
            )
        self.turned.emit(moment._replace(question=None))
        self.next.setFocus()

    def _ask(self, question: Question) -> None:
        if question.form == "sites":
            names = question.state.timeline.instance.sites
            self.reply.want_options({site: names[site] for site in question.options}, question.size, "Answer")
            self.reply.options.setCurrentIndex(0)
        elif question.form == "number":
            self.reply.want_number("Answer")
        else:
            self.reply.want_yes_or_no()
        self.say(question.text)

    def _is_right(self, place: int) -> bool:
        question, reply = self.moments[place].question, self._replies[place]
        return question is not None and reply is not None and question.accepts(reply)
