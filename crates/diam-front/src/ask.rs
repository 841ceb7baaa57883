//! Puts a question to any kind of network, whole or in parts.

use crate::answer::Answer;
use crate::dataset::Dataset;
use crate::error::Error;
use crate::network::{AnyNetwork, with_network};
use crate::request::{Question, Request};
use diam::partial::{self, Part};
use diam::{Betweenness, Control, Distance, Efficiency, Graph, Network, Options, each};
use diam_graph::Reservation;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

const NEEDS_K: Error = Error::Unsupported("check needs a distance k");
const HAS_NO_PARTS: Error = Error::Unsupported("this question cannot be split by source");

const LOCAL_HAS_NO_PARTS: Error =
    Error::Option { name: "local", reason: "cannot be split into parts" };

/// The columns that a front puts before those of an answer.
const LEADING_COLUMNS: [&str; 3] = ["graph", "component", "vertex"];

const IS_OF_THE_WHOLE: Error = Error::Option {
    name: "per_component",
    reason: "has no meaning for an inspection, which is of the whole network or its largest component",
};

/// Any question but `inspect`, which not every network has.
fn ask<N: Network>(network: &N, request: &Request, options: &Options) -> Result<Answer, Error> {
    Ok(match (request.question, request.error) {
        (Question::Diameter, _) => diam::diameter(network, options)?.into(),
        (Question::Check, _) => {
            let k = request.k.ok_or(NEEDS_K)?;
            Answer::of_check(diam::check(network, Distance::at_most(k), options)?, k)
        }
        (Question::Radius, _) => diam::radius(network, options)?.into(),
        (Question::Eccentricities, _) => diam::eccentricities(network, options)?.into(),
        (Question::Distances, None) => {
            request.by_case(each::distances(network, options)?.into_answers())
        }
        (Question::Distances, Some(error)) => {
            diam::estimate_distances(network, error, options)?.into()
        }
        (Question::Closeness, _) => {
            request.by_case(each::closeness(network, options)?.into_answers())
        }
        (Question::Efficiency, None) => efficiency(network, request, options)?,
        (Question::Efficiency, Some(error)) => {
            diam::estimate_efficiency(network, error, options)?.into()
        }
        (Question::Access, _) => Answer::of_access(
            each::access(network, options)?.into_answers(),
            request.access_names(),
        ),
        (Question::Betweenness, _) => {
            request.of_betweenness(each::betweenness(network, options)?.into_answers())
        }
        (Question::Inspect, _) => return Err(Error::NeedsHops),
    })
}

/// Local efficiency is far cheaper than the global one, so it does not bring that along unasked.
fn efficiency<N: Network>(
    network: &N,
    request: &Request,
    options: &Options,
) -> Result<Answer, Error> {
    let mut answers = Vec::new();
    if !request.local || request.per_vertex || request.nodal {
        answers.push(request.of_efficiencies(each::efficiency(network, options)?.into_answers()));
    }
    let mut cutoffs = request.all_cutoffs().map(|it| it.value);
    for case in request.cases().iter().filter(|_| request.local) {
        let local = diam::local_efficiency(network, &options.clone().with_cutoffs(cutoffs.next()))?;
        answers.push(Answer::from(local).renamed(|name| Some(case.key(name))));
    }
    Ok(answers.into_iter().reduce(Answer::and).expect("one of the two is asked for"))
}

impl Request {
    /// Refuses the options that no network would make right, before one is read. Of the weights,
    /// it looks only at the names.
    pub fn validate(&self, per_component: bool) -> Result<(), Error> {
        match self.blank_answer() {
            Err(error @ Error::Option { .. }) => Err(error),
            _ if per_component && self.question == Question::Inspect => Err(IS_OF_THE_WHOLE),
            Err(_) => Ok(()),
            Ok(Answer { own, .. }) => {
                refuse_repeats(own.iter().map(|(name, _)| name))?;
                refuse_repeats(own.columns().map(|it| it.heading()).chain(LEADING_COLUMNS))
            }
        }
    }

    /// The answer for a network without vertices. It has every name that any answer has.
    pub fn blank_answer(&self) -> Result<Answer, Error> {
        let names = self.vertex_weights.iter().map(|(name, _)| (name.to_owned(), Vec::new()));
        let request = Self {
            vertex_weights: Arc::new(names.collect()),
            sources: self.sources.as_ref().map(|_| Vec::new()),
            targets: self.targets.as_ref().map(|_| Vec::new()),
            algorithm: diam::Algorithm::Auto,
            ..self.clone()
        };
        let options = &request.options(&Control::new())?;
        match self.question {
            Question::Inspect => {
                diam::inspect(&Graph::default(), options).map(Answer::from).map_err(Error::from)
            }
            _ => ask(&Graph::default(), &request, options),
        }
    }

    /// The library's options, with their copy of the weights booked. Names that would collide are
    /// refused here, before the work.
    fn checked_options(&self, control: &Control) -> Result<(Options, Reservation), Error> {
        if !self.vertex_weights.is_empty() || self.all_cutoffs().count() > 1 {
            self.validate(false)?;
        }
        let booked = control.reserve(2 * self.vertex_weights.memory())?;
        Ok((self.options(control)?, booked))
    }

    fn by_case<A: Into<Answer>>(&self, answers: Vec<A>) -> Answer {
        Answer::of_cases(answers, &self.cases())
    }

