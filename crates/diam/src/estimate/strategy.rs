//! When to sample, and how much.

use super::answer::{Estimate, Estimated, Interval};
use super::sample::Sample;
use crate::measure::BATCH;
use crate::pairs::Pairs;
use crate::planner::{Attempt, Budget};
use crate::query::{Query, Totals};
use crate::{Distance, Error, Stop, Summary, solve};

/// Searches that cost less than this, about a fifth of a second, are begun without a sample.
const BRIEF: u64 = 200_000_000;

/// The sample for a stop costs one part in this many of the exact answer, or ends at this error.
const PRECAUTION_SHARE: u64 = 64;
const PRECAUTION_ERROR: f64 = 0.001;

/// A shortcut may cost this many first rounds. A time limit nearer than that may cut it short.
const SHORTCUT_IN_ROUNDS: u128 = 128;

/// That is at most this for each vertex and edge, so a later limit needs no look at prices.
const DEAREST_SHORTCUT: u128 = 60_000;

/// Before the first round, a sample is taken to need this many.
const USUAL_ROUNDS: usize = 4;

/// The price of a shortcut errs high, and that of scattered searches low, by about this together.
const SHORTCUT_WORTH: u64 = 4;

/// A round makes the sample at least a quarter larger, and at most this many times as large.
const MOST_GROWTH: usize = 4;

/// The figure that is to be within the error.
pub(crate) type Figure = fn(&Estimate) -> Option<Interval>;

/// Measures all sources. Long work begins with a small sample, whose estimate a stop then carries.
/// There is none for weights, or for several cutoffs.
pub(crate) fn exact_unless_stopped<D: Distance>(
    pairs: &Pairs<D>,
    query: Query<D>,
    figure: Figure,
) -> Result<Totals<D>, Error> {
    let (job, sources) = (pairs.scope.job(), pairs.sources());
    if !query.weights.is_empty() || query.cutoffs.len() > 1 {
        return solve::measure(pairs, query);
    }
    pairs.admit(&query)?;
    let measure = |budget| solve::within(pairs, query, budget);
    let draw = |sample: &mut Sample<D>, more| match job.unrecorded(|| sample.draw(more)) {
        // The answer needs no sample, and may fit where that did not.
        Err(unfinished) if unfinished.reason == Stop::MemoryLimit => Ok(false),
        drawn => drawn.map(|()| true).map_err(|it| pairs.stopped(it)),
    };
    let mut sample = None;
    let mut work = || {
        sample = early_sample(pairs, query);
        sample.as_mut().map(|it| draw(it, 1)).transpose()?;
        let price = match measure(Budget { searches: BRIEF, ..Budget::UNLIMITED })? {
            Attempt::Answered(totals) => return Ok(totals),
            Attempt::TooDear(price) => price,
        };
        sample = sample.take().or_else(|| Sample::new(pairs, query.bins).unwrap_or(None));
        while let Some(sample) = &mut sample {
            let drawn = sample.size().drawn;
            let affordable = price / PRECAUTION_SHARE / sample.unit_price.max(1);
            let more = (affordable as usize * sample.unit).saturating_sub(drawn).min(drawn.max(1));
            let is_precise = sample
                .estimate()
                .and_then(|it| figure(&it))
                .is_some_and(|it| it.error() <= PRECAUTION_ERROR);
            if more == 0 || drawn + more >= sources.len() || is_precise || !draw(sample, more)? {
                break;
            }
        }
        measure(Budget { shortcuts: 0, ..Budget::UNLIMITED }).map(Attempt::answered)
    };
    work().map_err(|error| with_estimate(error, sample.as_ref()))
}

