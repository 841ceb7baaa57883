//! Eccentricities by separators, to the last digit, where lengths round.
//!
//! A few targets are the farthest of most sources. A pass of the separators gives each source's
//! rough distance to the farthest target not yet searched from, and searches find which target that
//! is. Passes repeat until no other target can tie, or until the sources that are left are cheaper
//! to search from.

use diam_separators::Dissection;

use super::last_digits::{FarthestTargets, search_each};
use super::metric::{Metric, Rounding};
use super::prober::ArcProber;
use super::search::ArcSearch;
use crate::query::Way;
use crate::rounds::{LARGEST_ROUND, round_size};
use crate::stall::Stall;
use crate::{Stop, Vertex};

/// The largest distance from each of `sources` to one of `targets`, or to any vertex, as a search
/// from the source adds it up, or else one from the target. Both lists increase.
pub(super) fn rounded_eccentricities<D: Metric>(
    prober: &mut ArcProber<D>,
    dissection: &Dissection<D>,
    sources: &[Vertex],
    targets: Option<&[Vertex]>,
    from_targets: bool,
) -> Result<Vec<D>, Stop> {
    // So that it is compiled for no other type.
    if !D::ROUNDS {
        let all = dissection.eccentricities(targets, prober.scope.job.control)?.into_values();
        return Ok(sources.iter().map(|&v| all[v as usize]).collect());
    }
    let (scope, n, control) = (prober.scope, prober.scope.vertex_count(), prober.scope.job.control);
    let each = size_of::<[D; 4]>() + size_of::<[Vertex; 4]>() + size_of::<[usize; 3]>();
    let _memory = control.reserve(each * n)?;
    let mut is_unsearched = vec![targets.is_none(); n];
    targets.into_iter().flatten().for_each(|&v| is_unsearched[v as usize] = true);
    let mut findings = Findings {
        prober,
        sources,
        targets,
        from_targets,
        is_unsearched,
        farthest: FarthestTargets::new(sources.len()),
        reaches: vec![D::default(); sources.len()],
        forward: vec![D::INFINITE; sources.len()],
    };
    let (mut open, mut spent) = (Vec::from_iter(0..sources.len()), 0);
    let pass_price = Dissection::least_price(scope.network());
    while spent == 0 || spent + pass_price < open.len() as u64 * scope.size().search() {
        let unsearched = findings.unsearched();
        if unsearched.is_empty() {
            return findings.finish();
        }
        let next = dissection.eccentricities(Some(&unsearched), control)?;
        let (doubt, next) = (Rounding::of_tolerance(next.tolerance()), next.into_values());
        let next = Vec::from_iter(sources.iter().map(|&v| next[v as usize]));
        if doubt.is_exact() && spent == 0 {
            return Ok(next);
        }
        spent += pass_price.max(1);
        let least = |at: usize| scope.rounding.below(findings.reaches[at]);
        open.retain(|&at| next[at] > D::default() && doubt.above(next[at]) >= least(at));
        findings.find_targets(open.clone(), &|at, distance| doubt.above(distance) >= next[at])?;
        open.retain(|&at| findings.forward[at] == D::INFINITE);
    }
    findings.settle(&open)?;
    findings.finish()
}

/// Sources go by their places in `sources`.
struct Findings<'s, 'a, D: Metric> {
    prober: &'s mut ArcProber<'a, D>,
    sources: &'s [Vertex],
    targets: Option<&'s [Vertex]>,
    from_targets: bool,
    /// By vertex: whether it is a target that has not been searched from.
    is_unsearched: Vec<bool>,
    farthest: FarthestTargets,
    /// The largest distance to a target that has been searched from, added up from there.
    reaches: Vec<D>,
    /// The largest distance to any target, for the sources that have been searched from.
    forward: Vec<D>,
}

impl<D: Metric> Findings<'_, '_, D> {
    fn unsearched(&self) -> Vec<Vertex> {
        (0..).zip(&self.is_unsearched).filter(|&(_, &is)| is).map(|(v, _)| v).collect()
    }

    /// Searches from targets until each `open` source has one at a distance that `is_sought`, or
    /// has been settled.
    fn find_targets(
        &mut self,
        mut open: Vec<usize>,
        is_sought: &dyn Fn(usize, D) -> bool,
    ) -> Result<(), Stop> {
        let (search, mut searches) = (self.prober.scope.size().search(), 0);
        let mut stall = Stall::new(open.len(), search, None);
        while !open.is_empty() && !stall.justifies_measuring(open.len()) {
            let spread = open.iter().copied().step_by(open.len().div_ceil(round_size(searches)));
            let chosen = Vec::from_iter(spread);
            let found = self.search_sources(&chosen)?;
            open.retain(|&at| self.forward[at] == D::INFINITE);
            if !self.from_targets && found.len() >= open.len() {
                break;
            }
            self.search_targets(&found, &mut |column| {
                open.retain(|&at| column[at] == D::INFINITE || !is_sought(at, column[at]));
            })?;
            searches += chosen.len() + found.len();
            stall.spend((chosen.len() + found.len()) as u64 * search);
            stall.note_open(open.len());
        }
        self.settle(&open)
    }

