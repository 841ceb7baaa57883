//! Judges a reading by what the data says of it. Readers and detection propose a reading, and
//! these modules confirm it, doubt it or find a better one.

pub(crate) mod degrees;
pub(crate) mod ends;
pub(crate) mod ids;
pub(crate) mod square;
