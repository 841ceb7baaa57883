//! `draw`: a network that has positions as a map, and any other as the histogram of its distances.

use clap::ValueEnum;
use diam::{Control, Vertex};
use diam_draw::{Histogram, Layout, PointMap, Shading};
use diam_front::{Answer, AnyNetwork, Dataset, Error, Fields, Question, Request, Value};

/// The most that drawing holds for a vertex: its number, value, position and a copy to select from.
const BYTES_PER_VERTEX: usize = 64;

const NO_POSITIONS: Error =
    Error::Unsupported("--colour is for maps, and this file gives its vertices no positions");
const NO_BINS: Error =
    Error::Option { name: "bin", reason: "is needed for a histogram of lengths" };

/// What a map is coloured by.
#[derive(Clone, Copy, ValueEnum)]
pub enum Colour {
    Eccentricity,
    Closeness,
}

/// The figure that is asked for.
#[derive(Clone, Copy, Default, clap::Args)]
pub struct Figure {
    /// What a map is coloured by [default: eccentricity]
    #[arg(long, alias = "color", value_name = "NAME")]
    colour: Option<Colour>,
    /// Draw the histogram of distances, even if the vertices have positions
    #[arg(long, conflicts_with = "colour")]
    histogram: bool,
}

impl Figure {
    pub fn may_be_map(self) -> bool {
        !self.histogram
    }

    /// The SVG, and the answer that is printed beside it.
    pub fn draw(
        self,
        dataset: &Dataset,
        request: &Request,
        title: &str,
        control: &Control,
    ) -> Result<(String, Answer), Error> {
        let artist = Artist { dataset, request, title, control };
        let colour = self.colour.unwrap_or(Colour::Eccentricity);
        let (svg, mut answer) = match (&dataset.network, &dataset.positions) {
            _ if self.histogram || (request.bin.is_some() && self.colour.is_none()) => {
                artist.histogram()
            }
            (AnyNetwork::Points(points), _) => artist.map(Layout::of_points(points), colour),
            (network, Some(positions)) => {
                let count = network.edge_count().unwrap_or_default();
                let _booked = control.reserve(count * size_of::<[Vertex; 2]>())?;
                let layout =
                    if positions.are_degrees() { Layout::on_globe } else { Layout::in_plane };
                artist.map(layout(positions.as_slice(), &network.edges()), colour)
            }
            _ if self.colour.is_some() => Err(NO_POSITIONS),
            _ => artist.histogram(),
        }?;
        answer.own = Fields::default().with("diameter", answer.own["diameter"].number());
        Ok((svg, answer))
    }
}

struct Artist<'a> {
    dataset: &'a Dataset,
    request: &'a Request,
    title: &'a str,
    control: &'a Control,
}

impl Artist<'_> {
    fn ask(&self, question: Question) -> Result<Answer, Error> {
        self.dataset.ask(&Request { question, ..self.request.clone() }, self.control)
    }

    fn map(&self, layout: Layout, colour: Colour) -> Result<(String, Answer), Error> {
        let Dataset { network, labels, .. } = self.dataset;
        let (diameter, all, key) = match colour {
            Colour::Eccentricity => (
                self.ask(Question::Diameter)?,
                self.ask(Question::Eccentricities)?,
                "eccentricities",
            ),
            Colour::Closeness => {
                let &Request { seed, largest_component, .. } = self.request;
                let whole = Request { seed, largest_component, ..Request::default() };
                let diameter = self.dataset.ask(&whole, self.control)?;
                // Unscaled, the vertices of the smallest components would be the most central.
                let scaled = self.request.scaled || diameter.counts.components > Some(1);
                let request =
                    Request { question: Question::Closeness, scaled, ..self.request.clone() };
                (diameter, self.dataset.ask(&request, self.control)?, "closeness")
            }
        };
        let _booked = self.control.reserve(network.vertex_count() * BYTES_PER_VERTEX)?;
        let (vertices, values): (Vec<_>, Vec<_>) = match &all.own[key] {
            Value::PerVertex(column) => column.rows().map(|(v, it)| (v, it.to_f64())).unzip(),
            _ => Default::default(),
        };
        let hops: Vec<_> = values.iter().map(|&value| value as u32).collect();
        let shading = match colour {
            Colour::Closeness => Shading::Closeness(&values),
            Colour::Eccentricity if network.is_weighted() => Shading::Lengths(&values),
            Colour::Eccentricity => Shading::Hops(&hops),
        };
        let path = diameter.own["path"].vertices();
        let label = |end: Option<&_>| end.map(|&v| labels.get(v).to_string());
        let [from, to] = [path.first(), path.last()].map(|end| label(end).unwrap_or_default());
        let map = PointMap::of(layout, &vertices, shading)
            .with_path(path)
            .with_end_labels([&from, &to])
            .with_components(all.counts.components.unwrap_or_default());
        let svg = map.with_title(self.title).to_svg();
        Ok((svg, if all.own["diameter"].number().is_some() { all } else { diameter }))
    }

    fn histogram(&self) -> Result<(String, Answer), Error> {
        if self.dataset.network.is_weighted() && self.request.bin.is_none() {
            return Err(NO_BINS);
        }
        let distances = self.ask(Question::Distances)?;
        let unreachable = distances.own["unreachable_pairs"].count().unwrap_or_default();
        let (own, real) = (&distances.own, |it: &Value| it.number().map_or(0.0, |it| it.to_f64()));
        let histogram = match self.request.bin {
            Some(width) => Histogram::of_bins(
                own["pairs_in_bin"].histogram(),
                width,
                real(&own["mean_distance"]),
                real(&own["diameter"]),
            ),
            None => Histogram::new(own["pairs_at_distance"].histogram()),
        };
        let histogram = histogram.with_unreachable_pairs(unreachable as u64);
        Ok((histogram.with_title(self.title).to_svg(), distances))
    }
}
