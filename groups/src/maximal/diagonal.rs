//! Maximal subgroups that normalise a product of diagonals {(t^α_i) : t in T}, one for each block
//! of copies of T.
//!
//! Up to conjugacy in T^k, only the cosets of the α_i in Out(T) matter. G acts on the pairs (copy,
//! coset), and the normaliser supplements T^k exactly when the pairs (i, α_i) of a diagonal are a block.

use super::sieve::Sieve;
use super::wreath::{WreathAction, minimal_blocks};
use crate::chief::Factor;
use crate::{GroupError, Permutation, PermutationGroup};
use rug::ops::Pow;

/// The copies of T in one or two chief factors, numbered together.
struct Copies<'a> {
    /// The factor to supplement. Its copies come first.
    lower: &'a WreathAction<'a>,
    moves: Vec<Permutation>,
    entries: Vec<Vec<&'a Permutation>>,
    /// G, and Out(T) from the left, on the points `copy * |Out(T)| + coset`.
    on_pairs: PermutationGroup,
}

/// For each copy: the last copy of its block, and the automorphism α, which is 1 on that last copy.
type Diagonals<'a> = Vec<(usize, &'a Permutation)>;

impl<'a> Copies<'a> {
    fn new(lower: &'a WreathAction<'a>, upper: Option<&'a WreathAction<'a>>) -> Self {
        let factors = || std::iter::once(lower).chain(upper);
        let (products, outer) = (&lower.products, lower.products.len());
        let size = factors().count() * lower.power.copies() * outer;
        let (mut moves, mut entries, mut on_pairs) = (Vec::new(), Vec::new(), Vec::new());
        for (g, own) in lower.power.moves.iter().enumerate() {
            let both = upper.map_or_else(
                || own.clone(),
                |upper| own.direct_sum(&upper.power.moves[g]),
            );
            let cosets: Vec<_> = factors().flat_map(|factor| &factor.cosets[g]).collect();
            on_pairs.push(Permutation::from_fn(size, |x| {
                both.image(x / outer) * outer + products[x % outer][*cosets[x / outer]]
            }));
            entries.push(factors().flat_map(|factor| &factor.entries[g]).collect());
            moves.push(both);
        }
        on_pairs.extend(
            products[1..]
                .iter()
                .map(|row| Permutation::from_fn(size, |x| x / outer * outer + row[x % outer])),
        );
        Self {
            lower,
            moves,
            entries,
            on_pairs: PermutationGroup::generated(size, on_pairs),
        }
    }

    /// The invariant systems of diagonals whose blocks have the given size and join 0 to `partner`.
    fn diagonals(&self, partner: usize, size: usize) -> impl Iterator<Item = Diagonals<'a>> {
        let outer = &self.lower.copy().outer;
        let count = outer.len();
        let systems = (0..count).map(move |coset| {
            self.on_pairs
                .block_system_joining(&[0, partner * count + coset])
        });
        systems
            .filter(move |system| system[0].len() == size)
            .map(move |system| {
                let mut diagonals = vec![(0, &outer[0]); self.moves[0].degree()];
                for block in system
                    .iter()
                    .filter(|block| block[size - 1].is_multiple_of(count))
                {
                    block.iter().for_each(|x| {
                        diagonals[x / count] = (block[size - 1] / count, &outer[x % count])
                    });
                }
                diagonals
            })
    }

    /// A supplement to the lower factor that normalises the diagonals. The entries on the last copy
    /// of each block stay as they are, and determine the others.
    fn supplement(&self, diagonals: &Diagonals, below: &[Factor]) -> Vec<Permutation> {
        self.lower.supplement(below, |g, i| {
            let (last, alpha) = diagonals[i];
            let after = |copy| diagonals[self.moves[g].image(copy)].1;
            let on_diagonal = self.entries[g][last] * &after(last).inverse();
            &(&alpha.inverse() * &on_diagonal) * after(i)
        })
    }
}

/// Those that meet T^k in diagonals over a minimal system of blocks.
pub(super) fn within_factor(
    sieve: &mut Sieve,
    action: &WreathAction,
    below: &[Factor],
) -> Result<(), GroupError> {
    let (copies, simple, k) = (
        Copies::new(action, None),
        &action.copy().group,
        action.power.copies(),
    );
    for block in minimal_blocks(&action.top()) {
        let index = simple.order().clone().pow((k - k / block.len()) as u32);
        for diagonals in copies.diagonals(block[1], block.len()) {
            sieve.offer(&index, || {
                let mut elements = copies.supplement(&diagonals, below);
                for t in simple.generators() {
                    elements.push(action.lift(|i| {
                        if block.contains(&i) {
                            t.conjugate_by(diagonals[i].1)
                        } else {
                            simple.identity()
                        }
                    }));
                }
                elements
            })?;
        }
    }
    Ok(())
}

/// The complements to `lower` that tie each of its copies to one of an isomorphic higher factor.
/// G acts on their cosets with two minimal normal subgroups.
pub(super) fn across_factors(
    sieve: &mut Sieve,
    lower: &WreathAction,
    upper: &WreathAction,
    below: &[Factor],
) -> Result<(), GroupError> {
    let (copies, k) = (Copies::new(lower, Some(upper)), lower.power.copies());
    for diagonals in (k..2 * k).flat_map(|partner| copies.diagonals(partner, 2)) {
        sieve.offer(&lower.power.order(), || {
            copies.supplement(&diagonals, below)
        })?;
    }
    Ok(())
}
