//! Invariants for products of quadratic characters.

use galois_groups::Permutation;

use crate::program::{Builder, Node};
use crate::{Characteristic, Program};

/// The product of the `a + ūb` over the pairs, modulo `ū² = 1`, as `I₁ + ūI₂` (Elsenhans).
///
/// Exchanging the members of one pair exchanges I₁ and I₂, and `I₁ - I₂` is the product of the
/// differences. Carrying `I₁ + I₂` in place of I₁ takes three multiplications a pair.
pub(crate) fn parity_parts(builder: &mut Builder, pairs: &[[Node; 2]]) -> [Node; 2] {
    let Some((&[a, b], rest)) = pairs.split_first() else {
        return [builder.constant(1), builder.constant(0)];
    };
    let (mut total, mut odd) = (builder.add(a, b), b);
    for &[a, b] in rest {
        let (sum, difference) = (builder.add(a, b), builder.sub(a, b));
        let (left, right) = (builder.mul(total, b), builder.mul(odd, difference));
        odd = builder.add(left, right);
        total = builder.mul(total, sum);
    }
    [builder.sub(total, odd), odd]
}

/// A polynomial that is fixed by exchanging the members of an even number of pairs, and moved by an
/// odd number, provided that the two members of each pair differ.
pub(crate) fn sign_product(
    builder: &mut Builder,
    pairs: &[[Node; 2]],
    characteristic: Characteristic,
) -> Node {
    match characteristic {
        Characteristic::Two => parity_parts(builder, pairs)[1],
        Characteristic::NotTwo => {
            let differences: Vec<_> = pairs.iter().map(|&[a, b]| builder.sub(a, b)).collect();
            builder.product(differences)
        }
    }
}

/// All unordered pairs of the nodes.
pub(crate) fn all_pairs(nodes: &[Node]) -> Vec<[Node; 2]> {
    let later = |i: usize| nodes[i + 1..].iter().map(move |&b| [nodes[i], b]);
    (0..nodes.len()).flat_map(later).collect()
}

/// The invariant for the kernel of a product of quadratic characters of G.
///
/// Each character comes as an invariant whose stabiliser in G is its kernel, and an element of G
/// outside that kernel. This is Sutherland (2015), Theorems 6 and 9, for any number of factors.
///
/// ```
/// use galois_groups::Permutation;
/// use galois_invariants::{Characteristic, classical, combine_index_two};
///
/// // The even elements of S2 x S2.
/// let left = classical::intransitive(4, &[0])?;
/// let right = classical::intransitive(4, &[2])?;
/// let s = Permutation::from_cycles(4, &[&[0, 1]])?;
/// let t = Permutation::from_cycles(4, &[&[2, 3]])?;
/// let product = combine_index_two(&[(&left, &s), (&right, &t)], Characteristic::NotTwo);
/// assert_eq!((product.degree(), product.multiplications()), (2, 1));
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn combine_index_two(
    factors: &[(&Program, &Permutation)],
    characteristic: Characteristic,
) -> Program {
    if let [(program, _)] = factors {
        return (*program).clone();
    }
    let sizes = factors.iter().map(|(p, tau)| p.inputs().max(tau.degree()));
    Builder::program(sizes.max().unwrap_or(0), |builder| {
        let conjugates = |&(program, tau): &(&Program, &Permutation)| {
            let moved = |i| Node::variable(if i < tau.degree() { tau.image(i) } else { i });
            [
                builder.substitute(program, Node::variable),
                builder.substitute(program, moved),
            ]
        };
        let pairs: Vec<_> = factors.iter().map(conjugates).collect();
        sign_product(builder, &pairs, characteristic)
    })
}
