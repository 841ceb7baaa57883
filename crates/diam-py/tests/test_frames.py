"""Data frames follow the rules of their CSV files. An unexpected InputWarning fails a test."""

import datetime
import pickle
import random
import warnings
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import diam

Make = Callable[[dict], object]


def chunked(columns: dict) -> pa.Table:
    table = pa.table(columns)
    return pa.concat_tables([table.slice(0, 1), table.slice(1)])


MAKERS: dict[str, Make] = {
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "arrow-backed": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "categorical": lambda columns: pd.DataFrame(columns, dtype="category"),
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "arrow": chunked,
    "batch": pa.record_batch,
}


@pytest.fixture(params=MAKERS)
def make(request: pytest.FixtureRequest) -> Make:
    return MAKERS[request.param]


@pytest.mark.parametrize(
    "ids", [[10, -20, 30], ["a", "Bodø", "c"], ["1", "2", "3"], [1.0, 2.0, 3.0]]
)
def test_names_choose_the_ends_and_labels_keep_their_type(make: Make, ids: list) -> None:
    table = make({"id": [7, 8], "target": ids[1:], "source": ids[:2]})
    found = diam.eccentricities(table, directed=True).eccentricities
    assert found == dict(zip(ids, [2, 1, 0], strict=True))


@pytest.mark.parametrize("ids", [[2, 0, 1], [10, -20, 9], [3.0, 1.0, 2.0]])
def test_numeric_ids_come_in_increasing_order(make: Make, ids: list) -> None:
    found = diam.eccentricities(make({"source": ids[:2], "target": ids[1:]})).eccentricities
    assert list(found.items()) == sorted(zip(ids, [2, 1, 2], strict=True))


def test_whole_x_and_y_are_edges_in_doubt(make: Make) -> None:
    table = make({"x": [1, 2], "y": [2, 3]})
    with pytest.warns(diam.DoubtWarning, match="may be points"):
        assert diam.diameter(table).diameter == 2
    with pytest.raises(diam.InputError, match="table of points"):
        diam.diameter(make({"x": [1.5, 2], "y": [2, 3]}))


def test_options_name_columns(make: Make) -> None:
    table = make({"km": [4, 2], "hours": [0.5, 0.25], "b": ["q", "r"], "a": ["p", "q"]})
    ends = {"source": "a", "target": 3}
    assert diam.diameter(table, weight="km", directed=True, **ends).path == ["p", "q", "r"]
    for weight, length in [("km", 6), ("hours", 0.75), ([2**60, 1], 2**60 + 1), (np.ones(2), 2)]:
        assert diam.diameter(table, weight=weight, **ends).diameter == length
    assert diam.diameter(table, weight="km", strengths=True, **ends).diameter == 0.75
    with pytest.raises(diam.InputError, match="no column `miles`"):
        diam.diameter(table, weight="miles", **ends)


@pytest.mark.parametrize("ids", [[2, None], ["b", None], [2.0, None]])
def test_a_missing_id_is_no_hub(make: Make, ids: list) -> None:
    with pytest.raises(diam.InputError, match=r"row 2.*missing"):
        diam.diameter(make({"from": ids[:1] * 2, "to": ids}))


def test_missing_values_in_arrays_and_rows() -> None:
    masked = np.ma.masked_equal([[1, 2], [2, 0]], 0)
    for data in (masked, [(1, 2), (2, pd.NA)], [("a", pd.NaT)], [("a", np.nan)]):
        with pytest.raises(diam.InputError, match="missing"):
            diam.diameter(data)
    with pytest.raises(diam.InputError, match="no length"):
        diam.diameter([(0, 1), (1, 2)], weight=masked[1])
    with pytest.raises(diam.InputError, match="row 1"):
        diam.diameter(masked, within=1)
    assert diam.diameter(np.ma.masked_equal([[1, 2]], 0)).diameter == 1


def test_columns_of_other_types_do_no_harm() -> None:
    columns = {
        "tags": [[1], [2, 3]],
        "when": [datetime.date(2024, 1, 1), None],
        "nothing": [None, None],
        "from": ["a", "b"],
        "to": ["b", "c"],
        "directed": [True, False],
        "length": [Decimal("0.5"), Decimal("2.0")],
    }
    for make in (pd.DataFrame, pl.DataFrame, pa.table):
        found = diam.diameter(make(columns), weight="length", directed=True)
        assert (found.diameter, found.edges) == (2.5, 3)


