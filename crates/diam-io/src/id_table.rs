//! A hash table from ids to vertices that takes one cache miss a look-up, which can be asked for ahead.

use std::hash::BuildHasher;
use std::ops::Range;

use diam_graph::{Control, Vertex, prefetch};
use hashbrown::DefaultHashBuilder;

use crate::booked::Booked;
use crate::error::Result;

/// In place of the vertex of an id that is not known.
pub(crate) const UNSEEN: Vertex = Vertex::MAX;

const KEY_BYTES: usize = size_of::<u128>();

/// The last byte of a key is the length of a short text, or one of these.
const KIND_SHIFT: u32 = u128::BITS - u8::BITS;
const NUMBER: u128 = 0xfe;
const LONG: u128 = 0xff;

/// The key of a long text holds its hash, its length and where it starts among the texts.
const LENGTH_SHIFT: u32 = 32;
const START_SHIFT: u32 = 64;

/// At most this many quarters of the slots are taken.
const FULL_QUARTERS: usize = 3;
const FEWEST_SLOTS: usize = 16;

/// An id, ready to be looked up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Key {
    /// Of a long text, the start is left out.
    bits: u128,
    hash: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    bits: [u8; KEY_BYTES],
    vertex: Vertex,
}

impl Slot {
    #[inline]
    fn bits(&self) -> u128 {
        u128::from_le_bytes(self.bits)
    }

    fn number(&self) -> Option<u64> {
        (self.bits() >> KIND_SHIFT == NUMBER).then_some(self.bits() as u64)
    }

    /// Where the text is, if it is a long one that fits `key`.
    #[inline]
    fn long_text(&self, key: Key) -> Option<Range<usize>> {
        let start = (self.bits() & !(LONG << KIND_SHIFT)) >> START_SHIFT;
        let length = (key.bits >> LENGTH_SHIFT) as u32 as usize;
        (self.bits() == key.bits | start << START_SHIFT)
            .then(|| start as usize..start as usize + length)
    }
}

impl Key {
    #[inline]
    pub fn is_long(self) -> bool {
        self.bits >> KIND_SHIFT == LONG
    }
}

/// Open addressing. Numbers and short texts are held in the slots themselves.
pub(crate) struct IdTable {
    slots: Booked<Slot>,
    count: usize,
    hasher: DefaultHashBuilder,
    control: Control,
}

impl IdTable {
    pub fn new(control: &Control) -> Result<Self> {
        let (slots, hasher) = (Booked::new(control)?, DefaultHashBuilder::default());
        Ok(Self { slots, count: 0, hasher, control: control.clone() })
    }

    pub fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    fn key(&self, bits: u128) -> Key {
        let is_long = bits >> KIND_SHIFT == LONG;
        Key { bits, hash: if is_long { bits as u32 } else { self.hasher.hash_one(bits) as u32 } }
    }

    #[inline]
    pub fn number_key(&self, number: u64) -> Key {
        self.key(NUMBER << KIND_SHIFT | u128::from(number))
    }

    /// The key of the first `length` of `bytes`. It takes one load if enough follow them.
    #[inline(always)]
    pub fn text_key(&self, bytes: &[u8], length: usize) -> Key {
        if length >= KEY_BYTES {
            let hash = u128::from(self.hasher.hash_one(&bytes[..length]) as u32);
            return self.key(LONG << KIND_SHIFT | (length as u128) << LENGTH_SHIFT | hash);
        }
        let all = u128::from_le_bytes(bytes.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; KEY_BYTES];
            padded[..length].copy_from_slice(&bytes[..length]);
            padded
        }));
        self.key(all & ((1 << (8 * length)) - 1) | (length as u128) << KIND_SHIFT)
    }

    /// Slots follow the order of the hashes, so that growing goes through memory in order.
    #[inline]
    fn home(&self, key: Key) -> usize {
        ((u64::from(key.hash) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    #[inline]
    pub fn prefetch(&self, key: Key) {
        prefetch(&self.slots, self.home(key));
        prefetch(&self.slots, self.home(key) + 2);
    }

    /// The first slot from the key's home on that is empty or `fits`.
    #[inline(always)]
    fn probe(&self, key: Key, fits: impl Fn(&Slot) -> bool) -> Option<usize> {
        let mut at = self.home(key);
        while self.slots.get(at).map(|slot| slot.vertex != UNSEEN && !fits(slot))? {
            at = (at + 1) & (self.slots.len() - 1);
        }
        Some(at)
    }

    /// Asks ahead for the text that a long key will be compared with.
    #[inline]
    pub fn prefetch_text(&self, key: Key, texts: &[u8]) {
        let at = self.probe(key, |slot| slot.long_text(key).is_some());
        if let Some(span) = at.and_then(|at| self.slots[at].long_text(key)) {
            prefetch(texts, span.start);
            prefetch(texts, span.end);
        }
    }

    /// The vertex of a key, or [`UNSEEN`]. `id` and `texts` matter only if it is long.
    #[inline(always)]
    pub fn find(&self, key: Key, id: &[u8], texts: &[u8]) -> Vertex {
        let at = match key.is_long() {
            true => self.probe(key, |slot| slot.long_text(key).is_some_and(|it| texts[it] == *id)),
            false => self.probe(key, |slot| slot.bits() == key.bits),
        };
        at.map_or(UNSEEN, |at| self.slots[at].vertex)
    }

    /// Adds a key that is not there. If it is long, its text begins at `start`.
    pub fn insert(&mut self, key: Key, start: usize, vertex: Vertex) -> Result<()> {
        if 4 * (self.count + 1) > FULL_QUARTERS * self.slots.len() {
            self.rebuild(self.count + 1, |_| true)?;
        }
        let bits = key.bits | if key.is_long() { (start as u128) << START_SHIFT } else { 0 };
        self.place(key, Slot { bits: bits.to_le_bytes(), vertex });
        Ok(())
    }

    /// Takes out the numbers that index `dense`, and writes their vertices there.
    pub fn move_numbers(&mut self, dense: &mut [Vertex]) -> Result<()> {
        let (mut staying, end) = (self.count, dense.len() as u64);
        let moves = |slot: &Slot| slot.number().filter(|&number| number < end);
        for slot in self.slots.iter() {
            if let Some(number) = moves(slot) {
                dense[number as usize] = slot.vertex;
                staying -= 1;
            }
        }
        if staying < self.count {
            self.rebuild(staying, |slot| moves(slot).is_none())
        } else {
            Ok(())
        }
    }

    fn rebuild(&mut self, room: usize, keep: impl Fn(&Slot) -> bool) -> Result<()> {
        let size = (4 * room).div_ceil(FULL_QUARTERS).next_power_of_two().max(FEWEST_SLOTS);
        let mut slots = Booked::new(&self.control)?;
        slots.resize(size, Slot { bits: [0; KEY_BYTES], vertex: UNSEEN })?;
        self.count = 0;
        for &slot in std::mem::replace(&mut self.slots, slots).iter() {
            if slot.vertex != UNSEEN && keep(&slot) {
                self.place(self.key(slot.bits()), slot);
            }
        }
        Ok(())
    }

    fn place(&mut self, key: Key, slot: Slot) {
        let at = self.probe(key, |_| false).expect("the table has been given room");
        self.slots[at] = slot;
        self.count += 1;
    }
}
