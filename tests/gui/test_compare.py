from array import array
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QDialog

import subviz
from subviz.runs.recording import WIDTH, Recording, Stamp
from subviz.runs.timeline import Timeline
from tests.gui.driver import LEFT, example


def compared(app):
    app.window.pages.tabs.setCurrentIndex(1)
    app.workspace.set_instance(example("dozen"))
    app.click(app.compare.go)
    app.until(lambda: app.compare.go.text() == "Compare")
    return app.compare.contest.timelines


def test_ticked_algorithms_and_a_variant_run_and_fill_every_view(app):
    tab = app.compare
    app.click(tab.entrants.variant)
    dialog = tab.findChild(QDialog)
    dialog.field.setCurrentText("icg(lamda=2)")
    dialog.accept()
    assert "Its options are: lambda, bip, seed" in dialog.complaint.text()
    dialog.field.setCurrentText("icg(lambda=2)")
    dialog.accept()
    timelines = compared(app)
    assert [each.settings.label for each in timelines] == ["A*-MOD", "CG", "ICG", "BB-ICG+", "ICG, λ=2"]
    assert [each.run.value for each in timelines] == pytest.approx([example("dozen").optimum] * 5)
    assert not tab.warning.isVisible()
    for quantity, curves in ((0, 5), (1, 10), (2, 5), (3, 4)):
        tab.overlay.quantity.setCurrentIndex(quantity)
        tab.overlay.repaint()
        assert len(tab.overlay.curves) == curves
        assert [curve.name for curve in tab.overlay.curves if curve.name][-1] == "ICG, λ=2"
    for timeline in timelines:
        assert sum(timeline.recording.phase_seconds.values()) == pytest.approx(timeline.run.seconds)


def test_the_table_sorts_marks_the_best_and_opens_a_run(app):
    timelines, table = compared(app), app.compare.standings
    header = table.horizontalHeader()
    app.click(header.viewport(), QPointF(header.sectionViewportPosition(8) + 30, 8))
    calls = [each.run.oracle_calls for each in table.order]
    assert calls == sorted(calls)
    assert [table.cell(row, 8).bold for row in range(4)] == [True, False, False, False]
    app.click(table.viewport(), QPointF(20, 5))
    app.qtbot.mouseDClick(table.viewport(), LEFT, pos=QPointF(20, 5).toPoint())
    assert app.window.pages.currentWidget() is app.explore
    assert app.player.timeline is min(timelines, key=lambda each: each.run.oracle_calls)


def test_the_race_has_one_cursor(app):
    compared(app)
    app.compare.cards[0].tabs.setCurrentIndex(1)
    race = app.compare.race
    race.choose(race.timelines)
    assert len(race.lanes) == 4 and not any("✓" in lane.heading.text() for lane in race.lanes)
    assert race.measure.findText("BIP solves") < 0
    race.measure.setCurrentText("Steps")
    race.measure.activated.emit(0)
    race.cursor_slider.setValue(250)
    assert len({lane.view.state.cursor for lane in race.lanes}) == 1
    race.cursor_slider.setValue(395)
    app.click(race.play)
    app.until(lambda: race.play.text() == "Play")
    assert all("✓" in lane.heading.text() for lane in race.lanes)


def test_the_sets_that_are_left_fall_from_all_to_none(app):
    compared(app)
    app.settle()
    assert app.compare.overlay.quantity.currentText() == "Sets left"
    for curve in app.compare.overlay.curves:
        assert 10 ** curve.y[0] == pytest.approx(495)
        assert 10 ** curve.y[-1] < 1
        assert sorted(curve.y, reverse=True) == list(curve.y)


def test_cg_and_icg_stand_side_by_side_bip_by_bip_on_the_races_cursor(app):
    compared(app)
    app.compare.cards[0].tabs.setCurrentIndex(1)
    duel = app.compare.race
    app.click(duel.forward)
    app.settle()
    assert [(lane.name, lane.view.state.stamp.bip_solves) for lane in duel.lanes] == [("CG", 2), ("ICG", 2)]
    cg, icg = (lane.view.landscape_state().relief.live.sum() for lane in duel.lanes)
    assert icg < cg / 3
    assert duel.lanes[0].view.scale == duel.lanes[1].view.scale is not None
    duel.who.menu().aboutToShow.emit()
    next(entry for entry in duel.who.menu().actions() if entry.text() == "A*-MOD").trigger()
    assert duel.look.currentText() == "Searches"
    duel.cursor_slider.setValue(duel.cursor_slider.maximum())
    assert [lane.view.currentWidget().accessibleName() for lane in duel.lanes] == ["Tree", "Iterations", "Iterations"]


def test_runs_on_another_instance_are_never_overlaid_silently(app, tmp_path):
    compared(app)
    paths = [tmp_path / f"{name}.json" for name in ("greedy", "cg")]
    for path in paths:
        subviz.save(subviz.solve(example("dozen").what_if(k=3), path.stem), path)
    app.window.opener.open(paths)
    assert "different instances" in app.message("Replace")
    assert [each.instance.k for each in app.compare.contest.timelines] == [3, 3]


def test_optima_that_disagree_raise_a_warning(app):
    compared(app)
    wrong = subviz.solve(example("dozen"), "greedy")
    stamps = array("d", wrong.recording.stamps)
    stamps[Stamp._fields.index("bound") - WIDTH] = wrong.value
    app.compare.add(
        [
            Timeline.of(
                replace(wrong, status="optimal", bound=wrong.value, recording=Recording(wrong.recording.events, stamps))
            )
        ]
    )
    assert app.compare.warning.isVisible()
    assert "Greedy calls optimal" in app.compare.warning.text()
