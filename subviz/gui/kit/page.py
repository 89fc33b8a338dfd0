"""A view made of text."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QFont, QPainter, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from subviz.gui.kit import theme


class Page(QTextBrowser):
    """A subclass gives its HTML in `content`, and hears of clicked links through `anchorClicked`."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._html = ""
        theme.changed.connect(self._follow_theme)

    def content(self) -> str:
        raise NotImplementedError

    def refill(self) -> None:
        if (content := self.content()) != self._html:
            self._html, position = content, self.verticalScrollBar().value()
            self.setHtml(content)
            self.verticalScrollBar().setValue(position)

    def figure_height(self, width: int) -> int:
        return round(on_paper(self.content(), self.font(), width).size().height())

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        on_paper(self.content(), self.font(), size.width()).drawContents(painter)

    def _follow_theme(self) -> None:
        if self.isVisible():
            self.refill()


def on_paper(content: str, font: QFont, width: int) -> QTextDocument:
    """HTML laid out for a figure."""
    document = QTextDocument(documentMargin=8, defaultFont=font, textWidth=width)
    document.setHtml(f'<div style="color: {theme.current().text}">{content}</div>')
    return document


def coloured(text: str, colour: str) -> str:
    return f'<span style="color: {colour}">{text}</span>'


def muted(text: str) -> str:
    return coloured(text, theme.current().muted)
