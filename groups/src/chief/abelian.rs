//! Abelian chief factors, from the bottom up, by the algorithm of Sims (1990) for solvable groups.

use super::traced::{Mark, TracedChain};
use crate::linear::{Field, Matrix, composition_factors};
use crate::random::{Generator, seeded};
use crate::{GroupError, Permutation, PermutationGroup, Stop};

/// An elementary abelian chief factor, as an irreducible module.
pub(crate) struct Module {
    /// Elements of the group that map to a basis.
    pub(crate) basis: Vec<Permutation>,
    /// The matrix of each generator of the whole group.
    pub(crate) action: Vec<Matrix>,
}

impl Module {
    pub(crate) fn field(&self) -> Field {
        self.action[0].field()
    }
}

/// Multiplies `g` by the powers of the basis elements.
pub(crate) fn multiply_by_powers(
    g: &mut Permutation,
    basis: &[Permutation],
    exponent: impl Fn(usize) -> u32,
) {
    for (i, element) in basis.iter().enumerate() {
        match exponent(i) {
            small @ 0..=4 => (0..small).for_each(|_| *g *= element),
            large => *g *= &element.pow(large.into()),
        }
    }
}

/// The prime factors of the order, with repetition.
fn order_factors(g: &Permutation) -> Vec<u32> {
    let mut primes = Vec::new();
    g.for_each_cycle(|cycle| {
        let mut length = cycle.len() as u32;
        for &prime in &primes {
            if length.is_multiple_of(prime) {
                length /= prime;
            }
        }
        let mut prime = 2;
        while length > 1 {
            if length.is_multiple_of(prime) {
                primes.push(prime);
                length /= prime;
            } else {
                prime += 1;
            }
        }
    });
    primes
}

/// An ascending series of normal subgroups, with a complete chain of the last.
pub(crate) struct Tower<'a> {
    group: &'a PermutationGroup,
    stop: &'a Stop,
    chain: TracedChain,
    /// The elementary abelian layers not yet split, each with the mark below it.
    layers: Vec<(Mark, Vec<Matrix>)>,
    rng: Generator,
}

impl<'a> Tower<'a> {
    pub(crate) fn new(group: &'a PermutationGroup, stop: &'a Stop) -> Self {
        Self {
            group,
            stop,
            chain: TracedChain::new(group.degree()),
            layers: Vec::new(),
            rng: seeded(),
        }
    }

    /// Extends the series to a larger normal subgroup in one step.
    pub(crate) fn jump_to(&mut self, normal: &PermutationGroup) -> Result<(), GroupError> {
        while self.chain.order() < *normal.order() {
            self.stop.check()?;
            let mut g = normal.random_element(&mut self.rng);
            if let Some(level) = self.chain.sift(&mut g, |_| ()) {
                self.chain.insert(g, level);
            }
        }
        Ok(())
    }

    /// The coordinate functions, on the generators, of a quotient G/N that is known to be an
    /// elementary abelian 2-group.
    pub(crate) fn characters_of_quotient(mut self) -> Vec<Vec<bool>> {
        let (mark, generators) = (self.chain.mark(), self.group.generators());
        let mut basis = Vec::new();
        for (index, g) in generators.iter().enumerate() {
            let mut residue = g.clone();
            let level = self.sift_layer(mark, &mut residue, |place| {
                let character: &mut Vec<bool> = &mut basis[place];
                character[index] ^= true;
            });
            if let Some(level) = level {
                self.chain.insert_normalising(residue, level);
                basis.push((0..generators.len()).map(|i| i == index).collect());
            }
        }
        basis
    }

    /// Sifts `g`, and reports each factor used from the basis of the layer above the mark.
    fn sift_layer(
        &self,
        mark: Mark,
        g: &mut Permutation,
        mut factor: impl FnMut(usize),
    ) -> Option<usize> {
        let entries = self.chain.entries();
        self.chain.sift(g, |mut entry| {
            while entry >= mark.entries {
                factor(entries[entry].step - mark.steps);
                entry = entries[entry].parent;
            }
        })
    }

