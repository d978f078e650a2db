//! The two worked examples of Stauduhar (1973), by his own route: complex roots.

use galois_engine::{Field, Method, Options, Outcome, Result, galois_group_with};

fn main() -> Result<()> {
    let examples = [
        ("x^6 - 42*x^4 + 80*x^3 + 441*x^2 - 1680*x + 4516", 6),
        ("x^6 - 32*x^4 + 160*x^3 - 320*x^2 + 384*x - 256", 24),
    ];
    for (text, published_order) in examples {
        let f = Field::rationals().parse(text)?;
        let galois = galois_group_with(&f, &Options::new().method(Method::Complex))?;
        println!("{f}");
        for (number, root) in (1..).zip(galois.roots(16)?) {
            println!("  root {number}: {} over {}", root.value, root.scale);
        }
        for step in galois
            .steps()
            .iter()
            .filter(|s| s.outcome() != Outcome::Excluded)
        {
            println!(
                "  within a group of order {}: {}",
                step.group().order(),
                step.reason()
            );
        }
        assert_eq!(*galois.group().order(), published_order);
        println!("  order {published_order}, as in the paper");
    }
    Ok(())
}
