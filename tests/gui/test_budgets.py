"""A budget and quotas in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from subviz.algorithms.core import events as ev
from subviz.gui.workspace.rules_dialog import RulesDialog
from tests.gui.audit import faults
from tests.gui.test_hands_on import next_offer, steer
from tests.oracle import milp_optimum


def paste(app, sheet, place, text):
    QGuiApplication.clipboard().setText(text)
    sheet.setCurrentIndex(sheet.model().index(*place))
    app.qtbot.keyClick(sheet, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def test_k_is_switched_to_a_budget_and_back(app):
    app.prepare("greedy-trap", "bb-icg+")
    app.menu("Spend a budget")
    dialog = app.window.findChild(RulesDialog)
    paste(app, dialog.sites, (0, 1), "rent\tside\n$3\tx\n$1\tx\nfree\ty\n$1\tY\n$2\ty")
    assert "“free”" in dialog.verdict.text() and not dialog.apply.isEnabled()
    paste(app, dialog.sites, (2, 1), "0")
    paste(app, dialog.groups, (1, 2), "1\t1")
    app.click(dialog.apply)
    instance, panel = app.workspace.instance, app.explore.instance_panel
    assert (instance.site_costs, instance.budget, dict(instance.rules.per_group)["y"]) == ((3, 1, 0, 1, 2), 2, (1, 1))
    panel.budget.selectAll()
    app.qtbot.keyClicks(panel.budget, "$3\r")
    app.click(app.transport.run_button)
    app.settle()
    assert (app.workspace.instance.budget, app.player.timeline.run.value) == (3, milp_optimum(app.workspace.instance))
    assert faults(app.window) == []
    app.menu("Choose k sites")
    assert app.workspace.instance.budget is None and panel.k.isVisible() and not panel.budget.isVisible()
    app.menu("Spend a budget")
    assert app.workspace.instance.budget == 3


def test_a_budget_that_is_too_small_is_refused_with_the_reason(app):
    app.prepare("markets", "greedy")
    app.explore.instance_panel.budget.setValue(20)
    assert "Meeting the quotas costs at least" in app.message() and app.explore.instance_panel.budget.value() == 110


def test_the_pictures_show_the_rules(app):
    app.run("markets", "bb-icg")
    app.player.seek(app.player.timeline.moments(ev.Split)[1])
    assert "≤ 110" in app.board.view("program").content() and "(West)" in app.board.view("program").content()
    app.board.bring_forward("landscape")
    app.until(app.board.view("landscape").landscape_state)
    assert faults(app.window) == []


def test_a_tried_set_keeps_to_the_budget(app):
    app.prepare("markets", "depth-first")
    app.press("T", Qt.KeyboardModifier.ControlModifier)
    app.until(lambda: app.explore.trial)
    page = app.explore.trial
    app.until(lambda: page.instance.map.projection)
    for site in (0, 4, 11, 9, 17):  # The fourth would be too dear.
        app.click(page.instance.map, page.instance.map.position_of(site))
    assert page.trial.chosen == (0, 4, 11, 17)
    app.click(page.prove)
    app.settle()
    assert "Your set is optimal" in app.board.status.text()


def test_steering_offers_only_what_fits(app):
    offer, allowed, chosen = steer(app, "markets", "greedy"), app.workspace.instance.allowed, ()
    while offer:
        assert list(offer.options) == allowed.beyond(chosen).sites.tolist()
        chosen += (offer.options[-1],)
        app.player.answer(chosen[-1:])
        offer = next_offer(app, offer)
    assert allowed.admits(chosen)


def test_plan_asks_how_much(app):
    app.prepare("markets", "greedy")
    app.window.pages.setCurrentWidget(tab := app.window.pages.plan)
    app.until(lambda: tab.worker.plan and not tab.busy)
    assert tab.inquiry.tabs.tabText(0) == "How much?"
    for budget, choice in list(tab.worker.plan.sizes.items())[::4]:
        assert choice.value == pytest.approx(milp_optimum(app.workspace.instance.what_if(budget=budget)))
    assert faults(app.window) == []
