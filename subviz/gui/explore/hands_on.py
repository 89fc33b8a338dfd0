"""The ways in for a learner who wants to act: one set of actions, for the Learn menu and the side panel."""

import secrets
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QMenu

from subviz.gui.explore.editor.dialog import EditorDialog
from subviz.gui.explore.tab import ExploreTab
from subviz.gui.kit.widgets import action
from subviz.gui.workspace.workspace import Workspace
from subviz.teaching.practice import MOST_SEED, practice


def hands_on_actions(tab: ExploreTab, workspace: Workspace) -> list[QAction]:
    menu, actions = QMenu(tab), []
    menu.setToolTipsVisible(True)
    for text, perform, key, tip in (
        ("&Try a set", tab.try_a_set, "Ctrl+T", "Choose sites yourself, and see how good they are"),
        ("&Steer this algorithm", partial(tab.begin, steered=True), "Ctrl+F5", "It waits for you at each real choice"),
        ("&Make an instance…", lambda: EditorDialog(tab, workspace).open(), "Ctrl+E", "Can you make greedy fail?"),
        ("&Practise…", partial(_ask_for_a_seed, tab), "Ctrl+P", "Questions on a fresh instance, marked at once"),
    ):
        actions.append(action(menu, text, perform, key))
        actions[-1].setToolTip(tip)
    menu.addActions(actions)
    tab.algorithm_panel.hands_on.offer(menu)
    return actions


def _ask_for_a_seed(tab: ExploreTab) -> None:
    dialog = QInputDialog(tab.window())
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle("Practise")
    dialog.setLabelText("Everyone with the same seed gets the same instance and questions.\n\nSeed:")
    dialog.setIntRange(0, MOST_SEED)
    dialog.setIntValue(1000 + secrets.randbelow(9000))
    dialog.setOkButtonText("Start")
    dialog.intValueSelected.connect(lambda seed: tab.teach(f"Practice {seed}", partial(practice, seed)))
    dialog.open()
