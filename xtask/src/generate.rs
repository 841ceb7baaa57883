//! `cargo xtask gen`: seeded graphs and point sets as files.

use crate::dressing::Dressing;
use crate::writers::{self, Format};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use diam_gen::points;
use diam_graph::{Digraph, Graph, MAX_EDGES, MAX_VERTICES, Vertex};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    recipe: Recipe,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Family {
    Path,
    Cycle,
    Star,
    /// The square grid nearest in size
    Grid,
    /// The square torus nearest in size
    Torus,
    /// The hypercube nearest in size
    Hypercube,
    /// A random recursive tree
    Tree,
    /// A uniform random graph, G(n, m)
    Gnm,
    /// A random regular graph
    #[value(alias = "random-regular")]
    Regular,
    /// A Barabási-Albert graph
    ScaleFree,
    /// A power-law graph; as a list of pairs, in no order and with its loops and repeats
    Skewed,
    /// A random Apollonian graph
    Apollonian,
    /// A random maximal outerplanar graph
    Outerplanar,
    /// A random interval graph
    Interval,
    /// The Delaunay triangulation of random points on the sphere
    Sphere,
    /// The Delaunay triangulation of random points in a square
    Delaunay,
    /// A planar graph with the degrees, dead ends and narrow crossings of a road network
    Road,
    /// Components of up to 20 vertices
    SmallComponents,
    /// Directed: a random core, and a third of the vertices in rings of 24 that lead into it
    Rings,
    /// Points: uniform in the unit square
    Box,
    /// Points: uniform in a disc of radius 0.5
    Disc,
    /// Points: uniform between radii 0.3 and 0.5
    Ring,
    /// Points: 1,000 discs of radius 0.001
    Clusters,
    /// Points: a square lattice in the unit square
    Lattice,
    /// Points: uniform in a strip along a diagonal, 0.2 wide on each axis
    Strip,
    /// Points: at equal steps round a square that stands on its corner
    Diamond,
    /// Points: all in one place
    Equal,
    /// Points: the unit square, and one point 10^12 away
    Outlier,
}

/// Everything that decides the bytes of a generated file.
#[derive(Clone, Debug, clap::Args)]
pub struct Recipe {
    pub family: Family,
    /// The number of vertices or points
    pub size: usize,
    /// The mean degree, for gnm, regular, scale-free, skewed and interval
    #[arg(long, default_value_t = Recipe::DEGREE)]
    pub degree: usize,
    #[arg(long, default_value_t = Recipe::SEED)]
    pub seed: u64,
    /// Add this many vertices to a graph, each joined to 50 random others
    #[arg(long, default_value_t = 0)]
    pub hubs: usize,
    /// Give a graph's edges random lengths or directions, and write them as DIMACS arcs
    #[arg(long, conflicts_with = "format")]
    pub dress: Option<Dressing>,
    /// Number a graph's vertices at random
    #[arg(long)]
    pub shuffle: bool,
    /// A graph's format; points are always CSV, and rings are DIMACS arcs
    #[arg(long, default_value = "pace")]
    pub format: Format,
}

enum Generated {
    Graph(Graph),
    Digraph(Digraph),
    Pairs(Vec<[Vertex; 2]>),
    Points(Vec<[f64; 2]>),
}

impl Recipe {
    const DEGREE: usize = 4;
    pub const SEED: u64 = 1;
    const HUB_LINKS: usize = 50;
    const RING_SIZE: usize = 24;

    pub fn new(family: Family, size: usize) -> Self {
        let (degree, seed) = (Self::DEGREE, Self::SEED);
        Self {
            family,
            size,
            degree,
            seed,
            hubs: 0,
            dress: None,
            shuffle: false,
            format: Format::Pace,
        }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let generated = self.generate()?;
        writers::save(path, |out| self.write(&generated, out))
    }

    fn write(&self, generated: &Generated, out: &mut impl Write) -> io::Result<()> {
        match generated {
            Generated::Graph(graph) => match self.dress {
                Some(dressing) => dressing.write(graph, self.seed, out),
                None => writers::graph(graph, self.format, out),
            },
            Generated::Digraph(graph) => {
                let leaving = |u| graph.forward().heads(u).iter().map(move |&v| ([u, v], 1));
                let arcs = Vec::from_iter(graph.forward().vertices().flat_map(leaving));
                writers::arcs(graph.vertex_count(), &arcs, out)
            }
            Generated::Pairs(edges) => writers::pairs(edges.iter().copied(), self.format, out),
            Generated::Points(points) => writers::points(points, out),
        }?;
        out.flush()
    }

