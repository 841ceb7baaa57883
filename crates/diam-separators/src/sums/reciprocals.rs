//! Sums of one over a number of hops, in fixed point, so that their order cannot change a digit.

use multiversion::multiversion;

const ONE: u128 = 1 << 96;

/// A reciprocal is cut into limbs, whose products with counts vector units can add up.
const LIMBS: usize = 4;
const LIMB_BITS: usize = 25;
const _: () = assert!(ONE < 1 << (LIMBS * LIMB_BITS));

/// For each limb, that of one over each number of hops. Zero hops count for nothing.
pub(crate) struct Reciprocals([Vec<u32>; LIMBS]);

impl Reciprocals {
    pub fn below(end: usize) -> Self {
        Self(std::array::from_fn(|limb| {
            let reciprocals = (0..end).map(|hops| ONE.checked_div(hops as u128).unwrap_or(0));
            reciprocals.map(|it| ((it >> (limb * LIMB_BITS)) % (1 << LIMB_BITS)) as u32).collect()
        }))
    }

    /// The sum over targets that are counted by their hops beyond `offset`, as far as the table goes.
    /// There are fewer than 2³² of them.
    pub fn sum(&self, counts: &[u32], offset: usize) -> u128 {
        let limbs = self.0.each_ref().map(|limbs| limbs.get(offset..).unwrap_or_default());
        let sums = products(counts, limbs).into_iter().enumerate();
        sums.map(|(limb, sum)| u128::from(sum) << (limb * LIMB_BITS)).sum()
    }

    pub fn to_f64(sum: u128) -> f64 {
        sum as f64 / ONE as f64
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn products(counts: &[u32], [a, b, c, d]: [&[u32]; LIMBS]) -> [u64; LIMBS] {
    let mut sums = [0; LIMBS];
    for ((((&count, &a), &b), &c), &d) in counts.iter().zip(a).zip(b).zip(c).zip(d) {
        for (sum, limb) in sums.iter_mut().zip([a, b, c, d]) {
            *sum += u64::from(count) * u64::from(limb);
        }
    }
    sums
}
