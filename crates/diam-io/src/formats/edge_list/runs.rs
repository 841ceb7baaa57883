//! Runs of rows whose ends are plain numbers or plain words, which is what large lists are.

use std::mem::take;
use std::ops::Range;

use diam_graph::{AHEAD, Vertex};

use crate::error::Result;
use crate::id_table::UNSEEN;
use crate::ids::Ids;
use crate::text::plain::{self, Shape};
use crate::text::{Lines, PlainLines};

/// The ends of some rows. Threads look up those that were known when their round began.
#[derive(Default)]
pub(super) struct Ends<Id> {
    ids: Vec<Id>,
    pub vertices: Vec<Vertex>,
    /// Where the others are.
    unseen: Vec<u32>,
}

impl<Id> Ends<Id> {
    fn list_unseen(&mut self) {
        // Most ids are known, and many can be tested at once.
        const RUN: usize = 8;
        self.unseen.clear();
        for (run, first) in self.vertices.chunks(RUN).zip((0..).step_by(RUN)) {
            if run.iter().fold(false, |any, &vertex| any | (vertex == UNSEEN)) {
                self.unseen.extend((first..).zip(run).filter(|it| *it.1 == UNSEEN).map(|it| it.0));
            }
        }
    }

    fn settle(
        &mut self,
        ids: &mut Ids,
        prefetch: impl Fn(&Ids, &Id),
        add: impl Fn(&mut Ids, &Id) -> Result<Vertex>,
    ) -> Result<()> {
        for (step, &at) in self.unseen.iter().enumerate() {
            if let Some(&later) = self.unseen.get(step + AHEAD / 2) {
                prefetch(ids, &self.ids[later as usize]);
            }
            self.vertices[at as usize] = add(ids, &self.ids[at as usize])?;
        }
        Ok(())
    }
}

pub(super) struct NumberRows<'a> {
    pub ids: &'a mut Ids,
    pub shape: Shape,
}

impl PlainLines for NumberRows<'_> {
    type Parsed = Ends<u64>;

    fn parse(&self, text: &str, end: usize, ends: &mut Ends<u64>) -> Lines {
        let (shape, known) = (self.shape, &*self.ids);
        let (mut ids, mut vertices) = (take(&mut ends.ids), take(&mut ends.vertices));
        ids.clear();
        vertices.clear();
        let look_up = |ids: &[u64], vertices: &mut Vec<Vertex>| {
            vertices.extend(ids[vertices.len()..].iter().map(|&id| known.find_number(id)));
        };
        // Look-ups lag behind, so that their cache misses pass while later rows are parsed.
        let lines = Lines::before(end, |at| {
            let (pair, next) = shape.two_ids(text.as_bytes(), at)?;
            for id in pair {
                known.prefetch_number(id);
                ids.push(id);
            }
            if ids.len() - vertices.len() >= 2 * AHEAD {
                look_up(&ids[..ids.len() - AHEAD], &mut vertices);
            }
            Some(next)
        });
        look_up(&ids, &mut vertices);
        (ends.ids, ends.vertices) = (ids, vertices);
        ends.list_unseen();
        lines
    }

    fn settle(&mut self, _: &str, ends: &mut Ends<u64>) -> Result<()> {
        ends.settle(self.ids, |ids, &id| ids.prefetch_number(id), |ids, &id| ids.numbered(id))
    }
}

pub(super) struct WordRows<'a> {
    pub ids: &'a mut Ids,
    pub shape: Shape,
    /// A row that starts with it may be the header again.
    pub first_name: Option<&'a str>,
}

impl PlainLines for WordRows<'_> {
    type Parsed = Ends<Range<usize>>;

    fn parse(&self, text: &str, end: usize, ends: &mut Self::Parsed) -> Lines {
        let (bytes, shape, mut ids) = (text.as_bytes(), self.shape, take(&mut ends.ids));
        // The first byte of a word tells it from most names.
        let name = self.first_name.map_or(&b" "[..], str::as_bytes);
        let is_name = |word: &[u8]| word.first() == name.first() && word == name;
        ids.clear();
        let lines = Lines::before(end, |at| {
            let source = plain::word(bytes, at).filter(|word| !is_name(&bytes[word.clone()]))?;
            let target = plain::word(bytes, shape.separator(bytes, source.end)?)?;
            let next = shape.rest_of_row(bytes, target.end, 2)?;
            ids.push(source);
            ids.push(target);
            Some(next)
        });
        self.ids.find_words(&ids, |word| (&text[word.start..], word.len()), &mut ends.vertices);
        ends.ids = ids;
        ends.list_unseen();
        lines
    }

    fn settle(&mut self, text: &str, ends: &mut Self::Parsed) -> Result<()> {
        let id = |word: &Range<usize>| &text[word.clone()];
        ends.settle(
            self.ids,
            |ids, word| ids.prefetch_text(id(word)),
            |ids, word| ids.vertex(id(word)),
        )
    }
}
