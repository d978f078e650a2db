//! Programs and their encoding.

use galois_invariants::{Characteristic, Program, classical};

use crate::support::{Field, check_program};

#[test]
fn the_vandermonde_product_takes_two_registers_and_a_spare() {
    let program = classical::sqrt_disc(20, Characteristic::NotTwo);
    assert_eq!(
        (
            program.degree(),
            program.multiplications(),
            program.additions()
        ),
        (190, 189, 190)
    );
    assert!(program.registers() <= program.inputs() + 3);
    // The differences of 4, 3, 2, 1.
    let small = classical::sqrt_disc(4, Characteristic::NotTwo);
    assert_eq!(
        small.evaluate(&Field::Large, |i| [4 - i as u64, 0]),
        [12, 0]
    );
}

#[test]
fn damaged_bytes_give_a_sound_program_or_none() {
    let bytes = classical::sqrt_disc(4, Characteristic::Two).to_bytes();
    assert_eq!(Program::from_bytes(&[]), None);
    assert_eq!(Program::from_bytes(&bytes[..bytes.len() - 1]), None);
    assert_eq!(Program::from_bytes(&[0xff; 40]), None);
    for position in 0..bytes.len() {
        for byte in (0..24).chain([127, 128, 255]) {
            let mut damaged = bytes.clone();
            damaged[position] = byte;
            if let Some(program) = Program::from_bytes(&damaged) {
                check_program(&program);
            }
        }
    }
}
