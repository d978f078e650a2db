//! Polynomials over Z in several variables.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Integer;
use smallvec::{SmallVec, smallvec};

use super::integer::{self, read};

/// The exponent of each variable.
pub(crate) type Monomial = SmallVec<[u64; 3]>;

/// Monomials and coefficients. Results are in descending lexicographic order, with no zero.
pub(crate) type IntegerTerms = Vec<(Monomial, Integer)>;

/// Non-constant factors with their exponents; the constant is left out.
pub(crate) type Factorisation = Vec<(IntegerTerms, Integer)>;

/// The ring of polynomials in a number of variables. Its methods return `None` if FLINT gives
/// up, or if a monomial has another number of variables.
pub(crate) struct Context {
    raw: sys::fmpz_mpoly_ctx_struct,
    variables: usize,
}

/// An initialised polynomial in canonical form.
struct Owned<'a>(sys::fmpz_mpoly_struct, &'a Context);

impl Context {
    pub(crate) fn new(variables: usize) -> Self {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: this initialises the context, which owns no memory and may be moved.
        let raw = unsafe {
            sys::fmpz_mpoly_ctx_init(raw.as_mut_ptr(), variables as _, sys::ordering_t_ORD_LEX);
            raw.assume_init()
        };
        Self { raw, variables }
    }

    fn zero(&self) -> Owned<'_> {
        let mut raw = sys::fmpz_mpoly_struct::default();
        // SAFETY: `raw` is writable and the context is initialised.
        unsafe { sys::fmpz_mpoly_init(&mut raw, &self.raw) };
        Owned(raw, self)
    }

    /// Exponents are kept below `2^24`, so that those of every result fit a word.
    fn import(&self, terms: &IntegerTerms) -> Option<Owned<'_>> {
        let mut owned = self.zero();
        for (monomial, coefficient) in terms {
            if monomial.len() != self.variables || monomial.iter().any(|e| e >> 24 != 0) {
                return None;
            }
            let coefficient = integer::Owned::new(coefficient);
            // SAFETY: there is one exponent for each variable.
            unsafe {
                let (c, exponents) = (&coefficient.0, monomial.as_ptr());
                sys::fmpz_mpoly_push_term_fmpz_ui(&mut owned.0, c, exponents, &self.raw);
            }
        }
        // SAFETY: the polynomial is initialised; these two calls make it canonical.
        unsafe {
            sys::fmpz_mpoly_sort_terms(&mut owned.0, &self.raw);
            sys::fmpz_mpoly_combine_like_terms(&mut owned.0, &self.raw);
        }
        Some(owned)
    }

    /// Reads a polynomial that FLINT made in this context.
    fn export(&self, raw: &sys::fmpz_mpoly_struct) -> IntegerTerms {
        let term = |i: sys::slong| {
            let mut monomial: Monomial = smallvec![0; self.variables];
            // SAFETY: the term exists, and there is room for its exponents, which fit words.
            let coefficient = unsafe {
                sys::fmpz_mpoly_get_term_exp_ui(monomial.as_mut_ptr(), raw, i, &self.raw);
                read(raw.coeffs.add(i as usize))
            };
            (monomial, coefficient)
        };
        (0..raw.length).map(term).collect()
    }

    pub(crate) fn mul(&self, a: &IntegerTerms, b: &IntegerTerms) -> Option<IntegerTerms> {
        let (a, b, mut product) = (self.import(a)?, self.import(b)?, self.zero());
        // SAFETY: all three are initialised in this context.
        unsafe { sys::fmpz_mpoly_mul(&mut product.0, &a.0, &b.0, &self.raw) };
        Some(self.export(&product.0))
    }

    /// The greatest common divisor, and the quotients of `a` and of `b` by it.
    pub(crate) fn gcd(&self, a: &IntegerTerms, b: &IntegerTerms) -> Option<[IntegerTerms; 3]> {
        let (a, b) = (self.import(a)?, self.import(b)?);
        let [mut g, mut u, mut v] = [self.zero(), self.zero(), self.zero()];
        // SAFETY: all five are initialised in this context, and distinct.
        let done = unsafe {
            sys::fmpz_mpoly_gcd_cofactors(&mut g.0, &mut u.0, &mut v.0, &a.0, &b.0, &self.raw)
        };
        (done != 0).then(|| [g, u, v].map(|result| self.export(&result.0)))
    }

    /// The resultant in the first variable.
    pub(crate) fn resultant(&self, a: &IntegerTerms, b: &IntegerTerms) -> Option<IntegerTerms> {
        let (a, b, mut result) = (self.import(a)?, self.import(b)?, self.zero());
        // SAFETY: all three are initialised in this context, and the variable exists.
        let done = self.variables > 0
            && unsafe { sys::fmpz_mpoly_resultant(&mut result.0, &a.0, &b.0, 0, &self.raw) != 0 };
        done.then(|| self.export(&result.0))
    }

    /// The irreducible factors.
    pub(crate) fn factor(&self, a: &IntegerTerms) -> Option<Factorisation> {
        self.factor_by(sys::fmpz_mpoly_factor, a)
    }

    /// Squarefree factors that are pairwise coprime.
    pub(crate) fn squarefree_factors(&self, a: &IntegerTerms) -> Option<Factorisation> {
        self.factor_by(sys::fmpz_mpoly_factor_squarefree, a)
    }

    fn factor_by(&self, method: Factoring, a: &IntegerTerms) -> Option<Factorisation> {
        let a = self.import(a).filter(|a| a.0.length > 0)?;
        let mut found = sys::fmpz_mpoly_factor_struct::default();
        // SAFETY: `found` is initialised before use and cleared after it; on success it holds
        // `num` polynomials of this context and their exponents.
        unsafe {
            sys::fmpz_mpoly_factor_init(&mut found, &self.raw);
            let result = (method(&mut found, &a.0, &self.raw) != 0).then(|| {
                (0..found.num as usize)
                    .map(|i| (self.export(&*found.poly.add(i)), read(found.exp.add(i))))
                    .collect()
            });
            sys::fmpz_mpoly_factor_clear(&mut found, &self.raw);
            result
        }
    }
}

type Factoring = unsafe extern "C" fn(
    *mut sys::fmpz_mpoly_factor_struct,
    *const sys::fmpz_mpoly_struct,
    *const sys::fmpz_mpoly_ctx_struct,
) -> std::ffi::c_int;

impl Drop for Owned<'_> {
    fn drop(&mut self) {
        // SAFETY: the polynomial was initialised in this context, and is cleared once.
        unsafe { sys::fmpz_mpoly_clear(&mut self.0, &self.1.raw) };
    }
}
