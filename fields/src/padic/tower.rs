//! The precisions at which one unramified extension is used.

use std::sync::Arc;

use rug::Integer;

use super::ResidueField;
use super::long::Long;
use super::montgomery::Montgomery;
use super::ring::{Shape, Unramified};

/// The rings of one residue field. Level 1 has the most digits whose scalars fit a word, and level
/// `l` has `l` times as many, so that a step of Newton's method doubles the level.
#[derive(Clone)]
pub(crate) struct Tower {
    field: Arc<ResidueField>,
    /// The bits that Montgomery's form needs above the modulus.
    headroom: u32,
    /// The digits, the modulus and the bits of level 1.
    digits: u32,
    modulus: u64,
    bits: f64,
    rings: Vec<(usize, Arc<dyn Unramified>)>,
}

impl Tower {
    pub fn new(field: ResidueField) -> Self {
        let headroom = field.degree.max(2).next_power_of_two().ilog2();
        let largest = (u64::MAX >> headroom) / field.prime;
        let (mut digits, mut modulus) = (1, field.prime);
        while modulus <= largest {
            (digits, modulus) = (digits + 1, modulus * field.prime);
        }
        Self {
            field: Arc::new(field),
            headroom,
            digits,
            modulus,
            bits: (modulus as f64).log2() * (1.0 - 1e-12),
            rings: Vec::new(),
        }
    }

    pub fn field(&self) -> &Arc<ResidueField> {
        &self.field
    }

    /// A lower bound on the binary logarithm of the modulus at level 1.
    pub fn bits_per_level(&self) -> f64 {
        self.bits
    }

    /// The ring at a positive level.
    pub fn ring(&mut self, level: usize) -> Arc<dyn Unramified> {
        if let Some((_, ring)) = self.rings.iter().find(|entry| entry.0 == level) {
            return ring.clone();
        }
        let modulus = rug::ops::Pow::pow(Integer::from(self.modulus), level as u32);
        let fixed = (modulus.significant_bits() + self.headroom).div_ceil(64) as usize;
        let shape = |limbs| Shape {
            field: self.field.clone(),
            digits: self.digits * level as u32,
            limbs,
            modulus: modulus.clone(),
        };
        let ring: Arc<dyn Unramified> = match fixed {
            1 => Arc::new(Montgomery::<1>::new(shape(1))),
            2 => Arc::new(Montgomery::<2>::new(shape(2))),
            3 => Arc::new(Montgomery::<3>::new(shape(3))),
            4 => Arc::new(Montgomery::<4>::new(shape(4))),
            // At a high degree, reducing by the modulus in y over Z saves more than unrolling.
            5 if self.field.degree <= 8 => Arc::new(Montgomery::<5>::new(shape(5))),
            6 if self.field.degree <= 8 => Arc::new(Montgomery::<6>::new(shape(6))),
            _ => Arc::new(Long::new(shape(modulus.as_limbs().len()))),
        };
        self.rings.push((level, ring.clone()));
        ring
    }
}
