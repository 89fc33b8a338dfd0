"""Lessons: TOML files that name runs, and what to say at which kinds of event."""

import math
import operator
import re
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from subviz.algorithms.core import events as ev
from subviz.explaining.landscape import landscape_of
from subviz.explaining.landscape.captions import large
from subviz.explaining.numbers import number, set_name, site_name, value_text
from subviz.files.document import check_keys
from subviz.files.event_json import KINDS
from subviz.files.folders import bundled, example_path
from subviz.files.store import load
from subviz.problem.checks import whole_number
from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike, naming, read_bytes
from subviz.runs.settings import Settings
from subviz.runs.solving import solve
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.teaching.course import Course, Moment
from subviz.teaching.questions import TOPICS, question_on

_CHOICES = {
    "view": ("search", "landscape", "program", "instance", "gains", "pool", "table", "draw"),
    "select": ("", "constraint"),
    "ask": ("", *TOPICS),
}
_CHOICES["beside"] = ("", "earlier", *_CHOICES["view"])
_SECONDS = 20
"""A lesson's run is meant to be small."""
_COUNTERS = ("nodes", "expanded", "oracle_calls", "bip_solves", "q_size", "pool_size", "list_size")
_PLACEHOLDER = re.compile(r"\$(\w+)")
_RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": lambda left, right: left < right or math.isclose(left, right),
    ">": operator.gt,
    "=": math.isclose,
}


@dataclass(frozen=True)
class Lesson:
    path: Path
    title: str
    runs: list[dict[str, Any]]

    def perform(self) -> Course:
        """Make the runs, find each stop in them, and check what it claims."""
        moments: list[Moment] = []
        with naming(self.path):
            try:
                for run in self.runs:
                    moments += self._stops_of(run, moments[-1].state if moments else None)
            except (AttributeError, TypeError) as error:
                raise InputError(
                    f"An entry has the wrong type ({error}). Compare it with the manual's example."
                ) from error
            if not moments:
                raise InputError("It never stops. Add a [[run]] with a [[run.stop]].")
        return Course(self.title, moments)

    def _stops_of(self, run: dict[str, Any], earlier: State | None) -> Iterator[Moment]:
        check_keys(run, ("instance", "algorithm", "stop"), ("lambda", "seed"))
        name = run["instance"]
        instance = load(self.path.parent / name if name.endswith(".json") else example_path(name))
        settings = Settings(run["algorithm"], seed=run.get("seed", 0), lam=run.get("lambda"))
        made = solve(instance, settings.algorithm, seed=settings.seed, lam=settings.lam, time_limit=_SECONDS)
        timeline = Timeline.of(made)
        cursor = -1
        for stop in run["stop"]:
            check_keys(stop, ("on", "text"), ("where", "skip", "expect", *_CHOICES))
            cursor = _find(timeline, cursor, stop)
            state = State(timeline, cursor)
            named = " ".join([*stop.get("expect", ()), *_PLACEHOLDER.findall(stop["text"])])
            counting = "live" in named or "sets" in named  # They take a landscape, which is not free.
            view, select, topic, beside = (_choice(stop, key) for key in _CHOICES)
            rival = _after_as_much_work(earlier, state) if beside == "earlier" else None
            facts = _facts(state, counting)
            for prefix, other in (("earlier", earlier), ("beside", rival)):
                facts |= {f"{prefix}_{key}": fact for key, fact in _facts(other, counting).items()} if other else {}
            for claim in stop.get("expect", ()):
                _check(claim, facts)
            if topic and stop["on"] == "same":
                raise InputError("A stop on 'same' cannot ask, since its answer has been shown. Move the question.")
            question = question_on(topic, state) if topic else None
            beside = view if rival else beside
            yield Moment(state, _filled(stop["text"], facts), view, beside, select, question, other=rival)


def bundled_lessons() -> list[Lesson]:
    return [read_lesson(path) for path in sorted(bundled("resources/lessons").glob("*.toml"))]


def read_lesson(path: PathLike) -> Lesson:
    with naming(path):
        try:
            document = tomllib.loads(read_bytes(path).decode("utf-8-sig"))
        except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
            raise InputError(f"It is not TOML in UTF-8: {error}. Mend it there.") from error
        check_keys(document, ("title", "run"))
    return Lesson(Path(path), str(document["title"]), document["run"])


class _Fact(NamedTuple):
    text: str
    amount: float = math.nan


