//! The formats, and what each of them can hold.

use std::collections::HashMap;
use std::fs::File;
use std::path::Path;

use diam_graph::Control;
use diam_io::Crs;

use crate::{Error, Layer, geojson, geopackage, geoparquet};

/// A format for layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// GeoPackage 1.4, with one table of features and no spatial index.
    GeoPackage,
    /// GeoJSON. A coordinate system other than WGS 84 is named in the member `crs`, as GDAL does.
    GeoJson,
    /// GeoParquet 1.1, with geometry as well-known binary.
    GeoParquet,
}

impl Format {
    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "gpkg" => Some(Self::GeoPackage),
            "geojson" => Some(Self::GeoJson),
            "parquet" | "geoparquet" => Some(Self::GeoParquet),
            _ => None,
        }
    }

    /// Refuses what [`Layer::write`] would for these names of columns and this coordinate system,
    /// so that a caller can know before it computes the values.
    pub fn admit(self, names: &[&str], crs: Option<&Crs>) -> Result<(), Error> {
        let is_sql = self == Self::GeoPackage;
        let mut seen = HashMap::new();
        for &name in names {
            let key = if is_sql { name.to_ascii_lowercase() } else { name.to_owned() };
            if let Some(other) = seen.insert(key, name) {
                return Err(Error::SameName(other.into(), name.into()));
            }
        }
        if is_sql { geopackage::admit(names, crs) } else { Ok(()) }
    }
}

impl Layer {
    /// Writes the file at `path`, in place of any that is there. After an error it is incomplete,
    /// so write to a draft and rename that.
    pub fn write(&self, format: Format, path: &Path, control: &Control) -> Result<(), Error> {
        format.admit(&Vec::from_iter(self.names()), self.crs.as_ref())?;
        if let Some((name, _)) = self.columns.iter().find(|(_, it)| it.len() != self.len()) {
            return Err(Error::WrongLength(name.clone()));
        }
        let file = File::create(path)?;
        match format {
            Format::GeoJson => geojson::write(self, file, control),
            Format::GeoParquet => geoparquet::write(self, file, control),
            Format::GeoPackage => {
                drop(file);
                geopackage::write(self, path, control)
            }
        }
    }
}
