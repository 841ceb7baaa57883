//! The diameter and all eccentricities of a point set, by bounds on whole clusters.
//!
//! Where points are dense, a hop is long beside their spacing, and the triangle inequality loses a
//! whole one: `ecc(v) ≤ ecc(u) + 1` settles nothing among the thousands of sites that nearly tie.
//! Instead, for a cluster `C`, search from the set `I` of sites adjacent to all of `C`. Every site
//! `v` is within `d(v, I) + 1` of every member, and that loses only about the cluster's width.
//!
//! Each site has two roles. As a *source* it is open until its eccentricity is known to be no more
//! than it needs to be: the diameter so far or, for all eccentricities, its own lower bound. As a
//! *target* it is open while it may be farther than that from some open source. The work is done
//! when either set is empty. For the diameter the two sets are the same.
//!
//! The open targets are bisected. A wide group gets a plain search from its middle, which closes a
//! ball round it; a tight one gets the cluster search; what stays open is bisected again.
//!
//! The diameter tries [`waypoints`](super::waypoints) first, and clusters for what those leave.

use std::collections::VecDeque;
use std::ops::Range;

use diam_geo::{Levels, PointSearch, Site};
use multiversion::multiversion;

use super::prober::{PointProber, longest_path};
use super::shortcuts::Shapes;
use super::waypoints::{MOST_WAYPOINTS, Waypoints, midway};
use crate::{Control, Goal, Job, Outcome, Stop, Unfinished};

/// The first searches alternate between the centre and the sites farthest from it.
const OPENING_SEARCHES: usize = 6;

/// Waypoints start during those only if no more than this share of the sites is open.
const EARLY_SIFTING_SHARE: usize = 16;

/// Once sweeps are worth having, a group this small is cheaper to leave to them than to bisect.
const SWEPT_GROUP: usize = 32;

/// A site's upper bound, its flag as a target, and its places in a group and in that group's halves.
const SITE_BYTES: usize = size_of::<u32>() + size_of::<bool>() + size_of::<[Site; 2]>();

/// A path of sites that meets the goal.
pub(super) fn diameter(shapes: Shapes, goal: Goal, job: &Job) -> Outcome<Option<Vec<Site>>> {
    let mut closing = PointClosing::new(shapes, Some(goal), job)?;
    let path = closing.close().and_then(|()| closing.path_beyond(goal.floor));
    path.map_err(|reason| closing.unfinished(reason))
}

/// The eccentricity of each site.
pub(super) fn eccentricities(shapes: Shapes, job: &Job) -> Outcome<Vec<u32>> {
    let mut closing = PointClosing::new(shapes, None, job)?;
    closing.close().map_err(|reason| closing.unfinished(reason))?;
    Ok(closing.prober.lower)
}

enum PlannedProbe {
    /// A plain search from a site, and the wide group, if any, whose middle it is.
    Plain(Site, Vec<Site>),
    /// The cluster search, for two sites or more.
    Cluster(Vec<Site>),
    /// A plain search from midway between two sites.
    Waypoint([Site; 2]),
}

/// What a probe proved about each site that it started from.
struct Finding<'a> {
    /// Distances from those sites, as far out as they are of use.
    around: Levels<'a>,
    /// No open target is farther from them than this.
    reach: u32,
    /// They are nearer to every open source than it needs, by at least this; `None` if they may be
    /// farther.
    slack: Option<u32>,
    /// For a plain search, its source and the site farthest from that.
    ends: Option<[Site; 2]>,
}

struct PointClosing<'a> {
    prober: PointProber<'a>,
    /// `None` asks for all eccentricities.
    goal: Option<Goal>,
    /// For each site, a bound on its distance to any open target.
    upper: Vec<u32>,
    /// Empty for the diameter, where the open targets are the open sources.
    open_targets: Vec<bool>,
    /// They are listed when the first is needed, by which time most sites are closed.
    groups: Option<VecDeque<Vec<Site>>>,
    /// Plain searches that the waypoints have yet to take.
    unsifted: Vec<Levels<'a>>,
    antipodes: Vec<Site>,
    waypoints: Option<Waypoints>,
    /// For the diameter, the longest path that a plain search has found.
    path: Vec<Site>,
}

