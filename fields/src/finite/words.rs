//! Exact polynomials over a [`GaloisField`], as the words of their coefficients.
//!
//! A polynomial has whole coefficients, and no zero on top. Long ones go to FLINT.

use rug::Integer;

use super::arithmetic::Arithmetic;
use super::{GaloisField, Modulus, Representation, dense, factor, with_arithmetic};
use crate::flint::nmod;
use crate::{Control, FieldError};

/// The length from which FLINT is quicker.
const LONG: usize = 24;

impl GaloisField {
    /// The polynomial with these words, which may end in zeros or in part of a coefficient.
    pub(crate) fn normalise(&self, mut a: Vec<u64>) -> Vec<u64> {
        let len = a.iter().rposition(|&word| word != 0).map_or(0, |i| i + 1);
        a.resize(len.next_multiple_of(self.width()), 0);
        a
    }

    /// The constant 1.
    pub(crate) fn one(&self) -> Vec<u64> {
        self.normalise(vec![1])
    }

    /// The number of coefficients.
    pub(crate) fn length(&self, a: &[u64]) -> usize {
        a.len().div_ceil(self.width())
    }

    pub(crate) fn add(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if let Some(p) = self.word_prime() {
            let mut sum = long.to_vec();
            sum.iter_mut()
                .zip(short)
                .for_each(|(x, y)| *x = p.add(*x, *y));
            return self.normalise(sum);
        }
        with_arithmetic!(self, k => {
            let mut sum = dense::read(k, long);
            dense::add_assign(k, &mut sum, &dense::read(k, short));
            dense::write(k, &sum)
        })
    }

    pub(crate) fn neg(&self, a: &[u64]) -> Vec<u64> {
        with_arithmetic!(self, k => {
            dense::write(k, &dense::scale(k, dense::read(k, a), &Arithmetic::neg(k, &k.one())))
        })
    }

    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        // Powers of the variable are split off, which makes monomials cheap.
        let width = self.width();
        let zeros = |a: &[u64]| a.iter().position(|&word| word != 0).map(|i| i - i % width);
        let (Some(i), Some(j)) = (zeros(a), zeros(b)) else {
            return Vec::new();
        };
        let (a, b) = (&a[i..], &b[j..]);
        let long = a.len().min(b.len()) >= LONG * width * width;
        let mut product = match (&self.representation, long.then(|| self.word_prime())) {
            (Representation::Word(p), None) => dense::mul(p, a, b),
            (Representation::Word(p), _) => nmod::mul(p, a, b),
            (_, Some(Some(p))) => self.kronecker(&p, a, b),
            _ => with_arithmetic!(self, k => {
                dense::write(k, &dense::mul(k, &dense::read(k, a), &dense::read(k, b)))
            }),
        };
        product.splice(..0, std::iter::repeat_n(0, i + j));
        product
    }

    /// The product by Kronecker's substitution.
    fn kronecker(&self, p: &Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
        let r = self.degree();
        let spread = |a: &[u64]| -> Vec<u64> {
            let padded = |c| {
                <[u64]>::iter(c)
                    .copied()
                    .chain(std::iter::repeat_n(0, r - 1))
            };
            a.chunks(r).flat_map(padded).collect()
        };
        let mut product = Vec::with_capacity(a.len() + b.len());
        for wide in nmod::mul(p, &spread(a), &spread(b)).chunks(2 * r - 1) {
            let end = product.len() + r;
            product.extend(dense::remainder(p, wide.to_vec(), &self.modulus.words));
            product.resize(end, 0);
        }
        product
    }

    #[cfg(test)]
    pub(crate) fn pow(&self, a: &[u64], exponent: usize) -> Vec<u64> {
        super::arithmetic::bits(&[exponent as u64]).fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if bit { self.mul(&square, a) } else { square }
        })
    }

    /// The inverse of the leading coefficient of a non-zero polynomial.
    pub(crate) fn leading_inverse(&self, a: &[u64]) -> Vec<u64> {
        let leading = &a[(self.length(a) - 1) * self.width()..];
        with_arithmetic!(self, k => k.words(&Arithmetic::inverse(k, &k.read(leading))))
    }

    /// The quotient by the monic `b`.
    pub(crate) fn quotient(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if let Representation::Word(p) = &self.representation
            && b.len() >= LONG
            && let Some(quotient) = nmod::quotient(p, a, b)
        {
            return quotient;
        }
        with_arithmetic!(self, k => {
            dense::write(k, &dense::quotient(k, dense::read(k, a), &dense::read(k, b)))
        })
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if self.length(a) == 1 || self.length(b) == 1 {
            return self.one();
        }
        if let Representation::Word(p) = &self.representation {
            return nmod::gcd(p, a, b);
        }
        with_arithmetic!(self, k => {
            let gcd = dense::gcd(k, dense::read(k, a), dense::read(k, b), &Control::default());
            dense::write(k, &dense::monic(k, gcd.expect("there is no deadline")))
        })
    }

    /// The least common multiple of monic polynomials.
    pub(crate) fn lcm(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.mul(a, &self.quotient(b, &self.gcd(a, b)))
    }

    /// The polynomial whose `p`-th power is `a`, if there is one.
    pub(crate) fn pth_root(&self, a: &[u64]) -> Option<Vec<u64>> {
        let p = self.prime.to_usize().unwrap_or(usize::MAX);
        with_arithmetic!(self, k => {
            let a = dense::read(k, a);
            dense::derivative(k, &a).is_empty().then(|| {
                let root = a.iter().step_by(p).map(|c| k.conjugate(c, k.degree() - 1));
                dense::write(k, &root.collect::<Vec<_>>())
            })
        })
    }

    /// The product of the distinct irreducible factors of the monic `a`.
    pub(crate) fn radical(&self, a: &[u64]) -> Vec<u64> {
        let (mut radical, mut rest) = (self.one(), a.to_vec());
        while self.length(&rest) > 1 {
            if let Some(root) = self.pth_root(&rest) {
                rest = root;
                continue;
            }
            let derivative = with_arithmetic!(self, k => {
                dense::write(k, &dense::derivative(k, &dense::read(k, &rest)))
            });
            // The factors whose multiplicity is prime to p are removed altogether.
            let tame = self.quotient(&rest, &self.gcd(&rest, &derivative));
            radical = self.mul(&radical, &tame);
            let mut common = tame;
            while self.length(&common) > 1 {
                rest = self.quotient(&rest, &common);
                common = self.gcd(&rest, &self.mul(&common, &common));
            }
        }
        radical
    }

    /// Whether the monic non-constant `f` is irreducible.
    pub(crate) fn is_irreducible(&self, f: &[u64], control: &Control) -> Result<bool, FieldError> {
        with_arithmetic!(self, k => factor::is_irreducible(k, &dense::read(k, f), control))
    }

    /// The monic irreducible factors of the monic separable `f`.
    pub(crate) fn factor(&self, f: &[u64], control: &Control) -> Result<Vec<Vec<u64>>, FieldError> {
        with_arithmetic!(self, k => {
            let factors = factor::irreducible_factors(k, &dense::read(k, f), control)?;
            Ok(factors.iter().map(|factor| dense::write(k, factor)).collect())
        })
    }

    /// The constant that is the image of an integer.
    pub(crate) fn integer(&self, n: &Integer) -> Vec<u64> {
        self.normalise(super::Residues::from_integers(&self.prime, [n]).words)
    }
}
