"""The sites' costs and groups, from a table with a row for each site."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_VALUE
from subviz.problem.rules import money
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.money import Amount, amount_in
from subviz.problem.tables.numerals import Decimal
from subviz.problem.types import Fixing
from subviz.readers.complaints import ChoiceNeeded, FaultyCells
from subviz.readers.containers.source import open_table
from subviz.readers.disk import PathLike, naming
from subviz.readers.layouts.cells import NO_IDS
from subviz.readers.layouts.decimals import find_decimal
from subviz.readers.layouts.marking import SiteColumn, site_column
from subviz.readers.layouts.matching import folded
from subviz.readers.options import ReadOptions
from subviz.readers.reading import Reading

T = TypeVar("T")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_UNKNOWN = ("n/a", "none", "null", "nan", "unknown", "-", "?")


def offer_columns(reading: Reading) -> None:
    """Before the main file is read, so that a form can show them whatever becomes of that."""
    if path := reading.options.site_table or reading.options.site_points:
        with naming(path):
            open_table(path, side := Reading(ReadOptions(), companion=True))
        reading.offers |= dict.fromkeys(("site_cost_column", "group_column"), side.columns)


def with_rules(instance: Instance, reading: Reading, main: PathLike | None, k: int, fixing: Fixing) -> Instance:
    """The columns are in the site table, or else in the sites' points, or else in the `main` file."""
    options, rules, sites = reading.options, instance.rules, instance.sites
    path = options.site_table or options.site_points or main
    how = options if path is main else ReadOptions(encoding=options.encoding, decimal=options.decimal)
    if options.site_table and options.site_cost_column is options.group_column is None:
        offer_columns(reading)
        names = reading.offers["site_cost_column"]
        question = f"Say with --site-cost-column or --group-column what to take from the site table ({listed(names)})."
        raise ChoiceNeeded(question, "site_cost_column")
    costs = groups = None
    for name in (options.site_cost_column, options.group_column):
        if name is not None and path is None:
            raise InputError(f"Give --site-table a file that has the column {quoted(str(name))}.")
    if path is not None and options.site_cost_column is not None:
        costs = _read(path, options.site_cost_column, sites, how, partial(_costs, warn=reading.warn))
        source = f"column {quoted(str(options.site_cost_column))} of {Path(path).name}"
        reading.note(f"Site costs are from {source}, and run from {money(min(costs))} to {money(max(costs))}.")
    if path is not None and options.group_column is not None:
        groups, noun = _read(path, options.group_column, sites, how, _groups), str(options.group_column).casefold()
        rules = replace(rules, group_noun=noun if re.fullmatch(r"[a-z]{2,20}[a-rt-z]", noun) else "group")
        reading.note(f"Groups are from {Path(path).name}: {listed(dict.fromkeys(filter(None, groups)))}.")
        if loose := [site for site, group in zip(sites, groups, strict=True) if not group]:
            reading.warn(f"In no group, and so under no quota: {listed(loose)}.")
        for name in dict.fromkeys(group for group in groups if group.casefold() in _UNKNOWN):
            reading.warn(
                f"{quoted(name)} is taken as a group of its own. If those sites are in none, empty their cells."
            )
        if options.per_group is None and not rules.per_group:
            reading.warn("The groups limit nothing. Give each a least and a most with --per-group.")
    rules = rules.changed(sites, costs, options.budget, groups, options.per_group)
    return instance.widest(fixing, rules) if options.any_k else instance.under(k, fixing, rules)


def _read(
    path: PathLike,
    name: str,
    sites: Sequence[str],
    how: ReadOptions,
    values: Callable[[SiteColumn, ReadOptions], list[T]],
) -> list[T]:
    """A site may have several rows that agree. Rows of other places are passed over."""
    with naming(path):
        try:
            found = site_column(path, name, sites, how)
            found = found._replace(cells=[cell for cell in found.cells if cell[2] is not None])
            known: dict[int | None, tuple[T, int]] = {}
            for (row, owner, site, _), value in zip(found.cells, values(found, how), strict=True):
                if known.setdefault(site, (value, row))[0] != value:
                    raise found.fault(
                        row, f"contradicts row {known[site][1]} about {quoted(owner)}. Make the two agree."
                    )
        except FaultyCells as error:  # They need not be cells of the main file.
            raise InputError(str(error)) from None
        if missing := [site for number, site in enumerate(sites) if number not in known]:
            raise InputError(f"There is no row for {listed(missing)}. Add one for each site.")
    return [known[site][0] for site in range(len(sites))]


def _costs(found: SiteColumn, how: ReadOptions, warn: Callable[[str], None]) -> list[float]:
    amounts = [amount_in(cell) or Amount("", 0, "") for *_, cell in found.cells]
    decimal, currency = _decimal(found, amounts, how), next((each.currency for each in amounts if each.currency), "")
    costs = [amount.value(decimal) for amount in amounts]
    for (row, owner, _, cell), amount, cost in zip(found.cells, amounts, costs, strict=True):
        if amount.currency not in ("", currency):
            raise found.fault(
                row, f"is {quoted(cell)}, but other costs are in {currency}. Write them all in one currency."
            )
        if not 0 <= cost <= MAX_VALUE:
            why = "no amount" if math.isnan(cost) else "negative" if cost < 0 else "too large"
            fault = "empty" if not cell else f"{quoted(cell)}, which is {why}"
            raise found.fault(row, f"is {fault}. Give {quoted(owner)} a cost of 0 or more.")
    dotted = [each.numeral for each in amounts if "." in each.numeral and not (each.scale or found.table.grid.typed)]
    if dotted and decimal == "point" and not how.decimal and all(map(_THOUSANDS.fullmatch, dotted)):
        warn(f"The cost {quoted(dotted[0])} is read as {float(dotted[0]):g}. If the point marks thousands, drop it.")
    return costs


def _decimal(found: SiteColumn, amounts: list[Amount], how: ReadOptions) -> Decimal:
    """Where nothing else settles it, three digits after the mark are thousands: money has two decimals."""
    if found.table.grid.typed and not any(amount.currency or "," in amount.numeral for amount in amounts):
        return "point"
    numerals = [(cell[0], amount.numeral) for cell, amount in zip(found.cells, amounts, strict=True)]
    separator, signed = found.table.grid.separator, any(each.currency and not each.scale for each in amounts)
    if any("," in numeral for _, numeral in numerals):
        return find_decimal(
            numerals, separator, how.decimal or ("point" if signed or separator != "semicolon" else None)
        )
    return find_decimal(numerals, "semicolon" if signed else separator, how.decimal or ("comma" if signed else None))


def _groups(found: SiteColumn, _: ReadOptions) -> list[str]:
    """Names that differ only in letter case or spacing are one."""
    first: dict[str, str] = {}
    for row, owner, _site, cell in found.cells:
        if cell and cell in NO_IDS:
            raise found.fault(row, f"is {quoted(cell)}. Write the group of {quoted(owner)}.")
    return [first.setdefault(folded(cell), cell) for *_, cell in found.cells]
