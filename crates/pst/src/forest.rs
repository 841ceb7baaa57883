//! The arena of nodes, and the versions in it.

use std::fmt;
use std::ops::{Range, RangeBounds};

use crate::{Cursor, Draft, Span, Updates};

pub(crate) type NodeId = u32;

/// The children of a leaf, and the root of a tree with no positions.
pub(crate) const NO_NODE: NodeId = NodeId::MAX;

/// A node's value is up to date with its own `owed` update; its children are not.
#[derive(Clone)]
pub(crate) struct Node<V, U> {
    pub value: V,
    pub owed: Option<U>,
    pub children: [NodeId; 2],
}

/// One tree of a [`Forest`]. It means something only to the forest that made it, and only until a
/// [`Forest::retain`] that leaves it out. Equal handles are the same tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Version {
    pub(crate) root: NodeId,
    pub(crate) span: Span,
}

impl Version {
    /// The positions of the tree.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }
}

/// An arena of persistent segment trees, which share the nodes that they have in common.
///
/// With n positions, reads and changes take O(log n) time, and a change adds O(log n) nodes.
/// A forest holds fewer than 2³² nodes, and panics beyond that.
pub struct Forest<A: Updates> {
    pub(crate) algebra: A,
    pub(crate) nodes: Vec<Node<A::Value, A::Update>>,
}

impl<A: Updates> Forest<A> {
    /// A forest with no trees.
    pub fn new(algebra: A) -> Self {
        Self { algebra, nodes: Vec::new() }
    }

    /// The values and updates that the forest was made with.
    pub fn algebra(&self) -> &A {
        &self.algebra
    }

    /// Builds a tree over `positions`, which need not start at zero, in linear time.
    /// `leaf` is called once for each position, from left to right.
    pub fn build(
        &mut self,
        positions: Range<usize>,
        mut leaf: impl FnMut(usize) -> A::Value,
    ) -> Version {
        let span = Span::new(positions);
        let root = if span.width() == 0 { NO_NODE } else { self.build_span(span, &mut leaf) };
        Version { root, span }
    }

    fn build_span(&mut self, span: Span, leaf: &mut impl FnMut(usize) -> A::Value) -> NodeId {
        if span.is_leaf() {
            return self.add(Node::leaf(leaf(span.start())));
        }
        let children = span.halves().map(|half| self.build_span(half, leaf));
        self.add(self.parent_of(children))
    }

    /// The value at `position`.
    pub fn get(&self, version: Version, position: usize) -> A::Value {
        self.fold(version, position..=position).expect("the range holds one position")
    }

    /// The combined value of `range`, or `None` if the range is empty.
    pub fn fold(&self, version: Version, range: impl RangeBounds<usize>) -> Option<A::Value> {
        let range = version.span.select(range);
        self.cursor(version)?.fold(range)
    }

    /// A new version in which `position` holds `value`.
    #[must_use]
    pub fn set(&mut self, version: Version, position: usize, value: A::Value) -> Version {
        let mut draft = self.draft(version);
        draft.set(position, value);
        draft.finish()
    }

    /// A new version in which `update` was applied to every position of `range`.
    #[must_use]
    pub fn update(
        &mut self,
        version: Version,
        range: impl RangeBounds<usize>,
        update: &A::Update,
    ) -> Version {
        let mut draft = self.draft(version);
        draft.update(range, update);
        draft.finish()
    }

