//! The inverse problem as Valibouze (1995) treats it: other transitive actions of a known group.

use galois_fields::Polynomial;
use galois_groups::{
    PermutationGroup, Stop, TransitiveLabel, maximal_subgroups, transitive_group, transitive_label,
};

use crate::{Error, GaloisGroup, Options, Result};

impl GaloisGroup {
    /// A polynomial that splits in the same field and has the group with this label, which must be
    /// a transitive action of this group or of one of its quotients.
    ///
    /// ```
    /// use galois_engine::{Field, Options, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("x^6 - 6*x^5 + 3124")?)?;
    /// let g = galois.polynomial_with_group("10T26".parse()?, &Options::new())?;
    /// assert_eq!(galois_group(&g)?.label().unwrap().to_string(), "10T26");
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn polynomial_with_group(
        &self,
        label: TransitiveLabel,
        options: &Options,
    ) -> Result<Polynomial> {
        let Some(target) = transitive_group(label.degree, label.number) else {
            return Err(Error::Invalid(format!(
                "there is no group {label} in the table"
            )));
        };
        let mut search = Search {
            group: self.group(),
            label,
            target,
            seen: Vec::new(),
            stop: options.start().1,
        };
        let divides = self.group().order().is_divisible(search.target.order());
        match divides
            .then(|| search.below(self.group(), label.degree))
            .transpose()?
            .flatten()
        {
            Some(subgroup) => self.fixed_field(&subgroup, options),
            None => Err(Error::Invalid(format!(
                "no transitive action of the Galois group is {label}"
            ))),
        }
    }
}

/// Looks for a point stabiliser along chains of maximal subgroups.
struct Search<'a> {
    group: &'a PermutationGroup,
    label: TransitiveLabel,
    target: PermutationGroup,
    seen: Vec<PermutationGroup>,
    stop: Stop,
}

impl Search<'_> {
    /// A subgroup of `current` with this index in it, on whose cosets the group acts as the target.
    fn below(
        &mut self,
        current: &PermutationGroup,
        index: usize,
    ) -> Result<Option<PermutationGroup>> {
        let action = self.group.action_on_cosets(current)?;
        // The action on a system of blocks is a quotient of the target.
        if !self.target.order().is_divisible(action.image().order()) {
            return Ok(None);
        }
        if index == 1 {
            let found = action.image().order() == self.target.order()
                && transitive_label(action.image(), &self.stop)? == Some(self.label);
            return Ok(found.then(|| current.clone()));
        }
        for subgroup in maximal_subgroups(current, &self.stop)? {
            let step = current
                .index(&subgroup)?
                .to_usize()
                .filter(|&step| index.is_multiple_of(step));
            let Some(step) = step.filter(|_| !self.seen.contains(&subgroup)) else {
                continue;
            };
            self.seen.push(subgroup.clone());
            if let Some(found) = self.below(&subgroup, index / step)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
