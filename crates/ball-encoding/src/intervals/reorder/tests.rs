//! The orders that a step really chooses, against the bounds that it relies on.

use super::super::{IntervalBalls, grow::grow};
use super::*;

/// The balls of `radius`, as a step hands them to [`Order::choose`].
fn grown_balls(graph: &diam_graph::Graph, radius: u32) -> Distinct {
    let control = Control::new();
    let mut balls = IntervalBalls::new(graph, 1, &control).unwrap();
    (1..radius).for_each(|_| assert_eq!(balls.step(), Ok(true)));
    let (grown, _) = grow(&balls.balls, &balls.parts, balls.radius, 0, &control).unwrap();
    Distinct::among(grown, &control).unwrap()
}

/// The balls of a cycle, with the vertex at each place given by `positions`.
fn arcs(positions: &[u32], radius: u32) -> Distinct {
    let (n, control) = (positions.len() as u32, Control::new());
    let lists = Lists::build(Layout::new(positions.len(), 0), &control, |centre, ball| {
        let is_near = |at: u32| (at + n + radius - positions[centre]) % n <= 2 * radius;
        for place in (0..n).filter(|&place| is_near(positions[place as usize])) {
            append(ball, [place, place + 1]);
        }
    });
    Distinct::among(lists.unwrap(), &control).unwrap()
}

fn holds(grown: &Distinct, ball: u32, centre: u32) -> bool {
    super::super::sweep::contains(grown.ball(ball as usize), grown.first_places[centre as usize])
}

/// The intervals of all balls in the order `numbers`, by weight.
fn cost(grown: &Distinct, numbers: &[u32], weights: &[u32]) -> u64 {
    let intervals_of = |ball| {
        let runs = numbers.chunk_by(|&u, &v| holds(grown, ball, u) == holds(grown, ball, v));
        runs.filter(|run| holds(grown, ball, run[0])).count() as u64
    };
    (0..).zip(weights).map(|(ball, &weight)| u64::from(weight) * intervals_of(ball)).sum()
}

#[test]
fn weights_make_the_next_step_read_fewer_intervals() {
    let control = Control::new();
    let grown = grown_balls(&diam_gen::random_regular(1000, 4, 1), 4);
    // Every union reads its own ball and those of the hubs.
    let parts_with = |hubs: &[u32]| {
        let fill = |place, parts: &mut Vec<u32>| parts.extend([place as u32].iter().chain(hubs));
        Lists::build(Layout::new(grown.number_at.len(), 0), &control, fill).unwrap()
    };
    let (parts, read_once) = (parts_with(&[100, 300, 500, 700, 900]), parts_with(&[]));
    for seed in 0..3 {
        let weighted = Order::choose(&grown, &parts, seed, &control).unwrap();
        let unweighted = Order::choose(&grown, &read_once, seed, &control).unwrap();
        let [with, without] =
            [&weighted, &unweighted].map(|order| cost(&grown, &order.numbers, &weighted.readers));
        assert!(2 * with < without, "{with} intervals against {without}");
    }
}

#[test]
fn a_sample_is_enlarged_exactly_when_its_order_is_above_the_bound() {
    let (n, root, control) = (600, 25, Control::new());
    let grown = arcs(&vcdim_core::sample(n, n, 1), 100);
    let weights: Vec<u32> = (0..n as u32).map(|ball| 1 + ball % 7).collect();
    let bound = root * weights.iter().map(|&weight| u64::from(weight)).sum::<u64>();
    let mut enlarged = 0;
    for size in 1..=20 {
        let first = order_by_sample(&grown, &weighted_sample(&weights, size, 2), &control).unwrap();
        let order = Order::within_bound(&grown, &weights, size, 2, &control).unwrap();
        assert!(cost(&grown, &order.numbers, &weights) <= bound, "{size} samples");
        assert_eq!(order.numbers != first, cost(&grown, &first, &weights) > bound);
        enlarged += usize::from(order.numbers != first);
    }
    assert!((3..=17).contains(&enlarged), "{enlarged}");
}

#[test]
fn the_smallest_sample_and_its_half_are_nets_for_the_differences_of_balls() {
    let grown = grown_balls(&diam_gen::grid(15, 15), 5);
    let n = grown.count() as u32;
    let weights: Vec<u32> = (0..n).map(|ball| if ball < 6 { 1000 } else { 1 }).collect();
    let total = f64::from(weights.iter().sum::<u32>());
    let pairs = (0..n).flat_map(|u| (0..u).map(move |v| (u, v)));
    let differ = |(u, v), element| holds(&grown, u, element) != holds(&grown, v, element);
    let weight_of =
        |pair| (0..n).filter(|&x| differ(pair, x)).map(|x| weights[x as usize]).sum::<u32>();
    // By the union bound, a sample fails this with a chance below 1 in 200.
    let is_net = |sample: &[u32]| {
        let epsilon = f64::from(100 * n * n).ln() / sample.len() as f64;
        let mut missed = pairs.clone().filter(|&pair| !sample.iter().any(|&x| differ(pair, x)));
        missed.all(|pair| f64::from(weight_of(pair)) < epsilon * total)
    };
    for seed in 0..10 {
        let sample = weighted_sample(&weights, SAMPLE_UNIT, seed);
        assert!(is_net(&sample) && is_net(&sample[..SAMPLE_UNIT / 2]), "seed {seed}");
    }
    let light_balls: Vec<u32> = (n - SAMPLE_UNIT as u32..n).collect();
    assert!(!is_net(&light_balls));
}
