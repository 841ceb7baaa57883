//! Every answer, read off a table of all distances.

use std::ops::Add;

use diam::{Algorithm, Distance, Error, Network, Number, Options, Vertex};

#[derive(Clone)]
pub struct Table<D> {
    pub directed: bool,
    /// The shortest arc from each vertex to each other.
    pub arcs: Vec<Vec<Option<D>>>,
    pub distances: Vec<Vec<Option<D>>>,
}

fn shorten<D: Distance>(known: &mut Option<D>, found: D) -> bool {
    let shorter = known.is_none_or(|known| found < known);
    if shorter {
        *known = Some(found);
    }
    shorter
}

pub fn real(number: impl Into<Number>) -> f64 {
    number.into().to_f64()
}

pub fn largest<D: Distance>(values: impl Iterator<Item = D>) -> D {
    values.fold(D::default(), |a, b| if b > a { b } else { a })
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!(
        found == expected || (found - expected).abs() <= 1e-12 * expected,
        "{found} {expected}"
    );
}

/// Whole sums are exact.
#[track_caller]
pub fn assert_sum<S: Into<Number>>(found: S, expected: S) {
    match (found.into(), expected.into()) {
        (Number::Real(found), Number::Real(expected)) => assert_close(found, expected),
        (found, expected) => assert_eq!(found, expected),
    }
}

impl<D: Distance + Add<Output = D>> Table<D> {
    pub fn new(n: usize, ends: &[[Vertex; 2]], lengths: &[D], directed: bool) -> Self {
        let mut arcs = vec![vec![None; n]; n];
        for (&[u, v], &length) in ends.iter().zip(lengths).filter(|([u, v], _)| u != v) {
            shorten(&mut arcs[u as usize][v as usize], length);
            if !directed {
                shorten(&mut arcs[v as usize][u as usize], length);
            }
        }
        let mut distances = arcs.clone();
        (0..n).for_each(|v| distances[v][v] = Some(D::default()));
        for via in 0..n {
            let onward = distances[via].clone();
            for row in &mut distances {
                let Some(first) = row[via] else { continue };
                for (known, second) in row.iter_mut().zip(&onward) {
                    second.map(|second| shorten(known, first + second));
                }
            }
        }
        let mut table = Self { directed, arcs, distances };
        if matches!(D::default().into(), Number::Real(_)) {
            table.add_up_from_the_start();
        }
        table
    }

