//! One approximate congruence on the unknowns of a knapsack.

use rug::Integer;
use rug::ops::RemRounding;

/// A condition on the solutions `z`: the sum of `z[i] * residues[i]` is within `noise` of a
/// multiple of `modulus`.
#[derive(Clone)]
pub(crate) struct Column {
    pub residues: Vec<Integer>,
    pub modulus: Integer,
    pub noise: Integer,
}

impl Column {
    /// So many leading bits of `residue / modulus` see less than half a unit of noise.
    pub fn clean_bits(&self) -> u32 {
        (self.modulus.significant_bits()).saturating_sub(self.noise.significant_bits() + 2)
    }

    /// The fractions `residue / modulus` in `[0, 1)`, times `2^bits`, rounded down.
    pub fn fractions(&self, bits: u32) -> impl Iterator<Item = Integer> {
        let fraction =
            move |x: &Integer| (x.clone().rem_euc(&self.modulus) << bits) / &self.modulus;
        self.residues.iter().map(fraction)
    }
}

/// Reads the fractions of a column from the top, rounded to the nearest at each length.
pub(super) struct Reader {
    /// The fractions, with one bit more than will be read.
    fractions: Vec<Integer>,
    pub length: u32,
    pub position: u32,
}

impl Reader {
    pub fn new(column: &Column) -> Self {
        let length = column.clean_bits();
        Self {
            fractions: column.fractions(length + 1).collect(),
            length,
            position: 0,
        }
    }

    /// By how much the rounded fractions grow beyond a shift, when `bits` more are read.
    pub fn digits(&self, bits: u32) -> Vec<i64> {
        let lowest = self.length - self.position - bits;
        let digit = |x: &Integer| {
            let window = (0..=bits).map(|k| i64::from(x.get_bit(lowest + k)) << k);
            let window: i64 = window.sum();
            // Nothing has been rounded up before the first bit.
            let carried = (window >> bits) * i64::from(self.position > 0);
            ((window + 1) >> 1) - (carried << bits)
        };
        self.fractions.iter().map(digit).collect()
    }
}
