"""`vertex_weights` and `vertex_weight`: from what the caller has to a weight for each vertex."""

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._edges import Array
from ._errors import InputError, warn_of
from ._frames import Column, frame_of, is_instance
from ._labels import Vertices

# Columns by name, each with a float64 for every vertex.
Weights = dict[str, Array]

# The name of weights that come without one.
_UNNAMED = "weight"
# A first column of one of these names, with or without "id" after it, holds labels.
_LABEL_NAMES = ("", "vertex", "node", "label", "name", "osm", "point")
_LISTED_NAMES = 12


def chosen_names(options: Mapping[str, Any]) -> list[str] | None:
    """The names in `vertex_weight`."""
    given = options.get("vertex_weight")
    if given is None:
        return None
    is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    names = list(given) if is_list else [given]
    if hasattr(given, "keys") or not all(isinstance(name, str) for name in names):
        raise TypeError(
            "vertex_weight= takes names; pass the weights themselves as vertex_weights="
        )
    _refuse_repeats(names)
    return names


def unpacked(columns: Iterable[tuple[str, bytes]]) -> Weights:
    """The weights that a native reader gives."""
    return {name: np.frombuffer(data, np.float64) for name, data in columns}


def chosen(columns: Mapping[str, Any], names: Sequence[str] | None) -> dict[str, Any]:
    """Those of `columns` that have these names, or all."""
    for name in names or ():
        if name not in columns:
            raise InputError(f"no weights are called {name!r}; there are {_listed(columns)}")
    return dict(columns) if names is None else {name: columns[name] for name in names}


def of_attributes(graph: Any, names: Sequence[str], labels: Sequence[Any]) -> Weights:
    """The attributes of a NetworkX or igraph graph's vertices. One without it weighs 0."""
    weights = {}
    for name in names:
        if is_instance(graph, "networkx", "Graph"):
            values = [value for _, value in graph.nodes(data=name)]
            present: Iterable[Any] = (key for data in graph.nodes.values() for key in data)
        else:
            present = graph.vs.attributes()
            values = graph.vs[name] if name in present else [None] * len(labels)
        if values and all(value is None for value in values):
            others = _listed(set(present) - {name})
            raise InputError(f"no vertex has the attribute {name!r}; the vertices have {others}")
        weights[name] = _checked(name, labels, [0 if it is None else it for it in values])
    return weights


def of_given(
    data: Any, names: Sequence[str] | None, vertices: Vertices, job: _native.Job
) -> tuple[Weights, list[str]]:
    """The weights in `vertex_weights`, and the doubts about how they were read."""
    if names == []:
        return {}, []
    if isinstance(data, str | bytes | os.PathLike):
        texts = list(map(str, vertices.labels))
        packed, notes, raised = _native.read_weights(job, os.fsdecode(data), names or [], texts)
        return unpacked(packed), warn_of(notes, raised)
    doubts: list[str] = []
    columns = _of_frame(data, names, vertices, doubts)
    if columns is None:
        columns = _named(data)
    weights = {
        name: _spread(name, column, vertices, doubts)
        for name, column in chosen(columns, names).items()
    }
    return weights, warn_of([], [(doubt, None) for doubt in dict.fromkeys(doubts)])


class _Rows:
    """Labels, and the weight of each."""

    def __init__(self, labels: Sequence[Any], values: Any) -> None:
        self.labels = labels
        self.values = values


def _named(data: Any) -> dict[str, Any]:
    def is_column(value: object) -> bool:
        return (
            isinstance(value, Mapping | list | tuple)
            or getattr(value, "ndim", 0) > 0
            or (is_instance(value, "polars", "Series"))
        )

    if isinstance(data, Mapping) and data and all(map(is_column, data.values())):
        _refuse_repeats(list(map(str, data)))
        return {str(name): column for name, column in data.items()}
    name = getattr(data, "name", None)
    return {name if isinstance(name, str) and name else _UNNAMED: data}


def _of_frame(
    data: Any, names: Sequence[str] | None, vertices: Vertices, doubts: list[str]
) -> dict[str, _Rows] | None:
    """None unless `data` is a data frame. Unless `names` chooses, its text is left out."""
    is_pandas = is_instance(data, "pandas", "DataFrame")
    frame = frame_of(data.reset_index(drop=True) if is_pandas else data, ())
    if frame is None:
        return None
    columns = frame.columns
    _refuse_repeats([column.name for column in columns])
    if is_pandas and _has_labels_in_index(data, columns, names, vertices, doubts):
        labels = data.index.tolist()
    else:
        labels, columns = _values(columns[0]) if columns else [], columns[1:]
    if names is None:
        texts = [column.name for column in columns if _is_text(column)]
        columns = [column for column in columns if column.name not in texts]
        if not columns:
            raise InputError("vertex_weights: the table has no column of numbers beside its labels")
        warn_of([(f"columns of text are no weights: {_listed(texts)}", None)] if texts else [], [])
    return {
        column.name: _Rows(labels, _values(column) if names is None or column.name in names else [])
        for column in columns
    }


