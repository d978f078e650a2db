//! The completion of the base field at the place, inside the ring of the roots.
//!
//! With `t = t0 + z` it is `κ[[z]]`, where κ is the residue field of the place. Frobenius then acts
//! on coefficients alone, and the completion is what it fixes.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::FieldError;
use crate::function_field::PlaceRoots;
use crate::local::Ring;
use crate::series::{Coefficient, LinearMap, ResidueField, SeriesRing, Subfield, is_zero};

/// The fields `constants ⊆ κ ⊆ residue field of the roots`, and the maps between them.
pub(super) struct Completion {
    /// The residue field of the roots, as series of one term.
    pub residues: SeriesRing,
    /// κ inside it.
    pub place: Arc<Subfield>,
    /// The constants inside κ.
    pub constants: Subfield,
    /// The image of t in κ.
    pub t0: Coefficient,
    /// The generator of the automorphisms over κ.
    pub frobenius: LinearMap,
    traces: Mutex<Vec<Arc<Trace>>>,
    constant_trace: OnceLock<Trace>,
}

/// The sum of the first `length` powers of an automorphism, on the elements that the next power
/// fixes. Its values are in the coordinates of the fixed field.
pub(super) struct Trace {
    length: usize,
    pub map: LinearMap,
    ring: SeriesRing,
    forms: OnceLock<Vec<LinearMap>>,
}

impl Trace {
    fn new(ring: SeriesRing, automorphism: &LinearMap, length: usize, fixed: &Subfield) -> Self {
        Self {
            length,
            map: automorphism.trace(&ring, length, &fixed.down),
            ring,
            forms: OnceLock::new(),
        }
    }

    /// See [`LinearMap::bilinear_forms`].
    pub fn forms(&self) -> &[LinearMap] {
        self.forms
            .get_or_init(|| self.map.bilinear_forms(&self.ring))
    }
}

/// A polynomial in t, rewritten as one in z.
pub(super) struct Expansion(Option<(SeriesRing, Vec<u64>)>);

impl Expansion {
    /// The series in `ring`, which is over κ.
    pub fn at(&self, ring: &SeriesRing) -> Vec<u64> {
        self.0
            .as_ref()
            .map_or_else(|| ring.zero(), |(own, series)| ring.resized(own, series))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_none()
    }
}

/// The sum of `coordinates[j] * a^j`. With one coordinate, `a` is not read.
pub(super) fn evaluate(ring: &SeriesRing, coordinates: &[Expansion], a: &[u64]) -> Vec<u64> {
    let terms = coordinates
        .iter()
        .rev()
        .skip_while(|c| c.is_zero())
        .map(|c| c.at(ring));
    let horner = |sum: Vec<u64>, mut term: Vec<u64>| {
        ring.add_assign(&mut term, &ring.product(&sum, a));
        term
    };
    terms.reduce(horner).unwrap_or_else(|| ring.zero())
}

impl Completion {
    /// Over the constants GF(q) of the base field.
    pub fn arithmetic(field: &Arc<ResidueField>, place: &PlaceRoots) -> Result<Self, FieldError> {
        let degree = place.roots.base_degree;
        Self::new(
            field,
            degree,
            (&place.w.words, degree / place.degree),
            &place.t.words,
        )
    }

    /// Over the whole residue field as constants.
    pub fn geometric(field: &Arc<ResidueField>, place: &PlaceRoots) -> Result<Self, FieldError> {
        Self::new(
            field,
            field.degree(),
            (&field.generator(), field.degree()),
            &place.t.words,
        )
    }

    fn new(
        field: &Arc<ResidueField>,
        degree: usize,
        (w, w_degree): (&[u64], usize),
        t0: &[u64],
    ) -> Result<Self, FieldError> {
        let (residues, place) = (SeriesRing::new(field, 1), field.subfield(degree));
        let ring = SeriesRing::new(&place.field, 1);
        let [w, t0] = [w, t0].map(|x| place.down.image(&residues, &residues.constant(x)));
        let constants = Subfield::generated_by(&ring, &w, w_degree).ok_or_else(|| {
            FieldError::BadField("the modulus of the constants is reducible".into())
        })?;
        Ok(Self {
            residues,
            place,
            constants,
            t0: ring.coefficient(&t0, 0),
            frobenius: field.frobenius_power(degree),
            traces: Mutex::default(),
            constant_trace: OnceLock::new(),
        })
    }

    /// The series over κ.
    pub fn ring(&self, terms: usize) -> SeriesRing {
        SeriesRing::new(&self.place.field, terms)
    }

    /// The degree of the constants over GF(p).
    pub fn constant_degree(&self) -> usize {
        self.constants.field.degree()
    }

    /// The degree of the place over the constants.
    pub fn degree(&self) -> usize {
        self.place.field.degree() / self.constant_degree()
    }

    /// The information in one constant.
    pub fn constant_bits(&self) -> f64 {
        self.constant_degree() as f64 * self.residues.prime().bits()
    }

    /// Makes each element of a vector over `ring`, after the first, the image of the one before.
    pub fn conjugate_along(&self, ring: &SeriesRing, vector: &mut [u64]) {
        for at in (ring.width()..vector.len()).step_by(ring.width()) {
            let (done, rest) = vector.split_at_mut(at);
            self.frobenius
                .apply(ring, &mut rest[..ring.width()], &done[at - ring.width()..]);
        }
    }

    /// The trace down to κ, from its extension of this degree.
    pub fn trace(&self, length: usize) -> Arc<Trace> {
        let mut traces = self.traces.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(trace) = traces.iter().find(|trace| trace.length == length) {
            return trace.clone();
        }
        let trace = Arc::new(Trace::new(
            self.residues.clone(),
            &self.frobenius,
            length,
            &self.place,
        ));
        traces.push(trace.clone());
        trace
    }

    /// The trace from κ to the constants.
    pub fn constant_trace(&self) -> &Trace {
        self.constant_trace.get_or_init(|| {
            let frobenius = self.place.field.frobenius_power(self.constant_degree());
            Trace::new(self.ring(1), &frobenius, self.degree(), &self.constants)
        })
    }

    /// The polynomial in t whose coefficients, constants, have these digits.
    pub fn expand(&self, digits: &[u64]) -> Expansion {
        if is_zero(digits) {
            return Expansion(None);
        }
        let coefficients = digits.chunks(self.constant_degree() * self.residues.prime().limbs());
        let ring = self.ring(coefficients.len());
        let mut series = ring.zero();
        coefficients
            .enumerate()
            .for_each(|(n, c)| ring.set_coefficient(&mut series, n, c));
        let series = ring.translate(&self.constants.up.image(&ring, &series), &self.t0);
        Expansion(Some((ring, series)))
    }
}
