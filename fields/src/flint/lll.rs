//! Reduction and inversion of square matrices of large integers.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Integer;

use super::integer;

/// Rows of integers.
pub(crate) type Rows = Vec<Vec<Integer>>;

/// An initialised FLINT matrix with `size` rows and columns.
struct Square {
    raw: sys::fmpz_mat_struct,
    size: usize,
}

impl Square {
    fn zero(size: usize) -> Self {
        let mut raw = sys::fmpz_mat_struct::default();
        // SAFETY: `raw` is writable, and the dimensions are not negative.
        unsafe { sys::fmpz_mat_init(&mut raw, size as _, size as _) };
        Self { raw, size }
    }

    /// `None` unless the rows make a non-empty square.
    fn new(rows: &[Vec<Integer>]) -> Option<Self> {
        if rows.is_empty() || rows.iter().any(|row| row.len() != rows.len()) {
            return None;
        }
        let matrix = Self::zero(rows.len());
        for (i, row) in rows.iter().enumerate() {
            for (j, x) in row.iter().enumerate() {
                // SAFETY: the entry is initialised.
                unsafe { integer::write(matrix.entry(i, j), x) };
            }
        }
        Some(matrix)
    }

    fn entry(&self, i: usize, j: usize) -> *mut sys::fmpz {
        assert!(i < self.size && j < self.size);
        // SAFETY: the position is inside the matrix.
        unsafe { sys::fmpz_mat_entry(&self.raw, i as _, j as _) }
    }

    fn get(&self, i: usize, j: usize) -> Integer {
        // SAFETY: the entry is initialised.
        unsafe { integer::read(self.entry(i, j)) }
    }

    fn rows(&self) -> Rows {
        (0..self.size)
            .map(|i| (0..self.size).map(|j| self.get(i, j)).collect())
            .collect()
    }
}

impl Drop for Square {
    fn drop(&mut self) {
        // SAFETY: the matrix was initialised, and is cleared once.
        unsafe { sys::fmpz_mat_clear(&mut self.raw) };
    }
}

/// An LLL-reduced basis of the lattice that the rows span. `None` unless they make a square.
pub(crate) fn reduce(rows: &[Vec<Integer>]) -> Option<Rows> {
    let mut matrix = Square::new(rows)?;
    let mut context = MaybeUninit::uninit();
    // SAFETY: the context is initialised before use; a null transformation is allowed, and so are
    // dependent rows.
    unsafe {
        sys::fmpz_lll_context_init_default(context.as_mut_ptr());
        sys::fmpz_lll(&mut matrix.raw, std::ptr::null_mut(), context.as_ptr());
    }
    Some(matrix.rows())
}

/// The inverse as a matrix and its denominator. `None` unless the rows make an invertible square.
pub(crate) fn invert(rows: &[Vec<Integer>]) -> Option<(Rows, Integer)> {
    let matrix = Square::new(rows)?;
    let (mut inverse, denominator) = (Square::zero(matrix.size), Square::zero(1));
    // SAFETY: both matrices are square and of one size, and the denominator is initialised.
    let found =
        unsafe { sys::fmpz_mat_inv(&mut inverse.raw, denominator.entry(0, 0), &matrix.raw) };
    (found != 0).then(|| (inverse.rows(), denominator.get(0, 0)))
}
