"""From labels to the vertices of a network."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError

Labels = Sequence[Any] | _native.Labels


class Vertices:
    """Looks vertices up by their labels."""

    def __init__(self, labels: Labels) -> None:
        self._labels = labels

    def __len__(self) -> int:
        return len(self._labels)

    def __contains__(self, label: Any) -> bool:
        return self._key(label) in self._places

    @cached_property
    def labels(self) -> Sequence[Any]:
        """The label of each vertex, in order."""
        every = self._labels.texts() if isinstance(self._labels, _native.Labels) else self._labels
        return every.tolist() if isinstance(every, np.ndarray) else every

    @cached_property
    def _places(self) -> dict[Any, list[int]]:
        places: dict[Any, list[int]] = {}
        for place, label in enumerate(self.labels):
            places.setdefault(label, []).append(place)
        return places

    def _key(self, label: Any) -> Any:
        """A file's labels are texts, even where they look like numbers."""
        if not isinstance(self._labels, _native.Labels):
            return label
        if isinstance(label, float | np.floating) and label.is_integer():
            return str(int(label))
        return str(label) if isinstance(label, int | np.integer) else label

    def find(self, option: str, label: Any) -> list[int]:
        """The vertices that have this label, which was given in `option`."""
        if label not in self:
            raise InputError(f"{option}: no vertex is called {label!r}")
        return self._places[self._key(label)]