    fn of_betweenness(&self, answers: Vec<Betweenness>) -> Answer {
        self.by_case(answers.into_iter().map(|it| Answer::of_betweenness(it, self.edges)).collect())
    }

    fn of_efficiencies(&self, answers: Vec<Efficiency>) -> Answer {
        let named = |answer| Answer::of_efficiency(answer, self.per_vertex, self.nodal);
        self.by_case(answers.into_iter().map(named).collect())
    }
}

fn refuse_repeats<'a>(names: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let mut seen = std::collections::HashSet::new();
    let repeated = names.into_iter().find(|name| !seen.insert(*name));
    repeated.map_or(Ok(()), |name| Err(Error::SameName(name.to_owned())))
}

impl Dataset {
    fn memory(&self) -> usize {
        self.network.memory() + self.labels.memory()
    }

    /// The answer, with the dataset booked against the memory limit meanwhile.
    pub fn ask(&self, request: &Request, control: &Control) -> Result<Answer, Error> {
        let _booked = control.reserve(self.memory())?;
        let (options, _weights) = &request.checked_options(control)?;
        match (request.question, &self.network) {
            (Question::Inspect, AnyNetwork::Graph(graph)) => {
                Ok(diam::inspect(graph, options)?.into())
            }
            (Question::Inspect, AnyNetwork::Points(points)) => {
                Ok(diam::inspect(&**points, options)?.into())
            }
            (_, any) => with_network!(any, network => ask(network, request, options)),
        }
    }

    /// Hands `take` the answer for each component, the largest first, until it breaks off.
    pub fn ask_each(
        &self,
        request: &Request,
        control: &Control,
        take: &mut dyn FnMut(Answer) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        if request.question == Question::Inspect {
            return Err(IS_OF_THE_WHOLE);
        }
        let _booked = control.reserve(self.memory())?;
        let (options, _weights) = &request.checked_options(control)?;
        with_network!(&self.network, network => {
            for (number, component) in (1..).zip(diam::components(network, options)?) {
                control.check()?;
                if take(ask(&component, request, options)?.of_component(number, component.vertices()[0])).is_break() {
                    break;
                }
            }
        });
        Ok(())
    }

    /// The answer for each component, the largest first.
    pub fn ask_all(&self, request: &Request, control: &Control) -> Result<Vec<Answer>, Error> {
        let mut answers = Vec::new();
        self.ask_each(request, control, &mut |answer| {
            answers.push(answer);
            ControlFlow::Continue(())
        })?;
        Ok(answers)
    }

    /// Whether every vertex reaches every other.
    #[inline] // As for `part`.
    pub fn is_connected(&self, control: &Control) -> Result<bool, Error> {
        let options = &Options::new().with_control(control.clone());
        Ok(with_network!(&self.network, network => diam::components(network, options)?.len() <= 1))
    }

    /// The stored form of the share of an answer that starts at `sources`. The dataset is not
    /// booked: parts on threads share it, and one memory account.
    #[inline] // So that only a front that has parts compiles them.
    pub fn part(
        &self,
        request: &Request,
        sources: Range<usize>,
        control: &Control,
    ) -> Result<Vec<u8>, Error> {
        let (options, _weights) = &request.checked_options(control)?;
        let part = with_network!(&self.network, n => match request.question {
            Question::Eccentricities => partial::eccentricities(n, sources, options),
            Question::Distances => partial::distances(n, sources, options),
            Question::Closeness => partial::closeness(n, sources, options),
            Question::Efficiency if request.local => return Err(LOCAL_HAS_NO_PARTS),
            Question::Efficiency => partial::efficiency(n, sources, options),
            Question::Access => partial::access(n, sources, options),
            Question::Betweenness => partial::betweenness(n, sources, options),
            _ => return Err(HAS_NO_PARTS),
        });
        Ok(part?.to_bytes())
    }

    /// The answer that the results of [`Self::part`] add up to.
    #[inline] // As for `part`.
    pub fn merge(
        &self,
        request: &Request,
        parts: &[Vec<u8>],
        control: &Control,
    ) -> Result<Answer, Error> {
        let _booked = control.reserve(self.memory())?;
        let parts = parts.iter().map(|bytes| Part::from_bytes(bytes));
        let parts = &parts.collect::<Result<Vec<_>, _>>().map_err(diam::Error::from)?;
        let (options, _weights) = &request.checked_options(control)?;
        Ok(with_network!(&self.network, n => match request.question {
            Question::Eccentricities => partial::merge_eccentricities(n, parts, options)?.into(),
            Question::Distances => {
                request.by_case(each::merge_distances(n, parts, options)?.into_answers())
            }
            Question::Closeness => {
                request.by_case(each::merge_closeness(n, parts, options)?.into_answers())
            }
            Question::Efficiency if request.local => return Err(LOCAL_HAS_NO_PARTS),
            Question::Efficiency => {
                request.of_efficiencies(each::merge_efficiency(n, parts, options)?.into_answers())
            }
            Question::Access => {
                let answers = each::merge_access(n, parts, options)?.into_answers();
                Answer::of_access(answers, request.access_names())
            }
            Question::Betweenness => {
                request.of_betweenness(each::merge_betweenness(n, parts, options)?.into_answers())
            }
            _ => return Err(HAS_NO_PARTS),
        }))
    }
}
