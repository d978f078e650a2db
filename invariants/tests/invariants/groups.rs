//! Groups for the tests.

use galois_groups::{Permutation, PermutationGroup};

pub fn cycles(degree: usize, cycles: &[&[usize]]) -> Permutation {
    Permutation::from_cycles(degree, cycles).unwrap()
}

pub fn map(degree: usize, image: impl Fn(usize) -> usize) -> Permutation {
    Permutation::from_images((0..degree).map(image).collect()).unwrap()
}

pub fn group(generators: Vec<Permutation>) -> PermutationGroup {
    PermutationGroup::new(generators[0].degree(), generators).unwrap()
}

pub fn symmetric(degree: usize) -> PermutationGroup {
    PermutationGroup::symmetric(degree)
}

pub fn alternating(degree: usize) -> PermutationGroup {
    PermutationGroup::alternating(degree)
}

/// The maps `x + 1`, `multiplier * x` and `-1 / x` of the projective line; `p` stands for infinity.
pub fn projective(p: usize, multiplier: usize) -> PermutationGroup {
    let finite = |f: &dyn Fn(usize) -> usize| map(p + 1, |x| if x == p { p } else { f(x) % p });
    let invert = |x| {
        if x == p {
            0
        } else {
            (1..p).find(|y| x * y % p == p - 1).unwrap_or(p)
        }
    };
    group(vec![
        finite(&|x| x + 1),
        finite(&|x| multiplier * x),
        map(p + 1, invert),
    ])
}

/// PSL(2, 23) with Conway's map: `x³ / 9` on the squares, and `9x³` on the others.
pub fn mathieu_24() -> PermutationGroup {
    let scale = |x| {
        if (0..23).any(|y| y * y % 23 == x) {
            18
        } else {
            9
        }
    };
    let m24 = projective(23, 2).closure(&[map(24, |x| {
        if x == 23 {
            x
        } else {
            scale(x) * x * x * x % 23
        }
    })]);
    assert_eq!(*m24.order(), 244_823_040);
    m24
}

/// The affine maps of GF(p)^d whose determinant is a power of `determinant`.
pub fn affine(d: u32, p: usize, determinant: usize) -> PermutationGroup {
    let entry = |x: usize, i: u32| x / p.pow(i) % p;
    let set = |x: usize, i: u32, value: usize| x - entry(x, i) * p.pow(i) + value % p * p.pow(i);
    let n = p.pow(d);
    let mut generators = vec![
        map(n, |x| set(x, 0, x + 1)),
        map(n, |x| set(x, 0, x * determinant)),
    ];
    for (i, j) in (0..d).map(|i| (i, (i + 1) % d)).filter(|(i, j)| i != j) {
        generators.push(map(n, |x| set(x, i, entry(x, i) + entry(x, j))));
    }
    group(generators).with_few_generators()
}

/// The Sylow 2-subgroup of the symmetric group of degree `2^height`.
pub fn binary_tree(height: u32) -> PermutationGroup {
    let swap = |level: u32| {
        map(
            1 << height,
            |x| if x >> level < 2 { x ^ 1 << level } else { x },
        )
    };
    group((0..height).map(swap).collect())
}

/// The kernel of the quadratic character that is odd on the generators whose bits are set.
pub fn kernel(g: &PermutationGroup, odd: usize) -> PermutationGroup {
    let tau = &g.generators()[odd.trailing_zeros() as usize];
    let mut generators = Vec::new();
    for (i, x) in g.generators().iter().enumerate() {
        generators.extend(match odd >> i & 1 {
            0 => [x.clone(), x.conjugate_by(tau)],
            _ => [x * tau, &tau.inverse() * x],
        });
    }
    let h = group(generators);
    assert_eq!(g.index(&h).unwrap(), 2);
    h
}
