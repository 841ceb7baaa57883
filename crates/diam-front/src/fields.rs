//! Plain data under names. The names are the keys of the JSON and the attributes in Python.

use diam::{Estimate, Interval, Number, Vertex};
use std::borrow::Cow;
use std::ops::Index;

/// Named values, in the order in which they are shown. An absent name indexes [`Value::Null`].
#[derive(Default)]
pub struct Fields(Vec<(Cow<'static, str>, Value)>);

impl Fields {
    /// Appends a field.
    #[must_use]
    pub fn with(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Value>) -> Self {
        self.0.push((name.into(), value.into()));
        self
    }

    /// Appends a field, unless it has no value.
    #[must_use]
    pub fn with_some(self, name: &'static str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |fields, value| fields.with(name, value))
    }

    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> + Clone {
        self.0.iter().map(|(name, value)| (&**name, value))
    }

    /// The fields that have a number for each vertex, also those in a record. They have the same
    /// rows, so form a table.
    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        let values = self.iter().map(|(_, value)| value);
        let inner = values.clone().filter_map(Value::record).flat_map(Self::iter);
        values.chain(inner.map(|(_, value)| value)).filter_map(Value::column)
    }

    /// The fields that have a number for each edge. They too form a table.
    pub fn edge_columns(&self) -> impl Iterator<Item = &EdgeColumn> {
        self.iter().filter_map(|(_, value)| value.edge_column())
    }

    /// Appends `others`, with `rename` applied to their names and headings.
    pub(crate) fn append(&mut self, others: Self, rename: impl Fn(&str) -> Option<String>) {
        for (name, mut value) in others.0 {
            if let Value::PerVertex(Column { heading, .. })
            | Value::PerEdge(Column { heading, .. }) = &mut value
            {
                *heading = rename(heading).unwrap_or_default().into();
            }
            self.0.extend(rename(&name).map(|name| (name.into(), value)));
        }
    }
}

impl From<&Estimate> for Fields {
    fn from(estimate: &Estimate) -> Self {
        let list = |intervals: &[Interval]| Value::from_iter(intervals.iter().copied());
        Self::default()
            .with("confidence", estimate.confidence())
            .with("sources", estimate.sources())
            .with("mean_distance", estimate.mean_distance())
            .with("effective_diameter", estimate.effective_diameter())
            .with("wiener_index", estimate.wiener_index())
            .with("efficiency", estimate.efficiency())
            .with("harmonic_diameter", estimate.harmonic_diameter())
            .with("pairs_at_distance", estimate.pairs_at_distance().map(list))
            .with_some("pairs_in_bin", estimate.pairs_in_bin().map(list))
    }
}

impl Index<&str> for Fields {
    type Output = Value;

    fn index(&self, name: &str) -> &Value {
        self.iter().find(|&(key, _)| key == name).map_or(&Value::Null, |(_, value)| value)
    }
}

/// The value of a field. Vertices have types of their own, which tell a front to show labels.
pub enum Value {
    /// It does not apply, or is not known.
    Null,
    /// Yes or no.
    Bool(bool),
    /// A distance, a sum, a ratio or a count.
    Number(Number),
    /// A name or a sentence.
    Text(Cow<'static, str>),
    /// One vertex.
    Vertex(Vertex),
    /// The two ends of a path.
    Pair([Vertex; 2]),
    /// A path, or a set of vertices.
    Vertices(Vec<Vertex>),
    /// A number for each vertex.
    PerVertex(Column),
    /// A number for each edge or arc.
    PerEdge(EdgeColumn),
    /// A count for each index from zero.
    Histogram(Vec<u64>),
    /// Other values, in order.
    List(Vec<Value>),
    /// Other values, by name.
    Record(Fields),
}

impl Value {
    /// The number, if this is one.
    pub fn number(&self) -> Option<Number> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The number, if this is a whole one.
    pub fn count(&self) -> Option<u128> {
        if let Self::Number(Number::Whole(count)) = self { Some(*count) } else { None }
    }

    /// The vertices, if this is a pair or a list of them.
    pub fn vertices(&self) -> &[Vertex] {
        match self {
            Self::Pair(ends) => ends,
            Self::Vertices(vertices) => vertices,
            _ => &[],
        }
    }

    /// The counts, if this is a histogram.
    pub fn histogram(&self) -> &[u64] {
        if let Self::Histogram(counts) = self { counts } else { &[] }
    }

    /// The column, if this is one.
    pub fn column(&self) -> Option<&Column> {
        if let Self::PerVertex(column) = self { Some(column) } else { None }
    }

    /// The column, if this is one of edges.
    pub fn edge_column(&self) -> Option<&EdgeColumn> {
        if let Self::PerEdge(column) = self { Some(column) } else { None }
    }

    /// The fields, if this is a record.
    pub fn record(&self) -> Option<&Fields> {
        if let Self::Record(fields) = self { Some(fields) } else { None }
    }

    /// The records, if this is a list of them.
    pub fn records(&self) -> impl Iterator<Item = &Fields> {
        self.items().iter().filter_map(Self::record)
    }

    /// The values, if this is a list.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// Whether this is yes.
    pub fn is_true(&self) -> bool {
        matches!(self, Self::Bool(true))
    }
}

macro_rules! values_from {
    ($($source:ty => $convert:expr,)*) => {$(
        impl From<$source> for Value {
            fn from(source: $source) -> Self {
                $convert(source)
            }
        }
    )*};
}

values_from! {
    bool => Self::Bool,
    Number => Self::Number,
    f64 => |real| Self::Number(Number::Real(real)),
    u64 => |count| Self::Number(Number::from(count)),
    usize => |count| Self::from(count as u64),
    &'static str => |text| Self::Text(Cow::Borrowed(text)),
    [Vertex; 2] => Self::Pair,
    &[Vertex] => |vertices| Self::Vertices(Vec::from(vertices)),
    &[u64] => |counts| Self::Histogram(Vec::from(counts)),
    &[f64] => |reals: &[f64]| Self::from_iter(reals.iter().copied()),
    Interval => |it: Interval| {
        Self::Record(Fields::default().with("value", it.value()).with("low", it.low()).with("high", it.high()))
    },
    Column => Self::PerVertex,
    EdgeColumn => Self::PerEdge,
    Fields => Self::Record,
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(T::into).collect())
    }
}

