//! From the traffic to its flows: the types, the regions, the tasks and their memory.

use diam_graph::flows::{
    FlowError, Flows, PathCount, Share, Traffic, WideCount, add_in_order, widening,
};
use diam_graph::{Control, Stop};

use super::counted::CountedHierarchy;
use super::descent::Setting;
use super::sources::{Task, follow};
use super::tile::LANES;
use crate::contract::{Hierarchy, TiedArcs};
use crate::dissect::tree::{Position, Tree};
use crate::lanes::cell::Cell;
use crate::lengths::CellType;
use crate::merge::{Division, Member, Prices, Region, STAYS};
use crate::network::Sides;

/// As measured.
const PRICES: Prices = Prices { target: 15, link: Some(1000), column: 30 };

/// A task takes so many of the targets that stay with a root, or so many of the sources of a root
/// that has no children.
const TARGETS_OF_A_TASK: usize = 4 * LANES;
const SOURCES_OF_A_TASK: usize = 16 * LANES;

/// Without a memory limit, a batch of patterns has this much for each vertex, and in a small network
/// as for so many.
const BYTES_PER_VERTEX: usize = 256;
const FEWEST_VERTICES: usize = 1 << 19;

/// A task holds up to about this many times its batch.
const PEAK: usize = 8;

/// With less, patterns are no longer what fills the memory.
const FEWEST_BYTES: usize = 1 << 12;

/// What decides the sizes of regions and of batches. Neither changes more than the last digits.
#[derive(Clone, Copy)]
struct Plan {
    prices: Prices,
    bytes: usize,
}

/// What the flows cost, as a multiple of the plain sums of hops on the same network.
pub(crate) fn multiple_of_sums(traffic: &Traffic) -> f64 {
    match CellType::holding(traffic.longest as f64) {
        CellType::U16 | CellType::I32 => 6.0,
        CellType::I64 => 8.0,
        CellType::U128 | CellType::F64 => 40.0,
    }
}

/// `arcs` are those of `traffic`, and `tree` is their dissection.
pub(crate) fn measure(
    arcs: Sides,
    tree: &Tree,
    traffic: &Traffic,
    control: &Control,
) -> Result<Flows, Stop> {
    let narrow = match CellType::holding(traffic.longest as f64) {
        CellType::U16 | CellType::I32 => measure_in::<i32, f64>,
        CellType::I64 => measure_in::<i64, f64>,
        CellType::U128 | CellType::F64 => measure_in::<u128, f64>,
    };
    let plan =
        Plan { prices: PRICES, bytes: tree.depth.len().max(FEWEST_VERTICES) * BYTES_PER_VERTEX };
    widening(
        || narrow(arcs, tree, traffic, plan, control),
        || measure_in::<u128, WideCount>(arcs, tree, traffic, plan, control),
    )
}

fn measure_in<C: Cell, N: PathCount>(
    arcs: Sides,
    tree: &Tree,
    traffic: &Traffic,
    Plan { prices, bytes }: Plan,
    control: &Control,
) -> Result<Flows, FlowError> {
    let n = tree.depth.len();
    let _memory = control.reserve(n * size_of::<([f64; 2], [(Member, Position); 2])>())?;
    let by_position =
        |weights: &[f64]| Vec::from_iter(tree.vertex_at.iter().map(|&v| weights[v as usize]));
    let (sources, targets) = (&by_position(traffic.sources), &by_position(traffic.targets));

    let cell_of = |ends, _| match traffic.lengths {
        [] => C::ONE,
        lengths => {
            traffic.forward.index_of(ends).map_or(C::INFINITE, |arc| C::from_code(lengths[arc]))
        }
    };
    let contracted = Hierarchy::new(arcs, &cell_of, tree, TiedArcs::Kept, control)?;
    let is_target = &Vec::from_iter(targets.iter().map(|&weight| weight > 0.0));
    let (roots, hierarchy) = rayon::join(
        || Division { tree, hierarchy: &contracted, is_target, prices }.roots(),
        || CountedHierarchy::<C, N>::new(&contracted, tree, traffic, control),
    );
    drop(contracted);
    let hierarchy = &hierarchy?;
    let cutoff = traffic.has_cutoff.then(|| C::from_code(traffic.longest));
    let setting = &Setting {
        hierarchy,
        sources,
        targets,
        cutoff,
        is_halved: traffic.is_symmetric(),
        control,
    };
    let staying = Vec::from_iter(roots.iter().map(staying_targets));
    let tasks =
        Vec::from_iter(roots.iter().zip(&staying).flat_map(|(root, staying)| tasks(root, staying)));

    let slots = hierarchy.slot(n as Position);
    let _flows = control.reserve((slots + traffic.flow_count()) * size_of::<f64>())?;
    let free = control.available_memory();
    let mut bytes = bytes.min(free / PEAK / 2);
    let mut threads =
        free / (PEAK * bytes + Share::HELD_BY_A_THREAD * slots * size_of::<f64>()).max(1);
    loop {
        let mut by_slot = vec![0.0; slots];
        let task = |at: usize| Ok(follow(&tasks[at], setting, bytes)?);
        // Smaller batches change the last digits, so fewer threads are tried first.
        match add_in_order(&mut by_slot, [tasks.len(), threads], control, &task) {
            Err(FlowError::Stopped(Stop::MemoryLimit)) if threads > 1 => threads = 1,
            Err(FlowError::Stopped(Stop::MemoryLimit)) if bytes > FEWEST_BYTES => bytes /= PEAK,
            Err(error) => return Err(error),
            Ok(()) => {
                let flows = hierarchy.unpack(by_slot, traffic, control)?;
                let is_finite = flows.iter().all(|flow| flow.is_finite());
                return if is_finite { Ok(flows) } else { Err(FlowError::TooManyPaths) };
            }
        }
    }
}

