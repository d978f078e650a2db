//! Names of doubly transitive groups, which their classification (see Cameron, 1981) lets us
//! read from the degree and the order.

use super::prime_power;
use crate::{PermutationGroup, Stop, cycle_type_counts};
use num_integer::gcd;
use rug::Integer;
use rug::ops::Pow;

/// For a transitive group that is neither symmetric nor alternating.
pub(super) fn name(g: &PermutationGroup) -> Option<String> {
    let n = g.degree();
    if g.chain().levels().get(1)?.orbit().len() != n - 1 {
        return None;
    }
    let mathieu = match (n, g.order().to_u32()) {
        (11 | 12, Some(7920)) => "M11",
        (12, Some(95_040)) => "M12",
        (22, Some(443_520)) => "M22",
        (23, Some(10_200_960)) => "M23",
        (24, Some(244_823_040)) => "M24",
        // PSL(2,7) and AΓL(1,8) share their degree and order.
        (8, Some(168)) if g.is_solvable() => return affine(g),
        _ => return projective(g).or_else(|| affine(g)),
    };
    Some(mathieu.into())
}

fn general_linear_order(d: u32, q: usize) -> Integer {
    (0..d)
        .map(|i| Integer::from(q).pow(d) - Integer::from(q).pow(i))
        .product()
}

fn projective(g: &PermutationGroup) -> Option<String> {
    let (n, order) = (g.degree(), g.order());
    (2..n).filter(|&q| (n - 1).is_multiple_of(q)).find_map(|q| {
        let d = (n * (q - 1) + 1).ilog(q);
        let (_, e) = prime_power(q).filter(|_| q.pow(d) == n * (q - 1) + 1)?;
        let (general, diagonal) = (general_linear_order(d, q) / (q - 1), gcd(d, q as u32 - 1));
        // Other extensions of PSL can have the order of PGL, but none has a Singer cycle.
        let has_full_cycle = || {
            cycle_type_counts(g, &Stop::never())
                .is_ok_and(|counts| counts.contains_key(&vec![n as u32]))
        };
        let family = if *order == general.clone() / diagonal {
            "PSL"
        } else if *order == general && (gcd(e, diagonal) == 1 || n <= 128 && has_full_cycle()) {
            "PGL"
        } else if e > 1 && *order == general * e {
            "PGammaL"
        } else {
            return None;
        };
        Some(format!("{family}({d},{q})"))
    })
}

fn affine(g: &PermutationGroup) -> Option<String> {
    let n = g.degree();
    let (p, d) = prime_power(n).filter(|&(_, d)| d > 1)?;
    let (linear, general) = (g.order().clone() / n, general_linear_order(d, p));
    // The degrees of the solvable groups that are not semilinear on a line (Huppert, 1957).
    let is_exceptional = [9, 25, 49, 81, 121, 529].contains(&n);
    if linear == general {
        Some(format!("AGL({d},{p})"))
    } else if linear == general / (p - 1) {
        Some(format!("ASL({d},{p})"))
    } else if linear == n - 1 && g.stabiliser(0).is_abelian() {
        Some(format!("AGL(1,{n})"))
    } else {
        (linear == (n - 1) * d as usize && !is_exceptional && g.is_solvable())
            .then(|| format!("AGammaL(1,{n})"))
    }
}
