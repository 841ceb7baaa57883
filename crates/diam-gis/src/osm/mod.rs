//! OpenStreetMap. A file is read once, into an [`Extract`] that has the position of every node and
//! the ways that are wanted. Streets or places are then made of that.

mod extract;
mod mode;
mod pbf;
mod places;
mod speed;
mod streets;
mod xml;

use diam_graph::Control;
use diam_io::Error;
use diam_io::gis::Container;

use crate::Result;
use extract::{Extract, Selection};
pub use mode::Mode;
pub(crate) use places::places;
pub(crate) use streets::streets;

/// An element's keys and values.
type Tags<'t> = [(&'t str, &'t str)];

fn tag<'t>(tags: &Tags<'t>, key: &str) -> Option<&'t str> {
    tags.iter().find(|it| it.0 == key).map(|it| it.1)
}

fn read(file: Container, selection: Selection, control: &Control) -> Result<Extract> {
    let mut extract = Extract::new(control)?;
    match file {
        Container::Bytes(bytes, _) => pbf::read(bytes, selection, &mut extract)?,
        Container::Xml(text) => text.read(xml::Elements::new(selection, &mut extract))?,
        Container::Bundle(_) => return Err(Error::malformed("this is not an OpenStreetMap file")),
    }
    extract.sort_nodes()?;
    Ok(extract)
}
