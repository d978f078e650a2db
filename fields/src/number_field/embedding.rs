//! A number field inside `Q_p`, and the lattices that find its integers again.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use rug::Integer;
use rug::ops::RemRounding;

use super::cleared::evaluate;
use super::generator::Generator;
use super::splitting::level_for;
use crate::lattice::Recogniser;
use crate::local::Bound;
use crate::padic::{Lift, Tower};
use crate::{Control, FieldError};

/// The embedding at one place of degree one. Its levels are those of the splitting.
pub(super) struct Embedding {
    pub generator: Arc<Generator>,
    bits_per_level: f64,
    state: Mutex<State>,
}

struct State {
    tower: Tower,
    lift: Lift,
    recognisers: BTreeMap<usize, Arc<Recogniser>>,
}

impl State {
    fn image(
        &mut self,
        generator: &Generator,
        level: usize,
        control: &Control,
    ) -> Result<Integer, FieldError> {
        let root = (self.lift).roots(&mut self.tower, generator.polynomial(), level, control)?;
        Ok(self.tower.ring(level).coordinate(&root, 0))
    }
}

impl Embedding {
    /// The generator is congruent to `residue`, a simple root of its polynomial.
    pub fn new(
        generator: Arc<Generator>,
        mut tower: Tower,
        residue: u64,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let ring = tower.ring(1);
        let mut root = vec![0; ring.width()];
        ring.encode(&mut root[..1], &[residue], false);
        let lift = Lift::new(&mut tower, generator.polynomial(), root, control)?;
        Ok(Self {
            generator,
            bits_per_level: tower.bits_per_level(),
            state: Mutex::new(State {
                tower,
                lift,
                recognisers: BTreeMap::new(),
            }),
        })
    }

    /// The image of the generator at this level.
    pub fn image(&self, level: usize, control: &Control) -> Result<Integer, FieldError> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.image(&self.generator, level, control)
    }

    /// Finds the coordinates of an integer from its image at this level.
    pub fn recogniser(
        &self,
        level: usize,
        control: &Control,
    ) -> Result<Arc<Recogniser>, FieldError> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(recogniser) = state.recognisers.get(&level) {
            return Ok(recogniser.clone());
        }
        control.check()?;
        let (a, ring) = (
            state.image(&self.generator, level, control)?,
            state.tower.ring(level),
        );
        let modulus = ring.modulus();
        let first = evaluate(&self.generator.derivative, &a, modulus)
            .invert(modulus)
            .ok();
        let images = std::iter::successors(first, |w| Some(Integer::from(w * &a).rem_euc(modulus)));
        let images: Vec<_> = images.take(self.generator.degree()).collect();
        let recogniser = Recogniser::new(&images, ring.shape().field.prime as u32, modulus)
            .ok_or_else(|| {
                FieldError::Limit("the lattice of the number field could not be reduced".into())
            })?;
        Ok(state
            .recognisers
            .entry(level)
            .or_insert(Arc::new(recogniser))
            .clone())
    }

    /// The bits of precision at which the integers within `bound` are almost always recognised, and
    /// make up less than `2^-20` of all residues.
    pub fn expected_bits(&self, bound: Bound) -> f64 {
        let d = self.generator.degree() as f64;
        d * (self.generator.coordinate_bits(bound) + (4.0 * d).log2()) + 20.0
    }

    /// The first level from the expected one at which the integers within `bound` are certainly
    /// recognised, or else `highest`. It exists, because the norm of a relation modulo `p^N` is a
    /// non-zero multiple of `p^N`.
    pub fn sufficient(
        &self,
        bound: Bound,
        highest: usize,
        control: &Control,
    ) -> Result<(usize, Arc<Recogniser>), FieldError> {
        let coordinates = self.generator.coordinate_bound(bound);
        let mut levels = self.expected_bits(bound) / self.bits_per_level;
        loop {
            let level = level_for(levels).min(highest);
            let recogniser = self.recogniser(level, control)?;
            if level == highest || *recogniser.radius() >= coordinates {
                return Ok((level, recogniser));
            }
            levels = (level + 1) as f64;
        }
    }

    /// A recogniser that decides for `bound` whenever that of [`Self::sufficient`] does. All that
    /// decide give the same answers; so one already reduced will do, and a new one is made a little
    /// higher than needed, to serve the next bounds too.
    pub fn deciding(&self, bound: Bound, highest: usize) -> Result<Arc<Recogniser>, FieldError> {
        let (coordinates, control) = (self.generator.coordinate_bound(bound), Control::default());
        let decides = |recogniser: &Arc<Recogniser>| *recogniser.radius() >= coordinates;
        let lowest = level_for(self.expected_bits(bound) / self.bits_per_level).min(highest);
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let mut known = state
            .recognisers
            .range(lowest..=highest)
            .map(|entry| entry.1);
        if let Some(recogniser) = known.find(|recogniser| decides(recogniser)) {
            return Ok(recogniser.clone());
        }
        drop(state);
        let level = lowest.next_multiple_of(1 << lowest.ilog2().saturating_sub(2));
        match self.recogniser(level.min(highest), &control)? {
            recogniser if decides(&recogniser) => Ok(recogniser),
            _ => Ok(self.sufficient(bound, highest, &control)?.1),
        }
    }
}
