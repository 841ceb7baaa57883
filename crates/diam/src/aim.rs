//! What the bounds are to prove.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim<D = u32> {
    /// The diameter, unless it is at most `floor`.
    Diameter {
        floor: D,
    },
    Eccentricities,
}
