//! Choosing an engine by its price.

use super::engine::{Attempt, Engine, Means};
use super::searches::{SearchEngine, Searchable, Visits};
use super::support;
use crate::measure::Route;
use crate::query::{Query, Totals};
use crate::unfinished::or_in_less_memory;
use crate::{Algorithm, Distance, Job, Outcome};

/// Searches cheaper than this, some two milliseconds, are simply made: their sums are those of parts,
/// to the last bit, and a shortcut would save nothing that one could notice.
const NEGLIGIBLE: u64 = 2_000_000;

/// Makes the shortcuts of a network, the likeliest first, given the pairs within the widest cutoff.
type Shortcuts<'a, 'e, D> = &'a dyn Fn(u64) -> Vec<Box<dyn Engine<D> + 'e>>;

/// Answers by the engine that is named, or else by the cheapest.
///
/// Searches and sweeps are priced first. The first shortcut that costs less than both then runs. An
/// engine that runs out of memory gives way to the next, unless it was named.
pub(crate) fn plan<'a, D: Distance>(
    network: &'a dyn Searchable<D>,
    shortcuts: Shortcuts<'_, 'a, D>,
    query: Query<'a, D>,
    means: Means<'a>,
    job: &'a Job,
) -> Outcome<Attempt<D>, D> {
    let (route, Means { algorithm, budget, .. }) = (Route::new(&query, means.observer), means);
    if route.starts.is_empty() || query.sources.is_empty() {
        return Ok(Attempt::Answered(Totals::isolated(&query)));
    } else if !algorithm.searches() {
        let named = shortcuts(0).into_iter().find(|engine| engine.algorithm() == algorithm);
        return named.expect("the algorithm was admitted").run().map(Attempt::Answered);
    }
    let is_auto = algorithm == Algorithm::Auto;
    let supports = |engine| support::refusal(engine, network.is_directed(), &query).is_none();
    let visits = match is_auto || budget.searches < u64::MAX {
        true => Visits::count(network, route, query.limit(), job)?,
        false => Visits::at_most(network, route),
    };
    let (mut price, mut cheapest) = (u64::MAX, Vec::new());
    for sweeps in [false, true] {
        let mut engine = SearchEngine { network, route, query, visits, sweeps };
        let may_run =
            if is_auto { supports(engine.algorithm()) } else { engine.algorithm() == algorithm };
        if may_run && let Some(lower) = engine.price(price)? {
            price = lower;
            cheapest.push(engine);
        }
    }

    let for_shortcuts = price.min(budget.shortcuts);
    if is_auto && for_shortcuts > NEGLIGIBLE {
        let pairs = visits.searched * route.ends.map_or(network.size().vertices, <[_]>::len) as f64;
        for mut engine in shortcuts(pairs as u64).into_iter().filter(|it| supports(it.algorithm()))
        {
            let priced = engine.price(for_shortcuts);
            let found = priced.and_then(|price| price.map(|_| engine.run()).transpose());
            if let Some(totals) = or_in_less_memory(found, || Ok(None))? {
                return Ok(Attempt::Answered(totals));
            }
        }
    }
    if price > budget.searches {
        return Ok(Attempt::TooDear(price));
    }
    let found = match &mut cheapest[..] {
        [leaner, first] => or_in_less_memory(first.run(), || leaner.run()),
        only => only[0].run(),
    };
    found.map(Attempt::Answered)
}
