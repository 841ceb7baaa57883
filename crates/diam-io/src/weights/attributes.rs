//! Gathers the attributes of vertices that are wanted as weights, for every format.

use diam_graph::Vertex;

use super::columns::VertexWeights;
use super::value::{Numbers, is_meant_as_weight};
use crate::booked::Booked;
use crate::error::{Result, quote, quote_all};
use crate::{Error, ErrorKind, Format, Note, NoteKind, ReadOptions};

/// The weight of a vertex that has none yet.
const UNSET: f64 = f64::NAN;

/// The most names that are kept for the message about one that is not there.
const KEPT_NAMES: usize = 16;

/// The most attributes that are gathered for one name, since they differ in letter case.
const SPELLINGS: usize = 4;

/// The most attributes that are tried where all weights are wanted.
const MAX_TRIED: usize = 256;

/// An attribute that is being gathered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Slot(usize);

struct Gathered {
    name: String,
    /// What its column is called, if not by the name that was asked for.
    title: Option<String>,
    weights: Booked<f64>,
    default: f64,
    /// It counts only if no other spelling of the name is the one that was asked for.
    fault: Option<Error>,
    has_text: bool,
}

pub(crate) struct Attributes<'o> {
    options: &'o ReadOptions,
    gathered: Vec<Gathered>,
    others: Vec<String>,
    pub numbers: Numbers,
}

