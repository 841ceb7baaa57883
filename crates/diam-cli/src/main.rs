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
use std::panic;
use std::process::{self, ExitCode};

#[global_allocator]
static ALLOCATOR: diam_front::PatientAllocator = diam_front::PatientAllocator;

/// The command does not unwind, so a decoder's panic on a damaged file has to end it here.
fn report_damage_as_an_error() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let Some(error) = diam_io::damage_behind_panic() else { return usual(info) };
        console::error(&diam_front::Error::from(error).into());
        process::exit(Status::Failed as i32)
    }));
}

fn main() -> ExitCode {
    report_damage_as_an_error();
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
