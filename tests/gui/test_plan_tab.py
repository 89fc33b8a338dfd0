"""An analyst's way from a table to a decision."""

import csv
import json
import math
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtWidgets import QFileDialog, QMenu

import subviz
from subviz.gui.dialogs.importing import ImportDialog
from subviz.gui.plan.maps import PlanMap
from subviz.gui.plan.words_dialog import WordsDialog
from subviz.gui.views.map_layers import SiteColours
from subviz.planning.report import as_text
from subviz.problem.nouns import Nouns
from tests.gui.audit import faults
from tests.gui.driver import Driver, example
from tests.planning.test_saved_plans import SAVED

EXAMPLE = Path(__file__).parents[2] / "docs" / "example"

TOWNS = (
    "name,lat,lon,open\nAsh,52.0,0.0,no\nBirch,52.1,0.1,no\nCedar,53.0,1.0,yes\nDale,53.1,1.1,yes\nElm,52.05,0.2,no\n"
)


def planned(app, instance):
    app.workspace.set_instance(instance)
    app.press("4", Qt.KeyboardModifier.ControlModifier)
    app.settle()
    return app.window.pages.plan


def click_cell(app, row, column):
    table = app.window.pages.plan.sites.table
    app.click(table.viewport(), QPointF(table.visualRect(table.model().index(row, column)).center()))
    app.settle()


def test_a_table_lands_in_the_plan_and_a_column_marks_todays(app, tmp_path, save_as):
    (tmp_path / "towns.csv").write_text(TOWNS)
    app.window.opener.open([tmp_path / "towns.csv"])
    app.until(lambda: (dialog := app.window.findChild(ImportDialog)) and not dialog.busy)
    dialog, tab = app.window.findChild(ImportDialog), app.window.pages.plan
    app.qtbot.keyClicks(dialog.form.controls["k"], "2")
    app.qtbot.keyClick(dialog, Qt.Key.Key_Return)
    app.settle()
    assert tab.isVisible() and "the mean trip is" in tab.headline.text() and "Proven optimal" in tab.status.text()
    app.menu("Today's are those marked in “open”")
    app.settle()
    assert tab.worker.plan.today.chosen == (2, 3)
    tab.inquiry.show_page(tab.inquiry.today)
    assert tab.pictures.before.isVisible() and "It opens Birch, and closes" in tab.inquiry.today.page.toPlainText()
    tab.inquiry.moves.setValue(0)
    app.settle()
    assert tab.pictures.map.state.best == (2, 3) and "at most 0 moves" in tab.status.text() and tab.watch.isHidden()
    for name, entry, start in (
        ("a.html", "Report as", b"<!doc"),
        ("a.pdf", "Report as", b"%PDF"),
        ("a.geojson", "GeoJSON", b"{"),
    ):
        path = save_as(name)
        app.menu(entry)
        app.settle()
        assert path.read_bytes().startswith(start)
    planned(app, example("by-hand"))
    app.click(tab.resume)
    app.settle()
    assert tab.worker.plan.instance.title == "towns" and tab.worker.plan.today.chosen == (2, 3)


def test_sites_are_found_kept_and_excluded(app):
    tab = planned(app, example("greedy-trap"))
    assert tab.headline.text().startswith("Open West and East: that brings 100")
    app.qtbot.keyClicks(tab.sites.search, "mid")
    click_cell(app, 0, 1)
    assert app.workspace.instance.fixing.inside == (1,) and tab.worker.plan.answer.value == 13
    assert "among the plans with Middle" in tab.status.text()
    app.qtbot.keyClick(tab.sites.table, Qt.Key.Key_Right)
    app.qtbot.keyClick(tab.sites.table, Qt.Key.Key_Return)
    app.settle()
    assert app.workspace.instance.fixing == ((1,), ())


def test_a_click_on_a_k_shows_its_plan_and_the_proof_can_be_watched(app):
    tab = planned(app, example("depots"))
    chart = tab.inquiry.curve
    app.click(chart.viewport(), QPointF(chart.mapFromScene(chart.box.mapViewToScene(QPointF(3.1, 20)))))
    assert tab.pictures.map.state.best == tab.worker.plan.sizes[3].chosen and tab.back.isVisible()
    app.click(tab.back)
    assert len(tab.pictures.map.state.best) == 8
    app.click(tab.watch)
    app.until(app.explore.isVisible)
    assert app.player.timeline.run is tab.worker.plan.run


@pytest.mark.repeats(2)
@pytest.mark.parametrize("name", ["by-hand", "sensors", "rumour", "stations", "orchard"])
def test_every_objective_fills_every_pane(app, name):
    tab = planned(app, example(name))
    click_cell(app, 0, 3)
    for pane in tab.inquiry.offered:
        tab.inquiry.show_page(pane)
        app.window.repaint()
        assert pane.page.findings and not tab.inquiry.figure().image(1).isNull()
    assert tab.worker.plan.answer.value == pytest.approx(example(name).optimum)


