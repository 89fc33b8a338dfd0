"""A plan as text, and as HTML that both a browser and Qt can lay out. Whatever came from a user is escaped."""

import html
import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from subviz.explaining.numbers import counted, duration
from subviz.files.web.document import asset, document
from subviz.planning import summaries
from subviz.planning import wording as say
from subviz.planning.findings import Finding, Sheet, findings
from subviz.planning.outcome import Plan
from subviz.problem.legible import legible
from subviz.problem.nouns import plural
from subviz.runs.run import software_versions

MAP = "Map"
"""The name of the main picture. The others are named by their findings."""
_MONTHS = "January February March April May June July August September October November December"
"""Qt sets the locale, in whose language strftime would write."""
_SAID_BETTER = re.compile(r"^It has |^Values are |are placed on the map by|: Longitude and latitude are from")
"""The notes of an import that the report has no need of, since its text or its map shows the same."""


class Text(NamedTuple):
    markup: str
    sticky: bool = False
    """Whether it must be on the page of what follows."""


class Picture(NamedTuple):
    name: str


Block = Text | Picture | Sheet | None
"""None ends a page."""


def as_text(plan: Plan) -> str:
    instance = plan.instance
    lines = [
        instance.title,
        summaries.recommendation(plan),
        f"{summaries.verdict(plan)} {summaries.fewer(plan)}".rstrip(),
    ]
    lines.append(_sites(plan))
    for finding in findings(plan):
        lines += ["", finding.title, *(f"  {sentence}" for sentence in finding.sentences)]
        for sheet in finding.sheets:
            lines += ["", *[f"  {sheet.caption}"] * bool(sheet.caption), *_aligned(sheet)]
    return "\n".join(map(legible, lines))


def _sites(plan: Plan) -> str:
    return f"{say.capital(plural(plan.instance.words.site))}: {', '.join(plan.instance.site_labels(plan.shown.chosen))}"


def _aligned(sheet: Sheet) -> Iterator[str]:
    rows = [[name.strip() for name in sheet.columns], *sheet.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, sheet.columns, strict=True)
        yield (
            "    "
            + "  ".join(
                cell.rjust(width) if name[:1] == " " else cell.ljust(width) for cell, width, name in cells
            ).rstrip()
        )


def as_page(plan: Plan, pictures: Mapping[str, str]) -> bytes:
    """`pictures` has the markup of each."""
    parts = (
        block.markup
        if isinstance(block, Text)
        else pictures[block.name]
        if isinstance(block, Picture)
        else sheet_html(block, plan)
        for block in blocks(plan, pictures)
        if block is not None
    )
    return document(plan.instance.title, asset("report.css"), "\n".join(parts))


def dateline(plan: Plan) -> str:
    return f"{plan.made.day} {_MONTHS.split()[plan.made.month - 1]} {plan.made.year}"


def blocks(plan: Plan, pictures: Collection[str]) -> Iterator[Block]:
    """The first page stands alone."""
    instance, words = plan.instance, plan.instance.words
    yield Text(f'<h1>{_text(say.capital(instance.title))}</h1><p class="date">{dateline(plan)}</p>')
    yield Text(f'<p class="answer">{_text(summaries.recommendation(plan))}</p>')
    remarks = filter(None, (summaries.verdict(plan), summaries.fewer(plan), summaries.yardstick(plan)))
    yield Text(f"<p>{_text(' '.join(remarks))}</p>")
    yield from (Text(f'<p class="warning">{_text(warning)}</p>') for warning in instance.warnings)
    yield Text(_tiles(plan))
    yield Picture(MAP)
    yield None
    for finding in findings(plan):
        yield Text(f"<h2>{finding.title}</h2>{sentences_html(finding)}", sticky=True)
        yield from [Picture(finding.title)] * (finding.title in pictures)
        yield from finding.sheets
    weight = (
        f" with {say.amount(instance.service(()).weights.sum())} {words.weight}" if words.weight and instance.m else ""
    )
    size = f"{counted(instance.m, words.client)}{weight}, and " * bool(instance.m) + counted(
        instance.n, f"possible {words.site}"
    )
    fixed = zip(("Excluded", "Kept", "Today's"), (*instance.fixing, plan.brief.baseline), strict=True)
    notes = [f"There are {size}.", *[_sites(plan) + "."] * (not instance.m)]
    notes += [f"{name}: {say.listing(instance.site_labels(sites), 200)}." for name, sites in fixed if sites]
    for title, lines in (("What is proven", list(_proofs(plan))), ("The data", notes)):
        yield Text(f"<h2>{title}</h2>", sticky=True)
        yield from (Text(f'<p class="note">{_text(line)}</p>') for line in lines)
    log = [note for note in instance.notes if not _SAID_BETTER.search(note) and note not in instance.warnings]
    if any(note.startswith("Read as") for note in log):
        yield Text(f'<p class="log">{"<br>".join(map(_text, ["For whoever checks the files:", *log]))}</p>')


