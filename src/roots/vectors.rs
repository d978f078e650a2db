//! Vectors of ring elements, stored one after the other.

use galois_fields::Control;
use galois_fields::local::Ring;

use crate::Result;

/// The element with this index.
pub(crate) fn element(vector: &[u64], width: usize, index: usize) -> &[u64] {
    &vector[index * width..][..width]
}

/// The vector `1, x, ..., x^(count - 1)`.
pub(crate) fn powers(ring: &dyn Ring, x: &[u64], count: usize) -> Vec<u64> {
    let width = ring.width();
    let mut powers = vec![0; count * width];
    ring.set_integer(&mut powers[..width], 1);
    for exponent in 1..count {
        let (lower, next) = powers.split_at_mut(exponent * width);
        ring.mul(&mut next[..width], element(lower, width, exponent - 1), x);
    }
    powers
}

/// The monic polynomial with these roots, from the constant term up.
///
/// `runs` cuts the roots into consecutive Frobenius orbits. Their products come first, because
/// they have coefficients in the completion of the base field, where products are cheaper.
pub(crate) fn polynomial_with_roots(
    ring: &dyn Ring,
    roots: &[u64],
    runs: &[usize],
    control: &Control,
) -> Result<Vec<u64>> {
    let width = ring.width();
    if roots.len() == width {
        let mut linear = vec![0; 2 * width];
        ring.sub_assign(&mut linear[..width], roots);
        ring.set_integer(&mut linear[width..], 1);
        return Ok(linear);
    }
    control.check()?;
    let (left_runs, right_runs) = runs.split_at(runs.len() / 2);
    let half = match left_runs.iter().sum() {
        0 => roots.len() / width / 2,
        count => count,
    };
    let (left, right) = roots.split_at(half * width);
    let (left, right) = (
        polynomial_with_roots(ring, left, left_runs, control)?,
        polynomial_with_roots(ring, right, right_runs, control)?,
    );
    Ok(ring.mul_polynomials(&left, &right, control)?)
}

/// For each root r, the polynomial with the other roots: the product of all x - s, over x - r.
pub(crate) fn lagrange_numerators(
    ring: &dyn Ring,
    roots: &[u64],
    control: &Control,
) -> Result<Vec<Vec<u64>>> {
    let width = ring.width();
    let product = polynomial_with_roots(ring, roots, &[], control)?;
    let mut term = vec![0; width];
    let divide = |root: &[u64]| {
        control.check()?;
        let mut quotient = product[width..].to_vec();
        for power in (1..roots.len() / width).rev() {
            ring.mul(&mut term, element(&quotient, width, power), root);
            ring.add_assign(&mut quotient[(power - 1) * width..][..width], &term);
        }
        Ok(quotient)
    };
    roots.chunks_exact(width).map(divide).collect()
}

/// Adds the products `a[i] * b[j]` to a matrix that is stored row by row.
pub(crate) fn add_outer_product(ring: &dyn Ring, matrix: &mut [u64], a: &[u64], b: &[u64]) {
    let width = ring.width();
    let mut term = vec![0; width];
    for (row, x) in matrix.chunks_exact_mut(b.len()).zip(a.chunks_exact(width)) {
        for (entry, y) in row.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            ring.mul(&mut term, x, y);
            ring.add_assign(entry, &term);
        }
    }
}

/// Adds a vector to one column of a matrix that is stored row by row.
pub(crate) fn add_column(
    ring: &dyn Ring,
    matrix: &mut [u64],
    columns: usize,
    column: usize,
    vector: &[u64],
) {
    let width = ring.width();
    for (row, entry) in matrix
        .chunks_exact_mut(columns * width)
        .zip(vector.chunks_exact(width))
    {
        ring.add_assign(&mut row[column * width..][..width], entry);
    }
}

/// Adds `vector` to the first elements of `sum`.
pub(crate) fn add_vector(ring: &dyn Ring, sum: &mut [u64], vector: &[u64]) {
    add_column(ring, sum, 1, 0, vector);
}
