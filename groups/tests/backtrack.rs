//! The backtrack against brute force, and against groups whose orders are classical.

mod common;

use common::*;
use galois_groups::*;
use std::collections::BTreeSet;

fn satisfying(g: &PermutationGroup, test: impl Fn(&Permutation) -> bool) -> BTreeSet<Permutation> {
    g.elements().filter(test).collect()
}

fn assert_group(found: Result<PermutationGroup, GroupError>, expected: BTreeSet<Permutation>) {
    let found = found.unwrap();
    assert_eq!(*found.order(), expected.len());
    assert_eq!(brute_force(&found), expected);
}

#[test]
fn subgroups_agree_with_brute_force() {
    let (mut rng, stop) = (rng(3), Stop::never());
    for _ in 0..rounds(400) {
        let parent = random_group(&mut rng);
        let (g, n) = (random_subgroup(&parent, &mut rng), parent.degree());
        let set: Vec<usize> = (0..n).filter(|_| below(&mut rng, 2) == 0).collect();
        assert_group(
            set_stabiliser(&g, &set, &stop),
            satisfying(&g, |x| set.iter().all(|&i| set.contains(&x.image(i)))),
        );
        let a = parent.random_element(&mut rng);
        assert_group(
            centraliser(&g, &a, &stop),
            satisfying(&g, |x| x * &a == &a * x),
        );
        let b = a.conjugate_by(&PermutationGroup::symmetric(n).random_element(&mut rng));
        for b in [b, a.conjugate_by(&parent.random_element(&mut rng))] {
            let c = conjugating_element(&g, &a, &b, &stop).unwrap();
            assert_eq!(c.is_some(), g.elements().any(|x| a.conjugate_by(&x) == b));
            assert!(c.is_none_or(|c| g.contains(&c) && a.conjugate_by(&c) == b));
        }
        let h = random_subgroup(&parent, &mut rng);
        for h in [shuffled(&h, &mut rng), h] {
            assert_group(
                intersection(&g, &h, &stop),
                satisfying(&g, |x| h.contains(x)),
            );
            let colours = h.orbitals();
            let preserves = |x: &Permutation| {
                (0..n * n).all(|k| colours[k] == colours[x.image(k / n) * n + x.image(k % n)])
            };
            assert_group(
                colouring_stabiliser(&g, &colours, &stop),
                satisfying(&g, preserves),
            );
        }
    }
}

#[test]
fn small_codes_agree_with_brute_force() {
    let mut rng = rng(4);
    for _ in 0..rounds(150) {
        let (p, d, n) = (
            [2, 2, 3, 5][below(&mut rng, 4)],
            1 + below(&mut rng, 4) as u32,
            4 + below(&mut rng, 3),
        );
        let all = space(p, d);
        let vectors: Vec<_> = (0..n)
            .map(|_| all[below(&mut rng, all.len())].clone())
            .collect();
        let dot = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<u64>() % p;
        let words: BTreeSet<Vec<u64>> = all
            .iter()
            .map(|form| vectors.iter().map(|v| dot(form, v)).collect())
            .collect();
        let preserves = |x: &Permutation| {
            words
                .iter()
                .all(|word| words.contains(&x.images().map(|i| word[i]).collect::<Vec<_>>()))
        };
        assert_group(
            automorphisms_of_vectors(p, &vectors, &Stop::never()),
            satisfying(&PermutationGroup::symmetric(n), preserves),
        );
    }
}

