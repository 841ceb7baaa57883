//! Edge-free search from hundreds of sources at once, a bit for each.
//!
//! As in the single search, the tree of targets is descended with a list of frontier boxes. Each
//! box also knows which sources it carries. One that covers a node hands them all over at once, and
//! one that carries nothing which the node still lacks is dropped, whatever its distance.

use diam_graph::{Control, SourceSet, Stop};
use multiversion::multiversion;

use crate::gauge::{Bounds, LANES, at_most, lanes_in};
use crate::tree::Node;
use crate::{PointIndex, Site};

/// Tree nodes between two looks at the clock.
const CHECK_INTERVAL: u64 = 1 << 12;

/// A node of the frontier's own tree: some sites, and all the sources that have just reached them.
#[derive(Clone, Copy, Debug)]
struct FrontierBox {
    carried: SourceSet,
    bounds: Bounds,
    /// The longest side of the bounds; negative for a leaf.
    width: f32,
    /// An inner node's two children. For a leaf its first site, and where its lanes are stored.
    links: [u32; 2],
    mask: u32,
}

#[derive(Clone, Debug, Default)]
struct Frontier {
    /// The root is last.
    boxes: Vec<FrontierBox>,
    /// For each lane of each leaf, the sources that have just reached it.
    lanes: Vec<SourceSet>,
}

impl Frontier {
    fn push(&mut self, new: FrontierBox) -> Option<u32> {
        self.boxes.push(new);
        Some(self.boxes.len() as u32 - 1)
    }

    #[inline(always)]
    fn join(&mut self, left: Option<u32>, right: Option<u32>) -> Option<u32> {
        let Some(links) = left.zip(right).map(<[u32; 2]>::from) else { return left.or(right) };
        let (a, b) = (&self.boxes[links[0] as usize], &self.boxes[links[1] as usize]);
        let corners = [a.bounds.low, a.bounds.high, b.bounds.low, b.bounds.high];
        let bounds = Bounds::around(corners.into_iter());
        let width = bounds.longest_side().1 as f32;
        self.push(FrontierBox { carried: a.carried.or(b.carried), bounds, width, links, mask: 0 })
    }
}

