"""NetworkX and igraph graphs.

Loops over edges run inside builtins and NumPy, for speed. Those over vertices are generators, which
let Ctrl-C and other threads in.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat
from typing import Any

import numpy as np

from ._edges import EdgeOptions, Edges, given_lengths, warn_of_weights
from ._errors import InputError, warn

# An edge attribute of one of these names, in any letter case, is not ignored in silence.
_LENGTH_NAMES = ("weight", "weights", "length", "distance", "dist", "cost")
_LISTED_ATTRIBUTES = 12


def _all_values(mappings: Iterable[Any]) -> Iterator[Any]:
    return chain.from_iterable(mapping.values() for mapping in mappings)


class Adjacency:
    """A NetworkX graph's lists of neighbours, in which an undirected edge appears both ways."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.labels = list(graph)
        # A view has no table of its own, and each of its directions may come from another arc.
        self.is_view = type(graph._adj) is not dict
        self.rows = list(map(graph._adj.__getitem__, self.labels))
        if self.is_view:
            self.rows = [dict(row) for row in self.rows]

    def arcs(self, *, parallel: bool = False) -> Edges:
        """One arc for each neighbour or, with `parallel`, for each of `attributes()`."""
        n = len(self.labels)
        degrees = np.fromiter(map(len, self.rows), np.intp, n)
        neighbours = chain.from_iterable(row for row in self.rows)
        if set(map(type, self.labels)) == {int} and self.labels == list(range(n)):
            places: Iterator[int] = neighbours
        else:
            places = map(dict(zip(self.labels, range(n), strict=True)).__getitem__, neighbours)
        heads = np.fromiter(places, np.uint32, degrees.sum())
        tails = np.repeat(np.arange(n, dtype=np.uint32), degrees)
        if parallel and self.graph.is_multigraph():
            copies = np.fromiter(map(len, _all_values(self.rows)), np.intp, len(heads))
            tails, heads = np.repeat(tails, copies), np.repeat(heads, copies)
        return Edges(self.labels, tails, heads, directed=True)

    def attributes(self) -> Iterator[Any]:
        entries = _all_values(self.rows)
        return _all_values(entries) if self.graph.is_multigraph() else entries

    def attribute_names(self) -> set[Any]:
        return set(chain.from_iterable(filter(None, self.attributes())))

    def values(self, name: Any, default: Any = None) -> list[Any]:
        try:
            return list(map(dict.get, self.attributes(), repeat(name), repeat(default)))
        except TypeError:
            return [attributes.get(name, default) for attributes in self.attributes()]


def from_networkx(graph: Any, asked: EdgeOptions) -> Edges:
    adjacency = Adjacency(graph)
    edges = adjacency.arcs(parallel=bool(asked.weighted))
    if asked.weighted:
        name = "weight" if asked.weight is None else asked.weight
        if not isinstance(name, str | int):
            raise TypeError(f"weight must name an edge attribute of a NetworkX graph, not {name!r}")
        values = adjacency.values(name)
        if values and values[0] is None:
            _require_attribute(name, adjacency.attribute_names())
        edges = edges.with_lengths(values)
    elif asked.weighted is None:
        _warn_of_attributes(
            adjacency.attribute_names(),
            lambda name: (attributes.get(name) for attributes in adjacency.attributes()),
        )
    if graph.is_directed() if asked.directed is None else asked.directed:
        return edges
    if graph.is_directed() or adjacency.is_view:
        return Edges(edges.labels, edges.tails, edges.heads, False, edges.lengths)
    return edges.one_way()


def from_igraph(graph: Any, asked: EdgeOptions) -> Edges:
    labels: Any = range(graph.vcount())
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if len(set(names)) == len(names):
            labels = names
        else:
            warn("some vertices share a name, so all of them appear under their indices")
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32, 2 * graph.ecount())
    directed = graph.is_directed() and asked.directed is not False
    edges = Edges(labels, ends[0::2], ends[1::2], directed)
    if asked.weighted:
        weight = "weight" if asked.weight is None else asked.weight
        if not isinstance(weight, str):
            edges = edges.with_lengths(given_lengths(weight))
        elif graph.ecount():
            _require_attribute(weight, set(graph.es.attributes()))
            edges = edges.with_lengths(graph.es[weight])
        else:
            edges = edges.with_lengths([])
    elif asked.weighted is None:
        _warn_of_attributes(set(graph.es.attributes()), graph.es.__getitem__)
    return edges.both_ways() if asked.directed and not directed else edges


def _require_attribute(name: Any, present: set[Any]) -> None:
    if name not in present:
        others = ", ".join(sorted(map(repr, present))[:_LISTED_ATTRIBUTES]) or "none"
        raise InputError(f"no edge has the attribute {name!r}; the edges have {others}")


def _warn_of_attributes(names: set[Any], values_of: Callable[[str], Iterable[Any]]) -> None:
    suspects = [name for name in names if isinstance(name, str) and name.lower() in _LENGTH_NAMES]
    for name in sorted(suspects, key=lambda name: (_LENGTH_NAMES.index(name.lower()), name)):
        values = values_of(name)
        if any(value is not None and not (np.isscalar(value) and value == 1) for value in values):
            warn_of_weights(f"the edge attribute {name!r}", f"weight={name!r}")
            return