    /// Extends the series to the normal closure of the elements. False if that is not solvable
    /// modulo the group reached so far; some layers may have been added even so.
    pub(crate) fn climb_solvable(&mut self, elements: &[Permutation]) -> Result<bool, GroupError> {
        // The derived length is at most 5/2 log_3(n) (Dixon, 1968). That holds for solvable
        // quotients too, as a minimal supplement to the kernel is solvable.
        let length = 2 * self.group.degree().max(2).ilog2() + 2;
        for g in elements {
            if !self.climb_to(g, length)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn climb_to(&mut self, g: &Permutation, derived_length: u32) -> Result<bool, GroupError> {
        while let Some((power, prime)) = self.power_of_prime_order(g) {
            self.stop.check()?;
            let mark = self.chain.mark();
            match self.abelian_closure(power, Field::new(prime)) {
                Ok(action) => self.layers.push((mark, action)),
                Err(commutator) => {
                    self.chain.rewind(mark);
                    if derived_length == 0 || !self.climb_to(&commutator, derived_length - 1)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// A power of prime order modulo the group so far, unless `g` is in that group.
    fn power_of_prime_order(&self, g: &Permutation) -> Option<(Permutation, u32)> {
        let mark = self.chain.mark();
        if self.chain.contained(mark, g.clone()) {
            return None;
        }
        let mut power = g.clone();
        for prime in order_factors(g) {
            let next = if prime == 2 {
                &power * &power
            } else {
                power.pow(prime.into())
            };
            if self.chain.contained(mark, next.clone()) {
                return Some((power, prime));
            }
            power = next;
        }
        None
    }

    /// Adds the conjugates of `seed` to the chain and returns the action on the new strong
    /// generators, or else a commutator of two of them that is outside the group so far.
    fn abelian_closure(
        &mut self,
        seed: Permutation,
        field: Field,
    ) -> Result<Vec<Matrix>, Permutation> {
        let (mark, generators) = (self.chain.mark(), self.group.generators());
        // Each term is (generator, basis element, basis element of the image, coefficient).
        let mut terms = Vec::new();
        self.adjoin(mark, seed, field, |_, _| ())?;
        let mut size = 0;
        while mark.steps + size < self.chain.mark().steps {
            for (index, g) in generators.iter().enumerate() {
                let conjugate = self.chain.step(mark.steps + size).conjugate_by(g);
                self.adjoin(mark, conjugate, field, |place, scalar| {
                    terms.push((index, size, place, scalar))
                })?;
            }
            size += 1;
        }
        let mut action = vec![Matrix::zero(field, size, size); generators.len()];
        for (index, row, place, scalar) in terms {
            action[index].add_at(row, place, scalar);
        }
        Ok(action)
    }

    /// Makes `g` an element of the layer above the mark, and reports the terms of its coordinates.
    fn adjoin(
        &mut self,
        mark: Mark,
        mut g: Permutation,
        field: Field,
        mut term: impl FnMut(usize, u32),
    ) -> Result<(), Permutation> {
        let level = self.sift_layer(mark, &mut g, |place| term(place, field.negate(1)));
        let Some(level) = level else { return Ok(()) };
        let end = self.chain.mark().steps;
        for other in (mark.steps..end)
            .map(|step| self.chain.step(step))
            .filter(|other| !g.commutes_with(other))
        {
            let commutator = g.commutator(other);
            if !self.chain.contained(mark, commutator.clone()) {
                return Err(commutator);
            }
        }
        term(end - mark.steps, 1);
        self.chain.insert_normalising(g, level);
        Ok(())
    }

    /// Splits the layers added since the last call into chief factors, from the bottom up.
    pub(super) fn split_layers(&mut self) -> Result<Vec<Module>, GroupError> {
        let mut modules = Vec::new();
        for (mark, action) in self.layers.drain(..) {
            let field = action[0].field();
            let steps: Vec<_> = (0..action[0].height())
                .map(|i| self.chain.step(mark.steps + i).clone())
                .collect();
            for factor in composition_factors(action, &mut self.rng, self.stop)? {
                let lift = |row| {
                    let mut element = self.group.identity();
                    multiply_by_powers(&mut element, &steps, |i| field.get(row, i));
                    element
                };
                modules.push(Module {
                    basis: factor.basis.rows().map(lift).collect(),
                    action: factor.action,
                });
            }
        }
        Ok(modules)
    }
}
