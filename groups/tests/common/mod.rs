//! Random groups and slow reference algorithms.
#![allow(dead_code, reason = "each test file uses a part")]

use galois_groups::{Permutation, PermutationGroup};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use std::collections::BTreeSet;

pub type Rng = Xoshiro256PlusPlus;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

pub fn below(rng: &mut Rng, bound: usize) -> usize {
    (rng.next_u64() % bound as u64) as usize
}

pub fn rounds(base: usize) -> usize {
    base * std::env::var("GALOIS_TEST_MULTIPLIER")
        .ok()
        .and_then(|text| text.parse().ok())
        .unwrap_or(1)
}

pub fn brute_force(g: &PermutationGroup) -> BTreeSet<Permutation> {
    let mut elements = BTreeSet::from([g.identity()]);
    let mut pending = vec![g.identity()];
    while let Some(x) = pending.pop() {
        pending.extend(
            g.generators()
                .iter()
                .map(|y| &x * y)
                .filter(|z| elements.insert(z.clone())),
        );
    }
    elements
}

pub fn random_subgroup(g: &PermutationGroup, rng: &mut Rng) -> PermutationGroup {
    let generators = (0..1 + below(rng, 3))
        .map(|_| g.random_element(rng).pow(1 + below(rng, 3) as i64))
        .collect();
    PermutationGroup::new(g.degree(), generators).unwrap()
}

pub fn shuffled(g: &PermutationGroup, rng: &mut Rng) -> PermutationGroup {
    let c = PermutationGroup::symmetric(g.degree()).random_element(rng);
    g.conjugate_by(&c)
}

/// A group of degree 5 to 12 and order at most 1536.
pub fn random_group(rng: &mut Rng) -> PermutationGroup {
    let (s, c) = (PermutationGroup::symmetric, PermutationGroup::cyclic);
    let parent = match below(rng, 8) {
        0 => s(5),
        1 => s(6),
        2 => s(2).wreath_product(&s(4)),
        3 => s(4).wreath_product(&s(2)),
        4 => s(3).wreath_product(&s(3)),
        5 => s(2).wreath_product(&s(2)).wreath_product(&c(3)),
        6 => PermutationGroup::direct_product(&[s(4), s(1), s(4)]),
        _ => PermutationGroup::direct_product(&[s(3), s(2).wreath_product(&s(3)), s(2)]),
    };
    random_subgroup(&shuffled(&parent, rng), rng)
}

/// PSL(2,23) on the projective line, with 23 for infinity.
pub fn linear_23() -> PermutationGroup {
    let inverse = |x: usize| (1..23).find(|y| x * y % 23 == 22).unwrap_or(23);
    let shift = (0..24).map(|x| if x == 23 { 23 } else { (x + 1) % 23 });
    let flip = (0..24).map(|x| if x == 23 { 0 } else { inverse(x) });
    let generators =
        [shift.collect(), flip.collect()].map(|images| Permutation::from_images(images).unwrap());
    PermutationGroup::new(24, generators.to_vec()).unwrap()
}

/// M24 by Conway (1971): PSL(2,23) with x -> x³/9 on squares and x -> 9x³ on the rest.
pub fn mathieu_24() -> PermutationGroup {
    let factor = |x: usize| {
        if (0..23).any(|y| y * y % 23 == x) {
            18
        } else {
            9
        }
    };
    let delta = (0..24).map(|x| {
        if x == 23 {
            23
        } else {
            x * x * x * factor(x) % 23
        }
    });
    linear_23().closure(&[Permutation::from_images(delta.collect()).unwrap()])
}

/// The vectors of GF(p)^d, as digits of `0..p^d`.
pub fn space(p: u64, d: u32) -> Vec<Vec<u64>> {
    (0..p.pow(d))
        .map(|v| (0..d).map(|i| v / p.pow(i) % p).collect())
        .collect()
}

/// The affine space of dimension `d` as a hyperplane that misses the origin.
pub fn affine_space(p: u64, d: u32) -> Vec<Vec<u64>> {
    space(p, d)
        .into_iter()
        .map(|v| [v, vec![1]].concat())
        .collect()
}

/// The columns of a matrix whose rows are the cyclic shifts of a word.
pub fn cyclic_code(word: &[u64], length: usize) -> Vec<Vec<u64>> {
    (0..length)
        .map(|j| {
            (0..length)
                .map(|i| word.get((j + length - i) % length).copied().unwrap_or(0))
                .collect()
        })
        .collect()
}

pub fn indicator(set: &[usize], length: usize) -> Vec<u64> {
    (0..length).map(|i| set.contains(&i).into()).collect()
}
