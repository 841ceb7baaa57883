//! Numbers the ids of a file in the order in which they are met.

use diam_graph::{AHEAD, Control, MAX_VERTICES, Vertex, prefetch};

use crate::booked::Booked;
use crate::error::Result;
use crate::id_table::{IdTable, Key, UNSEEN};
use crate::labels::{Store, TEXT_KEY, span};
use crate::{Labels, limits, number};

/// Numeric ids index a table while that takes at most this many slots a vertex.
const SLOTS_PER_VERTEX: usize = 16;
const FREE_SLOTS: usize = 1 << 16;

impl Labels {
    /// These texts as labels, for a network that did not come from a file.
    pub fn from_texts<'t>(texts: impl IntoIterator<Item = &'t str>) -> Self {
        let (mut keys, mut text, mut ends) = (Vec::new(), String::new(), Vec::new());
        for label in texts {
            keys.push(number::plain(label).unwrap_or_else(|| {
                text.push_str(label);
                ends.push(text.len());
                TEXT_KEY + ends.len() as u64 - 1
            }));
        }
        Self(Store::Listed { keys, text, ends })
    }

    /// These numbers as labels.
    #[doc(hidden)]
    pub fn from_numbers(numbers: impl IntoIterator<Item = i64>) -> Self {
        let (mut text, mut ends) = (String::new(), Vec::new());
        let key = |number: i64| {
            u64::try_from(number).unwrap_or_else(|_| {
                text.push_str(&number.to_string());
                ends.push(text.len());
                TEXT_KEY + ends.len() as u64 - 1
            })
        };
        let keys = numbers.into_iter().map(key).collect();
        Self(Store::Listed { keys, text, ends })
    }
}

pub(crate) struct Ids {
    /// By vertex: the id, or [`TEXT_KEY`] plus the index of its text.
    keys: Booked<u64>,
    dense: Booked<Vertex>,
    /// The texts, and the numbers beyond `dense`.
    table: IdTable,
    text: Booked<u8>,
    ends: Booked<usize>,
}

