//! A network, cut up and ready to be measured.

use std::marker::PhantomData;

use diam_graph::flows::{Flows, Traffic};
use diam_graph::{Control, Cutoff, Reservation, Stop, Vertex};

use crate::dissect::order::{self, Piece};
use crate::dissect::tree::{self, Tree};
use crate::lengths::{self, CellScale, distance_bound};
use crate::measurement::{Distance, Eccentricities, Findings, Measurement};
use crate::network::{AnyArcs, AnyLength, Network, Sides};
use crate::price::{self, Workload};
use crate::problem::{Problem, longest_needed};
use crate::request::{Request, Wants};
use crate::{flows, pass};

/// A network and its nested separators. It can be measured any number of times.
///
/// Dissecting takes about O(m log n) time on roads and meshes, and linear memory.
pub struct Dissection<'g, D> {
    parts: Parts<'g>,
    distance: PhantomData<D>,
}

/// A [`Dissection`] of any type, so that the engine is compiled once.
struct Parts<'g> {
    arcs: Sides<'g>,
    tree: Tree,
    /// No finite distance is larger.
    bound: f64,
    _memory: Reservation,
}

impl<'g, D: Distance> Dissection<'g, D> {
    /// Dissects any network, however wide its separators are.
    pub fn new(network: impl Into<Network<'g, D>>, control: &Control) -> Result<Self, Stop> {
        let parts = Parts::new(network.into().arcs, usize::MAX, control)?;
        Ok(Self { parts: parts.expect("no separator is wider than that"), distance: PhantomData })
    }

    /// Gives up, and early if it can, once measuring would cost more than `budget`: counted work,
    /// in units of about a nanosecond of one thread.
    pub fn within(
        network: impl Into<Network<'g, D>>,
        budget: u64,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        Ok(Self::priced(network, &Request::new(), u64::MAX, budget, control)?.map(|it| it.0))
    }

    /// Measures the distances from every source to every target, without visiting each pair.
    ///
    /// Memory grows with the square of the widest separator. Under a tight limit fewer patterns are
    /// merged and fewer threads work, before it fails.
    pub fn measure(&self, request: &Request<D>, control: &Control) -> Result<Measurement<D>, Stop> {
        let last = request.cutoffs().pop().into_iter().collect();
        let findings = self.parts.measure(request.wants(), last, control)?.swap_remove(0);
        Ok(Measurement { findings, distance: PhantomData })
    }

    /// As [`Self::measure`], for each of the request's cutoffs. Without any, there is one answer.
    pub fn measure_each(
        &self,
        request: &Request<D>,
        control: &Control,
    ) -> Result<Vec<Measurement<D>>, Stop> {
        let each = self.parts.measure(request.wants(), request.cutoffs(), control)?;
        Ok(each
            .into_iter()
            .map(|findings| Measurement { findings, distance: PhantomData })
            .collect())
    }

    /// As [`Self::within`], for this request, with the price of the work that is left. `pairs`
    /// counts the pairs within its widest cutoff.
    #[doc(hidden)]
    pub fn priced(
        network: impl Into<Network<'g, D>>,
        request: &Request<D>,
        pairs: u64,
        budget: u64,
        control: &Control,
    ) -> Result<Option<(Self, u64)>, Stop> {
        let arcs = network.into().arcs;
        let workload = Workload::new(arcs, request, pairs);
        let priced = Parts::priced(&workload, arcs, budget, control)?;
        Ok(priced.map(|(parts, price)| (Self { parts, distance: PhantomData }, price)))
    }

    /// What dissecting and measuring cost, however good the separators.
    #[doc(hidden)]
    pub fn least_price(network: impl Into<Network<'g, D>>) -> u64 {
        price::least(network.into().arcs)
    }

    /// Each vertex's largest finite distance to one of `targets`, or to any vertex. It skips what is
    /// too near to matter, and so takes less time than [`Self::measure`].
    pub fn eccentricities(
        &self,
        targets: Option<&[Vertex]>,
        control: &Control,
    ) -> Result<Eccentricities<D>, Stop> {
        Ok(Eccentricities::new(self.measure(&Request::only_farthest(targets), control)?.findings))
    }

