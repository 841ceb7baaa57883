//! The flags of `draw`.

use crate::status::Failure;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use diam_front::{Colour, Error, Figure, ImageFormat, Request};
use std::path::Path;

#[derive(Clone, Copy, clap::Args)]
pub struct FigureFlags {
    /// The result that colours a map [default: access with weights or a cutoff, else eccentricity]
    #[arg(long, alias = "color", value_name = "NAME", value_parser = colours())]
    colour: Option<Colour>,
    /// Draw the histogram of distances, even if the vertices have positions
    #[arg(long, conflicts_with = "colour")]
    histogram: bool,
    /// Map the betweenness of edges
    #[arg(long)]
    pub edges: bool,
    /// Divide betweenness by the number of pairs that could pass
    #[arg(long)]
    pub normalized: bool,
}

impl FigureFlags {
    /// The figure of `input` that goes to `output`, unless the other options do not suit it.
    pub fn resolve(
        self,
        request: &Request,
        per_component: bool,
        input: Option<&Path>,
        output: Option<&Path>,
    ) -> Result<Figure, Failure> {
        if per_component {
            let reason = "has no meaning for a figure";
            return Err(Error::Option { name: "per_component", reason }.into());
        }
        let title = input.and_then(Path::file_name).unwrap_or_default().to_string_lossy().into();
        let formats = vec![output.and_then(ImageFormat::of_path).unwrap_or(ImageFormat::Svg)];
        let figure = Figure { colour: self.colour, histogram: self.histogram, title, formats };
        figure.validate(request)?;
        Ok(figure)
    }
}

fn colours() -> impl TypedValueParser<Value = Colour> {
    let names = Colour::ALL.iter().map(|colour| colour.name());
    let values = names.map(|name| PossibleValue::new(name.replace('_', "-")).alias(name));
    PossibleValuesParser::new(values).try_map(|name| Colour::named(&name).ok_or("no such colour"))
}
