"""One result type per question. Attributes are named as the keys of the command's JSON.

An attribute that an answer or an older pickle may lack has a default.
"""

import importlib
import reprlib
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Any, Literal, NotRequired, Self, TypedDict, get_args

from ._geometry import geoframe
from ._pickles import Versioned

# A vertex appears under the label that its graph gave it, which can be of any hashable type.
Label = Any

# A value that is None only if an option says so, as by asking for an estimate or for several
# cutoffs, so that other answers need no check.
UnlessReplaced = Any

Library = Literal["pandas", "geopandas", "polars", "pyarrow"]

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


class EdgeBetweenness(TypedDict):
    source: Label
    target: Label
    betweenness: float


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

    @classmethod
    def _of(cls, values: dict[str, Any]) -> Self:
        return cls(**values)

    @classmethod
    def _placed(cls, values: dict[str, Any]) -> Self:
        """With the geometry of its rows, which is no field, so that `asdict` leaves it out."""
        geometry = values.pop("_geometry")
        result = cls._of(values)
        if geometry is not None:
            result.__dict__["_geometry"] = geometry
        return result

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Older pickles have no doubts.
        self.__dict__.update({"doubts": [], **state})

    def __repr__(self) -> str:
        own = [each.name for each in fields(self)[len(fields(Result)) :] if each.repr]
        names = [*own, *getattr(self, "suffixed", ()), "vertices", "edges", "components"]
        names += [name for name in ("directed", "weighted") if getattr(self, name)]
        values = ((name, getattr(self, name)) for name in names)
        shown = (f"{name}={_brief(value)}" for name, value in values if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, kw_only=True, repr=False)
class ByCase(Result):
    """An answer that may be for several weights or cutoffs.

    Its figures then have names such as `closeness_jobs_800`. They are attributes, and are all in
    `suffixed`, which also serves for a name such as "closeness_0.5". The plain ones are None.
    """

    suffixed: dict[str, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def _of(cls, values: dict[str, Any]) -> Self:
        plain = {each.name: values.pop(each.name) for each in fields(cls) if each.name in values}
        return cls(**plain, suffixed=values)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"suffixed": {}, **state})

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["suffixed"][name]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.suffixed]


def _frame_library(name: str) -> Any:
    if name not in get_args(Library):
        raise ValueError(f"library must be one of {get_args(Library)}, not {name!r}")
    return importlib.import_module(name)


class PerVertex:
    """A result that may have figures for each vertex."""

    __slots__ = ()

    def to_frame(self, library: Library = "pandas") -> Any:
        """The figures as a data frame, with the columns of the command's CSV.

        In pandas and GeoPandas the labels are the index. GeoPandas adds each vertex as a point, in
        the input's coordinate system. The library must be installed.
        """
        if library == "geopandas":
            return geoframe(self.to_frame(), getattr(self, "_geometry", None))
        module = _frame_library(library)
        tables = self._tables()
        if not tables:
            raise ValueError("this answer has no figures for each vertex; pass per_vertex=True")
        labels = list(next(iter(tables.values())))
        columns = {name: list(table.values()) for name, table in tables.items()}
        if library == "pandas":
            return module.DataFrame(
                columns, module.Index(labels, name="vertex", tupleize_cols=False)
            )
        return (module.DataFrame if library == "polars" else module.table)(
            {"vertex": labels, **columns}
        )

    def _tables(self) -> dict[str, dict[Label, Any]]:
        """The figures for each vertex, by their headings."""
        found = {key: getattr(self, key, None) for key in _COLUMNS} | getattr(self, "suffixed", {})
        return {
            heading + key.removeprefix(stem): table
            for key, table in found.items()
            for stem, heading in _COLUMNS.items()
            if key.startswith(stem) and isinstance(table, dict)
        }


# The attributes that have a figure for each vertex, with their headings.
_COLUMNS = {
    "eccentricities": "eccentricity",
    **{it: it for it in ("closeness", "reached", "total_distance", "harmonic", "nodal_efficiency")},
    "local_efficiencies": "local_efficiency",
    "betweenness": "betweenness",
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
class Distances(ByCase, PerVertex):
    """The distances of the reachable pairs. They are ordered only in a directed network, or between
    given sources and targets.

    `pairs_at_distance` and `effective_diameter` are None where edges have lengths.
    `closeness` and `harmonic` need `per_vertex`, `pairs_in_bin` needs `bin`, and `estimate` needs
    `error`. Unless the answer is `exact`, every other figure is None. With weights of vertices,
    the numbers of pairs are floats.
    """

    mean_distance: float | None = None
    wiener_index: float | UnlessReplaced = None
    diameter: float | UnlessReplaced = None
    effective_diameter: float | None = None
    pairs_at_distance: list[int] | None = None
    unreachable_pairs: int | UnlessReplaced = None
    closeness: dict[Label, float] | None = None
    harmonic: dict[Label, float] | None = None
    pairs_in_bin: list[int] | None = None
    estimate: Estimate | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Closeness(ByCase, PerVertex):
    """For each vertex: how many others it reaches, the sum of those distances, and their ratio.

    With weights of vertices, `reached` is their sum, a float.
    """

    closeness: dict[Label, float] | UnlessReplaced = None
    reached: dict[Label, int] | UnlessReplaced = None
    total_distance: dict[Label, float] | UnlessReplaced = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Access(Result, PerVertex):
    """What each vertex has in reach, for each weight and cutoff under a name like "jobs_800"."""

    access: dict[str, dict[Label, float]]

    def _tables(self) -> dict[str, dict[Label, Any]]:
        return self.access


@dataclass(frozen=True, kw_only=True, repr=False)
class Betweenness(ByCase, PerVertex):
    """The shortest paths through each vertex, and with `edges=True` along each edge or arc."""

    betweenness: dict[Label, float] | UnlessReplaced = None
    edge_betweenness: list[EdgeBetweenness] | UnlessReplaced = None

    def edges_to_frame(self, library: Library = "pandas") -> Any:
        """The edges as a data frame, with the columns of the command's CSV.

        GeoPandas adds each edge as a line from its source to its target, along its street.
        """
        if library == "geopandas":
            return geoframe(self.edges_to_frame(), getattr(self, "_geometry", None), of_edges=True)
        module = _frame_library(library)
        tables = self._edge_tables()
        if not tables:
            raise ValueError("this answer has no figures for each edge; pass edges=True")
        first = next(iter(tables.values()))
        columns = {end: [row[end] for row in first] for end in ("source", "target")}
        columns |= {name: [row["betweenness"] for row in rows] for name, rows in tables.items()}
        return (module.table if library == "pyarrow" else module.DataFrame)(columns)

    def _edge_tables(self) -> dict[str, list[Any]]:
        """The figures for each edge, by their headings."""
        found = {"edge_betweenness": self.edge_betweenness, **self.suffixed}
        return {key.removeprefix("edge_"): it for key, it in found.items() if isinstance(it, list)}


@dataclass(frozen=True, kw_only=True, repr=False)
class Efficiency(ByCase, PerVertex):
    """The mean of one over the distance, and its inverse, which is None if that mean is zero.

    `harmonic` needs `per_vertex`, `nodal_efficiency` needs `nodal`, the local ones need `local`,
    and `estimate` needs `error`. Unless the answer is `exact`, every other figure is None.
    """

    efficiency: float | UnlessReplaced = None
    harmonic_diameter: float | None = None
    harmonic: dict[Label, float] | None = None
    nodal_efficiency: dict[Label, float] | None = None
    local_efficiency: float | None = None
    local_efficiencies: dict[Label, float] | None = None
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
