"""Sieve-streaming, by Badanidiyuru, Mirzasoleiman, Karbasi and Krause."""

import math

from subviz.algorithms.own.search import Search


def sieve_streaming(search: Search, epsilon: float = 0.1) -> None:
    """Sees each site once, and keeps a set for each guess at the optimum. Under k alone, it has 1/2 − ε of that.

    1. Take the next site. Let d be the largest gain of one site so far.
    2. Keep a set S for each guess v = (1 + ε)^{j} from d to 2kd.
    3. Add the site to each S that it fits, and to which it adds at least (v/2 − f(S)) / (k − |S|). Go to 1.
    4. Fill the best S up with the first other sites, and let it be S*.
    """
    if not 0 < epsilon < 1:
        raise ValueError("epsilon must lie between 0 and 1.")
    kept, picks, largest = list(search.kept), search.k - len(search.kept), 0.0
    sieves: dict[int, tuple[list[int], float, set[int]]] = {}  # By j: the set, what it adds, and what still fits it
    fresh = kept, 0.0, set(search.fitting(kept))
    for site in sorted(fresh[2]):
        largest = max(largest, search.gains(kept, [site])[0])
        if largest > 0:
            low, high = (math.log(end, 1 + epsilon) for end in (largest, 2 * picks * largest))
            sieves = {j: sieves.get(j, fresh) for j in range(math.ceil(low), math.floor(high) + 1)}
        joined = 0
        for j, (chosen, worth, fits) in sieves.items():
            wanted = ((1 + epsilon) ** j / 2 - worth) / max(search.k - len(chosen), 1)
            if site in fits and (gain := search.gains(chosen, [site])[0]) >= wanted:
                sieves[j], joined = ([*chosen, site], worth + gain, set(search.fitting([*chosen, site]))), joined + 1
        search.say(f"Site {search.instance.sites[site]} joins {joined} of the {len(sieves)} sets.", line=3)
    best, *_ = max(sieves.values(), key=lambda sieve: sieve[1], default=fresh)
    search.say(f"The stream has ended, and the best set has {len(best)} of its {search.k} sites.", line=4)
    while left := search.fitting(best):
        best = [*best, left[0]]
    search.offer(best)
