//! A finite field given at run time, and the choice of its representation.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rug::Integer;
use rustc_hash::FxHashMap;

use super::arithmetic::Arithmetic;
use super::binary::Binary;
use super::extension::Extension;
use super::prime::BigPrime;
use super::residues::limbs;
use super::table::Table;
use super::{Modulus, Residues, dense, factor};
use crate::{Control, FieldError};

/// The implementations of [`Arithmetic`].
#[derive(Clone)]
pub(crate) enum Representation {
    Word(Modulus),
    Table(Table),
    Binary(Binary),
    WordExtension(Extension<Modulus>),
    Big(BigPrime),
    BigExtension(Extension<BigPrime>),
}

/// Evaluates `$body` with `$k` bound to the [`Arithmetic`] of a [`GaloisField`].
macro_rules! with_arithmetic {
    ($field:expr, $k:ident => $body:expr) => {
        match &$field.representation {
            $crate::finite::Representation::Word($k) => $body,
            $crate::finite::Representation::Table($k) => $body,
            $crate::finite::Representation::Binary($k) => $body,
            $crate::finite::Representation::WordExtension($k) => $body,
            $crate::finite::Representation::Big($k) => $body,
            $crate::finite::Representation::BigExtension($k) => $body,
        }
    };
}
pub(crate) use with_arithmetic;

/// `GF(p)[y]/(modulus)`.
#[derive(Clone)]
pub(crate) struct GaloisField {
    pub(crate) prime: Integer,
    /// Monic and irreducible.
    pub(crate) modulus: Residues,
    pub(crate) representation: Representation,
    word_prime: Option<Modulus>,
}

/// How many fields are remembered.
const CACHED_FIELDS: usize = 256;

/// The characteristic, the degree, and the modulus unless it is the standard one.
type Key = (Integer, usize, Vec<u64>);

/// Remembers fields, whose tables and moduli take a while to find.
fn cached<E>(
    key: Key,
    make: impl FnOnce() -> Result<GaloisField, E>,
) -> Result<Arc<GaloisField>, E> {
    static CACHE: LazyLock<Mutex<FxHashMap<Key, Arc<GaloisField>>>> = LazyLock::new(Mutex::default);
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(field) = cache().get(&key) {
        return Ok(field.clone());
    }
    let field = Arc::new(make()?);
    let mut cache = cache();
    if cache.len() >= CACHED_FIELDS {
        cache.clear();
    }
    cache.insert(key, field.clone());
    Ok(field)
}

impl GaloisField {
    /// GF(p), with the modulus `y`.
    pub(crate) fn prime_field(prime: &Integer) -> Self {
        let limbs = limbs(prime);
        let mut words = vec![0; 2 * limbs];
        words[limbs] = 1;
        Self::untabulated(prime, Residues { limbs, words })
    }

    /// The field with this monic irreducible modulus, to be used briefly.
    pub(super) fn untabulated(prime: &Integer, modulus: Residues) -> Self {
        let words = &modulus.words;
        let word_prime = Modulus::from_integer(prime);
        let representation = match (word_prime, modulus.len() - 1) {
            (Some(p), 1) => Representation::Word(p),
            (None, 1) => Representation::Big(BigPrime::new(prime)),
            (Some(p), _) => match (p.value() == 2).then(|| Binary::new(words)).flatten() {
                Some(binary) => Representation::Binary(binary),
                None => Representation::WordExtension(Extension::new(p, words)),
            },
            (None, _) => Representation::BigExtension(Extension::new(BigPrime::new(prime), words)),
        };
        Self {
            prime: prime.clone(),
            modulus,
            representation,
            word_prime,
        }
    }

    /// The field with this monic irreducible modulus.
    fn new(prime: &Integer, modulus: Residues) -> Self {
        let mut field = Self::untabulated(prime, modulus);
        if Self::is_tabulated(prime, field.degree()) {
            field.representation =
                Representation::Table(with_arithmetic!(field, k => Table::new(k)));
        }
        field
    }

    /// Whether `GF(p^degree)` is small enough for tables of logarithms.
    pub(crate) fn is_tabulated(prime: &Integer, degree: usize) -> bool {
        prime.to_u64().is_some_and(|p| Table::fits(p, degree))
    }

    /// `GF(p^degree)` with the first irreducible modulus: the one whose largest coefficient is
    /// least, and among those the least when read as a number in base `p`. So its tail is short.
    pub(crate) fn standard(
        prime: &Integer,
        degree: usize,
        control: &Control,
    ) -> Result<Arc<Self>, FieldError> {
        if degree == 1 {
            return Ok(Arc::new(Self::prime_field(prime)));
        }
        cached((prime.clone(), degree, Vec::new()), || {
            let words = match Modulus::from_integer(prime) {
                Some(p) => first_irreducible(&p, degree, control)?,
                None => first_irreducible(&BigPrime::new(prime), degree, control)?,
            };
            let limbs = limbs(prime);
            Ok(Self::new(prime, Residues { limbs, words }))
        })
    }

    /// The field with this monic irreducible modulus, to be used often.
    pub(crate) fn shared(prime: &Integer, modulus: Residues) -> Arc<Self> {
        let key = (prime.clone(), modulus.len() - 1, modulus.words.clone());
        let Ok(field) = cached::<std::convert::Infallible>(key, || Ok(Self::new(prime, modulus)));
        field
    }

    /// A field of this degree over this one.
    pub(crate) fn extension(
        self: &Arc<Self>,
        degree: usize,
        control: &Control,
    ) -> Result<Arc<Self>, FieldError> {
        // Bits are packed only under a sparse modulus, which is worth an embedding.
        let unpacked =
            self.prime == 2 && matches!(self.representation, Representation::WordExtension(_));
        match degree {
            1 if !unpacked => Ok(self.clone()),
            _ => Self::standard(&self.prime, self.degree() * degree, control),
        }
    }

    /// The characteristic, if it is below `2^63`.
    pub(crate) fn word_prime(&self) -> Option<Modulus> {
        self.word_prime
    }

    /// The degree over GF(p).
    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The number of words in an element.
    pub(crate) fn width(&self) -> usize {
        self.modulus.words.len() - self.modulus.limbs
    }

    /// These words, as residues modulo the characteristic.
    pub(crate) fn residues(&self, words: Vec<u64>) -> Residues {
        let limbs = self.modulus.limbs;
        Residues { limbs, words }
    }
}

fn first_irreducible<F: Arithmetic>(
    field: &F,
    degree: usize,
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let (mut digits, mut largest) = (vec![0; degree], 1);
    loop {
        match digits.iter().position(|&digit| digit < largest) {
            Some(i) => {
                digits[..i].fill(0);
                digits[i] += 1;
            }
            None => {
                digits.fill(0);
                largest += 1;
            }
        }
        if digits[0] != 0 && digits.contains(&largest) {
            let f: Vec<_> = digits
                .iter()
                .chain(&[1])
                .map(|&c| field.integer(c))
                .collect();
            let words = dense::write(field, &f);
            let irreducible = match field.is_binary().then(|| Binary::new(&words)).flatten() {
                Some(ring) => ring.is_field(&words, control)?,
                None => factor::is_irreducible(field, &f, control)?,
            };
            if irreducible {
                return Ok(words);
            }
        }
    }
}
