//! What the crate `diam-gis` builds on. It decodes the containers of GIS formats, and this crate
//! makes networks and point sets of what they hold.

use std::borrow::Cow;
use std::fmt::Debug;
use std::io::Read;
use std::path::PathBuf;

use diam_graph::Control;

pub use crate::booked::Booked;
pub use crate::crs::Surface;
use crate::error::Result;
pub use crate::error::{quote, quote_all};
pub use crate::features::{Feature, Field, Handler, Sought};
pub use crate::input::{Bundle, read_whole};
pub use crate::note::counted;
pub use crate::streets::Streets;
use crate::text::Text;
pub use crate::xml::{Handler as XmlHandler, attributes};
use crate::{Condition, Encoding, Error, Format, GraphFile, ReadOptions};
pub use quick_xml::events::BytesStart;

/// The reader of OpenStreetMap, GeoPackages and shapefiles.
pub trait Reader: Debug + Send + Sync {
    /// The network of an OpenStreetMap extract.
    fn streets(&self, file: Container<'_>, options: &ReadOptions) -> Result<GraphFile>;

    /// Hands over the features of one layer.
    fn features(
        &self,
        format: Format,
        file: Container<'_>,
        options: &ReadOptions,
        handler: &mut dyn Handler,
    ) -> Result<()>;
}

/// An input whose format is known.
pub enum Container<'a> {
    /// Its unpacked bytes, and the path of the file if it holds just those.
    Bytes(Box<dyn Read + 'a>, Option<PathBuf>),
    Xml(Xml<'a>),
    /// A folder or a zip archive.
    Bundle(Bundle),
}

pub struct Xml<'a>(pub(crate) Box<Text<'a>>);

impl Xml<'_> {
    pub fn read<H: XmlHandler>(mut self, handler: H) -> Result<H::Output> {
        crate::xml::read(&mut self.0, handler)
    }
}

/// The options that such a reader follows.
pub struct Settings<'o> {
    pub control: &'o Control,
    pub weighted: bool,
    pub weight: Option<&'o str>,
    pub strengths: bool,
    pub directed: bool,
    /// Whether a column is named for either end of the edges.
    pub names_ends: bool,
    pub layer: Option<&'o str>,
    pub encoding: Option<Encoding>,
    pub conditions: &'o [Condition],
}

impl<'o> Settings<'o> {
    pub fn of(options: &'o ReadOptions) -> Self {
        Self {
            control: &options.control,
            weighted: options.weighted,
            weight: options.weight.as_deref(),
            strengths: options.strengths,
            directed: options.directed,
            names_ends: options.source_column.is_some() || options.target_column.is_some(),
            layer: options.layer.as_deref(),
            encoding: options.encoding,
            conditions: &options.conditions,
        }
    }
}

/// The text of some bytes. With no encoding, it is UTF-8 where it can be, and else Windows-1252.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => text.into(),
        _ => crate::text::decode_lossily(bytes, encoding).into(),
    }
}

/// The type of a geometry in well-known binary.
pub fn wkb_kind(bytes: &[u8]) -> Option<&'static str> {
    crate::features::wkb::header(bytes).map(|(kind, _)| kind)
}

pub(crate) fn reader(format: Format, options: &ReadOptions) -> Result<&dyn Reader> {
    options.gis.as_deref().ok_or_else(|| {
        Error::unsupported(format!("this is a file of the format {format}"))
            .with_mend("read it with the crate diam-gis, or export it as GeoJSON")
    })
}
