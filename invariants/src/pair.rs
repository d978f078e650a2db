//! A group and a proper subgroup, and their images under actions.

use galois_groups::{GroupError, Permutation, PermutationGroup};

pub(crate) fn invalid(reason: &str) -> GroupError {
    GroupError::InvalidInput(reason.into())
}

/// A group H, and the larger group G that it generates with the `movers`.
#[derive(Clone)]
pub(crate) struct Pair {
    pub h: PermutationGroup,
    /// None of these lies in H.
    pub movers: Vec<Permutation>,
    /// False if H is known not to have index 2.
    pub may_be_quadratic: bool,
}

impl Pair {
    /// As H is maximal, any one element outside it generates G with it.
    pub fn maximal(g: &PermutationGroup, h: &PermutationGroup) -> Result<Self, GroupError> {
        if g.degree() != h.degree() || !h.is_subgroup_of(g) {
            return Err(GroupError::NotASubgroup);
        }
        let mover = g.generators().iter().find(|x| !h.contains(x));
        let mover = mover.ok_or_else(|| invalid("the subgroup is the whole group"))?;
        Ok(Self {
            h: h.clone(),
            movers: vec![mover.clone()],
            may_be_quadratic: *g.order() == h.order().clone() * 2,
        })
    }

    /// `None` if all the elements lie in H.
    pub fn proper(h: PermutationGroup, mut elements: Vec<Permutation>) -> Option<Self> {
        elements.retain(|x| !x.is_identity() && !h.contains(x));
        (!elements.is_empty()).then_some(Self {
            h,
            movers: elements,
            may_be_quadratic: true,
        })
    }

    pub fn degree(&self) -> usize {
        self.h.degree()
    }

    /// The generators of G: those of H, then the movers.
    pub fn generators(&self) -> impl Iterator<Item = &Permutation> + Clone {
        self.h.generators().iter().chain(&self.movers)
    }

    pub fn g(&self) -> Result<PermutationGroup, GroupError> {
        generated(self.degree(), self.generators().cloned().collect())
    }

    /// The images under an action of G on `degree` points, if they still differ.
    pub fn image(
        &self,
        degree: usize,
        action: impl Fn(&Permutation) -> Vec<usize>,
    ) -> Result<Option<Self>, GroupError> {
        let images = |elements: &[Permutation]| -> Result<Vec<_>, GroupError> {
            let image = |x| Permutation::from_images(action(x));
            elements.iter().map(image).collect()
        };
        let h = generated(degree, images(self.h.generators())?)?;
        Ok(Self::proper(h, images(&self.movers)?).map(|pair| Self {
            may_be_quadratic: self.may_be_quadratic,
            ..pair
        }))
    }

    /// The images under the action on disjoint sets that G permutes, if they still differ.
    pub fn on_atoms(&self, atoms: &[Vec<usize>]) -> Result<Option<Self>, GroupError> {
        self.image(atoms.len(), action_on_atoms(self.degree(), atoms))
    }
}

/// The images of disjoint sets under an element that permutes them.
pub(crate) fn action_on_atoms(
    degree: usize,
    atoms: &[Vec<usize>],
) -> impl Fn(&Permutation) -> Vec<usize> {
    let atom_of = membership(degree, atoms);
    move |x| atoms.iter().map(|atom| atom_of[x.image(atom[0])]).collect()
}

/// The group that the elements generate, without repeats and identities among its generators.
pub(crate) fn generated(
    degree: usize,
    mut elements: Vec<Permutation>,
) -> Result<PermutationGroup, GroupError> {
    elements.retain(|x| !x.is_identity());
    elements.sort_unstable();
    elements.dedup();
    PermutationGroup::new(degree, elements)
}

/// For each point the index of its set, or `usize::MAX`.
pub(crate) fn membership(degree: usize, sets: &[Vec<usize>]) -> Vec<usize> {
    let mut index = vec![usize::MAX; degree];
    for (i, set) in sets.iter().enumerate() {
        set.iter().for_each(|&point| index[point] = i);
    }
    index
}

pub(crate) fn singletons(points: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
    points.into_iter().map(|point| vec![point]).collect()
}
