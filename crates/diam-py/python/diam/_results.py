"""One result type per question. Attributes are named as the keys of the command's JSON.

An attribute that an answer or an older pickle may lack has a default.
"""

import importlib
import reprlib
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Any, Literal, NotRequired, TypedDict

from ._pickles import Versioned

# A vertex appears under the label that its graph gave it, which can be of any hashable type.
Label = Any

# A value that is None only in an answer that is not exact, so that others need no check.
UnlessEstimated = Any

_SHOWN_ITEMS = 4


class Seconds(TypedDict):
    read: float
    compute: float


class EncodingSize(TypedDict):
    radius: int
    size: int
    size_per_ball: float
    vertices_per_ball: float


class RegionLevel(TypedDict):
    level: int
    regions: int
    vertices_per_region: float
    boundary_per_region: float
    patterns: int
    patterns_per_region: float


class Separators(TypedDict):
    widest: int
    width: int
    levels: list[RegionLevel]


class Interval(TypedDict):
    value: float
    low: float
    high: float


class Estimate(TypedDict):
    confidence: float
    sources: int
    mean_distance: Interval | None
    effective_diameter: Interval | None
    wiener_index: Interval
    efficiency: Interval | None
    harmonic_diameter: Interval | None
    pairs_at_distance: list[Interval] | None
    pairs_in_bin: NotRequired[list[Interval]]


def _brief(value: object) -> str:
    if isinstance(value, dict):
        # reprlib would sort all of the keys.
        items = [f"{_brief(k)}: {_brief(item)}" for k, item in islice(value.items(), _SHOWN_ITEMS)]
        return "{" + ", ".join(items + ["..."] * (len(value) > _SHOWN_ITEMS)) + "}"
    return reprlib.repr(value)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Versioned):
    """What every answer says about the network and the work.

    With `per_component`, `component` counts from 1, and `member` is its first vertex.
    """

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
    component: int | None = None
    member: Label | None = None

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


class PerVertex:
    """A result that may have figures for each vertex."""

    __slots__ = ()

    def to_frame(self, library: Literal["pandas", "polars", "pyarrow"] = "pandas") -> Any:
        """The figures as a data frame, with the columns of the command's CSV.

        In pandas the labels are the index. The library must be installed.
        """
        if library not in ("pandas", "polars", "pyarrow"):
            raise ValueError(f'library must be "pandas", "polars" or "pyarrow", not {library!r}')
        found = {name: getattr(self, key, None) for key, name in _COLUMNS.items()}
        tables = {name: table for name, table in found.items() if table is not None}
        if not tables:
            raise ValueError("this answer has no figures for each vertex; pass per_vertex=True")
        labels = list(next(iter(tables.values())))
        columns = {name: list(table.values()) for name, table in tables.items()}
        module = importlib.import_module(library)
        if library == "pandas":
            return module.DataFrame(
                columns, module.Index(labels, name="vertex", tupleize_cols=False)
            )
        return (module.DataFrame if library == "polars" else module.table)(
            {"vertex": labels, **columns}
        )


# The attributes that have a figure for each vertex, with their headings.
_COLUMNS = {"eccentricities": "eccentricity"} | {
    name: name for name in ("closeness", "reached", "total_distance", "harmonic")
}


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
class Eccentricities(Result, PerVertex):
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
class Distances(Result, PerVertex):
    """The distances of the reachable pairs. They are ordered only in a directed network, or between
    given sources and targets.

    `pairs_at_distance` and `effective_diameter` are None where edges have lengths.
    `closeness` and `harmonic` need `per_vertex`, `pairs_in_bin` needs `bin`, and `estimate` needs
    `error`. Unless the answer is `exact`, every other figure is None.
    """

    mean_distance: float | None = None
    wiener_index: float | UnlessEstimated = None
    diameter: float | UnlessEstimated = None
    effective_diameter: float | None = None
    pairs_at_distance: list[int] | None = None
    unreachable_pairs: int | UnlessEstimated = None
    closeness: dict[Label, float] | None = None
    harmonic: dict[Label, float] | None = None
    pairs_in_bin: list[int] | None = None
    estimate: Estimate | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Closeness(Result, PerVertex):
    """For each vertex: how many others it reaches, the sum of those distances, and their ratio."""

    closeness: dict[Label, float]
    reached: dict[Label, int]
    total_distance: dict[Label, float]


@dataclass(frozen=True, kw_only=True, repr=False)
class Efficiency(Result, PerVertex):
    """The mean of one over the distance, and its inverse, which is None if that mean is zero.

    `harmonic` needs `per_vertex`, and `estimate` needs `error`. Unless the answer is `exact`, every
    other figure is None.
    """

    efficiency: float | UnlessEstimated = None
    harmonic_diameter: float | None = None
    harmonic: dict[Label, float] | None = None
    estimate: Estimate | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Inspection(Result):
    """A set of vertices that the balls shatter, and the size of the balls' encoding by radius."""

    shattered: list[Label]
    shattered_is_largest: bool
    encoding: str
    radii: list[EncodingSize]
    has_every_radius: bool
    separators: Separators | None = None
