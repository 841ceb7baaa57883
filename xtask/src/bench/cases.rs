//! Inputs, and the questions that are asked of them.

use super::span::grouped;
use crate::dressing::Dressing;
use crate::generate::{Family, Recipe};
use clap::ValueEnum;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Diameter,
    Radius,
    Eccentricities,
    Distances,
    Closeness,
    Efficiency,
    /// With three columns of random weights.
    Access,
    Betweenness,
    /// Nothing but reading the file.
    Reading,
    /// The most intervals in an average ball, over all radii.
    PeakIntervals,
    /// The size of the delta encodings, summed over all radii.
    TotalDeltas,
}

impl Question {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether a peer answers it for a sample of the vertices only, to be extrapolated.
    pub fn is_sampled_by_peers(self) -> bool {
        matches!(self, Self::Closeness | Self::Efficiency | Self::Access | Self::Betweenness)
    }
}

#[derive(Clone, Debug)]
pub enum Source {
    Generated(Recipe),
    /// The corpus graph of the input's name, rewritten as a PACE file.
    Corpus,
    /// A file of the corpus, as it is.
    CorpusFile(PathBuf),
    /// The corpus graph of this name, with its own directions.
    CorpusArcs(String),
    /// The road network of this name in the corpus, with its own lengths over a divisor.
    CorpusRoad {
        name: String,
        directed: bool,
        divisor: u32,
    },
    Dressed(Box<Input>, Dressing),
    /// An OpenStreetMap extract: this file, or else a generated city with the input's size in nodes.
    Extract(Option<PathBuf>),
}

#[derive(Clone, Debug)]
pub struct Input {
    /// Says what the input is; no two inputs share one.
    pub name: String,
    pub size: usize,
    pub source: Source,
    /// For points: the flag that gives the shape, and its value.
    pub shape: Option<[&'static str; 2]>,
}

impl Input {
    pub fn generated(family: Family, size: usize) -> Self {
        Self::from_recipe(Recipe::new(family, size))
    }

    pub fn from_recipe(recipe: Recipe) -> Self {
        let plain = Recipe::new(recipe.family, recipe.size);
        let mut name = format!("{} {}", value_name(recipe.family), grouped(recipe.size));
        if recipe.degree != plain.degree {
            name += &format!(", degree {}", recipe.degree);
        }
        if recipe.hubs != plain.hubs {
            name += &format!(", hubs {}", recipe.hubs);
        }
        if let Some(dressing) = recipe.dress {
            name += &format!(", dress {}", value_name(dressing));
        }
        if recipe.seed != plain.seed {
            name += &format!(", seed {}", recipe.seed);
        }
        if recipe.shuffle {
            name += ", shuffled";
        }
        if recipe.format != plain.format {
            name += &format!(", as {}", value_name(recipe.format));
        }
        Self { name, size: recipe.size, source: Source::Generated(recipe), shape: None }
    }

    pub fn points(family: Family, size: usize, shape: [&'static str; 2]) -> Self {
        Self::generated(family, size).joined(shape)
    }

    /// These points, joined by a shape.
    pub fn joined(self, shape: [&'static str; 2]) -> Self {
        let name = format!("{} `{} {}`", self.name, shape[0], shape[1]);
        Self { name, shape: Some(shape), ..self }
    }

    pub fn dressed(self, dressing: Dressing) -> Self {
        let name = format!("{}, random {}", self.name, format!("{dressing:?}").to_lowercase());
        Self {
            name,
            size: self.size,
            shape: None,
            source: Source::Dressed(Box::new(self), dressing),
        }
    }

    /// The flags that make diam use the file's directions and lengths.
    pub fn edge_flags(&self) -> &'static [&'static str] {
        let (weighted, directed) = match &self.source {
            Source::Corpus | Source::CorpusFile(_) => (false, false),
            Source::Extract(_) => (true, false),
            Source::CorpusArcs(_) => (false, true),
            Source::CorpusRoad { directed, .. } => (true, *directed),
            Source::Generated(Recipe { dress: Some(it), .. }) | Source::Dressed(_, it) => {
                (*it != Dressing::Directions, it.is_directed())
            }
            Source::Generated(recipe) => (false, recipe.family == Family::Rings),
        };
        match (weighted, directed) {
            (false, false) => &[],
            (false, true) => &["--directed"],
            (true, false) => &["--weighted"],
            (true, true) => &["--weighted", "--directed"],
        }
    }

    pub fn ask(&self, question: Question) -> Case {
        Case { input: self.clone(), question, flags: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    pub input: Input,
    pub question: Question,
    pub flags: Vec<String>,
}

impl Case {
    pub fn with(mut self, flag: impl Into<String>) -> Self {
        self.flags.push(flag.into());
        self
    }

    pub fn name(&self) -> String {
        let flags: String = self.flags.iter().map(|flag| format!(" `{flag}`")).collect();
        format!("{}{flags} of {}", self.question.name(), self.input.name)
    }

    /// The name, at the start of a sentence.
    pub fn title(&self) -> String {
        let name = self.name();
        name[..1].to_uppercase() + &name[1..]
    }
}

/// The name under which the command line takes `value`.
pub fn value_name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
