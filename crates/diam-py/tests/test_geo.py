"""GeoDataFrames in and out, and the command's layers as GeoPandas reads them."""

import math
import os
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from geopandas.testing import assert_geodataframe_equal
from shapely import LineString, Point, box

import diam

# Reading streets and places gives notes, such as how far the places were moved.
pytestmark = pytest.mark.filterwarnings("ignore::diam.InputWarning", "error::diam.DoubtWarning")

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[3] / "target"))
OUTPUTS = ["gpkg", "geojson", "parquet"]
# A system with no EPSG code, then degrees, metres and feet.
LOCAL = "+proj=tmerc +lat_0=60 +lon_0=25 +x_0=500 +ellps=GRS80 +units=m +type=crs"
SYSTEMS = [LOCAL, "EPSG:4326", "EPSG:32635", "EPSG:2263"]
# It would end a statement of SQL.
AWKWARD = 'seats"); DROP TABLE access; --'

A, B, C, D = (0.1 + 0.2, 1 / 3), (300.0, 1 / 3), (300.0, 400.0), (900.0, 400.0)
# From A to B there is a straight street and a longer one. The street from B to C is drawn from C.
COURSES = [[A, (150, -200), B], [A, B], [C, (350, 200), B], [C, D]]
ENDS = {"u": [10, 10, 30, 30], "v": [20, 20, 20, 40], "key": [0, 1, 0, 0]}


def placed(shapes: list, crs: str | None, **columns: list) -> gpd.GeoDataFrame:
    """Shapes that are given in metres, moved to a place where the system is at home."""
    if crs is None:
        return gpd.GeoDataFrame(columns, geometry=shapes)
    home = LOCAL.replace("lat_0=60 +lon_0=25", "lat_0=40.7 +lon_0=-74") if "2263" in crs else LOCAL
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=home).to_crs(crs)


def streets(crs: str | None, **columns: list) -> gpd.GeoDataFrame:
    return placed(list(map(LineString, COURSES)), crs, **columns)


def cafes(crs: str | None) -> gpd.GeoDataFrame:
    return placed([Point(2, 3), Point(895, 402), Point(899, 398)], crs, **{AWKWARD: [1.5, 20, 300]})


def junctions(lines: gpd.GeoDataFrame) -> list[Point]:
    """A, B, C and D, as `streets` has them."""
    return [Point(it) for at in (1, 3) for it in lines.geometry.iloc[at].coords]


def save(frame: gpd.GeoDataFrame, path: Path) -> Path:
    frame.to_parquet(path) if path.suffix == ".parquet" else frame.to_file(path)
    return path


def read(path: Path) -> gpd.GeoDataFrame:
    return gpd.read_parquet(path) if path.suffix == ".parquet" else gpd.read_file(path)


