//! Maximal subgroups against GAP's answers, and against theorems where GAP has none.

use galois_groups::{
    GroupError, MaximalSearch, Permutation, PermutationGroup, Stop, chief_series,
    index_two_characters, kernel_of_character, maximal_normal_subgroups, maximal_subgroups,
};
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeSet;
use std::time::Instant;

/// The same group with nothing known about it, so that its order is computed afresh.
fn afresh(group: &PermutationGroup) -> PermutationGroup {
    PermutationGroup::new(group.degree(), group.generators().to_vec()).unwrap()
}

/// The index and the number of orbits of each subgroup, sorted.
fn signature<'a>(
    group: &PermutationGroup,
    subgroups: impl IntoIterator<Item = &'a PermutationGroup>,
) -> Vec<(Integer, usize)> {
    let mut entries: Vec<_> = subgroups
        .into_iter()
        .map(|m| (Integer::from(group.order() / m.order()), m.orbits().len()))
        .collect();
    entries.sort();
    entries
}

fn checked_maximal_subgroups(group: &PermutationGroup) -> Vec<PermutationGroup> {
    let classes = maximal_subgroups(group, &Stop::never()).unwrap();
    for m in &classes {
        assert!(m.is_subgroup_of(group));
        assert_eq!(afresh(m).order(), m.order());
    }
    classes
}

/// Each condition of a search must select what it would from the full list.
fn check_conditions(group: &PermutationGroup, all: &[PermutationGroup]) {
    let agree = |search: MaximalSearch, wanted: &dyn Fn(&PermutationGroup) -> bool| {
        let found = search.run(&Stop::never()).unwrap();
        assert!(
            found
                .iter()
                .all(|m| wanted(m) && afresh(m).order() == m.order())
        );
        assert_eq!(
            signature(group, &found),
            signature(group, all.iter().filter(|m| wanted(m)))
        );
    };
    let search = || MaximalSearch::new(group);
    agree(search().same_orbits(), &|m| m.orbits() == group.orbits());
    agree(search().same_orbitals(), &|m| {
        m.orbitals() == group.orbitals()
    });
    agree(search().skip_index_two(), &|m| {
        m.order().clone() * 2 != *group.order()
    });
    let series = chief_series(group, &Stop::never()).unwrap();
    for pair in series.windows(2) {
        assert!(pair[1].is_subgroup_of(&pair[0]) && pair[1].order() < pair[0].order());
        assert_eq!(afresh(&pair[0]).order(), pair[0].order());
    }
    for normal in series.iter().skip(1).step_by(1 + series.len() / 5) {
        agree(search().supplementing(normal), &|m| {
            !normal.is_subgroup_of(m)
        });
    }
}

fn check_normal_subgroups(group: &PermutationGroup, all: &[PermutationGroup]) {
    let of_index_two: Vec<_> = all
        .iter()
        .filter(|m| m.order().clone() * 2 == *group.order())
        .collect();
    let basis = index_two_characters(group);
    assert_eq!((1 << basis.len()) - 1, of_index_two.len());
    let mut kernels = Vec::new();
    for character in &basis {
        let kernel = kernel_of_character(group, character);
        assert!(of_index_two.contains(&&kernel) && !kernels.contains(&kernel));
        kernels.push(kernel);
    }
    let normal = maximal_normal_subgroups(group, &Stop::never()).unwrap();
    assert!(
        normal
            .iter()
            .all(|n| n.is_normalised_by(group) && afresh(n).order() == n.order())
    );
    let derived = group.derived_subgroup();
    assert_eq!(
        signature(group, normal.iter().filter(|n| derived.is_subgroup_of(n))),
        signature(group, all.iter().filter(|m| m.is_normalised_by(group)))
    );
}

/// Checks the lines that `scripts/maximal/expected.g` prints. Returns the numbers of groups and classes.
fn compare_with_gap(text: &str) -> (usize, usize) {
    let mut totals = (0, 0);
    for line in text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let columns: Vec<_> = line.split('\t').collect();
        println!("{}", columns[0]);
        let permutation = |list: &str| {
            Permutation::from_images(
                list.split(',')
                    .map(|image| image.parse::<usize>().unwrap() - 1)
                    .collect(),
            )
            .unwrap()
        };
        let group = PermutationGroup::new(
            columns[1].parse().unwrap(),
            columns[2].split(';').map(permutation).collect(),
        )
        .unwrap();
        assert_eq!(group.order().to_string(), columns[3]);
        let classes = checked_maximal_subgroups(&group);
        let found: Vec<_> = signature(&group, &classes)
            .iter()
            .map(|(index, orbits)| format!("{index}:{orbits}"))
            .collect();
        assert_eq!(found.join(" "), columns[4], "{}", columns[0]);
        check_conditions(&group, &classes);
        check_normal_subgroups(&group, &classes);
        totals = (totals.0 + 1, totals.1 + classes.len());
    }
    totals
}

#[test]
fn agrees_with_gap() {
    assert!(compare_with_gap(include_str!("data/maximal.tsv")).0 > 100);
}

