//! The `diam` command. Data flows one way: flags, configuration, network, answer, text.
//!
//! A [`session`] reads and answers on the thread pool, while the main thread, the [`supervisor`],
//! shows progress and sees that a stop takes effect.

mod config;
mod console;
mod escape;
mod figure;
mod flags;
mod forecast;
mod layer;
mod manual;
mod output;
mod printer;
mod render;
mod session;
mod status;
mod subsets;
mod supervisor;
mod values;
mod watch;
mod weights;

use config::Task;
use status::{Failure, Status};
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: diam_front::PatientAllocator = diam_front::PatientAllocator;

fn main() -> ExitCode {
    let status = flags::parse().and_then(Task::resolve).and_then(|task| match task {
        Task::Answer(config) => supervisor::run(*config),
        Task::Print(text, destination) => destination.write_all(&text).map(|()| Status::Answered),
    });
    let status = status.unwrap_or_else(|failure: Failure| {
        console::error(&failure);
        Status::Failed
    });
    ExitCode::from(status as u8)
}
