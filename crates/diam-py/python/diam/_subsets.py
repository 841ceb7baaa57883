"""`sources`, `vertex` and `targets`: from labels to the vertices of a network."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._labels import Labels, Vertices


def subsets(options: Mapping[str, Any], labels: Labels) -> dict[str, list[int]]:
    """The entries of a request for the subsets that are given."""
    given = {name: _listed(name, options.get(name)) for name in ("sources", "targets")}
    if options.get("vertex") is not None:
        given["sources"] = [*(given["sources"] or []), options["vertex"]]
    find = Vertices(labels).find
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
