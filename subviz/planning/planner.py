"""Working through a brief, so that every question has an answer soon, and a proof as time allows."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.planning import obstacles, wording
from subviz.planning.aims import Bisection, Fewest, Nearest
from subviz.planning.brief import Brief, least_moves, sizes_around
from subviz.planning.next_cheapest import NextCheapest
from subviz.planning.outcome import Plan, rated
from subviz.planning.searches import Searches
from subviz.planning.solver import Choice
from subviz.problem import compiled
from subviz.problem.errors import Stopped
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.coverage import Coverage
from subviz.runs.control import Control
from subviz.runs.run import Run
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.solving import stopping_on_interrupt
from subviz.runs.warmup import kernels_for

_FIRST_SECONDS, _GROWTH, _ANSWERS_SHARE = 0.5, 8, 10
_AIMS_SHARE, _EXCUSE_SECONDS = 2 / 3, 5
"""Of a time limit, for an aim's bisection; and the time to find what can be had where it cannot be met."""


class Task(NamedTuple):
    name: str
    perform: Callable[[], bool]
    """It returns whether more time could not help."""
    weight: float = 1.0
    asked_for: bool = True
    """Otherwise it gets one turn."""


def plan(
    instance: Instance,
    *,
    sweep: Sequence[float] | None = None,
    baseline: Iterable[object] | None = None,
    max_moves: int | None = None,
    alternatives: int | None = None,
    within: float | None = None,
    target: float | None = None,
    farthest: float | None = None,
    fairest: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Plan:
    """The best set, and what else is asked for. `sweep` is the first and the last k or budget. `baseline` has labels.

    The aim may instead be the fewest or cheapest sites that bring a `target` percentage `within` a limit, the least
    mean with nobody beyond `farthest`, or the `fairest` set. One that cannot be met raises InputError.
    The time limit is for all of it. That or Ctrl-C leaves what is not proven with a valid bound.
    """
    asked = sweep, baseline, max_moves, alternatives, within, time_limit, threads
    planner = Planner(Brief.of(instance, *asked, target, farthest, fairest), each_move=False)
    with stopping_on_interrupt(planner.control):
        return planner.execute()


class Planner:
    """One thread calls `execute`. Others may read `plan` and `doing`, and stop its `control`.

    An aim is first turned into an ordinary plan, which is `_posed`. Then the questions take turns, and each round
    gives those that are still open more time.
    """

    def __init__(self, brief: Brief, each_move: bool = True) -> None:
        """With `each_move`, it also looks for the best plan for each number of moves, for a while."""
        self.brief, self._each_move = brief, each_move and bool(brief.baseline)
        self.control, self.doing = Control(brief.time_limit), "Preparing…"
        self.plan: Plan | None = None
        ruled, algorithm = self._each_move or brief.max_moves is not None, CATALOG[fastest_exact(brief.instance.data)]
        self.kernels = kernels_for(brief.instance, algorithm, ruled)
        self.kernels += kernels_for(Coverage, algorithm, ruled or brief.instance.allowed.ruled) if brief.aimed else []
        self._posed, self._sought, self._deadline = brief, Searches(brief, self._checkpoint), math.inf
        self._run: Run | None = None
        self._answer: Choice | None = None
        """In the posed plan's terms."""
        self._answered = False
        """Whether more time could not help it."""
        self._aim: Bisection | None = None
        self._fairest: dict[tuple[float, int | None], Nearest] = {}
        self._next: NextCheapest | None = None

    def execute(self) -> Plan:
        for module in compiled.modules(self.kernels):
            compiled.load(module)
        self.control.start_clock()
        if self.brief.aimed:
            self._take_aim()
        tasks = self._take_turns(self._tasks(), 0, crowded=self._each_move)
        tasks, turn = [*tasks, *self._ladder()], 1
        while tasks and (turn == 1 or not self.control.stop_reason):
            tasks = [task for task in self._take_turns(tasks, turn) if task.asked_for]
            turn += 1
        self.control.stop_clock()
        found = self._now
        proven = all(each.proven for each in (found.answer, *found.sizes.values(), *found.runners_up))
        proven &= len(found.sizes) == len(self.brief.sweep) and bool(found.runners_up or not self.brief.alternatives)
        proven &= self._next is None or self._next.done
        reason = self.control.stop_reason or self._sought.trouble or "time_limit" * (found.least is not None)
        self._note(stop_reason="completed" if proven else reason or self._first_run.stop_reason)
        return self._now

    @property
    def _now(self) -> Plan:
        assert self.plan
        return self.plan

    @property
    def _first_run(self) -> Run:
        """The search for the best set, without a limit on moves."""
        assert self._run
        return self._run

    def _take_aim(self) -> None:
        brief, clock = self.brief, self.control.seconds
        self._deadline, self.doing = _AIMS_SHARE * brief.time_limit, "Narrowing the aim down…"
        self._aim = aim = (Nearest if brief.target is None else Fewest)(brief, self._checkpoint, clock)
        with suppress(Stopped):
            for _ in aim.narrow(-math.inf if brief.farthest is None else brief.farthest):
                if aim.high < math.inf and brief.farthest is None:
                    self._note(answer=self._told(rated(brief.instance, aim.best)._replace(bound=0, proven=False)))
        if aim.high == math.inf or not brief.meets(aim.best):
            self._deadline, self.doing = clock() + _EXCUSE_SECONDS, "Finding what can be had…"
            if isinstance(aim, Nearest):
                raise obstacles.too_far(aim, self._checkpoint, clock)
            raise obstacles.too_few(aim, self._checkpoint)
        posed = aim.posed()
        if brief.sweep_around:
            posed = replace(posed, sweep=sizes_around(posed.instance))
        self.brief = replace(brief.at(posed.size), sweep=posed.sweep)
        self._posed, self._sought = posed, Searches(posed, self._checkpoint)
        self._sought.learn(posed.size, aim.best)

    def _told(self, choice: Choice, aim: Bisection | None = None, *, main: bool = True) -> Choice:
        """A set of the posed plan in the user's terms. It is no more proven than the aim's level."""
        if not self.brief.aimed:
            return choice
        aim = aim or (self._aim if main and self.brief.farthest is None else None)
        real, doubt = rated(self.brief.instance, choice.chosen), aim.gap(choice.chosen) if aim else 0.0
        if choice.proven and not doubt:
            return real
        if not self.brief.instance.data.minimizing:
            bound = max(choice.bound, real.value)
        else:
            bound = 0.0 if self.brief.target or choice.unserved else min(choice.bound, real.value)
        return real._replace(bound=bound, proven=False, doubt=doubt or choice.gap)

    def _tasks(self) -> list[Task]:
        brief = self.brief
        return [
            Task("Finding the best sites…", self._find_the_answer, _ANSWERS_SHARE),
            *[Task("Finding the runners-up…", self._find_runners_up, 2)] * bool(brief.alternatives),
            *(
                Task(f"Solving for {wording.size(brief.instance, size)}…", partial(self._find_size, size))
                for size in brief.sweep
            ),
        ]

    def _ladder(self) -> list[Task]:
        brief = self.brief
        moves = range(least_moves(brief.instance, brief.baseline), brief.moves(self._first_run.chosen) + 1)
        tasks = (Task(f"Moving at most {most:,}…", partial(self._find_moves, most), 0.5, False) for most in moves)
        return list(tasks) if self._each_move else []

    def _take_turns(self, tasks: list[Task], turn: int, crowded: bool = False) -> list[Task]:
        """Return those that are still open. One that nothing waits behind gets all the time that is left."""
        still_open, weights = [], sum(task.weight for task in tasks)
        for task in tasks:
            if self._run and self.control.stop_reason not in (None, "time_limit"):
                break
            alone = len(tasks) == 1 and task.asked_for and not crowded
            usual = math.inf if alone else _FIRST_SECONDS * _GROWTH**turn * task.weight
            fair = max(self.control.seconds_left(), 0) * task.weight / weights
            self.doing, self._deadline = task.name, self.control.seconds() + min(usual, fair)
            weights -= task.weight
            if not task.perform():
                still_open.append(task)
        if self.control.seconds_left() <= 0:
            self.control.stop("time_limit")
        return still_open

    def _checkpoint(self) -> None:
        self.control.checkpoint()
        if self.control.seconds() > self._deadline:
            raise Stopped("time_limit")

    def _heed_the_user(self) -> None:
        """Greedy is quick, and gives each k a fair set. So it knows no time limit."""
        if self.control.stop_reason not in (None, "time_limit"):
            raise Stopped(self.control.stop_reason)

    def _note(self, **findings: Any) -> None:
        brief, run, aim, (nodes, calls) = self.brief, self._run, self._aim, self._sought.effort
        parts = (*self._next.parts, *self._next.closed) if self._next else ()
        for each in filter(None, (aim, *self._fairest.values(), *parts)):
            nodes, calls = nodes + each.nodes, calls + each.calls
        effort = {"seconds": self.control.seconds(), "nodes": nodes, "oracle_calls": calls}
        if run:
            effort |= {"nodes": nodes + run.nodes, "oracle_calls": calls + run.oracle_calls}
        today = rated(brief.instance, brief.baseline) if brief.baseline and not self.plan else None
        least = aim.least if aim and brief.farthest is None and not aim.settled else None
        before = self.plan or Plan(brief, findings["answer"], today=today)
        self.plan = replace(before, brief=brief, effort=effort, least=least, **findings)

    def _find_the_answer(self) -> bool:
        brief, earlier = self._posed, self._run
        run = earlier or self._solve()
        if earlier and run.stop_reason == "time_limit" and not self.control.stop_reason:
            run = min(self._solve(), run, key=lambda each: (len(each.unserved), each.gap))
        self._run, answer, settled = run, Choice.of(run), run.stop_reason != "time_limit"
        self._sought.learn(brief.size, run.chosen)
        restricted = brief.max_moves is not None and brief.moves(run.chosen) > brief.max_moves
        if restricted or (self.brief.aimed and not answer.proven):  # A run that was cut short may miss the aim.
            (answer,), settled = self._sought.best(run, max_moves=brief.max_moves)
        self._answer, self._answered = answer, settled
        self._note(answer=self._told(answer), run=None if restricted or self.brief.aimed else run)
        return settled

    def _solve(self) -> Run:
        """Where a limit on moves may follow, that is left half the time."""
        seconds = max(self._deadline - self.control.seconds(), 0.0) / (1 if self.brief.max_moves is None else 2)
        instance, limit = self._posed.instance, seconds if seconds < math.inf else None
        session = Session(
            instance, Settings(fastest_exact(instance.data), time_limit=limit, threads=self.brief.threads)
        )
        session.control.leader = self.control
        return session.execute()

    def _find_runners_up(self) -> bool:
        """A set that misses the aim is none."""
        assert self._answer
        if isinstance(self._aim, Fewest) and self.brief.cheapest:
            return self._find_the_next_cheapest(self._aim)
        found, settled = self._sought.best(self._first_run, self.brief.alternatives, self.brief.max_moves)
        self._answer, kept = _better(found[0], self._answer), (each for each in found if self._counts(each))
        self._note(runners_up=tuple(map(self._told, kept)), answer=self._told(self._answer))
        return settled

    def _find_the_next_cheapest(self, aim: Fewest) -> bool:
        """Sets seldom tie in cost, so these may cost more. Only those whose rank is proven are listed."""
        if not (answer := self._now.answer).proven:
            self._note(runners_up=(answer,))
            return self._answered
        self._next = self._next or NextCheapest(aim, answer.chosen, self._checkpoint)
        with suppress(Stopped):
            self._next.extend(self.brief.alternatives)
        self._note(runners_up=tuple(rated(self.brief.instance, chosen) for chosen in self._next.listed))
        return self._next.done

    def _counts(self, choice: Choice) -> bool:
        if self.brief.target is None:
            return not (self.brief.aimed and choice.unserved)
        return 100 * self._posed.instance.service(choice.chosen).mean >= self.brief.target * (1 - 1e-11)

    def _find_size(self, k: float) -> bool:
        found: Choice | None
        if self.brief.fairest:
            found, settled = self._find_fairest(k, None)
        else:
            run = self._first_run
            self._sought.guess(k, self._heed_the_user)
            own = k == self.brief.size and run.status == "optimal"
            found, settled = (Choice.of(run), True) if own else self._sought.of_size(k)
            found = found and self._told(found, main=False)
        self._note(sizes={**self._now.sizes, **({k: found} if found else {})})
        return settled

    def _find_moves(self, most: int) -> bool:
        run = self._first_run
        if self.brief.fairest:
            found, settled = self._find_fairest(self.brief.size, most)
        else:
            free = self.brief.moves(run.chosen) <= most
            (found,), settled = ((Choice.of(run),), True) if free else self._sought.best(run, max_moves=most)
            found = self._told(found, main=False)
        self._note(moves={**self._now.moves, most: found})
        return settled

    def _find_fairest(self, size: float, max_moves: int | None) -> tuple[Choice, bool]:
        """Each size and each number of moves has a farthest trip of its own."""
        if (size, max_moves) == (self.brief.size, self.brief.max_moves) and self._now.answer.proven:
            return self._now.answer, True
        if (size, max_moves) not in self._fairest:
            brief = replace(self.brief.at(size), max_moves=max_moves)
            self._fairest[size, max_moves] = Nearest(brief, self._checkpoint, self.control.seconds)
        aim = self._fairest[size, max_moves]
        with suppress(Stopped):
            for _ in aim.narrow():
                pass
        (searches := Searches(aim.posed(), self._checkpoint)).learn(size, aim.best)
        found, settled = searches.of_size(size, max_moves)
        assert found
        return self._told(found, aim), settled and aim.settled


def _better(listed: Choice, answer: Choice) -> Choice:
    """The search for the runners-up may get further than the answer's own. Of two that tie, its first is the answer."""
    return listed if (listed.unserved, listed.gap) <= (answer.unserved, answer.gap) else answer
