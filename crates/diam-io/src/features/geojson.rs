//! Streams the features of GeoJSON, from one object or a sequence, for points and for lines.

use super::{Coordinates, Feature, Geometry, Handler, Position};
use crate::error::Result;
use crate::json::Json;
use crate::text::{Text, is_any};
use crate::{Crs, Error};

/// The most wanted properties that are kept of one feature.
const MAX_PROPERTIES: usize = 256;

const KINDS: [&str; 9] = [
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
    "Feature",
    "FeatureCollection",
    "GeometryCollection",
];

struct Reader<'t, 'a, 'h> {
    json: Json<'t, 'a>,
    handler: &'h mut dyn Handler,
    feature: Feature,
}

pub(crate) fn read(text: &mut Text, handler: &mut dyn Handler) -> Result<()> {
    let feature = Feature::new(text.control())?;
    let mut reader = Reader { json: Json::new(text), handler, feature };
    while let Some(first) = reader.json.text.skip_blanks()? {
        match first {
            // The record separator of GeoJSON text sequences.
            0x1e => drop(reader.json.text.take(1)),
            b'[' => reader.objects(false)?,
            _ => reader.object(false)?,
        }
    }
    Ok(())
}

impl Reader<'_, '_, '_> {
    fn objects(&mut self, inside: bool) -> Result<()> {
        self.json.open(b'[')?;
        let mut first = true;
        while self.json.more(b']', &mut first)? {
            self.object(inside)?;
        }
        Ok(())
    }

    /// Members come in any order, so an object is judged when it ends. One that is `inside` a feature
    /// adds to that feature.
    fn object(&mut self, inside: bool) -> Result<()> {
        const MEMBERS: [&str; 8] = [
            "type",
            "coordinates",
            "geometry",
            "geometries",
            "features",
            "properties",
            "id",
            "crs",
        ];
        self.json.open(b'{')?;
        let line = self.json.text.line();
        let (mut kind, mut id, mut properties) = (None, None, Vec::new());
        let (mut first, mut positions, mut has_geometry, mut has_features) =
            (true, None, false, false);
        while self.json.more(b'}', &mut first)? {
            let member = self.json.key(|key| MEMBERS.into_iter().find(|it| is_any(key, &[it])))?;
            match (member.unwrap_or(""), self.json.peek()?) {
                ("type", _) => {
                    let name = self.json.scalar()?;
                    kind = Some(KINDS.into_iter().find(|it| is_any(&name, &[it])).ok_or_else(
                        || {
                            let cause = format!(
                                "the type {} is not one of GeoJSON's",
                                crate::error::quote(&name)
                            );
                            Error::unsupported(cause).with_mend("convert the file to GeoJSON")
                        },
                    )?);
                }
                ("coordinates", b'[') => {
                    let start = self.feature.positions.len();
                    self.positions(true)?;
                    positions = Some(start..self.feature.positions.len());
                }
                ("geometry", b'{') => {
                    has_geometry = true;
                    self.object(true)?;
                }
                ("geometries", b'[') => self.objects(true)?,
                ("features", b'[')
                    if !inside
                        && positions.is_none()
                        && self.feature.positions.is_empty()
                        && self.feature.geometries.is_empty() =>
                {
                    has_features = true;
                    self.objects(false)?;
                }
                ("properties", b'{') => properties = self.properties(false)?,
                ("id", _) => id = self.json.plain()?,
                ("crs", b'{') => self.reference()?,
                // In the GeoJSON of 2008, a null says that the system is unknown.
                ("crs", b'n') if !inside && kind == Some("FeatureCollection") => {
                    self.json.skip_value()?;
                    self.handler.crs(Crs::new())?;
                }
                _ => self.json.skip_value()?,
            }
        }
        let holds_others = has_geometry
            || has_features
            || kind.is_some_and(|it| it == "Feature" || it.ends_with("Collection"));
        match (kind, positions) {
            (_, Some(_)) if holds_others => {
                return Err(Error::malformed("these coordinates are outside a geometry").at(line));
            }
            (Some(kind), Some(positions)) => {
                self.feature.geometries.push(Geometry { kind, line, positions })?
            }
            (Some(kind), None) if !holds_others => {
                let error =
                    Error::malformed(format!("the coordinates of this `{kind}` are missing"));
                return Err(error.at(line).with_mend("correct or remove it"));
            }
            (None, _) if !holds_others => {
                return Err(
                    Error::unsupported("this object has no `type`, so it is not GeoJSON").at(line)
                );
            }
            _ => {}
        }
        if inside || has_features || kind == Some("FeatureCollection") {
            return Ok(());
        }
        (self.feature.line, self.feature.id, self.feature.properties) = (line, id, properties);
        self.handler.feature(&self.feature).map_err(|error| error.at(line))?;
        self.feature.start(0);
        Ok(())
    }

    fn properties(&mut self, all: bool) -> Result<Vec<(String, String)>> {
        self.json.open(b'{')?;
        let (mut first, mut found) = (true, Vec::new());
        while self.json.more(b'}', &mut first)? {
            match self.json.key(|key| {
                Ok::<_, Error>((all || self.handler.wants(key)?).then(|| key.to_owned()))
            })?? {
                Some(key) if found.len() < MAX_PROPERTIES => {
                    found.extend(self.json.plain()?.map(|value| (key, value)))
                }
                _ => self.json.skip_value()?,
            }
        }
        Ok(found)
    }

    /// `{"type": "name", "properties": {"name": "EPSG:27700"}}`, from the GeoJSON of 2008.
    fn reference(&mut self) -> Result<()> {
        self.json.open(b'{')?;
        let mut first = true;
        while self.json.more(b'}', &mut first)? {
            if !self.json.key(|key| key == "properties")? || self.json.peek()? != b'{' {
                self.json.skip_value()?;
                continue;
            }
            let properties = self.properties(true)?;
            if let Some((_, name)) =
                properties.iter().find(|(key, _)| is_any(key, &["name", "code", "href"]))
            {
                self.handler.crs(Crs::parse(name).unwrap_or_default())?;
            }
        }
        Ok(())
    }

    /// One position, or an array of them at any depth.
    fn positions(&mut self, starts_part: bool) -> Result<()> {
        self.json.open(b'[')?;
        let (line, nested) = (self.json.text.line(), self.json.peek()? == b'[');
        let (mut first, mut count, mut bounds) = (true, 0, [self.feature.digits.len(); 4]);
        while self.json.more(b']', &mut first)? {
            if nested {
                self.positions(count == 0)?;
            } else if count < 3 {
                self.feature.digits.extend(self.json.scalar()?.as_bytes())?;
                bounds[count + 1..].fill(self.feature.digits.len());
            } else {
                self.json.skip_value()?;
            }
            count += 1;
        }
        if !nested && count > 0 {
            let coordinates = Coordinates::Typed(bounds);
            self.feature.positions.push(Position { line, starts_part, coordinates })?;
        }
        Ok(())
    }
}
