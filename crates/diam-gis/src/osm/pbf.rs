//! The binary format: compressed blocks, which are decoded on all threads.

use std::io::{Cursor, Read};

use diam_graph::Control;
use diam_io::Error;
use diam_io::gis::quote;
use osmpbf::{BlobDecode, BlobError, BlobReader, HeaderBlock, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::extract::{Batch, Extract, Selection, several_versions};
use crate::Result;

/// Each thread gets this many blocks at a time.
const BLOCKS_EACH: usize = 16;

/// What a decoded block of the usual 8,000 elements takes, at most.
const DECODED_BYTES: usize = 8 << 20;

/// The format counts in nanodegrees.
const NANODEGREES_A_STEP: i64 = 100;

fn damaged(cause: impl std::fmt::Display) -> Error {
    crate::damaged("PBF data", cause)
}

pub(super) fn read(
    mut bytes: impl Read,
    selection: Selection,
    extract: &mut Extract,
) -> Result<()> {
    let (threads, control) = (rayon::current_num_threads(), extract.control.clone());
    let mut booked = control.reserve(0)?;
    loop {
        let blocks = std::iter::from_fn(|| next_block(&mut bytes).transpose());
        let blocks: Vec<_> = blocks.take(BLOCKS_EACH * threads).collect::<Result<_>>()?;
        if blocks.is_empty() {
            return Ok(());
        }
        let packed: usize = blocks.iter().map(Vec::len).sum();
        booked.resize(packed + (threads * DECODED_BYTES).min(32 * packed))?;
        let batches: Vec<_> = blocks.par_iter().map(|it| decode(it, selection, &control)).collect();
        batches.into_iter().try_for_each(|batch| extract.append(&mut batch?))?;
    }
}

/// The bytes of the next block: the size of its header, that header, and its content. The crate's
/// own reader would take a file that breaks off inside that size for a whole one.
fn next_block(bytes: &mut impl Read) -> Result<Option<Vec<u8>>> {
    let mut block = Vec::new();
    let mut extend = |block: &mut Vec<u8>, count: u64| {
        Ok::<_, Error>(bytes.take(count).read_to_end(block)? as u64 == count)
    };
    let cut = || Error::truncated("its last block breaks off");
    extend(&mut block, 4)?;
    let header_size = match block[..] {
        [] => return Ok(None),
        [a, b, c, d] => u32::from_be_bytes([a, b, c, d]).into(),
        _ => return Err(cut()),
    };
    if header_size >= osmpbf::MAX_BLOB_HEADER_SIZE {
        return Err(damaged("a block has too long a header"));
    }
    extend(&mut block, header_size)?.then_some(()).ok_or_else(cut)?;
    let mut reader = BlobReader::new_seekable(Cursor::new(&block)).map_err(damaged)?;
    let (header, _) = reader.next_header_skip_blob().ok_or_else(cut)?.map_err(damaged)?;
    let size = u64::try_from(header.get_blob_size()).ok();
    let size = size.filter(|&size| size <= osmpbf::MAX_BLOB_MESSAGE_SIZE);
    extend(&mut block, size.ok_or_else(|| damaged("a block is too long"))?)?
        .then_some(Some(block))
        .ok_or_else(cut)
}

fn decode<'c>(block: &[u8], selection: Selection<'c>, control: &Control) -> Result<Batch<'c>> {
    control.check()?;
    let mut batch = Batch::new(selection);
    let blob = BlobReader::new(block).next().ok_or_else(|| damaged("a block is empty"))?;
    match blob.map_err(damaged)?.decode() {
        Ok(BlobDecode::OsmHeader(header)) => admit(&header)?,
        Ok(BlobDecode::OsmData(data)) => add_elements(&data, &mut batch)?,
        // The format allows other types, but nobody writes any, and skipping a damaged one loses streets.
        Ok(BlobDecode::Unknown(kind)) => {
            return Err(damaged(format_args!("a block has the type {}", quote(kind))));
        }
        Err(error) if matches!(error.kind(), osmpbf::ErrorKind::Blob(BlobError::Empty)) => {
            return Err(Error::unsupported(
                "a block is damaged, or packed by a method other than zlib",
            )
            .with_mend("fetch the file again, or rewrite it with `osmium cat`"));
        }
        Err(error) => return Err(damaged(error)),
    }
    Ok(batch)
}

fn admit(header: &HeaderBlock) -> Result<()> {
    let is_known = |name: &&String| {
        ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"].contains(&name.as_str())
    };
    match header.required_features().iter().find(|name| !is_known(name)) {
        None => Ok(()),
        Some(name) if name == "HistoricalInformation" => {
            Err(several_versions("it is a history file"))
        }
        Some(name) => {
            Err(Error::unsupported(format!("the file needs the feature {}", quote(name))))
        }
    }
}

fn add_elements(block: &PrimitiveBlock, batch: &mut Batch) -> Result<()> {
    let steps = |nanodegrees: [i64; 2]| nanodegrees.map(|it| it / NANODEGREES_A_STEP);
    let (seeks_places, mut tags) = (batch.seeks_places(), Vec::new());
    for group in block.groups() {
        for node in group.dense_nodes() {
            tags.clear();
            if seeks_places {
                tags.extend(node.tags());
            }
            batch.add_node(node.id(), steps([node.nano_lon(), node.nano_lat()]), &tags)?;
        }
        for node in group.nodes() {
            tags.clear();
            tags.extend(node.tags());
            batch.add_node(node.id(), steps([node.nano_lon(), node.nano_lat()]), &tags)?;
        }
        for way in group.ways() {
            tags.clear();
            tags.extend(way.tags());
            batch.add_way(way.id(), way.refs(), &tags);
            // Osmium gives the nodes that it lacks a location off the globe.
            for (id, at) in way.refs().zip(way.node_locations()) {
                batch.add_node(id, steps([at.nano_lon(), at.nano_lat()]), &[]).ok();
            }
        }
        for relation in group.relations().filter(|_| seeks_places) {
            tags.clear();
            tags.extend(relation.tags());
            let ways = relation.members().filter(|it| it.member_type == RelMemberType::Way);
            let ways = ways.map(|it| (it.member_id, it.role().unwrap_or_default()));
            batch.add_relation(relation.id(), ways, &tags);
        }
    }
    Ok(())
}
