"""Each kind of input. An InputWarning that a test does not expect fails it."""

import gzip
import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import diam

RING = [(0, 1, 1), (1, 2, 2), (2, 3, 3), (3, 0, 10)]
# The ring's diameter, by (weighted, directed).
DIAMETERS = {(False, False): 2, (False, True): 3, (True, False): 6, (True, True): 15}


@pytest.fixture(params=["networkx", "igraph", "sparse", "array", "floats", "rows", "file"])
def ring(request: pytest.FixtureRequest, tmp_path: Path) -> object:
    tails, heads, lengths = zip(*RING, strict=True)
    path = tmp_path / "ring.mtx"
    rows = "".join(f"{u + 1} {v + 1} {length}\n" for u, v, length in RING)
    path.write_text(f"%%MatrixMarket matrix coordinate integer general\n4 4 4\n{rows}")
    return {
        "networkx": nx.DiGraph((u, v, {"weight": length}) for u, v, length in RING),
        "igraph": igraph.Graph.TupleList(RING, directed=True, weights=True),
        "sparse": sparse.coo_array((lengths, (tails, heads))),
        "array": np.array(RING),
        "floats": np.array(RING, float),
        "rows": iter(RING),
        "file": path,
    }[request.param]


@pytest.mark.parametrize(("weighted", "directed"), DIAMETERS)
def test_what_is_asked_for_is_used(ring: object, weighted: bool, directed: bool) -> None:
    found = diam.diameter(ring, weighted=weighted, directed=directed)
    assert found.diameter == DIAMETERS[weighted, directed]


def test_strengths_are_inverted(ring: object) -> None:
    found = diam.diameter(ring, strengths=True, directed=True)
    assert (found.diameter, found.weighted) == (1 + 1 / 2 + 1 / 3, True)


def test_no_strength_is_no_edge() -> None:
    found = diam.diameter([("a", "b", 4), ("b", "c", 0)], strengths=True)
    assert (found.diameter, found.vertices, found.edges) == (0.25, 3, 1)
    for strength in (-1, 1e-320):
        with pytest.raises(diam.InputError, match=r"edge \('a', 'b'\)"):
            diam.diameter([("a", "b", strength)], strengths=True)
    with pytest.raises(TypeError, match="weighted=False"):
        diam.diameter([(0, 1, 2)], strengths=True, weighted=False)


def test_doubts_warn_and_stay_with_the_answer(tmp_path: Path) -> None:
    path = tmp_path / "routes.csv"
    path.write_text("U1,a,b\nU1,b,c\nU2,c,d\n")
    with pytest.warns(diam.DoubtWarning, match="source=1 target=2"):
        network = diam.Network(path)
    assert len(network.doubts) == 1
    assert diam.diameter(network).doubts == network.doubts
    assert diam.diameter(path, source=2, target=3).doubts == []


def test_weights_are_not_ignored_in_silence(ring: object) -> None:
    with pytest.warns(diam.InputWarning, match="weight(ed)?=") as caught:
        assert diam.diameter(ring, directed=False).diameter == 2
    assert [warning.filename for warning in caught] == [__file__]


def test_directions_are_not_ignored_in_silence(ring: object) -> None:
    if isinstance(ring, nx.Graph | igraph.Graph):
        assert diam.diameter(ring, weight=None).diameter == 3
    elif isinstance(ring, Path) or sparse.issparse(ring):
        with pytest.warns(diam.InputWarning, match="directed=True"):
            assert diam.diameter(ring, weight=None).diameter == 2
    else:
        assert not diam.diameter(ring, weight=None).directed


def test_attributes_that_look_like_lengths() -> None:
    with pytest.warns(diam.InputWarning, match="weight='Length'"):
        diam.diameter(nx.MultiGraph([(0, 1), (1, 2, {"Length": 3})]))
    assert diam.diameter(nx.Graph([(0, 1, {"weight": 1.0, "colour": 3})])).diameter == 1


def test_an_undirected_graph_gives_arcs_both_ways() -> None:
    for graph in (nx.path_graph(3), igraph.Graph([(0, 1), (1, 2)])):
        found = diam.distances(graph, directed=True)
        assert (found.edges, found.components, found.pairs_at_distance) == (4, 1, [0, 4, 2])


def test_views() -> None:
    assert diam.diameter(nx.cycle_graph(9).subgraph([7, 8, 0, 1])).path in (
        [7, 8, 0, 1],
        [1, 0, 8, 7],
    )
    arcs = nx.DiGraph([(0, 1, {"weight": 5}), (1, 0, {"weight": 2})])
    assert diam.diameter(arcs.to_undirected(as_view=True), weighted=True).diameter == 2
    assert diam.radius(nx.DiGraph([(0, 1), (1, 2)]).reverse(copy=False)).radius == 0


