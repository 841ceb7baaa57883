//! What the attributes of lines say about their directions.

use crate::edges::{Direction, DirectionWords};
use crate::note::Tally;
use crate::table::plain_name;
use crate::text::is_any;
use crate::{DoubtKind, Note, NoteKind};

/// What one feature says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marking {
    Along(Direction),
    Against,
    /// `F` and `T` are false and true to most writers. In Geofabrik's files, `F` is along the line,
    /// `T` is against it, and `B` is both ways.
    Letter(bool),
}

impl Marking {
    pub const NONE: Self = Self::Along(Direction::Unstated);
}

/// What the features say together.
#[derive(Default)]
pub(super) struct Markings {
    is_geofabrik: bool,
    has_letter: [bool; 2],
    has_one_way: bool,
    unknown: Tally,
}

impl Markings {
    /// Takes note that features have an attribute of this name.
    pub fn see(&mut self, name: &str) {
        self.is_geofabrik |= is_any(name, &["fclass"]);
    }

    /// What this attribute says, if it is one about directions.
    pub fn read(&mut self, name: &str, value: &str, line: u64) -> Option<Marking> {
        let words = DirectionWords::named(name)?;
        let marking = match value {
            _ if words != DirectionWords::OneWay => words.read(value).map(Marking::Along),
            "F" | "T" if plain_name(name) == "oneway" => Some(Marking::Letter(value == "T")),
            "B" => {
                self.is_geofabrik = true;
                Some(Marking::Along(Direction::Both))
            }
            // ArcGIS has "from-to" and "to-from".
            "FT" => Some(Marking::Along(Direction::Forward)),
            "TF" | "-1" | "-1.0" | "reverse" => Some(Marking::Against),
            _ => words.read(value).map(Marking::Along),
        };
        match marking {
            Some(Marking::Letter(is_t)) => self.has_letter[usize::from(is_t)] = true,
            Some(Marking::Against | Marking::Along(Direction::Forward)) => self.has_one_way = true,
            None if words != DirectionWords::Spelled && !value.is_empty() => self.unknown.add(line),
            _ => {}
        }
        marking
    }

    /// A street's direction, and whether that runs against the order of its line. Where some
    /// streets are marked as one-way, the unmarked ones go both ways.
    pub fn settle(&self, marking: Marking) -> (Direction, bool) {
        let [has_f, has_t] = self.has_letter;
        let some_are_marked = self.has_one_way || has_t || (has_f && self.is_geofabrik);
        match marking {
            Marking::NONE if some_are_marked => (Direction::Both, false),
            Marking::Along(direction) => (direction, false),
            Marking::Against => (Direction::Forward, true),
            Marking::Letter(is_t) if self.is_geofabrik => (Direction::Forward, is_t),
            Marking::Letter(is_t) => (Direction::forward_if(is_t), false),
        }
    }

    /// Those that matter where directions are followed.
    pub fn doubts(&self) -> impl Iterator<Item = Note> {
        let mend = "write `yes` along the line, `-1` against it, and `no` for both ways";
        let letters = (self.has_letter.contains(&true) && !self.is_geofabrik).then(|| {
            let text = "`T` and `F` under `oneway` are read as true and false, but they may mean \
                        against and along the line";
            Note::new(NoteKind::Irregular, text).doubting(DoubtKind::Directions, mend)
        });
        let remark = "with a direction that is not understood, and is ignored";
        letters.into_iter().chain(self.unknown.doubt(
            DoubtKind::Directions,
            "feature",
            remark,
            mend,
        ))
    }
}
