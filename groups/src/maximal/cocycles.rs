//! Linear equations for the 1-cocycles δ: G → V, with δ(gh) = δ(g)h + δ(h). The unknowns are the
//! values on the generators, side by side.

use crate::chief::{Word, WordChain};
use crate::linear::{Echelon, Matrix, Vector};
use crate::{GroupError, Stop};
use std::borrow::Cow;

/// The equations for one module, which all chief factors with the same matrices share.
pub(super) struct Cocycles {
    pub(super) action: Vec<Matrix>,
    /// For each line w of the program, once needed: the transposes of w - 1 and of the Fox
    /// derivatives of w, side by side. Row i, past the first block, is coordinate i of δ(w).
    values: Vec<Option<Matrix>>,
    pub(super) equations: Echelon,
    /// The number of chief factors, from the bottom, on which the equations make δ vanish.
    pub(super) factors_killed: usize,
}

impl Cocycles {
    pub(super) fn new(action: &[Matrix]) -> Self {
        let (field, size) = (action[0].field(), action[0].height());
        let unknowns = size * action.len();
        let value = |(index, a): (usize, &Matrix)| {
            let mut value = Matrix::zero(field, size, size + unknowns);
            for i in 0..size {
                (0..size).for_each(|j| value.add_at(i, j, a.get(j, i)));
                value.add_at(i, (index + 1) * size + i, 1);
            }
            value.add_scalar(field.negate(1));
            Some(value)
        };
        let values = action.iter().enumerate().map(value).collect();
        Self {
            action: action.to_vec(),
            values,
            equations: Echelon::new(field, unknowns),
            factors_killed: 0,
        }
    }

    /// Both blocks obey the cocycle rule, so X(gh) = X(g) + X(h) + (h - 1)ᵀ X(g).
    fn product(&self, word: &Word) -> Matrix {
        let mut factors = word
            .iter()
            .filter_map(|&line| self.values[line as usize].as_ref());
        let size = self.action[0].height();
        let zero = || Matrix::zero(self.action[0].field(), size, size * (self.action.len() + 1));
        let Some(first) = factors.next() else {
            return zero();
        };
        let (mut product, mut previous) = (first.clone(), Cow::Borrowed(first));
        for (count, factor) in factors.enumerate() {
            if count > 0 {
                previous.to_mut().copy_from(&product);
            }
            product.add_multiple(factor, 1);
            (0..size).for_each(|i| previous.add_image(product.row_mut(i), factor.row(i)));
        }
        product
    }

    /// The coordinates of δ(word), as linear forms in the unknowns.
    pub(super) fn forms(
        &mut self,
        words: &WordChain,
        word: &Word,
        stop: &Stop,
    ) -> Result<Vec<Vector>, GroupError> {
        let program = words.program();
        self.values.resize(program.len(), None);
        let mut pending: Vec<u32> = word.to_vec();
        while let Some(&line) = pending.last() {
            let (line, waiting) = (line as usize, pending.len());
            if self.values[line].is_none() {
                pending.extend(
                    program[line]
                        .iter()
                        .filter(|&&part| self.values[part as usize].is_none()),
                );
                if pending.len() > waiting {
                    continue;
                }
                if line % 64 == 0 {
                    stop.check()?;
                }
                self.values[line] = Some(self.product(&program[line]));
            }
            pending.pop();
        }
        let value = self.product(word);
        let (field, size) = (value.field(), value.height());
        Ok(value
            .rows()
            .map(|row| field.vector(value.width() - size, |j| field.get(row, size + j)))
            .collect())
    }

    /// Demands δ(word) = 0. Returns whether that is news.
    pub(super) fn kill(
        &mut self,
        words: &WordChain,
        word: &Word,
        stop: &Stop,
    ) -> Result<bool, GroupError> {
        let rank = self.equations.rank();
        for form in self.forms(words, word, stop)? {
            self.equations.insert(form);
        }
        Ok(self.equations.rank() > rank)
    }

    /// Imposes random relators until several in a row say nothing new. Any left out can only let
    /// false solutions through, never lose a true one.
    pub(super) fn impose_relators(
        &mut self,
        words: &mut WordChain,
        stop: &Stop,
    ) -> Result<(), GroupError> {
        let bits = self.action[0].height() * self.action[0].field().prime().ilog2() as usize;
        let mut idle = 0;
        while idle < 2 + 4 / bits {
            let relator = words.relator();
            idle = if self.kill(words, &relator, stop)? {
                0
            } else {
                idle + 1
            };
        }
        Ok(())
    }

    /// The coboundaries g ↦ v(g - 1) of the basis vectors v.
    pub(super) fn coboundaries(&self) -> impl Iterator<Item = Vector> {
        let (field, size) = (self.action[0].field(), self.action[0].height());
        (0..size).map(move |i| {
            let mut vector = field.vector(size * self.action.len(), |j| {
                self.action[j / size].get(i, j % size)
            });
            (0..self.action.len())
                .for_each(|index| field.add_at(&mut vector, index * size + i, field.negate(1)));
            vector
        })
    }
}
