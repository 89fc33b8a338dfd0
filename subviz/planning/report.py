"""A plan as text, and as HTML that both a browser and Qt can lay out. Whatever came from a user is escaped."""

import html
from collections.abc import Iterator, Mapping

from subviz.explaining.numbers import counted, duration
from subviz.files.web.document import asset, document
from subviz.planning import summaries
from subviz.planning.findings import Finding, Sheet, fewer, findings
from subviz.planning.outcome import Plan
from subviz.planning.solver import Choice
from subviz.problem.legible import legible
from subviz.runs.run import software_versions

MAP = "Map"
"""The name of the main picture. The others are named by their findings."""


def as_text(plan: Plan) -> str:
    instance = plan.instance
    lines = [
        instance.title,
        summaries.headline(instance, plan.answer),
        f"{summaries.verdict(plan)} {fewer(plan)}".rstrip(),
    ]
    lines.append(f"Sites: {', '.join(instance.site_labels(plan.answer.chosen))}")
    for finding in findings(plan):
        lines += ["", finding.title, *(f"  {sentence}" for sentence in finding.sentences)]
        for sheet in finding.sheets:
            lines += ["", *[f"  {sheet.caption}"] * bool(sheet.caption), *_aligned(sheet)]
    return "\n".join(map(legible, lines))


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
    return document(plan.instance.title, asset("report.css"), body(plan, pictures))


def body(plan: Plan, pictures: Mapping[str, str]) -> str:
    """`pictures` has the markup of each."""
    instance, words = plan.instance, plan.instance.data.words
    parts = [
        f"<h1>{_text(instance.title)}</h1>",
        *(f'<p class="warning">{_text(warning)}</p>' for warning in instance.warnings),
        f'<p class="answer">{_text(summaries.headline(instance, plan.answer))}</p>',
        f"<p>{_text(summaries.verdict(plan))} {_text(fewer(plan))}</p>",
        pictures.get(MAP, ""),
        f"<p><b>{words.site.capitalize()}s:</b> {_text(', '.join(instance.site_labels(plan.answer.chosen)))}</p>",
    ]
    for finding in findings(plan):
        parts += [f"<h2>{finding.title}</h2>", sentences_html(finding), pictures.get(finding.title, "")]
        parts += map(sheet_html, finding.sheets)
    size = f"{counted(instance.n, words.site)}" + f" and {counted(instance.m, words.client)}" * bool(instance.m)
    fixed = zip(("Excluded", "Kept", "Today's"), (*instance.fixing, plan.brief.baseline), strict=True)
    notes = [*[f"It has {size}."] * (not any(note.startswith("It has ") for note in instance.notes)), *instance.notes]
    notes += [f"{name}: {', '.join(instance.site_labels(sites))}." for name, sites in fixed if sites]
    parts += ["<h2>How the data was read</h2>", _items(notes), "<h2>What was proven</h2>", _items(list(_proofs(plan)))]
    return "\n".join(parts)


def _proofs(plan: Plan) -> Iterator[str]:
    yield summaries.verdict(plan)
    for noun, choices in (
        ("sizes" if plan.instance.budget is None else "budgets", plan.sizes.values()),
        ("limits on moves", plan.moves.values()),
        ("best sets", plan.runners_up),
    ):
        if doubtful := [choice for choice in choices if not choice.proven]:
            widest = summaries.proof(max(doubtful, key=lambda choice: choice.gap))
            yield f"Of the {len(choices):,} {noun}, {len(doubtful):,} are not proven. The widest has a {widest}."
        elif choices:
            yield f"All {len(choices):,} {noun} are proven."
    yield "A proof is about these numbers. It knows no capacities or errors in the data, and adds no opening costs."
    seconds = plan.effort.get("seconds", plan.run.seconds)
    yield f"Computed by subviz {software_versions()['subviz']} in {duration(seconds)}."


def sentences_html(finding: Finding) -> str:
    return f"<p>{' '.join(map(_text, finding.sentences))}</p>"


def sheet_html(sheet: Sheet, link: str = "", marked: Choice | None = None, tint: str = "") -> str:
    """With a `link`, each row that has a set leads to that link and its number."""
    sides = ["right" if name[:1] == " " else "left" for name in sheet.columns]
    rows = [
        "".join(
            f'<th align="{side}">{_text(name.strip())}</th>' for name, side in zip(sheet.columns, sides, strict=True)
        )
    ]
    for number, row in enumerate(sheet.rows):
        opening, closing = (f'<a href="{link}{number}">', "</a>") if link and sheet.choices else ("", "")
        shade = (
            f' bgcolor="{tint}"' if sheet.choices and marked and sheet.choices[number].chosen == marked.chosen else ""
        )
        cells = zip(row, sides, strict=True)
        rows.append(
            "".join(
                f'<td align="{side}" class="{side}"{shade}>{opening}{_text(cell)}{closing}</td>' for cell, side in cells
            )
        )
    head, *rest = (f"<tr>{row}</tr>" for row in rows)
    # In the table's head, a caption is never left behind at the foot of a page.
    caption = f'<tr><td colspan="{len(sides)}" class="caption">{_text(sheet.caption)}</td></tr>' * bool(sheet.caption)
    table = f'<table width="100%" cellspacing="0" cellpadding="3"><thead>{caption}{head}</thead>{"".join(rest)}</table>'
    return f'<div class="sheet">{table}</div>'


def _items(lines: list[str]) -> str:
    return "<ul>" + "".join(f"<li>{_text(line)}</li>" for line in lines) + "</ul>"


def _text(plain: str) -> str:
    return html.escape(legible(plain)).replace(" %", "&nbsp;%")
