//! The roots of an integral model in an unramified extension of `Z_p`, and the precisions that
//! bounds call for.

use std::sync::{Arc, Mutex, PoisonError};

use rug::Integer;

use super::approximation::NumberApproximation;
use super::cleared::Cleared;
use super::embedding::Embedding;
use super::generator::Generator;
use super::integral::IntegralModel;
use crate::finite::ResidueRoots;
use crate::lattice::Memo;
use crate::local::{Approximation, Bound, Pairs, Precision, Splitting};
use crate::padic::{FrobeniusLift, Lift, ResidueField, Tower};
use crate::{Control, Element, FieldError, Polynomial};

/// The roots at one precision, with the work of lifting them, take at most about this many words.
const LARGEST_APPROXIMATION: f64 = (1u64 << 27) as f64;

/// The highest level, at which a scalar has about `2^28` bits.
const HIGHEST_LEVEL: usize = 1 << 22;

/// Older approximations are forgotten once they take this many words.
const KEPT_WORDS: usize = 1 << 21;

/// The least level of at least `levels`, among those with five significant bits. So requests for
/// similar precisions share their roots.
pub(super) fn level_for(levels: f64) -> usize {
    let level = (levels.ceil() as usize).clamp(1, 2 * HIGHEST_LEVEL);
    level.next_multiple_of(1 << level.ilog2().saturating_sub(4))
}

/// The splitting of an integral model at a place of degree one.
pub(crate) struct NumberSplitting {
    pub(super) model: Arc<IntegralModel>,
    /// `None` over Q.
    pub(super) embedding: Option<Arc<Embedding>>,
    field: Arc<ResidueField>,
    /// The residue of the generator.
    image: u64,
    frobenius: Vec<usize>,
    bits_per_level: f64,
    pub(super) memo: Memo,
    state: Mutex<State>,
}

struct State {
    tower: Tower,
    frobenius: FrobeniusLift,
    /// For each factor, the first root of each cycle.
    lifts: Vec<Lift>,
    approximations: Vec<Arc<NumberApproximation>>,
}

impl NumberSplitting {
    /// [`Self::from_bounded_residues`], with the bounds read from the factors.
    #[cfg(test)]
    pub fn from_residues(
        factors: &[Polynomial],
        image: u64,
        residues: &ResidueRoots,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let field = factors[0].field();
        let cleared: Vec<_> = factors.iter().map(Cleared::new).collect();
        let generator = Generator::new(field).map(Arc::new);
        let model = IntegralModel::new(field, generator, &cleared, false, control)?;
        if model.scale != 1 {
            return Err(FieldError::Unsupported(
                "the roots are not algebraic integers".into(),
            ));
        }
        Self::new(Arc::new(model), image, residues, control)
    }

    /// From the roots of separable factors, at the place where the generator is `image`.
    ///
    /// The factors must be monic and integral, and `bounds` must hold for all conjugates of the
    /// roots. The prime must be odd, below `2^32`, and prime to the residue degree and to the
    /// denominators of the factors.
    pub fn from_bounded_residues(
        factors: &[Polynomial],
        bounds: Vec<Bound>,
        image: u64,
        residues: &ResidueRoots,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let field = factors[0].field();
        let model = IntegralModel {
            field: field.clone(),
            generator: Generator::new(field).map(Arc::new),
            factors: factors.iter().map(Cleared::new).collect(),
            scale: 1.into(),
            bounds,
        };
        Self::new(Arc::new(model), image, residues, control)
    }

    pub(super) fn new(
        model: Arc<IntegralModel>,
        image: u64,
        residues: &ResidueRoots,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let usable = |&p: &u32| {
            p > 2 && !residues.degree().is_multiple_of(p as usize) && residues.base_degree == 1
        };
        let prime = residues.prime.to_u32().filter(usable).ok_or_else(|| {
            FieldError::Unsupported(format!(
                "roots are not lifted at the prime {}",
                residues.prime
            ))
        })?;
        let mut tower = Tower::new(ResidueField::new(prime.into(), &residues.modulus.words));
        let ring = tower.ring(1);
        let embed = |a| Embedding::new(a, tower.clone(), image, control).map(Arc::new);
        let embedding = model.generator.clone().map(embed).transpose()?;
        let generator = generator_at(embedding.as_deref(), 1, control)?;
        let mut lifts = Vec::with_capacity(model.factors.len());
        let mut start = 0;
        for factor in &model.factors {
            let mut leaders = Vec::with_capacity(factor.degree() * ring.width());
            // The last root of a cycle is mapped to the first.
            for i in (start..start + factor.degree()).filter(|&i| residues.frobenius[i] <= i) {
                leaders.extend(&residues.roots[residues.frobenius[i]].words);
            }
            let f = factor.specialise(&generator, ring.modulus());
            lifts.push(Lift::new(&mut tower, &f, ring.elements(&leaders), control)?);
            start += factor.degree();
        }
        Ok(Self {
            model,
            embedding,
            field: tower.field().clone(),
            image,
            frobenius: residues.frobenius.clone(),
            bits_per_level: tower.bits_per_level(),
            memo: Memo::default(),
            state: Mutex::new(State {
                frobenius: FrobeniusLift::new(&mut tower, control)?,
                tower,
                lifts,
                approximations: Vec::new(),
            }),
        })
    }

