//! Which pairs a question is about.

use crate::measure::{Request, Summing, Totals, Way};
use crate::options::Extra;
use crate::{Distance, Error, Options, Outcome, Scope, Unfinished, Vertex};

/// The pairs of a source and a different target, all in scope, as far as the cutoff.
pub(crate) struct Pairs<'a, D: Distance> {
    pub scope: &'a dyn Scope<D>,
    /// Each is `None` where it is all in scope, and otherwise increases.
    sources: Option<Vec<Vertex>>,
    targets: Option<Vec<Vertex>>,
    cutoff: D,
    /// Whether a pair and its reverse count as two.
    pub are_ordered: bool,
}

impl<'a, D: Distance> Pairs<'a, D> {
    /// Fails if the options have an extra that the question does not take, or a value that is wrong.
    pub fn new(scope: &'a dyn Scope<D>, options: &Options, takes: &[Extra]) -> Result<Self, Error> {
        options.admit(takes)?;
        let in_scope = |option, list: &Option<_>| match list {
            Some(list) => subset(scope, option, AsRef::as_ref(list)),
            None => Ok(None),
        };
        Ok(Self {
            scope,
            sources: in_scope("sources", &options.sources)?,
            targets: in_scope("targets", &options.targets)?,
            cutoff: options.cutoff.map_or(D::INFINITE, D::at_most),
            are_ordered: scope.is_directed()
                || options.sources.is_some()
                || options.targets.is_some(),
        })
    }

    /// Whether some pairs in scope are left out.
    pub fn are_some(&self) -> bool {
        self.sources.is_some() || !self.request().counts_all_reached()
    }

    pub fn sources(&self) -> Vec<Vertex> {
        self.sources.clone().unwrap_or_else(|| self.scope.vertices())
    }

    pub fn targets(&self) -> Vec<Vertex> {
        self.targets.clone().unwrap_or_else(|| self.scope.vertices())
    }

    /// Asks for the sources' eccentricities over these pairs.
    pub fn request(&self) -> Request<'_, D> {
        Request { targets: self.targets.as_deref(), cutoff: self.cutoff, ..Request::default() }
    }

    /// How many of the pairs start at each source, reachable or not.
    pub fn counts(&self) -> impl Iterator<Item = usize> + '_ {
        let targets = self.targets.as_ref().map_or_else(|| self.scope.summary().vertices, Vec::len);
        let is_target = |v| self.targets.as_ref().is_none_or(|all| all.binary_search(&v).is_ok());
        self.sources().into_iter().map(move |v| targets - usize::from(is_target(v)))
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
    fn column(&self, source: Vertex) -> Outcome<(Vec<Vertex>, Totals<D>), D> {
        let (targets, request) = (self.targets(), Request::default());
        let request = Request {
            targets: Some(&[source]),
            way: Way::Backward,
            sums: Summing::BySource,
            is_witness: true,
            ..request
        };
        let column = self.scope.job().unrecorded(|| self.scope.measure(&targets, request))?;
        Ok((targets, column))
    }

    /// `source` must reach one that is not at distance zero.
    pub fn farthest_target(&self, source: Vertex) -> Outcome<Vertex, D> {
        self.column(source).map(|(targets, column)| targets[column.most_eccentric().0])
    }

    pub fn unreached_target(&self, source: Vertex) -> Outcome<Option<Vertex>, D> {
        let (targets, column) = self.column(source)?;
        let mut rows = targets.into_iter().zip(column.sums);
        Ok(rows
            .find(|&(target, sums)| sums.reached == 0 && target != source)
            .map(|(target, _)| target))
    }

    /// From bounds on the whole scope to bounds on these pairs.
    pub fn narrowed(&self, unfinished: Unfinished<D>) -> Unfinished<D> {
        let bounds = [D::default(), unfinished.diameter[1].lesser(self.cutoff)];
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
