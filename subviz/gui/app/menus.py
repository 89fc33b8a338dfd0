"""The menu bar. Every action of the window is in it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QAction, QActionGroup, QDesktopServices
from PySide6.QtWidgets import QAbstractButton, QMainWindow, QMenu, QMessageBox

from subviz.algorithms.own.source import installed_methods
from subviz.files.folders import user_folder
from subviz.files.lessons import bundled_lessons
from subviz.gui.app.appearance import Appearance
from subviz.gui.app.pages import Pages
from subviz.gui.explore.hands_on import hands_on_actions
from subviz.gui.explore.saving import Saver
from subviz.gui.kit import theme
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.messages import ask
from subviz.gui.kit.widgets import action
from subviz.gui.views.composites import SearchView
from subviz.gui.views.steps import GLOSSARY
from subviz.gui.views.tree import TreeView
from subviz.gui.workspace.instance_panel import edit_rules
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.runs.run import software_versions

_PAPER = """Naoya Uematsu, Shunji Umetani and Yoshinobu Kawahara:
“An efficient branch-and-bound algorithm for submodular function maximization”.

Its seven algorithms are here under its own names, step numbers and symbols: Greedy, A*-MOD, A*-DOM, CG, ICG, BB-ICG \
and BB-ICG+. The Study tab can make its tables again."""
_ABOUT = """subviz {subviz}

Watch, understand and compare exact algorithms for submodular maximization.

