//! What is kept of each pattern's distances to the targets of a region.

use diam_graph::{CHEBYSHEV_NODES, Control, NodeWeights, Shift, Stop};

use super::histograms::{Histograms, padded_length};
use super::instance::Instance;
use super::kernels::{PlainSums, weighted};
use super::link::{Link, SourceLink};
use crate::booking::Booking;
use crate::lanes::cell::Cell;

/// For each of some patterns or links, its plain sums and its weighted ones.
pub(crate) struct SumTable<C: Cell> {
    pub plain: Vec<PlainSums<C>>,
    weighted: Vec<f64>,
    width: usize,
    _memory: Booking,
}

impl<C: Cell> SumTable<C> {
    pub fn new(rows: usize, width: usize, control: &Control) -> Result<Self, Stop> {
        let each = size_of::<PlainSums<C>>() + width * size_of::<f64>();
        let _memory = Booking::new(rows * each, control)?;
        let (plain, weighted) = (vec![PlainSums::empty(); rows], vec![0.0; rows * width]);
        Ok(Self { plain, weighted, width, _memory })
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.weighted[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> (&mut PlainSums<C>, &mut [f64]) {
        (&mut self.plain[row], &mut self.weighted[row * self.width..][..self.width])
    }
}

/// One summary for each pattern.
pub(crate) struct Summaries<C: Cell> {
    /// At offset zero. Those of interpolated summands are left out.
    pub sums: SumTable<C>,
    /// By pattern and then column, from zero to the farthest target. Empty unless interpolating.
    pub nodes: Vec<NodeWeights>,
    /// Empty unless the layout has histograms.
    pub counts: Histograms<u32>,
    pub weights: Vec<Histograms<f64>>,
    _memory: Booking,
}

impl<C: Cell> Summaries<C> {
    pub fn new(patterns: usize, instance: &Instance<C>, control: &Control) -> Result<Self, Stop> {
        let (layout, columns) = (instance.layout, instance.problem.histogram_columns());
        let nodes = if instance.interpolates { patterns * layout.columns } else { 0 };
        let histograms = patterns * (usize::from(layout.has_histograms) + columns.len());
        let bytes = nodes * size_of::<NodeWeights>() + histograms * size_of::<usize>();
        let width = if layout.has_histograms { 0 } else { layout.width() };
        Ok(Self {
            _memory: Booking::new(bytes, control)?,
            sums: SumTable::new(patterns, width, control)?,
            nodes: vec![NodeWeights::default(); nodes],
            counts: Histograms::new(),
            weights: columns.iter().map(|_| Histograms::new()).collect(),
        })
    }

    /// Adds the weighted sums of a link that is served.
    #[inline(always)]
    pub fn serve(&self, instance: &Instance<C>, link: &SourceLink<C>, sums: &mut [f64]) {
        self.add_shifted(instance, Link { pattern: link.pattern, offset: link.offset }, sums);
        if instance.interpolates {
            self.add_interpolated(instance, link, sums);
        }
    }

    /// Adds the sums of the summands that follow an offset exactly.
    #[inline(always)]
    fn add_shifted(&self, instance: &Instance<C>, link: Link<C>, sums: &mut [f64]) {
        let (own, columns) = (self.sums.row(link.pattern as usize), instance.layout.columns);
        for (index, summand) in instance.layout.summands.iter().enumerate() {
            let at = index * columns;
            let (sums, moved) = (&mut sums[at..][..columns], &own[at..][..columns]);
            let offset = instance.length(link.offset);
            match summand.shift() {
                Shift::Multiplicative => {
                    let factor = summand.at(offset, f64::INFINITY);
                    sums.iter_mut().zip(moved).for_each(|(sum, &it)| *sum += weighted(factor, it));
                }
                Shift::Additive => {
                    let (term, weights) =
                        (summand.at(offset, f64::INFINITY), &own[instance.weights_at..]);
                    for ((sum, moved), &weight) in sums.iter_mut().zip(moved).zip(weights) {
                        *sum += moved + weighted(weight, term);
                    }
                }
                Shift::Interpolated => {}
            }
        }
    }

    fn add_interpolated(&self, instance: &Instance<C>, link: &SourceLink<C>, sums: &mut [f64]) {
        let (pattern, columns) = (link.pattern as usize, instance.layout.columns);
        let span = instance.length(self.sums.plain[pattern].farthest);
        let places = NodeWeights::places(instance.length(link.offset), span);
        for (index, summand) in instance.layout.summands.iter().enumerate() {
            if summand.shift() == Shift::Interpolated {
                let mut values = places;
                summand.apply(&mut values, instance.limits[link.cutoff as usize].radius);
                let nodes = &self.nodes[pattern * columns..][..columns];
                for (sum, nodes) in sums[index * columns..].iter_mut().zip(nodes) {
                    *sum += nodes.dot(&values);
                }
            }
        }
    }

    /// Adds to each pattern the summaries that it links to, in each child in turn.
    pub fn add_children(
        &mut self,
        instance: &Instance<C>,
        children: &[(&[Link<C>], &Self)],
        control: &Control,
    ) -> Result<(), Stop> {
        if instance.interpolates {
            self.add_nodes(instance.layout.columns, children);
        }
        for (links, child) in children {
            for (plain, link) in self.sums.plain.iter_mut().zip(*links) {
                if let Some(more) = child.sums.plain.get(link.pattern as usize) {
                    plain.add(more, link.offset);
                }
            }
            let weighted = if self.sums.width > 0 { self.sums.plain.len() } else { 0 };
            for (pattern, &link) in links[..weighted].iter().enumerate() {
                if (link.pattern as usize) < child.sums.plain.len() {
                    child.add_shifted(instance, link, self.sums.row_mut(pattern).1);
                }
            }
        }
        if instance.layout.has_histograms {
            let lengths = self.sums.plain.iter().map(histogram_length);
            let linked = Vec::from_iter(children.iter().map(|&(links, it)| (links, &it.counts)));
            self.counts = Histograms::sum(&self.counts, &linked, lengths.clone(), control)?;
            for (column, own) in self.weights.iter_mut().enumerate() {
                let linked = children.iter().map(|&(links, it)| (links, &it.weights[column]));
                *own = Histograms::sum(own, &Vec::from_iter(linked), lengths.clone(), control)?;
            }
        }
        Ok(())
    }

    /// The nodes of the children, and those of the region's own targets, become targets themselves.
    /// The plain sums must still be those of its own.
    fn add_nodes(&mut self, columns: usize, children: &[(&[Link<C>], &Self)]) {
        let (mut places, mut weights) = (Vec::new(), vec![Vec::new(); columns]);
        for pattern in 0..self.sums.plain.len() {
            places.clear();
            weights.iter_mut().for_each(Vec::<[f64; CHEBYSHEV_NODES]>::clear);
            let own = (Link { pattern: pattern as u32, offset: C::ZERO }, &*self);
            let linked = children.iter().map(|&(links, child)| (links[pattern], child));
            let mut farthest = C::ZERO;
            for (Link { pattern, offset }, summaries) in linked.chain([own]) {
                let plain = summaries.sums.plain.get(pattern as usize);
                let Some(plain) = plain.filter(|plain| plain.reached > 0) else { continue };
                farthest = farthest.greater(offset + plain.farthest);
                places.push(NodeWeights::places(offset.to_f64(), plain.farthest.to_f64()));
                let nodes = &summaries.nodes[pattern as usize * columns..];
                weights.iter_mut().zip(nodes).for_each(|(all, nodes)| all.push(nodes.0));
            }
            for (nodes, weights) in self.nodes[pattern * columns..].iter_mut().zip(&weights) {
                *nodes = NodeWeights::of(
                    places.as_flattened(),
                    weights.as_flattened(),
                    farthest.to_f64(),
                );
            }
        }
    }
}

pub(super) fn histogram_length<C: Cell>(plain: &PlainSums<C>) -> usize {
    padded_length((plain.reached > 0).then(|| plain.farthest.index()))
}
