//! Colour refinement: shows that a coarse colouring of the pairs determines a finer one.

use rustc_hash::FxHashMap;

fn mix(a: u64, b: u64) -> u64 {
    let x = (a.rotate_left(23) ^ b).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (x ^ (x >> 31))
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        .rotate_left(29)
}

/// True only if every permutation that preserves `coarse` preserves `fine`.
///
/// From each base point i, refinement gives each point j a value that depends only on the triple
/// (`coarse`, i, j) up to isomorphism. It suffices that `fine` is a function of that value. Chance
/// collisions of values can only turn true into false.
pub(super) fn determines(n: usize, coarse: &[u32], fine: &[u32]) -> bool {
    let edge =
        |j: usize, k: usize| mix(coarse[j * n + k].into(), u64::from(coarse[k * n + j]) + 1) | 1;
    let edges: Vec<u64> = (0..n * n).map(|pair| edge(pair / n, pair % n)).collect();
    let mut values: Vec<u64> = (0..n * n)
        .map(|pair| 1 + u64::from(pair / n == pair % n))
        .collect();
    let mut cells = 0;
    loop {
        for row in values.chunks_exact_mut(n) {
            let spread: Vec<u64> = row.iter().map(|&value| mix(value, 1)).collect();
            for (value, edges) in row.iter_mut().zip(edges.chunks_exact(n)) {
                let terms = spread.iter().zip(edges).map(|(a, b)| a.wrapping_mul(*b));
                *value = mix(*value, terms.fold(0, u64::wrapping_add));
            }
        }
        let mut colour_of = FxHashMap::default();
        let mut is_function = true;
        for (value, &colour) in values.iter().zip(fine) {
            is_function &= *colour_of.entry(value).or_insert(colour) == colour;
        }
        if is_function || colour_of.len() <= cells {
            return is_function;
        }
        cells = colour_of.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn circulant(n: usize, colour: impl Fn(usize) -> u32) -> Vec<u32> {
        (0..n * n)
            .map(|pair| colour((pair % n + n - pair / n) % n))
            .collect()
    }

    #[test]
    fn a_directed_cycle_determines_differences_and_a_polygon_only_distances() {
        let differences = circulant(9, |d| d as u32);
        let distances = circulant(9, |d| d.min(9 - d) as u32);
        let directed = circulant(9, |d| u32::from(d == 1));
        let polygon = circulant(9, |d| u32::from(d == 1 || d == 8));
        assert!(determines(9, &directed, &differences));
        assert!(determines(9, &polygon, &distances));
        assert!(!determines(9, &polygon, &differences));
    }
}