Python {python}, NumPy {numpy}, numba {numba}, highspy {highspy}, PuLP {pulp}"""
_TREE_ENTRIES: dict[str, tuple[Callable[[TreeView], object], str]] = {
    "Zoom &in": (lambda tree: tree.zoom_by(1.5), "Ctrl+="),
    "Zoom &out": (lambda tree: tree.zoom_by(1 / 1.5), "Ctrl+-"),
    "&Fit": (TreeView.fit, "Ctrl+0"),
    "Fo&llow the current node": (lambda tree: tree.follow.click(), "Ctrl+F"),
    "&Collapse closed subtrees": (lambda tree: tree.collapse.click(), "Ctrl+K"),
    "By &depth or by bound": (
        lambda tree: tree.arrangement.setCurrentIndex(1 - tree.arrangement.currentIndex()),
        "Ctrl+B",
    ),
}


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, pages: Pages, workspace: Workspace, opener: Opener, appearance: Appearance
    ) -> None:
        super().__init__(window)
        self._window, self._pages, self._opener, self._appearance = window, pages, opener, appearance
        self.saver = Saver(pages.explore, workspace, opener.remember)
        self._workspace = workspace
        self._installed: list[str] | None = None
        self._scopes: dict[QAction, tuple[Sequence[str], Callable[[], object] | None]] = {}
        bar = window.menuBar()
        bar.setNativeMenuBar(False)  # A native bar has no room for the tabs.
        bar.setCornerWidget(pages.tabs, Qt.Corner.TopRightCorner)
        menus = {
            "&File": self._file,
            "&Run": self._run,
            "&View": self._view,
            "&Learn": self._learn,
            "&Help": self._help,
        }
        for title, fill in menus.items():
            fill(menu := bar.addMenu(title))
            menu.aboutToShow.connect(self._refresh)
        for signal in (pages.currentChanged, pages.explore.player.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _add(
        self,
        menu: QMenu,
        text: str,
        perform: Callable[[], object],
        *shortcuts: str,
        tabs: Sequence[str] = (),
        when: Callable[[], object] | None = None,
        checked: bool | None = None,
    ) -> None:
        """An entry is there only in its `tabs`, if it has any, and grey except `when` it can be used."""
        menu.addAction(entry := action(menu, text, perform, *shortcuts, checked=checked))
        self._scopes[entry] = tabs, when

    def _press(self, menu: QMenu, text: str, tab: str, button: Callable[[], QAbstractButton], *shortcuts: str) -> None:
        """An entry that stands for a button of a tab."""

        def usable() -> bool:
            return button().isEnabled() and not button().isHidden()

        self._add(menu, text, lambda: button().click() if usable() else None, *shortcuts, tabs=[tab], when=usable)

    def _borrow(self, submenu: QMenu, tab: str, own: Callable[[], QMenu]) -> None:
        """A submenu that stands for a menu of a tab."""
        submenu.aboutToShow.connect(lambda: submenu.addActions(own().actions()))
        self._scopes[submenu.menuAction()] = [tab], lambda: own().isEnabled()

    def _confine(self, entries: Iterable[QAction], *tabs: str) -> None:
        """With all that lies in their submenus, whose keys the other tabs need for themselves."""
        for entry in entries:
            self._scopes[entry] = tabs, None
            if isinstance(submenu := entry.menu(), QMenu):
                self._confine(submenu.actions(), *tabs)

    def _refresh(self) -> None:
        for entry, (tabs, when) in self._scopes.items():
            entry.setVisible(here := not tabs or self._pages.title in tabs)
            if when and here:
                entry.setEnabled(bool(when()))

    def _file(self, menu: QMenu) -> None:
        opener, saver, pages, player = self._opener, self.saver, self._pages, self._pages.explore.player
        add, explore = partial(self._add, menu), partial(self._add, menu, tabs=["Explore"])
        add("&Open…", opener.choose_files, "Ctrl+O")
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: opener.fill_recent(recent))
        plans = menu.addMenu("&Kept plans")
        plans.aboutToShow.connect(lambda: opener.fill_kept_plans(plans))
        self._press(menu, "Open a study…", "Study", lambda: pages.study.open_button)
        add(
            "A&dd another solver's results…",
            lambda: pages.study.add_results(),
            tabs=["Study"],
            when=lambda: pages.study.folder,
        )
        add("A&dd saved runs…", lambda: pages.compare.choose_runs(), "Ctrl+Shift+O", tabs=["Compare"])
        examples, instanced = (
            opener.examples_menu(menu.addMenu("&Examples")),
            ("Explore", "Compare", "Plan"),
        )
        self._confine([examples.menuAction()], *instanced)
        add("&Generate…", opener.generator_wanted.emit, "Ctrl+N", tabs=instanced)
        add("Title and &words…", lambda: pages.plan.words.click(), tabs=["Plan"])
        add("Costs and gro&ups…", lambda: edit_rules(self._window, self._workspace), tabs=instanced)
        menu.addSeparator()
        running = ("Explore", "Compare", "Study")
        add("&New method…", pages.new_method, tabs=running)
        add("Add a &method…", opener.choose_method, tabs=running)
        self._own_methods = menu.actions()[-2:]
        installed = menu.addMenu("Ins&talled methods")
        menu.aboutToShow.connect(lambda: self._list_installed(installed, running))
        installed.menuAction().setVisible(False)
        menu.addSeparator()
        explore("&Save run…", saver.run, "Ctrl+S", when=lambda: saver.has_run)
        add(
            "&Save plan…",
            lambda: pages.plan.exports.save(),
            "Ctrl+S",
            tabs=["Plan"],
            when=lambda: self._workspace.instance.m,
        )
        add(
            "Save &instance…",
            self._save_instance,
            "Ctrl+Shift+S",
            tabs=instanced,
            when=lambda: self._workspace.instance.m,
        )
        menu.addSeparator()
        figures = menu.addMenu("Export &figure")
        figures.aboutToShow.connect(lambda: self._list_cards(figures, exporting=True))
        self._confine([figures.menuAction()], *instanced)
        for text, perform, when in (
            ("replay as &web page", saver.web_page, lambda: saver.has_run or pages.explore.lesson.moments),
            ("re&play as GIF", saver.replay, lambda: saver.has_run),
            ("&assignments as CSV", saver.assignments, lambda: player.state.best and player.timeline.instance.m),
            ("&curves as CSV", saver.curves, lambda: saver.has_run),
            ("reduced &BIP as LP or MPS", saver.reduced_bip, lambda: player.state.pool_size),
        ):
            explore(f"Export {text}…", perform, when=when)
        self._borrow(menu.addMenu("Export p&lan"), "Plan", lambda: pages.plan.exports)
        self._borrow(menu.addMenu("E&xport study"), "Study", lambda: pages.study.exports)
        menu.addSeparator()
        add("&Quit", self._window.close, "Ctrl+Q")

    def _save_instance(self) -> None:
        if "Plan" in self._pages.existing and self._pages.plan.sites.today and self._pages.plan.plan:
            question = "An instance has the data alone. Today's sites, the aim and the findings are saved with a plan."
            ask(
                self._window,
                question,
                {"Save the plan": self._pages.plan.exports.save, "Save the data alone": self.saver.instance},
            )
        else:
            self.saver.instance()

    def _run(self, menu: QMenu) -> None:
        pages = self._pages
        pages.explore.transport.fill_menu(menu)
        self._confine(menu.actions(), "Explore")
        press = partial(self._press, menu)
        press("&Compare the ticked algorithms, or stop", "Compare", lambda: pages.compare.go, "Ctrl+Shift+R")
        press("&Start the study", "Study", lambda: pages.study.start_button)
        press("Stop or &resume the study", "Study", lambda: pages.study.stop_button)
        press("&Stop the plan, or try again", "Plan", lambda: pages.plan.stop_button)
        press("&Watch the proof", "Plan", lambda: pages.plan.watch)
        press("&Pin the plan, or unpin it", "Plan", lambda: pages.plan.pin)
        press("Swap with the pi&nned plan", "Plan", lambda: pages.plan.swap)

    def _view(self, menu: QMenu) -> None:
        pages, appearance, add = self._pages, self._appearance, partial(self._add, menu)
        for place in range(pages.tabs.count()):
            add(f"&{pages.tabs.tabText(place)}", partial(pages.tabs.setCurrentIndex, place), f"Ctrl+{place + 1}")
        menu.addSeparator()
        trees = menu.addMenu("T&ree")
        self._confine([trees.menuAction()], "Explore")
        for text, (perform, shortcut) in _TREE_ENTRIES.items():
            on_tree = partial(self._on_tree, perform)
            self._add(trees, text, on_tree, shortcut, tabs=["Explore"], when=self._trees)
        trees.aboutToShow.connect(self._refresh)
        for panel in pages.explore.board.panels:
            panel.turned.connect(self._refresh)
        counting = bool(self._workspace.preferences.get("counters", 0))
        add("&All counters", pages.explore.toggle_counters, tabs=["Explore"], checked=counting)
        enlarge = menu.addMenu("En&large")
        enlarge.aboutToShow.connect(lambda: self._list_cards(enlarge, exporting=False))
        self._confine([enlarge.menuAction()], "Explore", "Compare", "Plan")
        themes = menu.addMenu("&Theme")
        group = QActionGroup(themes)
        for mode in theme.MODES:
            self._add(
                themes, f"&{mode.capitalize()}", partial(appearance.set_mode, mode), checked=mode == appearance.mode
            )
            group.addAction(themes.actions()[-1])
        add("&Presentation mode", appearance.toggle_presentation, "F11", checked=False)
        add("Reset la&yout", appearance.reset_layout)

    def _trees(self) -> list[TreeView]:
        """Those in sight."""
        board = self._pages.explore.board
        searches = (panel.page for panel in (board.staged or board.panels[:1]) if isinstance(panel.page, SearchView))
        return [each.tree for each in searches if each.currentWidget() is each.tree and not each.tree.placeholder()]

    def _on_tree(self, perform: Callable[[TreeView], object]) -> None:
        for tree in self._trees():
            perform(tree)

    def _learn(self, menu: QMenu) -> None:
        pages, lesson = self._pages, self._pages.explore.lesson
        for number, each in enumerate(bundled_lessons(), 1):
            self._add(menu, f"&{number}  {each.title}", partial(pages.teach, each))
        self._add(
            menu,
            "&Open a lesson…",
            lambda: self._opener.open(ask_to_open(self._window, "Open a lesson", "Lessons (*.toml)")),
        )
        menu.addSeparator()
        menu.addActions(entries := hands_on_actions(pages.explore, self._workspace))
        self._confine(entries, "Explore")
        pages.explore.algorithm_panel.hands_on.menu().addActions(self._own_methods)
        menu.addSeparator()
        explore = partial(self._add, menu, tabs=["Explore"])
        explore("&Next in the lesson", partial(lesson.turn, 1), "PgDown", when=lambda: lesson.moments)
        explore("&Back in the lesson", partial(lesson.turn, -1), "PgUp", when=lambda: lesson.place)

    def _help(self, menu: QMenu) -> None:
        add = partial(self._add, menu)
        add("&Symbols", partial(self._inform, "Symbols", GLOSSARY), "F1")
        add("The &paper", partial(self._inform, "The paper", _PAPER))
        add("Show the &data folder", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(user_folder())))
        add("&About subviz", lambda: self._inform("About subviz", _ABOUT.format(**software_versions())))

    def _list_installed(self, menu: QMenu, tabs: Sequence[str]) -> None:
        if self._installed is None:
            self._installed = list(installed_methods())
            for name in self._installed:
                menu.addAction(action(menu, name, partial(self._workspace.methods.add_installed, name)))
        menu.menuAction().setVisible(bool(self._installed) and self._pages.title in tabs)

    def _list_cards(self, menu: QMenu, *, exporting: bool) -> None:
        menu.clear()
        for card in self._window.findChildren(FigureCard):
            if card.isVisible():
                perform, checked = (
                    (card.export, None) if exporting else (card.enlarge.trigger, card.enlarge.isChecked())
                )
                menu.addAction(action(menu, card.title + "…" * exporting, perform, checked=checked))

    def _inform(self, title: str, text: str) -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, QMessageBox.StandardButton.Close, self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()
