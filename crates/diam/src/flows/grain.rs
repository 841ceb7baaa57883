//! Lengths as whole numbers above zero, so that paths tie exactly or not at all.

use std::io::Write;

use diam_graph::Lengths;
use diam_graph::flows::Traffic;

use crate::{Error, Number};

/// A decimal of so many digits comes back from an `f64` as it was typed.
const TYPED_DIGITS: u32 = f64::DIGITS;

/// A length is taken for a fraction with at most this denominator, if it is off by less than this share.
const LARGEST_DENOMINATOR: f64 = 10_000.0;
const TWO_ROUNDINGS: f64 = 2.0 * f64::EPSILON;

/// Beyond this numerator, any float is close to some such fraction.
const LARGEST_NUMERATOR: f64 = 1e9;

/// Other lengths are rounded where the shortest has the first of these many digits. It keeps fewer,
/// down to the second, where distances then fit in half the room.
const KEPT_DIGITS: [i32; 2] = [12, 6];

/// The exponent of a unit that is smaller than any length, for a network whose distances are all zero.
const BELOW_ALL: i32 = f64::MIN_10_EXP - 2 * TYPED_DIGITS as i32;

/// Distances up to this fit in 64 bits.
const NARROW: f64 = (1u64 << 61) as f64;

/// A length as `digits` times ten to the power of `exponent`.
#[derive(Clone, Copy)]
struct Decimal {
    digits: u128,
    exponent: i32,
}

impl Decimal {
    /// The shortest that reads back as a finite `number`.
    fn of(number: Number) -> Self {
        let real = match number {
            Number::Whole(digits) => return Self { digits, exponent: 0 },
            Number::Real(real) => real,
        };
        let mut text = [0; 32];
        write!(&mut text[..], "{:e}", real.abs()).expect("no float is longer");
        let text = str::from_utf8(&text).expect("it is ASCII").trim_end_matches('\0');
        let (mantissa, exponent) = text.split_once('e').expect("the number is finite");
        let mut decimal = Self { digits: 0, exponent: 1 + exponent.parse().unwrap_or(0) };
        for digit in mantissa.chars().filter_map(|it| it.to_digit(10)) {
            decimal.digits = 10 * decimal.digits + u128::from(digit);
            decimal.exponent -= 1;
        }
        decimal
    }

    /// In multiples of ten to the power of `exponent`, rounded down, or the most that fits.
    fn in_units(self, exponent: i32) -> u128 {
        let factor = 10u128.saturating_pow(self.exponent.abs_diff(exponent));
        if self.exponent < exponent {
            self.digits / factor
        } else {
            self.digits.saturating_mul(factor)
        }
    }
}

/// The numerator and the denominator of a small fraction that `length` was meant to be.
fn fraction(length: f64) -> Option<[u128; 2]> {
    // The denominators of a continued fraction are those that come closest for their size.
    let (mut rest, mut before, mut denominator) = (length, 0.0, 1.0);
    while denominator <= LARGEST_DENOMINATOR && length * denominator <= LARGEST_NUMERATOR {
        let numerator = (length * denominator).round();
        if (numerator / denominator - length).abs() <= TWO_ROUNDINGS * length {
            return Some([numerator as u128, denominator as u128]);
        }
        rest = rest.fract().recip();
        (before, denominator) = (denominator, rest.floor() * denominator + before);
    }
    None
}

fn common_divisor(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// What all lengths are multiples of.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    PowerOfTen(i32),
    OneOver(u128),
}

impl Unit {
    /// For `lengths` above zero and distances up to `bound`, with `room` for so many grains in a unit.
    fn of(
        lengths: impl Iterator<Item = f64> + Clone,
        bound: f64,
        room: f64,
    ) -> Result<Self, Error> {
        let Some(shortest) = lengths.clone().reduce(f64::min) else {
            return Ok(Self::PowerOfTen(BELOW_ALL));
        };
        let finest_within = |most: f64| (bound.log10() + room.log10() - most.log10()).ceil() as i32;
        let finest = finest_within(Traffic::LONGEST as f64 / 2.0);

        let typed = lengths.clone().try_fold(i32::MAX, |least, length| {
            let Decimal { digits, exponent } = Decimal::of(length.into());
            (digits < 10u128.pow(TYPED_DIGITS) && exponent >= finest).then_some(least.min(exponent))
        });
        let common = || {
            lengths.clone().try_fold(1u128, |common, length| {
                let [_, denominator] = fraction(length)?;
                let common =
                    (common / common_divisor(common, denominator)).checked_mul(denominator);
                common.filter(|&common| common as f64 <= 10f64.powi(-finest))
            })
        };
        let rounded = || {
            let [best, worst] =
                KEPT_DIGITS.map(|digits| shortest.log10().floor() as i32 + 1 - digits);
            [finest_within(NARROW), finest]
                .into_iter()
                .map(|it| it.max(best))
                .find(|&it| it <= worst)
        };
        (typed.map(Self::PowerOfTen))
            .or_else(|| common().map(Self::OneOver))
            .or_else(|| rounded().map(Self::PowerOfTen))
            .ok_or(Error::LengthsTooUnequal { shortest, longest: bound })
    }

