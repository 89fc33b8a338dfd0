"""The menu bar. Every action of the window is in it."""

from functools import partial

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QActionGroup, QDesktopServices
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from subviz.files.folders import user_folder
from subviz.files.lessons import bundled_lessons
from subviz.gui.app.appearance import Appearance
from subviz.gui.app.pages import Pages
from subviz.gui.explore.hands_on import hands_on_actions
from subviz.gui.explore.saving import Saver
from subviz.gui.kit import theme
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.widgets import action
from subviz.gui.views.steps import GLOSSARY
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.runs.run import software_versions

_ABOUT = """subviz {subviz}

Watch, understand and compare exact algorithms for submodular maximization.

The algorithms are those of Uematsu, Umetani and Kawahara, "An efficient branch-and-bound algorithm for \
submodular function maximization".

Python {python}, NumPy {numpy}, numba {numba}, highspy {highspy}, PuLP {pulp}"""


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, pages: Pages, workspace: Workspace, opener: Opener, appearance: Appearance
    ) -> None:
        super().__init__(window)
        self._window, self._pages, self._opener, self._appearance = window, pages, opener, appearance
        self.saver = Saver(pages.explore, workspace, opener.remember)
        bar = window.menuBar()
        bar.setNativeMenuBar(False)  # A native bar has no room for the tabs.
        bar.setCornerWidget(pages.tabs, Qt.Corner.TopRightCorner)
        self._file(bar.addMenu("&File"))
        self._run(bar.addMenu("&Run"))
        self._view(bar.addMenu("&View"))
        self._learn(bar.addMenu("&Learn"), workspace)
        self._help(bar.addMenu("&Help"))

    def _file(self, menu: QMenu) -> None:
        opener, saver = self._opener, self.saver
        menu.addAction(action(menu, "&Open…", opener.choose_files, "Ctrl+O"))
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: opener.fill_recent(recent))
        opener.examples_menu(menu.addMenu("&Examples"))
        menu.addAction(action(menu, "&Generate…", opener.generator_wanted.emit, "Ctrl+N"))
        menu.addSeparator()
        menu.addAction(action(menu, "&Save run…", saver.run, "Ctrl+S"))
        menu.addAction(action(menu, "Save &instance…", saver.instance, "Ctrl+Shift+S"))
        menu.addSeparator()
        figures = menu.addMenu("Export &figure")
        figures.aboutToShow.connect(lambda: self._list_cards(figures, exporting=True))
        menu.addAction(action(menu, "Export replay as &web page…", saver.web_page))
        menu.addAction(action(menu, "Export re&play as GIF…", saver.replay))
        menu.addAction(action(menu, "Export &assignments as CSV…", saver.assignments))
        menu.addMenu(self._pages.plan.exports)
        menu.addAction(action(menu, "Export reduced &BIP as LP or MPS…", saver.reduced_bip))
        menu.addSeparator()
        menu.addAction(action(menu, "&Quit", self._window.close, "Ctrl+Q"))

    def _run(self, menu: QMenu) -> None:
        pages = self._pages
        pages.explore.transport.fill_menu(menu)
        # The timeline's keys are plain letters and arrows, which the other tabs need for themselves.
        owners = [each for part in (menu, pages.explore.transport.jump_menu) for each in part.actions()]
        keys = {each: each.shortcuts() for each in owners}

        def follow_tab() -> None:
            for each, shortcuts in keys.items():
                each.setShortcuts(shortcuts if pages.currentWidget() is pages.explore else [])

        pages.currentChanged.connect(follow_tab)
        for each in owners:
            each.triggered.connect(lambda: pages.setCurrentWidget(pages.explore))
        menu.addSeparator()
        for text, page, perform, shortcuts in (
            ("&Compare the ticked algorithms", pages.compare, pages.compare.start_or_stop, ["Ctrl+Shift+R"]),
            ("A&dd saved runs to the comparison…", pages.compare, pages.compare.choose_runs, ["Ctrl+Shift+O"]),
            ("Start the study", pages.study, pages.study.start, []),
            ("Stop or resume the study", pages.study, pages.study.stop_or_resume, []),
            ("Stop the plan, or try again", pages.plan, pages.plan.stop.click, []),
            ("Watch the plan's proof", pages.explore, pages.plan.watch.click, []),
            ("Open a study…", pages.study, pages.study.open_button.click, []),
        ):
            menu.addAction(entry := action(menu, text, perform, *shortcuts))
            entry.triggered.connect(lambda _=False, page=page: pages.setCurrentWidget(page))

    def _view(self, menu: QMenu) -> None:
        pages, appearance, tree = self._pages, self._appearance, self._pages.explore.board.large.search.tree
        for place in range(pages.tabs.count()):
            menu.addAction(
                action(
                    menu,
                    f"&{pages.tabs.tabText(place)}",
                    partial(pages.tabs.setCurrentIndex, place),
                    f"Ctrl+{place + 1}",
                )
            )
        menu.addSeparator()
        trees = menu.addMenu("T&ree")
        for text, perform, shortcut in (
            ("Zoom &in", partial(tree.zoom_by, 1.5), "Ctrl+="),
            ("Zoom &out", partial(tree.zoom_by, 1 / 1.5), "Ctrl+-"),
            ("&Fit", tree.fit, "Ctrl+0"),
            ("Fo&llow the current node", tree.follow.click, "Ctrl+F"),
            ("&Collapse closed subtrees", tree.collapse.click, "Ctrl+K"),
            (
                "By &depth or by bound",
                lambda: tree.arrangement.setCurrentIndex(1 - tree.arrangement.currentIndex()),
                "Ctrl+B",
            ),
        ):
            trees.addAction(action(trees, text, perform, shortcut))
        enlarge = menu.addMenu("En&large")
        enlarge.aboutToShow.connect(lambda: self._list_cards(enlarge, exporting=False))
        themes = menu.addMenu("&Theme")
        group = QActionGroup(themes)
        for mode in theme.MODES:
            entry = action(
                themes, f"&{mode.capitalize()}", partial(appearance.set_mode, mode), checked=mode == appearance.mode
            )
            themes.addAction(group.addAction(entry))
        menu.addAction(action(menu, "&Presentation mode", appearance.toggle_presentation, "F11", checked=False))
        menu.addAction(action(menu, "Reset la&yout", appearance.reset_layout))

    def _learn(self, menu: QMenu, workspace: Workspace) -> None:
        pages = self._pages
        for number, lesson in enumerate(bundled_lessons(), 1):
            menu.addAction(action(menu, f"&{number}  {lesson.title}", partial(pages.teach, lesson)))
        menu.addSeparator()
        for entry in hands_on_actions(pages.explore, workspace):
            entry.triggered.connect(lambda: pages.setCurrentWidget(pages.explore))
            menu.addAction(entry)
        menu.addSeparator()
        menu.addAction(action(menu, "&Next in the lesson", partial(pages.explore.lesson.turn, 1), "PgDown"))
        menu.addAction(action(menu, "&Back in the lesson", partial(pages.explore.lesson.turn, -1), "PgUp"))
        menu.addAction(
            action(
                menu,
                "&Open a lesson…",
                lambda: self._opener.open(ask_to_open(self._window, "Open a lesson", "Lessons (*.toml)")),
            )
        )

    def _help(self, menu: QMenu) -> None:
        menu.addAction(action(menu, "&Symbols", partial(self._inform, "Symbols", GLOSSARY), "F1"))
        menu.addAction(
            action(menu, "Show the &data folder", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(user_folder())))
        )
        menu.addAction(
            action(menu, "&About subviz", lambda: self._inform("About subviz", _ABOUT.format(**software_versions())))
        )

    def _list_cards(self, menu: QMenu, *, exporting: bool) -> None:
        menu.clear()
        for card in self._window.findChildren(FigureCard):
            if card.isVisible():
                perform, checked = (
                    (card.export, None) if exporting else (card.enlarge.trigger, card.enlarge.isChecked())
                )
                menu.addAction(action(menu, card.title + "…" * exporting, perform, checked=checked))
        if exporting and self._pages.study.isVisible() and (exports := self._pages.study.export_button.menu()):
            menu.addActions(exports.actions())
        if menu.isEmpty():
            menu.addAction("Nothing in this tab").setEnabled(False)

    def _inform(self, title: str, text: str) -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, QMessageBox.StandardButton.Close, self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()
