//! Answers for a whole network, from those for its components.

use super::component::{ComponentEngines, Partition};
use crate::network::{EXTREME_COMPONENTS, from_lower_end};
use crate::order::largest_first;
use crate::planner::{Attempt, Budget, Means};
use crate::query::{Query, Rows, Totals, weights_of};
use crate::workers::map_until_failure;
use crate::{Goal, Job, Only, Outcome, Path, Scope, Summary, Unfinished, Vertex};

/// Components above this size get all threads, one at a time; the others get a thread each.
const LARGE_COMPONENT: usize = 2048;

/// More than a small component ever plans with. With less for each thread they take turns, since
/// what one had booked would otherwise change another's plan, and so its witness.
const AMPLE_MEMORY: usize = 64 << 20;

/// Small components go in groups of this many, so that a million answers are never held at once.
const GROUP: usize = 1 << 14;

/// Answers a query about one component.
type Measure<'a> = &'a (dyn Fn(&dyn ComponentEngines, Query, Budget) -> Outcome<Attempt> + Sync);

/// A network in components, narrowed to one if it is wanted alone.
pub(crate) struct ComponentScope<'a> {
    partition: Box<dyn Partition + 'a>,
    job: &'a Job<'a>,
    /// `None` only when there are no vertices.
    largest: Option<usize>,
    is_alone: bool,
}

impl<'a> ComponentScope<'a> {
    pub fn new(partition: Box<dyn Partition + 'a>, only: Option<Only>, job: &'a Job<'a>) -> Self {
        let largest = only.map(|only| only.index).or_else(|| match partition.components() {
            Some(components) => components.largest(),
            None => (partition.vertex_count() > 0).then_some(0),
        });
        Self { partition, job, largest, is_alone: job.largest_component || only.is_some() }
    }

    fn size(&self, component: usize) -> usize {
        let components = self.partition.components();
        components.map_or(self.partition.vertex_count(), |all| all.members(component).len())
    }

    /// The network's number for a vertex of a component.
    fn vertex(&self, component: usize, local: Vertex) -> Vertex {
        self.partition.components().map_or(local, |all| all.members(component)[local as usize])
    }

