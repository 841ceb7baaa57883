"""OSMnx with NetworkX: from an OpenStreetMap extract to closeness within a cutoff."""

import importlib
import re
import time
from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

# OSMnx's sphere is 0.2 m larger than diam's, so a few pairs fall on the other side of the cutoff.
TOLERANCE = 1e-4
# The ids of the pieces of a way that is cut start here.
FIRST_NEW_ID = 2**40


def write_streets(extract: Path, file: Path) -> None:
    """Writes the XML that Overpass would give OSMnx for the network type `all`."""
    osmium, osmnx = map(importlib.import_module, ("osmium", "osmnx"))
    query = osmnx._overpass._get_network_filter("all")
    exclusions = re.findall(r'"([^"]+)"!~"([^"]+)"', query)
    places: dict[int, tuple[float, float]] = {}
    ways = []
    for way in osmium.FileProcessor(extract).with_locations():
        if not way.is_way() or "highway" not in way.tags:
            continue
        if any(re.search(words, way.tags.get(key, "")) for key, words in exclusions):
            continue
        for is_there, run in groupby(way.nodes, lambda node: node.location.valid()):
            nodes = [(node.ref, (node.lon, node.lat)) for node in run] if is_there else []
            if len(nodes) > 1:
                places.update(nodes)
                ways.append(([ref for ref, _ in nodes], dict(way.tags)))
    with osmium.SimpleWriter(file) as writer:
        for ref, location in sorted(places.items()):
            writer.add_node(osmium.osm.mutable.Node(id=ref, location=location))
        for number, (refs, tags) in enumerate(ways, FIRST_NEW_ID):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=refs, tags=tags))


def osmnx_peer(extract: Path, flags: list[str]) -> Callable[[], dict[str, float | None]]:
    osmnx, networkx = map(importlib.import_module, ("osmnx", "networkx"))
    [cutoff] = (float(it.removeprefix("--cutoff=")) for it in flags if it.startswith("--cutoff="))
    folder = TemporaryDirectory()
    write_streets(extract, Path(folder.name, "streets.osm"))

    def run() -> dict[str, float | None]:
        start = time.perf_counter()
        graph = osmnx.graph_from_xml(Path(folder.name, "streets.osm"), retain_all=True)
        # Searches on a plain digraph are faster than on OSMnx's multigraph.
        graph = osmnx.convert.to_digraph(graph, weight="length")
        read, total = time.perf_counter(), 0.0
        for _, distances in networkx.all_pairs_dijkstra_path_length(graph, cutoff, "length"):
            far = sum(distances.values())
            total += (len(distances) - 1) / far if far else 0.0
        seconds = time.perf_counter() - read
        return {"read": read - start, "seconds": seconds, "answer": total, "tolerance": TOLERANCE}

    return run
