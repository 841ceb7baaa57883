//! The command line as typed. [`crate::config`] works out what it means.

use crate::escape::{Visible, is_hidden};
use crate::figure::FigureFlags;
use crate::status::Failure;
use crate::values;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use diam::{Algorithm, Decay, Number};
use diam_front::{Mode, Question, Request};
use diam_geo::Shape;
use diam_io::{Condition, Encoding, Format};
use std::path::PathBuf;
use std::time::Duration;

const MAX_THREADS: i64 = 4096;

pub const EXAMPLES: &str = "\
Examples:
  diam roads.gr.xz                              The diameter, with a path that long
  diam check -k 6 friends.csv                   Is everyone within six steps?
  diam eccentricities mesh.off -o ecc.csv       A value for every vertex
  diam distances web.txt --largest-component    Mean distance and distribution
  diam closeness streets.graphml --cutoff 800 --weight length
                                                What lies within a walk of each corner
  diam access roads.gr --weighted --vertex-weights jobs.csv --cutoff 800,2000
                                                The jobs within each distance of each vertex
  diam access city.osm.pbf --mode walk --weighted --places schools.gpkg --cutoff 800m
                                                The schools within a walk of each junction
  diam betweenness roads.gr --weighted --edges  The shortest paths along each street
  diam distances huge.txt.zst --error 0.01      The mean distance to 1%, from a sample
  diam streets.csv --directed --weight minutes  The longest trip, one-way streets and all
  diam airports.csv --within 500km --id code    Places, joined when in range
  diam draw sensors.csv --within 25 -o map.svg  A figure
  geng -c 7 | diam - --json                     One answer for each graph
  diam huge.txt.zst --time-limit 60             The answer, or proven bounds

Exit status:
  0    Answered
  1    `check` does not hold
  2    Bad usage or input
  3    Stopped by a limit
  130  Interrupted";

/// Exactly how far apart things are in a graph or a point set
#[derive(Parser)]
#[command(name = "diam", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(arg_required_else_help = true)]
#[command(override_usage = "diam [OPTIONS] <FILE>\n       diam <COMMAND> [OPTIONS] <FILE>")]
pub struct Flags {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A graph or point file, or - for standard input. With no command, find its diameter
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Taken only to explain what is wrong with it.
    #[arg(hide = true)]
    pub surplus: Vec<PathBuf>,
    #[command(flatten)]
    pub output: OutputFlags,
    #[command(flatten)]
    pub work: WorkFlags,
    #[command(flatten)]
    pub pairs: PairFlags,
    #[command(flatten)]
    pub weights: WeightFlags,
    #[command(flatten)]
    pub edges: EdgeFlags,
    #[command(flatten)]
    pub points: PointFlags,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Subcommand)]
