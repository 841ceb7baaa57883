//! Proving that nothing lies farther than what has been found.
//!
//! Each vertex v has a *threshold*: the longest distance known anywhere, or known from v. It is
//! closed once no *target* can lie beyond that. A vertex that has been searched from is no target,
//! since all its distances are known. For the diameter no closed vertex is one either: both ends
//! of a longer path would still be open.

use std::sync::OnceLock;

use super::budget::Budget;
use super::estimates::Estimates;
use super::leaves;
use super::prober::{Prober, Relabelled};
use super::schedule::Schedule;
use super::selector::{Role, Selector};
use super::sieve::{Sieve, Threshold};
use crate::graph::connected::Connected;
use crate::graph::cost;
use crate::graph::landmark::Landmark;
use crate::{Goal, Graph, Job, Outcome, Stop, Unfinished, Vertex};

/// Fewer landmarks than this line the sieve's targets up badly.
const LANDMARKS_BEFORE_SIEVE: usize = 4;

/// A landmark closes too few to repay a pass, unless the threshold exceeds its reach by this share.
const LEAST_ROOM_SHARE: u32 = 8;

/// One sifting may cost this share of measuring all that is open.
const SIFTING_SHARE: u64 = 4;

/// The sieve may waste as much as searches have cost, and this share of what sweeps have.
const SWEEP_CREDIT_SHARE: u64 = 16;

/// A shortest path that meets the goal, if there is one.
pub(in crate::graph) fn diameter(input: Connected, goal: Goal) -> Outcome<Option<Vec<Vertex>>> {
    let copy = OnceLock::new();
    let mut closing = Closing::new(input, Aim::Diameter(goal), &copy)?;
    closing.finish().map_err(|reason| closing.unfinished(reason))?;
    let first_path = || closing.prober.longest_path(input.first);
    Ok((closing.length > goal.floor).then(|| closing.longest.unwrap_or_else(first_path)))
}

pub(in crate::graph) fn eccentricities(input: Connected) -> Outcome<Vec<u32>> {
    let copy = OnceLock::new();
    let mut closing = Closing::new(input, Aim::Eccentricities, &copy)?;
    closing.finish().map_err(|reason| closing.unfinished(reason))?;
    leaves::complete(input.graph, &mut closing.estimates.lower);
    Ok(closing.estimates.lower)
}

#[derive(Clone, Copy)]
enum Aim {
    Diameter(Goal),
    Eccentricities,
}

struct Closing<'a> {
    graph: &'a Graph,
    first: &'a Landmark,
    job: &'a Job<'a>,
    aim: Aim,
    budget: Budget,
    prober: Prober<'a>,
    schedule: Schedule<'a>,
    selector: Selector,
    estimates: Estimates,
    open: Vec<Vertex>,
    /// The largest eccentricity found.
    length: u32,
    /// For the diameter, a path that long, once a landmark has outdone the first and the floor.
    longest: Option<Vec<Vertex>>,
    /// Landmarks besides the first, until the sieve takes them.
    held: Vec<Landmark>,
    sieve: Option<Sieve>,
    /// The cost of all searches and sweeps, less what the sieve has used up in vain.
    credit: i64,
}

impl<'a> Closing<'a> {
    fn new(input: Connected<'a>, aim: Aim, copy: &'a OnceLock<Relabelled>) -> Result<Self, Stop> {
        let (Connected { graph, first, job }, budget) = (input, Budget::new(input)?);
        Ok(Self {
            graph,
            first,
            job,
            aim,
            prober: Prober::new(input, copy, &budget),
            schedule: Schedule::new(graph, first, &budget),
            budget,
            selector: Selector::new(first, matches!(aim, Aim::Eccentricities), job.seed),
            estimates: Estimates::new(first),
            open: match aim {
                Aim::Diameter(_) => graph.vertices().collect(),
                Aim::Eccentricities => leaves::representatives(graph),
            },
            length: first.eccentricity(),
            longest: None,
            held: Vec::new(),
            sieve: None,
            credit: 0,
        })
    }

