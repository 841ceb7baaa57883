//! What is known of the pairs through a pivot, and how each search adds to it.

use diam_graph::Reservation;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::side::{SideBounds, pass_through};
use crate::aim::Aim;
use crate::arcs::bounds::bellman_ford;
use crate::arcs::bounds::rivals::price_of_a_sweep;
use crate::arcs::bounds::sieve::{self, ArcSieve, Lane, Scale, Terms};
use crate::arcs::last_digits::FarthestTargets;
use crate::arcs::metric::Metric;
use crate::arcs::prober::{ArcProber, Probe};
use crate::arcs::scope::ArcScope;
use crate::arcs::search::ArcSearch;
use crate::cost::Size;
use crate::measure::reached_in_order;
use crate::order::sort_by_number;
use crate::query::{Query, Way};
use crate::rounds::LARGEST_ROUND;
use crate::sieves::{LANDMARKS_PER_BLOCK, most_blocks};
use crate::stall::Stall;
use crate::{Distance, Stop, Vertex};

/// The sieve takes wide lanes once this many searches have found the longest distance again, or
/// after this many in all.
const TIES_TO_WIDEN: usize = 4;
const SEARCHES_TO_WIDEN: usize = 64;

pub(in crate::arcs::bounds) struct Settled<D> {
    pub sources: Vec<Vertex>,
    pub targets: Vec<Vertex>,
    /// Each source's largest distance to a target. For the diameter, an upper bound on it.
    pub reaches: Vec<D>,
    /// What measuring one more vertex costs, among many.
    pub price_of_a_vertex: u64,
}

/// What a search found of the other side.
struct Found<D> {
    column: Vec<D>,
    /// The place of the farthest vertex, if it is one of that side's.
    farthest: Option<u32>,
}

impl<D: Distance> Found<D> {
    fn new(other: &SideBounds<D>, distances: &[D], farthest: Vertex) -> Self {
        Self { column: other.column(distances), farthest: other.place_of(farthest) }
    }
}

pub(super) struct Pivot<'p, 'a, D: Metric> {
    pub prober: &'p mut ArcProber<'a, D>,
    pub aim: Aim<D>,
    pub members: &'a [Vertex],
    /// Each member's place among the sources and among the targets.
    pub member_places: Vec<[u32; 2]>,
    pub is_landmark: Vec<bool>,
    /// Sources, then targets. For an undirected diameter they are one and the same.
    pub sides: Vec<SideBounds<D>>,
    /// For each side, the places that the last round found farthest from the other.
    pub antipodes: [Vec<u32>; 2],
    /// Only for eccentricities that round.
    farthest_targets: Option<FarthestTargets>,
    scale: Scale,
    /// If it alone keeps ties, and whether it is in use.
    wide_scale: Option<Scale<i32>>,
    is_wide: bool,
    ties: usize,
    /// What the columns that are held take, apart from the rest.
    held_memory: Reservation,
    most_held: usize,
    /// As much of the network as a search of the pivot covers.
    size: Size,
    pub stall: Stall,
    /// What searches have cost, less what the sieve has spent in vain.
    credit: i64,
    pub landmark_count: usize,
    pub searches: usize,
    pub rounds: usize,
    pub rng: Xoshiro256PlusPlus,
    _memory: Reservation,
}

