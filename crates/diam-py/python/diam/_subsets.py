"""`sources`, `vertex` and `targets`: from labels to the vertices of a network."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError
from ._network import Labels


def subsets(options: Mapping[str, Any], labels: Labels) -> dict[str, list[int]]:
    """The entries of a request for the subsets that are given."""
    given = {name: _listed(name, options.get(name)) for name in ("sources", "targets")}
    if options.get("vertex") is not None:
        given["sources"] = [*(given["sources"] or []), options["vertex"]]
    if all(listed is None for listed in given.values()):
        return {}
    is_of_file = isinstance(labels, _native.Labels)
    every = labels.texts() if isinstance(labels, _native.Labels) else labels
    places: dict[Any, list[int]] = {}
    for place, label in enumerate(every.tolist() if isinstance(every, np.ndarray) else every):
        places.setdefault(label, []).append(place)

    def find(name: str, label: Any) -> list[int]:
        # A file's labels are texts, even where they look like numbers.
        key = str(label) if is_of_file and isinstance(label, int | np.integer) else label
        if key not in places:
            raise InputError(f"{name}: no vertex is called {label!r}")
        return places[key]

    return {
        name: [place for label in listed for place in find(name, label)]
        for name, listed in given.items()
        if listed is not None
    }


def _listed(name: str, labels: Any) -> list[Any] | None:
    if labels is None:
        return None
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise TypeError(f"{name} must be a collection of labels, such as [{labels!r}]")
    return list(labels)
