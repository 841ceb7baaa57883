//! Decimal numbers, held exactly.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use num_bigint::{BigInt, BigUint, Sign};

/// Any number of this many digits fits a `u64`.
const SHORT_DIGITS: usize = 19;

/// Why text is not a [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecimalError {
    /// There is no text.
    #[error("the number is missing")]
    Empty,
    /// The text is not a number in decimal notation.
    #[error("not a number; write one like 12, -0.5 or 1.5e-3")]
    Malformed,
    /// It is NaN or an infinity.
    #[error("NaN and infinity are not finite numbers")]
    NotFinite,
    /// It has more than [`Decimal::MAX_DIGITS`] significant digits.
    #[error("more than the limit of {} significant digits", Decimal::MAX_DIGITS)]
    TooManyDigits,
    /// Its exponent is beyond [`Decimal::MAX_EXPONENT`].
    #[error("the exponent is beyond the limit of ±{}", Decimal::MAX_EXPONENT)]
    OutOfRange,
}

/// A decimal number, exactly as it was typed. It takes 16 bytes, and allocates only beyond 19
/// significant digits.
///
/// ```
/// use diam_geo::Decimal;
///
/// let typed: Decimal = "1.50e-1".parse()?;
/// assert_eq!(typed, Decimal::try_from(0.15)?);
/// assert_eq!(typed.to_string(), "0.15");
/// # Ok::<(), diam_geo::DecimalError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Decimal(Repr);

/// The value is `±digits × 10^exponent`. Digits never end in zero, so equal values are equal here.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Short { negative: bool, exponent: i16, digits: u64 },
    Long { exponent: i16, long: Arc<Long> },
}

#[derive(PartialEq, Eq, Hash)]
struct Long {
    digits: BigInt,
    /// The first 19 digits, and how many follow them.
    leading: u64,
    trailing: i16,
}

impl Decimal {
    /// The most significant digits: enough for any `f64` written out in full.
    pub const MAX_DIGITS: usize = 800;

    /// The largest exponent, of either sign, of a number in scientific notation.
    pub const MAX_EXPONENT: i32 = 400;

    /// Zero. Its exponent is the largest, so that it never makes a common scale finer.
    pub const ZERO: Self =
        Self(Repr::Short { negative: false, exponent: Self::MAX_EXPONENT as i16, digits: 0 });