impl<'p, 'a, D: Metric> Pivot<'p, 'a, D> {
    /// Makes the member of highest degree the first landmark.
    pub fn new(
        prober: &'p mut ArcProber<'a, D>,
        aim: Aim<D>,
        members: &'a [Vertex],
        with_upstream: bool,
    ) -> Result<Self, Stop> {
        let scope = prober.scope;
        let degrees = |v| Way::BOTH.map(|way| scope.arcs(way).heads(v).len() as u64);
        let best =
            (0..members.len()).max_by_key(|&at| degrees(members[at]).iter().product::<u64>());
        let hub = best.expect("a component has members");
        let starts = Self::both_ways(prober, &[members[hub]]);
        let may_sweep = prober.may_sweep;
        let mut probes = prober.probe(&starts, |at, far, search| {
            let whole = scope.is_directed() && (with_upstream || starts[at].1 == Way::Forward);
            let vertices = if whole {
                reached_in_order(search.reached(), search.distances())
            } else {
                members.to_vec()
            };
            let side = SideBounds::new(vertices);
            let size = size_of_part(scope, &side.vertices);
            let sweep = may_sweep.then(|| price_of_a_sweep::<D>(size, search));
            Ok((Found::new(&side, search.distances(), search.lowest_at(far)), side, size, sweep))
        })?;
        let (.., size, sweep) = probes[0].found;
        probes.reverse();
        let depth = probes.iter().fold(D::default(), |most, p| most.greater(p.eccentricity));
        let (mut sides, mut first_round) = (Vec::new(), Vec::new());
        for Probe { start, way, eccentricity, found: (found, side, ..) } in probes {
            sides.push(side);
            first_round.insert(0, Probe { start, way, eccentricity, found });
        }
        if sides.len() == 1 && aim == Aim::Eccentricities {
            sides.push(SideBounds::new(members.to_vec()));
        }
        let places: usize = sides.iter().map(|side| side.vertices.len()).sum();
        // Half of the searches of a round hold a column of each side.
        let columns = LARGEST_ROUND / Way::BOTH.len() * size_of::<D>();
        let state = places * (SideBounds::<D>::VERTEX_BYTES + columns + size_of::<[u32; 3]>());
        let column_bytes = sieve::LANDMARK_BYTES * places;
        let block_bytes = LANDMARKS_PER_BLOCK * column_bytes;
        let affordable = prober.spare_memory.saturating_sub(state) / block_bytes;
        let most_held = LANDMARKS_PER_BLOCK * affordable.min(most_blocks(block_bytes));
        let [sources, targets] = [&sides[0], &sides[sides.len() - 1]];
        let (among_sources, among_targets) =
            (sources.places_of(members), targets.places_of(members));
        let rounds = aim == Aim::Eccentricities && !scope.rounding.is_exact();
        let (scale, wide) = (
            Scale::new(depth.plus(depth), scope.rounding),
            Scale::new(depth.plus(depth), scope.rounding),
        );
        let mut pivot = Self {
            _memory: scope.job.control.reserve(state)?,
            held_memory: scope.job.control.reserve(most_held * column_bytes)?,
            member_places: among_sources.zip(among_targets).map(Into::into).collect(),
            is_landmark: (0..members.len()).map(|at| at == hub).collect(),
            farthest_targets: rounds.then(|| FarthestTargets::new(sources.vertices.len())),
            wide_scale: Some(wide).filter(|wide| wide.keeps_ties() && !scale.keeps_ties()),
            scale,
            is_wide: false,
            ties: 0,
            stall: Stall::new(sources.vertices.len(), size.search(), sweep),
            size,
            rng: Xoshiro256PlusPlus::seed_from_u64(scope.job.seed),
            antipodes: Default::default(),
            credit: 0,
            landmark_count: 0,
            searches: 0,
            rounds: 0,
            prober,
            aim,
            members,
            sides,
            most_held,
        };
        pivot.absorb(1, first_round)?;
        Ok(pivot)
    }

    fn both_ways(prober: &ArcProber<D>, landmarks: &[Vertex]) -> Vec<(Vertex, Way)> {
        let ways = &Way::BOTH[..1 + usize::from(prober.scope.is_directed())];
        landmarks.iter().flat_map(|&v| ways.iter().map(move |&way| (v, way))).collect()
    }

    /// The side whose vertices a search this way closes.
    pub fn side_index(&self, way: Way) -> usize {
        way as usize % self.sides.len()
    }

    pub fn side(&self, way: Way) -> &SideBounds<D> {
        &self.sides[self.side_index(way)]
    }

    pub fn round(&mut self, landmarks: &[Vertex], outliers: &[(Vertex, Way)]) -> Result<(), Stop> {
        let starts = [&Self::both_ways(self.prober, landmarks), outliers].concat();
        let sides = &self.sides;
        let probes = self.prober.probe(&starts, |at, far, search| {
            let other = &sides[starts[at].1.opposite() as usize % sides.len()];
            Ok(Found::new(other, search.distances(), search.lowest_at(far)))
        })?;
        self.absorb(landmarks.len(), probes)
    }