/// Which sites are open.
#[derive(Clone, Copy)]
struct Open<'a> {
    /// For the diameter, the longest distance so far.
    floor: Option<u32>,
    lower: &'a [u32],
    upper: &'a [u32],
    targets: &'a [bool],
}

impl<'a> PointClosing<'a> {
    fn new(shapes: Shapes<'a>, goal: Option<Goal>, job: &'a Job) -> Result<Self, Stop> {
        let (index, n) = (shapes.index, shapes.index.site_count());
        Ok(Self {
            prober: PointProber::new(shapes, SITE_BYTES, job)?,
            goal,
            upper: vec![u32::MAX; n],
            open_targets: vec![true; if goal.is_none() { n } else { 0 }],
            groups: None,
            unsifted: Vec::new(),
            antipodes: Vec::new(),
            path: Vec::new(),
            waypoints: goal.and_then(|_| Waypoints::new(index, job.control)),
        })
    }

    fn floor(&self) -> Option<u32> {
        self.goal.map(|goal| goal.floor.max(self.prober.longest.1))
    }

    fn open(&self) -> Open<'_> {
        let (lower, upper, targets) = (&self.prober.lower, &self.upper, &self.open_targets);
        Open { floor: self.floor(), lower, upper, targets }
    }

    fn close(&mut self) -> Result<(), Stop> {
        let (n, control) = (self.upper.len(), self.prober.job.control);
        loop {
            let [sources, targets] = count(self.open());
            control.report("bounding", (n - sources.min(targets)) as u64, n as u64);
            let met = self.goal.is_some_and(|goal| goal.any && self.prober.longest.1 > goal.floor);
            if met || sources.min(targets) == 0 {
                return Ok(());
            }
            // Waypoints close the last sites faster than sweeps would, as long as they have room.
            let is_sifting = self.waypoints.is_some() && self.prober.searches() < MOST_WAYPOINTS;
            let sweeps_now = self.prober.prefers_sweeping(sources.min(targets)) && !is_sifting;
            let probes = if sweeps_now { Vec::new() } else { self.plan() };
            let budget = self.prober.budget_for_planner(sources.min(targets), probes.is_empty());
            if let Some(budget) = budget
                && self.prober.try_planner(&self.open().sites(Open::source), budget)?
            {
                return Ok(());
            }
            if probes.is_empty() {
                let is_open = if sources <= targets { Open::source } else { Open::target };
                let sites = self.open().sites(is_open);
                self.waypoints = None;
                return self.prober.sweep(&sites);
            }
            let (floor, upper, targets) = (self.floor(), &self.upper, &self.open_targets);
            let open = Open { floor, lower: &self.prober.lower, upper, targets };
            let findings = self.prober.searchers.workers()?.map(probes.len(), |search, at| {
                match &probes[at] {
                    PlannedProbe::Plain(site, _) => examine(search, &[*site], open, control),
                    PlannedProbe::Cluster(sites) => examine(search, sites, open, control),
                    PlannedProbe::Waypoint(pair) => {
                        let site = midway(search, *pair, floor.unwrap_or(0), control)?;
                        examine(search, &[site], open, control)
                    }
                }
            })?;
            for (probe, finding) in probes.into_iter().zip(&findings) {
                self.apply(probe, finding);
            }
            self.sift(findings)?;
        }
    }

    /// Closes the sites whose pairs the plain searches so far account for.
    fn sift(&mut self, findings: Vec<Finding<'a>>) -> Result<(), Stop> {
        let (Some(floor), true) = (self.floor(), self.waypoints.is_some()) else { return Ok(()) };
        self.unsifted
            .extend(findings.into_iter().filter(|it| it.ends.is_some()).map(|it| it.around));
        // Waypoints take memory for each open site, and the opening closes most.
        let is_opening = self.prober.searches() < OPENING_SEARCHES;
        if is_opening && count(self.open())[0] * EARLY_SIFTING_SHARE > self.upper.len() {
            return Ok(());
        }
        let searches = std::mem::take(&mut self.unsifted);
        if let Some(waypoints) = &mut self.waypoints
            && !waypoints.sift(&searches, &mut self.upper, floor, self.prober.job.control)?
        {
            self.waypoints = None;
        }
        Ok(())
    }

    fn plan(&mut self) -> Vec<PlannedProbe> {
        let (index, size) = (self.prober.index, self.prober.round_size());
        let alone = |site| PlannedProbe::Plain(site, Vec::new());
        let mut antipodes = std::mem::take(&mut self.antipodes);
        antipodes.sort_unstable();
        antipodes.dedup();
        antipodes.retain(|&antipode| self.open().target(antipode));
        let mut probes: Vec<PlannedProbe> = antipodes.into_iter().map(alone).collect();
        if self.prober.searches() < OPENING_SEARCHES {
            probes.truncate(1);
            if probes.len() < size {
                probes.extend(self.prober.central_candidate().map(alone));
            }
            if !probes.is_empty() {
                return probes;
            }
        }
        // There is no site midway along one hop.
        if let Some(waypoints) = self.waypoints.as_ref().filter(|_| self.floor() > Some(1)) {
            let antipodes = probes.len();
            probes.extend(
                waypoints.open_pairs(size.saturating_sub(antipodes)).map(PlannedProbe::Waypoint),
            );
            if probes.len() > antipodes {
                return probes;
            }
        }
        if self.groups.is_none() {
            self.groups = Some(VecDeque::from([self.open().sites(Open::target)]));
        }
        while probes.len() < size
            && let Some(mut group) = self.groups.as_mut().and_then(VecDeque::pop_front)
        {
            let open = self.open();
            group.retain(|&site| open.target(site));
            if group.len() <= SWEPT_GROUP && self.goal.is_none() && self.prober.expects_sweeps() {
                continue;
            } else if group.len() > 1 && index.is_tight(&group) {
                probes.push(PlannedProbe::Cluster(group));
            } else {
                probes.extend(
                    index.middle_of(&group).map(|middle| PlannedProbe::Plain(middle, group)),
                );
            }
        }
        probes
    }

    fn apply(
        &mut self,
        probe: PlannedProbe,
        &Finding { ref around, reach, slack, ends }: &Finding,
    ) {
        // What a waypoint proves about other sites is left to the sifting.
        let is_waypoint = matches!(probe, PlannedProbe::Waypoint(_));
        if let Some([source, antipode]) = ends {
            let before = self.floor();
            match is_waypoint {
                true => self.prober.note(source, around.depth()),
                false => self.prober.learn(source, around),
            }
            if self.floor() > before {
                self.path = longest_path(around);
            }
            // Once waypoints lead, an antipode is worth a search only while the diameter grows.
            let opening = self.prober.searches() < OPENING_SEARCHES;
            if opening || self.floor() > before || self.waypoints.is_none() {
                self.antipodes.push(antipode);
            }
        }
        if !is_waypoint {
            relax(&mut self.upper, around, reach);
        }
        for distance in slack.into_iter().flat_map(|slack| 0..=slack.min(around.depth())) {
            around.runs(distance).for_each(|run| self.open_targets[places(run)].fill(false));
        }
        let (searches, was_tight, mut group) = match probe {
            PlannedProbe::Plain(_, group) => (1, false, group),
            PlannedProbe::Cluster(group) => (1, true, group),
            PlannedProbe::Waypoint(_) => (2, false, Vec::new()),
        };
        self.prober.count_searches(searches);
        let open = self.open();
        group.retain(|&site| open.target(site));
        for half in self.prober.index.bisect(&group).into_iter().filter(|half| !half.is_empty()) {
            // A tight cluster that stays open may hold a site that raises the lower bounds, and the
            // sooner that is found, the fewer others fail.
            let groups = self.groups.get_or_insert_default();
            if was_tight { groups.push_front(half) } else { groups.push_back(half) }
        }
    }

    fn path_beyond(&mut self, floor: u32) -> Result<Option<Vec<Site>>, Stop> {
        let ((source, length), control) = (self.prober.longest, self.prober.job.control);
        // A sweep finds lengths, but no paths.
        if length > floor && self.path.len() > length as usize {
            return Ok(Some(std::mem::take(&mut self.path)));
        }
        let mut paths =
            self.prober.searchers.workers()?.map(usize::from(length > floor), |search, _| {
                search.start(&[source]);
                search.finish(control)?;
                Ok(longest_path(search.levels()))
            })?;
        Ok(paths.pop())
    }

    fn unfinished(&self, reason: Stop) -> Unfinished {
        let bounds = self.upper.iter().chain(&self.prober.lower).copied().chain(self.floor());
        self.prober.unfinished(reason).with_diameter(0, bounds.max().unwrap_or(u32::MAX))
    }
}

