//! What every engine for graphs starts from.

use super::landmark::Landmark;
use crate::{Graph, Job};

/// A connected graph of two vertices or more, with one search already made.
#[derive(Clone, Copy)]
pub(super) struct Connected<'a> {
    pub graph: &'a Graph,
    pub first: &'a Landmark,
    pub job: &'a Job<'a>,
}
