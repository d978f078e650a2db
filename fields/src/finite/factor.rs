//! Distinct-degree and equal-degree factorisation (Cantor and Zassenhaus, 1981).

use rand::Rng;

use super::arithmetic::Arithmetic;
use super::dense::{self, Dense};
use crate::local::Cycles;
use crate::{Control, FieldError};

/// Past this degree the matrix of a power map would take too much memory.
const MATRIX_DEGREE: usize = 1024;

/// Up to this order of the field, roots are found by trying every element.
const SEARCH_ORDER: u64 = 128;

/// The map `a -> a^(p^times)` modulo a monic polynomial.
pub(super) struct PowerMap<'a, K: Arithmetic> {
    field: &'a K,
    modulus: &'a [K::Element],
    times: usize,
    exponent: rug::Integer,
    /// The image of `x`.
    image: Dense<K>,
    /// The images of the powers of `x`, as columns; empty until first needed.
    matrix: Vec<K::Element>,
}

impl<'a, K: Arithmetic> PowerMap<'a, K> {
    pub(super) fn new(
        field: &'a K,
        modulus: &'a [K::Element],
        times: usize,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let exponent = rug::ops::Pow::pow(field.characteristic(), times as u32);
        let x = [field.zero(), field.one()];
        Ok(Self {
            image: dense::pow_mod(field, &x, exponent.as_limbs(), modulus, control)?,
            matrix: Vec::new(),
            field,
            modulus,
            times,
            exponent,
        })
    }

    /// The image of a reduced polynomial.
    pub(super) fn apply(
        &mut self,
        a: &[K::Element],
        control: &Control,
    ) -> Result<Dense<K>, FieldError> {
        let (k, n) = (self.field, self.modulus.len() - 1);
        if n > MATRIX_DEGREE || self.exponent <= 4 && k.is_binary() {
            return dense::pow_mod(k, a, self.exponent.as_limbs(), self.modulus, control);
        }
        if self.matrix.is_empty() {
            let step = dense::multiplication_matrix(k, &self.image, self.modulus);
            self.matrix.resize(n * n, k.zero());
            self.matrix[0] = k.one();
            let mut column = self.image.clone();
            for i in 1..n {
                dense::poll(control, n)?;
                if i > 1 {
                    column = dense::apply(k, &step, n, &column);
                }
                for (j, c) in column.iter().enumerate() {
                    self.matrix[j * n + i] = c.clone();
                }
            }
        }
        if self.times == k.degree() {
            return Ok(dense::apply(k, &self.matrix, n, a));
        }
        let twisted: Dense<K> = a.iter().map(|c| k.conjugate(c, self.times)).collect();
        Ok(dense::apply(k, &self.matrix, n, &twisted))
    }
}

/// The common divisor of `f` and `power - x`, not made monic.
fn fixed_part<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    power: &[K::Element],
    control: &Control,
) -> Result<Dense<K>, FieldError> {
    let mut difference = power.to_vec();
    dense::add_assign(k, &mut difference, &[k.zero(), k.neg(&k.one())]);
    dense::gcd(k, f.to_vec(), difference, control)
}

/// For each degree, the product of the irreducible factors of the monic separable `f` that have it.
fn distinct_degree<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<Vec<(usize, Dense<K>)>, FieldError> {
    let (mut parts, mut rest) = (Vec::new(), f.to_vec());
    if f.len() > 2 {
        let mut frobenius = PowerMap::new(k, f, k.degree(), control)?;
        let mut power = frobenius.image.clone();
        let mut degree = 1;
        while rest.len() > 2 * degree {
            dense::poll(control, f.len())?;
            if degree > 1 {
                power = frobenius.apply(&power, control)?;
            }
            let part = fixed_part(k, &rest, &power, control)?;
            if part.len() > 1 {
                let part = dense::monic(k, part);
                rest = dense::quotient(k, rest, &part);
                parts.push((degree, part));
            }
            degree += 1;
        }
    }
    if rest.len() > 1 {
        parts.push((rest.len() - 1, rest));
    }
    Ok(parts)
}

/// The degrees of the irreducible factors of the monic `f`, in ascending order, if it is separable.
pub(super) fn degrees<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<Option<Cycles>, FieldError> {
    if !dense::is_separable(k, f, control)? {
        return Ok(None);
    }
    let parts = distinct_degree(k, f, control)?.into_iter();
    let repeated =
        |(d, part): (usize, Dense<K>)| std::iter::repeat_n(d as u32, (part.len() - 1) / d);
    Ok(Some(parts.flat_map(repeated).collect()))
}

