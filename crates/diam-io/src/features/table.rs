//! Features that are given as columns.

use diam_graph::Control;

use super::{Feature, Handler};
use crate::error::Result;
use crate::labels::span;
use crate::{Crs, Error, Table};

/// The control is checked after this many features.
const CHECK_EVERY: usize = 1 << 12;

/// A [`Table`] of attributes with a geometry for each row, such as a GeoDataFrame.
///
/// ```
/// use diam_io::{Crs, GeoTable, ReadOptions, Table};
///
/// let mut line = vec![1, 2, 0, 0, 0, 2, 0, 0, 0];
/// line.extend([0.0, 0.0, 300.0, 400.0].into_iter().flat_map(f64::to_le_bytes));
/// let streets = GeoTable::new(Table::new("streets"), [line]).with_crs(Some(Crs::from_epsg(32633)));
/// let file = ReadOptions::new().with_weighted(true).graph_from_features(&streets)?;
/// assert_eq!(file.labels().get(1).to_string(), "300,400");
/// assert_eq!(file.lengths(), Some(&diam_graph::Lengths::Real(vec![500.0])));
/// # Ok::<(), diam_io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GeoTable<'a> {
    pub(crate) table: Table<'a>,
    /// The geometries, one after another, and where each ends.
    pub(crate) bytes: Vec<u8>,
    pub(crate) ends: Vec<usize>,
    pub(crate) crs: Option<Crs>,
}

impl<'a> GeoTable<'a> {
    /// The geometries are WKB or EWKB, and are copied. A missing one has no bytes. The table may
    /// have no columns.
    pub fn new(table: Table<'a>, geometries: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let (mut bytes, mut ends) = (Vec::new(), Vec::new());
        for geometry in geometries {
            bytes.extend_from_slice(geometry.as_ref());
            ends.push(bytes.len());
        }
        Self { table, bytes, ends, crs: None }
    }

    /// Gives the coordinate system of the geometries.
    pub fn with_crs(self, crs: Option<Crs>) -> Self {
        Self { crs, ..self }
    }

    /// The name that messages give it.
    pub fn name(&self) -> &str {
        self.table.name()
    }

    pub(crate) fn read(&self, handler: &mut dyn Handler, control: &Control) -> Result<()> {
        self.table.check()?;
        let fields = self.table.fields();
        if !fields.is_empty() && self.table.len() != self.ends.len() {
            let (rows, geometries) = (self.table.len(), self.ends.len());
            return Err(Error::malformed(format!("{rows} rows have {geometries} geometries")));
        }
        let wanted = handler.choose(&fields)?;
        self.read_chosen(&wanted, handler, control)
    }

    /// [`Self::read`], once the handler has chosen among the columns.
    pub(crate) fn read_chosen(
        &self,
        wanted: &[bool],
        handler: &mut dyn Handler,
        control: &Control,
    ) -> Result<()> {
        self.crs.clone().into_iter().try_for_each(|crs| handler.crs(crs))?;
        let (mut feature, mut first_srid) = (Feature::new(control)?, None);
        for row in 0..self.ends.len() {
            if row.is_multiple_of(CHECK_EVERY) {
                control.check()?;
            }
            feature.start(row as u64 + 1);
            feature.properties.extend(self.table.properties(row, wanted));
            let mut hand_over = || {
                let srid = feature.add_wkb(&self.bytes[span(&self.ends, row)])?;
                match (srid, first_srid) {
                    (Some(code), None) if self.crs.is_none() => {
                        first_srid = srid;
                        handler.crs(Crs::from_epsg(code))?;
                    }
                    (Some(code), Some(first)) if code != first => return Err(another_srid()),
                    _ => {}
                }
                handler.feature(&feature)
            };
            hand_over().map_err(|error| error.at(row as u64 + 1))?;
        }
        Ok(())
    }
}

pub(crate) fn another_srid() -> Error {
    Error::malformed("this geometry has another SRID than those before it")
        .with_mend("convert all to one system")
}
