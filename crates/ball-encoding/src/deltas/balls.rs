//! The implicit algorithm, one radius at a time.

use diam_graph::{Control, Reservation, Stop, Vertex};

use super::expand::expand_in_order;
use super::order::{draw_sample, order_balls};
use super::workspace::Workspace;
use super::{DeltaEncoding, NeighbourSets, expand_balls};

/// With fewer vertices, storing all balls takes little room, and every radius gets its own order.
const LEAST_TO_KEEP_ORDER: usize = 1 << 12;

/// An order is kept until its deltas are this many times as large as when it was chosen.
const TOLERATED_GROWTH: u64 = 2;

/// All balls of one radius as a [`DeltaEncoding`], and the step to the next radius: the algorithm
/// of the paper's section 4. It sees the graph only through [`NeighbourSets`].
///
/// On an efficient structure for a graph of distance VC-dimension d ≥ 2, a step takes Õ(n^(2−1/d))
/// time and space with high probability. The seed affects only those costs. The balls are right
/// whenever the structure's answers are, and do not depend on the number of threads.
///
/// ```
/// use ball_encoding::{DeltaBalls, GraphSets};
/// use diam_graph::{Control, Graph};
///
/// let graph = Graph::from_edges(5, &[[0, 1], [1, 2], [2, 3]])?;
/// let mut balls = DeltaBalls::new(GraphSets::of_graph(&graph, 0), 0, &Control::new())?;
/// balls.step()?;
/// assert_eq!(balls.ball_sizes(), [2, 3, 3, 2, 1]);
/// while balls.step()? {}
/// assert_eq!(balls.radius(), 3); // the diameter of the widest component
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct DeltaBalls<S> {
    structure: S,
    seed: u64,
    control: Control,
    radius: u32,
    encoding: DeltaEncoding,
    sizes: Vec<u32>,
    /// The total size of the deltas at the radius that the order was chosen for.
    fresh_size: u64,
    /// Whether the deltas grew so fast that the order is unlikely to last another step.
    is_growing_fast: bool,
    /// Whether it is known that no ball can grow.
    complete: bool,
    _reservation: Reservation,
}

impl<S: NeighbourSets> DeltaBalls<S> {
    /// The balls of radius 0. `structure` may be a reference.
    pub fn new(structure: S, seed: u64, control: &Control) -> Result<Self, Stop> {
        let n = structure.vertex_count();
        // Two generations of sizes, and the homes of the stored balls.
        let _reservation = control.reserve(4 * size_of::<u32>() * n)?;
        Ok(Self {
            structure,
            seed,
            control: control.clone(),
            radius: 0,
            encoding: DeltaEncoding::singletons(n, control)?,
            sizes: vec![1; n],
            fresh_size: 0,
            is_growing_fast: false,
            complete: n <= 1,
            _reservation,
        })
    }

    /// Grows the balls by one edge. If none grows it returns `false` and changes nothing, and
    /// neither does a [`Stop`].
    pub fn step(&mut self) -> Result<bool, Stop> {
        if self.complete {
            return Ok(false);
        }
        let kept = self.expand_in_kept_order()?;
        let is_fresh = kept.is_none();
        let encoding = match kept {
            Some(encoding) => encoding,
            None => self.expand_in_fresh_order()?,
        };
        let mut sizes = vec![0; self.sizes.len()];
        encoding.for_each_ball(&self.control, |place, _, size| {
            sizes[encoding.order()[place] as usize] = size;
        })?;
        let grew = sizes != self.sizes;
        self.complete = !grew || sizes.iter().all(|&size| size as usize == sizes.len());
        if grew {
            let size = encoding.total_size();
            if is_fresh {
                self.fresh_size = size;
            }
            // The leap from single vertices to neighbourhoods says nothing of later steps.
            self.is_growing_fast =
                self.radius > 0 && size > TOLERATED_GROWTH * self.total_delta_size();
            (self.encoding, self.sizes) = (encoding, sizes);
            self.radius += 1;
        }
        Ok(grew)
    }

    /// The next encoding, if the present order still suits it. No ball is stored for long then.
    fn expand_in_kept_order(&self) -> Result<Option<DeltaEncoding>, Stop> {
        if self.sizes.len() < LEAST_TO_KEEP_ORDER || self.radius == 0 || self.is_growing_fast {
            return Ok(None);
        }
        let limit = TOLERATED_GROWTH * self.fresh_size;
        expand_in_order(&self.structure, &self.encoding, limit, &self.control)
    }

    fn expand_in_fresh_order(&self) -> Result<DeltaEncoding, Stop> {
        let Self { structure, control, encoding, .. } = self;
        // The structure may have drawn its hash keys from the same seed.
        let sample = draw_sample(self.sizes.len(), !self.seed.wrapping_add(self.radius.into()));
        if self.radius == 0 {
            // Single vertices are as cheap in any order, so the order can come first.
            let singletons =
                DeltaEncoding::singletons_in(self.order_neighbourhoods(&sample)?, control)?;
            let expanded = expand_in_order(structure, &singletons, u64::MAX, control)?;
            return Ok(expanded.expect("there is no limit to exceed"));
        }
        let balls = expand_balls(structure, encoding, control)?;
        let list_ball = |index: usize, members: &mut Vec<Vertex>| {
            structure.list_differences(balls.empty(), balls.ball(sample[index]), members);
        };
        let order = order_balls(encoding.order(), sample.len(), &list_ball, control)?;
        DeltaEncoding::from_deltas(order, control, &|order, place, delta| {
            let before = if place == 0 { balls.empty() } else { balls.ball(order[place - 1]) };
            structure.list_differences(before, balls.ball(order[place]), delta);
        })
    }

    /// An order for the balls of radius 1, which stores only those round the `sample`.
    fn order_neighbourhoods(&self, sample: &[Vertex]) -> Result<Vec<Vertex>, Stop> {
        let Self { structure, control, encoding, .. } = self;
        let mut workspace = Workspace::new(structure, 1 + sample.len(), control)?;
        for (slot, &v) in (1..).zip(sample) {
            workspace.add_neighbours(structure, slot, &[v], control)?;
        }
        let list_ball = |index: usize, members: &mut Vec<Vertex>| {
            structure.list_differences(workspace.set(0), workspace.set(1 + index), members);
        };
        order_balls(encoding.order(), sample.len(), &list_ball, control)
    }

    /// The radius of the balls.
    pub fn radius(&self) -> u32 {
        self.radius
    }

    /// The number of vertices in the ball round each vertex, itself included.
    pub fn ball_sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The sum of the sizes of the deltas at this radius.
    pub fn total_delta_size(&self) -> u64 {
        self.encoding.total_size()
    }

    /// The balls themselves.
    pub fn encoding(&self) -> &DeltaEncoding {
        &self.encoding
    }
}
