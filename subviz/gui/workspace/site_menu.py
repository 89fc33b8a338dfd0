"""What a click on a site offers."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from subviz.explaining.numbers import site_terms
from subviz.gui.kit.messages import tell
from subviz.gui.kit.widgets import action
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.errors import InputError


def site_menu(parent: QWidget, workspace: Workspace, site: int) -> QMenu:
    def fix(keep: bool, exclude: bool) -> None:
        try:
            workspace.fix((site,), keep=keep, exclude=exclude)
        except InputError as error:
            tell(parent, str(error))

    instance, menu = workspace.instance, QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.addAction(
        ". ".join([f"Site {instance.sites[site]}", *site_terms(instance, site)]).replace("&", "&&")
    ).setEnabled(False)
    now = site in instance.fixing.inside, site in instance.fixing.outside
    for text, keep, exclude in (("Keep", True, False), ("Exclude", False, True), ("Leave free", False, False)):
        menu.addAction(action(menu, text, partial(fix, keep, exclude), checked=(keep, exclude) == now))
    return menu
