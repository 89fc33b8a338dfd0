"""Stochastic greedy, by Mirzasoleiman, Badanidiyuru, Karbasi, Vondrák and Krause."""

import math

from subviz.algorithms.own.search import Search


def stochastic_greedy(search: Search, epsilon: float = 0.1) -> None:
    """Greedy on a random sample at each pick. Under k alone, it averages 1 − 1/e − ε of the optimum.

    1. Draw (n/k) ln(1/ε) of the sites that are left.
    2. Add the one of them that gains most, for any cost, to S. Repeat until S is full.
    3. S* ← S.
    """
    if not 0 < epsilon < 1:
        raise ValueError("epsilon must lie between 0 and 1.")
    chosen, picks = list(search.kept), search.k - len(search.kept)
    while left := search.fitting(chosen):
        size = min(math.ceil(len(search.free) / picks * math.log(1 / epsilon)), len(left))
        sample = search.random.choice(left, size, replace=False).tolist()
        search.say(f"The sample has {size} of the {len(left)} sites that are left.", line=1)
        chosen.append(site := sample[(search.gains(chosen, sample) / search.costs[sample]).argmax()])
        search.say(f"Site {search.instance.sites[site]} is the best among them, so it joins S.", line=2)
    search.say("S is full.", line=3)
    search.offer(chosen)
