//! Directed and weighted networks against Floyd-Warshall, and parts against whole answers.

mod agreement;
mod limits;
mod parts;
mod reference;
mod samples;
mod scale;
mod stored;
