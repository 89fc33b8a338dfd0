"""Long tables: a row for each pair of a client and a site."""

from collections.abc import Callable, Iterable

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.tables import shape, vocabulary
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.pairs import ends_by_name, ends_by_shape
from subviz.problem.tables.units import unit_in_name
from subviz.problem.types import Floats, Ints
from subviz.readers.complaints import Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.layouts import meaning
from subviz.readers.layouts.cells import CellReader, Cells, Ids
from subviz.readers.layouts.matching import folded, unpadded
from subviz.readers.layouts.missing_pairs import GivenPairs, from_pairs
from subviz.readers.layouts.notation import Notation
from subviz.readers.layouts.weights import mention_unused, own_weight_column
from subviz.readers.layouts.wide import question_numbers
from subviz.readers.reading import Reading

_ROLES = {"client_column": "the clients", "site_column": "the sites", "value_column": "the values"}
_ENDS = ("client_column", "site_column")


def read_long(table: Table, reading: Reading) -> Instance:
    meaning.settle_values(reading, None)
    reading.accept("a long table, with a row for each pair", *_ROLES, "unreachable", "symmetric", *meaning.MAPPED)
    weight = own_weight_column(table, reading)
    client, site, value = _choose_columns(table, reading, weight)
    reading.unit = unit_in_name(table.names[value])
    cells = CellReader(
        table, reading, [client, site], [*weight, value], values=Notation(table, reading, [value])
    ).read()
    clients, sites = _merge_spellings(cells.ids[client], cells.ids[site], reading)
    _check_pairs(cells, clients, sites, site)
    _question_ids(clients, sites, reading)
    _question_ids(sites, clients, reading)
    weights = _client_weights(cells, clients, weight[0]) if weight else None
    whole = reading.options.symmetric or len(cells.rows) == len(clients.labels) * len(sites.labels)
    if not whole and (_stops_short(clients, sites) or _stops_short(sites, clients)):
        reading.warn("Only pairs at the very end are absent: check that the file is not cut off.")
    rows, columns = (sites, clients) if meaning.known(reading).rows == "sites" else (clients, sites)
    given = ~np.isnan(values := cells.numbers[:, -1])
    pairs = GivenPairs(rows.labels, columns.labels, rows.codes[given], columns.codes[given], values[given])
    if len(pairs.values) >= pairs.absent and not reading.options.symmetric:
        matrix = np.full((len(rows.labels), len(columns.labels)), np.nan)
        matrix[pairs.starts, pairs.ends] = pairs.values
        question_numbers(matrix, rows.labels, columns.labels, reading)
        del matrix
    return from_pairs(pairs, reading, weights)


def _choose_columns(table: Table, reading: Reading, weight: list[int]) -> list[int]:
    stated = {role: getattr(reading.options, role) for role in _ROLES}
    chosen = {role: table.column(name, role) for role, name in stated.items() if name is not None}
    if len({*chosen.values(), *weight}) < len(chosen) + len(weight):
        raise InputError("One column is given two roles. Give the clients, sites, values and weights one each.")

    def free(columns: Iterable[int]) -> list[int]:
        return [column for column in columns if column not in (*chosen.values(), *weight)]

    def choose(role: str, candidates: list[int]) -> None:
        if role not in chosen and len(free(candidates)) == 1:
            chosen[role] = free(candidates)[0]

    ids, named = shape.id_columns(table), ends_by_name(table)
    choose("client_column", [c for c in ids if vocabulary.mentions(table.names[c], vocabulary.CLIENT)])
    choose("site_column", [c for c in ids if vocabulary.mentions(table.names[c], vocabulary.SITE)])
    if not chosen.keys() & _ENDS:
        choose("client_column", [ends.start for ends in named if ends.from_clients][:1])
    # Origins may be the clients or the sites, so the order of the columns says nothing.
    for role, other in (_ENDS, _ENDS[::-1]):
        if role not in chosen and other in chosen:
            partners = free(shape.partners(table, chosen[other]))
            others = [column for column in ids if not (partners and table.is_distinct(column))]
            for candidates in (
                [column for column in ids if column in partners],
                others,
                [] if free(others) else partners,
            ):
                choose(role, candidates)
    amounts = shape.value_columns(table, free(column for column in table.names if column not in ids))
    choose("value_column", amounts)
    reading.found |= {role: table.key(column) for role, column in chosen.items()}
    for role, content in _ROLES.items():
        if role not in chosen:
            paired = dict.fromkeys(column for ends in named or ends_by_shape(table) for column in ends[:2])
            likely = free(amounts if role == "value_column" else paired if named else [*paired, *set(ids) - {*paired}])
            question = table.ask(role, content, likely or free(table.names))
            if role in _ENDS and len(ids) == 2 and not set(table.sample(ids[0])).isdisjoint(table.sample(ids[1])):
                question.args = (f"{question} If its rows are the edges of a graph, give --layout edges instead.",)
            raise question
    client, site, value = (table.title(chosen[role]) for role in _ROLES)
    reading.note(f"Clients are from {client}, sites from {site}, and values from {value}.")
    mention_unused(table, reading, free(table.names))
    return [chosen[role] for role in _ROLES]


