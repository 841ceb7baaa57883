"""GIS files as GeoPandas writes them, OpenStreetMap, places and units."""

import pickle
import random
import shutil
from decimal import Decimal
from pathlib import Path

import geopandas as gpd
import networkx as nx
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

import diam

TOWN = Path(__file__).parents[3] / "fixtures/streets/town.osm.pbf"
SUFFIXES = ["gpkg", "shp", "zip", "parquet", "geojson"]
# Near New York: metres, US survey feet, degrees and Web Mercator.
SYSTEMS = [32618, 2263, 4326, 3857]
ORIGIN = (585_000, 4_510_000)

pytestmark = pytest.mark.filterwarnings("ignore::diam.InputWarning", "error::diam.DoubtWarning")


def at(x: float, y: float) -> tuple[float, float]:
    return ORIGIN[0] + x, ORIGIN[1] + y


def grid() -> tuple[gpd.GeoDataFrame, nx.DiGraph]:
    """Crooked streets with Geofabrik's marks of direction, and the same as a graph."""
    rng, graph, rows = random.Random(1), nx.DiGraph(), []
    for u, v in nx.grid_2d_graph(range(0, 500, 100), range(0, 400, 100)).edges:
        bend = [(a + b) / 2 + rng.uniform(-20, 20) for a, b in zip(u, v, strict=True)]
        line, mark = shapely.LineString([at(*u), at(*bend), at(*v)]), rng.choice("BBBFT")
        arcs = {"B": [(u, v), (v, u)], "F": [(u, v)], "T": [(v, u)]}[mark]
        graph.add_edges_from(arcs, length=line.length)
        rows.append({"oneway": mark, "geometry": line})
    return gpd.GeoDataFrame(rows, crs=SYSTEMS[0]), graph


def schools() -> gpd.GeoDataFrame:
    points = [shapely.Point(at(*it)) for it in [(10, 5), (390, 280), (5, -5)]]
    columns = {"pupils": [200, 35, 7], "kind": ["école", "école", "lycée"]}
    return gpd.GeoDataFrame(columns, geometry=points, crs=SYSTEMS[0])


def save(frame: gpd.GeoDataFrame, stem: Path, suffix: str) -> Path:
    path = stem.with_suffix(f".{suffix}")
    if suffix == "parquet":
        frame.to_parquet(path, write_covering_bbox=True)
    elif suffix == "zip":
        (folder := stem.with_suffix(".files")).mkdir()
        frame.to_file(folder / "layer.shp")
        shutil.make_archive(str(stem), "zip", folder)
    else:
        frame.to_file(path)
    return path


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("system", SYSTEMS)
def test_lines_have_true_metres_in_every_format(suffix: str, system: int, tmp_path: Path) -> None:
    streets, graph = grid()
    path = save(streets.to_crs(system), tmp_path / "streets", suffix)
    found = diam.distances(path, weighted=True, directed=True)
    rows = nx.all_pairs_dijkstra_path_length(graph, weight="length")
    # The sphere differs from the ellipsoid by up to 0.3% here.
    tolerance = {32618: 1e-12, 2263: 1e-3}.get(system, 3e-3)
    assert found.wiener_index == pytest.approx(sum(sum(r.values()) for _, r in rows), tolerance)
    assert (found.vertices, found.edges) == (len(graph), graph.number_of_edges())


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(("own", "theirs"), [(2263, 2263), (4326, 3857), (3857, 4326)])
def test_places_in_any_format_meet_a_shapefile(
    suffix: str, own: int, theirs: int, tmp_path: Path
) -> None:
    streets = diam.Network(save(grid()[0].to_crs(own), tmp_path / "streets", "shp"), weighted=True)
    places = save(schools().to_crs(theirs), tmp_path / "schools", suffix)
    found = diam.access(streets, places=places, cutoff="1m").access
    assert list(found) == ["places_1", "pupils_1"]
    assert sorted(filter(None, found["pupils_1"].values())) == [35, 207]
    found = diam.access(streets, places=places, where={"kind": "école"}, vertex_weight="pupils")
    assert set(found.access["pupils"].values()) == {235}
    elsewhere = save(schools(), tmp_path / "elsewhere", suffix)
    with pytest.raises(diam.InputError, match="the places are in the coordinate system"):
        diam.access(streets, places=elsewhere)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_points_keep_their_digits_and_their_system(suffix: str, tmp_path: Path) -> None:
    points = schools().set_geometry(schools().translate(0.123456789))
    found = diam.closeness(save(points, tmp_path / "schools", suffix), within=20)
    frame = found.to_frame("geopandas")
    assert frame.crs.equals(points.crs, ignore_axis_order=True)
    assert list(frame.geometry) == list(points.geometry)
    assert list(found.reached.values()) == [1, 0, 1]


