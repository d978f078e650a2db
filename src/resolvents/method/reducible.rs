//! The group of a product, by discriminants, composita and linear resolvents (after Awtrey,
//! Cesarski and Jakes). It is a subdirect product of the groups of the factors.

use std::ops::Range;

use galois_fields::local::Place;
use galois_fields::{Control, Polynomial};
use galois_groups::{MaximalSearch, Permutation, PermutationGroup, Stop};

use super::probe::Shape;
use super::{BY_CYCLE_TYPES, LAST, no_candidate, partition, verdict};
use crate::context::Context;
use crate::descent::Transitive;
use crate::resolvents::ResolventKind;
use crate::resolvents::actions::{Action, subsets};
use crate::resolvents::exact::{integral_model, reduced_quadratic_resolvent, separable_resolvent};
use crate::{Outcome, Result};

/// The points of each factor.
type Layout = [Range<usize>];

/// A separable polynomial that splits where the factors do.
#[derive(Clone, Debug)]
enum Derived {
    Factor(usize),
    /// The quadratic resolvent of the product of these factors.
    Discriminant(Vec<usize>),
    Resolvent(usize, Shape),
    Compositum(Box<[Derived; 2]>),
}

impl Derived {
    /// Those whose partitions tell the subdirect products apart, by ascending degree.
    fn menu(product: &PermutationGroup, layout: &Layout) -> Vec<Self> {
        let count = layout.len();
        let sets = (1..=count).flat_map(|size| subsets(count, size));
        let mut menu: Vec<_> = sets.map(Self::Discriminant).collect();
        let firsts: Vec<_> = (0..count).map(Self::Factor).chain(menu.clone()).collect();
        for (number, points) in layout.iter().enumerate() {
            let resolvents = Shape::all(points.len()).map(|shape| Self::Resolvent(number, shape));
            for second in [Self::Factor(number)].into_iter().chain(resolvents) {
                let pair = |first: &Self| Box::new([first.clone(), second.clone()]);
                menu.extend(firsts.iter().map(pair).map(Self::Compositum));
            }
        }
        let action = Action::natural(product);
        menu.sort_by_cached_key(|derived| derived.action(&action, layout).degree);
        menu
    }

    /// The action on its roots, from that on the roots of the factors.
    fn action(&self, action: &Action, layout: &Layout) -> Action {
        let on = |factors: &[usize]| {
            let points: Vec<_> = factors.iter().flat_map(|&i| layout[i].clone()).collect();
            action.on_points(&points)
        };
        match self {
            Self::Factor(i) => on(&[*i]),
            Self::Discriminant(factors) => on(factors).sign(),
            Self::Resolvent(i, shape) => shape.act(&on(&[*i])),
            Self::Compositum(pair) => {
                (pair[0].action(action, layout)).product(&pair[1].action(action, layout))
            }
        }
    }

    fn predict(&self, group: &PermutationGroup, layout: &Layout) -> Vec<usize> {
        self.action(&Action::natural(group), layout).partition()
    }

    fn polynomial(&self, factors: &[Polynomial], control: &Control) -> Result<Polynomial> {
        let (f, kind) = match self {
            Self::Factor(i) => return integral_model(&factors[*i]),
            Self::Discriminant(numbers) => {
                let one = Polynomial::from(factors[0].field().one());
                let product = numbers.iter().fold(one, |f, &i| f * &factors[i]);
                return reduced_quadratic_resolvent(&product, control);
            }
            Self::Resolvent(i, shape) => (integral_model(&factors[*i])?, shape.kind()),
            Self::Compositum(pair) => (
                pair[0].polynomial(factors, control)?,
                ResolventKind::Compositum(pair[1].polynomial(factors, control)?),
            ),
        };
        Ok(separable_resolvent(&f, &kind, control)?.0)
    }

    fn reason(&self) -> &'static str {
        match self {
            Self::Discriminant(_) => "a product of discriminants disagrees",
            _ => "the degrees of the factors of a compositum disagree",
        }
    }
}

/// The subgroups of the product that map onto each factor, up to renumbering the roots of each.
fn subdirect_products(
    product: &PermutationGroup,
    layout: &Layout,
    stop: &Stop,
) -> Result<Vec<PermutationGroup>> {
    let symmetric = |points: &Range<usize>| PermutationGroup::symmetric(points.len());
    let symmetric: Vec<_> = layout.iter().map(symmetric).collect();
    let renumberings = PermutationGroup::direct_product(&symmetric);
    let are_conjugate = |g: &PermutationGroup, h: &PermutationGroup| {
        let fits =
            |c: Permutation| (g.generators().iter()).all(|x| h.contains(&x.conjugate_by(&c)));
        g.order() == h.order() && renumberings.elements().any(fits)
    };
    let is_onto = |group: &PermutationGroup, points: &Range<usize>| {
        let points: Vec<_> = points.clone().collect();
        group.restrict(&points).order() == product.restrict(&points).order()
    };
    let (mut found, mut next) = (vec![product.clone()], 0);
    while let Some(group) = found.get(next) {
        for subgroup in MaximalSearch::new(group).same_orbits().run(stop)? {
            if layout.iter().all(|points| is_onto(&subgroup, points))
                && !found.iter().any(|known| are_conjugate(known, &subgroup))
            {
                found.push(subgroup);
            }
        }
        next += 1;
    }
    Ok(found)
}

