//! The mean distance of a road network, and the junction that is closest to all others.

use diam_graph::{Control, Stop};
use diam_separators::{Dissection, Request};

fn main() -> Result<(), Stop> {
    let (roads, control) = (diam_gen::road(100_000, 1), Control::new());
    let dissection = Dissection::new(&roads, &control)?;
    println!("the widest separator has {} vertices", dissection.widest_separator());

    let found = dissection.measure(&Request::new().with_per_vertex(true), &control)?;
    println!("mean distance {:.2}", found.total_distance() as f64 / found.reachable_pairs() as f64);
    let total = |&v: &u32| found.figures(v).map(|figures| figures.total_distance());
    println!("closest to all: {:?}", roads.vertices().min_by_key(total));
    Ok(())
}
