//! Figures: a network that has positions as a map, and any other as the histogram of its distances.

mod colour;
mod map;

pub use colour::Colour;

use crate::answer::Answer;
use crate::dataset::{Dataset, Note};
use crate::error::Error;
use crate::fields::{Fields, Value};
use crate::request::{Question, Request};
use diam::{Control, Vertex};
use diam_draw::Histogram;
use std::path::Path;

const NO_POSITIONS: Error =
    Error::Unsupported("there is no map to colour: the input gives its vertices no positions");
const NO_BINS: Error =
    Error::Option { name: "bin", reason: "is needed for a histogram of lengths" };

/// The format of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    /// SVG, in UTF-8.
    Svg,
    /// PNG.
    Png,
}

impl ImageFormat {
    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            _ => None,
        }
    }
}

/// The figure that is asked for.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    /// What a map shows. `None` leaves that to the options of the request.
    pub colour: Option<Colour>,
    /// Whether to draw the histogram even where there are positions.
    pub histogram: bool,
    /// The heading.
    pub title: String,
    /// The formats to draw it in.
    pub formats: Vec<ImageFormat>,
}

/// A figure, drawn.
pub struct Drawing {
    /// Its file in each of [`Figure::formats`].
    pub images: Vec<Vec<u8>>,
    /// The work that it took. Its only field is `diameter`, which is null if the figure needed none.
    pub answer: Answer,
    /// What it leaves out.
    pub note: Option<Note>,
}

impl Figure {
    /// Refuses the options that no network would make right, before one is read.
    pub fn validate(&self, request: &Request) -> Result<(), Error> {
        let is_histogram = self.is_histogram(request);
        let faults = [
            (request.error.is_some(), "error", "has no meaning for a figure"),
            (request.all_cutoffs().count() > 1, "cutoff", "takes one value for a figure"),
            (self.histogram && self.colour.is_some(), "colour", "has no meaning for a histogram"),
            (
                is_histogram && !request.vertex_weights.is_empty(),
                "vertex_weights",
                "has no meaning for a histogram",
            ),
        ];
        if let Some((_, name, reason)) = faults.into_iter().find(|&(is_fault, ..)| is_fault) {
            return Err(Error::Option { name, reason });
        }
        match self.colour.or(Colour::implied_by(request)) {
            _ if is_histogram => distances(request).validate(false),
            Some(colour) => colour.request(request).validate(false),
            // What it asks depends on the network.
            None => Ok(()),
        }
    }

    /// Whether it is a histogram whatever the network is.
    pub fn is_histogram(&self, request: &Request) -> bool {
        self.histogram || (request.bin.is_some() && self.colour.is_none())
    }

    /// Asks what the figure shows, with the options of `request`, and draws it. `label` names
    /// the ends of a path.
    pub fn draw(
        &self,
        dataset: &Dataset,
        request: &Request,
        label: &dyn Fn(Vertex) -> String,
        control: &Control,
    ) -> Result<Drawing, Error> {
        self.validate(request)?;
        let mut drawing = match (dataset.geometry(), self.colour.or(Colour::implied_by(request))) {
            _ if self.is_histogram(request) => self.draw_histogram(dataset, request, control),
            (None, None) => self.draw_histogram(dataset, request, control),
            (None, Some(_)) => Err(NO_POSITIONS),
            (Some(geometry), colour) => {
                let usual = match request.all_cutoffs().next() {
                    _ if request.scaled => Colour::CLOSENESS,
                    Some(_) => Colour::ACCESS,
                    None => Colour::ECCENTRICITY,
                };
                self.draw_map(geometry, colour.unwrap_or(usual), request, label, control)
            }
        }?;
        let diameter = drawing.answer.own["diameter"].number();
        drawing.answer.own = Fields::default().with("diameter", diameter);
        Ok(drawing)
    }

    fn draw_histogram(
        &self,
        dataset: &Dataset,
        request: &Request,
        control: &Control,
    ) -> Result<Drawing, Error> {
        if dataset.network.is_weighted() && request.bin.is_none() {
            return Err(NO_BINS);
        }
        let answer = dataset.ask(&distances(request), control)?;
        let (own, real) = (&answer.own, |it: &Value| it.number().map_or(0.0, |it| it.to_f64()));
        let histogram = match request.bin {
            Some(width) => Histogram::of_bins(
                own["pairs_in_bin"].histogram(),
                width,
                real(&own["mean_distance"]),
                real(&own["diameter"]),
            ),
            None => Histogram::new(own["pairs_at_distance"].histogram()),
        };
        let unreachable = own["unreachable_pairs"].count().unwrap_or_default();
        let histogram =
            histogram.with_unreachable_pairs(unreachable as u64).with_title(&self.title);
        let images = self.images(|| histogram.to_svg(), || histogram.to_png());
        Ok(Drawing { images, answer, note: None })
    }

    fn images(&self, svg: impl Fn() -> String, png: impl Fn() -> Vec<u8>) -> Vec<Vec<u8>> {
        let image = |format: &ImageFormat| match format {
            ImageFormat::Svg => svg().into_bytes(),
            ImageFormat::Png => png(),
        };
        self.formats.iter().map(image).collect()
    }
}

fn distances(options: &Request) -> Request {
    Request { question: Question::Distances, ..options.clone() }
}
