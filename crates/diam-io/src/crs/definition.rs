//! What well-known text and PROJJSON say about a coordinate system.

use std::io;

use proj4wkt::parser::{self, Attribute, Processor};
use serde_json::Value;

use super::{Crs, Surface};
use crate::table::plain_name;

/// The parser recurses, and no real definition has nearly this many brackets.
const MAX_BRACKETS: usize = 500;

/// Words in the names of Web Mercator, or of its method.
const WEB_MERCATOR: [&str; 5] = [
    "pseudomercator",
    "mercatorauxiliarysphere",
    "popularvisualisation",
    "webmercator",
    "googlemaps",
];

/// How the names of the methods for maps of the world start. Their scale varies widely.
const OF_THE_WORLD: [&str; 16] = [
    "mercator",
    "equirectangular",
    "equidistantcylindrical",
    "platecarree",
    "cylindricalequalarea",
    "lambertcylindrical",
    "behrmann",
    "miller",
    "mollweide",
    "robinson",
    "sinusoidal",
    "equalearth",
    "naturalearth",
    "eckert",
    "winkel",
    "gall",
];

/// Two spellings of one parameter agree to this share.
const PRECISION: f64 = 1e-7;

#[derive(Debug, Default)]
pub(super) struct Definition {
    pub name: String,
    pub epsg: Option<u32>,
    is_geographic: bool,
    /// The unit of the coordinates, in metres or in radians. Zero if it is not known.
    unit: f64,
    /// The projection's method, as a [`plain_name`].
    method: String,
    parameters: Vec<f64>,
    /// That of the ellipsoid, at the equator.
    radius: Option<f64>,
}

impl Definition {
    pub fn of_wkt(text: &str) -> Option<Self> {
        if text.matches('[').count() > MAX_BRACKETS {
            return None;
        }
        // Esri writes a vertical system after the horizontal one, with nothing round the two.
        let all = parser::parse(&format!("ALL[{}]", text.trim()), &Tree).ok()?;
        let mut node = &all;
        while node.is(&["ALL", "COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"]) {
            node = node.children.first()?;
        }
        let is_geographic = node.is(&["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS"])
            || node.child(&["CS"]).is_some_and(|it| it.word(0) == "ellipsoidal");
        if !is_geographic && !node.is(&["PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS"])
        {
            return None;
        }
        let units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
        let unit = node.child(&units).or_else(|| node.child(&["AXIS"])?.child(&units));
        let conversion = node.child(&["CONVERSION"]).unwrap_or(node);
        let parameters = conversion.children.iter().filter(|it| it.is(&["PARAMETER"]));
        let id = node.child(&["AUTHORITY", "ID"]).filter(|it| it.word(0) == "EPSG");
        Some(Self {
            name: node.word(0).to_owned(),
            epsg: id.and_then(|it| it.word(1).parse().ok()),
            is_geographic,
            unit: unit.and_then(Node::number).unwrap_or(0.0),
            method: plain_name(
                conversion.child(&["PROJECTION", "METHOD"]).map_or("", |it| it.word(0)),
            ),
            parameters: parameters.filter_map(Node::number).collect(),
            radius: node.descendant(&["SPHEROID", "ELLIPSOID"]).and_then(Node::number),
        })
    }

    pub fn of_projjson(text: &str) -> Option<Self> {
        let all: Value = serde_json::from_str(text).ok()?;
        let mut crs = &all;
        while let Some(inner) = crs.get("source_crs").or_else(|| crs["components"].get(0)) {
            crs = inner;
        }
        let (system, id) = (&crs["coordinate_system"], &crs["id"]);
        let unit = &system["axis"][0]["unit"];
        let base = crs.get("base_crs").unwrap_or(crs);
        let datum = base.get("datum").unwrap_or(&base["datum_ensemble"]);
        let parameters = crs["conversion"]["parameters"].as_array().into_iter().flatten();
        let code = id["code"].to_string().trim_matches('"').parse().ok();
        Some(Self {
            name: crs["name"].as_str().unwrap_or_default().to_owned(),
            epsg: code.filter(|_| id["authority"] == "EPSG"),
            is_geographic: system["subtype"] == "ellipsoidal",
            unit: match unit.as_str() {
                _ if crs["type"] == "GeodeticCRS" && system["subtype"] == "Cartesian" => 0.0,
                Some("metre") => 1.0,
                Some("degree") => 1f64.to_radians(),
                _ => unit["conversion_factor"].as_f64().unwrap_or(0.0),
            },
            method: plain_name(crs["conversion"]["method"]["name"].as_str().unwrap_or_default()),
            parameters: parameters.filter_map(|it| it["value"].as_f64()).collect(),
            radius: datum["ellipsoid"]["semi_major_axis"].as_f64(),
        })
    }

    pub fn surface(&self) -> Surface {
        let names = [&self.method, &plain_name(&self.name)];
        if self.is_geographic {
            if agree(self.unit, 1f64.to_radians()) { Surface::Degrees } else { Surface::Unknown }
        } else if self.epsg == Some(Crs::WEB_MERCATOR)
            || WEB_MERCATOR.iter().any(|word| names.iter().any(|name| name.contains(word)))
        {
            Surface::WebMercator
        } else if self.unit > 0.0 && self.unit.is_finite() {
            Surface::Plane { metres: self.unit }
        } else {
            Surface::Unknown
        }
    }

    pub fn is_of_the_world(&self) -> bool {
        OF_THE_WORLD.iter().any(|start| self.method.starts_with(start))
    }

    /// Whether both lie on an ellipsoid of one size, as all of today's datums do.
    pub fn shares_ellipsoid(&self, other: &Self) -> bool {
        self.radius.zip(other.radius).is_none_or(|(a, b)| agree(a, b))
    }

    /// Dialects name and order the parameters in their own ways, and leave out zeros and ones.
    pub fn shares_projection(&self, other: &Self) -> bool {
        let covers = |a: &Self, b: &Self| {
            let mut telling = b.parameters.iter().filter(|it| ![0.0, 1.0].contains(it));
            telling.all(|&value| a.parameters.iter().any(|&it| agree(it, value)))
        };
        agree(self.unit, other.unit) && covers(self, other) && covers(other, self)
    }
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= PRECISION * a.abs()
}

/// A keyword of well-known text, with what stands in its brackets.
#[derive(Default)]
struct Node {
    keyword: String,
    words: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    fn is(&self, keywords: &[&str]) -> bool {
        crate::text::is_any(&self.keyword, keywords)
    }

    fn word(&self, at: usize) -> &str {
        self.words.get(at).map_or("", String::as_str)
    }

    /// The number that follows its name.
    fn number(&self) -> Option<f64> {
        self.word(1).parse().ok()
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|it| it.is(keywords))
    }

    fn descendant(&self, keywords: &[&str]) -> Option<&Self> {
        self.child(keywords).or_else(|| self.children.iter().find_map(|it| it.descendant(keywords)))
    }
}

struct Tree;

impl<'a> Processor<'a> for Tree {
    type Err = io::Error;
    type Output = Node;

    fn process<I>(&self, keyword: &'a str, _: usize, attributes: I) -> io::Result<Node>
    where
        I: Iterator<Item = Attribute<'a, Node>>,
    {
        let mut node = Node { keyword: keyword.to_owned(), ..Node::default() };
        for attribute in attributes {
            match attribute {
                Attribute::Keyword(_, child) => node.children.push(child),
                Attribute::Quoted(word) | Attribute::Number(word) | Attribute::Label(word) => {
                    node.words.push(word.to_owned());
                }
            }
        }
        Ok(node)
    }
}
