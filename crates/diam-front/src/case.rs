//! The names of results where there are several weights or cutoffs.

/// The results that no weight changes.
const UNWEIGHTED: [&str; 1] = ["diameter"];

/// One weight with one cutoff. Each has its name only if the request has several of its kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Case {
    /// The name of its column of weights.
    pub weight: Option<String>,
    /// Its cutoff, as it was typed.
    pub cutoff: Option<String>,
}

impl Case {
    /// What the result `name` is called in this case, such as `closeness_jobs_800`.
    pub fn key(&self, name: &str) -> String {
        let weight = self.weight.as_deref().filter(|_| !Self::is_shared_by_weights(name));
        joined([Some(name), weight, self.cutoff.as_deref()])
    }

    /// Whether the result `name` is the same under every weight, and so is given once.
    pub(crate) fn is_shared_by_weights(name: &str) -> bool {
        UNWEIGHTED.contains(&name)
    }
}

/// The parts that there are, with `_` between them.
pub(crate) fn joined<const N: usize>(parts: [Option<&str>; N]) -> String {
    Vec::from_iter(parts.into_iter().flatten()).join("_")
}
