//! Proving that nothing lies farther than what has been found.
//!
//! Each vertex v has a *threshold*: the longest distance known anywhere, or known from v. It is
//! closed once no *target* can lie beyond that. A vertex that has been searched from is no target,
//! since all its distances are known. For the diameter no closed vertex is one either: both ends
//! of a longer path would still be open.

use std::sync::OnceLock;

use super::eccentricities::EccentricityBounds;
use super::memory::MemoryPlan;
use super::prober::{GraphProber, Relabelled};
use super::selector::{Role, Selector};
use super::sieve::{GraphSieve, Threshold};
use super::targets::OpenTargets;
use super::{leaves, meeting};
use crate::aim::Aim;
use crate::cost::Size;
use crate::graph::connected::Connected;
use crate::graph::cost;
use crate::graph::landmark::Landmark;
use crate::stall::Stall;
use crate::workers::THREAD_SHARE;
use crate::{Goal, Graph, Job, Outcome, Stop, Unfinished, Vertex};

/// Fewer landmarks than this line the sieve's targets up badly.
const LANDMARKS_BEFORE_SIEVE: usize = 4;

/// A landmark closes too few to repay a pass, unless the threshold exceeds its reach by this share.
const LEAST_ROOM_SHARE: u32 = 8;

/// A shortest path that meets the goal, if there is one.
pub(in crate::graph) fn diameter(input: Connected, goal: Goal) -> Outcome<Option<Vec<Vertex>>> {
    let copy = OnceLock::new();
    let mut closing =
        GraphClosing::new(input, Aim::Diameter { floor: goal.floor }, goal.enough_beyond(), &copy)?;
    closing.finish().map_err(|reason| closing.unfinished(reason))?;
    let first_path = || closing.prober.longest_path(input.first);
    Ok((closing.length > goal.floor).then(|| closing.longest.unwrap_or_else(first_path)))
}

pub(in crate::graph) fn eccentricities(input: Connected) -> Outcome<Vec<u32>> {
    let copy = OnceLock::new();
    let mut closing = GraphClosing::new(input, Aim::Eccentricities, u32::MAX, &copy)?;
    closing.finish().map_err(|reason| closing.unfinished(reason))?;
    leaves::complete(input.graph, &mut closing.bounds.lower);
    Ok(closing.bounds.lower)
}

struct GraphClosing<'a> {
    graph: &'a Graph,
    first: &'a Landmark,
    job: &'a Job<'a>,
    aim: Aim,
    /// Work may end as soon as a distance above this is found.
    enough_beyond: u32,
    plan: MemoryPlan,
    prober: GraphProber<'a>,
    selector: Selector,
    bounds: EccentricityBounds,
    open: Vec<Vertex>,
    /// The largest eccentricity found.
    length: u32,
    /// For the diameter, a path that long, once a landmark has outdone the first and the floor.
    longest: Option<Vec<Vertex>>,
    /// Landmarks besides the first, until the sieve takes them.
    held: Vec<Landmark>,
    sieve: Option<GraphSieve>,
    /// The cost of all searches and sweeps, less what the sieve has used up in vain.
    credit: i64,
    /// The number of searches at which meeting in the middle is tried next.
    next_meeting: usize,
    targets: OpenTargets,
}

impl<'a> GraphClosing<'a> {
    fn new(
        input: Connected<'a>,
        aim: Aim,
        enough_beyond: u32,
        copy: &'a OnceLock<Relabelled>,
    ) -> Result<Self, Stop> {
        let (Connected { graph, first, job }, plan) = (input, MemoryPlan::new(input)?);
        let mut prober = GraphProber::new(input, copy, &plan, aim != Aim::Eccentricities);
        // The second search finds the ends of a long path. It is alone, so a thread is free beside it.
        let is_settled = first.eccentricity() > enough_beyond
            || matches!(aim, Aim::Diameter { floor } if 2 * first.eccentricity() <= floor);
        let mut search =
            || if is_settled { Ok(Vec::new()) } else { prober.search(&[first.farthest]) };
        let lists = || match aim {
            Aim::Diameter { .. } => (EccentricityBounds::new(first), graph.vertices().collect()),
            Aim::Eccentricities => (EccentricityBounds::new(first), leaves::representatives(graph)),
        };
        let (second, (bounds, open)) = match graph.vertex_count() {
            THREAD_SHARE.. => rayon::join(search, lists),
            _ => (search(), lists()),
        };
        let mut closing = Self {
            graph,
            first,
            job,
            aim,
            prober,
            enough_beyond,
            plan,
            selector: Selector::new(first, matches!(aim, Aim::Eccentricities), job.seed),
            bounds,
            open,
            length: first.eccentricity(),
            longest: None,
            held: Vec::new(),
            sieve: None,
            credit: 0,
            next_meeting: 0,
            targets: OpenTargets::new(graph.vertex_count()),
        };
        if !is_settled {
            closing.selector.claim(first.farthest);
            closing.learn(&[(first.farthest, Role::Probe)], second?);
        }
        Ok(closing)
    }

