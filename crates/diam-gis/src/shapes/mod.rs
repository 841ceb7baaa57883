//! Shapefiles: geometries in `.shp`, their offsets in `.shx`, attributes in `.dbf`, the coordinate
//! system in `.prj` and the encoding in `.cpg`.

mod attributes;
mod geometry;

use std::io::Read;
use std::path::Path;

use diam_graph::Control;
use diam_io::gis::{
    self, Booked, Bundle, Container, Feature, Handler, Settings, quote, read_whole,
};
use diam_io::{Crs, Error, ErrorKind};

use crate::Result;
use crate::layers::{self, Layer};
use attributes::Attributes;
use geometry::Geometries;

/// The control is checked after this many features.
const CHECK_EVERY: usize = 1 << 12;

/// The files that share a name but for its extension.
struct Files<'c> {
    bundle: Bundle,
    names: Vec<String>,
    stem: String,
    control: &'c Control,
}

pub(crate) fn read(file: Container, settings: &Settings, handler: &mut dyn Handler) -> Result<()> {
    let files = Files::find(file, settings, handler)?;
    let (shapes, index) = (files.required("shp")?, files.optional("shx")?);
    let geometries = Geometries::new(&shapes, index.as_deref(), settings.control)?;
    let text = |extension| {
        Ok::<_, Error>(files.optional(extension)?.map(|it| gis::decode(&it, None).into_owned()))
    };
    if let Some(text) = text("prj")? {
        let crs = Crs::parse(&text).filter(|_| text.contains('[') || text.contains(':'));
        let crs = crs.filter(|_| text.matches('[').count() == text.matches(']').count());
        handler.crs(crs.ok_or_else(|| crate::damaged(".prj file", "it defines no system"))?)?;
    }
    let mut table = files.required("dbf")?;
    let mut attributes = Attributes::new(&mut table, settings.encoding, text("cpg")?.as_deref())?;
    if attributes.len() != geometries.len() {
        let (rows, shapes) = (attributes.len(), geometries.len());
        let cause = format!("the .dbf file has {rows} rows for {shapes} shapes");
        return Err(Error::malformed(cause).with_mend("fetch or export all the files again"));
    }
    let wanted = handler.choose(attributes.fields())?;
    let mut feature = Feature::new(settings.control)?;
    for (at, number) in (0..geometries.len()).zip(1..) {
        if at.is_multiple_of(CHECK_EVERY) {
            settings.control.check()?;
        }
        feature.start(number);
        let mut hand_over = || {
            if attributes.fill(at, &wanted, &mut feature)? {
                geometries.fill(at, &mut feature)?;
                handler.feature(&feature)?;
            }
            Ok::<_, Error>(())
        };
        hand_over().map_err(|error| error.at(number))?;
    }
    Ok(())
}

/// The name without this extension, which may be in any letter case.
fn stem<'n>(name: &'n str, extension: &str) -> Option<&'n str> {
    name.rsplit_once('.').filter(|(_, own)| own.eq_ignore_ascii_case(extension)).map(|it| it.0)
}

impl<'c> Files<'c> {
    fn find(file: Container, settings: &Settings<'c>, handler: &dyn Handler) -> Result<Self> {
        let (bundle, stem) = match file {
            Container::Bundle(bundle) => (bundle, None),
            Container::Bytes(_, Some(path)) => {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                (Bundle::folder(path.parent().unwrap_or(Path::new(""))), Some(stem))
            }
            _ => {
                return Err(Error::unsupported(
                    "a shapefile cannot be read without the files beside it",
                )
                .with_mend("give the path of the .shp file, or a zip archive of them all"));
            }
        };
        let (names, control) = (bundle.names()?, settings.control);
        let (mut stems, mut layers) = (Vec::new(), Vec::new());
        for name in &names {
            let is_given = |own: &&str| stem.as_ref().is_none_or(|it| it == own);
            let Some(own) = self::stem(name, "shp").filter(is_given) else { continue };
            let mut header = Vec::new();
            bundle
                .open(name, control)?
                .take(geometry::HEADER_BYTES as u64)
                .read_to_end(&mut header)?;
            stems.push(own);
            layers.push(Layer { name: own.to_owned(), holds: geometry::holds(&header) });
        }
        // The folders of an archive are part of a name only where they tell two layers apart.
        let short = |stem: &str| stem.rsplit('/').next().unwrap_or(stem).to_owned();
        for layer in &mut layers {
            if stems.iter().filter(|it| short(it) == short(&layer.name)).count() == 1 {
                layer.name = short(&layer.name);
            }
        }
        let stem = match stem {
            Some(stem) if layers.is_empty() => stem,
            _ => stems[layers::choose(&layers, settings.layer, handler.seeks())?].to_owned(),
        };
        Ok(Self { bundle, names, stem, control })
    }

    fn optional(&self, extension: &str) -> Result<Option<Booked<u8>>> {
        let own_stems = self.names.iter().filter_map(|name| Some((stem(name, extension)?, name)));
        let fitting = own_stems.filter(|(own, _)| own.eq_ignore_ascii_case(&self.stem));
        let found = fitting.min_by_key(|(own, _)| *own != self.stem);
        found
            .map(|(_, name)| read_whole(self.bundle.open(name, self.control)?, self.control))
            .transpose()
    }

    fn required(&self, extension: &str) -> Result<Booked<u8>> {
        self.optional(extension)?.ok_or_else(|| {
            let name = quote(&format!("{}.{extension}", self.stem));
            Error::new(ErrorKind::Truncated, format!("this shapefile lacks its file {name}"))
                .with_mend("keep the .shp, .shx, .dbf and .prj files together, under one name")
        })
    }
}
