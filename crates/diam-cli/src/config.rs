//! Resolves the raw flags into what is to be done, and refuses those that contradict each other.

use crate::flags::{Action, EdgeFlags, Flags, PairFlags, PointFlags, ReadingFlags, WeightFlags};
use crate::output::Destination;
use crate::status::Failure;
use crate::{layer, manual};
use diam_export::Format;
use diam_front::{Figure, Limits, Places, Question, Reading, Request};
use diam_geo::{GeoError, Shape};
use diam_io::{Condition, Input, VertexWeights};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub enum Task {
    Answer(Box<Config>),
    Print(Vec<u8>, Destination),
}

pub struct Config {
    /// Its sources, targets and weights are empty until the network's labels are known.
    pub request: Request,
    pub pairs: PairFlags,
    pub weights: WeightFlags,
    pub per_component: bool,
    /// The figure that is wanted, with the diameter only beside it.
    pub figure: Option<Figure>,
    /// The format of the output, if that is the answer's rows with their geometry.
    pub layer: Option<Format>,
    /// `None` is standard input.
    pub file: Option<PathBuf>,
    pub reading: Reading,
    pub limits: Limits,
    pub destination: Destination,
    pub json: bool,
    pub peak_memory: bool,
    pub notes: bool,
    pub progress: bool,
}

impl Config {
    pub fn input(&self) -> Input<'static> {
        self.file.as_ref().map_or_else(Input::stdin, Input::path)
    }
}

impl Task {
    pub fn resolve(flags: Flags) -> Result<Self, Failure> {
        let Flags {
            command,
            file,
            surplus,
            output,
            work,
            pairs,
            mut weights,
            edges,
            points,
            mut reading,
        } = flags;
        let destination = Destination::resolve(output.output.as_deref())?;
        let mut request = Request {
            algorithm: work.algorithm,
            seed: work.seed,
            largest_component: work.largest_component,
            sources: (pairs.from.is_some() || !pairs.vertex.is_empty()).then(Vec::new),
            targets: pairs.to.is_some().then(Vec::new),
            inward: pairs.inward,
            cutoffs: pairs.cutoff.iter().flat_map(|list| list.0.clone()).collect(),
            vertex_weights: Arc::new(weights_to_come(&weights)),
            decay: weights.decay,
            scaled: pairs.scaled,
            bin: pairs.bin,
            error: work.error,
            ..Request::default()
        };
        let (figure, file) = match (command.map(|it| it.action(&mut request)), file) {
            (None, None) => return Err(Failure::new("no file is given").with_mend(USAGE)),
            (None, Some(file)) if surplus.is_empty() => (None, file),
            (_, Some(word)) => return Err(misplaced(&word)),
            (Some(Action::Ask(flag)), None) => (None, flag.file),
            (Some(Action::Draw(figure, flag)), None) => (Some(figure), flag.file),
            (Some(Action::Completions(shell)), None) => {
                return Ok(Self::Print(manual::completions(shell), destination));
            }
            (Some(Action::Man), None) => return Ok(Self::Print(manual::page(), destination)),
        };
        let draw = figure.is_some();
        let file = (file != Path::new("-")).then_some(file);
        let (input, named) = (file.as_deref(), output.output.as_deref());
        let figure = figure.map(|it| it.resolve(&request, work.per_component, input, named));
        let figure = figure.transpose()?;
        if !draw {
            request.validate(work.per_component)?;
        }
        let layer = named.map_or(Ok(None), |name| layer::format_of(name, &request, draw))?;
        let has_geometry =
            layer.is_some() || figure.as_ref().is_some_and(|it| !it.is_histogram(&request));
        let inputs = [&file, &pairs.from, &pairs.to, &weights.vertex_weights, &weights.places];
        if inputs.into_iter().flatten().any(|it| destination.replaces(it)) {
            return Err(Failure::new("the output would replace the input").with_mend(ANOTHER_NAME));
        }
        if draw && destination.is_stdout() {
            if output.json {
                let cause = "the figure and the JSON cannot both go to standard output";
                return Err(Failure::new(cause).with_mend(NAME_THE_FIGURE));
            } else if output.output.is_none() && io::stdout().is_terminal() {
                return Err(Failure::new("a terminal cannot show SVG").with_mend(NAME_THE_FIGURE));
            }
        }
        let shape = shape(&points, &reading)?;
        admit_edge_flags(&edges, request.question, shape.is_some())?;
        let typing = file.is_none() && io::stdin().is_terminal();
        let weights_file = weights.vertex_weights.as_ref().or(weights.places.as_ref());
        if file.is_none() && weights_file.is_some_and(|it| it == "-") {
            let cause = "the network and the weights cannot both come from standard input";
            return Err(Failure::new(cause).with_mend("put one of them in a file"));
        }
        let attributes =
            if weights_file.is_some() { Vec::new() } else { weights.vertex_weight.clone() };
        let conditions = share_with_places(&mut weights, &mut reading, file.as_deref())?;
        let positions = has_geometry || weights.places.is_some();
        Ok(Self::Answer(Box::new(Config {
            request,
            pairs,
            weights,
            per_component: work.per_component,
            figure,
            layer,
            file,
            reading: Reading {
                shape,
                weighted: edges.weighted.then_some(true),
                strengths: edges.strengths,
                positions,
                vertex_weights: attributes,
                directed: edges.directed.then_some(true),
                format: reading.format,
                header: (reading.header || reading.no_header).then_some(reading.header),
                delimiter: reading.delimiter,
                encoding: reading.encoding,
                weight: edges.weight,
                source: reading.source,
                target: reading.target,
                x: points.x,
                y: points.y,
                z: points.z,
                id: points.id,
                mode: reading.mode,
                layer: reading.layer,
                join: reading.join,
                conditions,
            },
            limits: Limits {
                threads: work.threads.map(usize::from),
                time: work.time_limit,
                memory: work.memory_limit,
            },
            destination,
            json: output.json,
            peak_memory: output.peak_memory,
            notes: !output.quiet,
            progress: !output.quiet && !typing && io::stderr().is_terminal(),
        })))
    }
}

