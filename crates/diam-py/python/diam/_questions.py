"""The questions."""

from collections.abc import Collection, Mapping
from concurrent.futures import Executor
from time import perf_counter
from typing import Any, Literal, TypeVar, Unpack, overload

from ._errors import warn
from ._executor import in_parts
from ._network import load
from ._options import (
    AccessOptions,
    BetweennessOptions,
    Client,
    ClosenessOptions,
    DistanceOptions,
    EfficiencyOptions,
    Options,
    PartOptions,
    ReachOptions,
    SumOptions,
    WeightOptions,
    convert_cutoffs,
    refuse_unknown,
    request,
    round_down,
    start_job,
    whole,
)
from ._results import (
    Access,
    Betweenness,
    Check,
    Closeness,
    Diameter,
    Distances,
    Eccentricities,
    Efficiency,
    Inspection,
    PerVertex,
    Radius,
    Result,
)
from ._subsets import subsets

_Result = TypeVar("_Result", bound=Result)

_MAX_PARTS = 2**32
# Any question knows these names, so that one that has no use for them can say why.
_OF_SOME_QUESTIONS = {
    *ReachOptions.__optional_keys__,
    "decay",
    "scaled",
    "bin",
    "error",
    "local",
    "nodal",
    "edges",
    "normalized",
}
_TAKE_WEIGHTS = ("access", "betweenness", "closeness", "distances", "efficiency")


@overload
def diameter(
    network: object, /, *, per_component: Literal[True], **options: Unpack[Options]
) -> list[Diameter]: ...
@overload
def diameter(
    network: object, /, *, per_component: Literal[False] = False, **options: Unpack[Options]
) -> Diameter: ...
def diameter(
    network: object, /, *, per_component: bool = False, **options: Unpack[Options]
) -> Diameter | list[Diameter]:
    """The largest finite distance, with a shortest path that long.

    Most real networks take some tens of searches, and the worst about one per vertex.
    `help(diam)` and `help(diam.Network)` list the inputs and the options.

    >>> diameter([(0, 1, 2), (1, 2, 5)], weighted=True).diameter
    7
    """
    return _ask("diameter", Diameter, network, options, Options.__optional_keys__, per_component)


@overload
def check(
    network: object, /, k: float, *, per_component: Literal[True], **options: Unpack[Options]
) -> list[Check]: ...
@overload
def check(
    network: object,
    /,
    k: float,
    *,
    per_component: Literal[False] = False,
    **options: Unpack[Options],
) -> Check: ...
def check(
    network: object, /, k: float, *, per_component: bool = False, **options: Unpack[Options]
) -> Check | list[Check]:
    """Whether every two vertices are within `k` of each other. It stops as soon as it knows.

    >>> check([(0, 1), (1, 2)], 2).holds
    True
    """
    return _ask("check", Check, network, options, Options.__optional_keys__, per_component, k=k)


@overload
def radius(
    network: object, /, *, per_component: Literal[True], **options: Unpack[Options]
) -> list[Radius]: ...
@overload
def radius(
    network: object, /, *, per_component: Literal[False] = False, **options: Unpack[Options]
) -> Radius: ...
def radius(
    network: object, /, *, per_component: bool = False, **options: Unpack[Options]
) -> Radius | list[Radius]:
    """The least eccentricity in the largest component, and a vertex that has it.

    >>> radius([("a", "b"), ("b", "c")]).vertex
    'b'
    """
    return _ask("radius", Radius, network, options, Options.__optional_keys__, per_component)


@overload
def eccentricities(
    network: object, /, *, per_component: Literal[True], **options: Unpack[PartOptions]
) -> list[Eccentricities]: ...
@overload
def eccentricities(
    network: object, /, *, per_component: Literal[False] = False, **options: Unpack[PartOptions]
) -> Eccentricities: ...
def eccentricities(
    network: object,
    /,
    *,
    executor: Executor | Client | None = None,
    parts: int | None = None,
    per_component: bool = False,
    **options: Unpack[Options],
) -> Eccentricities | list[Eccentricities]:
    """Each vertex's largest finite distance, with the center and the periphery.

    `executor` and `parts` are as for `distances`. Parts cannot use bounds, so try without first.

    >>> eccentricities([("a", "b"), ("b", "c")]).eccentricities
    {'a': 2, 'b': 1, 'c': 2}
    """
    given = {**options, "executor": executor, "parts": parts}
    return _ask(
        "eccentricities",
        Eccentricities,
        network,
        given,
        PartOptions.__optional_keys__,
        per_component,
    )