def command(*arguments: object, output: Path) -> gpd.GeoDataFrame:
    subprocess.run([TARGET / "debug" / "diam", *arguments, "-o", output], check=True)
    return read(output)


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("crs", SYSTEMS)
@pytest.mark.parametrize("source", ["gpkg", "shp", "parquet"])
def test_the_command_writes_points(source: str, crs: str, output: str, tmp_path: Path) -> None:
    lines = save(streets(crs), tmp_path / f"streets.{source}")
    places = save(cafes(crs), tmp_path / "cafes.gpkg")
    options = ["--weighted", "--places", places, "--cutoff", "800m"]
    found = command("access", lines, *options, output=tmp_path / f"out.{output}")
    assert list(found) == ["vertex", "places_800", f"{AWKWARD}_800", "geometry"]
    assert found.crs.equals(read(lines).crs, ignore_axis_order=True)
    rows = {it.geometry: (it.places_800, it[f"{AWKWARD}_800"]) for _, it in found.iterrows()}
    expected = [(1, 1.5), (1, 1.5), (3, 321.5), (2, 320)]
    assert rows == dict(zip(junctions(read(lines)), expected, strict=True))


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("crs", [*SYSTEMS, "EPSG:3857", "EPSG:3067"])
def test_python_and_the_command_agree(crs: str, output: str, tmp_path: Path) -> None:
    lines = save(streets(crs), tmp_path / "streets.gpkg")
    written = command("closeness", lines, "--weighted", output=tmp_path / f"out.{output}")
    for network in (lines, streets(crs), streets(crs).geometry):
        given = diam.closeness(network, weighted=True).to_frame("geopandas")
        assert given.crs == written.crs == streets(crs).crs
        assert given.reset_index().to_numpy().tolist() == written.to_numpy().tolist()


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("crs", SYSTEMS)
def test_edges_follow_the_shortest_street_from_their_source(
    crs: str, output: str, tmp_path: Path
) -> None:
    lines = streets(crs, **ENDS)
    file = save(lines, tmp_path / "streets.gpkg")
    written = command("betweenness", file, "--weighted", "--edges", output=tmp_path / f"o.{output}")
    given = diam.betweenness(lines, weighted=True, edges=True).edges_to_frame("geopandas")
    _, straight, backward, last = lines.geometry
    expected = [[10, 20, 3, straight], [20, 30, 4, backward.reverse()], [30, 40, 3, last]]
    for found in (written.astype({"source": int, "target": int}), given):
        assert list(found) == ["source", "target", "betweenness", "geometry"]
        assert found.crs == lines.crs and found.to_numpy().tolist() == expected


def test_an_arc_follows_a_street_that_leads_its_way() -> None:
    around, straight = LineString([B, (150, -200), A]), LineString([A, B])
    columns = {"u": [1, 2], "v": [2, 1], "oneway": [True, True], "length": [300, 500]}
    graph = nx.from_pandas_edgelist(
        lines := gpd.GeoDataFrame(columns, geometry=[straight, around]),
        *("u", "v", True, nx.MultiDiGraph),
    )
    nx.set_node_attributes(graph, {1: A, 2: B}, "pos")
    for network in (lines, graph):
        found = diam.betweenness(network, weight="length", directed=True, edges=True)
        assert found.edges_to_frame("geopandas").geometry.tolist() == [straight, around]
    del graph.edges[1, 2, 0]["geometry"]
    found = diam.betweenness(graph, weight="length", directed=False, edges=True)
    assert found.edges_to_frame("geopandas").geometry.tolist() == [straight]


@pytest.mark.parametrize("output", ["gpkg", "parquet"])
def test_an_unknown_system_stays_unknown(output: str, tmp_path: Path) -> None:
    lines = save(streets(None), tmp_path / "streets.parquet")
    assert command("closeness", lines, output=tmp_path / f"out.{output}").crs is None
    assert diam.closeness(streets(None)).to_frame("geopandas").crs is None


def test_ends_that_differ_in_their_last_digit_are_two_vertices() -> None:
    beside = math.nextafter(1000, 2000)
    lines = gpd.GeoSeries([LineString([(0, 0), (1000, 0)]), LineString([(beside, 0), (1e4, 0)])])
    with pytest.warns(diam.DoubtWarning):
        found = diam.eccentricities(lines, weight="geometry").to_frame("geopandas")
    assert sorted(found.geometry.x) == [0, 1000, beside, 1e4]


def test_edges_as_osmnx_gives_them() -> None:
    columns = {"osmid": [1, [2, 3], 4, 5], "length": [500.0, 300.25, 410.0, 600.0]}
    edges = streets("EPSG:4326", **ENDS, **columns).set_index(["u", "v", "key"])
    assert diam.diameter(edges, weighted=True).diameter == 300.25 + 410 + 600
    found = diam.closeness(edges, weight="length", directed=True).to_frame("geopandas")
    assert found.geometry.to_dict() == dict(zip([10, 20, 30, 40], junctions(edges), strict=True))


def test_named_ends_keep_their_labels() -> None:
    edges = streets("EPSG:3067", start=list("aacc"), stop=list("bbbd"))
    found = diam.eccentricities(edges, source="start", target="stop", weighted=False)
    assert found.to_frame("geopandas").eccentricity.to_dict() == {"a": 3, "b": 2, "c": 2, "d": 3}


