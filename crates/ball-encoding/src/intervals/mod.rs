//! The interval encoding: section 3.2 of the paper.

mod grow;
mod lists;
mod reorder;
mod sweep;
mod twins;
#[cfg(target_arch = "x86_64")]
mod x86;

use diam_graph::{Control, Graph, Reservation, Stop, UNREACHED, Vertex};
use rayon::prelude::*;

use lists::{Layout, Lists, Meter};
use reorder::Order;
use twins::Distinct;

/// Bytes a vertex that last from step to step, beside the lists.
const LASTING_BYTES: usize = 12;

/// Bytes a place that a step needs for its tables, beside the lists and the traces.
const PASSING_BYTES: usize = 56;

/// Below this many vertices, a pass over them is not worth sharing among threads.
const PARALLEL_VERTICES: usize = 1 << 14;

/// What a step spends on a ball besides reading its parts, in intervals read.
const COST_PER_BALL: u64 = 16;

/// Every ball of one radius in a graph, each as a few intervals of one order of the vertices.
///
/// A [`step`](Self::step) unites the balls round each vertex's neighbours, finds an order that suits
/// the new radius, and rewrites the balls in it. With n vertices, m edges and distance VC-dimension
/// d ≥ 2, it takes Õ(m · n^(1−1/d)) time and space with high probability. The seed affects the
/// time alone, and the number of threads affects no result. The graph need not be connected.
///
/// Equal balls are stored once, and an order in which balls average two intervals or fewer is kept.
/// Memory is 8 bytes a stored interval, and four to five times that
/// during a step.
///
/// ```
/// use ball_encoding::IntervalBalls;
/// use diam_graph::{Control, Graph};
///
/// let path = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// let mut balls = IntervalBalls::new(&path, 0, &Control::new())?;
/// balls.step()?;
/// assert_eq!(balls.ball_sizes(), [2, 3, 3, 2]);
/// assert!(balls.contains(0, 1) && !balls.contains(0, 2));
/// while balls.step()? {}
/// assert_eq!(balls.radius(), 3); // the diameter
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct IntervalBalls {
    radius: u32,
    seed: u64,
    control: Control,
    /// Each vertex's place in the order. Vertices with equal balls share one.
    places: Vec<u32>,
    ball_sizes: Vec<u32>,
    /// How many vertices precede each place, and the end.
    vertices_before: Vec<u32>,
    /// The borders of the ball at each place.
    balls: Lists,
    /// For each place, the places whose balls make up its next ball, the largest first.
    parts: Lists,
    /// The sum of the balls' sizes.
    volume: u64,
    step_cost: u64,
    _memory: Reservation,
}

impl IntervalBalls {
    /// The balls of radius 0, in linear time. Every later step obeys `control`.
    pub fn new(graph: &Graph, seed: u64, control: &Control) -> Result<Self, Stop> {
        let n = graph.vertex_count();
        let memory = control.reserve(n * LASTING_BYTES)?;
        let (order, places) = search_order(graph, control)?;
        let step_cost = (2 * graph.edge_count() + n) as u64 + COST_PER_BALL * n as u64;
        let layout = Layout::new(n, step_cost);
        let balls = Lists::build(layout, control, |place, ball| {
            ball.extend([place as u32, place as u32 + 1]);
        })?;
        let parts = Lists::build(layout, control, |place, parts| {
            parts.push(place as u32);
            parts.extend(graph.neighbours(order[place]).iter().map(|&w| places[w as usize]));
        })?;
        Ok(Self {
            radius: 0,
            seed,
            control: control.clone(),
            places,
            ball_sizes: vec![1; n],
            vertices_before: (0..=n as u32).collect(),
            balls,
            parts,
            volume: n as u64,
            step_cost,
            _memory: memory,
        })
    }

    /// Grows every ball by one edge. Returns `false`, and changes nothing, if none can grow: the
    /// radius is then the largest finite distance. A [`Stop`] changes nothing either.
    pub fn step(&mut self) -> Result<bool, Stop> {
        let control = &self.control;
        control.check()?;
        let _tables = control.reserve(self.balls.len() * PASSING_BYTES)?;
        let (balls, parts) =
            grow::grow(&self.balls, &self.parts, self.radius, self.step_cost, control)?;
        let grown = Distinct::among(balls, control)?;
        let layout = Layout::new(grown.count(), self.step_cost);
        let seed = self.seed.wrapping_add(u64::from(self.radius));
        let (order, census) = layout.join(
            || Order::choose(&grown, &parts, seed, control),
            || Census::take(&grown, &self.vertices_before, layout),
        );
        let mut order = order?;
        if census.volume == self.volume {
            return Ok(false);
        }
        let moves = self.balls.layout().map_rows(|place| {
            let number = grown.number_at[place] as usize;
            Move { size: census.sizes[number], place: order.places[number] }
        });
        let parts = Lists::build(layout, control, |place, list| {
            let needed = parts.get(grown.first_place(order.numbers[place] as usize));
            move_parts(needed, &moves, list);
        })?;
        self.balls = order.rewrite(grown, control)?;

        let (places, sizes) = (&mut self.places, &mut self.ball_sizes);
        let move_vertex = |(place, size): (&mut u32, &mut u32)| {
            Move { place: *place, size: *size } = moves[*place as usize];
        };
        places.par_iter_mut().zip(sizes).with_min_len(PARALLEL_VERTICES).for_each(move_vertex);
        self.vertices_before.truncate(order.numbers.len() + 1);
        for (place, &number) in order.numbers.iter().enumerate() {
            self.vertices_before[place + 1] =
                self.vertices_before[place] + census.members[number as usize];
        }
        self.step_cost = layout.sum_rows(|place| {
            let reads = u64::from(order.readers[order.numbers[place] as usize]) + 1;
            reads * self.intervals_at(place) + COST_PER_BALL
        });
        self.parts = parts;
        self.volume = census.volume;
        self.radius += 1;
        control.report("growing balls", self.volume, (self.places.len() as u64).pow(2));
        Ok(true)
    }

