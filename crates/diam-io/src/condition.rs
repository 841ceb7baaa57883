//! Choosing points by their attributes.

use std::fmt;
use std::str::FromStr;

use crate::error::{quote, quote_all};
use crate::text::is_any;
use crate::{Error, ErrorKind, number};

/// A value that an attribute must have. It parses from `KEY=VALUE`, or from `KEY=*` for any value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    key: String,
    value: Option<String>,
}

impl Condition {
    /// The name of the attribute.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Whether each key of `conditions` has one of the values that they give it. `value_of` looks an
    /// attribute up.
    pub fn all_hold<'v>(conditions: &[Self], value_of: impl Fn(&str) -> Option<&'v str>) -> bool {
        conditions.iter().all(|Self { key, .. }| {
            let mut alternatives = conditions.iter().filter(|it| it.key == *key);
            value_of(key).is_some_and(|found| alternatives.any(|it| it.accepts(found)))
        })
    }

    fn accepts(&self, found: &str) -> bool {
        let Some(wanted) = &self.value else { return !found.is_empty() };
        // A table spells the number 3 as `3.0`, and a truth value with a capital.
        let is_float = found.contains('.') && number::is_number(found);
        wanted == found
            || (is_float && number::value(wanted) == number::value(found))
            || (is_any(wanted, &["true", "false"]) && is_any(found, &[wanted]))
    }

    /// The error for a selection that is empty.
    pub(crate) fn none_match(conditions: &[Self]) -> Error {
        let all = quote_all(conditions.iter().map(Self::to_string));
        Error::new(ErrorKind::Option, format!("no point matches {all}"))
            .with_mend("check the spelling of --where; letter case counts in values")
            .of_whole_file()
    }
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
            Some((key, value)) if !key.is_empty() && !value.is_empty() => {
                Ok(Self { key: key.to_owned(), value: (value != "*").then(|| value.to_owned()) })
            }
            _ => Err(Error::new(
                ErrorKind::Option,
                format!("{} is not KEY=VALUE, such as amenity=school", quote(text)),
            )),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key, self.value.as_deref().unwrap_or("*"))
    }
}
