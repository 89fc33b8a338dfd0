"""The views that show why a step is right: the landscape, the constraints written out, and the gains."""

import math
import re
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QCheckBox

import subviz
from subviz.algorithms.core import events as ev
from subviz.explaining.landscape.ranked_sets import is_whole
from subviz.gui.kit import theme
from subviz.gui.views.base import Selection
from subviz.gui.views.iterations import _lines
from tests.gui.audit import faults
from tests.gui.driver import example
from tests.oracle import benefit_matrix, value_of


def seek(app, moment):
    app.player.seek(moment)
    app.settle()
    app.window.repaint()


def test_hovering_tells_a_sets_story_and_a_click_goes_to_its_end(app):
    app.run("by-hand", "cg")
    view, timeline = app.board.view("landscape"), app.player.timeline
    seek(app, timeline.moments(ev.Solved)[0])
    assert view.isVisible()
    place, solved = view.landscape_state().pick
    tip = view.tip_at(view.position_of(place))
    assert f"True value {solved.value:g}" in tip
    assert f"Ceiling {solved.z:g}, from constraint 1" in tip
    app.click(view, view.position_of(place))
    app.settle()
    assert not view.landscape_state().relief.live[place]
    assert view.landscape_state().ceilings.at(app.player.cursor - 1).live[place]


def test_a_click_on_a_pool_row_writes_it_out_and_draws_it(app):
    app.run("dozen", "cg")
    timeline, table, matrix = app.player.timeline, app.board.view("table"), benefit_matrix(example("dozen"))
    seek(app, timeline.moments(ev.Solved)[3])
    app.board.bring_forward("table")
    app.click(table.viewport(), QPointF(20, 30))
    row = timeline.constraints[app.player.selected.row].chosen
    gains = [value_of(matrix, (*row, site)) - value_of(matrix, row) for site in range(12)]
    text = app.board.view("inspector").toPlainText()
    assert app.board.view("inspector").isVisible()
    assert float(re.search(r"z ≤ (\S+)", text)[1]) == pytest.approx(value_of(matrix, row), abs=1e-3)
    written = {int(site) - 1: float(gain) for gain, site in re.findall(r"\+\s([\d.]+)\sy(\d+)", text)}
    assert written == pytest.approx({site: gain for site, gain in enumerate(gains) if gain > 0}, rel=6e-3)
    total = value_of(matrix, row) + sum(gains[site] for site in app.player.state.event.chosen)
    assert f"{total:.3f}" in text.partition("At the BIP's pick")[2]
    shown = app.board.view("landscape").landscape_state()
    assert (shown.sides >= shown.ceilings.ranked.values - 1e-9).all()
    assert shown.sides[shown.touched] == pytest.approx([value_of(matrix, row)])


def test_a_small_bip_is_written_out_whole_and_a_large_one_says_what_it_leaves_out(app):
    for name, algorithm, rest in (("dozen", "cg", False), ("paper-loc-30-5", "bb-icg", True)):
        app.run(name, algorithm)
        app.board.bring_forward("program")
        seek(app, app.player.timeline.moments(ev.Solved)[-2])
        text = app.board.view("program").toPlainText()
        assert ("more constraints" in text) == rest
        assert rest or text.count("z ≤") == app.player.state.pool_size


def test_a_selected_node_lights_up_its_sets(app):
    app.run("paper-loc-30-5", "bb-icg")
    app.board.bring_forward("landscape")
    seek(app, app.player.timeline.moments(ev.Split)[0])
    app.click(app.board.view("list").viewport(), QPointF(10, 5))
    shown = app.board.view("landscape").landscape_state()
    assert (shown.lit == (shown.ceilings.ranked.members == app.player.state.event.site).any(axis=1)).all()
    assert "holds 23,751 of these sets" in shown.caption


@pytest.mark.parametrize("costs", [[[5, np.inf], [np.inf, 7]], [[3, 3], [3, 3]], [[1e12, 2, 4], [3, 1e12, 1e-3]]])
def test_odd_costs_have_a_landscape(app, costs):
    app.run(subviz.Instance.from_costs(costs, 1), "cg")
    for moment in range(len(app.player.timeline)):
        seek(app, moment)
    assert "No floor beats" in app.board.view("landscape").accessibleDescription()


def test_the_gains_before_a_pick_stand_behind_those_after_it(app):
    app.run("greedy-trap", "greedy")
    seek(app, 0)
    bars = app.board.view("search").gains.bars()
    assert (bars.before.tolist(), bars.gains.tolist()) == ([8, 10, 8, 2, 2], [3, 0, 3, 0, 0])