impl Open<'_> {
    #[inline(always)]
    fn source(&self, site: Site) -> bool {
        self.upper[site as usize] > self.floor.unwrap_or_else(|| self.lower[site as usize])
    }

    #[inline(always)]
    fn target(&self, site: Site) -> bool {
        if self.floor.is_some() { self.source(site) } else { self.targets[site as usize] }
    }

    fn sites(&self, is_open: impl Fn(&Self, Site) -> bool) -> Vec<Site> {
        (0..self.upper.len() as Site).filter(|&site| is_open(self, site)).collect()
    }

    fn any_target(&self, run: Range<Site>) -> bool {
        match self.floor {
            Some(floor) => {
                self.upper[places(run)].iter().fold(false, |any, &it| any | (it > floor))
            }
            None => self.targets[places(run)].contains(&true),
        }
    }
}

#[inline(always)]
fn places(run: Range<Site>) -> Range<usize> {
    run.start as usize..run.end as usize
}

fn examine<'a>(
    search: &mut PointSearch<'a>,
    from: &[Site],
    open: Open,
    control: &Control,
) -> Result<Finding<'a>, Stop> {
    control.check()?;
    let is_cluster = from.len() > 1;
    if is_cluster {
        // The members of a tight cluster are common neighbours themselves, so there are some.
        search.start_at_common_neighbours(from);
    } else {
        search.start(from);
    }
    let (depth, first_hop) = (search.finish(control)?, u32::from(is_cluster));
    let levels = search.levels();
    let has_target = |&distance: &u32| levels.runs(distance).any(|run| open.any_target(run));
    let reach = (0..=depth).rfind(has_target).unwrap_or(0) + first_hop;
    let slack = open.floor.is_none().then(|| match slack(open, levels, first_hop) {
        // A plain search raises every lower bound to its own distance.
        None if !is_cluster => Some(0),
        slack => slack,
    });
    let antipode = (!is_cluster).then(|| levels.farthest()).flatten();
    let (slack, ends) = (slack.flatten(), antipode.map(|antipode| [from[0], antipode]));
    if is_cluster {
        let useful = open.floor.map_or(slack.unwrap_or(0), |floor| floor.saturating_sub(reach));
        search.start(from);
        while search.levels().depth() < useful && search.advance() {
            control.check()?;
        }
    }
    Ok(Finding { around: search.levels().clone(), reach, slack, ends })
}

