//! Subspaces, grown one vector at a time.

use super::{Field, Matrix, Vector};

/// A basis in which each row leads with a 1, at a place where all later rows have a 0.
#[derive(Clone)]
pub(crate) struct Echelon {
    basis: Matrix,
    pivots: Vec<usize>,
}

impl Echelon {
    pub(crate) fn new(field: Field, width: usize) -> Self {
        Self {
            basis: Matrix::zero(field, 0, width),
            pivots: Vec::new(),
        }
    }

    /// The row space.
    pub(crate) fn of(matrix: &Matrix) -> Self {
        let mut space = Self::new(matrix.field(), matrix.width());
        for row in matrix.rows() {
            space.insert(Vector::from_slice(row));
        }
        space
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn basis(&self) -> &Matrix {
        &self.basis
    }

    pub(crate) fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The places that are not pivots, ascending.
    pub(crate) fn free_places(&self) -> Vec<usize> {
        (0..self.basis.width())
            .filter(|place| !self.pivots.contains(place))
            .collect()
    }

    /// Subtracts rows until `vector` is 0 at every pivot.
    pub(crate) fn reduce(&self, vector: &mut [u32]) {
        (0..self.rank()).for_each(|i| {
            self.clear(vector, i);
        });
    }

    /// The coordinates of a vector of the subspace.
    pub(crate) fn coordinates(&self, mut vector: Vector) -> Vector {
        self.basis
            .field()
            .vector(self.rank(), |i| self.clear(&mut vector, i))
    }

    #[inline]
    fn clear(&self, vector: &mut [u32], i: usize) -> u32 {
        let field = self.basis.field();
        let scalar = field.get(vector, self.pivots[i]);
        field.add_multiple(vector, self.basis.row(i), field.negate(scalar));
        scalar
    }

    pub(crate) fn contains(&self, mut vector: Vector) -> bool {
        self.reduce(&mut vector);
        vector.iter().all(|&word| word == 0)
    }

    /// Returns the new pivot, if the vector was outside the subspace.
    pub(crate) fn insert(&mut self, mut vector: Vector) -> Option<usize> {
        let field = self.basis.field();
        self.reduce(&mut vector);
        let pivot = field.leading(&vector)?;
        let scalar = field.invert(field.get(&vector, pivot));
        field.scale(&mut vector, scalar);
        self.basis.push(&vector);
        self.pivots.push(pivot);
        Some(pivot)
    }

    /// A basis of the vectors orthogonal to the subspace.
    pub(crate) fn annihilator(&self) -> impl Iterator<Item = Vector> {
        let field = self.basis.field();
        self.free_places().into_iter().map(move |place| {
            let mut solution = field.zeros(self.basis.width());
            field.add_at(&mut solution, place, 1);
            for (row, &pivot) in self.basis.rows().zip(&self.pivots).rev() {
                let value = field.negate(field.dot(row, &solution));
                field.add_at(&mut solution, pivot, value);
            }
            solution
        })
    }
}
