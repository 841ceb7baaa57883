//! For eccentricities, measuring the open targets ends the work just as measuring the open vertices
//! does. In a solid mesh they lie at its surface, and are far fewer.

use super::sieve::GraphSieve;
use crate::unfinished::unless_out_of_memory;
use crate::{Control, Stop, Vertex};

/// When to seek the open targets. The wait doubles while they are the more numerous.
pub(super) struct OpenTargets {
    /// How many were open at the last look.
    pub count: usize,
    /// In rounds of sweeps.
    wait: u32,
    waited: u32,
}

impl OpenTargets {
    pub fn new(count: usize) -> Self {
        Self { count, wait: 0, waited: 0 }
    }

    /// The open targets, if it is time to look and they are fewer than the `open` vertices.
    pub fn fewer_than(
        &mut self,
        open: usize,
        sieve: &mut GraphSieve,
        (thresholds, budget): (&[u32], u64),
        control: &Control,
    ) -> Result<Option<Vec<Vertex>>, Stop> {
        if self.waited < self.wait {
            self.waited += 1;
            return Ok(None);
        }
        let found =
            unless_out_of_memory(sieve.open_targets(thresholds, budget, control).map(Some))?;
        self.count = found.as_ref().map_or(self.count, Vec::len);
        let fewer = found.filter(|targets| targets.len() < open);
        (self.wait, self.waited) = (if fewer.is_some() { 0 } else { 2 * self.wait + 1 }, 0);
        Ok(fewer)
    }
}
