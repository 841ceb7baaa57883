//! The diameter and all eccentricities: two aims for one [`Closing`].

use std::sync::OnceLock;

use super::closing::{Aim, Closing};
use crate::graph::landmark::Landmark;
use crate::job::Job;
use crate::network::Goal;
use crate::unfinished::Unfinished;
use crate::{Graph, Vertex};

/// A shortest path in a connected graph that meets the goal, if there is one.
pub(in crate::graph) fn diameter(
    graph: &Graph,
    first: &Landmark,
    goal: Goal,
    job: &Job,
) -> Result<Option<Vec<Vertex>>, Unfinished> {
    let copy = OnceLock::new();
    let mut closing = Closing::new(graph, first, Aim::Diameter(goal), &copy, job)?;
    closing.finish().map_err(|reason| closing.unfinished(reason))?;
    Ok(closing.into_path_beyond(goal.floor))
}

/// Every eccentricity of a connected graph.
pub(in crate::graph) fn eccentricities(
    graph: &Graph,
    first: &Landmark,
    job: &Job,
) -> Result<Vec<u32>, Unfinished> {
    let copy = OnceLock::new();
    let mut closing = Closing::new(graph, first, Aim::Eccentricities, &copy, job)?;
    closing.finish().map_err(|reason| closing.unfinished(reason))?;
    Ok(closing.into_eccentricities())
}
