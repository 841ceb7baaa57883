//! Which ways each mode of travel takes, and in which direction.

use std::fmt;
use std::str::FromStr;

use diam_io::gis::quote;
use diam_io::{Error, ErrorKind};

use super::{Tags, tag};

/// Which of OpenStreetMap's ways make the network. Each takes the same ways as the network type of
/// that name in OSMnx 2.1, and follows the same one-way rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Public roads for cars, without service roads.
    Drive,
    /// Public roads for cars, with most service roads.
    DriveService,
    /// Public ways for walking. All go both ways.
    Walk,
    /// Public ways for cycling.
    Bike,
    /// All public ways that are in use.
    AllPublic,
    /// All ways that are in use, private ones too.
    #[default]
    All,
}

/// A key, and the words that rule a way out if its value holds one. As in OSMnx, a part of a value
/// counts: `motor` rules out `motorway_link`.
type Exclusion = (&'static str, &'static [&'static str]);

const OUT_OF_USE: [Exclusion; 2] = [
    ("area", &["yes"]),
    (
        "highway",
        &[
            "abandoned",
            "construction",
            "no",
            "planned",
            "platform",
            "proposed",
            "raceway",
            "razed",
            "rest_area",
            "services",
        ],
    ),
];

const PRIVATE: [Exclusion; 2] = [("access", &["private"]), ("service", &["private"])];

const NOT_FOR_CARS: [Exclusion; 4] = [
    (
        "highway",
        &[
            "bridleway",
            "bus_guideway",
            "corridor",
            "cycleway",
            "elevator",
            "escalator",
            "footway",
            "path",
            "pedestrian",
            "steps",
            "track",
        ],
    ),
    ("motor_vehicle", &["no"]),
    ("motorcar", &["no"]),
    ("service", &["emergency_access", "parking"]),
];

const SERVICE_ROADS: [Exclusion; 2] =
    [("highway", &["service"]), ("service", &["alley", "driveway"])];

const NOT_FOR_WALKING: [Exclusion; 6] = [
    ("highway", &["bus_guideway", "cycleway", "motor"]),
    ("foot", &["no"]),
    ("sidewalk", &["separate"]),
    ("sidewalk:both", &["separate"]),
    ("sidewalk:left", &["separate"]),
    ("sidewalk:right", &["separate"]),
];

const NOT_FOR_CYCLING: [Exclusion; 2] = [
    (
        "highway",
        &["bus_guideway", "corridor", "elevator", "escalator", "footway", "motor", "steps"],
    ),
    ("bicycle", &["no"]),
];

/// Which way traffic goes, by the order of a way's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    Both,
    Along,
    Against,
}

impl Mode {
    /// Every mode.
    pub const ALL: &[Self] =
        &[Self::Drive, Self::Walk, Self::Bike, Self::All, Self::DriveService, Self::AllPublic];

    /// The mode's name, from which it also parses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Drive => "drive",
            Self::DriveService => "drive_service",
            Self::Walk => "walk",
            Self::Bike => "bike",
            Self::AllPublic => "all_public",
            Self::All => "all",
        }
    }

    pub(super) fn takes(self, tags: &Tags) -> bool {
        let own: &[&[Exclusion]] = match self {
            Self::Drive => &[&PRIVATE, &NOT_FOR_CARS, &SERVICE_ROADS],
            Self::DriveService => &[&PRIVATE, &NOT_FOR_CARS],
            Self::Walk => &[&PRIVATE, &NOT_FOR_WALKING],
            Self::Bike => &[&PRIVATE, &NOT_FOR_CYCLING],
            Self::AllPublic => &[&PRIVATE],
            Self::All => &[],
        };
        let applies = |(key, words): &Exclusion| {
            tag(tags, key).is_some_and(|value| words.iter().any(|word| value.contains(word)))
        };
        tag(tags, "highway").is_some()
            && !OUT_OF_USE.iter().chain(own.iter().copied().flatten()).any(applies)
    }

    pub(super) fn flow(self, tags: &Tags) -> Flow {
        match tag(tags, "oneway") {
            _ if self == Self::Walk => Flow::Both,
            Some("yes" | "true" | "1" | "F") => Flow::Along,
            Some("-1" | "reverse" | "T") => Flow::Against,
            _ if tag(tags, "junction") == Some("roundabout") => Flow::Along,
            _ => Flow::Both,
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Mode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|mode| mode.name() == name).ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|mode| mode.name())).join(", ");
            Error::new(
                ErrorKind::Option,
                format!("{} is not one of the modes: {names}", quote(name)),
            )
        })
    }
}
