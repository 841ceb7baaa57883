"""Access, weights of vertices, lists of cutoffs, and local and nodal efficiency."""

import math
import pickle
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import asdict
from decimal import Decimal
from multiprocessing import get_context
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import diam

PATH = [("a", "b"), ("b", "c")]
JOBS = {"a": 1, "c": 4}
WITHIN_1 = {"a": 1, "b": 5, "c": 4}


def near(expected: object) -> object:
    return None if expected is None else pytest.approx(expected, rel=1e-9, abs=1e-12)


def weigh(graph: nx.Graph) -> dict[str, dict]:
    rng = random.Random(len(graph))
    return {
        "jobs": {v: rng.randrange(4) for v in graph},
        "shops": {v: rng.random() for v in graph},
    }


def lengths(graph: nx.Graph, cutoff: float | None = None) -> dict:
    return dict(nx.all_pairs_dijkstra_path_length(graph, cutoff, "span"))


@pytest.mark.parametrize(
    ("decay", "f"),
    [
        (None, lambda d, r: 1),
        ("linear", lambda d, r: 1 - d / r),
        ("exponential:2", lambda d, r: math.exp(-d / 2)),
        ("power:1.5", lambda d, r: d and d**-1.5),
    ],
)
def test_access_agrees_with_networkx(graphs: list[nx.Graph], decay: str, f: object) -> None:
    for graph in graphs:
        weights = weigh(graph)
        found = diam.access(
            graph, weight="span", vertex_weights=weights, cutoff=[3, 1.5], decay=decay
        ).access
        assert list(found) == ["jobs_3", "jobs_1.5", "shops_3", "shops_1.5"]
        for r in (3, 1.5):
            for s, row in lengths(graph, r).items():
                for name, w in weights.items():
                    assert found[f"{name}_{r}"][s] == near(sum(w[t] * f(row[t], r) for t in row))


def test_weighted_sums_agree_with_networkx(graphs: list[nx.Graph]) -> None:
    for graph in graphs:
        options = {"weight": "span", "vertex_weights": weigh(graph), "cutoff": (2, 99)}
        closeness, distances = diam.closeness(graph, **options), diam.distances(graph, **options)
        efficiency = diam.efficiency(graph, nodal=True, **options)
        for name, w in weigh(graph).items():
            for r in (2, 99):
                case, wiener, inverse = f"{name}_{r}", 0, 0
                for s, row in lengths(graph, r).items():
                    total = sum(w[t] * d for t, d in row.items())
                    harmonic = sum(w[t] / d for t, d in row.items() if d)
                    others = sum(w[t] for t in graph if t != s)
                    reached = sum(w[t] for t in row if t != s)
                    assert getattr(closeness, f"reached_{case}")[s] == near(reached)
                    assert getattr(closeness, f"total_distance_{case}")[s] == near(total)
                    nodal = getattr(efficiency, f"nodal_efficiency_{case}")[s]
                    assert nodal == near(others and harmonic / others)
                    wiener, inverse = wiener + w[s] * total, inverse + w[s] * harmonic
                pairs = sum(w[s] * w[t] for s in graph for t in graph if s != t)
                orders = 1 if graph.is_directed() else 2
                assert getattr(distances, f"wiener_index_{case}") == near(wiener / orders)
                assert getattr(efficiency, f"efficiency_{case}") == near(pairs and inverse / pairs)


def test_local_efficiency_agrees_with_networkx(graphs: list[nx.Graph]) -> None:
    for seed in range(20):
        graph = nx.gnp_random_graph(25, seed / 30, seed)
        found = diam.efficiency(graph, local=True)
        assert found.local_efficiency == near(nx.local_efficiency(graph))
        assert found.efficiency is None
    for graph in graphs:
        found = diam.efficiency(graph, weight="span", local=True).local_efficiencies
        for v in graph:
            around = set(nx.all_neighbors(graph, v)) - {v}
            rows = lengths(graph.subgraph(around)).values()
            total = sum(1 / d for row in rows for d in row.values() if d)
            assert found[v] == near(total and total / len(around) / (len(around) - 1))


@pytest.mark.parametrize(
    ("given", "name"),
    [
        (JOBS, "weight"),
        ({"a": Decimal(1), "b": False, "c": np.float32(4)}, "weight"),
        ({"jobs": JOBS}, "jobs"),
        ({"jobs": [1, 0, 4]}, "jobs"),
        ({"jobs": pd.Series(JOBS)}, "jobs"),
        (np.array([1, 0, 4], np.uint8), "weight"),
        (np.array([1.0, 9, 0, 9, 4])[::2], "weight"),
        (pd.Series(JOBS), "weight"),
        (pd.Series({"c": 4, "a": 1}, name="jobs", dtype="Int64"), "jobs"),
        (pl.Series("jobs", [1, 0, 4]), "jobs"),
        (pd.DataFrame({"jobs": JOBS}), "jobs"),
        (pd.DataFrame({"stop": ["c", "a"], "jobs": [4, 1]}), "jobs"),
        (pl.DataFrame({"stop": ["c", "a"], "jobs": [4, 1]}), "jobs"),
        (pa.table({"stop": ["c", "a"], "jobs": [4, 1]}), "jobs"),
    ],
)
def test_every_form_of_weights(given: object, name: str) -> None:
    assert diam.access(PATH, vertex_weights=given, cutoff=1).access == {f"{name}_1": WITHIN_1}