    fn finish(&mut self) -> Result<(), Stop> {
        while self.length <= self.enough_beyond {
            self.close_by_single_landmarks();
            self.close_by_meeting()?;
            self.close_by_pairs()?;
            let n = self.graph.vertex_count();
            self.job.control.report("bounding", (n - self.open.len()) as u64, n as u64);
            if self.open.is_empty() {
                break;
            }
            self.prober.schedule.stall.note_open(self.open.len());
            // Once the sieve has no room for them, searches teach no more than sweeps do.
            let is_spent = self.sieve.as_ref().is_some_and(GraphSieve::is_full);
            let sweeps = self.prober.schedule.prefers_sweeps(self.open.len())
                || (is_spent && self.prober.schedule.have_sweeps_paid());
            if self.close_by_separators()? {
                break;
            }
            match sweeps {
                true if self.sieve_comes_before_sweeps() => self.build_sieve(),
                true => self.sweep()?,
                false => self.search()?,
            }
        }
        Ok(())
    }

    fn unfinished(&self, reason: Stop) -> Unfinished {
        let upper = |v: Vertex| self.bounds.upper[v as usize];
        let most = match self.common_threshold() {
            Some(closed) => self.open.iter().map(|&v| upper(v)).fold(closed, u32::max),
            None => self.graph.vertices().map(upper).fold(0, u32::max),
        };
        Unfinished::from(reason).with_diameter(self.length, most)
    }

    fn common_threshold(&self) -> Option<u32> {
        match self.aim {
            Aim::Diameter { floor } => Some(self.length.max(floor)),
            Aim::Eccentricities => None,
        }
    }

