"""What NetworkX reads about the backend whenever it is imported.

It lies outside `diam`, so that `import networkx` loads neither NumPy nor the native module.
"""

FUNCTIONS = (
    "average_shortest_path_length",
    "barycenter",
    "center",
    "closeness_centrality",
    "diameter",
    "eccentricity",
    "global_efficiency",
    "harmonic_centrality",
    "harmonic_diameter",
    "local_efficiency",
    "periphery",
    "radius",
    "wiener_index",
)


def describe() -> dict[str, object]:
    return {
        "backend_name": "diam",
        "project": "diam",
        "package": "diam",
        "short_summary": "Exact distance measures, in parallel native code.",
        "functions": {name: {} for name in FUNCTIONS},
    }
