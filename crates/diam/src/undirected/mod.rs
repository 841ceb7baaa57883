//! What graphs and point sets share: hops that go both ways, so that components stand alone.
//!
//! Such a network cuts itself into a [`Partition`], and its engines answer for one connected
//! [`ComponentEngines`] at a time. [`ComponentScope`] puts their answers together.

mod component;
mod scope;

pub(crate) use component::{COMPONENT_BYTES, ComponentEngines, Partition};
pub(crate) use scope::ComponentScope;