    /// The binary logarithm that `p^N` must exceed, apart from what the lattice may add.
    fn bits(&self, precision: Precision) -> f64 {
        match (precision, &self.embedding) {
            (Precision::Separate { bits }, _) => bits.into(),
            (Precision::Recognition(bound), None) => bound.bits() + 1.001,
            (Precision::Sieve(bound), None) => bound.bits() + 22.0,
            (Precision::Recognition(bound) | Precision::Sieve(bound), Some(embedding)) => {
                embedding.expected_bits(bound)
            }
            // The norm of the value less its integer is a multiple of p^N, and is too small for one.
            (Precision::Proof { bound, conjugates }, None) => {
                (self.rounded(bound).bits() + 1.001) * conjugates.max(1.0)
            }
            (Precision::Proof { bound, conjugates }, Some(embedding)) => {
                let bits = (embedding.generator.proof_bits(bound) + 0.001) * conjugates.max(1.0);
                bits.max(embedding.expected_bits(bound))
                    .max(embedding.generator.certain_bits(bound))
            }
        }
    }

    /// [`Splitting::approximate`], without forgetting the type.
    pub(crate) fn lift(
        &self,
        precision: Precision,
        control: &Control,
    ) -> Result<Arc<NumberApproximation>, FieldError> {
        let bits = self.bits(precision);
        let mut level = level_for(bits / self.bits_per_level);
        let words = self.width(precision) * (self.frobenius.len() + 32) as f64;
        let too_large = || {
            FieldError::Limit(format!(
                "a p-adic precision of {bits:.0} bits would not fit in memory"
            ))
        };
        if bits.is_nan() || level > HIGHEST_LEVEL || words > LARGEST_APPROXIMATION {
            return Err(too_large());
        }
        // The bound of a proof is often far above any that is tested, so its lattice waits.
        if let Some(embedding) = &self.embedding
            && let Precision::Sieve(bound) | Precision::Recognition(bound) = precision
        {
            level = level.max(embedding.sufficient(bound, 2 * HIGHEST_LEVEL, control)?.0);
            if level > HIGHEST_LEVEL {
                return Err(too_large());
            }
        }
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = state
            .approximations
            .iter()
            .find(|known| known.level == level)
        {
            return Ok(known.clone());
        }
        let approximation = Arc::new(self.compute(state, level, control)?);
        let kept = &mut state.approximations;
        while kept.len() > 1
            && kept.iter().map(|known| known.roots.len()).sum::<usize>() > KEPT_WORDS
        {
            kept.remove(0);
        }
        kept.push(approximation.clone());
        Ok(approximation)
    }

    fn compute(
        &self,
        state: &mut State,
        level: usize,
        control: &Control,
    ) -> Result<NumberApproximation, FieldError> {
        let ring = state.tower.ring(level);
        let width = ring.width();
        let frobenius = state.frobenius.at(&mut state.tower, level, control)?;
        let generator = generator_at(self.embedding.as_deref(), level, control)?;
        let mut roots = Vec::with_capacity(self.frobenius.len() * width);
        for (factor, lift) in self.model.factors.iter().zip(&mut state.lifts) {
            let f = factor.specialise(&generator, ring.modulus());
            for leader in lift
                .roots(&mut state.tower, &f, level, control)?
                .chunks_exact(width)
            {
                let mut root = roots.len() / width;
                roots.extend_from_slice(leader);
                while self.frobenius[root] > root {
                    if width > 64 {
                        control.check()?;
                    }
                    root += 1;
                    roots.resize((root + 1) * width, 0);
                    let (before, next) = roots.split_at_mut(root * width);
                    frobenius.apply(&*ring, next, &before[(root - 1) * width..]);
                }
            }
        }
        Ok(NumberApproximation {
            field: self.model.field.clone(),
            embedding: self.embedding.clone(),
            trace: Default::default(),
            generator,
            level,
            ring,
            frobenius,
            roots,
        })
    }
}

/// The image of the generator; over Q it is never read.
fn generator_at(
    embedding: Option<&Embedding>,
    level: usize,
    control: &Control,
) -> Result<Integer, FieldError> {
    embedding.map_or(Ok(Integer::new()), |embedding| {
        embedding.image(level, control)
    })
}

impl Splitting for NumberSplitting {
    fn frobenius(&self) -> &[usize] {
        &self.frobenius
    }

    fn root_bound(&self, root: usize) -> Bound {
        self.model.bounds[root]
    }

    fn small_integer_bound(&self, index: u64) -> Bound {
        Bound::integer(index)
    }

    fn scale(&self, _: usize) -> Element {
        (self.model.field.rational(&self.model.scale)).expect("the characteristic is 0")
    }

    fn rounded(&self, bound: Bound) -> Bound {
        match &self.model.generator {
            Some(generator) => generator.rounded(bound),
            // Covers the rounding of the logarithm that is compared with the bound.
            None => bound * Bound::ONE,
        }
    }

    fn approximate(
        &self,
        precision: Precision,
        control: &Control,
    ) -> Result<Arc<dyn Approximation>, FieldError> {
        Ok(self.lift(precision, control)?)
    }

    fn width(&self, precision: Precision) -> f64 {
        (self.bits(precision) / self.bits_per_level).ceil().max(1.0) * self.field.degree as f64
    }

    fn recombine(
        &self,
        items: &[Pairs],
        effort: u32,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, FieldError> {
        super::recombine::recombine(self, items, effort, control)
    }

    fn prime(&self) -> String {
        let p = self.field.prime;
        match self.model.field.generator_names().first() {
            Some(name) if self.image == 0 => format!("({p}, {name})"),
            Some(name) => format!("({p}, {name} - {})", self.image),
            None => p.to_string(),
        }
    }

    fn ring_name(&self) -> String {
        let p = self.field.prime;
        let mut name = format!("Z_{p}");
        if self.field.degree > 1 {
            let modulus = self.field.lifted_modulus().into_iter().map(Integer::from);
            name += &format!("[y]/({})", super::approximation::in_y(modulus));
        }
        if let Some(generator) = self.model.field.generator_names().first() {
            name += &format!(", where {generator} = {} + O({p})", self.image);
        }
        name
    }
}
