//! Gaussian elimination over GF(p), one packed vector at a time.

use super::Prime;
use crate::{Control, FieldError};

/// Independent rows, each 1 at its pivot and 0 at the pivots of the rows before it.
#[derive(Clone, Debug)]
pub(crate) struct Echelon {
    prime: Prime,
    rows: Vec<(usize, Vec<u64>)>,
}

impl Echelon {
    pub fn new(prime: &Prime) -> Self {
        Self {
            prime: prime.clone(),
            rows: Vec::new(),
        }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.0)
    }

    /// Clears the pivots of the first `count` rows. `vector` may be cut short past all pivots.
    pub fn reduce_by(&self, count: usize, vector: &mut [u64]) {
        for (pivot, row) in &self.rows[..count] {
            let entry = self.prime.get(vector, *pivot);
            if !super::is_zero(&entry) {
                self.prime
                    .add_multiple(vector, &self.prime.neg(&entry), row);
            }
        }
    }

    /// Clears all pivots.
    pub fn reduce(&self, vector: &mut [u64]) {
        self.reduce_by(self.rank(), vector);
    }

    /// Adds a reduced vector, which is not zero at `pivot`.
    pub fn push(&mut self, pivot: usize, mut vector: Vec<u64>) {
        if self.prime.small() != Some(2) {
            let inverse = self.prime.inverse(&self.prime.get(&vector, pivot));
            vector = self.prime.scaled(&inverse, &vector);
        }
        self.rows.push((pivot, vector));
    }

    /// Adds the vector if its first `columns` entries are independent of the rows. Otherwise
    /// returns what is left of it.
    pub fn insert(&mut self, mut vector: Vec<u64>, columns: usize) -> Option<Vec<u64>> {
        self.reduce(&mut vector);
        match self.prime.first_nonzero(&vector) {
            Some(pivot) if pivot < columns => self.push(pivot, vector),
            _ => return Some(vector),
        }
        None
    }

    /// A basis of the relations among the first `columns` entries of `vectors`.
    ///
    /// Each relation comes with the last vector in it. That vector has coefficient 1, and is in no
    /// other relation.
    pub fn relations(
        prime: &Prime,
        vectors: &[Vec<u64>],
        columns: usize,
        control: &Control,
    ) -> Result<Vec<(usize, Vec<u64>)>, FieldError> {
        let (count, one) = (vectors.len(), prime.digit(1));
        let start = prime.words(columns);
        let mut echelon = Self::new(prime);
        let mut relations = Vec::new();
        for (i, vector) in vectors.iter().enumerate() {
            if i % 32 == 31 {
                control.check()?;
            }
            let mut augmented = vec![0; start + prime.words(count)];
            prime.copy(&mut augmented, 0, vector, 0, columns);
            prime.set(&mut augmented[start..], i, &one);
            if let Some(rest) = echelon.insert(augmented, columns) {
                relations.push((i, rest[start..].to_vec()));
            }
        }
        Ok(relations)
    }
}
