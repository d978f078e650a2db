//! Complex roots at one precision, and tests on balls.

use std::sync::Arc;

use rug::Integer;

use crate::flint::ball::{self, Balls};
use crate::local::{Approximation, Bound, Ring};
use crate::{Control, Element, Field, FieldError};

impl Ring for Balls {
    fn width(&self) -> usize {
        self.words()
    }

    fn set_integer(&self, out: &mut [u64], n: i64) {
        self.enclose(out, &[n.unsigned_abs()], n < 0);
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        self.add(a, b);
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        self.subtract(a, b);
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.multiply(out, a, b);
    }

    fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.inner_product(out, a, b);
    }

    fn differ(&self, a: &[u64], b: &[u64]) -> bool {
        !ball::overlap(a, b)
    }

    fn has_rounding_errors(&self) -> bool {
        true
    }

    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        control.check()?;
        Ok(self.convolve(a, b))
    }

    fn mul_cost(&self) -> f64 {
        200.0 + 8.0 * ((self.bits() / 64) as f64).powf(1.6)
    }
}

pub(super) struct ComplexApproximation {
    pub balls: Balls,
    pub roots: Arc<Vec<u64>>,
    /// A sharp ball has a diameter below `2^-accuracy`.
    pub accuracy: f64,
}

impl ComplexApproximation {
    /// The integer nearest to the midpoint, if the ball holds it and it is within the bound.
    fn integer_in(&self, value: &[u64], bound: Bound) -> Option<Integer> {
        if ball::magnitude(value) > bound.bits() + 2.0 {
            return None;
        }
        let n = ball::nearest(value, 0)?;
        let mut point = vec![0; value.len()];
        self.balls
            .enclose(&mut point, n.as_limbs(), n.is_negative());
        // A bound was rounded up by far more than the error of this logarithm.
        let is_within = crate::padic::log2(n.as_limbs()) <= bound.bits();
        (is_within && ball::overlap(value, &point)).then_some(n)
    }
}

impl Approximation for ComplexApproximation {
    fn ring(&self) -> &dyn Ring {
        &self.balls
    }

    fn roots(&self) -> &[u64] {
        &self.roots
    }

    fn small_integer(&self, out: &mut [u64], index: u64) {
        self.balls.enclose(out, &[index], false);
    }

    fn frobenius(&self, out: &mut [u64], value: &[u64]) {
        out.copy_from_slice(value);
        ball::conjugate(out);
    }

    fn precision(&self) -> u64 {
        self.balls.bits() as u64
    }

    fn may_be_rational(&self, value: &[u64], bound: Bound) -> bool {
        let radius = ball::radius_exponent(value);
        if radius < -1.0 {
            // The ball has room for one integer at most.
            return self.integer_in(value, bound).is_some();
        }
        // A wide ball is refused only if it misses the real interval of the bound.
        let mut interval = vec![0; value.len()];
        ball::set_radius(&mut interval, bound.bits());
        ball::make_real(&mut interval);
        ball::overlap(value, &interval)
    }

    fn is_sharp(&self, value: &[u64]) -> bool {
        ball::radius_exponent(value) + 2.0 <= -self.accuracy
    }

    fn recognise(&self, value: &[u64], bound: Bound) -> Option<Element> {
        let n = (ball::radius_exponent(value) < -1.0).then(|| self.integer_in(value, bound))??;
        Some(Field::rationals().integer(n))
    }

    fn format(&self, value: &[u64]) -> String {
        match ball::decimal(value, 20) {
            [real, imaginary] if imaginary == "0" => real,
            [real, imaginary] => format!("{real} + {imaginary}*i"),
        }
    }
}
