//! Figures are well-formed, bounded, and keep text as text.

use diam_draw::{Histogram, Layout, PointMap, Shading};
use diam_geo::{PointGraph, Points, Shape};

/// The texts of a figure, which must be sound XML with finite numbers.
fn texts(svg: &str) -> Vec<String> {
    assert!(!svg.contains("NaN") && !svg.replace("finite", "").contains("inf"), "{svg}");
    let document = roxmltree::Document::parse(svg).unwrap();
    let known = ["svg", "title", "rect", "text", "path", "g", "clipPath"];
    let elements = || document.descendants().filter(|node| node.is_element());
    assert!(elements().all(|node| known.contains(&node.tag_name().name())));
    let texts = elements().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text().map(str::to_owned)).collect()
}

fn map_of(points: &[[f64; 2]], range: &str, value: impl Fn(u32) -> u32) -> String {
    let typed = Points::from_f64(points.iter().copied()).unwrap();
    let graph = PointGraph::new(typed, Shape::within(range).unwrap()).unwrap();
    let vertices: Vec<u32> = (0..points.len() as u32).collect();
    let values: Vec<u32> = vertices.iter().map(|&v| value(v)).collect();
    let map = PointMap::new(&graph, &vertices, &values).with_path(&vertices);
    map.with_title("<b>&\u{1b}[0m").with_end_labels(["</text><script/>", &"x".repeat(999)]).to_svg()
}

#[test]
fn labels_stay_text() {
    let texts = texts(&map_of(&[[0.0, 0.0], [1.0, 0.0]], "1", |_| 1));
    for expected in ["<b>&\u{fffd}[0m", "</text><script/>", "2 points, range 1: diameter 1"] {
        assert!(texts.iter().any(|text| text == expected), "{expected} is not in {texts:?}");
    }
    assert!(texts.iter().all(|text| text.len() < 200));
}

#[test]
fn degenerate_extents_are_drawn() {
    let plane: [&[[f64; 2]]; 6] = [
        &[],
        &[[3.0, 3.0]],
        &[[1e18, -1e300]; 2],
        &[[0.0, 0.0], [0.0, 1e-320]],
        &[[f64::MIN, 0.0], [f64::MAX, 1.0]],
        &[[1e15, 0.0], [1e15 + 0.125, 0.0]],
    ];
    let globe: [&[[f64; 2]]; 3] =
        [&[[0.0, 90.0], [180.0, 90.0]], &[[0.0, 0.0], [180.0, 0.0]], &[[360.0, -90.0]]];
    for (points, range) in plane.map(|it| (it, "1")).into_iter().chain(globe.map(|it| (it, "1km")))
    {
        let svg = map_of(points, range, |v| v * u32::MAX);
        assert!(texts(&svg).len() < 60 && svg.len() < 20_000, "{svg}");
    }
}

#[test]
fn a_map_across_the_date_line_is_not_cut() {
    let texts = texts(&map_of(&[[178.0, -17.0], [-178.0, -18.0]], "500km", |_| 1));
    assert!(["179°E", "180°", "179°W"].iter().all(|tick| texts.contains(&tick.to_string())));
}

#[test]
fn size_is_bounded_when_every_cell_differs() {
    let points: Vec<_> = (0..250_000).map(|at| [at % 500, at / 500].map(f64::from)).collect();
    assert!(map_of(&points, "1", |v| 100 + v * 7 % 97).len() < 3_000_000);
}

#[test]
fn a_graph_is_drawn_without_the_vertices_that_have_no_position() {
    let positions = [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0], [f64::NAN; 2]];
    let (vertices, edges) = ([0, 1, 2, 3], [[0, 1], [1, 2], [2, 3]]);
    for (shading, ending) in [
        (Shading::Lengths(&[4.5, 3.0, 3.0, 4.5]), "diameter 4.5"),
        (Shading::Lengths(&[0.0; 4]), "diameter 0"),
        (Shading::Closeness(&[0.5, 2.0 / 3.0, 2.0 / 3.0, 0.5]), "highest closeness 0.66667"),
    ] {
        let map = PointMap::of(Layout::in_plane(&positions, &edges), &vertices, shading);
        let svg = map.with_path(&vertices).with_end_labels(["first", "last"]).to_svg();
        let texts = texts(&svg);
        assert_eq!(texts[1], format!("4 vertices (1 without a position): {ending}"));
        assert!(texts.contains(&"first".into()) && !texts.contains(&"last".into()));
        let lines = svg.split('<').find(|tag| tag.contains("#c8c8c8")).unwrap();
        assert_eq!(lines.matches('L').count(), 2);
    }
}

#[test]
fn histograms_of_every_length() {
    for pairs in [vec![], vec![0], vec![0, 1, 0], vec![u64::MAX; 100_000]] {
        let svg = Histogram::new(&pairs).with_unreachable_pairs(1234).to_svg();
        assert!(texts(&svg)[1].contains("1,234 pairs without") && svg.len() < 30_000);
    }
    let binned = texts(&Histogram::of_bins(&[1, 0, 2], 0.25, 0.4, 0.7).to_svg());
    for text in ["3 pairs: diameter 0.7", "mean 0.4", "Distance (0.25 to a bar)", "0.5"] {
        assert!(binned.contains(&text.to_owned()), "{text} is not in {binned:?}");
    }
    assert!(texts(&Histogram::of_bins(&[], 1e308, 0.0, 0.0).to_svg())[1].starts_with("0 pairs"));
    let bars = Histogram::new(&[7, 4, 0, 4]).to_svg();
    assert_eq!(bars.matches("#2c728e").count(), 2);
    assert!(texts(&bars).contains(&"mean 2.00".to_owned()));
}
