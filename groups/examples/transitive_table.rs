//! Builds `data/transitive.bin` from the output of `scripts/export_transitive_groups.g`.
//!
//! ```text
//! cargo run --release -p galois-groups --example transitive_table -- transitive.txt groups/data/transitive.bin
//! ```

use galois_groups::{Permutation, PermutationGroup, Stop, encode_transitive_table};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use std::error::Error;

/// The same group on as few random generators as some tries can find.
fn regenerated(
    g: &PermutationGroup,
    rng: &mut Xoshiro256PlusPlus,
) -> Result<PermutationGroup, Box<dyn Error>> {
    let mut best = g.with_few_generators().generators().to_vec();
    let mut failures = 0;
    while failures < 3 && best.len() > 2 {
        let fewer: Vec<_> = (1..best.len()).map(|_| g.random_element(rng)).collect();
        let h = PermutationGroup::new(g.degree(), fewer.clone())?;
        if h.is_transitive() && h.order() == g.order() {
            best = fewer;
        } else {
            failures += 1;
        }
    }
    Ok(PermutationGroup::with_known_order(
        g.degree(),
        best,
        g.order().clone(),
    )?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output] = &arguments[..] else {
        return Err("usage: transitive_table INPUT OUTPUT".into());
    };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut lists = vec![vec![PermutationGroup::trivial(1)]];
    for line in std::fs::read_to_string(input)?.lines() {
        let numbers = line
            .split_whitespace()
            .map(str::parse)
            .collect::<Result<Vec<usize>, _>>()?;
        let [degree @ 2..32, number, ref images @ ..] = numbers[..] else {
            return Err(format!("bad line: {line}").into());
        };
        let generators = images.chunks(degree).map(|images| {
            Permutation::from_images(images.iter().map(|image| image.wrapping_sub(1)).collect())
        });
        let group = PermutationGroup::new(degree, generators.collect::<Result<_, _>>()?)?;
        lists.resize(lists.len().max(degree), Vec::new());
        lists[degree - 1].push(regenerated(&group, &mut rng)?);
        if lists[degree - 1].len() != number {
            return Err(format!("{degree}T{number} is out of order").into());
        }
    }
    Ok(std::fs::write(
        output,
        encode_transitive_table(&lists, &Stop::never())?,
    )?)
}
