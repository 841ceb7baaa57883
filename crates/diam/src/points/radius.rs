//! A point set's part in the search for a center.

use std::collections::VecDeque;

use diam_geo::Site;

use super::prober::PointProber;
use super::shortcuts::Shapes;
use crate::center::{LowerBounds, RoundOutcome, RoundSize, Searched, find_center};
use crate::{Job, Outcome, Stop};

/// A site's places among the open ones, and among the candidates.
const SITE_BYTES: usize = size_of::<[Site; 2]>();

/// A central site, and the radius.
pub(super) fn radius(shapes: Shapes, job: &Job) -> Outcome<(Site, u32)> {
    let mut prober = PointProber::new(shapes, SITE_BYTES, job)?;
    find_center(&mut prober, (0..shapes.index.site_count() as Site).collect(), None, job.control)
        .map_err(|unfinished| unfinished.with_diameter(prober.longest.1, u32::MAX))
}

impl LowerBounds<u32> for PointProber<'_> {
    fn lower(&self) -> &[u32] {
        &self.lower
    }

    /// Candidates that tie are told apart only by the antipodes, so they wait for those.
    fn round(&self, antipodes: usize) -> RoundSize {
        RoundSize { antipodes, candidates: if antipodes == 0 { self.round_size() } else { 0 } }
    }

    /// Thousands tie for the least bound, so the candidates are spread evenly among those.
    fn candidates(&self, open: &[Site], count: usize) -> Vec<Site> {
        let tied = self.most_central(open.iter().copied());
        let (mut groups, mut chosen) = (VecDeque::from([tied]), Vec::new());
        while let Some(mut group) = groups.pop_front().filter(|_| chosen.len() < count) {
            let Some(middle) = self.index.middle_of(&group) else { continue };
            chosen.push(middle);
            if chosen.len() < count {
                group.retain(|&site| site != middle);
                groups.extend(self.index.bisect(&group));
            }
        }
        chosen
    }

    fn search(&mut self, sources: &[Site], _: usize, _: &[Site]) -> RoundOutcome {
        let control = self.job.control;
        let found = self.searchers.workers()?.map(sources.len(), |search, at| {
            control.check()?;
            search.start(&sources[at..=at]);
            search.finish(control)?;
            Ok((search.levels().clone(), search.levels().farthest()))
        })?;
        self.count_searches(sources.len());
        let searched = sources.iter().zip(found).map(|(&source, (levels, farthest))| {
            self.learn(source, &levels);
            let eccentricity = self.lower[source as usize];
            Searched { source, eccentricity, farthest: farthest.unwrap_or(source) }
        });
        Ok(searched.collect())
    }

    fn sweep(&mut self, open: &[Site]) -> Result<Vec<(Site, u32)>, Stop> {
        let sweeps_now = self.prefers_sweeping(open.len());
        let budget = self.budget_for_planner(open.len(), sweeps_now);
        if !budget.map_or(Ok(false), |budget| self.try_planner(open, budget))? {
            if !sweeps_now {
                return Ok(Vec::new());
            }
            self.sweep(open)?;
        }
        Ok(open.iter().map(|&site| (site, self.lower[site as usize])).collect())
    }
}