/// The least, over open sources, of the lower bound minus the distance, unless that is negative.
#[multiversion(targets("x86_64+avx2"))]
fn slack(open: Open, levels: &Levels, first_hop: u32) -> Option<u32> {
    let mut slack = u32::MAX;
    for distance in (0..=levels.depth()).rev() {
        let mut least = u32::MAX;
        levels.runs(distance).for_each(|run| {
            let bounds = open.lower[places(run.clone())].iter().zip(&open.upper[places(run)]);
            let needs = bounds.map(|(&lower, &upper)| if upper > lower { lower } else { u32::MAX });
            least = needs.fold(least, u32::min);
        });
        slack = slack.min(least.checked_sub(distance + first_hop)?);
    }
    Some(slack)
}

#[multiversion(targets("x86_64+avx2"))]
fn relax(upper: &mut [u32], levels: &Levels, reach: u32) {
    for distance in 0..=levels.depth() {
        levels.runs(distance).for_each(|run| {
            upper[places(run)].iter_mut().for_each(|upper| *upper = (reach + distance).min(*upper));
        });
    }
}

/// The numbers of open sources and of open targets.
#[multiversion(targets("x86_64+avx2"))]
fn count(open: Open) -> [usize; 2] {
    let counts = match open.floor {
        Some(floor) => [open.upper.iter().map(|&upper| u32::from(upper > floor)).sum(); 2],
        None => [
            open.upper.iter().zip(open.lower).map(|(upper, lower)| u32::from(upper > lower)).sum(),
            open.targets.iter().map(|&target| u32::from(target)).sum(),
        ],
    };
    counts.map(|count: u32| count as usize)
}
