//! Non-abelian chief factors N/K = T^k.

use super::generate::from_source;
use super::projection::Projection;
use super::words::Substitution;
use crate::random::ProductReplacement;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;
use rug::ops::Pow;

/// Coordinate i of x in N is the projection of c_i x c_i⁻¹, where c_i takes copy 0 of T to copy i.
pub(crate) struct SimplePower {
    projection: Projection,
    /// The elements c_i.
    transversal: Vec<Permutation>,
    /// For i > 0, entry i - 1 is (j, g) with c_i = c_j times generator g.
    pub(crate) tree: Vec<(usize, usize)>,
    /// How each generator of the whole group permutes the copies.
    pub(crate) moves: Vec<Permutation>,
    /// From the coordinates, side by side, back to N.
    section: Substitution,
    /// Generators of N.
    pub(crate) generators: Vec<Permutation>,
}

fn side_by_side(parts: &[Permutation]) -> Permutation {
    let size = parts[0].degree();
    Permutation::from_fn(size * parts.len(), |i| {
        i / size * size + parts[i / size].image(i % size)
    })
}

/// A section and the kernel of a homomorphism whose image has the given order.
fn section_and_kernel(
    source: &PermutationGroup,
    map: impl Fn(&Permutation) -> Permutation,
    order: Integer,
    stop: &Stop,
) -> Result<(Substitution, PermutationGroup), GroupError> {
    let kernel_order = Integer::from(source.order() / &order);
    let images: Vec<_> = source.generators().iter().map(&map).collect();
    let image = PermutationGroup::of_order(images[0].degree(), images, order);
    let section = Substitution::new(&image, source.generators(), stop)?;
    let mut elements = ProductReplacement::new(source.degree(), source.generators());
    let in_kernel = || {
        let g = elements.next();
        g * &section.apply(&map(g).inverse())
    };
    let kernel = from_source(source.degree(), &kernel_order, in_kernel, stop)?;
    Ok((section, kernel))
}

impl SimplePower {
    /// A chief factor of `group` at the top of a perfect normal subgroup N, and its kernel K.
    pub(super) fn new(
        group: &PermutationGroup,
        perfect: &PermutationGroup,
        stop: &Stop,
    ) -> Result<(Self, PermutationGroup), GroupError> {
        let projection = Projection::new(perfect, stop)?;
        let order = projection.image.order();
        let (mut section, mut kernel) =
            section_and_kernel(perfect, |g| projection.apply(g), order.clone(), stop)?;
        // The copies of T correspond to the conjugates of this kernel.
        let (mut transversal, mut inverses) = (vec![group.identity()], vec![group.identity()]);
        let (mut tree, mut moves) = (Vec::new(), vec![Vec::new(); group.generators().len()]);
        let mut copy = 0;
        while copy < transversal.len() {
            stop.check()?;
            for (index, g) in group.generators().iter().enumerate() {
                let c = &transversal[copy] * g;
                let conjugates: Vec<_> = kernel
                    .generators()
                    .iter()
                    .map(|x| x.conjugate_by(&c))
                    .collect();
                let known = inverses.iter().position(|inverse| {
                    conjugates
                        .iter()
                        .all(|x| projection.apply(&x.conjugate_by(inverse)).is_identity())
                });
                moves[index].push(known.unwrap_or(transversal.len()));
                if known.is_none() {
                    tree.push((copy, index));
                    inverses.push(c.inverse());
                    transversal.push(c);
                }
            }
            copy += 1;
        }
        if copy > 1 {
            let coordinates = |g: &Permutation| {
                let parts: Vec<_> = inverses
                    .iter()
                    .map(|inverse| projection.apply(&g.conjugate_by(inverse)))
                    .collect();
                side_by_side(&parts)
            };
            (section, kernel) =
                section_and_kernel(perfect, coordinates, order.clone().pow(copy as u32), stop)?;
        }
        let moves = moves
            .iter()
            .map(|images| Permutation::from_fn(copy, |i| images[i]))
            .collect();
        let generators = perfect.generators().to_vec();
        Ok((
            Self {
                projection,
                transversal,
                tree,
                moves,
                section,
                generators,
            },
            kernel,
        ))
    }

    /// The group T, in a primitive action.
    pub(crate) fn simple(&self) -> &PermutationGroup {
        &self.projection.image
    }

    /// The exponent k.
    pub(crate) fn copies(&self) -> usize {
        self.transversal.len()
    }

    pub(crate) fn order(&self) -> Integer {
        self.simple().order().clone().pow(self.copies() as u32)
    }

    /// Coordinate 0 of an element of N.
    pub(crate) fn project(&self, x: &Permutation) -> Permutation {
        self.projection.apply(x)
    }

    /// An element of N with the given coordinates.
    pub(crate) fn lift(&self, coordinates: &[Permutation]) -> Permutation {
        self.section.apply(&side_by_side(coordinates))
    }

    /// An element of N with coordinates (t, 1, ..., 1).
    pub(crate) fn lift_first(&self, t: Permutation) -> Permutation {
        let mut coordinates = vec![self.simple().identity(); self.copies()];
        coordinates[0] = t;
        self.lift(&coordinates)
    }

    /// The element c_i g c_j⁻¹, which fixes copy 0 if g takes copy i to copy j.
    pub(crate) fn schreier_element(&self, i: usize, g: &Permutation, j: usize) -> Permutation {
        &(&self.transversal[i] * g) * &self.transversal[j].inverse()
    }
}
