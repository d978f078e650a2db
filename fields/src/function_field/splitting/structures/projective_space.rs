//! Roots that are the points of a projective space over GF(q), as those of Abhyankar's projective
//! polynomials are.
//!
//! Let there be `n = 1 + q + ... + q^(d-1)` roots, moved so that their sum is zero. The (q - 1)-th
//! roots of each, with zero, form a line over GF(q). If these n lines span only d dimensions, they
//! fill that space, and the Galois group acts on it semilinearly. That is so exactly if all the
//! Moore determinants `det (y_i^(q^j))` of order d + 1 vanish, and they are a Galois-stable set.
//! They are homogeneous, so we may divide all the y by one of them; the quotients lie in the
//! splitting field.

use rustc_hash::FxHashMap;

use super::super::newton::{Root, Sparse};
use super::family::Family;
use crate::local::{Ring, Structure};
use crate::series::{Echelon, SeriesRing};
use crate::{Control, FieldError};

/// The e and d, at least 3, for which there are n points in the projective space of GF(p^e)^d.
fn shape(n: usize, p: usize) -> Option<(usize, usize)> {
    let e = (1..)
        .take_while(|&e| p.checked_pow(e).is_some_and(|q| (n - 1).is_multiple_of(q)))
        .last()?;
    let size = n * (p.pow(e) - 1) + 1;
    let d = size.ilog(p.pow(e));
    (d >= 3 && p.pow(e * d) == size).then_some((e as usize, d as usize))
}

/// All combinations over GF(p) of these vectors, in an order that depends only on their number.
fn span(ring: &SeriesRing, p: usize, basis: &[Vec<u64>]) -> Vec<Vec<u64>> {
    let mut all = vec![ring.zero()];
    for vector in basis {
        for i in 0..(p - 1) * all.len() {
            let mut next = all[i].clone();
            ring.add_assign(&mut next, vector);
            all.push(next);
        }
    }
    all
}

/// A (q - 1)-th root of each unit, where q is `p^e`; `None` if one has none.
fn radicals(
    ring: &SeriesRing,
    units: &[Vec<u64>],
    q: usize,
    e: usize,
    control: &Control,
) -> Result<Option<Vec<Vec<u64>>>, FieldError> {
    let (constants, prime, frobenius) = (
        ring.with_terms(1),
        ring.prime(),
        ring.field().frobenius_power(e),
    );
    let y = constants.constant(&ring.field().generator());
    let powers = std::iter::successors(Some(constants.one()), |x| Some(constants.product(x, &y)));
    let powers: Vec<_> = powers
        .take(ring.degree())
        .map(|x| (frobenius.image(&constants, &x), x))
        .collect();
    let mut radicals = Vec::new();
    for unit in units {
        // The residue solves x^q = c x, which is linear over GF(p).
        let c = constants.resized(ring, unit);
        let images: Vec<_> = powers
            .iter()
            .map(|(image, x)| constants.difference(image, &constants.product(x, &c)))
            .collect();
        let Some((_, kernel)) =
            Echelon::relations(prime, &images, prime.capacity(constants.width()), control)?.pop()
        else {
            return Ok(None);
        };
        let digits: Vec<u64> = (0..ring.degree())
            .flat_map(|i| prime.get(&kernel, i))
            .collect();
        let f = Sparse::new(
            ring,
            [
                (0, ring.difference(&ring.zero(), unit)),
                (q - 1, ring.one()),
            ]
            .into_iter(),
        );
        let mut root = Root::new(constants.clone(), constants.constant(&digits));
        root.lift(&f, &f.derivative(), control)?;
        radicals.push(root.value);
    }
    Ok(Some(radicals))
}

