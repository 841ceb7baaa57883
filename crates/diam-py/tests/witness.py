"""A pytest plugin that counts, in witness.json, who searched on behalf of each function."""

import json
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import networkx as nx
from networkx.algorithms.centrality import betweenness, betweenness_subset

from _diam_backend_info import FUNCTIONS
from diam import _backend

SEEN = {"diam": Counter(), "networkx": Counter()}
ASKED = []


def entered(name: str, function: Callable) -> Callable:
    def call(*args: object, **kwargs: object) -> object:
        ASKED.append(name)
        try:
            return function(*args, **kwargs)
        finally:
            ASKED.pop()

    return call


def counted(who: str, search: Callable) -> Callable:
    def call(*args: object, **kwargs: object) -> object:
        SEEN[who].update(ASKED[-1:])
        return search(*args, **kwargs)

    return call


def pytest_sessionstart() -> None:
    for name in FUNCTIONS:
        setattr(_backend, name, entered(name, getattr(_backend, name)))
        # NetworkX's own code is watched too, in case the dispatcher passes us over.
        dispatcher = getattr(nx, name)
        dispatcher.orig_func = entered(name, dispatcher.orig_func)
    _backend._Metric.ask = counted("diam", _backend._Metric.ask)
    _backend._undirected = counted("diam", _backend._undirected)
    for search in (
        "shortest_path_length",
        "single_source_shortest_path_length",
        "single_source_dijkstra_path_length",
        "single_source_bellman_ford_path_length",
        "all_pairs_shortest_path_length",
        "floyd_warshall",
        "floyd_warshall_numpy",
    ):
        setattr(nx, search, counted("networkx", getattr(nx, search)))
    for module in (betweenness, betweenness_subset):
        module._rescale = counted("networkx", module._rescale)


def pytest_sessionfinish() -> None:
    Path("witness.json").write_text(json.dumps(SEEN))
