//! Reads the embedded tables, one record at a time. `scripts/maximal/tables.g` describes the format.

use super::{CosetMask, MaximalClass, StandardCopy};
use crate::{Permutation, PermutationGroup};
use rug::Integer;

static ALMOST_SIMPLE: &str = include_str!("../../data/almost_simple.txt");
static PRIMITIVE_MAXIMAL: &str = include_str!("../../data/primitive_maximal.txt");

/// The rest of the first line, and the further lines, of each record with the given key.
fn records(table: &'static str, key: String) -> impl Iterator<Item = (&'static str, &'static str)> {
    table.split('@').filter_map(move |record| {
        record
            .strip_prefix(&key)?
            .strip_prefix(' ')?
            .split_once('\n')
    })
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').filter(|&item| item != "-")
}

fn permutation(text: &str) -> Permutation {
    let digit = |i: usize| char::from(text.as_bytes()[i]).to_digit(16).unwrap_or(0) as usize;
    Permutation::from_fn(text.len() / 2, |i| 16 * digit(2 * i) + digit(2 * i + 1))
}

/// The simple groups of an order. There are two for 20160, and otherwise at most one.
pub(super) fn of_order(order: &Integer) -> Vec<StandardCopy> {
    let read = |(header, classes): (&str, &'static str)| {
        let mut lists = header
            .split(' ')
            .skip(1)
            .map(|list| items(list).map(permutation).collect::<Vec<_>>());
        let (generators, outer) = (lists.next()?, lists.next()?);
        let group = PermutationGroup::of_order(outer[0].degree(), generators, order.clone());
        Some(StandardCopy {
            group,
            outer,
            classes: Some(classes),
        })
    };
    records(ALMOST_SIMPLE, order.to_string())
        .take(1 + usize::from(*order == 20160))
        .filter_map(read)
        .collect()
}

/// The lines for the primitive maximal subgroups of A_n and S_n.
pub(super) fn primitive(degree: usize) -> Option<&'static str> {
    records(PRIMITIVE_MAXIMAL, degree.to_string())
        .next()
        .map(|(_, lines)| lines)
}

pub(super) fn classes(lines: &str, a: CosetMask, copy: &StandardCopy) -> Vec<MaximalClass> {
    let read = |line: &str| {
        let mut fields = line.split(' ');
        let order = fields.next()?;
        items(fields.next()?).find(|mask| mask.parse() == Ok(a))?;
        let generators = items(fields.next()?).map(permutation).collect();
        let mut outer = copy.outer.clone();
        for item in items(fields.next()?) {
            let (coset, element) = item.split_once(':')?;
            outer[coset.parse::<usize>().ok()?] = permutation(element);
        }
        Some(MaximalClass {
            order: order.parse().ok()?,
            generators,
            outer,
        })
    };
    lines.lines().filter_map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn true_order(generators: &[Permutation]) -> Integer {
        PermutationGroup::generated(generators[0].degree(), generators.to_vec())
            .order()
            .clone()
    }

    /// Every line is read, has the order it states, and is normalised by its outer elements.
    fn check_lines(lines: &str, copy: &StandardCopy) {
        for line in lines.lines() {
            let masks = items(line.split(' ').nth(1).unwrap())
                .map(|mask| mask.parse::<CosetMask>().unwrap());
            let mask = masks.max().unwrap();
            let class = classes(line, mask, copy).pop().unwrap();
            assert!(class.generators.iter().all(|g| copy.group.contains(g)));
            let group = PermutationGroup::generated(copy.group.degree(), class.generators);
            assert_eq!(*group.order(), class.order);
            for (coset, element) in class
                .outer
                .iter()
                .enumerate()
                .filter(|(i, _)| (mask >> i) & 1 == 1)
            {
                assert_eq!(copy.coset(element), coset);
                assert!(
                    group
                        .generators()
                        .iter()
                        .all(|g| group.contains(&g.conjugate_by(element)))
                );
            }
        }
    }

    #[test]
    fn almost_simple_records_are_consistent() {
        for record in ALMOST_SIMPLE.split('@').skip(1) {
            let order: Integer = record.split(' ').next().unwrap().parse().unwrap();
            let copy = of_order(&order)
                .into_iter()
                .find(|copy| record.ends_with(copy.classes.unwrap()))
                .unwrap();
            assert_eq!(true_order(copy.group.generators()), order);
            assert_eq!(
                true_order(&[copy.group.generators(), &copy.outer].concat()),
                order * copy.outer.len()
            );
            check_lines(copy.classes.unwrap(), &copy);
        }
    }

    #[test]
    fn primitive_records_are_consistent() {
        for degree in super::super::FIRST_CONSTRUCTED_DEGREE..=128 {
            check_lines(
                primitive(degree).unwrap(),
                &StandardCopy::alternating(degree),
            );
        }
    }
}
