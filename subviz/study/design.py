"""What a study is: some instances, some algorithms, and a time limit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from subviz.algorithms.catalog import CATALOG, algorithm_named
from subviz.algorithms.own.source import Source
from subviz.files.settings_json import fingerprint
from subviz.files.store import load
from subviz.problem.checks import real_number, whole_number
from subviz.problem.data import Data
from subviz.problem.errors import InputError
from subviz.problem.generators import KINDS, generate
from subviz.problem.instance import Instance
from subviz.problem.objectives.catalog import OBJECTIVES
from subviz.problem.rules import money
from subviz.readers.disk import PathLike
from subviz.readers.options import RULES, flag
from subviz.runs.settings import Settings
from subviz.study.makers import NAMED, Maker, made_by

MAX_RUNS = 20_000
PAPER_ALGORITHMS = ("astar-mod", "astar-dom", "cg", "icg", "bb-icg", "bb-icg+")
PAPER_TIME_LIMIT = 3600.0


class Group(NamedTuple):
    """The instances that share a row of a table: the paper's "class"."""

    label: str
    n: int
    k: int


@dataclass(frozen=True)
class Case:
    """An instance of a study. It is generated from a seed, or comes from a file and has a fingerprint."""

    name: str
    kind: str
    n: int
    k: int
    seed: int | None = None
    fingerprint: str | None = None
    minimizing: bool = False
    label: str = ""
    """That of its class, if a function has made it."""
    maker: Maker | None = field(default=None, compare=False, repr=False)
    """Where it comes from, if it is a set function and so has no file."""
    loaded: Instance | None = field(default=None, compare=False, repr=False)
    """What the file held, until the study's folder has its copy."""
    budget: float | None = None
    """That of a generated one, whose sites then get costs."""

    @property
    def group(self) -> Group:
        return Group(self.label or (self.name if self.seed is None else self.family), self.n, self.k)

    @property
    def family(self) -> str:
        return self.kind.upper() + f", budget {money(self.budget)}" * (self.budget is not None)


@dataclass(frozen=True)
class Grid:
    """Every kind with every n and k, each with the seeds 1 to `instances`."""

    kinds: Sequence[str]
    ns: Sequence[int]
    ks: Sequence[int]
    instances: int = 5
    budget: float | None = None
    """With one, each k is the most sites, and without any k there is no most."""

    def cases(self) -> tuple[Case, ...]:
        ns, ks = sorted(set(self.ns)), sorted(set(self.ks))
        if not (self.kinds and ns and (ks or self.budget is not None)):
            raise InputError("A grid needs at least one kind, one n and one k.")
        seeds = range(1, whole_number(self.instances, "The number of instances", 1, MAX_RUNS) + 1)
        _check_count(len(set(self.kinds)) * len(ns) * max(len(ks), 1) * len(seeds))
        for kind in self.kinds:  # What the generator accepts at the corners, it accepts between them.
            generate(kind, ns[0], (ks or ns[:1])[-1])
            generate(kind, ns[-1], (ks or ns)[0])
        if self.budget is not None and real_number(self.budget, "The budget") < 1.5:
            raise InputError("A drawn cost may be 1.5, so a smaller budget may allow no set. Give 1.5 or more.")
        spending = "" if self.budget is None else f"-b{self.budget:g}"
        return tuple(
            Case(f"{kind}-n{n}{f'-k{k}' * bool(k)}{spending}-s{seed}", kind, n, k or n, seed, budget=self.budget)
            for kind, k, n, seed in product(sorted(set(self.kinds), key=KINDS.index), ks or [0], ns, seeds)
        )


PAPER_GRID = Grid(("loc", "cov"), (30, 35, 40, 45, 50, 55), (5, 8))


def cases_in(paths: Iterable[PathLike], ks: Sequence[int] = (), **options: Any) -> tuple[Case, ...]:
    """Each file with each of `ks`, or with its own k. The options are those of `load`. FILE.py:NAME is run."""
    cases: dict[tuple[str, int], Case] = {}
    choices: Sequence[int | None] = sorted(set(ks))
    for path, k in product(paths, choices or [None]):
        for case in _cases_of(path, k, options):
            name, copies = case.name, 1
            while (name, case.k) in cases:
                copies += 1
                name = f"{case.name} ({copies})"
            cases[name, case.k] = replace(case, name=name)
    return tuple(cases.values())


