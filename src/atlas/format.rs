//! Reads the embedded table, one group at a time and only when it is met.
//!
//! Numbers are 32-bit little-endian words, permutations one byte for each point, and a list is its
//! length followed by its entries. The file starts with the list of the number of groups of each
//! degree from 0, and the list of the offsets of the groups. A group is: order, generators, name,
//! subgroups. A subgroup is: index, generators, parity, whether it keeps the orbits on pairs, the
//! number of its own group and the permutation that places it, the keys of its cycle types, two
//! invariants (kind and program), and a transversal, which is empty when it would be long.

use std::sync::{LazyLock, OnceLock};

use galois_groups::{Permutation, PermutationGroup, TransitiveLabel};
use galois_invariants::{Characteristic, Program};
use rug::Integer;

use crate::descent::{Edge, Invariant};
use crate::{Error, Result};

static TABLE: &[u8] = include_bytes!("../../data/atlas.bin");

pub(super) const CHARACTERISTICS: [Characteristic; 2] =
    [Characteristic::Two, Characteristic::NotTwo];

/// A transitive group in its standard numbering of the points.
pub(super) struct Node {
    pub label: TransitiveLabel,
    pub group: PermutationGroup,
    pub name: Option<&'static str>,
    /// The classes of transitive maximal subgroups, cheapest step first.
    pub subgroups: Vec<Entry>,
}

/// A class of transitive maximal subgroups.
pub(super) struct Entry {
    pub index: u32,
    pub subgroup: PermutationGroup,
    pub even: bool,
    pub keeps_orbitals: bool,
    number: usize,
    /// The subgroup is the conjugate of its standard copy by this permutation.
    pub placement: Permutation,
    cycle_types: &'static [u8],
    rest: Reader,
    edge: OnceLock<Option<Edge>>,
}

#[derive(Clone, Copy)]
struct Reader {
    bytes: &'static [u8],
    degree: usize,
}

impl Reader {
    fn take(&mut self, length: usize) -> Option<&'static [u8]> {
        self.bytes.split_off(..length)
    }

    fn number(&mut self) -> Option<usize> {
        word(self.take(4)?, 0)
    }

    fn list(&mut self, entry_size: usize) -> Option<&'static [u8]> {
        let length = self.number()?;
        self.take(length * entry_size)
    }

    fn permutation(&mut self) -> Option<Permutation> {
        let images = self.take(self.degree)?;
        Permutation::from_images(images.iter().map(|&image| image.into()).collect()).ok()
    }

    fn permutations(&mut self) -> Option<Vec<Permutation>> {
        (0..self.number()?).map(|_| self.permutation()).collect()
    }

    fn text(&mut self) -> Option<&'static str> {
        std::str::from_utf8(self.list(1)?).ok()
    }

    fn group(&mut self, order: Integer) -> Option<PermutationGroup> {
        PermutationGroup::with_known_order(self.degree, self.permutations()?, order).ok()
    }

    fn node(mut self, number: usize) -> Option<Node> {
        let order = (Integer::from(self.number()?) << 32) + self.number()?;
        let group = self.group(order)?;
        let name = Some(self.text()?).filter(|name| !name.is_empty());
        let subgroups = (0..self.number()?).map(|_| self.entry(group.order()));
        Some(Node {
            subgroups: subgroups.collect::<Option<_>>()?,
            label: TransitiveLabel {
                degree: self.degree,
                number,
            },
            group,
            name,
        })
    }

    fn entry(&mut self, order: &Integer) -> Option<Entry> {
        let index = self.number()? as u32;
        let entry = Entry {
            index,
            subgroup: self.group(Integer::from(order / index))?,
            even: self.number()? == 1,
            keeps_orbitals: self.number()? == 1,
            number: self.number()?,
            placement: self.permutation()?,
            cycle_types: self.list(4)?,
            rest: *self,
            edge: OnceLock::new(),
        };
        // The kinds and the programs, then the transversal.
        for _ in 0..2 * CHARACTERISTICS.len() {
            self.list(1)?;
        }
        self.list(self.degree)?;
        Some(entry)
    }

    fn edge(mut self, mut edge: Edge) -> Option<Edge> {
        for characteristic in CHARACTERISTICS {
            let kind = self.text()?;
            let program = Program::from_bytes(self.list(1)?)?;
            edge = edge.with_invariant(characteristic, Invariant { program, kind });
        }
        let transversal = self.permutations()?;
        Some(if transversal.is_empty() {
            edge
        } else {
            edge.with_transversal(transversal)
        })
    }
}

fn word(bytes: &[u8], position: usize) -> Option<usize> {
    let word = bytes.get(4 * position..)?.first_chunk()?;
    Some(u32::from_le_bytes(*word) as usize)
}

fn damaged() -> Error {
    Error::internal("the table of small groups is damaged")
}

impl Entry {
    pub fn has_cycle_type(&self, key: u32) -> bool {
        self.cycle_types.as_chunks().0.contains(&key.to_le_bytes())
    }

    pub fn edge(&self, parent: &Node) -> Result<&Edge> {
        let read = || {
            self.rest
                .edge(Edge::new(&parent.group, self.subgroup.clone()))
        };
        self.edge.get_or_init(read).as_ref().ok_or_else(damaged)
    }

    pub fn child(&self) -> Result<&'static Node> {
        node(self.rest.degree, self.number).ok_or_else(damaged)
    }
}

/// The number of groups of this degree in the table.
pub(super) fn count(degree: usize) -> usize {
    let listed = degree < word(TABLE, 0).unwrap_or(0);
    listed
        .then(|| word(TABLE, 1 + degree))
        .flatten()
        .unwrap_or(0)
}

pub(super) fn node(degree: usize, number: usize) -> Option<&'static Node> {
    type Slots = OnceLock<Box<[OnceLock<Option<Box<Node>>>]>>;
    static NODES: LazyLock<Vec<Slots>> = LazyLock::new(|| {
        (0..word(TABLE, 0).unwrap_or(0))
            .map(|_| Slots::new())
            .collect()
    });
    let slots = NODES
        .get(degree)?
        .get_or_init(|| (0..count(degree)).map(|_| OnceLock::new()).collect());
    let read = || {
        let position = (0..degree).map(count).sum::<usize>() + number - 1;
        let bytes = TABLE.get(word(TABLE, 2 + NODES.len() + position)?..)?;
        Reader { bytes, degree }.node(number).map(Box::new)
    };
    slots
        .get(number.checked_sub(1)?)?
        .get_or_init(read)
        .as_deref()
}
