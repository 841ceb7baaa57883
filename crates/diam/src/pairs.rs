//! Which pairs a question is about.

use std::cell::OnceCell;
use std::sync::Arc;

use diam_graph::{Cutoff, Summand};

use crate::options::{Extra, Weights};
use crate::planner::{Means, support};
use crate::query::{Query, Rows, Side, Totals, Way};
use crate::{Distance, Error, Options, Outcome, Scope, Unfinished, Vertex};

/// The pairs of a source and a different target, all in scope, as far as the cutoffs.
pub(crate) struct Pairs<'a, D: Distance> {
    pub scope: &'a dyn Scope<D>,
    /// Each is `None` where it is all in scope, and otherwise increases.
    sources: Option<Vec<Vertex>>,
    targets: Option<Vec<Vertex>>,
    /// Lists that only some questions need.
    all: OnceCell<Vec<Vertex>>,
    targets_with_weight: OnceCell<Vec<Vertex>>,
    /// From the narrowest up, and where each stands among them in the order in which they were given.
    cutoffs: Vec<Cutoff<D>>,
    pub places_of_cutoffs: Vec<usize>,
    weights: Option<Arc<Weights>>,
    pub decay: Summand,
    /// Whether a pair and its reverse count as two.
    pub are_ordered: bool,
}

impl<'a, D: Distance> Pairs<'a, D> {
    /// Fails if the options have an extra that the question does not take, or a value that is wrong,
    /// or name an algorithm that is not for this network.
    pub fn new(scope: &'a dyn Scope<D>, options: &Options, takes: &[Extra]) -> Result<Self, Error> {
        support::admit::<D>(options.algorithm, scope.is_directed(), &Query::eccentricities(&[]))?;
        options.admit(takes)?;
        if options.weights().iter().any(|column| column.len() != scope.network_size()) {
            let reason = "must have one weight for each vertex of the network, in every column";
            return Err(Error::InvalidOption { option: "vertex_weights", reason });
        }
        let in_scope = |option, list: &Option<_>| match list {
            Some(list) => subset(scope, option, AsRef::as_ref(list)),
            None => Ok(None),
        };
        let given =
            options.cutoffs.iter().map(|&it| Cutoff::new(D::at_most(it), it.to_f64().abs()));
        let given =
            if options.cutoffs.is_empty() { D::NO_CUTOFF.to_vec() } else { given.collect() };
        let narrower =
            |it: &Cutoff<D>| given.iter().filter(|other| other.radius() < it.radius()).count();
        let (places_of_cutoffs, mut cutoffs) =
            (Vec::from_iter(given.iter().map(narrower)), given.clone());
        places_of_cutoffs.iter().zip(given).for_each(|(&place, cutoff)| cutoffs[place] = cutoff);
        Ok(Self {
            scope,
            sources: in_scope("sources", &options.sources)?,
            targets: in_scope("targets", &options.targets)?,
            all: OnceCell::new(),
            targets_with_weight: OnceCell::new(),
            cutoffs,
            places_of_cutoffs,
            weights: options.weights.clone(),
            decay: options.decay.unwrap_or_default().into(),
            are_ordered: scope.is_directed()
                || options.sources.is_some()
                || options.targets.is_some(),
        })
    }

    /// Refuses an algorithm that cannot answer the query.
    pub fn admit(&self, query: &Query<D>) -> Result<(), Error> {
        support::admit(self.scope.job().algorithm, self.scope.is_directed(), query)
    }

    fn limit(&self) -> D {
        self.cutoffs[self.cutoffs.len() - 1].limit()
    }

    /// Whether some pairs in scope are left out.
    pub fn are_some(&self) -> bool {
        self.sources.is_some() || self.targets.is_some() || self.limit() < D::INFINITE
    }

    fn or_all<'s>(&'s self, list: &'s Option<Vec<Vertex>>) -> &'s [Vertex] {
        list.as_ref().unwrap_or_else(|| self.all.get_or_init(|| self.scope.vertices()))
    }

    pub fn sources(&self) -> &[Vertex] {
        self.or_all(&self.sources)
    }

    pub fn targets(&self) -> &[Vertex] {
        self.or_all(&self.targets)
    }

    /// `v` is in scope.
    pub fn is_target(&self, v: Vertex) -> bool {
        self.targets.as_ref().is_none_or(|all| all.binary_search(&v).is_ok())
    }

    /// The targets that weigh anything, if they are so few that searches had better start there.
    pub fn targets_with_weight(&self) -> Option<&[Vertex]> {
        let columns = &self.weights.as_ref()?.columns;
        let has_weight = |&v: &Vertex| columns.iter().any(|column| column[v as usize] > 0.0);
        let list = || self.targets().iter().copied().filter(has_weight).collect();
        let list = self.targets_with_weight.get_or_init(list);
        (2 * list.len() < self.sources().len()).then_some(list)
    }

