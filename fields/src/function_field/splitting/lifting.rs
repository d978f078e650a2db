//! The roots of an integral model as series. One root of each cycle of Frobenius is lifted.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::completion::{Completion, Expansion, evaluate};
use super::degrees::Degrees;
use super::newton::{Root, Sparse};
use crate::function_field::{Coordinates, IntegralModel, PlaceRoots};
use crate::local::{Bound, Ring};
use crate::series::{Prime, ResidueField, SeriesRing};
use crate::{Control, FieldError};

/// Below this many digits in a series, moving to the field of one root costs more than it saves.
const SUBFIELD_DIGITS: usize = 256;

/// The roots at the highest precision reached so far.
pub(super) struct Lifter {
    pub model: Arc<IntegralModel>,
    pub place: PlaceRoots,
    pub degrees: Degrees,
    /// The completion over GF(q).
    pub completion: Arc<Completion>,
    /// The cycles of Frobenius, each with its factor.
    pub cycles: Vec<(usize, Range<usize>)>,
    /// The factor of each root.
    pub factor_of: Vec<usize>,
    curve: Vec<Expansion>,
    factors: Vec<Vec<Vec<Expansion>>>,
    unscaled: Vec<OnceLock<Option<Unscaled>>>,
    state: Mutex<State>,
}

struct State {
    generator: Option<Root>,
    roots: Vec<Root>,
}

/// A factor as it was before it was made monic, and what its roots were multiplied by.
struct Unscaled {
    coefficients: Vec<Vec<Expansion>>,
    multiplier: Vec<Expansion>,
    height: Bound,
}

/// The roots at one precision.
pub(super) struct Lifted {
    pub ring: SeriesRing,
    pub roots: Vec<u64>,
    /// The generator A in the completion over GF(q); empty over GF(q)(t).
    pub generator: Vec<u64>,
}

/// A factor with integral coefficients of low height, which need not be monic.
pub(super) struct Primitive {
    pub coefficients: Vec<Vec<u64>>,
    /// What turns a root of the monic model into a root of this polynomial, unless that is 1.
    unscale: Option<Vec<u64>>,
}

impl Primitive {
    /// The root that corresponds to this root of the monic model.
    pub fn root(&self, ring: &SeriesRing, scaled: &[u64]) -> Vec<u64> {
        (self.unscale.as_ref()).map_or_else(|| scaled.to_vec(), |c| ring.product(scaled, c))
    }
}

impl Lifted {
    pub fn root(&self, i: usize) -> &[u64] {
        &self.roots[i * self.ring.width()..][..self.ring.width()]
    }
}

impl Lifter {
    pub fn new(
        model: Arc<IntegralModel>,
        place: PlaceRoots,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let roots = &place.roots;
        let tail = &roots.modulus.words[..roots.degree() * roots.modulus.limbs];
        let field = ResidueField::new(Prime::new(roots.prime.clone()), tail);
        let completion = Arc::new(Completion::arithmetic(&field, &place)?);
        let factor_of: Vec<usize> = (roots.factor_degrees.iter().enumerate())
            .flat_map(|(factor, &degree)| std::iter::repeat_n(factor, degree))
            .collect();
        let cycles: Vec<_> = (roots.frobenius.iter().enumerate())
            .filter(|&(last, &first)| first <= last)
            .map(|(last, &first)| (factor_of[first], first..last + 1))
            .collect();
        let residues = &completion.residues;
        let residue = |digits: &[u64]| Root::new(residues.clone(), residues.constant(digits));
        let down = |x: &[u64]| completion.place.down.image(residues, x);
        let state = State {
            generator: (place.a.as_ref()).map(|a| residue(&a.words).map(completion.ring(1), down)),
            roots: cycles
                .iter()
                .map(|(_, cycle)| residue(&roots.roots[cycle.start].words))
                .collect(),
        };
        let mut factors = Vec::new();
        for factor in &model.factors {
            let expanded = (factor.coefficients.iter())
                .map(|c| control.check().map(|()| expand(&completion, c)));
            factors.push(expanded.collect::<Result<_, _>>()?);
        }
        Ok(Self {
            degrees: Degrees::new(&model),
            curve: (model.curve.as_ref())
                .map_or_else(Vec::new, |c| expand(&completion, &c.equation)),
            unscaled: factors.iter().map(|_| OnceLock::new()).collect(),
            state: Mutex::new(state),
            model,
            place,
            completion,
            cycles,
            factor_of,
            factors,
        })
    }

