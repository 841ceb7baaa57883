//! Puts a question to any kind of network, whole or in parts.

use crate::answer::Answer;
use crate::dataset::Dataset;
use crate::error::Error;
use crate::network::{AnyNetwork, with_network};
use crate::request::{Floor, Question, Request};
use diam::Control;
use diam::partial::{self, Part};
use std::ops::Range;

const NEEDS_K: Error = Error::Unsupported("check needs a distance k");
const HAS_NO_PARTS: Error = Error::Unsupported("this question cannot be split by source");

impl Dataset {
    fn memory(&self) -> usize {
        self.network.memory() + self.labels.memory()
    }

    /// The answer, with the dataset booked against the memory limit meanwhile.
    pub fn ask(&self, request: &Request, control: &Control) -> Result<Answer, Error> {
        let _booked = control.reserve(self.memory())?;
        let (any, options) = (&self.network, &request.options(control));
        Ok(match request.question {
            Question::Diameter => with_network!(any, n => diam::diameter(n, options)?.into()),
            Question::Check => {
                let k = request.k.ok_or(NEEDS_K)?;
                Answer::of_check(
                    with_network!(any, n => diam::check(n, Floor::floor(k), options)?),
                    k,
                )
            }
            Question::Radius => with_network!(any, n => diam::radius(n, options)?.into()),
            Question::Eccentricities => {
                with_network!(any, n => diam::eccentricities(n, options)?.into())
            }
            Question::Distances => with_network!(any, n => diam::distances(n, options)?.into()),
            Question::Inspect => match any {
                AnyNetwork::Graph(graph) => diam::inspect(graph, options)?.into(),
                AnyNetwork::Points(points) => diam::inspect(&**points, options)?.into(),
                _ => return Err(Error::NeedsHops),
            },
        })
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
        let options = &request.options(control);
        let part = with_network!(&self.network, n => match request.question {
            Question::Eccentricities => partial::eccentricities(n, sources, options),
            Question::Distances => partial::distances(n, sources, options),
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
        let options = &request.options(control);
        Ok(with_network!(&self.network, n => match request.question {
            Question::Eccentricities => partial::merge_eccentricities(n, parts, options)?.into(),
            Question::Distances => partial::merge_distances(n, parts, options)?.into(),
            _ => return Err(HAS_NO_PARTS),
        }))
    }
}