impl Ids {
    pub fn new(control: &Control) -> Result<Self> {
        Ok(Self {
            keys: Booked::new(control)?,
            dense: Booked::new(control)?,
            table: IdTable::new(control)?,
            text: Booked::new(control)?,
            ends: Booked::new(control)?,
        })
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The vertex with this id, which is added if it is new.
    #[inline]
    pub fn vertex(&mut self, id: &str) -> Result<Vertex> {
        match number::plain(id) {
            Some(number) => self.numbered(number),
            None => self.named(id.as_bytes()),
        }
    }

    /// Asks ahead for what [`Self::find_number`] will read.
    #[inline(always)]
    pub fn prefetch_number(&self, id: u64) {
        match id < self.dense.len() as u64 {
            true => prefetch(&self.dense, id as usize),
            false => self.table.prefetch(self.table.number_key(id)),
        }
    }

    /// The vertex with this id, or [`UNSEEN`].
    #[inline(always)]
    pub fn find_number(&self, id: u64) -> Vertex {
        match usize::try_from(id).ok().and_then(|slot| self.dense.get(slot)) {
            Some(&vertex) => vertex,
            None => self.table.find(self.table.number_key(id), &[], &[]),
        }
    }

    /// Asks ahead for the place of a text.
    #[inline]
    pub fn prefetch_text(&self, id: &str) {
        self.table.prefetch(self.table.text_key(id.as_bytes(), id.len()));
    }

    /// [`Self::vertex`] for each of `ids`.
    pub fn vertices(&mut self, ids: &[&str]) -> Result<Vec<Vertex>> {
        let mut vertices = Vec::new();
        self.find_words(ids, |id| (id, id.len()), &mut vertices);
        for (vertex, id) in vertices.iter_mut().zip(ids).filter(|(vertex, _)| **vertex == UNSEEN) {
            *vertex = self.vertex(id)?;
        }
        Ok(vertices)
    }

    /// Replaces `vertices` by those of some ids, or [`UNSEEN`]. `spell` gives a text that starts with a
    /// word's id, and its length.
    pub fn find_words<'t, W>(
        &self,
        words: &[W],
        spell: impl Fn(&W) -> (&'t str, usize),
        vertices: &mut Vec<Vertex>,
    ) {
        let mut keys = [Key::default(); AHEAD];
        vertices.clear();
        // Each word is asked for, then its text if that is long, and at last it is looked up.
        for step in 0..words.len() + AHEAD {
            if let Some((text, length)) = step.checked_sub(AHEAD).map(|at| spell(&words[at])) {
                vertices.push(
                    match self.table.find(
                        keys[step % AHEAD],
                        &text.as_bytes()[..length],
                        &self.text,
                    ) {
                        UNSEEN => {
                            number::plain(&text[..length]).map_or(UNSEEN, |id| self.find_number(id))
                        }
                        vertex => vertex,
                    },
                );
            }
            let halfway = keys[(step + AHEAD / 2) % AHEAD];
            if halfway.is_long() {
                self.table.prefetch_text(halfway, &self.text);
            }
            if let Some((text, length)) = words.get(step).map(&spell) {
                keys[step % AHEAD] = self.table.text_key(text.as_bytes(), length);
                self.table.prefetch(keys[step % AHEAD]);
            }
        }
    }

    pub fn has_texts(&self) -> bool {
        !self.ends.is_empty()
    }

    /// [`Self::vertex`] for a number below 2⁶³.
    #[inline]
    pub fn numbered(&mut self, id: u64) -> Result<Vertex> {
        match usize::try_from(id).ok().and_then(|slot| self.dense.get(slot)) {
            Some(&vertex) if vertex != UNSEEN => Ok(vertex),
            _ => self.numbered_slowly(id),
        }
    }

    fn numbered_slowly(&mut self, id: u64) -> Result<Vertex> {
        if id >= self.dense.len() as u64 {
            let slots = (id + 1).next_power_of_two();
            if slots > (FREE_SLOTS + SLOTS_PER_VERTEX * self.len()) as u64 {
                return self.hashed(id);
            }
            // A new table, unlike one that grows, can have huge pages throughout.
            let mut dense = Booked::new(self.table.control())?;
            dense.resize(slots as usize, UNSEEN)?;
            dense[..self.dense.len()].copy_from_slice(&self.dense);
            self.dense = dense;
            self.table.move_numbers(&mut self.dense)?;
        }
        if self.dense[id as usize] == UNSEEN {
            self.dense[id as usize] = self.add(id)?;
        }
        Ok(self.dense[id as usize])
    }

    fn hashed(&mut self, id: u64) -> Result<Vertex> {
        let key = self.table.number_key(id);
        let mut vertex = self.table.find(key, &[], &[]);
        if vertex == UNSEEN {
            vertex = self.add(id)?;
            self.table.insert(key, 0, vertex)?;
        }
        Ok(vertex)
    }

    fn named(&mut self, id: &[u8]) -> Result<Vertex> {
        let key = self.table.text_key(id, id.len());
        let mut vertex = self.table.find(key, id, &self.text);
        if vertex == UNSEEN {
            vertex = self.add(TEXT_KEY + self.ends.len() as u64)?;
            self.table.insert(key, self.text.len(), vertex)?;
            self.text.extend(id)?;
            self.ends.push(self.text.len())?;
        }
        Ok(vertex)
    }

    fn add(&mut self, key: u64) -> Result<Vertex> {
        if self.len() == MAX_VERTICES {
            return Err(limits::exceeded("vertices", MAX_VERTICES));
        }
        self.keys.push(key)?;
        Ok((self.len() - 1) as Vertex)
    }

    /// How many ids are not plain numbers.
    pub fn text_count(&self) -> usize {
        self.ends.len()
    }

    /// Those ids, joined.
    pub fn text_bytes(&self) -> &[u8] {
        &self.text
    }

    pub fn text(&self, index: usize) -> &str {
        str::from_utf8(&self.text[span(&self.ends, index)]).unwrap_or_default()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let all = str::from_utf8(&self.text).unwrap_or_default();
        (0..self.ends.len()).map(move |index| &all[span(&self.ends, index)])
    }

    /// The id of a vertex.
    pub fn spell(&self, vertex: Vertex) -> String {
        let key = self.keys[vertex as usize];
        key.checked_sub(TEXT_KEY)
            .map_or_else(|| key.to_string(), |index| self.text(index as usize).to_owned())
    }

    pub fn contains(&self, id: &str) -> bool {
        self.find(id).is_some()
    }

    /// The vertex with this id, if there is one.
    pub fn find(&self, id: &str) -> Option<Vertex> {
        let (bytes, table) = (id.as_bytes(), &self.table);
        let vertex = match number::plain(id) {
            Some(number) => self.find_number(number),
            None => table.find(table.text_key(bytes, bytes.len()), bytes, &self.text),
        };
        (vertex != UNSEEN).then_some(vertex)
    }

    /// The largest id, if all are numbers.
    pub fn largest_number(&self) -> Option<u64> {
        self.keys.iter().copied().max().filter(|&key| key < TEXT_KEY)
    }

    /// Adds a vertex for an id that may be empty or taken. Results are keyed by label, so it then
    /// gets `#` and the vertex's number from 1. False if it did.
    pub fn add_distinct(&mut self, id: Option<&str>) -> Result<bool> {
        let vertex = self.len();
        if let Some(id) = id
            && self.vertex(id)? as usize == vertex
        {
            return Ok(true);
        }
        let id = id.unwrap_or("");
        let mut label = format!("{}#{}", &id[..id.floor_char_boundary(200)], vertex + 1);
        while self.vertex(&label)? as usize != vertex {
            label.push('\'');
        }
        Ok(false)
    }

    /// Moves each vertex `v` to `places[v]`, which uses up `places`. Only the labels follow, so
    /// no id may be looked up afterwards.
    pub fn permute(&mut self, places: &mut [Vertex]) {
        for vertex in 0..places.len() {
            while places[vertex] as usize != vertex {
                let place = places[vertex] as usize;
                self.keys.swap(vertex, place);
                places.swap(vertex, place);
            }
        }
    }

    pub fn into_labels(self) -> Labels {
        let text = String::from_utf8(self.text.into_vec()).expect("ids are added as whole strings");
        Labels(Store::Listed { keys: self.keys.into_vec(), text, ends: self.ends.into_vec() })
    }

    /// The labels, where each id given was twice the file's, plus one on the right side.
    pub fn into_two_sided_labels(self) -> Labels {
        Labels(Store::TwoSided { keys: self.keys.into_vec() })
    }
}
