"""The largest input that is accepted. Each limit is checked before anything of that size is allocated."""

from subviz.problem.errors import InputError

MAX_SITES = 100_000
MAX_CLIENTS = 2_000_000
MAX_CELLS = 50_000_000
"""Entries of a dense matrix, or covered pairs of a sparse one."""
MAX_DERIVED_CELLS = 4_000_000
"""Under a radius, a graph or a sparse table keeps all its costs for a plan only up to so many."""
MAX_FILE_BYTES = 1 << 30
MAX_LAMBDA = 100_000
MAX_THREADS = 64
MAX_NESTING = 32
MAX_VALUE = 1e100
"""Sums and products of numbers up to this cannot overflow."""
SMALLEST = 1e-300
"""Where all the values of f are below this, rounding in products can exceed the tolerance. Sums stay exact."""


def is_large(clients: int, sites: int) -> bool:
    """From here on points are not made a matrix, and `lagrangian` uses its means for real sizes."""
    return clients * sites > 250_000 and sites > 100


def check_size(clients: int, sites: int, cells: int | None = None) -> None:
    """Refuse a problem that is empty or too large. A sparse one says how many `cells` it stores."""
    if sites < 1 or clients < 1:
        raise InputError(f"There are {sites:,} sites and {clients:,} clients. Give at least one site and one client.")
    for count, limit, noun in (
        (sites, MAX_SITES, "sites"),
        (clients, MAX_CLIENTS, "clients"),
        (clients * sites if cells is None else cells, MAX_CELLS, "client-site pairs"),
    ):
        if count > limit:
            raise InputError(
                f"{count:,} {noun} are more than the limit of {limit:,}. Merge nearby clients, or drop candidate sites."
            )
