//! Whether a Galois group over `GF(q)(t)` is even, from a discriminant found by interpolation.
//!
//! In odd characteristic the group is even if the discriminant is a square. In characteristic 2
//! the discriminant is always a square `δ^2`, and the group is even if Berlekamp's (1976) sum
//! `β = Σ r_i r_j / (r_i + r_j)^2` over `i < j` has the form `s^2 + s`.

use super::fractions::parts;
use super::scaling::{denominator, ground};
use crate::finite::dense::{self, Dense};
use crate::finite::{
    Arithmetic, Embedding, Interpolation, berlekamp_sum, discriminant, roots_in_field,
    with_arithmetic,
};
use crate::{Control, FieldError, Polynomial};

/// `None` if the discriminant is so long that a descent, which is quasi-linear, is quicker.
pub(super) fn is_even(f: &Polynomial, control: &Control) -> Result<Option<bool>, FieldError> {
    let (n, constants) = (f.degree(), &ground(f.field()).constants);
    if n < 2 {
        return Ok(Some(true));
    }
    let monic = f.monic()?;
    let common = denominator(constants, monic.values());
    let primitive: Vec<_> = (monic.values().iter().map(parts))
        .map(|(a, d)| constants.mul(a, &constants.quotient(&common, d.unwrap_or(&[1]))))
        .collect();
    let lengths: Vec<_> = primitive.iter().map(|c| constants.length(c)).collect();
    let bound = degree_bound(&lengths);
    if bound > (300 + 15 * n * n).min(1000 + 200 * n) {
        return Ok(None);
    }
    // Zeros of the leading coefficient, and in characteristic 2 those of δ, are of no use.
    let points = bound + lengths[n] + if constants.prime == 2 { bound / 2 } else { 0 };
    let order = with_arithmetic!(constants, k => k.saturated_order());
    let degree = (1..).find(|&d| order.saturating_pow(d) >= points as u64);
    let field = constants.extension(degree.unwrap_or(1) as usize, control)?;
    with_arithmetic!(field, k => {
        let embedding = Embedding::new(constants, &field, k, control)?;
        let f: Vec<_> = primitive.iter().map(|c| embedding.polynomial(k, c)).collect();
        decide(k, constants.degree(), &f, bound, control)
    })
}

/// Bounds the degree in `t` of the discriminant, and of its product with `β`, from the lengths of
/// the coefficients. Both are forms of degree `2n - 2` in those, and of weight `n(n - 1)`.
fn degree_bound(lengths: &[usize]) -> usize {
    let n = lengths.len() - 1;
    let largest = lengths.iter().max().map_or(0, |length| length - 1);
    let excess = |i: usize| (lengths[i].saturating_sub(lengths[n]) * n * (n - 1)) / (n - i);
    let by_weight = (2 * n - 2) * (lengths[n] - 1) + (0..n).map(excess).max().unwrap_or(0);
    by_weight.min((2 * n - 2) * largest)
}

/// `f` lies over `GF(q)[t]`, where `q = p^r`, and `k` has enough points.
fn decide<K: Arithmetic>(
    k: &K,
    r: usize,
    f: &[Dense<K>],
    bound: usize,
    control: &Control,
) -> Result<Option<bool>, FieldError> {
    let n = f.len() - 1;
    let longest = f.iter().map(Vec::len).max().unwrap_or(0);
    let mut interpolation = Interpolation::new(k, r);
    // An inseparable polynomial has no useful points, so the search has an end.
    let mut indices = 0..k.saturated_order().min(2 * (bound + longest) as u64);
    while interpolation.points() <= bound {
        dense::poll(control, n + bound / 16)?;
        let Some(t) = indices.next().map(|index| k.element_at(index)) else {
            return Ok(None);
        };
        if interpolation.has_conjugate(&t) {
            continue;
        }
        let powers = k.powers(&t, longest);
        let values: Dense<K> = f.iter().map(|c| k.dot(c.iter().zip(&powers))).collect();
        if k.is_zero(&values[n]) {
            continue;
        }
        let scale = k.pow(&values[n], &[2 * n as u64 - 2]);
        let values = dense::monic(k, values);
        let square = k.mul(&scale, &discriminant(k, &values));
        if !k.is_binary() {
            interpolation.add(&t, &[square]);
        } else if !k.is_zero(&square) {
            let numerator = k.mul(&square, &berlekamp_sum(k, &values));
            interpolation.add(&t, &[square, numerator]);
        }
    }
    match &interpolation.into_polynomials()[..] {
        [square, numerator] => {
            let delta: Dense<K> = square
                .iter()
                .step_by(2)
                .map(|c| square_root(k, c))
                .collect();
            let solution = solve_quadratic(k, &delta, numerator, control)?;
            Ok(Some(solution.is_some_and(|u| {
                u.iter().all(|c| k.conjugate(c, r) == *c)
            })))
        }
        [square] if !square.is_empty() => Ok(Some(is_square(k, r, square))),
        _ => Ok(None),
    }
}

/// The square root in characteristic 2.
fn square_root<K: Arithmetic>(k: &K, c: &K::Element) -> K::Element {
    k.conjugate(c, k.degree() - 1)
}

/// Whether the non-zero `a` is a square in `GF(p^r)[t]`, for odd `p`.
fn is_square<K: Arithmetic>(k: &K, r: usize, a: &[K::Element]) -> bool {
    let half = rug::ops::Pow::pow(k.characteristic(), r as u32) >> 1u32;
    if a.len().is_multiple_of(2) || k.pow(&a[a.len() - 1], half.as_limbs()) != k.one() {
        return false;
    }
    let (a, top) = (dense::monic(k, a.to_vec()), a.len() / 2);
    let one_half = k.inverse(&k.integer(2));
    let mut root = vec![k.zero(); top + 1];
    root[top] = k.one();
    for j in (0..top).rev() {
        let known = dense::product_term(k, &root, &root, top + j);
        root[j] = k.mul(&k.sub(&a[top + j], &known), &one_half);
    }
    dense::mul(k, &root, &root) == a
}

/// A polynomial `u` with `u^2 + δ u = a` in characteristic 2, found from the top down. The only
/// other is `u + δ`.
fn solve_quadratic<K: Arithmetic>(
    k: &K,
    delta: &[K::Element],
    a: &[K::Element],
    control: &Control,
) -> Result<Option<Dense<K>>, FieldError> {
    let e = delta.len() - 1;
    let inverse = k.inverse(&delta[e]);
    let mut u = vec![k.zero(); e.max(a.len() / 2) + 1];
    let residual = |u: &[K::Element], i: usize| {
        let mut sum = dense::product_term(k, delta, u, i);
        if i.is_multiple_of(2) {
            sum = k.add(&sum, &k.frobenius(&u[i / 2]));
        }
        a.get(i).map_or(sum.clone(), |c| k.add(c, &sum))
    };
    for j in (0..u.len()).rev() {
        let rest = residual(&u, j + j.max(e));
        u[j] = match j.cmp(&e) {
            std::cmp::Ordering::Greater => square_root(k, &rest),
            std::cmp::Ordering::Less => k.mul(&rest, &inverse),
            std::cmp::Ordering::Equal => {
                match roots_in_field(k, &[rest, delta[e].clone(), k.one()], control)?.pop() {
                    Some(root) => root,
                    None => return Ok(None),
                }
            }
        };
    }
    let solved = (0..2 * u.len()).all(|i| k.is_zero(&residual(&u, i)));
    Ok(solved.then_some(u))
}
