//! All words of least weights in a linear code, which every automorphism permutes (Leon, 1982).

use super::linear::Matrix;
use crate::hash::mix;
use crate::{GroupError, Stop};
use std::collections::{BTreeMap, BTreeSet};

/// The support of a word, with a hash of how often each entry's value occurs in it. Scalar
/// multiples give the same pattern.
pub(super) type Pattern = Vec<(u16, u64)>;

/// Words up to scalars, by weight. A class is whole once the enumeration has passed its weight.
struct Classes {
    by_weight: BTreeMap<usize, BTreeSet<Vec<(u16, u64)>>>,
    count: usize,
    /// Refinement runs through all words kept, so a weight class that passes this is left out.
    capacity: usize,
    /// Words of this weight or more are not kept.
    ceiling: usize,
}

impl Classes {
    fn record(&mut self, code: &Matrix, word: &[u64]) {
        let weight = word.iter().filter(|&&entry| entry != 0).count();
        if weight >= self.ceiling {
            return;
        }
        let support = || {
            (0u16..)
                .zip(word.iter().copied())
                .filter(|pair| pair.1 != 0)
        };
        let scale = support()
            .next()
            .map_or(1, |(_, first)| code.field.inverse(first));
        let scaled = support()
            .map(|(point, entry)| (point, code.field.mul_add(0, scale, entry)))
            .collect();
        self.count += usize::from(self.by_weight.entry(weight).or_default().insert(scaled));
        // The heaviest class goes if there are too many words, or enough without it.
        while let Some(last) = self.by_weight.last_entry() {
            if self.count <= self.capacity && self.count - last.get().len() < word.len() {
                break;
            }
            self.ceiling = *last.key();
            self.count -= last.remove().len();
        }
    }

    /// Records `partial` plus each combination of `rows` more rows from `first` on.
    fn enumerate(
        &mut self,
        code: &Matrix,
        first: usize,
        rows: usize,
        partial: &[u64],
        scratch: &mut [u64],
    ) {
        if rows == 0 {
            return self.record(code, partial);
        }
        let (word, scratch) = scratch.split_at_mut(code.width);
        for i in first..=code.height() - rows {
            word.copy_from_slice(partial);
            // The first row of a combination has coefficient 1.
            for _ in 0..if first == 0 { 1 } else { code.field.p - 1 } {
                code.field.add_multiple(word, 1, code.row(i));
                self.enumerate(code, i + 1, rows - 1, word, scratch);
            }
        }
    }
}

/// The patterns of all words up to some weight, found among at most `budget` words.
///
/// By the bound of Brouwer and Zimmermann, a word that needs more than t rows in each of several
/// systematic generator matrices has more than t - d entries among the new pivots of each, where
/// d counts the pivots that an earlier matrix had.
pub(super) fn light_words(
    code: &Matrix,
    mut budget: f64,
    stop: &Stop,
) -> Result<Vec<Pattern>, GroupError> {
    let (k, n) = (code.height(), code.width);
    let mut systems = Vec::new();
    let (mut unused, mut used): (Vec<usize>, Vec<usize>) = ((0..n).collect(), Vec::new());
    loop {
        let mut matrix = code.clone();
        let mut pivots = matrix.eliminate(unused.iter().chain(&used).copied());
        pivots.retain(|pivot| unused.contains(pivot));
        if 2 * pivots.len() <= k {
            break;
        }
        unused.retain(|column| !pivots.contains(column));
        systems.push((matrix, k - pivots.len()));
        used.extend(pivots);
    }
    if (code.field.p as f64).powi(k as i32 - 1) <= 512.0 {
        systems.truncate(1);
    }
    let mut classes = Classes {
        by_weight: BTreeMap::new(),
        count: 0,
        capacity: (20.0 * budget.sqrt()) as usize,
        ceiling: n + 1,
    };
    let (mut combinations, mut whole_below) = (k as f64, 0);
    for rows in 1..=k {
        budget -= combinations * systems.len() as f64;
        if budget < 0.0 || whole_below >= classes.ceiling {
            break;
        }
        stop.check()?;
        for (matrix, _) in &systems {
            classes.enumerate(matrix, 0, rows, &vec![0; n], &mut vec![0; rows * n]);
        }
        whole_below = if rows == k {
            n + 1
        } else {
            systems
                .iter()
                .map(|(_, d)| (rows + 1).saturating_sub(*d))
                .sum()
        };
        combinations *= (code.field.p - 1) as f64 * (k - rows) as f64 / (rows + 1) as f64;
    }
    let pattern = |word: &Vec<(u16, u64)>| {
        word.iter()
            .map(|&(point, value)| {
                (
                    point,
                    mix(word.iter().filter(|other| other.1 == value).count() as u64),
                )
            })
            .collect()
    };
    Ok(classes
        .by_weight
        .range(..whole_below)
        .flat_map(|(_, words)| words)
        .map(pattern)
        .collect())
}
