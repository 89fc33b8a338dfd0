import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QMenu

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core import events as ev
from subviz.algorithms.core.pool import Pool
from subviz.bip.native import NativeBackend
from subviz.files.lessons import bundled_lessons
from subviz.gui.app.problems import log_path
from subviz.gui.views.base import Selection
from subviz.runs.timeline import LANDMARKS, Timeline, is_landmark
from tests.gui.audit import faults
from tests.gui.driver import example, paint_each_kind_of_step

ENDLESS = subviz.generate("loc", 60, 9, seed=1)


@pytest.mark.repeats(3)
@pytest.mark.parametrize("algorithm", CATALOG)
def test_each_algorithm_goes_from_the_run_button_to_a_file_and_back(app, save_as, algorithm):
    run = app.run("dozen", algorithm)
    assert run.value <= example("dozen").optimum + 1e-9 <= run.bound + 2e-9
    assert ("Proven optimal" in app.board.status.text()) == CATALOG[algorithm].exact
    assert ", ".join(run.selected) in app.board.status.text()
    path = save_as("run.json")
    app.press("S", Qt.KeyboardModifier.ControlModifier)
    app.settle()
    assert subviz.load_run(path).result() == run.result()
    app.explore.clear()
    app.window.opener.open([path])
    app.settle()
    assert app.player.timeline.events == run.recording.events
    assert app.workspace.preferences.get_list("recent", str) == [str(path)]


@pytest.mark.repeats(3)
@pytest.mark.parametrize("name", ["sensors", "by-hand", "dozen"])
def test_every_view_paints_at_every_kind_of_step(app, name):
    """pytest-qt fails a test in which a paint method raises."""
    instance = example(name)
    instance = instance.what_if(keep=instance.sites[1], exclude=instance.sites[0]) if name == "sensors" else instance
    seen = set()
    for algorithm in CATALOG:
        app.explore.show_run(Timeline.of(subviz.solve(instance, algorithm)))
        paint_each_kind_of_step(app, seen)


def test_the_first_run_is_slow_enough_to_watch_and_can_be_paused_stepped_and_stopped(app):
    transport, player = app.transport, app.player
    app.click(transport.run_button)
    app.until(lambda: len(player.timeline) >= 3)
    app.click(transport.run_button)
    assert transport.run_button.text() == "Resume"
    app.qtbot.wait(150)
    app.until(lambda: player.worker.control.waiting and not player.timeline.behind and player.at_end)
    steps, seconds = len(player.timeline), player.worker.control.seconds()
    assert steps < 100
    app.qtbot.wait(60)
    assert player.worker.control.seconds() == seconds
    for more in (1, 2):
        app.click(transport.step_button)
        app.until(lambda more=more: player.cursor == steps + more - 1)
    app.qtbot.wait(60)
    assert len(player.timeline) == steps + 2
    app.click(transport.stop_button)
    app.settle()
    run = player.timeline.run
    assert (run.status, run.stop_reason, len(run.selected)) == ("feasible", "stopped", 5)
    assert run.value <= example("libraries").optimum <= run.bound


def test_the_timeline_works_from_the_keyboard(app):
    app.run("clinics", "bb-icg+")
    player, last = app.player, len(app.player.timeline) - 1
    for key, cursor in (("Left", last - 1), ("Home", 0), ("Right", 1), ("End", last), ("Home", 0)):
        app.press(key)
        assert player.cursor == cursor
    for name in LANDMARKS:
        moments = [moment for moment, event in enumerate(player.timeline.events) if is_landmark(name, event)]
        app.press("Home")
        app.press(name[0].upper())
        app.press(name[0].upper())
        assert player.cursor == moments[1]
        app.press(name[0].upper(), Qt.KeyboardModifier.ShiftModifier)
        assert player.cursor == moments[0]
    app.press("F6")
    app.until(lambda: player.at_end and not player.replaying)


def test_a_live_run_pauses_at_a_landmark_rewinds_and_returns(app):
    app.prepare("clinics", "bb-icg+", speed=1)
    app.press("P")
    app.until(lambda: isinstance(app.player.state.event, ev.Pruned))
    assert app.player.worker.control.paused
    assert len(app.player.timeline.moments(ev.Pruned)) == 1
    app.click(app.transport.scrubber, QPointF(1, 10))
    assert (app.player.cursor, app.player.live) == (0, False)
    app.menu("Pause at each node")
    app.click(app.transport.run_button)
    app.until(lambda: isinstance(app.player.state.event, ev.Taken) and app.player.worker.control.paused)
    assert app.player.live


def test_tree_and_stack_select_each_other(app):
    app.run("clinics", "bb-icg")
    app.player.seek(int(np.argmax(app.player.timeline.column("list_size"))))
    tree, stack, order = app.board.view("search").tree, app.board.view("list"), app.player.state.list_order
    tree.repaint()
    app.click(tree, tree.position_of(order[-1]))
    assert (app.player.selected.node, stack.selected_row()) == (order[-1], len(order) - 1)
    assert f"Node {order[-1]}: Open" in app.board.view("inspector").toPlainText()
    app.click(stack.viewport(), QPointF(10, 5))
    assert tree.selected == app.player.selected != Selection(order[-1])
    app.player.go_live()
    assert "closed" in app.board.view("inspector").toPlainText()


