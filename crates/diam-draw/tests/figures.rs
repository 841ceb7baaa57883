//! Figures are well-formed, bounded, and keep text as text.

use diam_draw::{Histogram, Layout, Line, PointMap, Shading};
use diam_geo::{PointGraph, Points, Shape};

/// The texts of a figure, which must be sound XML with finite numbers.
fn texts(svg: &str) -> Vec<String> {
    assert!(!svg.contains("NaN") && !svg.replace("finite", "").contains("inf"), "{svg}");
    let document = roxmltree::Document::parse(svg).unwrap();
    let known = ["svg", "title", "rect", "text", "path", "g"];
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

/// The `d` and the colour of each path that is as wide as `is_wide` wants.
fn paths(svg: &str, is_wide: impl Fn(f64) -> bool) -> Vec<(String, String)> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let paths = document.descendants().filter(|node| node.has_tag_name("path"));
    let wide = paths.filter(|it| is_wide(it.attribute("stroke-width").unwrap().parse().unwrap()));
    wide.map(|it| ["d", "stroke"].map(|name| it.attribute(name).unwrap().to_owned()).into())
        .collect()
}

const PALEST: &str = "#e3e329";
const DARKEST: &str = "#440154";

/// A street that bends twice, and one that leads on from its end.
const CORNERS: [[f64; 2]; 3] = [[0.0, 0.0], [632.0, 0.0], [632.0, -100.0]];
const BEND: [[f64; 2]; 4] = [[0.0, 0.0], [0.0, 100.0], [632.0, 100.0], [632.0, 0.0]];

fn streets() -> [Line<'static>; 2] {
    [Line::new([0, 1], &BEND), Line::new([1, 2], &[])]
}

#[test]
fn each_half_of_a_street_has_the_colour_of_its_end() {
    let streets = streets();
    let layout = Layout::in_plane(&CORNERS, &[]).with_lines(&streets);
    let shading = Shading::Values(&[1.0, 2.0]);
    let svg = PointMap::of(layout, &[0, 1], shading).to_svg();
    let halves = [
        ("M84.0 186.0L84.0 86.0L400.0 86.0".to_owned(), PALEST.to_owned()),
        ("M400.0 86.0L716.0 86.0L716.0 186.0".to_owned(), DARKEST.to_owned()),
    ];
    assert_eq!(paths(&svg, |width| width > 1.0), halves);
    // The other street has an end without a value, and is cut at the frame.
    assert_eq!(paths(&svg, |_| true)[0], ("M716.0 186.0L716.0 206.0".into(), "#c8c8c8".into()));
    assert_eq!(texts(&svg)[1], "2 vertices: highest value 2");
}

#[test]
fn the_edge_of_the_higher_value_is_wider_and_on_top() {
    let streets = streets();
    let shading = Shading::Values(&[9.0, 1.0]);
    let svg = PointMap::of_edges(Layout::in_plane(&CORNERS, &[]), &streets, shading).to_svg();
    let colours = |least| Vec::from_iter(paths(&svg, |it| it > least).into_iter().map(|it| it.1));
    assert_eq!(colours(1.0), [PALEST, DARKEST]);
    assert_eq!(colours(3.0), [DARKEST]);
    assert_eq!(texts(&svg)[1], "2 edges: highest value 9");
}

