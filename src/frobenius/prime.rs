//! The cost model that chooses the prime.
//!
//! A Frobenius element of large order leaves few cosets and few orbits on pairs, but needs a large
//! residue field.

use galois_fields::local::{Model, Place};
use num_integer::gcd;

use super::Evidence;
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

/// The relative time of a descent at this place, given what is known of each factor's group.
pub(super) fn descent_cost(model: &dyn Model, place: &Place, evidence: &[Evidence]) -> f64 {
    let mut total = 0.0;
    for (cycles, evidence) in place.cycles.iter().zip(evidence) {
        let n = evidence.degree as f64;
        total += place.cost * n * n;
        if evidence.is_giant() {
            continue;
        }
        // The number of short cosets in S_n grows with the centraliser, up to the longest step,
        // which is into AGL(1, n).
        let longest: f64 = (1..evidence.degree - 1).map(|i| i as f64).product();
        let cosets = centraliser_order(cycles).min(longest);
        total += if evidence.degree <= atlas::ROOT_DEGREE {
            place.cost * n * cosets / 16.0
        } else if evidence.is_two_transitive() && model.degree_of(place).is_some() {
            // In characteristic p, relations among the roots usually spare the long steps.
            place.cost * n * cosets.sqrt()
        } else if evidence.is_two_transitive() {
            place.cost * n * cosets / 4.0
        } else {
            // The orbits on pairs spare the long steps.
            let pairs = model.recombination_cost(orbits_on_pairs(cycles));
            pairs + place.cost * n * cosets.sqrt().min(n * n) / 48.0
        };
    }
    total
}
