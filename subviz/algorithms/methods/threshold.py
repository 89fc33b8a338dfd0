"""Threshold greedy, by Badanidiyuru and Vondrák."""

from subviz.algorithms.own.search import Search


def threshold_greedy(search: Search, epsilon: float = 0.1) -> None:
    """Takes every site that gains as much as a falling threshold. It reaches 1 − 1/e − ε of the optimum.

    1. Let w be the largest gain d.
    2. Go through the sites, and add each that gains at least w, while |S| < k.
    3. Lower w to (1 − ε) w, or to 0 once it is below εd/n. If |S| < k, go to 2.
    4. S* ← S.
    """
    if not 0 < epsilon < 1:
        raise ValueError("epsilon must lie between 0 and 1.")
    chosen = list(search.kept)
    threshold = largest = search.gains(chosen, search.free).max(initial=0.0)
    search.say(f"The largest gain is {largest:.5g}.", line=1)
    while len(chosen) < search.k:
        for site in search.free:
            if len(chosen) < search.k and site not in chosen and max(search.gains(chosen, [site])[0], 0) >= threshold:
                chosen.append(site)
                search.say(f"Site {search.instance.sites[site]} gains enough, so it joins S.", line=2)
        if len(chosen) < search.k:
            threshold = (1 - epsilon) * threshold if threshold > epsilon * largest / search.n else 0.0
            search.say(f"The threshold falls to {threshold:.5g}.", line=3)
    search.say("S is full.", line=4)
    search.offer(chosen)
