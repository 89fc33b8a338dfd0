"""Write a saved run, or a lesson, as one web page."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from subviz.cli.terminal import ProgressLine
from subviz.files.lessons import read_lesson
from subviz.files.store import load_run
from subviz.files.writing import check_writable, write_bytes
from subviz.problem.errors import InputError
from subviz.runs.run import Run
from subviz.teaching.course import Course
from subviz.teaching.practice import practice


def add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    source("source", metavar="RUN.json", nargs="?", help="a saved run, or a lesson's .toml file")
    source("--practice", metavar="SEED", type=int, help="the questions that Learn ▸ Practise asks for this seed")
    parser.add_argument("-o", dest="output", metavar="FILE.html", required=True)


def run(given: Namespace) -> int:
    from subviz.gui.app.startup import paint_page

    if Path(given.output).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{given.output}: A replay is a web page. End its name in .html.")
    check_writable(given.output)
    line = ProgressLine()
    try:
        page = paint_page(_content(given), lambda share: line.show(f"Painting the page… {share:.0%}"))
    finally:
        line.clear()
    write_bytes(given.output, page)
    print(f"Wrote {given.output}, {len(page) / 1e6:.1f} MB")
    return 0


def _content(given: Namespace) -> Run | Course:
    if given.source is None:
        return practice(given.practice)
    return read_lesson(given.source).perform() if Path(given.source).suffix == ".toml" else load_run(given.source)
