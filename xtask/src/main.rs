//! The project's own tools, run as `cargo xtask TASK`.

mod bench;
mod binary;
mod ci;
mod compat;
mod dressing;
mod figures;
mod generate;
mod record;
mod release;
mod verify;
mod workspace;
mod writers;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Write a seeded graph or point set
    Gen(generate::Args),
    /// Run every line of DIR/expected.jsonl through the diam binary
    Verify(verify::Args),
    /// Race diam against its peers and write docs/performance.md
    Bench(bench::Args),
    /// Redraw the README's figure
    Figures(binary::Args),
    /// Check that programs written against any release still compile
    Compat,
    /// Record what a new release offers, prints and stores, for the guards of compatibility
    Record(record::Args),
    /// Run the tests and every lint
    Ci,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Gen(args) => generate::run(&args),
        Task::Verify(args) => verify::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Figures(args) => figures::run(&args),
        Task::Compat => compat::run(),
        Task::Record(args) => record::run(&args),
        Task::Ci => ci::run(),
    }
}