    fn finish(&mut self) -> Result<(), Stop> {
        while !matches!(self.aim, Aim::Diameter(goal) if goal.any && self.length > goal.floor) {
            self.close_by_single_landmarks();
            self.close_by_pairs()?;
            let n = self.graph.vertex_count();
            self.job.control.report("bounding", (n - self.open.len()) as u64, n as u64);
            if self.open.is_empty() {
                break;
            }
            let sweeps = self.schedule.prefers_sweeps(self.prober.searches(), self.open.len());
            if sweeps { self.sweep()? } else { self.search()? }
        }
        Ok(())
    }

    fn unfinished(&self, reason: Stop) -> Unfinished {
        let upper = |v: Vertex| self.estimates.upper[v as usize];
        let most = match self.common_threshold() {
            Some(closed) => self.open.iter().map(|&v| upper(v)).fold(closed, u32::max),
            None => self.graph.vertices().map(upper).fold(0, u32::max),
        };
        Unfinished::from(reason).with_diameter(self.length, most)
    }

    fn common_threshold(&self) -> Option<u32> {
        match self.aim {
            Aim::Diameter(goal) => Some(self.length.max(goal.floor)),
            Aim::Eccentricities => None,
        }
    }

    fn close_by_single_landmarks(&mut self) {
        let Estimates { lower, upper, .. } = &self.estimates;
        let Some(length) = self.common_threshold() else {
            return retain(&mut self.open, |v| upper[v as usize] > lower[v as usize]);
        };
        retain(&mut self.open, |v| upper[v as usize] > length);
        for landmark in self.held.iter().rev().chain([self.first]) {
            let reach = self.open.iter().map(|&v| landmark.to(v)).max().unwrap_or(0);
            if reach + reach / LEAST_ROOM_SHARE <= length {
                retain(&mut self.open, |v| landmark.to(v) + reach > length);
            }
        }
    }

    /// Sifts, as long as that has paid for itself or takes little beside the rest of the work.
    fn close_by_pairs(&mut self) -> Result<(), Stop> {
        if self.sieve.is_none() && self.sieve_is_due() {
            self.build_sieve();
        }
        let common = self.common_threshold();
        let Some(sieve) = self.sieve.as_mut().filter(|_| self.credit > 0) else { return Ok(()) };
        let threshold = common.map_or(Threshold::Each(&self.estimates.lower), Threshold::Common);
        let (before, price) = (self.open.len() as u64, self.schedule.price_of_a_vertex());
        let effort = (self.credit as u64).min(before * price / SIFTING_SHARE);
        let cost = sieve.sift(&mut self.open, threshold, effort, self.job.control)?;
        let saved = (before - self.open.len() as u64) * price;
        self.schedule.spend(cost);
        self.credit += (saved / 2).min(2 * cost) as i64 - cost as i64;
        Ok(())
    }

    fn sieve_is_due(&self) -> bool {
        let targets = match self.aim {
            Aim::Diameter(_) => self.open.len(),
            Aim::Eccentricities => self.graph.vertex_count(),
        };
        let in_searches = (cost::SIEVE_TARGET * targets as u64 / cost::search(self.graph)) as usize;
        let due = LANDMARKS_BEFORE_SIEVE + in_searches;
        self.budget.sieved > 0 && self.prober.searches() >= due && self.open.len() > due
    }

    fn build_sieve(&mut self) {
        let mut targets = match self.aim {
            Aim::Diameter(_) => self.open.clone(),
            Aim::Eccentricities => leaves::representatives(self.graph),
        };
        targets.retain(|&v| !self.selector.is_searched(v));
        self.schedule.spend(cost::SIEVE_TARGET * targets.len() as u64);
        let held = std::mem::take(&mut self.held);
        let landmarks: Vec<&Landmark> = held.iter().chain([self.first]).collect();
        let n = self.graph.vertex_count();
        self.sieve = Some(Sieve::new(targets, &landmarks, n, self.budget.sieved));
        self.selector.seeks_center = false;
        self.selector.seeks_other_center = false;
        self.selector.probes_at_random = !self.schedule.is_small_world();
    }

