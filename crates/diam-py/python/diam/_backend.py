"""The NetworkX backend. Signatures, results and exceptions are NetworkX's."""

import importlib
import math
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from graphlib import TopologicalSorter
from typing import Any, ParamSpec

import numpy as np

from ._edges import Edges
from ._errors import InputError, warn
from ._graphs import Adjacency
from ._native import Job
from ._options import request
from ._subsets import subsets

nx = importlib.import_module("networkx")

_Arguments = ParamSpec("_Arguments")
_FLOYD_WARSHALL = ("floyd-warshall", "floyd-warshall-numpy")
_METHODS = ("unweighted", "dijkstra", "bellman-ford", *_FLOYD_WARSHALL)
_FIRST_BATCH = 16
# Floats hold every integer below this.
_EXACT_IN_FLOATS = 2**53
# Sums of floats that differ by less than this share may differ only by the order of adding.
_TIED = 1e-12


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    """Each call converts the graph afresh, so a changed weight is never missed."""
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def can_run(name: str, args: Any, kwargs: Any) -> bool:
    return True


def should_run(name: str, args: Any, kwargs: Any) -> bool:
    return True


class _NothingToSearch(Exception):
    """The answer, or the exception, follows from the arguments alone."""


def _or_networkx(function: Callable[_Arguments, Any]) -> Callable[_Arguments, Any]:
    """Leaves a call to NetworkX's own code if it needs no search, or has lengths that we refuse."""

    @wraps(function)
    def dispatched(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Any:
        # NetworkX would warn on the next call that its cached conversion may be stale.
        cache = getattr(args[0] if args else kwargs["G"], "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("diam", None)
        try:
            return function(*args, **kwargs)
        except _NothingToSearch:
            pass
        except InputError as error:
            warn(f"NetworkX's own {function.__name__} runs in place of diam's: {error}")
        return getattr(nx, function.__name__).orig_func(*args, **kwargs)

    return dispatched


class _Metric:
    """A graph's distances under one `weight` argument."""

    def __init__(self, graph: Any, weight: Any, *, in_arcs: bool = False) -> None:
        self.graph = graph
        self.job = Job()
        adjacency = Adjacency(graph)
        self.labels = adjacency.labels
        arcs = adjacency.arcs(parallel=weight is not None and not callable(weight))
        self.number: Any = int
        if weight is not None:
            arcs, values = _weigh(adjacency, arcs, weight)
            arcs = arcs.with_lengths(values)
            self.number = _type_of_sums(values)
        # A function, or an undirected view of a digraph, can give each direction its own length.
        one_sided = in_arcs or callable(weight) or (weight is not None and adjacency.is_view)
        self.core = (arcs if graph.is_directed() or one_sided else arcs.one_way()).build(self.job)
        self.hides_edges = callable(weight)

    def is_connected(self) -> bool:
        return self.core.is_connected(self.job)

    def graph_is_connected(self) -> bool:
        """Counts the edges that a weight function hides, too."""
        return self.is_connected() or (
            self.hides_edges and _Metric(self.graph, None).is_connected()
        )

    def ask(self, question: str, **options: Any) -> dict[str, Any]:
        asked = request(question, options, **subsets(options, self.labels))
        found = self.core.ask(self.job, asked, self.labels)
        if "note" in found:
            warn(found["note"])
        return found

    def distance(self, value: float) -> Any:
        # NetworkX's searches start from the integer 0, whatever the lengths are.
        return self.number(value) if value else 0

    def ordered_sum(self) -> Any:
        """The sum of the distances of the ordered pairs."""
        total = self.ask("distances")["wiener_index"] * (1 if self.core.directed else 2)
        return self.number(total) if len(self.labels) > 1 else 0


def _weigh(adjacency: Adjacency, arcs: Edges, weight: Any) -> tuple[Edges, list[Any]]:
    if not callable(weight):
        return arcs, adjacency.values(weight, default=1)
    rows = zip(adjacency.labels, adjacency.rows, strict=True)
    values = [weight(u, v, data) for u, row in rows for v, data in row.items()]
    shown = np.array([value is not None for value in values], bool)
    arcs = replace(arcs, tails=arcs.tails[shown], heads=arcs.heads[shown])
    return arcs, [value for value in values if value is not None]


def _type_of_sums(values: list[Any]) -> type:
    kinds = set(map(type, values))
    for kind in kinds - {int, bool, float, np.int64, np.int32, np.float64}:
        raise InputError(f"diam does not add up lengths as {kind.__name__} does")
    number = type(sum(kind(0) for kind in kinds))
    is_mixed = issubclass(number, float) and not kinds <= {float, np.float64}
    if is_mixed and sum(values) >= _EXACT_IN_FLOATS:
        raise InputError("integers this large do not mix exactly with floats")
    return number


def _infinite(graph: Any, *, usebounds: Any = False) -> Any:
    if graph.is_directed():
        text = "Found infinite path length because the digraph is not strongly connected"
    elif usebounds is True:
        text = "Cannot compute metric because graph is not connected."
    else:
        text = "Found infinite path length because the graph is not connected"
    return nx.NetworkXError(text)


def _connected(graph: Any, e: Any, usebounds: Any, weight: Any) -> _Metric:
    if e is not None or len(graph) == 0:
        raise _NothingToSearch
    metric = _Metric(graph, weight)
    if not metric.is_connected():
        raise _infinite(graph, usebounds=usebounds)
    return metric


@_or_networkx
def diameter(G: Any, e: Any = None, usebounds: Any = False, weight: Any = None) -> Any:
    metric = _connected(G, e, usebounds, weight)
    return metric.distance(metric.ask("diameter")["diameter"])


@_or_networkx
def radius(G: Any, e: Any = None, usebounds: Any = False, weight: Any = None) -> Any:
    metric = _connected(G, e, usebounds, weight)
    return metric.distance(metric.ask("radius")["radius"])


@_or_networkx
def center(G: Any, e: Any = None, usebounds: Any = False, weight: Any = None) -> list[Any]:
    metric = _connected(G, e, usebounds, weight)
    return list(metric.ask("eccentricities")["center"])


@_or_networkx
def periphery(G: Any, e: Any = None, usebounds: Any = False, weight: Any = None) -> list[Any]:
    metric = _connected(G, e, usebounds, weight)
    return list(metric.ask("eccentricities")["periphery"])


@_or_networkx
def eccentricity(G: Any, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    if sp is not None:
        raise _NothingToSearch
    metric = _Metric(G, weight)
    nodes = list(G.nbunch_iter(v))
    if not metric.is_connected():
        _reach_all(metric, nodes)
    values = metric.ask("eccentricities", sources=nodes)["eccentricities"]
    found = {node: metric.distance(values[node]) for node in nodes}
    return found[v] if v in G else found


def _reach_all(metric: _Metric, nodes: list[Any]) -> None:
    """Raises unless each of `nodes` reaches every vertex."""
    done = 0
    # Growing batches find a source that misses a vertex early, and still keep the threads busy.
    while batch := nodes[done : 2 * done + _FIRST_BATCH]:
        if min(metric.ask("closeness", sources=batch)["reached"].values()) < len(metric.labels) - 1:
            raise _infinite(metric.graph)
        done += len(batch)


@_or_networkx
def average_shortest_path_length(G: Any, weight: Any = None, method: Any = None) -> Any:
    n = len(G)
    if n < 2 or (method is not None and method not in _METHODS):
        raise _NothingToSearch
    if callable(weight) and method in _FLOYD_WARSHALL:
        raise InputError("NetworkX's Floyd-Warshall takes no weight function")
    metric = _Metric(G, None if method == "unweighted" else weight)
    if not metric.graph_is_connected():
        strongly = "strongly " if G.is_directed() else ""
        raise nx.NetworkXError(f"Graph is not {strongly}connected.")
    mean = metric.ordered_sum() / (n * (n - 1))
    return float(mean) if method == "floyd-warshall-numpy" else mean


@_or_networkx
def wiener_index(G: Any, weight: Any = None) -> Any:
    if len(G) == 0:
        raise _NothingToSearch
    metric = _Metric(G, weight)
    if not metric.graph_is_connected():
        return math.inf
    return metric.ordered_sum() if G.is_directed() else metric.ordered_sum() / 2


def _towards(graph: Any, weight: Any) -> tuple[_Metric, bool]:
    """The metric that NetworkX searches for distances to a vertex, and whether to ask it inward."""
    if graph.is_directed() and callable(weight):
        # The function is called with the ends of the reversed arc.
        return _Metric(graph.reverse(copy=False), weight), False
    return _Metric(graph, weight), graph.is_directed()


@_or_networkx
def closeness_centrality(
    G: Any, u: Any = None, distance: Any = None, wf_improved: Any = True
) -> Any:
    if u is not None and u not in G:
        raise _NothingToSearch
    metric, inward = _towards(G, distance)
    found = metric.ask("closeness", vertex=u, inward=inward, scaled=wf_improved)["closeness"]
    return found if u is None else found[u]


@_or_networkx
def harmonic_centrality(
    G: Any, nbunch: Any = None, distance: Any = None, sources: Any = None
) -> dict[Any, Any]:
    nodes, others = (set(G.nbunch_iter(some)) for some in (nbunch, sources))
    # NetworkX searches from the smaller side, which shows where a length depends on its direction.
    metric, inward = (
        _towards(G, distance) if len(nodes) < len(others) else (_Metric(G, distance), True)
    )
    sums = metric.ask("efficiency", per_vertex=True, sources=nodes, targets=others, inward=inward)
    return {node: sums["harmonic"][node] or 0 for node in nodes}


def _undirected(graph: Any) -> _Metric:
    if graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    return _Metric(graph, None)


@_or_networkx
def global_efficiency(G: Any) -> Any:
    metric = _undirected(G)
    return metric.ask("efficiency")["efficiency"] if len(G) > 1 else 0


@_or_networkx
def local_efficiency(G: Any) -> Any:
    metric = _undirected(G)
    looped = [place for place, node in enumerate(metric.labels) if G.has_edge(node, node)]
    return sum(metric.core.local_efficiencies(metric.job, looped)) / len(G)


@_or_networkx
def harmonic_diameter(G: Any, sp: Any = None, *, weight: Any = None) -> Any:
    if sp is not None:
        raise _NothingToSearch
    if len(G) < 2:
        return math.nan
    return _Metric(G, weight).ask("efficiency")["harmonic_diameter"] or math.inf


@_or_networkx
def barycenter(G: Any, weight: Any = None, attr: Any = None, sp: Any = None) -> list[Any]:
    is_plain = weight is None and attr is None and not G.is_directed()
    if sp is not None or len(G) == 0 or (is_plain and nx.is_tree(G)):
        raise _NothingToSearch
    metric = _Metric(G, weight)
    if not metric.is_connected():
        text = f"Input graph {G} is disconnected, so every induced subgraph has infinite"
        raise nx.NetworkXNoPath(f"{text} barycentricity.")
    totals = metric.ask("closeness")["total_distance"]
    if attr is not None:
        for node, total in totals.items():
            G.nodes[node][attr] = metric.distance(total)
        getattr(G, "__networkx_cache__", {}).clear()
    least = min(totals.values())
    near = least if isinstance(least, int) else least * (1 + _TIED)
    totals = {node: total for node, total in totals.items() if total <= near}
    if len(totals) > 1 and not isinstance(least, int):
        # Only NetworkX's own order of adding tells which of these it takes for the least.
        lengths = (nx.single_source_dijkstra_path_length(G, node, weight=weight) for node in totals)
        totals = {node: sum(found.values()) for node, found in zip(totals, lengths, strict=True)}
    least = min(totals.values())
    return [node for node, total in totals.items() if total == least]


def _flows(metric: _Metric, sources: Any, targets: Any, *, edges: bool) -> dict[Any, float]:
    """By vertex or by edge: the sum over ordered pairs. A source counts each time it is listed."""
    graph = metric.graph
    counts = Counter(iter(sources))
    if any(node not in graph for node in counts):
        raise _NothingToSearch
    targets = [node for node in set(targets) if node in graph]
    flows = dict.fromkeys(graph.edges() if edges else graph, 0.0)
    for times in set(counts.values()):
        some = [node for node, count in counts.items() if count == times]
        found = metric.ask("betweenness", sources=some, targets=targets, edges=edges)
        if not edges:
            for node, flow in found["betweenness"].items():
                flows[node] += times * flow
        for row in found.get("edge_betweenness", ()):
            ends = (row["source"], row["target"])
            flows[ends if ends in flows else ends[::-1]] += times * row["betweenness"]
    return flows


def _evenly_split_flows(metric: _Metric, sources: Any, targets: set[Any]) -> dict[Any, float]:
    """By edge, under NetworkX's rule for a subset of targets.

    A vertex that is no target takes its flow evenly from its predecessors, however many paths each
    has. That is not Freeman's definition, so the engines only give each source's shortest paths.
    """
    flows = dict.fromkeys(metric.graph.edges(), 0.0)
    for source, times in Counter(iter(sources)).items():
        if source not in metric.graph:
            raise _NothingToSearch
        # The flows into a vertex are in the ratio of its predecessors' numbers of paths.
        entering: dict[Any, dict[Any, float]] = defaultdict(dict)
        for row in metric.ask("betweenness", sources=[source], edges=True)["edge_betweenness"]:
            if row["betweenness"] > 0:
                entering[row["target"]][row["source"]] = row["betweenness"]
        onward: dict[Any, float] = defaultdict(float)
        for head in reversed(list(TopologicalSorter(entering).static_order())):
            shares = entering[head] if head in targets else dict.fromkeys(entering[head], 1.0)
            flow, total = onward[head] + (head in targets), sum(shares.values())
            for tail, share in shares.items():
                onward[tail] += flow * share / total
                edge = (tail, head) if (tail, head) in flows else (head, tail)
                flows[edge] += times * flow * share / total
    return flows


def _rescaled(
    graph: Any, flows: dict[Any, float], ends: int, normalized: Any, sample: Any = None
) -> dict[Any, float]:
    """`ends` is the number of vertices that can be an end of a pair that counts for one entry."""
    if ends < 2:
        return flows
    sources = ends if sample is None else len(sample)
    scale = (
        1 / (sources * (ends - 1))
        if normalized
        else ends / sources / (1 if graph.is_directed() else 2)
    )
    return {key: flow * scale for key, flow in flows.items()}


def _sample(graph: Any, k: Any, seed: Any) -> Any:
    return None if k is None else nx.utils.create_py_random_state(seed).sample(list(graph), k)


@_or_networkx
def betweenness_centrality(
    G: Any,
    k: Any = None,
    normalized: Any = True,
    weight: Any = None,
    endpoints: Any = False,
    seed: Any = None,
) -> dict[Any, float]:
    metric, n = _Metric(G, weight), len(G)
    sample = _sample(G, None if k == n else k, seed)
    sources = G if sample is None else sample
    flows = _flows(metric, sources, G, edges=False)
    if endpoints:
        for options in ({"sources": sources}, {"targets": sources, "inward": True}):
            for node, reached in metric.ask("closeness", **options)["reached"].items():
                flows[node] += reached
        return _rescaled(G, flows, n, normalized, sample)
    values = _rescaled(G, flows, n - 1, normalized, sample)
    if sample is not None and n > 2:
        # A vertex of the sample has one source fewer, since it cannot lie on its own paths.
        share = len(sample) / (len(sample) - 1) if len(sample) > 1 else math.nan
        values |= {node: values[node] * share for node in sample}
    return values


@_or_networkx
def betweenness_centrality_subset(
    G: Any, sources: Any, targets: Any, normalized: Any = False, weight: Any = None
) -> dict[Any, float]:
    flows = _flows(_Metric(G, weight), sources, targets, edges=False)
    return _rescaled(G, flows, len(G) - 1, normalized)


def _by_key(graph: Any, values: dict[Any, float], weight: Any) -> dict[Any, float]:
    """Shares the value of parallel edges among the shortest of them."""
    if not graph.is_multigraph():
        return values
    shared = dict.fromkeys(graph.edges, 0.0)
    for (u, v), value in values.items():
        lengths = {
            key: weight(u, v, {key: data}) if callable(weight) else data.get(weight, 1)
            for key, data in graph[u][v].items()
        }
        least = weight(u, v, graph[u][v]) if callable(weight) else min(lengths.values())
        keys = [key for key, length in lengths.items() if length == least]
        shared |= {(u, v, key): value / len(keys) for key in keys}
    return shared


@_or_networkx
def edge_betweenness_centrality(
    G: Any, k: Any = None, normalized: Any = True, weight: Any = None, seed: Any = None
) -> dict[Any, float]:
    metric, sample = _Metric(G, weight), _sample(G, k, seed)
    flows = _flows(metric, G if sample is None else sample, G, edges=True)
    return _by_key(G, _rescaled(G, flows, len(G), normalized, sample), weight)


@_or_networkx
def edge_betweenness_centrality_subset(
    G: Any, sources: Any, targets: Any, normalized: Any = False, weight: Any = None
) -> dict[Any, float]:
    targets = set(targets)
    if targets.issuperset(G):
        flows = _flows(_Metric(G, weight), sources, targets, edges=True)
    else:
        flows = _evenly_split_flows(_Metric(G, weight, in_arcs=True), sources, targets)
    return _by_key(G, _rescaled(G, flows, len(G), normalized), weight)
