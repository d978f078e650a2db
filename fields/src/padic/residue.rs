//! The residue field, whose modulus also defines the unramified ring.

use num_integer::Integer as _;
use smallvec::{SmallVec, smallvec};

type Coefficients = SmallVec<[u64; 16]>;

/// `GF(p)[y]/(y^k - tail)`, for an odd prime below `2^32`.
#[derive(Debug)]
pub(crate) struct ResidueField {
    pub prime: u64,
    pub degree: usize,
    /// The non-zero terms `(exponent, coefficient)` of `y^k`, ascending. They are lifted to the
    /// integers in `1..p`, so that reducing a product only adds small multiples.
    pub tail: SmallVec<[(usize, u64); 8]>,
}

impl ResidueField {
    /// From a monic irreducible modulus, given from the constant term up.
    pub fn new(prime: u64, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let terms = modulus[..degree].iter().enumerate();
        let tail = terms.filter(|&(_, &c)| c != 0).map(|(j, c)| (j, prime - c));
        Self {
            prime,
            degree,
            tail: tail.collect(),
        }
    }

    /// The defining polynomial over Z, from the constant term up.
    pub fn lifted_modulus(&self) -> Vec<i64> {
        let mut modulus = vec![0; self.degree + 1];
        modulus[self.degree] = 1;
        for &(j, c) in &self.tail {
            modulus[j] = -(c as i64);
        }
        modulus
    }

    /// The inverse of an element by Euclid's algorithm; `None` for zero.
    pub(super) fn inverse(&self, element: &[u64]) -> Option<Coefficients> {
        let (p, k) = (self.prime, self.degree);
        let invert = |a: u64| (a as i64).extended_gcd(&(p as i64)).x.rem_euclid(p as i64) as u64;
        let top = |a: &[u64]| a.iter().rposition(|&c| c != 0);
        let mut a: Coefficients = smallvec![0; k + 1];
        let (mut u, mut v) = (a.clone(), a.clone());
        let mut b = Coefficients::from_slice(element);
        (a[k], v[0]) = (1, 1);
        for &(j, c) in &self.tail {
            a[j] = p - c;
        }
        // Throughout, a = u * element and b = v * element.
        loop {
            let degree = top(&b)?;
            let unit = invert(b[degree]);
            if degree == 0 {
                return Some(v[..k].iter().map(|c| c * unit % p).collect());
            }
            while let Some(shift) = top(&a).and_then(|high| high.checked_sub(degree)) {
                let factor = p - a[shift + degree] * unit % p;
                for (target, source) in [(&mut a, &b[..=degree]), (&mut u, &v[..=k - degree])] {
                    for (x, y) in target[shift..].iter_mut().zip(source) {
                        *x = (*x + factor * y) % p;
                    }
                }
            }
            std::mem::swap(&mut a, &mut b);
            std::mem::swap(&mut u, &mut v);
        }
    }
}
