//! The Galois group of a polynomial over F_2(t).

use galois_engine::{FunctionField, Result, galois_group};

fn main() -> Result<()> {
    let field = FunctionField::over_prime(2)?;
    let f = field.parse("x^8 + x^4 + x + t")?;
    let galois = galois_group(&f)?;

    if let Some(label) = galois.label() {
        println!(
            "{f} has the group {label}, of order {}",
            galois.group().order()
        );
    }
    for generator in galois.group().generators() {
        println!("generator {generator}");
    }
    println!("proven: {}", galois.is_proven());
    Ok(())
}