    /// The probes start with those of `landmarks` landmarks, as [`Self::both_ways`] orders them.
    fn absorb(&mut self, landmarks: usize, probes: Vec<Probe<D, Found<D>>>) -> Result<(), Stop> {
        let directed = self.prober.scope.is_directed();
        for Probe { start, way, found: Found { column, farthest }, .. } in &probes {
            // An undirected search goes both ways at once.
            let ways = if directed { &[*way][..] } else { &Way::BOTH[..self.sides.len()] };
            for &way in ways {
                let (own, other) = (self.side_index(way), self.side_index(way.opposite()));
                if other == 0 {
                    self.note_target(*start, column)?;
                }
                self.sides[own].close(*start);
                self.sides[other].raise_lower(column);
                self.antipodes[other].extend(farthest);
            }
        }
        self.rounds += 1;
        self.searches += probes.len();
        self.ties +=
            probes.iter().filter(|it| it.eccentricity == self.prober.longest.length).count();
        self.widen();
        self.credit += (probes.len() as u64 * self.size.search()) as i64;
        self.stall.spend(probes.len() as u64 * self.size.landmark());
        let pairs = if directed { probes[..2 * landmarks].chunks(2) } else { probes.chunks(1) };
        for pair in pairs {
            let (forward, backward) = (&pair[0], &pair[pair.len() - 1]);
            self.add_landmark([&backward.found.column, &forward.found.column]);
        }
        for way in self.closable_ways() {
            let (own, other) = (self.side_index(way), self.side(way.opposite()));
            let onward = other.farthest_open(&other.hub);
            let side = &mut self.sides[own];
            pass_through(&mut side.upper, &side.open, &side.hub, onward);
            let limit = self.limit();
            let SideBounds { open, upper, lower, .. } = &mut self.sides[own];
            let rounding = self.prober.scope.rounding;
            open.retain(|&at| rounding.above(upper[at as usize]) > limit(lower[at as usize]));
        }
        Ok(())
    }

    /// Goes over to wide lanes if it is time, with half as many columns if memory is short.
    fn widen(&mut self) {
        let is_due = self.ties >= TIES_TO_WIDEN || self.searches >= SEARCHES_TO_WIDEN;
        if self.is_wide || self.wide_scale.is_none() || !is_due {
            return;
        }
        let places: usize = self.sides.iter().map(|side| side.vertices.len()).sum();
        let halved = self.most_held / 2 / LANDMARKS_PER_BLOCK * LANDMARKS_PER_BLOCK;
        let bytes = 2 * sieve::LANDMARK_BYTES * places * halved.max(LANDMARKS_PER_BLOCK);
        let is_planned =
            halved > 0 || (self.most_held > 0 && 2 * bytes <= self.prober.spare_memory);
        if is_planned && self.held_memory.resize(bytes).is_ok() {
            (self.most_held, self.is_wide) = (halved.max(LANDMARKS_PER_BLOCK), true);
            self.sides.iter_mut().for_each(|side| side.held.clear());
        }
    }

    /// A search from `target` found `column`, with lengths added in the wrong order. Where that
    /// rounds, it proves nothing of the pairs that come close to their limit.
    fn note_target(&mut self, target: Vertex, column: &[D]) -> Result<(), Stop> {
        let (sources, rounding) = (&self.sides[0], self.prober.scope.rounding);
        if let Some(farthest_targets) = &mut self.farthest_targets {
            farthest_targets.note(target, column, &sources.lower, rounding);
        } else if !rounding.is_exact() {
            let farthest = rounding.below(sources.farthest_open(column));
            let limit = self.limit()(D::default()).greater(farthest);
            let may_exceed = |distance| distance < D::INFINITE && rounding.above(distance) > limit;
            let owed = sources.open.iter().filter(|&&place| may_exceed(column[place as usize]));
            let owed = owed.map(|&place| sources.vertices[place as usize]).collect();
            self.prober.measure_unknown(owed)?;
        }
        Ok(())
    }

