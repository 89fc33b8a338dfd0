"""Remake the files in instances/. The tests check each stated optimum against a compact MILP."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import subviz
from subviz import Instance, generate

FOLDER = Path(__file__).resolve().parents[1] / "instances"


def by_hand():
    benefits = [[6, 9, 1, 3, 0], [6, 8, 2, 0, 4], [6, 1, 9, 4, 2], [5, 0, 7, 2, 8]]
    return Instance.from_benefits(benefits, 2, sites="ABCDE")


def greedy_trap():
    west = [(34, 56), (38, 44), (41, 52), (35, 47), (40, 60), (14, 52), (19, 40), (20, 62)]
    homes = np.array(west + [(100 - x, 100 - y) for x, y in west], dtype=float)
    masts = {"West": (28, 50), "Middle": (50, 50), "East": (72, 50), "North": (46, 72), "South": (54, 28)}
    covers = [np.flatnonzero(np.hypot(*(homes - mast).T) <= 20) for mast in masts.values()]
    instance = Instance.from_covers(covers, 2, weights=np.ones(len(homes)), sites=masts)
    return instance.with_places(list(masts.values()), homes, radius=20)


def depots():
    places = generate("loc-map", 80, 8, seed=3).places
    distances = np.linalg.norm(places.clients[:, None] - places.sites, axis=2).round()
    people = np.random.default_rng(3).integers(1, 10, len(distances))
    return Instance.from_costs(distances, 8, weights=people).with_places(places.sites, places.clients)


def rumour():
    """Each of four cliques has a few people whom its members heed. Three stars share one wide audience."""
    random = np.random.default_rng(18)
    clique, own = np.repeat(np.arange(4), 12), np.repeat(np.arange(4), 4)
    local = (clique[:, None] == own) * (random.random((48, 16)) < 0.6) * random.uniform(0.3, 0.9, (48, 16))
    famous = (random.random((48, 1)) < 0.5) * random.uniform(0.1, 0.5, (48, 3))
    names = [f"{group}{number}" for group in "ABCD" for number in range(1, 5)] + ["Star1", "Star2", "Star3"]
    return Instance.from_probabilities(np.hstack([local, famous]).round(2), 4, sites=names)


def orchard():
    plants = "Apple Pear Cherry Plum Lime Willow Hazel Clover Borage Thyme Sage Lavender Aster Ivy Heather Crocus"
    random, months = np.random.default_rng(5), "Feb Mar Apr May Jun Jul Aug Sep Oct Nov"
    peaks = np.array([3, 2.4, 2.2, 1.8, 4.6, 1.2, 0.2, 4.5, 5, 4.8, 4.2, 5.4, 7.4, 8.2, 6.6, 0.6])
    spreads, amounts = random.uniform(0.5, 1.5, 16), random.uniform(4, 12, 16)
    nectar = amounts[:, None] * np.exp(-(((np.arange(10) - peaks[:, None]) / spreads[:, None]) ** 2) / 2)
    return Instance.from_features(nectar.round(), 4, sites=plants.split(), clients=months.split())


def markets():
    """Rents are higher where more people live near."""
    instance = generate("loc-map", 22, 5, seed=12)
    appeal, random = instance.data.matrix.sum(axis=0), np.random.default_rng(12)
    rents = (10 + 25 * appeal / appeal.max() * random.uniform(0.5, 1.3, 22)).round()
    sides = np.array(["West", "Middle", "East"])[instance.places.sites[:, 0].argsort().argsort() * 3 // 22]
    instance = replace(instance, rules=replace(instance.rules, group_noun="district"))
    return instance.what_if(k=22, site_costs=rents, budget=110, groups=sides, per_group=(1, 2))


def paper(kind, n, k, remark):
    note = f"One of the paper's classes, from subviz generate {kind} -n {n} -k {k} --seed 1. {remark}"
    return f"paper-{kind}-{n}-{k}", f"Paper {kind.upper()} n={n} k={k}", note, generate(kind, n, k, seed=1)


EXAMPLES = [
    (
        "libraries",
        "Libraries",
        "A county can keep 5 of its 25 libraries open, and each of 100 villages benefits from the nearest one. "
        "There are 53,130 ways to choose. Can we prove one the best without trying them all?",
        generate("loc-map", 25, 5, seed=2),
    ),
    (
        "by-hand",
        "By hand",
        "Each client, a row, gets its largest number among the chosen columns. With five sites and four clients, every "
        "step can be checked by hand.",
        by_hand(),
    ),
    (
        "greedy-trap",
        "Greedy's trap",
        "Two masts are to cover as many homes as they can. The mast that covers most alone is in no best pair.",
        greedy_trap(),
    ),
    (
        "dozen",
        "A dozen sites",
        "Each client gets its largest benefit among the chosen sites. The benefits are random, and the trees are small "
        "enough to read.",
        generate("loc", 12, 4, seed=1),
    ),
    (
        "clinics",
        "Clinics",
        "Six clinics are to serve 160 neighbourhoods, whose benefit falls with the distance to the nearest. BB-ICG+ "
        "prunes in several ways.",
        generate("loc-map", 40, 6, seed=20),
    ),
    (
        "sensors",
        "Sensors",
        "Each sensor covers a disc, and six are to cover as much weight as they can. Greedy misses the optimum.",
        generate("cov-map", 40, 6, seed=43, probability=0.05),
    ),
    (
        "depots",
        "Depots",
        "Eight depots are to keep the clients' total distance low: the p-median problem. Of all the algorithms, the "
        "Lagrangian one is much the fastest here.",
        depots(),
    ),
    paper("loc", 30, 5, "Every algorithm finishes at once."),
    paper("loc", 45, 8, "A* needs millions of nodes."),
    paper("loc", 55, 8, "It is the hardest of them."),
    paper("cov", 30, 5, "It is the easiest of them."),
    paper("cov", 55, 8, "It is the largest with coverage."),
    (
        "rumour",
        "Spreading the word",
        "Influence: tell four people, so that many hear of it. Greedy starts with a star; the best choice has none.",
        rumour(),
    ),
    (
        "stations",
        "Weather stations",
        "Information: place five stations so that they tell most about a region. Neighbours say much the same.",
        generate("info", 24, 5, seed=2),
    ),
    (
        "orchard",
        "A garden for bees",
        "Variety: plant four species, so that every month has nectar. Greedy misses. The amounts are made up.",
        orchard(),
    ),
    (
        "markets",
        "Markets",
        "Each of 22 squares has a rent, and the town can spend 110 on markets. Each of its three districts must get "
        "one or two. The best squares are also the dearest.",
        markets(),
    ),
]

if __name__ == "__main__":
    for number, (stem, name, note, instance) in enumerate(EXAMPLES):
        optimum = subviz.solve(instance).value
        subviz.save(replace(instance, name=name, notes=(note,), optimum=optimum), FOLDER / f"{number:02}-{stem}.json")
