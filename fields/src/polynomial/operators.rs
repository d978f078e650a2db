//! Sums, differences and products of polynomials and scalars.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Polynomial, dense};
use crate::Element;
use crate::operators::forward_operator;

macro_rules! polynomial_operator {
    ($operator:ident, $method:ident) => {
        impl $operator<&Polynomial> for &Polynomial {
            type Output = Polynomial;

            fn $method(self, other: &Polynomial) -> Polynomial {
                if self.field != other.field {
                    return Polynomial::undefined(&self.field.join(&other.field));
                }
                let values = dense::$method(self.field.arithmetic(), &self.values, &other.values);
                let named = if self.variable.is_some() { self } else { other };
                named.with_values(values)
            }
        }

        impl $operator<&Element> for &Polynomial {
            type Output = Polynomial;

            fn $method(self, other: &Element) -> Polynomial {
                $operator::$method(self, &Polynomial::from(other.clone()))
            }
        }

        impl $operator<&Polynomial> for &Element {
            type Output = Polynomial;

            fn $method(self, other: &Polynomial) -> Polynomial {
                $operator::$method(&Polynomial::from(self.clone()), other)
            }
        }

        forward_operator!($operator, $method, Polynomial, Polynomial, Polynomial);
        forward_operator!($operator, $method, Polynomial, Element, Polynomial);
        forward_operator!($operator, $method, Element, Polynomial, Polynomial);
    };
}

polynomial_operator!(Add, add);
polynomial_operator!(Sub, sub);
polynomial_operator!(Mul, mul);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.with_values(dense::neg(self.field.arithmetic(), &self.values))
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
