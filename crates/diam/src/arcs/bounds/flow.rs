//! Bounds that flow from the sinks up through the strong components.

use super::pivot;
use crate::aim::Aim;
use crate::arcs::metric::Metric;
use crate::arcs::prober::ArcProber;
use crate::arcs::scope::ArcScope;
use crate::arcs::search::ArcSearch;
use crate::measure::BATCH;
use crate::query::{Query, Way};
use crate::rounds::LARGEST_ROUND;
use crate::{Algorithm, Outcome, Stop, Unfinished, Vertex};

/// A pivot takes about this many searches, so the members of a smaller component are searched from.
const SMALLEST_PIVOT: usize = 16;

/// Vertices wait to be searched from until they fill a round, and are one for each this many
/// searched so far.
const WAITING_SHARE: usize = 4;

/// How a vertex stands to the largest component, once that has been the pivot.
#[derive(Clone, Copy, Default)]
struct Place {
    upstream: bool,
    downstream: bool,
}

struct Flow<'p, 'a, D: Metric> {
    prober: &'p mut ArcProber<'a, D>,
    places: Vec<Place>,
    /// A bound on each vertex's distances. Those from upstream to downstream are the pivot's
    /// business, and are left out.
    upper: Vec<D>,
    /// Vertices that wait to be searched from.
    pending: Vec<Vertex>,
    searched: usize,
    /// What measuring one more vertex costs, among many.
    price_of_a_vertex: u64,
}

pub(in crate::arcs) fn settle<D: Metric>(
    prober: &mut ArcProber<D>,
    aim: Aim<D>,
) -> Result<(), Stop> {
    let (scope, n) = (prober.scope, prober.scope.vertex_count());
    scope.job.record(Algorithm::Bounds, 0);
    // A vertex has two bounds, and may be listed as a source and as a target of the pivot.
    let bytes = size_of::<Place>() + size_of::<[D; 2]>() + size_of::<[Vertex; 2]>();
    let _memory = scope.job.control.reserve(bytes * n)?;
    let (mut places, mut downstream_reach) = (vec![Place::default(); n], Vec::new());
    let mut price_of_a_vertex = scope.size().search();
    if scope.largest().len() >= SMALLEST_PIVOT {
        let Some(pairs) = pivot::settle(prober, aim, scope.largest(), true)? else { return Ok(()) };
        if aim == Aim::Eccentricities && prober.known.iter().all(|&known| known < D::INFINITE) {
            return Ok(());
        }
        if prober.may_sweep {
            price_of_a_vertex = pairs.price_of_a_vertex;
        }
        pairs.sources.iter().for_each(|&v| places[v as usize].upstream = true);
        pairs.targets.iter().for_each(|&v| places[v as usize].downstream = true);
        if aim == Aim::Eccentricities {
            downstream_reach = vec![D::default(); n];
            for (&v, &reach) in pairs.sources.iter().zip(&pairs.reaches) {
                downstream_reach[v as usize] = reach;
                if places[v as usize].downstream {
                    prober.known[v as usize] = reach;
                }
            }
        }
    }
    let upper = vec![D::default(); n];
    let mut flow =
        Flow { prober, places, upper, pending: Vec::new(), searched: 0, price_of_a_vertex };
    match aim {
        Aim::Diameter { floor } => flow.diameter(floor),
        Aim::Eccentricities => flow.eccentricities(&downstream_reach),
    }
}

