"""Parts of a map that know nothing of a run: a field, a scale bar, and colours for neighbours."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from subviz.explaining.numbers import number
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, draw_text
from subviz.gui.kit.marks import Key, path_through, pen
from subviz.gui.views.projection import Projection
from subviz.problem.rules import Rules
from subviz.problem.types import Floats, Floats2

_FIELD_CELLS, _DARKEST, _MOST_PLACES = 90, 0.55, 400
_SITE_COLOURS = (3, 1, 6, 2, 9, 5, 7)
"""Of the theme's series: all but the greys, and the red that is too like the unserved."""
_DARKER = (3, 6, 2, 5)
"""Those that come in a second shade too. A dark ochre would pass for the brown."""
_MOST_SEGMENTS, _MOST_GROUPS, _MOST_COMPARED = 30_000, 12, 300


def field_key() -> Key:
    return Key("Uncertainty that is left, interpolated", theme.blend(theme.current().bound, _DARKEST), "square")


def draw_field(painter: QPainter, area: QRectF, x: Floats, y: Floats, shares: Floats) -> None:
    """Between the places, a mean of their shares in which the nearest count most."""
    some = slice(None, None, len(x) // _MOST_PLACES + 1)
    columns, rows = _FIELD_CELLS, max(round(_FIELD_CELLS * area.height() / area.width()), 1)
    across = area.left() + (np.arange(columns) + 0.5) * area.width() / columns
    down = area.top() + (np.arange(rows) + 0.5) * area.height() / rows
    squares = (down[:, None, None] - y[some]) ** 2 + (across[None, :, None] - x[some]) ** 2
    weights = 1 / (squares + 25) ** 2
    opacity = 255 * _DARKEST * np.clip(weights @ shares[some] / weights.sum(axis=2), 0, 1)
    pixels = opacity.astype(np.uint32) << 24 | QColor(theme.current().bound).rgb() & 0xFFFFFF
    image = QImage(pixels.data, columns, rows, 4 * columns, QImage.Format.Format_ARGB32)
    smooth = Qt.TransformationMode.SmoothTransformation
    painter.drawImage(area, image.scaled(6 * columns, 6 * rows, Qt.AspectRatioMode.IgnoreAspectRatio, smooth))


def draw_scale_bar(painter: QPainter, area: QRectF, projection: Projection, unit: str) -> QRectF:
    """Return the room that it takes."""
    (length, pixels), muted = projection.yardstick(area.width() / 5), theme.current().muted
    text = f"{number(length, 1) if length < 1 else f'{length:,.0f}'} {unit}".strip()
    line, left, y = painter.fontMetrics().height(), area.left() + 2, area.bottom() - 4
    box = QRectF(left + pixels + 5, area.bottom() - line, painter.fontMetrics().horizontalAdvance(text) + 2, line)
    painter.setPen(pen(muted, 1.2))
    painter.drawLines([QLineF(left, y, left + pixels, y), *(QLineF(x, y, x, y - 5) for x in (left, left + pixels))])
    draw_text(painter, box, text, muted, Align.AlignLeft)
    return box.adjusted(-pixels - 7, 0, 0, 0)


class SiteColours:
    """A site gets a colour when it is first shown, and keeps it unless another that is in sight has the same."""

    def __init__(self) -> None:
        self._given: dict[int, int] = {}
        self._together: set[int] = set()

    def tell_apart(self, *sets: Sequence[int]) -> None:
        """These are about to be shown, on one map or several."""
        self._together = set().union(*sets)
        if len(self._together) <= len(_SITE_COLOURS + _DARKER):
            first = {colour: site for site, colour in reversed(self._given.items()) if site in self._together}
            for site in self._together.intersection(self._given).difference(first.values()):
                del self._given[site]

    def of(self, points: Floats2, sites: Sequence[int]) -> dict[int, str]:
        """One that is not in sight yet, and a plain one if it can be; of those, that whose nearest use is farthest."""
        given, shown = self._given, self._together.union(sites)
        series, factor = theme.current().series, 60 if theme.current().dark else 175
        palette = [series[place] for place in _SITE_COLOURS]
        palette += [QColor(series[place]).darker(factor).name() for place in _DARKER]
        plain = np.arange(len(palette)) < len(_SITE_COLOURS)
        for site in (site for site in sites if site not in given):
            others, nearest = list(given)[-_MOST_COMPARED:], np.full(len(palette), np.inf)
            apart = np.hypot(*(points[others] - points[site]).T) * [1 if other in shown else 2 for other in others]
            np.minimum.at(nearest, np.array([given[other] for other in others], int), apart)
            free = ~np.isin(np.arange(len(palette)), [given[other] for other in others if other in shown])
            given[site] = int(np.lexsort((-nearest, ~(free & plain), ~free))[0])
        return {site: palette[given[site]] for site in sites}


def segments_of(lines: Sequence[Floats2]) -> tuple[Floats2, Floats2]:
    """Their starts and ends. Very detailed lines are drawn through some of their points."""
    step = sum(map(len, lines)) // _MOST_SEGMENTS + 1
    kept = [np.concatenate([line[: -1 : max(min(step, len(line) // 4), 1)], line[-1:]]) for line in lines]
    starts, ends = ([line[part] for line in kept] + [np.empty((0, 2))] for part in (np.s_[:-1], np.s_[1:]))
    return np.concatenate(starts), np.concatenate(ends)


def draw_groups(painter: QPainter, rules: Rules, x: Floats, y: Floats) -> dict[str, QPointF]:
    """A pale patch round the sites of each group that has a quota, if they are few. Return the names for their tops."""
    import shapely

    names = {}
    colours, groups, unit = theme.current(), np.array(rules.groups), painter.fontMetrics().height()
    for name, (least, most) in rules.per_group if len(rules.per_group) <= _MOST_GROUPS else ():
        if (own := groups == name).any():
            patch = shapely.multipoints(np.column_stack([x[own], y[own]])).convex_hull.buffer(0.7 * unit, quad_segs=5)
            edge = shapely.get_coordinates(patch)
            painter.setPen(pen(theme.blend(colours.muted, 0.5), dashed=True))
            painter.setBrush(theme.faded(colours.muted, 0.06))
            painter.drawPath(path_through(*edge.T))
            capped = most < int(own.sum())
            quota = f"{least} or more" if not capped else f"{least} to {most}" if least < most else str(most)
            text = f"{name}: {quota}" if least or capped else name
            names[text] = QPointF(*edge[edge[:, 1].argmin()])
    return names
