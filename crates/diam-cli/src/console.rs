//! Standard error: notes, warnings, errors and the progress bar.

use crate::escape::Visible;
use crate::forecast::roughly;
use crate::status::Failure;
use diam::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Work that is over sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(300);

/// Unlike `eprint!`, this does not panic when standard error is closed.
pub fn print(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn error(failure: &Failure) {
    print(&format!("error: {}\n", Visible(&failure.cause)));
    if let Some(mend) = &failure.mend {
        print(&format!(" help: {}\n", Visible(mend)));
    }
}

pub fn note(text: impl Display) {
    print(&format!("note: {}\n", Visible(text)));
}

pub fn warning(text: impl Display) {
    print(&format!("warning: {}\n", Visible(text)));
}

/// A progress bar that gives way to whatever else is printed.
pub struct Bar(Mutex<State>);

enum State {
    HiddenSince(Instant),
    Shown(ProgressBar),
}

impl Bar {
    pub fn new() -> Self {
        Self(Mutex::new(State::HiddenSince(Instant::now())))
    }

    /// Clears the bar, and keeps it away while `print` runs.
    pub fn hidden<T>(&self, print: impl FnOnce() -> T) -> T {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let State::Shown(bar) = &*state {
            bar.finish_and_clear();
        }
        let printed = print();
        *state = State::HiddenSince(Instant::now());
        printed
    }

    /// Draws `progress`, unless something is being printed. It never waits.
    pub fn show(&self, progress: Progress, elapsed: Duration, left: Option<Duration>) {
        let Ok(mut state) = self.0.try_lock() else { return };
        if matches!(*state, State::HiddenSince(since) if since.elapsed() >= BAR_DELAY) {
            *state = State::Shown(ProgressBar::no_length());
        }
        let State::Shown(bar) = &*state else { return };
        let template = match progress.total {
            0 => "{spinner} {msg} {human_pos} {prefix}",
            _ => "{spinner} {msg} [{bar:30}] {percent}% {prefix}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        bar.update(|bar| {
            bar.set_len(progress.total);
            bar.set_pos(progress.done);
        });
        bar.set_message(progress.stage);
        let left = left.map(|left| format!(", about {} left", roughly(left)));
        bar.set_prefix(format!("({} s{})", elapsed.as_secs(), left.unwrap_or_default()));
    }
}
