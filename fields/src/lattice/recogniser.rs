//! Recovers the small coordinates of an algebraic integer from its image modulo a prime power.

use rug::Integer;
use rug::ops::RemRounding;

use super::relations;
use crate::flint::lll;

/// A multiplier that makes the images of all basis elements small at once.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub multiplier: Integer,
    /// The sum of the absolute values of `multiplier * image`, each reduced towards zero. So the
    /// form maps coordinates within `b` to a residue within `b * norm`.
    pub norm: Integer,
}

/// Solves `x_1 w_1 + ... + x_e w_e = value` modulo `m` in small integers.
///
/// The vectors `y` congruent to a multiple `a w` make the dual of the lattice of relations. For
/// each `y` in a reduced basis, `a * value` is congruent to `x . y`, and equal to it once reduced
/// if `x` is small. This is Babai's rounding (1986); no claim rests on the quality of the basis.
#[derive(Clone, Debug)]
pub(crate) struct Recogniser {
    modulus: Integer,
    half: Integer,
    forms: Vec<Form>,
    inverse: lll::Rows,
    denominator: Integer,
    radius: Integer,
}

impl Recogniser {
    /// For the images `w` of a basis, modulo a power of `prime`. `None` if no image is a unit.
    pub fn new(images: &[Integer], prime: u32, modulus: &Integer) -> Option<Self> {
        let (pivot, unit) = (images.iter().enumerate())
            .find_map(|(k, w)| Some((k, Integer::from(w.invert_ref(modulus)?))))?;
        let mut rows = vec![vec![Integer::new(); images.len()]; images.len()];
        for (i, w) in images.iter().enumerate() {
            rows[i][i] = modulus.clone();
            rows[pivot][i] = Integer::from(w * &unit).rem_euc(modulus);
        }
        rows[pivot][pivot] = 1.into();
        if modulus.significant_bits() > relations::DIRECT_BITS {
            rows = relations::multiples(images, prime, modulus)?;
        }
        let basis = lll::reduce(&rows)?;
        let (inverse, denominator) = lll::invert(&basis)?;
        let form = |y: &Vec<Integer>| Form {
            multiplier: Integer::from(&y[pivot] * &unit).rem_euc(modulus),
            norm: y.iter().map(|entry| entry.clone().abs()).sum(),
        };
        let forms: Vec<Form> = basis.iter().map(form).collect();
        let half = Integer::from(modulus - 1u32) >> 1;
        let radius = Integer::from(&half / forms.iter().map(|form| &form.norm).max()?);
        Some(Self {
            modulus: modulus.clone(),
            half,
            forms,
            inverse,
            denominator,
            radius,
        })
    }

    /// A solution whose coordinates are all at most this in absolute value is unique, and is never
    /// missed. The radius is near `m^(1/e) / 2e` unless the images have a small relation.
    pub fn radius(&self) -> &Integer {
        &self.radius
    }

    /// One form for each coordinate; together they determine it.
    pub fn forms(&self) -> &[Form] {
        &self.forms
    }

    /// False only if no solution has all coordinates within `bound`, for any bound.
    /// A value without one mostly costs a single product.
    pub fn may_be_small(&self, value: &Integer, bound: &Integer) -> bool {
        if *bound <= self.radius {
            self.find(value, bound).is_some()
        } else {
            (self.forms.iter()).all(|form| self.apply(form, value, bound).is_some())
        }
    }

    /// A solution with all coordinates within `bound`. It finds the only one if the bound is
    /// within [`Self::radius`], and may miss them otherwise.
    pub fn find(&self, value: &Integer, bound: &Integer) -> Option<Vec<Integer>> {
        let products = (self.forms.iter())
            .map(|form| self.apply(form, value, bound))
            .collect::<Option<Vec<_>>>()?;
        let coordinate = |row: &Vec<Integer>| {
            let sum: Integer = row.iter().zip(&products).map(|(a, b)| a * b).sum();
            Some(sum.div_exact(&self.denominator)).filter(|x| *x.as_abs() <= *bound)
        };
        self.inverse.iter().map(coordinate).collect()
    }

    /// The least residue of the form at `value`, if coordinates within `bound` can give it.
    fn apply(&self, form: &Form, value: &Integer, bound: &Integer) -> Option<Integer> {
        let mut residue = Integer::from(&form.multiplier * value).rem_euc(&self.modulus);
        if residue > self.half {
            residue -= &self.modulus;
        }
        (*residue.as_abs() <= Integer::from(bound * &form.norm)).then_some(residue)
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    /// The powers of the cube root of 2 in the 5-adic integers, modulo `5^digits`.
    fn cube_root(digits: u32) -> (Vec<Integer>, Integer) {
        let modulus = Integer::from(5).pow(digits);
        let exponent = Integer::from(3).invert(&(Integer::from(5).pow(digits - 1) * 4));
        let root = Integer::from(2).pow_mod(&exponent.unwrap(), &modulus);
        let root = root.unwrap();
        (vec![1.into(), root.clone(), root.square()], modulus)
    }

    #[test]
    fn finds_every_corner_of_the_radius() {
        // 5^60 has 140 bits, and 5^4001 has 9291.
        check_corners(60, 42);
        check_corners(4001, 3090);
    }

    fn check_corners(digits: u32, bits: u32) {
        let (images, modulus) = cube_root(digits);
        let recogniser = Recogniser::new(&images, 5, &modulus).unwrap();
        let radius = recogniser.radius();
        assert!(radius.significant_bits() >= bits);
        for corner in 0..27 {
            let x = [1, 3, 9].map(|d| Integer::from(radius * (corner / d % 3 - 1)));
            let value: Integer = x.iter().zip(&images).map(|(a, b)| a * b).sum();
            assert_eq!(recogniser.find(&value, radius).unwrap(), x);
            assert!(recogniser.may_be_small(&value, &Integer::from(radius * 2)));
        }
    }

    #[test]
    fn refuses_a_fraction_and_a_basis_without_units() {
        let (images, modulus) = cube_root(60);
        let recogniser = Recogniser::new(&images, 5, &modulus).unwrap();
        let seventh = Integer::from(7).invert(&modulus).unwrap();
        assert!(!recogniser.may_be_small(&seventh, &1_000_000.into()));
        assert!(Recogniser::new(&[5.into(), 10.into()], 5, &modulus).is_none());
    }
}