    fn intervals_at(&self, place: usize) -> u64 {
        (self.balls.get(place).len() / 2) as u64
    }

    /// The radius of the balls: how many steps have grown one.
    pub fn radius(&self) -> u32 {
        self.radius
    }

    /// How many vertices each vertex's ball holds, its centre included.
    pub fn ball_sizes(&self) -> &[u32] {
        &self.ball_sizes
    }

    /// Whether `v` is within the radius of `u`, in logarithmic time. False if either does not exist.
    pub fn contains(&self, u: Vertex, v: Vertex) -> bool {
        let ends = self.places.get(u as usize).zip(self.places.get(v as usize));
        ends.is_some_and(|(&u, &v)| sweep::contains(self.balls.get(u as usize), v))
    }

    /// The size of the encoding as the paper counts it: the intervals of every vertex's ball.
    pub fn interval_count(&self) -> u64 {
        let members = |place| self.vertices_before[place + 1] - self.vertices_before[place];
        self.balls.layout().sum_rows(|place| u64::from(members(place)) * self.intervals_at(place))
    }

    /// The intervals that are held in memory, where equal balls count once.
    pub fn stored_interval_count(&self) -> u64 {
        (self.balls.value_count() / 2) as u64
    }

    /// How many of the balls differ.
    pub fn distinct_ball_count(&self) -> usize {
        self.balls.len()
    }

    /// A measure of the next step's work: the intervals that it will read, and a constant for each
    /// distinct ball. It depends on the graph, the seed and the radius alone.
    pub fn next_step_cost(&self) -> u64 {
        self.step_cost
    }
}

/// The distinct balls, counted in vertices.
struct Census {
    /// How many vertices each one holds.
    sizes: Vec<u32>,
    /// How many vertices have it as their ball.
    members: Vec<u32>,
    volume: u64,
}

impl Census {
    fn take(grown: &Distinct, vertices_before: &[u32], layout: Layout) -> Self {
        let between = |&[start, end]: &[u32; 2]| {
            vertices_before[end as usize] - vertices_before[start as usize]
        };
        let sizes: Vec<u32> = layout
            .map_rows(|number| sweep::intervals(grown.ball(number)).iter().map(between).sum());
        let mut members = vec![0; grown.count()];
        for (place, &number) in (0..).zip(&grown.number_at) {
            members[number as usize] += between(&[place, place + 1]);
        }
        let volume = sizes.iter().zip(&members).map(|(&a, &b)| u64::from(a) * u64::from(b)).sum();
        Self { sizes, members, volume }
    }
}

/// What a step makes of one place: its ball's new size, and its new place.
#[derive(Clone, Copy)]
struct Move {
    size: u32,
    place: u32,
}

/// Lists the new places of `parts`. Large balls come first, as they make others needless.
fn move_parts(parts: &[u32], moves: &[Move], moved: &mut Vec<u32>) {
    for &part in parts {
        let Move { size, place } = moves[part as usize];
        moved.extend([size, place]);
    }
    let pairs = moved.as_chunks_mut().0;
    pairs.sort_unstable_by_key(|&[size, place]| u64::from(!size) << 32 | u64::from(place));
    for at in 0..parts.len() {
        moved[at] = moved[2 * at + 1];
    }
    moved.truncate(parts.len());
    moved.dedup();
}

/// A first order of the vertices, and each one's place in it. While balls are too small for a sample
/// to tell apart they stay in this order, so it keeps neighbourhoods, chains and components
/// together: it is breadth-first, but runs along vertices of degree 2 at once.
fn search_order(graph: &Graph, control: &Control) -> Result<(Vec<Vertex>, Vec<u32>), Stop> {
    let mut order = Vec::with_capacity(graph.vertex_count());
    let mut places = vec![UNREACHED; graph.vertex_count()];
    let (mut head, mut meter) = (0, Meter::new(control));
    let hub = graph.vertices().max_by_key(|&v| graph.degree(v));
    for root in hub.into_iter().chain(graph.vertices()) {
        let mut reached = &[root][..];
        loop {
            let known = order.len();
            for &v in reached {
                if places[v as usize] == UNREACHED {
                    places[v as usize] = order.len() as u32;
                    order.push(v);
                }
            }
            meter.spend(reached.len())?;
            if let Some(&soon) = order.get(head + 8) {
                lists::prefetch(graph.neighbours(soon));
            }
            let in_chain = reached.len() == 2 && order.len() == known + 1;
            let Some(&next) = order.get(if in_chain { known } else { head }) else { break };
            head += usize::from(!in_chain);
            reached = graph.neighbours(next);
        }
    }
    Ok((order, places))
}
