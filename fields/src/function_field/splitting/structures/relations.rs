//! The linear relations over GF(p) among the functions of a family.
//!
//! The relations that hold at some precision include the exact ones; the task is to show that they
//! are no more. Functions span at most d dimensions exactly if all minors of order d + 1 of their
//! Moore matrix `(x_i^(p^j))` vanish, and these minors are a Galois-stable set. For the *balanced*
//! relations, whose coefficients add up to zero on each factor, border the matrix with the
//! indicators of the factors: d is then the dimension of the span of the differences. Where p^d is
//! too large, each relation of a basis is shown to vanish by its norm, with its conjugates counted
//! as the rearrangements of its coefficients.

use super::family::Family;
use crate::local::Structure;
use crate::series::{Echelon, Prime};
use crate::{Control, FieldError};

/// A basis of relations, as [`Echelon::relations`] gives it.
struct Code(Vec<(usize, Vec<u64>)>);

impl Code {
    fn new(prime: &Prime, vectors: &[Vec<u64>], control: &Control) -> Result<Self, FieldError> {
        Echelon::relations(prime, vectors, prime.capacity(vectors[0].len()), control).map(Self)
    }

    /// Whether some relation is more than one among the traces of the factors.
    fn is_informative(&self, prime: &Prime, parts: &[usize]) -> bool {
        self.0.iter().any(|(_, relation)| {
            let mut seen = vec![None; parts.len()];
            let mut entries = parts
                .iter()
                .enumerate()
                .map(|(i, &part)| (part, prime.get(relation, i)[0]));
            entries.any(|(part, c)| *seen[part].get_or_insert(c) != c)
        })
    }

    /// The height of the highest norm of a relation of the basis.
    fn norm_height(&self, prime: &Prime, parts: &[usize], degree: f64, height: f64) -> f64 {
        let norm = |(_, relation): &(usize, Vec<u64>)| {
            let mut entries: Vec<_> = parts
                .iter()
                .enumerate()
                .map(|(i, &part)| (part, prime.get(relation, i)[0]))
                .collect();
            entries.sort_unstable();
            let mut conjugates = 1.0;
            for part in entries.chunk_by(|a, b| a.0 == b.0) {
                let repeats = part.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len());
                (1..)
                    .zip(repeats)
                    .for_each(|(n, repeat)| conjugates *= f64::from(n) / repeat as f64);
            }
            let weight = entries.iter().filter(|entry| entry.1 != 0).count();
            conjugates * (1.0 + 1e-9) * degree.min(weight as f64 * height)
        };
        self.0.iter().map(norm).fold(0.0, f64::max)
    }

    /// The images of the `count` unit vectors modulo the relations.
    fn quotient(&self, prime: &Prime, count: usize) -> Vec<Vec<u64>> {
        let relation = |i| self.0.binary_search_by_key(&i, |(last, _)| *last).ok();
        let basis: Vec<usize> = (0..count).filter(|&i| relation(i).is_none()).collect();
        let vector = |i| match relation(i) {
            Some(index) => basis
                .iter()
                .map(|&j| prime.neg(&prime.get(&self.0[index].1, j))[0])
                .collect(),
            None => basis.iter().map(|&j| u64::from(i == j)).collect(),
        };
        (0..count).map(vector).collect()
    }
}

/// The height of a minor with rows `x, x^p, ..., x^(p^dimension)` and `border` constant rows.
fn minor_height(p: f64, dimension: usize, border: usize, degree: f64, height: f64) -> f64 {
    let top = p.powi(dimension as i32) * (1.0 + 1e-9);
    let by_degree = (p * top - 1.0) / (p - 1.0) * degree;
    by_degree.min((dimension + 1 + border) as f64 * top * height)
}

/// The functions as vectors, if they have relations worth knowing that can be proven in time.
pub(super) fn find(family: &Family, control: &Control) -> Result<Option<Structure>, FieldError> {
    let (splitting, prime) = (
        family.splitting,
        family.splitting.completion.residues.prime(),
    );
    let Some(p) = prime.small() else {
        return Ok(None);
    };
    let (parts, n, border): (Vec<_>, _, _) = (
        family.parts().collect(),
        family.roots.len(),
        family.factors.len(),
    );
    let (mut terms, mut earlier) = (family.first_terms(), None);
    loop {
        let approximation = splitting.with_terms(terms, control)?;
        terms = approximation.base.terms() as f64;
        let Some(mut values) = family.values(&approximation.lifted) else {
            return Ok(None);
        };
        let all = Code::new(prime, &values, control)?;
        if !all.is_informative(prime, &parts) {
            return Ok(None);
        }
        for (value, &part) in values.iter_mut().zip(&parts) {
            value.extend(prime.pack((0..border).map(|i| prime.digit((i == part).into()))));
        }
        let balanced = Code::new(prime, &values, control)?;
        let (degree, height) = (family.degree(), family.height(control)?);
        let needed = |code: &Code, border| {
            let minor = minor_height(p as f64, n - code.0.len() - border, border, degree, height);
            splitting.terms_beyond(minor.min(code.norm_height(prime, &parts, degree, height)))
        };
        let choices = [
            (&all, needed(&all, 0)),
            (&balanced, needed(&balanced, border)),
        ];
        // The few relations that are not balanced are worth only a small part of the budget.
        let wants_all =
            all.0.len() > balanced.0.len() && family.cost(choices[0].1) < family.budget() / 64.0;
        let take_all = wants_all
            || choices[0].1 <= choices[1].1.max(terms)
            || !balanced.is_informative(prime, &parts);
        let (code, needed) = choices[usize::from(!take_all)];
        if needed <= terms {
            return Ok(Some(Structure::Linear {
                prime: p,
                vectors: code.quotient(prime, n),
            }));
        }
        let next = if needed <= 8.0 * terms {
            needed
        } else {
            4.0 * terms
        };
        // Only a code that has survived a rise in precision may go past the ordinary budget.
        let survived = earlier.replace(balanced.0.len()) == Some(balanced.0.len());
        if family.cost(needed) > family.confirmed_budget()
            || !survived && family.cost(next) > family.budget()
        {
            return Ok(None);
        }
        terms = next;
    }
}
