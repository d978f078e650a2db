//! Generator matrices of linear codes over a prime field.

/// Arithmetic modulo a prime.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub(super) p: u64,
    /// ⌈2^64 / p⌉, which gives remainders of 32-bit numbers by two products (Lemire et al., 2019).
    reciprocal: u64,
}

impl Prime {
    pub(super) fn new(p: u64) -> Self {
        Self {
            p,
            reciprocal: u64::MAX / p + 1,
        }
    }

    /// a + b·c, for residues a and c, and b at most p.
    #[inline]
    pub(super) fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        if self.p < 1 << 16 {
            ((u128::from(self.reciprocal.wrapping_mul(a + b * c)) * u128::from(self.p)) >> 64)
                as u64
        } else {
            ((u128::from(a) + u128::from(b) * u128::from(c)) % u128::from(self.p)) as u64
        }
    }

    pub(super) fn inverse(self, a: u64) -> u64 {
        let (mut result, mut square, mut exponent) = (1, a, self.p - 2);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul_add(0, result, square);
            }
            square = self.mul_add(0, square, square);
            exponent >>= 1;
        }
        result
    }

    #[inline]
    pub(super) fn add_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        if self.p == 2 && factor == 1 {
            target.iter_mut().zip(source).for_each(|(a, b)| *a ^= b);
        } else {
            target
                .iter_mut()
                .zip(source)
                .for_each(|(a, &b)| *a = self.mul_add(*a, factor, b));
        }
    }

    pub(super) fn dot(self, a: impl Iterator<Item = u64>, b: impl Iterator<Item = u64>) -> u64 {
        a.zip(b).fold(0, |sum, (a, b)| self.mul_add(sum, a, b))
    }
}

/// A matrix with at least one column, by rows.
#[derive(Clone)]
pub(super) struct Matrix {
    pub(super) field: Prime,
    pub(super) width: usize,
    pub(super) entries: Vec<u64>,
}

impl Matrix {
    pub(super) fn from_fn(
        field: Prime,
        height: usize,
        width: usize,
        entry: impl Fn(usize, usize) -> u64,
    ) -> Self {
        Self {
            field,
            width,
            entries: (0..height * width)
                .map(|i| entry(i / width, i % width))
                .collect(),
        }
    }

    pub(super) fn height(&self) -> usize {
        self.entries.len() / self.width
    }

    pub(super) fn row(&self, i: usize) -> &[u64] {
        &self.entries[i * self.width..][..self.width]
    }

    pub(super) fn column(&self, j: usize) -> impl Iterator<Item = u64> + Clone {
        self.entries.iter().skip(j).step_by(self.width).copied()
    }

    /// Gauss-Jordan elimination on the given columns, in order. Returns the pivot of each top row.
    pub(super) fn eliminate(&mut self, columns: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (field, width, height) = (self.field, self.width, self.height());
        let (mut pivots, mut pivot_row) = (Vec::with_capacity(height), vec![0; width]);
        for column in columns {
            let rank = pivots.len();
            let Some(found) = (rank..height).find(|&i| self.row(i)[column] != 0) else {
                continue;
            };
            pivot_row.fill(0);
            field.add_multiple(
                &mut pivot_row,
                field.inverse(self.row(found)[column]),
                self.row(found),
            );
            self.entries
                .copy_within(rank * width..(rank + 1) * width, found * width);
            for (i, row) in self.entries.chunks_exact_mut(width).enumerate() {
                if i == rank {
                    row.copy_from_slice(&pivot_row);
                } else if row[column] != 0 {
                    field.add_multiple(row, field.p - row[column], &pivot_row);
                }
            }
            pivots.push(column);
        }
        pivots
    }

    /// Cuts the rows down to a reduced basis of their span, and returns its pivots.
    pub(super) fn reduce(&mut self) -> Vec<usize> {
        let pivots = self.eliminate(0..self.width);
        self.entries.truncate(pivots.len() * self.width);
        pivots
    }

    /// A basis of the words orthogonal to the rows.
    pub(super) fn orthogonal(mut self) -> Self {
        let pivots = self.reduce();
        self.dual(&pivots)
    }

    /// A basis of the words whose product, entry by entry, with each word of `other` lies in this code.
    pub(super) fn conductor(&self, other: &Self) -> Self {
        let checks = self.clone().orthogonal();
        let mut products = Self {
            entries: Vec::new(),
            ..*self
        };
        for i in 0..other.height() {
            for j in 0..checks.height() {
                products.entries.extend(
                    other
                        .row(i)
                        .iter()
                        .zip(checks.row(j))
                        .map(|(&a, &b)| self.field.mul_add(0, a, b)),
                );
            }
            if products.reduce().len() == self.width {
                break;
            }
        }
        products.orthogonal()
    }

    /// A basis of the words orthogonal to the rows, which are reduced and have these pivots.
    fn dual(&self, pivots: &[usize]) -> Self {
        let mut entries = Vec::new();
        for free in (0..self.width).filter(|column| !pivots.contains(column)) {
            let mut word = vec![0; self.width];
            word[free] = 1;
            for (&pivot, entry) in pivots.iter().zip(self.column(free)) {
                word[pivot] = (self.field.p - entry) % self.field.p;
            }
            entries.extend(word);
        }
        Self { entries, ..*self }
    }

    /// The matrix of the orthogonal projection onto the span of the (independent) rows. It exists
    /// when that span meets its dual trivially.
    pub(super) fn projector(&self) -> Option<Self> {
        let (field, k, n) = (self.field, self.height(), self.width);
        let gram = |i: usize, j: usize| {
            field.dot(self.row(i).iter().copied(), self.row(j).iter().copied())
        };
        let mut solved = Self::from_fn(field, k, k + n, |i, j| {
            if j < k {
                gram(i, j)
            } else {
                self.row(i)[j - k]
            }
        });
        (solved.eliminate(0..k).len() == k).then(|| {
            Self::from_fn(field, n, n, |i, j| {
                field.dot(self.column(i), solved.column(k + j))
            })
        })
    }
}