def test_a_file_of_weights_serves_any_network(tmp_path: Path) -> None:
    table, edges = tmp_path / "jobs.csv", tmp_path / "edges.txt"
    table.write_text("node,jobs,shops\n2,4,1\n0.0,1,1\n")
    edges.write_text("0 1\n1 2\n")
    pl.read_csv(table, infer_schema_length=None).write_parquet(tmp_path / "jobs.parquet")
    for network in (nx.path_graph(3), np.array([[0, 1], [1, 2]]), edges):
        for given in (table, tmp_path / "jobs.parquet", pd.read_csv(table)):
            found = diam.access(network, vertex_weights=given, vertex_weight="jobs", cutoff=1)
            assert list(found.access["jobs_1"].values()) == [1, 5, 4]
    table.write_text("node,jobs\n2,4\n0,-1\n")
    with pytest.raises(diam.InputError, match="is negative") as raised:
        diam.access(edges, vertex_weights=str(table))
    assert (raised.value.file, raised.value.line) == (str(table), 3)
    with pytest.raises(diam.InputError, match="with vertex_weights=FILE"):
        diam.access(edges, vertex_weight="jobs")


def test_attributes_of_vertices(tmp_path: Path) -> None:
    graph = nx.Graph(PATH)
    nx.set_node_attributes(graph, JOBS, "jobs")
    nx.write_graphml(graph, tmp_path / "path.graphml")
    named = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": [*"abc"], "jobs": [1, None, 4]})
    points = pd.DataFrame({"name": list("abc"), "x": [0, 1, 2], "y": 0, "jobs": [1, 0, 4]})
    for network, options in [
        (graph, {}),
        (named, {}),
        (tmp_path / "path.graphml", {}),
        (points, {"within": 1, "id": "name"}),
    ]:
        found = diam.access(network, vertex_weight=["jobs"], cutoff=1, **options)
        assert found.access == {"jobs_1": WITHIN_1}
        with pytest.raises(diam.InputError, match=r"shops.*jobs"):
            diam.access(network, vertex_weight="shops", **options)


def test_a_network_keeps_its_weights() -> None:
    network = diam.Network(PATH, vertex_weights={"jobs": JOBS, "shops": {"b": 2}})
    network = pickle.loads(pickle.dumps(network))
    assert list(diam.access(network).access) == ["jobs", "shops"]
    assert diam.closeness(network, vertex_weight="jobs").reached == {"a": 4, "b": 5, "c": 1}
    assert diam.closeness(network, vertex_weight=[]).reached == {"a": 2, "b": 2, "c": 2}
    assert diam.access(network, vertex_weights={"b": 3}).access["weight"]["a"] == 3
    assert diam.diameter(network).diameter == 2
    with pytest.raises(TypeError, match=r"Network\(\) itself"):
        diam.access(diam.Network(PATH), vertex_weight="jobs")