@pytest.mark.parametrize("bad", [-1, -0.5, math.nan, math.inf, None, "3", 2**64, 1j])
def test_a_bad_length_names_its_edge(bad: object) -> None:
    edges = [("a", "b", 1), ("b", "c", bad)]
    graph = nx.MultiGraph([("b", "c", {"weight": 1})])
    graph.add_weighted_edges_from(edges)
    for data in (edges, graph, igraph.Graph.TupleList(edges, weights=True)):
        with pytest.raises(diam.InputError, match=r"edge \('b', 'c'\)"):
            diam.diameter(data, weighted=True)


def test_lengths_keep_their_kind() -> None:
    for lengths, total in [
        ([2**63, 1], 2**63 + 1),
        (np.array([200, 100], np.uint8), 300),
        ([1.0, 2], 3.0),
        ([Fraction(1, 2), Decimal("0.25")], 0.75),
    ]:
        found = diam.diameter([(0, 1), (1, 2)], weight=lengths).diameter
        assert (found, type(found)) == (total, type(total))


def test_lengths_that_are_not_there() -> None:
    with pytest.raises(diam.InputError, match="the edges have 'length'"):
        diam.diameter(nx.Graph([(0, 1, {"length": 2})]), weighted=True)
    with pytest.raises(diam.InputError, match="no edge has the attribute 'w'"):
        diam.diameter(igraph.Graph([(0, 1)]), weight="w")
    with pytest.raises(diam.InputError, match="no third column"):
        diam.diameter([(0, 1)], weighted=True)
    with pytest.raises(diam.InputError, match="1 edges came with 2 lengths"):
        diam.diameter([(0, 1)], weight=[1, 2])


def test_igraph_labels() -> None:
    graph = igraph.Graph(4, [(0, 1), (1, 2)])
    assert diam.eccentricities(graph).eccentricities == {0: 2, 1: 1, 2: 2, 3: 0}
    graph.vs["name"] = list("abcd")
    assert diam.radius(graph).vertex == "b"
    graph.vs["name"] = list("abad")
    with pytest.warns(diam.InputWarning, match="share a name"):
        assert diam.radius(graph).vertex == 1


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_sparse_layouts(layout: str) -> None:
    array = nx.to_scipy_sparse_array(nx.path_graph(8))
    for matrix in (array, sparse.csr_matrix(array), array.astype(bool)):
        stored = matrix.tobsr((4, 4)) if layout == "bsr" else matrix.asformat(layout)
        assert diam.diameter(stored).diameter == 7


@pytest.mark.parametrize("weighted", [False, True])
def test_infinite_sparse_entries_are_no_edges(weighted: bool) -> None:
    matrix = sparse.csr_array([[0, 1, math.inf], [1, math.nan, 1], [math.inf, 1, 0]])
    with pytest.warns(diam.InputWarning, match="infinite or NaN"):
        assert diam.diameter(matrix, weighted=weighted).diameter == 2


