"""What an objective is to the rest of subviz: a subclass of `Data` in `objectives`, and an entry in its catalog."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np

from subviz.problem.checks import Labels
from subviz.problem.conversion import Conversion
from subviz.problem.limits import is_large
from subviz.problem.objective import Objective
from subviz.problem.service import Service, figure
from subviz.problem.types import Floats, Floats2, Ints, Ints2, Subset

Fields: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Places:
    """Coordinates for the map: x and y, or longitude and latitude if `geographic`."""

    sites: Floats2
    clients: Floats2
    geographic: bool = False
    radius: float | None = None
    """The reach of a sensor, if it is a disc: in the units of x and y, or in kilometres on the globe."""
    system: str = ""
    """The coordinate system of x and y, if it is known."""
    outlines: tuple[Floats2, ...] = ()
    """Lines to draw beneath the map."""
    edges: Ints2 | None = None
    """Those of a graph whose nodes are the sites."""
    schematic: bool = False
    """Whether the coordinates are only a drawing of that graph."""

    @cached_property
    def extent(self) -> Floats2:
        """The outermost points of the outlines."""
        points = np.concatenate(self.outlines or [self.sites[:1]])
        return np.asarray(points[np.append(points.argmin(axis=0), points.argmax(axis=0))])


class Labelled(NamedTuple):
    """All of an instance but its k."""

    data: "Data"
    sites: Labels
    clients: Labels
    places: Places | None = None


class Words(NamedTuple):
    form: str
    """The problem's short name."""
    value: str
    """What f is."""
    amount: str
    """What each client gets or pays."""
    shade: str
    """What a dark cell of the matrix means."""
    site: str = "site"
    client: str = "client"
    served: str = "Client"
    unserved: str = "Unserved"
    worst: str = "Worst served"
    """The heading of the clients that fare worst. Without one they are not listed."""
    level: str = ""
    """What a client's amount is, if it is drawn beside the matrix."""
    weight: str = ""
    """What the weights count, such as "people", if the user has said."""
    currency: str = ""


class Recipe(NamedTuple):
    """A kind of random instance. `make` takes n, m, k, the probability and a random generator."""

    name: str
    title: str
    make: Callable[[int, int, int, float, np.random.Generator], Labelled]
    clients: Literal["n + 1", "4 × n", "n"] = "n + 1"
    """How many there are by default. With "n" they are the sites themselves."""
    probability: float | None = None
    """Its default, where it applies."""


class Meaning(NamedTuple):
    """What the numbers of a table may be. `read` takes the table, and `options` as keywords."""

    name: str
    title: str
    note: str
    read: Callable[..., Labelled]
    options: tuple[str, ...] = ("weights",)
    rows: str = "clients"
    columns: str = "sites"
    """The keywords of `read` for the labels of the rows and of the columns. With "", it takes none."""
    signed: bool = False
    most: float = math.inf


class Data(ABC):
    """An objective's numbers. They never change, and a subclass is a frozen dataclass of them."""

    kind: ClassVar[str]
    """In `Instance.kind` and in files."""
    words: ClassVar[Words]
    keys: ClassVar[tuple[str, ...]]
    """Those that its file must have, the table first."""
    optional_keys: ClassVar[tuple[str, ...]] = ("weights",)
    version: ClassVar[int] = 2
    """The first version of the instance format that has it."""
    recipes: ClassVar[tuple[Recipe, ...]] = ()
    meanings: ClassVar[tuple[Meaning, ...]] = ()
    picture: ClassVar[Literal["matrix", "network", "field", "sites"]] = "matrix"
    """A network is drawn where there are no coordinates, and a field where there are."""
    compiled: ClassVar[bool] = True
    """Whether its f uses the kernels of its package."""
    minimizing: ClassVar[bool] = False
    by_best_site: ClassVar[bool] = False
    """Whether each client counts only its best chosen site. Then f is one of `Preferences`."""

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]:
        """The numbers of clients and of sites."""

    @abstractmethod
    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        """A fresh f, with its own count of oracle calls. For `cap`, see `pose`."""

    @abstractmethod
    def service(self, selected: Subset) -> Service:
        """What a selection, in increasing order, means for each client."""

    @abstractmethod
    def fields(self) -> Fields:
        """For its file."""

    @classmethod
    @abstractmethod
    def restore(cls, fields: Fields) -> Labelled:
        """From a file, which may also have `sites` and `clients`. Everything is checked."""

    @abstractmethod
    def cell(self, client: int, site: int) -> float | None:
        """The number that links the two, if any."""

    @abstractmethod
    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        """For a picture of the matrix, from 0 to 1. The clients and sites are evenly spaced ones."""

    @property
    def computable(self) -> bool:
        """Whether f is at hand."""
        return True

    @property
    def large(self) -> bool:
        return is_large(*self.shape)

    @property
    def travel(self) -> "Travel | None":
        """The cost of each client at each site, where that is known."""
        return None

    def value(self, selected: Subset) -> float:
        """In the user's terms, from the user's own numbers."""
        return self.service(selected).total

    def reach(self) -> float | None:
        """Up to which limit the clients' amounts or distances are known, if there are any."""
        return math.inf

    def most_amount(self, k: int) -> float:
        """The most that k sites can give one client, to scale a picture of `Words.level`."""
        return 1.0

    def totals(self, service: Service) -> str:
        """The first line of a report."""
        scope = " of the served clients" if self.minimizing and len(service.unserved) else ""
        noun = ("weighted " * service.weighted + self.words.value).capitalize()
        return f"{noun}{scope}: total {figure(service.total)}, mean {figure(service.mean)}"

    def pose(self, k: int, finders: list[Callable[[Objective], Subset]]) -> tuple[float, Objective, Conversion]:
        """A cap on numbers that would round the others away, and `formulate` under it. Each finder gives a good set."""
        return math.inf, *self.formulate()

    def identity(self) -> list[object]:
        """What makes it this problem and no other."""
        return list(vars(self).values())


class Travel(Data):
    """Costs, of which each client pays the least among the chosen sites."""

    weights: Floats
    by_best_site, minimizing = True, True

    @property
    def travel(self) -> "Travel":
        return self

    @abstractmethod
    def between(self, clients: Ints, sites: Ints) -> Floats2:
        """A row for each of these clients."""


def weight_fields(weights: Floats) -> dict[str, Any]:
    return {"weights": weights} if (weights != 1).any() else {}


def names_in(fields: Fields, *more: str) -> dict[str, Any]:
    """A file's labels, and further fields, as keywords."""
    return {key: fields.get(key) for key in ("sites", "clients", *more)}