/// A reusable breadth-first search from up to [`Self::WIDTH`] sites at once, which lists no edges.
///
/// A site is worked on once for each distinct distance that it has to the sources, so sources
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
    /// The nodes that the last run came by, and the number of its sources.
    is_touched: Vec<bool>,
    width: usize,
    cutoff: u32,
    frontier: Frontier,
    next: Frontier,
    /// The lists of boxes for the nodes on the way down, end to end.
    candidates: Vec<u32>,
    /// Boxes, with the lanes of a target leaf that they may reach: those yet to be looked at, and
    /// the leaves whose boxes do not decide it.
    pending: Vec<(u32, u32)>,
    doubts: Vec<(u32, u32)>,
    /// Entry `i` holds the sources whose number of vertices has bit `i`.
    weights: Vec<SourceSet>,
    reached: Vec<(Site, u32)>,
    /// Filled instead of `reached`, in a run that has no `weights`.
    reached_by: Vec<(Site, SourceSet)>,
    visits: u64,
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
            is_touched: Vec::new(),
            width: 0,
            cutoff: u32::MAX,
            frontier: Frontier::default(),
            next: Frontier::default(),
            candidates: Vec::new(),
            pending: Vec::new(),
            doubts: Vec::new(),
            weights: Vec::new(),
            reached: Vec::new(),
            reached_by: Vec::new(),
            visits: 0,
            outcome: Ok(()),
        }
    }

    /// Makes later runs leave unreached what is more than `cutoff` hops away.
    pub fn set_cutoff(&mut self, cutoff: u32) {
        self.cutoff = cutoff;
    }

    /// The bytes that a search of `index` should be allowed.
    pub fn memory(index: &PointIndex) -> usize {
        let for_each_node = size_of::<SourceSet>() + 2 * size_of::<FrontierBox>() + 1;
        (3 * size_of::<SourceSet>() + size_of::<(Site, u32)>()) * index.site_count()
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
        mut visit: impl FnMut(u32, &[(Site, SourceSet)]),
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
        if std::mem::replace(&mut self.width, sources.len()) == sources.len() {
            self.restore(0, advancing);
        } else {
            let nodes = self.index.tree.nodes.len();
            self.site_lacks.clear();
            self.site_lacks.resize(self.index.site_count(), advancing);
            (self.node_lacks, self.is_touched) = (vec![advancing; nodes], vec![false; nodes]);
        }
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

    /// Undoes the last run under node `id`, in no more time than that took.
    fn restore(&mut self, id: u32, all: SourceSet) {
        let node = self.index.tree.node(id);
        if std::mem::take(&mut self.is_touched[id as usize]) {
            self.node_lacks[id as usize] = all;
            if node.is_leaf() {
                self.site_lacks[node.start as usize..node.end as usize].fill(all);
            } else {
                node.children(id).into_iter().for_each(|child| self.restore(child, all));
            }
        }
    }

    fn begin_level(&mut self) {
        std::mem::swap(&mut self.frontier, &mut self.next);
        self.next.boxes.clear();
        self.next.lanes.clear();
        self.candidates.clear();
        self.reached.clear();
        self.reached_by.clear();
    }

    /// Makes the box of the `sources` under node `id`, whose bits count from `first`.
    fn seed(&mut self, id: u32, sources: &[Site], first: usize) -> Option<u32> {
        sources.first()?;
        self.is_touched[id as usize] = true;
        let tree = &self.index.tree;
        let node = tree.node(id);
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
    /// is wider than it. Returns the sources that reach all of it.
    #[inline(always)]
    fn narrow(&mut self, target: &Node, first: usize, mut lacking: SourceSet) -> SourceSet {
        let (candidates, boxes) = (&mut self.candidates, &self.frontier.boxes[..]);
        let PointIndex { gauge, limits, .. } = self.index;
        let own = candidates.len();
        candidates.extend_from_within(first..);
        let (mut next, mut kept, mut given) = (own, own, SourceSet::default());
        while let Some(&id) = candidates.get(next) {
            next += 1;
            let from = &boxes[id as usize];
            if from.carried.and(lacking).is_empty() {
                continue;
            }
            let [near, far] = gauge.between(&from.bounds, &target.bounds);
            if far <= limits.inner {
                given = given.or(from.carried);
                lacking = lacking.without(from.carried);
            } else if from.width > target.width && near <= limits.outer {
                candidates.extend(from.links);
            } else {
                candidates[kept] = id;
                kept += usize::from(near <= limits.outer);
            }
        }
        candidates.truncate(kept);
        given
    }

    /// Adds what the boxes from `first` on bring to each lane of `leaf`.
    #[inline(always)]
    fn gather(
        &mut self,
        leaf: &Node,
        first: usize,
        offered: &mut [SourceSet; LANES],
        lacking: SourceSet,
    ) {
        let Self { index, frontier: Frontier { boxes, lanes }, pending, doubts, .. } = self;
        let lacks = &self.site_lacks[leaf.start as usize..leaf.end as usize];
        doubts.clear();
        pending.extend(self.candidates[first..].iter().map(|&id| (id, leaf.full_mask())));
        while let Some((id, among)) = pending.pop() {
            let from = &boxes[id as usize];
            if from.carried.and(lacking).is_empty() {
                continue;
            }
            let [near, far] = index.gauge.lanes_to_box(index.tree.lanes(leaf.start), &from.bounds);
            let all = at_most(&far, index.limits.inner) & among;
            let mut some = at_most(&near, index.limits.outer) & among & !all;
            for lane in lanes_in(all).map(|lane| lane as usize) {
                offered[lane] = offered[lane].or(from.carried);
            }
            if from.width < 0.0 {
                doubts.push((id, some));
                continue;
            }
            for lane in lanes_in(some) {
                let useful = from.carried.and(lacks[lane as usize]).without(offered[lane as usize]);
                some &= !(u32::from(useful.is_empty()) << lane);
            }
            if some != 0 {
                pending.extend(from.links.map(|child| (child, some)));
            }
        }
        for &(id, some) in doubts.iter() {
            let FrontierBox { carried, links: [start, stored], mask, .. } = boxes[id as usize];
            let stored = &lanes[stored as usize..];
            let useful = |lane: u32| {
                let bits = carried.and(lacks[lane as usize]).without(offered[lane as usize]);
                u32::from(!bits.is_empty()) << lane
            };
            for lane in lanes_in(lanes_in(some).fold(0, |mask, lane| mask | useful(lane))) {
                let mut bits = offered[lane as usize];
                for other in lanes_in(index.adjacent_lanes(leaf.start + lane, start, mask)) {
                    bits = bits.or(stored[other as usize]);
                }
                offered[lane as usize] = bits;
            }
        }
    }

    /// Hands the lanes of a leaf what is offered, and makes the box of what was new to them.
    #[inline(always)]
    fn accept(&mut self, id: u32, leaf: &Node, offered: &[SourceSet; LANES]) -> Option<u32> {
        let stored = self.next.lanes.len();
        let (mut carried, mut lacking, mut mask) = (SourceSet::default(), SourceSet::default(), 0);
        let lacks = &mut self.site_lacks[leaf.start as usize..leaf.end as usize];
        self.next.lanes.reserve(LANES);
        for (lane, (lacks, &offered)) in lacks.iter_mut().zip(offered).enumerate() {
            let fresh = offered.and(*lacks);
            *lacks = lacks.without(offered);
            (carried, lacking) = (carried.or(fresh), lacking.or(*lacks));
            mask |= u32::from(!fresh.is_empty()) << lane;
            self.next.lanes.push(fresh);
        }
        self.node_lacks[id as usize] = lacking;
        if mask == 0 {
            self.next.lanes.truncate(stored);
            return None;
        }
        for lane in lanes_in(mask) {
            let (fresh, mut vertices) = (self.next.lanes[stored + lane as usize], 0);
            if self.weights.is_empty() {
                self.reached_by.push((leaf.start + lane, fresh));
                continue;
            }
            for (bit, &plane) in self.weights.iter().enumerate() {
                vertices += fresh.and(plane).len() << bit;
            }
            self.reached.push((leaf.start + lane, vertices));
        }
        let bounds = match mask == leaf.full_mask() {
            true => leaf.bounds,
            false => Bounds::of_lanes(self.index.tree.lanes(leaf.start), mask),
        };
        let links = [leaf.start, stored as u32];
        self.next.push(FrontierBox { carried, bounds, width: -1.0, links, mask })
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
    search.is_touched[id as usize] = true;
    let own = search.candidates.len();
    let given = given.or(search.narrow(node, first, lacking.without(*given)));
    let reached = if search.candidates.len() == own && given.and(lacking).is_empty() {
        None
    } else if node.is_leaf() {
        let mut offered = [given; LANES];
        search.gather(node, own, &mut offered, lacking.without(given));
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