impl<'o> Attributes<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        Self { options, gathered: Vec::new(), others: Vec::new(), numbers: Numbers::default() }
    }

    pub fn are_wanted(&self) -> bool {
        !self.options.vertex_weights.is_empty() || self.takes_all()
    }

    /// Whether each attribute is wanted that holds only weights.
    pub fn takes_all(&self) -> bool {
        self.options.all_vertex_weights && self.options.vertex_weights.is_empty()
    }

    /// Takes note that vertices have an attribute of this name, and gives its slot if it is wanted.
    pub fn slot(&mut self, name: &str) -> Result<Option<Slot>> {
        let wanted = &self.options.vertex_weights;
        if let Some(at) = self.gathered.iter().position(|it| it.name == name) {
            return Ok(Some(Slot(at)));
        }
        let has_room = self.gathered.len() < SPELLINGS * wanted.len();
        let is_named = |it: &String| it == name || (has_room && it.eq_ignore_ascii_case(name));
        if wanted.iter().any(is_named) || (self.takes_all() && self.gathered.len() < MAX_TRIED) {
            let (name, weights) = (name.to_owned(), Booked::new(&self.options.control)?);
            self.gathered.push(Gathered {
                name,
                title: None,
                weights,
                default: UNSET,
                fault: None,
                has_text: false,
            });
            return Ok(Some(Slot(self.gathered.len() - 1)));
        }
        let is_new = || !self.others.iter().any(|it| it == name);
        if self.are_wanted() && self.others.len() < KEPT_NAMES && is_new() {
            self.others.push(name.to_owned());
        }
        Ok(None)
    }

    /// Gives the column of `slot` this name.
    pub fn call(&mut self, slot: Slot, title: &str) {
        self.gathered[slot.0].title = Some(title.to_owned());
    }

    /// [`Self::set`], if the attribute of this name is wanted.
    pub fn offer(&mut self, name: &str, vertex: Vertex, text: &str, line: u64) -> Result<()> {
        self.slot(name)?.map_or(Ok(()), |slot| self.set(slot, vertex, text, line))
    }

    /// An empty text leaves the vertex without this attribute.
    pub fn set(&mut self, slot: Slot, vertex: Vertex, text: &str, line: u64) -> Result<()> {
        if self.takes_all() && !is_meant_as_weight(text.trim()) && !text.trim().is_empty() {
            self.gathered[slot.0].has_text = true;
            return Ok(());
        }
        let weight = self.parse(slot, text, line);
        let weights = &mut self.gathered[slot.0].weights;
        weights.resize(weights.len().max(vertex as usize + 1), UNSET)?;
        weights[vertex as usize] = weight;
        Ok(())
    }

    pub fn is_set(&self, slot: Slot, vertex: Vertex) -> bool {
        self.gathered[slot.0].weights.get(vertex as usize).is_some_and(|it| !it.is_nan())
    }

    /// Sets the weight of the vertices that state none.
    pub fn set_default(&mut self, slot: Slot, text: &str, line: u64) {
        self.gathered[slot.0].default = self.parse(slot, text, line);
    }

    fn parse(&mut self, slot: Slot, text: &str, line: u64) -> f64 {
        let Gathered { name, title, fault, .. } = &mut self.gathered[slot.0];
        match text.trim() {
            "" => UNSET,
            text => self.numbers.parse(text, title.as_ref().unwrap_or(name), line).unwrap_or_else(
                |error| {
                    fault.get_or_insert(error);
                    0.0
                },
            ),
        }
    }

    /// A column of `count` weights for each name that was asked for.
    pub fn finish(
        self,
        count: usize,
        format: Format,
        notes: &mut Vec<Note>,
    ) -> Result<VertexWeights> {
        let names =
            if self.takes_all() { self.usable(notes) } else { self.options.vertex_weights.clone() };
        let columns = names.len();
        let _booked = self.options.control.reserve(columns * count * size_of::<f64>())?;
        let column = |name: &String| {
            let found = self.find(name).ok_or_else(|| self.absent(name, format))?;
            found.fault.clone().map_or(Ok(()), Err)?;
            let stated = |v: usize| found.weights.get(v).copied().filter(|it| !it.is_nan());
            let mut weights =
                Vec::from_iter((0..count).map(|v| stated(v).unwrap_or(found.default)));
            let lacking = weights.iter_mut().filter(|it| it.is_nan()).map(|it| *it = 0.0).count();
            if lacking > 0 {
                let text = format!(
                    "{} is missing at {lacking} of the {count} {}, and counts 0 there",
                    quote(name),
                    if self.options.places { "places" } else { "vertices" }
                );
                notes.push(Note::new(NoteKind::Unweighted, text));
            }
            Ok((found.title.as_ref().unwrap_or(name).clone(), weights))
        };
        let weights = names.iter().map(column).collect::<Result<_>>()?;
        notes.extend(self.numbers.finish()?);
        Ok(weights)
    }

    /// The attributes that hold only weights. A note names the others that hold numbers.
    fn usable(&self, notes: &mut Vec<Note>) -> Vec<String> {
        let numeric = self.gathered.iter().filter(|it| it.weights.iter().any(|it| !it.is_nan()));
        let (usable, others): (Vec<_>, Vec<_>) =
            numeric.partition(|it| it.fault.is_none() && !it.has_text);
        if !others.is_empty() {
            let names = quote_all(others.iter().map(|it| &it.name));
            let text = format!("columns with text or negative numbers are no weights: {names}");
            notes.push(Note::new(NoteKind::Skipped, text));
        }
        usable.into_iter().map(|it| it.name.clone()).collect()
    }

    /// The attribute of this name, or else of this name in another letter case, that has a value.
    fn find(&self, name: &str) -> Option<&Gathered> {
        let has_values =
            |it: &&Gathered| !it.default.is_nan() || it.weights.iter().any(|it| !it.is_nan());
        let fitting = self.gathered.iter().filter(|it| it.name.eq_ignore_ascii_case(name));
        fitting.filter(has_values).min_by_key(|it| it.name != name)
    }

    fn absent(&self, name: &str, format: Format) -> Error {
        let gathered = self.gathered.iter().map(|it| &it.name).filter(|it| self.find(it).is_some());
        let present = Vec::from_iter(gathered.chain(&self.others));
        let from_a_table = "give a table of weights with --vertex-weights FILE";
        let (cause, mend) = match present[..] {
            [] => (
                format!("the vertices of this {format} file have no attributes, so none is"),
                from_a_table.to_owned(),
            ),
            _ => (
                "no vertex has the attribute".to_owned(),
                format!("name one of {}, or {from_a_table}", quote_all(present)),
            ),
        };
        Error::new(ErrorKind::Option, format!("{cause} {}", quote(name)))
            .with_mend(mend)
            .of_whole_file()
    }
}
