"""A card whose page can be exported, and enlarged over its neighbours."""

from PySide6.QtWidgets import QMenu, QSplitter, QToolButton, QWidget

from subviz.gui.export import export_with_dialog
from subviz.gui.icons import icon
from subviz.gui.widgets import Card, action


class FigureCard(Card):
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
