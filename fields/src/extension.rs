//! Simple extensions `K[a]/(m)`: number fields and algebraic function fields.

use rug::Integer;

use crate::coefficient_field::CoefficientField;
use crate::local::Model;
use crate::polynomial::{dense, format};
use crate::value::Value;
use crate::{Control, Field, FieldError, Polynomial};

/// The field `K[a]/(m)`. An element is a [`Value::Vector`] over `K`, shorter than `m`.
pub(crate) struct Extension {
    name: String,
    modulus: Polynomial,
}

impl Extension {
    /// Proves that `m` is irreducible and separable.
    pub(crate) fn new(m: &Polynomial, control: &Control) -> Result<Self, FieldError> {
        let base = m.field();
        let refuse = |reason: String| Err(FieldError::BadField(reason));
        if !base.arithmetic().has_extensions() {
            return refuse(format!(
                "extensions of {base} are not supported: give the field as one extension of Q or \
                 of GF(q)(t), and adjoin parameters last, as in (Q[a]/(a^2+1))(t)"
            ));
        }
        if m.degree() == 0 {
            return refuse(format!("the constant {m} defines no extension of {base}"));
        }
        let first = m.factor(control)?.swap_remove(0);
        if first.polynomial.degree() < m.degree() {
            return refuse(format!(
                "{m} is reducible over {base}, with the factor {}, so it defines no field",
                first.polynomial
            ));
        }
        if !first.separable {
            return refuse(format!(
                "{m} is inseparable over {base}; the extension must be separable"
            ));
        }
        let modulus = first.polynomial;
        let name = format!("{base}[{}]/({modulus})", m.variable_name());
        Ok(Self { name, modulus })
    }

    /// The field `K`.
    pub(crate) fn base(&self) -> &Field {
        self.modulus.field()
    }

    /// The minimal polynomial of the generator: monic, but perhaps not integral.
    pub(crate) fn modulus(&self) -> &Polynomial {
        &self.modulus
    }

    /// The value at the generator of a polynomial over `K`, which may have zeros on top.
    pub(crate) fn reduce(&self, mut coordinates: Vec<Value>) -> Value {
        dense::trim(self.ground(), &mut coordinates);
        dense::divide_by_monic(self.ground(), &mut coordinates, self.modulus.values());
        Value::Vector(coordinates)
    }

    fn ground(&self) -> &dyn CoefficientField {
        self.base().arithmetic()
    }
}

impl CoefficientField for Extension {
    fn name(&self) -> &str {
        &self.name
    }

    fn characteristic(&self) -> Integer {
        self.ground().characteristic()
    }

    fn generators(&self) -> Vec<(String, Value)> {
        let ground = self.ground();
        let own = self.reduce(vec![ground.zero(), ground.one()]);
        (ground.generators().into_iter())
            .map(|(name, value)| (name, self.reduce(vec![value])))
            .chain([(self.modulus.variable_name().into(), own)])
            .collect()
    }

    fn integer(&self, n: &Integer) -> Value {
        self.reduce(vec![self.ground().integer(n)])
    }

    fn zero(&self) -> Value {
        Value::Vector(Vec::new())
    }

    fn small_integer(&self, index: u64) -> Value {
        self.reduce(vec![self.ground().small_integer(index)])
    }

    fn denominator(&self, a: &Value) -> Value {
        let k = self.ground();
        let clear = |d: Value, c: &Value| k.mul(&d, &k.denominator(&k.mul(c, &d)));
        self.reduce(vec![a.vector().iter().fold(k.one(), clear)])
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.vector().is_empty()
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        Value::Vector(dense::add(self.ground(), a.vector(), b.vector()))
    }

    fn neg(&self, a: &Value) -> Value {
        Value::Vector(dense::neg(self.ground(), a.vector()))
    }

    fn sub(&self, a: &Value, b: &Value) -> Value {
        Value::Vector(dense::sub(self.ground(), a.vector(), b.vector()))
    }

    fn mul(&self, a: &Value, b: &Value) -> Value {
        Value::Vector(
            self.ground()
                .mul_modulo(a.vector(), b.vector(), self.modulus.values()),
        )
    }

    fn inverse(&self, a: &Value) -> Option<Value> {
        let inverse = match a.vector() {
            [] => return None,
            [constant] => vec![self.ground().inverse(constant)?],
            coordinates => self
                .ground()
                .inverse_modulo(coordinates, self.modulus.values())?,
        };
        Some(Value::Vector(inverse))
    }

    /// The root of `sum c_i a^(pi)` is `sum c_i^(1/p) a^i`, and the `a^(pi)` are a basis because
    /// the extension is separable. So solve for the `c_i`, by Gaussian elimination.
    fn pth_root(&self, a: &Value) -> Option<Value> {
        let (k, d) = (self.ground(), self.modulus.degree());
        if let [] | [_] = a.vector() {
            let roots: Option<_> = a.vector().iter().map(|c| k.pth_root(c)).collect();
            return roots.map(Value::Vector);
        }
        let generator = self.reduce(vec![k.zero(), k.one()]);
        let step = dense::power(self, &generator, k.characteristic().to_u64()?);
        let powers = std::iter::successors(Some(self.one()), |power| Some(self.mul(power, &step)));
        let columns: Vec<_> = powers.take(d).chain([a.clone()]).collect();
        let entry = |column: &Value, i| column.vector().get(i).cloned().unwrap_or_else(|| k.zero());
        let mut rows: Vec<Vec<_>> = (0..d)
            .map(|i| columns.iter().map(|c| entry(c, i)).collect())
            .collect();
        for i in 0..d {
            let pivot = (i..d).find(|&j| !k.is_zero(&rows[j][i]))?;
            rows.swap(i, pivot);
            let unit_row = dense::scale(k, &rows[i], &k.inverse(&rows[i][i])?);
            for row in &mut rows {
                let multiple = row[i].clone();
                for (x, y) in row.iter_mut().zip(&unit_row).skip(i) {
                    *x = k.sub(x, &k.mul(&multiple, y));
                }
            }
            rows[i] = unit_row;
        }
        Some(
            self.reduce(
                rows.iter()
                    .map(|row| k.pth_root(&row[d]))
                    .collect::<Option<_>>()?,
            ),
        )
    }

    fn format(&self, a: &Value) -> String {
        format::polynomial(self.ground(), a.vector(), self.modulus.variable_name())
    }

    fn size(&self, a: &Value) -> u64 {
        let size = |values: &[Value]| values.iter().map(|c| self.ground().size(c)).sum::<u64>();
        match a.vector() {
            coordinates @ ([] | [_]) => size(coordinates),
            // Powers of the generator grow even if its coordinates are small.
            coordinates => size(coordinates) + size(self.modulus.values()) + 1,
        }
    }

    fn gcd_polynomials(
        &self,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        let k = self.ground();
        let descend = |f: &[Value]| -> Option<Vec<_>> {
            (f.iter().map(|c| match c.vector() {
                [] => Some(k.zero()),
                [constant] => Some(constant.clone()),
                _ => None,
            }))
            .collect()
        };
        // A gcd does not change when the field is extended.
        match (descend(a), descend(b)) {
            (Some(a), Some(b)) => {
                let gcd = k.gcd_polynomials(&a, &b, control)?;
                Ok(gcd.into_iter().map(|c| self.reduce(vec![c])).collect())
            }
            _ => k.extension_gcd(self, a, b, control),
        }
    }

    fn model(
        &self,
        factors: &[Polynomial],
        control: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        self.ground().extension_model(self, factors, control)
    }
}
