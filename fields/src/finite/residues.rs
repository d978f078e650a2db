//! Plain data: residues modulo a prime of any size, and roots in a finite field.

use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;

/// The words that a residue takes: one exactly if the prime is below `2^63`.
pub(crate) fn limbs(prime: &Integer) -> usize {
    prime.significant_bits() as usize / 64 + 1
}

/// A vector of residues in `0..p`, such as a polynomial over GF(p) from the constant term up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Residues {
    /// The words in each residue; see [`limbs`].
    pub(crate) limbs: usize,
    /// The residues in turn, each from its lowest word up. For `p < 2^63`, simply the residues.
    pub(crate) words: Vec<u64>,
}

impl Residues {
    /// Residues modulo a prime below `2^63`.
    pub(crate) fn from_words(words: Vec<u64>) -> Self {
        Self { limbs: 1, words }
    }

    /// The residues of any integers.
    pub(crate) fn from_integers<'a>(
        prime: &Integer,
        integers: impl IntoIterator<Item = &'a Integer>,
    ) -> Self {
        let limbs = limbs(prime);
        let mut words = Vec::new();
        for integer in integers {
            let end = words.len() + limbs;
            words.extend(integer.clone().rem_euc(prime).as_limbs());
            words.resize(end, 0);
        }
        Self { limbs, words }
    }

    /// The number of residues.
    pub(crate) fn len(&self) -> usize {
        self.words.len() / self.limbs
    }

    /// The residues as integers.
    pub(crate) fn integers(&self) -> Vec<Integer> {
        (self.words.chunks_exact(self.limbs))
            .map(|words| Integer::from_digits(words, Order::Lsf))
            .collect()
    }
}

/// All roots of a separable product of factors, in a field `GF(p^k) = GF(p)[y]/(modulus)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ResidueRoots {
    /// The characteristic `p`.
    pub(crate) prime: Integer,
    /// Monic and irreducible, with `k + 1` coefficients.
    pub(crate) modulus: Residues,
    /// The `k` coefficients of each root, factor by factor. Each cycle of Frobenius is
    /// consecutive: it maps a root to the next, and the last to the first.
    pub(crate) roots: Vec<Residues>,
    /// The number of roots of each factor.
    pub(crate) factor_degrees: Vec<usize>,
    /// The images of the roots under Frobenius.
    pub(crate) frobenius: Vec<usize>,
    /// The factors are defined over `GF(p^base_degree)`, and Frobenius raises to that power.
    pub(crate) base_degree: usize,
}

impl ResidueRoots {
    /// The degree `k` of the field over GF(p).
    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }
}