@pytest.mark.slow
def test_a_hard_plan_fills_in_and_can_be_stopped(app):
    app.workspace.set_instance(subviz.generate("cov", 400, 25, seed=1, probability=0.04))
    app.window.pages.setCurrentWidget(tab := app.window.pages.plan)
    app.until(lambda: tab.worker.plan)
    assert "Not proven optimal: the search goes on" in tab.status.text()
    app.click(tab.stop_button)
    app.settle()
    assert "it was stopped" in tab.status.text() and tab.stop_button.text() == "Try again"


def test_the_findings_on_another_instance_go_at_once(app):
    tab = planned(app, example("depots"))
    app.workspace.set_instance(example("by-hand"))
    assert tab.watch.isHidden() and tab.inquiry.curve.plan is None and "Working" in tab.headline.text()
    app.click(tab.inquiry.curve.viewport())
    app.settle()
    assert tab.picked is None and tab.watch.isVisible()


def clinics():
    return replace(subviz.load_plan(SAVED).pinned.instance, nouns=Nouns()).what_if(k=2, budget=math.inf)


def aim_at(app, name, **amounts):
    bar = app.window.pages.plan.aim
    bar.menu.setCurrentIndex(bar.menu.findText(name, Qt.MatchFlag.MatchStartsWith))
    app.settle()
    for box, text in amounts.items():
        getattr(bar, box).selectAll()
        app.qtbot.keyClicks(getattr(bar, box), f"{text}\r")
        app.settle()
    assert faults(app.window) == []
    return app.window.pages.plan.plan


def test_two_aims_are_set_side_by_side_and_are_there_after_a_restart(app, qtbot, monkeypatch):
    tab, instance = planned(app, clinics()), clinics()
    cheapest = aim_at(app, "Cheapest", limit=12, target=85)
    assert cheapest.answer.chosen == subviz.plan(instance, within=12, target=85).answer.chosen
    app.click(tab.pin)
    fairest = aim_at(app, "Fairest")
    assert (
        fairest.answer.chosen
        == subviz.plan(instance.what_if(k=len(cheapest.answer.chosen)), fairest=True).answer.chosen
    )
    assert (
        tab.pictures.before.state.best == cheapest.answer.chosen and "Within 12" in tab.inquiry.today.page.toPlainText()
    )
    monkeypatch.setattr("subviz.gui.plan.worker.Planner", None)  # Nothing from here on needs a search.
    app.click(tab.words)
    qtbot.keyClicks(app.window.findChild(WordsDialog).fields["One site is a"], "pharmacy\r")
    app.settle()
    assert "pharmacies" in tab.status.text()
    app.close()

    again = Driver(qtbot)
    try:
        again.until(lambda: "under File ▸ Kept plans" in again.board.status.text())
        again.window.opener.fill_kept_plans(menu := QMenu())
        menu.actions()[0].trigger()
        again.until(lambda: again.window.pages.title == "Plan")
        again.settle()
        tab = again.window.pages.plan
        assert as_text(tab.plan) == as_text(fairest.worded_as(tab.plan.instance)) and tab.aim.aim == "fairest"
        again.click(tab.swap)
        again.settle()
        assert (tab.aim.limit.value(), tab.plan.answer, tab.plan.pinned.answer) == (12, cheapest.answer, fairest.answer)
    finally:
        again.close()


def test_without_trips_the_one_aim_is_named_with_the_reason(app):
    bar = planned(app, example("libraries")).aim
    assert (bar.menu.currentText(), bar.menu.count(), bar.hint.isVisible()) == ("Most benefit", 1, True)
    planned(app, example("depots"))
    assert (bar.menu.count(), bar.hint.isVisible()) == (5, False)


def test_a_limit_is_kept_as_typed_and_an_aim_may_be_out_of_reach(app):
    tab = planned(app, clinics())
    assert aim_at(app, "Most within", limit=9).answer.value == subviz.solve(app.workspace.instance, "milp").value
    tab.inquiry.show_page(tab.inquiry.service)
    tab.inquiry.limit.setValue(900)
    assert "Within 900\xa0min: 100" in tab.inquiry.service.page.toPlainText().replace("900 ", "900\xa0")
    assert aim_at(app, "Nobody too far", farthest=12) is None
    assert "No plan" in tab.headline.text() and "tightest limit" in tab.status.text() and not app.boxes()
    assert aim_at(app, "Least mean").answer.value == subviz.solve(clinics()).value