def test_layers_and_joining(tmp_path: Path) -> None:
    path = tmp_path / "town.gpkg"
    lines = [shapely.LineString(it) for it in ([(0, 0), (90, 0)], [(30, 0.5), (30, 40)])]
    gpd.GeoDataFrame(geometry=lines, crs=SYSTEMS[0]).to_file(path, layer="paths")
    grid()[0].to_file(path, layer="roads")
    with pytest.raises(diam.InputError, match="choose one with layer="):
        diam.diameter(path)
    with pytest.warns(diam.DoubtWarning, match="nearly meet .* pass join="):
        assert diam.diameter(path, layer="paths").components == 2
    assert diam.diameter(path, layer="paths", join="1m", weight="geometry").diameter == 100


def test_openstreetmap_with_places_and_units() -> None:
    town = pickle.loads(pickle.dumps(diam.Network(TOWN, mode="walk", weighted=True)))
    found = diam.access(town, places=TOWN, where="amenity=cafe", cutoff=["100m", "0.25km", 400])
    assert {name: list(column.values()) for name, column in found.access.items()} == {
        "places_100": [0, 1, 0, 1],
        "places_0.25": [1, 1, 1, 1],
        "places_400": [2, 1, 1, 1],
    }
    table = pd.DataFrame({"lon": [0.003, 0.02], "lat": [0, 0], "seats": [5, 6]})
    assert diam.access(town, places=table, places_within="1km").access["seats"]["3"] == 5
    timed = diam.closeness(TOWN, mode="walk", weight="time", cutoff="1.5min")
    assert list(timed.reached.values()) == [2, 1, 1, 0]
    with pytest.warns(diam.DoubtWarning, match="counts hops"):
        assert diam.access(TOWN, cutoff=800).doubts
    with pytest.raises(diam.InputError, match="lengths are not times"):
        diam.access(town, cutoff="5min")
    with pytest.raises(ValueError, match="5yd"):
        diam.access(town, cutoff="5yd")


@pytest.mark.parametrize("codec", ["none", "snappy", "gzip", "brotli", "lz4", "zstd"])
def test_parquet_of_any_codec_with_wide_decimals_and_binary_ids(codec: str, tmp_path: Path) -> None:
    lengths = pa.array([Decimal("0.5"), Decimal("2.25"), Decimal(9)], pa.decimal256(70, 40))
    table = pa.table({"u": [b"a", b"a ", b"\n"], "v": [b"a ", b"0x0a", b"\t"], "length": lengths})
    pq.write_table(table, tmp_path / "edges.parquet", compression=codec)
    found = diam.distances(tmp_path / "edges.parquet", weighted=True)
    assert (found.vertices, found.wiener_index) == (5, 14.5)


def test_only_the_columns_of_parquet_that_are_used_are_decoded(tmp_path: Path) -> None:
    rows = 20_000
    notes = pa.DictionaryArray.from_arrays(pa.array([0] * rows, pa.int32()), ["x" * 100_000])
    table = pa.table({"source": range(rows), "target": range(1, rows + 1), "note": notes})
    pq.write_table(table, tmp_path / "edges.parquet", row_group_size=1500)
    assert diam.diameter(tmp_path / "edges.parquet", memory_limit=20 << 20).diameter == rows


def test_a_folder_of_parquet_parts_is_one_table(tmp_path: Path) -> None:
    rows = 5000
    hubs = [f"hub {row % 3}" for row in range(rows)]
    table = pa.table({"source": hubs, "target": [f"v{row // 2}" for row in range(rows)]})
    pq.write_to_dataset(table, tmp_path, ["source"], max_rows_per_file=900, row_group_size=300)
    (tmp_path / "_SUCCESS").touch()
    found = diam.eccentricities(tmp_path)
    assert (found.vertices, found.edges, found.eccentricities["hub 1"]) == (2503, rows, 3)
    pq.write_table(pa.table({"a": [1], "b": [2]}), tmp_path / "stray.parquet")
    with pytest.raises(diam.InputError, match="differ from those of the first part"):
        diam.diameter(tmp_path)
