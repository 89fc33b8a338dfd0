"""How the window looks, and remembering that: its theme, its size, its panels and presentation mode."""

from PySide6.QtCore import QByteArray, QObject, QSize, Qt
from PySide6.QtGui import QFont, QGuiApplication
from PySide6.QtWidgets import QApplication, QSplitter, QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.card import FigureCard
from subviz.gui.workspace.preferences import Preferences

_SIZE = QSize(1440, 860)
_TITLE_BAR = 60
_PRESENTATION_SCALE = 1.35


class Appearance(QObject):
    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._preferences = window, preferences
        self._font = QApplication.font()
        self._sides: list[QWidget] = []
        self.presenting = False
        mode = preferences.get("theme", "system")
        self.mode = mode if mode in theme.MODES else "system"
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def set_mode(self, mode: str) -> None:
        self.mode = mode
        self._preferences.set("theme", mode)
        self._preferences.save()
        theme.apply(mode)

    def toggle_presentation(self) -> None:
        """Larger text, and no side panel."""
        self.presenting = not self.presenting
        font = QFont(self._font)
        font.setPointSizeF(font.pointSizeF() * (_PRESENTATION_SCALE if self.presenting else 1))
        QApplication.setFont(font)
        for side in self._sides:
            side.setVisible(not self.presenting)
        theme.apply(self.mode)

    def restore(self) -> None:
        """Call this once the widgets are in place: under a style sheet, putting them there is slow."""
        theme.apply(self.mode)
        geometry = QByteArray.fromBase64(self._preferences.get("geometry", "").encode("ascii", "ignore"))
        if not self._window.restoreGeometry(geometry):
            screen = self._window.screen().availableSize()
            self._window.resize(_SIZE.boundedTo(screen))
            if screen.height() < _SIZE.height() + _TITLE_BAR:
                self._window.setWindowState(Qt.WindowState.WindowMaximized)

    def take_in(self, tab: QWidget) -> None:
        """A new tab gets the sizes that it had last, and hides its `side` while presenting."""
        if side := getattr(tab, "side", None):
            self._sides.append(side)
            side.setHidden(self.presenting)
        for splitter in filter(tab.isAncestorOf, self._splitters()):
            sizes = self._preferences.get_list(f"sizes of {splitter.objectName()}", int)
            if len(sizes) == splitter.count() and all(0 < size < 100_000 for size in sizes):
                splitter.setSizes([10 * size for size in sizes])

    def remember(self) -> None:
        self._preferences.set("geometry", bytes(self._window.saveGeometry().toBase64().data()).decode())
        for splitter in self._splitters():
            if splitter.isVisible() and all(splitter.sizes()):
                self._preferences.set(f"sizes of {splitter.objectName()}", splitter.sizes())
        if self.presenting:
            QApplication.setFont(self._font)

    def reset_layout(self) -> None:
        for card in self._window.findChildren(FigureCard):
            card.restore()
        for splitter in self._splitters():
            splitter.setSizes(splitter.property("shares"))
            self._preferences.set(f"sizes of {splitter.objectName()}", [])

    def _splitters(self) -> list[QSplitter]:
        return [
            splitter
            for splitter in self._window.findChildren(QSplitter)
            if splitter.objectName() and splitter.property("shares")
        ]

    def _follow_system(self) -> None:
        theme.apply(self.mode)
