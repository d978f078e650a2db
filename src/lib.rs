//! Proven Galois groups of polynomials.
