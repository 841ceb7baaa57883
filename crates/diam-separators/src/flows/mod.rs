//! Betweenness: the recursion over patterns, run backwards.
//!
//! A shortest path into a region has one last vertex outside it. So a source matters to the region
//! only through its distances to the interface and its *counts* of shortest paths there. Its pattern
//! is those distances less an offset, and those counts over a common factor. Equal patterns merge,
//! and add up their weights. The region answers each pattern with the flow that enters through each
//! vertex of the interface, and that is carried back along the shortcuts that gave the distances.
//! At last each shortcut's flow is shared among the paths that it stands for.
//!
//! | File | Step |
//! |---|---|
//! | `counted` | counts the paths of each shortcut, and in the end unpacks its flow |
//! | `sources` | sweeps all sources towards one part of a component, and their flows back |
//! | `descent` | takes patterns down through the regions of that part, and their flows up |
//! | `patterns` | merges rows |
//! | `sweep`, `tile` | one pass over the hierarchy, forwards or both ways, in vector lanes |

mod counted;
mod descent;
mod patterns;
mod run;
mod sources;
mod sweep;
mod tile;

pub(crate) use run::{measure, multiple_of_sums};
