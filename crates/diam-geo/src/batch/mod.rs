//! Edge-free search from hundreds of sources at once, a bit for each.
//!
//! As in the single search, the tree of targets is descended with a list of frontier boxes. Each
//! box also knows which sources it carries. One that covers a node hands them all over at once, and
//! one that carries nothing which the node still lacks is dropped, whatever its distance.
//!
//! A node that all the same sources reach is taken whole. So a sweep opens only the *band*, where its
//! sources differ, and there it [`gather`]s from the frontier's sites that are at the limit of the range.

mod arrange;
mod frontier;
mod gather;

use std::ops::Range;

use diam_graph::{Control, SourceSet, Stop};
use multiversion::multiversion;

use self::frontier::{Frontier, FrontierBox, Leaf, Parts, UNSPLIT};
use self::gather::{Gatherer, Target, gather};
use crate::gauge::{Bounds, Gauge, LANES, lanes_in};
use crate::tree::Node;
use crate::{PointIndex, Site};

/// Tree nodes between two looks at the clock.
const CHECK_INTERVAL: u64 = 1 << 12;

/// A reusable breadth-first search from up to [`Self::WIDTH`] sites at once, which lists no edges.
///
/// A site is worked on only where its distances to the sources differ, once for each. So sources
/// should lie close together, as those with consecutive numbers do. [`Self::memory`] is its space.
///
/// ```
/// use diam_geo::{BatchSearch, PointGraph, PointIndex, Points, Shape};
/// use diam_graph::Control;
///
/// let row = Points::from_f64([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]])?;
/// let graph = PointGraph::new(row, Shape::within("1")?)?;
/// let control = Control::new();
/// let index = PointIndex::new(&graph, &control)?;
/// let mut pairs = [0; 3];
/// let mut search = BatchSearch::new(&index);
/// let eccentricities = search.run(&[0, 1, 2], &control, |distance, reached| {
///     pairs[distance as usize] += reached.iter().map(|&(_, sources)| sources).sum::<u32>();
/// })?;
/// assert_eq!((eccentricities, pairs), (vec![2, 1, 2], [3, 4, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BatchSearch<'i> {
    index: &'i PointIndex<'i>,
    /// The sources that have yet to reach each site, and some site of each node.
    site_lacks: Vec<SourceSet>,
    node_lacks: Vec<SourceSet>,
    /// The nodes whose sites all lack the same. What is kept for the nodes and sites below is stale.
    is_uniform: Vec<bool>,
    cutoff: u32,
    frontier: Frontier,
    next: Frontier,
    /// The lists of boxes for the nodes on the way down, end to end.
    candidates: Vec<u32>,
    gatherer: Gatherer,
    /// Entry `i` holds the sources whose number of vertices has bit `i`.
    weights: Vec<SourceSet>,
    reached: Vec<(Range<Site>, u32)>,
    /// Filled instead of `reached`, in a run that has no `weights`.
    reached_by: Vec<(Range<Site>, SourceSet)>,
    visits: u64,
    /// The boxes and the sites that have been looked at.
    steps: u64,
    outcome: Result<(), Stop>,
}

impl<'i> BatchSearch<'i> {
    /// The most sources of one run.
    pub const WIDTH: usize = SourceSet::CAPACITY;

    /// Prepares to search `index`.
    pub fn new(index: &'i PointIndex<'i>) -> Self {
        Self {
            index,
            site_lacks: Vec::new(),
            node_lacks: Vec::new(),
            is_uniform: Vec::new(),
            cutoff: u32::MAX,
            frontier: Frontier::default(),
            next: Frontier::default(),
            candidates: Vec::new(),
            gatherer: Gatherer::default(),
            weights: Vec::new(),
            reached: Vec::new(),
            reached_by: Vec::new(),
            visits: 0,
            steps: 0,
            outcome: Ok(()),
        }
    }

    /// Makes later runs leave unreached what is more than `cutoff` hops away.
    pub fn set_cutoff(&mut self, cutoff: u32) {
        self.cutoff = cutoff;
    }