    /// Asks for the sources' eccentricities over these pairs.
    ///
    /// Lengths that round are added up from the shorter list. That is settled here, for all the
    /// pairs, so that no engine, part or component decides it again for its own share.
    pub fn eccentricities(&self) -> Query<'_, D> {
        let are_fewer = self.targets().len() < self.sources().len();
        Query {
            targets: self.targets.as_deref(),
            added_from: self.scope.rounds().then_some(if are_fewer {
                Side::Targets
            } else {
                Side::Sources
            }),
            cutoffs: &self.cutoffs,
            ..Query::eccentricities(self.sources())
        }
    }

    /// Asks for their counts, with the weights at hand for any summands, and for no diameter.
    pub fn sums(&self, rows: Rows) -> Query<'_, D> {
        let query = self.eccentricities();
        let weights = self.weights.as_ref().map_or(&[][..], |weights| &weights.columns);
        let added_from = query.added_from.filter(|_| self.cutoffs[0].limit() < D::INFINITE);
        Query { rows, weights, added_from, diameter: false, ..query }
    }

    /// How many of the pairs start at each source, reachable or not.
    pub fn counts(&self) -> impl Iterator<Item = usize> + '_ {
        let targets = self.targets().len();
        self.sources().iter().map(move |&v| targets - usize::from(self.is_target(v)))
    }

    /// What the targets of those pairs weigh in a column; with no weights, their number.
    pub fn weights_of_targets(&self, column: usize) -> Vec<f64> {
        let Some(weights) = self.weights.as_ref().map(|weights| &weights.columns[column]) else {
            return self.counts().map(|count| count as f64).collect();
        };
        // Taking a source's own weight from the total would lose those of much lighter targets.
        let targets = self.targets();
        let (mut before, mut after) = (vec![0.0; targets.len() + 1], vec![0.0; targets.len() + 1]);
        for (at, back) in (0..targets.len()).zip((0..targets.len()).rev()) {
            before[at + 1] = before[at] + weights[targets[at] as usize];
            after[back] = after[back + 1] + weights[targets[back] as usize];
        }
        let of = |v| targets.binary_search(v).map_or(after[0], |at| before[at] + after[at + 1]);
        self.sources().iter().map(of).collect()
    }

    /// What all the pairs weigh in a column, counting a pair and its reverse as two.
    pub fn weight(&self, column: usize) -> f64 {
        let Some(weights) = &self.weights else { return self.count() as f64 };
        let rows = self.sources().iter().zip(self.weights_of_targets(column));
        rows.fold(0.0, |sum, (&v, targets)| sum + weights.columns[column][v as usize] * targets)
    }

    /// How many there are, counting a pair and its reverse as two.
    pub fn count(&self) -> u64 {
        self.counts().map(|count| count as u64).sum()
    }

    /// How many ordered pairs make one that is reported.
    pub fn orders(&self) -> u64 {
        if self.are_ordered { 1 } else { 2 }
    }

    /// The sources among which the radius is taken: those in the largest component, if there are any.
    pub fn central_sources(&self) -> Vec<Vertex> {
        let mut members = self.scope.largest_component();
        let Some(sources) = &self.sources else { return members };
        members.retain(|v| sources.binary_search(v).is_ok());
        if members.is_empty() { sources.clone() } else { members }
    }

    /// A row for each target, about its distance from `source` alone. It takes one search.
    fn column(&self, source: Vertex) -> Outcome<Totals<D>, D> {
        let (job, query) = (self.scope.job(), Query::eccentricities(self.targets()));
        let query =
            Query { targets: Some(&[source]), way: Way::Backward, rows: Rows::Sums, ..query };
        Ok(job.unrecorded(|| self.scope.attempt(query, Means::searching(job)))?.answered())
    }

    /// `source` must reach one that is not at distance zero.
    pub fn farthest_target(&self, source: Vertex) -> Outcome<Vertex, D> {
        self.column(source).map(|column| self.targets()[column.most_eccentric().0])
    }

    pub fn unreached_target(&self, source: Vertex) -> Outcome<Option<Vertex>, D> {
        let column = self.column(source)?;
        let mut rows = self.targets().iter().zip(&column.within[0].counts);
        Ok(rows.find(|&(&target, count)| count.reached == 0 && target != source).map(|it| *it.0))
    }

    /// From bounds on the whole scope to bounds on these pairs.
    pub fn narrowed(&self, unfinished: Unfinished<D>) -> Unfinished<D> {
        let bounds = [D::default(), unfinished.diameter[1].lesser(self.limit())];
        if self.are_some() {
            Unfinished { diameter: bounds, radius: bounds, ..unfinished }
        } else {
            unfinished
        }
    }

    /// The error for a stop, with its bounds on the largest distance of these pairs.
    pub fn stopped(&self, unfinished: Unfinished<D>) -> Error {
        unfinished.into_error(self.narrowed(unfinished).diameter, self.scope.summary())
    }

    /// A path of the scope, as it runs along the network's arcs.
    pub fn along_arcs(&self, mut path: Vec<Vertex>) -> Vec<Vertex> {
        if self.scope.is_directed() && self.scope.job().inward {
            path.reverse();
        }
        path
    }
}

/// Those of `list`, which increases, that are in scope, unless that is all of it.
fn subset<D: Distance>(
    scope: &dyn Scope<D>,
    option: &'static str,
    list: &[Vertex],
) -> Result<Option<Vec<Vertex>>, Error> {
    let vertex_count = scope.network_size();
    if let Some(&vertex) = list.last().filter(|&&last| last as usize >= vertex_count) {
        return Err(Error::NoSuchVertex { option, vertex, vertex_count });
    }
    let mut kept = scope.vertices();
    let all = kept.len();
    if all == vertex_count {
        list.clone_into(&mut kept);
    } else {
        kept.retain(|v| list.binary_search(v).is_ok());
    }
    if kept.is_empty() && !list.is_empty() && scope.job().largest_component {
        return Err(Error::InvalidOption {
            option,
            reason: "has no vertex in the largest component",
        });
    }
    Ok((kept.len() < all).then_some(kept))
}
