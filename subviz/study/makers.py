"""Instances that a user's function returns. A worker calls it too, since a set function cannot be sent."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from subviz.algorithms.own.source import Source, blame
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance

NAMED = re.compile(r"(.+\.py):(\w+)")


class Maker(NamedTuple):
    """One of the instances, with a k of the study's choosing."""

    source: Source
    function: str
    place: int
    k: int | None

    def instance(self) -> Instance:
        return made_by(self.source, self.function)[self.place][1].what_if(k=self.k)

    @property
    def fingerprint(self) -> str:
        """A set function is known by its file, and by its values at a few sets."""
        instance = self.instance()
        samples = [instance.data.value(tuple(range(0, instance.n, stride))) for stride in (1, 2, 3)]
        facts = self.source.fingerprint, self.function, self.place, instance.fixing, [f"{each:.9g}" for each in samples]
        return hashlib.sha256((repr(facts) + repr(instance.rules) * instance.allowed.ruled).encode()).hexdigest()


@lru_cache(4)
def made_by(source: Source, name: str) -> list[tuple[str, Instance]]:
    """Each with the name of its class: a key of the mapping that was returned, or else the function's own."""
    function = source.function(name)
    try:
        returned = function()
        classes = returned if isinstance(returned, Mapping) else {name: returned}
        made = [
            (str(key), each) for key, own in classes.items() for each in (own if isinstance(own, Iterable) else [own])
        ]
    except (Exception, SystemExit) as error:
        raise InputError(blame(error, source.path)) from error
    if not made or not all(isinstance(each, Instance) for _, each in made):
        raise InputError(f"{source.name}: {name}() must return instances: a list, or a list for each name of a class.")
    return made
