//! A splitting with parameters, as a p-adic one and a function-field one on the same residues.
//!
//! The roots lie in `Z_q[[t - t0]]`. Two subgroups of the Galois group `G` act on them:
//!
//! - `D`, the group of `f(t0)` over the constants `K`, on the roots at `t = t0`;
//! - `A`, the group over `GF(p)(z)` of `f` on a line `t = t0 + z v`, on the roots modulo `P`.
//!
//! **They generate `G`**, because `A` contains the geometric group and `D` maps onto the quotient
//! by it. The hypotheses, each checked exactly before a splitting is made, are these.
//!
//! 1. `f(t0)` keeps its degree and is separable modulo `P`. Then `t0` is a rational point off the
//!    branch locus, and splits the sequence of geometric and arithmetic fundamental groups.
//! 2. On the line, `R = lc(f) disc(f)` keeps its total degree, and has as many distinct roots as
//!    its squarefree part has degree. Then the line is transversal to `R = 0` and to the
//!    hyperplane at infinity, and carries the whole geometric group (Zariski 1937).
//! 3. The same holds modulo `P`. Then the branch points and infinity stay distinct, the cover is
//!    tamely ramified along them since `K` has characteristic 0, and its geometric group survives
//!    reduction (Grothendieck, SGA 1, XIII 2.10; for `p > n` also Fulton 1969).
//!
//! A proof that `G` preserves a set or a coset is therefore made twice, for `D` from the bound on
//! heights and for `A` from the bound on degrees; [`Paired`] makes each test in both. It does not
//! matter if the specialisation at `t0` is exceptional. Only recognition needs the whole series.

use std::sync::{Arc, Mutex, PoisonError};

use super::cleared::{Cleared, Monic};
use super::field::Parametric;
use super::order::Order;
use super::paired::Paired;
use super::place::Point;
use super::series::{self, Series};
use super::terms::{Terms, total_degree};
use crate::finite::{ResidueRoots, Residues};
use crate::function_field::{self, ClearedFactor, IntegralFactor, IntegralModel, PlaceRoots};
use crate::local::{Approximation, Bound, Pairs, Precision, Splitting};
use crate::number_field::NumberSplitting;
use crate::{Control, Element, Field, FieldError, FiniteField, FunctionField, Polynomial};

/// The series of all the roots, with the work of lifting them, take at most this many words.
const LARGEST_SERIES: f64 = (1u64 << 27) as f64;

/// The monic integral model in the coordinates `t - origin`.
pub(super) struct Expansion {
    handle: Field,
    field: Parametric,
    pub(super) origin: Vec<i64>,
    pub(super) factors: Vec<Vec<Terms>>,
}

impl Expansion {
    /// The element with these terms in `t - origin`, given in any order.
    pub(super) fn element(&self, terms: Terms) -> Option<Element> {
        let back: Vec<_> = self.origin.iter().map(|c| -c).collect();
        let terms = self
            .field
            .ring
            .shift(terms, &back, &Control::default())
            .ok()?;
        Some(self.handle.element(self.field.integral(terms)))
    }

    /// The factors at the origin.
    fn specialised(&self) -> Vec<Polynomial> {
        let constants = &self.field.ring.constants;
        let constant = |row: &Terms| match row.last() {
            Some(last) if total_degree(std::slice::from_ref(last)) == 0 => last.1.clone(),
            _ => constants.arithmetic().zero(),
        };
        let specialise = |rows: &Vec<Terms>| {
            Polynomial::from_values(constants, rows.iter().map(constant).collect())
        };
        self.factors.iter().map(specialise).collect()
    }
}

pub(super) struct ParametricSplitting {
    expansion: Arc<Expansion>,
    point: Point,
    adic: NumberSplitting,
    modular: Arc<dyn Splitting>,
    scales: Vec<Element>,
    bounds: Vec<Bound>,
    last_series: Mutex<Option<Arc<Series>>>,
}

