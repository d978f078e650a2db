//! Searches the trinomials x^n + x + t over F_2(t) for groups other than S_n and A_n. The Mathieu
//! group M24 turns up at n = 24 (Conway, McKay and Trojan 2010).

use std::time::Duration;

use galois_engine::{FunctionField, Options, Result, galois_group_with};

fn main() -> Result<()> {
    let field = FunctionField::over_prime(2)?;
    let (x, t) = (field.variable(), field.polynomial([field.generator("t")?]));
    let options = Options::new().timeout(Duration::from_secs(60));
    for n in 3..=24 {
        let f = x.pow(n) + &x + &t;
        let galois = galois_group_with(&f, &options)?;
        if !galois.group().contains_alternating() {
            let name = galois.name().unwrap_or("a group");
            println!("{f}: {name} of order {}", galois.group().order());
        }
    }
    Ok(())
}
