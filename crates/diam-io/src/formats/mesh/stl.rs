//! STL, as text or binary: triangles that each spell out their corners. Equal corners are one vertex.

use std::io::{self, BufReader, Read};

use diam_graph::{MAX_VERTICES, Reservation, Vertex};
use hashbrown::HashMap;

use super::Mesh;
use crate::error::Result;
use crate::input::Bytes;
use crate::text::{Text, is_any, words};
use crate::{Error, Format, GraphFile, Note, ReadOptions, limits, number};

/// Eighty bytes of comment, and the number of triangles.
const HEADER_BYTES: usize = 84;

/// A normal and three corners of three 32-bit floats each, and two spare bytes.
const TRIANGLE_BYTES: usize = 50;

struct Corners<'o> {
    mesh: Mesh<'o>,
    vertices: HashMap<[u64; 3], Vertex>,
    booked: Reservation,
}

impl<'o> Corners<'o> {
    fn new(options: &'o ReadOptions) -> Result<Self> {
        Ok(Self {
            mesh: Mesh::new(options)?,
            vertices: HashMap::new(),
            booked: options.control.reserve(0)?,
        })
    }

    fn add(&mut self, position: [f64; 3]) -> Result<()> {
        if !position.iter().all(|value| value.is_finite()) {
            return Err(Error::malformed("a corner has a coordinate that is NaN or infinite"));
        } else if self.vertices.len() == MAX_VERTICES {
            return Err(limits::exceeded("vertices", MAX_VERTICES));
        } else if self.vertices.len() == self.vertices.capacity() {
            self.booked.resize(2 * self.vertices.allocation_size())?;
        }
        let next = self.vertices.len() as Vertex;
        // Adding zero makes -0 and 0 one.
        let vertex =
            *self.vertices.entry(position.map(|value| (value + 0.0).to_bits())).or_insert(next);
        self.mesh.corner(vertex)
    }

    fn finish(self) -> Result<GraphFile> {
        let Self { mesh, vertices, booked } = self;
        let count = vertices.len();
        drop((vertices, booked));
        mesh.finish(Format::Stl, 1, count)
    }
}

fn floats(triangle: &[u8; TRIANGLE_BYTES]) -> [[f64; 3]; 4] {
    let words = triangle.as_chunks::<4>().0;
    [0, 3, 6, 9].map(|start| [0, 1, 2].map(|axis| f32::from_le_bytes(words[start + axis]).into()))
}

fn declared(header: &[u8; HEADER_BYTES]) -> u64 {
    let [.., a, b, c, d] = *header;
    u32::from_le_bytes([a, b, c, d]).into()
}

/// Binary STL has no mark, and may even start with `solid`. It is known by its length, or by normals
/// that are one long or zero. If the format is `expected`, a zero byte is enough.
pub(crate) fn is_binary(start: &[u8], expected: bool) -> bool {
    let Some((header, body)) = start.split_first_chunk() else { return false };
    let (count, triangles) = (declared(header), body.as_chunks().0);
    let is_sound = |triangle| {
        let [normal, corners @ ..] = floats(triangle);
        let square: f64 = normal.iter().map(|value| value * value).sum();
        let usual = |value: &f64| *value == 0.0 || (1e-30..1e12).contains(&value.abs());
        (square == 0.0 || (square - 1.0).abs() < 0.01)
            && corners.as_flattened().iter().all(usual)
            && corners[0] != corners[1]
    };
    let sound = triangles.iter().filter(|triangle| is_sound(triangle)).count();
    let fits = count * TRIANGLE_BYTES as u64 == body.len() as u64;
    let is_utf16 = start.starts_with(b"\xff\xfe")
        || start.starts_with(b"\xfe\xff")
        || start.starts_with(b"s\0o\0")
        || start.starts_with(b"\0s\0o");
    start.contains(&0)
        && ((fits && count > 0)
            || (expected && !is_utf16)
            || (count >= triangles.len() as u64 && 2 * sound > triangles.len()))
}

pub(crate) fn read_binary(bytes: Bytes, options: &ReadOptions) -> Result<GraphFile> {
    let (mut corners, mut reader) = (Corners::new(options)?, BufReader::new(bytes));
    let mut fill = |buffer: &mut [u8]| match reader.read_exact(buffer) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(false),
        result => result.map(|()| true),
    };
    let (mut header, mut triangle, mut found) = ([0; HEADER_BYTES], [0; TRIANGLE_BYTES], 0);
    if !fill(&mut header)? {
        return Err(Error::truncated("its header ends early"));
    }
    // Some writers leave the count at zero, and others pad the file.
    let count = declared(&header);
    while fill(&mut triangle)? {
        if found < count || triangle != [0; TRIANGLE_BYTES] {
            floats(&triangle)[1..].iter().try_for_each(|&corner| corners.add(corner))?;
            corners.mesh.close_face()?;
            found += 1;
        }
    }
    if found < count {
        return Err(Error::too_few("triangles", count, found));
    }
    corners.mesh.notes.extend(Note::mismatch("triangles", count, found));
    corners.finish()
}

pub(crate) fn read_text(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let mut corners = Corners::new(options)?;
    let (mut count, mut ended) = (0, false);
    while let Some((line, _)) = text.next_content(b"#")? {
        let mut fields = words(line);
        ended = false;
        while let Some(word) = fields.next() {
            if is_any(word, &["vertex"]) {
                let mut coordinate = || {
                    let word = fields.next();
                    word.and_then(number::any_value)
                        .ok_or_else(|| Error::expected("a coordinate", word))
                };
                corners.add([coordinate()?, coordinate()?, coordinate()?])?;
                count += 1;
            } else if is_any(word, &["endloop"]) {
                if std::mem::take(&mut count) < 3 {
                    return Err(Error::malformed("a facet needs three corners"));
                }
                corners.mesh.close_face()?;
            } else if is_any(word, &["endfacet", "facet", "endsolid"]) && count > 0 {
                return Err(Error::expected("`endloop`", Some(word)));
            } else if is_any(word, &["endsolid", "end"])
                || (is_any(word, &["solid"]) && !line.contains("facet normal"))
            {
                // The rest of the line is a name.
                ended = !is_any(word, &["solid"]);
                break;
            }
        }
    }
    if !ended {
        return Err(Error::truncated("`endsolid` is missing"));
    }
    corners.finish()
}
