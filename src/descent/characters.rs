//! Decides all subgroups of index 2 at once, by linear algebra.
//!
//! They are the kernels of the non-zero vectors of Hom(G, C2), and those that contain the Galois
//! group form a subspace. Each vector of a basis has a quadratic resolvent over the base field, and
//! at any place the quadratics that stay irreducible give the values of the basis at a Frobenius
//! element. A character that is non-trivial on one such element is excluded.

use galois_fields::Polynomial;
use galois_fields::local::{Bound, Precision};
use galois_groups::{Permutation, PermutationGroup, index_two_characters, kernel_of_character};
use galois_invariants::combine_index_two;
use rug::Integer;

use super::{Edge, Invariant, contains_group};
use crate::Result;
use crate::context::Context;
use crate::frobenius::Survey;
use crate::roots::{Evaluator, Roots, invariant_bound};

/// Sampling stops once this many places in a row have excluded nothing.
const QUIET_PLACES: usize = 10;

/// A character of order 2, by its values on the generators of the group.
#[derive(Clone)]
pub(crate) struct Character(Vec<bool>);

impl Character {
    fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a ^= b);
    }

    pub fn edge(&self, group: &PermutationGroup) -> Edge {
        let outside = self.0.iter().position(|&bit| bit).unwrap_or_default();
        let transversal = vec![group.identity(), group.generators()[outside].clone()];
        Edge::new(group, kernel_of_character(group, &self.0)).with_transversal(transversal)
    }

    /// Every non-zero vector in the span of `basis`, in the order of Gray's code.
    pub fn span(basis: &[Self]) -> impl Iterator<Item = Self> {
        let mut sum = Self(vec![false; basis.first().map_or(0, |first| first.0.len())]);
        (1..1u64 << basis.len()).map(move |count| {
            sum.add(&basis[count.trailing_zeros() as usize]);
            sum.clone()
        })
    }
}

/// A basis of the characters of `group` that are trivial on `element`.
pub(crate) fn characters_trivial_on(
    group: &PermutationGroup,
    element: &Permutation,
) -> Vec<Character> {
    let mut basis: Vec<_> = index_two_characters(group)
        .into_iter()
        .map(Character)
        .collect();
    let is_one = |c: &Character| {
        !element.is_identity() && !kernel_of_character(group, &c.0).contains(element)
    };
    intersect_with_kernel(&mut basis, is_one, Character::add);
    basis
}

/// Replaces a basis by a basis of the kernel of a linear form; true if it shrank.
fn intersect_with_kernel<V>(
    basis: &mut Vec<V>,
    form: impl Fn(&V) -> bool,
    add: impl Fn(&mut V, &V),
) -> bool {
    let Some(first) = basis.iter().position(&form) else {
        return false;
    };
    let pivot = basis.remove(first);
    for vector in basis[first..].iter_mut().filter(|vector| form(vector)) {
        add(vector, &pivot);
    }
    true
}