/// Generators of the semilinear maps over `x -> x^(p^step)`, on lines over GF(p^e) that fill a
/// space of dimension d; `None` if they do not.
fn symmetries(
    ring: &SeriesRing,
    lines: &[Vec<u64>],
    (p, e, d): (usize, usize, usize),
    step: usize,
) -> Option<Vec<Vec<usize>>> {
    let subfield = ring.field().subfield(e);
    let w = subfield
        .up
        .image(ring, &ring.constant(&subfield.field.generator()));
    let powers: Vec<_> = (0..e).map(|i| ring.pow(&w, &i.into())).collect();
    let scalars = span(ring, p, &powers).split_off(1);
    let space = |basis: &[Vec<u64>], powers: &[Vec<u64>]| {
        let products = basis
            .iter()
            .flat_map(|b| powers.iter().map(|c| ring.product(b, c)));
        span(ring, p, &products.collect::<Vec<_>>())
    };
    let mut basis = Vec::new();
    for _ in 0..d {
        let spanned = space(&basis, &powers);
        basis.push(lines.iter().find(|y| !spanned.contains(y))?.clone());
    }
    let multiples = lines
        .iter()
        .enumerate()
        .flat_map(|(i, y)| scalars.iter().map(move |c| (ring.product(y, c), i)));
    let line_of: FxHashMap<_, _> = multiples.collect();
    // There are as many multiples as vectors, so finding all the vectors shows that they are the same.
    let points = |basis: &[Vec<u64>], powers: &[Vec<u64>]| -> Option<Vec<usize>> {
        space(basis, powers)[1..]
            .iter()
            .map(|y| line_of.get(y).copied())
            .collect()
    };
    let sources = points(&basis, &powers)?;
    let generates =
        |c: &&Vec<u64>| (1..scalars.len()).all(|i| ring.pow(c, &i.into()) != ring.one());
    let mut images = vec![(basis.clone(), powers.clone()); 5];
    images[0].0[0] = ring.product(&basis[0], scalars.iter().find(generates)?);
    ring.add_assign(&mut images[1].0[0], &basis[1]);
    images[2].0.swap(0, 1);
    images[3].0.rotate_left(1);
    let frobenius = ring.field().frobenius_power(step);
    images[4]
        .1
        .iter_mut()
        .for_each(|c| *c = frobenius.image(ring, c));
    let permutation = |(basis, powers): &(Vec<_>, Vec<_>)| {
        let mut permutation = vec![0; lines.len()];
        sources
            .iter()
            .zip(points(basis, powers)?)
            .for_each(|(&from, to)| permutation[from] = to);
        Some(permutation)
    };
    images.iter().map(permutation).collect()
}

/// The group of the space, if the roots form one and a proof is cheap enough.
pub(super) fn find(family: &Family, control: &Control) -> Result<Option<Structure>, FieldError> {
    let (splitting, p) = (family.splitting, family.characteristic());
    let k = splitting.completion.residues.degree();
    let Some((e, d)) = shape(family.roots.len(), p).filter(|&(e, _)| k.is_multiple_of(e)) else {
        return Ok(None);
    };
    let q = p.pow(e as u32);
    let minor = (q * family.roots.len() + 1) as f64 * family.degree() / (q - 1) as f64;
    let needed = splitting.terms_beyond(minor);
    if family.cost(needed) > family.budget() {
        return Ok(None);
    }
    let mut terms = family.first_terms();
    loop {
        let approximation = splitting.with_terms(terms, control)?;
        let (ring, prime) = (&approximation.lifted.ring, approximation.base.prime());
        let Some(mut values) = family.values(&approximation.lifted) else {
            return Ok(None);
        };
        // The number of roots is 1 modulo p, so their sum is their mean.
        let mut mean = ring.zero();
        values.iter().for_each(|x| prime.add::<false>(&mut mean, x));
        values.iter_mut().for_each(|x| ring.sub_assign(x, &mean));
        if !values.iter().all(|x| ring.is_unit(x)) {
            return Ok(None);
        }
        let inverse = ring.inverse(&values[0]);
        values
            .iter_mut()
            .for_each(|x| *x = ring.product(x, &inverse));
        let (lines, step) = (
            radicals(ring, &values, q, e, control)?,
            splitting.completion.constant_degree(),
        );
        let generators = lines.and_then(|lines| symmetries(ring, &lines, (p, e, d), step));
        if generators.is_none() || ring.terms() as f64 >= needed {
            let reason = "the roots are the points of a projective space";
            return Ok(generators.map(|generators| Structure::Overgroup { reason, generators }));
        }
        terms = needed;
    }
}
