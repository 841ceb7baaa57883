"""Closeness, efficiency, and the options that choose pairs or sample them."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import diam

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


@pytest.mark.parametrize("weight", [None, "span"])
def test_subsets_and_cutoffs_match_networkx(graphs: list, weight: str | None) -> None:
    for at, graph in enumerate(graphs):
        nodes, inward, cutoff = list(graph), at % 3 == 0, [None, 2, 1.37][at % 5 % 3]
        sources, targets = nodes[:: 1 + at % 2], nodes[at % 3 :: 1 + at % 4]
        searched = graph.reverse() if inward and graph.is_directed() else graph
        rows = {}
        for source in sources:
            found = nx.single_source_dijkstra_path_length(searched, source, cutoff, weight)
            rows[source] = [d for v, d in found.items() if v != source and v in targets]
        options = {
            "weight": weight,
            "sources": sources,
            "targets": targets,
            "inward": inward,
            "cutoff": cutoff,
        }
        closeness = diam.closeness(graph, **options)
        assert closeness.reached == {v: len(row) for v, row in rows.items()}
        assert closeness.total_distance == pytest.approx({v: sum(row) for v, row in rows.items()})
        harmonic = {v: sum(1 / d for d in row if d) for v, row in rows.items()}
        assert diam.efficiency(graph, per_vertex=True, **options).harmonic == pytest.approx(
            harmonic
        )
        total = sum(map(sum, rows.values()))
        assert diam.distances(graph, **options).wiener_index == pytest.approx(total)


def test_each_component_has_an_answer() -> None:
    found = diam.diameter([("x", "y"), *PATH], per_component=True)
    assert [(it.component, it.member, it.diameter) for it in found] == [(1, "a", 3), (2, "x", 1)]
    assert [it.k for it in diam.check([("x", "y"), *PATH], 2.5, per_component=True)] == [2.5, 2.5]
    assert diam.closeness(nx.Graph(), per_component=True) == []


def test_labels_of_a_file_may_be_given_as_numbers(tmp_path: Path) -> None:
    (file := tmp_path / "edges.txt").write_text("5 6\n6 7\n")
    assert diam.eccentricities(file, vertex=5, sources=["6"]).eccentricities == {"5": 2, "6": 1}


def test_wrong_options_are_named() -> None:
    with pytest.raises(diam.InputError, match="targets: no vertex is called 'z'"):
        diam.closeness(PATH, targets=["a", "z"])
    with pytest.raises(TypeError, match="collection of labels"):
        diam.closeness(PATH, sources="ab")
    with pytest.raises(diam.UnsupportedError, match="cutoff= is only for"):
        diam.diameter(PATH, cutoff=2)
    with pytest.raises(diam.UnsupportedError, match="error= is only for"):
        diam.closeness(PATH, error=0.1)
    with pytest.raises(ValueError, match="cutoff must be 0 or more"):
        diam.closeness(PATH, cutoff=-1)
    with pytest.raises(TypeError, match="executor="), ThreadPoolExecutor(1) as pool:
        diam.distances(PATH, error=0.1, executor=pool)


def test_bins() -> None:
    found = diam.distances([(0, 1, 0.5), (1, 2, 2)], weighted=True, bin=1)
    assert (found.pairs_in_bin, found.pairs_at_distance) == ([1, 0, 2], None)


def test_the_new_sums_run_in_parts() -> None:
    graph = nx.gnm_random_graph(300, 500, seed=1, directed=True)
    options = {"cutoff": 5, "targets": range(0, 300, 2), "inward": True}
    with ThreadPoolExecutor(2) as pool:
        parts = dict(executor=pool, parts=3, **options)
        assert (
            diam.closeness(graph, **parts).closeness == diam.closeness(graph, **options).closeness
        )
        assert (
            diam.efficiency(graph, **parts).efficiency
            == diam.efficiency(graph, **options).efficiency
        )


def test_estimates_are_labelled() -> None:
    network = diam.Network(nx.barabasi_albert_graph(20_000, 3, seed=1))
    found, exact = diam.distances(network, error=0.02), diam.distances(network)
    assert (found.exact, found.mean_distance, exact.estimate) == (False, None, None)
    mean = found.estimate["mean_distance"]
    assert mean["low"] < exact.mean_distance < mean["high"] <= 1.02 * mean["value"]
    assert pickle.loads(pickle.dumps(found)) == found
    cheap = diam.efficiency(PATH, error=0.1)
    assert cheap.exact and set(cheap.estimate["efficiency"].values()) == {cheap.efficiency}


@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_figures_for_each_vertex_make_a_data_frame(library: str) -> None:
    frame = diam.closeness(PATH).to_frame(library)
    if library == "pandas":
        columns = frame.reset_index().to_dict("list")
    else:
        columns = frame.to_pydict() if library == "pyarrow" else frame.to_dict(as_series=False)
    assert columns == {
        "vertex": ["a", "b", "c", "d"],
        "closeness": [0.5, 0.75, 0.75, 0.5],
        "reached": [3] * 4,
        "total_distance": [6, 4, 4, 6],
    }


def test_frames_of_other_results() -> None:
    frame = diam.eccentricities(nx.grid_2d_graph(2, 2)).to_frame()
    assert (list(frame), frame.index[1]) == (["eccentricity"], (0, 1))
    assert list(diam.distances(PATH, per_vertex=True).to_frame()) == ["closeness", "harmonic"]
    with pytest.raises(ValueError, match="per_vertex=True"):
        diam.efficiency(PATH).to_frame()
