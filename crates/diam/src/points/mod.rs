//! The engines for a [`crate::PointGraph`], whose edges are listed only where they are few.
//!
//! Equal points have equal distances to all others, so the edge-free engines work on the distinct
//! locations, called sites.

mod bounds;
mod component;
mod measure;
mod network;
mod prober;
mod radius;
mod shortcuts;
mod waypoints;
