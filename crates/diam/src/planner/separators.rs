//! The `separators` engine, which [`diam_separators`] has, as a way from a query to its totals.

use diam_separators::{Dissection, Measurement, Network, Request};

use super::engine::Engine;
use crate::query::{Count, Overall, Query, Rows, Side, Totals, Within};
use crate::{Algorithm, Distance, Job, Outcome, Stop, Vertex};

/// A type of distance that both crates know.
pub(crate) trait Separable:
    Distance + diam_separators::Distance<Sum = <Self as Distance>::Sum>
{
}

impl<D: Distance + diam_separators::Distance<Sum = <D as Distance>::Sum>> Separable for D {}

/// Its eccentricities of lengths that round are only close.
pub(crate) struct SeparatorEngine<'a, D: Separable> {
    network: Network<'a, D>,
    pub query: Query<'a, D>,
    /// Those within the widest cutoff.
    pairs: u64,
    job: &'a Job<'a>,
    dissection: Option<Dissection<'a, D>>,
}

impl<'a, D: Separable> SeparatorEngine<'a, D> {
    pub fn new(network: Network<'a, D>, query: Query<'a, D>, pairs: u64, job: &'a Job<'a>) -> Self {
        Self { network, query, pairs, job, dissection: None }
    }

    /// For the bounds, where they stall. `all` lists every vertex.
    pub fn for_eccentricities(
        network: Network<'a, D>,
        all: &'a [Vertex],
        job: &'a Job<'a>,
    ) -> Self {
        Self::new(network, Query::eccentricities(all), (all.len() as u64).pow(2), job)
    }

    /// Dissects the network and returns the price of measuring it, unless that is above `budget`.
    pub fn dissect_within(&mut self, budget: u64) -> Result<Option<u64>, Stop> {
        let Self { network, pairs, job, .. } = *self;
        let priced = Dissection::priced(network, &self.request(), pairs, budget, job.control)?;
        let (dissection, price) = priced.unzip();
        self.dissection = dissection;
        Ok(price)
    }

    /// The dissection that was priced, or else one at any price. The job records the engine.
    pub fn dissection(&mut self) -> Result<&Dissection<'a, D>, Stop> {
        let dissection = match self.dissection.take() {
            Some(priced) => priced,
            None => Dissection::new(self.network, self.job.control)?,
        };
        self.job.record(Algorithm::Separators, 0);
        Ok(self.dissection.insert(dissection))
    }

    pub fn measure(&mut self) -> Result<Totals<D>, Stop> {
        let (query, request, job) = (self.query, self.request(), self.job);
        let dissection = self.dissection()?;
        if !query.needs_every_pair() {
            let all = dissection.eccentricities(query.targets, job.control)?.into_values();
            let own = query.sources.iter().map(|&v| all[v as usize]);
            return Ok(Totals::of_eccentricities(own.collect()));
        }
        let rows = usize::from(query.rows == Rows::Sums) * query.sources.len();
        let _memory = job.control.reserve(Totals::memory(rows, &query))?;
        let found = dissection.measure_each(&request, job.control)?;
        job.record(
            Algorithm::Separators,
            found.iter().map(Measurement::searches).max().unwrap_or(0),
        );
        let within = found.into_iter().map(|found| within(&found, &query));
        Ok(Totals { eccentricities: Vec::new(), within: within.collect() })
    }

    fn request(&self) -> Request<'a, D> {
        let query = self.query;
        let summands = if query.has_float_sums() { query.summands } else { &[] };
        let request = Request::new()
            .with_sources(query.sources)
            .with_cutoffs(query.cutoffs)
            .with_sums(summands, query.weights)
            .with_harmonic(summands.len() < query.summands.len())
            .with_per_vertex(query.rows != Rows::Nothing)
            .with_distribution(query.histogram)
            .with_rough_diameter(!query.diameter)
            .with_lengths_from_targets(query.added_from == Some(Side::Targets));
        let request = query.targets.into_iter().fold(request, Request::with_targets);
        query.bins.into_iter().fold(request, Request::with_bins)
    }
}

fn within<D: Separable>(found: &Measurement<D>, query: &Query<D>) -> Within<D> {
    let pairs = found.pairs_at_distance().or(found.pairs_in_bin()).unwrap_or_default().to_vec();
    let weighted = (0..query.weights.len()).filter_map(|column| found.weighted_pairs(column));
    let weighted_pairs = weighted.map(<[_]>::to_vec).collect();
    let mut within =
        Within { longest: found.diameter(), pairs, weighted_pairs, ..Within::default() };
    if query.rows == Rows::Nothing {
        let (pairs, distances) = (found.reachable_pairs(), found.total_distance());
        within.overall = Some(Overall { pairs, distances, sums: found.total_sums().to_vec() });
        return within;
    }
    for (v, figures) in query.sources.iter().filter_map(|&v| Some((v, found.figures(v)?))) {
        within
            .counts
            .push(Count { reached: figures.reached(), distances: figures.total_distance() });
        if query.has_float_sums() {
            within.sums.extend(found.sums(v).unwrap_or_default());
        } else if query.is_harmonic() {
            within.sums.push(figures.harmonic());
        }
    }
    within
}

impl<D: Separable> Engine<D> for SeparatorEngine<'_, D> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Separators
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>, D> {
        Ok(self.dissect_within(budget)?)
    }

    fn run(&mut self) -> Outcome<Totals<D>, D> {
        Ok(self.measure()?)
    }
}
