"""Constraints written out: one with its sum term by term, or the whole reduced BIP."""

import html
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QUrl, Signal

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import counted, number, set_name
from subviz.explaining.program import Inequality, inequalities, standing, telling_rows
from subviz.gui.kit import theme
from subviz.gui.kit.page import Page, coloured, muted
from subviz.gui.kit.text import typeset
from subviz.gui.views.base import Selection, StateView
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.problem.rules import money
from subviz.problem.types import Subset
from subviz.runs.state import State

_MOST_TERMS, _MOST_TERMS_ALONE, _MOST_GROUPS = 20, 60, 12
_TERMS_IN_ALL = 500
"""A BIP with up to so many terms is written out whole."""
_TERMS_IN_LARGE_TYPE = 30
_WHOLE = 'style="white-space: nowrap"'
_ORIGINS = {
    "greedy": "greedy's set",
    "BIP": "a BIP's solution",
    "SUB-ICG": "drawn by SUB-ICG",
    "drawn": "drawn by the method",
    "you": "your own",
}


class ProgramView(StateView, Page):
    picked = Signal(object)

    def __init__(self, state: State, *, with_pick: bool = True) -> None:
        """`with_pick` marks the latest solution, and sums each row at it."""
        super().__init__()
        self.state, self.with_pick = state, with_pick
        self.anchorClicked.connect(self._pick)

    def redraw(self) -> None:
        self.refill()

    def content(self) -> str:
        state, instance = self.state, self.state.timeline.instance
        if self.lacking:
            return muted(self.lacking)
        if not state.pool_size:
            return muted("The integer program is written out here, once it has its first constraint.")
        solved = state.latest(ev.Solved) if self.with_pick else None
        most = _TERMS_IN_ALL // min(instance.n - instance.allowed.most + 1, _MOST_TERMS)
        if state.pool_size > most:
            state.timeline.derive_rows(state.pool_size, 0.01)
        rows = inequalities(state, telling_rows(state, most))
        outside, inside = state.fixing(state.node)
        fixed = [
            " = ".join([*(_y(state, site) for site in sites[:_MOST_TERMS]), *"…" * (len(sites) > _MOST_TERMS), value])
            for sites, value in ((inside, "1"), (outside, "0"))
            if sites
        ]
        lines = [self._line(row, solved.chosen if solved else ()) for row in rows]
        if rest := state.pool_size - len(rows):
            more = f"… and {counted(rest, 'more constraint')}. File ▸ Export reduced BIP writes them all."
            lines.append(f"<tr><td></td><td>{muted(more)}</td></tr>")
        limits = [f"<tr><td></td><td>{line}</td></tr>" for line in (*_rules(state), *fixed)]
        lines = limits + lines if instance.allowed.ruled else lines + limits
        heading = f'<tr><td colspan="2"><b>Maximize <i>z</i></b>, where {_y_means()}, subject to</td>'
        heading += f'<td align="right" colspan="2">{muted("At the pick") * bool(solved)}</td></tr>'
        table = f'<table width="99%" cellspacing="0" cellpadding="3">{heading}{"".join(lines)}</table>'
        if not self.with_pick and len(rows) * min(instance.n, _MOST_TERMS) <= _TERMS_IN_LARGE_TYPE:
            table = f'<div style="font-size: {1.4 * self.font().pointSizeF():.0f}pt">{table}</div>'
        return table + f"<p>{_outcome(state, solved) * self.with_pick} {_savings(state)}</p>"

    def _line(self, row: Inequality, solution: Subset) -> str:
        colours, how = theme.current(), standing(self.state, row) * bool(solution)
        shade = f' bgcolor="{theme.blend(colours.pool, 0.14)}"' if row.row == self.constraint else ""
        total = number(row.at(solution)) if solution else ""
        word = {"tight": "<b>tight</b>", "violated": "cuts&nbsp;it&nbsp;off"}.get(how, "")
        return (
            f'<tr{shade}><td {_WHOLE}><a href="{row.row}">({row.row + 1})</a></td>'
            f"<td width='100%'>{_formula(self.state, row, solution or self.selected.asked, _MOST_TERMS)}</td>"
            f'<td align="right" {_WHOLE}>{f"<b>{total}</b>" if how == "tight" else total}</td>'
            f"<td {_WHOLE}>{coloured(word, colours.pool)}</td></tr>"
        )

    def _pick(self, address: QUrl) -> None:
        self.picked.emit(Selection(row=int(address.toString())))


