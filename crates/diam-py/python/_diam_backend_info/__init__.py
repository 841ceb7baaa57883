"""What NetworkX reads about the backend whenever it is imported.

It lies outside `diam`, so that `import networkx` loads neither NumPy nor the native module.
"""

FUNCTIONS = (
    "average_shortest_path_length",
    "barycenter",
    "betweenness_centrality",
    "betweenness_centrality_subset",
    "center",
    "closeness_centrality",
    "diameter",
    "eccentricity",
    "edge_betweenness_centrality",
    "edge_betweenness_centrality_subset",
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
