//! Factoring a separable polynomial by grouping its roots at a good place.

use rug::Integer;

use crate::local::{Approximation, Bound, Model, Pairs, Place, Precision, Splitting};
use crate::{Control, FieldError, Polynomial};

/// The places tried before a polynomial is suspected of repeated roots.
const TRIES_FOR_SEPARABILITY: usize = 12;
/// The good places whose cycle types are gathered before any root is lifted.
const GOOD_PLACES: usize = 8;
/// The search for a cheap place ends after this many good ones.
const MOST_PLACES: usize = 4096;
/// Recombination succeeds long before this effort, or runs into a limit of its own.
const MOST_EFFORT: u32 = 64;

/// What the places tried so far say of a non-constant polynomial.
pub(super) struct Survey<'a> {
    f: &'a Polynomial,
    model: Option<Box<dyn Model>>,
    /// The cheapest first.
    places: Vec<Place>,
    /// The number of good places so far, those given up included.
    sampled: usize,
    /// Bit `d` is set while the cycle types allow a factor of degree `d`.
    degrees: Integer,
}

impl<'a> Survey<'a> {
    pub(super) fn new(f: &'a Polynomial) -> Self {
        Self {
            f,
            model: None,
            places: Vec::new(),
            sampled: 0,
            degrees: Integer::from(-1),
        }
    }

    fn model(&mut self, control: &Control) -> Result<&mut Box<dyn Model>, FieldError> {
        let model = match self.model.take() {
            Some(model) => model,
            None => self.f.field.model(std::slice::from_ref(self.f), control)?,
        };
        Ok(self.model.insert(model))
    }

    fn try_place(&mut self, control: &Control) -> Result<bool, FieldError> {
        control.check()?;
        let Some(place) = self.model(control)?.next_place(control)? else {
            return Ok(false);
        };
        let sums = |sums: Integer, &length: &u32| Integer::from(&sums << length) | sums;
        self.degrees &= place.cycles[0].iter().fold(Integer::from(1), sums);
        let position = (self.places).partition_point(|other| other.cost <= place.cost);
        self.places.insert(position, place);
        self.sampled += 1;
        Ok(true)
    }

