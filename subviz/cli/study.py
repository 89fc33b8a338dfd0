"""Run many algorithms on many instances."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from time import monotonic

from subviz.cli import reading
from subviz.cli.exits import INTERRUPTED
from subviz.cli.terminal import ProgressLine
from subviz.problem.checks import real_number
from subviz.problem.errors import InputError
from subviz.problem.generators import KINDS
from subviz.readers.options import flag
from subviz.study import design, markup
from subviz.study.cluster import Cluster
from subviz.study.executors import Cores, Executor, usual_jobs
from subviz.study.findings import Findings
from subviz.study.folder import Folder
from subviz.study.others import read_others
from subviz.study.paper import paper_figures
from subviz.study.published import read_published
from subviz.study.runner import Runner
from subviz.study.tables import Published, Style, tables

_BAR = 24


def add_arguments(parser: ArgumentParser) -> None:
    what = parser.add_argument_group("the instances")
    source = what.add_mutually_exclusive_group(required=True).add_argument
    source("--paper", action="store_true", help="the paper's 24 classes; -n, -k and --instances narrow them")
    source("--kinds", metavar="KIND", nargs="+", action="extend", choices=KINDS, help=", ".join(KINDS))
    source(
        "--files",
        metavar="FILE",
        nargs="+",
        action="extend",
        help="instances or tables of your own, or FILE.py:NAME, a function that returns instances",
    )
    what.add_argument("-n", type=int, nargs="+", action="extend", help="numbers of sites")
    what.add_argument("-k", type=int, nargs="+", action="extend", help="numbers of sites to choose")
    what.add_argument("--instances", metavar="I", type=int, help="in each class, seeds 1 to I (default: 5)")

    runs = parser.add_argument_group("the runs")
    runs.add_argument(
        "-a",
        dest="algorithms",
        metavar="ALGORITHM",
        nargs="+",
        action="extend",
        help=f"{reading.ALGORITHMS} (default: the paper's six exact ones)",
    )
    runs.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        default=design.PAPER_TIME_LIMIT,
        help="for each run (default: %(default)g)",
    )
    runs.add_argument("--bip", default="auto", help="the back end, as for solve")
    where = runs.add_mutually_exclusive_group().add_argument
    where("--jobs", metavar="J", type=int, help="worker processes (default: one a core, up to 4)")
    where("--scheduler", metavar="ADDRESS", help="send the runs to this Dask scheduler")

    out = parser.add_argument_group("the results").add_argument
    out("--published", metavar="FILE", nargs="?", const="", help="show the paper's figures, or a CSV's, beside ours")
    out(
        "--results", metavar="FILE.csv", nargs="+", action="extend", help="add another solver's result on each instance"
    )
    out(
        "--geometric",
        metavar="SHIFT",
        nargs="?",
        const=1.0,
        type=float,
        help="geometric means, shifted by 1 s or SHIFT",
    )
    out("--spread", action="store_true", help="show the least and the largest figure beside each mean")
    out("-o", dest="output", metavar="FOLDER", required=True, help="the same command resumes a study here")

    reading.add_arguments(parser)


def run(given: Namespace) -> int:
    algorithms = tuple(given.algorithms or design.PAPER_ALGORITHMS)
    study = design.Study.of(_cases(given), algorithms, given.time_limit, given.bip)
    published = (
        None if given.published is None else read_published(given.published) if given.published else paper_figures()
    )
    others = [result for path in given.results or () for result in read_others(path, study)]
    shift = None if given.geometric is None else real_number(given.geometric, "The shift")
    runner, status = Runner(study, Folder(given.output)), 0
    line = _ProgressBar(runner)
    try:
        runner.execute(partial(_executor, given), line.refresh)
    except KeyboardInterrupt:
        status = INTERRUPTED
    finally:
        line.clear()
    if runner.results:
        if others:
            runner.folder.add_others(study, others)
        _report(runner.folder, published, Style(shift, given.spread))
    for case in {case.name: case for case in study.cases}.values():
        if case.loaded:
            reading.print_warnings(case.loaded, case.name)
    if status:
        print("Interrupted. The same command resumes the study.", file=sys.stderr)
    return status


def _cases(given: Namespace) -> tuple[design.Case, ...]:
    if given.files:
        if given.n or given.instances is not None:
            raise InputError("-n and --instances describe a grid. Leave them out with --files.")
        return design.cases_in(given.files, given.k or (), **reading.options(given))
    for name in reading.options(given).keys() - {"budget"}:
        raise InputError(f"{flag(name)} describes a table. Leave it out, or give --files.")
    if given.kinds and not (given.n and (given.k or given.budget is not None)):
        raise InputError("A grid needs its sizes. Give -n and -k, such as: -n 20 30 -k 5")
    changes = {"kinds": given.kinds, "ns": given.n, "ks": given.k, "instances": given.instances}
    changes |= {} if given.budget is None else {"budget": given.budget, "ks": given.k or ()}
    return replace(design.PAPER_GRID, **{key: new for key, new in changes.items() if new is not None}).cases()


def _executor(given: Namespace) -> Executor:
    if given.scheduler is not None:
        return Cluster(given.scheduler)
    return Cores(usual_jobs() if given.jobs is None else given.jobs)


def _report(folder: Folder, published: Published | None, style: Style) -> None:
    findings = Findings.read(folder)
    every = tables(findings, published, style)
    markup.export_all(every, folder.path)
    same = "On each instance, all found the same value."
    print(*(same if table.says_nothing else markup.plain(table) for table in every), sep="\n\n\n")
    print(
        f"\n{findings.done:,} of {findings.study.size:,} runs are in {folder.path / 'results.csv'}, "
        "beside tables.csv, tables.md and tables.tex.",
        flush=True,
    )
    for warning in findings.warnings():
        print(f"WARNING: {warning}", file=sys.stderr)


class _ProgressBar(ProgressLine):
    """On a terminal, a bar and the time left."""

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner, self._due = runner, 0.0

    def refresh(self) -> None:
        if self.visible and monotonic() >= self._due:
            filled = _BAR * len(self._runner.results) // self._runner.study.size
            self.show(f"[{'#' * filled:.<{_BAR}}] {self._runner.progress()}")
            self._due = monotonic() + 0.5
