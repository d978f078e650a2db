//! Stauduhar's numeric path over Q (1973), made rigorous: the roots are certified complex balls,
//! and complex conjugation is the known element of the Galois group.

mod approximation;
mod model;
mod roots;
mod splitting;
#[cfg(test)]
mod tests;
