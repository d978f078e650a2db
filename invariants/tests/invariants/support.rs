//! Checks of invariants that share no arithmetic with the library.

use std::collections::BTreeSet;

use galois_groups::{Permutation, PermutationGroup, Stop};
use galois_invariants::{
    Arithmetic, Characteristic, Instruction, Invariant, Program, SeparatingOrbit,
    relative_invariant,
};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

/// A large field in which to evaluate. A prime near 2^61 stands for characteristic 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Large,
    /// Modulo t^63 + t + 1.
    Binary,
    /// Modulo t^31 - t^5 + 1, with the coefficients 1 and -1 in two sets of bits.
    Ternary,
}

const PRIME: u64 = (1 << 61) - 1;

fn add_ternary([a1, a2]: [u64; 2], [b1, b2]: [u64; 2]) -> [u64; 2] {
    let mixed = (a1 | b2) ^ (a2 | b1);
    [(a2 | b2) ^ mixed, (a1 | b1) ^ mixed]
}

impl Arithmetic for Field {
    type Value = [u64; 2];

    fn constant(&self, value: i64) -> [u64; 2] {
        match self {
            Self::Large => [value.rem_euclid(PRIME as i64) as u64, 0],
            Self::Binary => [value as u64 & 1, 0],
            Self::Ternary => [1, 2].map(|r| u64::from(value.rem_euclid(3) == r)),
        }
    }

    fn add(&self, a: &[u64; 2], b: &[u64; 2]) -> [u64; 2] {
        match self {
            Self::Large => [(a[0] + b[0]) % PRIME, 0],
            Self::Binary => [a[0] ^ b[0], 0],
            Self::Ternary => add_ternary(*a, *b),
        }
    }

    fn sub(&self, a: &[u64; 2], b: &[u64; 2]) -> [u64; 2] {
        match self {
            Self::Large => self.add(a, &[PRIME - b[0], 0]),
            Self::Binary => self.add(a, b),
            Self::Ternary => self.add(a, &[b[1], b[0]]),
        }
    }

    fn mul(&self, a: &[u64; 2], b: &[u64; 2]) -> [u64; 2] {
        match self {
            Self::Large => [
                (u128::from(a[0]) * u128::from(b[0]) % u128::from(PRIME)) as u64,
                0,
            ],
            Self::Binary => (0..63).rev().fold([0; 2], |[x, _], i| {
                [
                    (x << 1) ^ ((x >> 62) * (1 << 63 | 3)) ^ ((b[0] >> i & 1) * a[0]),
                    0,
                ]
            }),
            Self::Ternary => (0..31).rev().fold([0; 2], |x, i| {
                let [plus, minus] = x.map(|bits| bits >> 30);
                let shifted = x.map(|bits| bits << 1 & 0x7fff_ffff);
                let reduced = add_ternary(shifted, [plus << 5 | minus, minus << 5 | plus]);
                let [plus, minus] = b.map(|bits| bits >> i & 1);
                add_ternary(
                    reduced,
                    [plus * a[0] + minus * a[1], plus * a[1] + minus * a[0]],
                )
            }),
        }
    }
}

impl Field {
    pub fn all(characteristic: Characteristic) -> &'static [Self] {
        match characteristic {
            Characteristic::Two => &[Self::Binary],
            Characteristic::NotTwo => &[Self::Large, Self::Ternary],
        }
    }

    /// A test of whether a permutation leaves the value at a random point unchanged.
    pub fn fixes(self, program: &Program) -> impl Fn(&Permutation) -> bool {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let random = |_| match (self, rng.next_u64()) {
            (Self::Ternary, x) => [x & 0x7fff_ffff, x >> 33 & !x],
            (_, x) => [x % PRIME, 0],
        };
        let point: Vec<_> = (0..program.inputs()).map(random).collect();
        let value = program.evaluate(&self, |i| point[i]);
        move |x| program.evaluate(&self, |i| point[x.image(i)]) == value
    }
}

pub const CHARACTERISTICS: [Characteristic; 2] = [Characteristic::NotTwo, Characteristic::Two];

/// The promises about registers, and the encoding.
pub fn check_program(program: &Program) {
    for instruction in program.instructions() {
        let (to, operands) = match *instruction {
            Instruction::Add { to, b, .. } | Instruction::Sub { to, b, .. } => (to, vec![b]),
            Instruction::Mul { to, a, b } => (to, vec![a, b]),
            Instruction::Constant { to, .. } => (to, vec![]),
        };
        assert!((program.inputs()..program.registers()).contains(&to) && !operands.contains(&to));
    }
    assert_eq!(
        Program::from_bytes(&program.to_bytes()).as_ref(),
        Some(program)
    );
}

/// The invariant of a maximal subgroup, after checking that H fixes it and G does not.
pub fn checked_invariant(
    g: &PermutationGroup,
    h: &PermutationGroup,
    c: Characteristic,
) -> Invariant {
    let invariant = relative_invariant(g, h, c, &Stop::never()).unwrap();
    assert_eq!(invariant.program.inputs(), g.degree());
    check_program(&invariant.program);
    for field in Field::all(c) {
        let fixes = field.fixes(&invariant.program);
        let kind = invariant.kind;
        assert!(
            h.generators().iter().all(&fixes),
            "{h:?} moves its {kind} in {field:?}"
        );
        assert!(
            !g.generators().iter().all(&fixes),
            "{g:?} fixes the {kind} of {h:?} in {field:?}"
        );
    }
    invariant
}

/// That the members are one orbit of G, and the first of them a proper orbit of H.
pub fn check_orbit(g: &PermutationGroup, h: &PermutationGroup, orbit: &SeparatingOrbit) {
    type Monomial = BTreeSet<(usize, BTreeSet<usize>)>;
    let monomial = |tuple: &[usize]| -> Monomial {
        let atoms = tuple
            .iter()
            .map(|&atom| orbit.atoms[atom].iter().copied().collect());
        orbit.exponents.iter().copied().zip(atoms).collect()
    };
    let members: Vec<_> = orbit
        .members
        .chunks(orbit.exponents.len())
        .map(monomial)
        .collect();
    assert!(0 < orbit.inside && orbit.inside < orbit.size());
    for (group, part) in [(g, &members[..]), (h, &members[..orbit.inside])] {
        let mut seen = BTreeSet::from([part[0].clone()]);
        let mut pending = vec![part[0].clone()];
        while let Some(member) = pending.pop() {
            for x in group.generators() {
                let moved = |atom: &BTreeSet<usize>| atom.iter().map(|&p| x.image(p)).collect();
                let image: Monomial = member.iter().map(|(e, atom)| (*e, moved(atom))).collect();
                if seen.insert(image.clone()) {
                    pending.push(image);
                }
            }
        }
        assert_eq!(seen.len(), part.len());
        assert!(part.iter().all(|member| seen.remove(member)));
    }
}
