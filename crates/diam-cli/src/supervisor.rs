//! Watches the session from the main thread: progress, signals and limits.
//!
//! Readers and engines stop by themselves when their [`Control`] says so. Should one be slow to,
//! the supervisor prints what is known and ends the process without it.

use crate::config::Config;
use crate::console;
use crate::forecast::{Forecast, roughly};
use crate::output::Destination;
use crate::session::Session;
use crate::status::{Failure, Status};
use crate::watch::Watch;
use diam::{Control, Progress};
use diam_front::{MemoryWatch, Reason, Request, resident_memory};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};
use std::{panic, thread};

const TICK: Duration = Duration::from_millis(40);

/// How long the work has to stop by itself, with its own bounds.
const GRACE: Duration = Duration::from_millis(700);

/// Memory that no engine books: stacks, buffers and the allocator's own.
const UNBOOKED_BYTES: usize = 32 << 20;

/// The resident memory may pass the limit by one part in this many, for what bookings round off.
const OVERDRAFT_DIVISOR: usize = 4;

/// How long a signal waits for the bounds to be printed, after the grace.
const PRINTING: Duration = TICK.saturating_mul(3);

/// With more time left than this, a note suggests an estimate.
const LONG_WAIT: Duration = Duration::from_secs(5 * 60);

/// The error of the estimate that it suggests.
const SUGGESTED_ERROR: f64 = 0.01;

pub fn run(config: Config) -> Result<Status, Failure> {
    let start = Instant::now();
    let signal = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(number, signal.clone(), number as usize)
            .map_err(|error| Failure::new(format!("cannot watch for signals: {error}")))?;
    }
    let progress = Arc::new(Mutex::new(None));
    let watch = Watch::new(control(&config, progress.clone()), MemoryWatch::start(&config.limits));
    let pool = config.limits.pool().map_err(no_threads)?;

    let session = Arc::new(Session::new(config, watch));
    let (sender, ended) = mpsc::channel();
    let in_background = |work: Box<dyn FnOnce(&Session) -> Status + Send>| {
        let (session, sender) = (session.clone(), sender.clone());
        let work =
            move || sender.send(panic::catch_unwind(panic::AssertUnwindSafe(|| work(&session))));
        thread::Builder::new().spawn(work).map(drop)
    };
    in_background(Box::new(move |session| pool.install(|| session.run()))).map_err(no_threads)?;

    let Session { config, watch, .. } = &*session;
    let (mut stopping_since, mut abandoned) = (None, false);
    let (mut forecast, request) = (Forecast::default(), &config.request);
    let mut may_suggest = config.notes
        && request.error.is_none()
        && Request { error: Some(SUGGESTED_ERROR), ..request.clone() }.validate(false).is_ok();
    loop {
        if let Ok(status) = ended.recv_timeout(TICK) {
            return Ok(status.unwrap_or_else(|panic| panic::resume_unwind(panic)));
        }
        let signalled = match signal.load(SeqCst) as i32 {
            SIGINT => Some(Reason::Interrupted),
            SIGTERM => Some(Reason::Terminated),
            _ => None,
        };
        let exhausted = watch.memory.is_exhausted();
        let short = exhausted || is_overdrawn(config);
        if let Some(reason) = signalled.or_else(|| short.then_some(Reason::MemoryLimit)) {
            watch.cancel(reason);
        }
        if let Some(progress) = progress.lock().ok().and_then(|latest| *latest) {
            let left = forecast.left(progress, start.elapsed());
            if let Some(left) = left.filter(|&left| may_suggest && left > LONG_WAIT).map(roughly) {
                let advice = format!(
                    "`--error {SUGGESTED_ERROR}` estimates the answer to 1% from a sample, far sooner"
                );
                session.bar.hidden(|| console::note(format_args!("about {left} to go; {advice}")));
                may_suggest = false;
            }
            if config.progress {
                session.bar.show(progress, start.elapsed(), left);
            }
        }
        let Err(stop) = watch.control.check() else { continue };
        let waited = stopping_since.get_or_insert_with(Instant::now).elapsed();
        if waited >= GRACE && !abandoned {
            abandoned = true;
            if in_background(Box::new(move |session| session.stop(stop.into()))).is_err() {
                return Ok(session.stop(stop.into()));
            }
        }
        // A worker that waits for memory in the middle of printing lets no one else print.
        if exhausted && waited >= 2 * GRACE && watch.memory.has_waiting_thread() {
            console::error(&Failure::new("the memory ran out, and the output is incomplete"));
            return Ok(Status::LimitReached);
        }
        // Only a stream that nobody reads can hold up the end for this long.
        let stuck =
            waited >= GRACE + PRINTING && !matches!(config.destination, Destination::File(_));
        if let Some(reason) = signalled.filter(|_| stuck) {
            return Ok(reason.into());
        }
    }
}

fn no_threads(error: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot start threads: {error}")).with_mend("lower --threads")
}

fn control(config: &Config, latest: Arc<Mutex<Option<Progress>>>) -> Control {
    let control = config.limits.start();
    if !config.notes {
        return control;
    }
    control.with_progress(move |progress| {
        if let Ok(mut latest) = latest.try_lock() {
            *latest = Some(progress);
        }
    })
}

/// Whether the process holds clearly more than the limit, whatever the engines have booked.
fn is_overdrawn(config: &Config) -> bool {
    config.limits.memory.is_some_and(|limit| {
        let allowed = limit.saturating_add(limit / OVERDRAFT_DIVISOR);
        resident_memory().is_some_and(|bytes| bytes.saturating_sub(UNBOOKED_BYTES) > allowed)
    })
}