    /// `columns` are those of the sources and of the targets.
    fn add_landmark(&mut self, columns: [&[D]; 2]) {
        self.landmark_count += 1;
        let onward = Way::BOTH.map(|way| self.side(way).farthest_open(columns[way as usize]));
        let hubs = Way::BOTH.map(|way| self.side(way)).map(|side| {
            if side.hub.is_empty() { D::INFINITE } else { side.farthest_open(&side.hub) }
        });
        let is_better =
            onward[0].plus(onward[1]) < hubs[0].plus(hubs[1]) || self.landmark_count == 1;
        for (at, (side, column)) in self.sides.iter_mut().zip(columns).enumerate() {
            pass_through(&mut side.upper, &side.open, column, onward[1 - at]);
            if is_better {
                column.clone_into(&mut side.hub);
            }
            match self.wide_scale.filter(|_| self.is_wide) {
                _ if side.held_count() >= self.most_held => {}
                Some(wide) => side.held_wide.push(column.iter().map(|&it| wide.up(it)).collect()),
                None => side.held.push(column.iter().map(|&it| self.scale.up(it)).collect()),
            }
        }
    }

    fn closable_ways(&self) -> impl Iterator<Item = Way> + use<D> {
        let sides = if self.aim == Aim::Eccentricities { 1 } else { self.sides.len() };
        Way::BOTH.into_iter().take(sides)
    }

    /// From a vertex's lower bound to the distance that its pairs must not exceed.
    fn limit(&self) -> impl Fn(D) -> D + Sync + use<D> {
        let (aim, longest) = (self.aim, self.prober.longest.length);
        let rounding = self.prober.scope.rounding;
        move |lower| match aim {
            Aim::Diameter { floor } => floor.greater(longest),
            Aim::Eccentricities => rounding.below(lower),
        }
    }

    /// Looks at single pairs, as often as keeps its cost near that of the searches.
    pub fn sieve(&mut self) -> Result<(), Stop> {
        for way in self.closable_ways() {
            let (own, other) = (self.side(way), self.side(way.opposite()));
            let price = sieve::price(own.open.len(), other.open.len(), own.held_count());
            if own.held_count() < 2 || self.open_count() == 0 || self.credit < price as i64 {
                break;
            }
            let sifted = match self.wide_scale.filter(|_| self.is_wide) {
                Some(wide) => self.sift(way, [&own.held_wide, &other.held_wide], wide)?,
                None => self.sift(way, [&own.held, &other.held], self.scale)?,
            };
            self.credit -= (price + sifted.waste) as i64;
            self.stall.spend(price + sifted.waste);
            let (own, other) = (self.side_index(way), self.side_index(way.opposite()));
            self.sides[own].open = sifted.open;
            self.sides[other].suspects = sifted.suspects;
        }
        Ok(())
    }

    /// `columns` are those of the side that a search this way closes, and of the other.
    fn sift<L: Lane>(
        &self,
        way: Way,
        columns: [&[Vec<L>]; 2],
        scale: Scale<L>,
    ) -> Result<sieve::Sifted, Stop> {
        let (own, other, limit) = (self.side(way), self.side(way.opposite()), self.limit());
        let sieve = ArcSieve::new(columns[1], &other.open, &other.vertices);
        let room = |place: u32| scale.down(limit(own.lower[place as usize]));
        let (credit, worth) = (self.credit as u64, self.stall.budget_to_close(1));
        let control = self.prober.scope.job.control;
        sieve.sift(columns[0], &own.open, &own.vertices, &room, Terms { credit, worth }, control)
    }