@overload
def distances(
    network: object, /, *, per_component: Literal[True], **options: Unpack[DistanceOptions]
) -> list[Distances]: ...
@overload
def distances(
    network: object, /, *, per_component: Literal[False] = False, **options: Unpack[DistanceOptions]
) -> Distances: ...
def distances(
    network: object,
    /,
    *,
    per_vertex: bool = False,
    executor: Executor | Client | None = None,
    parts: int | None = None,
    per_component: bool = False,
    **options: Unpack[SumOptions],
) -> Distances | list[Distances]:
    """How many pairs lie at each distance, and the sums and means that follow.

    per_vertex: adds closeness, which may be `scaled`, and harmonic centrality.
    cutoff: a pair that is farther apart counts as unreachable. With a list of several, each result
        has one for each, under a name such as `mean_distance_800`.
    vertex_weights, vertex_weight: as for `access`. A pair weighs the product of its ends' weights.
        With several, the results have names such as `mean_distance_jobs`.
    bin: counts the pairs in bins of this width.
    error: samples sources until the 95% interval of the mean is within this share of it.
    executor, parts: runs the work as `parts` tasks on an executor from `concurrent.futures` or a
        Dask client, each on one thread unless `threads` is given.

    Time is quadratic at worst, and memory is linear.

    >>> distances([(0, 1), (1, 2)]).pairs_at_distance
    [0, 2, 1]
    """
    given = {**options, "per_vertex": per_vertex, "executor": executor, "parts": parts}
    return _ask(
        "distances", Distances, network, given, DistanceOptions.__optional_keys__, per_component
    )


@overload
def closeness(
    network: object, /, *, per_component: Literal[True], **options: Unpack[ClosenessOptions]
) -> list[Closeness]: ...
@overload
def closeness(
    network: object,
    /,
    *,
    per_component: Literal[False] = False,
    **options: Unpack[ClosenessOptions],
) -> Closeness: ...
def closeness(
    network: object, /, *, per_component: bool = False, **options: Unpack[ClosenessOptions]
) -> Closeness | list[Closeness]:
    """For each vertex: how many others it reaches, the sum of those distances, and their ratio.

    `scaled` multiplies the ratio by the share of the others reached, as NetworkX does.
    `cutoff`, `executor` and `parts` are as for `distances`. With `vertex_weights` or
    `vertex_weight`, as for `access`, each vertex reached counts by its weight.

    >>> closeness([("a", "b"), ("b", "c")]).total_distance
    {'a': 3, 'b': 2, 'c': 3}
    """
    return _ask(
        "closeness", Closeness, network, options, ClosenessOptions.__optional_keys__, per_component
    )


@overload
def efficiency(
    network: object, /, *, per_component: Literal[True], **options: Unpack[EfficiencyOptions]
) -> list[Efficiency]: ...
@overload
def efficiency(
    network: object,
    /,
    *,
    per_component: Literal[False] = False,
    **options: Unpack[EfficiencyOptions],
) -> Efficiency: ...
def efficiency(
    network: object, /, *, per_component: bool = False, **options: Unpack[EfficiencyOptions]
) -> Efficiency | list[Efficiency]:
    """The mean of 1/d over ordered pairs of different vertices. An unreachable pair counts 0.

    per_vertex: adds harmonic centrality.
    nodal: adds each vertex's mean of 1/d.
    local: gives the efficiency among each vertex's neighbours alone, and the mean of those. The
        efficiency of the whole network then comes only with `per_vertex` or `nodal`.

    `cutoff`, the weights, `error`, `executor` and `parts` are as for `distances`.

    >>> efficiency([("a", "b"), ("c", "d")]).harmonic_diameter
    3.0
    """
    return _ask(
        "efficiency",
        Efficiency,
        network,
        options,
        EfficiencyOptions.__optional_keys__,
        per_component,
    )


@overload
def access(
    network: object, /, *, per_component: Literal[True], **options: Unpack[AccessOptions]
) -> list[Access]: ...
@overload
def access(
    network: object, /, *, per_component: Literal[False] = False, **options: Unpack[AccessOptions]
) -> Access: ...
def access(
    network: object, /, *, per_component: bool = False, **options: Unpack[AccessOptions]
) -> Access | list[Access]:
    """For each vertex, the sum of weight times decay over all within the cutoff, itself included.

    vertex_weights: the path of a table, a data frame, a dict from labels to weights, a pandas
        series, an array in the order of the vertices, or a dict from names to the last three.
        An unlisted vertex weighs 0. With no weights at all, each weighs 1.
    vertex_weight: one or more names: of those columns, or else of attributes of the vertices.
    cutoff: a distance, or a list of them. All weights and cutoffs take one pass.
    decay: how a weight falls with its distance, as the command's `--decay` writes it.

    `executor` and `parts` are as for `distances`.

    >>> access([("a", "b"), ("b", "c")], vertex_weights={"jobs": {"c": 5}}, cutoff=1).access
    {'jobs_1': {'a': 0.0, 'b': 5.0, 'c': 5.0}}
    """
    return _ask("access", Access, network, options, AccessOptions.__optional_keys__, per_component)


