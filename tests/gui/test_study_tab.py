"""The Study tab, driven as a user would."""

import shutil
from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractButton, QWidget

from subviz import generate, save
from subviz.cli import main
from subviz.gui.kit import theme
from subviz.gui.kit.tasks import Tasks
from subviz.gui.study import StudyTab
from subviz.gui.workspace.methods import Methods

SAVED = Path(__file__).parents[1] / "formats" / "study-v1"


@pytest.fixture
def tab(qtbot, qapp):
    children = psutil.Process().children()
    qtbot.addWidget(tab := StudyTab(Methods(qapp, Tasks(qapp))))
    tab.resize(1280, 640)
    tab.show()
    yield tab
    tab.shut_down()
    tab.shut_down()
    assert not tab.busy
    assert psutil.Process().children() == children


@pytest.fixture
def settle(qtbot, tab):
    return lambda: qtbot.waitUntil(lambda: not tab.busy, timeout=150_000)


def describe(tab, n, k, algorithms):
    tab.form.kinds.tick(["loc"])
    tab.form.ns.setText(n)
    tab.form.ks.setText(k)
    tab.form.instances.setValue(2)
    tab.form.algorithms.tick(algorithms)
    tab.form.jobs.setValue(1)


def column(sheet, place):
    return [sheet.model().index(row, place).data() for row in range(sheet.model().rowCount())]


def test_a_study_runs_from_the_button_to_explore_and_to_a_file(tab, qtbot, settle, private_home, monkeypatch):
    describe(tab, "8, 10", "3", ["astar-mod", "bb-icg"])
    assert tab.form.preset.currentText() == "My own grid"
    tab.start_button.click()
    settle()
    assert tab.status.text().startswith("All 8 runs done")
    assert tab.folder.path.is_relative_to(private_home)
    assert (tab.folder.path / "tables.tex").exists()
    assert [len(plot.curves) for plot in tab.board.plots.values()] == [2, 2, 2]

    sheet = tab.board.means["seconds"].sheet
    cell = sheet.visualRect(sheet.model().index(1, 4)).center()
    with qtbot.waitSignal(tab.open_requested) as request:
        qtbot.mouseClick(sheet.viewport(), Qt.MouseButton.LeftButton, pos=cell)
        qtbot.mouseDClick(sheet.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    instance, settings = request.args
    assert (instance.n, instance.k, settings.algorithm) == (10, 3, "bb-icg")

    monkeypatch.setattr("subviz.gui.study.tab.ask_to_save", lambda *_: private_home / "mine.md")
    tab.export_button.menu().actions()[0].trigger()
    assert "| LOC | 10 | 3 |" in (private_home / "mine.md").read_text("utf-8")


def test_stop_keeps_what_has_ended_and_closing_ends_a_resumed_study(tab, qtbot, settle):
    describe(tab, "90", "12", ["greedy", "astar-mod"])
    tab.form.time_limit.setValue(1000)
    tab.start()
    qtbot.waitUntil(lambda: len(tab.findings.results) == 1, timeout=150_000)
    tab.stop_button.click()
    settle()
    assert tab.status.text().startswith("Stopped at 1 of 4 runs")
    assert tab.stop_button.text() == "Resume"
    tab.stop_button.click()
    qtbot.waitUntil(lambda: bool(psutil.Process().children()))
    assert tab.busy


def test_a_saved_study_opens_sorts_and_warns_of_a_disagreement(tab, settle, tmp_path):
    results = shutil.copytree(SAVED, tmp_path / "study") / "results.csv"
    with results.open("a") as file:
        file.write("1,cov-n10-k3-s1,cov,10,3,1,bb-icg+,optimal,completed,99,99,0,1,0,1,1,1,0,\n")
    tab.open_folder(results.parent)
    settle()
    assert tab.warning.isVisible()
    assert "DISAGREE" in tab.warning.text()
    runs = tab.board.runs.sheet
    runs.horizontalHeader().setSortIndicator(4, Qt.SortOrder.DescendingOrder)
    assert column(runs, 4)[0] == "99"
    theme.apply("dark")
    assert tab.board.plots["profile"].curves[0].colour == theme.DARK.series[1]


def test_files_are_previewed_by_their_own_names(tab, qtbot, tmp_path):
    save(generate("cov", 9, 2), tmp_path / "a&b.json")
    tab.form.use_files([str(tmp_path / "a&b.json")])
    qtbot.waitUntil(lambda: column(tab.board.means["seconds"].sheet, 0) == ["a&b"])
    assert not tab.published.isEnabled()


def test_mistakes_are_explained_in_place(tab, settle, tmp_path):
    tab.form.ns.setText("thirty")
    tab.start()
    settle()
    assert "whole numbers" in tab.warning.text()
    assert tab.start_button.isEnabled()
    tab.open_folder(tmp_path)
    settle()
    assert "holds no study" in tab.warning.text()


def test_the_papers_figures_come_with_a_tick_and_the_factors_stay_in_sight(tab, qtbot):
    page = tab.board.means["seconds"]
    qtbot.mouseClick(tab.published, Qt.MouseButton.LeftButton, pos=QPoint(6, tab.published.height() // 2))
    assert column(page.sheet, 6)[:2] == ["–", "3.61 (5)"]
    assert column(page.factors, 0) == ["Avg. factor", "Avg. factor, paper"]
    assert page.sheet.verticalScrollBar().maximum() > 0 == page.factors.verticalScrollBar().maximum()
    assert "with ~ either" in page.note.text()


def test_it_fits_and_the_keyboard_goes_from_the_form_to_the_results(tab):
    assert tab.size().toTuple() == (1280, 640)
    assert tab.form.height() <= tab.form.parentWidget().height()
    order, widget = [tab.form.preset], tab.form.preset.nextInFocusChain()
    while widget is not tab.form.preset:
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
            order.append(widget)
        widget = widget.nextInFocusChain()
    stops = [tab.form.ns, tab.form.folder, tab.start_button, tab.open_button, tab.board.runs.sheet]
    assert sorted(stops, key=order.index) == stops
    for each in filter(QWidget.isVisible, order):
        assert each.accessibleName() or (isinstance(each, QAbstractButton) and each.text()), each


@pytest.mark.parametrize(("view", "suffix"), [("profile", "png"), ("solved", "svg"), ("scaling", "pdf")])
def test_the_figure_command_draws_a_study(tmp_path, view, suffix):
    assert main(["figure", str(SAVED), "--view", view, "-o", str(tmp_path / f"figure.{suffix}")]) == 0
    assert (tmp_path / f"figure.{suffix}").stat().st_size > 2000
    assert main(["figure", str(SAVED), "--view", "tree", "-o", str(tmp_path / "tree.png")]) == 2
