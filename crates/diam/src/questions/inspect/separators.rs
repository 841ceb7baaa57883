//! How small a network's separators are, and how few its patterns.

use diam_separators::{Dissection, Request};

use crate::unfinished::unless_out_of_memory;
use crate::{Algorithm, Graph, Job, Stop};

/// The counted work that `auto` spends at most, in about a nanosecond of one thread.
const AUTO_WORK: u64 = 1 << 34;

pub use diam_separators::Level as RegionLevel;

/// What the `separators` engine finds in a network.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Separators {
    widest: usize,
    width: usize,
    levels: Vec<RegionLevel>,
}

impl Separators {
    /// `None` if `auto` finds them too wide to measure, or memory too short.
    pub(super) fn of(graph: &Graph, job: &Job) -> Result<Option<Self>, Stop> {
        let measure = |dissection: Dissection<u32>| {
            let found = dissection.measure(&Request::new().with_per_vertex(true), job.control)?;
            let (widest, width) = (dissection.widest_separator(), dissection.width());
            Ok(Self { widest, width, levels: found.levels().to_vec() })
        };
        match job.algorithm {
            Algorithm::Separators => {
                job.record(Algorithm::Separators, 0);
                Dissection::new(graph, job.control).and_then(measure).map(Some)
            }
            Algorithm::Auto => {
                let dissection = Dissection::within(graph, AUTO_WORK, job.control);
                unless_out_of_memory(dissection.and_then(|it| it.map(measure).transpose()))
            }
            _ => Ok(None),
        }
    }

    /// The most vertices in one separator.
    pub fn widest(&self) -> usize {
        self.widest
    }

    /// The width of the tree decomposition that they give: at least the treewidth.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The regions that the network is cut into, with their patterns, from the whole down.
    pub fn levels(&self) -> &[RegionLevel] {
        &self.levels
    }
}
