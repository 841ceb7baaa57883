//! Reads the file, and answers for each network in it.

use crate::config::Config;
use crate::console::{self, Bar};
use crate::layer::Plan;
use crate::printer::{Ended, Printer};
use crate::render::{Place, Report};
use crate::status::{Failure, Status};
use crate::subsets::Subsets;
use crate::watch::Watch;
use crate::weights::Weights;
use diam::Number;
use diam_export::Format;
use diam_front::{
    Answer, Counts, Dataset, Drawing, Error, Figure, Listing, Note, Reason, Request, Stopped,
};
use diam_io::{Labels, NoteKind};
use std::io;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub struct Session {
    pub config: Config,
    pub watch: Watch,
    pub bar: Bar,
    printer: Mutex<Printer>,
    current: Mutex<Current>,
    /// Those about the current network.
    doubts: Mutex<Vec<String>>,
}

/// What is known of the current network without an engine's help.
#[derive(Clone, Copy)]
struct Current {
    place: Place,
    began: Instant,
    /// How long the reading took, once it is over.
    read: Option<Duration>,
    counts: Counts,
    /// No finite distance is larger.
    bound: Option<Number>,
}

impl Current {
    fn unread(place: Place) -> Self {
        Self { place, began: Instant::now(), read: None, counts: Counts::default(), bound: None }
    }
}

/// Why the work does not go on.
enum Break {
    Unanswered(Error),
    Refused(Failure),
    Ended(Ended),
}

impl From<Error> for Break {
    fn from(error: Error) -> Self {
        Self::Unanswered(error)
    }
}

impl Session {
    pub fn new(config: Config, watch: Watch) -> Self {
        let current = Mutex::new(Current::unread(Place::Only));
        Self {
            config,
            watch,
            bar: Bar::new(),
            printer: Mutex::default(),
            current,
            doubts: Mutex::default(),
        }
    }

    pub fn run(&self) -> Status {
        let failure = match self.answer_each() {
            Ok(()) => return self.with_printer(|printer| printer.finish(&self.config)).0,
            Err(Break::Ended(ended)) => return ended.0,
            Err(Break::Unanswered(Error::Stopped(stopped))) => return self.stop(*stopped),
            Err(Break::Unanswered(error @ (Error::Graph(_) | Error::Geometry(_)))) => {
                self.fault_in_input(error)
            }
            Err(Break::Unanswered(error)) => error.into(),
            Err(Break::Refused(failure)) => failure,
        };
        self.with_printer(|printer| printer.fail(&failure)).0
    }

    /// Ends the output with what is proven, unless it has ended already.
    pub fn stop(&self, mut stopped: Stopped) -> Status {
        let Current { counts, bound, .. } = *lock(&self.current);
        stopped.reason = self.watch.explain(stopped.reason);
        if stopped.reason == Reason::MemoryLimit
            && let Some(cause) = stopped.cause.take().or_else(|| self.watch.memory.cause())
        {
            self.bar.hidden(|| console::warning(format_args!("the memory ran out: {cause}")));
        }
        stopped.upper = stopped.upper.or(bound);
        let answer = Answer::of_stop(stopped, self.config.request.algorithm, counts);
        let printed = self.print(&answer, &self.config.request, &Labels::consecutive(0, 0));
        printed.err().map_or(Status::of(&answer), |ended| ended.0)
    }

    fn answer_each(&self) -> Result<(), Break> {
        let Config { reading, json, .. } = &self.config;
        let draw = self.config.figure.is_some();
        let subsets = Subsets::read(&self.config.pairs, &self.watch.control)?;
        let weights = Weights::read(&self.config.weights, &self.watch.control)?;
        let listings = reading.all(self.config.input(), &self.watch.control)?;
        let is_list = listings.may_hold_several();
        let mut listings = listings.peekable();
        let mut noted = Vec::new();
        for number in 1.. {
            if number > 1 {
                *lock(&self.current) = Current::unread(Place::Among(number));
                lock(&self.doubts).clear();
            }
            let Some(listing) = listings.next().transpose()? else { break };
            // Only text for a person changes when more graphs follow, so JSON need not wait to see.
            if number == 1 && is_list && (*json && !draw || listings.peek().is_some()) {
                if draw {
                    listings.next().transpose()?;
                    let failure =
                        self.fault_in_input("a figure shows one graph, and here are more");
                    return Err(Break::Refused(failure.with_mend("pass one line of the file")));
                }
                lock(&self.current).place = Place::Among(1);
            }
            let mut dataset = self.build(listing)?;
            let (cutoffs, doubt) = dataset.convert(&self.config.request.cutoffs)?;
            dataset.doubts.extend(doubt);
            weights.apply(&mut dataset, &self.watch.control)?;
            self.show_notes(&dataset.notes, &mut noted);
            self.raise_doubts(&dataset.doubts);
            let request = subsets.apply(&self.config.request, &dataset.labels)?;
            let vertex_weights = dataset.vertex_weights.clone();
            self.answer(&dataset, &Request { vertex_weights, cutoffs, ..request })?;
        }
        Ok(())
    }