    fn component(&self, index: usize) -> Outcome<Box<dyn ComponentEngines + '_>> {
        Ok(self.partition.component(index, self.job)?)
    }

    /// The components in scope, apart from the largest.
    fn others(&self) -> impl Iterator<Item = usize> + '_ {
        let listed = self.partition.components().filter(|_| !self.is_alone);
        (0..listed.map_or(0, |all| all.count())).filter(|&other| Some(other) != self.largest)
    }

    /// A path of a component, in the network's numbers.
    fn renumbered(&self, component: usize, path: Vec<Vertex>) -> Vec<Vertex> {
        path.into_iter().map(|local| self.vertex(component, local)).collect()
    }

    /// Answers for each of `components`, and hands the answers to `keep` in an order that does not
    /// depend on the threads.
    fn for_each<R: Send>(
        &self,
        components: impl Iterator<Item = usize>,
        answer: impl Fn(usize) -> Outcome<R> + Sync,
        mut keep: impl FnMut(usize, R),
    ) -> Outcome<()> {
        let (large, small): (Vec<_>, Vec<_>) =
            components.partition(|&component| self.size(component) > LARGE_COMPONENT);
        let affordable = (self.job.control.available_memory() / AMPLE_MEMORY).max(1);
        let mut threads = vec![(); rayon::current_num_threads().min(affordable)];
        for group in large.chunks(1).chain(small.chunks(GROUP)) {
            let (answers, outcome) =
                map_until_failure(&mut threads, group.len(), &|(), at| answer(group[at]));
            outcome?;
            group.iter().zip(answers).for_each(|(&component, answer)| keep(component, answer));
        }
        Ok(())
    }

    fn by_component(&self, query: Query, budget: Budget, measure: Measure) -> Outcome<Attempt> {
        let isolated = || Ok(Attempt::Answered(Totals::isolated(&query)));
        let (all, largest) = match (self.partition.components(), self.largest) {
            _ if query.sources.is_empty() || query.targets.is_some_and(<[_]>::is_empty) => {
                return isolated();
            }
            (Some(all), Some(largest)) => (all, largest),
            _ if self.partition.vertex_count() <= 1 => return isolated(),
            _ => {
                let found = self.component(0).and_then(|whole| measure(&*whole, query, budget));
                return found.map_err(|unfinished| self.stopped_in_largest(unfinished));
            }
        };
        // The components' sums are put together row by row.
        let query =
            Query { rows: if query.sums_by_source() { Rows::Sums } else { query.rows }, ..query };
        let sources_in = |component| among(all.members(component), query.sources);
        let targets_in = |component| query.targets.map(|it| among(all.members(component), it));
        let has_work = |&it: &usize| {
            self.size(it) > 1
                && sources_in(it).next().is_some()
                && targets_in(it).is_none_or(|mut targets| targets.next().is_some())
        };
        let answer = |component: usize, budget| {
            let sources = &Vec::from_iter(sources_in(component).map(|(local, _)| local));
            let targets =
                targets_in(component).map(|it| Vec::from_iter(it.map(|(local, _)| local)));
            let weights = &weights_of(query.weights, all.members(component));
            let query = Query { sources, targets: targets.as_deref(), weights, ..query };
            measure(&*self.component(component)?, query, budget)
        };
        let busy = Vec::from_iter([largest].into_iter().chain(self.others()).filter(has_work));
        let Some(&first) = busy.iter().rev().max_by_key(|&&it| self.size(it)) else {
            return isolated();
        };

        // The first and largest stands for all, when it comes to the budget.
        let pairs = |&it: &usize| self.size(it) as f64 * sources_in(it).count() as f64;
        let factor = busy.iter().map(pairs).sum::<f64>() / pairs(&first);
        let share = |all: u64| if all == u64::MAX { all } else { (all as f64 / factor) as u64 };
        let mut diameter = [0, self.size(largest) as u32 - 1];
        let found = answer(
            first,
            Budget { shortcuts: share(budget.shortcuts), searches: share(budget.searches) },
        );
        let found = found.map_err(|unfinished| match first == largest {
            true => self.stopped_in_largest(unfinished),
            false => self.stopped_in_others(unfinished, diameter),
        })?;
        let found = match found {
            Attempt::Answered(found) => found,
            Attempt::TooDear(price) => return Ok(Attempt::TooDear((price as f64 * factor) as u64)),
        };
        diameter[0] =
            found.within.iter().fold(found.most_eccentric().1, |most, it| most.max(it.longest));
        let is_diameter = query.histogram || found.measured().count() == self.size(largest);
        let is_whole =
            sources_in(first).count() == self.size(largest) && query.counts_all_reached();
        if first == largest && is_whole && is_diameter {
            diameter[1] = diameter[0];
        }
        let mut totals = Totals::isolated(&query);
        let mut keep = |component: usize, found: Totals| {
            totals.add_histograms(&found);
            for (from, (_, row)) in sources_in(component).enumerate() {
                totals.copy_row(row, &found, from, &query);
            }
        };
        keep(first, found);
        let others = busy.iter().copied().filter(|&other| other != first);
        let answer = |other| answer(other, Budget::UNLIMITED).map(Attempt::answered);
        self.for_each(others, answer, keep)
            .map_err(|unfinished| self.stopped_in_others(unfinished, diameter))?;
        Ok(Attempt::Answered(totals))
    }

    /// From the bounds of the largest component to those of the scope.
    fn stopped_in_largest(&self, unfinished: Unfinished) -> Unfinished {
        let size = self.largest.map_or(1, |largest| self.size(largest)) as u32;
        let known =
            unfinished.with_diameter(u32::from(size > 1), size - 1).with_radius(0, size / 2);
        // radius ≤ diameter ≤ 2 · radius.
        let Unfinished { diameter, radius, .. } = known;
        let mut known = known
            .with_diameter(radius[0], 2 * radius[1])
            .with_radius(diameter[0].div_ceil(2), diameter[1]);
        known.diameter[1] = known.diameter[1].max(self.longest_possible_in_others());
        known
    }

    /// The same for another component. `finished` bounds the diameter of those before it.
    fn stopped_in_others(&self, unfinished: Unfinished, finished: [u32; 2]) -> Unfinished {
        let lower = finished[0].max(unfinished.diameter[0]).max(unfinished.radius[0]);
        let upper = finished[1].max(self.longest_possible_in_others());
        Unfinished::from(unfinished.reason).with_diameter(lower, upper)
    }

    fn longest_possible_in_others(&self) -> u32 {
        self.others().map(|other| self.size(other) as u32 - 1).max().unwrap_or(0)
    }
}

/// The place in each list of the vertices that both have. Both increase.
fn among<'l>(
    members: &'l [Vertex],
    list: &'l [Vertex],
) -> impl Iterator<Item = (Vertex, usize)> + 'l {
    let mut place = 0;
    (0..).zip(members).filter_map(move |(local, &v)| {
        // Doubling steps keep the time near the number of members, however long the list.
        let step = (0..)
            .map(|bit| 1 << bit)
            .find(|step| list.get(place + step - 1).is_none_or(|&w| w >= v))?;
        place += list[place..list.len().min(place + step)].partition_point(|&w| w < v);
        (list.get(place) == Some(&v)).then_some((local, place))
    })
}

