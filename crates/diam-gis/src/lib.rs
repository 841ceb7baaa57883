//! Readers for OpenStreetMap extracts (PBF and XML), GeoPackages and shapefiles.
//!
//! They extend those of [`diam_io`], which detects the format and has the options. Lines become a
//! network with lengths in metres, and points become a point set. GeoJSON and GeoParquet need only
//! [`diam_io`], and follow the same rules.
//!
//! ```
//! use diam_gis::Mode;
//! use diam_io::{Input, Unit};
//!
//! let xml = r#"<osm>
//!     <node id="1" lat="60.000" lon="25"/>
//!     <node id="2" lat="60.001" lon="25"/>
//!     <node id="3" lat="60.002" lon="25"/>
//!     <way id="9"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="footway"/></way>
//! </osm>"#;
//! let options = diam_gis::options(Mode::Walk).with_weighted(true);
//! let file = options.graph(Input::reader("park.osm", xml.as_bytes()))?;
//! assert_eq!(file.edges(), [[0, 1]]);
//! assert_eq!(file.labels().get(1).to_string(), "3");
//! assert_eq!(file.unit(), Some(Unit::METRE));
//! # Ok::<(), diam_io::Error>(())
//! ```

mod geopackage;
mod layers;
mod osm;
mod shapes;

use std::fmt::Display;
use std::sync::Arc;

use diam_io::gis::{self, Container, Handler, Settings};
use diam_io::{Error, Format, GraphFile, ReadOptions};

pub use osm::Mode;

type Result<T, E = Error> = std::result::Result<T, E>;

/// The default options, able to read this crate's formats too. `mode` chooses among the ways of
/// OpenStreetMap.
pub fn options(mode: Mode) -> ReadOptions {
    ReadOptions::new().with_gis(Arc::new(Reader(mode)))
}

#[derive(Debug)]
struct Reader(Mode);

impl gis::Reader for Reader {
    fn streets(&self, file: Container<'_>, options: &ReadOptions) -> Result<GraphFile> {
        osm::streets(file, self.0, options)
    }

    fn features(
        &self,
        format: Format,
        file: Container<'_>,
        options: &ReadOptions,
        handler: &mut dyn Handler,
    ) -> Result<()> {
        let settings = &Settings::of(options);
        match format {
            Format::Osm => osm::places(file, settings, handler),
            Format::GeoPackage => geopackage::read(file, settings, handler),
            _ => shapes::read(file, settings, handler),
        }
    }
}

/// `cause` comes from another crate, which may quote the file.
fn damaged(what: &str, cause: impl Display) -> Error {
    const SHOWN: usize = 200;
    let cause: String = cause.to_string().chars().take(SHOWN).collect();
    Error::malformed(format!("the {what} is damaged: {}", cause.replace(char::is_control, "?")))
        .with_mend("fetch or export the file again")
}