const USAGE: &str = "write `diam [COMMAND] FILE`, with - for standard input; see `diam --help`";
const ANOTHER_NAME: &str = "give -o another name";
const NAME_THE_FIGURE: &str = "name the figure's file with -o, as in `-o figure.svg`";

/// The failure for a first word that is followed by another.
fn misplaced(word: &Path) -> Failure {
    if word.exists() {
        return Failure::new("diam takes one file, after the command").with_mend(USAGE);
    }
    let questions: Vec<_> = Question::NAMED.iter().map(|&(name, _)| name).collect();
    Failure::new(format!("`{}` is not a command", word.display()))
        .with_mend(format!("use {} or draw", questions.join(", ")))
}

/// Empty columns that stand for the weights until they are read.
fn weights_to_come(flags: &WeightFlags) -> VertexWeights {
    let first = flags.places.as_ref().map(|_| Places::COUNT);
    let first = first.or(flags.vertex_weights.as_ref().map(|_| ""));
    let names = flags.vertex_weight.iter().map(String::as_str);
    let names = names.chain(first.filter(|_| flags.vertex_weight.is_empty()));
    names.map(|name| (name.to_owned(), Vec::new())).collect()
}

/// Gives the places the flags that are theirs, and returns the conditions on the network's own
/// points. `--layer` is for the places if, by its name, the network's file has no layers.
fn share_with_places(
    weights: &mut WeightFlags,
    reading: &mut ReadingFlags,
    network: Option<&Path>,
) -> Result<Vec<Condition>, Failure> {
    let has_layers = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        path.is_dir() || name.contains(".gpkg") || name.ends_with(".zip")
    };
    match &weights.places {
        Some(_) if weights.places_layer.is_some() || network.is_none_or(has_layers) => {}
        Some(_) => weights.places_layer = reading.layer.take(),
        None if weights.places_layer.is_some() || weights.places_within.is_some() => {
            let cause = "--places-layer and --places-within are for places, and none are given";
            return Err(Failure::new(cause).with_mend("add --places FILE"));
        }
        None => return Ok(std::mem::take(&mut weights.conditions)),
    }
    Ok(Vec::new())
}

/// The one shape that is given, if the other flags suit it.
fn shape(points: &PointFlags, reading: &ReadingFlags) -> Result<Option<Shape>, Failure> {
    let mut shapes = [&points.within, &points.square, &points.polygon].into_iter().flatten();
    let shape = shapes.next().cloned();
    if shapes.next().is_some() {
        let cause = "--within, --square and --polygon exclude each other";
        return Err(Failure::new(cause).with_mend("give one of them"));
    }
    let first_given = |flags: &[(&'static str, &Option<String>)]| {
        flags.iter().find(|(_, value)| value.is_some()).map(|&(flag, _)| flag)
    };
    let for_points = first_given(&[
        ("--x", &points.x),
        ("--y", &points.y),
        ("--z", &points.z),
        ("--id", &points.id),
    ]);
    let for_edges = first_given(&[("--source", &reading.source), ("--target", &reading.target)]);
    match (&shape, for_points, for_edges) {
        (None, Some(flag), _) => Err(Failure::new(format!(
            "{flag} is for points, which need a shape"
        ))
        .with_mend("add --within, --square or --polygon; for edges, use --source and --target")),
        (Some(_), _, Some(flag)) => Err(Failure::new(format!("{flag} is for edges, not points"))
            .with_mend("name the coordinates with --x and --y, or leave out the shape")),
        (Some(shape), ..) if points.z.is_some() && !shape.suits_space() => {
            Err(Failure::new(GeoError::NeedsPlane)
                .with_mend("give --within with no unit, or --square; or leave out --z"))
        }
        _ => Ok(shape),
    }
}

/// Refuses lengths and directions where they would have no effect.
fn admit_edge_flags(edges: &EdgeFlags, question: Question, points: bool) -> Result<(), Failure> {
    let given = [
        ("--weight", edges.weight.is_some()),
        ("--strengths", edges.strengths),
        ("--weighted", edges.weighted),
        ("--directed", edges.directed),
    ];
    let Some((flag, _)) = given.into_iter().find(|&(_, is_given)| is_given) else { return Ok(()) };
    let cause = match question {
        _ if points => "points are joined both ways, by one hop",
        Question::Inspect => "`inspect` is about balls of hops along edges that go both ways",
        _ => return Ok(()),
    };
    Err(Failure::new(format!("{flag} does not apply: {cause}"))
        .with_mend(format!("leave out {flag}")))
}
