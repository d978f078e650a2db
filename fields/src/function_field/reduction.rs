//! The reductions of an integral model at the places of one degree.

use std::sync::Arc;

use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;
use smallvec::SmallVec;

use super::scaling::ground;
use super::{IntegralModel, PlaceRoots};
use crate::finite::dense::{self, Dense};
use crate::finite::{
    Arithmetic, Embedding, GaloisField, ResidueRoots, cycle_type_over, roots_in_field,
    with_arithmetic,
};
use crate::local::Cycles;
use crate::{Control, FieldError};

/// Residue fields up to this order are run through without repeats; larger ones are sampled.
const ENUMERATED_ORDER: u64 = 1 << 16;

/// The cycle type on each factor.
pub(super) type CycleTypes = SmallVec<[Cycles; 1]>;

/// The places of one degree at which `t` generates the residue field. They are numbered as found.
pub(super) trait Reduction: Send + Sync {
    /// Finds the unramified places above one more prime of `GF(q)[t]`, and returns their numbers.
    /// `None` once the primes of this degree are used up.
    fn advance(&mut self, control: &Control) -> Result<Option<std::ops::Range<usize>>, FieldError>;

    /// The greatest common divisor of the degrees of all unramified places above the primes so
    /// far, found or not; 0 without any. The degree of the field of constants divides it.
    fn period(&self) -> usize;

    /// `None` if the model is inseparable at this place.
    fn cycles(&self, place: usize, control: &Control) -> Result<Option<CycleTypes>, FieldError>;

    /// `None` if the model is inseparable at this place.
    fn roots(&self, place: usize, control: &Control) -> Result<Option<PlaceRoots>, FieldError>;
}

/// The places of this degree over GF(q).
pub(super) fn new(
    model: &Arc<IntegralModel>,
    degree: usize,
    control: &Control,
) -> Result<Box<dyn Reduction>, FieldError> {
    let field = ground(&model.field).constants.extension(degree, control)?;
    with_arithmetic!(field, k => Ok(Box::new(Places::new(model, &field, k, control)?)))
}

/// Polynomials in `t` over the residue field, one after another.
struct Polynomials<K: Arithmetic> {
    coefficients: Vec<K::Element>,
    lengths: Vec<usize>,
}

impl<K: Arithmetic> Polynomials<K> {
    fn values(&self, k: &K, t: &K::Element) -> Vec<K::Element> {
        let powers = k.powers(t, self.lengths.iter().copied().max().unwrap_or(0));
        let mut rest = &self.coefficients[..];
        let value = |&length| {
            let coefficients;
            (coefficients, rest) = rest.split_at(length);
            k.dot(coefficients.iter().zip(&powers))
        };
        self.lengths.iter().map(value).collect()
    }
}

struct Places<K: Arithmetic> {
    model: Arc<IntegralModel>,
    field: Arc<GaloisField>,
    k: K,
    /// The degree of GF(q) over GF(p).
    constant_degree: usize,
    /// The image of `w`.
    w: K::Element,
    /// The equation of the curve, if there is one.
    equation: Option<Polynomials<K>>,
    /// The coordinates of all coefficients of all factors.
    factors: Polynomials<K>,
    rng: Xoshiro256PlusPlus,
    /// In a small field, the indices of the elements not yet tried as `t`.
    untried: Option<Progression>,
    /// The images of `t` and `A` at each place.
    found: Vec<(K::Element, K::Element)>,
    /// The greatest common divisor of the degrees, over their primes, of the places so far.
    inertia: usize,
}

/// A random arithmetic progression through all residues modulo `order`.
struct Progression {
    next: u64,
    step: u64,
    order: u64,
    left: u64,
}

impl Progression {
    fn new(order: u64, rng: &mut impl Rng) -> Self {
        let first = rng.random_range(1..order);
        let step = (first..order).find(|&step| num_integer::gcd(step, order) == 1);
        Self {
            next: rng.random_range(0..order),
            step: step.unwrap_or(1),
            order,
            left: order,
        }
    }

    fn next(&mut self) -> Option<u64> {
        self.left = self.left.checked_sub(1)?;
        self.next = (self.next + self.step) % self.order;
        Some(self.next)
    }
}

impl<K: Arithmetic> Places<K> {
    fn new(
        model: &Arc<IntegralModel>,
        field: &Arc<GaloisField>,
        k: &K,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let constants = &ground(&model.field).constants;
        let embedding = Embedding::new(constants, field, k, control)?;
        let embed = |polynomials: &mut dyn Iterator<Item = &crate::finite::Residues>| {
            let (mut coefficients, mut lengths) = (Vec::new(), Vec::new());
            for polynomial in polynomials {
                let words = polynomial.words.chunks(constants.width());
                lengths.push(words.len());
                coefficients.extend(words.map(|c| embedding.element(k, c)));
            }
            Polynomials {
                coefficients,
                lengths,
            }
        };
        let w = GaloisField::prime_field(&model.prime).modulus.words;
        let mut rng = control.rng(0x91ace + k.degree() as u64);
        let order = k.saturated_order();
        Ok(Self {
            model: model.clone(),
            field: field.clone(),
            k: k.clone(),
            constant_degree: constants.degree(),
            w: embedding.element(k, &w[..w.len().min(constants.width())]),
            equation: (model.curve.as_ref()).map(|curve| embed(&mut curve.equation.iter())),
            factors: embed(&mut model.factors.iter().flat_map(|f| &f.coefficients).flatten()),
            untried: (order <= ENUMERATED_ORDER).then(|| Progression::new(order, &mut rng)),
            rng,
            found: Vec::new(),
            inertia: 0,
        })
    }

