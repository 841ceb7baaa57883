"""`diam.draw`, and the figures that it gives."""

import pickle
from pathlib import Path
from typing import get_args
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
import shapely

import diam
from diam._draw import Colour


def texts(figure: diam.Figure) -> list[str]:
    return [it.text for it in ElementTree.fromstring(figure.svg).findall("{*}text")]


@pytest.fixture
def town() -> nx.Graph:
    graph = nx.path_graph(["west", "<middle>", "east"])
    nx.set_node_attributes(graph, {"west": (0, 0), "<middle>": (1, 1), "east": (2, 0)}, "pos")
    return graph


def test_a_graph_with_positions_is_a_map_with_its_own_labels(town: nx.Graph) -> None:
    for network in (town, diam.Network(town), pickle.loads(pickle.dumps(diam.Network(town)))):
        shown = texts(diam.draw(network, title="<A town>"))
        assert shown[:2] == ["<A town>", "3 vertices: diameter 2"]
        assert {"west", "east"} <= set(shown)


def test_any_other_graph_is_a_histogram(town: nx.Graph) -> None:
    for figure in (diam.draw(nx.path_graph(3)), diam.draw(town, histogram=True)):
        assert texts(figure)[1] == "3 pairs: diameter 2"
    with pytest.raises(diam.UnsupportedError, match="no positions"):
        diam.draw(nx.path_graph(3), "closeness")


@pytest.mark.parametrize("position", ["there", (1, 2, 3), None, {"x": 1}])
def test_a_position_that_is_none_changes_no_answer(position: object) -> None:
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict.fromkeys(graph, position), "pos")
    assert diam.closeness(graph).reached == {0: 2, 1: 2, 2: 2}
    assert texts(diam.draw(graph))[1] == "3 pairs: diameter 2"


def test_the_colours_are_those_of_the_library(town: nx.Graph) -> None:
    with pytest.raises(ValueError, match="there are " + ", ".join(get_args(Colour)) + "$"):
        diam.draw(town, "red")
    assert len({diam.draw(town, color=colour).svg for colour in get_args(Colour)}) == len(
        get_args(Colour)
    )


def test_weights_make_a_map_of_access(town: nx.Graph) -> None:
    weights = {"jobs": {"west": 5, "east": 7}, "shops": {"east": 1}}
    with pytest.warns(diam.InputWarning, match="this has `jobs`.*vertex_weight="):
        shown = texts(diam.draw(town, vertex_weights=weights, cutoff=1))
    assert {"3 vertices: highest value 12", "Access to jobs within 1 hop"} <= set(shown)
    network = diam.Network(town, vertex_weights=weights)
    assert "Access to shops" in texts(diam.draw(network, vertex_weight="shops"))
    assert "Eccentricity (hops)" in texts(diam.draw(network, "eccentricity"))


def test_an_edge_is_drawn_along_its_geometry(town: nx.Graph) -> None:
    def heights(figure: diam.Figure) -> float:
        return float(ElementTree.fromstring(figure.svg).get("height"))

    straight = heights(diam.draw(town, "closeness"))
    town.edges["west", "<middle>"]["geometry"] = shapely.LineString([(1, 1), (0, 1.5), (0, 0)])
    assert heights(diam.draw(town, "closeness")) == straight + 632 / 4


def test_a_notebook_shows_the_svg_unless_it_is_large(town: nx.Graph) -> None:
    small = diam.draw(town)
    assert (small._repr_svg_(), small._repr_png_()) == (small.svg, None)
    large = diam.draw(np.indices((170, 170)).reshape(2, -1).T, within=1, cutoff=2)
    assert large._repr_svg_() is None and large._repr_png_().startswith(b"\x89PNG")
    assert len(repr(large)) < 80 and pickle.loads(pickle.dumps(large)) == large


def test_saving(town: nx.Graph, tmp_path: Path) -> None:
    figure = diam.draw(town, title="Bodø")
    figure.save(tmp_path / "map.svg")
    figure.save(tmp_path / "map.PNG")
    with pytest.raises(ValueError, match=r"\.svg or \.png"):
        figure.save(tmp_path / "map.pdf")
    saved = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert saved == {"map.svg": figure.svg.encode(), "map.PNG": figure.png}
