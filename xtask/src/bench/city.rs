//! A generated OpenStreetMap extract in the PBF format: a grid of crooked streets.

use flate2::Compression;
use flate2::write::ZlibEncoder;
use std::io::{Result, Write};

/// The nodes that shape a street between two junctions.
const BENDS: u64 = 4;
/// Each junction has its own node, and the bends of the streets to its east and to its north.
const NODES_A_JUNCTION: u64 = 1 + 2 * BENDS;
/// A way runs along this many streets.
const STREETS_A_WAY: u64 = 4;
/// The distance between neighbouring nodes, in 10⁻⁷ degrees.
const STEP: u64 = 2_000;
/// The elements of a block, as in the files of Osmium.
const BLOCK: usize = 8_000;

/// The strings of every block. The first is unused by the format.
const STRINGS: [&str; 3] = ["", "highway", "residential"];

/// A message of Protocol Buffers. The numbers of fields are those of `osmformat.proto` and
/// `fileformat.proto`.
#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(mut self, mut value: u64) -> Self {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
        self
    }

    fn number(self, field: u64, value: u64) -> Self {
        self.varint(field << 3).varint(value)
    }

    fn bytes(self, field: u64, bytes: &[u8]) -> Self {
        let mut message = self.varint(field << 3 | 2).varint(bytes.len() as u64);
        message.0.extend_from_slice(bytes);
        message
    }

    /// Each value as its signed difference from the one before.
    fn deltas(self, field: u64, values: impl Iterator<Item = u64>) -> Self {
        let (packed, _) = values.fold((Self::default(), 0), |(packed, last), value| {
            let delta = value as i64 - last as i64;
            (packed.varint((delta << 1 ^ delta >> 63) as u64), value)
        });
        self.bytes(field, &packed.0)
    }
}

fn write_blob(kind: &str, content: Message, out: &mut impl Write) -> Result<()> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(&content.0)?;
    let blob = Message::default().number(2, content.0.len() as u64).bytes(3, &packer.finish()?);
    let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.0.len() as u64);
    out.write_all(&[&(header.0.len() as u32).to_be_bytes()[..], &header.0, &blob.0].concat())
}

fn write_group(group: Message, out: &mut impl Write) -> Result<()> {
    let strings = STRINGS.iter().fold(Message::default(), |all, it| all.bytes(1, it.as_bytes()));
    write_blob("OSMData", Message::default().bytes(1, &strings.0).bytes(2, &group.0), out)
}

/// A number below `end` that looks random, and is the same for the same node.
fn noise(node: u64, end: u64) -> u64 {
    let mixed = node.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) % end
}

/// Ids rise with gaps, so that none can be guessed from another.
fn id(node: u64) -> u64 {
    1 + 8 * node + noise(node, 8)
}

/// Writes about this many nodes, nearly all of which lie on streets.
pub fn write(nodes: usize, out: &mut impl Write) -> Result<()> {
    let side = (nodes as f64 / NODES_A_JUNCTION as f64).sqrt().ceil() as u64;
    let features = Message::default().bytes(4, b"OsmSchema-V0.6").bytes(4, b"DenseNodes");
    write_blob("OSMHeader", features, out)?;
    let coordinate = |node: u64, axis: u64| {
        let (junction, bend) = (node / NODES_A_JUNCTION, node % NODES_A_JUNCTION);
        let along = bend.checked_sub(axis * BENDS).filter(|&it| it <= BENDS).unwrap_or(0);
        let line = if axis == 0 { junction % side } else { junction / side };
        (line * (BENDS + 1) + along) * STEP + noise(2 * node + axis, STEP / 4)
    };
    let count = side * side * NODES_A_JUNCTION;
    for start in (0..count).step_by(BLOCK) {
        let nodes = start..count.min(start + BLOCK as u64);
        let [lon, lat] = [0, 1].map(|axis| nodes.clone().map(move |it| coordinate(it, axis)));
        let dense = Message::default().deltas(1, nodes.map(id)).deltas(8, lat).deltas(9, lon);
        write_group(Message::default().bytes(2, &dense.0), out)?;
    }
    let mut ways = Vec::new();
    for (axis, line) in (0..2).flat_map(|axis| (0..side).map(move |line| (axis, line))) {
        ways.extend((0..side - 1).step_by(STREETS_A_WAY as usize).map(|first| (axis, line, first)));
    }
    for (ways, start) in ways.chunks(BLOCK).zip((1..).step_by(BLOCK)) {
        let group = ways.iter().zip(start..).fold(Message::default(), |group, (way, number)| {
            let (axis, line, first) = *way;
            let junction =
                |at| NODES_A_JUNCTION * if axis == 0 { line * side + at } else { at * side + line };
            let bends = |at| (1..=BENDS).map(move |bend| junction(at) + axis * BENDS + bend);
            let streets = first..(first + STREETS_A_WAY).min(side - 1);
            let rest = streets.flat_map(|at| bends(at).chain([junction(at + 1)]));
            let tagged = Message::default().number(1, number).bytes(2, &[1]).bytes(3, &[2]);
            group.bytes(3, &tagged.deltas(8, [junction(first)].into_iter().chain(rest).map(id)).0)
        });
        write_group(group, out)?;
    }
    Ok(())
}
