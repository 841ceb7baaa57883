//! Whether a Parquet file is read as a plain table or as features.

use super::{Geometry, Parquet};
use crate::edges::{length_rank, length_rank_with_unit};
use crate::error::Result;
use crate::features::Handler;
use crate::gis::Container;
use crate::table::{Axis, Deferred, Row, Source, names};
use crate::{Error, Format, GraphFile, PointFile, ReadOptions, WeightTable};

fn without_format(options: &ReadOptions) -> ReadOptions {
    ReadOptions { format: options.format.filter(|&it| it != Format::Parquet), ..options.clone() }
}

pub(crate) fn graph(container: Container, options: &ReadOptions) -> Result<GraphFile> {
    let (file, options) = (Parquet::open(container, &options.control)?, without_format(options));
    let fields = file.head().0.fields();
    let header = Row::of_values(fields.iter().map(|it| &*it.name))?;
    let has_ends = options.source_column.is_some() || names::find(&header).is_some();
    // A table of edges may have a point for each, and the rules for tables know of those.
    let is_drawn = |geometry: &&Geometry| match geometry.kind {
        Some("LineString" | "MultiLineString") => true,
        Some("Point") => fields.len() < 3 && !has_ends,
        _ => !has_ends,
    };
    let Some(geometry) = file.geometry().filter(is_drawn).filter(|_| options.format.is_none())
    else {
        let mut graph = crate::graphs::of_table(Source::Deferred(&file), &options)?;
        graph.notes.extend(file.note());
        return Ok(GraphFile { format: Format::Parquet, ..graph });
    };
    let mut options = options.naming_columns(&fields);
    if has_ends && options.weighted && header.cells().all(|it| length_rank(&options, it).is_none())
    {
        let ranked =
            header.cells().filter_map(|it| Some((length_rank_with_unit(&options, it)?, it)));
        options.weight = options.weight.clone().or(ranked.min().map(|(_, name)| name.to_owned()));
    }
    let features = Box::new(|handler: &mut dyn Handler| file.read_features(geometry, handler));
    crate::streets::read(Format::Parquet, features, &options)
}

pub(crate) fn points(container: Container, options: &ReadOptions) -> Result<PointFile> {
    let (file, options) = (Parquet::open(container, &options.control)?, without_format(options));
    let fields = file.head().0.fields();
    let has_axis =
        |index| fields.iter().any(|it| Axis::named(&it.name).is_some_and(|it| it.index == index));
    let options = options.naming_columns(&fields);
    // Columns named like coordinates come first, unless the points' system has to be known.
    let is_used = |geometry: &&Geometry| match (&options.x_column, &options.y_column) {
        (None, None) => options.places || !(has_axis(0) && has_axis(1)),
        (x, y) => [x, y].contains(&&Some(fields[geometry.column].name.clone())),
    };
    let Some(geometry) = file.geometry().filter(is_used) else {
        let mut points = crate::points::of_table(Source::Deferred(&file), &options)?;
        points.notes.extend(file.note());
        points.format = Format::Parquet;
        return Ok(points);
    };
    let features = Box::new(|handler: &mut dyn Handler| file.read_features(geometry, handler));
    crate::points::of_features(Format::Parquet, features, &options)
}

pub(crate) fn weights(container: Container, options: &ReadOptions) -> Result<WeightTable> {
    let file = Parquet::open(container, &options.control)?;
    let table = WeightTable::from_rows(Source::Deferred(&file), &without_format(options));
    let mut table = table.map_err(Error::counting_rows)?;
    table.notes.extend(file.note());
    Ok(table)
}