    /// The equation of the curve, with coefficients in `ring`, over the completion.
    pub fn equation(&self, ring: &SeriesRing) -> Sparse {
        Sparse::new(ring, self.curve.iter().map(|c| c.at(ring)).enumerate())
    }

    /// A in `base`, the completion; empty over GF(q)(t).
    fn generator(
        &self,
        state: &mut State,
        base: &SeriesRing,
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let Some(root) = &mut state.generator else {
            return Ok(Vec::new());
        };
        let equation = self.equation(base);
        root.lift(&equation, &equation.derivative(), control)?;
        Ok(base.resized(&root.ring, &root.value))
    }

    pub fn lift(&self, terms: usize, control: &Control) -> Result<Lifted, FieldError> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let (ring, base) = (
            self.completion.residues.with_terms(terms),
            self.completion.ring(terms),
        );
        let generator = self.generator(&mut state, &base, control)?;
        let width = ring.width();
        let mut roots = vec![0; self.factor_of.len() * width];
        let mut polynomial: Option<(usize, Sparse, Sparse)> = None;
        for ((factor, cycle), root) in self.cycles.iter().zip(&mut state.roots) {
            if root.ring.terms() < terms {
                control.check()?;
                let (_, f, derivative) = match polynomial.take() {
                    Some(same @ (held, ..)) if held == *factor => polynomial.insert(same),
                    _ => {
                        let terms = self.factors[*factor].iter().enumerate();
                        let terms = terms.filter(|(_, c)| !c.iter().all(Expansion::is_zero));
                        let f = Sparse::new(
                            &ring,
                            terms.map(|(n, c)| (n, self.value(&base, c, &generator))),
                        );
                        let derivative = f.derivative();
                        polynomial.insert((*factor, f, derivative))
                    }
                };
                let degree = cycle.len() * base.degree();
                if degree < ring.degree() && terms * ring.degree() >= SUBFIELD_DIGITS {
                    lift_in_subfield(&ring, degree, root, f, control)?;
                } else {
                    root.lift(f, derivative, control)?;
                }
            }
            let first = &mut roots[cycle.start * width..][..width];
            ring.copy_terms(first, 0, (&root.ring, &root.value), 0..terms);
            self.completion
                .conjugate_along(&ring, &mut roots[cycle.start * width..cycle.end * width]);
        }
        Ok(Lifted {
            ring,
            roots,
            generator,
        })
    }

    /// An integer of the base field, in the ring of these roots.
    pub fn integer(&self, coordinates: &Coordinates, lifted: &Lifted) -> Vec<u64> {
        let base = self.completion.ring(lifted.ring.terms());
        self.value(
            &base,
            &expand(&self.completion, coordinates),
            &lifted.generator,
        )
    }

    /// An element of the base field, in the ring of the roots; `base` is the completion.
    fn value(&self, base: &SeriesRing, coordinates: &[Expansion], generator: &[u64]) -> Vec<u64> {
        self.completion
            .place
            .up
            .image(base, &evaluate(base, coordinates, generator))
    }

    /// `None` if the monic model is no higher, or its scale vanishes at the place.
    fn unscaled(&self, index: usize) -> Option<&Unscaled> {
        let find = || {
            let (factor, completion) = (&self.model.factors[index], &self.completion);
            let cleared = factor.cleared.as_ref()?;
            let height = self.degrees.height(&cleared.coefficients);
            if height.degree() >= self.degrees.height(&factor.coefficients).degree() {
                return None;
            }
            let (residues, multiplier) = (&completion.residues, expand(completion, &cleared.scale));
            let a = self
                .place
                .a
                .as_ref()
                .map_or_else(|| residues.zero(), |a| residues.constant(&a.words));
            let residue = self.value(
                &completion.ring(1),
                &multiplier,
                &completion.place.down.image(residues, &a),
            );
            residues.is_unit(&residue).then(|| Unscaled {
                coefficients: cleared
                    .coefficients
                    .iter()
                    .map(|c| expand(completion, c))
                    .collect(),
                multiplier,
                height,
            })
        };
        self.unscaled[index].get_or_init(find).as_ref()
    }

    /// Bounds the coefficients of [`Lifter::primitive`].
    pub fn height(&self, factor: usize) -> Bound {
        let monic = || {
            self.degrees
                .height(&self.model.factors[factor].coefficients)
        };
        self.unscaled(factor)
            .map_or_else(monic, |unscaled| unscaled.height)
    }

    /// Whether [`Lifter::primitive`] is the monic model itself.
    pub fn is_monic(&self, factor: usize) -> bool {
        self.unscaled(factor).is_none()
    }

    /// About how many products an evaluation of this factor takes.
    pub fn products(&self, factor: usize) -> usize {
        let coefficients = &self.factors[factor];
        let terms = coefficients
            .iter()
            .filter(|c| !c.iter().all(Expansion::is_zero))
            .count();
        terms * (1 + (coefficients.len() / terms).ilog2() as usize)
    }

    /// The coefficients of [`Lifter::primitive`] as series of the completion. No root is lifted.
    pub fn primitive_in_completion(
        &self,
        factor: usize,
        terms: usize,
        control: &Control,
    ) -> Result<(SeriesRing, Vec<Vec<u64>>), FieldError> {
        let (base, mut state) = (
            self.completion.ring(terms),
            self.state.lock().unwrap_or_else(PoisonError::into_inner),
        );
        let generator = self.generator(&mut state, &base, control)?;
        let coefficients = self
            .unscaled(factor)
            .map_or(&self.factors[factor], |u| &u.coefficients);
        let coefficients = coefficients
            .iter()
            .map(|c| evaluate(&base, c, &generator))
            .collect();
        Ok((base, coefficients))
    }

    /// The factor in its lowest known form, at the precision of `lifted`.
    pub fn primitive(&self, factor: usize, lifted: &Lifted) -> Primitive {
        let base = self.completion.ring(lifted.ring.terms());
        let unscaled = self.unscaled(factor);
        let coefficients = unscaled.map_or(&self.factors[factor], |u| &u.coefficients);
        Primitive {
            coefficients: coefficients
                .iter()
                .map(|c| self.value(&base, c, &lifted.generator))
                .collect(),
            unscale: unscaled.map(|u| {
                let inverse = base.inverse(&evaluate(&base, &u.multiplier, &lifted.generator));
                self.completion.place.up.image(&base, &inverse)
            }),
        }
    }
}

fn expand(completion: &Completion, polynomials: &Coordinates) -> Vec<Expansion> {
    polynomials
        .iter()
        .map(|c| completion.expand(&c.words))
        .collect()
}

/// [`Root::lift`] within the subfield of this degree, which holds `root` and `f`.
fn lift_in_subfield(
    ring: &SeriesRing,
    degree: usize,
    root: &mut Root,
    f: &Sparse,
    control: &Control,
) -> Result<(), FieldError> {
    let subfield = ring.field().subfield(degree);
    let small = SeriesRing::new(&subfield.field, ring.terms());
    let f = f.map(&small, |c| subfield.down.image(ring, c));
    let mut image = root.map(small.with_terms(root.ring.terms()), |x| {
        subfield.down.image(&root.ring, x)
    });
    image.lift(&f, &f.derivative(), control)?;
    *root = image.map(ring.clone(), |x| subfield.up.image(ring, x));
    Ok(())
}
