//! A permutation group with its standard label and its name.

use std::sync::OnceLock;

use galois_groups::{PermutationGroup, Stop, TransitiveLabel, transitive_label};

use crate::{Result, atlas};

#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub group: PermutationGroup,
    pub label: Option<TransitiveLabel>,
    name: OnceLock<Option<String>>,
}

impl Named {
    /// Finds the label, unless it is given.
    pub fn new(
        group: PermutationGroup,
        label: Option<TransitiveLabel>,
        stop: &Stop,
    ) -> Result<Self> {
        let label = match label {
            None if group.degree() > 0 && group.is_transitive() => transitive_label(&group, stop)?,
            label => label,
        };
        Ok(Self {
            group,
            label,
            name: OnceLock::new(),
        })
    }

    pub fn name(&self) -> Option<&str> {
        let stored = self
            .label
            .filter(|_| !self.group.contains_alternating())
            .and_then(atlas::name);
        stored.unwrap_or_else(|| {
            self.name
                .get_or_init(|| galois_groups::name(&self.group))
                .as_deref()
        })
    }
}