pub enum Command {
    /// The largest distance, two vertices that far apart, and a shortest path between them
    #[command(after_help = "Example:\n  diam diameter roads.gr.xz --json")]
    Diameter(FileFlag),
    /// Whether the diameter is at most K; stops as soon as it knows
    #[command(after_help = "Example:\n  diam check -k 6 friends.csv && echo 'a small world'")]
    Check {
        /// The largest distance allowed
        #[arg(short, value_parser = diam_front::parse_distance, allow_negative_numbers = true)]
        k: Number,
        #[command(flatten)]
        file: FileFlag,
    },
    /// The smallest eccentricity, and a vertex that has it
    #[command(after_help = "Example:\n  diam radius towns.csv --within 30km --id name")]
    Radius(FileFlag),
    /// Each vertex's largest distance, as CSV, with the center and the periphery
    #[command(after_help = "Example:\n  diam eccentricities mesh.off -o eccentricities.csv")]
    Eccentricities(FileFlag),
    /// The number of pairs at each distance, the mean distance and the effective diameter
    #[command(after_help = "Example:\n  diam distances web.txt --per-vertex -o centrality.csv")]
    Distances {
        /// Give each vertex's closeness and harmonic centrality, as CSV
        #[arg(long)]
        per_vertex: bool,
        #[command(flatten)]
        file: FileFlag,
    },
    /// For each vertex, as CSV: how many it reaches, the sum of those distances, and their ratio
    #[command(after_help = "Example:\n  diam closeness roads.gr.xz --weighted -o closeness.csv")]
    Closeness(FileFlag),
    /// The mean of one over the distance, and its inverse, the harmonic diameter
    #[command(after_help = "Example:\n  diam efficiency brain.csv --strengths")]
    Efficiency {
        /// Give each vertex's harmonic centrality, as CSV
        #[arg(long)]
        per_vertex: bool,
        /// Give each vertex's mean of one over its distances, as CSV
        #[arg(long)]
        nodal: bool,
        /// Give the efficiency among each vertex's neighbours, as CSV, and its mean instead
        #[arg(long)]
        local: bool,
        #[command(flatten)]
        file: FileFlag,
    },
    /// For each vertex, as CSV: the weight of what lies within the cutoff, itself included
    #[command(
        after_help = "Example:\n  diam access roads.gr --weighted --vertex-weights jobs.csv --cutoff 800,2000"
    )]
    Access(FileFlag),
    /// For each vertex, as CSV: how many of the shortest paths between others pass through it
    #[command(
        after_help = "Example:\n  diam betweenness roads.gr --weighted --edges -o streets.csv"
    )]
    Betweenness {
        /// Give that of each edge instead, or with --directed of each arc; JSON has both
        #[arg(long)]
        edges: bool,
        /// Divide by the number of pairs that could pass, as NetworkX does
        #[arg(long)]
        normalized: bool,
        #[command(flatten)]
        file: FileFlag,
    },
    /// How the theory fits this input: a shattered set, the encoding's size, and the separators
    #[command(after_help = "Example:\n  diam inspect points.csv --square 0.2 --algorithm deltas")]
    Inspect(FileFlag),
    /// An SVG or a PNG: a map of a result if the vertices have positions, or the histogram of distances
    #[command(after_help = "Example:\n  diam draw airports.csv --within 500km -o airports.svg")]
    Draw {
        #[command(flatten)]
        figure: FigureFlags,
        #[command(flatten)]
        file: FileFlag,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(diam completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  diam man -o ~/.local/share/man/man1/diam.1")]
    Man,
}

/// What a command asks for.
pub enum Action {
    Ask(FileFlag),
    Draw(FigureFlags, FileFlag),
    Completions(clap_complete::Shell),
    Man,
}

impl Command {
    /// Adds its own options to `request`, which has those that all questions share.
    pub fn action(self, request: &mut Request) -> Action {
        let (question, file) = match self {
            Self::Diameter(file) => (Question::Diameter, file),
            Self::Check { k, file } => {
                request.k = Some(k);
                (Question::Check, file)
            }
            Self::Radius(file) => (Question::Radius, file),
            Self::Eccentricities(file) => (Question::Eccentricities, file),
            Self::Distances { per_vertex, file } => {
                request.per_vertex = per_vertex;
                (Question::Distances, file)
            }
            Self::Closeness(file) => (Question::Closeness, file),
            Self::Efficiency { per_vertex, nodal, local, file } => {
                (request.per_vertex, request.nodal, request.local) = (per_vertex, nodal, local);
                (Question::Efficiency, file)
            }
            Self::Access(file) => (Question::Access, file),
            Self::Betweenness { edges, normalized, file } => {
                (request.edges, request.normalized) = (edges, normalized);
                (Question::Betweenness, file)
            }
            Self::Inspect(file) => (Question::Inspect, file),
            Self::Draw { figure, file } => {
                (request.edges, request.normalized) = (figure.edges, figure.normalized);
                return Action::Draw(figure, file);
            }
            Self::Completions { shell } => return Action::Completions(shell),
            Self::Man => return Action::Man,
        };
        request.question = question;
        Action::Ask(file)
    }
}

#[derive(Args)]
pub struct FileFlag {
    /// A graph or point file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Print one JSON object for each graph, on one line
    #[arg(long, global = true)]
    pub json: bool,
    /// Write to this file, replacing it only with a complete answer. A name that ends in .gpkg,
    /// .geojson or .parquet gets each vertex or edge with its geometry
    #[arg(short, long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Show no notes and no progress; warnings stay
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Report the most memory that the process has held
    #[arg(long, global = true)]
    pub peak_memory: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Computing")]
pub struct WorkFlags {
    /// Answer for the largest component alone
    #[arg(long, global = true)]
    pub largest_component: bool,
    /// Answer for each component, the largest first
    #[arg(long, global = true, conflicts_with = "largest_component")]
    pub per_component: bool,
    /// For distances and efficiency: estimate from a sample, to within this share, such as 0.01
    #[arg(long, global = true, value_name = "E", allow_hyphen_values = true)]
    #[arg(value_parser = values::share)]
    pub error: Option<f64>,
    /// The engine; a named one really runs, or says why it cannot
    #[arg(long, global = true, value_name = "NAME", default_value_t, value_parser = algorithms())]
    pub algorithm: Algorithm,
    /// The number of threads, which changes no answer [default: all cores]
    #[arg(long, global = true, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    pub threads: Option<u16>,
    /// The seed of random choices, which changes no exact distance
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this long, reading included, and print proven bounds
    #[arg(long, global = true, value_name = "SECONDS", allow_hyphen_values = true)]
    #[arg(value_parser = values::duration)]
    pub time_limit: Option<Duration>,
    /// Plan within this much memory, such as 500M or 4G, or stop and print proven bounds
    #[arg(long, global = true, value_name = "SIZE", allow_hyphen_values = true)]
    #[arg(value_parser = values::bytes)]
    pub memory_limit: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Pairs (all by default)")]
pub struct PairFlags {
    /// Count only pairs from the vertices in this file, one label a line, and give results for those
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub from: Option<PathBuf>,
    /// The same for one vertex; it may be repeated
    #[arg(long, global = true, value_name = "LABEL", allow_negative_numbers = true)]
    pub vertex: Vec<String>,
    /// Count only pairs to the vertices in this file
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub to: Option<PathBuf>,
    /// With --directed, measure towards each vertex
    #[arg(long, global = true)]
    pub inward: bool,
    /// For access, betweenness, closeness, efficiency and distances: a pair more than R apart counts as unreachable.
    /// It may have a unit, as in 800m or 15min. Several, with commas, are answered in one run
    #[arg(long, global = true, value_name = "R", allow_negative_numbers = true)]
    #[arg(value_parser = values::cutoffs)]
    pub cutoff: Vec<values::Cutoffs>,
    /// Multiply closeness by the share of the other vertices reached, as NetworkX does
    #[arg(long, global = true)]
    pub scaled: bool,
    /// For distances and draw: count the pairs in bins of this width
    #[arg(long, global = true, value_name = "W", allow_negative_numbers = true)]
    pub bin: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Weights of vertices (1 each by default)")]
pub struct WeightFlags {
    /// For access, betweenness, closeness, efficiency and distances: a table with a header, of labels and then
    /// columns of weights. An unlisted vertex weighs 0
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub vertex_weights: Option<PathBuf>,
    /// Points, each counted at its nearest vertex. Their numeric columns are weights, and `places`
    /// is their number
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with = "vertex_weights")]
    pub places: Option<PathBuf>,
    /// Only the places or points that match, such as amenity=school or shop=*; it may be repeated
    #[arg(long = "where", global = true, value_name = "KEY=VALUE")]
    pub conditions: Vec<Condition>,
    /// The layer that holds the places
    #[arg(long, global = true, value_name = "NAME")]
    pub places_layer: Option<String>,
    /// Leave out the places that are more than R from every vertex, such as 300m
    #[arg(long, global = true, value_name = "R", value_parser = diam_front::parse_length)]
    pub places_within: Option<f64>,
    /// One of those columns, or else an attribute of the network's vertices; it may be repeated
    #[arg(long, global = true, value_name = "NAME")]
    pub vertex_weight: Vec<String>,
    #[arg(long, global = true, value_name = "KIND", help = decay_help())]
    pub decay: Option<Decay>,
}

fn decay_help() -> String {
    let forms =
        Vec::from_iter(Decay::FORMS.iter().map(|(form, value)| format!("{form} = {value}")));
    let (forms, default) = (forms.join("; "), Decay::default());
    format!(
        "For access: what a weight is multiplied by at distance d. {forms} [default: {default}]"
    )
}

#[derive(Args)]
#[command(next_help_heading = "Lengths and directions (ignored by default)")]
pub struct EdgeFlags {
    /// Use the lengths of the edges, instead of counting hops
    #[arg(long, global = true)]
    pub weighted: bool,
    /// Use the lengths in this column or attribute; `geometry` measures along the lines, and `time`
    /// gives OpenStreetMap's seconds of travel. It implies --weighted
    #[arg(long, global = true, value_name = "NAME")]
    pub weight: Option<String>,
    /// Take a weight w for a length of 1/w, and zero for no edge; implies --weighted
    #[arg(long, global = true)]
    pub strengths: bool,
    /// Follow edges only from their source to their target
    #[arg(long, global = true)]
    pub directed: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Points")]
pub struct PointFlags {
    /// Join points at most R apart; with a unit (m, km, mi), along the globe
    #[arg(long, global = true, value_name = "R", allow_hyphen_values = true)]
    #[arg(value_parser = Shape::within)]
    pub within: Option<Shape>,
    /// Join points whose axis-parallel squares of side S meet
    #[arg(long, global = true, value_name = "S", allow_hyphen_values = true)]
    #[arg(value_parser = values::square)]
    pub square: Option<Shape>,
    /// Join points whose copies of this convex polygon meet
    #[arg(long, global = true, value_name = "X,Y X,Y ...", allow_hyphen_values = true)]
    #[arg(value_parser = values::polygon)]
    pub polygon: Option<Shape>,
    /// The column of x or longitude, by name or by number from 1
    #[arg(long, global = true, value_name = "COLUMN")]
    pub x: Option<String>,
    /// The column of y or latitude
    #[arg(long, global = true, value_name = "COLUMN")]
    pub y: Option<String>,
    /// The column of z: the points are in space, --within is a ball and --square a cube
    #[arg(long, global = true, value_name = "COLUMN")]
    pub z: Option<String>,
    /// The column or GeoJSON property that names the points [default: the row number]
    #[arg(long, global = true, value_name = "COLUMN")]
    pub id: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading (all detected by default)")]
pub struct ReadingFlags {
    /// The file's format
    #[arg(long, global = true, value_name = "NAME", value_parser = values::FormatParser)]
    pub format: Option<Format>,
    /// The first row of the table is a header
    #[arg(long, global = true, overrides_with = "no_header")]
    pub header: bool,
    /// The first row of the table is data
    #[arg(long, global = true)]
    pub no_header: bool,
    /// The character between the table's columns, or `tab` or `space`
    #[arg(long, global = true, value_name = "CHARACTER", value_parser = values::delimiter)]
    pub delimiter: Option<char>,
    /// The text's encoding, such as utf-16le, windows-1252 or shift_jis
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// The column or property where each edge starts, by name or by number from 1
    #[arg(long, global = true, value_name = "COLUMN")]
    pub source: Option<String>,
    /// The column or property where each edge ends
    #[arg(long, global = true, value_name = "COLUMN")]
    pub target: Option<String>,
    /// For OpenStreetMap: which ways make the network [default: all]
    #[arg(long, global = true, value_name = "NAME", value_parser = modes())]
    pub mode: Option<Mode>,
    /// The layer of a GeoPackage, or the shapefile of a zip archive or a folder
    #[arg(long, global = true, value_name = "NAME")]
    pub layer: Option<String>,
    /// Join lines where they touch or cross, and where an end is within R of a line, such as 1m
    #[arg(long, global = true, value_name = "R", value_parser = diam_front::parse_length)]
    pub join: Option<f64>,
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    let names = Algorithm::ALL.iter().map(|algorithm| algorithm.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

fn modes() -> impl TypedValueParser<Value = Mode> {
    PossibleValuesParser::new(Mode::ALL.iter().map(|mode| mode.name())).try_map(|name| name.parse())
}

/// Parses the arguments. Help and usage errors end the process here.
pub fn parse() -> Result<Flags, Failure> {
    Flags::try_parse().map_err(|error| {
        // Errors quote arguments, and a file's name can hold control codes.
        let hides = |word: &String| word.contains(|c| is_hidden(c) && !c.is_ascii_whitespace());
        let mut words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
        match (words.find(hides), error.kind().as_str()) {
            (Some(word), Some(cause)) => Failure::new(format!("{cause}: `{}`", Visible(word))),
            _ => error.exit(),
        }
    })
}
