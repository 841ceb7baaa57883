//! Weights, once every vertex has its own.

/// Named columns, each with a weight for every vertex of a network. Those from a reader are finite,
/// and from zero up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VertexWeights(Vec<(String, Vec<f64>)>);

impl VertexWeights {
    /// Each column's name and weights.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[f64])> {
        self.0.iter().map(|(name, weights)| (name.as_str(), weights.as_slice()))
    }

    /// Whether there are no columns.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The bytes that the weights occupy.
    pub fn memory(&self) -> usize {
        self.iter().map(|(_, weights)| size_of_val(weights)).sum()
    }
}

impl FromIterator<(String, Vec<f64>)> for VertexWeights {
    fn from_iter<I: IntoIterator<Item = (String, Vec<f64>)>>(columns: I) -> Self {
        Self(Vec::from_iter(columns))
    }
}