def test_points() -> None:
    points = gpd.GeoDataFrame(
        {"name": ["Oslo", "Bergen"], "people": [7, 3]},
        geometry=[Point(10.75, 59.9 + 1e-14), Point(5.32, 60.39)],
        crs="EPSG:4326",
    )
    found = diam.access(points, within="310km", id="name", vertex_weight="people")
    expected = points.assign(people=10.0).set_index("name").rename_axis("vertex")
    assert_geodataframe_equal(found.to_frame("geopandas"), expected)
    assert diam.diameter(points, within="300km").components == 2
    projected = diam.closeness(points.to_crs("EPSG:25832"), within=310_000).to_frame("geopandas")
    assert projected.crs == "EPSG:25832" and projected.reached.to_dict() == {0: 1, 1: 1}


@pytest.mark.parametrize("crs", ["EPSG:3067", "EPSG:4326"])
def test_places(crs: str) -> None:
    options = {"weighted": True, "cutoff": "800m"}
    places = cafes(crs).assign(kind=["bar", "cafe", "cafe"])
    lines = streets(crs, **ENDS)
    found = diam.access(lines, places=places, where={"kind": "cafe"}, **options)
    assert found.access["places_800"] == {10: 0, 20: 0, 30: 2, 40: 2}
    assert found.access[f"{AWKWARD}_800"][30] == 320
    with pytest.raises(diam.InputError, match="coordinate system"):
        diam.access(lines, places=cafes("EPSG:2263"), **options)


def test_a_table_of_edges_may_carry_other_geometry() -> None:
    borders = gpd.GeoDataFrame({"source": [1, 2], "target": [2, 3]}, geometry=[box(0, 0, 1, 1)] * 2)
    assert diam.diameter(borders, source="source", target="target").diameter == 2


def test_geometry_that_is_no_network_is_refused() -> None:
    for shapes in ([box(0, 0, 1, 1)], [Point(0, 0), Point(1, 1)]):
        with pytest.raises(diam.InputError):
            diam.diameter(gpd.GeoSeries(shapes))
    with pytest.raises(ValueError, match="no positions"):
        diam.closeness(nx.path_graph(3)).to_frame("geopandas")


def test_a_graph_as_osmnx_gives_it() -> None:
    graph = nx.MultiDiGraph([(1, 2), (2, 3)], crs="epsg:4326")
    nx.set_node_attributes(graph, {1: {"x": 25.0, "y": 60.0}, 2: {"x": 25.1, "y": 60.1}})
    found = diam.closeness(graph).to_frame("geopandas")
    assert found.crs == "EPSG:4326"
    assert found.geometry.tolist() == [Point(25, 60), Point(25.1, 60.1), None]


def test_points_in_space_and_a_weight_called_geometry() -> None:
    rows = np.array([[0, 0, 0.1], [0, 1, 0.2]])
    found = diam.access(rows, within=2, z=3, vertex_weights={"geometry": [1, 2]})
    frame = found.to_frame("geopandas")
    assert frame["geometry"].tolist() == [3, 3] and frame.geometry.z.tolist() == [0.1, 0.2]


def test_geometry_survives_pickles_parts_and_components() -> None:
    network = diam.Network(streets("EPSG:3067", **ENDS), weighted=True)
    result = diam.closeness(network)
    with ThreadPoolExecutor(2) as threads:
        in_parts = diam.closeness(network, executor=threads)
    for other in (
        pickle.loads(pickle.dumps(result)),
        diam.closeness(pickle.loads(pickle.dumps(network))),
        diam.closeness(network, per_component=True)[0],
        in_parts,
    ):
        assert_geodataframe_equal(other.to_frame("geopandas"), result.to_frame("geopandas"))
    assert diam.draw(pickle.loads(pickle.dumps(network))) == diam.draw(network)
    assert "_geometry" not in asdict(result) and type(result.to_frame()) is pd.DataFrame