    fn search(&mut self) -> Result<(), Stop> {
        // The second search finds the ends of a long path, and the next two depend on it.
        let is_second = self.prober.searches() == 1;
        let size = if is_second { 1 } else { self.schedule.round(self.prober.searches()) };
        let round = self.selector.choose(size, &self.open, &self.estimates);
        let sources: Vec<Vertex> = round.iter().map(|&(source, _)| source).collect();
        let landmarks = self.prober.search(&sources)?;
        for (landmark, &(source, role)) in landmarks.iter().zip(&round) {
            let surprised = landmark.eccentricity() > self.estimates.lower[source as usize];
            self.offer(landmark);
            match role {
                Role::Center => self.selector.seeks_center = surprised,
                Role::Probe if is_second || self.sieve.is_some() => {
                    let with_far = surprised || matches!(self.aim, Aim::Diameter(_));
                    let far = self.farthest_target(landmark);
                    self.selector.follow_up(self.graph, landmark, far, with_far);
                }
                Role::Probe | Role::FollowUp => {}
            }
        }
        self.estimates.absorb(&landmarks);
        match &mut self.sieve {
            Some(sieve) => {
                sieve.add(&landmarks);
                sieve.remove(&sources);
            }
            None => {
                let room = self.budget.held - self.held.len();
                self.held.extend(landmarks.into_iter().take(room));
            }
        }
        self.credit += self.schedule.searched(sources.len()) as i64;
        Ok(())
    }

    fn farthest_target(&self, landmark: &Landmark) -> Vertex {
        if matches!(self.aim, Aim::Eccentricities) || self.sieve.is_none() {
            return landmark.farthest;
        }
        self.open.iter().copied().max_by_key(|&v| landmark.to(v)).unwrap_or(landmark.farthest)
    }

    fn sweep(&mut self) -> Result<(), Stop> {
        let pool =
            self.estimates.most_remote(&self.open, self.schedule.sweep_pool(self.open.len()));
        let lower = &mut self.estimates.lower;
        let (measured, cost) =
            self.prober.sweep(&pool, self.open.len(), &mut self.schedule, lower)?;
        let longest = measured.iter().copied().max_by_key(|&(_, eccentricity)| eccentricity);
        if let Some((source, _)) = longest.filter(|&(_, longest)| longest > self.length) {
            self.prober.search(&[source])?.iter().for_each(|landmark| self.offer(landmark));
        }
        for &(source, eccentricity) in &measured {
            self.estimates.settle(self.graph, source, eccentricity);
            self.selector.claim(source);
        }
        if let Some(sieve) = &mut self.sieve {
            sieve.remove(&Vec::from_iter(measured.iter().map(|&(source, _)| source)));
        }
        self.credit += (cost / SWEEP_CREDIT_SHARE) as i64;
        Ok(())
    }

    fn offer(&mut self, landmark: &Landmark) {
        if landmark.eccentricity() > self.length {
            self.length = landmark.eccentricity();
            if matches!(self.aim, Aim::Diameter(goal) if self.length > goal.floor) {
                self.longest = Some(self.prober.longest_path(landmark));
            }
        }
    }
}

/// [`Vec::retain`] without a branch, which would be mispredicted half the time.
fn retain(vertices: &mut Vec<Vertex>, keep: impl Fn(Vertex) -> bool) {
    let mut kept = 0;
    for at in 0..vertices.len() {
        let v = vertices[at];
        vertices[kept] = v;
        kept += usize::from(keep(v));
    }
    vertices.truncate(kept);
}
