//! A part as bytes: a tag, a version, numbers in LEB128, and a checksum of all that.

use xxhash_rust::xxh3::xxh3_64;

use super::error::PartError;
use super::part::{
    Assignment, Part, Question, StoredCount, StoredTotals, WITH_SELECTION, WITH_WEIGHTS,
};

const TAG: &[u8; 8] = b"diampart";

/// Version 2 has the same fields as version 1, and another hash of a point set. Version 4 has more
/// questions, and a hash of their options. Version 8 has a block for each cutoff, with weighted sums.
/// No two versions are one damaged bit apart.
/// A part is written in the oldest version that holds it, so that older programs read all that they can.
const VERSIONS: [u8; 4] = [1, 2, WITH_SELECTION, WITH_WEIGHTS];

/// A byte of a number holds this many of its bits, and [`MORE`] if another follows.
const DIGIT_BITS: usize = 7;
const MORE: u8 = 1 << DIGIT_BITS;

impl Part {
    /// A compact form that is the same on every platform, with a version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer([&TAG[..], &[self.version]].concat());
        writer.number(self.network);
        let Assignment { question, largest_component, per_vertex, selection } = self.assignment;
        writer.number(question as u8);
        [largest_component, per_vertex].into_iter().for_each(|flag| writer.number(flag));
        if self.version >= WITH_SELECTION {
            writer.number(selection);
        }
        writer.number(self.sources.start as u64);
        writer.number(self.sources.end as u64);
        writer.number(self.engines);
        writer.number(self.searches);
        if self.version >= WITH_WEIGHTS {
            writer.number(self.blocks.len() as u64);
        }
        self.blocks.iter().for_each(|block| writer.block(block, self.version));
        let Writer(mut bytes) = writer;
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    /// Reads what [`Self::to_bytes`] wrote. Whatever the bytes, it does not panic, and takes time
    /// and memory linear in their number.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, PartError> {
        match bytes.strip_prefix(TAG).and_then(<[u8]>::first) {
            Some(&version) if VERSIONS.contains(&version) => {
                Self::decode(bytes, version).ok_or(PartError::Damaged)
            }
            Some(&other) => Err(PartError::Version(other)),
            None => Err(PartError::Damaged),
        }
    }

    fn decode(bytes: &[u8], version: u8) -> Option<Self> {
        let (checked, checksum) = bytes.split_last_chunk()?;
        if xxh3_64(checked) != u64::from_le_bytes(*checksum) {
            return None;
        }
        let mut reader = Reader(checked.get(TAG.len() + 1..)?);
        let part = Self {
            version,
            network: reader.number()?,
            assignment: Assignment {
                question: *Question::ALL.get(reader.number::<usize>()?)?,
                largest_component: reader.flag()?,
                per_vertex: reader.flag()?,
                selection: if version >= WITH_SELECTION { reader.number()? } else { 0 },
            },
            sources: reader.number()?..reader.number()?,
            engines: reader.number()?,
            searches: reader.number()?,
            blocks: match version {
                WITH_WEIGHTS.. => reader.list(|reader| reader.block(version))?,
                _ => vec![reader.block(version)?],
            },
        };
        (reader.0.is_empty() && part.sources.start <= part.sources.end).then_some(part)
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn block(&mut self, block: &StoredTotals, version: u8) {
        self.list(&block.eccentricities);
        self.list(&block.pairs);
        self.number(block.counts.len() as u64);
        for count in &block.counts {
            self.number(count.reached);
            self.number(count.distances);
            self.number(count.reciprocals);
        }
        if version >= WITH_WEIGHTS {
            self.list(&block.sums);
            self.number(block.weighted_pairs.len() as u64);
            block.weighted_pairs.iter().for_each(|column| self.list(column));
        }
    }

    fn list(&mut self, numbers: &[u64]) {
        self.number(numbers.len() as u64);
        numbers.iter().for_each(|&number| self.number(number));
    }

    fn number(&mut self, number: impl Into<u128>) {
        let mut rest: u128 = number.into();
        while rest >= MORE.into() {
            self.0.push(rest as u8 | MORE);
            rest >>= DIGIT_BITS;
        }
        self.0.push(rest as u8);
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn block(&mut self, version: u8) -> Option<StoredTotals> {
        let numbers = |reader: &mut Self| reader.list(Self::number);
        let mut block = StoredTotals {
            eccentricities: numbers(self)?,
            pairs: numbers(self)?,
            counts: self.list(|reader| {
                Some(StoredCount {
                    reached: reader.number()?,
                    distances: reader.number()?,
                    reciprocals: reader.number()?,
                })
            })?,
            ..StoredTotals::default()
        };
        if version >= WITH_WEIGHTS {
            (block.sums, block.weighted_pairs) = (numbers(self)?, self.list(numbers)?);
        }
        Some(block)
    }

    fn number<T: TryFrom<u128>>(&mut self) -> Option<T> {
        let mut number = 0u128;
        for shift in (0..u128::BITS).step_by(DIGIT_BITS) {
            let byte = *self.0.split_off_first()?;
            number |= u128::from(byte & !MORE).checked_mul(1 << shift)?;
            if byte < MORE {
                return number.try_into().ok();
            }
        }
        None
    }

    fn flag(&mut self) -> Option<bool> {
        self.number::<u8>().filter(|&flag| flag <= 1).map(|flag| flag == 1)
    }

    /// The list grows as items are read, so a false count allocates nothing.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number::<u64>()?).map(|_| item(self)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::partial::{distances, merge_distances};
    use crate::{Options, WeightedGraph};

    #[test]
    fn changed_bytes_with_a_mended_checksum_never_panic() {
        let hops = diam_gen::path(4);
        let lengths = WeightedGraph::from_edges(3, &[[0, 1], [1, 2]], &[u64::MAX / 2, 1]).unwrap();
        let options = Options::new().with_per_vertex(true);
        let mut accepted = 0;
        for part in [distances(&hops, 0..4, &options), distances(&lengths, 0..3, &options)] {
            let bytes = part.unwrap().to_bytes();
            let body = &bytes[..bytes.len() - 8];
            for (at, byte) in (0..body.len()).flat_map(|at| [0, 5, 0x7f, 0xff].map(|b| (at, b))) {
                let mut changed = body.to_vec();
                changed[at] = byte;
                changed.extend(xxh3_64(&changed).to_le_bytes());
                if let Ok(part) = Part::from_bytes(&changed) {
                    let parts = [part];
                    accepted += usize::from(merge_distances(&hops, &parts, &options).is_ok());
                    accepted += usize::from(merge_distances(&lengths, &parts, &options).is_ok());
                }
            }
        }
        assert!(accepted > 0, "no change got as far as the sums");
    }
}
