//! The sections of the page, in order.

mod access;
mod arcs;
mod awkward;
mod betweenness;
mod centrality;
mod deltas;
mod engines;
mod intervals;
mod large;
mod outlines;
mod points;
mod races;
mod reading;
mod release;
mod seeds;
mod streets;
mod suites;
mod sums;
mod threads;

use super::lab::Lab;
use super::report::Report;
use crate::release::COMMITS;
use anyhow::Result;

pub struct Section {
    /// Its name for `--only`.
    pub name: &'static str,
    /// Its heading on the page, which it shares with its neighbours.
    pub topic: &'static str,
    /// Its heading in the file of all tables.
    pub title: &'static str,
    pub needs_peers: bool,
    pub needs_webgraph: bool,
    /// The commit of the release that it compares with.
    pub release: Option<&'static str>,
    pub run: fn(&mut Lab) -> Result<Report>,
}

const fn own(
    topic: &'static str,
    name: &'static str,
    title: &'static str,
    run: fn(&mut Lab) -> Result<Report>,
) -> Section {
    Section { name, topic, title, needs_peers: false, needs_webgraph: false, release: None, run }
}

impl Section {
    const fn with_peers(self) -> Self {
        Self { needs_peers: true, ..self }
    }

    const fn with_webgraph(self) -> Self {
        Self { needs_webgraph: true, ..self.with_peers() }
    }

    const fn against(self, commit: &'static str) -> Self {
        Self { release: Some(commit), ..self }
    }
}

// A target for a speed-up stays with the release that it was set against.
pub const FIRST: &str = COMMITS[0];
const SECOND: &str = COMMITS[1];
const LATEST: &str = COMMITS[COMMITS.len() - 1];

const EXTREMES: &str = "Diameter and eccentricities";
const SUMS: &str = "Sums over all pairs";
const REACH: &str = "What lies within reach";
const PATHS: &str = "Betweenness";
const LARGE: &str = "From file to answer";
const POINTS: &str = "Point sets";
const PAPER: &str = "The paper's encodings";
const STEADY: &str = "No surprises";

pub const SECTIONS: &[Section] = &[
    own(EXTREMES, "diameter", "Diameter against the peers", races::diameter).with_webgraph(),
    own(EXTREMES, "eccentricities", "All eccentricities", races::eccentricities).with_webgraph(),
    own(EXTREMES, "directed", "Directed diameter against WebGraph", arcs::directed).with_webgraph(),
    own(EXTREMES, "weighted", "Weighted diameter against igraph", arcs::weighted).with_peers(),
    own(SUMS, "roads", "Roads and meshes", sums::run).with_peers().against(FIRST),
    own(SUMS, "centrality", "Closeness, efficiency and estimates", centrality::run)
        .with_peers()
        .against(FIRST),
    own(SUMS, "mean-distance", "Mean distance against igraph", races::mean_distance).with_peers(),
    own(REACH, "access", "Cutoffs, weights and decays", access::run).with_peers().against(SECOND),
    own(PATHS, "betweenness", "Betweenness", betweenness::run).with_peers(),
    own(LARGE, "large", "Large files against the release", large::run).against(FIRST),
    own(LARGE, "streets", "OpenStreetMap extracts", streets::run).with_peers(),
    own(POINTS, "points", "Point sets", points::run).with_peers(),
    own(POINTS, "outlines", "All distances of dense points", outlines::run).against(SECOND),
    own(PAPER, "intervals", "The interval encoding", intervals::run),
    own(PAPER, "deltas", "The delta encoding", deltas::run),
    own(STEADY, "awkward", "Awkward graphs", awkward::run),
    own(STEADY, "engines", "The engines against each other", engines::run),
    own(STEADY, "seeds", "The engines, over many seeds", seeds::run),
    own(STEADY, "threads", "Threads", threads::run),
    own(STEADY, "reading", "Reading", reading::run).with_peers(),
    own(STEADY, "release", "Against the latest release", release::run).against(LATEST),
];