def _choice(stop: dict[str, Any], key: str) -> str:
    choice: str = stop.get(key, _CHOICES[key][0])
    if choice not in _CHOICES[key]:
        noun = {"select": "selection", "ask": "question"}.get(key, "view")
        raise InputError(f"There is no {noun} '{choice}'. Choose from {', '.join(filter(None, _CHOICES[key]))}.")
    return choice


def _after_as_much_work(earlier: State | None, state: State) -> State:
    """The earlier run after as many BIPs or, unless both solve some, as many oracle calls."""
    if earlier is None:
        raise InputError("There is no earlier run to show beside the first. Move that stop to a second [[run]].")
    pooled = earlier.timeline.algorithm.uses_pool and state.timeline.algorithm.uses_pool
    measure = "bip_solves" if pooled else "oracle_calls"
    return State(earlier.timeline, earlier.timeline.moment_at(measure, getattr(state.stamp, measure)))


def _find(timeline: Timeline, cursor: int, stop: dict[str, Any]) -> int:
    if stop["on"] == "same" and cursor >= 0:
        return cursor
    for _ in range(1 + whole_number(stop.get("skip", 0), "skip", 0)):
        cursor = _next_match(timeline, cursor, stop["on"], stop.get("where", {}))
    return cursor


def _next_match(timeline: Timeline, cursor: int, kind: str, where: dict[str, object]) -> int:
    if kind not in KINDS:
        raise InputError(f"There is no event '{kind}'. Choose from {', '.join(KINDS)}.")
    for moment in timeline.moments(KINDS[kind]):
        event = timeline.events[moment]
        if moment > cursor and all(getattr(event, field, None) == value for field, value in where.items()):
            return moment
    raise InputError(f"{timeline.settings.label} has no further {kind} event with {where}. Change that stop.")


def _facts(state: State, counting: bool) -> dict[str, _Fact]:
    instance, conversion, event = state.timeline.instance, state.timeline.conversion, state.event
    values = {"best": state.stamp.value, "global_bound": state.stamp.bound}
    values |= {name: getattr(event, name) for name in ("value", "z", "bound") if hasattr(event, name)}
    facts = {name: _Fact(value_text(conversion, value), conversion.shown(value)) for name, value in values.items()}
    counts = {name: getattr(state.stamp, name) for name in _COUNTERS} | {"n": instance.n, "k": instance.k}
    counts |= {"optimum": instance.optimum} if instance.optimum is not None else {}
    counts |= {"gain": event.gain} if isinstance(event, ev.Picked) else {}
    facts |= {name: _Fact(number(count), count) for name, count in counts.items()}
    if counting:
        ceilings = landscape_of(state.timeline).finished()
        ranked, live = ceilings.ranked, ceilings.ranked.estimate(int(ceilings.survivors(state.cursor + 1)[-1]))
        facts["live"] = _Fact(large(live) if ranked.whole else f"about {large(live, 2)}", min(live, 1e300))
        facts["sets"] = _Fact(large(ranked.total), min(ranked.total, 1e300))
    facts |= {"set": _Fact(set_name(instance, state.focus)), "best_set": _Fact(set_name(instance, state.best))}
    return facts | ({"site": _Fact(site_name(instance, event.site))} if isinstance(event, ev.Picked | ev.Split) else {})


def _fact(name: str, facts: dict[str, _Fact]) -> _Fact:
    if re.fullmatch(r"\d+(\.\d+)?", name):
        return _Fact(name, float(name))
    if name not in facts:
        raise InputError(f"'{name}' is not known at that stop. Choose from {', '.join(facts)}.")
    return facts[name]


def _filled(text: str, facts: dict[str, _Fact]) -> str:
    return _PLACEHOLDER.sub(lambda match: _fact(match[1], facts).text, " ".join(text.split()))


def _check(claim: str, facts: dict[str, _Fact]) -> None:
    parts = re.fullmatch(r"\s*(\S+)\s*(<=|[<>=])\s*(\S+)\s*", claim)
    if parts is None:
        raise InputError(f"'{claim}' is no claim. Write one like 'best < optimum', with <, <=, > or =.")
    left, right = _fact(parts[1], facts), _fact(parts[3], facts)
    if not _RELATIONS[parts[2]](left.amount, right.amount):
        raise InputError(f"The claim '{claim}' is false here: it reads {left.text} {parts[2]} {right.text}. Mend it.")
