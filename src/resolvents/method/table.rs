//! The decision tables: what each transitive group predicts, computed when first needed.

use std::sync::{Mutex, OnceLock, PoisonError};

use galois_groups::{
    PermutationGroup, Stop, TransitiveLabel, cycle_type_counts, transitive_count, transitive_group,
};
use rustc_hash::FxHashMap;

use super::MAX_IRREDUCIBLE;
use super::probe::{Probe, Shape};
use crate::Result;
use crate::resolvents::actions::Action;

/// One row of a table.
pub(super) struct Candidate {
    pub label: TransitiveLabel,
    pub group: PermutationGroup,
    cycle_types: Vec<Vec<u32>>,
    menu: OnceLock<Vec<Probe>>,
    predictions: Mutex<FxHashMap<Probe, Vec<usize>>>,
}

impl Candidate {
    /// The transitive groups of a degree up to [`MAX_IRREDUCIBLE`], the smallest first.
    pub fn all(degree: usize, stop: &Stop) -> Result<&'static [Self]> {
        static TABLES: [OnceLock<Vec<Candidate>>; MAX_IRREDUCIBLE + 1] =
            [const { OnceLock::new() }; MAX_IRREDUCIBLE + 1];
        if let Some(table) = TABLES[degree].get() {
            return Ok(table);
        }
        let mut table = Vec::new();
        let numbers = 1..=transitive_count(degree).unwrap_or(0);
        for (number, group) in numbers.filter_map(|k| Some((k, transitive_group(degree, k)?))) {
            table.push(Self {
                label: TransitiveLabel { degree, number },
                cycle_types: cycle_type_counts(&group, stop)?.into_keys().collect(),
                group,
                menu: OnceLock::new(),
                predictions: Mutex::default(),
            });
        }
        table.sort_by(|a, b| a.group.order().cmp(b.group.order()));
        Ok(TABLES[degree].get_or_init(|| table))
    }

    pub fn has_cycle_type(&self, cycles: &[u32]) -> bool {
        let mut cycles = cycles.to_vec();
        cycles.sort_unstable_by(|a, b| b.cmp(a));
        self.cycle_types.contains(&cycles)
    }

    pub fn predict(&self, probe: &Probe, stop: &Stop) -> Result<Vec<usize>> {
        let mut known = (self.predictions.lock()).unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = known.get(probe) {
            return Ok(answer.clone());
        }
        let action = Action::natural(&self.group);
        let answer = probe.predict(&action, &action.sign(), stop)?;
        known.insert(probe.clone(), answer.clone());
        Ok(answer)
    }
}

/// The cheapest test that tells the smallest candidate from another. After many cycle types the
/// smallest is most likely the group, and so its factors are the ones to plan for.
pub(super) fn cheapest_probe(
    candidates: &[&'static Candidate],
    is_known: &dyn Fn(Shape) -> bool,
    stop: &Stop,
) -> Result<Option<&'static Probe>> {
    for (place, &likely) in candidates.iter().enumerate() {
        let menu = (likely.menu).get_or_init(|| Probe::menu(&Action::natural(&likely.group)));
        let mut menu: Vec<_> = menu.iter().collect();
        menu.sort_by_cached_key(|probe| probe.cost(likely.label.degree, is_known));
        for probe in menu {
            for other in &candidates[place + 1..] {
                if other.predict(probe, stop)? != likely.predict(probe, stop)? {
                    return Ok(Some(probe));
                }
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_groups_up_to_degree_8_are_told_apart() {
        let stop = &Stop::never();
        for degree in 2..=8 {
            let table = Candidate::all(degree, stop).unwrap();
            for (place, a) in table.iter().enumerate() {
                for b in &table[..place] {
                    let probe = cheapest_probe(&[b, a], &|_| false, stop).unwrap();
                    assert!(probe.is_some(), "{} and {}", b.label, a.label);
                }
            }
        }
    }
}
