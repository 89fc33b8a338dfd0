"""A user's method in the window."""

import csv
from pathlib import Path

import pytest
from PySide6.QtWidgets import QDialog

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.gui.compare.contest import colours_of
from subviz.gui.views.base import Selection
from subviz.gui.views.series import colours_of as colours_of_algorithms
from tests.gui.audit import faults
from tests.gui.driver import Driver, example, paint_each_kind_of_step
from tests.methods.examples import line_of


def added(app, path):
    app.window.opener.open([path])
    app.until(lambda: app.player.timeline.algorithm.foreign)


def saved(app, path, old, new):
    """As most editors save: another file takes its place."""
    troubled = bool(app.workspace.methods.troubles)
    before, draft = app.player.timeline, path.with_suffix(".tmp")
    draft.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    draft.replace(path)
    app.until(lambda: app.player.timeline is not before or (app.workspace.methods.troubles and not troubled))
    app.settle()
    return app.player.timeline.run


def test_from_the_template_to_a_mistake_and_back(app, save_as):
    path, bar = save_as("mine.py"), app.explore.method_bar
    app.menu("New method")
    app.window.findChild(QDialog).accept()
    app.until(lambda: app.player.timeline.algorithm.foreign)

    run = saved(app, path, "gains[:picks]", "gains[1 : picks + 1]")
    moment, fault = app.player.timeline.fault
    assert (run.stop_reason, app.player.cursor, bar.isVisible()) == ("refuted", moment, True)
    assert subviz.evaluate(run.instance, fault.chosen) == pytest.approx(run.instance.optimum)
    assert "This node's bound, 61.5, is below the 62.0 of {3, 4, 6, 19, 23}" in app.board.view("steps").sentence.text()
    assert faults(app.window) == []
    paint_each_kind_of_step(app)
    app.click(bar.go)
    assert app.player.cursor == moment

    saved(app, path, "gains[1 : picks + 1]", "gains[:picks")
    assert "SyntaxError" in bar.text.text()
    run = saved(app, path, "gains[:picks", "gains[:picks]")
    assert (run.status, run.checked, bar.isVisible()) == ("optimal", True, False)
    assert saved(app, path, "def largest_gains(", "def renamed(").result()["algorithm"] == "renamed"


@pytest.mark.parametrize("name", ["by-hand", "depots"])
def test_every_view_does_without_a_best_set(app, mine, name):
    """Our own algorithms all have one before their tree begins."""
    added(app, mine)
    app.prepare(name, "mine.py:largest_gains")
    app.explore.begin(stepping=True)
    for step in range(5):
        app.until(lambda step=step: app.player.cursor == step)
        app.player.select(Selection(0))
        app.board.view("search").tree.arrangement.setCurrentIndex(step % 2)
        for turn in range(3):
            for panel in app.board.panels:
                panel.tabs.setCurrentIndex(min(turn, panel.tabs.count() - 1))
            app.until(lambda: not app.workspace.landscape_worker.busy)
            assert faults(app.window) == []
        app.player.worker.control.step()
    assert not app.player.state.best or len(app.player.state.best) < app.workspace.instance.k


def test_an_exception_and_an_endless_loop(app, mine):
    added(app, mine)
    assert app.run("dozen", "mine.py:broken").stop_reason == "error"
    assert f"mine.py, line {line_of('1 / 0')}" in app.explore.method_bar.text.text()
    assert not app.boxes()
    app.prepare("dozen", "mine.py:endless")
    app.click(app.transport.run_button)
    app.until(lambda: app.player.timeline.events)
    app.click(app.transport.stop_button)
    app.settle()
    assert app.player.timeline.run.stop_reason == "stopped"


def test_it_is_stepped_given_options_and_exported(app, mine, save_as):
    added(app, mine)
    app.prepare("dozen", "mine.py:sampling")
    app.click(app.explore.algorithm_panel.unfold)
    app.qtbot.keyClicks(app.explore.algorithm_panel.options.own, "tries=2")
    app.click(app.transport.step_button)
    app.until(lambda: app.player.cursor == 0)
    assert "Draw number 1." in app.board.view("steps").sentence.text()
    app.click(app.transport.run_button)
    app.settle()
    paint_each_kind_of_step(app)
    app.press("End")
    curves = save_as("curves.csv")
    app.menu("Export curves")
    app.settle()
    assert list(csv.DictReader(curves.read_text("utf-8-sig").splitlines()))[-1]["oracle_calls"] == "2"
    page = save_as("run.html")
    app.menu("replay as web page")
    app.until(page.exists)
    app.settle()


def test_it_races_in_a_colour_of_its_own(app, mine):
    added(app, mine)
    app.window.pages.tabs.setCurrentIndex(1)
    app.workspace.set_instance(example("dozen"))
    app.compare.entrants.time_limit.setValue(0.1)
    app.compare.entrants.add("mine.py:largest_gains(factor=0.3)")
    app.click(app.compare.go)
    app.until(lambda: app.compare.go.text() == "Compare")
    timelines = app.compare.contest.timelines
    assert [each.run.stop_reason for each in timelines[4:]] == [
        "completed",
        "completed",
        "error",
        "time_limit",
        "refuted",
    ]
    assert len(set(colours_of(timelines))) == len(timelines)
    assert colours_of(timelines)[4] not in colours_of_algorithms(list(CATALOG.values()))


def test_no_code_runs_at_a_start_or_from_a_run(qtbot, mine):
    mine.write_text(mine.read_text() + "\nopen('ran', 'w').close()\n")
    first = Driver(qtbot)
    added(first, mine)
    subviz.save(first.run("dozen", "mine.py:largest_gains"), "run.json")
    first.close()
    Path("ran").unlink()
    mine.write_text(mine.read_text() + "# again\n")
    second = Driver(qtbot, ["run.json"])
    second.until(lambda: second.player.timeline.run)
    assert (second.player.timeline.run.checked, second.player.timeline.tree.size > 1) == (True, True)
    assert second.workspace.methods.entries == CATALOG
    second.close()
    assert not Path("ran").exists()
