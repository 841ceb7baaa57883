"""Times the Python peers. The protocol is in README.md, beside this file."""

import importlib
import json
import os
import random
import sys
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any

from streets import osmnx_peer

Report = dict[str, float | None]
Run = Callable[[], Report]

SAMPLED = ("closeness", "efficiency", "betweenness")
# The radius that stands for no cutoff. pandarm counts thousandths of it in 32 bits.
FAR = 4_000_000
# The relative error of a sum whose terms are computed in single precision.
SINGLE_PRECISION = 1e-6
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


def sampled(vertices: int, search_from: Callable[[list[int]], object], fixed: float = 0) -> Run:
    """Searches from ever more random vertices, until that takes long enough to extrapolate from.

    `fixed` is the seconds that a call takes however few its sources, which must not be scaled up.
    """

    def run() -> Report:
        count = min(vertices, FIRST_SAMPLE)
        while True:
            sources = random.Random(count).sample(range(vertices), count)
            start = time.perf_counter()
            search_from(sources)
            seconds = max(time.perf_counter() - start - fixed, sys.float_info.epsilon)
            if seconds >= SAMPLE_SECONDS or count == vertices:
                return {"seconds": seconds, "answer": 0, "share": count / vertices}
            count = min(vertices, count * max(2, min(8, round(1.3 * SAMPLE_SECONDS / seconds))))

    return run


def sampled_beyond_setup(vertices: int, search_from: Callable[[list[int]], object]) -> Run:
    """For a call that takes long to set up. A call from one vertex stands for that."""
    return sampled(
        vertices, search_from, min(timeit.repeat(lambda: search_from([0]), number=1, repeat=2))
    )


def networkit_betweenness(networkit: Any, graph: Any, flags: list[str]) -> Run:
    kinds, orders = networkit.centrality, 1 if graph.isDirected() else 2
    if "--whole" in flags:
        return partial(timed, lambda: sum(kinds.Betweenness(graph).run().scores()) / orders)
    # It draws its own sources.
    return sampled_beyond_setup(
        graph.numberOfNodes(),
        lambda some: kinds.EstimateBetweenness(graph, len(some), False, True).run(),
    )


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


def option(flags: list[str], start: str) -> str | None:
    return next((flag.removeprefix(start) for flag in flags if flag.startswith(start)), None)


def sampled_peer(setting: str, question: str, path: Path, threads: int, flags: list[str]) -> Run:
    """Closeness, the harmonic sums behind efficiency, or betweenness: a search from each vertex."""
    vertices, arcs, lengths = read_arcs(path)
    directed = "--directed" in flags
    cutoff = float(text) if (text := option(flags, "--cutoff=")) else None
    if setting == "networkit":
        networkit = load_networkit(threads)
        ends = (arcs[:, 0].copy(), arcs[:, 1].copy())
        weighted = lengths is not None
        graph = networkit.GraphFromCoo(
            (lengths, ends) if weighted else ends, n=vertices, weighted=weighted, directed=directed
        )
        if question == "betweenness":
            return networkit_betweenness(networkit, graph, flags)
        if "--whole" in flags:
            return partial(timed, partial(networkit_centrality, networkit, question, graph))
        # Its closeness takes no sample, so this is its search from many sources, on all threads.
        return sampled(vertices, lambda sources: networkit.distance.SPSP(graph, sources).run())
    graph = load("igraph").Graph(n=vertices, edges=arcs, directed=directed)
    measure = graph.harmonic_centrality if question == "efficiency" else graph.closeness
    # It refuses a length of zero, and only its time is wanted.
    weights = None if lengths is None else lengths.clip(min=sys.float_info.epsilon).tolist()
    if question == "betweenness" and "--whole" in flags:
        return partial(timed, lambda: sum(graph.betweenness(weights=weights)))
    # Under a cutoff its betweenness takes no sources, so the searches of its closeness stand in.
    if question == "betweenness" and cutoff is None:
        return sampled_beyond_setup(
            vertices, lambda some: graph.betweenness(weights=weights, sources=some)
        )
    return sampled(vertices, partial(measure, mode="out", cutoff=cutoff, weights=weights))


@dataclass
class Sums:
    """What cityseer and pandarm are asked, on undirected roads with whole lengths."""

    question: str
    vertices: int
    edges: Any
    lengths: Any
    radii: list[int]
    # Of an exponential decay, if there is one.
    scale: float | None
    # The columns of weights, for `access`.
    weights: list[Any]

    @classmethod
    def read(cls, question: str, path: Path, flags: list[str]) -> "Sums":
        radii = [int(radius) for radius in (option(flags, "--cutoff=") or str(FAR)).split(",")]
        scale = float(text) if (text := option(flags, "--decay=exponential:")) else None
        weights = []
        if question == "access":
            table = load("numpy").loadtxt(f"{path}.weights.csv", delimiter=",", skiprows=1)
            weights = list(table.T[1:])
        return cls(question, *read_arcs(path), radii, scale, weights)


def total_closeness(reached: Any, distances: Any) -> float:
    return float((reached[reached > 0] / distances[reached > 0]).sum())


