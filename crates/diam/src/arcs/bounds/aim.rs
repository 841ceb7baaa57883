//! What the bounds are to prove.

#[derive(Clone, Copy, PartialEq)]
pub(in crate::arcs) enum Aim<D> {
    /// Leave the diameter in the prober's `longest`, unless it is at most `floor`.
    Diameter { floor: D },
    /// Fill in the prober's `known`.
    Eccentricities,
}