/// A number for each edge, which is named by its ends.
pub type EdgeColumn = Column<[Vertex; 2]>;

/// A number for each vertex, or for each of some other `Key`. It reads the library's answer in place,
/// since a copy could take more memory than the network.
pub struct Column<Key = Vertex> {
    heading: Cow<'static, str>,
    measure: Cow<'static, str>,
    is_terse: bool,
    row: Box<dyn Fn(usize) -> Option<(Key, Number)> + Send + Sync>,
}

impl<Key> Column<Key> {
    /// `row` gives `None` past the last row.
    pub(crate) fn new(
        heading: impl Into<Cow<'static, str>>,
        row: impl Fn(usize) -> Option<(Key, Number)> + Send + Sync + 'static,
    ) -> Self {
        let heading = heading.into();
        Self { measure: heading.clone(), heading, is_terse: false, row: Box::new(row) }
    }

    pub(crate) fn terse(self, is_terse: bool) -> Self {
        Self { is_terse, ..self }
    }

    /// Whether a table shows its whole values as `3`, and not as `3.0`.
    pub fn is_terse(&self) -> bool {
        self.is_terse
    }

    /// What it measures, whatever weight and cutoff its heading names.
    pub fn measure(&self) -> &str {
        &self.measure
    }

    /// Its name in a table, which is that of one value.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    /// Each vertex or edge with its number.
    pub fn rows(&self) -> impl Iterator<Item = (Key, Number)> {
        (0..).map_while(&self.row)
    }
}
