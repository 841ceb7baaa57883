//! The radius by bounds, on every kind of network: search from the vertices that may be most
//! central, then back from the antipodes that show why they fell short (Dragan, Habib and Viennot).

use crate::{Control, Distance, Outcome, Stop, Unfinished, Vertex};

/// What one search found.
pub(crate) struct Searched<D> {
    pub source: Vertex,
    /// Infinite for a search against the arcs, which does not show it.
    pub eccentricity: D,
    pub farthest: Vertex,
}

/// The outcome of a round, a search for each source.
pub(crate) type RoundOutcome<D = u32> = Result<Vec<Searched<D>>, Stop>;

/// The most searches of each kind to make at once.
pub(crate) struct RoundSize {
    pub antipodes: usize,
    pub candidates: usize,
}

/// Lower bounds on the eccentricities in one component, and the searches that raise them.
pub(crate) trait LowerBounds<D> {
    /// By vertex. That of a vertex which has been searched from is exact.
    fn lower(&self) -> &[D];

    /// The next round, when this many antipodes wait. It has a candidate if none does.
    fn round(&self, antipodes: usize) -> RoundSize;

    /// From one to `count` of the `open` vertices, those likeliest to be central.
    fn candidates(&self, open: &[Vertex], count: usize) -> Vec<Vertex>;

    /// Searches towards the first `antipodes` of `sources` and from the others, in that order, and
    /// raises the bounds of the `open` vertices.
    fn search(&mut self, sources: &[Vertex], antipodes: usize, open: &[Vertex]) -> RoundOutcome<D>;

    /// Measures some `open` vertices by sweeps, or none while single searches do better.
    fn sweep(&mut self, open: &[Vertex]) -> Result<Vec<(Vertex, D)>, Stop>;
}

/// A central one of `members`, and its eccentricity. `first` is a search that `bounds` already holds.
pub(crate) fn find_center<D: Distance>(
    bounds: &mut dyn LowerBounds<D>,
    members: Vec<Vertex>,
    first: Option<Searched<D>>,
    control: &Control,
) -> Outcome<(Vertex, D), D> {
    let mut best = first.as_ref().map_or((0, D::INFINITE), |it| (it.source, it.eccentricity));
    let waiting = Vec::from_iter(first.map(|first| first.farthest));
    let mut antipodes = Antipodes { are_opening: !waiting.is_empty(), waiting, used: Vec::new() };
    let (total, mut open) = (members.len() as u64, members);
    loop {
        let lower = bounds.lower();
        open.retain(|&v| lower[v as usize] < best.1);
        control.report("bounding", total - open.len() as u64, total);
        if open.is_empty() {
            return Ok(best);
        }
        let measured = bounds.sweep(&open).and_then(|swept| match swept.is_empty() {
            true => search_round(bounds, &open, &mut antipodes),
            false => Ok(swept),
        });
        let measured = measured.map_err(|reason| {
            let least = open.iter().map(|&v| bounds.lower()[v as usize]).fold(best.1, D::lesser);
            Unfinished::from(reason).with_radius(least, best.1)
        })?;
        best = measured.into_iter().fold(best, |best, it| if it.1 < best.1 { it } else { best });
    }
}

struct Antipodes {
    /// Those of the last round.
    waiting: Vec<Vertex>,
    /// Whether that is the antipode of the first search, whose own is the far end of a long path.
    are_opening: bool,
    /// All that have been searched.
    used: Vec<Vertex>,
}

/// Searches the last round's antipodes and new candidates, and finds the antipodes of those.
fn search_round<D: Distance>(
    bounds: &mut dyn LowerBounds<D>,
    open: &[Vertex],
    antipodes: &mut Antipodes,
) -> Result<Vec<(Vertex, D)>, Stop> {
    let is_opening = std::mem::take(&mut antipodes.are_opening);
    let mut sources = std::mem::take(&mut antipodes.waiting);
    sources.sort_unstable();
    sources.dedup();
    sources.retain(|v| !antipodes.used.contains(v));
    let round = bounds.round(sources.len());
    sources.truncate(round.antipodes);
    antipodes.used.extend(&sources);
    let first_candidate = sources.len();
    if round.candidates > 0 {
        sources.extend(bounds.candidates(open, round.candidates));
    }
    let expected: Vec<D> = sources.iter().map(|&v| bounds.lower()[v as usize]).collect();
    let searches = bounds.search(&sources, first_candidate, open)?;
    for (at, (search, expected)) in searches.iter().zip(expected).enumerate() {
        if (at >= first_candidate || is_opening) && search.eccentricity > expected {
            antipodes.waiting.push(search.farthest);
        }
    }
    Ok(searches.iter().map(|search| (search.source, search.eccentricity)).collect())
}

/// The `count` vertices with the least keys, in that order.
pub(crate) fn least<K: Copy + Ord>(
    vertices: &[Vertex],
    count: usize,
    key: impl Fn(Vertex) -> K,
) -> Vec<Vertex> {
    let (mut kept, mut cut) = (Vec::new(), None);
    for &v in vertices {
        let key = key(v);
        if cut.is_none_or(|cut| key < cut) {
            kept.push((key, v));
            if kept.len() > 2 * count {
                cut = Some(kept.select_nth_unstable(count).1.0);
                kept.truncate(count);
            }
        }
    }
    kept.sort_unstable();
    kept.into_iter().take(count).map(|(_, v)| v).collect()
}