def test_sparse_entries_mean_what_they_mean_to_scipy() -> None:
    matrix = sparse.coo_array(([2, 3, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    found = diam.eccentricities(matrix, weighted=True, directed=True)
    assert (found.eccentricities, found.edges, matrix.nnz) == ({0: 5, 1: 0, 2: 0}, 2, 3)
    with pytest.warns(diam.InputWarning, match="stored zeros"):
        diam.diameter(matrix, weighted=False, directed=False)
    with pytest.warns(diam.InputWarning, match="not symmetric"):
        assert diam.diameter(sparse.csr_array([[0, 2], [3, 0]]), weighted=True).diameter == 2


@pytest.mark.parametrize(
    "ids",
    [
        np.array([2, 0, 1], ">i4"),
        np.array([5, 3, 9], np.uint8),
        np.array([-7, 10**15, 4]),
        np.array([2**64 - 1, 2**63, 0], np.uint64),
        np.array([1.0, 20.0, 3.0]),
        np.array(["x", "y", "z"]),
    ],
)
def test_the_ids_of_an_array_are_labels(ids: np.ndarray) -> None:
    found = diam.eccentricities(np.array([ids[:2], ids[1:]], ids.dtype).T)
    assert found.eccentricities == dict(zip(ids.tolist(), [2, 1, 2], strict=True))


@pytest.mark.parametrize(
    ("data", "error", "text"),
    [
        (np.array([[0.5, 1.0]]), diam.InputError, "within="),
        ([(0.5, 1.0)], diam.InputError, "within="),
        (np.array([[0, math.nan]]), diam.InputError, "row 0"),
        (np.ones((5, 5)), diam.InputError, "sparse"),
        ([(0, 1), (1, 2, 3)], diam.InputError, "every edge"),
        (["ab", "bc"], diam.InputError, "every edge"),
        (sparse.csr_array((2, 3)), diam.InputError, "square"),
        ({(0, 1): 5}, TypeError, "not dict"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_what_is_no_graph(data: object, error: type, text: str) -> None:
    with pytest.raises(error, match=text):
        diam.diameter(data)


def test_points_agree_with_listed_edges() -> None:
    points = np.random.default_rng(1).integers(0, 25, (200, 2))
    dx, dy = np.abs(points[:, None] - points).T
    for shape, adjacent in [
        ({"within": 3}, dx**2 + dy**2 <= 9),
        ({"square": "2"}, np.maximum(dx, dy) <= 2),
        ({"polygon": [(2, 0), (0, 2), (-2, 0), (0, -2)]}, dx + dy <= 4),
        ({"polygon": "0,0 3,0 3,1 0,1"}, (dx <= 3) & (dy <= 1)),
    ]:
        expected = diam.eccentricities(sparse.csr_array(adjacent)).eccentricities
        found = diam.eccentricities(points, **shape)
        assert (found.eccentricities, found.edges) == (expected, None)


@pytest.mark.parametrize("dtype", [np.float64, ">f8", np.float32, np.float16, str, object])
def test_floats_stand_for_their_shortest_decimals(dtype: object) -> None:
    points = np.array([[0.1, 0.2, 0.3, 0.4], [0, 0, 0, 0]], dtype).T
    assert diam.diameter(points, within=0.1).diameter == 3


def test_a_table_with_its_latitude_first() -> None:
    class Table:
        columns = ("Lat", "Lon")

        def __array__(self, *_: object, **__: object) -> np.ndarray:
            return np.zeros((1, 2))

    with pytest.warns(diam.InputWarning, match="latitude"):
        diam.diameter(Table(), within="1km")


def test_the_globe() -> None:
    assert diam.check([(179.9, 0), (-179.9, 0)], 1, within="25km")
    with pytest.raises(diam.InputError, match="row 1: latitude 100"):
        diam.diameter([(0, 0), (0, 100)], within="25km")


@pytest.mark.parametrize(
    ("points", "options", "error", "text"),
    [
        (np.array([[0, 0], [1, math.nan]]), {"within": 1}, diam.InputError, "row 1"),
        ([(0, 0, 0)], {"within": 1}, diam.InputError, "rows of x and y"),
        ([(0, 0)], {"within": 0}, diam.InputError, "positive"),
        ([(0, 0)], {"polygon": [(0, 0), (4, 0), (1, 1), (0, 4)]}, diam.InputError, "conv|conc"),
        ([(0, 0)], {"within": 1, "square": 1}, TypeError, "exclude"),
        ([(0, 0)], {"within": 1, "weighted": True}, TypeError, "hops"),
    ],
)
def test_bad_points(points: object, options: dict, error: type, text: str) -> None:
    with pytest.raises(error, match=text):
        diam.diameter(points, **options)


def test_reader_options(tmp_path: Path) -> None:
    path = tmp_path / "routes.gz"
    path.write_bytes(gzip.compress("km|b|a\n4|Bodø|Oslo\n2.5|Alta|Bodø\n".encode("latin-1")))
    options = {"format": "edgelist", "delimiter": "|", "encoding": "latin1", "header": True}
    found = diam.diameter(path, source="a", target=2, weight="km", directed=True, **options)
    assert (found.diameter, found.path) == (6.5, ["Oslo", "Bodø", "Alta"])


def test_point_files(tmp_path: Path) -> None:
    path = tmp_path / "towns.csv"
    path.write_text("name,lat,lon\nA,0,0\nB,0,1\nC,0,2\n")
    assert diam.radius(str(path), within="120km", x="lon", y="lat", id="name").vertex == "B"
    with pytest.warns(diam.InputWarning, match='degrees.*within="50km"'):
        assert diam.radius(path, within=1).vertex == "2"


def test_reader_notes_and_errors(tmp_path: Path) -> None:
    path = tmp_path / "edges.txt"
    with pytest.raises(FileNotFoundError, match=r"edges\.txt"):
        diam.diameter(path)
    path.write_text("1 2\n2 1\n2 3\n")
    with pytest.warns(diam.InputWarning, match="dropped 1 repeated edge"):
        assert diam.diameter(path).diameter == 2
    path.write_text("1 2 1\n2 3 -4\n")
    with pytest.raises(diam.InputError, match="weighted=True") as caught:
        diam.diameter(path, weighted=True)
    assert (caught.value.file, caught.value.line) == (str(path), 2)


@pytest.mark.parametrize(
    ("program", "absent"),
    [
        ("import diam; diam.diameter([(0, 1)])", {"networkx", "igraph", "scipy", "distributed"}),
        ("import networkx", {"diam", "numpy"}),
    ],
)
def test_imports_stay_light(program: str, absent: set) -> None:
    command = [sys.executable, "-c", f"{program}; import sys; print(*sys.modules)"]
    assert not absent & set(subprocess.check_output(command, text=True).split())
