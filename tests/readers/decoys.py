"""Clean random tables of many kinds, and the same with one decoy under a nonsense name."""

import numpy as np

from subviz.problem.errors import InputError
from tests.readers.helpers import read

DECOYS = ("marks", "row of marks", "counts", "populations", "row of prices", "degrees", "metres", "ids")


def clean(random):
    """The meaning of the values, and the matrix. A fifth of the maps have one site or one client far away."""
    m, n = (int(np.exp(random.uniform(np.log(low), np.log(high)))) for low, high in ((6, 300), (3, 40)))
    values = random.choice(["cost", "cost", "benefit", "probability"])
    if random.random() < 0.7:
        towns = random.random((random.integers(2, 6), 2))
        spread = random.choice([0.08, 0.3])
        clients, sites = (random.normal(towns[random.integers(len(towns), size=size)], spread) for size in (m, n))
        if random.random() < 0.2:
            far = (clients, sites)[random.integers(2)]
            far[random.integers(len(far))] += random.uniform(3, 30)
        matrix = np.linalg.norm(clients[:, None] - sites, axis=2) * random.uniform(1, random.choice([1, 1.2]), (m, n))
        matrix = matrix if values == "cost" else np.exp(-matrix / random.uniform(0.2, 1))
    else:
        matrix = random.random((m, n)) * (random.random((m, n)) < random.choice([1, 1, 0.3 + 0.7 * (values == "cost")]))
    if values == "probability":
        return values, matrix.round(random.choice([2, 3, 15]))
    scale = random.choice([30, 60, 1800, 20_000] if values == "cost" else [1, 10, 100])
    return values, (scale * matrix).round(random.choice([0, 1, 2, 15] if scale > 1 else [2, 3, 15]))


def with_decoy(matrix, decoy, random):
    """The matrix, and whether the decoy's lines are rows, and their places. Most stand at an end."""
    across = decoy.startswith("row")
    size, count = matrix.shape[::-1] if across else matrix.shape
    marks = random.permutation(np.arange(size) < max(1, round(size * random.uniform(0.1, 0.5))))
    lines = {
        "marks": [marks],
        "row of marks": [marks],
        "counts": [random.poisson(random.uniform(2, 8), size)],
        "populations": [random.lognormal(np.log(random.uniform(10, 100) * matrix.max()), 0.7, size).round()],
        "row of prices": [(random.uniform(10, 100) * matrix.max() * random.uniform(0.3, 1.7, size)).round()],
        "degrees": [(random.uniform(*span) + 0.4 * random.random(size)).round(5) for span in ((30, 60), (2, 25))],
        "metres": [(middle + 30_000 * random.random(size)).round() for middle in (450_000, 5_800_000)],
        "ids": [random.choice([1, 101, 1001]) + np.arange(size)],
    }[decoy]
    at = random.choice([0, count, count, random.integers(count + 1)])
    return (
        np.insert(matrix, [at], np.array(lines, float) if across else np.array(lines, float).T, 1 - across),
        across,
        range(at, at + len(lines)),
    )


def doubts(values, matrix, across=False, places=()):
    """What reading it as a file warns of or asks, and the decoy's names."""
    rows, columns = ([f"{letter}{at}" for at in range(size)] for letter, size in zip("cs", matrix.shape, strict=True))
    names = ["Blorp", "Quax"][: len(places)]
    for at, name in zip(places, names, strict=True):
        (rows if across else columns)[at] = name
    lines = [["zone", *columns], *([row, *(f"{x:.15g}" for x in line)] for row, line in zip(rows, matrix, strict=True))]
    try:
        return " ".join(read("\n".join(map(",".join, lines)), values=values).warnings), names
    except InputError as error:
        return str(error), names


def trial(seed, decoy=None):
    """Whether the decoy is named or, without one, whether anything is doubted."""
    values, matrix = clean(random := np.random.default_rng(seed))
    if decoy is None:
        return bool(doubts(values, matrix)[0])
    said, names = doubts(values, *with_decoy(matrix, decoy, random))
    return any(name in said for name in names)