    fn build(&self, listing: Listing) -> Result<Dataset, Error> {
        // Points are in memory once they are listed, so placing them is part of the computing.
        if self.config.reading.shape.is_some() {
            self.end_reading();
        }
        let dataset = self.config.reading.build(listing, &self.watch.control)?;
        self.end_reading();
        let (mut current, network) = (lock(&self.current), &dataset.network);
        current.bound = network.distance_bound();
        if !self.config.request.largest_component && !self.config.per_component {
            current.counts.vertices = Some(network.vertex_count());
            current.counts.edges = network.edge_count();
        }
        Ok(dataset)
    }

    fn answer(&self, dataset: &Dataset, request: &Request) -> Result<(), Break> {
        let control = &self.watch.control;
        let printed = if let Some(figure) = &self.config.figure {
            return self.draw(figure, dataset, request);
        } else if let Some(format) = self.config.layer {
            return self.export(format, dataset, request);
        } else if self.config.per_component {
            let mut printed = Ok(());
            dataset.ask_each(request, control, &mut |answer| {
                printed = self.print(&answer, request, &dataset.labels);
                if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            printed
        } else {
            self.print(&dataset.ask(request, control)?, request, &dataset.labels)
        };
        printed.map_err(Break::Ended)
    }

    fn draw(&self, figure: &Figure, dataset: &Dataset, request: &Request) -> Result<(), Break> {
        let label = &|v| dataset.labels.get(v).to_string();
        let Drawing { images, answer, note } =
            figure.draw(dataset, request, label, &self.watch.control)?;
        self.show_notes(note.as_slice(), &mut Vec::new());
        self.deliver(|| self.config.destination.write(&images[0]))?;
        self.print(&answer, request, &dataset.labels).map_err(Break::Ended)
    }

    fn export(&self, format: Format, dataset: &Dataset, request: &Request) -> Result<(), Break> {
        let (Config { destination, per_component, .. }, control) =
            (&self.config, &self.watch.control);
        let plan = Plan::new(format, dataset, request, *per_component).map_err(Break::Refused)?;
        let answers = match per_component {
            true => dataset.ask_all(request, control)?,
            false => vec![dataset.ask(request, control)?],
        };
        let (layer, _booked) = plan.layer(&answers, control)?;
        let draft = destination.draft().map_err(|it| Break::Refused(destination.failure(it)))?;
        layer.write(format, draft.path(), control).map_err(|error| match error {
            diam_export::Error::Stopped(stop) => Break::Unanswered(stop.into()),
            error => Break::Refused(destination.failure(error)),
        })?;
        self.deliver(|| destination.accept(draft))?;
        let print = |answer| self.print(answer, request, &dataset.labels);
        answers.iter().try_for_each(print).map_err(Break::Ended)
    }

    fn deliver(&self, write: impl FnOnce() -> io::Result<()>) -> Result<(), Break> {
        self.with_printer(|printer| printer.deliver(&self.config, write)).map_err(Break::Ended)
    }

    fn fault_in_input(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::new(format!("{}: {cause}", self.config.input().name()))
    }

    fn end_reading(&self) {
        let mut current = lock(&self.current);
        current.read = current.read.or(Some(current.began.elapsed()));
        self.watch.control.report("computing", 0, 0);
    }

    fn print(&self, answer: &Answer, request: &Request, labels: &Labels) -> Result<(), Ended> {
        let Current { place, began, read, .. } = *lock(&self.current);
        let elapsed = began.elapsed();
        let read = read.unwrap_or(elapsed);
        let (config, compute) = (&self.config, elapsed - read);
        if let Some(note) = answer.note.as_ref().filter(|_| config.notes) {
            self.bar.hidden(|| console::note(note));
        }
        let doubts = &lock(&self.doubts).clone();
        let report = Report { answer, request, labels, doubts, config, place, read, compute };
        self.with_printer(|printer| printer.print(&report))
    }

    fn with_printer<T>(&self, work: impl FnOnce(&mut Printer) -> T) -> T {
        self.bar.hidden(|| work(&mut lock(&self.printer)))
    }

    /// Of many graphs, only the first to earn a kind of note shows it.
    fn show_notes(&self, notes: &[Note], noted: &mut Vec<Option<NoteKind>>) {
        let fresh = notes.iter().filter(|note| self.config.notes && !noted.contains(&note.kind));
        for note in fresh.collect::<Vec<_>>() {
            let place = match lock(&self.current).place {
                Place::Only => String::new(),
                Place::Among(number) => format!("graph {number}, and perhaps later ones: "),
            };
            self.bar.hidden(|| console::note(format_args!("{place}{note}")));
            noted.push(note.kind);
        }
    }

    fn raise_doubts(&self, doubts: &[Note]) {
        *lock(&self.doubts) = doubts.iter().map(Note::to_string).collect();
        doubts.iter().for_each(|doubt| self.bar.hidden(|| console::warning(doubt)));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
