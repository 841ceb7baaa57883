//! What the command and the Python package share: any network from any input, and any answer as
//! named fields. It serves those two fronts alone, and changes with them: depend on [`diam`].
//!
//! A front fills in a [`Reading`] and a [`Request`], and shows each [`Value`] by its type. So it
//! needs no code for the keys of an answer, or for the kinds of network.
//!
//! ```
//! use diam_front::{Question, Reading, Request};
//!
//! let control = diam::Control::new();
//! let input = diam_io::Input::reader("edges.txt", &b"a b\nb c\n"[..]);
//! let dataset = Reading::default().one(input, &control)?;
//! let request = Request { question: Question::Radius, ..Request::default() };
//! let answer = dataset.ask(&request, &control)?;
//! assert_eq!(answer.own["radius"].count(), Some(1));
//! # Ok::<(), diam_front::Error>(())
//! ```
//!
//! # Adding to the fronts
//!
//! | To add | Here | In the command | In Python |
//! |---|---|---|---|
//! | a field | its line in `answer.rs` | nothing | an attribute of the result, with a default |
//! | a question | a [`Question`], its arm in `ask.rs`, its fields | a `Command` and its arm, in `flags.rs` | a function that calls `_ask`, and its result class |
//! | an option | a field of [`Request`] or [`Reading`], and its effect | the flag | the keyword, and its line in `keywords.rs` |
//! | a kind of input | a way to a [`Dataset`] | | the conversion |
//!
//! A [`Value::PerVertex`] field becomes a column of the CSV, an object in the JSON and a dict in
//! Python. Lists and records nest, in both fronts. With several weights or cutoffs, each [`Case`]
//! repeats the fields under names of its own.

mod allocator;
mod answer;
mod ask;
mod case;
mod dataset;
mod error;
mod fields;
mod figure;
mod geometry;
mod limits;
mod memory;
mod neighbourhoods;
mod network;
mod places;
mod reading;
mod request;
mod room;
mod units;

pub use allocator::PatientAllocator;
pub use answer::{Answer, Counts};
pub use case::Case;
pub use dataset::{Dataset, Note};
pub use diam_gis::Mode;
pub use error::{Error, Reason, Stopped};
pub use fields::{Column, EdgeColumn, Fields, Value};
pub use figure::{Colour, Drawing, Figure, ImageFormat};
pub use geometry::{Courses, Geometry};
pub use limits::Limits;
pub use memory::MemoryWatch;
pub use network::AnyNetwork;
pub use places::{Counted, PlaceSource, Places};
pub use reading::{Listing, Listings, Reading};
pub use request::{NamedCutoff, Question, Request};
pub use room::{peak_memory, resident_memory};
pub use units::{parse_distance, parse_length};
