//! The closed formulas of Sutherland (2015), Theorems 5, 7 and 8.
//!
//! Where a function takes blocks, they partition the points, and the stabiliser stated is the one
//! in the wreath product that preserves them. Anything but a partition is an error.

use galois_groups::GroupError;

use crate::pair::invalid;
use crate::program::{Builder, Node};
use crate::quadratic::{all_pairs, parity_parts, sign_product};
use crate::{Characteristic, Program};

fn variables(points: impl IntoIterator<Item = usize>) -> Vec<Node> {
    points.into_iter().map(Node::variable).collect()
}

fn on_blocks(
    blocks: &[Vec<usize>],
    body: impl FnOnce(&mut Builder) -> Node,
) -> Result<Program, GroupError> {
    let mut points = blocks.concat();
    points.sort_unstable();
    if !points.iter().copied().eq(0..points.len()) {
        return Err(invalid("the blocks do not partition the points"));
    }
    Ok(Builder::program(points.len(), body))
}

fn block_sums(builder: &mut Builder, blocks: &[Vec<usize>]) -> Vec<Node> {
    blocks.iter().map(|b| builder.sum_of_variables(b)).collect()
}

fn pairs_in(block: &[usize]) -> Vec<[Node; 2]> {
    all_pairs(&variables(block.iter().copied()))
}

fn pairs_in_blocks(blocks: &[Vec<usize>]) -> Vec<[Node; 2]> {
    blocks.iter().flat_map(|block| pairs_in(block)).collect()
}

fn block_discriminants(
    builder: &mut Builder,
    blocks: &[Vec<usize>],
    c: Characteristic,
) -> Vec<Node> {
    let root = |block: &Vec<usize>| sign_product(builder, &pairs_in(block), c);
    blocks.iter().map(root).collect()
}

/// The numerator of the sum of the `a / (a + b)`, over the product of the denominators.
fn cleared_fractions(builder: &mut Builder, pairs: &[[Node; 2]]) -> Node {
    let Some((&[a, b], rest)) = pairs.split_first() else {
        return builder.constant(0);
    };
    let (mut numerator, mut denominator) = (a, builder.add(a, b));
    for &[a, b] in rest {
        let sum = builder.add(a, b);
        let (old, new) = (builder.mul(numerator, sum), builder.mul(denominator, a));
        numerator = builder.add(old, new);
        denominator = builder.mul(denominator, sum);
    }
    numerator
}

/// The sum of the variables in a set of distinct points, whose stabiliser is that of the set.
pub fn intransitive(degree: usize, points: &[usize]) -> Result<Program, GroupError> {
    let mut unused = vec![true; degree];
    if !points
        .iter()
        .all(|&p| unused.get_mut(p).is_some_and(std::mem::take))
    {
        return Err(invalid("a point is repeated or out of range"));
    }
    Ok(Builder::program(degree, |b| b.sum_of_variables(points)))
}

/// The sum of the squares of the block sums, or of their cubes in characteristic 2. Its stabiliser
/// in the symmetric group is that of the partition.
pub fn prod_sum(blocks: &[Vec<usize>], c: Characteristic) -> Result<Program, GroupError> {
    let exponent = if c == Characteristic::Two { 3 } else { 2 };
    on_blocks(blocks, |builder| {
        let sums = block_sums(builder, blocks);
        let powers: Vec<_> = sums.iter().map(|&y| builder.power(y, exponent)).collect();
        builder.sum(powers)
    })
}

/// The invariant of the alternating group: the Vandermonde product, or I₂ in characteristic 2.
pub fn sqrt_disc(degree: usize, c: Characteristic) -> Program {
    let pairs = all_pairs(&variables(0..degree));
    Builder::program(degree, |builder| sign_product(builder, &pairs, c))
}

/// I₁ and I₂, where I₁ + ūI₂ is the product of the `X_k + ūX_j` over `k < j`, and `ū² = 1`.
///
/// Odd permutations exchange them, and each has the alternating group as its stabiliser in every
/// characteristic.
pub fn sqrt_disc_parts(degree: usize) -> [Program; 2] {
    let mut builder = Builder::new(degree);
    parity_parts(&mut builder, &all_pairs(&variables(0..degree))).map(|part| builder.finish(part))
}

/// Donnelly and Sutherland's invariant of the alternating group, for characteristic 2 only: the sum
/// of the `X_k / (X_k + X_j)` over `k < j`, times the product of the denominators.
pub fn donnelly_sutherland(degree: usize) -> Program {
    let pairs = all_pairs(&variables(0..degree));
    Builder::program(degree, |builder| cleared_fractions(builder, &pairs))
}

/// Fixed by the elements that permute the blocks evenly.
pub fn d(blocks: &[Vec<usize>], c: Characteristic) -> Result<Program, GroupError> {
    on_blocks(blocks, |builder| {
        let pairs = all_pairs(&block_sums(builder, blocks));
        sign_product(builder, &pairs, c)
    })
}

/// Fixed by the elements that are even on every block, in the order in which its points are given.
pub fn s_1(blocks: &[Vec<usize>], c: Characteristic) -> Result<Program, GroupError> {
    on_blocks(blocks, |builder| {
        let roots = block_discriminants(builder, blocks, c);
        builder.sum(roots)
    })
}

/// Sutherland's s₁ for characteristic 2 only, with its denominators cleared: the sum of the
/// `X_k / (X_k + X_j)` over the pairs in a block. Its stabiliser is that of [`s_m`].
pub fn s_1_cleared(blocks: &[Vec<usize>]) -> Result<Program, GroupError> {
    on_blocks(blocks, |builder| {
        cleared_fractions(builder, &pairs_in_blocks(blocks))
    })
}

/// Fixed by the elements that have the same sign on every block.
///
/// In characteristic 2 it sums, over the pairs of blocks, the invariant for equal signs on both.
pub fn s_2(blocks: &[Vec<usize>], c: Characteristic) -> Result<Program, GroupError> {
    on_blocks(blocks, |builder| {
        let mut sequences = Vec::new();
        match c {
            Characteristic::NotTwo => sequences.push(block_discriminants(builder, blocks, c)),
            Characteristic::Two => {
                let parts = blocks.iter().map(|b| parity_parts(builder, &pairs_in(b)));
                let (even, odd) = parts.map(|[even, odd]| (even, odd)).unzip();
                sequences.extend([even, odd]);
            }
        }
        let mut products = Vec::new();
        for sequence in &sequences {
            for i in 1..sequence.len() {
                let earlier = builder.sum(sequence[..i].iter().copied());
                products.push(builder.mul(earlier, sequence[i]));
            }
        }
        builder.sum(products)
    })
}

/// Fixed by the elements that are odd on an even number of blocks.
pub fn s_m(blocks: &[Vec<usize>], c: Characteristic) -> Result<Program, GroupError> {
    on_blocks(blocks, |builder| {
        sign_product(builder, &pairs_in_blocks(blocks), c)
    })
}

/// Fixed by the elements that fix both or neither of [`d`] and [`s_m`].
pub fn ds_m(blocks: &[Vec<usize>], c: Characteristic) -> Result<Program, GroupError> {
    on_blocks(blocks, |builder| {
        let mut pairs = all_pairs(&block_sums(builder, blocks));
        pairs.extend(pairs_in_blocks(blocks));
        sign_product(builder, &pairs, c)
    })
}