    fn degree(&self) -> usize {
        self.k.degree() / self.constant_degree
    }

    /// The other conjugates over GF(q), if the element generates the residue field.
    fn conjugates(&self, t: &K::Element) -> impl Iterator<Item = K::Element> {
        let next = |x: &K::Element| Some(self.k.conjugate(x, self.constant_degree));
        std::iter::successors(next(t), next).take(self.degree() - 1)
    }

    /// A root of the next prime of `GF(q)[t]`.
    fn next_prime(&mut self) -> Option<K::Element> {
        let (mut own, mut other) = (Vec::new(), Vec::new());
        loop {
            let t = match &mut self.untried {
                Some(indices) => self.k.element_at(indices.next()?),
                None => self.k.random(&mut self.rng),
            };
            if self.degree() == 1 {
                return Some(t);
            }
            own.clear();
            self.k.write(&t, &mut own);
            // The least root stands for its prime, so that none comes twice.
            let accepted = self.conjugates(&t).all(|conjugate| {
                other.clear();
                self.k.write(&conjugate, &mut other);
                own < other || self.untried.is_none() && own != other
            });
            if accepted {
                return Some(t);
            }
        }
    }

    /// The factors at a place.
    fn reduce(&self, place: usize) -> SmallVec<[Dense<K>; 1]> {
        let (k, (t, a)) = (&self.k, &self.found[place]);
        let mut values = self.factors.values(k, t);
        if let Some(equation) = &self.equation {
            let powers = k.powers(a, equation.lengths.len() - 1);
            let coefficients = values.chunks_exact(powers.len());
            values = coefficients.map(|c| k.dot(c.iter().zip(&powers))).collect();
        }
        let mut values = values.into_iter();
        (self.model.factors.iter())
            .map(|f| values.by_ref().take(f.coefficients.len()).collect())
            .collect()
    }

    /// The minimal polynomial of `t` over GF(q), as text.
    fn prime_name(&self, t: &K::Element) -> String {
        let (k, base) = (&self.k, ground(&self.model.field));
        let linear = |root: &K::Element| vec![k.neg(root), k.one()];
        let prime =
            (self.conjugates(t)).fold(linear(t), |f, root| dense::mul(k, &f, &linear(&root)));
        // With m the minimal polynomial of w, the coefficients of m / (y - w) over m'(w) are the
        // basis dual to the powers of w (Euler).
        let limbs = k.prime().len();
        let m: Dense<K> = (base
            .constants
            .modulus
            .words
            .chunks(limbs)
            .map(|c| k.read(c)))
        .collect();
        let dual = dense::quotient(k, m, &linear(&self.w));
        let unit = k.inverse(&dense::evaluate(k, &dual, &self.w));
        let dual = dense::scale(k, dual, &unit);
        let mut words = Vec::new();
        for c in &prime {
            for b in &dual {
                let conjugates = std::iter::successors(Some(k.mul(c, b)), |x| Some(k.frobenius(x)));
                let trace = (conjugates.take(dual.len())).fold(k.zero(), |sum, x| k.add(&sum, &x));
                words.extend(&k.words(&trace)[..limbs]);
            }
        }
        base.format_polynomial(&words)
    }
}

impl<K: Arithmetic> Reduction for Places<K> {
    fn advance(&mut self, control: &Control) -> Result<Option<std::ops::Range<usize>>, FieldError> {
        let Some(t) = self.next_prime() else {
            return Ok(None);
        };
        let (k, start) = (&self.k, self.found.len());
        match &self.equation {
            None => self.found.push((t, k.zero())),
            Some(equation) => {
                let m = equation.values(k, &t);
                if self.inertia != 1 {
                    let lengths = cycle_type_over(k, &m, control)?.into_iter().flatten();
                    self.inertia =
                        lengths.fold(self.inertia, |d, n| num_integer::gcd(d, n as usize));
                }
                if self.inertia == 1 && dense::is_separable(k, &m, control)? {
                    let roots = roots_in_field(k, &m, control)?;
                    self.found.extend(roots.into_iter().map(|a| (t.clone(), a)));
                }
            }
        }
        Ok(Some(start..self.found.len()))
    }

    fn period(&self) -> usize {
        self.degree() * self.inertia
    }

    fn cycles(&self, place: usize, control: &Control) -> Result<Option<CycleTypes>, FieldError> {
        let (k, factors) = (&self.k, self.reduce(place));
        if factors.len() > 1 {
            let product = factors
                .iter()
                .fold(vec![k.one()], |f, g| dense::mul(k, &f, g));
            if !dense::is_separable(k, &product, control)? {
                return Ok(None);
            }
        }
        factors
            .iter()
            .map(|f| cycle_type_over(k, f, control))
            .collect()
    }

    fn roots(&self, place: usize, control: &Control) -> Result<Option<PlaceRoots>, FieldError> {
        if place >= self.found.len() {
            return Ok(None);
        }
        let (k, field, (t, a)) = (&self.k, &self.field, &self.found[place]);
        let factors: Vec<_> = (self.reduce(place).iter())
            .map(|f| field.residues(dense::write(k, f)))
            .collect();
        let mut images = [&self.w, t, a].map(|x| field.residues(k.words(x)));
        let roots = ResidueRoots::over(field, &factors, &mut images, control)?;
        let [w_image, t_image, a_image] = images;
        Ok(roots.map(|roots| PlaceRoots {
            roots,
            degree: self.degree(),
            w: w_image,
            t: t_image,
            a: self.equation.is_some().then_some(a_image),
            name: self.prime_name(t),
        }))
    }
}
