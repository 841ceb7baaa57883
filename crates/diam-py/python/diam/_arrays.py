"""Sparse matrices, tables of edges, and points."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from ._edges import Array, EdgeOptions, Edges, Values, given_lengths, unmasked, warn_of_weights
from ._errors import InputError, warn

MEND_FOR_POINTS = "for points, pass within=, square= or polygon="
# Those of None, and of pandas' NA and NaT.
_MISSING_TYPES = ("NoneType", "NAType", "NaTType")
# Ids are numbered through a table, not by sorting, if it needs at most this many slots for each.
_SLOTS_PER_ID = 4


def from_sparse(matrix: Any, asked: EdgeOptions) -> Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, and this one is {matrix.shape}")
    if asked.weight is not None:
        raise TypeError("the lengths of a matrix are its entries; pass weighted=True, not weight=")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    # Zeros that pad a block, and a stored False, were never meant as edges.
    if matrix.format == "bsr" or matrix.dtype == bool:
        rows.eliminate_zeros()
    if rows.dtype.kind == "f" and (absent := ~np.isfinite(rows.data)).any():
        warn("stored entries that are infinite or NaN are no edges")
        kept = np.concatenate([[0], np.cumsum(~absent)])
        rows.data, rows.indices, rows.indptr = (
            rows.data[~absent],
            rows.indices[~absent],
            kept[rows.indptr].astype(rows.indptr.dtype),
        )
    n = matrix.shape[0]
    tails = np.repeat(np.arange(n, dtype=np.uint32), np.diff(rows.indptr))
    edges = Edges(range(n), tails, rows.indices, bool(asked.directed))
    if asked.weighted:
        edges = edges.with_lengths(rows.data)
    else:
        entries = rows.data[tails != rows.indices]
        if (entries == 0).any():
            warn("stored zeros count as edges; call eliminate_zeros() if they are none")
        if asked.weighted is None and ((entries != 0) & (entries != 1)).any():
            warn_of_weights("the values of the matrix")
    if asked.directed is None and not _is_symmetric(rows, values_too=bool(asked.weighted)):
        warn(
            "the matrix is not symmetric, and every edge goes both ways; pass directed=True "
            "for arcs from row to column, or directed=False to keep it so"
        )
    return edges


def _is_symmetric(rows: Any, *, values_too: bool) -> bool:
    columns = rows.tocsc()
    arrays = ("indptr", "indices", "data") if values_too else ("indptr", "indices")
    return all(np.array_equal(getattr(rows, name), getattr(columns, name)) for name in arrays)


def from_table(table: Any, asked: EdgeOptions) -> Edges:
    """Rows of two ids and perhaps a length. The vertices are the ids that occur."""
    if isinstance(asked.weight, str):
        raise TypeError(
            "rows of edges have no named columns; pass the lengths themselves as weight="
        )
    labels, ends, third = _split_array(table) if hasattr(table, "__array__") else _split_rows(table)
    edges = Edges(labels, ends[0::2], ends[1::2], bool(asked.directed))
    if asked.weight is not None:
        return edges.with_lengths(given_lengths(asked.weight))
    if asked.weighted:
        if third is None and len(ends):
            raise InputError("these edges have no third column; pass their lengths as weight=")
        return edges.with_lengths([] if third is None else third)
    if asked.weighted is None and third is not None:
        warn_of_weights("the third column")
    return edges


def _split_array(table: Any) -> tuple[Sequence[Any], Array, Values | None]:
    array = np.asarray(unmasked(table))
    if array.shape == (0,):
        return _split_rows([])
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(
            f"an array of edges has 2 columns, or 3 with lengths, and this one is {array.shape}; "
            "transpose edges that lie in columns, and pass an adjacency matrix as a sparse one"
        )
    if array.dtype.kind not in "iuf":
        return _split_rows(array.tolist())
    ids = array[:, :2].ravel()
    if ids.dtype.kind == "f":
        exact = (ids == np.floor(ids)) & (np.abs(ids) < 2 ** (np.finfo(ids.dtype).nmant + 1))
        if not exact.all():
            at = int(exact.argmin())
            raise InputError(
                f"row {at // 2}: {ids[at]} is not a whole id that is exact; {MEND_FOR_POINTS}"
            )
        ids = ids.astype(np.int64)
    return *_number(ids), array[:, 2] if array.shape[1] == 3 else None


def _number(ids: Array) -> tuple[Sequence[int], Array]:
    """The distinct ids in increasing order, and the place of each id among them."""
    if len(ids) and ids.min() >= 0 and (top := int(ids.max())) < _SLOTS_PER_ID * len(ids):
        present = np.zeros(top + 1, bool)
        present[ids] = True
        if present.all():
            return range(top + 1), ids
        return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.uint32) - 1)[ids]
    distinct, places = np.unique(ids, return_inverse=True)
    return distinct.tolist(), places


def _split_rows(table: Any) -> tuple[Sequence[Any], Array, Values | None]:
    # Iterating a mapping gives its keys alone, which would drop weights. NetworkX's G.edges is one.
    if not isinstance(table, Iterable) or isinstance(table, Mapping):
        raise TypeError(
            "expected a NetworkX or igraph graph, a sparse matrix, an array or list of edges, "
            f"or a path, not {type(table).__name__}"
        )
    rows = list(table)
    kinds = set(map(type, rows))
    are_rows = all(issubclass(kind, tuple | list | np.ndarray) for kind in kinds)
    widths = set(map(len, rows)) if are_rows else None
    if widths not in (set(), {2}, {3}):
        raise InputError(
            "every edge must be (source, target), or every one (source, target, length)"
        )
    ids = list(chain.from_iterable(map(itemgetter(0, 1), rows)))
    places = {label: place for place, label in enumerate(dict.fromkeys(ids))}
    for label in places:
        if type(label).__name__ in _MISSING_TYPES or label != label:
            raise InputError(
                f"{label} is a missing value, and not an id; complete or remove its row"
            )
        if isinstance(label, float | np.floating) and not label.is_integer():
            raise InputError(f"{label} is not an id; {MEND_FOR_POINTS}")
    ends = np.fromiter(map(places.__getitem__, ids), np.uint32, len(ids))
    return list(places), ends, list(map(itemgetter(2), rows)) if widths == {3} else None


def coordinates(points: Any, what: str = "points", axes: int = 2) -> Array | list[str]:
    """The coordinates of each point in turn: as they are if NumPy holds them, and else as text."""
    # A list is not left to NumPy, which would round large integers that stand beside floats.
    array = np.asarray(unmasked(points), None if hasattr(points, "__array__") else object)
    if array.shape != (0,) and (array.ndim != 2 or array.shape[1] != axes):
        found = array.shape if array.ndim else type(points).__name__
        rows = "x and y" if axes == 2 else "x, y and z"
        hint = "; for points in space, pass z=3" if array.shape[1:] == (3,) else ""
        raise InputError(f"{what} must be rows of {rows}, not {found}{hint}")
    if str(next(iter(getattr(points, "columns", ())), "")).lower() in ("lat", "latitude"):
        warn("the first column is named like a latitude, and is taken as x or longitude")
    flat = array.ravel()
    for native in (np.float64, np.float32):
        if flat.dtype.type is native:
            return np.require(flat, native, ["C", "A"])
    if flat.dtype.kind in "iu" and np.can_cast(flat.dtype, np.int64):
        return np.require(flat, np.int64, ["C", "A"])
    return list(map(str, flat))