    /// The work of all runs so far, in steps of a few nanoseconds.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.steps + self.gatherer.steps
    }

    /// The bytes that a search of `index` should be allowed.
    pub fn memory(index: &PointIndex) -> usize {
        let for_each_node = size_of::<SourceSet>() + 2 * size_of::<FrontierBox>() + 1;
        (3 * size_of::<SourceSet>() + size_of::<(Range<Site>, u32)>()) * index.site_count()
            + for_each_node * index.tree.nodes.len()
    }

    /// Searches from `sources`, and returns the eccentricity of each within its component.
    ///
    /// For each distance from zero up, `visit` gets the sites at that distance from some source,
    /// each with the number of vertices at such sources.
    ///
    /// # Panics
    /// Unless `sources` are increasing sites, and at most [`Self::WIDTH`].
    pub fn run(
        &mut self,
        sources: &[Site],
        control: &Control,
        mut visit: impl FnMut(u32, &[(Site, u32)]),
    ) -> Result<Vec<u32>, Stop> {
        self.run_in_ranges(sources, control, |distance, ranges| {
            let each = |(sites, count): (Range<Site>, u32)| sites.map(move |site| (site, count));
            visit(distance, &Vec::from_iter(ranges.iter().cloned().flat_map(each)));
        })
    }

    /// The same, with sites that the same sources reach given together where that saves time.
    #[doc(hidden)]
    pub fn run_in_ranges(
        &mut self,
        sources: &[Site],
        control: &Control,
        mut visit: impl FnMut(u32, &[(Range<Site>, u32)]),
    ) -> Result<Vec<u32>, Stop> {
        assert!(sources.len() <= Self::WIDTH && sources.is_sorted_by(|a, b| a < b));
        let weights: Vec<usize> =
            sources.iter().map(|&s| self.index.vertices_at(s).len()).collect();
        let Some(heaviest) = weights.iter().max() else { return Ok(Vec::new()) };
        let plane =
            |bit: u32| SourceSet::of((0..sources.len()).filter(|&at| weights[at] >> bit & 1 == 1));
        self.weights = (0..=heaviest.ilog2()).map(plane).collect();
        self.levels(sources, control, &mut |distance, search| visit(distance, &search.reached))
    }

    /// The same, but a site may be several sources, and `visit` gets the places of those at that
    /// distance. It takes 128 bytes more for each site of a level.
    ///
    /// # Panics
    /// Unless `sources` are sites that never decrease, and at most [`Self::WIDTH`].
    #[doc(hidden)]
    pub fn run_with_sets(
        &mut self,
        sources: &[Site],
        control: &Control,
        mut visit: impl FnMut(u32, &[(Range<Site>, SourceSet)]),
    ) -> Result<Vec<u32>, Stop> {
        assert!(sources.len() <= Self::WIDTH && sources.is_sorted());
        self.weights.clear();
        self.levels(sources, control, &mut |distance, search| visit(distance, &search.reached_by))
    }

    fn levels(
        &mut self,
        sources: &[Site],
        control: &Control,
        visit: &mut dyn FnMut(u32, &Self),
    ) -> Result<Vec<u32>, Stop> {
        let mut advancing = SourceSet::of(0..sources.len());
        let nodes = self.index.tree.nodes.len().max(1);
        self.site_lacks.resize(self.index.site_count(), advancing);
        self.node_lacks.resize(nodes, advancing);
        self.is_uniform.resize(nodes, true);
        (self.node_lacks[0], self.is_uniform[0]) = (advancing, true);
        self.outcome = control.check();
        self.begin_level();
        let mut root = self.seed(0, sources, 0);
        let (mut eccentricities, mut distance) = (vec![0; sources.len()], 0);
        while let Some(top) = root {
            visit(distance, self);
            if distance == self.cutoff {
                advancing.for_each(|source| eccentricities[source] = distance);
                break;
            }
            self.begin_level();
            self.candidates.push(top);
            root = descend(self, 0, 0, &SourceSet::default(), control);
            self.outcome?;
            let ended = advancing.without(
                root.map_or_else(SourceSet::default, |top| self.next.boxes[top as usize].carried),
            );
            ended.for_each(|source| eccentricities[source] = distance);
            advancing = advancing.without(ended);
            distance += 1;
        }
        Ok(eccentricities)
    }

    /// Brings what is kept for the children or the sites of node `id` up to date, so that they may
    /// come to differ.
    #[inline(always)]
    fn open(&mut self, id: u32, node: &Node) {
        if !std::mem::take(&mut self.is_uniform[id as usize]) {
            return;
        }
        let lacking = self.node_lacks[id as usize];
        if node.is_leaf() {
            return self.site_lacks[node.start as usize..node.end as usize].fill(lacking);
        }
        for child in node.children(id) {
            (self.node_lacks[child as usize], self.is_uniform[child as usize]) = (lacking, true);
        }
    }

    fn begin_level(&mut self) {
        std::mem::swap(&mut self.frontier, &mut self.next);
        self.next.boxes.clear();
        self.next.sets.clear();
        self.candidates.clear();
        self.reached.clear();
        self.reached_by.clear();
    }

    /// Makes the box of the `sources` under node `id`, whose bits count from `first`.
    fn seed(&mut self, id: u32, sources: &[Site], first: usize) -> Option<u32> {
        sources.first()?;
        let tree = &self.index.tree;
        let node = tree.node(id);
        self.open(id, node);
        if node.is_leaf() {
            let mut offered = [SourceSet::default(); LANES];
            for (at, &site) in sources.iter().enumerate() {
                offered[(site - node.start) as usize].insert(first + at);
            }
            return self.accept(id, node, &offered);
        }
        let [left, right] = node.children(id);
        let cut = sources.partition_point(|&site| site < tree.node(left).end);
        let left = self.seed(left, &sources[..cut], first);
        let right = self.seed(right, &sources[cut..], first + cut);
        self.next.join(left, right)
    }

    /// Appends the boxes from `first` on that may bring `target` one of `lacking`, split until none
    /// is wider than it, and for a leaf into leaves. Returns `lacking`, less those that reach all of it.
    #[inline(always)]
    fn narrow(
        &mut self,
        gauge: &Gauge,
        target: &Node,
        first: usize,
        mut lacking: SourceSet,
    ) -> SourceSet {
        let Self { candidates, frontier, .. } = self;
        let PointIndex { limits, tree, .. } = self.index;
        let (own, widest) =
            (candidates.len(), if target.is_leaf() { UNSPLIT } else { target.width });
        candidates.extend_from_within(first..);
        let (mut next, mut kept) = (own, own);
        while let Some(&id) = candidates.get(next) {
            next += 1;
            let from = &frontier.boxes[id as usize];
            if from.carried.and(lacking).is_empty() {
                continue;
            }
            let [near, far] = gauge.between(&from.bounds, &target.bounds);
            if far <= limits.inner {
                lacking = lacking.without(from.carried);
            } else if from.width > widest && near <= limits.outer {
                candidates.extend(frontier.halves(id, tree));
            } else {
                candidates[kept] = id;
                kept += usize::from(near <= limits.outer);
            }
        }
        self.steps += (next - own) as u64;
        candidates.truncate(if lacking.is_empty() { own } else { kept });
        lacking
    }

    /// Notes that the `fresh` sources have just reached these sites.
    #[inline(always)]
    fn report(&mut self, sites: Range<Site>, fresh: SourceSet) {
        self.steps += 1;
        if self.weights.is_empty() {
            return self.reached_by.push((sites, fresh));
        }
        let mut vertices = 0;
        for (bit, &plane) in self.weights.iter().enumerate() {
            vertices += fresh.and(plane).len() << bit;
        }
        self.reached.push((sites, vertices));
    }

    /// Hands `given` to every site under node `id`, and reports what was new to them.
    #[inline(always)]
    fn give(&mut self, id: u32, given: &SourceSet) {
        let (node, lacking) = (self.index.tree.node(id), self.node_lacks[id as usize]);
        if lacking.and(*given).is_empty() {
            return;
        }
        self.node_lacks[id as usize] = lacking.without(*given);
        if self.is_uniform[id as usize] {
            self.report(node.sites(), lacking.and(*given));
        } else if node.is_leaf() {
            for site in node.sites() {
                let lacks = self.site_lacks[site as usize];
                self.site_lacks[site as usize] = lacks.without(*given);
                if !lacks.and(*given).is_empty() {
                    self.report(site..site + 1, lacks.and(*given));
                }
            }
        } else {
            node.children(id).into_iter().for_each(|child| give(self, child, given));
        }
    }

    /// Hands the lanes of a leaf what is offered, and makes the box of what was new to them.
    #[inline(always)]
    fn accept(&mut self, id: u32, leaf: &Node, offered: &[SourceSet; LANES]) -> Option<u32> {
        let stored = self.next.sets.len();
        let (mut carried, mut lacking, mut mask) = (SourceSet::default(), SourceSet::default(), 0);
        let lacks = &mut self.site_lacks[leaf.start as usize..leaf.end as usize];
        self.next.sets.reserve(LANES);
        for (lane, (lacks, &offered)) in lacks.iter_mut().zip(offered).enumerate() {
            let fresh = offered.and(*lacks);
            *lacks = lacks.without(offered);
            (carried, lacking) = (carried.or(fresh), lacking.or(*lacks));
            mask |= u32::from(!fresh.is_empty()) << lane;
            self.next.sets.push(fresh);
        }
        self.node_lacks[id as usize] = lacking;
        if mask == 0 {
            self.next.sets.truncate(stored);
            return None;
        }
        for lane in lanes_in(mask) {
            let site = leaf.start + lane;
            self.report(site..site + 1, self.next.sets[stored + lane as usize]);
        }
        let bounds = match mask == leaf.full_mask() {
            true => leaf.bounds,
            false => Bounds::of_lanes(self.index.tree.lanes(leaf.start), mask),
        };
        let leaf = Leaf { start: leaf.start, mask, stored: stored as u32, is_uniform: false };
        Some(self.next.push(FrontierBox {
            carried,
            bounds,
            width: UNSPLIT,
            parts: Parts::Leaf(leaf),
        }))
    }
}

