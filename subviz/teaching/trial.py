"""A set that the user builds by hand, told as a short run so that every view can show it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.explaining.landscape.ranked_sets import RankedSets
from subviz.explaining.narration import site_phrase
from subviz.explaining.numbers import counted, number, percent, set_name
from subviz.explaining.results import room_left
from subviz.problem.allowed import Room
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural
from subviz.problem.types import Subset
from subviz.runs.recording import Recording
from subviz.runs.settings import Settings
from subviz.runs.state import State
from subviz.runs.timeline import Timeline

_UNBEATEN = "No set is better, but only the picture knows that. An algorithm must prove it."


@dataclass(frozen=True)
class Trial:
    """`picks` are in the order in which they were made, and come on top of the kept sites."""

    blank: Timeline
    picks: Subset = ()

    @classmethod
    def on(cls, instance: Instance) -> "Trial":
        """It builds f, which on large data is work for a thread."""
        blank = Timeline(instance, Settings("greedy"))
        blank.prepare()
        return cls(blank)

    @property
    def instance(self) -> Instance:
        return self.blank.instance

    @property
    def chosen(self) -> Subset:
        return tuple(sorted(self.instance.fixing.inside + self.picks))

    @property
    def complete(self) -> bool:
        """Whether nothing more can be added."""
        return not self.room.picks

    @property
    def room(self) -> Room:
        return self.instance.allowed.beyond(self.chosen)

    def objection(self, site: int) -> str:
        """Why a site cannot be added or taken out, if so."""
        instance, name = self.instance, site_phrase(self.instance, site, capital=True)
        if site in instance.fixing.inside + instance.fixing.outside:
            return f"{name} is {'kept' if site in instance.fixing.inside else 'excluded'}, so it stays as it is."
        if instance.allowed.ruled and site not in self.picks and site not in self.room.sites:
            why = instance.rules.objection((*self.chosen, site))
            why = "leaves no way to meet the quotas" if not why or "the least" in why else why
            why = why if len(self.chosen) < instance.k else f"has more than {instance.k:,}"
            return f"With {site_phrase(instance, site)}, your set {why}."
        full = self.complete and site not in self.picks
        return f"Your set has its {counted(instance.k, instance.words.site)}. Take one out first." * full

    def toggled(self, site: int) -> "Trial":
        rest = tuple(pick for pick in self.picks if pick != site)
        return Trial(self.blank, rest if site in self.picks else (*rest, site))

    @cached_property
    def state(self) -> State:
        """After the set's constraint was added."""
        f, recording, chosen = self.blank.f, Recording(), self.instance.fixing.inside
        value = f.value(chosen)
        for site in self.picks:
            before, value = value, f.value(chosen := (*chosen, site))
            recording.note(ev.Picked("", site, value - before, value, 0))
        if self.complete:
            recording.note(ev.Improved("", self.chosen, value), value=value)
        recording.note(ev.Added("", "you", (self.chosen,), (value,)), pool_size=1)
        timeline = self.blank.sibling(Settings("greedy", given=self.chosen), recording)
        timeline.catch_up()
        return State.at_end(timeline)

    @property
    def last_pick(self) -> State:
        return State(self.state.timeline, max(len(self.picks) - 1, 0))

    def standing(self, ranked: RankedSets | None) -> str:
        """Its value and, once the sets' true values are known, its place among them."""
        instance, chosen = self.instance, self.chosen
        site, left, rest = instance.words.site, self.room.picks, room_left(instance, self.room.fixing)
        if not chosen and rest:
            return (
                f"Click {plural(site)}, in the picture or on the bars, and again to take one out. Your set has {rest}."
            )
        if not chosen:
            return f"Click {counted(left, site)}, in the picture or on the bars. Click one again to take it out."
        value = instance.data.value(chosen)
        unserved = len(instance.service(chosen).unserved) if instance.data.minimizing else 0
        worth = f"{set_name(instance, chosen)} gives {number(value)}" + f", and leaves {unserved:,} out" * bool(
            unserved
        )
        if left and rest:
            return f"{worth}. It has {rest}."
        if left:
            verb = "save" if instance.data.minimizing else "add"
            return f"{worth}. Add {counted(left, f'more {site}')}; the bars show what each would {verb} now."
        return f"{worth}. {self._place(ranked) if ranked else ''}".rstrip()

    def _place(self, ranked: RankedSets) -> str:
        better = (ranked.values > self.state.stamp.value + self.blank.margin) & ranked.counted
        count, sample = int(np.count_nonzero(better)), int(ranked.counted.sum())
        if ranked.whole:
            return f"Of the {sample:,} sets, {count:,} {'is' if count == 1 else 'are'} better." if count else _UNBEATEN
        share = f"About {percent(count / sample)} of {'all' if ranked.total else 'such'} sets are better"
        share = share if count else "No sampled set is better"
        return f"{share}, going by {sample:,} random ones."
