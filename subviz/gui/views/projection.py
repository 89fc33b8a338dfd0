"""From an instance's coordinates to pixels, and back."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from subviz.gui.kit.axis import round_step
from subviz.problem.data import Places
from subviz.problem.types import Floats, Floats2

_KILOMETRES_PER_DEGREE = 111.195


class Projection:
    """Both axes have one scale; on the globe, at the middle latitude.

    All the places fit into `frame`, and so do the discs around `reaching`, or else the two `corners` alone.
    """

    def __init__(self, places: Places, frame: QRectF, reaching: Floats2, corners: Floats2 | None = None) -> None:
        points, self._geographic = np.concatenate([places.clients, places.sites]), places.geographic
        self._per_unit = _KILOMETRES_PER_DEGREE if places.geographic else 1.0
        self._squeeze = max(math.cos(math.radians(points[:, 1].mean())), 0.01) if places.geographic else 1.0
        self._around_the_date_line = places.geographic and np.ptp(points[:, 0] % 360) < np.ptp(points[:, 0]) - 1
        self._reach = (places.radius or 0.0) / self._per_unit
        centres, radii = self._flat(reaching), self._radii(reaching)
        whole = (self._flat(points), self._flat(places.extent), centres - radii, centres + radii)
        flat = np.concatenate(whole) if corners is None else corners
        low, high = flat.min(axis=0), flat.max(axis=0)
        span, self._middle, self._centre = np.maximum(high - low, 1e-12), (low + high) / 2, frame.center()
        self.scale = max(min(frame.width() / span[0], frame.height() / span[1]), 1e-300)

    def pixels(self, points: Floats2) -> tuple[Floats, Floats]:
        across, up = ((self._flat(points) - self._middle) * self.scale).T
        return self._centre.x() + across, self._centre.y() - up

    def place_at(self, point: QPointF) -> tuple[float, float]:
        """On a plane."""
        shift = (point - self._centre) / self.scale
        return float(self._middle[0] + shift.x()), float(self._middle[1] - shift.y())

    def discs(self, centres: Floats2) -> list[QRectF]:
        halves = zip(*self.pixels(centres), *(self._radii(centres) * self.scale).T, strict=True)
        return [QRectF(x - across, y - up, 2 * across, 2 * up) for x, y, across, up in halves]

    def yardstick(self, pixels: float) -> tuple[float, float]:
        """A round length, in kilometres on the globe, and its pixels: at most so many."""
        length = round_step(pixels / 2.5 / self.scale * self._per_unit)
        return length, length / self._per_unit * self.scale

    def _flat(self, points: Floats2) -> Floats2:
        x = points[:, 0] % 360 if self._around_the_date_line else points[:, 0]
        return np.column_stack([x * self._squeeze, points[:, 1]])

    def _radii(self, centres: Floats2) -> Floats2:
        own = np.maximum(np.cos(np.radians(centres[:, 1])), 0.01) if self._geographic else np.ones(len(centres))
        return np.column_stack([self._reach * self._squeeze / own, np.full(len(centres), self._reach)])
