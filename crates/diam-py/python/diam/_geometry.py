"""Coordinate systems, the geometry of NetworkX graphs, and results as GeoDataFrames.

The tuples of bytes are those of `src/geometry.rs`.
"""

import importlib
import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._edges import Array, EdgeOptions

# The EPSG code, the well-known text and the PROJJSON.
Crs = tuple[int | None, str | None, str | None]
Polylines = tuple[bytes, bytes]
Streets = tuple[bytes, Polylines, bytes, bytes]
NetworkGeometry = tuple[bytes, bool, Crs | None, Streets | None]
RowGeometry = tuple[Crs | None, int, bytes, Polylines]

_FLOAT, _COUNT = np.dtype("<f8"), np.dtype("<u4")
_WGS84 = 4326
_DEGREES = ("lon", "lat")
# The attributes of a node that give its position: two numbers, or one pair.
_POSITIONS = (("x", "y"), _DEGREES, ("pos",))
_NOWHERE = (np.nan, np.nan)


def crs_forms(crs: Any) -> Crs | None:
    """Those of a pyproj system, or of a text such as "EPSG:4326"."""
    if hasattr(crs, "to_json_dict"):
        # to_epsg() would search the register, and accept a system that is only similar.
        name = crs.to_json_dict().get("id", {})
        code = int(name["code"]) if name.get("authority") == "EPSG" else None
        is_crs84 = (name.get("authority"), name.get("code")) == ("OGC", "CRS84")
        return _WGS84 if is_crs84 else code, crs.to_wkt(), crs.to_json()
    if not isinstance(crs, str | int):
        return None
    if found := re.fullmatch(r"(?:epsg:)?(\d{1,9})", str(crs), re.IGNORECASE):
        return int(found[1]), None, None
    return None, str(crs), None


def of_networkx(graph: Any, asked: EdgeOptions) -> NetworkGeometry | None:
    """None unless the first node has a position, and with it more than half of them."""
    first: Mapping[Any, Any] = next(iter(graph.nodes.values()), {})
    names = next((names for names in _POSITIONS if all(name in first for name in names)), None)
    if names is None:
        return None
    if len(names) == 1:
        given = [data.get(names[0], _NOWHERE) for data in graph.nodes.values()]
    else:
        given = [[data.get(name, np.nan) for name in names] for data in graph.nodes.values()]
    try:
        points = np.array(given, _FLOAT)
    except (TypeError, ValueError, OverflowError):
        return None
    if points.shape != (len(graph), 2) or 2 * np.isfinite(points).all(axis=1).sum() <= len(graph):
        return None
    stated = graph.graph.get("crs")
    crs = crs_forms(stated)
    degrees = names == _DEGREES if crs is None else crs[0] == _WGS84
    degrees = getattr(stated, "is_geographic", degrees)
    degrees = degrees and not (np.abs(points) > (360, 90)).any()
    return points.tobytes(), degrees, crs, _streets(graph, points, asked)


def _streets(graph: Any, points: Array, asked: EdgeOptions) -> Streets | None:
    """The edges, if some have a Shapely line as their `geometry`, as those of OSMnx do."""
    shapely = sys.modules.get("shapely")
    if shapely is None:
        return None
    edges = list(graph.edges(data=True))
    given = (data.get("geometry") for _, _, data in edges)
    lines = np.array([it if isinstance(it, shapely.LineString) else None for it in given], object)
    is_bent = shapely.get_num_points(lines) > 1
    if not is_bent.any():
        return None
    places = {node: place for place, node in enumerate(graph)}
    ends = np.array([(places[u], places[v]) for u, v, _ in edges], _COUNT)
    # An undirected graph may list an edge from the end of its line.
    starts = shapely.get_coordinates(shapely.get_point(lines[is_bent], 0))
    gaps = np.linalg.norm(points[ends[is_bent]] - starts[:, np.newaxis], axis=2)
    backward = np.flatnonzero(is_bent)[gaps[:, 1] < gaps[:, 0]]
    lines[backward] = shapely.reverse(lines[backward])

    lengths = np.full(len(edges), np.nan, _FLOAT)
    if asked.weighted:
        lengths[:] = [
            data["weight" if asked.weight is None else asked.weight] for *_, data in edges
        ]
    if asked.strengths:
        with np.errstate(divide="ignore"):
            lengths = 1 / lengths
    counts = shapely.get_num_points(lines).astype(_COUNT)
    courses = shapely.get_coordinates(lines).astype(_FLOAT).tobytes(), counts.tobytes()
    return ends.tobytes(), courses, lengths.tobytes(), bytes([graph.is_directed()]) * len(edges)


def geoframe(table: Any, geometry: RowGeometry | None, *, of_edges: bool = False) -> Any:
    """A pandas data frame with the geometry of its rows. One without a position gets None."""
    if geometry is None:
        raise ValueError("the input gives its vertices no positions, so the result has no geometry")
    geopandas, shapely = map(importlib.import_module, ("geopandas", "shapely"))
    crs, axes, points, (courses, counts) = geometry
    if of_edges:
        coordinates = np.frombuffer(courses, _FLOAT).reshape(-1, 2)
        rows = np.repeat(np.arange(len(table)), np.frombuffer(counts, _COUNT))
        make = shapely.linestrings
    else:
        coordinates = np.frombuffer(points, _FLOAT).reshape(-1, axes)
        rows = np.arange(len(table))
        make = shapely.points
    is_placed = ~np.isin(rows, rows[~np.isfinite(coordinates).all(axis=1)])
    shapes = np.full(len(table), None, object)
    if is_placed.any():
        make(coordinates[is_placed], indices=rows[is_placed], out=shapes)
    name = _free_name("geometry", table.columns)
    shapes = geopandas.array.from_shapely(shapes, crs=next(filter(None, crs or ()), None))
    return geopandas.GeoDataFrame(table.assign(**{name: shapes}), geometry=name)


def _free_name(usual: str, taken: Sequence[str]) -> str:
    names = (f"{usual}_{number}" if number else usual for number in range(len(taken) + 1))
    return next(name for name in names if name not in taken)