#[test]
#[ignore = "scripts/maximal/sweep.sh runs this on GAP's output"]
fn agrees_with_gap_on_a_long_sweep() {
    let path = std::env::var("GALOIS_MAXIMAL_SWEEP").expect("the path of GAP's output");
    let (groups, classes) = compare_with_gap(&std::fs::read_to_string(path).unwrap());
    println!("{groups} groups and {classes} classes agree");
    assert!(groups > 0);
}

/// The order, sign and subdegrees of a transitive group.
fn describe(group: &PermutationGroup) -> String {
    let mut lengths: Vec<_> = group.stabiliser(0).orbits().iter().map(Vec::len).collect();
    lengths.sort_unstable();
    let lengths: Vec<_> = lengths.iter().map(usize::to_string).collect();
    format!(
        "{}:{}:{}",
        group.order(),
        if group.is_even() { 1 } else { -1 },
        lengths.join(",")
    )
}

/// The primitive subgroups of S_n but the affine ones and the giants, reached through maximal subgroups alone, and
/// whether all of them could be entered.
fn primitive_subgroups(degree: usize) -> (BTreeSet<String>, bool) {
    let (mut found, mut complete) = (BTreeSet::new(), true);
    let mut pending = vec![PermutationGroup::symmetric(degree)];
    while let Some(group) = pending.pop() {
        found.extend((!group.contains_alternating()).then(|| describe(&group)));
        let classes = MaximalSearch::new(&group).same_orbits().run(&Stop::never());
        complete &= classes.is_ok();
        for m in classes.into_iter().flatten() {
            if (1..degree).all(|point| m.block_system_joining(&[0, point]).len() == 1) {
                let series = chief_series(&m, &Stop::never()).unwrap();
                pending.extend((!series[series.len() - 2].is_abelian()).then_some(m));
            }
        }
    }
    (found, complete)
}

/// Checks the table of primitive maximal subgroups against GAP's list of all primitive groups.
#[test]
#[ignore = "scripts/maximal/sweep.sh runs this on GAP's output"]
fn every_primitive_group_is_reached() {
    let path = std::env::var("GALOIS_MAXIMAL_SWEEP").expect("the path of GAP's output");
    let (mut degrees, mut wrong) = (0, Vec::new());
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let (degree, groups) = line.split_once('\t').unwrap();
        let expected: BTreeSet<_> = groups.split_whitespace().map(String::from).collect();
        let (found, complete) = primitive_subgroups(degree.parse().unwrap());
        if found == expected {
            degrees += 1;
        } else {
            let difference = expected.symmetric_difference(&found).collect::<Vec<_>>();
            println!("degree {degree}, within the table: {complete}, differs in {difference:?}");
            wrong.extend(complete.then(|| degree.to_string()));
        }
    }
    println!("{degrees} degrees agree");
    assert!(degrees > 0 && wrong.is_empty(), "wrong degrees: {wrong:?}");
}

fn complement_count(base: &PermutationGroup, top: &PermutationGroup) -> usize {
    let group = base.wreath_product(top);
    let classes = checked_maximal_subgroups(&group);
    let index = base
        .derived_subgroup()
        .order()
        .clone()
        .pow(top.degree() as u32);
    classes
        .iter()
        .filter(|m| m.order().clone() * &index == *group.order())
        .count()
}

/// The fractional linear maps x + 1 and -1/x on the projective line, with infinity last.
fn psl2(p: usize) -> PermutationGroup {
    let shift = (0..=p).map(|x| if x == p { p } else { (x + 1) % p });
    let flip = (0..=p).map(|x| {
        if x == p {
            0
        } else {
            (1..p).find(|y| x * y % p == p - 1).unwrap_or(p)
        }
    });
    let generators =
        [shift.collect(), flip.collect()].map(|images| Permutation::from_images(images).unwrap());
    PermutationGroup::new(p + 1, generators.to_vec()).unwrap()
}

/// By Aschbacher and Scott (1985), the maximal complements to T^k match the classes under T of the
/// maps from a point stabiliser Q to Aut(T) that cover T, are right modulo T, and do not extend.
#[test]
fn twisted_wreath_complements() {
    let (alternating, symmetric) = (PermutationGroup::alternating, PermutationGroup::symmetric);
    // Q = A5 has |Out(A5)| = 2 isomorphisms to T.
    assert_eq!(complement_count(&alternating(5), &alternating(6)), 2);
    assert_eq!(complement_count(&alternating(6), &alternating(7)), 4);
    // Q = S5 would induce an outer automorphism, and the wreath product does not.
    assert_eq!(complement_count(&alternating(5), &symmetric(6)), 0);
    // Q = D10 does not cover A5.
    assert_eq!(complement_count(&alternating(5), &psl2(5)), 0);
    // Q = A5 in A6 × C2 on 12 points: the map to T extends to A5 × C2.
    let doubled = |g: &Permutation| {
        Permutation::from_images((0..12).map(|i| i / 6 * 6 + g.image(i % 6)).collect()).unwrap()
    };
    let mut generators: Vec<_> = alternating(6).generators().iter().map(doubled).collect();
    generators.push(Permutation::from_images((0..12).map(|i| (i + 6) % 12).collect()).unwrap());
    assert_eq!(
        complement_count(
            &alternating(5),
            &PermutationGroup::new(12, generators).unwrap()
        ),
        0
    );
}

