//! `draw`: points as a map, and any other network as the histogram of its distances.

use diam::Control;
use diam_draw::{Histogram, PointMap};
use diam_front::{Answer, AnyNetwork, Dataset, Error, Fields, Question, Request};

/// The SVG, and the answer that is printed beside it.
pub fn draw(
    dataset: &Dataset,
    request: &Request,
    title: &str,
    control: &Control,
) -> Result<(String, Answer), Error> {
    let ask = |question| dataset.ask(&Request { question, ..request.clone() }, control);
    let (svg, mut answer) = if let AnyNetwork::Points(points) = &dataset.network {
        let (diameter, all) = (ask(Question::Diameter)?, ask(Question::Eccentricities)?);
        let rows = all.own.columns().flat_map(|column| column.rows());
        let (vertices, hops): (Vec<_>, Vec<_>) = rows.map(|(v, e)| (v, e.to_f64() as u32)).unzip();
        let path = diameter.own["path"].vertices();
        let label = |end: Option<&_>| end.map(|&v| dataset.labels.get(v).to_string());
        let [from, to] = [path.first(), path.last()].map(|end| label(end).unwrap_or_default());
        let map = PointMap::new(points, &vertices, &hops)
            .with_path(path)
            .with_end_labels([&from, &to])
            .with_components(all.counts.components.unwrap_or_default());
        (map.with_title(title).to_svg(), all)
    } else {
        let distances = ask(Question::Distances)?;
        let unreachable = distances.own["unreachable_pairs"].count().unwrap_or_default();
        let histogram = Histogram::new(distances.own["pairs_at_distance"].histogram())
            .with_unreachable_pairs(unreachable as u64);
        (histogram.with_title(title).to_svg(), distances)
    };
    answer.own = Fields::default().with("diameter", answer.own["diameter"].number());
    Ok((svg, answer))
}
