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

/// Engines for one query, whose answer is of type `A`.
pub(crate) type Engines<'e, D, A = Totals<D>> = Vec<Box<dyn Engine<D, A> + 'e>>;

/// Makes the shortcuts of a network, the likeliest first, given the pairs within the widest cutoff.
type Shortcuts<'a, 'e, D, A = Totals<D>> = &'a dyn Fn(u64) -> Engines<'e, D, A>;

/// Makes the engines that search from every start, the leanest first, and counts those pairs.
type Searches<'a, 'e, D, A> = &'a dyn Fn() -> Outcome<(Engines<'e, D, A>, u64), D>;

/// Answers a query for sums.
pub(crate) fn plan<'a, D: Distance>(
    network: &'a dyn Searchable<D>,
    shortcuts: Shortcuts<'_, 'a, D>,
    query: Query<'a, D>,
    means: Means<'a>,
    job: &'a Job,
) -> Outcome<Attempt<D>, D> {
    let route = Route::new(&query, means.observer);
    if route.starts.is_empty() || query.sources.is_empty() {
        return Ok(Attempt::Answered(Totals::isolated(&query)));
    }
    let searches = || {
        let visits = match means.algorithm == Algorithm::Auto || means.budget.searches < u64::MAX {
            true => Visits::count(network, route, query.limit(), job)?,
            false => Visits::at_most(network, route),
        };
        let pairs = visits.searched * route.ends.map_or(network.size().vertices, <[_]>::len) as f64;
        let engine = |sweeps| Box::new(SearchEngine { network, route, query, visits, sweeps });
        Ok((vec![engine(false) as Box<dyn Engine<D>>, engine(true)], pairs as u64))
    };
    let supports = |engine| support::refusal(engine, network.is_directed(), &query).is_none();
    let found = choose(&searches, shortcuts, &supports, means)?;
    Ok(found.map_or_else(Attempt::TooDear, Attempt::Answered))
}

/// Answers by the engine that is named, or else by the cheapest that `supports` the query. If none
/// keeps to the budget, it gives the price of searching.
///
/// Searches and sweeps are priced first. The first shortcut that costs less than both then runs. An
/// engine that runs out of memory gives way to the next, unless it was named.
pub(crate) fn choose<'e, D: Distance, A>(
    searches: Searches<'_, 'e, D, A>,
    shortcuts: Shortcuts<'_, 'e, D, A>,
    supports: &dyn Fn(Algorithm) -> bool,
    Means { algorithm, budget, .. }: Means,
) -> Outcome<Result<A, u64>, D> {
    if !algorithm.searches() {
        let named = shortcuts(0).into_iter().find(|engine| engine.algorithm() == algorithm);
        return named.expect("the algorithm was admitted").run().map(Ok);
    }
    let is_auto = algorithm == Algorithm::Auto;
    let (searches, pairs) = searches()?;
    let (mut price, mut cheapest) = (u64::MAX, Vec::new());
    for mut engine in searches {
        let may_run =
            if is_auto { supports(engine.algorithm()) } else { engine.algorithm() == algorithm };
        if may_run && let Some(lower) = engine.price(price)? {
            price = lower;
            cheapest.push(engine);
        }
    }

    let for_shortcuts = price.min(budget.shortcuts);
    if is_auto && for_shortcuts > NEGLIGIBLE {
        for mut engine in shortcuts(pairs).into_iter().filter(|it| supports(it.algorithm())) {
            let priced = engine.price(for_shortcuts);
            let found = priced.and_then(|price| price.map(|_| engine.run()).transpose());
            if let Some(answer) = or_in_less_memory(found, || Ok(None))? {
                return Ok(Ok(answer));
            }
        }
    }
    if price > budget.searches {
        return Ok(Err(price));
    }
    let found = match &mut cheapest[..] {
        [leaner, first] => or_in_less_memory(first.run(), || leaner.run()),
        only => only[0].run(),
    };
    found.map(Ok)
}
