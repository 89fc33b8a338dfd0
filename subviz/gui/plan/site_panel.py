"""The searchable list in which sites are kept, excluded, or marked as today's."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QLineEdit, QMenu, QSizePolicy

from subviz.gui.kit import theme
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.messages import tell
from subviz.gui.kit.table import Cell, Column, Row, Table
from subviz.gui.kit.widgets import Tool, action, column
from subviz.gui.workspace.instance_panel import edit_rules
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.errors import InputError
from subviz.problem.rules import money
from subviz.problem.types import Subset
from subviz.readers import ReadOptions
from subviz.readers.layouts.marking import marked_sites, marking_columns

ROLES = ("Keep", "Out", "Today")
_TIPS = ("It must be chosen, and counts toward k.", "It must not be chosen.", "It is open today.")
_VERBS = ("Keep", "Exclude", "Today's are")
_COLUMNS = [
    *(Column(role, f"{tip} Click, or press Enter.", 4) for role, tip in zip(ROLES, _TIPS, strict=True)),
]


class SitePanel(QFrame):
    today_changed = Signal()
    widened = Signal(int)
    """The pixels that its costs and groups need."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._names = workspace, workspace.instance.sites
        self.today: Subset = ()
        self._earlier: tuple[object, Subset] = (None, ())
        """Marks that come back with their sites."""
        self._chosen: Subset = ()
        self._listed: list[int] = []
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.search = QLineEdit(placeholderText="Find a site", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a site")
        self.search.textChanged.connect(self._refresh)
        self.table = Table([Column("Site"), *_COLUMNS], by_cell=True)
        self.table.placeholder = "No site has such a name."
        self.table.setMinimumHeight(120)
        self.table.horizontalHeader().setStyleSheet("QHeaderView::section { padding: 2px 0; }")
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.clicked.connect(self._toggle)
        self.table.entered_by_key.connect(self._toggle)
        self.from_column = Tool()
        self.from_column.setText("Mark from a column ▾")
        self.from_column.setToolTip("Of 1 and 0, or yes and no")
        self.menu = QMenu(self)
        self.from_column.offer(self.menu)
        self.setLayout(column(self.search, self.table, self.from_column, margin=6, spacing=4))
        workspace.instance_changed.connect(self._follow_instance)
        self._offer([])
        QTimer.singleShot(0, self, self._refresh)  # Once its owner listens.
        self._refresh()

    def show_chosen(self, chosen: Subset) -> None:
        if chosen != self._chosen:
            self._chosen = chosen
            self._refresh()

    def mark_today(self, sites: Subset) -> None:
        self.today = tuple(sorted(sites))
        self._refresh()
        self.today_changed.emit()

    def toggle_today(self, site: int) -> None:
        self.mark_today(tuple(set(self.today) ^ {site}))

    def look_in(self, sources: list[tuple[Path, ReadOptions | None]], *, insist: bool = False) -> None:
        """Offer the columns of these files that say yes or no."""
        names = self._names

        def columns() -> list[tuple[Path, ReadOptions | None, str]]:
            found = []
            for path, options in sources:
                try:
                    found += [(path, options, name) for name in marking_columns(path, options)]
                except InputError:
                    if insist:
                        raise
            if insist and not found:
                raise InputError(f"{sources[0][0]}: No column says yes or no in every row. Add one of 1 and 0.")
            return found

        def done(found: list[tuple[Path, ReadOptions | None, str]]) -> None:
            if names is self._names:
                self._offer(found)
                if insist:
                    self.menu.popup(self.from_column.mapToGlobal(self.from_column.rect().bottomLeft()))

        self._workspace.in_background(columns, done)

    def _offer(self, found: list[tuple[Path, ReadOptions | None, str]]) -> None:
        self.menu.clear()
        for path, options, name in found[:20]:
            for role, verb in enumerate(_VERBS):
                text = f"{verb} those marked in “{name}”".replace("&", "&&")
                self.menu.addAction(action(self.menu, text, partial(self._read_marks, role, path, name, options)))
            self.menu.addSeparator()
        self.menu.addAction(action(self.menu, "From another file…", self._choose_file))
        self.menu.addAction(action(self.menu, "Unmark today's", lambda: self.mark_today(())))

    def _choose_file(self) -> None:
        for path in ask_to_open(self, "A list of the sites, with a column of 1 and 0", "All files (*)")[:1]:
            self.look_in([(Path(path), None)], insist=True)

    def _read_marks(self, role: int, path: Path, name: str, options: ReadOptions | None) -> None:
        names, clients = self._names, self._workspace.instance.clients

        def read() -> Subset:
            if not name.isdigit() and (name in names or name in clients):
                raise InputError(f"{path}: The column “{name}” was read as values. Import it again, under “Leave out”.")
            return marked_sites(path, name, names, options)

        self._workspace.in_background(read, lambda sites: self._mark(role, sites) if names is self._names else None)

    def _mark(self, role: int, sites: Subset) -> None:
        if role == 2:
            self.mark_today(sites)
            return
        try:
            self._workspace.fix(sites, keep=role == 0, exclude=role == 1)
        except InputError as error:
            tell(self, str(error))

    def _toggle(self, cell: QModelIndex) -> None:
        site, role, (outside, inside) = self._listed[cell.row()], cell.column() - 1, self._workspace.instance.fixing
        if role > 2:
            edit_rules(self, self._workspace)
        elif role == 2:
            self.toggle_today(site)
        elif role >= 0 and site in (inside, outside)[role]:
            self._workspace.fix((site,), keep=False, exclude=False)
        elif role >= 0:
            self._mark(role, (site,))

    def _follow_instance(self) -> None:
        if (names := self._workspace.instance.sites) is not self._names:
            self._earlier = (self._names, self.today) if self.today else self._earlier
            self._names, self.today, self._chosen = names, self._earlier[1] if names == self._earlier[0] else (), ()
            self.search.clear()
            self._offer([])
        self._refresh()

    def _refresh(self) -> None:
        names, wanted, chosen = self._names, self.search.text().strip().casefold(), set(self._chosen)
        self._listed = listed = [site for site, name in enumerate(names) if wanted in name.casefold()]
        instance = self._workspace.instance
        costs, groups = instance.site_costs, instance.groups
        digits = max((len(money(cost)) for cost in costs or ()), default=0)
        more = [Column("Cost", "Click to edit the costs and groups.", min(max(digits, 4), 9), True)] * bool(costs)
        more += [
            Column(f"  {instance.rules.group_noun.capitalize()}", "Click to edit the costs and groups.", 8)
        ] * bool(groups)
        noun = instance.words.site
        self.search.setPlaceholderText(f"Find a{'n' * (noun[0] in 'aeiou')} {noun}")
        self.table.set_columns([Column(noun.capitalize(), "The chosen ones are in bold."), *_COLUMNS, *more])
        self.widened.emit(sum(each.width + 1 for each in more) * self.fontMetrics().horizontalAdvance("0"))
        marked = [set(sites) for sites in (*reversed(self._workspace.instance.fixing), self.today)]

        def row_at(place: int) -> Row:
            site, colours = listed[place], theme.current()
            tints = (colours.text, colours.danger, colours.accent)
            boxes = (
                Cell("☑", tint, True) if site in sites else Cell("☐", colours.muted)
                for sites, tint in zip(marked, tints, strict=True)
            )
            terms = ([money(costs[site])] if costs else []) + ([f"  {groups[site]}"] if groups else [])
            return Cell(names[site], colours.best if site in chosen else "", site in chosen), *boxes, *terms

        self.table.show_rows(len(listed), row_at)
