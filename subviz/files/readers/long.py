"""Long tables: a row for each pair of a client and a site."""

from collections.abc import Callable

import numpy as np

from subviz.files.readers import meaning, words
from subviz.files.readers.cells import CellReader, Cells, Ids
from subviz.files.readers.matching import folded, unpadded
from subviz.files.readers.numerals import is_whole
from subviz.files.readers.problems import Fault, FaultyCells, quoted
from subviz.files.readers.reading import Reading
from subviz.files.readers.table import Table
from subviz.files.readers.weights import mention_unused, own_weight_column
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size
from subviz.problem.types import Floats, Ints
from subviz.runs.wording import counted

_ROLES = {"client_column": "the clients", "site_column": "the sites", "value_column": "the values"}
_MOST_COLUMNS = 30


def looks_long(table: Table) -> bool:
    """Whether two columns hold ids, and those of at least one are repeated or named as the ends of a trip."""
    if not 3 <= len(table.names) <= _MOST_COLUMNS or len(ids := _id_columns(table)) < 2:
        return False
    # Whole numbers under a name such as "Depot" may as well be the values of a wide table.
    if sum(map(table.is_numeric, ids)) >= len(ids) - 1 and not any(map(table.is_grouped, ids)):
        return False
    names = [table.names[column] for column in ids]
    ends = sum(words.mentions(name, words.ROUTE) for name in names) > 1 or all(
        any(words.mentions(name, side) for name in names) for side in (words.CLIENT, words.SITE)
    )
    return ends or sum(_repeats(table, column) for column in ids) > (not _repeats(table, ids[0]))


def read_long(table: Table, reading: Reading) -> Instance:
    reading.accept("a long table, with a row for each pair", *_ROLES, *meaning.VALUED, *meaning.MAPPED)
    meaning.settle_values(reading, None)
    weight = own_weight_column(table, reading)
    client, site, value = _choose_columns(table, reading, weight)
    unbounded = () if reading.options.values == "benefit" else [value]
    cells = CellReader(table, reading, [client, site], [value, *weight], unbounded=unbounded).read()
    clients, sites = _merge_spellings(cells.ids[client], cells.ids[site], reading)
    _check_pairs(cells, clients, sites, site)
    _question_ids(clients, sites, reading)
    _question_ids(sites, clients, reading)
    weights = _client_weights(cells, clients, weight[0]) if weight else None
    values, shape = cells.numbers[:, 0], (len(clients.labels), len(sites.labels))
    benefits = meaning.are_benefits(reading)
    if absent := shape[0] * shape[1] - len(values):
        effect = "without benefit" if benefits else "unreachable"
        reading.note(f"Absent from the table, and so {effect}: {counted(absent, 'pair')}.")
        if _stops_short(clients, sites) or _stops_short(sites, clients):
            reading.note("Only pairs at the very end are absent: check that the file is not cut off.")
    if (radius := reading.options.radius) is not None:
        near = np.flatnonzero(values <= radius)
        pairs = [near[places] for places in meaning.pairs_by_site(clients.codes[near], sites.codes[near], shape[1])]
        covers, distances = [clients.codes[own] for own in pairs], [values[own] for own in pairs]
        return meaning.from_covers(covers, clients.labels, sites.labels, reading, weights, distances)
    check_size(*shape)
    matrix = np.full(shape, 0.0 if benefits else np.inf)
    matrix[clients.codes, sites.codes] = values
    return meaning.from_matrix(matrix, clients.labels, sites.labels, reading, weights)


def _repeats(table: Table, column: int) -> bool:
    sample = table.sample(column)
    return len(set(sample)) <= 0.75 * len(sample)


def _id_columns(table: Table) -> list[int]:
    """Text, or whole numbers under a name for ids. Running numbers without a name do not count."""
    return [
        column
        for column, name in table.names.items()
        if not table.is_numeric(column) or (name and words.heads_ids(name) and all(map(is_whole, table.sample(column))))
    ]


def _choose_columns(table: Table, reading: Reading, weight: list[int]) -> list[int]:
    stated = {role: getattr(reading.options, role) for role in _ROLES}
    chosen = {role: table.column(name, role) for role, name in stated.items() if name is not None}
    if len({*chosen.values(), *weight}) < len(chosen) + len(weight):
        raise InputError("One column is given two roles. Give the clients, sites, values and weights one each.")

    def free(columns: list[int]) -> list[int]:
        return [column for column in columns if column not in (*chosen.values(), *weight)]

    def choose(role: str, candidates: list[int]) -> None:
        if role not in chosen and len(free(candidates)) == 1:
            chosen[role] = free(candidates)[0]

    ids = _id_columns(table)
    amounts = [c for c, name in table.names.items() if name and c not in ids]
    choose("client_column", [c for c in ids if words.mentions(table.names[c], words.CLIENT)])
    choose("site_column", [c for c in ids if words.mentions(table.names[c], words.SITE)])
    # Origins may be the clients or the sites, so the order of the columns says nothing.
    if chosen.keys() & {"client_column", "site_column"}:
        choose("client_column", ids)
        choose("site_column", ids)
    choose("value_column", [c for c in amounts if not words.means(table.names[c], words.WEIGHT)])
    reading.found |= {role: table.key(column) for role, column in chosen.items()}
    for role, content in _ROLES.items():
        if role not in chosen:
            likely = free(amounts if role == "value_column" else ids)
            raise table.ask(role, content, likely or free(list(table.names)))
    client, site, value = (table.title(chosen[role]) for role in _ROLES)
    reading.note(f"Clients are from {client}, sites from {site}, and values from {value}.")
    mention_unused(table, reading, free(list(table.names)))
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
        if words.means(label, words.TOTAL):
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
    given, firsts = cells.numbers[:, 1], np.unique(clients.codes, return_index=True)[1]
    for at in np.flatnonzero(given != given[firsts][clients.codes])[:1]:
        code = clients.codes[at]
        complaint = (
            f" gives {quoted(clients.labels[code])} the weight {given[at]:.15g}, but row "
            f"{cells.rows[firsts[code]]} gives {given[firsts[code]]:.15g}. Give each client one weight."
        )
        raise FaultyCells.of(Fault(int(cells.rows[at]), column, complaint))
    return given[firsts]