    fn generate(&self) -> Result<Generated> {
        let &Self { size: n, degree, seed, .. } = self;
        let fits = n <= MAX_VERTICES && n.saturating_mul(degree) / 2 <= MAX_EDGES;
        ensure!(fits, "{n} vertices of degree {degree} are more than a graph can hold");
        let side = (n as f64).sqrt().round() as usize;
        let as_it_is = |generated| {
            let is_plain = self.hubs == 0 && self.dress.is_none();
            ensure!(
                is_plain,
                "--hubs and --dress are for undirected graphs that are not listed as pairs"
            );
            Ok(generated)
        };
        let points = |points| as_it_is(Generated::Points(points));
        let graph = match self.family {
            Family::Path => diam_gen::path(n),
            Family::Cycle => diam_gen::cycle(n),
            Family::Star => diam_gen::star(n),
            Family::Grid => diam_gen::grid(side, side),
            Family::Torus => diam_gen::torus(side, side),
            Family::Hypercube => diam_gen::hypercube((n as f64).log2().round() as u32),
            Family::Tree => diam_gen::random_tree(n, seed),
            Family::Gnm => diam_gen::gnm(n, n * degree / 2, seed),
            Family::Regular => {
                let exists = degree < n && (n * degree).is_multiple_of(2);
                ensure!(exists, "no graph on {n} vertices has degree {degree} everywhere");
                diam_gen::random_regular(n, degree, seed)
            }
            Family::ScaleFree => diam_gen::scale_free(n, degree.div_ceil(2), seed),
            Family::Skewed => {
                let edges = diam_gen::skewed_edges(n, n * degree / 2, seed);
                if matches!(self.format, Format::EdgeList | Format::Csv) {
                    return as_it_is(Generated::Pairs(edges));
                }
                Graph::from_edges(n, &edges)?
            }
            Family::Apollonian => diam_gen::apollonian(n, seed),
            Family::Outerplanar => diam_gen::outerplanar(n, seed),
            Family::Interval => diam_gen::interval_graph(n, degree, seed),
            Family::Sphere => diam_gen::sphere(n, seed),
            Family::Delaunay => diam_gen::delaunay(n, seed),
            Family::Rings => {
                let rings = n / 3 / Self::RING_SIZE;
                let core = n - rings * Self::RING_SIZE;
                let graph = diam_gen::core_with_rings(core, rings, Self::RING_SIZE, seed);
                return as_it_is(Generated::Digraph(graph));
            }
            Family::Road => diam_gen::road(n, seed),
            Family::SmallComponents => diam_gen::small_components(n, 20, seed),
            Family::Box => return points(points::unit_box(n, seed)),
            Family::Disc => return points(points::disc(n, seed)),
            Family::Ring => return points(points::ring(n, 0.3, seed)),
            Family::Clusters => return points(points::clusters(n, 1000, 0.001, seed)),
            Family::Lattice => return points(points::lattice(n)),
            Family::Strip => return points(points::strip(n, 0.2, seed)),
            Family::Diamond => return points(points::diamond(n)),
            Family::Equal => return points(vec![[0.5, 0.5]; n]),
            Family::Outlier => {
                let mut square = points::unit_box(n, seed);
                square.iter_mut().take(1).for_each(|point| *point = [1e12, 1e12]);
                return points(square);
            }
        };
        let graph = match self.hubs {
            0 => graph,
            hubs => diam_gen::with_hubs(&graph, hubs, Self::HUB_LINKS, seed),
        };
        Ok(Generated::Graph(if self.shuffle { diam_gen::shuffled(&graph, seed) } else { graph }))
    }
}

pub fn run(Args { recipe, output }: &Args) -> Result<()> {
    match output {
        Some(path) => recipe.save(path),
        None => match recipe.write(&recipe.generate()?, &mut BufWriter::new(io::stdout().lock())) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        },
    }
}
