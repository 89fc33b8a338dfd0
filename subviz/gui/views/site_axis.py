"""The names of sites along an axis."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from subviz.explaining.numbers import priced
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import draw_text, fitted
from subviz.problem.instance import Instance

_MOST_TRIED = 120


def draw_site_names(
    painter: QPainter, instance: Instance, sites: Sequence[int], strip: QRectF, first: Collection[int] = ()
) -> None:
    """Each site has an equal slot of the strip. As many names as fit are drawn, those in `first` before others."""
    colours, font, step, taken = theme.current(), painter.font(), strip.width() / len(sites), list[QRectF]()
    title = partial(priced, instance) if step > 4 * painter.fontMetrics().height() else instance.sites.__getitem__
    if step > 2 * painter.fontMetrics().height():  # Smaller type may let all be named.
        names = list(map(title, sites))
        smaller = fitted(font, names, step - 5)
        painter.setFont(smaller if max(map(QFontMetricsF(smaller).horizontalAdvance, names)) <= step - 5 else font)
    metrics = QFontMetricsF(painter.font())
    widest = max(step - 5, 6 * metrics.height())
    usual = min(metrics.horizontalAdvance(title(sites[-1])), widest) + 5
    important = [place for place, site in enumerate(sites) if site in first][:_MOST_TRIED] if first else []
    for place in important + list(range(0, len(sites), int(usual // step) + 1)):
        name = title(sites[place])
        width = min(metrics.horizontalAdvance(name), widest) + 4
        left = min(max(strip.left() + (place + 0.5) * step - width / 2, strip.left() - 4), strip.right() - width + 2)
        box = QRectF(left, strip.top(), width, strip.height())
        if not any(map(box.intersects, taken)):
            taken.append(box)
            draw_text(painter, box, name, colours.text if sites[place] in first else colours.muted)
    painter.setFont(font)
