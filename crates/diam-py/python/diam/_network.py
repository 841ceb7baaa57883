"""From whatever the caller has to a native network and its labels."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self, Unpack

import numpy as np

from . import _arrays, _frames, _geometry, _graphs, _native, _places, _weights
from ._edges import EdgeOptions, Edges, given_lengths
from ._errors import InputError, warn_of
from ._frames import Frame, is_instance
from ._labels import Labels, Vertices
from ._options import InputOptions, NetworkOptions, refuse_unknown
from ._pickles import Versioned
from ._weights import Weights

Shape = tuple[str, str]

_SHAPES = ("within", "square", "polygon")
_EDGE_COLUMNS = ("source", "target")
_POINT_COLUMNS = ("x", "y", "z", "id")
_OF_GIS = ("mode", "layer", "join")
_READING = ("format", "header", "delimiter", "encoding", *_OF_GIS, *_EDGE_COLUMNS, *_POINT_COLUMNS)
_OF_TEXT = ("delimiter", "encoding")
# The column that holds lengths which were given beside a table.
_GIVEN_WEIGHT = "(weight)"
_HAS_NO_ATTRIBUTES = "names attributes of vertices, and these have none; pass vertex_weights="
_MAY_BE_POINTS = (
    "`x` and `y` are taken for the ends of edges, but may be points",
    _arrays.MEND_FOR_POINTS,
)


class Loaded(NamedTuple):
    """A network, with the weights of its vertices and the doubts about how it was read."""

    core: _native.Network
    labels: Labels
    weights: Weights
    doubts: list[str]


class Network(Versioned):
    """A network that is converted or read once, for several questions. It is a copy, and immutable.

    `data` is one of:

    - a NetworkX or igraph graph;
    - a square SciPy sparse matrix or array, whose stored entries are the edges;
    - an array or list of rows (source, target) or (source, target, length);
    - with a shape, an array or list of rows (x, y), or (x, y, z) with z=3;
    - a pandas, Polars or Arrow table, which is read as its CSV file would be;
    - a GeoDataFrame or GeoSeries of lines or, with a shape, of points;
    - the path of a graph file or, with a shape, of a point file.

    Edges count 1 unless lengths are asked for, and an `InputWarning` says if any were ignored.

    weighted: True takes the attribute "weight", the matrix's entries, or the third column.
        False counts hops, with no warning.
    weight: another attribute or column by name; or, for igraph and rows, the lengths themselves.
    strengths: a weight w is a length of 1/w, and zero is no edge. It implies weighted=True.
    directed: by default, whether a NetworkX or igraph graph is directed, and else False.
    within: joins points at most this far apart; with a unit ("50km"), rows are (lon, lat).
    square: joins points whose squares of this side meet.
    polygon: joins points whose copies of the convex polygon with these corners meet.
    format, header, delimiter, encoding: override what is detected in a file.
    source, target, x, y, id: the columns of a file or table, by name or by number from 1.
    z: the column that puts points in space, where `within` is a ball and `square` a cube.
    mode: which of OpenStreetMap's ways make the network: "drive", "walk", "bike" or "all".
        For lines and ways, weight="geometry" gives metres; for ways, weight="time" gives seconds.
    layer: the layer of a GeoPackage, or the shapefile of a zip archive.
    join: joins lines where they touch or cross, and where an end is this near to a line ("1m").
    where: only the places or points that match, as "amenity=school", a list of such, or a dict.
    places: a file or table of points, each counted at its nearest vertex. Their numeric columns
        are weights, and "places" is their number. places_layer names their layer, and
        places_within leaves out those that are farther than that from every vertex.
    vertex_weights, vertex_weight: as for `access`. The questions that take weights then use these;
        their own `vertex_weight` chooses among them, and `vertex_weight=[]` takes none.
    """

    __slots__ = ("_core", "_doubts", "_labels", "_weights")

    def __init__(self, data: object, /, **options: Unpack[NetworkOptions]) -> None:
        refuse_unknown("Network", options, NetworkOptions.__optional_keys__)
        self._core, self._labels, weights, self._doubts = load(data, options, _native.Job())
        # Without the attribute, earlier releases can open its pickle too.
        if weights:
            self._weights = weights

    @property
    def vertices(self) -> int:
        """The number of vertices."""
        return self._core.vertices

    @property
    def edges(self) -> int | None:
        """The number of distinct edges or arcs, loops aside. None for points."""
        return self._core.edges

    @property
    def directed(self) -> bool:
        """Whether distances follow arcs."""
        return self._core.directed

    @property
    def weighted(self) -> bool:
        """Whether distances add up lengths."""
        return self._core.weighted

    @property
    def doubts(self) -> list[str]:
        """The other readings of the input that were plausible, and could change an answer."""
        # Older pickles have none.
        return list(getattr(self, "_doubts", []))

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        kept = {name: getattr(self, name) for name in Network.__slots__ if hasattr(self, name)}
        return None, kept | {"_core": _WithGeometry(self._core)}

    def __copy__(self) -> Self:
        return self

    def __repr__(self) -> str:
        names = ("vertices", "edges", "directed", "weighted")
        return f"Network({', '.join(f'{name}={getattr(self, name)}' for name in names)})"


class _WithGeometry(NamedTuple):
    """Unpickles as the native network, which by itself would leave its geometry behind."""

    core: _native.Network

    def __reduce__(self) -> tuple[Any, ...]:
        extras = self.core.geometry(), self.core.unit()
        restore, state = self.core.__reduce__()
        return restore, state if extras == (None, None) else (*state, *extras)


def load(data: object, options: Mapping[str, Any], job: _native.Job) -> Loaded:
    """The network of any input, with the weights that the options ask for.

    It has the input's geometry, unless the option `positions` is False.
    """
    options = {"positions": True, **options}
    given, names = options.get("vertex_weights"), _weights.chosen_names(options)
    if options.get("places") is not None:
        _refuse(options, ["vertex_weights"], "and places= exclude each other")
        loaded = _load(data, {**options, "positions": True, "where": None}, [], job)
        weights, doubts = _places.count(options, names, loaded.core, job)
        return loaded._replace(weights=weights, doubts=loaded.doubts + doubts)
    _refuse(options, ["places_layer", "places_within"], "needs places=")
    if given is None:
        return _load(data, options, names, job)
    loaded = _load(data, options, [], job)
    weights, doubts = _weights.of_given(given, names, Vertices(loaded.labels), job)
    return loaded._replace(weights=weights, doubts=loaded.doubts + doubts)


def _load(
    data: object, options: Mapping[str, Any], attributes: list[str] | None, job: _native.Job
) -> Loaded:
    """Its weights are the `attributes` of its own vertices."""
    if isinstance(data, Network):
        _refuse(
            options, sorted(InputOptions.__optional_keys__), "must be given to Network() itself"
        )
        kept = getattr(data, "_weights", {})
        if attributes and not kept:
            raise TypeError(
                "vertex_weight= must be given to Network() itself, or with vertex_weights="
            )
        return Loaded(data._core, data._labels, _weights.chosen(kept, attributes), data.doubts)
    options = {**options, "vertex_weight": attributes or None}
    asked, shape = _edge_options(options), _shape(options)
    if shape is None:
        _refuse(options, _POINT_COLUMNS, "is for points, which need within=, square= or polygon=")
    else:
        _refuse(options, _EDGE_COLUMNS, "is for edges, not points")
        if asked.weighted or asked.directed:
            raise TypeError("points have no lengths or directions: their distances are hops")
    if isinstance(data, str | bytes | os.PathLike):
        return _read(os.fsdecode(data), options, asked, shape, job)
    wanted = [*(options.get(it) for it in (*_EDGE_COLUMNS, *_POINT_COLUMNS)), *(attributes or ())]
    features = None if _frames.is_plain_table(data, options) else _frames.features_of(data, wanted)
    if (frame := features or _frames.frame_of(data, wanted)) is not None:
        return _read_frame(frame, options, asked, shape, job)
    _refuse(options, [name for name in _READING if name != "z"], "is for files and data frames")
    _refuse(options, ["where"], "is for places, files and data frames")

    if not any(is_instance(data, module, "Graph") for module in ("networkx", "igraph")):
        _refuse(options, ["vertex_weight"], _HAS_NO_ATTRIBUTES)

    convert: Callable[[Any, EdgeOptions], Edges]
    if is_instance(data, "networkx", "Graph"):
        convert = _graphs.from_networkx
    elif is_instance(data, "igraph", "Graph"):
        convert = _graphs.from_igraph
    elif "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        convert = _arrays.from_sparse
    elif shape is None:
        convert = _arrays.from_table
    else:
        if options.get("z") not in (None, 3, "z"):
            raise TypeError("rows have no named columns; for rows of x, y and z, pass z=3")
        axes = 2 if options.get("z") is None else 3
        core = _native.Network.from_points(job, _arrays.coordinates(data, axes=axes), axes, shape)
        return Loaded(core, range(core.vertices), {}, [])
    _refuse(options, _SHAPES, "is for points, and this is a graph")
    edges = convert(data, asked)
    if asked.strengths:
        edges = edges.from_strengths()
    weights = _weights.of_attributes(data, attributes or (), edges.labels)
    is_placed = options["positions"] and is_instance(data, "networkx", "Graph")
    geometry = _geometry.of_networkx(data, asked) if is_placed else None
    return Loaded(edges.build(job, geometry), edges.labels, weights, [])


def _refuse(options: Mapping[str, Any], names: Sequence[str], reason: str) -> None:
    for name in names:
        if options.get(name) is not None:
            raise TypeError(f"{name}= {reason}")


def _switch(options: Mapping[str, Any], name: str) -> bool | None:
    value = options.get(name)
    if value not in (None, False, True):
        raise TypeError(f"{name} must be True, False or None, not {value!r}")
    return None if value is None else bool(value)


def _edge_options(options: Mapping[str, Any]) -> EdgeOptions:
    weighted, weight = _switch(options, "weighted"), options.get("weight")
    if isinstance(weight, bool):
        raise TypeError(f"weight= says where the lengths are; did you mean weighted={weight}?")
    if weight is not None and weighted is False:
        raise TypeError("weight= asks for lengths, and weighted=False for none")
    if strengths := bool(_switch(options, "strengths")):
        if weighted is False:
            raise TypeError("strengths=True asks for lengths, and weighted=False for none")
        weighted = True
    # As in NetworkX, an explicit weight=None asks for hops.
    if weighted is None and "weight" in options:
        weighted = weight is not None
    return EdgeOptions(weighted, weight, _switch(options, "directed"), strengths)


def _shape(options: Mapping[str, Any]) -> Shape | None:
    given = [name for name in _SHAPES if options.get(name) is not None]
    if not given:
        return None
    if len(given) > 1:
        raise TypeError("within=, square= and polygon= exclude each other")
    name, value = given[0], options[given[0]]
    if name == "polygon" and not isinstance(value, str):
        flat = _arrays.coordinates(value, "a polygon's corners")
        value = " ".join(f"{x!s},{y!s}" for x, y in zip(flat[0::2], flat[1::2], strict=True))
    return name, str(value)


def _read(
    path: str, options: Mapping[str, Any], asked: EdgeOptions, shape: Shape | None, job: _native.Job
) -> Loaded:
    if not isinstance(asked.weight, str | int | None):
        raise TypeError("weight must name a column or attribute of the file")
    core, labels, weights, notes, doubts = _native.read(job, path, _reading(options, asked), shape)
    return Loaded(core, labels, _weights.unpacked(weights), warn_of(notes, doubts, f"{path}: "))


def _read_frame(
    frame: Frame,
    options: Mapping[str, Any],
    asked: EdgeOptions,
    shape: Shape | None,
    job: _native.Job,
) -> Loaded:
    _refuse(options, _OF_TEXT, "is for files")
    if not isinstance(asked.weight, str | int | None):
        lengths = given_lengths(asked.weight)
        # A list is not left to NumPy, which would round large integers.
        given = lengths if isinstance(lengths, np.ndarray) else np.array(lengths, object)
        frame = replace(frame, columns=[*frame.columns, _frames.of_array(_GIVEN_WEIGHT, given)])
        options = {**options, "weight": _GIVEN_WEIGHT}
    reading = _reading(options, asked)
    if frame.is_matrix and shape is None and reading["source"] is None:
        reading["format"] = reading["format"] or "matrix"
    # A file of this kind is refused, but programs rely on such a frame being edges.
    assumed = shape is None and reading["format"] is None and frame.has_whole_x_and_y
    reading["format"] = "edgelist" if assumed else reading["format"]
    read, id_columns = _native.read_table(job, frame, reading, shape)
    core, ids, weights, notes, doubts = read
    doubts += [_MAY_BE_POINTS] if assumed else []
    labels: Labels
    if shape is not None and id_columns is None:
        labels = range(core.vertices)
    elif frame.geometry is not None and id_columns is None:
        labels = ids
    else:
        labels = frame.labels(ids.texts(), id_columns)
    return Loaded(core, labels, _weights.unpacked(weights), warn_of(notes, doubts))


def _reading(options: Mapping[str, Any], asked: EdgeOptions) -> dict[str, Any]:
    texts = {name: options.get(name) for name in (*_READING, "weight")}
    reading: dict[str, Any] = {name: None if v is None else str(v) for name, v in texts.items()}
    reading.update(
        header=_switch(options, "header"),
        weighted=asked.weighted,
        directed=asked.directed,
        strengths=asked.strengths,
        positions=options["positions"],
        where=_places.conditions(options.get("where")),
        vertex_weight=options.get("vertex_weight"),
    )
    if (mark := reading["delimiter"]) is not None and not (len(mark) == 1 and mark.isascii()):
        raise InputError(f"a delimiter is one ASCII character, not {mark!r}")
    return reading