/// Whether the monic non-constant `f` is irreducible. It stops at the first small factor
/// (Ben-Or, 1981).
pub(super) fn is_irreducible<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<bool, FieldError> {
    let mut frobenius = PowerMap::new(k, f, k.degree(), control)?;
    let mut power = frobenius.image.clone();
    for degree in 1..=(f.len() - 1) / 2 {
        control.check()?;
        // Most polynomials fail before the matrix would pay for itself.
        if degree * 2 * frobenius.exponent.significant_bits() as usize > f.len() && degree > 1 {
            power = frobenius.apply(&power, control)?;
        } else if degree > 1 {
            power = dense::pow_mod(k, &power, frobenius.exponent.as_limbs(), f, control)?;
        }
        if fixed_part(k, f, &power, control)?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Splits the monic `f` by a polynomial whose values at its roots lie in GF(p), if they differ
/// enough. The factor of smaller degree comes first.
pub(super) fn split<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    trace: &[K::Element],
    control: &Control,
) -> Result<Option<[Dense<K>; 2]>, FieldError> {
    let mut selector = dense::remainder(k, trace.to_vec(), f);
    if selector.len() < 2 {
        return Ok(None);
    }
    if !k.is_binary() {
        let half = k.characteristic() >> 1u32;
        selector = dense::pow_mod(k, &selector, half.as_limbs(), f, control)?;
        dense::add_assign(k, &mut selector, &[k.one()]);
    }
    let part = dense::gcd(k, f.to_vec(), selector, control)?;
    if part.len() == 1 || part.len() == f.len() {
        return Ok(None);
    }
    let part = dense::monic(k, part);
    let mut parts = [dense::quotient(k, f.to_vec(), &part), part];
    parts.sort_by_key(Vec::len);
    Ok(Some(parts))
}

/// Appends the factors of the monic separable `f`, which all have this degree.
fn equal_degree<K: Arithmetic>(
    k: &K,
    f: Dense<K>,
    degree: usize,
    factors: &mut Vec<Dense<K>>,
    rng: &mut impl Rng,
    control: &Control,
) -> Result<(), FieldError> {
    if f.len() == degree + 1 {
        factors.push(f);
        return Ok(());
    }
    if degree == 1 && k.saturated_order() <= SEARCH_ORDER {
        let elements = (0..k.saturated_order()).map(|index| k.element_at(index));
        let roots = elements.filter(|x| k.is_zero(&dense::evaluate(k, &f, x)));
        factors.extend(roots.take(f.len() - 1).map(|x| vec![k.neg(&x), k.one()]));
        return Ok(());
    }
    let conjugates = degree * k.degree();
    let mut frobenius = (conjugates > 1)
        .then(|| PowerMap::new(k, &f, 1, control))
        .transpose()?;
    let mut pending = vec![f.clone()];
    while !pending.is_empty() {
        control.check()?;
        let len = if degree == 1 { 2 } else { f.len() - 1 };
        let mut power: Dense<K> = (0..len).map(|_| k.random(rng)).collect();
        dense::trim(k, &mut power);
        let mut trace = power.clone();
        if let Some(frobenius) = &mut frobenius {
            for _ in 1..conjugates {
                dense::poll(control, f.len())?;
                power = frobenius.apply(&power, control)?;
                dense::add_assign(k, &mut trace, &power);
            }
        }
        for piece in std::mem::take(&mut pending) {
            match split(k, &piece, &trace, control)? {
                None => pending.push(piece),
                Some(parts) => {
                    for part in parts {
                        let done = part.len() == degree + 1;
                        if done { &mut *factors } else { &mut pending }.push(part);
                    }
                }
            }
        }
    }
    Ok(())
}

/// The monic irreducible factors of the monic separable `f`, by ascending degree.
pub(super) fn irreducible_factors<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<Vec<Dense<K>>, FieldError> {
    let (mut factors, mut rng) = (Vec::new(), control.rng(0xed));
    for (degree, part) in distinct_degree(k, f, control)? {
        equal_degree(k, part, degree, &mut factors, &mut rng, control)?;
    }
    Ok(factors)
}

/// The distinct roots in `k` of the monic non-constant `f`, in the order of their words.
pub(crate) fn roots<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<Vec<K::Element>, FieldError> {
    let x = [k.zero(), k.one()];
    let power = dense::pow_mod(k, &x, k.order().as_limbs(), f, control)?;
    let part = fixed_part(k, f, &power, control)?;
    let mut factors = Vec::new();
    if part.len() > 1 {
        let (part, mut rng) = (dense::monic(k, part), control.rng(0xed));
        equal_degree(k, part, 1, &mut factors, &mut rng, control)?;
    }
    let mut roots: Vec<_> = factors.iter().map(|factor| k.neg(&factor[0])).collect();
    roots.sort_by_cached_key(|root| k.words(root));
    Ok(roots)
}