/// PGL(2,11) is odd and primitive on the cosets of D24 and of S4, and the only larger odd primitive
/// group of degree 55 is S11, which does not contain it. GAP 4.12 lists neither class.
#[test]
fn primitive_maximal_subgroups_of_s55() {
    let group = PermutationGroup::symmetric(55);
    let found = MaximalSearch::new(&group)
        .same_orbits()
        .run(&Stop::never())
        .unwrap();
    let primitive: Vec<_> = found
        .iter()
        .filter(|m| !m.is_even() && m.is_primitive())
        .collect();
    assert!(
        primitive
            .iter()
            .map(|m| m.order())
            .eq(&[39_916_800, 1320, 1320])
    );
    assert_ne!(describe(primitive[1]), describe(primitive[2]));
}

/// The maximal subgroups of T × T are M × T, T × M, and |Out(T)| classes of diagonals (Goursat).
#[test]
fn squares_of_simple_groups() {
    for (simple, classes, outer) in [
        (psl2(13), 4, 2),
        (PermutationGroup::alternating(6), 5, 4),
        (PermutationGroup::alternating(10), 7, 2),
    ] {
        let square = PermutationGroup::direct_product(&[simple.clone(), simple.clone()]);
        assert_eq!(
            checked_maximal_subgroups(&square).len(),
            2 * classes + outer
        );
        assert_eq!(
            maximal_normal_subgroups(&square, &Stop::never())
                .unwrap()
                .len(),
            2
        );
        let second =
            PermutationGroup::direct_product(&[PermutationGroup::trivial(simple.degree()), simple]);
        assert_eq!(
            MaximalSearch::new(&square)
                .supplementing(&second)
                .run(&Stop::never())
                .unwrap()
                .len(),
            classes + outer
        );
    }
}

#[test]
fn names_a_simple_group_past_the_table_unless_it_is_above_the_normal_subgroup() {
    let stop = Stop::never();
    let unknown = |name: &str| Err(GroupError::UnknownSimpleGroup(name.into()));
    assert_eq!(
        maximal_subgroups(&PermutationGroup::symmetric(1000), &stop),
        unknown("A1000")
    );
    let group = PermutationGroup::direct_product(&[psl2(131), PermutationGroup::symmetric(3)]);
    assert_eq!(maximal_subgroups(&group, &stop), unknown("PSL(2,131)"));
    assert_eq!(maximal_normal_subgroups(&group, &stop).unwrap().len(), 2);
    let normal = PermutationGroup::direct_product(&[
        PermutationGroup::trivial(132),
        PermutationGroup::symmetric(3),
    ]);
    let found = MaximalSearch::new(&group)
        .supplementing(&normal)
        .run(&stop)
        .unwrap();
    assert_eq!(signature(&group, &found), [(2.into(), 2), (3.into(), 3)]);
}

#[test]
fn high_rank_is_not_enumerated() {
    let mut factors = vec![PermutationGroup::cyclic(2); 30];
    factors.push(PermutationGroup::symmetric(3));
    let group = PermutationGroup::direct_product(&factors);
    assert_eq!(index_two_characters(&group).len(), 31);
    let found = MaximalSearch::new(&group)
        .skip_index_two()
        .run(&Stop::never())
        .unwrap();
    assert_eq!(signature(&group, &found), [(3.into(), 32)]);
}

#[test]
fn edge_cases_and_bad_input() {
    let stop = Stop::never();
    for degree in [0, 1, 4] {
        let trivial = PermutationGroup::trivial(degree);
        assert_eq!(maximal_subgroups(&trivial, &stop), Ok(vec![]));
        assert_eq!(maximal_normal_subgroups(&trivial, &stop), Ok(vec![]));
        assert_eq!(chief_series(&trivial, &stop).unwrap().len(), 1);
        assert!(index_two_characters(&trivial).is_empty());
    }
    let group = PermutationGroup::symmetric(4);
    let supplementing =
        |normal: &PermutationGroup| MaximalSearch::new(&group).supplementing(normal).run(&stop);
    assert!(matches!(
        supplementing(&group.stabiliser(0)),
        Err(GroupError::InvalidInput(_))
    ));
    assert!(matches!(
        supplementing(&PermutationGroup::symmetric(5)),
        Err(GroupError::DegreeMismatch { .. })
    ));
    assert_eq!(
        maximal_subgroups(&group, &Stop::new(Some(Instant::now()), None)),
        Err(GroupError::Timeout)
    );
    let odd_order = PermutationGroup::cyclic(5);
    assert_eq!(kernel_of_character(&odd_order, &[true]), odd_order);
}