/// Whether some element has the cycle types of the Frobenius at this place.
fn has_frobenius(group: &PermutationGroup, layout: &Layout, place: &Place) -> bool {
    let expected = layout.iter().zip(&place.cycles);
    let mut expected: Vec<_> = expected
        .flat_map(|(points, cycles)| cycles.iter().map(|&c| (points.start, c as usize)))
        .filter(|cycle| cycle.1 > 1)
        .collect();
    expected.sort_unstable();
    group.elements().any(|g| {
        let describe = |cycle: Vec<usize>| {
            let points = layout.iter().find(|points| points.contains(&cycle[0]))?;
            (cycle.len() > 1).then_some((points.start, cycle.len()))
        };
        let mut cycles: Vec<_> = g.cycles().into_iter().filter_map(describe).collect();
        cycles.sort_unstable();
        cycles == expected
    })
}

fn layout_of(groups: &[PermutationGroup]) -> Vec<Range<usize>> {
    let mut end = 0;
    let next = |group: &PermutationGroup| {
        end += group.degree();
        end - group.degree()..end
    };
    groups.iter().map(next).collect()
}

/// The group of the product of monic factors with these groups.
pub(super) fn join(
    factors: &[Polynomial],
    groups: &[Transitive],
    places: &[Place],
    context: &mut Context,
) -> Result<PermutationGroup> {
    let groups: Vec<_> = groups.iter().map(|found| found.group.clone()).collect();
    let (top, layout) = (
        PermutationGroup::direct_product(&groups),
        layout_of(&groups),
    );
    context.start_from(&top, "the candidates are the subdirect products");
    let mut candidates = subdirect_products(&top, &layout, &context.stop)?;
    let control = &context.control.clone();
    let mut keep = |candidates: &mut Vec<_>, fits: &dyn Fn(&PermutationGroup) -> bool, reason| {
        for group in candidates.extract_if(.., |group: &mut PermutationGroup| !fits(group)) {
            context.record(verdict(&top, &group, Outcome::RuledOut, reason));
        }
    };
    let fits = |g: &PermutationGroup| places.iter().all(|p| has_frobenius(g, &layout, p));
    keep(&mut candidates, &fits, BY_CYCLE_TYPES);
    for derived in Derived::menu(&top, &layout) {
        let predict = |group: &PermutationGroup| derived.predict(group, &layout);
        if (candidates.windows(2)).any(|pair| predict(&pair[0]) != predict(&pair[1])) {
            let answer = partition(&derived.polynomial(factors, control)?, control)?;
            keep(&mut candidates, &|g| predict(g) == answer, derived.reason());
        }
    }
    let [found] = <[_; 1]>::try_from(candidates).map_err(|_| no_candidate())?;
    context.record(verdict(&top, &found, Outcome::Taken, LAST));
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::super::table::Candidate;
    use super::*;

    #[test]
    fn any_two_subdirect_products_are_told_apart() {
        let stop = &Stop::never();
        let patterns = [
            [2, 2, 0],
            [2, 3, 0],
            [2, 4, 0],
            [2, 5, 0],
            [3, 3, 0],
            [3, 4, 0],
        ];
        for degrees in patterns.into_iter().chain([[2, 2, 2], [2, 2, 3]]) {
            let mut choices = vec![Vec::new()];
            for degree in degrees.into_iter().filter(|&degree| degree > 0) {
                let table = Candidate::all(degree, stop).unwrap();
                let extend = |groups: Vec<PermutationGroup>| {
                    (table.iter()).map(move |c| [&groups[..], &[c.group.clone()][..]].concat())
                };
                choices = choices.into_iter().flat_map(extend).collect();
            }
            for groups in choices {
                let (top, layout) = (
                    PermutationGroup::direct_product(&groups),
                    layout_of(&groups),
                );
                let (menu, mut seen) = (Derived::menu(&top, &layout), Vec::new());
                for group in subdirect_products(&top, &layout, stop).unwrap() {
                    let row: Vec<_> = menu.iter().map(|d| d.predict(&group, &layout)).collect();
                    assert!(!seen.contains(&row), "{group:?}");
                    seen.push(row);
                }
            }
        }
    }
}