    /// Parses an optional sign, digits with an optional point, and an optional exponent.
    pub fn from_ascii(text: &[u8]) -> Result<Self, DecimalError> {
        if text.is_empty() {
            return Err(DecimalError::Empty);
        }
        let (negative, text) = split_sign(text);
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            let words = [&b"nan"[..], b"inf", b"infinity"];
            let named = words.iter().any(|word| text.eq_ignore_ascii_case(word));
            return Err(if named { DecimalError::NotFinite } else { DecimalError::Malformed });
        }
        let fraction = without_trailing_zeros(fraction);
        let kept = if fraction.is_empty() { without_trailing_zeros(whole) } else { whole };
        let exponent =
            parse_exponent(rest)? + (whole.len() - kept.len()) as i64 - fraction.len() as i64;
        let whole = without_leading_zeros(kept);
        let fraction = if whole.is_empty() { without_leading_zeros(fraction) } else { fraction };
        let count = whole.len() + fraction.len();
        if count == 0 {
            return Ok(Self::ZERO);
        } else if count > Self::MAX_DIGITS {
            return Err(DecimalError::TooManyDigits);
        } else if (exponent + count as i64 - 1).abs() > i64::from(Self::MAX_EXPONENT) {
            return Err(DecimalError::OutOfRange);
        }
        let exponent = exponent as i16;
        if count <= SHORT_DIGITS {
            let digits = append_digits(append_digits(0, whole), fraction);
            return Ok(Self(Repr::Short { negative, exponent, digits }));
        }
        let all = [whole, fraction].concat();
        let magnitude = BigUint::parse_bytes(&all, 10).ok_or(DecimalError::Malformed)?;
        let long = Long {
            digits: BigInt::from_biguint(
                if negative { Sign::Minus } else { Sign::Plus },
                magnitude,
            ),
            leading: append_digits(0, &all[..SHORT_DIGITS]),
            trailing: (count - SHORT_DIGITS) as i16,
        };
        Ok(Self(Repr::Long { exponent, long: Arc::new(long) }))
    }

    /// `±digits × 10^exponent`, if that needs no allocation and is well within the limits.
    #[doc(hidden)]
    #[inline]
    pub fn short(negative: bool, mut digits: u64, mut exponent: i64) -> Option<Self> {
        if digits == 0 {
            return Some(Self::ZERO);
        }
        let is_moderate =
            exponent.unsigned_abs() <= Self::MAX_EXPONENT as u64 - SHORT_DIGITS as u64;
        (is_moderate && digits < 10u64.pow(SHORT_DIGITS as u32)).then(|| {
            while digits.is_multiple_of(10) {
                (digits, exponent) = (digits / 10, exponent + 1);
            }
            Self(Repr::Short { negative, exponent: exponent as i16, digits })
        })
    }

    /// The nearest `f64`; an infinity if the number is beyond them all.
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Repr::Short { digits: 0, .. } => 0.0,
            // Both operands are exact, so the one rounding is the right one.
            Repr::Short { negative, exponent: exponent @ -22..=22, digits } if digits < 1 << 53 => {
                let power = power_of_ten(i32::from(exponent.abs()));
                let size = if exponent < 0 { digits as f64 / power } else { digits as f64 * power };
                if negative { -size } else { size }
            }
            _ => self.to_string().parse().unwrap_or(f64::NAN),
        }
    }

    /// Whether the number is above zero.
    pub(crate) fn is_positive(&self) -> bool {
        self.leading().0 > 0.0
    }

    /// The power of ten of the last significant digit.
    #[inline]
    pub(crate) fn exponent(&self) -> i32 {
        let (Repr::Short { exponent, .. } | Repr::Long { exponent, .. }) = self.0;
        i32::from(exponent)
    }

    /// `(m, e)` such that the number is `m × 10^e` to within one rounding.
    #[inline]
    fn leading(&self) -> (f64, i32) {
        let (negative, digits, trailing) = match &self.0 {
            Repr::Short { negative, digits, .. } => (*negative, *digits, 0),
            Repr::Long { long, .. } => {
                (long.digits.sign() == Sign::Minus, long.leading, i32::from(long.trailing))
            }
        };
        (if negative { -(digits as f64) } else { digits as f64 }, self.exponent() + trailing)
    }

    /// The number times `factor × 10^shift`, to within five roundings. It may be infinite, and
    /// is zero when far below one.
    #[inline]
    pub(crate) fn times(&self, factor: f64, shift: i32) -> f64 {
        let (digits, exponent) = self.leading();
        let product = digits * factor;
        if product == 0.0 { 0.0 } else { product * power_of_ten(exponent + shift) }
    }

    /// The number in units of `10^unit`, which must divide it, if that fits.
    #[inline]
    pub(crate) fn to_i128(&self, unit: i32) -> Option<i128> {
        let digits = match &self.0 {
            Repr::Short { digits: 0, .. } => return Some(0),
            Repr::Short { negative: true, digits, .. } => -i128::from(*digits),
            Repr::Short { digits, .. } => i128::from(*digits),
            Repr::Long { long, .. } => i128::try_from(&long.digits).ok()?,
        };
        shifted(digits, self.exponent() - unit)
    }

    /// The number in units of `10^unit`, which must divide it.
    pub(crate) fn to_big(&self, unit: i32) -> BigInt {
        if let Some(small) = self.to_i128(unit) {
            return small.into();
        }
        let scale = big_power_of_ten(self.exponent() - unit);
        match &self.0 {
            Repr::Short { negative: true, digits, .. } => -scale * *digits,
            Repr::Short { digits, .. } => scale * *digits,
            Repr::Long { long, .. } => scale * &long.digits,
        }
    }
}

