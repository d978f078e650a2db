//! Orbits on pairs of p-adic roots: the congruences that knapsacks read, and the choice of route.

use rug::Integer;
use rug::ops::RemRounding;

use super::{NumberSplitting, stem};
use crate::lattice::moments::{self, Archimedean};
use crate::lattice::{Column, Memo};
use crate::local::{Approximation, Bound, Pairs, Precision};
use crate::{Control, FieldError};

impl Archimedean for NumberSplitting {
    fn memo(&self) -> &Memo {
        &self.memo
    }

    fn conditions(
        &self,
        bound: Bound,
        bits: u32,
        control: &Control,
        sums: impl Fn(&dyn Approximation) -> Result<Vec<u64>, FieldError>,
    ) -> Result<Vec<Column>, FieldError> {
        let (size, dimension) = match self.embedding.as_ref().map(|known| &known.generator) {
            Some(generator) => (generator.coordinate_bits(bound), generator.degree() as f64),
            None => (bound.bits(), 1.0),
        };
        // The coordinates share the work, but each must be worth a column.
        let clean = (f64::from(bits) / dimension).max(bits.min(64).into());
        let bits = (dimension * (size + clean + dimension.log2() + 4.0)) as u32;
        let roots = self.lift(Precision::Separate { bits }, control)?;
        let (ring, modulus) = (&roots.ring, roots.ring.modulus());
        let sums = sums(&*roots)?;
        let sums = sums
            .chunks_exact(ring.width())
            .map(|sum| ring.coordinate(sum, 0));
        let column = |residues, noise| Column {
            residues,
            modulus: modulus.clone(),
            noise,
        };
        let Some(embedding) = &self.embedding else {
            let noise = Integer::from(1) << size.ceil() as u32;
            return Ok(vec![column(sums.collect(), noise)]);
        };
        let sums: Vec<Integer> = sums.collect();
        let coordinates = embedding.generator.coordinate_bound(bound);
        let recogniser = embedding.recogniser(roots.level, control)?;
        let columns = recogniser.forms().iter().map(|form| {
            let residue = |sum| Integer::from(sum * &form.multiplier).rem_euc(modulus);
            let noise = Integer::from(&coordinates * &form.norm);
            column(sums.iter().map(residue).collect(), noise)
        });
        Ok(columns.collect())
    }
}

/// [`crate::local::Splitting::recombine`]. Past some dimension the stem fields first join what they
/// can; the knapsack on moments then finishes, or confirms, their work.
pub(super) fn recombine(
    splitting: &NumberSplitting,
    items: &[Pairs],
    effort: u32,
    control: &Control,
) -> Result<Option<Vec<usize>>, FieldError> {
    if splitting.embedding.is_some() || !stem::is_quicker(splitting, items) {
        return moments::recombine(splitting, items, effort, control);
    }
    let first = stem::recombine(splitting, items, effort, control)?;
    let mut joined = vec![Pairs::new(); first.iter().max().map_or(0, |last| last + 1)];
    for (pairs, &class) in items.iter().zip(&first) {
        joined[class].extend(pairs);
    }
    let second = moments::recombine(splitting, &joined, effort, control)?;
    Ok(second.map(|second| first.iter().map(|&class| second[class]).collect()))
}

#[cfg(test)]
mod tests {
    use crate::Control;
    use crate::lattice::cases::{ALGEBRAIC, RATIONAL, class_sizes, factors, items};

    #[test]
    fn finds_the_orbits_on_pairs_at_several_places() {
        let control = Control::default();
        let rational = RATIONAL.map(|(factors, sizes)| ("Q", factors, sizes));
        for (field, texts, sizes) in rational.into_iter().chain(ALGEBRAIC) {
            let factors = factors(field, texts);
            let mut model = factors[0].field().model(&factors, &control).unwrap();
            for _ in 0..3 {
                let mut places = std::iter::repeat_with(|| model.next_place(&control).unwrap());
                let place = places.find_map(|place| place.filter(|place| place.cost > 1.0));
                let splitting = model.splitting(&place.unwrap(), &control).unwrap().unwrap();
                let items = items(&*splitting);
                let classes = splitting.recombine(&items, 0, &control).unwrap().unwrap();
                assert_eq!(
                    class_sizes(&items, &classes),
                    sizes,
                    "{texts:?} over {field}"
                );
            }
        }
    }
}