#[test]
fn classical_codes_have_their_groups() {
    let mut rng = rng(5);
    let golay = cyclic_code(&[1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1], 23);
    let ternary = cyclic_code(&[2, 0, 1, 2, 1, 1], 11);
    let singer = indicator(&[1, 5, 11, 24, 25, 27], 31);
    let difference: Vec<u64> = (0..31)
        .map(|i| singer[i] + 4 * singer[(i + 1) % 31])
        .collect();
    let residues = |q: usize| {
        cyclic_code(
            &indicator(&(1..q).map(|x| x * x % q).collect::<Vec<_>>(), q),
            q,
        )
    };
    let reed_solomon = |p: u64, k: usize| {
        (0..p)
            .map(|x| {
                std::iter::successors(Some(1), |power| Some(power * x % p))
                    .take(k)
                    .collect()
            })
            .collect()
    };
    let quadrics = |p, d| {
        affine_space(p, d)
            .iter()
            .map(|v| {
                v.iter()
                    .flat_map(|a| v.iter().map(move |b| a * b))
                    .collect()
            })
            .collect()
    };
    let placed = |vectors: Vec<Vec<u64>>, before: usize, after: usize| {
        vectors
            .into_iter()
            .map(move |v| [vec![0; before], v, vec![0; after]].concat())
    };
    let union = placed(affine_space(3, 3), 0, 7)
        .chain(placed(affine_space(3, 3), 4, 3))
        .chain(placed(affine_space(3, 2), 8, 0));
    let cases: [(u64, Vec<Vec<u64>>, u64); 13] = [
        (31, reed_solomon(31, 15), 31 * 30),
        (19, reed_solomon(19, 7), 19 * 18),
        (2, quadrics(2, 6), 64 * 20_158_709_760),
        (2, [golay.clone(), vec![vec![1; 23]]].concat(), 244_823_040),
        (2, golay, 10_200_960),
        (3, ternary, 660),
        (2, affine_space(2, 6), 64 * 20_158_709_760),
        (3, affine_space(3, 4), 81 * 24_261_120),
        (11, affine_space(11, 2), 121 * 13_200),
        (5, cyclic_code(&singer, 31), 372_000),
        (5, cyclic_code(&difference, 31), 372_000),
        (2, residues(31), 31 * 15),
        (3, union.collect(), 2 * 303_264 * 303_264 * 432),
    ];
    for (p, vectors, order) in cases {
        let shuffle = PermutationGroup::symmetric(vectors.len()).random_element(&mut rng);
        let vectors: Vec<_> = shuffle.images().map(|i| vectors[i].clone()).collect();
        let group = automorphisms_of_vectors(p, &vectors, &Stop::never()).unwrap();
        assert_eq!(
            *group.order(),
            order,
            "{} vectors over GF({p})",
            vectors.len()
        );
    }
}

#[test]
fn closed_groups_are_their_own_two_closures() {
    let mut rng = rng(6);
    let (s, c) = (PermutationGroup::symmetric, PermutationGroup::cyclic);
    let regular = s(5)
        .action_on_cosets(&PermutationGroup::trivial(5))
        .unwrap()
        .image()
        .clone();
    let tower = (0..5).fold(s(2), |g, _| g.wreath_product(&s(2)));
    for g in [
        regular,
        tower,
        s(10).wreath_product(&s(13)),
        s(2).wreath_product(&s(30)),
        c(5).wreath_product(&c(3)).wreath_product(&s(4)),
    ] {
        let g = shuffled(&g, &mut rng);
        assert_eq!(
            automorphisms_of_colouring(g.degree(), &g.orbitals(), &Stop::never()).unwrap(),
            g
        );
    }
}

#[test]
fn maximal_subgroups_of_m24_stabilise_sets() {
    // Conway (1971): five points lie in one octad, with stabiliser 2^4:A8.
    let (g, stop) = (mathieu_24(), Stop::never());
    let five = set_stabiliser(&g, &[0, 1, 2, 3, 4], &stop).unwrap();
    assert_eq!(*five.order(), 48 * 120);
    let octad: Vec<usize> = five
        .orbits()
        .into_iter()
        .filter(|orbit| orbit.len() < 16)
        .flatten()
        .collect();
    assert_eq!(
        *set_stabiliser(&g, &octad, &stop).unwrap().order(),
        16 * 20_160
    );
}

#[test]
fn bad_input_and_deadlines_are_reported() {
    let (g, stop) = (mathieu_24(), Stop::never());
    assert!(set_stabiliser(&g, &[24], &stop).is_err());
    assert!(centraliser(&g, &Permutation::identity(3), &stop).is_err());
    assert!(automorphisms_of_colouring(3, &[0; 8], &stop).is_err());
    assert!(automorphisms_of_vectors(4, &[vec![1], vec![2]], &stop).is_err());
    assert!(automorphisms_of_vectors(3, &[vec![1], vec![]], &stop).is_err());
    let past = Stop::new(Some(std::time::Instant::now()), None);
    assert_eq!(set_stabiliser(&g, &[1, 2], &past), Err(GroupError::Timeout));
}
