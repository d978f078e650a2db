//! Composition series of modules, by the MeatAxe of Holt and Rees (1994).

use super::polynomial::least_factor;
use super::{Echelon, Matrix, Vector};
use crate::random::{Generator, below};
use crate::{GroupError, Stop};

/// A subquotient of a module.
pub(crate) struct Subquotient {
    /// Vectors of the module that map to a basis.
    pub(crate) basis: Matrix,
    /// The matrix of each generator on that basis.
    pub(crate) action: Vec<Matrix>,
}

/// The irreducible factors, from the bottom up, of the module on which one or more matrices act.
pub(crate) fn composition_factors(
    action: Vec<Matrix>,
    rng: &mut Generator,
    stop: &Stop,
) -> Result<Vec<Subquotient>, GroupError> {
    let basis = Matrix::identity(action[0].field(), action[0].height());
    let (mut pending, mut factors) = (vec![Subquotient { basis, action }], Vec::new());
    while let Some(module) = pending.pop() {
        match proper_submodule(&module.action, rng, stop)? {
            Some(space) => pending.extend([module.quotient(&space), module.submodule(&space)]),
            None => factors.push(module),
        }
    }
    Ok(factors)
}

impl Subquotient {
    fn submodule(&self, space: &Echelon) -> Self {
        let restrict = |a: &Matrix| {
            let rows = space
                .basis()
                .rows()
                .map(|row| space.coordinates(a.image(row)));
            Matrix::from_rows(a.field(), space.rank(), rows)
        };
        Self {
            basis: space.basis().times(&self.basis),
            action: self.action.iter().map(restrict).collect(),
        }
    }

    fn quotient(&self, space: &Echelon) -> Self {
        let (field, free) = (self.basis.field(), space.free_places());
        let induce = |a: &Matrix| {
            let rows = free.iter().map(|&i| {
                let mut image = Vector::from_slice(a.row(i));
                space.reduce(&mut image);
                field.vector(free.len(), |j| field.get(&image, free[j]))
            });
            Matrix::from_rows(field, free.len(), rows)
        };
        let lifts = free.iter().map(|&i| Vector::from_slice(self.basis.row(i)));
        Self {
            basis: Matrix::from_rows(field, self.basis.width(), lifts),
            action: self.action.iter().map(induce).collect(),
        }
    }
}

/// The submodule that a vector generates.
fn spin(vector: Vector, action: &[Matrix]) -> Echelon {
    let size = action[0].height();
    let mut space = Echelon::new(action[0].field(), size);
    space.insert(vector);
    let mut next = 0;
    while next < space.rank() && space.rank() < size {
        for a in action {
            space.insert(a.image(space.basis().row(next)));
        }
        next += 1;
    }
    space
}

/// The least polynomial in `a` that kills a random vector.
fn order_polynomial(a: &Matrix, rng: &mut Generator) -> Vec<u32> {
    let (field, size) = (a.field(), a.height());
    let one = below(rng, size);
    let mut vector = field.vector(size, |i| {
        if i == one {
            1
        } else {
            below(rng, field.prime() as usize) as u32
        }
    });
    let mut space = Echelon::new(field, 2 * size + 1);
    loop {
        let degree = space.rank();
        let mut tagged = field.zeros(2 * size + 1);
        tagged[..vector.len()].copy_from_slice(&vector);
        field.add_at(&mut tagged, size + degree, 1);
        if space.insert(tagged) >= Some(size) {
            return (0..=degree)
                .map(|i| space.basis().get(degree, size + i))
                .collect();
        }
        vector = a.image(&vector);
    }
}

/// `None` only once Norton's test has proven the module irreducible.
fn proper_submodule(
    action: &[Matrix],
    rng: &mut Generator,
    stop: &Stop,
) -> Result<Option<Echelon>, GroupError> {
    let (field, size) = (action[0].field(), action[0].height());
    if size == 1 {
        return Ok(None);
    }
    let mut words = action.to_vec();
    loop {
        stop.check()?;
        let word = words[below(rng, words.len())].times(&words[below(rng, words.len())]);
        words.push(word);
        let mut element = Matrix::zero(field, size, size);
        for word in &words {
            element.add_multiple(word, below(rng, field.prime() as usize) as u32);
        }
        let polynomial = order_polynomial(&element, rng);
        let factor = least_factor(field, polynomial, rng);
        let mut singular = Matrix::zero(field, size, size);
        for &coefficient in factor.iter().rev() {
            singular = singular.times(&element);
            singular.add_scalar(coefficient);
        }
        let columns = Echelon::of(&singular.transposed());
        let Some(space) = columns
            .annihilator()
            .next()
            .map(|vector| spin(vector, action))
        else {
            continue;
        };
        if space.rank() < size {
            return Ok(Some(space));
        }
        let dual: Vec<Matrix> = action.iter().map(Matrix::transposed).collect();
        let Some(space) = Echelon::of(&singular)
            .annihilator()
            .next()
            .map(|vector| spin(vector, &dual))
        else {
            continue;
        };
        if space.rank() < size {
            return Ok(Some(Echelon::of(&Matrix::from_rows(
                field,
                size,
                space.annihilator(),
            ))));
        }
        if size - columns.rank() == factor.len() - 1 {
            return Ok(None);
        }
    }
}