def test_points_go_by_their_names(make: Make) -> None:
    table = make({"name": ["p", "q", "r"], "lat": [60.0, 60.0, 60.0], "lon": [0.0, 1.0, 2.0]})
    assert diam.eccentricities(table, within="60km").eccentricities == {0: 2, 1: 1, 2: 2}
    assert diam.radius(table, within="60km", id="name").vertex == "q"


def test_an_empty_row_does_not_renumber_the_points(make: Make) -> None:
    with pytest.raises(diam.InputError, match=r"row 2.*missing"):
        diam.diameter(make({"x": [0.0, None, 1.0], "y": [0.0, None, 1.0]}), within=2)


def test_points_in_space(make: Make) -> None:
    table = make({"x": [0, 0, 0], "y": [0, 0, 0], "z": [0.1, 0.2, 0.3]})
    with pytest.warns(diam.DoubtWarning, match='z="z"'):
        assert diam.diameter(table, within=0.1).diameter == 1
    tower = diam.Network(table, within=0.1, z="z")
    assert diam.diameter(pickle.loads(pickle.dumps(tower))).diameter == 2


def test_rows_in_space() -> None:
    rows = [(0, 0, 0), (1, 1, 1), (2, 2, 2)]
    for data in (rows, np.array(rows)):
        assert diam.diameter(data, square=1, z=3).diameter == 2
        assert diam.diameter(data, within=1.7, z=3).components == 3
    with pytest.raises(diam.InputError, match="z=3"):
        diam.diameter(rows, within=1)
    with pytest.raises(diam.InputError, match="needs the plane"):
        diam.diameter(rows, polygon="0,0 1,0 0,1", z=3)


def test_what_pandas_keeps_in_its_index() -> None:
    for graph in (
        nx.path_graph("abcd"),
        nx.path_graph([5, 3]),
        nx.path_graph(4),
        nx.grid_2d_graph(2, 2),
    ):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "read as an adjacency matrix")
            found = diam.eccentricities(nx.to_pandas_adjacency(graph))
        assert found.eccentricities == nx.eccentricity(graph)
    trips = pd.DataFrame({"a": list("ppq"), "b": list("qqr"), "weight": [1, 2, 4]})
    assert diam.diameter(trips.groupby(["a", "b"]).sum(), weighted=True).diameter == 7


def test_unnamed_and_structured_columns() -> None:
    rows = [(0, 1, 4), (1, 2, 5), (2, 3, 6), (2, 3, 7)]
    assert diam.diameter(pd.DataFrame(rows).iloc[:, :2]).diameter == 3
    records = np.array(rows, [("to", int), ("from", int), ("cost", float)])
    assert diam.diameter(records, weight="cost", directed=True).path == [3, 2, 1, 0]


def outcome(data: object, **options: object) -> object:
    try:
        found = diam.eccentricities(data, **options)
    except diam.InputError:
        return None
    return {str(v): value for v, value in found.eccentricities.items()}, len(found.doubts)


@pytest.mark.filterwarnings("ignore::diam.InputWarning")
@pytest.mark.parametrize("seed", range(40))
def test_a_frame_reads_as_its_csv_and_parquet_files_do(seed: int, tmp_path: Path) -> None:
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(30, 60, seed)
    graph = nx.relabel_nodes(graph, rng.choice([int, "v{}".format]))
    ends = rng.choice([("source", "target"), ("who", "whom")])
    table = nx.to_pandas_edgelist(graph, *ends)
    table["weight"] = rng.choices(range(1, 9), k=len(table))
    table["kind"] = rng.choices(["road", "rail", None], k=len(table))
    table = table[rng.sample(list(table), table.shape[1])]
    table.to_csv(tmp_path / "table.csv", index=False)
    table.to_parquet(tmp_path / "pandas.parquet", compression=rng.choice(["snappy", "gzip", None]))
    pl.from_pandas(table).write_parquet(tmp_path / "polars.parquet")
    options = {"weighted": bool(seed % 2), "header": True}
    expected = outcome(table, **options)
    assert [outcome(path, **options) for path in tmp_path.iterdir()] == [expected] * 3
    assert (
        outcome(pl.from_pandas(table), **options) == outcome(pa.table(table), **options) == expected
    )
