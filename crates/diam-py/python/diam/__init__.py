"""Exactly how far apart things are in a network.

Each question is a function that takes a NetworkX or igraph graph, a SciPy sparse matrix, an array
of edges, an array of points with a shape, a data frame, or the path of a file. `Network` describes
them.

>>> import diam
>>> diam.diameter([("a", "b"), ("b", "c"), ("c", "d")]).diameter
3

Every question takes the options of `Network`, and these:

largest_component: answer for that component alone.
per_component: return a list, with an answer for each component, the largest first.
sources, targets: count only pairs from these labels, to those. `vertex` is one source.
inward: in a directed network, measure towards each source.
algorithm: "auto", "bfs", "bounds", "bit-parallel", "intervals", "deltas" or "separators".
threads: all cores by default.
seed: may change a witness, never an exact number.
time_limit, memory_limit: in seconds and in bytes. Passing one raises `LimitError`.
"""

from ._draw import Figure, draw
from ._errors import DoubtWarning, Error, InputError, InputWarning, LimitError, UnsupportedError
from ._native import VERSION as _VERSION
from ._network import Network
from ._questions import (
    access,
    betweenness,
    check,
    closeness,
    diameter,
    distances,
    eccentricities,
    efficiency,
    inspect,
    radius,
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
    Radius,
)

__version__ = _VERSION

__all__ = [
    "Access",
    "Betweenness",
    "Check",
    "Closeness",
    "Diameter",
    "Distances",
    "DoubtWarning",
    "Eccentricities",
    "Efficiency",
    "Error",
    "Figure",
    "InputError",
    "InputWarning",
    "Inspection",
    "LimitError",
    "Network",
    "Radius",
    "UnsupportedError",
    "access",
    "betweenness",
    "check",
    "closeness",
    "diameter",
    "distances",
    "draw",
    "eccentricities",
    "efficiency",
    "inspect",
    "radius",
]

# Tracebacks and pickles use the public names, so the private modules are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
