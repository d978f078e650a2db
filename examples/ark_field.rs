//! F_p(t) straight from an ark-ff prime field: here the 255-bit scalar field of BLS12-381.

use ark_ff::{Fp256, MontBackend, MontConfig};
use galois_engine::{FunctionField, Result, galois_group};

#[derive(MontConfig)]
#[modulus = "52435875175126190479447740508185965837690552500527637822603658699938581184513"]
#[generator = "7"]
struct ScalarConfig;
type Scalar = Fp256<MontBackend<ScalarConfig, 4>>;

fn main() -> Result<()> {
    let field = FunctionField::over_ark::<Scalar>()?;
    let shift = field.ark_element(-Scalar::from(5u64))?;
    let constant = field.polynomial([field.generator("t")? + shift]);
    // The field holds the 8th roots of unity and lacks the 5th, so Kummer theory gives C8 and F20.
    for n in [8, 5] {
        let galois = galois_group(&(field.variable().pow(n) - &constant))?;
        println!("x^{n} - (t - 5): {}", galois.name().unwrap_or("unnamed"));
    }
    Ok(())
}