/// An empty sample, if its first round should come even before the shortcuts: where it costs next to
/// nothing beside any of them, or a time limit may cut them short.
fn early_sample<'a, D: Distance>(pairs: &'a Pairs<D>, query: Query<D>) -> Option<Sample<'a, D>> {
    let Summary { vertices, edges, .. } = pairs.scope.summary();
    let dearest = DEAREST_SHORTCUT * (vertices + edges.unwrap_or(vertices)) as u128;
    let left =
        pairs.scope.job().control.time_left().map(|it| it.as_nanos()).filter(|&it| it < dearest);
    // Pricing points may take a list of their edges.
    let is_large = edges.is_some() && vertices as u64 >= 2 * PRECAUTION_SHARE * BATCH as u64;
    // Narrow bins can leave separators nothing to merge.
    let visits_every_pair = !D::IN_HOPS && query.histogram;
    let is_dear = is_large && visits_every_pair;
    if left.is_none() && !is_dear {
        return None;
    }
    let sample = Sample::new(pairs, query.bins).ok()??;
    let whole = sample.price_of(sample.size().population);
    let is_slight = is_dear && whole / PRECAUTION_SHARE >= sample.unit_price;
    let is_tight =
        left.is_some_and(|left| left < SHORTCUT_IN_ROUNDS * u128::from(sample.unit_price));
    (whole > BRIEF && (is_slight || is_tight)).then_some(sample)
}

/// Samples until the figure is within `error`, unless measuring all sources is cheaper.
pub(crate) fn exact_or_estimate<D: Distance, A>(
    pairs: &Pairs<D>,
    query: Query<D>,
    (figure, error): (Figure, f64),
    answer: &dyn Fn(Totals<D>) -> Result<A, Error>,
) -> Result<Estimated<A>, Error> {
    if !(error > 0.0 && error < 1.0) {
        let reason = "must be a share between 0 and 1, such as 0.01 for 1%";
        return Err(Error::InvalidOption { option: "error", reason });
    }
    let (estimate, totals) = sample_or_measure(pairs, query, figure, error)?;
    Ok(Estimated {
        estimate,
        exact: totals.map(answer).transpose()?,
        summary: pairs.scope.summary(),
    })
}

fn sample_or_measure<D: Distance>(
    pairs: &Pairs<D>,
    query: Query<D>,
    figure: Figure,
    error: f64,
) -> Result<(Estimate, Option<Totals<D>>), Error> {
    let (sources, stopped) = (pairs.sources(), |unfinished| pairs.stopped(unfinished));
    let measure = |budget| solve::within(pairs, query, budget);
    let exact = |totals: Totals<D>| (Estimate::exact(pairs, &totals, &query), Some(totals));
    // An engine that cannot sample answers at once.
    let price = match measure(Budget::NOTHING)? {
        Attempt::Answered(totals) => return Ok(exact(totals)),
        Attempt::TooDear(price) => price,
    };
    let Some(mut sample) = Sample::new(pairs, query.bins).map_err(stopped)? else {
        return solve::measure(pairs, query).map(exact);
    };
    let mut work = || {
        let (mut missing, mut tried) = (USUAL_ROUNDS * sample.unit, 0);
        loop {
            let (drawn, budget) = (sample.size().drawn, sample.price_of(missing));
            if price <= budget || drawn + missing >= sources.len() {
                return solve::measure(pairs, query).map(exact);
            } else if budget / 2 > tried {
                let shortcuts = budget.saturating_mul(SHORTCUT_WORTH);
                if let Attempt::Answered(totals) = measure(Budget { shortcuts, searches: 0 })? {
                    return Ok(exact(totals));
                }
                tried = budget;
            }
            sample.draw(missing.min(((MOST_GROWTH - 1) * drawn).max(1))).map_err(stopped)?;
            let (drawn, estimate) = (sample.size().drawn as f64, sample.estimate());
            let so_far = estimate.as_ref().and_then(figure).map_or(f64::INFINITY, |it| it.error());
            match estimate {
                Some(estimate) if so_far <= error => return Ok((estimate, None)),
                // The error falls with the root of the sample's size, or faster while that is small.
                _ => {
                    missing = (drawn * ((so_far / error).powi(2) - 1.0))
                        .clamp(drawn / 4.0, drawn * drawn) as usize
                }
            }
        }
    };
    work().map_err(|error| with_estimate(error, Some(&sample)))
}

fn with_estimate<D: Distance>(mut error: Error, sample: Option<&Sample<D>>) -> Error {
    if let Error::Stopped(stopped) = &mut error {
        stopped.estimate = sample.and_then(Sample::estimate);
    }
    error
}