    /// Starts a run of changes to `version` that ends in one new version.
    pub fn draft(&mut self, version: Version) -> Draft<'_, A> {
        Draft::new(self, version)
    }

    /// The root of `version`, or `None` if it has no positions.
    #[inline]
    pub fn cursor(&self, version: Version) -> Option<Cursor<'_, A>> {
        (version.root != NO_NODE).then(|| Cursor::root(self, version))
    }

    /// Frees every node that no version in `live` reaches, and rewrites those handles.
    /// All other handles become invalid. The freed room is reused by later changes.
    ///
    /// It takes time linear in the number of nodes, and four bytes a node of extra space.
    ///
    /// ```
    /// # use pst::{Forest, NoUpdate, Span, Updates, Values};
    /// # struct Max;
    /// # impl Values for Max {
    /// #     type Value = u8;
    /// #     fn combine(&self, a: &u8, b: &u8) -> u8 { *a.max(b) }
    /// # }
    /// # impl Updates for Max {
    /// #     type Update = NoUpdate;
    /// #     fn apply(&self, _: &NoUpdate, _: &mut u8, _: Span) {}
    /// #     fn compose(&self, _: &NoUpdate, later: &NoUpdate) -> NoUpdate { *later }
    /// # }
    /// let mut forest = Forest::new(Max);
    /// let mut latest = forest.build(0..4, |_| 0);
    /// for value in 1..=100 {
    ///     latest = forest.set(latest, 2, value);
    /// }
    /// forest.retain([&mut latest]);
    /// assert_eq!(forest.node_count(), 7);
    /// assert_eq!(forest.fold(latest, ..), Some(100));
    /// ```
    pub fn retain<'v>(&mut self, live: impl IntoIterator<Item = &'v mut Version>) {
        let live: Vec<_> = live.into_iter().filter(|version| version.root != NO_NODE).collect();
        let mut new_ids = self.reached_from(live.iter().map(|version| version.root));
        for (new_id, slot) in (0..).zip(new_ids.iter_mut().filter(|id| **id != NO_NODE)) {
            *slot = new_id;
        }
        let mut fates = new_ids.iter();
        self.nodes.retain_mut(|node| {
            let kept = fates.next() != Some(&NO_NODE);
            if kept && node.children[0] != NO_NODE {
                node.children = node.children.map(|child| new_ids[child as usize]);
            }
            kept
        });
        for version in live {
            version.root = new_ids[version.root as usize];
        }
    }

    /// For each node, zero if one of `roots` reaches it and `NO_NODE` if none does.
    fn reached_from(&self, roots: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
        let mut marks = vec![NO_NODE; self.nodes.len()];
        roots.for_each(|root| marks[root as usize] = 0);
        // Most children lie before their parents, so one sweep reads the arena nearly in order.
        let mut behind = Vec::new();
        for sweep in (0..self.nodes.len() as NodeId).rev() {
            let mut next = (marks[sweep as usize] == 0).then_some(sweep);
            while let Some(id) = next {
                let children = self.node(id).children;
                for child in if children[0] == NO_NODE { &[][..] } else { &children } {
                    if *child > sweep && marks[*child as usize] == NO_NODE {
                        behind.push(*child);
                    }
                    marks[*child as usize] = 0;
                }
                next = behind.pop();
            }
        }
        marks
    }

    /// The stored value of every leaf of every version. It is for values that hold versions of
    /// another forest, which that forest's [`retain`](Self::retain) must see and rewrite.
    /// A change through it must not alter what the value combines to.
    pub fn leaves_mut(&mut self) -> impl Iterator<Item = &mut A::Value> {
        self.nodes.iter_mut().filter(|node| node.children[0] == NO_NODE).map(|node| &mut node.value)
    }

    /// Gives the room that [`retain`](Self::retain) freed back to the allocator.
    pub fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
    }

    /// The number of nodes of all versions together.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The bytes that the nodes fill, without any heap memory that their values own.
    pub fn memory(&self) -> usize {
        size_of_val(self.nodes.as_slice())
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> &Node<A::Value, A::Update> {
        &self.nodes[id as usize]
    }

    #[inline]
    pub(crate) fn add(&mut self, node: Node<A::Value, A::Update>) -> NodeId {
        let id = self.nodes.len();
        assert!(id < NO_NODE as usize, "a forest holds fewer than 2^32 nodes");
        if id == self.nodes.capacity() {
            self.grow();
        }
        self.nodes.push(node);
        id as NodeId
    }

    /// A large arena grows by an eighth: doubling would take far more than [`Self::memory`] tells.
    #[cold]
    fn grow(&mut self) {
        const DOUBLED_NODES: usize = 1 << 16;
        let count = self.nodes.len();
        self.nodes.reserve_exact((count / 8).max(count.clamp(1, DOUBLED_NODES)));
    }

    #[inline]
    pub(crate) fn parent_of(&self, children: [NodeId; 2]) -> Node<A::Value, A::Update> {
        let [left, right] = children;
        let value = self.algebra.combine(&self.node(left).value, &self.node(right).value);
        Node { value, owed: None, children }
    }
}

impl<V, U> Node<V, U> {
    #[inline]
    pub fn leaf(value: V) -> Self {
        Self { value, owed: None, children: [NO_NODE; 2] }
    }
}

impl<A: Updates + Clone> Clone for Forest<A> {
    /// The copy accepts every version of the original.
    fn clone(&self) -> Self {
        Self { algebra: self.algebra.clone(), nodes: self.nodes.clone() }
    }
}

impl<A: Updates> fmt::Debug for Forest<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("node_count", &self.node_count()).finish_non_exhaustive()
    }
}
