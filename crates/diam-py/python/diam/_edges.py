"""The form that every in-memory graph is brought to, and the rules for its lengths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError, warn

Array = NDArray[Any]
Values = Array | Sequence[Any]


@dataclass(frozen=True)
class EdgeOptions:
    """What the caller said about lengths and directions. None is undecided."""

    weighted: bool | None
    weight: Any
    directed: bool | None
    strengths: bool


@dataclass(frozen=True)
class Edges:
    """Edges between places in `labels`. Loops and parallel edges may be among them."""

    labels: Sequence[Any]
    tails: Array
    heads: Array
    directed: bool
    lengths: Array | None = None

    def with_lengths(self, values: Values) -> "Edges":
        if len(values) != len(self.tails):
            raise InputError(f"{len(self.tails)} edges came with {len(values)} lengths")
        return replace(self, lengths=_lengths(values, self._name))

    def from_strengths(self) -> "Edges":
        """Each length `w` becomes `1 / w`, and an edge whose `w` is zero is dropped."""
        assert self.lengths is not None
        kept = self.lengths > 0
        with np.errstate(over="ignore", divide="ignore"):
            lengths = 1 / self.lengths
        if (tiny := kept & np.isinf(lengths)).any():
            raise InputError(f"the strength of {self._name(int(tiny.argmax()))} is too small")
        return Edges(self.labels, self.tails[kept], self.heads[kept], self.directed, lengths[kept])

    def both_ways(self) -> "Edges":
        tails, heads = np.append(self.tails, self.heads), np.append(self.heads, self.tails)
        lengths = None if self.lengths is None else np.tile(self.lengths, 2)
        return Edges(self.labels, tails, heads, True, lengths)

    def one_way(self) -> "Edges":
        """Of undirected edges that are each listed in both directions, one of each."""
        kept = self.tails < self.heads
        lengths = None if self.lengths is None else self.lengths[kept]
        return Edges(self.labels, self.tails[kept], self.heads[kept], False, lengths)

    def build(self, job: _native.Job, geometry: tuple[Any, ...] | None = None) -> _native.Network:
        ends = np.empty(2 * len(self.tails), np.uint32)
        ends[0::2], ends[1::2] = self.tails, self.heads
        count = len(self.labels)
        return _native.Network.from_edges(job, count, ends, self.lengths, self.directed, geometry)

    def _name(self, edge: int) -> str:
        return f"edge ({self.labels[self.tails[edge]]!r}, {self.labels[self.heads[edge]]!r})"


def _lengths(values: Values, name: Callable[[int], str]) -> Array:
    """`uint64` if all values are integers, and otherwise `float64`."""

    def refuse(edge: int, rule: str = "a length is a finite number from 0 up") -> InputError:
        value = values[edge]
        if value is None:
            return InputError(f"{name(edge)} has no length; give every edge one")
        shown = value.item() if isinstance(value, np.generic) else value
        return InputError(f"{name(edge)} has the length {shown!r}; {rule}")

    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        numbers = values
    else:
        kinds = set(map(type, values))
        if odd := {kind for kind in kinds if not issubclass(kind, Real | Decimal | np.bool_)}:
            raise refuse(next(at for at, value in enumerate(values) if type(value) in odd))
        is_whole = all(issubclass(kind, Integral | np.bool_) for kind in kinds)
        try:
            numbers = np.array(values, np.int64 if is_whole else np.float64)
        except OverflowError:
            outside = next((at for at, v in enumerate(values) if not 0 <= v < 2**64), None)
            if outside is not None:
                raise refuse(outside, "a whole length is from 0 to 2**64 - 1") from None
            numbers = np.array(values, np.uint64)
    valid = (numbers >= 0) & np.isfinite(numbers)
    if not valid.all():
        raise refuse(int(valid.argmin()))
    return np.require(numbers, np.float64 if numbers.dtype.kind == "f" else np.uint64, ["C", "A"])


def unmasked(values: Any) -> Any:
    """With None for each masked value, where NumPy would use the number beneath."""
    if not (isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False))):
        return values
    return np.array(values.tolist(), object)


def given_lengths(weight: Any) -> Values:
    """`weight=`, where it is not a name."""
    if isinstance(weight, list | tuple):
        return weight
    if (array := np.asarray(unmasked(weight))).ndim != 1:
        raise TypeError(f"weight must hold one length for each edge, not {weight!r}")
    return array


def warn_of_weights(what: str, use: str = "weighted=True") -> None:
    warn(
        f"ignored {what}, so every edge counts 1; "
        f"pass {use} to take lengths from there, or weighted=False to count hops"
    )