/// The targets that stay with a root that has children, as regions of nothing but an interface.
fn staying_targets(root: &Region) -> Vec<Region> {
    let region = |targets: &[Position]| Region {
        interface: targets.to_vec(),
        loose: targets.iter().map(|&position| Member { position, owner: STAYS }).collect(),
        target_count: targets.len(),
        ..Region::default()
    };
    root.targets
        .chunks(TARGETS_OF_A_TASK)
        .filter(|_| !root.children.is_empty())
        .map(region)
        .collect()
}

fn tasks<'r>(root: &'r Region, staying: &'r [Region]) -> Vec<Task<'r>> {
    let all = &root.positions;
    let task = |(part, owner), sources| Task { root, part, owner, sources };
    let mut tasks = Vec::new();
    if root.children.is_empty() {
        let sources = all.clone().step_by(SOURCES_OF_A_TASK);
        tasks.extend(
            sources.map(|it| task((root, STAYS), it..all.end.min(it + SOURCES_OF_A_TASK as u32))),
        );
    }
    let parts = root.children.iter().zip(0..).chain(staying.iter().map(|part| (part, STAYS)));
    tasks.extend(parts.map(|part| task(part, all.clone())));
    tasks.retain(|task| task.part.target_count > 0);
    tasks
}

#[cfg(test)]
mod tests {
    use diam_graph::{Digraph, Graph};
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::dissect::order::{Piece, elimination_order};
    use crate::network::Network;

    /// The tests of `diam` hold undivided networks to exact fractions. Real prices divide only large ones.
    #[test]
    fn small_regions_and_batches_give_the_flows_of_an_undivided_network() {
        let control = &Control::new();
        for seed in 0..120 {
            let rng = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
            let n = rng.random_range(20..700);
            let graph: Graph = match seed % 6 {
                0 => diam_gen::road(n, seed),
                1 => diam_gen::grid(n / 20, 20),
                2 => diam_gen::with_hubs(&diam_gen::delaunay(n, seed), 2, 9, seed),
                3 => diam_gen::disjoint_union(&[diam_gen::road(n, seed), diam_gen::cycle(40)]),
                4 => diam_gen::gnm(n / 2, n * 2 / 3, seed),
                _ => diam_gen::apollonian(n, seed),
            };
            let (n, is_directed) = (graph.vertex_count(), rng.random_bool(0.4));
            let mut arcs = Vec::from_iter(graph.edges().flat_map(|[u, v]| [[u, v], [v, u]]));
            arcs.retain(|_| !is_directed || rng.random_bool(0.85));
            let both = Digraph::from_arcs(n, &arcs).unwrap();
            let (forward, backward) = (both.forward(), is_directed.then(|| both.backward()));
            let spread = [1, 3, 50][rng.random_range(0..3)];
            let length = |[u, v]: [u32; 2]| 1 + u128::from((u ^ v) + (u & v) * 7) % spread;
            let mut weights =
                |share| {
                    Vec::from_iter((0..n).map(|_| {
                        f64::from(rng.random_range(1..4) * u8::from(rng.random_bool(share)))
                    }))
                };
            let (sources, others) = (&weights([1.0, 0.5][seed as usize / 6 % 2]), &weights(0.3));
            let has_cutoff = rng.random_bool(0.5);
            let traffic = &Traffic {
                forward,
                backward,
                lengths: &Vec::from_iter(forward.ends().map(length)),
                longest: spread * if has_cutoff { rng.random_range(1..16) } else { n as u128 },
                has_cutoff,
                sources,
                targets: if rng.random_bool(0.6) { sources } else { others },
                by_arc: true,
            };

            let arcs = Network::<u32>::from((forward, backward)).arcs;
            let Piece { graph, names } = Piece::of(arcs);
            let order = elimination_order(&graph, usize::MAX, control).unwrap().unwrap();
            let tree = &Tree::new(order, &names, control).unwrap();
            let plan = |link, bytes| Plan { prices: Prices { target: 1, link, column: 0 }, bytes };
            let whole =
                measure_in::<i32, f64>(arcs, tree, traffic, plan(None, usize::MAX), control);
            let plan = plan(Some(1), [1 << 10, 1 << 30][rng.random_range(0..2)]);
            let divided =
                [measure_in::<i32, f64>, measure_in::<u128, WideCount>][usize::from(seed % 5 == 0)];
            let divided = divided(arcs, tree, traffic, plan, control);
            // An undirected edge has its whole flow on the same arc, since both have one hierarchy.
            for (whole, divided) in whole.unwrap().into_iter().zip(divided.unwrap()) {
                assert!((whole - divided).abs() <= 1e-12 * whole, "seed {seed}: {whole} {divided}");
            }
        }
    }
}
