//! Runs work on other threads, while the caller waits without the GIL and watches for signals.

use crate::failure::{Error, Failure};
use diam::Control;
use diam_front::{Limits, MemoryWatch, Reason};
use pyo3::prelude::*;
use pyo3::types::PyType;
use rayon::ThreadPool;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{mem, process};

const TICK: Duration = Duration::from_millis(25);
/// How long stopped work has to come back with its bounds, before it is left to end alone.
const GRACE: Duration = Duration::from_millis(600);

/// The threads and limits of one call from Python, which may run several pieces of work.
#[pyclass(frozen, module = "diam._native")]
pub struct Job {
    pub control: Control,
    limits: Limits,
    memory: MemoryWatch,
    began: Instant,
}

type JobArguments = (Option<usize>, Option<f64>, Option<usize>);

#[pymethods]
impl Job {
    #[new]
    #[pyo3(signature = (threads=None, time_limit=None, memory_limit=None))]
    pub fn new(
        threads: Option<usize>,
        time_limit: Option<f64>,
        memory_limit: Option<usize>,
    ) -> Self {
        let time = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let limits = Limits { threads, time, memory: memory_limit };
        let memory = MemoryWatch::start(&limits);
        Self { control: memory.restrict(limits.start(), 0), limits, memory, began: Instant::now() }
    }

    /// The same job, on one thread unless it was given a number.
    fn for_worker(&self) -> Self {
        let limits = Limits { threads: self.limits.threads.or(Some(1)), ..self.limits };
        Self { control: self.control.clone(), limits, ..*self }
    }

    fn check(&self) -> PyResult<()> {
        Ok(self.control.check().map_err(Failure::from)?)
    }

    fn cancel(&self) {
        self.control.cancel();
    }

    /// Another process gets the time that is left.
    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, JobArguments) {
        let Limits { threads, time, memory } = self.limits;
        let left = time.map(|time| time.saturating_sub(self.began.elapsed()).as_secs_f64());
        (py.get_type::<Self>(), (threads, left, memory))
    }
}

impl Job {
    /// The control for work on `bytes` that have been in memory `since` then.
    pub fn control_over(&self, bytes: usize, since: Instant) -> Control {
        self.memory.restrict(self.control.clone(), if since < self.began { bytes } else { 0 })
    }

    /// The result of `work`. If a signal handler raises, as that of Ctrl-C does, the work is
    /// cancelled and the handler's exception is the result.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Control) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let pool = Pool::take(py, &self.limits)?;
        let (sender, mut receiver) = mpsc::channel();
        let control = self.control.clone();
        pool.threads.spawn(move || {
            // Nobody listens if the work was slow to stop.
            let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(|| work(&control))));
        });

        let (mut raised, mut stopping_since) = (None::<PyErr>, None);
        let mut exhausted = false;
        let outcome = loop {
            let receiver = &mut receiver;
            if let Ok(outcome) = py.detach(move || receiver.recv_timeout(TICK)) {
                pool.give_back(py);
                break outcome.unwrap_or_else(|panic| panic::resume_unwind(panic));
            }
            if let Err(error) = py.check_signals() {
                self.control.cancel();
                raised.get_or_insert(error);
            }
            if self.memory.is_exhausted() {
                exhausted = true;
                self.control.cancel();
            }
            if let Err(stop) = self.control.check()
                && stopping_since.get_or_insert_with(Instant::now).elapsed() >= GRACE
            {
                break Err(stop.into());
            }
        };
        let Some(raised) = raised else {
            return outcome.map_err(|failure| self.explain(py, failure, exhausted));
        };
        if let Err(Failure::Stopped(stopped)) = outcome
            && let (Reason::Interrupted, lower, Some(upper)) =
                (stopped.reason, stopped.lower, stopped.upper)
        {
            raised.add_note(py, format!("proven so far: at least {lower}, at most {upper}"))?;
        }
        Err(raised)
    }

    /// The exception. Work that was cancelled for being `exhausted` took that for an interrupt.
    fn explain(&self, py: Python<'_>, mut failure: Failure, exhausted: bool) -> PyErr {
        let mut cause = None;
        if let Failure::Stopped(stopped) = &mut failure
            && (exhausted || stopped.reason == Reason::MemoryLimit)
        {
            (stopped.reason, cause) =
                (Reason::MemoryLimit, stopped.cause.take().or_else(|| self.memory.cause()));
        }
        let error = PyErr::from(failure);
        cause.and_then(|cause| error.add_note(py, cause).err()).unwrap_or(error)
    }
}

/// Threads that serve one piece of work at a time. Rayon's global pool would make concurrent calls
/// wait for each other, and would hang in a forked child.
struct Pool {
    threads: ThreadPool,
    asked_for: Option<usize>,
    process: u32,
}

/// Locked only under the GIL, so never across a fork.
static IDLE: Mutex<Option<Pool>> = Mutex::new(None);

impl Pool {
    fn take(_: Python<'_>, limits: &Limits) -> PyResult<Self> {
        let idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner).take();
        match idle {
            // Its threads stayed in the parent, and may have held its locks.
            Some(pool) if pool.process != process::id() => mem::forget(pool),
            Some(pool) if pool.asked_for == limits.threads => return Ok(pool),
            _ => {}
        }
        let threads = limits
            .pool()
            .map_err(|error| Error::new_err(format!("cannot start threads: {error}")))?;
        Ok(Self { threads, asked_for: limits.threads, process: process::id() })
    }

    fn give_back(self, _: Python<'_>) {
        *IDLE.lock().unwrap_or_else(PoisonError::into_inner) = Some(self);
    }
}
