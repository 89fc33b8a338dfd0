"""The compact MILP on HiGHS: what one would write without subviz."""

from typing import Any

import numpy as np

from subviz.algorithms.own.search import Search

_OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
_OPTIONS |= {"mip_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
_BLUR = 1e-6
"""HiGHS cannot be trusted with differences below this share of the largest amount."""


def milp(search: Search) -> None:
    """One integer program with a variable for each client and amount, solved by HiGHS.

    1. Maximize Σ g x_{ig}, where Σ_{g} x_{ig} ≤ 1, Σ y_{j} = k or the rules hold,
       and x_{ig} ≤ Σ y_{j} over the sites that give i the amount g.
    2. While HiGHS searches, try each of its solutions as S*, and note its bound.
    3. HiGHS has closed its gap: stop.
    """
    import highspy

    clients, sites, amounts = search.benefits()
    least = np.full(clients.max(initial=0) + 1, np.inf)
    np.minimum.at(least, clients, amounts)
    least[np.bincount(clients, minlength=1) < search.n] = 0.0
    amounts = amounts - least[clients]  # What a client gets from any set would only blur the rest.
    scale, endings = amounts.max(initial=0.0) or 1.0, list[BaseException]()
    # Where some amounts are dwarfed by others, as by a cost that stands for "too far", its word is no proof.
    steps = np.diff(np.unique(np.append(amounts, 0.0)))
    blur = _BLUR * scale * (len(steps) > 0 and np.median(steps) < _BLUR * scale / len(steps) ** 0.5)
    model = _model(highspy.Highs(), search, clients, sites, amounts / scale)
    search.say(f"The program has {model.getNumCol():,} variables and {model.getNumRow():,} rows.", line=1)
    search.say("HiGHS starts its search.", line=2)
    told = [np.inf]

    def report(event: Any, solution: bool) -> None:
        """No exception may pass through HiGHS, so the one that ends the run waits until it has returned."""
        try:
            if solution and not endings:
                _try(search, event.data_out.mip_solution)
            if (bound := (_BLUR - event.data_out.mip_dual_bound) * scale) < told[0] * (1 - 1e-5):
                search.bound(least.sum() + bound)
                told[0] = bound
            search.gains([], [])  # Any call lets the run pause or stop.
        except BaseException as ending:
            endings.append(ending)
        if not solution:
            event.interrupt(bool(endings))

    model.cbMipImprovingSolution.subscribe(lambda event: report(event, True))
    model.cbMipInterrupt.subscribe(lambda event: report(event, False))
    while True:
        highspy.Highs.resetGlobalScheduler(True)  # It would refuse another number of threads than it had last.
        model.run()
        highspy.Highs.resetGlobalScheduler(True)
        if endings:
            raise endings[0]
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with: {model.modelStatusToString(model.getModelStatus())}.")
        if not len(dear := _try(search, model.getSolution().col_value)):
            break
        model.addRow(0, len(dear) - 1, len(dear), dear.astype(np.int32), np.ones(len(dear)))
    search.say("HiGHS has closed its gap.", line=3)
    search.bound(search.best_value + blur)


def _try(search: Search, solution: Any) -> Any:
    """Offer its sites. Return them if they overspend, which HiGHS's tolerance allows."""
    sites = np.flatnonzero(np.array(solution[: search.n]) > 0.5)
    if len(sites) and not search.allows(sites):
        return sites
    search.offer(sites if len(sites) else search.fitting(())[:1])  # Where no site adds anything, it may choose none.
    return ()


def _model(model: Any, search: Search, clients: Any, sites: Any, amounts: Any) -> Any:
    """The y come first, and then an x for each different pair of a client and an amount."""
    for option, setting in _OPTIONS.items():
        model.setOptionValue(option, setting)
    pairs, x_of = np.unique(np.column_stack([clients, amounts]), axis=0, return_inverse=True)
    n, count, own = search.n, len(pairs), np.arange(len(pairs))
    served, client_of = np.unique(pairs[:, 0], return_inverse=True)
    lower, upper = np.zeros(n + count), np.append(np.zeros(n), np.ones(count))
    lower[list(search.kept)] = upper[[*search.kept, *search.free]] = 1
    model.addVars(n + count, lower, upper)
    model.changeColsIntegrality(n, np.arange(n, dtype=np.int32), np.ones(n, np.uint8))
    model.changeColsCost(count, (n + own).astype(np.int32), -pairs[:, 1])
    matrix, at_least, at_most = search.rules()
    rule, site = np.nonzero(matrix)
    rows = np.concatenate([own, x_of.ravel(), count + client_of, count + len(served) + rule])
    columns = np.concatenate([n + own, sites, n + own, site]).astype(np.int32)
    entries = np.concatenate([np.ones(count), -np.ones(len(sites)), np.ones(count), matrix[rule, site]])
    most = np.concatenate([np.zeros(count), np.ones(len(served)), at_most])
    least, order = np.append(np.full(count + len(served), -np.inf), at_least), np.argsort(rows, kind="stable")
    starts = np.searchsorted(rows[order], np.arange(len(most))).astype(np.int32)
    model.addRows(len(most), least, most, len(order), starts, columns[order], entries[order])
    return model
