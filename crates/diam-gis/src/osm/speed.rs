//! How fast a way is travelled. Speeds are in km/h.

use super::{Mode, Tags, tag};

pub(super) const WALKING: f32 = 5.0;
pub(super) const CYCLING: f32 = 15.0;

/// For a way without a `maxspeed`, by its `highway`. A link has the speed of its class.
const BY_CLASS: [(&[&str], f32); 9] = [
    (&["motorway"], 100.0),
    (&["trunk"], 80.0),
    (&["primary"], 60.0),
    (&["secondary"], 50.0),
    (&["tertiary", "unclassified"], 40.0),
    (&["service", "track"], 20.0),
    (&["cycleway"], CYCLING),
    (&["living_street"], 10.0),
    (&["footway", "path", "pedestrian", "steps", "corridor", "bridleway", "elevator"], WALKING),
];

/// That of residential streets, and of every class that is not listed.
const OTHERWISE: f32 = 30.0;

/// What may follow a number, and what that makes of it.
const UNITS: [(&str, f32); 6] =
    [("", 1.0), ("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("mph", 1.609_344), ("knots", 1.852)];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Speed {
    pub km_per_hour: f32,
    /// Whether it is the default of the way's class.
    pub is_assumed: bool,
}

impl Speed {
    pub fn of(tags: &Tags, mode: Mode) -> Self {
        let limit = tag(tags, "maxspeed").and_then(parse);
        let class = tag(tags, "highway").unwrap_or_default().trim_end_matches("_link");
        let default =
            || BY_CLASS.iter().find(|it| it.0.contains(&class)).map_or(OTHERWISE, |it| it.1);
        let (km_per_hour, is_assumed) = match mode {
            Mode::Walk => (WALKING, false),
            Mode::Bike => (limit.map_or(CYCLING, |limit| limit.min(CYCLING)), false),
            _ => (limit.unwrap_or_else(default), limit.is_none()),
        };
        Self { km_per_hour, is_assumed }
    }

    pub fn seconds_for(self, metres: f64) -> f64 {
        const SECONDS_PER_METRE_AT_ONE_KM_PER_HOUR: f64 = 3.6;
        metres * SECONDS_PER_METRE_AT_ONE_KM_PER_HOUR / f64::from(self.km_per_hour)
    }
}

/// Of several limits, such as `50|30` for two lanes, it takes the mean.
fn parse(text: &str) -> Option<f32> {
    let one = |text: &str| {
        let number = text.trim().trim_end_matches(|c: char| c.is_alphabetic() || c == '/');
        let (_, factor) = UNITS.iter().find(|(unit, _)| *unit == &text.trim()[number.len()..])?;
        let speed = number.trim().replace(',', ".").parse::<f32>().ok()? * factor;
        (speed >= 1.0 && speed.is_finite()).then_some(speed)
    };
    let limits = text.split(['|', ';']);
    let count = limits.clone().count() as f32;
    if text == "walk" { Some(WALKING) } else { limits.map(|it| Some(one(it)? / count)).sum() }
}
