//! Names of abelian groups, and of groups that their order nearly determines.

use super::prime_power;
use crate::PermutationGroup;
use rug::Integer;

/// The invariant factors, ascending. The number of those divisible by p^k is the dimension of the
/// quotient of the p^(k-1)-th powers by the p^k-th powers.
pub(super) fn abelian(g: &PermutationGroup) -> String {
    let mut factors: Vec<Integer> = Vec::new();
    for p in (2..=g.degree())
        .filter(|&p| g.order().is_divisible_u(p as u32) && prime_power(p) == Some((p, 1)))
    {
        let mut group = g.clone();
        while group.order().is_divisible_u(p as u32) {
            let powers = PermutationGroup::generated(
                g.degree(),
                group.generators().iter().map(|x| x.pow(p as i64)).collect(),
            );
            let dimension =
                Integer::from(group.order() / powers.order()).remove_factor_mut(&p.into()) as usize;
            factors.resize(factors.len().max(dimension), Integer::from(1));
            factors[..dimension]
                .iter_mut()
                .for_each(|factor| *factor *= p);
            group = powers;
        }
    }
    match &factors[..] {
        [] => "C1".into(),
        [a, b] if *a == 2 && *b == 2 => "V4".into(),
        _ => factors
            .iter()
            .rev()
            .map(|factor| format!("C{factor}"))
            .collect::<Vec<_>>()
            .join(" x "),
    }
}

/// For a non-abelian group: a cyclic subgroup of index 2, which the other elements invert.
pub(super) fn dihedral_or_quaternion(g: &PermutationGroup) -> Option<String> {
    let m = g
        .order()
        .to_usize()
        .filter(|&order| order.is_multiple_of(2) && order <= 4 * g.degree())?
        / 2;
    let rotation = g.elements().find(|x| x.order() == m)?;
    let other = g
        .generators()
        .iter()
        .find(|x| !x.commutes_with(&rotation))?;
    (rotation.conjugate_by(other) == rotation.inverse()).then(|| match m {
        3 => "S3".into(),
        _ if other.order() == 2 => format!("D{m}"),
        _ if m.is_power_of_two() => format!("Q{}", 2 * m),
        _ => format!("Dic{}", m / 2),
    })
}

/// For a non-abelian group.
pub(super) fn by_order(g: &PermutationGroup) -> Option<String> {
    let order = g.order().to_usize()?;
    let n = g.degree();
    // A Sylow subgroup of order p is then normal, so the group lies in AGL(1,p).
    if order < n * n && prime_power(n) == Some((n, 1)) && g.is_transitive() {
        return Some(format!("F{order}"));
    }
    if ![12, 20, 21, 24, 60, 120, 168, 360, 504, 660, 1092, 2520].contains(&order) {
        return None;
    }
    let has_order_10 = || g.elements().any(|x| x.order() == 10);
    let name = match (order, g.derived_subgroup().order().to_usize()?) {
        (12, 4) => "A4",
        (20, 5) if !has_order_10() => "F20",
        (21, 7) => "F21",
        (24, 4) => "C2 x A4",
        (24, 8) => "SL(2,3)",
        (24, 12) => "S4",
        (60, 60) => "A5",
        (120, 60) if has_order_10() => "C2 x A5",
        (120, 60) => "S5",
        (120, 120) => "SL(2,5)",
        (168, 168) => "PSL(2,7)",
        (360, 360) => "A6",
        (504, 504) => "PSL(2,8)",
        (660, 660) => "PSL(2,11)",
        (1092, 1092) => "PSL(2,13)",
        (2520, 2520) => "A7",
        _ => return None,
    };
    Some(name.into())
}
