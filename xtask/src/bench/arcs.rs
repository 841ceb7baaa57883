//! Inputs with directions or lengths, written as DIMACS shortest-path files.

use anyhow::Result;
use diam_graph::Vertex;
use diam_io::{Input, ReadOptions};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

/// What is done to each edge of an undirected graph, at random.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dressing {
    /// A third stay two-way, and the others go one way or the other.
    Directions,
    /// A whole length from 1 to 1,000.
    Lengths,
    /// Such a length, divided by 7.
    Sevenths,
    /// Such a length, and directions.
    Streets,
}

impl Dressing {
    pub fn save(self, graph: &Path, file: &Path) -> Result<()> {
        let graph = ReadOptions::new().graph(Input::path(graph))?.into_graph()?.graph;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut arcs = Vec::new();
        for [u, v] in graph.edges() {
            let length = match self {
                Self::Directions => 1.0,
                Self::Lengths | Self::Streets => f64::from(rng.random_range(1..=1000u32)),
                Self::Sevenths => f64::from(rng.random_range(1..=1000u32)) / 7.0,
            };
            let is_directed = matches!(self, Self::Directions | Self::Streets);
            let ways = if is_directed { rng.random_range(0..3) } else { 1 };
            arcs.extend((ways != 0).then_some(([u, v], length)));
            arcs.extend((ways != 1).then_some(([v, u], length)));
        }
        save(graph.vertex_count(), &arcs, file)
    }
}

pub fn save(vertex_count: usize, arcs: &[([Vertex; 2], f64)], file: &Path) -> Result<()> {
    let mut out = BufWriter::new(File::create(file)?);
    writeln!(out, "p sp {vertex_count} {}", arcs.len())?;
    arcs.iter().try_for_each(|([u, v], length)| writeln!(out, "a {} {} {length}", u + 1, v + 1))?;
    Ok(out.flush()?)
}