    /// The nearest number of units, and the most that are no longer. Both stop at the largest integer.
    fn count(self, length: Number) -> [u128; 2] {
        match self {
            Self::PowerOfTen(exponent) => {
                let decimal = Decimal::of(length);
                let below = decimal.in_units(exponent);
                let is_nearer_above =
                    decimal.exponent < exponent && decimal.in_units(exponent - 1) % 10 >= 5;
                [below + u128::from(is_nearer_above), below]
            }
            Self::OneOver(common) => {
                let exact = fraction(length.to_f64()).and_then(|[numerator, denominator]| {
                    let [whole, rest] = [common / denominator, common % denominator];
                    whole.checked_mul(numerator)?.checked_add(rest * numerator / denominator)
                });
                [exact.unwrap_or((length.to_f64() * common as f64) as u128); 2]
            }
        }
    }
}

/// The whole numbers that stand for the lengths of one network.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grain {
    unit: Unit,
    /// A length of zero counts one grain, and a unit has more than a path can have of those.
    grains_in_unit: u128,
    /// No finite distance is larger, as it was given and in units.
    given_bound: f64,
    bound: u128,
}

impl Grain {
    /// For distances up to `bound`, where at most `zeros` arcs of a path have the length zero.
    pub fn new(lengths: Option<&Lengths>, bound: f64, zeros: usize) -> Result<Self, Error> {
        let grains_in_unit = zeros as u128 + 1;
        let unit = match lengths {
            // A longer arc is on no shortest path, so a road that is closed by it changes nothing.
            Some(Lengths::Real(lengths)) => {
                let used = lengths.iter().copied().filter(|&it| it > 0.0 && it <= bound);
                Unit::of(used, bound, grains_in_unit as f64)?
            }
            _ => Unit::PowerOfTen(0),
        };
        // Rounding adds a share to each length, of half the last digit that the shortest keeps.
        let rounded_up = bound * (1.0 + 10f64.powi(1 - KEPT_DIGITS[1]));
        Ok(Self {
            unit,
            grains_in_unit,
            given_bound: bound,
            bound: unit.count(rounded_up.into())[1],
        })
    }

    /// The grains of an arc.
    pub fn of(self, length: Number) -> u128 {
        let is_used = length.to_f64() <= self.given_bound;
        let units = if is_used { self.unit.count(length)[0] } else { self.bound + 1 };
        (units * self.grains_in_unit).max(1)
    }

    /// The most grains that a distance within `cutoff` can have, and whether others have more.
    pub fn within(self, cutoff: Option<Number>) -> (u128, bool) {
        let cutoff = cutoff.filter(|it| it.to_f64().is_finite());
        let units = cutoff.map_or(self.bound, |cutoff| self.unit.count(cutoff)[1].min(self.bound));
        ((units + 1) * self.grains_in_unit - 1, units < self.bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unit(lengths: &[f64]) -> Result<Unit, Error> {
        Unit::of(lengths.iter().copied(), 2.0 * lengths.iter().sum::<f64>(), 1.0)
    }

    #[test]
    fn each_kind_of_length_gets_its_unit() {
        assert_eq!(unit(&[0.1, 0.25, 300.0]), Ok(Unit::PowerOfTen(-2)));
        assert_eq!(unit(&[1e-20, 3e10]), Ok(Unit::PowerOfTen(-20)));
        assert_eq!(unit(&[1.00000000000001, 5e3]), Ok(Unit::PowerOfTen(-14)));
        assert_eq!(unit(&[1.0 / 3.0, 0.5, 0.1 + 0.2]), Ok(Unit::OneOver(30)));
        assert_eq!(unit(&[2f64.sqrt(), 30.0]), Ok(Unit::PowerOfTen(-11)));
        assert_eq!(unit(&[2f64.sqrt(), 1e9]), Ok(Unit::PowerOfTen(-9)));
        assert_eq!(unit(&[2f64.sqrt(), 1e20]), Ok(Unit::PowerOfTen(-11)));
        assert!(matches!(unit(&[1e-20, 1e20]), Err(Error::LengthsTooUnequal { .. })));
    }

    #[test]
    fn lengths_round_to_nearest_and_cutoffs_down() {
        assert_eq!(Unit::PowerOfTen(-1).count(0.26.into()), [3, 2]);
        assert_eq!(Unit::PowerOfTen(-1).count(0.3.into()), [3, 3]);
        assert_eq!(Unit::PowerOfTen(2).count(Number::Whole(1249)), [12, 12]);
        assert_eq!(Unit::PowerOfTen(0).count(1e-300.into()), [0, 0]);
        assert_eq!(Unit::PowerOfTen(-5).count(1e300.into()), [u128::MAX; 2]);
        assert_eq!(Unit::OneOver(6).count((2.0 / 3.0).into()), [4, 4]);
        assert_eq!(Unit::OneOver(6).count(0.9.into())[1], 5);
    }
}