def _has_labels_in_index(
    table: Any,
    columns: Sequence[Column],
    names: Sequence[str] | None,
    vertices: Vertices,
    doubts: list[str],
) -> bool:
    """An index of whole numbers that has no name may only count the rows."""
    index = table.index
    if index.name is not None or index.dtype.kind not in "iu" or len(columns) < 2:
        return True
    first = columns[0]
    if first.name in (names or ()):
        return True
    if first.name.lower().removesuffix("id").rstrip("_ ") in _LABEL_NAMES:
        return False
    values = _values(first)
    if len(set(values)) < len(values) or not all(value in vertices for value in values):
        return True
    if _is_text(first) or not all(label in vertices for label in index):
        return False
    doubts.append(
        f"the index of the weights is taken for the labels, but {first.name!r} may hold them; "
        "call set_index() with the labels, or name the index"
    )
    return True


def _is_text(column: Column) -> bool:
    return column.distinct is not None and not any(map(_is_number, column.distinct))


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal | np.bool_)


def _values(column: Column) -> list[Any]:
    """With None for each that is missing."""
    values: list[Any] = column.values.tolist()
    if column.distinct is not None:
        return [None if code < 0 else column.distinct[code] for code in values]
    if column.missing is None:
        return values
    return [None if absent else it for it, absent in zip(values, column.missing, strict=True)]


def _spread(name: str, column: Any, vertices: Vertices, doubts: list[str]) -> Array:
    """A weight for every vertex, from weights by label or in the order of the vertices."""
    if isinstance(column, Mapping):
        column = _Rows(list(column), list(column.values()))
    elif is_instance(column, "pandas", "Series"):
        column = _Rows(column.index.tolist(), column.tolist())
    if not isinstance(column, _Rows):
        return _in_order(name, column, vertices, doubts)
    rows = np.full(len(vertices), -1)
    for row, label in enumerate(column.labels):
        for place in vertices.find("vertex_weights", label):
            if rows[place] >= 0:
                raise InputError(f"vertex_weights: the vertex {label!r} is listed twice")
            rows[place] = row
    # The last entry is that of the vertices which are not listed.
    weights: Array = np.append(_checked(name, column.labels, column.values), 0.0)[rows]
    return weights


def _in_order(name: str, values: Any, vertices: Vertices, doubts: list[str]) -> Array:
    is_listed = isinstance(values, list | tuple | range) or hasattr(values, "__array__")
    if not is_listed or np.ndim(values) != 1:
        raise TypeError(
            "vertex_weights must be a path, a data frame, a dict from labels to weights, an array "
            f"of one dimension, or a dict from names to those two, not this {type(values).__name__}"
        )
    if len(values) != len(vertices):
        raise InputError(f"{name!r} has {len(values)} weights, for {len(vertices)} vertices")
    texts = list(map(str, vertices.labels))
    if all(map(str.isdecimal, texts)):
        numbers = list(map(int, texts))
        if numbers != sorted(numbers) and max(numbers) <= len(numbers):
            doubts.append(
                "an array of weights goes by the order of the vertices, which here is not that of "
                "their numbers; pass a dict from labels to weights"
            )
    if np.ma.is_masked(values):
        values = values.tolist()
    return _checked(name, vertices.labels, values)


def _checked(name: str, labels: Sequence[Any], values: Any) -> Array:
    """The weights as float64. An error names the label of the first that is at fault."""

    def fault(at: int, what: str) -> InputError:
        return InputError(f"the weight {name!r} of the vertex {labels[at]!r} is {what}")

    if not (isinstance(values, np.ndarray) and values.dtype.kind in "biuf"):
        values = values if isinstance(values, list) else np.asarray(values, object).tolist()
        for at, value in enumerate(values):
            if not _is_number(value):
                raise fault(at, "missing" if value is None else f"{value!r}, not a number")
    try:
        weights = np.array(values, np.float64)
    except OverflowError:
        raise fault(max(range(len(values)), key=lambda at: abs(values[at])), "too large") from None
    if not (valid := np.isfinite(weights) & (weights >= 0)).all():
        at = int(valid.argmin())
        raise fault(at, f"{weights[at]}; weights are finite numbers from zero up")
    return weights


def _refuse_repeats(names: Sequence[str]) -> None:
    for at, name in enumerate(names):
        if name in names[:at]:
            raise InputError(f"two columns of weights are called {name!r}")


def _listed(names: Iterable[Any]) -> str:
    return ", ".join(sorted(map(repr, names))[:_LISTED_NAMES]) or "none"
