//! Sends each report where it belongs, and ends the output exactly once.

use crate::config::Config;
use crate::console;
use crate::output::{Destination, Sink};
use crate::render::Report;
use crate::status::{Failure, Status};
use std::io::{self, Write};

/// The output is over, and this is the exit status.
#[derive(Clone, Copy)]
pub struct Ended(pub Status);

#[derive(Default)]
pub struct Printer {
    /// Opened for the first answer.
    sink: Option<Sink>,
    status: Status,
    /// Whether a figure or a layer is in place.
    delivered: bool,
    ended: bool,
}

impl Printer {
    /// Fails when nothing more is to be printed: after the only answer, a stop, or a write error.
    pub fn print(&mut self, report: &Report) -> Result<(), Ended> {
        if self.ended {
            return Err(Ended(self.status));
        }
        self.status = self.status.max(Status::of(report.answer));
        let last = report.is_alone() || report.answer.stopped.is_some();
        match self.write(report) {
            Err(error) => Err(self.end(Err(error), report.config)),
            Ok(()) if last => Err(self.finish(report.config)),
            Ok(()) => Ok(()),
        }
    }

    /// Has `write` put a figure or a layer in place, unless the output has ended. Reports then go
    /// to standard output.
    pub fn deliver(
        &mut self,
        config: &Config,
        write: impl FnOnce() -> io::Result<()>,
    ) -> Result<(), Ended> {
        if self.ended {
            return Err(Ended(self.status));
        }
        let stdout = write().and_then(|()| Destination::Stdout.open());
        self.sink = Some(stdout.map_err(|error| self.end(Err(error), config))?);
        self.delivered = true;
        Ok(())
    }

    pub fn finish(&mut self, config: &Config) -> Ended {
        if self.ended {
            return Ended(self.status);
        }
        let finished = self.sink(&config.destination).map(drop);
        let finished = finished.and_then(|()| self.sink.take().map_or(Ok(()), Sink::finish));
        self.end(finished, config)
    }

    pub fn fail(&mut self, failure: &Failure) -> Ended {
        if !self.ended {
            console::error(failure);
            *self = Self { sink: None, status: Status::Failed, ended: true, ..*self };
        }
        Ended(self.status)
    }

    fn end(&mut self, written: io::Result<()>, config: &Config) -> Ended {
        if let Err(failure) = written.or_else(|e| config.destination.excuse_closed_pipe(&e)) {
            return self.fail(&failure);
        }
        (self.sink, self.ended) = (None, true);
        Ended(self.status)
    }

    fn sink(&mut self, destination: &Destination) -> io::Result<&mut Sink> {
        let sink = self.sink.take().map_or_else(|| destination.open(), Ok)?;
        Ok(self.sink.insert(sink))
    }

    fn write(&mut self, report: &Report) -> io::Result<()> {
        let Config { destination, figure, layer, json, notes, .. } = report.config;
        match destination {
            Destination::Stdout if self.delivered => return Ok(()),
            _ if self.delivered => {}
            // Bounds are no reason to lose a file's old content.
            Destination::File(path) if report.answer.stopped.is_some() => {
                self.sink = Some(Destination::Stdout.open()?);
                console::note(format_args!("{} is left as it was", path.display()));
            }
            _ if figure.is_some() || layer.is_some() => {
                self.sink = Some(Destination::Stdout.open()?);
            }
            _ => {}
        }
        let sink = self.sink(destination)?;
        if *json {
            report.write_json(&mut sink.writer)?;
        } else if report.is_table() {
            if *notes && report.is_alone() {
                console::print(&report.text());
            }
            if layer.is_none() {
                report.write_csv(&mut sink.writer)?;
            }
        } else {
            sink.writer.write_all(report.text().as_bytes())?;
        }
        sink.deliver()
    }
}
