"""The questions."""

from concurrent.futures import Executor
from dataclasses import replace
from time import perf_counter
from typing import Any, TypeVar, Unpack

from ._executor import Client, in_parts
from ._network import load
from ._options import Options, refuse_unknown, request, round_down, start_job, whole
from ._results import Check, Diameter, Distances, Eccentricities, Inspection, Radius, Result

_Result = TypeVar("_Result", bound=Result)

_MAX_PARTS = 2**32


def diameter(network: object, /, **options: Unpack[Options]) -> Diameter:
    """The largest finite distance, with a shortest path that long.

    Most real networks take some tens of searches, and the worst about one per vertex.
    `help(diam)` and `help(diam.Network)` list the inputs and the options.

    >>> diameter([(0, 1, 2), (1, 2, 5)], weighted=True).diameter
    7
    """
    return _ask("diameter", Diameter, network, options)


def check(network: object, /, k: float, **options: Unpack[Options]) -> Check:
    """Whether every two vertices are within `k` of each other. It stops as soon as it knows.

    >>> check([(0, 1), (1, 2)], 2).holds
    True
    """
    return replace(_ask("check", Check, network, options, k=round_down(k)), k=k)


def radius(network: object, /, **options: Unpack[Options]) -> Radius:
    """The least eccentricity in the largest component, and a vertex that has it.

    >>> radius([("a", "b"), ("b", "c")]).vertex
    'b'
    """
    return _ask("radius", Radius, network, options)


def eccentricities(
    network: object,
    /,
    *,
    executor: Executor | Client | None = None,
    parts: int | None = None,
    **options: Unpack[Options],
) -> Eccentricities:
    """Each vertex's largest finite distance, with the center and the periphery.

    `executor` and `parts` are as for `distances`. Parts cannot use bounds, so try without first.

    >>> eccentricities([("a", "b"), ("b", "c")]).eccentricities
    {'a': 2, 'b': 1, 'c': 2}
    """
    return _ask("eccentricities", Eccentricities, network, options, executor, parts)


def distances(
    network: object,
    /,
    *,
    per_vertex: bool = False,
    executor: Executor | Client | None = None,
    parts: int | None = None,
    **options: Unpack[Options],
) -> Distances:
    """How many pairs lie at each distance, and the sums and means that follow.

    `per_vertex` adds closeness and harmonic centrality. An `executor`, from `concurrent.futures` or
    a Dask client, runs the searches as `parts` tasks, each on one thread unless `threads` is given.
    Time is quadratic at worst, and memory is linear.

    >>> distances([(0, 1), (1, 2)]).pairs_at_distance
    [0, 2, 1]
    """
    wanted = bool(per_vertex)
    return _ask("distances", Distances, network, options, executor, parts, per_vertex=wanted)


def inspect(network: object, /, **options: Unpack[Options]) -> Inspection:
    """How well the theory of bounded VC-dimension fits a network without lengths or directions.

    >>> len(inspect([(0, 1), (1, 2), (2, 3)]).shattered)
    2
    """
    return _ask("inspect", Inspection, network, options)


def _ask(
    question: str,
    result: type[_Result],
    network: object,
    options: Options,
    executor: Executor | Client | None = None,
    parts: int | None = None,
    **own: Any,
) -> _Result:
    """Any question, from its options to its result. `own` are the options special to it."""
    refuse_unknown(question, options, Options.__optional_keys__)
    asked, job, began = request(question, options, **own), start_job(options), perf_counter()
    core, labels, doubts = load(network, options, job)
    loaded = perf_counter()
    if executor is not None:
        count = None if parts is None else whole("parts", parts, 1, _MAX_PARTS)
        fields = core.merge(job, asked, labels, in_parts(executor, count, core, job, asked))
    elif parts is None:
        fields = core.ask(job, asked, labels)
    else:
        raise TypeError("parts= needs an executor=")
    fields["seconds"] = {"read": loaded - began, "compute": perf_counter() - loaded}
    return result(**fields, doubts=doubts, directed=core.directed, weighted=core.weighted)
