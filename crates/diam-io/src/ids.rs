//! Numbers the ids of a file in the order in which they are met.

use std::hash::BuildHasher;
use std::ops::Range;

use diam_graph::{Control, MAX_VERTICES, Reservation, Vertex};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::booked::Booked;
use crate::error::Result;
use crate::labels::{Store, TEXT_KEY, span};
use crate::{Labels, limits, number};

const UNSEEN: Vertex = Vertex::MAX;

/// Numeric ids index a table while that takes at most this many slots a vertex.
const SLOTS_PER_VERTEX: usize = 16;
const FREE_SLOTS: usize = 1 << 16;

/// A text shorter than this is padded with zeros, and ends in its length.
const SHORT_BYTES: usize = 16;

pub(crate) struct Ids {
    /// By vertex: the id, or [`TEXT_KEY`] plus the index of its text.
    keys: Booked<u64>,
    dense: Booked<Vertex>,
    /// The numbers beyond `dense`.
    sparse: HashMap<u64, Vertex>,
    text: Booked<u8>,
    ends: Booked<usize>,
    /// Short texts are held in the table itself, which saves two cache misses a look-up.
    short: HashMap<[u8; SHORT_BYTES], Vertex>,
    long: HashTable<LongText>,
    hasher: DefaultHashBuilder,
    tables: Reservation,
}

/// With its hash at hand, the table grows without visiting the texts.
struct LongText {
    hash: u32,
    vertex: Vertex,
    span: Range<usize>,
}

/// Spreads a short hash over both ends of the word, as the table uses both.
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[inline]
fn short_key(id: &[u8]) -> Option<[u8; SHORT_BYTES]> {
    let mut key = [0; SHORT_BYTES];
    key[..SHORT_BYTES - 1].get_mut(..id.len())?.copy_from_slice(id);
    key[SHORT_BYTES - 1] = id.len() as u8;
    Some(key)
}

impl Ids {
    pub fn new(control: &Control) -> Result<Self> {
        Ok(Self {
            keys: Booked::new(control)?,
            dense: Booked::new(control)?,
            sparse: HashMap::new(),
            text: Booked::new(control)?,
            ends: Booked::new(control)?,
            short: HashMap::new(),
            long: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            tables: control.reserve(0)?,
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

    /// [`Self::vertex`] for each of `ids`. The known short texts are found first, in a loop tight
    /// enough for its cache misses to overlap.
    pub fn vertices(&mut self, ids: &[&str]) -> Result<Vec<Vertex>> {
        let keys: Vec<_> = ids.iter().map(|id| short_key(id.as_bytes())).collect();
        let known = |key: &Option<_>| key.as_ref().and_then(|key| self.short.get(key)).copied();
        let mut vertices: Vec<_> = keys.iter().map(|key| known(key).unwrap_or(UNSEEN)).collect();
        for (vertex, id) in vertices.iter_mut().zip(ids).filter(|(vertex, _)| **vertex == UNSEEN) {
            *vertex = self.vertex(id)?;
        }
        Ok(vertices)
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
            self.dense.resize(slots as usize, UNSEEN)?;
            for (id, vertex) in self.sparse.extract_if(|&id, _| id < slots) {
                self.dense[id as usize] = vertex;
            }
            self.sparse.shrink_to_fit();
        }
        if self.dense[id as usize] == UNSEEN {
            self.dense[id as usize] = self.add(id)?;
        }
        Ok(self.dense[id as usize])
    }

    fn hashed(&mut self, id: u64) -> Result<Vertex> {
        if let Some(&vertex) = self.sparse.get(&id) {
            return Ok(vertex);
        }
        if self.sparse.len() == self.sparse.capacity() {
            self.book_tables()?;
        }
        let vertex = self.add(id)?;
        self.sparse.insert(id, vertex);
        Ok(vertex)
    }

    fn named(&mut self, id: &[u8]) -> Result<Vertex> {
        let Some(key) = short_key(id) else { return self.named_at_length(id) };
        if let Some(&vertex) = self.short.get(&key) {
            return Ok(vertex);
        }
        let vertex = self.add_text(id, self.short.len() == self.short.capacity())?;
        self.short.insert(key, vertex);
        Ok(vertex)
    }

    fn named_at_length(&mut self, id: &[u8]) -> Result<Vertex> {
        let hash = self.hasher.hash_one(id) as u32;
        if let Some(vertex) = self.find_long(id, hash) {
            return Ok(vertex);
        }
        let vertex = self.add_text(id, self.long.len() == self.long.capacity())?;
        let entry = LongText { hash, vertex, span: self.text.len() - id.len()..self.text.len() };
        self.long.insert_unique(widen(hash), entry, |entry| widen(entry.hash));
        Ok(vertex)
    }

    fn add_text(&mut self, id: &[u8], table_is_full: bool) -> Result<Vertex> {
        if table_is_full {
            self.book_tables()?;
        }
        let vertex = self.add(TEXT_KEY + self.ends.len() as u64)?;
        self.text.extend(id)?;
        self.ends.push(self.text.len())?;
        Ok(vertex)
    }

    /// Books the hash tables at the size that they are about to double to.
    fn book_tables(&mut self) -> Result<()> {
        let bytes = self.sparse.allocation_size()
            + self.short.allocation_size()
            + self.long.allocation_size();
        Ok(self.tables.resize(2 * bytes)?)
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
        match (number::plain(id), short_key(id.as_bytes())) {
            (Some(number), _) => {
                let slot = usize::try_from(number).ok().and_then(|slot| self.dense.get(slot));
                slot.filter(|&&vertex| vertex != UNSEEN)
                    .or_else(|| self.sparse.get(&number))
                    .copied()
            }
            (None, Some(key)) => self.short.get(&key).copied(),
            (None, None) => {
                self.find_long(id.as_bytes(), self.hasher.hash_one(id.as_bytes()) as u32)
            }
        }
    }

    #[inline]
    fn find_long(&self, id: &[u8], hash: u32) -> Option<Vertex> {
        let same = |entry: &LongText| entry.hash == hash && self.text[entry.span.clone()] == *id;
        self.long.find(widen(hash), same).map(|entry| entry.vertex)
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
