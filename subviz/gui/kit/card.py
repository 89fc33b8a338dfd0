"""The panels that views lie in."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QFrame, QMenu, QSizePolicy, QSplitter, QStackedWidget, QTabBar, QWidget
from shiboken6 import isValid

from subviz.gui.kit.export import Figure
from subviz.gui.kit.export_dialog import ExportDialog
from subviz.gui.kit.icons import icon
from subviz.gui.kit.widgets import STRETCH, Tool, action, column, keep_arrow_keys, row


class Card(QFrame):
    """A panel with a tab for each page that it offers. A page's own controls, its `tools`, go beside the tabs.

    At any size of font, a page has room for so many `rows` of a table.
    """

    turned = Signal()

    def __init__(self, pages: dict[str, QWidget], rows: int = 3) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideNone)
        self.tabs.setAccessibleName(", ".join(pages))
        keep_arrow_keys(self.tabs)
        self.pages, self._titles, self._rows = QStackedWidget(), {page: title for title, page in pages.items()}, rows
        self.offered: list[QWidget] = []
        self.pages.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._fit_to_font()
        self.header = row(self.tabs, STRETCH, spacing=2)
        for title, page in pages.items():
            self.pages.addWidget(page)
            page.setAccessibleName(page.accessibleName() or title)
            if tools := getattr(page, "tools", None):
                self.header.addWidget(tools)
        self.setLayout(column(self.header, self.pages, margin=4, spacing=2))
        self.tabs.currentChanged.connect(lambda place: self.show_page(self.offered[place]))
        self._lay_out(self.all_pages, self.page)

    @property
    def page(self) -> QWidget:
        return self.pages.currentWidget() or self.pages

    @property
    def all_pages(self) -> list[QWidget]:
        return list(self._titles)

    def show_page(self, page: QWidget) -> None:
        turning = page is not self.page
        self._lay_out([*self.offered, page], page)
        if turning:
            self.turned.emit()

    def offer_only(self, pages: Sequence[QWidget]) -> None:
        """The other pages lose their tabs. If the present one does, the first of these takes its place."""
        self._lay_out(pages, self.page if self.page in pages else pages[0])

    def entitle(self, page: QWidget, title: str) -> None:
        if self._titles[page] != title:
            self._titles[page] = title
            page.setAccessibleName(title)
            if page in self.offered:
                self.tabs.setTabText(self.offered.index(page), title)

    def _lay_out(self, pages: Sequence[QWidget], present: QWidget) -> None:
        """Tabs are removed rather than hidden, since a hidden one keeps its room in the bar."""
        self.tabs.blockSignals(True)
        if self.offered != (offered := [page for page in self._titles if page in pages]):
            self.offered = offered
            while self.tabs.count():
                self.tabs.removeTab(0)
            for page in offered:
                self.tabs.addTab(self._titles[page])
        self.tabs.setCurrentIndex(offered.index(present))
        self.tabs.blockSignals(False)
        self.pages.setCurrentWidget(present)
        for page in self._titles:
            if tools := getattr(page, "tools", None):
                tools.setVisible(page is present)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.layout():
            self._fit_to_font()

    def _fit_to_font(self) -> None:
        self.pages.setMinimumSize(120, self._rows * (self.fontMetrics().height() + 5) + 6)


class FigureCard(Card):
    """A card whose page can be exported, and enlarged over its neighbours. `subject` completes a figure's title."""

    def __init__(self, pages: dict[str, QWidget], subject: Callable[[], str], rows: int = 3) -> None:
        super().__init__(pages, rows)
        self.enlarge = action(self, "Enlarge", self._apply_enlarged, checked=False)
        self._subject, self._hidden = subject, list[QWidget]()
        self.more = Tool()
        self.more.setIcon(icon("more"))
        self.more.setAccessibleName("Enlarge, copy or export this panel")
        self.more.setToolTip(self.more.accessibleName())
        self.more.offer(menu := QMenu(self.more))
        copy = action(self, "Copy as a picture", lambda: self.figure().copy())
        menu.addActions([self.enlarge, copy, action(self, "Export as PNG, SVG or PDF…", self.export)])
        self.header.addWidget(self.more)
        self.tabs.tabBarDoubleClicked.connect(lambda _: self.enlarge.trigger())

    @property
    def title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def figure(self) -> Figure:
        return Figure(self.page, f"{self.title}: {self._subject()}")

    def export(self) -> None:
        ExportDialog(self.figure(), self.title.lower()).open()

    def restore(self) -> None:
        self.enlarge.setChecked(False)
        self._apply_enlarged()

    def _apply_enlarged(self) -> None:
        while self._hidden:
            if isValid(other := self._hidden.pop()):
                other.show()
        part: QWidget = self
        while self.enlarge.isChecked() and isinstance(parent := part.parentWidget(), QSplitter):
            others = (parent.widget(place) for place in range(parent.count()))
            self._hidden += [other for other in others if other and other is not part and not other.isHidden()]
            part = parent
        for other in self._hidden:
            other.hide()
