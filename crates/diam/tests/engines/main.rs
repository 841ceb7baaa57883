//! Every engine on graphs, against plain search.

mod agreement;
mod inspect;
mod limits;
mod planner;
mod points;
mod reference;
mod scale;
