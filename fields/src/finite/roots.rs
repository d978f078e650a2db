//! Embeddings of finite fields, and the roots of a polynomial in its splitting field.

use std::sync::Arc;

use rug::Integer;

use super::arithmetic::Arithmetic;
use super::dense::{self, Dense};
use super::factor::{self, PowerMap};
use super::{GaloisField, ResidueRoots, Residues, affine, with_arithmetic};
use crate::{Control, FieldError};

/// The largest degree over GF(p) of a splitting field. Its arithmetic holds square matrices.
const LARGEST_DEGREE: usize = 4096;

/// An embedding of a finite field in `L`.
pub(crate) struct Embedding<L: Arithmetic> {
    /// The images of the basis; `None` if words keep their meaning.
    basis: Option<Vec<L::Element>>,
    /// The number of words in an element of the smaller field.
    width: usize,
}

impl<L: Arithmetic> Embedding<L> {
    /// Embeds `small` in `large`, whose degree is a multiple and whose arithmetic is `l`.
    pub(crate) fn new(
        small: &GaloisField,
        large: &GaloisField,
        l: &L,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let mut embedding = Self {
            basis: None,
            width: small.modulus.limbs,
        };
        if small.degree() > 1 && small.modulus != large.modulus {
            let prime_field = GaloisField::prime_field(&small.prime);
            let root = embedding.root(&prime_field, &small.modulus.words, l, control)?;
            embedding.basis = Some(l.powers(&root, small.degree()));
        }
        embedding.width = small.width();
        Ok(embedding)
    }

    /// The image of the element with these words.
    pub(crate) fn element(&self, l: &L, words: &[u64]) -> L::Element {
        let Some(basis) = &self.basis else {
            return l.read(words);
        };
        if l.is_binary() {
            let terms = words.iter().zip(basis).filter(|(bit, _)| **bit == 1);
            return terms.fold(l.zero(), |sum, (_, term)| l.add(&sum, term));
        }
        let digits = words.chunks(l.prime().len()).map(|digit| l.read(digit));
        let digits: smallvec::SmallVec<[_; 8]> = digits.collect();
        l.dot(digits.iter().zip(&basis[..]))
    }

    /// The image of the polynomial with these words.
    pub(crate) fn polynomial(&self, l: &L, words: &[u64]) -> Dense<L> {
        let coefficients = words.chunks(self.width);
        coefficients.map(|c| self.element(l, c)).collect()
    }

    /// One root in `L` of the monic `f`, which is irreducible over `small` and splits in `L`.
    ///
    /// The trace of `b x` to GF(p) separates the roots. It is a combination of the powers
    /// `x^(p^i)`, and those are computed over the smaller field.
    fn root(
        &self,
        small: &GaloisField,
        f: &[u64],
        l: &L,
        control: &Control,
    ) -> Result<L::Element, FieldError> {
        let mut factor = self.polynomial(l, f);
        let degree = factor.len() - 1;
        if degree == 1 {
            return Ok(l.neg(&factor[0]));
        }
        let powers = with_arithmetic!(small, k => frobenius_orbit(k, f, control))?;
        let period = powers.len();
        let mut columns = vec![l.zero(); degree * period];
        for (i, power) in powers.iter().enumerate() {
            for (j, c) in power.chunks(self.width).enumerate() {
                columns[j * period + i] = self.element(l, c);
            }
        }
        let mut rng = control.rng(0x7ace);
        while factor.len() > 2 {
            control.check()?;
            let mut conjugate = l.random(&mut rng);
            let mut weights = vec![l.zero(); period];
            for i in 0..l.degree() {
                weights[i % period] = l.add(&weights[i % period], &conjugate);
                conjugate = l.frobenius(&conjugate);
            }
            let mut trace = dense::apply(l, &columns, period, &weights);
            dense::add_assign(
                l,
                &mut trace,
                &[l.integer(rand::Rng::random::<u32>(&mut rng).into())],
            );
            if let Some([smaller, _]) = factor::split(l, &factor, &trace, control)? {
                factor = smaller;
            }
        }
        Ok(l.neg(&factor[0]))
    }
}

/// The words of `x^(p^i)` modulo the monic irreducible `f`, over one period.
fn frobenius_orbit<K: Arithmetic>(
    k: &K,
    f: &[u64],
    control: &Control,
) -> Result<Vec<Vec<u64>>, FieldError> {
    let f = dense::read(k, f);
    let mut frobenius = PowerMap::new(k, &f, 1, control)?;
    let mut power = vec![k.zero(), k.one()];
    let mut orbit = vec![dense::write(k, &power)];
    for _ in 1..(f.len() - 1) * k.degree() {
        dense::poll(control, f.len())?;
        power = frobenius.apply(&power, control)?;
        orbit.push(dense::write(k, &power));
    }
    Ok(orbit)
}

