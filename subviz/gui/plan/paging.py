"""A report on numbered pages. Qt's own paging strands rows and headings."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from subviz.gui.kit import theme
from subviz.gui.kit.export import Figure
from subviz.planning import report
from subviz.planning.findings import Sheet
from subviz.planning.outcome import Plan
from subviz.planning.wording import capital
from subviz.problem.legible import legible

_STYLE = """
p { margin: 0; } h1 { margin: 0; font-size: 20pt; } h2 { color: #0b63b6; margin: 0 0 4px; font-size: 14pt; }
.log { font-size: 7pt; } .log, .date, .name, .remark, .note, th { color: #566074; } .caption { font-weight: 600; }
.answer { font-size: 13pt; font-weight: 600; } .warning { color: #c2410c; font-weight: 600; }
td.figure { background-color: #eef3f9; } .value { font-size: 16pt; font-weight: 600; }
.sheet table { border-collapse: collapse; } th { font-weight: normal; border-bottom: 1px solid #98a2b3; }
.sheet td { border-bottom: 1px solid #e9ecf0; } td.right { white-space: nowrap; } .later { padding-left: 14px; }
"""
_SPACE, _FOOT, _FEW_ROWS, _MOST_ROWS = 10, 26, 3, 70


class _Piece(NamedTuple):
    content: QTextDocument | Sequence[Figure]
    height: float
    above: float = _SPACE


class _Pages:
    def __init__(self, width: float, height: float, font: QFont) -> None:
        self.width, self.height, self.font = width, height, font
        self.pages: list[list[tuple[float, _Piece]]] = [[]]
        self._y, self._held = 0.0, list[_Piece]()
        """Headings that wait for what follows them."""

    @property
    def room(self) -> float:
        return self.height - self._y - sum(piece.height + piece.above for piece in self._held) - _SPACE

    def turn(self) -> None:
        if self.pages[-1]:
            self.pages.append([])
            self._y = 0

    def text(self, markup: str) -> _Piece:
        document = QTextDocument(
            documentMargin=0, defaultFont=self.font, defaultStyleSheet=_STYLE, useDesignMetrics=True
        )
        document.setHtml(f'<body style="color: {theme.LIGHT.text}">{markup}</body>')
        document.setTextWidth(self.width)
        return _Piece(document, document.size().height(), _SPACE * (2.4 if markup.startswith("<h2") else 1))

    def add(self, piece: _Piece, sticky: bool = False) -> None:
        if not sticky and piece.height > self.room:
            self.turn()
        self._held.append(piece)
        while self._held and not sticky:
            self._y += self._held[0].above * bool(self._y)
            self.pages[-1].append((self._y, self._held[0]))
            self._y += self._held.pop(0).height

    def add_figures(self, figures: Sequence[Figure]) -> None:
        """One that nearly fits is drawn to fit."""
        size = figures[0].size
        scale = self.width / len(figures) / size.width()
        height = size.height() * scale
        if 0.62 * height < self.room < height or (len(self.pages) == 1 and 0.3 * self.height < self.room < height):
            height = self.room - 1
        self.add(_Piece([figure._replace(size=QSize(size.width(), int(height / scale))) for figure in figures], height))

    def add_sheet(self, sheet: Sheet, plan: Plan) -> None:
        """A long table is parted so that each page has its heading and a few rows."""

        def first(count: int) -> _Piece:
            return self.text(report.sheet_html(sheet._replace(rows=sheet.rows[:count]), plan))

        while count := len(sheet.rows):
            if count > _MOST_ROWS or first(count).height > self.room:
                count = bisect(
                    range(1, min(count - _FEW_ROWS, _MOST_ROWS) + 1), self.room, key=lambda rows: first(rows).height
                )
                if self._y and (count < _FEW_ROWS or len(sheet.rows) <= 4 * _FEW_ROWS):
                    self.turn()
                    continue
            self.add(first(count := max(count, 1)))
            sheet = sheet._replace(rows=sheet.rows[count:], sets=sheet.sets[count:], caption="")


def as_pdf(plan: Plan, figures: Mapping[str, Sequence[Figure]]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer, title = QPdfWriter(buffer), legible(capital(plan.instance.title))
    writer.setTitle(title)
    writer.setResolution(round(QApplication.primaryScreen().logicalDotsPerInch()))  # Text is laid out for the screen.
    writer.setPageLayout(
        QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Portrait, QMarginsF(50, 45, 50, 32))
    )
    font = QFont(QApplication.font().families(), 9)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    pages = _Pages(writer.width(), writer.height() - _FOOT, font)
    for block in report.blocks(plan, figures):
        if isinstance(block, report.Text):
            pages.add(pages.text(block.markup), block.sticky)
        elif isinstance(block, report.Picture):
            pages.add_figures(figures[block.name])
        elif block is not None:
            pages.add_sheet(block, plan)
        elif pages.room < pages.height / 3:
            pages.turn()
    with QPainter(writer) as painter:
        for number, page in enumerate(pages.pages, 1):
            if number > 1:
                writer.newPage()
            for y, piece in page:
                _paint(painter, piece, QRectF(0, y, pages.width, piece.height))
            painter.setFont(font)
            painter.setPen(QColor(theme.LIGHT.muted))
            foot = QRectF(0, pages.height, pages.width, _FOOT)
            short = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, int(0.7 * pages.width))
            for side, text in (
                (Qt.AlignmentFlag.AlignLeft, short),
                (Qt.AlignmentFlag.AlignRight, f"Page {number} of {len(pages.pages)}"),
            ):
                painter.drawText(foot, side | Qt.AlignmentFlag.AlignBottom, text)
    return bytes(buffer.data().data())


def _paint(painter: QPainter, piece: _Piece, box: QRectF) -> None:
    if isinstance(piece.content, QTextDocument):
        painter.translate(box.topLeft())
        piece.content.drawContents(painter)
        painter.translate(-box.topLeft())
        return
    width = box.width() / len(piece.content)
    for place, figure in enumerate(piece.content):
        painter.drawImage(QRectF(place * width, box.top(), width, box.height()), figure.image())
