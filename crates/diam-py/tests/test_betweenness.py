"""Betweenness, as a question and in the backend, against NetworkX."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import diam

SQUARE = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("d", "e")]


@pytest.fixture(scope="module")
def positive(graphs: list) -> list:
    """NetworkX's own answer is arbitrary where a length is zero."""
    copies = [graph.copy() for graph in graphs[:60]]
    for graph in copies:
        for *_, data in graph.edges(data=True):
            data["span"] += 1
    return [nx.Graph(), *copies]


def assert_same(name: str, *args: object, **kwargs: object) -> None:
    ours, theirs = (getattr(nx, name)(*args, **kwargs, backend=it) for it in ("diam", "networkx"))
    assert list(ours) == list(theirs)
    assert ours == pytest.approx(theirs, rel=1e-12, abs=0, nan_ok=True)


def by_direction(u: object, v: object, _: dict) -> int:
    return (3 * sum(repr(u).encode()) + sum(repr(v).encode())) % 4 + 1


@pytest.mark.parametrize("weight", [None, "span", by_direction])
@pytest.mark.parametrize("normalized", [False, True])
def test_the_backend_has_networkxs_values(positive: list, weight: object, normalized: bool) -> None:
    for graph in positive:
        nodes, shared = list(graph), {"weight": weight, "normalized": normalized}
        for k in {None, len(graph) or None, min(len(graph), 1) or None, len(graph) // 2 or None}:
            assert_same("edge_betweenness_centrality", graph, k, seed=1, **shared)
            for endpoints in (False, True):
                assert_same(
                    "betweenness_centrality", graph, k, endpoints=endpoints, seed=1, **shared
                )
        repeated = nodes[::2] + nodes[:3]
        assert_same("betweenness_centrality_subset", graph, repeated, [*nodes[1:], "no"], **shared)
        assert_same("edge_betweenness_centrality_subset", graph, repeated, nodes, **shared)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weight", [None, "weight"])
def test_edges_of_a_subset_split_ties_as_networkx_does(directed: bool, weight: str | None) -> None:
    for seed in range(10):
        graph = nx.gnm_random_graph(25, 60, seed=seed, directed=directed)
        nx.set_edge_attributes(graph, {(u, v): 1 + u * v % 2 for u, v in graph.edges}, "weight")
        arguments = (graph, [0, 3, 3, 9], range(seed, 25, 4), seed % 2 == 0, weight)
        expected = nx.edge_betweenness_centrality_subset(*arguments, backend="networkx")
        found = nx.edge_betweenness_centrality_subset(*arguments, backend="diam")
        assert found == pytest.approx(expected)


def test_our_own_function_shares_those_ties_by_their_paths() -> None:
    graph = nx.Graph([(0, 1), (0, 2), (1, 3), (2, 3), (3, 6), (0, 4), (4, 5), (5, 6), (6, 7)])
    rows = diam.betweenness(graph, sources=[0], targets=[7], edges=True).edge_betweenness
    found = {frozenset((row["source"], row["target"])): row["betweenness"] for row in rows}
    assert found[frozenset((5, 6))] == pytest.approx(1 / 3)


def test_an_absent_source_raises_as_in_networkx() -> None:
    with pytest.raises(KeyError):
        nx.betweenness_centrality_subset(nx.path_graph(3), [9], [0], backend="diam")


def test_vertices_edges_and_frames() -> None:
    found = diam.betweenness(SQUARE, edges=True)
    assert found.betweenness == {"a": 1, "b": 0.5, "c": 1, "d": 3.5, "e": 0}
    assert found.edge_betweenness[-1] == {"source": "d", "target": "e", "betweenness": 4}
    assert pickle.loads(pickle.dumps(found)) == found
    assert found.to_frame().loc["d", "betweenness"] == 3.5
    for library in ("pandas", "polars", "pyarrow"):
        assert found.edges_to_frame(library).shape == (5, 3)
    with pytest.raises(ValueError, match="edges=True"):
        diam.betweenness(SQUARE).edges_to_frame()
    with pytest.raises(diam.UnsupportedError, match="only for betweenness"):
        diam.closeness(SQUARE, edges=True)


def test_weights_cutoffs_and_parts() -> None:
    options = {"edges": True, "cutoff": [2, 3], "vertex_weights": {"b": 2, "e": 5}}
    found = diam.betweenness(SQUARE, **options)
    assert (found.betweenness_2["d"], found.betweenness_3["d"], found.betweenness) == (0, 10, None)
    assert list(found.edges_to_frame()) == ["source", "target", "betweenness_2", "betweenness_3"]
    with ThreadPoolExecutor(2) as pool:
        assert (
            diam.betweenness(SQUARE, executor=pool, parts=3, **options).suffixed == found.suffixed
        )


def test_a_zero_length_gets_a_note() -> None:
    with pytest.warns(diam.InputWarning, match="1 edge has the length zero"):
        found = diam.betweenness([(1, 2, 0), (2, 3, 5), (1, 3, 5)], weighted=True)
    assert found.betweenness == {1: 0, 2: 0, 3: 0}
