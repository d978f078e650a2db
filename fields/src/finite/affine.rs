//! Affine polynomials `c + a_0 x + a_1 x^p + ... + x^(p^d)`, by linear algebra.
//!
//! Their roots form an affine space over GF(p), on which Frobenius acts by an affine map.

use super::arithmetic::Arithmetic;
use super::{Modulus, dense};
use crate::local::Cycles;

/// The coefficients of `1, x, x^p, ..., x^(p^d)`, if `f` has no other terms, `d >= 1`, and it is
/// separable.
pub(super) fn coefficients<K: Arithmetic>(k: &K, f: &[K::Element]) -> Option<Vec<K::Element>> {
    let (&[p], n) = (k.prime(), f.len() as u64 - 1) else {
        return None;
    };
    if n < p || k.is_zero(&f[1]) || p.pow(n.ilog(p)) != n {
        return None;
    }
    let exponents = (0..=n.ilog(p)).map(|i| p.pow(i) as usize);
    let coefficients: Vec<_> = [0]
        .into_iter()
        .chain(exponents)
        .map(|i| f[i].clone())
        .collect();
    let terms = |a: &[K::Element]| a.iter().filter(|c| !k.is_zero(c)).count();
    (terms(&coefficients) == terms(f)).then_some(coefficients)
}

/// Brings the rows to reduced echelon form, choosing pivots from the last column down, and returns
/// the pivot of each row that is left.
fn eliminate<K: Arithmetic>(k: &K, rows: &mut [Vec<K::Element>]) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in (0..rows[0].len()).rev() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&i| !k.is_zero(&rows[i][column])) else {
            continue;
        };
        rows.swap(rank, found);
        let unit = k.inverse(&rows[rank][column]);
        let pivot = dense::scale(k, std::mem::take(&mut rows[rank]), &unit);
        for row in rows.iter_mut() {
            if let Some(c) = row.get(column).filter(|c| !k.is_zero(c)).cloned() {
                for (x, y) in row[..=column].iter_mut().zip(&pivot) {
                    *x = k.sub(x, &k.mul(&c, y));
                }
            }
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    pivots
}

/// The cycle type of Frobenius, in ascending order, from the [`coefficients`].
///
/// Modulo `f`, the span of `1, x, ..., x^(p^(d-1))` is the space of affine functions on the roots.
/// The fixed points of a power `F` of Frobenius are the zeros of the image of `F - 1`: none if that
/// has a constant, and otherwise `p^(d - rank)`.
pub(super) fn cycle_type<K: Arithmetic>(k: &K, f: &[K::Element]) -> Cycles {
    let (p, d) = (k.prime()[0] as u32, f.len() - 2);
    let pth_power = |v: &Vec<K::Element>| {
        let top = k.frobenius(&v[d]);
        let shifted = |i: usize| match i {
            1 => k.zero(),
            _ => k.frobenius(&v[i.saturating_sub(1)]),
        };
        Some(
            (0..=d)
                .map(|i| k.sub(&shifted(i), &k.mul(&top, &f[i])))
                .collect(),
        )
    };
    let unit = |i: usize| {
        (0..=d)
            .map(|j| k.integer((i == j).into()))
            .collect::<Vec<_>>()
    };
    let powers_of_x = std::iter::successors(Some(unit(1)), pth_power);
    let mut power: Vec<_> = powers_of_x.skip(k.degree()).take(d).collect();
    let columns: Vec<Vec<_>> = (0..=d)
        .map(|j| {
            [&unit(0)]
                .into_iter()
                .chain(&power)
                .map(|row| row[j].clone())
                .collect()
        })
        .collect();
    let (mut cycles, mut rest, mut length) = (Cycles::new(), p.pow(d as u32), 1);
    let mut moved = power.clone();
    while rest >= 2 * length {
        for (i, row) in power.iter_mut().enumerate() {
            let image = &mut moved[i];
            image.clone_from(row);
            for (entry, column) in row.iter_mut().zip(&columns) {
                *entry = k.dot(image.iter().zip(column));
            }
            image[i + 1] = k.sub(&image[i + 1], &k.one());
        }
        let pivots = eliminate(k, &mut moved);
        if !pivots.contains(&0) {
            let shorter: u32 = cycles.iter().filter(|&&c| length % c == 0).sum();
            let points = p.pow((d - pivots.len()) as u32) - shorter;
            cycles.extend(std::iter::repeat_n(length, (points / length) as usize));
            rest -= points;
        }
        length += 1;
    }
    cycles.extend((rest > 0).then_some(rest));
    cycles
}

/// All roots, from the [`coefficients`] of a polynomial that splits in `l`.
pub(super) fn roots<L: Arithmetic>(l: &L, f: &[L::Element]) -> Vec<L::Element> {
    let (prime, k) = (Modulus::new(l.prime()[0]), l.degree());
    // One equation for each coordinate: the constant term, then the images of the basis.
    let mut rows: Vec<_> = l.words(&f[0]).into_iter().map(|c| vec![c]).collect();
    for j in 0..k {
        let mut basis = vec![0; j + 1];
        basis[j] = 1;
        let powers = std::iter::successors(Some(l.read(&basis)), |x| Some(l.frobenius(x)));
        let powers: Vec<_> = powers.take(f.len() - 1).collect();
        let image = l.words(&l.dot(powers.iter().zip(&f[1..])));
        rows.iter_mut().zip(image).for_each(|(row, c)| row.push(c));
    }
    let pivots = eliminate(&prime, &mut rows);
    let solution = |free: usize| {
        let mut vector = vec![0; k + 1];
        vector[free] = 1;
        for (row, &pivot) in rows.iter().zip(&pivots) {
            vector[pivot] = prime.neg(row[free]);
        }
        l.read(&vector[1..])
    };
    let mut roots = vec![solution(0)];
    for direction in (1..=k).filter(|j| !pivots.contains(j)).map(solution) {
        for i in 0..roots.len() * (prime.value() as usize - 1) {
            roots.push(l.add(&roots[i], &direction));
        }
    }
    roots
}