    /// The most vertices in one separator.
    pub fn widest_separator(&self) -> usize {
        self.parts.tree.nodes.iter().map(|node| node.own as usize).max().unwrap_or(0)
    }

    /// The width of the tree decomposition that the separators give: at least the treewidth.
    pub fn width(&self) -> usize {
        self.parts.tree.width()
    }
}

/// No finite distance in the network is larger.
pub fn longest_distance_at_most<D>(network: Network<D>, control: &Control) -> Result<f64, Stop> {
    let _memory = control.reserve(network.arcs.vertex_count() * lengths::BYTES_PER_VERTEX)?;
    Ok(distance_bound(network.arcs))
}

/// The network of some traffic, cut up and ready for its flows to be found.
pub struct FlowDissection<'g> {
    parts: Parts<'g>,
    traffic: Traffic<'g>,
}

impl<'g> FlowDissection<'g> {
    /// With the price of the work that is left, unless that is above `budget`. `pairs` is the number
    /// of those that count. With no limit to the budget, there is always a dissection.
    pub fn priced(
        traffic: Traffic<'g>,
        pairs: u64,
        budget: u64,
        control: &Control,
    ) -> Result<Option<(Self, u64)>, Stop> {
        let arcs = Network::<u32>::from((traffic.forward, traffic.backward)).arcs;
        let request = Request::<u32>::new().with_per_vertex(!traffic.is_symmetric());
        let multiple = flows::multiple_of_sums(&traffic);
        let workload = Workload { multiple, ..Workload::new(arcs, &request, pairs) };
        let priced = match budget {
            u64::MAX => Parts::new(arcs, usize::MAX, control)?.map(|parts| (parts, budget)),
            _ => Parts::priced(&workload, arcs, budget, control)?,
        };
        Ok(priced.map(|(parts, price)| (Self { parts, traffic }, price)))
    }

    /// The flows. Under a tight memory limit fewer threads work, and then fewer patterns are merged.
    pub fn measure(&self, control: &Control) -> Result<Flows, Stop> {
        flows::measure(self.parts.arcs, &self.parts.tree, &self.traffic, control)
    }
}

impl<'g> Parts<'g> {
    fn new(arcs: Sides<'g>, widest: usize, control: &Control) -> Result<Option<Self>, Stop> {
        let (n, arc_count) = (
            arcs.vertex_count(),
            arcs.forward.arc_count() + arcs.backward.map_or(0, AnyArcs::arc_count),
        );
        let mut memory =
            control.reserve(order::memory(n, arc_count) + n * lengths::BYTES_PER_VERTEX)?;
        let order = || {
            let Piece { graph, names } = Piece::of(arcs);
            order::elimination_order(&graph, widest, control).map(|order| (order, names))
        };
        let (order, bound) = rayon::join(order, || distance_bound(arcs));
        let (Some(order), names) = order? else { return Ok(None) };
        memory.resize(order.memory() + size_of_val(&names[..]) + n * tree::BYTES_PER_VERTEX)?;
        let tree = Tree::new(order, &names, control)?;
        memory.resize(tree.memory())?;
        Ok(Some(Self { arcs, tree, bound, _memory: memory }))
    }

    fn priced(
        workload: &Workload,
        arcs: Sides<'g>,
        budget: u64,
        control: &Control,
    ) -> Result<Option<(Self, u64)>, Stop> {
        let Some(widest) = workload.widest_separator(budget) else { return Ok(None) };
        let Some(parts) = Self::new(arcs, widest, control)? else { return Ok(None) };
        let longest = longest_needed(parts.bound, &workload.cutoffs);
        let price =
            workload.price(&parts.tree, parts.bound, CellScale::new(arcs, longest, control)?.cells);
        Ok((price <= budget).then_some((parts, price)))
    }

    fn measure(
        &self,
        wants: Wants,
        cutoffs: Vec<Cutoff<AnyLength>>,
        control: &Control,
    ) -> Result<Vec<Findings>, Stop> {
        let problem = Problem::new((self.arcs, &self.tree, self.bound), wants, cutoffs, control)?;
        pass::measure(&problem, control)
    }
}