impl<'a, D: Metric> Flow<'_, 'a, D> {
    fn diameter(&mut self, floor: D) -> Result<(), Stop> {
        let scope = self.prober.scope;
        let is_open = |prober: &ArcProber<D>, bound| {
            scope.rounding.above(bound) > floor.greater(prober.longest.length)
                && !prober.has_enough()
        };
        // A long path found first saves the searches that would only raise the record by steps.
        let (mut highest, mut start) = (D::default(), 0);
        for members in self.unsettled() {
            let bound = self.raise(members);
            if bound > highest {
                (highest, start) = (bound, members[0]);
            }
        }
        for way in [Way::Forward, Way::Backward, Way::Forward] {
            if !is_open(self.prober, highest) {
                return Ok(());
            }
            start = self.prober.probe(&[(start, way)], |_, far, s| Ok(s.lowest_at(far)))?[0].found;
        }
        for members in self.unsettled() {
            let bound = self.raise(members);
            if !is_open(self.prober, bound) {
                continue;
            } else if members.len() < SMALLEST_PIVOT {
                self.search_soon(members)?;
            } else {
                self.make_pivot(Aim::Diameter { floor }, members)?;
            }
        }
        self.search_pending()
    }

    /// `downstream_reach` holds each upstream vertex's largest distance to a downstream one.
    fn eccentricities(&mut self, downstream_reach: &[D]) -> Result<(), Stop> {
        let scope = self.prober.scope;
        let (arcs, mut followers) = (scope.arcs(Way::Forward), Vec::new());
        for members in self.unsettled() {
            let bound = scope.rounding.above(self.raise(members));
            if self.repays_a_pivot(members) {
                let reaches = self.make_pivot(Aim::Eccentricities, members)?;
                members.iter().zip(reaches).for_each(|(&v, e)| self.prober.known[v as usize] = e);
                continue;
            }
            for &v in members {
                let upstream = self.places[v as usize].upstream;
                let reach = if upstream { downstream_reach[v as usize] } else { D::default() };
                if bound <= reach {
                    self.prober.known[v as usize] = reach;
                } else if members.len() == 1
                    && arcs.heads(v).len() == 1
                    && scope.rounding.is_exact()
                {
                    followers.push(v);
                } else {
                    self.search_soon(&[v])?;
                }
            }
        }
        self.search_pending()?;
        for v in followers {
            for (w, length) in arcs.leaving(v) {
                self.prober.known[v as usize] = D::of(length).plus(self.prober.known[w as usize]);
            }
        }
        Ok(())
    }

    /// The members of each component but the largest, if that was the pivot, sinks first.
    fn unsettled(&self) -> impl Iterator<Item = &'a [Vertex]> + use<'a, D> {
        let scope = self.prober.scope;
        let settled =
            scope.components().largest().filter(|_| scope.largest().len() >= SMALLEST_PIVOT);
        let others = scope.strong.sinks_first().filter(move |&other| Some(other) != settled);
        others.map(|other| scope.components().members(other))
    }

    /// Returns a bound on each member's eccentricity, which is exact if that is the aim.
    fn make_pivot(&mut self, aim: Aim<D>, members: &'a [Vertex]) -> Result<Vec<D>, Stop> {
        let pairs = pivot::settle(self.prober, aim, members, false)?;
        let reaches = pairs.map(|pairs| pairs.reaches).unwrap_or_default();
        self.lower_to(members, &reaches);
        Ok(reaches)
    }

    fn repays_a_pivot(&self, members: &[Vertex]) -> bool {
        let pivot = SMALLEST_PIVOT as u64 * self.prober.scope.size().search();
        members.len() as u64 * self.price_of_a_vertex >= pivot
    }

    /// Bounds a component by those that it leads to.
    fn raise(&mut self, members: &[Vertex]) -> D {
        let upstream = self.places[members[0] as usize].upstream;
        let counted = |w: Vertex| !(upstream && self.places[w as usize].downstream);
        let bound = bound_from_below(self.prober.scope, members, &self.upper, counted);
        for &v in members {
            self.upper[v as usize] = bound.lesser(self.prober.known[v as usize]);
        }
        bound
    }

    fn lower_to(&mut self, members: &[Vertex], bounds: &[D]) {
        for (&v, &bound) in members.iter().zip(bounds) {
            self.upper[v as usize] = self.upper[v as usize].lesser(bound);
        }
    }

    /// Those that wait keep their high bounds meanwhile, so the wait starts short.
    fn search_soon(&mut self, vertices: &[Vertex]) -> Result<(), Stop> {
        let unknown = vertices.iter().filter(|&&v| self.prober.known[v as usize] == D::INFINITE);
        self.pending.extend(unknown);
        let least = if self.prober.may_sweep { 2 * BATCH } else { LARGEST_ROUND };
        if self.pending.len() >= (self.searched / WAITING_SHARE).next_multiple_of(least).max(least)
        {
            self.search_pending()?;
        }
        Ok(())
    }

    fn search_pending(&mut self) -> Result<(), Stop> {
        let pending = std::mem::take(&mut self.pending);
        let totals = self.prober.measure(Query::eccentricities(&pending))?;
        self.lower_to(&pending, &totals.eccentricities);
        self.searched += pending.len();
        Ok(())
    }
}

/// A bound on the distances from a component's members, given `upper` for the vertices below it.
/// A path leaves every member but one along an arc inside, and then perhaps the component.
fn bound_from_below<D: Metric>(
    scope: &ArcScope<D>,
    members: &[Vertex],
    upper: &[D],
    counted: impl Fn(Vertex) -> bool,
) -> D {
    let (components, zero) = (scope.components(), D::default());
    let (mut inside, mut left_out, mut beyond) = (zero, None, zero);
    for &v in members {
        let mut longest = zero;
        for (w, length) in scope.arcs(Way::Forward).leaving(v) {
            if members.len() > 1 && components.component_of(w) == components.component_of(v) {
                longest = longest.greater(D::of(length));
            } else if counted(w) {
                beyond = beyond.greater(D::of(length).plus(upper[w as usize]));
            }
        }
        inside = left_out.map_or(zero, |shortest| inside.plus(longest.greater(shortest)));
        left_out = Some(left_out.map_or(longest, |shortest| longest.lesser(shortest)));
    }
    inside.plus(beyond)
}

/// Does `work` with searches that count for `engine`. A stop carries what they had proven.
pub(in crate::arcs) fn with_prober<D: Metric, R>(
    scope: &ArcScope<D>,
    engine: Algorithm,
    work: impl FnOnce(&mut ArcProber<D>) -> Outcome<R, D>,
) -> Outcome<R, D> {
    let mut prober = ArcProber::new(scope, engine)?;
    work(&mut prober).map_err(|unfinished| proven(&prober, unfinished))
}

/// Adds to a stop the bounds that the searches so far prove, in linear time.
fn proven<D: Metric>(prober: &ArcProber<D>, unfinished: Unfinished<D>) -> Unfinished<D> {
    let scope = prober.scope;
    let mut upper = prober.known.clone();
    let largest = scope.components().largest();
    for component in scope.strong.sinks_first() {
        let members = scope.components().members(component);
        let mut bound = bound_from_below(scope, members, &upper, |_| true);
        if Some(component) == largest {
            bound = bound.lesser(prober.bound_in_largest);
        }
        if !scope.is_directed() {
            let known = members.iter().map(|&v| upper[v as usize]);
            bound = known.fold(bound, |bound, known| bound.lesser(known.plus(known)));
        }
        members.iter().for_each(|&v| upper[v as usize] = upper[v as usize].lesser(bound));
    }
    let most = scope.rounding.above(upper.into_iter().fold(prober.longest.length, D::greater));
    let least = scope.largest().iter().map(|&v| prober.known[v as usize]).fold(most, D::lesser);
    unfinished.with_diameter(prober.longest.length, most).with_radius(D::default(), least)
}
