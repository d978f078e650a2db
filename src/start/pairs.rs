//! The orbits of the Galois group on pairs of roots.
//!
//! Recombination joins the orbits of Frobenius into classes that no stable set separates, so each
//! class lies within one orbit. The moments then prove that the classes are stable.

use galois_fields::Control;
use galois_fields::local::Pairs;
use rand::seq::SliceRandom;

use super::refinement::determines;
use crate::Result;
use crate::proof::{Relation, Verdict};
use crate::roots::Roots;

/// Each effort draws new random data, so a lattice that stalled at one may not at the next. Past
/// this effort the descent goes on without the orbits.
const MAX_EFFORT: u32 = 4;

/// Small classes are oriented together, up to this many items at a time.
const BATCH: usize = 40;

/// The orbits of Frobenius on the given pairs, each closed under transposition if `symmetric`.
fn frobenius_orbits(
    roots: &Roots,
    pairs: impl Iterator<Item = (usize, usize)>,
    symmetric: bool,
) -> Vec<Pairs> {
    let (n, sigma) = (roots.len(), &roots.frobenius);
    let mut seen = vec![false; n * n];
    let mut orbits = Vec::new();
    for (i, j) in pairs {
        let mut orbit = Pairs::new();
        for (mut i, mut j) in [(i, j), (j, i)]
            .into_iter()
            .take(1 + usize::from(symmetric))
        {
            while !std::mem::replace(&mut seen[i * n + j], true) {
                orbit.push((i, j));
                (i, j) = (sigma.image(i), sigma.image(j));
            }
        }
        orbits.extend((!orbit.is_empty()).then_some(orbit));
    }
    orbits
}

/// Joins items into classes.
fn recombine(
    roots: &Roots,
    items: Vec<Pairs>,
    effort: u32,
    control: &Control,
) -> Result<Option<Vec<Pairs>>> {
    if items.len() <= 1 {
        return Ok(Some(items));
    }
    let root = |point: usize| roots.members()[point];
    let on_roots = |item: &Pairs| item.iter().map(|&(i, j)| (root(i), root(j))).collect();
    let translated: Vec<Pairs> = items.iter().map(on_roots).collect();
    let Some(numbers) = roots.splitting.recombine(&translated, effort, control)? else {
        return Ok(None);
    };
    let mut classes = vec![Pairs::new(); numbers.iter().max().map_or(0, |last| last + 1)];
    for (item, number) in items.into_iter().zip(numbers) {
        classes[number].extend(item);
    }
    classes.retain(|class| !class.is_empty());
    Ok(Some(classes))
}

/// True only if all the roots are conjugate, so that their polynomial is irreducible.
pub(crate) fn are_conjugate(roots: &Roots, control: &Control) -> Result<bool> {
    let cycles = frobenius_orbits(roots, (0..roots.len()).map(|i| (i, i)), false);
    Ok(recombine(roots, cycles, 0, control)?.is_some_and(|classes| classes.len() == 1))
}

/// The colour of each ordered pair: 0 outside the classes, and one colour for each class.
fn colouring(n: usize, classes: &[Pairs]) -> Vec<u32> {
    let mut colours = vec![0; n * n];
    for (class, colour) in classes.iter().zip(1..) {
        class.iter().for_each(|&(i, j)| colours[i * n + j] = colour);
    }
    colours
}

/// The proven orbits of a transitive Galois group on ordered pairs, as a colouring.
pub(super) fn orbitals(roots: &Roots, control: &Control) -> Result<Option<Vec<u32>>> {
    let n = roots.len();
    let points: Vec<usize> = (0..n).collect();
    for effort in 0..=MAX_EFFORT {
        let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (j, i)));
        let Some(unordered) =
            recombine(roots, frobenius_orbits(roots, pairs, true), effort, control)?
        else {
            continue;
        };
        let Some(classes) = orient(roots, unordered, effort, control)? else {
            continue;
        };
        let colours = colouring(n, &classes);
        // Each class of a transitive group meets every row alike.
        let regular =
            |class: &Pairs| class.iter().filter(|pair| pair.0 == 0).count() * n == class.len();
        let enough = |proven: &[u32]| determines(n, proven, &colours);
        if classes.iter().all(regular)
            && prove_stable(roots, (&points, &points), &classes, enough, control)?
        {
            return Ok(Some(colours));
        }
    }
    Ok(None)
}

/// Splits each orbit on unordered pairs into its one or two orbits on ordered pairs.
fn orient(
    roots: &Roots,
    unordered: Vec<Pairs>,
    effort: u32,
    control: &Control,
) -> Result<Option<Vec<Pairs>>> {
    let mut classes = Vec::new();
    let mut batches: Vec<Vec<Pairs>> = Vec::new();
    for class in unordered {
        let items = frobenius_orbits(roots, class.iter().copied(), false);
        // One pair that Frobenius reverses settles it. So does an odd valency, by the handshake:
        // two paired orbits have equal valencies.
        let reversed = |item: &Pairs| item.contains(&(item[0].1, item[0].0));
        if items.iter().any(reversed) || class.len() % (2 * roots.len()) != 0 {
            classes.push(class);
            continue;
        }
        match batches
            .last_mut()
            .filter(|batch| batch.len() + items.len() <= BATCH)
        {
            Some(batch) => batch.extend(items),
            None => batches.push(items),
        }
    }
    for batch in batches {
        let Some(oriented) = recombine(roots, batch, effort, control)? else {
            return Ok(None);
        };
        classes.extend(oriented);
    }
    Ok(Some(classes))
}

/// The proven orbits on `rows` × `columns`, the roots of two factors.
pub(crate) fn orbits_across(
    roots: &Roots,
    rows: &[usize],
    columns: &[usize],
    control: &Control,
) -> Result<Option<Vec<Pairs>>> {
    for effort in 0..=MAX_EFFORT {
        let pairs = rows
            .iter()
            .flat_map(|&i| columns.iter().map(move |&j| (i, j)));
        let Some(classes) = recombine(
            roots,
            frobenius_orbits(roots, pairs, false),
            effort,
            control,
        )?
        else {
            continue;
        };
        if prove_stable(roots, (rows, columns), &classes, |_| false, control)? {
            return Ok(Some(classes));
        }
    }
    Ok(None)
}

/// Proves that classes which cover a stable set are each stable.
///
/// The classes are numbered at random, and the union of those with a given bit set is proven
/// stable, bit after bit, until the bits tell all classes apart or `enough` is content with the
/// colouring by the bits so far.
fn prove_stable(
    roots: &Roots,
    (rows, columns): (&[usize], &[usize]),
    classes: &[Pairs],
    enough: impl Fn(&[u32]) -> bool,
    control: &Control,
) -> Result<bool> {
    let n = roots.len();
    let mut shuffled = classes.to_vec();
    shuffled.shuffle(&mut control.rng(0));
    let numbers: Vec<u32> = colouring(n, &shuffled)
        .iter()
        .map(|c| c.saturating_sub(1))
        .collect();
    for bit in 0..classes.len().next_power_of_two().ilog2() {
        let relation = Relation::new(rows, columns, |i, j| numbers[i * n + j] >> bit & 1 == 1);
        let mut roots = roots.clone();
        loop {
            match relation.prove(&roots, control)? {
                Verdict::Proven { .. } => break,
                Verdict::Refuted { .. } => return Ok(false),
                Verdict::Collision => roots.transform(control)?,
            }
        }
        let proven: Vec<u32> = numbers
            .iter()
            .map(|number| number & ((2 << bit) - 1))
            .collect();
        if enough(&proven) {
            break;
        }
    }
    Ok(true)
}
