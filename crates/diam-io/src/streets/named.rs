//! Compares the ends that attributes name with those that the geometry gives.

use diam_graph::Vertex;

use super::drawing::Ends;
use super::gather::Gathered;
use crate::booked::Booked;
use crate::error::{Result, quote};
use crate::{DoubtKind, Format, Note, NoteKind};

pub(super) struct Comparison {
    /// For each id, the ends of lines at which it may lie.
    places: Booked<[Option<Vertex>; 2]>,
    /// Whether both give the same network.
    agree: bool,
    /// Whether every line has named ends.
    complete: bool,
}

impl Comparison {
    /// Each id must lie at an end of every line that has it.
    pub fn new(gathered: &Gathered, ends: &Ends) -> Result<Self> {
        let mut places = Booked::new(&gathered.options.control)?;
        places.resize(gathered.ids.len(), None)?;
        let (mut contradicted, mut complete, mut first) = (false, true, 0);
        for lines in gathered.drawing.owners.chunk_by(|a, b| a.feature == b.feature) {
            let pair = [ends.of_line[first][0], ends.of_line[first + lines.len() - 1][1]];
            first += lines.len();
            let named = gathered.streets[lines[0].feature].named;
            complete &= named.is_some();
            for id in named.into_iter().flatten() {
                let known: &mut [_; 2] = places[id as usize].get_or_insert(pair.map(Some));
                *known = known.map(|place| place.filter(|place| pair.contains(place)));
                contradicted |= *known == [None; 2];
            }
        }
        let agree = !contradicted && places.iter().flatten().count() == ends.positions.len();
        let mut settled = Booked::new(&gathered.options.control)?;
        places.iter().try_for_each(|it| settled.push(it.unwrap_or_default()))?;
        Ok(Self { places: settled, agree, complete })
    }

    /// Whether the network goes by the named ends. Unasked, GeoJSON never does. Other formats do
    /// where that changes only the labels, and so do the edges of OSMnx and any Parquet table.
    pub fn goes_by_names(&self, gathered: &Gathered) -> bool {
        let has = |name: &str| gathered.keys.iter().any(|it| it == name);
        let is_edge_list =
            gathered.format == Format::Parquet || ["u", "v", "key"].into_iter().all(has);
        let is_usable =
            gathered.format != Format::GeoJson && self.complete && gathered.ids.len() > 0;
        gathered.ends_are_asked() || (is_usable && (self.agree || is_edge_list))
    }

    /// Whether the names bear the geometry out, so that no other doubt about junctions is due.
    pub fn confirms_geometry(&self) -> bool {
        self.agree
    }

    /// Whether a line with these `drawn` ends runs against the order of its `named` ones.
    pub fn is_reversed(&self, named: [Vertex; 2], drawn: [Vertex; 2]) -> bool {
        let fits =
            |id: usize, end: usize| self.places[named[id] as usize].contains(&Some(drawn[end]));
        !(fits(0, 0) && fits(1, 1)) && fits(0, 1) && fits(1, 0)
    }

    /// For a network that goes by the geometry.
    pub fn doubt(&self, gathered: &Gathered) -> Option<Note> {
        let names =
            gathered.end_names.as_ref().filter(|_| !self.agree && !self.places.is_empty())?;
        let [source, target] = names.each_ref().map(|name| quote(name));
        let text = format!(
            "lines are joined at equal ends, but the properties {source} and {target} join them otherwise"
        );
        let [source, target] = [&source, &target].map(|name| name.trim_matches('`'));
        let mend = format!("to go by those, pass --source {source} --target {target}");
        Some(Note::new(NoteKind::Irregular, text).doubting(DoubtKind::Junctions, mend))
    }
}
