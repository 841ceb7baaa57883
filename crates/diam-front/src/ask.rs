//! Puts a question to any kind of network, whole or in parts.

use crate::answer::Answer;
use crate::dataset::Dataset;
use crate::error::Error;
use crate::network::{AnyNetwork, with_network};
use crate::request::{Question, Request};
use diam::partial::{self, Part};
use diam::{Control, Distance, Graph, Network, Options};
use std::ops::{ControlFlow, Range};

const NEEDS_K: Error = Error::Unsupported("check needs a distance k");
const HAS_NO_PARTS: Error = Error::Unsupported("this question cannot be split by source");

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
        (Question::Distances, None) => diam::distances(network, options)?.into(),
        (Question::Distances, Some(error)) => {
            diam::estimate_distances(network, error, options)?.into()
        }
        (Question::Closeness, _) => diam::closeness(network, options)?.into(),
        (Question::Efficiency, None) => diam::efficiency(network, options)?.into(),
        (Question::Efficiency, Some(error)) => {
            diam::estimate_efficiency(network, error, options)?.into()
        }
        (Question::Inspect, _) => return Err(Error::NeedsHops),
    })
}

impl Request {
    /// Refuses the options that no network would make right, before one is read.
    pub fn validate(&self, per_component: bool) -> Result<(), Error> {
        let nothing = Dataset::from(AnyNetwork::Graph(Graph::default()));
        match nothing.ask(self, &Control::new()) {
            Err(error @ Error::Option { .. }) => Err(error),
            _ if per_component && self.question == Question::Inspect => Err(IS_OF_THE_WHOLE),
            _ => Ok(()),
        }
    }
}

impl Dataset {
    fn memory(&self) -> usize {
        self.network.memory() + self.labels.memory()
    }

    /// The answer, with the dataset booked against the memory limit meanwhile.
    pub fn ask(&self, request: &Request, control: &Control) -> Result<Answer, Error> {
        let _booked = control.reserve(self.memory())?;
        let options = &request.options(control)?;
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
        let options = &request.options(control)?;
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
        let options = &request.options(control)?;
        let part = with_network!(&self.network, n => match request.question {
            Question::Eccentricities => partial::eccentricities(n, sources, options),
            Question::Distances => partial::distances(n, sources, options),
            Question::Closeness => partial::closeness(n, sources, options),
            Question::Efficiency => partial::efficiency(n, sources, options),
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
        let options = &request.options(control)?;
        Ok(with_network!(&self.network, n => match request.question {
            Question::Eccentricities => partial::merge_eccentricities(n, parts, options)?.into(),
            Question::Distances => partial::merge_distances(n, parts, options)?.into(),
            Question::Closeness => partial::merge_closeness(n, parts, options)?.into(),
            Question::Efficiency => partial::merge_efficiency(n, parts, options)?.into(),
            _ => return Err(HAS_NO_PARTS),
        }))
    }
}
