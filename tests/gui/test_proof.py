"""The views that show why a step is right: the landscape, the constraints written out, and the gains."""

import re

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QCheckBox

import subviz
from subviz.algorithms.core import events as ev
from subviz.gui.kit import theme
from subviz.gui.views.base import Selection
from subviz.gui.views.iterations import _lines
from tests.gui.driver import example
from tests.oracle import benefit_matrix, value_of


def seek(app, moment):
    app.player.seek(moment)
    app.settle()
    app.window.repaint()


def test_hovering_tells_a_sets_story_and_a_click_goes_to_its_end(app):
    app.run("by-hand", "cg")
    view, timeline = app.board.large.landscape, app.player.timeline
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
    timeline, table, matrix = app.player.timeline, app.board.small.pool.table, benefit_matrix(example("dozen"))
    seek(app, timeline.moments(ev.Solved)[3])
    app.click(table.viewport(), QPointF(20, 30))
    row = timeline.constraints[app.player.selected.row].chosen
    gains = [value_of(matrix, (*row, site)) - value_of(matrix, row) for site in range(12)]
    text = app.board.inspector.toPlainText()
    assert app.board.inspector.isVisible()
    assert float(re.search(r"z ≤ (\S+)", text)[1]) == pytest.approx(value_of(matrix, row), abs=1e-3)
    written = {int(site) - 1: float(gain) for gain, site in re.findall(r"\+\s([\d.]+)\sy(\d+)", text)}
    assert written == pytest.approx({site: gain for site, gain in enumerate(gains) if gain > 0}, rel=6e-3)
    total = value_of(matrix, row) + sum(gains[site] for site in app.player.state.event.chosen)
    assert f"{total:.3f}" in text.partition("At the BIP's pick")[2]
    shown = app.board.large.landscape.landscape_state()
    assert (shown.sides >= shown.ceilings.ranked.values - 1e-9).all()
    assert shown.sides[shown.touched] == pytest.approx([value_of(matrix, row)])


def test_a_small_bip_is_written_out_whole_and_a_large_one_says_what_it_leaves_out(app):
    for name, algorithm, rest in (("dozen", "cg", False), ("paper-loc-30-5", "bb-icg", True)):
        app.run(name, algorithm)
        app.board.bring_forward(app.board.large.program)
        seek(app, app.player.timeline.moments(ev.Solved)[-2])
        text = app.board.large.program.toPlainText()
        assert ("more constraints" in text) == rest
        assert rest or text.count("z ≤") == app.player.state.pool_size


def test_a_selected_node_lights_up_its_sets(app):
    app.run("paper-loc-30-5", "bb-icg")
    seek(app, app.player.timeline.moments(ev.Split)[0])
    app.click(app.board.waiting.viewport(), QPointF(10, 5))
    shown = app.board.large.landscape.landscape_state()
    assert (shown.lit == (shown.ceilings.ranked.members == app.player.state.event.site).any(axis=1)).all()
    assert "holds 23,751 of these sets" in shown.caption


@pytest.mark.parametrize("costs", [[[5, np.inf], [np.inf, 7]], [[3, 3], [3, 3]], [[1e12, 2, 4], [3, 1e12, 1e-3]]])
def test_odd_costs_have_a_landscape(app, costs):
    app.run(subviz.Instance.from_costs(costs, 1), "cg")
    for moment in range(len(app.player.timeline)):
        seek(app, moment)
    assert "No floor beats" in app.board.large.landscape.accessibleDescription()


def test_the_gains_before_a_pick_stand_behind_those_after_it(app):
    app.run("greedy-trap", "greedy")
    seek(app, 0)
    bars = app.board.small.search.gains.bars()
    assert (bars.before.tolist(), bars.gains.tolist()) == ([8, 10, 8, 2, 2], [3, 0, 3, 0, 0])


def test_a_best_set_that_was_drawn_has_its_own_line_and_star(app):
    app.run("by-hand", "bb-icg+")
    assert [line.value for line in _lines(app.player.state) if line.improved] == [28, 33]


@pytest.mark.parametrize(
    ("algorithm", "lacking"),
    [("greedy", {"BIP", "Pool", "Inspector"}), ("lagrangian", {"BIP", "Pool"}), ("cg", set())],
)
def test_a_panel_that_is_of_no_use_gives_its_room_away(app, algorithm, lacking):
    app.run("dozen", algorithm)
    titles = [card.tabs.tabText(place) for card in app.board.cards for place in range(card.tabs.count())]
    assert {"BIP", "Pool", "Inspector"} - set(titles) == lacking
    assert titles.count("Landscape") == 1
    assert app.board.waiting.isVisible() == (algorithm == "lagrangian")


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
    stack = app.board.waiting
    assert stack.viewport().height() >= 4 * stack.verticalHeader().defaultSectionSize()


def test_an_unticked_box_shows_in_the_dark(app):
    app.menu("Dark")
    app.window.pages.setCurrentWidget(app.window.study)
    box = next(box for box in app.window.study.form.findChildren(QCheckBox) if not box.isChecked())
    image = box.grab().toImage()
    assert theme.DARK.muted in {image.pixelColor(x, image.height() // 2).name() for x in range(6)}


def test_only_the_tab_key_rings_a_flat_button(app):
    card = app.board.cards[0]
    card.more.setFocus(Qt.FocusReason.PopupFocusReason)
    assert not card.more.property("ringed")
    card.tabs.setFocus()
    while not card.more.hasFocus():
        app.qtbot.keyClick(app.window.focusWidget(), Qt.Key.Key_Tab)
    assert card.more.property("ringed")