/// A proper subgroup that contains the Galois group and is an intersection of kernels from the
/// span of `basis`, or `None` if every kernel is excluded.
pub(super) fn descend(
    group: &PermutationGroup,
    basis: &[Character],
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<PermutationGroup>> {
    let edges: Vec<Edge> = basis
        .iter()
        .map(|character| character.edge(group))
        .collect();
    let quadratics = quadratic_resolvents(&edges, roots, context)?;
    let mut survey = Survey::new(&quadratics, context)?;
    // Each vector lists the basis characters that it sums, as the bits of an integer.
    let mut open: Vec<Integer> = (0..basis.len())
        .map(|k| Integer::from(1) << k as u32)
        .collect();
    let mut rounds = 0;
    while !open.is_empty() {
        rounds += 1;
        let mut quiet = 0;
        while quiet < QUIET_PLACES * rounds && !open.is_empty() {
            let cycles = &survey.add_place(&context.control)?.cycles;
            let is_one =
                |sum: &Integer| terms(sum).filter(|&k| cycles[k].len() == 1).count() % 2 == 1;
            let shrank = intersect_with_kernel(&mut open, is_one, |a, b| *a ^= b);
            quiet = if shrank { 0 } else { quiet + 1 };
        }
        let mut smaller: Option<PermutationGroup> = None;
        for sum in &open {
            let edge = combine(group, basis, &edges, sum, context)?;
            if contains_group(&edge, roots, context)? {
                smaller = Some(match smaller {
                    None => edge.subgroup().clone(),
                    Some(smaller) => intersect(&smaller, edge.subgroup()),
                });
            }
        }
        if smaller.is_some() {
            return Ok(smaller);
        }
    }
    for edge in &edges {
        let reason = "it, and every other subgroup of index 2, misses a Frobenius element";
        context.exclude(edge.subgroup(), edge.index(), reason);
    }
    Ok(None)
}

/// The positions of the set bits.
fn terms(sum: &Integer) -> impl Iterator<Item = usize> {
    (0..sum.significant_bits())
        .filter(|&k| sum.get_bit(k))
        .map(|k| k as usize)
}

/// The intersection with a subgroup of index 2 that does not contain `group`.
fn intersect(group: &PermutationGroup, kernel: &PermutationGroup) -> PermutationGroup {
    let values: Vec<bool> = group
        .generators()
        .iter()
        .map(|g| !kernel.contains(g))
        .collect();
    kernel_of_character(group, &values)
}

/// The kernel of a sum of basis characters, with its invariant (Sutherland 2015, Theorems 6, 9).
fn combine(
    group: &PermutationGroup,
    basis: &[Character],
    edges: &[Edge],
    sum: &Integer,
    context: &Context,
) -> Result<Edge> {
    let mut character = Character(vec![false; group.generators().len()]);
    let mut factors = Vec::new();
    let mut kind = "";
    for k in terms(sum) {
        character.add(&basis[k]);
        let invariant = edges[k].invariant(context)?;
        kind = if factors.is_empty() {
            invariant.kind
        } else {
            "Combination"
        };
        factors.push((&invariant.program, &edges[k].transversal(context)?[1]));
    }
    let program = combine_index_two(&factors, context.characteristic);
    Ok(character
        .edge(group)
        .with_invariant(context.characteristic, Invariant { program, kind }))
}

/// The exact resolvents of these subgroups, shifted so that their product is separable.
fn quadratic_resolvents(
    edges: &[Edge],
    roots: &mut Roots,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let (field, control) = (context.field, &context.control);
    let max_shift = 4 * edges.len() as u64;
    'transformation: loop {
        let mut bounds = Vec::new();
        for edge in edges {
            bounds.push(invariant_bound(&edge.invariant(context)?.program, roots));
        }
        let largest = bounds
            .iter()
            .fold(Bound::ONE, |largest, &bound| largest.max(bound));
        let values = roots.values(Precision::Recognition(largest.pow(2.0).sum_of(2)), control)?;
        let (approximation, ring) = (&values.approximation, values.ring());
        let mut taken: Vec<Vec<u64>> = Vec::new();
        let mut quadratics = Vec::new();
        for (edge, bound) in edges.iter().zip(bounds) {
            let mut evaluator = Evaluator::new(&edge.invariant(context)?.program, &values);
            let mut pair = Vec::new();
            for tau in edge.transversal(context)? {
                pair.push(evaluator.at(tau, control)?.to_vec());
            }
            let (mut sum, mut product) = (pair[0].clone(), pair[0].clone());
            ring.add_assign(&mut sum, &pair[1]);
            ring.mul(&mut product, &pair[0], &pair[1]);
            let shifted = |index: u64| {
                let mut shift = vec![0; ring.width()];
                approximation.small_integer(&mut shift, index);
                let mut shifted = pair.clone();
                shifted
                    .iter_mut()
                    .for_each(|value| ring.add_assign(value, &shift));
                let is_new = |value: &Vec<u64>| taken.iter().all(|other| ring.differ(value, other));
                shifted.iter().all(is_new).then_some((index, shifted))
            };
            let found = (
                ring.differ(&pair[0], &pair[1]),
                approximation.recognise(&sum, bound.sum_of(2)),
                approximation.recognise(&product, bound.pow(2.0)),
                (0..=max_shift).find_map(shifted),
            );
            let (true, Some(sum), Some(product), Some((index, shifted))) = found else {
                roots.transform(control)?;
                continue 'transformation;
            };
            taken.extend(shifted);
            let argument = field.variable() - field.small_integer(index);
            quadratics.push(
                field
                    .polynomial([product, -sum, field.one()])
                    .compose(&argument),
            );
        }
        return Ok(quadratics);
    }
}