@overload
def betweenness(
    network: object, /, *, per_component: Literal[True], **options: Unpack[BetweennessOptions]
) -> list[Betweenness]: ...
@overload
def betweenness(
    network: object,
    /,
    *,
    per_component: Literal[False] = False,
    **options: Unpack[BetweennessOptions],
) -> Betweenness: ...
def betweenness(
    network: object, /, *, per_component: bool = False, **options: Unpack[BetweennessOptions]
) -> Betweenness | list[Betweenness]:
    """For each vertex, the sum over pairs of the share of their shortest paths that pass through.

    An undirected pair counts once, unless `sources` or `targets` make the pairs ordered.

    edges: adds the same for each edge, or for each arc.
    normalized: divides by the number of pairs that could pass, as NetworkX does by default.

    `cutoff`, the weights, `executor` and `parts` are as for `distances`.

    >>> betweenness([("a", "b"), ("b", "c")]).betweenness
    {'a': 0.0, 'b': 1.0, 'c': 0.0}
    """
    known = BetweennessOptions.__optional_keys__
    return _ask("betweenness", Betweenness, network, options, known, per_component)


def inspect(network: object, /, **options: Unpack[Options]) -> Inspection:
    """How well the theory of bounded VC-dimension fits a network without lengths or directions.

    >>> len(inspect([(0, 1), (1, 2), (2, 3)]).shattered)
    2
    """
    [answer] = _answers(
        "inspect", Inspection, network, options, Options.__optional_keys__, False, {}
    )
    return answer


def _ask(
    question: str,
    result: type[_Result],
    network: object,
    options: Mapping[str, Any],
    known: Collection[str],
    per_component: bool,
    **limits: float,
) -> _Result | list[_Result]:
    answers = _answers(question, result, network, options, known, per_component, limits)
    return answers if per_component else answers[0]


def _answers(
    question: str,
    result: type[_Result],
    network: object,
    options: Mapping[str, Any],
    known: Collection[str],
    per_component: bool,
    limits: Mapping[str, float],
) -> list[_Result]:
    """Any question, from its options to its results. `limits` are distances that they repeat."""
    refuse_unknown(question, options, {*known, *_OF_SOME_QUESTIONS})
    executor, parts = options.get("executor"), options.get("parts")
    if executor is None and parts is not None:
        raise TypeError("parts= needs an executor=")
    if executor is not None and (per_component or options.get("error") is not None):
        raise TypeError(
            "executor= shares out one exact answer, so takes no error= or per_component="
        )
    if executor is not None and options.get("local"):
        raise TypeError("local= cannot be split into parts, so takes no executor=")
    asked = request(question, options, **{name: round_down(it) for name, it in limits.items()})
    job, began = start_job(options), perf_counter()
    if question not in _TAKE_WEIGHTS and all(
        options.get(name) is None for name in WeightOptions.__optional_keys__
    ):
        # Those that a Network keeps are for other questions.
        options = {**options, "vertex_weight": []}
    options = {**options, "positions": issubclass(result, PerVertex)}
    core, labels, weights, doubts = load(network, options, job)
    doubts = doubts + convert_cutoffs(asked, core)
    asked |= {**subsets(options, labels), "vertex_weights": list(weights.items())}
    loaded = perf_counter()
    if executor is not None:
        count = None if parts is None else whole("parts", parts, 1, _MAX_PARTS)
        found = [core.merge(job, asked, labels, in_parts(executor, count, core, job, asked))]
    else:
        found = (
            core.ask_each(job, asked, labels) if per_component else [core.ask(job, asked, labels)]
        )
    seconds = {"read": loaded - began, "compute": perf_counter() - loaded}
    shared: dict[str, Any] = {
        "seconds": seconds,
        "doubts": doubts,
        "directed": core.directed,
        "weighted": core.weighted,
    }
    shared |= limits
    for fields in found:
        if note := fields.pop("note", None):
            warn(note)
    return [result._placed(fields | shared) for fields in found]
