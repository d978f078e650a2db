//! The monodromy group of a rational map φ = p/q: the geometric group of p(x) - t·q(x).

use galois_engine::{Field, Options, Result, galois_group_with};

fn main() -> Result<()> {
    let field: Field = "Q(t)".parse()?;
    let t = field.polynomial([field.generator("t")?]);
    // The j-invariant as a function of Legendre's λ, and the Chebyshev map of degree 5.
    let maps = [
        ("256*(x^2 - x + 1)^3", "x^2*(x - 1)^2"),
        ("x^5 - 5*x^3 + 5*x", "1"),
    ];
    for (p, q) in maps {
        let fibre = field.parse(p)? - &t * &field.parse(q)?;
        let galois = galois_group_with(&fibre, &Options::new().geometric(true))?;
        println!("({p}) / ({q})");
        println!(
            "  arithmetic monodromy group of order {}",
            galois.group().order()
        );
        if let Some(monodromy) = galois.geometric() {
            println!(
                "  geometric monodromy group of order {}",
                monodromy.group().order()
            );
            println!(
                "  constant field of degree {}",
                monodromy.constant_field_degree()
            );
        }
    }
    Ok(())
}