/// `value × 10^places`, if that fits.
#[inline]
pub(crate) fn shifted(value: i128, places: i32) -> Option<i128> {
    const POWERS: [i128; 39] = {
        let mut powers = [1; 39];
        let mut at = 1;
        while at < powers.len() {
            powers[at] = 10 * powers[at - 1];
            at += 1;
        }
        powers
    };
    value.checked_mul(*POWERS.get(places as usize)?)
}

pub(crate) fn big_power_of_ten(exponent: i32) -> BigInt {
    debug_assert!(exponent >= 0);
    BigInt::from(10).pow(exponent.unsigned_abs())
}

/// The `f64` nearest to `10^exponent`.
#[inline]
pub(crate) fn power_of_ten(exponent: i32) -> f64 {
    const SPAN: i32 = 330;
    static POWERS: LazyLock<Vec<f64>> = LazyLock::new(|| {
        (-SPAN..=SPAN).map(|power| format!("1e{power}").parse().unwrap_or(f64::NAN)).collect()
    });
    POWERS[(exponent.clamp(-SPAN, SPAN) + SPAN) as usize]
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().position(|&digit| digit != b'0').unwrap_or(digits.len())..]
}

fn without_trailing_zeros(digits: &[u8]) -> &[u8] {
    &digits[..digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)]
}

fn append_digits(value: u64, digits: &[u8]) -> u64 {
    digits.iter().fold(value, |value, digit| 10 * value + u64::from(digit - b'0'))
}

fn parse_exponent(text: &[u8]) -> Result<i64, DecimalError> {
    let (negative, text) = match text {
        [] => return Ok(0),
        [b'e' | b'E', rest @ ..] => split_sign(rest),
        _ => return Err(DecimalError::Malformed),
    };
    let (digits @ [_, ..], []) = split_digits(text) else { return Err(DecimalError::Malformed) };
    let size =
        digits.iter().fold(0, |size, digit| (10 * size + i64::from(digit - b'0')).min(1 << 50));
    Ok(if negative { -size } else { size })
}

impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        Self::from_ascii(text.trim().as_bytes())
    }
}

impl TryFrom<f64> for Decimal {
    type Error = DecimalError;

    /// The shortest decimal that reads back as `value`: `0.1` becomes exactly one tenth.
    fn try_from(value: f64) -> Result<Self, DecimalError> {
        use std::io::Write;
        let mut text = std::io::Cursor::new([0; 32]);
        write!(text, "{value:e}").map_err(|_| DecimalError::Malformed)?;
        Self::from_ascii(&text.get_ref()[..text.position() as usize])
    }
}

impl From<i64> for Decimal {
    fn from(value: i64) -> Self {
        Self::short(value < 0, value.unsigned_abs(), 0).expect("an `i64` has at most 19 digits")
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let unit = self.exponent().min(other.exponent());
        match (self.to_i128(unit), other.to_i128(unit)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.to_big(unit).cmp(&other.to_big(unit)),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (negative, digits) = match &self.0 {
            Repr::Short { digits: 0, .. } => return f.pad("0"),
            Repr::Short { negative, digits, .. } => (*negative, digits.to_string()),
            Repr::Long { long, .. } => {
                (long.digits.sign() == Sign::Minus, long.digits.magnitude().to_string())
            }
        };
        let (exponent, sign) = (self.exponent(), if negative { "-" } else { "" });
        let point = digits.len() as i32 + exponent;
        let zeros = |count: i32| "0".repeat(count as usize);
        f.pad(&match point {
            -6..=0 => format!("{sign}0.{}{digits}", zeros(-point)),
            1..=21 if exponent >= 0 => format!("{sign}{digits}{}", zeros(exponent)),
            1..=21 => format!("{sign}{}.{}", &digits[..point as usize], &digits[point as usize..]),
            _ if digits.len() == 1 => format!("{sign}{digits}e{exponent}"),
            _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], point - 1),
        })
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