def _pairs(clients: Ids, sites: Ids) -> Ints:
    return clients.codes * len(sites.labels) + sites.codes


def _stops_short(outer: Ids, inner: Ids) -> bool:
    """Whether every id has all its pairs, but for the one that comes last."""
    counts = np.bincount(outer.codes)
    return len(counts) > 1 and bool((counts[:-1] == len(inner.labels)).all())


def _has_repeats(pairs: Ints) -> bool:
    return bool((np.diff(np.sort(pairs)) == 0).any())


def _merge_spellings(clients: Ids, sites: Ids, reading: Reading) -> tuple[Ids, Ids]:
    """Take "North" and "NORTH" for one id, unless both have a value for the same pair."""
    merged = _merged(clients, folded), _merged(sites, folded)
    if (merged[0].labels, merged[1].labels) == (clients.labels, sites.labels) or _has_repeats(_pairs(*merged)):
        return clients, sites
    reading.note("Ids that differ only in letter case or spacing are taken as one.")
    return merged


def _merged(ids: Ids, form: Callable[[str], str]) -> Ids:
    known: dict[str, int] = {}
    codes = np.array([known.setdefault(form(label), len(known)) for label in ids.labels])
    return Ids([ids.labels[first] for first in np.unique(codes, return_index=True)[1]], codes[ids.codes])


def _question_ids(ids: Ids, others: Ids, reading: Reading) -> None:
    """A total or a misspelt id would pass for one more client or site, with unreachable pairs."""
    for label in ids.labels:
        if vocabulary.means(label, vocabulary.TOTAL):
            reading.doubt(f"The id {quoted(label)} looks like a total.", "If it is one, delete its rows.")
    alike = _merged(ids, lambda label: unpadded(label.rstrip(".,;:")))
    if len(alike.labels) < len(ids.labels) and not _has_repeats(_pairs(alike, others)):
        kept = set(alike.labels)
        code = next(code for code, label in enumerate(ids.labels) if label not in kept)
        twins = f"{quoted(alike.labels[alike.codes[ids.codes == code][0]])} and {quoted(ids.labels[code])}"
        reading.doubt(f"The ids {twins} differ only in zeros or punctuation.", "If they are one id, write them alike.")


def _check_pairs(cells: Cells, clients: Ids, sites: Ids, column: int) -> None:
    pairs = _pairs(clients, sites)
    if _has_repeats(pairs):
        _, firsts, kinds = np.unique(pairs, return_index=True, return_inverse=True)
        at = np.flatnonzero(firsts[kinds] != np.arange(len(pairs)))[0]
        pair = f"{quoted(clients.labels[clients.codes[at]])} and {quoted(sites.labels[sites.codes[at]])}"
        complaint = f" repeats the pair {pair} of row {cells.rows[firsts[kinds[at]]]}. Keep one of the two."
        raise FaultyCells.of(Fault(int(cells.rows[at]), column, complaint))


def _client_weights(cells: Cells, clients: Ids, column: int) -> Floats:
    given, firsts = cells.numbers[:, 0], np.unique(clients.codes, return_index=True)[1]
    for at in np.flatnonzero(given != given[firsts][clients.codes])[:1]:
        code = clients.codes[at]
        complaint = (
            f" gives {quoted(clients.labels[code])} the weight {given[at]:.15g}, but row "
            f"{cells.rows[firsts[code]]} gives {given[firsts[code]]:.15g}. Give each client one weight."
        )
        raise FaultyCells.of(Fault(int(cells.rows[at]), column, complaint))
    return given[firsts]