#[test]
fn the_numbers_of_a_legend_keep_apart() {
    let positions = Vec::from_iter((0..200).map(|at| [f64::from(at), f64::from(at % 7)]));
    let vertices = Vec::from_iter(0..200);
    for (low, span) in [(0.00041, 0.00052), (1.0, 1e-9), (0.0, 3e6), (123456.0, 9.0), (2e-9, 7e-8)]
    {
        for power in [1, 5, 400] {
            let value = |&v: &u32| low + span * (f64::from(v) / 199.0).powi(power);
            let values = Vec::from_iter(vertices.iter().map(value));
            let shading = Shading::Values(&values);
            let map = PointMap::of(Layout::in_plane(&positions, &[]), &vertices, shading);
            let svg = map.with_legend("the name").to_svg();
            let document = roxmltree::Document::parse(&svg).unwrap();
            let nodes = document.descendants().filter(|node| node.has_tag_name("text"));
            let legend = nodes.skip_while(|it| !it.text().unwrap_or("").starts_with("the name"));
            let ticks = legend.filter(|it| it.attribute("text-anchor") == Some("middle"));
            let extents = Vec::from_iter(ticks.map(|tick| {
                let middle: f64 = tick.attribute("x").unwrap().parse().unwrap();
                let half = 3.5 * tick.text().unwrap().len() as f64;
                (middle - half, middle + half)
            }));
            assert!(!extents.is_empty() && (power > 1 || extents.len() > 1), "{svg}");
            assert!(extents.windows(2).all(|pair| pair[0].1 < pair[1].0), "{svg}");
        }
    }
}

#[test]
fn a_legend_tells_of_skewed_values_and_outliers() {
    let positions = Vec::from_iter((0..1000).map(|at| [f64::from(at), 0.0]));
    let vertices = Vec::from_iter(0..1000);
    let mut values = Vec::from_iter((0..1000).map(|at| f64::from(at / 100).powi(4)));
    values[999] = 1e6;
    let shading = Shading::Values(&values);
    let texts =
        texts(&PointMap::of(Layout::in_plane(&positions, &[]), &vertices, shading).to_svg());
    assert_eq!(texts[1], "1,000 vertices: highest value 1000000");
    for text in ["On a square-root scale", "Above 6561"] {
        assert!(texts.contains(&text.to_owned()), "{text} is not in {texts:?}");
    }
}

#[test]
fn many_streets_are_bounded_in_size_and_keep_their_colours() {
    let positions = Vec::from_iter((0..250_000).map(|at| [at % 500, at / 500].map(f64::from)));
    let edges = Vec::from_iter((500..250_000).map(|v| Line::new([v - 500, v], &[])));
    let values = Vec::from_iter((500..250_000).map(|v| f64::from(v * 7 % 97)));
    let shading = Shading::Values(&values);
    let svg = PointMap::of_edges(Layout::in_plane(&positions, &[]), &edges, shading).to_svg();
    assert!(svg.len() < 3_000_000 && paths(&svg, |width| width > 1.0).len() > 20);
}

#[test]
fn a_png_shows_what_the_svg_does() {
    let streets = streets();
    let layout = Layout::in_plane(&CORNERS, &[]).with_lines(&streets);
    let map = PointMap::of(layout, &[0, 1], Shading::Values(&[1.0, 2.0]));
    let picture = tiny_skia::Pixmap::decode_png(&map.to_png()).unwrap();
    let colour = |picture: &tiny_skia::Pixmap, x: u32, y: u32| {
        let pixel = picture.pixel(3 * x, 3 * y).unwrap();
        format!("#{:02x}{:02x}{:02x}", pixel.red(), pixel.green(), pixel.blue())
    };
    let on_the_street = [(200, 86), (600, 86), (400, 150)].map(|(x, y)| colour(&picture, x, y));
    assert_eq!(on_the_street, [PALEST, DARKEST, "#ffffff"]);
    assert!((72..120).any(|x| colour(&picture, x, 25) == "#222222"), "the heading is drawn");

    let positions = Vec::from_iter((0..1_000_000).map(|at| [at % 1000, at / 1000].map(f64::from)));
    let (vertices, values) = (0..1_000_000).map(|v| (v, f64::from(v % 1000 / 500))).unzip();
    let (vertices, values): (Vec<u32>, Vec<f64>) = (vertices, values);
    let map = PointMap::of(Layout::in_plane(&positions, &[]), &vertices, Shading::Lengths(&values));
    let picture = tiny_skia::Pixmap::decode_png(&map.to_png()).unwrap();
    assert_eq!([200, 600].map(|x| colour(&picture, x, 300)), [PALEST, DARKEST]);
}
