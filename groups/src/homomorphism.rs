//! Homomorphisms between permutation groups, held as their graphs.

use crate::chain::Chain;
use crate::cosets::CosetTable;
use crate::error::check_degree;
use crate::permutation::check_size;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use std::sync::{Arc, OnceLock};

/// A chain holds a transversal, so its size grows as the square of the degree: 400 MB here.
const MAX_COSET_DEGREE: usize = 10_080;

/// A homomorphism from a permutation group onto another. Clones share their work.
///
/// ```
/// use galois_groups::PermutationGroup;
/// let wreath = PermutationGroup::symmetric(2).wreath_product(&PermutationGroup::symmetric(3));
/// let action = wreath.action_on_blocks(&wreath.block_systems()[0])?;
/// assert_eq!(*action.image().order(), 6);
/// assert_eq!(*action.kernel().order(), 8);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
#[derive(Clone)]
pub struct Homomorphism(Arc<Inner>);

struct Inner {
    source: PermutationGroup,
    degree: usize,
    images: Vec<Permutation>,
    /// For an action on points or blocks, which needs no chain to be applied.
    induced: Option<Induced>,
    /// Chains of the graph, on the points of the source and then those of the image.
    source_first: OnceLock<Chain>,
    image_first: OnceLock<(Chain, usize)>,
    image: OnceLock<PermutationGroup>,
    kernel: OnceLock<PermutationGroup>,
}

/// The action on a family of disjoint sets of points.
struct Induced {
    representatives: Vec<usize>,
    set_of: Vec<usize>,
}

impl Induced {
    fn new<'a>(
        group: &PermutationGroup,
        sets: impl Iterator<Item = &'a [usize]> + Clone,
    ) -> Result<Self, GroupError> {
        let invalid =
            |reason: &str| GroupError::InvalidInput(format!("the points or blocks {reason}"));
        let mut induced = Self {
            representatives: Vec::new(),
            set_of: vec![usize::MAX; group.degree()],
        };
        for (index, set) in sets.clone().enumerate() {
            induced
                .representatives
                .push(*set.first().ok_or_else(|| invalid("include an empty set"))?);
            for &point in set {
                match induced.set_of.get_mut(point) {
                    Some(entry) if *entry == usize::MAX => *entry = index,
                    _ => return Err(invalid("repeat or are out of range")),
                }
            }
        }
        for g in group.generators() {
            for set in sets.clone() {
                let target = induced.set_of[g.image(set[0])];
                if target == usize::MAX
                    || set
                        .iter()
                        .any(|&point| induced.set_of[g.image(point)] != target)
                {
                    return Err(invalid("are not permuted by the group"));
                }
            }
        }
        Ok(induced)
    }

    fn apply(&self, g: &Permutation) -> Permutation {
        Permutation::from_fn(self.representatives.len(), |i| {
            self.set_of[g.image(self.representatives[i])]
        })
    }
}

impl Homomorphism {
    /// The homomorphism that takes the generators of `source` to `images`, which have the given
    /// degree. Fails if there is none.
    pub fn new(
        source: &PermutationGroup,
        degree: usize,
        images: Vec<Permutation>,
    ) -> Result<Self, GroupError> {
        let map = Self::new_unchecked(source, degree, images)?;
        // The graph projects onto the source, and is a function exactly if that is one to one.
        let chain = Chain::new(source.degree() + degree, &map.graph(), &source.base(), None);
        if chain.order() != *source.order() {
            return Err(GroupError::InvalidInput(
                "the images define no homomorphism".into(),
            ));
        }
        map.0.source_first.get_or_init(|| chain);
        Ok(map)
    }

    /// As [`new`](Self::new), for a caller who has **proven** that the images define a
    /// homomorphism. Only their number and degrees are checked.
    #[doc(hidden)]
    pub fn new_unchecked(
        source: &PermutationGroup,
        degree: usize,
        images: Vec<Permutation>,
    ) -> Result<Self, GroupError> {
        if images.len() != source.generators().len() {
            return Err(GroupError::InvalidInput(
                "each generator needs one image".into(),
            ));
        }
        images
            .iter()
            .try_for_each(|image| check_degree(degree, image.degree()))?;
        Self::assemble(source, degree, images, None)
    }

    fn assemble(
        source: &PermutationGroup,
        degree: usize,
        images: Vec<Permutation>,
        induced: Option<Induced>,
    ) -> Result<Self, GroupError> {
        check_size(source.degree().saturating_add(degree))?;
        Ok(Self(Arc::new(Inner {
            source: source.clone(),
            degree,
            images,
            induced,
            source_first: OnceLock::new(),
            image_first: OnceLock::new(),
            image: OnceLock::new(),
            kernel: OnceLock::new(),
        })))
    }

    fn induced(source: &PermutationGroup, induced: Induced) -> Result<Self, GroupError> {
        let images = source
            .generators()
            .iter()
            .map(|g| induced.apply(g))
            .collect();
        Self::assemble(source, induced.representatives.len(), images, Some(induced))
    }

    fn graph(&self) -> Vec<Permutation> {
        self.source()
            .generators()
            .iter()
            .zip(&self.0.images)
            .map(|(g, image)| g.direct_sum(image))
            .collect()
    }

