"""The panels that views lie in."""

from PySide6.QtWidgets import (
    QFrame,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QWidget,
)

from subviz.gui.kit.export import export_with_dialog
from subviz.gui.kit.icons import icon
from subviz.gui.kit.widgets import STRETCH, action, column, keep_arrow_keys, row


class Card(QFrame):
    """A panel with a tab for each of its pages. A page's own controls, its `tools`, go beside the tabs."""

    def __init__(self, pages: dict[str, QWidget]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName(", ".join(pages))
        keep_arrow_keys(self.tabs)
        self.pages, self._tools = QStackedWidget(), list[QWidget | None]()
        self.pages.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.pages.setMinimumSize(120, 60)
        self.header = row(self.tabs, STRETCH, spacing=2)
        for title, page in pages.items():
            self.tabs.addTab(title)
            self.pages.addWidget(page)
            page.setAccessibleName(page.accessibleName() or title)
            self._tools.append(tools := getattr(page, "tools", None))
            if tools:
                self.header.addWidget(tools)
        self.setLayout(column(self.header, self.pages, margin=4, spacing=2))
        self.tabs.currentChanged.connect(self._turn_to)
        self._turn_to(0)

    @property
    def page(self) -> QWidget:
        return self.pages.currentWidget() or self.pages

    def show_page(self, page: QWidget) -> None:
        self.tabs.setCurrentIndex(self.pages.indexOf(page))

    def _turn_to(self, index: int) -> None:
        self.pages.setCurrentIndex(index)
        for place, tools in enumerate(self._tools):
            if tools:
                tools.setVisible(place == index)


class FigureCard(Card):
    """A card whose page can be exported, and enlarged over its neighbours."""

    def __init__(self, pages: dict[str, QWidget]) -> None:
        super().__init__(pages)
        self.enlarge = action(self, "Enlarge", self._apply_enlarged, checked=False)
        self._hidden: list[QWidget] = []
        more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setIcon(icon("more"))
        more.setAccessibleName("Enlarge or export this panel")
        more.setToolTip(more.accessibleName())
        more.setMenu(menu := QMenu(more))
        menu.addActions([self.enlarge, action(self, "Export as PNG, SVG or PDF…", self.export)])
        self.header.addWidget(more)
        self.tabs.tabBarDoubleClicked.connect(lambda _: self.enlarge.trigger())

    @property
    def title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def export(self) -> None:
        export_with_dialog(self.page, self.title.lower())

    def restore(self) -> None:
        self.enlarge.setChecked(False)
        self._apply_enlarged()

    def _apply_enlarged(self) -> None:
        while self._hidden:
            self._hidden.pop().show()
        part: QWidget = self
        while self.enlarge.isChecked() and isinstance(parent := part.parentWidget(), QSplitter):
            self._hidden += [
                other for place in range(parent.count()) if (other := parent.widget(place)) and other is not part
            ]
            part = parent
        for other in self._hidden:
            other.hide()
