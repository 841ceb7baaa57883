"""The version of pickled networks and results."""

from typing import Any

from ._errors import InputError

# Raise it whenever an older release would misread a new pickle. Version 1 carries no number.
VERSION = 2


class Versioned:
    """Pickles as a call of `blank`, which runs before any of the state is read."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return blank, (VERSION, type(self)), self.__getstate__()


def blank(version: int, kind: type) -> object:
    """An instance for pickle to fill. Stored pickles call this function by its name and module."""
    if version > VERSION:
        raise InputError(
            f"this pickle is of version {version}, and this release of diam reads versions up to "
            f"{VERSION}; upgrade diam"
        )
    return object.__new__(kind)
