"""The tab itself: it starts, stops, opens and exports the study on its board."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from time import perf_counter

from PySide6.QtCore import QTimer, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QFileDialog, QMenu, QProgressBar, QPushButton, QScrollArea, QWidget

from subviz.explaining.numbers import counted
from subviz.files import folders
from subviz.files.settings_json import fingerprint
from subviz.gui.kit.export import Figure
from subviz.gui.kit.export_dialog import ExportDialog
from subviz.gui.kit.file_dialogs import ask_to_open, ask_to_save
from subviz.gui.kit.tasks import Tasks
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import GAP, Line, button, column, holder, label, row
from subviz.gui.study.board import Board
from subviz.gui.study.form import StudyForm
from subviz.gui.study.plots import VIEWS
from subviz.gui.workspace.methods import Methods
from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike
from subviz.study import markup
from subviz.study.design import Study
from subviz.study.findings import Findings
from subviz.study.folder import Folder
from subviz.study.others import read_others
from subviz.study.paper import CREDIT, paper_figures
from subviz.study.results import Result
from subviz.study.runner import Runner
from subviz.study.tables import Published, tables

_REFRESH_MS = 400
_WARNINGS_SHOWN = 3


class StudyTab(QWidget):
    open_requested = Signal(object, object)
    """An `Instance` and its `Settings`."""

    def __init__(self, methods: Methods) -> None:
        super().__init__()
        self._methods, self.form = methods, StudyForm(methods)
        self.findings = Findings(self.form.recipe()(), [])
        self.folder: Folder | None = None
        """None while the board only previews what the form describes."""
        self._runner: Runner | None = None
        self._tasks = Tasks(self)
        self._refresher = QTimer(self, interval=_REFRESH_MS)
        self._refresher.timeout.connect(self._follow)
        self._previewer = QTimer(self, interval=250, singleShot=True)
        self._previewer.timeout.connect(self._preview)
        self.form.changed.connect(self._previewer.start)
        self.board = Board(self.findings)
        self.board.restyled.connect(lambda: self._show(self.findings))
        self.board.chosen.connect(self._explore)
        self.setLayout(row(self._side(), column(self._header(), self.board), margin=GAP))
        self._describe(self.findings.study)

    @property
    def busy(self) -> bool:
        return self._tasks.busy

    @property
    def _published(self) -> Published | None:
        return paper_figures() if self.published.isChecked() else None

    def start(self) -> None:
        """Begin the study that the form describes."""
        if self.start_button.isEnabled():
            self.start_button.setEnabled(False)
            path = self.form.chosen_folder() or _studies() / f"{datetime.now():%Y-%m-%d %H.%M.%S}"
            self._tasks.start(self.form.recipe(), partial(self._run, Folder(path)), self._complain)

    def stop_or_resume(self) -> None:
        if self._runner:
            self._runner.stop()
        elif self.folder:
            self._run(self.folder, self._with_code(self.findings.study))

    def open_folder(self, path: PathLike) -> None:
        """Show a saved study, given its folder or its study.json."""
        folder = Folder(path)
        self._tasks.start(partial(Findings.read, folder), partial(self._opened, folder), self._complain)

    def stop(self) -> None:
        if self._runner:
            self._runner.stop()

    def shut_down(self) -> None:
        self._refresher.stop()
        self._previewer.stop()
        self.stop()
        self._tasks.wait()
        self._runner = None

    def _with_code(self, study: Study) -> Study:
        """A study from a file has only the names of its methods. Those that the user has added stand in."""
        variants, sources = dict(study.variants), dict(study.sources)
        for name in (name for name in sources if not fingerprint(variants[name])):
            with suppress(InputError):
                variants[name] = self._methods.settings(name, bip=variants[name].bip)
                sources[name] = fingerprint(variants[name])
        return replace(study, variants=variants, sources=sources)

    def _side(self) -> QWidget:
        self.summary = label(role="muted", wrap=True)
        self.start_button = button("Start study", self.start, "Each result is saved as it ends.", primary=True)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setWidget(self.form)
        scroll.setFocusProxy(self.form.preset)
        for part in (self.form, scroll.viewport()):
            part.setAutoFillBackground(False)
        side = holder(column(scroll, self.summary, self.start_button, margin=10), "card")
        side.setFixedWidth(self.form.minimumSizeHint().width() + 36)
        return side

    def _header(self) -> QWidget:
        self.status, self.warning = Line(role="heading"), label(role="warning", wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedHeight(6)
        self.progress.setAccessibleName("Runs done")
        self.stop_button = button("Stop", self.stop_or_resume, "Resuming repeats no run that has ended.")
        self.open_button = button("Open…", self._ask_for_folder, "Show or resume a saved study")
        self.published = QCheckBox("Paper's figures")
        self.published.setToolTip(plain_tip(f"Set the published means under ours. {CREDIT}"))
        self.published.toggled.connect(lambda _: self._show(self.findings))
        self.export_button = QPushButton("Export")
        self.export_button.setStyleSheet("QPushButton { padding-right: 20px; }")
        self.exports = menu = QMenu(self.export_button)
        menu.addAction("Tables…", self._export_tables)
        for view in self.board.plots:
            menu.addAction(f"{VIEWS[view].title}…", partial(self._export_plot, view))
        menu.addSeparator()
        menu.addAction("Show the study's folder", self._reveal)
        self.export_button.setMenu(menu)
        state = column(self.status, self.progress, spacing=4)
        top = row(state, self.stop_button, self.published, self.open_button, self.export_button)
        top.setStretch(0, 1)
        top.insertSpacing(1, GAP)
        return holder(column(top, self.warning, margin=8), "card")

    def _preview(self) -> None:
        if self._tasks.busy and not self._runner:  # An older description may still be in the making.
            self._previewer.start()
        else:
            self._tasks.start(self.form.recipe(), self._describe, lambda error: self.summary.setText(str(error)))

    def _describe(self, study: Study) -> None:
        instances, algorithms = (counted(len(study.cases), "instance"), counted(len(study.algorithms), "algorithm"))
        self.summary.setText(f"{instances} × {algorithms}")
        if self.folder is None:
            self._show(Findings(study, []))

    def _opened(self, folder: Folder, findings: Findings) -> None:
        if self._runner:
            self._complain(InputError("Stop this study before you open another."))
        else:
            self.folder = folder
            self._show(findings)

    def _run(self, folder: Folder, study: Study) -> None:
        if self._runner:
            return
        runner, executor, published = Runner(study, folder), self.form.executor(), self._published

        style = self.board.style_of_means

        def work() -> None:
            runner.execute(executor)
            markup.export_all(tables(Findings.read(folder), published, style), folder.path)

        resuming = folder is self.folder
        self._runner, self.folder = runner, folder
        self._show(self.findings if resuming else Findings(study, []))
        self._tasks.start(work, lambda _: self._ended(), self._ended)
        self._refresher.start()

    def _follow(self) -> None:
        assert self._runner
        began = perf_counter()
        if len(self._runner.results) > self.findings.done:
            self._show(Findings(self._runner.study, self._runner.results, self.findings.others))
        else:
            self._show_state()
        # A huge study is redrawn less often, so that this never takes more than a tenth of the time.
        self._refresher.setInterval(max(_REFRESH_MS, round(10_000 * (perf_counter() - began))))

    def _ended(self, error: Exception | None = None) -> None:
        self._follow()
        self._refresher.stop()
        self._runner = None
        if error and not self.findings.results:  # It never began, so there is nothing to resume.
            self.folder = None
        self._show_state()
        if error:
            self._complain(error)

    def _show(self, findings: Findings) -> None:
        self.findings = findings
        self.published.setEnabled(not {group for _, group in paper_figures()}.isdisjoint(findings.groups))
        self.board.show_findings(findings, self._published)
        self._warn(findings.warnings()[:_WARNINGS_SHOWN])
        self._show_state()

    def _show_state(self) -> None:
        done, size, runner = self.findings.done, self.findings.study.size, self._runner
        if runner:
            self.status.setText(runner.progress())
        elif self.folder:
            state = f"All {counted(size, 'run')} done" if done == size else f"Stopped at {done:,} of {size:,} runs"
            self.status.setText(f"{state}  ·  {self.folder.path.name}")
        else:
            self.status.setText(f"{counted(size, 'run')} to do. Press Start study, and the results fill in.")
        self.progress.setMaximum(size)
        self.progress.setValue(done)
        self.stop_button.setText("Stop" if runner else "Resume")
        self.stop_button.setVisible(bool(runner or (self.folder and done < size)))
        self.start_button.setEnabled(not runner)
        self.open_button.setEnabled(not runner)
        for part in (self.export_button, self.exports):
            part.setEnabled(done > 0)

    def _warn(self, lines: list[str]) -> None:
        self.warning.setText("\n".join(lines))
        self.warning.setVisible(bool(lines))

    def _complain(self, error: Exception) -> None:
        self._show_state()
        if not isinstance(error, InputError):
            raise error
        self._warn([str(error), *self.findings.warnings()][:_WARNINGS_SHOWN])

    def _explore(self, result: Result) -> None:
        assert self.folder
        if result.algorithm not in (study := self._with_code(self.findings.study)).algorithms:
            return
        self._tasks.start(
            partial(self.folder.instance, study.cases[result.case]),
            lambda instance: self.open_requested.emit(instance, study.settings(result.algorithm)),
            self._complain,
        )

    def _ask_for_folder(self) -> None:
        if path := QFileDialog.getExistingDirectory(self, "Open a study", str(_studies())):
            self.open_folder(path)

    def _export_plot(self, view: str) -> None:
        plot = self.board.plots[view]
        ExportDialog(Figure(plot, f"{VIEWS[view].title}: {plot.tools.currentText()}"), view).open()

    def add_results(self) -> None:
        """Another solver's."""
        folder, study = self.folder, self.findings.study
        for path in (
            ask_to_open(self, "Add another solver's results", "Tables (*.csv *.xlsx);;All files (*)")[:1]
            if folder
            else ()
        ):
            try:
                assert folder
                folder.add_others(study, read_others(path, study))
                self._show(Findings(study, self.findings.results[: self.findings.done], folder.others(study)))
            except InputError as error:
                self._complain(error)

    def _export_tables(self) -> None:
        forms = "CSV (*.csv);;Markdown (*.md);;LaTeX (*.tex)"
        if path := ask_to_save(self, "Export tables", "tables", forms):
            markup.export(tables(self.findings, self._published, self.board.style_of_means), path)

    def _reveal(self) -> None:
        assert self.folder
        QDesktopServices.openUrl(QUrl.fromLocalFile(self.folder.path.resolve()))


def _studies() -> Path:
    return folders.user_folder() / "studies"
