"""An analyst's way from a table to a decision."""

import json
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtWidgets import QFileDialog

import subviz
from subviz.gui.dialogs.importing import ImportDialog
from subviz.gui.plan.maps import PlanMap
from tests.gui.driver import example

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
    assert tab.isVisible() and "km on average" in tab.headline.text() and "Proven optimal" in tab.status.text()
    app.menu("Today's are those marked in “open”")
    app.settle()
    assert tab.worker.plan.today.chosen == (2, 3)
    tab.inquiry.show_page(tab.inquiry.today)
    assert tab.before.isVisible() and "It opens Birch, and closes" in tab.inquiry.today.page.toPlainText()
    tab.inquiry.moves.setValue(0)
    app.settle()
    assert tab.map.state.best == (2, 3) and "drop at most 0" in tab.status.text() and not tab.watch.isEnabled()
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
    assert tab.headline.text().startswith("West and East cover 100 %")
    app.qtbot.keyClicks(tab.sites.search, "mid")
    click_cell(app, 0, 1)
    assert app.workspace.instance.fixing.inside == (1,) and tab.worker.plan.answer.value == 13
    assert "among the sets with the 1 kept site" in tab.status.text()
    app.qtbot.keyClick(tab.sites.table, Qt.Key.Key_Right)
    app.qtbot.keyClick(tab.sites.table, Qt.Key.Key_Return)
    app.settle()
    assert app.workspace.instance.fixing == ((1,), ())


def test_a_click_on_a_k_shows_its_plan_and_the_proof_can_be_watched(app):
    tab = planned(app, example("depots"))
    chart = tab.inquiry.curve
    app.click(chart.viewport(), QPointF(chart.mapFromScene(chart.box.mapViewToScene(QPointF(3.1, 20)))))
    assert tab.map.state.best == tab.worker.plan.sizes[3].chosen and tab.back.isVisible()
    app.click(tab.back)
    assert len(tab.map.state.best) == 8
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
        assert pane.page.finding.sentences and not tab.inquiry.figure().image(1).isNull()
    assert tab.worker.plan.answer.value == pytest.approx(example(name).optimum)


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
    assert not tab.watch.isEnabled() and tab.inquiry.curve.plan is None and "Working" in tab.headline.text()
    app.click(tab.inquiry.curve.viewport())
    app.settle()
    assert tab.picked is None and tab.watch.isEnabled()


def test_outlines_lie_beneath_the_map(app, tmp_path, monkeypatch):
    tab = planned(app, example("depots"))
    before = tab.map.grab().toImage()
    (tmp_path / "a.json").write_text(json.dumps({"type": "Polygon", "coordinates": [[[9, 9], [150, 9], [90, 80]]]}))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(tmp_path / "a.json")], ""))
    app.click(tab.outlines)
    app.settle()
    assert len(tab.map.map.outlines) == 1 and tab.map.grab().toImage() != before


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
    for site in range(n) if n <= 60 else chosen:
        marker = QRectF(view.position_of(site) - QPointF(2, 2), view.position_of(site) + QPointF(2, 2))
        assert not any(map(marker.intersects, boxes.values()))
    assert all(map(view.area.contains, [*boxes.values(), *view.projection.discs(points[list(chosen)]) * bool(radius)]))