def test_a_click_anywhere_in_a_row_picks_it_and_every_export_is_of_that_set(app, save_as):
    tab = planned(app, clinics().what_if(k=3))
    tab.sites.mark_today((0, 1, 4))
    app.settle()
    tab.inquiry.show_page(tab.inquiry.today)
    page, one = tab.inquiry.today.page, tab.plan.instance.site_labels(tab.plan.moves[1].chosen)
    app.until(lambda: not page.document().find("Nothing").isNull())
    cursor = page.document().find("Nothing")
    cursor.setPosition(cursor.currentTable().cellAt(2, 0).firstPosition())
    page.setTextCursor(cursor)
    point = QPoint(page.cursorRect().left() - 6, page.cursorRect().center().y())
    assert not page.anchorAt(point)
    app.click(page.viewport(), QPointF(point))
    assert tab.picked == ("moves", 1) and "at most 1 move" in tab.status.text()
    for name, entry in (("a.csv", "Assignments as"), ("a.geojson", "GeoJSON"), ("a.html", "Report as")):
        path = save_as(name)
        app.menu(entry)
        app.settle()
        assert "with at most 1 move" in path.read_text("utf-8-sig")
    assert {row["site"] for row in csv.DictReader(path.with_name("a.csv").read_text("utf-8-sig").splitlines())} == set(
        one
    )
    path = save_as("plan.json")
    app.press("S", Qt.KeyboardModifier.ControlModifier)
    app.settle()
    assert (subviz.load_plan(path).picked, subviz.load_plan(path).brief.baseline) == (("moves", 1), (0, 1, 4))
    app.menu("Save instance")
    assert "Today's sites" in app.message()


def test_the_import_form_does_not_shift(app):
    dialog = ImportDialog(app.window, EXAMPLE / "minutes.xlsx")
    dialog.open()
    app.until(lambda: not dialog.busy)
    controls = dialog.form.controls
    places = {name: control.geometry() for name, control in controls.items() if control.isVisible()}
    files = {
        "weights": "zones.csv",
        "site_points": "clinics.csv",
        "client_points": "zones.csv",
        "site_table": "rents.csv",
    }
    for name, value in {"values": "cost", **files, "site_cost_column": "rent", "group_column": "district"}.items():
        assert name in places and controls[name].isEnabled()
        choose(controls[name], str(EXAMPLE / value) if name in files else value)
        app.until(lambda: not dialog.busy)
        assert {name: controls[name].geometry() for name in places} == places
    dialog.reject()


def choose(control, value):
    if control.findData(value) < 0:
        control.insertItem(1, value, value)
    control.setCurrentIndex(control.findData(value))
    control.activated.emit(control.currentIndex())


def test_outlines_lie_beneath_the_map(app, tmp_path, monkeypatch):
    tab = planned(app, example("depots"))
    before = tab.pictures.map.grab().toImage()
    (tmp_path / "a.json").write_text(json.dumps({"type": "Polygon", "coordinates": [[[9, 9], [150, 9], [90, 80]]]}))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(tmp_path / "a.json")], ""))
    app.click(tab.pictures.outline)
    app.settle()
    assert len(tab.pictures.map.map.outlines) == 1 and tab.pictures.map.grab().toImage() != before


@pytest.mark.parametrize(("n", "k", "radius"), [(60, 5, 30), (60, 20, None), (300, 40, 8), (2000, 25, None)])
def test_every_chosen_site_is_named_and_nothing_is_covered_or_clipped(qtbot, n, k, radius):
    points = np.random.default_rng(n + k).normal(0, 30, (n, 2))
    names = [f"Town number {number}" for number in range(n)]
    instance = subviz.Instance.from_costs(
        np.linalg.norm(points[:, None] - points, axis=2), k, radius=radius, sites=names
    )
    instance = instance.with_places(points, points, radius=radius)
    chosen = subviz.solve(instance, "greedy").chosen
    qtbot.addWidget(picture := PlanMap(instance).show_set(instance, chosen))
    picture.resize(640, 520)
    picture.grab()
    view = picture.map
    boxes = dict(view.labels.placed)
    assert set(instance.site_labels(chosen)) <= set(boxes)
    assert not any(first.intersects(second) for first, second in combinations(boxes.values(), 2))
    for site in range(n) if k <= 5 else chosen:  # In a crowd, a name rather hides a dot than strays from its site.
        marker = QRectF(view.position_of(site) - QPointF(2, 2), view.position_of(site) + QPointF(2, 2))
        assert not any(map(marker.intersects, boxes.values()))
    assert all(map(view.area.contains, [*boxes.values(), *view.projection.discs(points[list(chosen)]) * bool(radius)]))


def test_a_site_keeps_its_colour_unless_another_in_sight_has_it(app):
    points, colours, random = np.random.default_rng(0).random((30, 2)), SiteColours(), np.random.default_rng(1)
    before = {}
    for _ in range(50):
        colours.tell_apart(sites := random.permutation(30)[:7].tolist())
        now, earlier = colours.of(points, sites), [before[site] for site in sites if site in before]
        assert len(set(now.values())) == 7
        assert all(now[site] == before[site] for site in sites if earlier.count(before.get(site)) == 1)
        before |= now
