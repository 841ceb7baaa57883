//! The names that headers give to coordinates.

use super::plain_name;

/// Words that make a coordinate a length on a map, as in `utm_x` or `x (m)`.
const PROJECTED: &[&str] = &[
    "easting",
    "northing",
    "eastings",
    "northings",
    "rechtswert",
    "hochwert",
    "utm",
    "utmx",
    "utmy",
    "m",
    "km",
    "cm",
    "mm",
    "ft",
    "feet",
    "metres",
    "meters",
    "proj",
    "projected",
    "mercator",
    "lambert",
    "bng",
    "osgb",
];

/// Which axis a column's name speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    /// 0 for x or longitude, 1 for y or latitude, 2 for z.
    pub index: usize,
    pub degrees: bool,
    /// Whether the name says nothing else, unlike `pickup_lat`.
    pub bare: bool,
}

impl Axis {
    pub fn named(name: &str) -> Option<Self> {
        const NAMES: [(&[&str], usize, bool); 5] = [
            (
                &["lon", "lng", "long", "longitude", "longitud", "longitudine", "längengrad"],
                0,
                true,
            ),
            (&["lat", "latitude", "latitud", "latitudine", "breitengrad"], 1, true),
            (
                &[
                    "x",
                    "xcoord",
                    "xcoordinate",
                    "xpos",
                    "coordx",
                    "posx",
                    "easting",
                    "eastings",
                    "utmx",
                ],
                0,
                false,
            ),
            (
                &[
                    "y",
                    "ycoord",
                    "ycoordinate",
                    "ypos",
                    "coordy",
                    "posy",
                    "northing",
                    "northings",
                    "utmy",
                ],
                1,
                false,
            ),
            (&["z", "zcoord", "zcoordinate", "zpos", "coordz", "posz"], 2, false),
        ];
        let find = |word: &str, bare| {
            let &(_, index, degrees) = NAMES.iter().find(|(names, ..)| names.contains(&word))?;
            Some(Self { index, degrees, bare })
        };
        find(&plain_name(name), true).or_else(|| {
            let words = words_of(name);
            let statistic = words.iter().any(|word| ["score", "value", "stat"].contains(&&**word));
            words
                .iter()
                .find_map(|word| find(word, false))
                .filter(|axis| axis.index < 2 || !statistic)
        })
    }
}

/// Whether a column of this name may be z, beside an x and a y that are lengths.
pub(crate) fn is_height(name: &str) -> bool {
    const NAMES: &[&str] = &["height", "elevation", "elev", "altitude", "alt", "depth"];
    words_of(name).first().is_some_and(|word| NAMES.contains(&&**word))
}

/// Whether a coordinate of this name is a length on a map.
pub(crate) fn is_projected(name: &str) -> bool {
    !Axis::named(name).is_some_and(|axis| axis.degrees)
        && words_of(name).iter().any(|word| PROJECTED.contains(&&**word))
}

/// In lower case. Words end at punctuation, at digits, and where camel case turns upward.
fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in name.chars().take(100) {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect()
}
