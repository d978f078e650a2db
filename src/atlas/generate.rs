//! Writes the embedded table, and checks it against the algorithms that made it.
//!
//! To write it anew: `cargo test --release --lib write_table -- --ignored`.

use galois_groups::{
    MaximalSearch, Permutation, PermutationGroup, Stop, cycle_type_counts, identify, name,
    right_transversal, transitive_count, transitive_group,
};
use galois_invariants::relative_invariant;

use super::format::{self, CHARACTERISTICS};
use crate::descent::count_orbitals;
use crate::frobenius::cycle_type_key;

const MAX_DEGREE: usize = 12;

/// Longer transversals are not stored: short cosets then come from centralisers.
const MAX_TRANSVERSAL: u32 = 300;

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: usize) {
        self.0.extend(u32::try_from(number).unwrap().to_le_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend(bytes);
    }

    fn permutation(&mut self, permutation: &Permutation) {
        self.0.extend(permutation.images().map(|image| image as u8));
    }

    fn permutations(&mut self, permutations: &[Permutation]) {
        self.number(permutations.len());
        permutations.iter().for_each(|p| self.permutation(p));
    }

    fn node(&mut self, group: &PermutationGroup) {
        let order = group.order().to_u64().unwrap();
        self.number((order >> 32) as usize);
        self.number(order as u32 as usize);
        self.permutations(group.generators());
        self.bytes(name(group).unwrap_or_default().as_bytes());
        let subgroups = transitive_maximal_subgroups(group);
        self.number(subgroups.len());
        subgroups
            .iter()
            .for_each(|subgroup| self.entry(group, subgroup));
    }

    fn entry(&mut self, group: &PermutationGroup, subgroup: &PermutationGroup) {
        let stop = &Stop::never();
        let index = group.index(subgroup).unwrap();
        let (label, c) = identify(subgroup, stop).unwrap().unwrap();
        self.number(index.to_usize().unwrap());
        self.permutations(subgroup.with_few_generators().generators());
        self.number(subgroup.is_even().into());
        self.number((count_orbitals(subgroup) == count_orbitals(group)).into());
        self.number(label.number);
        self.permutation(&c.inverse());
        let types = cycle_type_counts(subgroup, stop).unwrap();
        self.number(types.len());
        types
            .keys()
            .for_each(|cycles| self.number(cycle_type_key(cycles) as usize));
        for characteristic in CHARACTERISTICS {
            let invariant = relative_invariant(group, subgroup, characteristic, stop).unwrap();
            self.bytes(invariant.kind.name().as_bytes());
            self.bytes(&invariant.program.to_bytes());
        }
        let listed =
            (index <= MAX_TRANSVERSAL).then(|| right_transversal(group, subgroup, stop).unwrap());
        self.permutations(&listed.unwrap_or_default());
    }
}

fn transitive_maximal_subgroups(group: &PermutationGroup) -> Vec<PermutationGroup> {
    let mut subgroups = MaximalSearch::new(group)
        .same_orbits()
        .run(&Stop::never())
        .unwrap();
    // A long step is cheap to prove on pairs, and dear if the subgroup splits no orbit on them.
    subgroups.sort_by_cached_key(|subgroup| {
        let index = group.index(subgroup).unwrap();
        (
            index > 16 && count_orbitals(subgroup) == count_orbitals(group),
            index,
        )
    });
    subgroups
}

fn labels() -> impl Iterator<Item = (usize, usize)> {
    let numbers = |degree| (1..=transitive_count(degree).unwrap()).map(move |k| (degree, k));
    (2..=MAX_DEGREE).flat_map(numbers)
}

#[test]
#[ignore = "rewrites data/atlas.bin"]
fn write_table() {
    let (mut header, mut body) = (Writer::default(), Writer::default());
    header.number(MAX_DEGREE + 1);
    (0..=MAX_DEGREE).for_each(|degree| header.number(labels().filter(|l| l.0 == degree).count()));
    header.number(labels().count());
    let start = header.0.len() + 4 * labels().count();
    for (degree, number) in labels() {
        header.number(start + body.0.len());
        body.node(&transitive_group(degree, number).unwrap());
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/data/atlas.bin");
    std::fs::write(path, [header.0, body.0].concat()).unwrap();
}

#[test]
fn the_table_agrees_with_the_algorithms() {
    let stop = &Stop::never();
    for (degree, number) in labels() {
        let node = format::node(degree, number).unwrap();
        assert!(node.group == transitive_group(degree, number).unwrap());
        assert_eq!(node.name.map(str::to_owned), name(&node.group));
        let number_of = |h: &PermutationGroup| identify(h, stop).unwrap().unwrap().0.number;
        let mut expected: Vec<_> = transitive_maximal_subgroups(&node.group)
            .iter()
            .map(number_of)
            .collect();
        let mut stored = Vec::new();
        for entry in &node.subgroups {
            let child = entry.child().unwrap();
            assert!(child.group.conjugate_by(&entry.placement) == entry.subgroup);
            assert!(
                entry
                    .edge(node)
                    .unwrap()
                    .subgroup()
                    .is_subgroup_of(&node.group)
            );
            for cycles in cycle_type_counts(&entry.subgroup, stop).unwrap().keys() {
                assert!(entry.has_cycle_type(cycle_type_key(cycles)));
            }
            stored.push(child.label.number);
        }
        expected.sort_unstable();
        stored.sort_unstable();
        assert_eq!(stored, expected, "{degree}T{number}");
    }
}
