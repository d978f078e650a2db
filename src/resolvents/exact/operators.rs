//! Resolvents as characteristic polynomials, found without a division, in any characteristic.
//!
//! Multiplication by x on A = K[x]/(f) has the roots as its eigenvalues. On the r-th exterior power
//! of A it acts as a map with the r-set products, and as a derivation with the r-set sums.

use galois_fields::{Control, Element, Field, Polynomial};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::resolvents::actions::subsets;

/// Positions with their entries; those at one position add up.
type Row = Vec<(usize, Element)>;

/// A sparse square matrix.
pub(super) struct Operator {
    field: Field,
    rows: Vec<Row>,
}

fn non_zero(entries: impl IntoIterator<Item = Element>) -> Row {
    let numbered = entries.into_iter().enumerate();
    numbered.filter(|(_, entry)| !entry.is_zero()).collect()
}

/// The product of `x^i` and x in A.
fn times_x(f: &Polynomial, i: usize) -> Row {
    match i + 1 < f.degree() {
        true => vec![(i + 1, f.field().one())],
        false => non_zero((0..f.degree()).map(|j| -f.coefficient(j))),
    }
}

impl Operator {
    /// Multiplication by `g` on A.
    pub fn multiplication(f: &Polynomial, g: &Polynomial) -> Result<Self> {
        let (field, mut multiple) = (f.field().clone(), g.clone());
        let mut rows = Vec::new();
        for _ in 0..f.degree() {
            multiple = multiple.div_rem(f)?.1;
            rows.push(non_zero(multiple.coefficients()));
            multiple = multiple * field.variable();
        }
        Ok(Self { field, rows })
    }

    /// `x + y` on K[x, y]/(f(x), g(y)).
    pub fn compositum(f: &Polynomial, g: &Polynomial) -> Self {
        let m = g.degree();
        let row = |k: usize| {
            let (i, j) = (k / m, k % m);
            let by_x = times_x(f, i).into_iter().map(|(i, c)| (i * m + j, c));
            let by_y = times_x(g, j).into_iter().map(|(j, c)| (i * m + j, c));
            by_x.chain(by_y).collect()
        };
        Self {
            field: f.field().clone(),
            rows: (0..f.degree() * m).map(row).collect(),
        }
    }

    pub fn set_sums(f: &Polynomial, r: usize) -> Self {
        Self::on_exterior_power(f, r, |set| {
            let at = |place| replacing(set, place, times_x(f, set[place]));
            (0..r).flat_map(at).collect()
        })
    }

    pub fn set_products(f: &Polynomial, r: usize) -> Self {
        Self::on_exterior_power(f, r, |set| {
            let shifted: Vec<_> = set.iter().map(|i| i + 1).collect();
            replacing(&shifted, r - 1, times_x(f, set[r - 1]))
        })
    }

    /// `image` gives the image of a wedge of ascending powers of x, as a combination of any wedges.
    fn on_exterior_power(f: &Polynomial, r: usize, image: impl Fn(&[usize]) -> Wedges) -> Self {
        let basis = subsets(f.degree(), r);
        let position: FxHashMap<_, _> = basis.iter().zip(0..).collect();
        let entry = |(mut wedge, c): (Vec<usize>, Element)| {
            let inversions = |i: usize| wedge[..i].iter().filter(|&&a| a > wedge[i]).count();
            let odd = (0..r).map(inversions).sum::<usize>() % 2 == 1;
            wedge.sort_unstable();
            // A wedge with a repeated power is zero, and is not in the basis.
            Some((*position.get(&wedge)?, if odd { -c } else { c }))
        };
        let row = |set: &Vec<usize>| image(set).into_iter().filter_map(entry).collect();
        Self {
            field: f.field().clone(),
            rows: basis.iter().map(row).collect(),
        }
    }

    /// The leading 1 of the characteristic polynomial and the `terms` coefficients after it.
    ///
    /// Berkowitz (1984): bordering M by a row R, a column C and a corner a multiplies det(1 - zM)
    /// by 1 - az - Σ R M^j C z^(j+2).
    pub fn characteristic(&self, terms: usize, control: &Control) -> Result<Vec<Element>> {
        let mut top = vec![self.field.one()];
        for (k, border) in self.rows.iter().enumerate() {
            let length = (k + 1).min(terms) + 1;
            let entry = |row: &Row| {
                let at_k = row.iter().filter(|entry| entry.0 == k);
                at_k.fold(self.field.zero(), |sum, entry| sum + &entry.1)
            };
            let mut column: Vec<_> = self.rows[..k].iter().map(entry).collect();
            let mut series = vec![self.field.one(), -entry(border)];
            while series.len() < length {
                control.check()?;
                series.push(-self.dot(border, &column));
                let rows = self.rows[..k].iter();
                column = rows.map(|row| self.dot(row, &column)).collect();
            }
            let series = non_zero(series);
            let coefficient = |i: usize| {
                control.check()?;
                let lower = series.iter().take_while(|term| term.0 <= i);
                let products = lower.filter_map(|(j, c)| Some(c * top.get(i - j)?));
                Ok(products.fold(self.field.zero(), |sum, term| sum + term))
            };
            top = (0..length).map(coefficient).collect::<Result<_>>()?;
        }
        Ok(top)
    }

    /// The product with a vector, which is zero past its end.
    fn dot(&self, row: &Row, vector: &[Element]) -> Element {
        let term = |(j, c): &(usize, Element)| Some(c * vector.get(*j).filter(|v| !v.is_zero())?);
        let sum = row.iter().filter_map(term).reduce(|sum, term| sum + term);
        sum.unwrap_or_else(|| self.field.zero())
    }
}

type Wedges = Vec<(Vec<usize>, Element)>;

/// The wedge with an element of A in one place.
fn replacing(wedge: &[usize], place: usize, element: Row) -> Wedges {
    let term = |(power, c)| {
        let mut wedge = wedge.to_vec();
        wedge[place] = power;
        (wedge, c)
    };
    element.into_iter().map(term).collect()
}
