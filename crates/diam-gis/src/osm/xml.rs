//! The XML format, as the API, Overpass and editors write it.

use diam_io::Error;
use diam_io::gis::{BytesStart, XmlHandler, attributes, quote};

use super::extract::{Batch, Extract, STEPS_A_DEGREE, Selection};
use crate::Result;

/// A batch is handed over once it has this many items.
const BATCH: usize = 1 << 14;

/// The depth inside a node, a way or a relation.
const ELEMENT_DEPTH: usize = 2;

#[derive(Clone, Copy)]
enum Element {
    Node([i64; 2]),
    Way,
    Relation,
}

pub(super) struct Elements<'e, 'c> {
    extract: &'e mut Extract,
    batch: Batch<'c>,
    depth: usize,
    /// The open element and its id, unless it is deleted or of another kind.
    open: Option<(Element, i64)>,
    tags: Vec<[String; 2]>,
    /// The nodes of a way, or the ways of a relation with their roles.
    members: Vec<(i64, String)>,
    /// What Overpass says if it gives up.
    remark: Option<String>,
}

impl<'e, 'c> Elements<'e, 'c> {
    pub fn new(selection: Selection<'c>, extract: &'e mut Extract) -> Self {
        let (tags, members) = (Vec::new(), Vec::new());
        Self {
            extract,
            batch: Batch::new(selection),
            depth: 0,
            open: None,
            tags,
            members,
            remark: None,
        }
    }

    fn open(&mut self, name: &str, tag: &BytesStart) -> Result<()> {
        let [id, lon, lat, visible, action] =
            attributes(tag, ["id", "lon", "lat", "visible", "action"])?;
        let element = match name {
            _ if visible.as_deref() == Some("false") || action.as_deref() == Some("delete") => {
                return Ok(());
            }
            "node" => Element::Node(steps([lon.as_deref(), lat.as_deref()])?),
            "way" => Element::Way,
            "relation" => Element::Relation,
            _ => return Ok(()),
        };
        self.open = Some((element, parse_id(id.as_deref())?));
        Ok(())
    }

    fn add_child(&mut self, name: &str, tag: &BytesStart) -> Result<()> {
        match name {
            "tag" => self
                .tags
                .push(attributes(tag, ["k", "v"])?.map(|it| it.unwrap_or_default().into_owned())),
            "nd" => {
                let [id, lon, lat] = attributes(tag, ["ref", "lon", "lat"])?;
                let id = parse_id(id.as_deref())?;
                self.members.push((id, String::new()));
                // Overpass can put the positions here.
                if lon.is_some() {
                    self.batch.add_node(id, steps([lon.as_deref(), lat.as_deref()])?, &[])?;
                }
            }
            "member" => {
                let [kind, id, role] = attributes(tag, ["type", "ref", "role"])?;
                if kind.as_deref() == Some("way") {
                    self.members
                        .push((parse_id(id.as_deref())?, role.unwrap_or_default().into_owned()));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: Element, id: i64) -> Result<()> {
        let tags = Vec::from_iter(self.tags.iter().map(|[key, value]| (&**key, &**value)));
        let members = self.members.iter().map(|(id, role)| (*id, &**role));
        match element {
            Element::Node(at) => self.batch.add_node(id, at, &tags)?,
            Element::Way => self.batch.add_way(id, members.map(|(id, _)| id), &tags),
            Element::Relation => self.batch.add_relation(id, members, &tags),
        }
        self.tags.clear();
        self.members.clear();
        if self.batch.len() >= BATCH { self.extract.append(&mut self.batch) } else { Ok(()) }
    }
}

fn parse_id(text: Option<&str>) -> Result<i64> {
    text.and_then(|it| it.trim().parse().ok()).ok_or_else(|| Error::expected("an id", text))
}

fn steps(texts: [Option<&str>; 2]) -> Result<[i64; 2]> {
    let [lon, lat] = [("a longitude", texts[0]), ("a latitude", texts[1])].map(|(what, text)| {
        let degrees = text.and_then(|it| it.trim().parse::<f64>().ok()).filter(|it| it.is_finite());
        degrees
            .map(|it| (it * STEPS_A_DEGREE).round() as i64)
            .ok_or_else(|| Error::expected(what, text))
    });
    Ok([lon?, lat?])
}

impl XmlHandler for Elements<'_, '_> {
    type Output = ();

    fn start(&mut self, tag: &BytesStart, _: u64) -> Result<()> {
        let name = tag.local_name().into_inner();
        self.depth += 1;
        match self.depth {
            1 if name != "osm" => Err(Error::malformed("this is not an OpenStreetMap file")),
            ELEMENT_DEPTH if name == "remark" => {
                self.remark = Some(String::new());
                Ok(())
            }
            ELEMENT_DEPTH => self.open(name, tag),
            depth if depth == ELEMENT_DEPTH + 1 && self.open.is_some() => self.add_child(name, tag),
            _ => Ok(()),
        }
    }

    fn add_content(&mut self, content: &str) -> Result<()> {
        self.remark.iter_mut().for_each(|remark| remark.push_str(content));
        Ok(())
    }

    fn end(&mut self, _: u64) -> Result<()> {
        self.depth = self.depth.saturating_sub(1);
        if let Some(remark) = self.remark.take().filter(|it| it.contains("runtime error")) {
            return Err(Error::truncated(format_args!("Overpass says {}", quote(remark.trim()))));
        }
        let closed = self.open.take_if(|_| self.depth < ELEMENT_DEPTH);
        closed.map_or(Ok(()), |(element, id)| self.close(element, id))
    }

    fn finish(mut self) -> Result<()> {
        if self.depth > 0 {
            return Err(Error::truncated("it ends before `</osm>`"));
        }
        self.extract.append(&mut self.batch)
    }
}