def test_what_may_mean_something_else_is_a_doubt() -> None:
    graph = nx.Graph([(2, 0), (0, 1)])
    with pytest.warns(diam.DoubtWarning, match="order of the vertices"):
        found = diam.access(graph, vertex_weights=[5, 6, 7], cutoff=0)
    assert (found.access["weight_0"], len(found.doubts)) == ({2: 5, 0: 6, 1: 7}, 1)
    table = pd.DataFrame({"stop": [2, 0], "jobs": [10, 20]})
    with pytest.warns(diam.DoubtWarning, match="set_index"):
        diam.access(graph, vertex_weights=table)
    found = diam.access(graph, vertex_weights=table.set_index("stop"), cutoff=0)
    assert found.access == {"jobs_0": {2: 10, 0: 20, 1: 0}}
    with pytest.warns(diam.InputWarning, match="'town'"):
        diam.access(graph, vertex_weights=table.set_index("stop").assign(town="Oslo"))


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"vertex_weights": {"z": 1}}, diam.InputError, "no vertex is called 'z'"),
        ({"vertex_weights": {"a": 1, "b": -1}}, diam.InputError, "vertex 'b' is -1"),
        ({"vertex_weights": {"b": None}}, diam.InputError, "vertex 'b' is missing"),
        ({"vertex_weights": {"b": "3"}}, diam.InputError, "vertex 'b' is '3', not a number"),
        ({"vertex_weights": {"b": 10**400}}, diam.InputError, "vertex 'b' is too large"),
        ({"vertex_weights": np.array([1, 1, np.nan])}, diam.InputError, "vertex 'c' is nan"),
        ({"vertex_weights": [1, math.inf, 1]}, diam.InputError, "vertex 'b' is inf"),
        ({"vertex_weights": np.ma.array([1, 2, 3], mask=[0, 1, 0])}, diam.InputError, "'b' is m"),
        ({"vertex_weights": pd.Series([1, 2], ["a", "a"])}, diam.InputError, "'a' is listed twice"),
        ({"vertex_weights": pl.DataFrame({"v": ["b"], "w": [None]})}, diam.InputError, "numbers"),
        ({"vertex_weights": [1, 2]}, diam.InputError, "2 weights, for 3 vertices"),
        ({"vertex_weights": np.ones((3, 2))}, TypeError, "one dimension"),
        ({"vertex_weights": {"vertex": JOBS}}, diam.InputError, "both be called `vertex`"),
        ({"vertex_weights": {"jobs": JOBS}, "vertex_weight": "x"}, diam.InputError, "are 'jobs'"),
        ({"vertex_weight": ["jobs", "jobs"]}, diam.InputError, "two columns"),
        ({"vertex_weight": "jobs"}, TypeError, "these have none"),
        ({"vertex_weight": JOBS}, TypeError, "takes names"),
        ({"cutoff": []}, ValueError, "empty list"),
        ({"cutoff": [1, -1]}, ValueError, "0 or more"),
        ({"cutoff": [1, 1.0]}, diam.UnsupportedError, "cutoff="),
        ({"decay": "steep"}, ValueError, "exponential:S"),
        ({"decay": "linear"}, diam.UnsupportedError, "decay="),
        ({"local": True}, diam.UnsupportedError, "only for efficiency"),
    ],
)
def test_refusals(options: dict, error: type, message: str) -> None:
    with pytest.raises(error, match=message):
        diam.access(PATH, **options)


def test_other_questions_refuse_weights() -> None:
    with pytest.raises(diam.UnsupportedError, match="vertex_weights="):
        diam.diameter(PATH, vertex_weights=JOBS)
    with pytest.raises(diam.UnsupportedError, match="vertex_weights="):
        diam.efficiency(PATH, vertex_weights=JOBS, local=True)


def test_results_with_suffixes() -> None:
    found = pickle.loads(pickle.dumps(diam.closeness(PATH, cutoff=np.array([1, 2]))))
    assert (found.reached_1["a"], found.reached_2["a"], found.reached) == (1, 2, None)
    assert asdict(found)["suffixed"]["reached_1"] == found.reached_1
    assert "reached_2={'a': 2" in repr(found) and "reached_2" in dir(found)
    assert not hasattr(found, "reached_3")
    headings = [f"{it}_{r}" for r in (1, 2) for it in ("closeness", "reached", "total_distance")]
    assert list(found.to_frame()) == headings
    both = diam.efficiency(PATH, local=True, nodal=True, cutoff=[0.5, 1])
    assert both.suffixed["efficiency_0.5"] == 0
    assert both.to_frame("polars").columns[2:4] == ["nodal_efficiency_1", "local_efficiency_0.5"]
    reach = pickle.loads(pickle.dumps(diam.access(PATH, cutoff=1)))
    assert reach.to_frame().vertices_1.to_dict() == {"a": 2, "b": 3, "c": 2}


def test_subsets_and_components() -> None:
    options = {"vertex_weights": {**JOBS, "x": 2}, "directed": True}
    edges = [*PATH, ("x", "y"), ("y", "x")]
    found = diam.access(edges, sources=["b", "y"], targets=["a", "c"], inward=True, **options)
    assert found.access == {"weight": {"b": 1, "y": 0}}
    first, *_ = diam.access(edges, per_component=True, **options)
    assert first.access == {"weight": {"x": 2, "y": 2}}


def test_parts_give_the_same(graphs: list[nx.Graph]) -> None:
    questions = [
        (diam.access, {"decay": "exponential:3"}),
        (diam.closeness, {}),
        (diam.distances, {"bin": 1}),
        (diam.efficiency, {"nodal": True}),
    ]
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(1, get_context("spawn")) as other:
        for graph, executor in zip(graphs[:30], [other] + [threads] * 29, strict=True):
            options = {"weight": "span", "vertex_weights": weigh(graph), "cutoff": [4, 2]}
            for question, own in questions:
                whole = question(graph, **options, **own)
                split = question(graph, executor=executor, parts=3, **options, **own)
                key = "access" if question is diam.access else "suffixed"
                assert list(getattr(split, key)) == list(getattr(whole, key))
                for name, value in getattr(whole, key).items():
                    assert getattr(split, key)[name] == near(value)
        with pytest.raises(TypeError, match="local="):
            diam.efficiency(PATH, local=True, executor=threads)