    fn close_by_single_landmarks(&mut self) {
        let EccentricityBounds { lower, upper, .. } = &self.bounds;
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

    /// Where all vertices look alike, as on a cycle, no bound closes any.
    fn close_by_separators(&mut self) -> Result<bool, Stop> {
        let open = self.open.len().min(self.targets.count);
        let is_wanted = matches!(self.aim, Aim::Eccentricities);
        let all = if is_wanted { self.prober.try_separators(open)? } else { None };
        Ok(all.map(|all| self.bounds.lower = all).is_some())
    }

    /// A meeting may cost as much as the searches so far. If that is too little, those double first.
    fn close_by_meeting(&mut self) -> Result<(), Stop> {
        let searches = self.prober.schedule.searches;
        let is_due =
            searches >= self.next_meeting && (1..=meeting::MOST_OPEN).contains(&self.open.len());
        let Some(length) = self.common_threshold().filter(|_| self.plan.may_meet && is_due) else {
            return Ok(());
        };
        let budget = searches as u64 * Size::of(self.graph).search();
        match meeting::close_pairs(self.graph, &mut self.open, length, budget, self.job.control)? {
            true => self.selector.turn_to_open(),
            false => self.next_meeting = 2 * searches,
        }
        Ok(())
    }

    /// Sifts, as long as that has paid for itself or takes little beside the rest of the work.
    fn close_by_pairs(&mut self) -> Result<(), Stop> {
        if self.sieve.is_none() && self.sieve_is_due() {
            self.build_sieve();
        }
        let common = self.common_threshold();
        let Some(sieve) = self.sieve.as_mut().filter(|_| self.credit > 0) else { return Ok(()) };
        let threshold = common.map_or(Threshold::Each(&self.bounds.lower), Threshold::Common);
        let (before, stall) = (self.open.len(), &mut self.prober.schedule.stall);
        let budget = (self.credit as u64).min(stall.budget_to_close(before));
        let cost = sieve.sift(&mut self.open, threshold, budget, self.job.control)?;
        let saved = (before - self.open.len()) as u64 * stall.price_of_a_vertex();
        stall.spend(cost);
        self.credit += (saved / 2).min(2 * cost) as i64 - cost as i64;
        Ok(())
    }

    fn sieve_is_due(&self) -> bool {
        let targets = match self.aim {
            Aim::Diameter { .. } => self.open.len(),
            Aim::Eccentricities => self.graph.vertex_count(),
        };
        let in_searches =
            (cost::SIEVE_TARGET * targets as u64 / Size::of(self.graph).search()) as usize;
        let due = LANDMARKS_BEFORE_SIEVE + in_searches;
        self.plan.sieved > 0 && self.prober.schedule.searches >= due && self.open.len() > due
    }

    /// Where sweeps are cheap they are due long before the sieve is, yet it may spare most of them.
    fn sieve_comes_before_sweeps(&self) -> bool {
        let building = cost::SIEVE_TARGET * self.graph.vertex_count() as u64;
        let budget = self.prober.schedule.stall.budget_to_close(self.open.len());
        let may_build = self.sieve.is_none() && self.plan.sieved > 0;
        may_build && matches!(self.aim, Aim::Eccentricities) && building <= budget
    }

    fn build_sieve(&mut self) {
        let mut targets = match self.aim {
            Aim::Diameter { .. } => self.open.clone(),
            Aim::Eccentricities => leaves::representatives(self.graph),
        };
        targets.retain(|&v| !self.selector.is_searched(v));
        self.prober.schedule.stall.spend(cost::SIEVE_TARGET * targets.len() as u64);
        let held = std::mem::take(&mut self.held);
        let landmarks: Vec<&Landmark> = held.iter().chain([self.first]).collect();
        let n = self.graph.vertex_count();
        self.sieve = Some(GraphSieve::new(targets, &landmarks, n, self.plan.sieved));
        self.selector.seeks_center = false;
        self.selector.seeks_other_center = false;
        self.selector.probes_at_random = !self.prober.schedule.is_small_world();
    }

    fn search(&mut self) -> Result<(), Stop> {
        let round = self.selector.choose(self.prober.schedule.round(), &self.open, &self.bounds);
        let landmarks =
            self.prober.search(&Vec::from_iter(round.iter().map(|&(source, _)| source)))?;
        self.learn(&round, landmarks);
        Ok(())
    }

    fn learn(&mut self, round: &[(Vertex, Role)], landmarks: Vec<Landmark>) {
        let is_second = self.prober.schedule.searches == 2;
        let sources = Vec::from_iter(round.iter().map(|&(source, _)| source));
        for (landmark, &(source, role)) in landmarks.iter().zip(round) {
            let surprised = landmark.eccentricity() > self.bounds.lower[source as usize];
            self.offer(landmark);
            match role {
                Role::Center => self.selector.seeks_center = surprised,
                Role::Probe if is_second || self.sieve.is_some() => {
                    let with_far = surprised || matches!(self.aim, Aim::Diameter { .. });
                    let far = self.farthest_target(landmark);
                    self.selector.follow_up(self.graph, landmark, far, with_far);
                }
                Role::Probe | Role::FollowUp => {}
            }
        }
        self.bounds.absorb(&landmarks);
        match &mut self.sieve {
            Some(sieve) => {
                sieve.add(&landmarks);
                sieve.remove(&sources);
            }
            None => {
                let room = self.plan.held - self.held.len();
                self.held.extend(landmarks.into_iter().take(room));
            }
        }
        self.credit += (sources.len() as u64 * Size::of(self.graph).landmark()) as i64;
    }

    fn farthest_target(&self, landmark: &Landmark) -> Vertex {
        if matches!(self.aim, Aim::Eccentricities) || self.sieve.is_none() {
            return landmark.farthest;
        }
        self.open.iter().copied().max_by_key(|&v| landmark.to(v)).unwrap_or(landmark.farthest)
    }

    fn sweep(&mut self) -> Result<(), Stop> {
        let (open, control) = (self.open.len(), self.job.control);
        let budget = self.prober.schedule.stall.budget_to_close(open);
        let targets = match (self.aim, &mut self.sieve) {
            (Aim::Eccentricities, Some(sieve)) => {
                self.targets.fewer_than(open, sieve, (&self.bounds.lower, budget), control)?
            }
            _ => None,
        };
        let open = targets.as_ref().unwrap_or(&self.open);
        if open.is_empty() {
            self.open.clear();
            return Ok(());
        }
        let pool = self.bounds.most_remote(open, self.prober.schedule.sweep_pool(open.len()));
        let lower = &mut self.bounds.lower;
        let (measured, cost) = self.prober.sweep(&pool, open.len(), lower)?;
        let longest = measured.iter().copied().max_by_key(|&(_, eccentricity)| eccentricity);
        if let Some((source, _)) = longest.filter(|&(_, longest)| longest > self.length) {
            self.prober.search(&[source])?.iter().for_each(|landmark| self.offer(landmark));
        }
        for &(source, eccentricity) in &measured {
            self.bounds.settle(self.graph, source, eccentricity);
            self.selector.claim(source);
        }
        if let Some(sieve) = &mut self.sieve {
            sieve.remove(&Vec::from_iter(measured.iter().map(|&(source, _)| source)));
        }
        self.credit += Stall::budget_beside_trial(cost) as i64;
        Ok(())
    }

    fn offer(&mut self, landmark: &Landmark) {
        if landmark.eccentricity() > self.length {
            self.length = landmark.eccentricity();
            if matches!(self.aim, Aim::Diameter { floor } if self.length > floor) {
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