impl ParametricSplitting {
    /// The caller has checked the hypotheses. `residues` are the models at the point.
    pub(super) fn new(
        (handle, field, order): (&Field, &Parametric, &Order),
        point: &Point,
        (factors, models): (&[Cleared], &[Monic]),
        residues: Vec<Vec<u64>>,
        control: &Control,
    ) -> Result<Option<Self>, FieldError> {
        let residues: Vec<_> = residues.into_iter().map(Residues::from_words).collect();
        let Some(roots) = ResidueRoots::new(&point.p.value().into(), &residues, control)? else {
            return Ok(None);
        };
        let (mut shifted, mut bounds) = (Vec::new(), Vec::new());
        for model in models {
            let shift = |row: &Terms| field.ring.shift(row.clone(), &point.origin, control);
            let rows: Vec<_> = model.rows.iter().map(shift).collect::<Result<_, _>>()?;
            bounds.resize(bounds.len() + rows.len() - 1, order.root_bound(&rows));
            shifted.push(rows);
        }
        let expansion = Expansion {
            handle: handle.clone(),
            field: field.clone(),
            origin: point.origin.clone(),
            factors: shifted,
        };
        let heights = bounds
            .iter()
            .map(|bound| Bound::from_bits(bound.bits()))
            .collect();
        let adic = NumberSplitting::from_bounded_residues(
            &expansion.specialised(),
            heights,
            point.image,
            &roots,
            control,
        )?;
        let Some(modular) = on_line(point, factors, models, roots, control)? else {
            return Ok(None);
        };
        let scale = |model: &Monic| handle.element(field.integral(model.scale.clone()));
        Ok(Some(Self {
            expansion: Arc::new(expansion),
            point: point.clone(),
            adic,
            modular,
            scales: models.iter().map(scale).collect(),
            bounds,
            last_series: Mutex::new(None),
        }))
    }

    fn series(&self, bound: Bound, control: &Control) -> Result<Arc<Series>, FieldError> {
        let precision = Precision::Recognition(bound);
        let words = self.width(precision) * (self.bounds.len() + 32) as f64;
        if words.is_nan() || words > LARGEST_SERIES {
            return Err(FieldError::Limit(format!(
                "values of degree {:.0} in the parameters and of {:.0} bits would not fit in memory",
                bound.degree(),
                bound.bits()
            )));
        }
        let base = self.adic.lift(precision, control)?;
        let mut last = self
            .last_series
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(series) = last.as_ref().filter(|series| series.serves(&base, bound)) {
            return Ok(series.clone());
        }
        let series = Series::new(
            self.expansion.clone(),
            base,
            bound,
            self.frobenius(),
            control,
        )?;
        Ok(last.insert(Arc::new(series)).clone())
    }
}

/// The splitting over `GF(p)(z)`, at `z = 0`, of the models on the line.
fn on_line(
    point: &Point,
    cleared: &[Cleared],
    models: &[Monic],
    roots: ResidueRoots,
    control: &Control,
) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
    let field = FunctionField::over(&FiniteField::new(point.p.value())?, "z")?;
    let mut factors = Vec::new();
    let restrict = |rows: &[Terms]| -> Result<Option<Vec<_>>, FieldError> {
        let restrict = |row| {
            Ok(point
                .restrict(row, control)?
                .map(|line| vec![Residues::from_words(line)]))
        };
        rows.iter().map(restrict).collect()
    };
    for (cleared, model) in cleared.iter().zip(models) {
        let scale = std::slice::from_ref(&model.scale);
        let (Some(coefficients), Some(original), Some(mut scale)) = (
            restrict(&model.rows)?,
            restrict(&cleared.0)?,
            restrict(scale)?,
        ) else {
            return Ok(None);
        };
        factors.push(IntegralFactor {
            coefficients,
            // Nothing is recognised in this component, so its scale is never read.
            scale: field.one(),
            cleared: (total_degree(&model.scale) > 0).then(|| ClearedFactor {
                coefficients: original,
                scale: scale.remove(0),
            }),
        });
    }
    let model = IntegralModel {
        field,
        prime: roots.prime.clone(),
        constant_modulus: Residues::from_words(vec![0, 1]),
        curve: None,
        factors,
    };
    let zero = Residues::from_words(vec![0; roots.degree()]);
    let place = PlaceRoots {
        roots,
        degree: 1,
        w: zero.clone(),
        t: zero,
        a: None,
        name: "z".into(),
    };
    function_field::splitting::new(Arc::new(model), place, control).map(Some)
}