def _tiles(plan: Plan) -> str:
    figures = summaries.key_figures(plan)
    cells = (
        f'<td width="{100 // len(figures)}%" class="figure"><p class="name">{_text(each.name)}</p>'
        f'<p class="value">{_text(each.value)}</p><p class="remark">{_text(each.remark)}</p></td>'
        for each in figures
    )
    return f'<table class="figures" width="100%" cellspacing="4" cellpadding="8"><tr>{"".join(cells)}</tr></table>'


def _proofs(plan: Plan) -> Iterator[str]:
    sure = "Every other allowed set was ruled out, by calculation and not by trial."
    yield f"{summaries.verdict(plan)} {sure * (plan.shown.proven and not plan.runner_up)}"
    for noun, choices in (
        ("sizes" if plan.instance.budget is None else "budgets", plan.sizes.values()),
        ("limits on moves", plan.moves.values()),
        ("best sets", plan.runners_up),
    ):
        if doubtful := [choice for choice in choices if not choice.proven]:
            widest = say.proof(max(doubtful, key=lambda choice: choice.gap))
            yield f"Of the {len(choices):,} {noun}, {len(doubtful):,} are not proven. The widest has a {widest}."
    yield (
        f"The proof takes the data as given, and assumes that no {plan.instance.words.site} is limited in capacity. "
        f"Computed by subviz {software_versions()['subviz']} in {duration(plan.effort.get('seconds', 0))}."
    )


def sentences_html(finding: Finding) -> str:
    return f"<p>{' '.join(map(_text, finding.sentences))}</p>"


def sheet_html(sheet: Sheet, plan: Plan, link: str = "", tint: str = "#e3eefa") -> str:
    """With a `link`, each row that has a set leads to that link and its number. That of the set in sight is tinted."""
    sides = ["right" if name[:1] == " " else "left" for name in sheet.columns]
    kinds = [f'align="{side}" class="{side}{" later" * bool(place)}"' for place, side in enumerate(sides)]
    rows = ["".join(f"<th {kind}>{_text(name.strip())}</th>" for name, kind in zip(sheet.columns, kinds, strict=True))]
    for number, row in enumerate(sheet.rows):
        opening, closing = (f'<a href="{link}{number}">', "</a>") if link and sheet.sets else ("", "")
        shade = f' bgcolor="{tint}"' if sheet.sets and plan.in_sight(sheet.sets[number]) else ""
        rows.append(
            "".join(
                f"<td {kind}{shade}>{opening}{_text(cell)}{closing}</td>" for cell, kind in zip(row, kinds, strict=True)
            )
        )
    head, *rest = (f"<tr>{row}</tr>" for row in rows)
    caption = f'<p class="caption">{_text(sheet.caption)}</p>' * bool(sheet.caption)
    table = f'<table width="100%" cellspacing="0" cellpadding="3"><thead>{head}</thead>{"".join(rest)}</table>'
    return f'{caption}<div class="sheet">{table}</div>'


def _text(plain: str) -> str:
    return say.unbroken(html.escape(legible(plain)))
