//! Prints how long the streets of an extract or a layer are, for each mode of travel that is named.
//!
//! `cargo run --example street_length -- city.osm.pbf drive walk`

use diam_graph::Lengths;
use diam_io::{Error, Input};

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().unwrap_or_default();
    for mode in arguments {
        let file =
            diam_gis::options(mode.parse()?).with_weight("geometry").graph(Input::path(&path))?;
        if let Some(Lengths::Real(metres)) = file.lengths() {
            let km = metres.iter().sum::<f64>() / 1000.0;
            println!("{mode}: {km:.1} km in {} streets", metres.len());
        }
    }
    Ok(())
}
