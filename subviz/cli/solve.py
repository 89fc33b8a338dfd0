"""Solve an instance or a table of your own."""

import json
import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext

from subviz.cli import reading
from subviz.cli.exits import BACKEND_FAILED, INTERRUPTED
from subviz.cli.terminal import following, printing_aside
from subviz.explaining.numbers import counted, duration, gap_between, value_text
from subviz.explaining.results import refutation, spending, unserved_warning, verdict
from subviz.files.report import service_lines, write_assignments, write_curves
from subviz.files.store import load, save
from subviz.problem.legible import legible
from subviz.runs.run import Run
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.solving import stopping_on_interrupt, usual_algorithm
from subviz.runs.warmup import kernels_for, warm_up


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)

    how = parser.add_argument_group("how to solve").add_argument
    how("-a", dest="algorithm", metavar="ALGORITHM", help=f"{reading.ALGORITHMS} (default: the fastest exact one)")
    how("--bip", default="auto", help="auto, native, highs or pulp[:SOLVER], for the reduced BIPs")
    how("--seed", metavar="S", type=int, default=0, help="for a method's random draws")
    how("--lambda", dest="lam", metavar="L", type=int, help="sets that SUB-ICG draws at a time (default: 10k)")
    how("--time-limit", metavar="SECONDS", type=float)

    out = parser.add_argument_group("what to write").add_argument
    out("--json", action="store_true", help="print the result as one JSON object")
    out("-o", dest="output", metavar="RUN.json", help="save the run, to replay it in the window")
    out("--assignments", metavar="FILE.csv", help="write each client's site")

    out("--curves", metavar="FILE.csv", help="write the value, the bound and the counters at each step")
    reading.add_arguments(parser)


def run(given: Namespace) -> int:
    reading.check_outputs(given, [given.output, given.assignments, given.curves])
    instance = load(given.file, k=given.k, keep=given.keep, exclude=given.exclude, **reading.options(given))
    algorithm = given.algorithm or usual_algorithm(instance, given.bip, given.lam)
    options = {name: getattr(given, name) for name in ("bip", "seed", "lam", "time_limit", "threads")}
    with printing_aside() if given.json else nullcontext():
        session = Session(instance, Settings.of(algorithm, **options))
        reading.print_notes(instance, aside=given.json)
        with following(lambda: _progress(session)):
            warm_up(kernels_for(instance, session.algorithm))
            with stopping_on_interrupt(session.control):
                result = session.execute()
    try:  # Neither a failed save nor a closed pipe may cost the other.
        if given.output:
            save(result, given.output)
        if given.assignments:
            write_assignments(given.assignments, instance, result.chosen)
        if given.curves:
            write_curves(given.curves, result)
    finally:
        print(json.dumps(result.result(), allow_nan=False) if given.json else _report(result), flush=True)
        reading.print_warnings(instance)
        print(*(f"{line}\n" for line in refutation(result) if given.json), sep="", end="", file=sys.stderr)
    if result.error:
        print(f"subviz: {result.error}", file=sys.stderr)
        return BACKEND_FAILED
    return INTERRUPTED if result.stop_reason == "interrupted" else 0


def _report(result: Run) -> str:
    noun = result.instance.words.value
    work = zip(
        (result.nodes, result.bip_solves, result.pool_size, result.oracle_calls),
        ("node", "BIP solve", "constraint", "oracle call"),
        strict=True,
    )
    lines = [
        f"{result.instance.title}, by {result.settings.label}",
        f"{verdict(result)} {unserved_warning(result)}".rstrip(),
        *refutation(result),
        "",
        f"{noun.capitalize()}: {result.value:,.10g}",
        f"{'Lower' if result.instance.data.minimizing else 'Upper'} bound: {result.bound:,.10g}",
        f"Sites: {', '.join(result.selected)}",
        *filter(None, [spending(result.instance, result.chosen)]),
        f"Work: {duration(result.seconds)}, {', '.join(counted(*pair) for pair in work)}",
        "",
    ]
    return "\n".join([*map(legible, lines), *service_lines(result.instance, result.chosen)])


def _progress(session: Session) -> str:
    if session.conversion is None or not session.recording.events:
        return "Preparing the solver (the first time, this compiles it)…"
    if session.checking:
        return "The referee is checking the method's bounds…"
    stamp, conversion = session.recording.last_stamp(), session.conversion
    return (
        f"{duration(session.control.seconds())}  best {value_text(conversion, stamp.value)}  "
        f"bound {value_text(conversion, stamp.bound)}  gap {gap_between(conversion, stamp.value, stamp.bound)}  "
        f"{stamp.nodes:,.0f} nodes"
    )
