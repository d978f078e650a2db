//! Automorphisms of a linear code, seen as a list of vectors.

use super::light_words::{Pattern, light_words};
use super::linear::{Matrix, Prime};
use super::refinement::Side;
use super::search::{Effort, Search};
use super::structures::{PairWeights, Structure};
use crate::hash::{combine, mix};
use crate::permutation::check_size;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;
use rug::integer::IsPrime;

/// What an attempt adds to the refinement.
#[derive(Clone, Copy)]
enum Aid {
    Spans,
    Conductors,
    /// With the number of words that may be enumerated.
    LightWords(f64),
}

/// Attempts of growing cost, each with the dead ends that it may meet.
const LATER_ATTEMPTS: [(Aid, u64); 3] = [
    (Aid::Conductors, 60),
    (Aid::LightWords(4e4), 6_000),
    (Aid::LightWords(4e6), 300_000),
];

struct Code {
    /// A reduced basis of the code or of its dual, whichever is smaller: both have the same group.
    basis: Matrix,
    pivots: Vec<usize>,
    /// More codes that each automorphism preserves.
    companions: Vec<Matrix>,
    /// Where it exists, the projector onto the code has the same group as the code.
    projector: Option<PairWeights>,
    words: [Vec<Pattern>; 2],
}

/// The permutations of `vectors` over GF(p) that linear maps induce: those that preserve every
/// linear relation among them. Entries are read modulo `p`.
///
/// A few codes of large rank and corank that have no light words give [`GroupError::Limit`].
///
/// ```
/// use galois_groups::{Stop, automorphisms_of_vectors};
/// let fano: Vec<Vec<u64>> = (1..8).map(|v| vec![v & 1, v >> 1 & 1, v >> 2]).collect();
/// assert_eq!(*automorphisms_of_vectors(2, &fano, &Stop::never())?.order(), 168);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn automorphisms_of_vectors(
    p: u64,
    vectors: &[Vec<u64>],
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let (n, length) = (vectors.len(), vectors.first().map_or(0, Vec::len));
    check_size(n)?;
    if Integer::from(p).is_probably_prime(24) == IsPrime::No {
        return Err(GroupError::InvalidInput(format!("{p} is not prime")));
    }
    if vectors.iter().any(|vector| vector.len() != length) {
        return Err(GroupError::InvalidInput(
            "the vectors have different lengths".into(),
        ));
    }
    let symmetric = PermutationGroup::symmetric(n);
    if n < 2 {
        return Ok(symmetric);
    }
    let mut basis = Matrix::from_fn(Prime::new(p), length, n, |i, j| vectors[j][i] % p);
    let mut pivots = basis.reduce();
    let mut dual = basis.clone().orthogonal();
    if dual.height() < basis.height() {
        std::mem::swap(&mut basis, &mut dual);
        pivots = basis.reduce();
    }
    let mut code = Code {
        basis,
        pivots,
        companions: Vec::new(),
        projector: None,
        words: Default::default(),
    };
    if symmetric.generators().iter().all(|x| code.accepts(x)) {
        return Ok(symmetric);
    }
    code.companions
        .extend((dual.height() <= 2 * code.basis.height()).then(|| dual.clone()));
    code.projector = code.basis.projector().map(|matrix| {
        PairWeights::new(
            n,
            &matrix
                .entries
                .iter()
                .map(|&entry| mix(entry) as u32)
                .collect::<Vec<_>>(),
        )
    });
    let mut attempt = |aid: Aid, nodes: u64| {
        if let Aid::Conductors = aid {
            code.companions
                .extend(small_conductor(&code.basis, &dual, stop)?);
        } else if let Aid::LightWords(words) = aid {
            code.words = [
                light_words(&code.basis, words, stop)?,
                light_words(&dual, words, stop)?,
            ];
        }
        // A node costs a pass through the words.
        let nodes = nodes / (1 + code.words.iter().map(Vec::len).sum::<usize>() as u64 / 200);
        Search::new(n, &code, &[], Effort::UpTo(nodes + n as u64), stop)?.subgroup()
    };
    let mut result = attempt(Aid::Spans, 60);
    for (aid, nodes) in LATER_ATTEMPTS {
        if matches!(result, Err(GroupError::Limit(_))) {
            result = attempt(aid, nodes);
        }
    }
    result.map(PermutationGroup::tidied)
}

