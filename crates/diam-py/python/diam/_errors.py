"""Exceptions and warnings. The native module raises these classes too."""

import inspect
import re
import warnings
from typing import Any

# What a reader has to say: each text, with the way to have it otherwise.
Notes = list[tuple[str, str | None]]


class Error(Exception):
    """The base of diam's own exceptions."""


class InputError(Error, ValueError):
    """The network, or the way in which it is described, is at fault.

    `file` and `line` say where, if it came from a file.
    """

    def __init__(
        self, cause: str, file: str | None = None, line: int | None = None, mend: str | None = None
    ) -> None:
        super().__init__(with_mend(cause, mend))
        self.file = file
        self.line = line


class UnsupportedError(Error, ValueError):
    """The chosen algorithm cannot answer this question on this network, or an option has no
    meaning for it.
    """


class LimitError(Error):
    """A limit stopped the work: `stopped` is "time-limit" or "memory-limit".

    `lower_bound` and `upper_bound` are proven: on the radius for `radius`, and on the diameter for
    every other question. `upper_bound` is None if the work stopped before it had one.
    `estimate` is as in `Distances`, if a long sum had sampled enough, or else None.
    """

    def __init__(
        self,
        stopped: str,
        lower_bound: float,
        upper_bound: float | None,
        estimate: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(stopped, lower_bound, upper_bound)
        self.stopped = stopped
        self.lower_bound = lower_bound
        self.upper_bound = upper_bound
        self.estimate = estimate

    def __str__(self) -> str:
        bounds = f"lower_bound={self.lower_bound}, upper_bound={self.upper_bound}"
        return f"stopped by the {self.stopped.replace('-', ' ')}, with {bounds}"


class InputWarning(UserWarning):
    """Something in the input was ignored or assumed."""


class DoubtWarning(InputWarning):
    """The input could fairly be read in another way, which could change the answer."""


# Text in backticks is quoted from the file, and stays as it is.
_FLAG = re.compile(
    r"`[^`]*`|--(source|target|z) (?!(?:and|for)\b)(\w+)|"
    r"--([a-z][a-z-]*)(?: (NAME|FILE|[RS]\b|\d\w*|edgelist|adjlist|matrix|points|utf\S*))?"
)
_SWITCHES = {
    "header": "header=True",
    "no-header": "header=False",
    "weighted": "weighted=True",
    "strengths": "strengths=True",
    "directed": "directed=True",
}


def _as_keyword(flag: re.Match[str]) -> str:
    option, column, name, value = flag.groups()
    if option is not None:
        return f"{option}={column}" if column.isdigit() else f'{option}="{column}"'
    if name is None:
        return flag[0]
    keyword = name.replace("-", "_")
    if value is None:
        return _SWITCHES.get(name, f"{keyword}=")
    return f"{keyword}={value}" if value.isupper() else f'{keyword}="{value}"'


def with_mend(text: str, mend: str | None) -> str:
    """A reader's message, with the command-line flags of its mend spelled as keywords."""
    return text if mend is None else f"{text}; {_FLAG.sub(_as_keyword, mend)}"


def warn(text: str, category: type[InputWarning] = InputWarning) -> None:
    """Warns at the nearest line that is neither ours nor NetworkX's dispatcher's."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("diam.", "networkx.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)


def warn_of(notes: Notes, doubts: Notes, place: str = "") -> list[str]:
    """Warns of both, and returns the doubts as sentences."""
    for text, mend in notes:
        warn(place + with_mend(text, mend))
    sentences = [with_mend(text, mend) for text, mend in doubts]
    for sentence in sentences:
        warn(place + sentence, DoubtWarning)
    return sentences
