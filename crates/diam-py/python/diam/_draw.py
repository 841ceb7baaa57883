"""Figures."""

import os
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, Unpack

from ._errors import warn_of
from ._network import load
from ._options import (
    DrawOptions,
    WeightOptions,
    convert_cutoffs,
    refuse_unknown,
    request,
    start_job,
)
from ._subsets import subsets

Colour = Literal[
    "eccentricity",
    "closeness",
    "reached",
    "total_distance",
    "harmonic",
    "nodal_efficiency",
    "local_efficiency",
    "access",
    "betweenness",
    "edge_betweenness",
]

# A notebook shows the PNG of a figure whose SVG has more characters than this.
_LONGEST_SHOWN_SVG = 500_000


@dataclass(frozen=True, repr=False)
class Figure:
    """A map or a histogram, as an SVG document and as a PNG file. A notebook shows it."""

    svg: str
    png: bytes

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the format that the name ends in. An old file is replaced whole, or not at all."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".svg", ".png"):
            raise ValueError(f"a figure's name ends in .svg or .png, unlike {os.fspath(path)!r}")
        file = Path(path).resolve()
        with TemporaryDirectory(prefix=".diam-", dir=file.parent) as folder:
            draft = Path(folder, file.name)
            draft.write_bytes(self.png if suffix == ".png" else self.svg.encode())
            if file.exists():
                draft.chmod(file.stat().st_mode)
            draft.replace(file)

    def __repr__(self) -> str:
        return f"Figure(svg=<{len(self.svg)} characters>, png=<{len(self.png)} bytes>)"

    def _repr_svg_(self) -> str | None:
        return self.svg if len(self.svg) <= _LONGEST_SHOWN_SVG else None

    def _repr_png_(self) -> bytes | None:
        return self.png if self._repr_svg_() is None else None


def draw(
    network: object,
    /,
    colour: Colour | None = None,
    *,
    color: Colour | None = None,
    histogram: bool = False,
    title: str | None = None,
    **options: Unpack[DrawOptions],
) -> Figure:
    """A map of a result if the vertices have positions, and otherwise the histogram of distances.

    colour (or color): the result that the map shows, which takes the options of its question. By
        default it is "access" with weights, places or a cutoff, and otherwise "eccentricity".
    histogram: draws the histogram even where there are positions. One of lengths needs `bin`.
    title: the heading. By default it is the name of the file, if there is one.

    >>> "highest closeness 1" in draw([(0, 0), (1, 1), (2, 0)], "closeness", within=1.5).svg
    True
    """
    refuse_unknown("draw", options, DrawOptions.__optional_keys__)
    if colour is not None and color is not None:
        raise TypeError("colour= and color= are one option")
    colour = colour or color
    if title is None:
        path = network if isinstance(network, str | bytes | os.PathLike) else ""
        title = Path(os.fsencode(path).decode(errors="replace")).name
    asked, job = request("diameter", options), start_job(options)
    is_histogram = histogram or (colour is None and options.get("bin") is not None)
    takes_weights = not is_histogram and colour not in ("eccentricity", "local_efficiency")
    has_weights = any(options.get(name) is not None for name in WeightOptions.__optional_keys__)
    # Those that a Network keeps are for other figures.
    unused: WeightOptions = {} if takes_weights or has_weights else {"vertex_weight": []}
    core, labels, weights, _ = load(network, {**options, **unused}, job)
    convert_cutoffs(asked, core)
    asked |= {**subsets(options, labels), "vertex_weights": list(weights.items())}
    asked |= {"colour": colour, "histogram": bool(histogram), "title": title}
    (svg, png), notes = core.draw(job, asked, labels)
    warn_of(notes, [])
    return Figure(svg.decode(), png)
