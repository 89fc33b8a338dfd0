"""An instance with coordinates: its clients, its sites, and who serves whom."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QFont, QPainter

from subviz.explaining.numbers import counted, measured, number, priced, site_terms
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, ZoomCanvas, draw_text
from subviz.gui.kit.labels import Labels
from subviz.gui.kit.marks import Key, draw_dots, draw_mark, draw_segments, pen
from subviz.gui.views import map_layers
from subviz.gui.views.projection import Projection
from subviz.gui.views.site_marks import SitePicture
from subviz.problem.coordinate_systems import system_of
from subviz.problem.data import Places
from subviz.problem.service import UNSERVED, Service
from subviz.problem.types import Flags, Floats, Floats2, Ints, Ints2
from subviz.runs.state import State

_MOST_RINGS = 400
_MOST_DISCS = 6
_MOST_LINES = 4000
_SIZES = 6
"""Clients are drawn in so many sizes."""


class MapView(SitePicture, ZoomCanvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self.colours: map_layers.SiteColours | None = None
        """With these, each chosen site has a colour, which its clients share. For a set that stands still."""
        self.beyond: tuple[str, Ints] = "", np.empty(0, np.int64)
        self.worst: tuple[str, int] | None = None
        """Clients to point out, and what to call them: those that miss a limit, and the farthest."""
        self.outlines: Sequence[Floats2] = ()
        self.corners: Floats2 | None = None
        """What is in sight, if that is not to follow the places."""
        self.projection: Projection | None = None
        self.labels: Labels | None = None
        self._served: tuple[object, Service] | None = None
        self._lines: tuple[Places, object, tuple[Floats2, Floats2]] | None = None
        self._with_costs: tuple[object, list[str]] = None, []
        self._sites = self._clients = (np.empty(0), np.empty(0))
        self._named: tuple[State, dict[int, QRectF]] | None = None
        """Each name's box as seen from its site, which holds while a crowded map is zoomed or dragged."""
        self._moving = QTimer(self, singleShot=True, interval=150)
        self._moving.timeout.connect(self.update)

    def pan(self, by: QPointF) -> None:
        super().pan(by)
        if len(self._clients[0]) > _MOST_LINES // 2 and self._named:
            self._moving.start()

    @property
    def _hurried(self) -> bool:
        return self._moving.isActive() and self._named is not None and self._named[0] == self.state

    @property
    def by_site(self) -> bool:
        return self.colours is not None

    @property
    def places(self) -> Places:
        assert self.state.timeline.instance.places
        return self.state.timeline.instance.places

    def keys(self) -> list[Key]:
        colours, data, marks = theme.current(), self.state.timeline.instance.data, [key for key, _ in self.marks()]
        words, service = self.state.timeline.instance.words, self._service()
        site = Key(
            (f"Possible {words.site}" if self.by_site else words.site.capitalize()) + " (cost)" * self._priced,
            colours.muted,
            "ring",
        )
        if data.picture == "field":
            return [site, map_layers.field_key(), *marks]
        served = (
            words.served if self.state.focus else words.client.capitalize()
        ) + f", by {words.weight or 'weight'}" * service.weighted
        keys = [*[site] * self._has_rings(), Key(served, self._client_colour(), "dot")]
        lacking = bool(self.state.focus and len(service.unserved))
        keys += [Key(self.beyond[0] or words.unserved, colours.danger, "triangle")] * (
            lacking or bool(len(self.beyond[1]))
        )
        return keys + [Key("Farthest", colours.danger, "halo")] * bool(self.worst) + marks

    def position_of(self, site: int) -> QPointF:
        return QPointF(self._sites[0][site], self._sites[1][site])

    def clicked(self, point: QPointF) -> None:
        if (site := self.site_at(point)) is not None:
            self.site_clicked.emit(site)

    def site_at(self, point: QPointF) -> int | None:
        return self._nearest(point, *self._sites, self.state.timeline.instance.n)

    def client_at(self, point: QPointF) -> int | None:
        return self._nearest(point, *self._clients, self.state.timeline.instance.m)

    def tip_at(self, point: QPointF) -> str:
        instance, service, lines = self.state.timeline.instance, self._service(), []
        words, site, client = instance.words, self.site_at(point), self.client_at(point)
        if site is not None:
            clients, weight = service.load(site)
            lines += [f"{words.site.capitalize()} {instance.sites[site]}", *site_terms(instance, site)]
            lines += [f"Serves {counted(clients, words.client)}, with {words.weight or 'weight'}: {number(weight)}"] * (
                site in self.state.focus
            )
        if client is not None and self.state.focus and instance.data.picture != "field":
            how = words.unserved.lower()
            if service.site[client] != UNSERVED:
                how = f"at {instance.sites[service.site[client]]}"
                how += f", {measured(instance, service.amount[client])}" * bool(words.worst)
            lines.append(f"{words.client.capitalize()} {instance.clients[client]}: {how}")
        return "\n".join(lines + [self.hint] * (site is not None))

    def draw(self, painter: QPainter, area: QRectF) -> None:
        instance, places, service = self.state.timeline.instance, self.places, self._service()
        # During a run any site may be next, and the map must not jump.
        reaching = places.sites[list(service.selected)] if self.by_site else places.sites
        self.projection = Projection(places, self.frame().adjusted(14, 14, -14, -14), reaching, self.corners)
        self._clients, self._sites = self.projection.pixels(places.clients), self.projection.pixels(places.sites)
        self.labels = labels = Labels(painter, area)
        self._draw_outlines(painter)
        patches = map_layers.draw_groups(painter, instance.rules, *self._sites) if instance.allowed.limits else {}
        radius = max(min(0.3 * self.line_height, area.height() / 55), 2) * (1 if instance.n < 150 * self.zoom else 0.7)
        colours = self._site_colours()
        if instance.data.picture == "field":
            map_layers.draw_field(painter, area, *self._clients, 1 - service.amount)
        elif places.edges is not None:
            self._draw_edges(painter, places.edges, colours)
        else:
            self._draw_reach(painter, colours)
        self._draw_candidates(painter, labels, radius)
        if instance.data.picture != "field":
            self._draw_clients(painter, labels, colours)
        self._draw_marks(painter, labels, max(radius, 4), colours)
        if not places.schematic:
            labels.block(
                map_layers.draw_scale_bar(
                    painter,
                    area,
                    self.projection,
                    "km" if places.geographic else system_of(places.system).unit if places.system else "",
                )
            )
        for name, top in patches.items():
            labels.insist(name, top, theme.current().muted, 2)
        worst = QPointF(*(each[self.worst[1]] for each in self._clients)) if self.worst else None
        if worst:
            draw_mark(painter, "halo", theme.current().danger, worst, 10)
            labels.reserve(worst, 11)
        self._draw_names(painter, labels, max(radius, 4))
        if self.worst and worst and area.contains(worst):
            labels.strict, labels.rivals = False, (np.empty(0), np.empty(0))
            whom = f"{instance.clients[self.worst[1]]}: " * (area.width() > 28 * self.line_height)
            labels.insist(whom + self.worst[0], worst, theme.current().danger, 13)

    def _site_colours(self) -> dict[int, str]:
        selected = self._service().selected
        return (
            self.colours.of(self.places.sites, selected)
            if self.colours
            else dict.fromkeys(selected, self.focus_colour())
        )

    def _groups(self, colours: dict[int, str], wanted: Flags) -> list[tuple[str, Ints]]:
        """The wanted clients, by the colours of their sites."""
        palette, numbers = sorted(set(colours.values())), np.full(len(self.places.sites) + 1, -1)
        numbers[list(colours)] = [palette.index(colour) for colour in colours.values()]
        own = numbers[self._service().site]
        return [(colour, np.flatnonzero(wanted & (own == place))) for place, colour in enumerate(palette)]

    def _draw_outlines(self, painter: QPainter) -> None:
        assert self.projection
        if self._lines is None or self._lines[0] is not self.places or self._lines[1] is not self.outlines:
            self._lines = self.places, self.outlines, map_layers.segments_of([*self.places.outlines, *self.outlines])
        (x1, y1), (x2, y2) = map(self.projection.pixels, self._lines[2])
        draw_segments(painter, x1, y1, x2, y2, pen(theme.blend(theme.current().muted, 0.45)))

    def _draw_edges(self, painter: QPainter, edges: Ints2, colours: dict[int, str]) -> None:
        """An edge between two nodes that one site serves has its colour."""
        (x, y), site = self._sites, self._service().site
        seen = edges[self._in_sight(x, y, 200)[edges].any(axis=1)]
        seen = seen[:: len(seen) // (2 * _MOST_LINES) + 1]
        inner, groups = seen[site[seen[:, 0]] == site[seen[:, 1]]], self._groups(colours, site != UNSERVED)
        layers = [(theme.blend(colour, 0.5), inner[np.isin(inner[:, 0], nodes)]) for colour, nodes in groups]
        for colour, (one, other) in (
            (colour, own.T) for colour, own in [(theme.blend(theme.current().muted, 0.35), seen), *layers]
        ):
            draw_segments(painter, x[one], y[one], x[other], y[other], pen(colour))

    def _draw_reach(self, painter: QPainter, colours: dict[int, str]) -> None:
        """Each site's disc, or its lines to its clients."""
        assert self.projection
        (x, y), service = self._clients, self._service()
        if self.places.radius is not None:
            if not colours and len(self.places.sites) <= _MOST_DISCS:  # Before the first pick, what each would cover.
                colours = dict.fromkeys(range(len(self.places.sites)), theme.current().muted)
            discs = self.projection.discs(self.places.sites[list(colours)])
            for colour, disc in zip(colours.values(), discs, strict=True):
                painter.setPen(pen(theme.faded(colour, 0.6)))
                painter.setBrush(theme.faded(colour, 0.08))
                painter.drawEllipse(disc)
            return
        near = self._in_sight(x, y, 200)
        for colour, lines in self._groups(colours, near):
            lines = lines[:: int(near.sum()) // _MOST_LINES + 1]
            to_x, to_y = (coordinate[service.site[lines]] for coordinate in self._sites)
            draw_segments(
                painter, x[lines], y[lines], to_x, to_y, pen(theme.blend(colour, 0.3 if self.by_site else 0.45))
            )

    def _draw_clients(self, painter: QPainter, labels: Labels, colours: dict[int, str]) -> None:
        """A client's area goes with its weight. The large ones come first, so that they hide no small one."""
        (x, y), service = self._clients, self._service()
        seen, lacking = self._in_sight(x, y), (service.site == UNSERVED) & bool(service.selected)
        lacking[self.beyond[1]] = True
        usual = min(max(0.2 * (self.area.width() * self.area.height() / max(seen.sum(), 1)) ** 0.5, 2), 7)
        shares = np.sqrt(service.weights / (service.weights.max() or 1))
        sizes = np.maximum(np.ceil(_SIZES * shares) / _SIZES * 1.9, 0.5) * usual if service.weighted else usual + 0 * x
        crowded = bool(seen.sum() > _MOST_LINES // 4)
        served = [(self._client_colour(), np.flatnonzero(seen & ~lacking))]
        groups = self._groups(colours, seen & ~lacking) if self.by_site and colours else served
        for size in np.unique(sizes)[::-1].tolist():
            for colour, clients in groups:
                alike = clients[sizes[clients] == size]
                draw_dots(painter, x[alike], y[alike], colour, size, crowded=crowded)
            alike = np.flatnonzero(seen & lacking & (sizes == size))
            if np.count_nonzero(seen & lacking) > _MOST_RINGS:
                draw_dots(painter, x[alike], y[alike], theme.current().danger, size, crowded=crowded)
            else:
                for client in alike:
                    draw_mark(
                        painter, "triangle", theme.current().danger, QPointF(x[client], y[client]), max(size / 2, 2.5)
                    )
        if not self._hurried:
            labels.avoid(x[seen], y[seen], 0.6 * sizes[seen])

    def _draw_candidates(self, painter: QPainter, labels: Labels, radius: float) -> None:
        seen, muted = np.flatnonzero(self._in_sight(*self._sites)), theme.current().muted
        if not self._has_rings():
            return
        if len(seen) > _MOST_RINGS:
            draw_dots(painter, self._sites[0][seen], self._sites[1][seen], muted, 2.5, crowded=True)
        for site in seen.tolist() if len(seen) <= _MOST_RINGS else ():
            draw_mark(painter, "ring", muted, self.position_of(site), radius)
        if not self._hurried:
            labels.avoid(self._sites[0][seen], self._sites[1][seen], radius + 1 if len(seen) <= _MOST_RINGS else 1)

    def _draw_marks(self, painter: QPainter, labels: Labels, radius: float, colours: dict[int, str]) -> None:
        seen = self._in_sight(*self._sites)
        for key, sites in self.marks():
            size = {"frame": 1.7 + 0.6 * self.by_site, "halo": 2.3, "cross": 1.0, "square": 1.6}.get(
                key.shape, 1.25
            ) * radius
            if key.shape == "cross" and len(sites) > _MOST_RINGS:
                draw_dots(painter, self._sites[0][list(sites)], self._sites[1][list(sites)], key.colour, 2.5)
                continue
            for site in (site for site in sites if seen[site]):
                point, own = (
                    self.position_of(site),
                    self.by_site and sites == self.state.best and key.colour == theme.current().text,
                )
                own = own and key.shape != "frame"
                if own:  # Among its clients, which have its colour, it needs an edge.
                    draw_mark(painter, key.shape, theme.current().surface, point, size + 4.5)
                    draw_mark(painter, key.shape, key.colour, point, size + 2)
                draw_mark(painter, key.shape, colours.get(site, key.colour) if own else key.colour, point, size)
                labels.reserve(point, (size + 2 * own) * (1.6 if key.shape == "star" else 1.2))

    def _draw_names(self, painter: QPainter, labels: Labels, radius: float) -> None:
        """The marked sites are all named, however far from them, unless that would bury the map."""
        colours, names, unit = theme.current(), self._names(), self.line_height
        seen, marked = self._in_sight(*self._sites, 0), (sites for key, sites in self.marks() if key.shape != "cross")
        chosen = [
            site for site in dict.fromkeys([*self.state.focus, *(s for each in marked for s in each)]) if seen[site]
        ]
        room, font = self.area.width() * self.area.height(), QFont(painter.font())
        needed = unit * sum(painter.fontMetrics().horizontalAdvance(names[site]) + 6 for site in chosen[:_MOST_LINES])
        font.setPointSizeF(font.pointSizeF() * (0.8 if needed > 0.08 * room else 1))
        font.setBold(self.by_site)
        painter.setFont(font)
        if needed > 0.5 * room:
            note = QRectF(self.area.right() - 22 * unit, self.area.bottom() - unit, 22 * unit, unit)
            draw_text(painter, note, f"Zoom in for the names of these {len(chosen):,}", colours.text, Align.AlignRight)
            return
        if self._hurried and self._named:
            for site in self._named[1].keys() & chosen:
                labels.repeat(names[site], self.position_of(site), self._named[1][site], colours.text)
            return
        gap = 1.9 * radius + 4 * self.by_site + 3
        ringed = np.flatnonzero(seen) if self.by_site and self._has_rings() and seen.sum() <= _MOST_RINGS else chosen
        labels.rivals, labels.strict = (self._sites[0][ringed], self._sites[1][ringed]), self.by_site
        for group in (own := [site for site in chosen if site in self.state.focus], chosen[len(own) :]):
            near = {site for site in group if labels.put(names[site], self.position_of(site), colours.text, gap, 3)}
            for site in (site for site in group if site not in near):
                labels.insist(names[site], self.position_of(site), colours.text, gap)
            font.setBold(False)
            painter.setFont(font)
        boxes = dict(labels.placed)
        shifts = {
            site: boxes[names[site]].translated(-self.position_of(site)) for site in chosen if names[site] in boxes
        }
        self._named = self.state, shifts
        for site in np.flatnonzero(seen).tolist() if seen.sum() * 12 * unit**2 <= room else ():
            if site not in chosen:
                labels.put(names[site], self.position_of(site), colours.muted, radius + 5, 4)

    @property
    def _priced(self) -> bool:
        return self.state.timeline.instance.budget is not None and not self.by_site

    def _names(self) -> Sequence[str]:
        instance = self.state.timeline.instance
        if self._priced and self._with_costs[0] is not instance:
            self._with_costs = instance, [priced(instance, site) for site in range(instance.n)]
        return self._with_costs[1] if self._priced else instance.sites

    def _has_rings(self) -> bool:
        """Where every site is a client too, rings would say nothing, and hide who is served."""
        field = self.state.timeline.instance.data.picture == "field"
        return field or not np.array_equal(self.places.sites, self.places.clients)

    def _in_sight(self, x: Floats, y: Floats, margin: float = 8) -> Flags:
        area = self.area.adjusted(-margin, -margin, margin, margin)
        return (x > area.left()) & (x < area.right()) & (y > area.top()) & (y < area.bottom())

    def _service(self) -> Service:
        key = self.state.timeline.instance, self.state.focus
        if self._served is None or self._served[0] != key:
            self._served = key, key[0].service(key[1])
        return self._served[1]

    def _client_colour(self) -> str:
        return theme.blend(theme.current().bound, 0.75)

    def _nearest(self, point: QPointF, x: Floats, y: Floats, count: int) -> int | None:
        distances = np.hypot(x - point.x(), y - point.y())
        return int(distances.argmin()) if len(x) == count and distances.min() <= self.line_height else None
