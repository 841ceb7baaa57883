//! GeoParquet.

use std::fs::File;
use std::ops::Range;
use std::sync::Arc;

use diam_graph::Control;
use parquet::basic::{Compression, LogicalType, Repetition, Type as PhysicalType};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::errors::Result as ParquetResult;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;
use serde_json::{Value, json};

use crate::{Error, Geometries, GeometryType, Layer, Values, definition};

/// The rows that are encoded in memory together.
const ROWS_PER_GROUP: usize = 1 << 16;

pub(crate) fn write(layer: &Layer, file: File, control: &Control) -> Result<(), Error> {
    let geometry = layer.free_name("geometry");
    let geo = KeyValue::new("geo".into(), metadata(layer, &geometry).to_string());
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_enabled(false)
        .set_column_statistics_enabled(geometry.as_str().into(), EnabledStatistics::None)
        .set_key_value_metadata(Some(vec![geo]));
    let (schema, properties) = (Arc::new(schema(layer, &geometry)?), Arc::new(properties.build()));
    let mut writer = SerializedFileWriter::new(file, schema, properties)?;
    for start in (0..layer.len()).step_by(ROWS_PER_GROUP) {
        let rows = start..layer.len().min(start + ROWS_PER_GROUP);
        let (mut group, mut columns) = (writer.next_row_group()?, layer.columns.iter());
        while let Some(mut column) = group.next_column()? {
            control.check()?;
            match columns.next() {
                Some((_, values)) => write_values(&mut column, values, rows.clone())?,
                None => write_geometries(&mut column, &layer.geometries, rows.clone())?,
            };
            column.close()?;
        }
        group.close()?;
    }
    writer.close()?;
    Ok(())
}

/// The layer's columns, and then its geometry.
fn schema(layer: &Layer, geometry: &str) -> ParquetResult<Type> {
    let columns = layer.columns.iter().map(|(name, values)| {
        let (physical, logical) = match values {
            Values::Integers(_) => (PhysicalType::INT64, None),
            Values::Reals(_) => (PhysicalType::DOUBLE, None),
            Values::Texts(_) => (PhysicalType::BYTE_ARRAY, Some(LogicalType::String)),
        };
        let column = Type::primitive_type_builder(name, physical).with_logical_type(logical);
        column.with_repetition(Repetition::REQUIRED)
    });
    let geometry = Type::primitive_type_builder(geometry, PhysicalType::BYTE_ARRAY)
        .with_repetition(Repetition::OPTIONAL);
    let fields = columns.chain([geometry]).map(|field| field.build().map(Arc::new));
    Type::group_type_builder("schema").with_fields(fields.collect::<Result<_, _>>()?).build()
}

fn metadata(layer: &Layer, geometry: &str) -> Value {
    let kind = layer.geometries.kind;
    let type_name = kind.name().to_owned() + if kind == GeometryType::PointZ { " Z" } else { "" };
    // The specification wants PROJJSON. Where there is none, GDAL and GeoPandas also read a text.
    let crs = (layer.crs.as_ref())
        .and_then(|crs| definition::projjson(crs).or_else(|| Some(definition::name(crs)?.into())));
    let mut column = json!({"encoding": "WKB", "geometry_types": [type_name], "crs": crs});
    if let Some(bounds) = layer.geometries.bounds().filter(|_| kind != GeometryType::PointZ) {
        column["bbox"] = json!(bounds);
    }
    json!({"version": "1.1.0", "primary_column": geometry, "columns": {geometry: column}})
}

fn write_values(
    column: &mut SerializedColumnWriter,
    values: &Values,
    rows: Range<usize>,
) -> ParquetResult<usize> {
    match values {
        Values::Integers(all) => column.typed::<Int64Type>().write_batch(&all[rows], None, None),
        Values::Reals(all) => column.typed::<DoubleType>().write_batch(&all[rows], None, None),
        Values::Texts(all) => {
            let texts = Vec::from_iter(all[rows].iter().map(|it| ByteArray::from(it.as_str())));
            column.typed::<ByteArrayType>().write_batch(&texts, None, None)
        }
    }
}

fn write_geometries(
    column: &mut SerializedColumnWriter,
    geometries: &Geometries,
    rows: Range<usize>,
) -> ParquetResult<usize> {
    let all = rows.map(|row| geometries.get(row));
    let is_present = Vec::from_iter(all.clone().map(|it| i16::from(it.is_some())));
    let encoded = Vec::from_iter(all.flatten().map(|coordinates| {
        let mut wkb = Vec::new();
        geometries.kind.write_wkb(coordinates, &mut wkb);
        ByteArray::from(wkb)
    }));
    column.typed::<ByteArrayType>().write_batch(&encoded, Some(&is_present), None)
}
