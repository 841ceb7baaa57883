//! Every kind of network against Floyd-Warshall, and parts and estimates against whole answers.

mod agreement;
mod betweenness;
mod estimates;
mod fractions;
mod limits;
mod local;
mod options;
mod parts;
mod reference;
mod samples;
mod scale;
mod separators;
mod stalls;
mod stored;
mod stored_cases;
mod sums;
mod ties;
