"""Write a seeded random instance."""

from argparse import ArgumentParser, Namespace

from subviz.files.store import save
from subviz.files.writing import check_writable
from subviz.problem.errors import InputError
from subviz.problem.generators import KINDS, generate


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND", choices=KINDS, help=", ".join(KINDS))
    parser.add_argument("-n", type=int, required=True, help="sites")
    parser.add_argument("-m", type=int, help="clients (default: n + 1, or 4n on a map)")
    parser.add_argument("-k", type=int, help="sites to choose; with a budget, the most")
    parser.add_argument(
        "--budget", metavar="B", type=float, help="give each site a cost from 0.5 to 1.5, and spend this"
    )
    parser.add_argument("--seed", metavar="S", type=int, default=0)
    parser.add_argument(
        "--probability",
        metavar="P",
        type=float,
        help="of a link between a site and a client (default: 0.07, or 0.1 for inf)",
    )
    parser.add_argument("-o", dest="output", metavar="FILE", required=True)


def run(given: Namespace) -> int:
    check_writable(given.output)
    if given.k is given.budget is None:
        raise InputError("Say with -k how many sites to choose, or give --budget.")
    more = {name: getattr(given, name) for name in ("m", "seed", "probability", "budget")}
    instance = generate(given.kind, given.n, given.n if given.k is None else given.k, **more)
    save(instance, given.output)
    print(f"Wrote {instance.title} to {given.output}")
    return 0