/// Euclid's algorithm on conductors. Between codes of polynomial functions a conductor subtracts
/// degrees, so this leads from a Reed-Solomon or Reed-Muller code to one of small rank.
fn small_conductor(
    code: &Matrix,
    dual: &Matrix,
    stop: &Stop,
) -> Result<Option<Matrix>, GroupError> {
    let (mut small, mut large) = (code.clone(), dual.clone());
    loop {
        stop.check()?;
        let conductor = large.conductor(&small);
        if conductor.height() <= 1 || conductor.height() >= large.height() {
            return Ok((small.height() < code.height()).then_some(small));
        }
        large = conductor;
        if large.height() < small.height() {
            std::mem::swap(&mut small, &mut large);
        }
    }
}

/// Works modulo the span of the `fixed` columns. A column inside the span is known by its
/// coordinates; any other sees those that are proportional to it modulo the span.
fn spread_by_span(basis: &Matrix, fixed: &[usize], colours: &[u64], sums: &mut [u64]) {
    let (mut matrix, field) = (basis.clone(), basis.field);
    let rank = matrix.eliminate(fixed.iter().copied()).len();
    let mut directions = Vec::with_capacity(colours.len());
    for (point, sum) in sums.iter_mut().enumerate() {
        let residue = matrix.column(point).skip(rank);
        match residue.clone().find(|&entry| entry != 0) {
            None => *sum = matrix.column(point).take(rank).fold(mix(*sum), combine),
            Some(first) => {
                let scale = field.inverse(first);
                directions.push((
                    residue
                        .map(|entry| field.mul_add(0, scale, entry))
                        .collect::<Vec<_>>(),
                    point,
                    first,
                    scale,
                ));
            }
        }
    }
    directions.sort_unstable();
    for class in directions.chunk_by(|a, b| a.0 == b.0) {
        for &(_, point, _, scale) in class {
            let seen = class.iter().map(|&(_, other, first, _)| {
                combine(colours[other], field.mul_add(0, scale, first))
            });
            sums[point] = seen.fold(mix(sums[point]), u64::wrapping_add);
        }
    }
}

impl Structure for Code {
    fn spread(&self, _: Side, colours: &[u64], sums: &mut [u64]) {
        if let Some(projector) = &self.projector {
            return projector.spread(colours, sums);
        }
        for (salt, words) in (0..).zip(&self.words) {
            for word in words {
                let hash = mix(word.iter().fold(salt, |sum: u64, &(point, label)| {
                    sum.wrapping_add(label.wrapping_mul(colours[point as usize]))
                }));
                for &(point, label) in word {
                    sums[point as usize] =
                        sums[point as usize].wrapping_add(label.wrapping_mul(hash));
                }
            }
        }
        let mut points: Vec<usize> = (0..colours.len()).collect();
        points.sort_unstable_by_key(|&point| colours[point]);
        let cells = points.chunk_by(|&a, &b| colours[a] == colours[b]);
        let fixed: Vec<usize> = cells
            .filter(|cell| cell.len() == 1)
            .map(|cell| cell[0])
            .collect();
        for basis in std::iter::once(&self.basis).chain(&self.companions) {
            spread_by_span(basis, &fixed, colours, sums);
        }
    }

    fn accepts(&self, x: &Permutation) -> bool {
        let field = self.basis.field;
        (0..self.basis.height()).all(|i| {
            let mut word: Vec<u64> = x.images().map(|point| self.basis.row(i)[point]).collect();
            for (j, &pivot) in self.pivots.iter().enumerate() {
                if word[pivot] != 0 {
                    let factor = field.p - word[pivot];
                    field.add_multiple(&mut word, factor, self.basis.row(j));
                }
            }
            word.iter().all(|&entry| entry == 0)
        })
    }
}
