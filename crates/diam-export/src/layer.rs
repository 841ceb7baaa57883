//! Geometries with columns of values.

use diam_io::Crs;

use crate::Geometries;

/// A writer looks for a stop after this many features.
pub(crate) const FEATURES_PER_CHECK: usize = 4096;

/// The value of each feature in one column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Values {
    /// Whole numbers.
    Integers(Vec<i64>),
    /// Other numbers. GeoJSON has null for those that are not finite, and GeoPackage for NaN.
    Reals(Vec<f64>),
    /// Texts.
    Texts(Vec<String>),
}

impl Values {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Integers(all) => all.len(),
            Self::Reals(all) => all.len(),
            Self::Texts(all) => all.len(),
        }
    }
}

/// Features of one type, each with a geometry and with a value in each column.
#[derive(Clone, Debug)]
#[must_use]
pub struct Layer {
    pub(crate) name: String,
    pub(crate) geometries: Geometries,
    pub(crate) crs: Option<Crs>,
    pub(crate) columns: Vec<(String, Values)>,
}

impl Layer {
    /// A layer with no columns, in an unknown coordinate system.
    pub fn new(name: impl Into<String>, geometries: Geometries) -> Self {
        Self { name: name.into(), geometries, crs: None, columns: Vec::new() }
    }

    /// States the coordinate system. Coordinates are x before y, or longitude before latitude.
    pub fn with_crs(self, crs: Option<Crs>) -> Self {
        Self { crs, ..self }
    }

    /// Appends a column, with one value for each geometry.
    pub fn with_column(mut self, name: impl Into<String>, values: Values) -> Self {
        self.columns.push((name.into(), values));
        self
    }

    pub(crate) fn len(&self) -> usize {
        self.geometries.len()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    /// A name for a column of the format's own: `usual`, with a number if a column has that name.
    pub(crate) fn free_name(&self, usual: &str) -> String {
        let mut name = usual.to_owned();
        for number in 1.. {
            if !self.names().any(|taken| taken.eq_ignore_ascii_case(&name)) {
                break;
            }
            name = format!("{usual}_{number}");
        }
        name
    }
}