    fn graph_chain(&self, prefix: &[usize]) -> Chain {
        Chain::new(
            self.source().degree() + self.0.degree,
            &self.graph(),
            prefix,
            Some(self.source().order()),
        )
    }

    /// The chain that fixes the points of the image first, and the level where the kernel starts.
    fn image_first(&self) -> (&Chain, usize) {
        let (chain, depth) = self.0.image_first.get_or_init(|| {
            let n = self.source().degree();
            let chain = self.graph_chain(&(n..n + self.0.degree).collect::<Vec<_>>());
            let depth = chain
                .levels()
                .iter()
                .take_while(|level| level.base() >= n)
                .count();
            (chain, depth)
        });
        (chain, *depth)
    }

    /// The group on which the map is defined.
    pub fn source(&self) -> &PermutationGroup {
        &self.0.source
    }

    /// The image, generated by the images of the source's generators, in order.
    pub fn image(&self) -> &PermutationGroup {
        self.0.image.get_or_init(|| {
            let (chain, depth) = self.image_first();
            PermutationGroup::of_order(
                self.0.degree,
                self.0.images.clone(),
                chain.order() / chain.order_from(depth),
            )
        })
    }

    /// The elements that map to the identity.
    pub fn kernel(&self) -> &PermutationGroup {
        self.0.kernel.get_or_init(|| {
            let ((chain, depth), n) = (self.image_first(), self.source().degree());
            let generators = chain.generators(depth).map(|g| g.summand(0, n)).collect();
            PermutationGroup::of_order(n, generators, chain.order_from(depth)).tidied()
        })
    }

    /// The image of an element of the source; `None` for any other permutation.
    pub fn apply(&self, g: &Permutation) -> Option<Permutation> {
        if let Some(induced) = &self.0.induced {
            return self.source().contains(g).then(|| induced.apply(g));
        }
        let (n, m) = (self.source().degree(), self.0.degree);
        check_degree(n, g.degree()).ok()?;
        let chain = self
            .0
            .source_first
            .get_or_init(|| self.graph_chain(&self.source().base()));
        let mut pair = g.direct_sum(&Permutation::identity(m));
        chain.sift(0, &mut pair);
        pair.summand(0, n)
            .is_identity()
            .then(|| pair.summand(n, m).inverse())
    }

    /// One element that maps to `image`; `None` if there is none.
    pub fn preimage(&self, image: &Permutation) -> Option<Permutation> {
        let (n, m) = (self.source().degree(), self.0.degree);
        check_degree(m, image.degree()).ok()?;
        let (chain, depth) = self.image_first();
        let mut pair = Permutation::identity(n).direct_sum(image);
        let stripped = chain.levels()[..depth]
            .iter()
            .all(|level| level.strip(&mut pair));
        (stripped && pair.summand(n, m).is_identity()).then(|| pair.summand(0, n).inverse())
    }

    /// All elements that map into a subgroup of the image.
    pub fn preimage_group(
        &self,
        subgroup: &PermutationGroup,
    ) -> Result<PermutationGroup, GroupError> {
        let lifts: Option<Vec<_>> = subgroup
            .generators()
            .iter()
            .map(|g| self.preimage(g))
            .collect();
        let mut generators = lifts.ok_or(GroupError::NotASubgroup)?;
        generators.extend_from_slice(self.kernel().generators());
        let order = subgroup.order().clone() * self.kernel().order();
        Ok(PermutationGroup::of_order(self.source().degree(), generators, order).tidied())
    }
}

impl std::fmt::Debug for Homomorphism {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} -> {:?}", self.source().generators(), self.0.images)
    }
}

impl PermutationGroup {
    /// The group induced on a union of orbits, where `points[i]` becomes `i`. Its generators match
    /// those of this group.
    ///
    /// # Panics
    /// If the points are no union of orbits. [`action_on_points`](Self::action_on_points) returns
    /// an error instead.
    pub fn restrict(&self, points: &[usize]) -> Self {
        let induced =
            Induced::new(self, points.chunks(1)).expect("the points are a union of orbits");
        Self::generated(
            points.len(),
            self.generators().iter().map(|g| induced.apply(g)).collect(),
        )
    }

    /// The action on a union of orbits, where `points[i]` becomes `i`.
    pub fn action_on_points(&self, points: &[usize]) -> Result<Homomorphism, GroupError> {
        Homomorphism::induced(self, Induced::new(self, points.chunks(1))?)
    }

    /// The action on disjoint sets that the group permutes, where `blocks[i]` becomes `i`. They
    /// need not cover all points.
    pub fn action_on_blocks(&self, blocks: &[Vec<usize>]) -> Result<Homomorphism, GroupError> {
        Homomorphism::induced(self, Induced::new(self, blocks.iter().map(Vec::as_slice))?)
    }

    /// The action on the right cosets of a subgroup, numbered as by
    /// [`right_transversal`](crate::right_transversal). Fails with
    /// [`GroupError::Limit`] past index 10080.
    pub fn action_on_cosets(&self, subgroup: &Self) -> Result<Homomorphism, GroupError> {
        let table = CosetTable::new(self, subgroup, MAX_COSET_DEGREE, &Stop::never())?;
        let images = self.generators().iter().map(|g| table.action(g)).collect();
        Homomorphism::assemble(self, table.len(), images, None)
    }
}
