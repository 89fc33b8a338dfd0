"""What a list's coordinates are: degrees or a plane, in which system, and whether they are plausible."""

from dataclasses import replace

import numpy as np

from subviz.problem import coordinate_systems as systems
from subviz.problem.coordinate_systems import DEGREES, all_converted, converted, system_of
from subviz.problem.errors import InputError
from subviz.problem.tables.citing import listed
from subviz.problem.types import Floats2
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.layouts.distances import Points
from subviz.readers.reading import Reading


def in_its_system(points: Points, reading: Reading) -> Points:
    """The user's word overrules the names. A known system can turn its plane into degrees."""
    stated, system = reading.options.coordinates, system_of(points.system or DEGREES)
    geographic = stated == "degrees" if stated else points.geographic
    if not points.system or system.name == DEGREES:
        geographic = geographic if stated or not points.system else True
    elif system.kind == "degrees":
        reading.note(f"Its coordinate system is {system.title}, in degrees.")
        geographic = stated != "plane"
    elif system.kind != "unknown":
        reading.note(f"Its coordinate system is {system.title}.")
        if stated == "degrees":
            return _moved(points, DEGREES)
        return replace(points, geographic=False, system=system.name)
    elif not stated and _may_be_degrees(points):
        raise ChoiceNeeded(
            f"Its coordinate system, {system.title}, is not known here. Say what it is with --coordinates degrees or "
            f"--coordinates plane. pyproj knows most. {systems.INSTALL}",
            "coordinates",
        )
    else:
        return replace(points, geographic=geographic, system="" if geographic else system.name)
    return replace(points, geographic=geographic, system="")


def brought_to(clients: Points, sites: Points, reading: Reading) -> Points:
    """The sites, in the clients' system. They must then lie among them."""
    target, source = (DEGREES if each.geographic else each.system for each in (clients, sites))
    if source and target and source != target:
        reading.note(f"The sites are converted from {system_of(source).title} to {system_of(target).title}.")
        sites = _moved(sites, target)
    elif sites.geographic != clients.geographic:
        _refuse_mixed(clients, sites)
    if _apart(clients.coordinates, sites.coordinates) and not (
        clients.geographic and _apart_on_paper_only(clients, sites)
    ):
        if (
            not (source and target)
            and _may_be_degrees(clients) != _may_be_degrees(sites)
            and (like_degrees(clients.coordinates) or like_degrees(sites.coordinates))
        ):
            _refuse_mixed(clients, sites)
        reading.warn(
            "All the sites lie far from all the clients. Check that both lists are in one coordinate system, "
            "and that latitude and longitude are not exchanged."
        )
    return sites


def _refuse_mixed(clients: Points, sites: Points) -> None:
    if all(each.system or _may_be_degrees(each) for each in (clients, sites)):
        raise ChoiceNeeded(
            "One point list has latitude and longitude, and the other x and y. Give both in the same form or, "
            "if x and y are degrees or of a known system, give --coordinates degrees.",
            "coordinates",
        )
    raise InputError(
        "One point list is in degrees, and the other in a plane whose system it does not name. Export both in one "
        "system, or that one as a GeoPackage or GeoJSON, which do name it."
    )


def _may_be_degrees(points: Points) -> bool:
    return bool((np.abs(points.coordinates) <= (360, 90)).all())


def _apart(these: Floats2, those: Floats2) -> bool:
    """Whether the gap between them dwarfs them both."""
    gap = np.maximum(these.min(axis=0) - those.max(axis=0), those.min(axis=0) - these.max(axis=0)).max()
    return bool(gap > 10 * max(np.ptp(these, axis=0).max(), np.ptp(those, axis=0).max()) > 0)


def _apart_on_paper_only(clients: Points, sites: Points) -> bool:
    """Across the antimeridian."""
    return not _apart(clients.coordinates % 360, sites.coordinates % 360)


def true_to_scale(clients: Points, sites: Points, reading: Reading) -> tuple[Points, Points]:
    """Mercator is no true plane, so its points are put back on the globe. Another system gets a warning."""
    if not clients.system or reading.options.coordinates:
        return clients, sites
    system = system_of(clients.system)
    stretch = systems.stretch(clients.coordinates, system)
    if system.kind == "mercator" and abs(stretch - 1) > 0.01:
        reading.warn(
            f"{system.title} stretches distances here by a factor of up to {stretch:.3g}, so they are measured on the "
            "globe, in true metres. For those of the plane, give --coordinates plane."
        )
        moved = _moved(clients, DEGREES)
        return moved, moved if sites is clients else _moved(replace(sites, system=system.name), DEGREES)
    if abs(stretch - 1) > 0.05:
        reading.warn(
            f"{system.title} stretches distances here by a factor of up to {stretch:.3g}. For true ones, give "
            "--coordinates degrees, and any radius in kilometres."
        )
    return clients, sites


def question_strays(points: Points, reading: Reading) -> None:
    """A geocoder that fails answers 0, 0, or a town of the same name abroad."""
    coordinates = points.coordinates
    if len(coordinates) < 4:
        return
    offsets = coordinates - np.quantile(coordinates, 0.5, axis=0, method="lower")
    if points.geographic:
        offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
    away = np.hypot(*offsets.T)
    order, null = np.argsort(-away)[: max(len(away) // 5, 1) + 1], (np.hypot(*coordinates.T) == 0) & points.geographic
    few = np.arange(1, len(order))
    all_null = np.cumsum(null[order])[:-1] == few
    apart = away[order[:-1]] > np.where(all_null, 3, 25) * away[order[1:]]
    for count in few[apart & (away[order[1:]] > 0) & (all_null | (few <= max(len(away) / 20, 1)))][-1:]:
        x, y = coordinates[order[0]]
        names, verb = listed(points.labels[at] for at in order[:count]), "lies" if count == 1 else "lie"
        reading.warn(f"{names} {verb} far from all other points, as far as {x:.7g}, {y:.7g}. Check the coordinates.")


def like_degrees(points: Floats2) -> bool:
    """Made-up coordinates start at the origin, or lie close around it. Places on the globe hardly do."""
    low, high, reach = points.min(axis=0), points.max(axis=0), np.abs(points).max(axis=0)
    if reach.max() > 180 or reach.min() > 90:
        return False
    fractional, margin = (points % 1 > 0).any(), 0.25 * (high - low).max()
    if ((low <= margin) & (high >= -margin)).all():
        return bool(fractional and (low < 0).any() and reach.max() > 20)
    return bool(reach.max() > 5 and (fractional or (high - low).max() < reach.max() / 4))


def _moved(points: Points, target: str) -> Points:
    source, flat = DEGREES if points.geographic else points.system, target != DEGREES
    coordinates, outlines = (
        converted(points.coordinates, source, target),
        all_converted(points.outlines, source, target),
    )
    return Points(points.labels, coordinates, not flat, target * flat, outlines)
