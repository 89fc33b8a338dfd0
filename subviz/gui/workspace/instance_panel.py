"""The card that names the instance, and says how many sites to choose or how much to spend."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QPushButton, QWidget

from subviz.explaining.numbers import counted
from subviz.gui.kit.amounts import AmountBox
from subviz.gui.kit.messages import tell
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import STRETCH, Line, Tool, action, button, column, counter, row, tool
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.rules_dialog import RulesDialog, usual_k
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.errors import InputError


def edit_rules(parent: QWidget, workspace: Workspace, *, with_budget: bool = False) -> None:
    dialog = RulesDialog(parent.window(), workspace.instance, with_budget=with_budget)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: workspace.set_instance(dialog.instance or workspace.instance))
    dialog.open()


class InstancePanel(QFrame):
    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace = workspace
        self.setProperty("role", "card")
        self.title, self.size_text, self.what_if = Line(role="heading"), Line(role="muted"), Line()
        self.k = counter("k, the number of sites to choose", 1, 1, 1)
        self.k.valueChanged.connect(lambda k: self._change(k=k))
        self.budget = AmountBox("The budget: the most that the chosen sites may cost")
        self.budget.valueChanged.connect(lambda budget: self._change(budget=budget))
        self.limit, menu = Tool(), QMenu(self)
        self.limit.setToolTip("Choose k sites or spend a budget; give the sites costs and groups")
        self._ways = [
            action(self, "Choose k sites", self._count, checked=True),
            action(self, "Spend a budget", self._spend, checked=False),
        ]
        menu.addActions([*self._ways, menu.addSeparator(), action(self, "Costs and groups…", self._edit)])
        self.limit.offer(menu)
        self.clear = tool("Clear", "Keep and exclude no site, and lift the quotas", self._clear)
        examples = QPushButton("Examples")
        examples.setMenu(opener.examples_menu(QMenu(examples)))
        buttons = row(
            button("Open…", opener.choose_files, "An instance, a table or a saved run"),
            button("Generate…", lambda: opener.generator_wanted.emit()),
        )
        self.setLayout(
            column(
                self.title,
                self.size_text,
                row(self.limit, self.k, self.budget, STRETCH, spacing=2),
                row(self.what_if, self.clear),
                buttons,
                examples,
                margin=8,
                spacing=4,
            )
        )
        workspace.instance_changed.connect(self._refresh)
        self._refresh()

    def hold_still(self) -> "InstancePanel":
        """Its height then never changes, so that a list below it stays under the pointer."""
        policy = self.clear.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.clear.setSizePolicy(policy)
        return self

    def leave_open(self, found: bool) -> None:
        """Whether k or the budget is for the search to find."""
        for box in (self.k, self.budget):
            box.setEnabled(not found)

    def _refresh(self) -> None:
        instance = self._workspace.instance
        (outside, inside), words = instance.fixing, instance.words
        clients = bool(instance.m) and instance.clients is not instance.sites
        self.title.setText(instance.title)
        self.title.setToolTip(plain_tip("\n".join([instance.title, *instance.notes])))
        self.size_text.setText(
            ", ".join([words.form, counted(instance.n, words.site), *[counted(instance.m, words.client)] * clients])
        )
        spending, rules = instance.budget is not None, instance.rules
        self.limit.setText("Budget ▾" if spending else "Choose k ▾")
        for way, checked in zip(self._ways, (not spending, spending), strict=True):
            way.setChecked(checked)
        self.k.setVisible(not spending)
        self.budget.setVisible(spending)
        if instance.budget is None:
            sizes = rules.possible_sizes(instance.n, instance.fixing)
            self.k.blockSignals(True)
            self.k.setRange(sizes[0], sizes[-1])
            self.k.setValue(instance.k)
            self.k.blockSignals(False)
        else:
            usual = float(np.median(instance.site_costs or 1))
            self.budget.show_amount(instance.budget, usual=usual)
        fixed = [f"{len(inside)} kept, {len(outside)} excluded"] * bool(outside or inside)
        limits = [f"k ≤ {instance.k}"] * (spending and instance.k < instance.n) + ["quotas"] * bool(
            instance.allowed.limits
        )
        if fixed and limits:
            fixed = [f"{len(inside) + len(outside)} fixed"]
        text = ", ".join(fixed + limits)
        self.what_if.setText(f"With {text}" if text == "quotas" else text)
        for part in (self.what_if, self.clear):
            part.setVisible(bool(text))

    def _change(self, **changes: Any) -> None:
        try:
            self._workspace.set_instance(self._workspace.instance.what_if(**changes))
        except InputError as error:
            tell(self, str(error))
        self._refresh()

    def _count(self) -> None:
        instance = self._workspace.instance
        self._workspace.lifted = instance if instance.budget is not None else self._workspace.lifted
        self._change(budget=math.inf, k=usual_k(instance))

    def _spend(self) -> None:
        """Sites that have no costs need them first."""
        instance = self._workspace.instance
        if instance.site_costs is None:
            edit_rules(self, self._workspace, with_budget=True)
            self._refresh()
        elif (
            instance.budget is None and (before := self._workspace.lifted) and before.site_costs == instance.site_costs
        ):
            self._change(
                budget=max(before.budget or 0, instance.rules.least_budget(instance.n, instance.fixing)), k=before.k
            )
        elif instance.budget is None:
            usual = float(f"{np.mean(instance.site_costs) * instance.k:.2g}")
            self._change(budget=max(usual, instance.rules.least_budget(instance.n, instance.fixing)), k=instance.n)
        else:
            self._refresh()

    def _edit(self) -> None:
        edit_rules(self, self._workspace)

    def _clear(self) -> None:
        instance = self._workspace.instance
        self._change(keep=(), exclude=(), per_group=(), k=None if instance.budget is None else instance.n)
