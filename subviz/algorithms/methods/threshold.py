"""Threshold greedy, by Badanidiyuru and Vondrák."""

from subviz.algorithms.own.search import Search


def threshold_greedy(search: Search, epsilon: float = 0.1) -> None:
    """Takes each site that gains as much as a falling threshold. Under k alone, it has 1 − 1/e − ε of the optimum.

    1. Let w be the largest gain d. With a budget, each gain is divided by its site's share of it.
    2. Go through the sites, and add each that gains at least w and still fits.
    3. Lower w to (1 − ε) w, or to 0 once it is below εd/n. Unless S is full, go to 2.
    4. S* ← S.
    """
    if not 0 < epsilon < 1:
        raise ValueError("epsilon must lie between 0 and 1.")
    chosen, left = list(search.kept), list(search.fitting(()))
    threshold = largest = (search.gains(chosen, left) / search.costs[left])[search.costs[left] > 1e-20].max(initial=0.0)
    search.say(f"The largest gain is {largest:.5g}.", line=1)
    fits = set(left)
    while fits:
        for site in left:
            if site in fits and max(search.gains(chosen, [site])[0], 0) / search.costs[site] >= threshold:
                fits = set(search.fitting(chosen := [*chosen, site]))
                search.say(f"Site {search.instance.sites[site]} gains enough, so it joins S.", line=2)
        if fits:
            threshold = (1 - epsilon) * threshold if threshold > epsilon * largest / search.n else 0.0
            search.say(f"The threshold falls to {threshold:.5g}.", line=3)
    search.say("S is full.", line=4)
    search.offer(chosen)
