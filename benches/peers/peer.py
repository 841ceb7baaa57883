"""Times the Python peers. The protocol is in README.md, beside this file."""

import importlib
import json
import random
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

Report = dict[str, float | None]
Run = Callable[[], Report]

SAMPLED = ("closeness", "efficiency")
FIRST_SAMPLE = 8
SAMPLE_SECONDS = 1.0

# Each peer imports only its own library, so that a missing one costs only its own rows.
load = importlib.import_module


def timed(compute: Callable[[], float]) -> Report:
    start = time.perf_counter()
    answer = compute()
    return {"seconds": time.perf_counter() - start, "answer": answer}


def read_pace(path: Path) -> tuple[int, Any]:
    """The number of vertices, and an array of edges numbered from zero."""
    numpy = load("numpy")
    with path.open() as file:
        vertices = int(file.readline().split()[2])
        return vertices, numpy.loadtxt(file, dtype=numpy.int64, ndmin=2) - 1


def memory(field: str) -> int | None:
    """A field of Linux's account of this process, in bytes."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) * 1024 for line in lines if line.startswith(field)), None)


def load_networkit(threads: int) -> Any:
    networkit = load("networkit")
    networkit.setNumberOfThreads(threads)
    return networkit


def networkit_graph(networkit: Any, vertices: int, edges: Any) -> Any:
    return networkit.GraphFromCoo((edges[:, 0].copy(), edges[:, 1].copy()), n=vertices)


def networkit_diameter(networkit: Any, graph: Any) -> int:
    exact = networkit.distance.Diameter(graph, algo=networkit.distance.DiameterAlgo.EXACT)
    return int(exact.run().getDiameter()[0])


def networkit_peer(question: str, path: Path, threads: int) -> Run:
    networkit = load_networkit(threads)
    graph = networkit_graph(networkit, *read_pace(path))
    return partial(timed, {"diameter": lambda: networkit_diameter(networkit, graph)}[question])


def networkit_reader_peer(question: str, path: Path, threads: int) -> Run:
    """Times the reading of a plain edge list, and takes the peak memory with its diameter."""
    networkit = load_networkit(threads)
    compute = {"diameter": networkit_diameter}[question]
    interpreter = memory("VmRSS")

    def run() -> Report:
        start = time.perf_counter()
        graph = networkit.graphio.EdgeListReader(" ", 0).read(str(path))
        read = time.perf_counter() - start
        report = timed(lambda: compute(networkit, graph))
        peak = memory("VmHWM")
        growth = peak - interpreter if peak and interpreter else None
        return report | {"read": read, "memory": growth}

    return run


def weighted_igraph_peer(question: str, path: Path) -> Run:
    vertices, arcs, lengths = read_arcs(path)
    graph = load("igraph").Graph(n=vertices, edges=arcs)
    diameter = partial(graph.diameter, directed=False, unconn=True, weights=lengths.tolist())
    return partial(timed, {"diameter": diameter}[question])


def igraph_peer(question: str, path: Path, _threads: int) -> Run:
    with path.open() as file:
        if file.readline().startswith("p sp"):
            return weighted_igraph_peer(question, path)
    vertices, edges = read_pace(path)
    graph = load("igraph").Graph(n=vertices, edges=edges)
    questions: dict[str, Callable[[], float]] = {
        "diameter": lambda: graph.diameter(directed=False, unconn=True),
        "eccentricities": lambda: sum(graph.eccentricity()),
        "distances": lambda: graph.average_path_length(directed=False, unconn=True),
    }
    return partial(timed, questions[question])


def networkx_peer(question: str, path: Path, _threads: int) -> Run:
    networkx = load("networkx")
    # NetworkX refuses disconnected graphs. Splitting them is left out of its time.
    whole = networkx.Graph(read_pace(path)[1].tolist())
    parts = [whole.subgraph(part).copy() for part in networkx.connected_components(whole)]

    def diameter() -> float:
        return max((int(networkx.diameter(part, usebounds=True)) for part in parts), default=0)

    return partial(timed, {"diameter": diameter}[question])


def kdtree_peer(question: str, path: Path, threads: int, reach: str) -> Run:
    """Lists the pairs of points within reach, then asks NetworKit. All of it is timed."""
    numpy, spatial, networkit = load("numpy"), load("scipy.spatial"), load_networkit(threads)

    def diameter() -> float:
        points = numpy.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
        # Numbering the points in the tree's order makes NetworKit's searches cache-friendly.
        points = points[spatial.cKDTree(points).indices]
        pairs = spatial.cKDTree(points).query_pairs(float(reach), output_type="ndarray")
        return networkit_diameter(networkit, networkit_graph(networkit, len(points), pairs))

    return partial(timed, {"diameter": diameter}[question])


PEERS: dict[str, Callable[..., Run]] = {
    "networkit": networkit_peer,
    "networkit-reader": networkit_reader_peer,
    "igraph": igraph_peer,
    "networkx": networkx_peer,
    "kdtree": kdtree_peer,
}


def read_arcs(path: Path) -> tuple[int, Any, Any]:
    """The number of vertices, the arcs numbered from zero, and their lengths if there are any."""
    numpy = load("numpy")
    with path.open() as file:
        words = file.readline().split()
        if words[1] != "sp":
            return *read_pace(path), None
        arcs = numpy.loadtxt(file, usecols=(1, 2, 3), ndmin=2)
    return int(words[2]), arcs[:, :2].astype(numpy.int64) - 1, arcs[:, 2].copy()


def sampled(vertices: int, search_from: Callable[[list[int]], object]) -> Run:
    """Searches from ever more random vertices, until that takes long enough to extrapolate from."""

    def run() -> Report:
        count = min(vertices, FIRST_SAMPLE)
        while True:
            sources = random.Random(count).sample(range(vertices), count)
            start = time.perf_counter()
            search_from(sources)
            seconds = time.perf_counter() - start
            if seconds >= SAMPLE_SECONDS or count == vertices:
                return {"seconds": seconds, "answer": 0, "share": count / vertices}
            count = min(vertices, count * max(2, min(8, round(1.3 * SAMPLE_SECONDS / seconds))))

    return run


def networkit_centrality(networkit: Any, question: str, graph: Any) -> float:
    """The efficiency, or the sum of the closeness of a connected graph."""
    kinds, vertices = networkit.centrality, graph.numberOfNodes()
    if question == "closeness":
        return float(
            sum(kinds.Closeness(graph, True, kinds.ClosenessVariant.GENERALIZED).run().scores())
        )
    return float(
        sum(kinds.HarmonicCloseness(graph, False).run().scores()) / vertices / (vertices - 1)
    )


def sampled_peer(setting: str, question: str, path: Path, threads: int, flags: list[str]) -> Run:
    """Closeness, or the harmonic sums behind efficiency: both are one search from each vertex."""
    vertices, arcs, lengths = read_arcs(path)
    directed = "--directed" in flags
    cutoff = next((float(f.split("=")[1]) for f in flags if f.startswith("--cutoff=")), None)
    if setting == "networkit":
        networkit = load_networkit(threads)
        ends = (arcs[:, 0].copy(), arcs[:, 1].copy())
        weighted = lengths is not None
        graph = networkit.GraphFromCoo(
            (lengths, ends) if weighted else ends, n=vertices, weighted=weighted, directed=directed
        )
        if "--whole" in flags:
            return partial(timed, partial(networkit_centrality, networkit, question, graph))
        # Its closeness takes no sample, so this is its search from many sources, on all threads.
        return sampled(vertices, lambda sources: networkit.distance.SPSP(graph, sources).run())
    graph = load("igraph").Graph(n=vertices, edges=arcs, directed=directed)
    measure = graph.closeness if question == "closeness" else graph.harmonic_centrality
    # It refuses a length of zero, and only its time is wanted.
    weights = None if lengths is None else lengths.clip(min=sys.float_info.epsilon).tolist()
    return sampled(vertices, partial(measure, mode="out", cutoff=cutoff, weights=weights))


def main() -> None:
    setting, question, path, threads, *more = sys.argv[1:]
    if question in SAMPLED:
        run = sampled_peer(setting, question, Path(path), int(threads), more)
    else:
        run = PEERS[setting](question, Path(path), int(threads), *more)
    print("ready", flush=True)
    for _request in sys.stdin:
        print(json.dumps(run()), flush=True)


if __name__ == "__main__":
    main()
