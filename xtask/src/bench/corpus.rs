//! The graphs of `--corpus`, rewritten in the one format that every peer reads.

use crate::workspace;
use crate::writers::{self, Format};
use anyhow::{Result, bail, ensure};
use diam_graph::{Digraph, Lengths, StrongComponents};
use diam_io::{Input, ReadOptions};
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct CorpusGraph {
    pub name: String,
    pub vertices: usize,
    /// All degrees are equal.
    pub regular: bool,
    /// Some degree is over ten times the mean, as in social networks and unlike roads and meshes.
    pub has_hubs: bool,
    /// Its file has one-way arcs, and cycles.
    pub directed: bool,
    /// Its file, as the corpus has it.
    pub path: PathBuf,
}

/// A file of `roads/`: a list of `u v length`, of arcs if its name says so.
#[derive(Clone)]
pub struct CorpusRoad {
    pub name: String,
    pub vertices: usize,
    pub directed: bool,
    path: PathBuf,
}

impl CorpusRoad {
    pub fn list(corpus: &Path) -> Result<Vec<Self>> {
        let mut roads = Vec::new();
        for entry in fs::read_dir(corpus.join("roads")).into_iter().flatten() {
            let (path, file_name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
            if let Some((name, _)) = file_name.to_string_lossy().split_once(".txt") {
                let vertices = ReadOptions::new().graph(Input::path(&path))?.vertex_count();
                roads.push(Self {
                    name: name.to_owned(),
                    vertices,
                    directed: name.ends_with("-arcs"),
                    path,
                });
            }
        }
        Ok(roads)
    }

    pub fn save(&self, divisor: u32, file: &Path) -> Result<()> {
        let read = ReadOptions::new()
            .with_weighted(true)
            .with_directed(self.directed)
            .graph(Input::path(&self.path))?;
        let Some(Lengths::Whole(lengths)) = read.lengths() else {
            bail!("{} needs whole lengths", self.path.display())
        };
        let lengths = lengths.iter().map(|&length| length as f64 / f64::from(divisor));
        let arcs = Vec::from_iter(read.edges().iter().copied().zip(lengths));
        writers::save(file, |out| writers::arcs(read.vertex_count(), &arcs, out))
    }
}

pub fn converted(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("corpus-{name}.gr"))
}

pub fn converted_arcs(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("corpus-{name}.arcs.gr"))
}

/// Converts a file with its directions, if they mean anything. An undirected edge list is either
/// symmetric, or lists each edge once and so, as a rule, has no cycle.
fn convert_arcs(path: &Path, edges: usize, file: &Path) -> Result<bool> {
    let read = ReadOptions::new().with_directed(true).graph(Input::path(path))?;
    let graph = Digraph::from_arcs(read.vertex_count(), read.edges())?;
    let n = graph.vertex_count();
    if graph.arc_count() == 2 * edges
        || StrongComponents::of(graph.forward()).components().count() == n
    {
        return Ok(false);
    }
    let arcs = Vec::from_iter(read.edges().iter().map(|&arc| (arc, 1)));
    writers::save(file, |out| writers::arcs(n, &arcs, out))?;
    Ok(true)
}

/// Converts the graph files of `corpus` into `folder`, and lists them from the largest down.
pub fn convert(corpus: &Path, folder: &Path) -> Result<Vec<CorpusGraph>> {
    let source =
        Some(corpus.join("graphs")).filter(|inner| inner.is_dir()).unwrap_or(corpus.into());
    let mut graphs: Vec<CorpusGraph> = Vec::new();
    for path in workspace::entries(&source)? {
        let read = ReadOptions::new().graph(Input::path(&path)).and_then(|file| file.into_graph());
        let Ok(read) = read.inspect_err(|error| eprintln!("left out: {error}")) else { continue };
        let graph = read.graph;
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let stem =
            file_name.split('.').next().filter(|stem| graphs.iter().all(|g| g.name != *stem));
        let name = stem.unwrap_or(&file_name).to_owned();

        writers::save(&converted(folder, &name), |out| writers::graph(&graph, Format::Pace, out))?;
        let (vertices, ends) = (graph.vertex_count(), 2 * graph.edge_count());
        let busiest = graph.vertices().map(|v| graph.degree(v)).max().unwrap_or(0) * vertices;
        graphs.push(CorpusGraph {
            directed: convert_arcs(&path, graph.edge_count(), &converted_arcs(folder, &name))?,
            name,
            path: path.clone(),
            vertices,
            regular: busiest == ends,
            has_hubs: busiest > 10 * ends,
        });
    }
    ensure!(!graphs.is_empty(), "{} holds no graph files", source.display());
    graphs.sort_by_key(|graph| std::cmp::Reverse(graph.vertices));
    Ok(graphs)
}
