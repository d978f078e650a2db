//! A few steps of the search for all complex roots of a polynomial.

use flint3_sys as sys;

use super::ball::{Balls, Owned, radius_exponent};

/// Improves approximations to all roots of a monic polynomial, by Durand and Kerner's iteration.
///
/// Returns them in any order, and whether they are disjoint balls with one root each; if not,
/// they are points. `None` unless the polynomial is finite, monic and not constant.
pub(crate) fn search(
    balls: Balls,
    polynomial: &[u64],
    start: Option<&[u64]>,
    steps: u16,
) -> Option<(Vec<u64>, bool)> {
    let is_finite = |vector: &[u64]| {
        (vector.chunks_exact(balls.words())).all(|ball| radius_exponent(ball) < f64::INFINITY)
    };
    let coefficients = balls.views(polynomial);
    let degree = coefficients.len().checked_sub(1).filter(|&n| n > 0)?;
    // SAFETY: the ball is valid, and only read.
    if !is_finite(polynomial) || unsafe { sys::acb_is_one(&coefficients[degree].0) } == 0 {
        return None;
    }
    let start = start
        .filter(|start| is_finite(start))
        .map(|start| balls.views(start));
    let start = start.filter(|start| start.len() == degree);
    let mut roots: Vec<Owned> = (0..degree).map(|_| Owned::default()).collect();
    // SAFETY: the polynomial has `degree + 1` valid coefficients and leading coefficient 1; the
    // start is null or has `degree` balls; both are only read; there is room for `degree` roots.
    let isolated = unsafe {
        sys::_acb_poly_find_roots(
            roots.as_mut_ptr().cast(),
            coefficients.as_ptr().cast(),
            start
                .as_ref()
                .map_or(std::ptr::null(), |start| start.as_ptr().cast()),
            coefficients.len() as _,
            steps.max(1).into(),
            balls.bits() as _,
        )
    };
    let isolated = isolated as usize == degree;
    // Exact roots may have more limbs than the precision.
    for root in &mut roots {
        let root = &raw mut root.0;
        // SAFETY: the ball is initialised, and Arb allows its operands to coincide.
        unsafe {
            sys::acb_set_round(root, root, balls.bits() as _);
            if !isolated {
                sys::acb_get_mid(root, root);
            }
        }
    }
    Some((balls.stored(&roots), isolated))
}
