//! A network, cut up and ready to be measured.

use std::marker::PhantomData;

use diam_graph::{Control, Reservation, Stop, Vertex};

use crate::ceiling::{self, ceiling};
use crate::cell::Cell;
use crate::close_calls::CloseCalls;
use crate::measurement::{Coded, Distance, Eccentricities, Findings, Measurement};
use crate::network::{Length, Network, Side, Sides};
use crate::order::{self, Piece};
use crate::request::{Request, Wants};
use crate::summary::Detail;
use crate::task::Task;
use crate::tree::{self, Tree};
use crate::{cost, real};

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
    ceiling: f64,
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
        let parts = Parts::within(network.into().arcs, budget, control)?;
        Ok(parts.map(|parts| Self { parts, distance: PhantomData }))
    }

    /// Measures the distances from every source to every target, without visiting each pair.
    ///
    /// Memory grows with the square of the widest separator. Under a tight limit fewer patterns are
    /// merged and fewer threads work, before it fails.
    pub fn measure(&self, request: &Request<D>, control: &Control) -> Result<Measurement<D>, Stop> {
        let last = &request.cutoffs[request.cutoffs.len().saturating_sub(1)..];
        let mut each = self.measure_each(&Request { cutoffs: last, ..*request }, control)?;
        Ok(each.swap_remove(0))
    }

    /// As [`Self::measure`], for each of the request's cutoffs. Without any, there is one answer.
    pub fn measure_each(
        &self,
        request: &Request<D>,
        control: &Control,
    ) -> Result<Vec<Measurement<D>>, Stop> {
        let given =
            request.cutoffs.iter().map(|it| (Some(it.limit().to_code() as u64), it.radius()));
        let radius = request.wants.cutoff.map_or(f64::INFINITY, |it| self.parts.value(it));
        let single = request.cutoffs.is_empty().then_some((request.wants.cutoff, radius));
        let measure = |(cutoff, radius)| {
            let wants = Wants { cutoff, ..request.wants };
            let mut findings = self.parts.measure(&wants, control)?;
            if !wants.summands.is_empty() || !wants.weights.is_empty() || wants.from_targets {
                crate::searched::fill_in(self.parts.arcs, &wants, radius, &mut findings, control)?;
            }
            Ok(Measurement { findings, distance: PhantomData })
        };
        given.chain(single).map(measure).collect()
    }

    /// As [`Self::within`], for this request, with the price of the work that is left. `pairs`
    /// counts the pairs within its widest cutoff.
    #[doc(hidden)]
    pub fn priced(
        network: impl Into<Network<'g, D>>,
        _request: &Request<D>,
        _pairs: u64,
        budget: u64,
        control: &Control,
    ) -> Result<Option<(Self, u64)>, Stop> {
        let with_price = |it: Self| (cost::of_tree(it.parts.arcs, &it.parts.tree), it);
        Ok(Self::within(network, budget, control)?.map(with_price).map(|(price, it)| (it, price)))
    }

    /// What dissecting and measuring cost, however good the separators.
    #[doc(hidden)]
    pub fn least_price(network: impl Into<Network<'g, D>>) -> u64 {
        cost::estimate(network.into().arcs, 0.0, 0.0)
    }

    /// Each vertex's largest finite distance to one of `targets`, or to any vertex. It skips what is
    /// too near to matter, and so takes less time than [`Self::measure`].
    pub fn eccentricities(
        &self,
        targets: Option<&[Vertex]>,
        control: &Control,
    ) -> Result<Eccentricities<D>, Stop> {
        let wants = Wants { per_vertex: true, only_farthest: true, targets, ..Wants::default() };
        Ok(Eccentricities::new(self.parts.measure(&wants, control)?))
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
            arcs.forward.arc_count() + arcs.backward.map_or(0, Side::arc_count),
        );
        let mut memory =
            control.reserve(order::memory(n, arc_count) + n * ceiling::BYTES_PER_VERTEX)?;
        let order = || {
            let Piece { graph, names } = Piece::of(arcs);
            order::elimination_order(&graph, widest, control).map(|order| (order, names))
        };
        let (order, ceiling) = rayon::join(order, || ceiling(arcs));
        let (Some(order), names) = order? else { return Ok(None) };
        memory.resize(order.memory() + size_of_val(&names[..]) + n * tree::BYTES_PER_VERTEX)?;
        let tree = Tree::new(order, &names, control)?;
        memory.resize(tree.memory())?;
        Ok(Some(Self { arcs, tree, ceiling, _memory: memory }))
    }

    fn within(arcs: Sides<'g>, budget: u64, control: &Control) -> Result<Option<Self>, Stop> {
        let Some(widest) = cost::widest_separator(arcs, budget) else { return Ok(None) };
        let parts = Self::new(arcs, widest, control)?;
        Ok(parts.filter(|parts| cost::of_tree(arcs, &parts.tree) <= budget))
    }

    fn value(&self, code: u64) -> f64 {
        if matches!(self.arcs.forward, Side::Real(_)) { f64::from_bits(code) } else { code as f64 }
    }

    fn measure(&self, wants: &Wants, control: &Control) -> Result<Findings, Stop> {
        let (arcs, n) = (self.arcs, self.arcs.vertex_count());
        let _memory = control.reserve(n * (size_of::<Coded>() + 3 * size_of::<bool>()))?;
        let (is_source, is_target) = (self.marks(wants.sources), self.marks(wants.targets));
        let per_vertex = wants.per_vertex || wants.harmonic;
        let cutoff = wants.cutoff.filter(|&cutoff| self.value(cutoff) < self.ceiling);
        let detail = match arcs.in_hops() {
            true if wants.distribution || wants.harmonic || cutoff.is_some() => Detail::Histogram,
            false if wants.harmonic => Detail::Reciprocals,
            _ => Detail::Nothing,
        };
        let task = Task {
            arcs,
            tree: &self.tree,
            code_of: &|length| if let Length::Whole(whole) = length { whole.into() } else { 0 },
            ceiling: self.ceiling,
            is_source: &is_source,
            is_target: &is_target,
            target_count: is_target.iter().filter(|&&is_target| is_target).count(),
            is_halved: !per_vertex && arcs.backward.is_none() && is_source == is_target,
            only_pairs: !per_vertex && detail == Detail::Histogram,
            only_farthest: wants.only_farthest,
            detail,
            harmonic: wants.harmonic,
            cutoff,
            bins: wants.bins.filter(|_| !arcs.in_hops()),
        };
        let task = Task { is_halved: task.is_halved && task.may_merge(), ..task };

        let mut figures = vec![Coded::default(); if task.only_pairs { 0 } else { n }];
        let mut findings = Findings::default();
        let mut outcome;
        let longest = |all: &[Coded]| all.iter().map(|it| it.farthest).max().unwrap_or(0);
        if let Side::Real(lengths) = arcs.forward {
            (outcome, findings.tolerance) = real::run(&task, lengths, &mut figures, control)?;
            let close_calls =
                CloseCalls { task: &task, arcs: lengths, tolerance: findings.tolerance, control };
            findings.searches = close_calls.at_cutoff(&mut figures, &mut outcome.pairs)?;
            (findings.total, findings.diameter) =
                (f64::code(pairwise_sum(&figures)), longest(&figures));
            if findings.tolerance > 0.0 && !wants.only_farthest && !wants.rough_diameter {
                let (diameter, searches) = close_calls.at_diameter(&figures)?;
                findings.diameter = diameter.to_bits();
                findings.searches += searches;
            }
        } else {
            outcome = task.run_whole(&mut figures, control)?;
            findings.total = figures.iter().map(|figures| figures.total).sum();
            findings.diameter = longest(&figures);
        }
        findings.reachable_pairs = figures.iter().map(|figures| u64::from(figures.reached)).sum();
        if task.only_pairs {
            let totals = outcome.pairs.iter().zip(0..).map(|(&pairs, at)| u128::from(pairs) * at);
            (findings.total, findings.diameter) = (totals.sum(), outcome.pairs.len() as u64 - 1);
            findings.reachable_pairs = outcome.pairs.iter().sum();
        }
        if task.bins.is_some() {
            findings.pairs_in_bin = outcome.pairs;
        } else if wants.distribution && arcs.in_hops() {
            findings.pairs = outcome.pairs;
        }
        let farthest = (0..).zip(&figures).filter(|(_, it)| it.reached > 0);
        findings.farthest_source = farthest.max_by_key(|(_, it)| it.farthest).map(|(v, _)| v);
        Ok(Findings {
            figures: if per_vertex { figures } else { Vec::new() },
            levels: outcome.levels,
            ..findings
        })
    }

    /// By position: whether the vertex is one of `vertices`, or true for all if there is no list.
    fn marks(&self, vertices: Option<&[Vertex]>) -> Vec<bool> {
        let mut marks = vec![vertices.is_none(); self.tree.position_of.len()];
        let positions =
            vertices.into_iter().flatten().filter_map(|&v| self.tree.position_of.get(v as usize));
        positions.for_each(|&position| marks[position as usize] = true);
        marks
    }
}

/// The sum of real totals, with an error that grows only with the logarithm of their number.
fn pairwise_sum(figures: &[Coded]) -> f64 {
    match figures {
        [] => 0.0,
        [one] => f64::from_code(one.total),
        _ => {
            let (first, second) = figures.split_at(figures.len() / 2);
            pairwise_sum(first) + pairwise_sum(second)
        }
    }
}
