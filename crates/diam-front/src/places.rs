//! Points that are counted at the nearest vertex of a network.

use crate::dataset::{Dataset, Note};
use crate::error::Error;
use crate::geometry::Geometry;
use diam::{Control, Vertex};
use diam_io::gis::{Surface, counted, quote};
use diam_io::{Condition, Crs, GeoTable, Input, PointFile, ReadOptions, Table, VertexWeights};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// A place is far from the network beyond this many metres. Where the unit is not known, it is far
/// beyond this share of the network's extent.
const FAR_METRES: f64 = 500.0;
const FAR_SHARE: f64 = 0.1;

/// A vertex in space, where the nearest is also the nearest along the globe.
type Located = GeomWithData<[f64; 3], Vertex>;

/// Which places count, under the names of the options.
#[derive(Clone, Debug, Default)]
pub struct Places {
    /// The values that their attributes must have.
    pub conditions: Vec<Condition>,
    /// The layer that holds them.
    pub layer: Option<String>,
    /// Those farther than this from every vertex are left out. It is in metres if the coordinate
    /// system is known.
    pub within: Option<f64>,
    /// The weights to give. With none named, they are [`Self::COUNT`] and each column of weights.
    pub columns: Vec<String>,
}

/// Where places come from.
pub enum PlaceSource<'a> {
    /// A file of points in any format, or an OpenStreetMap extract.
    Input(Input<'a>),
    /// Points with their geometry.
    Features(&'a GeoTable<'a>),
    /// A table with columns of coordinates.
    Table(&'a Table<'a>),
}

/// What [`Places::count`] gives.
#[derive(Debug)]
pub struct Counted {
    /// For each vertex, the sums over the places that are nearest to it.
    pub weights: VertexWeights,
    /// What was ignored or assumed, and how far the places were moved.
    pub notes: Vec<Note>,
    /// What may be wrong with them.
    pub doubts: Vec<Note>,
}

impl Places {
    /// The name of the weight that is the number of places.
    pub const COUNT: &str = "places";

    /// Reads the places, and adds up their weights at the vertices.
    pub fn count(
        &self,
        source: PlaceSource<'_>,
        dataset: &Dataset,
        control: &Control,
    ) -> Result<Counted, Error> {
        let geometry = dataset.geometry().ok_or_else(|| {
            let cause = "places need the positions of the vertices, and this network has none";
            Error::misfit(cause, "give weights by label, with --vertex-weights FILE")
        })?;
        let options = self.options(control);
        let (name, file) = match source {
            PlaceSource::Input(input) => (input.name().to_owned(), options.points(input)?),
            PlaceSource::Features(it) => (it.name().to_owned(), options.points_from_features(it)?),
            PlaceSource::Table(it) => (it.name().to_owned(), options.points_from_table(it)?),
        };
        let surfaces = surfaces(geometry.crs().as_ref(), &file).map_err(|it| it.in_file(&name))?;
        let count = dataset.labels.len();
        let weight_bytes = (1 + file.vertex_weights().iter().len()) * size_of::<f64>();
        let of_vertices = count * (3 * size_of::<Located>() + weight_bytes);
        let _booked = control.reserve(of_vertices + file.points().len() * size_of::<[f64; 3]>())?;
        let mut moves = nearest(geometry, &file, surfaces, control)?;
        let total = moves.len();
        for place in &mut moves {
            place.take_if(|(_, distance)| self.within.is_some_and(|most| *distance > most));
        }
        let mut distances = Vec::from_iter(moves.iter().flatten().map(|it| it.1));
        distances.sort_by(f64::total_cmp);
        if distances.is_empty() {
            let error =
                Error::misfit("no place is near enough to a vertex", "raise --places-within");
            return Err(error.in_file(&name));
        }
        let mut notes =
            Vec::from_iter(file.notes().iter().map(|it| (it.is_doubt(), Note::from(it))));
        notes.extend(self.remarks(&distances, total, geometry, surfaces[0]));
        let [notes, doubts] = [false, true].map(|doubts| {
            let chosen = notes.iter().filter(|it| it.0 == doubts).map(|it| it.1.clone());
            let name = name.replace(char::is_control, "?");
            chosen.map(|it| Note { text: format!("{name}: {}", it.text), ..it }).collect()
        });
        Ok(Counted { weights: self.add_up(&file, &moves, count), notes, doubts })
    }

    fn options(&self, control: &Control) -> ReadOptions {
        let options = diam_gis::options(Default::default())
            .with_control(control.clone())
            .with_places(true)
            .with_all_vertex_weights(self.columns.is_empty());
        let own = self.columns.iter().filter(|name| *name != Self::COUNT);
        let options = own.fold(options, ReadOptions::with_vertex_weight);
        let options = self.layer.iter().fold(options, ReadOptions::with_layer);
        self.conditions.iter().cloned().fold(options, ReadOptions::with_condition)
    }

    fn add_up(
        &self,
        file: &PointFile,
        moves: &[Option<(Vertex, f64)>],
        count: usize,
    ) -> VertexWeights {
        let column = |name: &str, weights: Option<&[f64]>| {
            let mut sums = vec![0.0; count];
            for (place, target) in moves.iter().enumerate() {
                if let Some((vertex, _)) = target {
                    sums[*vertex as usize] += weights.map_or(1.0, |it| it[place]);
                }
            }
            (name.to_owned(), sums)
        };
        let own = file.vertex_weights().iter().filter(|it| it.0 != Self::COUNT);
        let mut columns = Vec::from_iter(own.map(|(name, weights)| column(name, Some(weights))));
        let position = self.columns.iter().position(|name| name == Self::COUNT);
        if let Some(at) = position.or(self.columns.is_empty().then_some(0)) {
            columns.insert(at.min(columns.len()), column(Self::COUNT, None));
        }
        columns.into_iter().collect()
    }

