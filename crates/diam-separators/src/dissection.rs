//! A network, cut up and ready to be measured.

use std::marker::PhantomData;

use diam_graph::{Control, Cutoff, Reservation, Stop, Vertex};

use crate::dissect::order::{self, Piece};
use crate::dissect::tree::{self, Tree};
use crate::lengths::{self, CellScale, distance_bound};
use crate::measurement::{Distance, Eccentricities, Findings, Measurement};
use crate::network::{AnyArcs, AnyLength, Network, Sides};
use crate::pass;
use crate::price::{self, Workload};
use crate::problem::{Problem, longest_needed};
use crate::request::{Request, Wants};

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
        let pairs = (pairs as f64).min((arcs.vertex_count() as f64).powi(2));
        let workload = Workload { arcs, wants: request.wants(), cutoffs: request.cutoffs(), pairs };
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