    /// Floyd-Warshall rounds in another order, so Bellman-Ford supplies the last digits.
    fn add_up_from_the_start(&mut self) {
        let n = self.arcs.len();
        let pairs = (0..n).flat_map(|u| (0..n).map(move |v| (u, v)));
        let arcs: Vec<_> = pairs.filter_map(|(u, v)| Some((u, v, self.arcs[u][v]?))).collect();
        for (source, rough) in self.distances.iter_mut().enumerate() {
            let mut row = vec![None; n];
            row[source] = Some(D::default());
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &(u, v, length) in &arcs {
                    changed |= row[u].is_some_and(|here| shorten(&mut row[v], here + length));
                }
            }
            for (exact, rough) in row.iter().zip(&*rough) {
                assert_close(exact.map_or(0.0, real), rough.map_or(0.0, real));
            }
            *rough = row;
        }
    }

    pub fn component(&self, v: usize) -> Vec<usize> {
        let mutual = |&w: &usize| self.distances[v][w].and(self.distances[w][v]).is_some();
        (0..self.arcs.len()).filter(mutual).collect()
    }

    /// Asks every question, of the whole network and of its largest component.
    pub fn check(&self, network: &impl Network<Distance = D>, algorithms: &[Algorithm]) {
        let n = self.arcs.len();
        let mut components: Vec<_> = (0..n).map(|v| self.component(v)).collect();
        components.sort();
        components.dedup();
        let biggest = components.iter().rev().max_by_key(|c| c.len()).cloned().unwrap_or_default();
        for alone in [false, true] {
            let scope = if alone { biggest.clone() } else { (0..n).collect() };
            let count = if alone { components.len().min(1) } else { components.len() };
            for &algorithm in algorithms {
                let options =
                    Options::new().with_algorithm(algorithm).with_largest_component(alone);
                self.check_extremes(network, &options, &scope, &biggest, count);
                match diam::distances(network, &options.with_per_vertex(true)) {
                    Err(Error::Unsupported { .. }) if algorithm == Algorithm::Bounds => {}
                    answer => self.check_distances(&answer.unwrap(), &scope),
                }
            }
        }
    }

    fn between(&self, [u, v]: [Vertex; 2]) -> Option<D> {
        self.distances[u as usize][v as usize]
    }

    fn check_extremes(
        &self,
        network: &impl Network<Distance = D>,
        options: &Options,
        scope: &[usize],
        biggest: &[usize],
        components: usize,
    ) {
        let eccentricity = |v: usize| largest(scope.iter().filter_map(|&w| self.distances[v][w]));
        let values: Vec<D> = scope.iter().map(|&v| eccentricity(v)).collect();
        let diameter = largest(values.iter().copied());
        let least =
            biggest.iter().map(|&v| eccentricity(v)).reduce(|a, b| if b < a { b } else { a });
        let having = |value: D, among: &[usize]| -> Vec<Vertex> {
            among.iter().filter(|&&v| eccentricity(v) == value).map(|&v| v as Vertex).collect()
        };
        let center = having(least.unwrap_or_default(), biggest);

        let answer = diam::diameter(network, options).unwrap();
        assert_eq!(answer.value(), diameter, "{options:?}");
        assert_eq!(answer.endpoints().and_then(|e| self.between(e)), least.map(|_| diameter));
        let steps = answer.path().windows(2).map(|w| self.arcs[w[0] as usize][w[1] as usize]);
        assert_eq!(steps.fold(D::default(), |sum, step| sum + step.unwrap()), diameter);
        let arcs = scope.iter().flat_map(|&u| scope.iter().filter_map(move |&v| self.arcs[u][v]));
        let summary = answer.summary();
        assert_eq!(summary.edges(), Some(arcs.count() / if self.directed { 1 } else { 2 }));
        assert_eq!((summary.vertices(), summary.components()), (scope.len(), components));

        let answer = diam::radius(network, options).unwrap();
        assert_eq!(answer.value(), least.unwrap_or_default(), "{options:?}");
        assert!(answer.vertex().map_or(scope.is_empty(), |v| center.contains(&v)));

        let answer = diam::eccentricities(network, options).unwrap();
        assert_eq!(answer.values(), values, "{options:?}");
        assert!(answer.vertices().iter().map(|&v| v as usize).eq(scope.iter().copied()));
        assert_eq!(
            (answer.center(), answer.periphery()),
            (&center[..], &having(diameter, scope)[..])
        );

        let all =
            scope.iter().flat_map(|&u| scope.iter().filter_map(move |&v| self.distances[u][v]));
        for limit in [D::default(), largest(all.filter(|&d| d < diameter)), diameter] {
            let answer = diam::check(network, limit, options).unwrap();
            assert_eq!(answer.holds(), components <= 1 && diameter <= limit, "{options:?}");
            assert!(answer.endpoints().and_then(|e| self.between(e)).is_none_or(|d| d > limit));
        }
    }

    fn check_distances(&self, answer: &diam::Distances<D>, scope: &[usize]) {
        let mut all = Vec::new();
        assert_eq!(answer.per_vertex().unwrap().len(), scope.len());
        for (&v, figures) in scope.iter().zip(answer.per_vertex().unwrap()) {
            let others = scope.iter().filter(|&&w| w != v);
            let row: Vec<D> = others.filter_map(|&w| self.distances[v][w]).collect();
            assert_eq!((figures.vertex() as usize, figures.reached()), (v, row.len()));
            let total = row.iter().map(|&d| D::Sum::from(d)).sum();
            if answer.summary().engines() == [Algorithm::Separators] {
                assert_sum(figures.total_distance(), total);
            } else {
                assert_eq!(figures.total_distance(), total);
            }
            let positive = row.iter().map(|&d| real(d)).filter(|&d| d > 0.0);
            assert_close(figures.harmonic(), positive.map(f64::recip).sum());
            all.extend(row);
        }
        let (n, orders) = (scope.len() as u64, if self.directed { 1 } else { 2 });
        assert_eq!(answer.reachable_pairs() * orders, all.len() as u64);
        assert_eq!(answer.unreachable_pairs() * orders, n * n.saturating_sub(1) - all.len() as u64);
        assert_eq!(answer.diameter(), largest(all.iter().copied()));
        match all.iter().map(|&d| D::Sum::from(d)).sum::<D::Sum>().into() {
            Number::Whole(sum) => {
                assert_eq!(Number::Whole(sum / u128::from(orders)), answer.wiener_index().into())
            }
            Number::Real(sum) => assert_close(real(answer.wiener_index()), sum / orders as f64),
        }
        if let Some(counts) = answer.pairs_at_distance() {
            let mut expected = vec![0; real(answer.diameter()) as usize + 1];
            all.iter().for_each(|&d| expected[real(d) as usize] += 1);
            assert_eq!(counts, expected);
        }
    }
}