impl Scope<u32> for ComponentScope<'_> {
    fn job(&self) -> &Job<'_> {
        self.job
    }

    fn summary(&self) -> Summary {
        let alone = self.largest.filter(|_| self.is_alone);
        let vertices = alone.map_or(self.partition.vertex_count(), |it| self.size(it));
        let components = self.largest.iter().count() + self.others().count();
        self.job.summary(vertices, self.partition.edge_count(alone), components)
    }

    fn network_size(&self) -> usize {
        self.partition.vertex_count()
    }

    fn is_directed(&self) -> bool {
        false
    }

    fn vertices(&self) -> Vec<Vertex> {
        match self.is_alone {
            true => self.largest_component(),
            false => (0..self.partition.vertex_count() as Vertex).collect(),
        }
    }

    fn largest_component(&self) -> Vec<Vertex> {
        match self.partition.components().zip(self.largest) {
            Some((all, largest)) => all.members(largest).to_vec(),
            None => (0..self.partition.vertex_count() as Vertex).collect(),
        }
    }

    fn unreachable_pair(&self) -> Option<[Vertex; 2]> {
        let (largest, other) = self.largest.zip(self.others().next())?;
        Some([largest.min(other), largest.max(other)].map(|it| self.vertex(it, 0)))
    }

    fn path(&self, source: Vertex, target: Option<Vertex>) -> Outcome<Vec<Vertex>> {
        let all = self.partition.components();
        let index = all.map_or(0, |all| all.component_of(source));
        let local =
            |v| all.map_or(v, |all| all.members(index).partition_point(|&w| w < v) as Vertex);
        if self.size(index) == 1 {
            return Ok(vec![source]);
        }
        let path = (self.component(index))
            .and_then(|it| Ok(it.path(local(source), target.map(local), self.job)?))
            .map_err(|it| self.stopped_in_largest(it))?;
        Ok(self.renumbered(index, if target.is_some() { path } else { from_lower_end(path) }))
    }

    fn extremes(&self) -> Outcome<Vec<Vertex>> {
        let components =
            self.largest.into_iter().chain(self.others()).filter(|&it| self.size(it) > 1);
        let components = largest_first(components, &|it| self.size(it));
        let mut extremes = Vec::new();
        for index in components.into_iter().take(EXTREME_COMPONENTS) {
            let found = self.component(index).and_then(|it| Ok(it.extremes(self.job)?));
            let found = found.map_err(|it| self.stopped_in_largest(it))?;
            extremes.extend(self.renumbered(index, found.into()));
        }
        Ok(extremes)
    }

    fn attempt(&self, query: Query, means: Means) -> Outcome<Attempt> {
        self.by_component(query, means.budget, &|component, query, budget| {
            component.attempt(query, Means { budget, ..means }, self.job)
        })
    }

    fn bound_diameter(&self, goal: Goal) -> Outcome<Option<Path<u32>>> {
        let may_meet = |goal: Goal, component| self.size(component) - 1 > goal.floor as usize;
        let Some(largest) = self.largest.filter(|&it| may_meet(goal, it)) else { return Ok(None) };
        let path_in = |index, goal| {
            let path = self.component(index)?.bound_diameter(goal, self.job)?;
            let path = path.map(|path| self.renumbered(index, from_lower_end(path)));
            Ok(path.map(|vertices| Path { length: vertices.len() as u32 - 1, vertices }))
        };
        let length = |path: &Option<Path<u32>>| path.as_ref().map_or(0, |path| path.length);
        let mut longest = path_in(largest, goal).map_err(|it| self.stopped_in_largest(it))?;
        let goal = Goal { floor: goal.floor.max(length(&longest)), ..goal };
        self.for_each(
            self.others().filter(|&other| may_meet(goal, other)),
            |other| path_in(other, goal),
            |_, found| {
                if length(&found) > length(&longest) {
                    longest = found;
                }
            },
        )
        .map_err(|unfinished| self.stopped_in_others(unfinished, [length(&longest), goal.floor]))?;
        Ok(longest)
    }

    fn bound_radius(&self) -> Outcome<Option<(Vertex, u32)>> {
        let Some(largest) = self.largest else { return Ok(None) };
        let (local, radius) = match self.size(largest) {
            1 => (0, 0),
            _ => (self.component(largest).and_then(|it| it.bound_radius(self.job)))
                .map_err(|unfinished| self.stopped_in_largest(unfinished))?,
        };
        Ok(Some((self.vertex(largest, local), radius)))
    }

    fn bound_eccentricities(&self) -> Outcome<Vec<u32>> {
        let all = self.vertices();
        let found =
            self.by_component(Query::eccentricities(&all), Budget::UNLIMITED, &|it, _, _| {
                Ok(Attempt::Answered(Totals::of_eccentricities(it.bound_eccentricities(self.job)?)))
            });
        Ok(found?.answered().eccentricities)
    }
}