/// A divisor whose roots are found together.
struct Piece {
    /// The order of Frobenius on the roots.
    order: usize,
    /// Whether the words are the [`affine::coefficients`], or those of an irreducible polynomial.
    affine: bool,
    words: Vec<u64>,
}

/// The pieces of each of the `factors` in turn, if their product is separable.
fn pieces<K: Arithmetic>(
    k: &K,
    factors: &[Residues],
    control: &Control,
) -> Result<Option<Vec<Piece>>, FieldError> {
    let factors: Vec<_> = factors.iter().map(|f| dense::read(k, &f.words)).collect();
    let product = (factors.iter()).fold(vec![k.one()], |product, f| dense::mul(k, &product, f));
    if !dense::is_separable(k, &product, control)? {
        return Ok(None);
    }
    let mut pieces = Vec::new();
    for f in &factors {
        if let Some(coefficients) = affine::coefficients(k, f) {
            let cycles = affine::cycle_type(k, &coefficients);
            pieces.push(Piece {
                order: cycles.into_iter().fold(1, num_integer::lcm) as usize,
                affine: true,
                words: dense::write(k, &coefficients),
            });
            continue;
        }
        let irreducibles = factor::irreducible_factors(k, f, control)?;
        pieces.extend(irreducibles.iter().map(|g| Piece {
            order: g.len() - 1,
            affine: false,
            words: dense::write(k, g),
        }));
    }
    Ok(Some(pieces))
}

impl ResidueRoots {
    /// The roots of monic non-constant polynomials over GF(p), unless their product is inseparable.
    pub(crate) fn new(
        prime: &Integer,
        factors: &[Residues],
        control: &Control,
    ) -> Result<Option<Self>, FieldError> {
        Self::over(&GaloisField::prime_field(prime), factors, &mut [], control)
    }

    /// [`ResidueRoots::new`] over any finite field. It also replaces these `elements` of `base` by
    /// their images in the field of the roots.
    pub(crate) fn over(
        base: &GaloisField,
        factors: &[Residues],
        elements: &mut [Residues],
        control: &Control,
    ) -> Result<Option<Self>, FieldError> {
        let Some(pieces) = with_arithmetic!(base, k => pieces(k, factors, control))? else {
            return Ok(None);
        };
        let order = pieces.iter().try_fold(1, |order, piece| {
            let order = num_integer::lcm(order, piece.order);
            (order == 1 || order * base.degree() <= LARGEST_DEGREE).then_some(order)
        });
        let order = order.ok_or_else(|| {
            FieldError::Limit(format!(
                "the roots lie in a field of degree over {LARGEST_DEGREE} over GF({})",
                base.prime
            ))
        })?;
        // A factor that defines the whole field has a root for free. In characteristic 2 roots are
        // cheap anyway, and a sparse modulus is worth more.
        let defining = (pieces
            .iter()
            .find(|piece| piece.order == order && !piece.affine))
        .filter(|_| base.degree() == 1 && base.prime != 2);
        let field = match defining {
            _ if order == 1 => Arc::new(base.clone()),
            Some(f) => Arc::new(GaloisField::untabulated(
                &base.prime,
                base.residues(f.words.clone()),
            )),
            None => GaloisField::standard(&base.prime, base.degree() * order, control)?,
        };
        let mut result = Self {
            prime: base.prime.clone(),
            modulus: field.modulus.clone(),
            roots: Vec::new(),
            factor_degrees: factors
                .iter()
                .map(|f| f.len() / base.degree() - 1)
                .collect(),
            frobenius: Vec::new(),
            base_degree: base.degree(),
        };
        with_arithmetic!(field, l => {
            let embedding = Embedding::new(base, &field, l, control)?;
            for element in elements {
                element.words = l.words(&embedding.element(l, &element.words));
            }
            for Piece { order, affine, words } in &pieces {
                if *affine {
                    control.check()?;
                    let start = result.roots.len();
                    for root in affine::roots(l, &embedding.polynomial(l, words)) {
                        let words = l.words(&root);
                        if result.roots[start..].iter().all(|known| known.words != words) {
                            result.push_cycle(l, root);
                        }
                    }
                } else if *order > 1 && base.degree() == 1 && *words == field.modulus.words {
                    result.push_cycle(l, l.read(&GaloisField::prime_field(&base.prime).modulus.words));
                } else {
                    result.push_cycle(l, embedding.root(base, words, l, control)?);
                }
            }
        });
        Ok(Some(result))
    }

    /// Appends a root and its conjugates.
    fn push_cycle<L: Arithmetic>(&mut self, l: &L, first: L::Element) {
        let (start, limbs) = (self.roots.len(), self.modulus.limbs);
        let mut root = first.clone();
        loop {
            let words = l.words(&root);
            self.roots.push(Residues { limbs, words });
            root = l.conjugate(&root, self.base_degree);
            if root == first {
                return self.frobenius.push(start);
            }
            self.frobenius.push(self.roots.len());
        }
    }
}
