//! A reader for each format of graphs. An error that names no line gets the last one read.

pub(crate) mod adjacency;
mod dimacs;
pub(crate) mod dot;
pub(crate) mod edge_list;
mod gexf;
mod gml;
mod graphml;
pub(crate) mod konect;
pub(crate) mod matrix;
pub(crate) mod matrix_market;
pub(crate) mod mesh;
pub(crate) mod metis;
pub(crate) mod nauty;
mod node_link;
mod nodes;
mod numbered;
mod pajek;
pub(crate) mod sif;
mod tntp;

use crate::error::Result;
use crate::features::{Handler, geojson};
use crate::table::Source;
use crate::text::Text;
use crate::{Error, ErrorKind, Format, GraphFile, Note, NoteKind, ReadOptions};

/// The next graph of a nauty file, or the only graph of any other.
pub(crate) fn read(
    format: Format,
    text: &mut Text,
    options: &ReadOptions,
) -> Result<Option<GraphFile>> {
    let reader = match format {
        Format::Graph6 | Format::Sparse6 | Format::Digraph6 => {
            return nauty::read_next(text, options);
        }
        Format::EdgeList | Format::AdjacencyList | Format::AdjacencyMatrix => {
            return read_table(format, Source::Text(text), options).map(Some);
        }
        Format::Metis => metis::read,
        Format::Dimacs | Format::Pace => dimacs::read,
        Format::MatrixMarket => matrix_market::read,
        Format::Konect => konect::read,
        Format::PointTable | Format::Tsplib | Format::Xyz => return Err(points_not_graph(format)),
        Format::Parquet | Format::Osm | Format::GeoPackage | Format::Shapefile => {
            return Err(crate::detect::is_not(format));
        }
        Format::GeoJson => |text: &mut Text, options: &ReadOptions| {
            let features = Box::new(|handler: &mut dyn Handler| geojson::read(text, handler));
            crate::streets::read(Format::GeoJson, features, options)
        },
        Format::Sif => sif::read,
        Format::Gexf => gexf::read,
        Format::NodeLink | Format::Cytoscape => node_link::read,
        Format::Dot => dot::read,
        Format::Tntp => tntp::read,
        Format::Stl => mesh::stl::read_text,
        Format::GraphMl => graphml::read,
        Format::Gml => gml::read,
        Format::Pajek => pajek::read,
        Format::Off => mesh::off::read,
        Format::Obj => mesh::obj::read,
        Format::Ply => mesh::ply::read_text,
    };
    let graph = reader(text, options)?;
    text.drain()?;
    Ok(Some(graph))
}

/// The graph of a table, of text or in memory.
pub(crate) fn read_table(
    format: Format,
    source: Source,
    options: &ReadOptions,
) -> Result<GraphFile> {
    match format {
        Format::EdgeList => edge_list::read(source, options),
        Format::AdjacencyList => adjacency::read(source, options),
        Format::AdjacencyMatrix => matrix::read(source, options),
        Format::PointTable => Err(points_not_graph(format)),
        _ => Err(Error::new(ErrorKind::Option, format!("a table cannot be read as {format}"))),
    }
}

pub(crate) fn points_not_graph(format: Format) -> Error {
    let shapes =
        "say when two points are adjacent, with --within R, --within 50km, --square S or --polygon";
    let (cause, mend) = match format {
        Format::PointTable | Format::EdgeList => (
            "this looks like a table of points, not of edges".to_owned(),
            format!("{shapes}; if these are edges, pass --format edgelist"),
        ),
        _ => (format!("this {format} file holds points and no edges"), shapes.to_owned()),
    };
    Error::new(ErrorKind::PointsNotGraph, cause).with_mend(mend)
}

/// A note if a file whose first graph was read has others.
fn further_graphs(count: u64) -> Option<Note> {
    let text = format!("the file holds {count} graphs, and only the first is read");
    (count > 1).then(|| Note::new(NoteKind::Skipped, text))
}
