//! Other crates' decoders panic on some damaged files. Here such a panic becomes an error.

use std::cell::RefCell;

use crate::Error;

thread_local! {
    /// What a panic on this thread would mean.
    static DAMAGE: RefCell<Option<Error>> = const { RefCell::new(None) };
}

/// The outcome of `decode`, or `damage` if it panics.
#[cfg(feature = "parquet")]
pub(crate) fn guarded<T>(
    damage: Error,
    decode: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let outer = DAMAGE.replace(Some(damage.clone()));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode));
    DAMAGE.set(outer);
    outcome.unwrap_or(Err(damage))
}

/// For the panic hook of a program that does not unwind: the error to report, if a damaged file has
/// caused the panic.
#[doc(hidden)]
pub fn damage_behind_panic() -> Option<Error> {
    DAMAGE.try_with(|it| it.borrow().clone()).ok()?
}
