//! The cost model that chooses the prime.
//!
//! A Frobenius element of large order leaves few cosets and few orbits on pairs, but needs a large
//! residue field.

use galois_fields::local::{Model, Place};
use num_integer::gcd;

use crate::atlas;

/// The order of the centraliser, in the symmetric group, of a permutation with these cycles.
fn centraliser_order(cycles: &[u32]) -> f64 {
    let repeats = |i: usize| cycles[..=i].iter().filter(|&&c| c == cycles[i]).count();
    (0..cycles.len())
        .map(|i| f64::from(cycles[i]) * repeats(i) as f64)
        .product()
}

/// The number of its orbits on unordered pairs, nearly.
fn orbits_on_pairs(cycles: &[u32]) -> f64 {
    let ordered = cycles
        .iter()
        .flat_map(|&a| cycles.iter().map(move |&b| gcd(a, b)));
    ordered.map(f64::from).sum::<f64>() / 2.0
}

/// The relative time of a descent at this place; `searched` marks the factors that need one.
pub(super) fn descent_cost(model: &dyn Model, place: &Place, searched: &[bool]) -> f64 {
    let mut total = 0.0;
    for (cycles, &searched) in place.cycles.iter().zip(searched) {
        let degree: u32 = cycles.iter().sum();
        let n = f64::from(degree);
        total += place.cost * n * n;
        if !searched {
            continue;
        }
        // The number of short cosets grows with the centraliser.
        let cosets = centraliser_order(cycles);
        if degree as usize <= atlas::ROOT_DEGREE {
            // No step is longer than that into AGL(1, n) or PGL(2, n - 1).
            let longest: f64 = (1..degree.saturating_sub(1)).map(f64::from).product();
            total += place.cost * n * cosets.min(longest) / crate::tune("C", 4.0);
        } else {
            total += place.cost * n * cosets.sqrt().min(n * n) / crate::tune("D", 8.0);
            total += model.recombination_cost(orbits_on_pairs(cycles)) * crate::tune("K", 1.0);
        }
    }
    total
}
