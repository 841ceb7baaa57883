//! A stop, with what had been proven by then.

use crate::{Distance, Error, Stop, Stopped, Summary};

/// An engine's answer, or why there is none.
pub type Outcome<T, D = u32> = Result<T, Unfinished<D>>;

/// Each pair is a lower and an upper bound. They start out saying nothing, and every layer that the
/// stop passes through adds what it knows.
#[derive(Clone, Copy, Debug)]
pub struct Unfinished<D = u32> {
    pub reason: Stop,
    pub diameter: [D; 2],
    pub radius: [D; 2],
}

impl<D: Distance> From<Stop> for Unfinished<D> {
    fn from(reason: Stop) -> Self {
        let unknown = [D::default(), D::INFINITE];
        Self { reason, diameter: unknown, radius: unknown }
    }
}

impl<D: Distance> Unfinished<D> {
    pub fn with_diameter(self, lower: D, upper: D) -> Self {
        Self { diameter: [self.diameter[0].greater(lower), self.diameter[1].lesser(upper)], ..self }
    }

    pub fn with_radius(self, lower: D, upper: D) -> Self {
        Self { radius: [self.radius[0].greater(lower), self.radius[1].lesser(upper)], ..self }
    }

    /// Adds that some vertex of the component has this eccentricity.
    pub fn with_eccentricity(self, eccentricity: D) -> Self {
        self.with_diameter(eccentricity, D::INFINITE).with_radius(D::default(), eccentricity)
    }

    /// The error that reports `bounds`, one of the two pairs, if it has an upper bound.
    pub fn into_error(self, bounds: [D; 2], summary: Summary) -> Error {
        let bounds = (bounds[1] < D::INFINITE).then(|| bounds.map(Into::into));
        Stopped::new(self.reason, bounds, Some(summary)).into()
    }
}

/// The result of optional work, which is left out if it does not fit the memory limit.
pub(crate) fn unless_out_of_memory<T>(found: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    match found {
        Err(Stop::MemoryLimit) => Ok(None),
        found => found,
    }
}

/// Tries a leaner way if the first ran out of memory, and keeps the bounds of both.
pub(crate) fn or_in_less_memory<R, D: Distance>(
    first: Outcome<R, D>,
    leaner: impl FnOnce() -> Outcome<R, D>,
) -> Outcome<R, D> {
    match first {
        Err(Unfinished { reason: Stop::MemoryLimit, diameter, radius }) => {
            leaner().map_err(|unfinished| {
                unfinished.with_diameter(diameter[0], diameter[1]).with_radius(radius[0], radius[1])
            })
        }
        answered => answered,
    }
}
