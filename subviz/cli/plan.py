"""Find the best sites, and answer what comes next: how many, against today's, the runners-up."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from subviz.cli import reading
from subviz.cli.exits import INTERRUPTED
from subviz.cli.terminal import following
from subviz.files.store import load
from subviz.files.writing import write_bytes
from subviz.planning.brief import Brief
from subviz.planning.geojson import as_geojson, check_mappable
from subviz.planning.planner import Planner
from subviz.planning.report import as_text
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.readers import ReadOptions
from subviz.readers.containers.source import read_outlines
from subviz.readers.layouts.marking import marked_sites
from subviz.runs.solving import stopping_on_interrupt
from subviz.runs.warmup import warm_up


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)
    ask = parser.add_argument_group("what to find out").add_argument
    ask("--time-limit", metavar="SECONDS", type=float, help="for all of it together")
    ask("--sweep", metavar=("FROM", "TO"), type=_size, nargs=2, help="the best plan for each of these k, or budgets")
    ask("--baseline", metavar="ID", nargs="+", action="extend", help="today's sites")
    ask("--baseline-column", metavar="C", help="a column of 1 and 0 that marks them, in the file or the sites' points")
    ask("--max-moves", metavar="R", type=int, help="drop at most so many of today's sites")
    ask("--alternatives", metavar="N", type=int, help="the N best sets")
    ask("--within", metavar="LIMIT", type=float, help="the share of the weight that is served within this cost")

    out = parser.add_argument_group("what to write").add_argument
    out("--report", metavar="FILE.html|pdf")
    out("--outlines", metavar="FILE", help="boundaries or roads from a GIS, to lie beneath the report's map")
    out("--geojson", metavar="FILE", help="the plan, for a GIS")
    out("--json", action="store_true", help="print the result as one JSON object")
    reading.add_arguments(parser)


def _size(text: str) -> float:
    return int(text) if text.isdecimal() else reading.amount(text)


def run(given: Namespace) -> int:
    from subviz.gui.app.startup import paint_report, start_without_display

    reading.check_outputs(given, [given.report, given.geojson], [given.outlines])
    if given.report and Path(given.report).suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(f"{given.report}: A report is a web page or a PDF. End its name in .html or .pdf.")
    options = reading.options(given) | {"marks_column": given.baseline_column}
    instance = load(given.file, k=given.k, keep=given.keep, exclude=given.exclude, **options)
    brief = Brief.of(
        instance,
        given.sweep,
        _baseline(given, instance),
        given.max_moves,
        given.alternatives,
        given.within,
        given.time_limit,
        given.threads,
    )
    if given.outlines and not (given.report and instance.mapped):
        raise InputError("Outlines lie beneath the report's map. Give --report, and a file with coordinates.")
    outlines = [outline.points for outline in read_outlines(given.outlines, instance.places)] if given.outlines else []
    if given.geojson:
        check_mappable(instance)
    if given.report:
        start_without_display()
    planner = Planner(brief, each_move=bool(given.report) or not given.json)
    reading.print_notes(instance, aside=given.json)
    with following(lambda: planner.doing):
        warm_up(planner.kernels)
        with stopping_on_interrupt(planner.control):
            plan = planner.execute()
    try:  # Neither a failed save nor a closed pipe may cost the other.
        if given.geojson:
            write_bytes(given.geojson, as_geojson(instance, plan.answer.chosen, brief.baseline))
        if given.report:
            write_bytes(given.report, paint_report(plan, Path(given.report).suffix, outlines))
    finally:
        print(json.dumps(plan.result(), allow_nan=False) if given.json else as_text(plan), flush=True)
        reading.print_warnings(instance)
    return INTERRUPTED if planner.control.stop_reason == "interrupted" else 0


def _baseline(given: Namespace, instance: Instance) -> list[str] | None:
    named: list[str] | None = given.baseline
    if given.baseline_column is None:
        return named
    if named:
        raise InputError("Name today's sites with --baseline or with --baseline-column, and not with both.")
    source = (given.site_points, None) if given.site_points else (given.file, ReadOptions(**reading.options(given)))
    return instance.site_labels(marked_sites(source[0], given.baseline_column, instance.sites, source[1]))