    /// Returns whether Bellman-Ford settled every source.
    pub fn bellman_ford(&mut self) -> Result<bool, Stop> {
        let [sources, targets] = Way::BOTH.map(|way| self.side(way));
        // The central ones close many others, and the outliers weaken every bound.
        let mut places = sources.open.clone();
        sort_by_number(&mut places, &|place| sources.lower[place as usize].code() as u64);
        let ordered = places.into_iter().map(|place| sources.vertices[place as usize]).collect();
        let (targets, floor) = (targets.open_vertices(), self.limit()(D::default()));
        let mut left =
            bellman_ford::close_sources(self.prober, ordered, targets, floor, self.scale)?;
        left.sort_unstable();
        let SideBounds { open, vertices, .. } = &mut self.sides[0];
        // One that was searched from forward may still be in doubt as a target.
        let is_searched = |v: Vertex| self.prober.known[v as usize] < D::INFINITE;
        open.retain(|&place| {
            let v = vertices[place as usize];
            left.binary_search(&v).is_ok() || is_searched(v)
        });
        Ok(left.is_empty() || self.prober.has_enough())
    }

    /// How many searches would end the work without any bounds.
    pub fn open_count(&self) -> usize {
        let [sources, targets] = Way::BOTH.map(|way| self.side(way).open.len());
        if self.may_search_backward() || targets == 0 { sources.min(targets) } else { sources }
    }

    fn may_search_backward(&self) -> bool {
        self.aim != Aim::Eccentricities && self.prober.scope.rounding.is_exact()
    }

    /// In an undirected diameter, every search is a landmark and most close their own vertex.
    pub fn loses_nothing_by_choosing(&self) -> bool {
        let is_unknown = |&place: &u32| {
            self.prober.known[self.sides[0].vertices[place as usize] as usize] == D::INFINITE
        };
        self.sides.len() == 1 && self.sides[0].open.iter().any(is_unknown)
    }

    pub fn search_all_open(&mut self) -> Result<(), Stop> {
        let [sources, targets] = Way::BOTH.map(|way| self.side(way).open_vertices());
        if self.may_search_backward() && targets.len() < sources.len() {
            self.prober
                .measure(Query { way: Way::Backward, ..Query::eccentricities(&targets) })
                .map(drop)
        } else {
            self.prober.measure_unknown(sources)
        }
    }

    /// A bound on every distance from a source to a target.
    pub fn upper_bound(&self) -> D {
        let sources = &self.sides[0];
        let open = sources.open.iter().map(|&place| sources.upper[place as usize]);
        let closed = match self.aim {
            Aim::Diameter { floor } => floor.greater(self.prober.longest.length),
            Aim::Eccentricities => {
                sources.lower.iter().copied().fold(self.prober.longest.length, D::greater)
            }
        };
        open.fold(closed, D::greater)
    }

    pub fn finish(mut self) -> Result<Settled<D>, Stop> {
        let (sources, targets) = (&self.sides[0], &self.sides[self.sides.len() - 1]);
        let mut reaches = sources.lower.clone();
        if let Some(farthest_targets) = self.farthest_targets.take() {
            let SideBounds { vertices, lower, .. } = sources;
            reaches = vertices.iter().map(|&v| self.prober.known[v as usize]).collect();
            farthest_targets.add_up_forward(self.prober, vertices, None, lower, &mut reaches)?;
        } else if self.aim != Aim::Eccentricities {
            let limit = self.limit()(D::default());
            let onward = targets.hub.iter().copied().fold(D::default(), D::greater);
            reaches = sources.hub.iter().map(|&to_hub| to_hub.plus(onward).lesser(limit)).collect();
        }
        for (reach, &v) in reaches.iter_mut().zip(&sources.vertices) {
            let known = self.prober.known[v as usize];
            *reach = if known < D::INFINITE { known } else { *reach };
        }
        Ok(Settled {
            sources: sources.vertices.clone(),
            targets: targets.vertices.clone(),
            reaches,
            price_of_a_vertex: self.stall.price_of_a_vertex(),
        })
    }
}

/// The size of some `vertices`, with the arcs that leave them.
fn size_of_part<D: Metric>(scope: &ArcScope<D>, vertices: &[Vertex]) -> Size {
    let arcs = vertices.iter().map(|&v| scope.arcs(Way::Forward).heads(v).len()).sum();
    Size { vertices: vertices.len(), arcs, ..scope.size() }
}
