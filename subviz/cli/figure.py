"""Draw a saved run, or overlay several."""

from argparse import ArgumentParser, Namespace

from subviz.files.disk import check_writable
from subviz.files.store import load_run


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("runs", metavar="RUN.json", nargs="+")
    parser.add_argument("--view", choices=("bounds", "tree", "pool", "instance"), default="bounds")
    parser.add_argument("-o", dest="output", metavar="FILE.png|svg|pdf", required=True)


def run(given: Namespace) -> int:
    from subviz.gui.startup import draw_figure

    check_writable(given.output)
    draw_figure([load_run(path) for path in given.runs], given.view, given.output)
    print(f"Wrote {given.output}")
    return 0