def test_a_click_on_the_bounds_moves_the_cursor_and_a_zoom_survives(app):
    app.run("clinics", "icg")
    bounds = app.board.view("bounds")
    app.click(
        bounds.viewport(),
        QPointF(bounds.mapFromScene(bounds.box.mapViewToScene(QPointF(41, bounds.box.viewRange()[1][0] + 0.5)))),
    )
    assert abs(app.player.cursor - 40) <= 1
    bounds.box.setXRange(5, 9, padding=0)
    bounds.box.sigRangeChangedManually.emit([True, True])
    app.player.seek(60)
    assert bounds.box.viewRange()[0] == [5, 9]


def test_a_site_is_excluded_by_clicking_on_the_map(app):
    app.prepare("greedy-trap", "lagrangian")
    site_map = app.board.view("instance").map
    site_map.repaint()
    app.click(site_map, site_map.position_of(0))
    menu = next(menu for menu in app.explore.findChildren(QMenu) if menu.isVisible())
    app.click(menu, QPointF(menu.actionGeometry(menu.actions()[2]).center()))
    app.click(app.transport.run_button)
    app.settle()
    assert (app.player.timeline.run.value, app.player.timeline.run.selected) == (13, ("Middle", "East"))


def test_an_instance_far_beyond_the_paper_gets_an_offer(app):
    app.prepare(subviz.generate("loc-map", 120, 12), "cg")
    app.click(app.transport.run_button)
    assert "far beyond" in app.message("Use Lagrangian")
    app.settle()
    assert (app.player.timeline.run.algorithm, app.player.timeline.run.status) == ("lagrangian", "optimal")


def test_a_failing_back_end_is_a_plain_message_and_keeps_its_run(app, monkeypatch):
    monkeypatch.setattr(NativeBackend, "solve", lambda *_: 1 / 0)
    run = app.run("dozen", "cg")
    message = app.message()
    assert "The back end 'native' failed: division by zero." in message
    assert "Traceback" not in message
    assert (run.stop_reason, run.status, len(run.selected)) == ("error", "feasible", 4)


def test_a_failing_worker_becomes_a_dialog_and_keeps_its_run(app, monkeypatch):
    monkeypatch.setattr(Pool, "solve", lambda *_: 1 / 0)
    run = app.run("dozen", "cg")
    assert "Traceback" in app.message()
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    assert (run.stop_reason, run.status, len(run.selected)) == ("error", "feasible", 4)
    assert app.run("dozen", "astar-mod").status == "optimal"


def test_closing_in_mid_run_keeps_the_run(app):
    app.prepare(ENDLESS, "astar-mod")
    app.click(app.transport.run_button)
    app.until(lambda: len(app.player.timeline) > 100)
    kept = app.workspace.kept
    app.close()
    assert subviz.load_run(kept.entries()[0].path).stop_reason == "stopped"


@pytest.mark.parametrize("lesson", bundled_lessons(), ids=lambda lesson: lesson.path.stem)
def test_each_lesson_plays_and_its_claims_hold(app, lesson):
    """Performing a lesson checks every `expect` in its file."""
    assert any("expect" in stop for run in lesson.runs for stop in run["stop"])
    app.menu(lesson.title)
    app.settle()
    assert app.boxes() == []
    bar = app.explore.lesson
    for moment in bar.moments[:]:
        assert "$" not in moment.text
        if moment.question:
            assert faults(app.window) == []
            assert len(app.player.timeline) == moment.state.cursor
            app.click(bar.give_up)
        assert app.player.timeline.recording is moment.state.timeline.recording
        assert len(app.player.timeline) == moment.state.cursor + 1  # The future is not there to be seen.
        assert [list(panel.views) for panel in app.board.staged] == [
            [name] for name in (moment.view, moment.beside) if name
        ]
        assert app.board.view("list").isVisible() or "go on the stack" not in moment.text
        assert faults(app.window) == []
        assert ("Next" in app.board.status.text()) == (moment is not bar.moments[-1])
        if bar.place == 0:
            app.until(lambda moment=moment: app.player.cursor == moment.state.cursor)
        app.click(bar.next)
    assert not bar.isVisible()
    assert app.explore.side.isVisible()
    assert app.board.view("bounds").isVisible()
    assert app.player.timeline.run


def test_a_typed_k_counts_when_the_run_starts_from_the_keyboard(app):
    app.prepare("dozen", "lagrangian")
    box = app.explore.instance_panel.k
    box.setFocus()
    box.selectAll()
    app.qtbot.keyClicks(box, "6")
    app.press("F5")
    app.settle()
    assert len(app.player.timeline.run.selected) == 6


def test_an_unserved_client_is_named_and_its_penalty_is_not_plotted(app):
    run = app.run(subviz.Instance.from_costs([[5, np.inf], [np.inf, 7]], 1, clients=["city", "farm"]), "cg")
    assert run.result()["unserved"] == ["farm"]
    assert "1 unserved client: farm" in app.board.status.text()
    assert app.board.view("bounds").curves[-1].y[-1] == run.value == 5
