//! What the lengths of a network are measured in.

/// What a length of 1 stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Unit {
    /// This many metres.
    Metres(f64),
    /// This many seconds.
    Seconds(f64),
}

impl Unit {
    /// The metre.
    pub const METRE: Self = Self::Metres(1.0);
    /// The second.
    pub const SECOND: Self = Self::Seconds(1.0);
    /// The units that have a symbol.
    pub const NAMED: &[(&str, Self)] = &[
        ("m", Self::METRE),
        ("km", Self::Metres(1000.0)),
        ("ft", Self::Metres(0.3048)),
        ("mi", Self::Metres(1609.344)),
        ("s", Self::SECOND),
        ("min", Self::Seconds(60.0)),
        ("h", Self::Seconds(3600.0)),
    ];

    /// How many of `other` make one of this, if both measure the same thing.
    pub fn in_terms_of(self, other: Self) -> Option<f64> {
        match (self, other) {
            (Self::Metres(a), Self::Metres(b)) | (Self::Seconds(a), Self::Seconds(b)) => {
                Some(a / b)
            }
            _ => None,
        }
    }
}
