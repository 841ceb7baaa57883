//! Writes graphs and points in the formats that diam reads.

use anyhow::Context;
use diam_graph::{Graph, Vertex};
use std::fmt::Display;
use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// PACE's DIMACS dialect
    Pace,
    /// Pairs of numbers from 0; isolated vertices are lost
    EdgeList,
    /// Pairs of text labels; isolated vertices are lost
    Csv,
    Metis,
    MatrixMarket,
    Pajek,
    Gml,
    Graphml,
}

/// Creates the file `path`, and has `write` fill it.
pub fn save(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
) -> anyhow::Result<()> {
    let saved = File::create(path).map(BufWriter::new).and_then(|mut out| {
        write(&mut out)?;
        out.flush()
    });
    saved.with_context(|| format!("cannot write {}", path.display()))
}

pub fn graph(graph: &Graph, format: Format, out: &mut impl Write) -> Result<()> {
    let (n, m) = (graph.vertex_count(), graph.edge_count());
    let mut edges = graph.edges().map(|[u, v]| (u + 1, v + 1));
    match format {
        Format::Pace => {
            writeln!(out, "p tw {n} {m}")?;
            edges.try_for_each(|(u, v)| writeln!(out, "{u} {v}"))
        }
        Format::EdgeList | Format::Csv => pairs(graph.edges(), format, out),
        Format::Metis => {
            writeln!(out, "{n} {m}")?;
            graph.vertices().try_for_each(|u| {
                graph.neighbours(u).iter().try_for_each(|v| write!(out, "{} ", v + 1))?;
                writeln!(out)
            })
        }
        Format::MatrixMarket => {
            writeln!(out, "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}")?;
            edges.try_for_each(|(u, v)| writeln!(out, "{v} {u}"))
        }
        Format::Pajek => {
            writeln!(out, "*Vertices {n}\n*Edges")?;
            edges.try_for_each(|(u, v)| writeln!(out, "{u} {v}"))
        }
        Format::Gml => {
            writeln!(out, "graph [")?;
            (1..=n).try_for_each(|v| writeln!(out, "  node [ id {v} ]"))?;
            edges.try_for_each(|(u, v)| writeln!(out, "  edge [ source {u} target {v} ]"))?;
            writeln!(out, "]")
        }
        Format::Graphml => {
            writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
            writeln!(out, r#"<graph edgedefault="undirected">"#)?;
            (1..=n).try_for_each(|v| writeln!(out, r#"<node id="n{v}"/>"#))?;
            edges.try_for_each(|(u, v)| writeln!(out, r#"<edge source="n{u}" target="n{v}"/>"#))?;
            writeln!(out, "</graph>\n</graphml>")
        }
    }
}

/// Edges as text labels if the format is CSV, and otherwise as numbers.
pub fn pairs(
    mut edges: impl Iterator<Item = [Vertex; 2]>,
    format: Format,
    out: &mut impl Write,
) -> Result<()> {
    if format != Format::Csv {
        return edges.try_for_each(|[u, v]| writeln!(out, "{u} {v}"));
    }
    writeln!(out, "source,target")?;
    edges.try_for_each(|[u, v]| writeln!(out, "v{},v{}", u + 1, v + 1))
}

/// Arcs with lengths, as a DIMACS shortest-path file.
pub fn arcs(n: usize, arcs: &[([Vertex; 2], impl Display)], out: &mut impl Write) -> Result<()> {
    writeln!(out, "p sp {n} {}", arcs.len())?;
    arcs.iter().try_for_each(|([u, v], length)| writeln!(out, "a {} {} {length}", u + 1, v + 1))
}

pub fn points(points: &[[f64; 2]], out: &mut impl Write) -> Result<()> {
    writeln!(out, "x,y")?;
    points.iter().try_for_each(|[x, y]| writeln!(out, "{x},{y}"))
}
