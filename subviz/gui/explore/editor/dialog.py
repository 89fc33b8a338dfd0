"""The editor's window. Greedy's value and the optimum follow each change."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QLineEdit, QTabWidget, QWidget
from shiboken6 import isValid

from subviz.files.store import save
from subviz.gui.explore.editor import drawing_board, matrix_sheet
from subviz.gui.kit import theme
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.gui.kit.marks import Key
from subviz.gui.kit.messages import ask, tell
from subviz.gui.kit.page import coloured
from subviz.gui.kit.widgets import STRETCH, Line, action, button, choice, column, counter, holder, label, row
from subviz.gui.views.site_marks import Marks
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.types import Subset
from subviz.runs.state import State
from subviz.teaching.score import Score, score_of
from subviz.teaching.sketch import (
    FIRST_MAP,
    FIRST_TABLE,
    RULES,
    TABLES,
    MapSketch,
    Sketch,
    TableSketch,
    beyond_sketching,
    sketch_of,
)


class EditorDialog(QDialog):
    """It has a map and a matrix, and starts from the workspace's instance where that is small."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent.window())
        self.setWindowTitle("Make an instance")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, first = workspace, (own := sketch_of(workspace.instance)) or FIRST_MAP
        self._history, self._now, self._safe = [first], 0, first
        self._scoring = False
        self.score: Score | None = None
        drawn = first if isinstance(first, MapSketch) else FIRST_MAP
        self.board = drawing_board.DrawingBoard(State.still(drawn.instance(), ()), drawn)
        self.board.marking = self._marks
        self.board.frame_anew()
        self.sheet = matrix_sheet.MatrixSheet(first if isinstance(first, TableSketch) else FIRST_TABLE)
        self._build()
        for editor in (self.board, self.sheet):
            editor.edited.connect(self._edit)
        self.board.selection_changed.connect(self._show_weight)
        self.resize(min(parent.window().width() - 60, 1000), min(parent.window().height() - 40, 680))
        afresh = f"{workspace.instance.title} {beyond_sketching(workspace.instance)}, so this is a fresh start."
        self._show("" if own else afresh)
        (self.board if isinstance(first, MapSketch) else self.sheet).setFocus()

    @property
    def sketch(self) -> Sketch:
        return self._history[self._now]

    def instance(self) -> Instance:
        return replace(self.sketch.instance(), name=self.name.text().strip())

    def accept(self) -> None:
        self._workspace.set_instance(self.instance())
        super().accept()

    def reject(self) -> None:
        if self.sketch == self._safe or not self._workspace_is_open():
            super().reject()
        else:
            ask(
                self,
                "Your changes have not been used or saved.",
                {"Use them": self.accept, "Discard them": super().reject},
            )

    def _workspace_is_open(self) -> bool:
        parent = self.parentWidget()
        return parent is not None and parent.isVisible()

    def _build(self) -> None:
        self.verdict, self.complaint = label(rich=True), label(role="warning", wrap=True)
        self.saved = Line(role="muted")
        self.k = counter("k, the number of sites to choose", 1, 1, 1)
        self.k.valueChanged.connect(lambda k: self._edit(lambda: replace(self.sketch, k=k)))
        self.rule = choice("What counts", RULES.values(), lambda: self._set(rule=list(RULES)[self.rule.currentIndex()]))
        self.table = choice(
            "What the numbers are", TABLES.values(), lambda: self._set(rule=list(TABLES)[self.table.currentIndex()])
        )
        self.radius, self.weight = _amount("Radius", 0.01), _amount("Weight", 0)
        self.radius.valueChanged.connect(lambda radius: self._set(radius=radius))
        self.weight.valueChanged.connect(self._weigh)
        self.adding = choice("What a click adds", ["A click adds a site", "A click adds a client"], self._follow_adding)
        drawing = row(self.adding, self.rule, self.radius, self.weight, STRETCH)
        changes = [
            button(f"{verb} {kind}", partial(perform, kind))
            for kind in ("site", "client")
            for verb, perform in (("Add", self.sheet.add), ("Remove", self.sheet.remove))
        ]
        typing = row(self.table, *changes, button("Paste", self.sheet.paste), STRETCH)
        self.forms = QTabWidget()
        for title, tools, editor, hint in (
            ("&Map", drawing, self.board, drawing_board.HELP),
            ("Matri&x", typing, self.sheet, matrix_sheet.HELP),
        ):
            page = column(tools, editor, label(hint, "muted", wrap=True), margin=6)
            page.setStretch(1, 1)
            self.forms.addTab(holder(page, "card"), title)
        self.forms.currentChanged.connect(lambda place: self._edit(lambda: (self.board, self.sheet)[place].sketch))
        self.undo, self.redo = (
            button("Undo", partial(self._travel, -1), "Ctrl+Z"),
            button("Redo", partial(self._travel, 1), "Ctrl+Shift+Z"),
        )
        self.addActions(
            [
                action(self, "Undo", self.undo.click, "Ctrl+Z"),
                action(self, "Redo", self.redo.click, "Ctrl+Shift+Z", "Ctrl+Y"),
            ]
        )
        self.afresh = button("Start afresh", self._start_afresh, "With a few sites and clients")
        self.name = QLineEdit("My instance")
        self.name.setAccessibleName("Its name")
        self.save_button, self.use = button("Save…", self._save), button("Use it", self.accept, primary=True)
        top = row(self.verdict, STRETCH, label("Choose k ="), self.k, self.undo, self.redo, self.afresh)
        bottom = row(label("Name"), self.name, self.saved, self.save_button, button("Cancel", self.reject), self.use)
        bottom.setStretch(2, 3)
        self.setLayout(column(top, self.forms, self.complaint, bottom, margin=10, spacing=8))

    def _set(self, **fields: Any) -> None:
        self._edit(lambda: replace(self.sketch, **fields))

    def _start_afresh(self) -> None:
        self._edit(lambda: FIRST_MAP if isinstance(self.sketch, MapSketch) else FIRST_TABLE)
        self.board.frame_anew()

    def _edit(self, change: Callable[[], Sketch], going_on: bool = False) -> None:
        """A change that gives no instance is not made."""
        try:
            (sketch := change()).instance()
        except InputError as error:
            self._show(str(error))
            return
        if sketch != self.sketch:
            self._now += not going_on
            self._history[self._now :] = [sketch]
        self._show()

    def _travel(self, by: int) -> None:
        self._now += by
        self._show()

    def _show(self, complaint: str = "") -> None:
        sketch, controls = self.sketch, (self.forms, self.k, self.rule, self.table, self.radius)
        self.complaint.setText(complaint)
        self.complaint.setVisible(bool(complaint))
        self.saved.setText("")
        for control in controls:
            control.blockSignals(True)
        self.forms.setCurrentIndex(isinstance(sketch, TableSketch))
        self.k.setMaximum(len(sketch.sites))
        self.k.setValue(sketch.k)
        if isinstance(sketch, MapSketch):
            self.board.sketch = sketch
            self.rule.setCurrentText(RULES[sketch.rule])
            self.radius.setValue(sketch.radius)
            self.radius.setVisible(sketch.rule == "cover")
        else:
            self.sheet.sketch = sketch
            self.table.setCurrentText(TABLES[sketch.rule])
        for control in controls:
            control.blockSignals(False)
        self.undo.setEnabled(self._now > 0)
        self.redo.setEnabled(self._now + 1 < len(self._history))
        self._show_weight()
        self._show_sets()
        if not self._scoring:
            self._score()

    def _score(self) -> None:
        """One at a time, so that a drag leaves no queue behind."""
        sketch, warmup, self._scoring = self.sketch, self._workspace.warmup, True

        def done(score: Score) -> None:
            if isValid(self):
                self.score, self._scoring = score, False
                self._show_sets()
                if sketch != self.sketch:
                    self._score()

        self._workspace.in_background(lambda: score_of(sketch.instance(), warmup), done)

    def _sets(self) -> tuple[Subset, Subset]:
        """Greedy's and the best. Those of the last score stay until the next, unless sites have come or gone."""
        score, names = self.score, self.sketch.instance().sites
        return (score.greedy.chosen, score.best.chosen) if score and score.best.instance.sites == names else ((), ())

    def _show_sets(self) -> None:
        colours, (greedy, best) = theme.current(), self._sets()
        if isinstance(self.sketch, MapSketch):
            self.board.show_state(State.still(self.sketch.instance(), best))
        else:
            self.sheet.fill(greedy, best)
        if self.score is None:
            self.verdict.setText("Solving…")
            return
        first, second = self.score.figures
        words = f"<b>{coloured(f'◆ {first}', colours.current)} &nbsp; {coloured(f'★ {second}', colours.best)}</b>"
        self.verdict.setText(f"<big>{words} &nbsp; {self.score.comment}</big>")

    def _marks(self, state: State) -> Marks:
        colours, (greedy, best) = theme.current(), self._sets()
        return [(Key("Greedy's set", colours.current, "halo"), greedy), (Key("Best set", colours.best, "star"), best)]

    def _show_weight(self) -> None:
        held, point = self.board.held, self.board.point
        self.weight.blockSignals(True)
        self.weight.setVisible(bool(point and held and held[0] == "client"))
        self.weight.setValue(point.weight if point else 1)
        self.weight.blockSignals(False)

    def _weigh(self, weight: float) -> None:
        if point := self.board.point:
            self.board.change(point._replace(weight=weight))

    def _follow_adding(self) -> None:
        self.board.adding = ("site", "client")[self.adding.currentIndex()]

    def _save(self) -> None:
        instance, sketch = self.instance(), self.sketch
        if path := ask_to_save(self, "Save the instance", instance.title, "subviz instance (*.json)"):
            try:
                save(instance, path)
                self._safe = sketch
                self.saved.setText(f"Saved {path}")
            except InputError as error:
                tell(self, str(error))


def _amount(name: str, least: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=2, minimum=least, maximum=1e9, prefix=f"{name} ")
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    box.setMaximumWidth(150)
    return box
