//! The coordinate system that an input states.

/// A coordinate reference system, in whichever forms the input gave it.
///
/// Coordinates are always held as `[x, y]` or `[longitude, latitude]`, whatever order of axes the
/// definition names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Crs {
    epsg: Option<u32>,
    wkt: Option<String>,
    projjson: Option<String>,
}

impl Crs {
    /// The EPSG code of longitude and latitude on WGS 84.
    pub const WGS84: u32 = 4326;
    /// The EPSG code of Web Mercator.
    pub const WEB_MERCATOR: u32 = 3857;

    /// A system of which nothing is known yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The system that has this code in the EPSG register.
    pub fn from_epsg(code: u32) -> Self {
        Self::new().with_epsg(code)
    }

    /// Gives its code in the EPSG register.
    pub fn with_epsg(self, code: u32) -> Self {
        Self { epsg: Some(code), ..self }
    }

    /// Gives its definition as well-known text, of any version.
    pub fn with_wkt(self, wkt: impl Into<String>) -> Self {
        Self { wkt: Some(wkt.into()), ..self }
    }

    /// Gives its definition as PROJJSON, which GeoParquet uses.
    pub fn with_projjson(self, projjson: impl Into<String>) -> Self {
        Self { projjson: Some(projjson.into()), ..self }
    }

    /// Its code in the EPSG register.
    pub fn epsg(&self) -> Option<u32> {
        self.epsg
    }

    /// Its definition as well-known text.
    pub fn wkt(&self) -> Option<&str> {
        self.wkt.as_deref()
    }

    /// Its definition as PROJJSON.
    pub fn projjson(&self) -> Option<&str> {
        self.projjson.as_deref()
    }
}
