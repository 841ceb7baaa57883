//! Whether the diameter is within a limit.

use super::diameter::long_path;
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::query::Rows;
use crate::{
    Algorithm, Distance, Error, Goal, Job, Network, Options, Path, Scope, Summary, Vertex, solve,
};

/// Whether every two vertices are within `limit` of each other, or every source of every target.
///
/// It stops as soon as it knows, so it is often much cheaper than [`crate::diameter`].
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// assert!(diam::check(&path, 2, &diam::Options::new())?.holds());
/// assert_eq!(diam::check(&path, 1, &diam::Options::new())?.endpoints(), Some([0, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<N: Network>(
    network: &N,
    limit: N::Distance,
    options: &Options,
) -> Result<Check, Error> {
    answer(&*network.scope(&Job::new(options))?, limit, options)
}

fn answer<D: Distance>(scope: &dyn Scope<D>, limit: D, options: &Options) -> Result<Check, Error> {
    let pairs = Pairs::new(scope, options, &[Extra::Subsets])?;
    let witness = match unreachable_pair(&pairs)? {
        Some(apart) => apart.into(),
        None if limit >= D::default() => long_path(&pairs, Goal { floor: limit, any: true })?
            .map_or(Vec::new(), |Path { vertices, .. }| vertices),
        // No distance is within a negative limit, or one that is NaN.
        None => pairs
            .sources()
            .first()
            .zip(pairs.targets().last())
            .map_or(Vec::new(), |(&s, &t)| vec![s, t]),
    };
    let witness = pairs.along_arcs(witness);
    let endpoints = witness.first().zip(witness.last()).map(|(&first, &last)| [first, last]);
    Ok(Check { endpoints, summary: scope.summary() })
}

fn unreachable_pair<D: Distance>(pairs: &Pairs<D>) -> Result<Option<[Vertex; 2]>, Error> {
    let apart = pairs.scope.unreachable_pair();
    if apart.is_none() || !pairs.are_some() {
        return Ok(apart);
    } else if pairs.scope.job().algorithm == Algorithm::Bounds {
        let reason = "bounds do not tell which targets a source reaches; use `auto`";
        return Err(Error::Unsupported { algorithm: Algorithm::Bounds, reason });
    }
    let (sources, totals) = (pairs.sources(), solve::measure(pairs, pairs.sums(Rows::Sums))?);
    let mut rows = totals.within[0].counts.iter().zip(pairs.counts());
    let short = rows.position(|(count, all)| (count.reached as usize) < all);
    let Some(source) = short.map(|row| sources[row]) else { return Ok(None) };
    let target = pairs.unreached_target(source).map_err(|it| pairs.stopped(it))?;
    Ok(target.map(|target| [source, target]))
}

/// The answer of [`crate::check`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    endpoints: Option<[Vertex; 2]>,
    summary: Summary,
}

impl Check {
    /// Whether every two vertices are within the limit of each other.
    pub fn holds(&self) -> bool {
        self.endpoints.is_none()
    }

    /// If it does not hold: two vertices farther apart than the limit, or with no path at all.
    pub fn endpoints(&self) -> Option<[Vertex; 2]> {
        self.endpoints
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
