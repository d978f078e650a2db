//! The embedded table of transitive groups, read in place. See `data/transitive.md` for its source.
//!
//! Numbers are little-endian. The file starts with the offset (u32) of the section of each degree.
//! A section holds: the numbers of groups and of distinct orders (u32); those orders, ascending
//! (u128); for each group the place of its order (u16); for each group its fingerprints (u16);
//! the running count of generators before each group and after the last (u32); and the generators,
//! each as its rank in the factorial number system.

use super::fingerprint::{self, Profile, STAGES};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;
use std::collections::BTreeMap;

const MAX_DEGREE: usize = 31;
static BYTES: &[u8] = include_bytes!("../../data/transitive.bin");

/// The section of one degree.
pub(super) struct Table {
    degree: usize,
    orders: &'static [u8],
    order_places: &'static [u8],
    fingerprints: &'static [u8],
    starts: &'static [u8],
    generators: &'static [u8],
}

fn read(bytes: &[u8], width: usize, index: usize) -> u128 {
    bytes[index * width..][..width]
        .iter()
        .rev()
        .fold(0, |value, &byte| value << 8 | u128::from(byte))
}

fn write(bytes: &mut Vec<u8>, width: usize, value: u128) {
    bytes.extend_from_slice(&value.to_le_bytes()[..width]);
}

/// The bytes that a number below degree! needs.
fn rank_width(degree: usize) -> usize {
    (1..=degree as u128).product::<u128>().ilog2() as usize / 8 + 1
}

/// The digits are the swaps of a Fisher-Yates shuffle.
fn unrank(degree: usize, mut rank: u128) -> Permutation {
    let mut g = Permutation::identity(degree);
    for i in 1..degree {
        g.as_mut_slice().swap(i, (rank % (i as u128 + 1)) as usize);
        rank /= i as u128 + 1;
    }
    g
}

fn rank(g: &Permutation) -> u128 {
    let (mut g, mut rank) = (g.clone(), 0);
    for i in (1..g.degree()).rev() {
        let place = g.inverse().image(i);
        g.as_mut_slice().swap(i, place);
        rank = rank * (i as u128 + 1) + place as u128;
    }
    rank
}

impl Table {
    pub(super) fn of_degree(degree: usize) -> Option<Self> {
        if !(1..=MAX_DEGREE).contains(&degree) {
            return None;
        }
        let section = &BYTES[read(BYTES, 4, degree - 1) as usize..];
        let (count, distinct) = (read(section, 4, 0) as usize, read(section, 4, 1) as usize);
        let (orders, rest) = section[8..].split_at(16 * distinct);
        let (order_places, rest) = rest.split_at(2 * count);
        let (fingerprints, rest) = rest.split_at(2 * STAGES * count);
        let (starts, generators) = rest.split_at(4 * (count + 1));
        Some(Self {
            degree,
            orders,
            order_places,
            fingerprints,
            starts,
            generators,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.order_places.len() / 2
    }

    /// The indices of the groups of this order.
    pub(super) fn of_order(&self, order: &Integer) -> Vec<usize> {
        let order = order.to_u128().unwrap_or(0).to_le_bytes();
        let Some(place) = self
            .orders
            .chunks_exact(16)
            .position(|bytes| bytes == order)
        else {
            return Vec::new();
        };
        let place = (place as u16).to_le_bytes();
        self.order_places
            .chunks_exact(2)
            .enumerate()
            .filter(|&(_, bytes)| bytes == place)
            .map(|(index, _)| index)
            .collect()
    }

    pub(super) fn fingerprint(&self, index: usize, stage: usize) -> u16 {
        let place = 2 * (index * STAGES + stage);
        u16::from_le_bytes([self.fingerprints[place], self.fingerprints[place + 1]])
    }

    pub(super) fn group(&self, index: usize) -> PermutationGroup {
        let width = rank_width(self.degree);
        let range = read(self.starts, 4, index) as usize..read(self.starts, 4, index + 1) as usize;
        let generators = range
            .map(|i| unrank(self.degree, read(self.generators, width, i)))
            .collect();
        let order = read(self.orders, 16, read(self.order_places, 2, index) as usize);
        PermutationGroup::of_order(self.degree, generators, order.into())
    }
}

/// The bytes of `data/transitive.bin`, from the lists of groups of degree 1, 2, …, 31.
#[doc(hidden)]
pub fn encode_transitive_table(
    lists: &[Vec<PermutationGroup>],
    stop: &Stop,
) -> Result<Vec<u8>, GroupError> {
    let fits = |(list, degree): (&Vec<PermutationGroup>, usize)| {
        list.iter()
            .all(|g| g.degree() == degree && g.is_transitive())
    };
    if lists.len() != MAX_DEGREE || !lists.iter().zip(1..).all(fits) {
        return Err(GroupError::InvalidInput(format!(
            "expected transitive groups of each degree up to {MAX_DEGREE}"
        )));
    }
    let (mut offsets, mut sections) = (Vec::new(), Vec::new());
    for (list, degree) in lists.iter().zip(1..) {
        write(&mut offsets, 4, (4 * MAX_DEGREE + sections.len()) as u128);
        encode_section(degree, list, &mut sections, stop)?;
    }
    Ok([offsets, sections].concat())
}

fn encode_section(
    degree: usize,
    list: &[PermutationGroup],
    bytes: &mut Vec<u8>,
    stop: &Stop,
) -> Result<(), GroupError> {
    let mut by_order: BTreeMap<u128, Vec<usize>> = BTreeMap::new();
    for (index, g) in list.iter().enumerate() {
        by_order
            .entry(g.order().to_u128_wrapping())
            .or_default()
            .push(index);
    }
    write(bytes, 4, list.len() as u128);
    write(bytes, 4, by_order.len() as u128);
    by_order.keys().for_each(|&order| write(bytes, 16, order));
    list.iter().for_each(|g| {
        write(
            bytes,
            2,
            by_order.range(..g.order().to_u128_wrapping()).count() as u128,
        )
    });

    // A fingerprint that no look-up will ask for stays 0.
    let mut fingerprints = vec![0; STAGES * list.len()];
    let mut classes: Vec<Vec<usize>> = by_order.into_values().collect();
    for stage in 0..STAGES {
        let mut split: BTreeMap<(usize, u16), Vec<usize>> = BTreeMap::new();
        for class in &classes {
            for &index in class {
                if fingerprint::is_needed(stage, class.len()) {
                    fingerprints[index * STAGES + stage] =
                        Profile::new(list[index].clone()).fingerprint(stage, stop)?;
                }
                split
                    .entry((class[0], fingerprints[index * STAGES + stage]))
                    .or_default()
                    .push(index);
            }
        }
        classes = split.into_values().collect();
    }
    fingerprints
        .iter()
        .for_each(|&value| write(bytes, 2, value.into()));

    let mut ranks = Vec::new();
    for g in list {
        write(bytes, 4, ranks.len() as u128);
        ranks.extend(g.generators().iter().map(rank));
    }
    write(bytes, 4, ranks.len() as u128);
    ranks
        .into_iter()
        .for_each(|rank| write(bytes, rank_width(degree), rank));
    Ok(())
}
