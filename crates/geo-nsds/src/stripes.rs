//! The tree over the stripes, whose leaves hold versions of the single stripes' trees.

use std::sync::Arc;

use diam_graph::Vertex;
use pst::{Cursor, Edit, Fingerprint, Forest, NoUpdate, Span, Updates, Values, Version, diff};

use crate::boundaries::{Boundaries, Extents, Marks};
use crate::differences::list_in_stripe;
use crate::mark::{mark_outline, mark_polygon};
use crate::plan::Plan;
use crate::ranks::Polygons;
use crate::tables::Tables;

#[derive(Clone, Copy)]
struct Stripe {
    marked: Fingerprint,
    /// Every point is marked.
    is_full: bool,
    /// Only a leaf has one.
    tree: Option<Version>,
}

struct StripeHashing;

impl Values for StripeHashing {
    type Value = Stripe;

    #[inline]
    fn combine(&self, left: &Stripe, right: &Stripe) -> Stripe {
        Stripe {
            marked: left.marked + right.marked,
            is_full: left.is_full && right.is_full,
            tree: None,
        }
    }
}

impl Updates for StripeHashing {
    type Update = NoUpdate;

    fn apply(&self, update: &NoUpdate, _: &mut Stripe, _: Span) {
        match *update {}
    }

    fn compose(&self, earlier: &NoUpdate, _: &NoUpdate) -> NoUpdate {
        *earlier
    }
}

/// A family of sets of points. A set is a version of the tree over the stripes.
pub(crate) struct Stripes<E: Extents> {
    outer: Forest<StripeHashing>,
    inner: Forest<Boundaries<E>>,
    tables: Arc<Tables>,
    plan: Plan,
    pub mark_visits: u64,
}

impl<E: Extents> Stripes<E> {
    /// A new family, and the empty set in it.
    pub fn new(tables: &Arc<Tables>) -> (Self, Version) {
        let mut outer = Forest::new(StripeHashing);
        let mut inner = Forest::new(Boundaries::new(Arc::clone(tables)));
        let empty = outer.build(0..tables.stripes.len(), |stripe| {
            let blank = |block| Marks::blank(tables, Span::new(block..block + 1));
            let tree = inner.build(tables.stripes[stripe].clone(), blank);
            Stripe { marked: Fingerprint::EMPTY, is_full: false, tree: Some(tree) }
        });
        let tables = Arc::clone(tables);
        (Self { outer, inner, tables, plan: Plan::default(), mark_visits: 0 }, empty)
    }

    /// Adds the points of the polygons round `centres` to `set`.
    pub fn mark(&mut self, polygons: &Polygons, set: Version, centres: &[Vertex]) -> Version {
        let Self { outer, inner, tables, plan, mark_visits } = self;
        let mut visits = 0;
        plan.make(polygons, centres, &mut |stripes| {
            visits += 1;
            outer.fold(set, stripes).is_none_or(|it| it.is_full)
        });
        let directions = E::directions(polygons.directions);
        let mut stripes = plan.jobs.chunk_by(|a, b| a.stripe == b.stripe).peekable();
        let mut draft = outer.draft(set);
        draft.edit(|span, stripe| {
            visits += 1;
            let Some(&jobs) = stripes.peek().filter(|jobs| (jobs[0].stripe as usize) < span.end())
            else {
                return Edit::Keep;
            };
            let Some(before) = stripe.tree else { return Edit::Descend };
            stripes.next();
            if stripe.is_full {
                return Edit::Keep;
            }
            let (whole, all) = (before.span(), tables.node(before.span()).all);
            let mut draft = inner.draft(before);
            'jobs: for job in jobs {
                if directions == 1 {
                    let mut steps = plan.steps(job);
                    draft.edit(|span, marks| {
                        visits += 1;
                        mark_outline(tables, job.side, &mut steps, span, marks)
                    });
                    continue;
                }
                for place in plan.polygons(job, polygons) {
                    let chain = polygons.chain(place, job.side, directions);
                    let mut is_full = false;
                    draft.edit(|span, marks| {
                        visits += 1;
                        is_full |= span == whole && marks.marked == all;
                        match is_full {
                            true => Edit::Keep,
                            false => mark_polygon(tables, job.side, chain, span, marks),
                        }
                    });
                    if is_full {
                        break 'jobs;
                    }
                }
            }
            let after = draft.finish();
            if after == before {
                return Edit::Keep;
            }
            let marked = root(inner, after).parts().0.marked;
            Edit::Replace(Stripe { marked, is_full: marked == all, tree: Some(after) })
        });
        *mark_visits += visits;
        draft.finish()
    }

    pub fn holds_all(&self, set: Version) -> bool {
        self.outer.cursor(set).is_none_or(|root| root.parts().0.is_full)
    }

    /// Appends the points that are in exactly one of two sets, and counts the nodes visited.
    pub fn list_differences(
        &self,
        a: Version,
        other: &Self,
        b: Version,
        differences: &mut Vec<Vertex>,
    ) -> u64 {
        let (Some(a), Some(b)) = (self.outer.cursor(a), other.outer.cursor(b)) else { return 0 };
        let tree = |leaf: &Cursor<_>| {
            let stripe: &Stripe = leaf.parts().0;
            stripe.tree.expect("a leaf holds a stripe")
        };
        let mut inner_visits = 0;
        let outer_visits = diff(
            &a,
            &b,
            |a, b| a.parts().0.marked == b.parts().0.marked,
            |a, b| {
                let (a, b) = (root(&self.inner, tree(a)), root(&other.inner, tree(b)));
                inner_visits += 1 + list_in_stripe(&self.tables, &a, &b, differences);
            },
        );
        outer_visits + inner_visits
    }

    pub fn retain<'v>(&mut self, live: impl IntoIterator<Item = &'v mut Version>) {
        self.outer.retain(live);
        self.inner.retain(self.outer.leaves_mut().filter_map(|stripe| stripe.tree.as_mut()));
        self.outer.shrink_to_fit();
        self.inner.shrink_to_fit();
    }

    pub fn memory(&self) -> usize {
        let extents = self.inner.node_count() * E::heap_memory(self.tables.directions);
        self.outer.memory() + self.inner.memory() + extents
    }
}

fn root<E: Extents>(inner: &Forest<Boundaries<E>>, tree: Version) -> Cursor<'_, Boundaries<E>> {
    inner.cursor(tree).expect("no stripe is empty")
}
