"""The backend against NetworkX itself: values, types, order and exceptions."""

import json
import math
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import diam
from _diam_backend_info import FUNCTIONS

EXTREMES = ("diameter", "radius", "center", "periphery")
SUMS = ("average_shortest_path_length", "wiener_index")
CENTRALITIES = ("closeness_centrality", "harmonic_centrality")
EFFICIENCIES = ("global_efficiency", "local_efficiency")
WITH_LENGTHS = [name for name in FUNCTIONS if name not in EFFICIENCIES and "between" not in name]


def outcome(name: str, backend: str, *args: object, **kwargs: object) -> object:
    try:
        return getattr(nx, name)(*args, **kwargs, backend=backend)
    except (nx.NetworkXException, ValueError, TypeError, KeyError, ZeroDivisionError) as error:
        return error


def assert_same(name: str, *args: object, **kwargs: object) -> None:
    if name in CENTRALITIES and "weight" in kwargs:
        kwargs["distance"] = kwargs.pop("weight")
    ours, theirs = (outcome(name, backend, *args, **kwargs) for backend in ("diam", "networkx"))
    if name in CENTRALITIES and isinstance(theirs, dict):
        assert list(ours) == list(theirs) and ours == pytest.approx(theirs, rel=1e-13)
    elif name in (*CENTRALITIES, *EFFICIENCIES, "harmonic_diameter") and isinstance(theirs, float):
        assert type(ours) is float and ours == pytest.approx(theirs, rel=1e-13, nan_ok=True)
    elif name in SUMS and isinstance(theirs, float) and not (theirs * 2).is_integer():
        assert type(ours) is type(theirs) and ours == pytest.approx(theirs, rel=1e-13)
    else:
        # A repr tells 3 from 3.0, and shows order and messages.
        assert repr(ours) == repr(theirs)


def one_sided(u: object, v: object, _: dict) -> int | None:
    """Differs between the two directions of an edge, and hides some."""
    return (3 * sum(repr(u).encode()) + sum(repr(v).encode())) % 9 or None


@pytest.mark.parametrize("weight", [None, "span", "absent", one_sided])
@pytest.mark.parametrize("name", WITH_LENGTHS)
def test_random_graphs(graphs: list, name: str, weight: object) -> None:
    for graph in [nx.Graph(), nx.DiGraph(), *graphs]:
        assert_same(name, graph, weight=weight)


@pytest.mark.parametrize("name", EFFICIENCIES)
def test_efficiencies(graphs: list, name: str) -> None:
    dense = [nx.gnp_random_graph(40, 0.3, seed=1), nx.wheel_graph(600)]
    for graph in [nx.Graph(), *graphs, *dense]:
        assert_same(name, graph)


@pytest.mark.parametrize("weight", [None, "span", one_sided])
def test_centralities_of_some_vertices(graphs: list, weight: object) -> None:
    for graph in graphs:
        nodes = list(graph)
        for u in (nodes[-1], "absent"):
            assert_same("closeness_centrality", graph, u, weight=weight, wf_improved=False)
        for nbunch, sources in [(nodes[:2], None), (None, nodes[::2]), ([], ["absent"])]:
            assert_same("harmonic_centrality", graph, nbunch, weight=weight, sources=sources)


def test_barycenter_stores_its_sums_and_keeps_ties_that_round() -> None:
    ours, theirs = nx.cycle_graph(300), nx.cycle_graph(300)
    for graph, backend in [(ours, "diam"), (theirs, "networkx")]:
        nx.set_edge_attributes(graph, 0.1, "w")
        assert nx.barycenter(graph, weight="w", backend=backend) == list(graph)
        nx.barycenter(graph, attr="sum", backend=backend)
    assert dict(ours.nodes(data="sum")) == dict(theirs.nodes(data="sum"))


@pytest.mark.parametrize("name", WITH_LENGTHS)
def test_trees_and_views(graphs: list, name: str) -> None:
    for seed in range(10):
        assert_same(name, nx.random_labeled_tree(12, seed=seed))
    for graph in graphs[:40]:
        assert_same(name, graph.subgraph(list(graph)[1:]), weight="span")
        if type(graph) is nx.DiGraph:
            assert_same(name, graph.to_undirected(as_view=True), weight="span")


