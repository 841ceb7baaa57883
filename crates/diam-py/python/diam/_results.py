"""One result type per question. Attributes are named as the keys of the command's JSON.

An attribute that an answer or an older pickle may lack has a default.
"""

import reprlib
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Any, TypedDict

from ._pickles import Versioned

# A vertex appears under the label that its graph gave it, which can be of any hashable type.
Label = Any

_SHOWN_ITEMS = 4


class Seconds(TypedDict):
    read: float
    compute: float


class EncodingSize(TypedDict):
    radius: int
    size: int
    size_per_ball: float
    vertices_per_ball: float


def _brief(value: object) -> str:
    if isinstance(value, dict):
        # reprlib would sort all of the keys.
        items = [f"{_brief(k)}: {_brief(item)}" for k, item in islice(value.items(), _SHOWN_ITEMS)]
        return "{" + ", ".join(items + ["..."] * (len(value) > _SHOWN_ITEMS)) + "}"
    return reprlib.repr(value)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Versioned):
    """What every answer says about the network and the work."""

    vertices: int
    edges: int | None
    components: int
    directed: bool
    weighted: bool
    algorithm: str
    engines: list[str]
    searches: int
    seconds: Seconds
    exact: bool = True
    doubts: list[str] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Older pickles have no doubts.
        self.__dict__.update({"doubts": [], **state})

    def __repr__(self) -> str:
        own = [each.name for each in fields(self)[len(fields(Result)) :]]
        names = [*own, "vertices", "edges", "components"]
        names += [name for name in ("directed", "weighted") if getattr(self, name)]
        values = ((name, getattr(self, name)) for name in names)
        shown = (f"{name}={_brief(value)}" for name, value in values if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, kw_only=True, repr=False)
class Diameter(Result):
    """The largest finite distance, two vertices that far apart, and a shortest path between them.

    If `components` is above 1, the true diameter is infinite.
    """

    diameter: float
    endpoints: tuple[Label, Label] | None
    path: list[Label]


@dataclass(frozen=True, kw_only=True, repr=False)
class Check(Result):
    """Whether the diameter is at most `k`; if not, two vertices that are farther apart.

    It is true in a condition exactly if it `holds`.
    """

    holds: bool
    k: float
    endpoints: tuple[Label, Label] | None = None

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True, kw_only=True, repr=False)
class Radius(Result):
    """The least eccentricity in the largest component, and a vertex that has it."""

    radius: float
    vertex: Label | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Eccentricities(Result):
    """Each vertex's largest finite distance. Vertices are in the order of their graph."""

    radius: float
    diameter: float
    eccentricities: dict[Label, float]
    total_eccentricity: float
    center: list[Label]
    center_size: int
    periphery: list[Label]
    periphery_size: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Distances(Result):
    """The distances of the reachable pairs, which are ordered only in a directed network.

    `pairs_at_distance` and `effective_diameter` are None where edges have lengths.
    `closeness` and `harmonic` are None unless `per_vertex` was set.
    """

    mean_distance: float | None
    wiener_index: float
    diameter: float
    effective_diameter: float | None
    pairs_at_distance: list[int] | None
    unreachable_pairs: int
    closeness: dict[Label, float] | None = None
    harmonic: dict[Label, float] | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Inspection(Result):
    """A set of vertices that the balls shatter, and the size of the balls' encoding by radius."""

    shattered: list[Label]
    shattered_is_largest: bool
    encoding: str
    radii: list[EncodingSize]
    has_every_radius: bool