    /// Each says whether it is a doubt. `distances` are in order.
    fn remarks(
        &self,
        distances: &[f64],
        total: usize,
        geometry: Geometry,
        surface: Surface,
    ) -> Vec<(bool, Note)> {
        let (spell, far): (fn(f64) -> String, _) = match surface {
            Surface::Unknown => (|it| format!("{}", it as f32), FAR_SHARE * extent(geometry)),
            _ => (|it| format!("{it:.0} m"), FAR_METRES),
        };
        let places = |count: usize| counted(count as u64, "place");
        let note = |text, mend: Option<&str>| Note { kind: None, text, mend: mend.map(Into::into) };
        let kept = distances.len();
        let [median, most] = [kept / 2, kept - 1].map(|at| spell(distances[at]));
        let text = format!(
            "moved {} to the nearest vertex, by {median} in the median and {most} at most",
            places(kept)
        );
        let mut remarks = vec![(false, note(text, None))];
        let far_ones = kept - distances.partition_point(|&it| it <= far);
        if let Some(within) = self.within.filter(|_| kept < total) {
            let text = format!("left out {} beyond {}", places(total - kept), spell(within));
            remarks.push((false, note(text, None)));
        } else if self.within.is_none() && far_ones > 0 {
            let text = format!(
                "{far_ones} of the {} moved by more than {}, and may lie outside the network",
                places(total),
                spell(far)
            );
            remarks
                .push((true, note(text, Some("to leave such places out, pass --places-within R"))));
        }
        remarks
    }
}

/// How the network's coordinates and those of the places are measured. One that states no system
/// is taken to have the other's.
fn surfaces(network: Option<&Crs>, file: &PointFile) -> Result<[Surface; 2], Error> {
    let convert = "convert one to the system of the other, as with `ogr2ogr -t_srs`";
    let surface = |crs: Option<&Crs>| crs.map_or(Surface::Unknown, Crs::surface);
    let fits = |point: &[diam_geo::Decimal; 2]| {
        Surface::fits_degrees(point.each_ref().map(|it| it.to_f64()))
    };
    let surfaces = match (network, file.crs()) {
        (Some(own), Some(theirs)) if !own.matches(theirs) => {
            let [own, theirs] = [own, theirs].map(|it| quote(&it.name()));
            let cause = format!(
                "the places are in the coordinate system {theirs}, but the network is in {own}"
            );
            return Err(Error::misfit(cause, convert));
        }
        (Some(_), Some(theirs)) => [surface(network), theirs.surface()],
        (own, theirs) => [surface(own.or(theirs)); 2],
    };
    if surfaces[1] == Surface::Degrees && !file.points().as_slice().iter().all(fits) {
        let cause = "the places must be longitudes and latitudes, and some are not";
        return Err(Error::misfit(cause, "give their file its coordinate system"));
    }
    Ok(surfaces)
}

/// For each place, the nearest vertex and its distance.
fn nearest(
    geometry: Geometry,
    file: &PointFile,
    [own, theirs]: [Surface; 2],
    control: &Control,
) -> Result<Vec<Option<(Vertex, f64)>>, Error> {
    // Beyond this, squares of coordinates would overflow.
    const LARGEST: f64 = 1e100;
    let is_usable = |point: [f64; 2]| point.iter().all(|it| it.abs() < LARGEST);
    let common = |surface: Surface, point| surface.degrees(point).unwrap_or(point);
    let surface = if own.degrees([0.0; 2]).is_some() { Surface::Degrees } else { own };
    let in_space = |[x, y]: [f64; 2]| match (surface, [x, y].map(|it| it.to_radians().sin_cos())) {
        (Surface::Degrees, [lon, lat]) => [lat.1 * lon.1, lat.1 * lon.0, lat.0],
        _ => [x, y, 0.0],
    };
    let position = |vertex| common(own, geometry.position(vertex));
    let placed = (0..geometry.dataset.labels.len() as Vertex).filter(|&it| is_usable(position(it)));
    if surface == Surface::Degrees && !placed.clone().map(position).all(Surface::fits_degrees) {
        let cause =
            "the places are in degrees, but the network is not, and states no coordinate system";
        return Err(Error::misfit(cause, "convert the places to the network's system"));
    }
    let tree =
        RTree::bulk_load(placed.map(|it| Located::new(in_space(position(it)), it)).collect());
    let find = |point: &[diam_geo::Decimal; 2]| {
        control.check()?;
        let point = Some(common(theirs, point.each_ref().map(|it| it.to_f64())))
            .filter(|&it| is_usable(it));
        let point = point
            .ok_or_else(|| Error::misfit("a place lies too far out", "correct or remove it"))?;
        let vertex = tree.nearest_neighbor(in_space(point)).map(|it| it.data);
        Ok(vertex.map(|vertex| (vertex, surface.distance(point, position(vertex)))))
    };
    file.points().as_slice().par_iter().map(find).collect()
}

/// The diagonal of the box round the vertices.
fn extent(geometry: Geometry) -> f64 {
    let [width, height] = [0, 1].map(|axis| {
        let values =
            (0..geometry.dataset.labels.len() as Vertex).map(|it| geometry.position(it)[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    });
    width.hypot(height)
}
