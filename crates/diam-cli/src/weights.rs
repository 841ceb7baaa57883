//! `--vertex-weights`, `--places` and `--vertex-weight`: from a table, points or attributes to the
//! weights of a network.

use crate::flags::WeightFlags;
use crate::subsets::input;
use diam::Control;
use diam_front::{Dataset, Error, Note, PlaceSource, Places};
use diam_io::{ReadOptions, WeightTable};
use std::path::Path;

pub enum Weights<'f> {
    /// The network's own attributes, if any.
    Own,
    Table(Box<WeightTable>),
    /// They are read once the network's coordinate system is known.
    Places(&'f Path, Places),
}

impl<'f> Weights<'f> {
    pub fn read(flags: &'f WeightFlags, control: &Control) -> Result<Self, Error> {
        if let Some(path) = &flags.places {
            let places = Places {
                conditions: flags.conditions.clone(),
                layer: flags.places_layer.clone(),
                within: flags.places_within,
                columns: flags.vertex_weight.clone(),
            };
            return Ok(Self::Places(path, places));
        }
        let Some(path) = &flags.vertex_weights else { return Ok(Self::Own) };
        let options = ReadOptions::new().with_control(control.clone());
        let options = flags.vertex_weight.iter().fold(options, ReadOptions::with_vertex_weight);
        Ok(Self::Table(Box::new(WeightTable::read(input(path), &options)?)))
    }

    /// Gives the dataset these weights, with their notes and doubts.
    pub fn apply(&self, dataset: &mut Dataset, control: &Control) -> Result<(), Error> {
        match self {
            Self::Own => {}
            Self::Table(table) => {
                let (weights, notes) = table.among(&dataset.labels)?;
                dataset.vertex_weights = weights.into();
                for note in &notes {
                    let list =
                        if note.is_doubt() { &mut dataset.doubts } else { &mut dataset.notes };
                    list.push(Note::from(note));
                }
            }
            Self::Places(path, places) => {
                let counted = places.count(PlaceSource::Input(input(path)), dataset, control)?;
                dataset.vertex_weights = counted.weights.into();
                dataset.notes.extend(counted.notes);
                dataset.doubts.extend(counted.doubts);
            }
        }
        Ok(())
    }
}
