//! Random directions and lengths for the edges of an undirected graph.

use crate::writers;
use diam_gen::lengths;
use diam_graph::Graph;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::fmt::Display;
use std::io::{Result, Write};

/// What is done to each edge, at random.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Dressing {
    /// A third stay two-way, and the others go one way or the other
    Directions,
    /// A whole length from 1 to 1,000
    Lengths,
    /// Such a length, and directions
    Streets,
    /// Such a length, divided by 7
    Sevenths,
    /// Such a length, divided by 10
    Tenths,
    /// Tenths, but ten edges have the length 999999999
    Closures,
    /// Whole lengths, but one edge has the length 2^63 - 1
    Barrier,
}

impl Dressing {
    pub fn is_directed(self) -> bool {
        matches!(self, Self::Directions | Self::Streets)
    }

    pub fn write(self, graph: &Graph, seed: u64, out: &mut impl Write) -> Result<()> {
        let m = graph.edge_count();
        let (whole, tenths) = (lengths::whole(m, seed), lengths::decimal(m, seed));
        match self {
            Self::Directions => self.write_with(graph, vec![1; m], seed, out),
            // With the same seed, an edge's direction would follow from its length.
            Self::Lengths | Self::Streets => self.write_with(graph, whole, !seed, out),
            Self::Sevenths => {
                let sevenths = whole.into_iter().map(|length| length as f64 / 7.0);
                self.write_with(graph, sevenths.collect(), seed, out)
            }
            Self::Tenths => self.write_with(graph, tenths, seed, out),
            Self::Closures => self.write_with(
                graph,
                lengths::with_huge(tenths, 10, 999_999_999.0, seed),
                seed,
                out,
            ),
            Self::Barrier => {
                self.write_with(graph, lengths::with_huge(whole, 1, u64::MAX / 2, seed), seed, out)
            }
        }
    }

    fn write_with<L: Copy + Display>(
        self,
        graph: &Graph,
        lengths: Vec<L>,
        seed: u64,
        out: &mut impl Write,
    ) -> Result<()> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut arcs = Vec::new();
        for ([u, v], length) in graph.edges().zip(lengths) {
            let ways = if self.is_directed() { rng.random_range(0..3) } else { 1 };
            arcs.extend((ways != 0).then_some(([u, v], length)));
            arcs.extend((ways != 1).then_some(([v, u], length)));
        }
        writers::arcs(graph.vertex_count(), &arcs, out)
    }
}