def _rules(state: State) -> Iterator[str]:
    """The rows that say which sets are allowed."""
    instance, count = state.timeline.instance, f"{_y(state, 0)} + … + {_y(state, state.timeline.instance.n - 1)}"
    rules, everyone = instance.rules, range(instance.n)

    def total(sites: Sequence[int], costs: Sequence[float] | None = None) -> str:
        terms = [
            f"{money(costs[site])}&nbsp;{_y(state, site)}" if costs else _y(state, site) for site in sites[:_MOST_TERMS]
        ]
        return " + ".join(terms + ["…"] * (len(sites) > _MOST_TERMS)) or "0"

    if rules.budget is not None:
        yield f"{total(everyone, rules.site_costs)} ≤ {money(rules.budget)} {muted('(the budget)')}"
    binding = [(name, quota) for name, quota in rules.per_group if quota[0] or quota[1] < instance.n]
    for name, (least, most) in binding[:_MOST_GROUPS]:
        members = total([site for site in everyone if rules.groups and rules.groups[site] == name])
        row = f"{least} ≤ " * bool(least) + members + f" ≤ {most}" * (most < instance.n)
        yield f"{row} {muted(f'({html.escape(name)})')}"
    if binding[_MOST_GROUPS:]:
        yield muted(f"… and {counted(len(binding) - _MOST_GROUPS, 'more group')}")
    sign = "=" if rules.budget is None else "≤"
    yield (
        f"{count} {sign} {instance.k}, and each <i>y</i> is 0 or 1"
        if sign == "=" or instance.k < instance.n
        else "Each <i>y</i> is 0 or 1"
    )


def constraint_page(state: State, place: int) -> str:
    """One constraint, and its sum at the latest BIP's solution. A link's address is a moment."""
    if not state.timeline.instance.data.computable:
        return muted(ABSENT)
    timeline, solved, (row,) = state.timeline, state.latest(ev.Solved), inequalities(state, [place])
    source, name = timeline.constraints[place], typeset(set_name(timeline.instance, row.chosen))
    origin = f'<a href="{source.moment}">{_ORIGINS.get(source.origin, source.origin)}</a>'
    meaning = "No set is worth more than f(S) plus what each of its other sites would add to S alone."
    return (
        f"<p><b>Constraint {place + 1}</b>, of <i>S</i> = {name}: {origin}</p>"
        f"<p>{_formula(state, row, solved.chosen if solved else (), _MOST_TERMS_ALONE)}</p>"
        + (_sum(state, row, solved) if solved else "")
        + f"<p>{muted(f'{typeset(meaning)} Here {_y_means()}. {_savings(state)}')}</p>"
    )


def _sum(state: State, row: Inequality, solved: ev.Solved) -> str:
    instance, total, z = state.timeline.instance, number(row.at(solved.chosen)), number(solved.z)
    shown, rest = solved.chosen[:_MOST_TERMS], solved.chosen[_MOST_TERMS:]
    decimals = len(total.partition(".")[2])

    def term(amount: float) -> str:
        return f"{amount:,.{decimals}f}" if decimals and "e" not in total else number(amount)

    lines = [("", term(row.constant), typeset("f(S)"))]
    for site in shown:
        why = "is in <i>S</i> already" if site in row.chosen else "adds this to <i>S</i>"
        lines.append(("+", term(row.gains[site]), f"site {html.escape(instance.sites[site])} {why}"))
    lines += [("+", term(row.gains[list(rest)].sum()), counted(len(rest), "more site"))] * bool(rest)
    verdict = {
        "tight": "tight: it holds <i>z</i> down",
        "slack": f"slack, since <i>z</i> is {z}",
        "violated": f"below <i>z</i> = {z}, so it cuts the pick off",
    }[standing(state, row)]
    lines.append(("=", f"<b>{total}</b>", verdict))
    table = "".join(
        f'<tr><td>{sign}&nbsp;</td><td align="right">{amount}</td><td>&nbsp;</td><td>{muted(why)}</td></tr>'
        for sign, amount, why in lines
    )
    pick = typeset(set_name(instance, solved.chosen))
    return f'<p style="margin-bottom: 2px">At the BIP\'s pick, {pick}:</p><table cellspacing="0">{table}</table>'


def _formula(state: State, row: Inequality, solution: Subset, most: int) -> str:
    """The terms that a solution switches on are marked."""
    sites, left_out = row.terms(most, solution)
    mark = f'<span style="background: {theme.blend(theme.current().current, 0.3)}">'
    terms = [
        f"{mark if site in solution else '<span>'}+&nbsp;{number(row.gains[site], 3)}&nbsp;{_y(state, site)}</span>"
        for site in sites
    ]
    terms += [muted(f"+ {counted(left_out, 'smaller term')}")] * bool(left_out)
    return " ".join([f"<i>z</i> ≤ {number(row.constant)}", *terms])


def _outcome(state: State, solved: ev.Solved | None) -> str:
    if solved is None:
        return muted("It has not been solved yet.")
    pick, z = typeset(set_name(state.timeline.instance, solved.chosen)), number(solved.z)
    least = (
        f"Before constraint {solved.rows + 1} came, its least sum was"
        if solved.rows < state.pool_size
        else "Its least sum is"
    )
    return f"The pick is {pick}, whose terms are marked. {least} <i>z</i> = <b>{z}</b>."


def _y(state: State, site: int) -> str:
    return f"<i>y</i><sub>{html.escape(state.timeline.instance.sites[site][:14])}</sub>"


def _y_means() -> str:
    return "<i>y<sub>i</sub></i> = 1 if site <i>i</i> is chosen"


def _savings(state: State) -> str:
    ceiling = state.timeline.conversion.ceiling
    return "" if ceiling is None else typeset(f"These are savings: the cost is {number(ceiling)} − z.")
