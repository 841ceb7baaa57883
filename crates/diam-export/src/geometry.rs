//! Points or lines, and their well-known binary.

/// Marks well-known binary as little-endian.
const LITTLE_ENDIAN: u8 = 1;

/// What all geometries of a layer are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GeometryType {
    /// x and y.
    Point,
    /// x, y and z.
    PointZ,
    /// x and y of each of two or more points.
    LineString,
}

impl GeometryType {
    /// The coordinates that each of its points has.
    pub(crate) fn axes(self) -> usize {
        if self == Self::PointZ { 3 } else { 2 }
    }

    /// Its name in the Simple Features standard, without the `Z`.
    pub(crate) fn name(self) -> &'static str {
        if self == Self::LineString { "LineString" } else { "Point" }
    }

    /// Appends a geometry of this type as ISO well-known binary.
    pub(crate) fn write_wkb(self, coordinates: &[f64], out: &mut Vec<u8>) {
        let code: u32 = match self {
            Self::Point => 1,
            Self::PointZ => 1001,
            Self::LineString => 2,
        };
        out.push(LITTLE_ENDIAN);
        out.extend(code.to_le_bytes());
        if self == Self::LineString {
            out.extend(((coordinates.len() / self.axes()) as u32).to_le_bytes());
        }
        out.extend(coordinates.iter().flat_map(|it| it.to_le_bytes()));
    }
}

/// A geometry for each feature of a layer.
#[derive(Clone, Debug)]
pub struct Geometries {
    pub(crate) kind: GeometryType,
    coordinates: Vec<f64>,
    /// Where the coordinates of each feature start, and where the last one's end.
    offsets: Vec<usize>,
}

impl Geometries {
    /// None yet.
    pub fn new(kind: GeometryType) -> Self {
        Self { kind, coordinates: Vec::new(), offsets: vec![0] }
    }

    /// Adds a feature with these coordinates, point by point. It gets no geometry unless they are
    /// finite, and as many as its type calls for.
    pub fn push(&mut self, coordinates: impl IntoIterator<Item = f64>) {
        let start = self.coordinates.len();
        self.coordinates.extend(coordinates);
        let (added, axes) = (&self.coordinates[start..], self.kind.axes());
        let is_whole = match self.kind {
            GeometryType::LineString => added.len() > axes && added.len().is_multiple_of(axes),
            _ => added.len() == axes,
        };
        if !is_whole || !added.iter().all(|it| it.is_finite()) {
            self.coordinates.truncate(start);
        }
        self.offsets.push(self.coordinates.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn get(&self, feature: usize) -> Option<&[f64]> {
        let coordinates = &self.coordinates[self.offsets[feature]..self.offsets[feature + 1]];
        (!coordinates.is_empty()).then_some(coordinates)
    }

    /// The least x and y, and the greatest.
    pub(crate) fn bounds(&self) -> Option<[f64; 4]> {
        let points = self.coordinates.chunks(self.kind.axes());
        let boxes = points.map(|point| [point[0], point[1], point[0], point[1]]);
        boxes.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }
}
