"""Find the best sites, and answer what comes next: how many, against today's, the runners-up."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from subviz.cli import reading
from subviz.cli.exits import INTERRUPTED
from subviz.cli.terminal import following
from subviz.files.document import Document
from subviz.files.store import load, plan_document
from subviz.files.writing import write_bytes
from subviz.planning import plan_json, save
from subviz.planning.brief import Brief
from subviz.planning.geojson import as_geojson, check_mappable
from subviz.planning.outcome import Plan
from subviz.planning.planner import Planner
from subviz.planning.report import as_text
from subviz.planning.service import with_radius
from subviz.planning.summaries import which
from subviz.problem.checks import real_number
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.nouns import Nouns
from subviz.readers import ReadOptions
from subviz.readers.containers.source import read_outlines
from subviz.readers.layouts.marking import marked_sites
from subviz.runs.solving import stopping_on_interrupt
from subviz.runs.warmup import warm_up

_QUESTIONS = ("sweep", "baseline", "max_moves", "alternatives", "within", "target", "farthest", "fairest")
_NO_AIM = {"target": None, "farthest": None, "fairest": False}


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)
    aim = parser.add_argument_group("the aim, if not the best value").add_argument
    aim("--target", metavar="PERCENT", type=_percentage, help="the fewest or cheapest sites with this share --within")
    aim("--farthest", metavar="X", type=float, help="the least mean with nobody farther than this")
    aim("--fairest", action="store_true", default=None, help="the least farthest trip, and then the least mean")

    ask = parser.add_argument_group("what to find out").add_argument
    ask("--time-limit", metavar="SECONDS", type=float, help="for all of it together")
    ask("--sweep", metavar=("FROM", "TO"), type=_size, nargs=2, help="the best plan for each of these k, or budgets")
    ask("--baseline", metavar="ID", nargs="+", action="extend", help="today's sites")
    ask("--baseline-column", metavar="C", help="a column of 1 and 0 that marks them, in the file or the sites' points")
    ask("--max-moves", metavar="R", type=int, help="drop at most so many of today's sites")
    ask("--alternatives", metavar="N", type=int, help="the N best sets")
    ask("--within", metavar="LIMIT", type=float, help="the share of the weight that is served within this cost")
    ask("--again", action="store_true", help="search again, where FILE is a saved plan")

    out = parser.add_argument_group("what to write").add_argument
    out("-o", dest="output", metavar="PLAN.json", help="the plan with its data, to open again")
    out("--report", metavar="FILE.html|pdf")
    out("--title", metavar="TEXT")
    out("--unit", metavar="TEXT", help="of the costs, such as m or min")
    for name, example in zip(Nouns._fields[:3], ("clinic", "area", "people"), strict=True):
        out(f"--{name}-word", metavar="WORD", help=f"such as {example}")
    out("--currency", dest="currency_word", metavar="SIGN", help="of the sites' costs, such as $ or CHF")
    out("--outlines", metavar="FILE", help="boundaries or roads from a GIS, to lie beneath the report's map")
    out("--geojson", metavar="FILE", help="the plan, for a GIS")
    out("--json", action="store_true", help="print the result as one JSON object")
    reading.add_arguments(parser)


def _size(text: str) -> float:
    return int(text) if text.isdecimal() else reading.amount(text)


def _percentage(text: str) -> float:
    return float(text.rstrip("% "))


def run(given: Namespace) -> int:
    from subviz.gui.app.startup import paint_report, start_without_display

    reading.check_outputs(given, [given.report, given.geojson, given.output], [given.outlines])
    if given.report and Path(given.report).suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(f"{given.report}: A report is a web page or a PDF. End its name in .html or .pdf.")
    subject = _subject(given)
    instance = _worded(subject.instance, given)
    if given.outlines and not ((given.report or given.output) and instance.mapped):
        raise InputError("Outlines lie beneath the report's map. Give --report, and a file with coordinates.")
    outlines = [outline.points for outline in read_outlines(given.outlines, instance.places)] if given.outlines else []
    if given.geojson:
        check_mappable(instance)
    if given.report:
        start_without_display()
    reading.print_notes(instance, aside=given.json)
    plan = (
        subject.worded_as(instance) if isinstance(subject, Plan) else _found(replace(subject, instance=instance), given)
    )
    plan = replace(plan, outlines=tuple(outlines) or plan.outlines)
    try:  # Neither a failed save nor a closed pipe may cost the other.
        if given.output:
            save(plan, given.output)
        if given.geojson:
            write_bytes(given.geojson, as_geojson(instance, plan.shown.chosen, plan.brief.baseline, which(plan)))
        if given.report:
            write_bytes(given.report, paint_report(plan, Path(given.report).suffix))
    finally:
        print(json.dumps(plan.result(), allow_nan=False) if given.json else as_text(plan), flush=True)
        reading.print_warnings(instance)
    return INTERRUPTED if plan.stop_reason == "interrupted" and isinstance(subject, Brief) else 0


def _found(brief: Brief, given: Namespace) -> Plan:
    planner = Planner(brief, each_move=bool(given.report or given.output) or not given.json)
    with following(lambda: planner.doing):
        warm_up(planner.kernels)
        with stopping_on_interrupt(planner.control):
            return planner.execute()


def _subject(given: Namespace) -> Plan | Brief:
    """A saved plan as it is, unless something new is asked. Then its questions hold for the rest."""
    asked = {name: value for name in _QUESTIONS if (value := getattr(given, name)) is not None}
    options, problem = reading.options(given), {"k": given.k, "keep": given.keep, "exclude": given.exclude}
    if given.target is not None and (given.k or given.budget is not None):
        raise InputError("With --target, subviz finds how many sites or how much it takes. Leave out -k and --budget.")
    saved = plan_document(given.file)
    if saved and not (asked or options or any(problem.values()) or given.again or given.baseline_column):
        return plan_json.plan_in(saved, given.file)
    radius = options.pop("radius", None) if saved else None
    instance = load(
        given.file, **problem, **options, marks_column=given.baseline_column, any_k=given.target is not None
    )
    if saved:
        instance, before = _still_asked(given, saved, instance, radius)
        asked = before | asked
    asked["baseline"] = _baseline(given, instance) or asked.get("baseline")
    return Brief.of(instance, **asked, time_limit=given.time_limit, threads=given.threads)


def _still_asked(
    given: Namespace, saved: Document, instance: Instance, radius: float | None
) -> tuple[Instance, Document]:
    """A saved plan's costs, and those of its questions that the new ones leave standing."""
    stored, before = plan_json.questions_in(saved, given.file)
    instance = replace(instance, data=stored.data)
    was_priced = bool(stored.site_costs) if before["target"] else stored.budget is not None
    if radius is not None:
        if not stored.data.travel:
            raise InputError(f"{given.file}: It has no costs to apply a radius to. Leave --radius out.")
        instance = with_radius(instance, real_number(radius, "The radius"))
    if radius is not None or any(getattr(given, name) is not None for name in _NO_AIM):
        before |= _NO_AIM
    if given.k or given.budget is not None:
        before["target"] = None
    priced = bool(instance.site_costs) if before["target"] or given.target else instance.budget is not None
    if priced != was_priced:  # A sweep of k is none of budgets.
        before["sweep"] = None
    return instance, before


def _worded(instance: Instance, given: Namespace) -> Instance:
    nouns = Nouns(*(getattr(given, f"{name}_word") or own for name, own in instance.nouns._asdict().items()))
    unit = instance.unit if given.unit is None else given.unit
    return replace(instance, name=given.title or instance.name, unit=unit, nouns=nouns)


def _baseline(given: Namespace, instance: Instance) -> list[str] | None:
    named: list[str] | None = given.baseline
    if given.baseline_column is None:
        return named
    if named:
        raise InputError("Name today's sites with --baseline or with --baseline-column, and not with both.")
    source = (given.site_points, None) if given.site_points else (given.file, ReadOptions(**reading.options(given)))
    return instance.site_labels(marked_sites(source[0], given.baseline_column, instance.sites, source[1]))
