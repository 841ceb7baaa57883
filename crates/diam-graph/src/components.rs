//! Connected components.

use crate::{Arcs, Graph, UNREACHED, Vertex};

/// A partition of the vertices into components, numbered in the order of their lowest vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Components {
    component: Vec<u32>,
    /// Each vertex's place among the members of its component.
    position: Vec<Vertex>,
    starts: Vec<u32>,
    members: Vec<Vertex>,
}

impl Components {
    /// Finds the components of `graph`, in linear time.
    pub fn of(graph: &Graph) -> Self {
        Self::completing(graph, vec![UNREACHED; graph.vertex_count()])
    }

    /// `root` names one member for each vertex of the components known, and no others.
    pub(crate) fn completing(graph: &Graph, mut root: Vec<Vertex>) -> Self {
        let mut queue = Vec::new();
        for start in graph.vertices() {
            if root[start as usize] != UNREACHED {
                continue;
            }
            root[start as usize] = start;
            queue.clear();
            queue.push(start);
            let mut head = 0;
            while let Some(&v) = queue.get(head) {
                head += 1;
                for &w in graph.neighbours(v) {
                    if root[w as usize] == UNREACHED {
                        root[w as usize] = start;
                        queue.push(w);
                    }
                }
            }
        }
        Self::from_labels(root)
    }

    /// Groups the vertices that share a label. It takes memory in proportion to the largest label.
    pub fn from_labels(mut labels: Vec<u32>) -> Self {
        let label_count = labels.iter().max().map_or(0, |&label| label as usize + 1);
        let mut number = vec![UNREACHED; label_count];
        let mut sizes: Vec<u32> = Vec::new();
        let mut position = Vec::with_capacity(labels.len());
        for label in &mut labels {
            let number = &mut number[*label as usize];
            if *number == UNREACHED {
                *number = sizes.len() as u32;
                sizes.push(0);
            }
            *label = *number;
            position.push(sizes[*label as usize]);
            sizes[*label as usize] += 1;
        }
        let mut starts = vec![0];
        starts.extend(sizes.iter().scan(0, |total, size| {
            *total += size;
            Some(*total)
        }));
        let mut members = vec![0; labels.len()];
        for (v, (&label, &place)) in labels.iter().zip(&position).enumerate() {
            members[(starts[label as usize] + place) as usize] = v as Vertex;
        }
        Self { component: labels, position, starts, members }
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The component that holds `v`.
    pub fn component_of(&self, v: Vertex) -> usize {
        self.component[v as usize] as usize
    }

    /// The vertices of a component, in increasing order.
    pub fn members(&self, component: usize) -> &[Vertex] {
        &self.members[self.starts[component] as usize..self.starts[component + 1] as usize]
    }

    /// The component with the most vertices; of equals, the first.
    pub fn largest(&self) -> Option<usize> {
        (0..self.count()).rev().max_by_key(|&component| self.members(component).len())
    }

    /// One component of `graph`, whose components these must be, as a graph of its own.
    /// Its vertex `i` is `members(component)[i]`. The time follows that component's size alone.
    pub fn subgraph(&self, graph: &Graph, component: usize) -> Graph {
        graph.renumbered(self.members(component), &self.position, true)
    }

    /// The same for arcs. Those that leave the component are dropped.
    pub fn arcs_within<L: Copy + Default + PartialOrd>(
        &self,
        arcs: &Arcs<L>,
        component: usize,
    ) -> Arcs<L> {
        let is_member = |v| self.component_of(v) == component;
        let index = |v| if is_member(v) { self.position[v as usize] } else { UNREACHED };
        arcs.renumbered(self.members(component), &index)
    }
}
