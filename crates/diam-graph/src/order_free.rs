//! A sum of `f64` that does not depend on the order of its terms.

/// Terms whose exponents fall in one band are added exactly. A band is as wide as leaves room in a
/// `u128` for a term from every vertex.
const BAND: u32 = u128::BITS - f64::MANTISSA_DIGITS - u32::BITS;

/// Terms below the highest bands are less than 2⁻⁸⁶ of the largest, and are dropped.
const KEPT_BANDS: usize = 3;

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// A float from zero up, as a whole number of its band's units. Those of one band add up exactly.
#[derive(Clone, Copy, Debug)]
pub struct BandedFloat {
    /// In units of the least subnormal, the band's unit is two to this power.
    exponent: u32,
    digits: u128,
}

impl BandedFloat {
    /// `term`, where the lowest band starts at `least`, which is no greater.
    #[inline]
    pub fn above(least: f64, term: f64) -> Self {
        let exponent_of =
            |float: f64| ((float.to_bits() >> FRACTION_BITS) as u32).saturating_sub(1);
        let exponent = exponent_of(term);
        let digits = term.to_bits() - (u64::from(exponent) << FRACTION_BITS);
        let shift = exponent.saturating_sub(exponent_of(least)) % BAND;
        Self { exponent: exponent - shift, digits: u128::from(digits) << shift }
    }

    /// The number of units.
    pub fn digits(self) -> u128 {
        self.digits
    }

    /// The band's unit.
    pub fn unit(self) -> f64 {
        match self.exponent {
            exponent if exponent < FRACTION_BITS => f64::from_bits(1 << exponent),
            exponent => f64::from_bits(u64::from(exponent - FRACTION_BITS + 1) << FRACTION_BITS),
        }
    }
}

/// A sum of terms from zero up (binned, as in Demmel and Nguyen's reproducible summation).
#[derive(Clone, Copy, Debug, Default)]
pub struct OrderFreeSum {
    /// From the highest band down.
    bands: [u128; KEPT_BANDS],
    highest: u32,
}

impl OrderFreeSum {
    /// Adds a term from zero up.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let BandedFloat { exponent, digits } = BandedFloat::above(0.0, term);
        self.add_in_band(exponent / BAND, digits);
    }

    #[inline]
    fn add_in_band(&mut self, band: u32, digits: u128) {
        if band > self.highest {
            let (rise, old) = ((band - self.highest) as usize, self.bands);
            self.bands = std::array::from_fn(|at| at.checked_sub(rise).map_or(0, |from| old[from]));
            self.highest = band;
        }
        if let Some(sum) = self.bands.get_mut((self.highest - band) as usize) {
            *sum += digits;
        }
    }

    /// Adds all terms of `other`.
    pub fn merge(&mut self, other: &Self) {
        let bands = (0..=other.highest).rev().zip(other.bands);
        bands.for_each(|(band, digits)| self.add_in_band(band, digits));
    }

    /// The sum so far.
    pub fn value(&self) -> f64 {
        let unit = |band: u32| BandedFloat { exponent: band * BAND, digits: 1 }.unit();
        let bands = (0..=self.highest).rev().zip(self.bands);
        bands.fold(0.0, |sum, (band, digits)| sum + digits as f64 * unit(band))
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn sum(terms: &[f64]) -> OrderFreeSum {
        let mut sum = OrderFreeSum::default();
        terms.iter().for_each(|&term| sum.add(term));
        sum
    }

    #[test]
    fn one_term_is_its_own_sum() {
        for term in [0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 0.1, 1.0, f64::MAX, f64::INFINITY] {
            assert_eq!(sum(&[term]).value(), term);
        }
    }

    #[test]
    fn no_order_or_grouping_changes_a_digit() {
        let rng = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for range in [-1.0..1.0, -30.0..30.0, -323.0..-300.0, -323.0..300.0] {
            let mut terms =
                Vec::from_iter((0..500).map(|_| 10f64.powf(rng.random_range(range.clone()))));
            let (first, plain) = (sum(&terms).value(), terms.iter().sum::<f64>());
            assert!((first - plain).abs() <= 1e-13 * plain);
            terms.shuffle(rng);
            let mut merged = sum(&terms[..7]);
            merged.merge(&sum(&terms[7..]));
            assert_eq!(merged.value(), first);
        }
    }
}