def in_single_precision(compute: Callable[[], float]) -> Run:
    return lambda: timed(compute) | {"tolerance": SINGLE_PRECISION}


def cityseer_peer(sums: Sums, flags: list[str]) -> Run:
    n, network = sums.vertices, load("cityseer.rustalgos").graph.NetworkStructure()
    for v in range(n):
        network.add_street_node(v, x=0, y=0, live=False, weight=1)
    # It takes an edge's length from its line, which need not touch its ends.
    for at, ((u, v), length) in enumerate(zip(sums.edges.tolist(), sums.lengths, strict=True)):
        for ends in ((u, v), (v, u)):
            network.add_street_edge(*ends, at, *ends, f"LINESTRING(0 0, {length} 0)")

    def add_up(*terms: str) -> list[Any]:
        """For each term, its sums by vertex, added up over the radii."""
        found = network.centrality_shortest(
            sums.radii,
            closeness_exprs=[(term, term) for term in terms],
            betweenness_exprs=[],
            compute_cycles=False,
            speed_m_s=1,
            pbar_disabled=True,
        ).metrics
        return [sum(found[term].values()) for term in terms]

    def access(column: Any) -> float:
        for v, weight in enumerate(column.tolist()):
            network.set_node_weight(v, weight)
        [others] = add_up("1" if sums.scale is None else f"exp(-c / {sums.scale})")
        return float(others.sum() + len(sums.radii) * column.sum())

    def betweenness(sources: list[int]) -> None:
        # It searches from every vertex, live or not, unless its chance of being drawn is zero.
        chosen = set(sources)
        network.centrality_shortest(
            sums.radii,
            closeness_exprs=[],
            betweenness_exprs=[("paths", "1")],
            compute_cycles=False,
            speed_m_s=1,
            sample_probability=1.0,
            sampling_weights=[float(v in chosen) for v in range(n)],
            pbar_disabled=True,
        )

    if sums.question == "betweenness":
        for v in range(n):
            network.set_node_live(v, True)
        return sampled_beyond_setup(n, betweenness)

    questions: dict[str, Callable[[], float]] = {
        "closeness": lambda: total_closeness(*add_up("1", "c")),
        "efficiency": lambda: float(add_up("1 / c")[0].sum() / n / (n - 1)),
        "access": lambda: sum(map(access, sums.weights)),
    }

    def search_from(sources: list[int]) -> float:
        for v in sources:
            network.set_node_live(v, True)
        answer = questions[sums.question]()
        for v in sources:
            network.set_node_live(v, False)
        return answer

    if "--whole" in flags:
        return in_single_precision(partial(search_from, list(range(n))))
    return sampled(n, search_from, min(timeit.repeat(lambda: search_from([]), number=1, repeat=2)))


def pandarm_peer(sums: Sums, _flags: list[str]) -> Run:
    pandas = load("pandas")
    ids, ends = pandas.Series(range(sums.vertices)), map(pandas.Series, sums.edges.T)
    lengths = pandas.DataFrame({"length": sums.lengths})
    # Places serve only to look up vertices, which is not asked.
    network = load("pandarm").Network(ids, ids, *ends, lengths, crs="EPSG:3857")
    network.set(ids, name="ones")
    for at, column in enumerate(sums.weights):
        network.set(ids, pandas.Series(column), name=str(at))

    def closeness() -> float:
        [radius] = sums.radii
        network.precompute(radius)
        # It has no sum of distances, but that follows from the sum of 1 - d / radius.
        flat, linear = (
            network.aggregate(radius, decay=it, name="ones") for it in ("flat", "linear")
        )
        return total_closeness(flat - 1, (flat - linear) * radius)

    def access() -> float:
        network.precompute(max(sums.radii))
        decay, rate = ("flat", None) if sums.scale is None else ("exp", 1 / sums.scale)
        add_up = partial(network.aggregate, decay=decay, exp_constant=rate)
        columns = product(sums.radii, range(len(sums.weights)))
        return float(sum(add_up(radius, name=str(at)).sum() for radius, at in columns))

    # A second `precompute` would count every pair twice, so the first run stands for all.
    return cache(in_single_precision({"closeness": closeness, "access": access}[sums.question]))


ROAD_PEERS = {"cityseer": cityseer_peer, "pandarm": pandarm_peer}


def main() -> None:
    setting, question, path, threads, *more = sys.argv[1:]
    # Some libraries print their progress, so the replies get standard output to themselves.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if setting in ROAD_PEERS:
        os.environ.update(OMP_NUM_THREADS=threads, RAYON_NUM_THREADS=threads)
        run = ROAD_PEERS[setting](Sums.read(question, Path(path), more), more)
    elif setting == "osmnx":
        run = osmnx_peer(Path(path), more)
    elif question in SAMPLED:
        run = sampled_peer(setting, question, Path(path), int(threads), more)
    else:
        run = PEERS[setting](question, Path(path), int(threads), *more)
    print("ready", file=replies, flush=True)
    for _request in sys.stdin:
        print(json.dumps(run()), file=replies, flush=True)


if __name__ == "__main__":
    main()
