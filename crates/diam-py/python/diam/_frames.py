"""Data frames of pandas, Polars and Arrow, as the columns that the native readers take.

Each library encodes its own columns, so no loop here runs over rows.
"""

import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ._edges import Array
from ._geometry import Crs, crs_forms

_WIDEST = {"i": np.int64, "u": np.uint64, "f": np.float64}
# The code of a missing value.
_NO_CODE = -1
# Columns of these names make a table one of edges, whatever geometry it carries.
_NAMES_OF_ENDS = ({"source", "target"}, {"from", "to"})


@dataclass(frozen=True)
class Column:
    """Numbers, of which some may be marked as missing; or codes into `distinct` values."""

    name: str
    values: Array
    missing: Array | None = None
    distinct: Sequence[Any] | None = None

    @cached_property
    def texts(self) -> list[str] | None:
        """The distinct values, as a CSV file would spell them."""
        return None if self.distinct is None else list(map(str, self.distinct))


@dataclass(frozen=True)
class Frame:
    """Columns, with their names as given. It `is_matrix` if the rows bear those names too.

    Its `geometry` is the well-known binary of each row, and the coordinate system.
    """

    columns: list[Column]
    names: Sequence[Any]
    is_matrix: bool = False
    geometry: tuple[list[bytes], Crs | None] | None = None

    @property
    def has_whole_x_and_y(self) -> bool:
        """Whether it is named like points, but has the shape and the numbers of rows of edges."""
        ends = self.columns[:2]
        return (
            self.geometry is None
            and len(self.columns) <= 3
            and [column.name.lower() for column in ends] == ["x", "y"]
            and all(it.distinct is None and (np.floor(it.values) == it.values).all() for it in ends)
        )

    def labels(self, ids: Iterable[str], columns: Sequence[int] | None) -> list[Any]:
        """The values that the reader's ids stand for. Without `columns`, they are the names."""
        if columns is None:
            sources = [self.names]
        else:
            sources = [it for at in columns if (it := self.columns[at].distinct) is not None]
        originals: dict[str, Any] = {}
        for values in sources:
            originals.update(zip(map(str.strip, map(str, values)), values, strict=True))
            if float in set(map(type, values)):
                originals.update(
                    {str(it).removesuffix(".0"): it for it in values if type(it) is float}
                )
        if columns is None or len(sources) == len(columns):
            return [originals.get(text, text) for text in ids]
        return [originals[text] if text in originals else _number(text) for text in ids]


def _number(text: str) -> int | float | str:
    try:
        return int(text.removesuffix(".0"))
    except ValueError:
        # The reader adds `#` and a number to a repeated id.
        return text if "#" in text else float(text)


