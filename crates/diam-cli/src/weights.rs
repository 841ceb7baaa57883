//! `--vertex-weights` and `--vertex-weight`: from a table or attributes to the weights of a network.

use crate::flags::WeightFlags;
use crate::subsets::input;
use diam::Control;
use diam_front::{Dataset, Error, Note};
use diam_io::{ReadOptions, WeightTable};

/// The table, if the weights are not the network's own.
pub struct Weights(Option<WeightTable>);

impl Weights {
    pub fn read(flags: &WeightFlags, control: &Control) -> Result<Self, Error> {
        let options = ReadOptions::new().with_control(control.clone());
        let options = flags.vertex_weight.iter().fold(options, ReadOptions::with_vertex_weight);
        let table = flags.vertex_weights.as_ref().map(|it| WeightTable::read(input(it), &options));
        Ok(Self(table.transpose()?))
    }

    /// Gives the dataset the table's weights, notes and doubts.
    pub fn apply(&self, dataset: &mut Dataset) -> Result<(), Error> {
        let Some(table) = &self.0 else { return Ok(()) };
        let (weights, notes) = table.among(&dataset.labels)?;
        dataset.vertex_weights = weights.into();
        for note in &notes {
            let list = if note.is_doubt() { &mut dataset.doubts } else { &mut dataset.notes };
            list.push(Note::from(note));
        }
        Ok(())
    }
}
