//! Quadratic characters by transfer from a block (Elsenhans).
//!
//! A character of the action inside one block, summed over the components of an element, is a
//! character of G. Its invariant is a product over the blocks, which takes the place of a sum whose
//! length is exponential in their number.

use galois_groups::{
    GroupError, Permutation, PermutationGroup, index_two_characters, kernel_of_character,
};

use super::cells::Cells;
use super::sign::solve;
use super::{Search, named};
use crate::blocks::{Blocks, Orbit};
use crate::pair::{Pair, action_on_atoms};
use crate::program::{Builder, Node};
use crate::quadratic::sign_product;
use crate::{Invariant, Kind};

/// The sum of the characters that are taken, on this many generators.
fn combination(characters: &[Vec<bool>], taken: &[bool], generators: usize) -> Vec<bool> {
    let value = |i| {
        characters
            .iter()
            .zip(taken)
            .fold(false, |sum, (c, &t)| sum ^ (t && c[i]))
    };
    (0..generators).map(value).collect()
}

impl Search<'_> {
    /// For a product of a transfer from these blocks and a character of the action on them.
    pub(super) fn transfer(
        self,
        pair: &Pair,
        orbit: &Orbit,
        system: &Blocks,
    ) -> Result<Option<Invariant>, GroupError> {
        let cells = Cells::new(pair, system);
        let components = cells.components(pair.generators())?;
        let local = PermutationGroup::new(cells.size(), components.clone())?;
        let atoms = orbit.atoms(pair.degree(), system);
        let images = pair
            .generators()
            .map(action_on_atoms(pair.degree(), &atoms));
        let images = images
            .map(Permutation::from_images)
            .collect::<Result<_, _>>()?;
        let top = PermutationGroup::new(atoms.len(), images)?;
        let (above, inside) = (index_two_characters(&top), index_two_characters(&local));

        let mut transfers = vec![Vec::new(); inside.len()];
        for x in pair.generators() {
            let own = (0..cells.len()).map(|cell| cells.component(x, cell));
            let index = |images: Vec<usize>| {
                components
                    .iter()
                    .position(|c| c.images().eq(images.iter().copied()))
            };
            let indices: Vec<_> = own.filter_map(index).collect();
            for (transfer, character) in transfers.iter_mut().zip(&inside) {
                transfer.push(indices.iter().fold(false, |sum, &i| sum ^ character[i]));
            }
        }
        let rows: Vec<_> = above.iter().chain(&transfers).map(Vec::as_slice).collect();
        let Some(taken) = solve(&rows, pair.h.generators().len()) else {
            return Ok(None);
        };
        let (taken_above, taken_inside) = taken.split_at(above.len());

        let mut builder = Builder::new(pair.degree());
        let sums = atoms
            .iter()
            .map(|atom| builder.sum_of_variables(atom))
            .collect();
        let variables = |cell: &Vec<usize>| cell.iter().map(|&p| Node::variable(p)).collect();
        let parts: [(_, _, Vec<Vec<Node>>); 2] = [
            (
                combination(&above, taken_above, top.generators().len()),
                top,
                vec![sums],
            ),
            (
                combination(&inside, taken_inside, components.len()),
                local,
                cells.points.iter().map(variables).collect(),
            ),
        ];
        let mut pairs = Vec::new();
        for (character, group, arguments) in parts {
            let Some(odd) = character.iter().position(|&odd| odd) else {
                continue;
            };
            let tau = &group.generators()[odd];
            let Some(inner) =
                Pair::proper(kernel_of_character(&group, &character), vec![tau.clone()])
            else {
                return Ok(None);
            };
            let program = self.invariant(&inner)?.program;
            for nodes in arguments {
                pairs.push([
                    builder.substitute(&program, |i| nodes[i]),
                    builder.substitute(&program, |i| nodes[tau.image(i)]),
                ]);
            }
        }
        let product = sign_product(&mut builder, &pairs, self.characteristic);
        Ok(Some(named(Kind::Transfer)(builder.finish(product))))
    }
}