def is_instance(data: object, module: str, name: str) -> bool:
    """Imports nothing: whoever holds such an object has imported its module."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def frame_of(data: Any, wanted: Collection[Any]) -> Frame | None:
    """None if `data` has no named columns. A level of an index that is `wanted` is a column too."""
    if is_instance(data, "pandas", "DataFrame"):
        return _of_pandas(data, wanted)
    if is_instance(data, "polars", "LazyFrame"):
        data = data.collect()
    if is_instance(data, "polars", "DataFrame"):
        return Frame(list(map(_of_polars, data.get_columns())), data.columns)
    if is_instance(data, "pyarrow", "RecordBatchReader"):
        data = data.read_all()
    if is_instance(data, "pyarrow", "Table") or is_instance(data, "pyarrow", "RecordBatch"):
        return Frame(list(map(_of_arrow, data.schema.names, data.columns)), data.schema.names)
    if isinstance(data, np.ndarray) and data.dtype.names and data.ndim == 1:
        return Frame([of_array(name, data[name]) for name in data.dtype.names], data.dtype.names)
    return None


def features_of(data: Any, wanted: Collection[Any]) -> Frame | None:
    """None unless `data` is a GeoSeries or a GeoDataFrame, which then keeps its geometry."""
    if is_instance(data, "geopandas", "GeoSeries"):
        data = data.to_frame("geometry")
    if not is_instance(data, "geopandas", "GeoDataFrame") or not hasattr(data, "geometry"):
        return None
    columns = [_of_series(str(name), it) for name, it in data.items() if it.dtype != "geometry"]
    columns += _levels(data.index, data.columns, wanted)
    shapes = data.geometry.to_wkb().fillna(b"").tolist()
    return Frame(columns, [it.name for it in columns], geometry=(shapes, crs_forms(data.crs)))


def is_plain_table(data: Any, options: Mapping[str, Any]) -> bool:
    """Whether the columns of a GeoDataFrame are meant, and not its geometry."""
    if any(options.get(name) is not None for name in ("x", "y", "format")):
        return True
    if not is_instance(data, "geopandas", "GeoDataFrame") or not hasattr(data, "geometry"):
        return False
    names = {str(name).lower() for name in data.columns}
    has_ends = options.get("source") is not None or any(it <= names for it in _NAMES_OF_ENDS)
    return has_ends and not data.geom_type.isin(["LineString", "MultiLineString"]).any()


def of_array(name: str, values: Array) -> Column:
    missing = getattr(values, "mask", None)
    missing = None if missing is None else np.broadcast_to(missing, values.shape)
    values = np.asarray(values)
    if values.ndim != 1:
        return _absent(name, len(values))
    if values.dtype.kind in _WIDEST:
        return _numbers(name, values, missing)
    if values.dtype.kind == "O":
        absent = np.equal(values, np.array(None))
        missing = absent if missing is None else missing | absent
    distinct, codes = np.unique(values.astype(str), return_inverse=True)
    return _coded(
        name, codes if missing is None else np.where(missing, _NO_CODE, codes), distinct.tolist()
    )


def _numbers(name: str, values: Array, missing: Array | None) -> Column:
    if values.dtype.type is np.float16:
        # By way of text, so that 0.1 stays 0.1.
        values = values.astype(str).astype(np.float64)
    kind = np.float32 if values.dtype.type is np.float32 else _WIDEST[values.dtype.kind]
    marks = None if missing is None or not missing.any() else np.require(missing, np.uint8, ["C"])
    return Column(name, np.require(values, kind, ["C", "A"]), marks)


def _coded(name: str, codes: Array, distinct: Sequence[Any]) -> Column:
    return Column(name, np.require(codes, np.int64, ["C", "A"]), distinct=distinct)


def _absent(name: str, rows: int) -> Column:
    """A column that cannot be read, such as one of lists, keeps its place."""
    return _coded(name, np.full(rows, _NO_CODE), [])


def _of_pandas(table: Any, wanted: Collection[Any]) -> Frame:
    index, names = table.index, table.columns
    columns = [_of_series(str(name), series) for name, series in table.items()]
    is_counter = any(is_instance(it, "pandas", "RangeIndex") for it in (index, names))
    if len(index) and not is_counter and len(index) == len(names) and index.isin(names).all():
        labels = _of_series("", index.to_flat_index())
        return Frame([labels, *columns], names.tolist(), is_matrix=True)
    return Frame([*columns, *_levels(index, names, wanted)], names.tolist())


def _levels(index: Any, taken: Any, wanted: Collection[Any]) -> Iterator[Column]:
    """They come last, so that the columns keep their numbers. `groupby` leaves the ends here."""
    for level, name in enumerate(index.names):
        if name is not None and name not in taken and (index.nlevels > 1 or name in wanted):
            yield _of_series(str(name), index.get_level_values(level))


def _of_series(name: str, series: Any) -> Column:
    stored = getattr(series.dtype, "categories", series).dtype
    if isinstance(stored, np.dtype) and stored.kind in _WIDEST:
        return _numbers(name, np.asarray(series), None)
    plain = getattr(series.dtype, "numpy_dtype", None)
    if plain is not None and plain.kind in _WIDEST:
        return _numbers(name, series.to_numpy(plain, na_value=0), np.asarray(series.isna()))
    try:
        codes, distinct = series.factorize()
    except (TypeError, NotImplementedError):
        return _absent(name, len(series))
    return _coded(name, codes, distinct.tolist())


def _of_polars(series: Any) -> Column:
    polars, name, kind = sys.modules["polars"], series.name, series.dtype
    if kind.is_nested() or kind in (polars.Null, polars.Object):
        return _absent(name, len(series))
    if kind.is_float() or (kind.is_integer() and "128" not in str(kind)):
        return _numbers(name, series.fill_null(0).to_numpy(), series.is_null().to_numpy())
    if kind in (polars.Categorical, polars.Enum):
        series = series.cast(polars.String)
    distinct = series.drop_nulls().unique(maintain_order=True)
    places = np.arange(len(distinct))
    codes = series.replace_strict(distinct, places, default=_NO_CODE, return_dtype=polars.Int64)
    return _coded(name, codes.to_numpy(), distinct.to_list())


def _of_arrow(name: str, array: Any) -> Column:
    types = sys.modules["pyarrow"].types
    if types.is_dictionary(array.type):
        array = array.cast(array.type.value_type)
    if types.is_floating(array.type):
        return _numbers(name, np.asarray(array), None)
    if types.is_integer(array.type):
        return _numbers(name, np.asarray(array.fill_null(0)), np.asarray(array.is_null()))
    try:
        coded = array.dictionary_encode()
    except NotImplementedError:
        return _absent(name, len(array))
    if hasattr(coded, "combine_chunks"):
        coded = coded.combine_chunks()
    return _coded(name, np.asarray(coded.indices.fill_null(_NO_CODE)), coded.dictionary.to_pylist())
