"""`places`: points that are counted at their nearest vertex."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _frames, _native, _weights
from ._errors import warn_of
from ._weights import Weights


def conditions(where: Any) -> list[str]:
    """Each condition of `where` as KEY=VALUE. In a dict, True stands for any value."""
    if isinstance(where, Mapping):
        return [
            f"{key}={'*' if value is True else value}"
            for key, values in where.items()
            for value in (values if isinstance(values, list | tuple | set) else [values])
        ]
    given = list(where) if isinstance(where, Iterable) and not isinstance(where, str) else [where]
    if where is not None and not all(isinstance(it, str) for it in given):
        raise TypeError(f'where must be like "amenity=school", a list or a dict, not {where!r}')
    return [] if where is None else given


def count(
    options: Mapping[str, Any],
    names: Sequence[str] | None,
    core: _native.Network,
    job: _native.Job,
) -> tuple[Weights, list[str]]:
    """The weights that the places give the vertices, and the doubts about them."""
    if names == []:
        return {}, []
    places, within = options["places"], options.get("places_within")
    asked = {
        "where": conditions(options.get("where")),
        "places_layer": options.get("places_layer"),
        "places_within": None if within is None else str(within),
        "vertex_weight": names,
    }
    source: Any
    wanted = [*(names or ()), *(it.partition("=")[0] for it in conditions(options.get("where")))]
    if isinstance(places, str | bytes | os.PathLike):
        source = os.fsdecode(places)
    elif frame := _frames.features_of(places, wanted) or _frames.frame_of(places, wanted):
        source = frame
    else:
        raise TypeError(f"places must be a path or a data frame, not this {type(places).__name__}")
    packed, notes, doubts = _native.count_places(job, core, source, asked)
    return _weights.unpacked(packed), warn_of(notes, doubts)