def test_a_best_set_that_was_drawn_has_its_own_line_and_star(app):
    app.run("by-hand", "bb-icg+")
    assert [line.value for line in _lines(app.player.state) if line.improved] == [28, 33]


@pytest.mark.parametrize(
    ("algorithm", "lacking"),
    [("greedy", {"BIP", "Pool Q", "Inspector"}), ("lagrangian", {"BIP", "Pool Q"}), ("cg", set())],
)
def test_a_panel_that_is_of_no_use_gives_its_room_away(app, algorithm, lacking):
    app.run("dozen", algorithm)
    titles = [card.tabs.tabText(place) for card in app.board.panels for place in range(card.tabs.count())]
    assert {"BIP", "Pool Q", "Inspector"} - set(titles) == lacking
    assert titles.count("Landscape") == 1
    assert app.board.view("list").isVisible() == (algorithm == "lagrangian")


def test_the_first_run_shows_the_heart_and_no_panel_moves_or_changes_its_title(app):
    def titles():
        return [[panel.tabs.tabText(tab) for tab in range(panel.tabs.count())] for panel in app.board.panels]

    before = titles()
    assert "53,130 ways" in app.board.figures.story() and is_whole(app.workspace.instance)
    app.player.set_speed(math.inf)
    app.click(app.transport.run_button)
    assert [panel.title for panel in app.board.panels] == ["Tree", "Bounds", "Pool Q⁺", "Stack L", "Steps"]
    app.settle()
    assert app.player.timeline.run.nodes > 10 and app.board.view("pool").curves[-2].y[-1] > 100
    for moment in (0, 30, 100):
        seek(app, moment)
        assert titles() == before
    app.run("stations", "bb-icg+")
    assert titles() == before


def test_a_landscape_that_is_behind_says_so_and_claims_nothing(app, monkeypatch):
    app.prepare("stations", "bb-icg+")
    app.explore.begin(hurry_to="node")
    app.until(lambda: app.player.worker.control.paused)
    app.board.bring_forward("landscape")
    view = app.board.view("landscape")
    app.until(lambda: view.landscape_state() and not view.behind)
    monkeypatch.setattr(app.workspace.landscape_worker, "request", lambda landscape: None)
    app.player.resume()
    app.settle()
    assert "Proven optimal" in app.board.status.text() and faults(app.window) == []
    assert view.accessibleDescription().startswith("Catching up")


def test_no_node_shows_a_bound_above_the_global_one(app):
    app.run("stations", "bb-icg+")
    timeline = app.player.timeline
    assert timeline.events[timeline.moments(ev.Split)[0]].bound > 7.8
    assert timeline.tree.last_bound[: timeline.tree.size].max() == timeline.column("bound").max() < 6.9


def test_the_list_of_runs_does_not_wait_for_the_disk(app, monkeypatch):
    monkeypatch.setattr(app.workspace.kept, "keep", lambda *_: written.wait(30))
    written = threading.Event()
    app.prepare("by-hand", "cg", speed=1)
    app.click(app.transport.run_button)
    assert "in progress" in app.explore.runs_panel.runs.item(0).text()
    app.player.set_speed(math.inf)
    app.until(lambda: app.player.timeline.run)
    assert app.explore.runs_panel.runs.item(0).text().startswith("✓ CG  33")
    written.set()


def test_the_first_start_points_to_the_lessons_until_one_is_taken(app):
    app.click(app.explore.invitation)
    app.settle()
    assert app.explore.lesson.isVisible()
    app.explore.clear()
    assert not app.explore.invitation.isVisible()


def test_the_stack_keeps_four_rows_when_presenting(app):
    app.run("clinics", "bb-icg")
    app.press("F11")
    app.player.select(Selection())
    app.settle()
    stack = app.board.view("list")
    assert stack.viewport().height() >= 4 * stack.verticalHeader().defaultSectionSize()


def test_an_unticked_box_shows_in_the_dark(app):
    app.menu("Dark")
    app.window.pages.setCurrentWidget(app.window.pages.study)
    box = next(box for box in app.window.pages.study.form.findChildren(QCheckBox) if not box.isChecked())
    image = box.grab().toImage()
    assert theme.DARK.muted in {image.pixelColor(x, image.height() // 2).name() for x in range(6)}


def test_only_the_tab_key_rings_a_flat_button(app):
    card = app.board.panels[0]
    card.more.setFocus(Qt.FocusReason.PopupFocusReason)
    assert not card.more.property("ringed")
    card.tabs.setFocus()
    while not card.more.hasFocus():
        app.qtbot.keyClick(app.window.focusWidget(), Qt.Key.Key_Tab)
    assert card.more.property("ringed")