/// Advances the sites under node `id`, all of which `given` reaches, by the boxes from `first` on.
/// Returns their box in the next frontier.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+avx512vpopcntdq+popcnt+bmi1",
    "x86_64+avx2+popcnt+bmi1"
))]
fn descend(
    search: &mut BatchSearch,
    id: u32,
    first: usize,
    given: &SourceSet,
    control: &Control,
) -> Option<u32> {
    search.visits += 1;
    if search.visits.is_multiple_of(CHECK_INTERVAL) {
        search.outcome = search.outcome.and(control.check());
    }
    let (node, lacking) = (search.index.tree.node(id), search.node_lacks[id as usize]);
    if lacking.is_empty() || search.outcome.is_err() {
        return None;
    }
    if node.is_leaf() {
        search.index.tree.prefetch_sites(id);
    }
    let own = search.candidates.len();
    let mut in_doubt = lacking.without(*given);
    narrow(search, node, first, &mut in_doubt);
    let given = lacking.without(in_doubt);
    if search.candidates.len() == own {
        // A site that a source reached earlier may carry it again: its neighbours all have it.
        give(search, id, &given);
        return (!given.is_empty()).then(|| search.next.push_whole(id, given, &search.index.tree));
    }
    search.open(id, node);
    let reached = if node.is_leaf() {
        let BatchSearch { index, gatherer, frontier, candidates, site_lacks, .. } = search;
        let lacks = &site_lacks[node.start as usize..node.end as usize];
        let target = Target { leaf: node, lacks, lacking: in_doubt };
        let mut offered = [SourceSet::default(); LANES];
        gather(gatherer, index, (frontier, &candidates[own..]), &target, &mut offered);
        search.accept(id, node, &offered)
    } else {
        let [left, right] = node.children(id);
        let first = descend(search, left, own, &given, control);
        let second = descend(search, right, own, &given, control);
        search.node_lacks[id as usize] =
            search.node_lacks[left as usize].or(search.node_lacks[right as usize]);
        search.next.join(first, second)
    };
    search.candidates.truncate(own);
    reached
}

/// [`BatchSearch::give`], compiled for the processor at hand.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn give(search: &mut BatchSearch, id: u32, given: &SourceSet) {
    search.give(id, given);
}

/// [`BatchSearch::narrow`], likewise. Disks get a loop of their own, with nothing left to decide in it.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn narrow(search: &mut BatchSearch, target: &Node, first: usize, lacking: &mut SourceSet) {
    *lacking = match search.index.gauge {
        Gauge::Disk => search.narrow(&Gauge::Disk, target, first, *lacking),
        gauge => search.narrow(gauge, target, first, *lacking),
    };
}