    /// Settles sources by searches alone.
    fn settle(&mut self, places: &[usize]) -> Result<(), Stop> {
        if !self.from_targets {
            let starts = Vec::from_iter(places.iter().map(|&at| self.sources[at]));
            let found = search_each(self.prober, &starts, self.targets)?;
            places.iter().zip(found).for_each(|(&at, far)| self.forward[at] = far);
            return Ok(());
        }
        let unsearched = self.unsearched();
        if unsearched.len() <= places.len() {
            return self.search_targets(&unsearched, &mut |_| ());
        }
        places.chunks(LARGEST_ROUND).try_for_each(|round| {
            let found = self.search_sources(round)?;
            self.search_targets(&found, &mut |_| ())
        })
    }

    /// Returns the unsearched targets that tie for the farthest of one of these sources.
    fn search_sources(&mut self, places: &[usize]) -> Result<Vec<Vertex>, Stop> {
        let (scope, targets, is_unsearched) =
            (self.prober.scope, self.targets, &self.is_unsearched);
        let _memory =
            scope.job.control.reserve(places.len() * size_of::<Vertex>() * is_unsearched.len())?;
        let starts = Vec::from_iter(places.iter().map(|&at| (self.sources[at], Way::Forward)));
        let probes = self.prober.probe(&starts, |_, eccentricity, search| {
            let far = targets.map_or(eccentricity, |targets| search.farthest_of(targets));
            let ties = |&v: &Vertex| {
                scope.rounding.above(search.distances()[v as usize]) >= scope.rounding.below(far)
                    && is_unsearched[v as usize]
            };
            Ok((far, Vec::from_iter(search.reached().iter().copied().filter(ties))))
        })?;
        let mut found = Vec::new();
        for (&at, (far, tied)) in places.iter().zip(probes.into_iter().map(|probe| probe.found)) {
            self.forward[at] = far;
            found.extend(tied);
        }
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }

    /// Hands `read` the distances from the sources to each of `targets`.
    fn search_targets(
        &mut self,
        targets: &[Vertex],
        read: &mut dyn FnMut(&[D]),
    ) -> Result<(), Stop> {
        let (scope, sources) = (self.prober.scope, self.sources);
        for round in targets.chunks(LARGEST_ROUND) {
            let _memory =
                scope.job.control.reserve(round.len() * size_of_val(&self.reaches[..]))?;
            let starts = Vec::from_iter(round.iter().map(|&v| (v, Way::Backward)));
            let probes = self.prober.probe(&starts, |_, _, search| {
                Ok(Vec::from_iter(sources.iter().map(|&v| search.distances()[v as usize])))
            })?;
            for (target, column) in probes.into_iter().map(|probe| (probe.start, probe.found)) {
                self.is_unsearched[target as usize] = false;
                self.farthest.note(target, &column, &self.reaches, scope.rounding);
                read(&column);
                let finite = self.reaches.iter_mut().zip(column).filter(|it| it.1 < D::INFINITE);
                finite.for_each(|(reach, distance)| *reach = reach.greater(distance));
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<D>, Stop> {
        let Self { prober, sources, targets, farthest, reaches, mut forward, .. } = self;
        if self.from_targets {
            return Ok(reaches);
        }
        farthest.add_up_forward(prober, sources, targets, &reaches, &mut forward)?;
        Ok(forward)
    }
}

#[cfg(test)]
mod tests {
    use diam_graph::Dijkstra;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::arcs::scope::ArcScope;
    use crate::{Algorithm, Job, Options, WeightedDigraph};

    #[test]
    fn some_targets_give_the_bits_of_searches_from_either_end() {
        let options = Options::new();
        for seed in 0..24 {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let graph = match seed % 4 {
                0 => diam_gen::road(700, seed),
                1 => diam_gen::grid(20, 25),
                2 => diam_gen::small_components(300, 20, seed),
                _ => diam_gen::random_tree(2 + seed as usize * 20, seed),
            };
            let (n, both) =
                (graph.vertex_count(), graph.edges().flat_map(|[u, v]| [[u, v], [v, u]]));
            let arcs = Vec::from_iter(both.filter(|_| rng.random_bool(0.95)));
            let length = |_| f64::from(rng.random_range(seed as u32 % 2..4)) / 10.0;
            let lengths = Vec::from_iter(arcs.iter().map(length));
            let network = WeightedDigraph::from_arcs(n, &arcs, &lengths).unwrap();
            let mut some =
                |share| Vec::from_iter(graph.vertices().filter(|_| rng.random_bool(share)));
            let (sources, targets) = (some(0.9), some([0.5, 0.02, 1.0][seed as usize % 3]));

            let job = Job::new(&options);
            let scope =
                ArcScope::new(network.forward(), Some(network.backward()), None, &job).unwrap();
            let dissection = Dissection::new(scope.network(), job.control).unwrap();
            let mut expected = [vec![0.0; sources.len()], vec![0.0; sources.len()]];
            let [mut forward, mut backward] = Way::BOTH.map(|way| Dijkstra::new(scope.arcs(way)));
            for (far, &source) in expected[0].iter_mut().zip(&sources) {
                forward.run_plain(source);
                *far = forward.farthest_of(&targets);
            }
            for &target in &targets {
                backward.run_plain(target);
                for (far, &source) in expected[1].iter_mut().zip(&sources) {
                    *far = f64::max(*far, backward.farthest_of(&[source]));
                }
            }
            for (from_targets, expected) in [false, true].into_iter().zip(expected) {
                let prober = &mut ArcProber::<f64>::new(&scope, Algorithm::Separators).unwrap();
                let found = rounded_eccentricities(
                    prober,
                    &dissection,
                    &sources,
                    Some(&targets),
                    from_targets,
                );
                assert_eq!(found.unwrap(), expected, "seed {seed}, from targets: {from_targets}");
            }
        }
    }
}
