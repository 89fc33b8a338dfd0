"""Working through a brief, so that every question has an answer soon, and a proof as time allows."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.planning.brief import Brief, least_moves
from subviz.planning.outcome import Plan
from subviz.planning.searches import Searches
from subviz.planning.solver import Choice
from subviz.planning.summaries import size_name
from subviz.problem import compiled
from subviz.problem.errors import Stopped
from subviz.problem.instance import Instance
from subviz.runs.control import Control
from subviz.runs.run import Run
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.solving import stopping_on_interrupt
from subviz.runs.warmup import kernels_for

_FIRST_SECONDS, _GROWTH, _ANSWERS_SHARE = 0.5, 8, 10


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
    time_limit: float | None = None,
    threads: int | None = None,
) -> Plan:
    """The best set, and what else is asked for. `sweep` is the first and the last k or budget. `baseline` has labels.

    The time limit is for all of it. That or Ctrl-C leaves what is not proven with a valid bound.
    """
    planner = Planner(
        Brief.of(instance, sweep, baseline, max_moves, alternatives, within, time_limit, threads), each_move=False
    )
    with stopping_on_interrupt(planner.control):
        return planner.execute()


class Planner:
    """One thread calls `execute`. Others may read `plan` and `doing`, and stop its `control`.

    The questions take turns, and each round gives those that are still open more time.
    """

    def __init__(self, brief: Brief, each_move: bool = True) -> None:
        """With `each_move`, it also looks for the best plan for each number of moves, for a while."""
        self.brief, self._each_move = brief, each_move and bool(brief.baseline)
        self.control, self.doing = Control(brief.time_limit), "Preparing…"
        self.plan: Plan | None = None
        moving = self._each_move or brief.max_moves is not None
        self.kernels = kernels_for(brief.instance, CATALOG[fastest_exact(brief.instance.data)], ruled=moving)
        self._deadline, self._sought = math.inf, Searches(brief, self._checkpoint)

    def execute(self) -> Plan:
        for module in compiled.modules(self.kernels):
            compiled.load(module)
        self.control.start_clock()
        tasks = self._take_turns(self._tasks(), 0, crowded=self._each_move)
        tasks, turn = [*tasks, *self._ladder()], 1
        while tasks and (turn == 1 or not self.control.stop_reason):
            tasks = [task for task in self._take_turns(tasks, turn) if task.asked_for]
            turn += 1
        self.control.stop_clock()
        found = self._now
        proven = all(each.proven for each in (found.answer, *found.sizes.values(), *found.runners_up))
        proven &= len(found.sizes) == len(self.brief.sweep) and bool(found.runners_up or not self.brief.alternatives)
        self._note(
            stop_reason="completed"
            if proven
            else self.control.stop_reason or self._sought.trouble or found.run.stop_reason
        )
        return self._now

    @property
    def _now(self) -> Plan:
        assert self.plan
        return self.plan

    def _tasks(self) -> list[Task]:
        brief = self.brief
        return [
            Task("Finding the best sites…", self._find_the_answer, _ANSWERS_SHARE),
            *[Task("Finding the runners-up…", self._find_runners_up, 2)] * bool(brief.alternatives),
            *(
                Task(f"Solving for {size_name(brief.instance, size)}…", partial(self._find_size, size))
                for size in brief.sweep
            ),
        ]

    def _ladder(self) -> list[Task]:
        brief = self.brief
        moves = range(least_moves(brief.instance, brief.baseline), brief.moves(self._now.run.chosen) + 1)
        tasks = (Task(f"Moving at most {most:,}…", partial(self._find_moves, most), 0.5, False) for most in moves)
        return list(tasks) if self._each_move else []

    def _take_turns(self, tasks: list[Task], turn: int, crowded: bool = False) -> list[Task]:
        """Return those that are still open. One that nothing waits behind gets all the time that is left."""
        still_open, weights = [], sum(task.weight for task in tasks)
        for task in tasks:
            if self.plan and self.control.stop_reason not in (None, "time_limit"):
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
        run, (nodes, calls) = self._now.run, self._sought.effort
        effort = {
            "seconds": self.control.seconds(),
            "nodes": run.nodes + nodes,
            "oracle_calls": run.oracle_calls + calls,
        }
        self.plan = replace(self._now, effort=effort, **findings)

    def _find_the_answer(self) -> bool:
        brief, earlier = self.brief, self.plan
        run = earlier.run if earlier else self._solve()
        if earlier and run.stop_reason == "time_limit" and not self.control.stop_reason:
            run = min(self._solve(), run, key=lambda each: (len(each.unserved), each.gap))
        answer, settled = Choice.of(run), run.stop_reason != "time_limit"
        self._sought.learn(brief.size, run.chosen)
        if brief.max_moves is not None and brief.moves(run.chosen) > brief.max_moves:
            (answer,), settled = self._sought.best(run, max_moves=brief.max_moves)
        self.plan = (
            replace(earlier, run=run, answer=answer) if earlier else Plan(brief, run, answer, self._sought.today())
        )
        return settled

    def _solve(self) -> Run:
        """Where a limit on moves may follow, that is left half the time."""
        seconds = max(self._deadline - self.control.seconds(), 0.0) / (1 if self.brief.max_moves is None else 2)
        instance = self.brief.instance
        session = Session(
            instance,
            Settings(
                fastest_exact(instance.data),
                time_limit=seconds if seconds < math.inf else None,
                threads=self.brief.threads,
            ),
        )
        session.control.leader = self.control
        return session.execute()

    def _find_runners_up(self) -> bool:
        found, settled = self._sought.best(self._now.run, self.brief.alternatives, self.brief.max_moves)
        self._note(runners_up=found, answer=_better(found[0], self._now.answer))
        return settled

    def _find_size(self, k: float) -> bool:
        run, greedy = self._now.run, self._sought.greedy(k, self._heed_the_user)
        found, settled = (
            (Choice.of(run), True) if k == self.brief.size and run.status == "optimal" else self._sought.of_size(k)
        )
        self._note(
            sizes={**self._now.sizes, **({k: found} if found else {})},
            greedy={**self._now.greedy, **({k: greedy} if greedy else {})},
        )
        return settled

    def _find_moves(self, most: int) -> bool:
        run = self._now.run
        free = self.brief.moves(run.chosen) <= most
        (found,), settled = ((Choice.of(run),), True) if free else self._sought.best(run, max_moves=most)
        self._note(moves={**self._now.moves, most: found})
        return settled


def _better(listed: Choice, answer: Choice) -> Choice:
    """The search for the runners-up may get further than the answer's own. Of two that tie, its first is the answer."""
    return listed if (listed.unserved, listed.gap) <= (answer.unserved, answer.gap) else answer
