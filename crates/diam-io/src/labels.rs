//! The ids that a file gives its vertices.

use std::fmt;

use diam_graph::Vertex;

use crate::error::{Error, ErrorKind, quote};

/// Marks a key as the index of a text. Other keys are the id itself.
pub(crate) const TEXT_KEY: u64 = 1 << 63;

/// The id of each vertex. Consecutive ids take no memory, other numbers 8 bytes each, and texts
/// 16 bytes more than their length.
#[derive(Clone, Debug)]
pub struct Labels(pub(crate) Store);

#[derive(Clone, Debug)]
pub(crate) enum Store {
    Consecutive {
        first: u64,
        count: usize,
    },
    Listed {
        keys: Vec<u64>,
        text: String,
        ends: Vec<usize>,
    },
    /// The rows of a matrix and then its columns, each counted from 1.
    RowsAndColumns {
        rows: usize,
        count: usize,
    },
    /// Each key is twice the id, plus one on the right side.
    TwoSided {
        keys: Vec<u64>,
    },
}

impl Labels {
    /// The labels `first`, `first + 1`, and so on.
    pub fn consecutive(first: u32, count: usize) -> Self {
        Self(Store::Consecutive { first: first.into(), count })
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        match &self.0 {
            Store::Consecutive { count, .. } | Store::RowsAndColumns { count, .. } => *count,
            Store::Listed { keys, .. } | Store::TwoSided { keys } => keys.len(),
        }
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The label of `vertex`.
    ///
    /// # Panics
    ///
    /// Like a slice, if there is no such vertex.
    pub fn get(&self, vertex: Vertex) -> Label<'_> {
        let v = vertex as usize;
        assert!(v < self.len(), "there is no vertex {v} among {}", self.len());
        Label(match &self.0 {
            Store::Consecutive { first, .. } => Id::Number("", first + v as u64),
            Store::Listed { keys, text, ends } => match keys[v].checked_sub(TEXT_KEY) {
                Some(index) => Id::Text(&text[span(ends, index as usize)]),
                None => Id::Number("", keys[v]),
            },
            Store::RowsAndColumns { rows, .. } => match v.checked_sub(*rows) {
                Some(column) => Id::Number("col:", column as u64 + 1),
                None => Id::Number("row:", v as u64 + 1),
            },
            Store::TwoSided { keys } => {
                Id::Number(["left:", "right:"][keys[v] as usize % 2], keys[v] / 2)
            }
        })
    }

    /// Every label, in the order of the vertices.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Label<'_>> {
        (0..self.len() as Vertex).map(|vertex| self.get(vertex))
    }

    /// Puts listed labels in increasing order if all are whole numbers, and gives each one's place.
    pub(crate) fn sort(&mut self) -> Option<Vec<Vertex>> {
        let value = |label: Label| match label.0 {
            Id::Number(_, number) => Some(i128::from(number)),
            Id::Text(text) => text.parse().ok(),
        };
        let numbered = self.iter().zip(0..).map(|(label, v)| Some((value(label)?, v)));
        let mut sorted: Vec<(i128, usize)> = numbered.collect::<Option<_>>()?;
        let Store::Listed { keys, .. } = &mut self.0 else { return None };
        sorted.sort_unstable();
        *keys = sorted.iter().map(|&(_, v)| keys[v]).collect();
        let mut places = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(&(_, v), place)| places[v] = place);
        Some(places)
    }

    /// The error for a label that none of these is.
    pub(crate) fn unknown(&self, label: &str) -> Error {
        let example = self.iter().next().map(|it| format!(", such as {}", quote(&it.to_string())));
        Error::new(ErrorKind::Option, format!("no vertex is called {}", quote(label))).with_mend(
            format!("spell it as the network's file does{}", example.unwrap_or_default()),
        )
    }

    /// The bytes that the labels occupy.
    pub fn memory(&self) -> usize {
        match &self.0 {
            Store::Consecutive { .. } | Store::RowsAndColumns { .. } => 0,
            Store::Listed { keys, text, ends } => 8 * (keys.len() + ends.len()) + text.len(),
            Store::TwoSided { keys } => 8 * keys.len(),
        }
    }
}

/// Where text number `index` lies, given where each text ends.
pub(crate) fn span(ends: &[usize], index: usize) -> std::ops::Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

/// One vertex's id. It displays as the file spells it, control codes and all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label<'a>(Id<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Id<'a> {
    Number(&'static str, u64),
    Text(&'a str),
}

impl Label<'_> {
    /// The id as a number, if it is one below 2⁶³, written with no sign and no leading zero.
    pub fn number(self) -> Option<u64> {
        match self.0 {
            Id::Number("", number) => Some(number),
            _ => None,
        }
    }
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Id::Number("", number) => number.fmt(f),
            Id::Number(side, number) => f.pad(&format!("{side}{number}")),
            Id::Text(text) => f.pad(text),
        }
    }
}
