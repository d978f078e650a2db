//! The complements to an abelian chief factor V = N/K.
//!
//! They are the kernels {g : δ(g) = 0} of the cocycles δ: G → V that vanish on K and induce the
//! identity on N/K. Two are conjugate when their cocycles differ by a coboundary.

use super::cocycles::Cocycles;
use super::sieve::Sieve;
use crate::chief::{Factor, Module, WordChain, generate, generators_of, multiply_by_powers};
use crate::linear::{Echelon, Field, Vector};
use crate::{GroupError, Permutation};
use rug::Integer;

/// The most classes of complements to one factor that a search runs through.
const MAX_CLASSES: u32 = 1 << 22;

/// Keeps the work that the factors of one series share.
#[derive(Default)]
pub(super) struct ComplementSearch {
    words: Option<WordChain>,
    systems: Vec<Cocycles>,
}

/// The negatives of the candidate cocycles, one for each class: an affine space.
struct Candidates {
    origin: Vector,
    directions: Vec<Vector>,
}

impl ComplementSearch {
    /// Factors must come from the bottom up.
    pub(super) fn run(
        &mut self,
        sieve: &mut Sieve,
        module: &Module,
        below: &[Factor],
        index: &Integer,
    ) -> Result<(), GroupError> {
        let stop = sieve.stop;
        let words = match &mut self.words {
            Some(words) => words,
            empty => empty.insert(WordChain::new(sieve.group, stop)?),
        };
        let known = self
            .systems
            .iter()
            .position(|system| system.action == module.action);
        let place = known.unwrap_or(self.systems.len());
        self.systems
            .extend(known.is_none().then(|| Cocycles::new(&module.action)));
        let system = &mut self.systems[place];
        // K acts trivially on V, so δ is a G-homomorphism there: one element of each factor will do.
        for factor in &below[system.factors_killed..] {
            system.kill(words, &words.word(&outside_kernel(factor)), stop)?;
        }
        system.factors_killed = below.len();
        if known.is_none() {
            system.impose_relators(words, stop)?;
        }
        let first = system.forms(words, &words.word(&module.basis[0]), stop)?;
        let kept = sieve.found.len();
        while let Some(candidates) = solve(system, &first) {
            if candidates.offer_all(sieve, module, below, index)? {
                break;
            }
            sieve.found.truncate(kept);
            system.impose_relators(words, stop)?;
        }
        Ok(())
    }
}

fn outside_kernel(factor: &Factor) -> Permutation {
    match factor {
        Factor::Abelian(module) => module.basis[0].clone(),
        Factor::Power(power) => {
            let outside = power
                .generators
                .iter()
                .find(|g| !power.project(g).is_identity());
            outside.unwrap_or(&power.generators[0]).clone()
        }
    }
}

/// Solves the system together with δ(e) = e for the first basis element e, whose forms are given.
/// As V is irreducible, δ then induces the identity on all of it.
fn solve(system: &Cocycles, first: &[Vector]) -> Option<Candidates> {
    if system.equations.contains(first[0].clone()) {
        return None;
    }
    let (field, size) = (system.action[0].field(), first.len());
    let unknowns = size * system.action.len();
    let tagged = |delta: Vector| {
        field.vector(size + unknowns, |i| {
            if i < size {
                field.dot(&first[i], &delta)
            } else {
                field.get(&delta, i - size)
            }
        })
    };
    let mut space = Echelon::new(field, size + unknowns);
    for delta in system.coboundaries() {
        space.insert(tagged(delta));
    }
    let inner = space.rank();
    for delta in system.equations.annihilator() {
        space.insert(tagged(delta));
    }
    let mut target = field.vector(size + unknowns, |i| u32::from(i == 0));
    space.reduce(&mut target);
    let untagged = |row: &[u32]| field.vector(unknowns, |i| field.get(row, size + i));
    let rows = space.basis().rows().zip(space.pivots()).skip(inner);
    (field.leading(&target)? >= size).then(|| Candidates {
        origin: untagged(&target),
        directions: rows
            .filter(|&(_, &pivot)| pivot >= size)
            .map(|(row, _)| untagged(row))
            .collect(),
    })
}

impl Candidates {
    /// False if one of them is no cocycle.
    fn offer_all(
        &self,
        sieve: &mut Sieve,
        module: &Module,
        below: &[Factor],
        index: &Integer,
    ) -> Result<bool, GroupError> {
        let (field, dimension) = (module.field(), self.directions.len());
        let prime = field.prime();
        let order = Integer::from(sieve.group.order() / index);
        let is_complement = |elements: &[Permutation]| {
            let subgroup = generate::of_unknown_order(sieve.group.degree(), elements);
            (*subgroup.order() == order).then_some(subgroup)
        };
        let Some(count) = prime
            .checked_pow(dimension as u32)
            .filter(|&count| count <= MAX_CLASSES)
        else {
            let mut spanning =
                (0..=dimension).map(|k| field.vector(dimension + 1, |i| u32::from(i == k)));
            if spanning.all(|point| {
                is_complement(&self.generators(sieve, field, &point, module, below)).is_some()
            }) {
                return Err(GroupError::Limit(format!(
                    "{prime}^{dimension} classes of maximal subgroups of index {index}"
                )));
            }
            return Ok(false);
        };
        // The true solutions are an affine subspace, so only points that enlarge it need a proof.
        let mut proven = Echelon::new(field, dimension + 1);
        // If p does not divide |G/N|, a complement exists (Schur and Zassenhaus).
        let exists = !below
            .iter()
            .fold(order.clone(), |rest, factor| rest / factor.order())
            .is_divisible_u(prime);
        for number in 0..count {
            sieve.stop.check()?;
            let point = field.vector(dimension + 1, |i| {
                if i < dimension {
                    number / prime.pow(i as u32) % prime
                } else {
                    1
                }
            });
            let elements = self.generators(sieve, field, &point, module, below);
            let is_proven = proven.insert(point).is_none() || (exists && count == 1);
            // A false solution generates the whole group, which the sieve admits.
            if !sieve.admits(&elements) {
                continue;
            }
            if is_proven {
                sieve.keep_proven(index, elements)?;
            } else {
                let Some(subgroup) = is_complement(&elements) else {
                    return Ok(false);
                };
                sieve.found.push(subgroup);
            }
        }
        Ok(true)
    }

    /// The elements g·(-δ(g)) for the generators g, then generators of K.
    fn generators(
        &self,
        sieve: &Sieve,
        field: Field,
        point: &[u32],
        module: &Module,
        below: &[Factor],
    ) -> Vec<Permutation> {
        let mut shifts = self.origin.clone();
        for (i, direction) in self.directions.iter().enumerate() {
            field.add_multiple(&mut shifts, direction, field.get(point, i));
        }
        let mut elements = sieve.group.generators().to_vec();
        for (index, g) in elements.iter_mut().enumerate() {
            multiply_by_powers(g, &module.basis, |i| {
                field.get(&shifts, index * module.basis.len() + i)
            });
        }
        elements.extend(generators_of(below).cloned());
        elements
    }
}
