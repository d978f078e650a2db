//! Subspaces over a small prime field.

/// The inverse of a non-zero residue.
pub(super) fn inverse(a: usize, prime: usize) -> usize {
    (1..prime).find(|b| a * b % prime == 1).unwrap_or(0)
}

pub(super) fn dot(a: &[usize], b: &[usize], prime: usize) -> usize {
    a.iter().zip(b).map(|(x, y)| x * y).sum::<usize>() % prime
}

/// A subspace in reduced echelon form, with pivots as early as possible in an order of the columns.
pub(super) struct Subspace<'a> {
    prime: usize,
    columns: &'a [usize],
    rows: Vec<(usize, Vec<usize>)>,
}

/// Clears the entry of `row` at the pivot of `other`.
fn eliminate(row: &mut [usize], pivot: usize, other: &[usize], prime: usize) {
    let scalar = prime - row[pivot];
    if scalar != prime {
        row.iter_mut()
            .zip(other)
            .for_each(|(a, b)| *a = (*a + scalar * b) % prime);
    }
}

impl<'a> Subspace<'a> {
    pub fn new(prime: usize, columns: &'a [usize]) -> Self {
        Self {
            prime,
            columns,
            rows: Vec::new(),
        }
    }

    pub fn basis(&self) -> Vec<Vec<usize>> {
        self.rows.iter().map(|(_, row)| row.clone()).collect()
    }

    /// Whether the vector was outside the subspace.
    pub fn insert(&mut self, mut vector: Vec<usize>) -> bool {
        for (pivot, row) in &self.rows {
            eliminate(&mut vector, *pivot, row, self.prime);
        }
        let Some(&pivot) = self.columns.iter().find(|&&column| vector[column] != 0) else {
            return false;
        };
        let scalar = inverse(vector[pivot], self.prime);
        vector
            .iter_mut()
            .for_each(|a| *a = *a * scalar % self.prime);
        for (_, row) in &mut self.rows {
            eliminate(row, pivot, &vector, self.prime);
        }
        self.rows.push((pivot, vector));
        true
    }

    /// A basis of the orthogonal complement, in which each vector has a minimal support.
    pub fn dual_basis(&self) -> Vec<Vec<usize>> {
        let is_free = |&&column: &&usize| self.rows.iter().all(|(pivot, _)| *pivot != column);
        let word = |&free: &usize| {
            let mut word = vec![0; self.columns.len()];
            word[free] = 1;
            for (pivot, row) in &self.rows {
                word[*pivot] = (self.prime - row[free]) % self.prime;
            }
            word
        };
        self.columns.iter().filter(is_free).map(word).collect()
    }
}
