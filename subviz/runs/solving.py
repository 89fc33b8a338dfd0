"""The front door: solve an instance and wait for the answer."""

import signal
import threading
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from subviz.algorithms.catalog import fastest_exact
from subviz.algorithms.core.threads import cores
from subviz.algorithms.own.method import Function
from subviz.problem.checks import whole_number
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.runs.control import Control
from subviz.runs.run import Run
from subviz.runs.session import Session
from subviz.runs.settings import Settings


def solve(
    instance: Instance,
    algorithm: str | Function | None = None,
    *,
    bip: str = "auto",
    seed: int = 0,
    lam: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Run:
    """Run an algorithm, by default the fastest exact one. On a large instance that uses all cores, or `threads`.

    It may be a name with options, as "icg(lambda=5)" or "mine.py:mine", or a function of a `Search`.
    The time limit or Ctrl-C ends it early, with the best set so far and a valid bound; `stop_reason` tells.
    So does the failure of a back end or a method, with a warning.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve() takes an Instance. Make one with load, generate or Instance.from_benefits.")
    name, threads = algorithm or usual_algorithm(instance, bip, lam), cores() if threads is None else threads
    session = Session(instance, Settings.of(name, bip=bip, seed=seed, lam=lam, time_limit=time_limit, threads=threads))
    with stopping_on_interrupt(session.control):
        run = session.execute()
    if run.error:
        warnings.warn(run.error, RuntimeWarning, stacklevel=2)
    return run


def usual_algorithm(instance: Instance, bip: str, lam: int | None) -> str:
    """The fastest exact one. Whoever sets an option of BB-ICG+ for any other objective means that method."""
    fastest = fastest_exact(instance.data)
    return "bb-icg+" if fastest != "lagrangian" and (bip != "auto" or lam is not None) else fastest


def evaluate(instance: Instance, sites: Iterable[object]) -> float:
    """The value of any selection, as a run would report it. Text is a site's label, and a number its 0-based place."""
    if not isinstance(instance, Instance) or isinstance(sites, str) or not isinstance(sites, Iterable):
        raise InputError("evaluate() takes an Instance, and a list of sites.")
    chosen = [
        instance.site_numbers([site])[0]
        if isinstance(site, str)
        else whole_number(site, "A site's place", 0, instance.n - 1)
        for site in sites
    ]
    if len(set(chosen)) < len(chosen):
        raise InputError(
            f"Site '{instance.sites[Counter(chosen).most_common(1)[0][0]]}' is given twice. Give each once."
        )
    if instance.data.minimizing and (left := len(instance.service(chosen).unserved)):
        warnings.warn(f"This cost leaves out {left:,} of the clients, whom none of these sites reaches.", stacklevel=2)
    return instance.data.value(tuple(sorted(chosen)))


@contextmanager
def stopping_on_interrupt(control: Control) -> Iterator[None]:
    """Turn the first Ctrl-C into an orderly stop. A second one raises KeyboardInterrupt as usual."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def interrupt(*_: object) -> None:
        control.stop("interrupted")
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
