//! What the engines are asked ([`Query`]) and what they give back ([`Totals`]). Both are plain data.

mod histogram;
mod spec;
mod totals;

pub(crate) use histogram::{EFFECTIVE_TENTHS, add_into, binned, effective_diameter};
pub(crate) use spec::{Query, Rows, Side, Way, weights_of};
pub(crate) use totals::{Count, Overall, Totals, Within};
