//! Finds which 0/1 unknowns agree in all solutions of a stream of conditions.

use super::column::Column;
use super::knapsack::{Fed, Knapsack};
use crate::{Control, FieldError};

/// Up to this many unknowns, trying every subset is quicker than a lattice.
const FEW: usize = 13;

/// The bits beyond the noise that a column for so many unknowns should have.
pub(crate) fn useful_bits(unknowns: usize) -> u32 {
    match unknowns {
        ..=FEW => unknowns as u32 + 26,
        _ => (5 * unknowns + 48).min(192) as u32,
    }
}

/// The subsets that have passed every condition, as bit masks. Solutions are closed under
/// complements, so only those without the last unknown are held.
struct Subsets {
    unknowns: usize,
    passed: Option<Vec<u32>>,
}

impl Subsets {
    fn feed(&mut self, column: &Column) -> Fed {
        let fractions: Vec<u64> = column.fractions(64).map(|x| x.to_u64_wrapping()).collect();
        let bits = column.clean_bits().clamp(1, 58);
        // Half a unit of noise, and as much again for the rounding of the fractions.
        let tolerance = 1u64 << (64 - bits);
        let mut sums = vec![tolerance];
        for &fraction in &fractions[..self.unknowns - 1] {
            let half = sums.len();
            sums.extend_from_within(..);
            (sums[half..].iter_mut()).for_each(|sum| *sum = sum.wrapping_add(fraction));
        }
        let passes = |&mask: &u32| sums[mask as usize] / 2 <= tolerance;
        self.passed = Some(match self.passed.take() {
            Some(masks) => masks.into_iter().filter(passes).collect(),
            None => (0..sums.len() as u32).filter(passes).collect(),
        });
        match bits as usize >= self.unknowns + 16 {
            true => Fed::Satisfied,
            false => Fed::Exhausted,
        }
    }

    /// The classes, and whether all their unions have passed.
    fn classes(&self) -> (Vec<usize>, bool) {
        let Some(passed) = &self.passed else {
            return ((0..self.unknowns).collect(), false);
        };
        let (mut classes, mut count) = (vec![usize::MAX; self.unknowns], 0);
        for j in 0..self.unknowns {
            if classes[j] == usize::MAX {
                let side = |&mask: &u32| if mask >> j & 1 == 1 { mask } else { !mask };
                let class = passed.iter().map(side).fold(!0, |a, b| a & b);
                (j..self.unknowns)
                    .filter(|k| class >> k & 1 == 1)
                    .for_each(|k| classes[k] = count);
                count += 1;
            }
        }
        (classes, passed.len() == 1 << (count - 1))
    }
}

/// Numbers the unknowns in order of appearance, alike only if they agree in every solution.
///
/// The solutions must be closed under complements. `conditions` is called with 0, 1, 2, ..., until
/// the classes have passed as solutions `1 + confirmations` times, or clearly never will. `None`
/// if there are too many unknowns for double precision.
pub(crate) fn solve(
    unknowns: usize,
    confirmations: u32,
    control: &Control,
    mut conditions: impl FnMut(u32) -> Result<Vec<Column>, FieldError>,
) -> Result<Option<Vec<usize>>, FieldError> {
    if unknowns <= 1 {
        return Ok(Some(vec![0; unknowns]));
    }
    let mut subsets = Subsets {
        unknowns,
        passed: None,
    };
    let mut knapsack = None;
    if unknowns > FEW {
        knapsack = Knapsack::new(unknowns, 0, 0);
        if knapsack.is_none() {
            return Ok(None);
        }
    }
    let (mut classes, mut confirmed) = (Vec::from_iter(0..unknowns), 0);
    for round in 0..confirmations.saturating_add(8 + unknowns as u32 / 2) {
        control.check()?;
        for column in conditions(round)? {
            let (fed, settled);
            if let Some(knapsack) = &mut knapsack {
                fed = knapsack.feed(&column, control)?;
                classes = knapsack.classes();
                settled = classes.iter().all(|&class| class < knapsack.rank());
            } else {
                fed = subsets.feed(&column);
                (classes, settled) = subsets.classes();
            }
            if fed == Fed::Stalled {
                return Ok(None);
            }
            if classes.iter().all(|&class| class == 0) {
                return Ok(Some(classes));
            }
            if settled && fed == Fed::Satisfied {
                confirmed += 1;
                break;
            }
        }
        if confirmed > confirmations {
            break;
        }
    }
    Ok(Some(classes))
}

#[cfg(test)]
mod tests {
    use rand::RngCore;
    use rug::Integer;
    use rug::integer::Order;

    use super::*;

    /// Random residues, but for the first of each class, which makes its sum nearly vanish.
    fn planted(classes: &[usize], round: u32) -> Column {
        let mut rng = Control::default().rng(round.into());
        let modulus = (Integer::from(1) << 250u32) - 207u32;
        let mut random = || Integer::from_digits(&[(); 4].map(|()| rng.next_u64()), Order::Lsf);
        let mut residues: Vec<Integer> = classes.iter().map(|_| random()).collect();
        for first in (0..classes.len()).filter(|&j| !classes[..j].contains(&classes[j])) {
            let members = (first + 1..classes.len()).filter(|&j| classes[j] == classes[first]);
            let sum: Integer = members.map(|j| &residues[j]).sum();
            residues[first] = (Integer::from(1) << 100) - sum;
        }
        let count = classes.iter().max().unwrap() + 1;
        Column {
            residues,
            modulus,
            noise: Integer::from(count) << 100,
        }
    }

    #[test]
    fn recovers_planted_partitions() {
        let control = Control::default();
        for unknowns in [1, 2, 5, 13, 14, 23, 40, 70] {
            for count in [1, 2, 5, 20, 70] {
                let classes: Vec<usize> = (0..unknowns).map(|j| j % count).collect();
                let found = solve(unknowns, 0, &control, |k| Ok(vec![planted(&classes, k)]));
                assert_eq!(found, Ok(Some(classes)));
            }
        }
    }

    #[test]
    fn recovers_a_partition_past_the_range_of_cholesky() {
        let classes: Vec<usize> = (0..96).map(|j| j % 3).collect();
        let found = solve(96, 0, &Control::default(), |k| {
            Ok(vec![planted(&classes, k)])
        });
        assert_eq!(found, Ok(Some(classes)));
    }

    #[test]
    fn declines_a_huge_knapsack() {
        let found = solve(100_000, 0, &Control::default(), |_| Ok(Vec::new()));
        assert_eq!(found, Ok(None));
    }

    #[test]
    fn joins_nothing_on_useless_conditions() {
        for unknowns in [6, 20] {
            let mut column = planted(&vec![0; unknowns], 0);
            column.noise.clone_from(&column.modulus);
            let found = solve(unknowns, 0, &Control::default(), |_| {
                Ok(vec![column.clone()])
            });
            assert_eq!(found, Ok(Some((0..unknowns).collect())));
        }
    }
}