@pytest.mark.parametrize("name", EXTREMES)
def test_usebounds_and_given_eccentricities(graphs: list, name: str) -> None:
    for graph in [nx.Graph(), *graphs]:
        assert_same(name, graph, None, True)
    assert_same(name, G=nx.path_graph(3), e={2: 5, 0: 7, 1: 5}, usebounds=True)


@pytest.mark.parametrize("weight", [None, "span"])
def test_some_eccentricities(graphs: list, weight: str | None) -> None:
    for graph in graphs:
        nodes = list(graph)
        for v in (nodes[-1], nodes[::-1], [nodes[0], "absent", nodes[0]], [], "absent", -1, [[]]):
            assert_same("eccentricity", graph, v, weight=weight)
    assert_same("eccentricity", nx.cycle_graph(2000), range(50))
    path = nx.path_graph(3)
    for sp in (dict(nx.shortest_path_length(path)), {0: {0: 0}}, {0: 1}):
        assert_same("eccentricity", path, sp=sp)


@pytest.mark.parametrize("weight", [None, "span"])
@pytest.mark.parametrize(
    "method",
    ["unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy", "other"],
)
def test_methods(graphs: list, method: str, weight: str | None) -> None:
    for graph in graphs[:40]:
        assert_same("average_shortest_path_length", graph, weight, method)


def triangle(*lengths: object) -> nx.DiGraph:
    return nx.DiGraph((v, (v + 1) % 3, {"w": length}) for v, length in enumerate(lengths))


@pytest.mark.parametrize("name", WITH_LENGTHS)
@pytest.mark.parametrize("number", [bool, float, np.int64, np.int32, np.float64])
def test_types_of_lengths(name: str, number: type) -> None:
    assert_same(name, triangle(*map(number, (1, 2, 3))), weight="w")


@pytest.mark.parametrize("name", WITH_LENGTHS)
@pytest.mark.parametrize("odd", [-1, math.inf, Fraction(1, 3), np.float32(0.1), 2**70, None, "1"])
def test_lengths_that_diam_refuses_go_to_networkx_with_a_warning(name: str, odd: object) -> None:
    with pytest.warns(diam.InputWarning, match="NetworkX's own") as caught:
        assert_same(name, triangle(2, odd, 3), weight="w")
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_a_changed_weight_is_seen() -> None:
    graph = triangle(1, 1, 1)
    assert nx.diameter(graph, weight="w", backend="diam") == 2
    graph[0][1]["w"] = 5
    assert nx.diameter(graph, weight="w", backend="diam") == 6


def test_networkxs_own_tests_pass_on_our_engines(tmp_path: Path) -> None:
    suites = [
        "networkx.algorithms.tests.test_distance_measures::TestDistance",
        "networkx.algorithms.tests.test_distance_measures::TestWeightedDistance",
        "networkx.algorithms.shortest_paths.tests.test_generic::TestAverageShortestPathLength",
        "networkx.algorithms.tests.test_wiener",
        "networkx.algorithms.tests.test_distance_measures::TestBarycenter",
        "networkx.algorithms.tests.test_efficiency",
        "networkx.algorithms.centrality.tests.test_closeness_centrality",
        "networkx.algorithms.centrality.tests.test_harmonic_centrality",
        "networkx.algorithms.centrality.tests.test_betweenness_centrality",
        "networkx.algorithms.centrality.tests.test_betweenness_centrality_subset",
    ]
    variables = {
        "NETWORKX_TEST_BACKEND": "diam",
        # For the generators and other functions that the tests call.
        "NETWORKX_FALLBACK_TO_NX": "1",
        "PYTHONPATH": str(Path(__file__).parent),
    }
    command = [sys.executable, "-m", "pytest", "-q", "-p", "witness", "--pyargs", *suites]
    command += ["-W", "error::diam.InputWarning", "-p", "no:cacheprovider"]
    run = subprocess.run(
        command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert "xfailed" not in run.stdout and "skipped" not in run.stdout
    seen = json.loads((tmp_path / "witness.json").read_text())
    assert set(seen["diam"]) == set(FUNCTIONS)
    assert seen["networkx"] == {}