def _cases_of(path: PathLike, k: int | None, options: dict[str, Any]) -> Iterator[Case]:
    def case(name: str, instance: Instance) -> Case:
        name = "".join(letter if letter.isprintable() else " " for letter in name)
        facts = instance.kind, instance.n, instance.k, None, instance.fingerprint, instance.data.minimizing
        return Case(name, *facts, loaded=instance)

    if (named := NAMED.fullmatch(str(path))) is None:
        yield case(Path(path).stem, load(path, k=k, **options))
        return
    for name in options:
        if name in RULES:
            raise InputError(
                f"{flag(name)} is for files. Let {named[2]}() give its instances their rules, with what_if."
            )
    source, counts = Source.read(named[1]), Counter[str]()
    for place, (label, _) in enumerate(made_by(source, named[2])):
        counts[label] += 1
        maker = Maker(source, named[2], place, k)
        made = case(f"{label}-{counts[label]}", instance := maker.instance())
        made = replace(made, label=made.name.rpartition("-")[0])
        yield made if instance.m else replace(made, fingerprint=maker.fingerprint, maker=maker, loaded=None)


@dataclass(frozen=True)
class Study:
    """Each of its `algorithms` is a name of the catalog, or a key of `variants`."""

    cases: tuple[Case, ...]
    algorithms: tuple[str, ...] = PAPER_ALGORITHMS
    time_limit: float = PAPER_TIME_LIMIT
    bip: str = "auto"
    variants: Mapping[str, Settings] = field(default_factory=dict, compare=False)
    sources: Mapping[str, str] = field(default_factory=dict)
    """The fingerprint of each foreign method's file."""

    @classmethod
    def of(cls, cases: tuple[Case, ...], wanted: Iterable[str | Settings], time_limit: float, bip: str) -> "Study":
        """The names may have options, or be those of a user's methods."""
        names, variants, sources = list[str](), dict[str, Settings](), dict[str, str]()
        for each in wanted:
            settings = Settings.of(each, bip=bip) if isinstance(each, str) else each
            plain = settings.own is None and settings.spec == Settings(settings.algorithm, bip).spec
            names.append(name := settings.algorithm if plain else settings.spec)
            if not plain and name in CATALOG:  # It differs from the study's back end alone.
                names[-1] = name = f"{name}(bip=auto)"
            if not plain:
                variants[name] = settings
            if settings.entry.foreign and sources.setdefault(name, fingerprint(settings)) != fingerprint(settings):
                raise InputError(f"Two methods are called {name}. Rename one of them, or its file.")
        return cls(cases, tuple(names), time_limit, bip, variants, sources)

    def __post_init__(self) -> None:
        named = {algorithm_named(name).name for name in self.algorithms if not self._varies(name)}
        order = [*(name for name in CATALOG if name in named), *filter(self._varies, self.algorithms)]
        object.__setattr__(self, "algorithms", tuple(dict.fromkeys(order)))
        object.__setattr__(self, "time_limit", real_number(self.time_limit, "The time limit"))
        if not self.size:
            raise InputError("A study needs at least one instance and one algorithm.")
        _check_count(self.size)
        self.settings(self.algorithms[0])
        for objective, name in product(self.objectives, self.algorithms):
            if not self.settings(name).entry.suits(objective):
                raise InputError(f"{name} cannot solve the kind '{objective.kind}'. Leave one of the two out.")

    def _varies(self, name: object) -> bool:
        return isinstance(name, str) and name in self.variants

    @property
    def objectives(self) -> list[type[Data]]:
        kinds = {case.kind for case in self.cases}
        return [each for each in OBJECTIVES if kinds & {each.kind, *(recipe.name for recipe in each.recipes)}]

    @property
    def size(self) -> int:
        return len(self.cases) * len(self.algorithms)

    def settings(self, algorithm: str) -> Settings:
        return replace(self.variants.get(algorithm) or Settings(algorithm, self.bip), time_limit=self.time_limit)

    def title(self, algorithm: str) -> str:
        if algorithm not in self.variants:
            return CATALOG[algorithm].title
        labels = [each.label for each in self.variants.values()] + [each.title for each in CATALOG.values()]
        return label if labels.count(label := self.variants[algorithm].label) == 1 else algorithm

    def runs(self) -> list[tuple[int, str]]:
        """Each case's index with each algorithm. One seed of every class comes first, for an overview."""
        order = sorted(range(len(self.cases)), key=lambda index: self.cases[index].seed or 0)
        return list(product(order, self.algorithms))


def _check_count(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"{runs:,} runs are more than a study's limit of {MAX_RUNS:,}. Split the study.")