/// Recognition happens in the p-adic series; the other component need only tell values apart.
fn modulo_p(precision: Precision) -> Precision {
    match precision {
        Precision::Recognition(bound) => Precision::Sieve(bound),
        other => other,
    }
}

impl Splitting for ParametricSplitting {
    fn frobenius(&self) -> &[usize] {
        self.adic.frobenius()
    }

    fn root_bound(&self, root: usize) -> Bound {
        self.bounds[root]
    }

    fn small_integer_bound(&self, index: u64) -> Bound {
        Bound::integer(index)
    }

    fn scale(&self, factor: usize) -> Element {
        self.scales[factor].clone()
    }

    fn rounded(&self, bound: Bound) -> Bound {
        self.adic.rounded(bound).max(self.modular.rounded(bound))
    }

    fn approximate(
        &self,
        precision: Precision,
        control: &Control,
    ) -> Result<Arc<dyn Approximation>, FieldError> {
        let adic: Arc<dyn Approximation> = match precision {
            Precision::Recognition(bound) => self.series(bound, control)?,
            _ => self.adic.approximate(precision, control)?,
        };
        let modular = self.modular.approximate(modulo_p(precision), control)?;
        Ok(Arc::new(Paired::new(adic, modular, self.point.p.value())))
    }

    fn width(&self, precision: Precision) -> f64 {
        let length = match precision {
            Precision::Recognition(bound) => series::length(bound, self.point.origin.len()),
            _ => 1.0,
        };
        length * self.adic.width(precision) + self.modular.width(modulo_p(precision))
    }

    /// The orbits of `G` are the joins of those of `A` and of `D`. Linear algebra finds the first,
    /// and leaves few items, most often one, to lattice reduction.
    fn recombine(
        &self,
        items: &[Pairs],
        effort: u32,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, FieldError> {
        let Some(classes) = self.modular.recombine(items, effort, control)? else {
            return Ok(None);
        };
        let mut merged = vec![Pairs::new(); classes.iter().max().map_or(0, |last| last + 1)];
        if merged.len() < 2 {
            return Ok(Some(classes));
        }
        for (item, &class) in items.iter().zip(&classes) {
            merged[class].extend(item);
        }
        let joined = self.adic.recombine(&merged, effort, control)?;
        Ok(joined.map(|joined| classes.iter().map(|&class| joined[class]).collect()))
    }

    fn geometric(&self, control: &Control) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        self.modular.geometric(control)
    }

    fn prime(&self) -> String {
        let constants = self.adic.prime();
        let mut parts = vec![constants.trim_matches(['(', ')']).to_owned()];
        for (name, &origin) in self
            .expansion
            .field
            .parameters
            .iter()
            .zip(&self.point.origin)
        {
            parts.push(match origin {
                0 => name.clone(),
                ..0 => format!("{name} + {}", -origin),
                _ => format!("{name} - {origin}"),
            });
        }
        format!("({})", parts.join(", "))
    }

    fn ring_name(&self) -> String {
        let (names, point) = (&self.expansion.field.parameters, &self.point);
        let line: Vec<_> = (names.iter().zip(&point.origin).zip(&point.direction))
            .map(|((name, origin), slope)| match slope {
                1 => format!("{name} = {origin} + z"),
                _ => format!("{name} = {origin} + {slope}*z"),
            })
            .collect();
        format!(
            "pairs on the line {}: at z = 0 in {}; modulo {} in {}",
            line.join(", "),
            self.adic.ring_name(),
            point.p.value(),
            self.modular.ring_name()
        )
    }
}
