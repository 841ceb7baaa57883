//! The sections of the page, in order.

mod arcs;
mod awkward;
mod centrality;
mod deltas;
mod engines;
mod intervals;
mod large;
mod points;
mod races;
mod reading;
mod release;
mod suites;
mod sums;
mod threads;

use super::lab::Lab;
use super::report::Report;
use anyhow::Result;

pub struct Section {
    /// Its name for `--only`.
    pub name: &'static str,
    /// Its heading on the page, which it shares with its neighbours.
    pub topic: &'static str,
    /// Its heading in the file of all tables.
    pub title: &'static str,
    pub needs_peers: bool,
    pub needs_release: bool,
    pub run: fn(&mut Lab) -> Result<Report>,
}

const fn own(
    topic: &'static str,
    name: &'static str,
    title: &'static str,
    run: fn(&mut Lab) -> Result<Report>,
) -> Section {
    Section { name, topic, title, needs_peers: false, needs_release: false, run }
}

impl Section {
    const fn with_peers(self) -> Self {
        Self { needs_peers: true, ..self }
    }

    const fn with_release(self) -> Self {
        Self { needs_release: true, ..self }
    }
}

const EXTREMES: &str = "Diameter and eccentricities";
const SUMS: &str = "Sums over all pairs";
const LARGE: &str = "From file to answer";
const POINTS: &str = "Point sets";
const PAPER: &str = "The paper's encodings";
const STEADY: &str = "No surprises";

pub const SECTIONS: &[Section] = &[
    own(EXTREMES, "diameter", "Diameter against the peers", races::diameter).with_peers(),
    own(EXTREMES, "eccentricities", "All eccentricities", races::eccentricities).with_peers(),
    own(EXTREMES, "directed", "Directed diameter against WebGraph", arcs::directed).with_peers(),
    own(EXTREMES, "weighted", "Weighted diameter against igraph", arcs::weighted).with_peers(),
    own(SUMS, "roads", "Roads and meshes", sums::run).with_peers().with_release(),
    own(SUMS, "centrality", "Closeness, efficiency and estimates", centrality::run)
        .with_peers()
        .with_release(),
    own(SUMS, "mean-distance", "Mean distance against igraph", races::mean_distance).with_peers(),
    own(LARGE, "large", "Large files against the release", large::run).with_release(),
    own(POINTS, "points", "Point sets", points::run).with_peers(),
    own(PAPER, "intervals", "The interval encoding", intervals::run),
    own(PAPER, "deltas", "The delta encoding", deltas::run),
    own(STEADY, "awkward", "Awkward graphs", awkward::run),
    own(STEADY, "engines", "The engines against each other", engines::run),
    own(STEADY, "threads", "Threads", threads::run),
    own(STEADY, "reading", "Reading", reading::run).with_peers(),
    own(STEADY, "release", "Against the release", release::run).with_release(),
];
