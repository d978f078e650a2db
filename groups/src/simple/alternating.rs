//! The maximal subgroups of A_n and S_n. For n > 8 every intransitive and imprimitive candidate is
//! maximal (Liebeck, Praeger and Saxl, 1987); the primitive ones are tabulated.

use super::{CosetMask, MaximalClass, StandardCopy, table};
use crate::{GroupError, Permutation, PermutationGroup};
use rug::Integer;
use rug::ops::Pow;
use std::ops::Range;

/// Smaller alternating groups have exceptions, and are in the table of almost simple groups.
pub(crate) const FIRST_CONSTRUCTED_DEGREE: usize = 9;

impl StandardCopy {
    pub(crate) fn alternating(degree: usize) -> Self {
        let outer = vec![Permutation::identity(degree), rotation(degree, 0..2, 1)];
        Self {
            group: PermutationGroup::alternating(degree),
            outer,
            classes: None,
        }
    }
}

/// Shifts an interval of points cyclically.
fn rotation(degree: usize, points: Range<usize>, shift: usize) -> Permutation {
    Permutation::from_fn(degree, |i| {
        if points.contains(&i) {
            points.start + (i - points.start + shift) % points.len()
        } else {
            i
        }
    })
}

fn factorial(n: usize) -> Integer {
    Integer::factorial(n as u32).into()
}

/// The even half of the group of the given order that (0 1) and the other elements generate.
fn even_half(copy: &StandardCopy, others: &[Permutation], order: Integer) -> MaximalClass {
    let odd = &copy.outer[1];
    let schreier = |g: &Permutation| {
        if g.is_even() {
            [g.clone(), g.conjugate_by(odd)]
        } else {
            [g * odd, odd * g]
        }
    };
    MaximalClass {
        order: order / 2,
        generators: others.iter().flat_map(schreier).collect(),
        outer: copy.outer.clone(),
    }
}

pub(super) fn classes(copy: &StandardCopy, a: CosetMask) -> Result<Vec<MaximalClass>, GroupError> {
    let n = copy.group.degree();
    let primitive =
        table::primitive(n).ok_or_else(|| GroupError::UnknownSimpleGroup(format!("A{n}")))?;
    let intransitive = (n / 2 + 1..n).rev().map(|k| {
        let others = [0..k, k..n, k..n.min(k + 2)].map(|points| rotation(n, points, 1));
        even_half(copy, &others, factorial(k) * factorial(n - k))
    });
    let imprimitive = (2..n).filter(|&size| n.is_multiple_of(size)).map(|size| {
        let others = [
            rotation(n, 0..size, 1),
            rotation(n, 0..2 * size, size),
            rotation(n, 0..n, size),
        ];
        even_half(
            copy,
            &others,
            factorial(size).pow((n / size) as u32) * factorial(n / size),
        )
    });
    Ok(intransitive
        .chain(imprimitive)
        .chain(table::classes(primitive, a, copy))
        .collect())
}