    /// Looks for a short while for a good place, which proves that the polynomial is separable.
    pub(super) fn finds_good_place(&mut self, control: &Control) -> Result<bool, FieldError> {
        for _ in 0..TRIES_FOR_SEPARABILITY {
            if self.try_place(control)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_irreducible(&self) -> bool {
        self.f.degree() == 1 || self.degrees.count_ones() == Some(2)
    }

    /// Whether the cheapest place is still far dearer than the sampling so far. With n roots and a
    /// Frobenius of order k, the roots cost about as much as `k^2 / n` cycle types.
    fn wants_cheaper_place(&self) -> bool {
        self.places.first().is_none_or(|best| {
            let order = (best.cycles[0].iter()).fold(Integer::from(1), |k, &n| k.lcm_u(n));
            self.sampled < MOST_PLACES && order.square() > self.sampled * self.f.degree()
        })
    }

    /// The monic irreducible factors. The polynomial must be known to be separable.
    pub(super) fn factors(mut self, control: &Control) -> Result<Vec<Polynomial>, FieldError> {
        let f = self.f.monic()?;
        if self.is_irreducible() {
            return Ok(vec![f]);
        }
        if let Some(factors) = f.field.arithmetic().factor_separable(&f, control)? {
            return Ok(factors
                .iter()
                .map(|g| f.with_values(g.values.clone()))
                .collect());
        }
        let mut wanted = GOOD_PLACES;
        loop {
            while (self.sampled < wanted || self.wants_cheaper_place()) && !self.is_irreducible() {
                self.try_place(control)?;
            }
            if self.is_irreducible() {
                return Ok(vec![f]);
            }
            let place = self.places.remove(0);
            wanted = match self.model(control)?.splitting(&place, control) {
                Ok(Some(splitting)) => return split(f, &*splitting, control),
                Ok(None) => self.sampled + 1,
                Err(FieldError::Limit(_)) if self.sampled < MOST_PLACES => 2 * self.sampled,
                Err(error) => return Err(error),
            };
        }
    }
}

/// Every factor's roots are a union of classes. So once each class is shown, by exact division,
/// to be the roots of a factor, these factors are irreducible.
fn split(
    f: Polynomial,
    splitting: &dyn Splitting,
    control: &Control,
) -> Result<Vec<Polynomial>, FieldError> {
    let cycles = diagonal_cycles(splitting.frobenius());
    'efforts: for effort in 0..MOST_EFFORT {
        let Some(numbers) = splitting.recombine(&cycles, effort, control)? else {
            break;
        };
        let mut classes = vec![Vec::new(); numbers.iter().max().map_or(0, |last| last + 1)];
        for (cycle, &number) in cycles.iter().zip(&numbers) {
            classes[number].extend(cycle.iter().map(|pair| pair.0));
        }
        classes.retain(|class| !class.is_empty());
        // The largest class needs the most precision, and is left to be the last quotient.
        classes.sort_by_key(Vec::len);
        classes.pop();
        let (mut rest, mut factors) = (f.clone(), Vec::new());
        for class in &classes {
            let Some(factor) = candidate(&f, splitting, class, control)? else {
                continue 'efforts;
            };
            let (quotient, remainder) = rest.divide(&factor, control)?;
            if !remainder.is_zero() {
                continue 'efforts;
            }
            rest = quotient;
            factors.push(factor);
        }
        factors.push(rest);
        return Ok(factors);
    }
    Err(FieldError::Limit(format!(
        "the roots of a polynomial of degree {} over {} could not be grouped into factors",
        f.degree(),
        f.field
    )))
}

fn diagonal_cycles(frobenius: &[usize]) -> Vec<Pairs> {
    let mut seen = vec![false; frobenius.len()];
    let mut cycles = Vec::new();
    for mut root in 0..frobenius.len() {
        let mut cycle = Pairs::new();
        while !std::mem::replace(&mut seen[root], true) {
            cycle.push((root, root));
            root = frobenius[root];
        }
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    cycles
}

/// The monic polynomial that these roots, with the model's scale removed, seem to satisfy.
fn candidate(
    f: &Polynomial,
    splitting: &dyn Splitting,
    class: &[usize],
    control: &Control,
) -> Result<Option<Polynomial>, FieldError> {
    let bound = (class.iter()).fold(Bound::ONE, |b, &i| {
        b * (Bound::ONE + splitting.root_bound(i))
    });
    let roots = splitting.approximate(Precision::Recognition(bound), control)?;
    let product = expand(&*roots, class, control)?;
    let unit = splitting.scale(0).inverse()?;
    let (mut power, mut values) = (f.field.one(), Vec::new());
    for coefficient in product.chunks_exact(roots.ring().width()).rev() {
        control.check()?;
        let Some(element) = roots.recognise(coefficient, bound) else {
            return Ok(None);
        };
        values.push((element * &power).into_value());
        power = power * &unit;
    }
    values.reverse();
    Ok(Some(f.with_values(values)))
}

/// The product of `x - root` over a non-empty set of roots.
fn expand(
    roots: &dyn Approximation,
    class: &[usize],
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let (ring, width) = (roots.ring(), roots.ring().width());
    if let [root] = class {
        let mut linear = vec![0; 2 * width];
        ring.sub_assign(
            &mut linear[..width],
            &roots.roots()[root * width..][..width],
        );
        ring.set_integer(&mut linear[width..], 1);
        return Ok(linear);
    }
    let (left, right) = class.split_at(class.len() / 2);
    ring.mul_polynomials(
        &expand(roots, left, control)?,
        &expand(roots, right, control)?,
        control,
    )
}
