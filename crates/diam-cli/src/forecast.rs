//! How long the work still takes.

use diam::Progress;
use std::time::Duration;

/// The stages that advance at an even rate.
const EVEN_STAGES: [&str; 3] = ["searching", "sweeping", "summing distances"];

/// A rate is not trusted sooner.
const LEAST_WATCHED: Duration = Duration::from_secs(2);

/// Watches the rate of one stage at a time.
#[derive(Default)]
pub struct Forecast {
    /// The stage's first report, and when it was seen.
    first: Option<(Progress, Duration)>,
}

impl Forecast {
    /// The time that is left, given the latest report and the time since the start.
    pub fn left(&mut self, latest: Progress, now: Duration) -> Option<Duration> {
        self.first.take_if(|(it, _)| {
            (it.stage, it.total) != (latest.stage, latest.total) || it.done > latest.done
        });
        let (first, since) = *self.first.get_or_insert((latest, now));
        let (done, watched) = (latest.done - first.done, now - since);
        let is_known = EVEN_STAGES.contains(&latest.stage) && done > 0 && watched >= LEAST_WATCHED;
        is_known
            .then(|| watched.mul_f64(latest.total.saturating_sub(latest.done) as f64 / done as f64))
    }
}

/// In the one unit that suits it.
pub fn roughly(time: Duration) -> String {
    let units = [("days", 86_400), ("h", 3600), ("min", 60)];
    let (name, seconds) =
        units.into_iter().find(|&(_, it)| time.as_secs() >= 2 * it).unwrap_or(("s", 1));
    format!("{} {name}", (time.as_secs() + seconds / 2) / seconds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::{Arc, Mutex};

    fn progress(stage: &'static str, done: u64) -> Progress {
        let latest = Arc::new(Mutex::new(None));
        let slot = latest.clone();
        diam::Control::new()
            .with_progress(move |it| *slot.lock().unwrap() = Some(it))
            .report(stage, done, 1000);
        latest.lock().unwrap().unwrap()
    }

    #[test]
    fn the_time_left_follows_the_rate_of_the_current_stage() {
        let mut forecast = Forecast::default();
        let mut left = |stage, done, now| {
            forecast.left(progress(stage, done), Duration::from_secs(now)).map(roughly)
        };
        assert_eq!([left("bounding", 1, 0), left("bounding", 900, 50)], [None, None]);
        assert_eq!([left("sweeping", 10, 60), left("sweeping", 12, 61)], [None, None]);
        assert_eq!(left("sweeping", 20, 70).unwrap(), "16 min");
        assert_eq!(left("sweeping", 990, 1040).unwrap(), "10 s");
    }
}
