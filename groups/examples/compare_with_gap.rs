//! Prints a GAP program that recomputes what this crate finds for random groups of degree 8 to 30,
//! and reports each difference.
//!
//! ```text
//! cargo run --release -p galois-groups --example compare_with_gap -- 200 | gap -q -b
//! ```

use galois_groups::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const PRELUDE: &str = r#"SizeScreen([4096, 4096]);; checks := 0;; failures := 0;;
Check := function(what, ours, theirs)
  checks := checks + 1;
  if ours <> theirs then failures := failures + 1; Print(what, ": ", ours, " <> ", theirs, "\n"); fi;
end;;
Shape := function(x, n) return Reversed(SortedList(CycleLengths(x, [1 .. n]))); end;;
FixedCosets := function(g, h, x)
  return Sum(Filtered(ConjugacyClasses(h), c -> IsConjugate(g, x, Representative(c))), Size) * Size(Centralizer(g, x)) / Size(h);
end;;"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rounds: usize = std::env::args()
        .nth(1)
        .map_or(Ok(100), |text| text.parse())?;
    let (mut rng, stop) = (Xoshiro256PlusPlus::seed_from_u64(0), Stop::never());
    println!("{PRELUDE}");
    for _ in 0..rounds {
        let n = [8, 12, 16, 18, 20, 21, 24, 25, 27, 28, 30][rng.random_range(0..11)];
        let count = transitive_count(n).ok_or("no table")?;
        let numbers = [0; 2].map(|_| rng.random_range(1..=count - 2));
        let [g, k] = numbers.map(|number| transitive_group(n, number).ok_or("no group"));
        let (g, k) = (g?, k?);
        println!("g := {g};; k := {k};; n := {n};;");
        let check = |what: &str, ours: &dyn std::fmt::Display, theirs: &str| {
            println!("Check(\"{n}T{} {what}\", {ours}, {theirs});", numbers[0])
        };
        check("table", &g, &format!("TransitiveGroup(n, {})", numbers[0]));
        check("order", g.order(), "Size(g)");
        check(
            "derived subgroup",
            &g.derived_subgroup(),
            "DerivedSubgroup(g)",
        );
        check("blocks", &g.block_systems().len(), "Length(AllBlocks(g))");
        let meet = intersection(&g, &k, &stop)?;
        check("intersection", &meet, "Intersection(g, k)");
        check("core", &g.core(&meet)?, &format!("Core(g, {meet})"));
        let set: Vec<usize> = (0..n).filter(|_| rng.random()).collect();
        check(
            "set stabiliser",
            &set_stabiliser(&g, &set, &stop)?,
            &format!("Stabilizer(g, Set({set:?}, i -> i + 1), OnSets)"),
        );
        let a = g.random_element(&mut rng).pow(rng.random_range(1..4));
        let b = a.conjugate_by(&k.random_element(&mut rng));
        check(
            "centraliser",
            &centraliser(&g, &a, &stop)?,
            &format!("Centralizer(g, {a})"),
        );
        check(
            "conjugacy",
            &conjugating_element(&g, &a, &b, &stop)?.is_some(),
            &format!("RepresentativeAction(g, {a}, {b}) <> fail"),
        );
        let h = PermutationGroup::new(n, vec![a.clone(), g.random_element(&mut rng).pow(2)])?;
        if *h.order() < 3000 {
            let sigma = a.conjugate_by(&g.random_element(&mut rng));
            match short_cosets(&g, &h, &sigma, &stop) {
                Err(GroupError::Limit(_)) => check(
                    "refusal",
                    &true,
                    &format!("FixedCosets(g, {h}, {sigma}) > 4000000"),
                ),
                cosets => check(
                    "short cosets",
                    &cosets?.len(),
                    &format!("FixedCosets(g, {h}, {sigma})"),
                ),
            }
        }
        if *g.order() < 100_000 {
            let shape = a.cycle_type();
            let theirs = format!(
                "Sum(Filtered(ConjugacyClasses(g), c -> Shape(Representative(c), n) = {shape:?}), Size)"
            );
            check(
                "cycle types",
                &cycle_type_counts(&g, &stop)?[&shape],
                &theirs,
            );
        }
        if n <= 16 {
            check(
                "2-closure",
                &automorphisms_of_colouring(n, &g.orbitals(), &stop)?,
                "TwoClosure(g)",
            );
        }
    }
    println!("Print(checks, \" checks, \", failures, \" failures\\n\");");
    Ok(())
}
