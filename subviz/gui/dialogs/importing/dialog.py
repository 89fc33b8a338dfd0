"""The import dialog: every change of an option reads the file again, off the GUI thread."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QPlainTextEdit,
    QProgressBar,
    QScrollArea,
    QTableView,
    QWidget,
)

from subviz.explaining.numbers import counted
from subviz.explaining.results import task
from subviz.gui.dialogs.importing import memory
from subviz.gui.dialogs.importing.attempt import Attempt
from subviz.gui.dialogs.importing.form import OptionsForm
from subviz.gui.dialogs.importing.messages import complaint, option_named, reworded
from subviz.gui.dialogs.importing.preview import Preview
from subviz.gui.kit import theme
from subviz.gui.kit.tasks import Tasks
from subviz.gui.kit.widgets import GAP, column, holder, label
from subviz.problem.errors import InputError
from subviz.problem.instance import WARNING, Instance
from subviz.readers import ChoiceNeeded, ReadOptions
from subviz.readers.disk import PathLike

_TICK_MS, _FIRST_K = 100, 5


class ImportDialog(QDialog):
    """When it is accepted, `instance` is what the file holds. Without options, it starts from the last import's."""

    def __init__(
        self, parent: QWidget | None, path: PathLike, options: ReadOptions | None = None, others: Sequence[Path] = ()
    ) -> None:
        super().__init__(parent)
        self.instance: Instance | None = None
        self._path = path
        self._attempt: Attempt | None = None
        self._tasks = Tasks(self)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._show_progress)
        recalled = None if options else memory.recall(path)
        self._recalled = bool(recalled and recalled.given)
        self.form = OptionsForm(options or recalled or ReadOptions(), Path(path).parent)
        self._others = others
        self.form.offer_files(others)
        self.form.changed.connect(self._update)
        self.preview = Preview(self)
        self._previewed: Attempt | None = None
        self._build()
        self._update()

    @property
    def busy(self) -> bool:
        return self._tasks.busy

    def accept(self) -> None:
        if self.instance is not None:
            memory.remember(self._path, self.form.options())
            super().accept()

    def done(self, result: int) -> None:
        if self._attempt:
            self._attempt.cancelled = True
        self._timer.stop()
        self._tasks.wait()
        self._attempt = self._previewed = None
        super().done(result)

    def _build(self) -> None:
        self.setWindowTitle(f"Import {Path(self._path).name}")
        self.resize(1040, 640)
        line = self.fontMetrics().lineSpacing()
        self._table = _table_view(self.preview)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.setFixedHeight(6 * line)
        self.warnings = label(role="warning", wrap=True)
        self.warnings.setAccessibleName("Warnings")
        self.warnings.setMinimumWidth(1)
        self.warnings.setContentsMargins(GAP, GAP, GAP, GAP)
        self.warnings.hide()
        self.message = label(wrap=True)
        self.message.setMinimumSize(1, 2 * line)
        self._progress = QProgressBar(textVisible=False)
        self._progress.setAccessibleName("Progress of reading")
        self._progress.setFixedHeight(6)

        grid = QGridLayout(self)
        grid.setHorizontalSpacing(14)
        grid.addWidget(_scrolling(self.form), 0, 1, 4, 1)
        grid.addWidget(_card("Preview", self._table), 0, 0)
        grid.addWidget(_card("How it is read", self.notes), 1, 0)
        grid.addWidget(self.warnings, 2, 0)
        grid.addWidget(self._progress, 3, 0)
        grid.addWidget(self.message, 4, 0)
        grid.addWidget(self._buttons(), 4, 1, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        self.import_button.setDefault(True)
        self.form.controls["k"].setFocus()

    def _buttons(self) -> QDialogButtonBox:
        buttons = QDialogButtonBox()
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setProperty("role", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        return buttons

    def _update(self) -> None:
        """Bring the dialog in line with the form. One attempt runs at a time, and its end leads here."""
        self.instance, attempt = None, self._attempt
        try:
            options = self.form.options()
            wanted = options if options.per_group else replace(options, k=None)  # With quotas, not every k will do.
            if attempt and attempt.options != wanted:
                attempt.cancelled = True
            if not self.busy and (attempt is None or attempt.cancelled):
                self._start(wanted)
            if self.busy:
                self._say("Reading…")
            elif attempt:
                self._conclude(attempt, options.k)
        except InputError as error:
            role = "heading" if isinstance(error, ChoiceNeeded) else "warning"
            self._say(complaint(error, str(self._path)), role, option_named(error))
        self._progress.setVisible(self.busy)

    def _start(self, options: ReadOptions) -> None:
        self._attempt = Attempt(self._path, options)
        self._progress.setValue(0)
        self._tasks.start(self._attempt.run, lambda _: self._finish(), self._fail)
        self._timer.start()

    def _finish(self) -> None:
        self._timer.stop()
        if self._attempt and not self._attempt.cancelled:
            self._present(self._attempt)
        self._update()

    def _fail(self, error: Exception) -> None:
        self._finish()
        raise error

    def _show_progress(self) -> None:
        if attempt := self._attempt:
            self._progress.setValue(round(100 * attempt.share))
            if attempt.rows and attempt is not self._previewed:
                self._present(attempt)

    def _present(self, attempt: Attempt) -> None:
        self._previewed = attempt
        self.form.describe(attempt.reading, whole=bool(attempt.instance or attempt.error))
        self._show_notes(list(attempt.reading.notes))
        self.preview.present(attempt.rows, attempt.reading, attempt.faults)
        for section, width in enumerate(self.preview.widths()):
            self._table.setColumnWidth(section, width)
        for fault in attempt.faults[:1]:
            self._table.scrollTo(self.preview.index_of(fault))

    def _show_notes(self, notes: list[str]) -> None:
        """Warnings stand apart, in a tinted box above the verdict."""
        warnings = [reworded(note) for note in notes if note.startswith(WARNING)]
        others = [note for note in notes if not note.startswith(WARNING)]
        others += ["The options started as they were at this file's last import."] * self._recalled
        others += ["The other files that you chose are offered as weights, points or the site table."] * bool(
            self._others
        )
        self.notes.setPlainText(reworded(" ".join(others)))
        self.warnings.setText("\n".join(f"⚠ {warning}" for warning in warnings))
        tint = theme.blend(theme.current().danger, 0.1)
        self.warnings.setStyleSheet(f"QLabel {{ background: {tint}; border-radius: 6px; }}")
        self.warnings.setVisible(bool(warnings))

    def _conclude(self, attempt: Attempt, k: int | None) -> None:
        if attempt.instance is None:
            raise attempt.error or InputError("It could not be read. Try other options, or save it as CSV.")
        sites, k = attempt.instance.n, k or int(attempt.reading.found.get("k", 0))
        k = k or sites * (attempt.instance.budget is not None)
        self.instance = attempt.instance.what_if(k=k or min(_FIRST_K, max(sites // 3, 1)))
        words, meaning = self.instance.words, attempt.reading.meaning
        clients = f" for {counted(self.instance.m, words.client)}" if meaning is None or meaning.rows else ""
        self._say(
            f"Ready: choose {task(self.instance)}{clients}{'' if k else ', to begin with. Plan can find how many'}."
        )

    def _say(self, text: str, role: str = "", missing: str | None = None) -> None:
        self.message.setText(text)
        self.message.setProperty("role", role)
        self.message.style().polish(self.message)
        self.form.point_at(missing)
        self.import_button.setEnabled(self.instance is not None)


def _table_view(preview: Preview) -> QTableView:
    view = QTableView(wordWrap=False)
    view.setModel(preview)
    view.setTabKeyNavigation(False)
    view.setStyleSheet("QHeaderView { background: transparent; }")
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 8)
    view.horizontalHeader().setMinimumSectionSize(56)
    view.horizontalHeader().setMaximumSectionSize(220)
    return view


def _scrolling(form: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # Or the form would narrow when it comes.
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(form)
    area.setFixedWidth(form.fontMetrics().horizontalAdvance("Sites to choose (k) Auto: OR-Library set covering") + 80)
    return area


def _card(title: str, content: QWidget) -> QFrame:
    content.setAccessibleName(title)
    return holder(column(label(title, "heading"), content, margin=GAP), "card")
