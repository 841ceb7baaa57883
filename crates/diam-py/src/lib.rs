//! `diam._native`, the compiled half of the Python package. It carries Python's objects to
//! `diam-front` and back. Defaults and other libraries' graphs are the business of `python/diam`.

#![cfg(feature = "python")]

mod failure;
mod file;
mod geometry;
mod job;
mod keywords;
mod network;
mod points;
mod table;
mod transfer;
mod value;

#[global_allocator]
static ALLOCATOR: diam_front::PatientAllocator = diam_front::PatientAllocator;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::file::{Labels, count_places, read, read_table, read_weights};
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::network::{Network, restore};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
