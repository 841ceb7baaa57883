"""The keyword options, and the checks that they need whatever the network is."""

import math
import operator
import os
import sys
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import Executor
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, Literal, Protocol, TypedDict

from numpy.typing import ArrayLike

from ._errors import warn_of
from ._native import Job, Network

Algorithm = Literal["auto", "bfs", "bounds", "bit-parallel", "intervals", "deltas", "separators"]
Mode = Literal["drive", "walk", "bike", "all", "drive_service", "all_public"]
Where = str | Iterable[str] | Mapping[str, Any] | None
Request = dict[str, Any]

_SWITCHES = (
    "largest_component",
    "inward",
    "per_vertex",
    "scaled",
    "local",
    "nodal",
    "edges",
    "normalized",
)
_MAX_THREADS = 1024
# Whole distances and seeds are below this.
_WHOLE_END = 2**64


class Table(Protocol):
    """A data frame of pandas, Polars or Arrow."""

    @property
    def columns(self) -> Any: ...


class InputOptions(TypedDict, total=False):
    weighted: bool | None
    weight: str | ArrayLike | None
    strengths: bool
    directed: bool | None
    within: float | Decimal | str | None
    square: float | Decimal | str | None
    polygon: str | ArrayLike | None
    format: str | None
    header: bool | None
    delimiter: str | None
    encoding: str | None
    source: str | int | None
    target: str | int | None
    x: str | int | None
    y: str | int | None
    z: str | int | None
    id: str | int | None
    mode: Mode | None
    layer: str | None
    join: float | str | None
    where: Where


class WeightOptions(TypedDict, total=False):
    vertex_weights: str | os.PathLike[str] | Mapping[Any, Any] | ArrayLike | Table | None
    vertex_weight: str | Iterable[str] | None
    places: str | os.PathLike[str] | Table | None
    places_layer: str | None
    places_within: float | str | None


class NetworkOptions(InputOptions, WeightOptions, total=False):
    pass


class ReachOptions(WeightOptions, total=False):
    cutoff: float | str | Iterable[float | str] | None


class Options(InputOptions, total=False):
    largest_component: bool
    sources: Iterable[Any] | None
    targets: Iterable[Any] | None
    vertex: Any
    inward: bool
    algorithm: Algorithm
    threads: int | None
    seed: int
    time_limit: float | None
    memory_limit: int | None


class Client(Protocol):
    """A Dask client."""

    def get_executor(self) -> Any: ...


class PartOptions(Options, total=False):
    executor: Executor | Client | None
    parts: int | None


class AccessOptions(PartOptions, ReachOptions, total=False):
    decay: str | None


class BetweennessOptions(PartOptions, ReachOptions, total=False):
    edges: bool
    normalized: bool


class ClosenessOptions(PartOptions, ReachOptions, total=False):
    scaled: bool


class EfficiencyOptions(PartOptions, ReachOptions, total=False):
    per_vertex: bool
    nodal: bool
    local: bool
    error: float | None


class SumOptions(Options, ReachOptions, total=False):
    error: float | None
    scaled: bool
    bin: float | None


class DistanceOptions(SumOptions, PartOptions, total=False):
    per_vertex: bool


class DrawOptions(Options, ReachOptions, total=False):
    decay: str | None
    edges: bool
    normalized: bool
    scaled: bool
    bin: float | None


def request(question: str, options: Mapping[str, Any], **own: Any) -> Request:
    """A question with its options, for the native module."""
    decay = options.get("decay")
    if not isinstance(decay, str | None):
        raise TypeError(f'decay must be a text, such as "exponential:500", not {decay!r}')
    reals = [name for name in ("bin", "error") if options.get(name) is not None]
    return {
        "question": question,
        "algorithm": options.get("algorithm", "auto"),
        "seed": whole("seed", options.get("seed", 0), 0, _WHOLE_END - 1),
        "cutoffs": _cutoffs(options.get("cutoff")),
        "decay": decay,
        **{name: bool(options.get(name)) for name in _SWITCHES},
        **{name: float(non_negative(name, options[name])) for name in reals},
        **own,
    }


def _cutoffs(given: Any) -> list[tuple[str, float | None]]:
    """Each as `str` writes it, for the names of results, and as a distance unless it is a text."""
    if given is None:
        return []
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    cutoffs = list(given) if is_list and getattr(given, "ndim", 1) > 0 else [given]
    if not cutoffs:
        raise ValueError("cutoff is an empty list; for no cutoff, pass None")
    return [(str(it), None if isinstance(it, str) else round_down(it, "cutoff")) for it in cutoffs]


def convert_cutoffs(asked: Request, core: Network) -> list[str]:
    """Puts the request's cutoffs in the unit of the network's lengths, and returns the doubts."""
    asked["cutoffs"], doubts = core.convert(asked)
    return warn_of([], doubts)


def refuse_unknown(function: str, options: Mapping[str, Any], known: Collection[str]) -> None:
    for name in options:
        if name not in known:
            hint = "".join(
                f"; did you mean {near!r}?" for near in get_close_matches(name, known, 1)
            )
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}{hint}")


def whole(name: str, value: Any, least: int, most: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {number}")
    return number


def non_negative(name: str, value: Any) -> Any:
    try:
        valid = value == value and value >= 0
    except TypeError:
        raise TypeError(f"{name} must be a number, not {value!r}") from None
    if not valid:
        raise ValueError(f"{name} must be 0 or more, not {value!r}")
    return value


def start_job(options: Mapping[str, Any]) -> Job:
    """The clock of the time limit starts here."""
    threads, seconds = options.get("threads"), options.get("time_limit")
    memory = options.get("memory_limit")
    return Job(
        None if threads is None else whole("threads", threads, 1, _MAX_THREADS),
        None if seconds is None else non_negative("time_limit", seconds),
        None if memory is None else int(min(non_negative("memory_limit", memory), sys.maxsize)),
    )


def round_down(k: Any, name: str = "k") -> float:
    """An int or a float that admits the same distances as `k`, whole or not."""
    k = non_negative(name, k.item() if hasattr(k, "item") else k)
    real = float(min(k, sys.float_info.max))
    real = real if real <= k else math.nextafter(real, 0)
    return max(real, math.floor(min(k, _WHOLE_END - 1)))
