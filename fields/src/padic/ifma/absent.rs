//! The signatures of the kernels, for processors on which they are never available.

fn unavailable() -> ! {
    unreachable!("the processor has no AVX-512")
}

pub mod residues {
    use super::unavailable;
    use crate::{Control, FieldError};

    pub struct Residues;

    impl Residues {
        pub fn new(_: &rug::Integer, _: usize, _: &[(usize, u64)], _: usize) -> Self {
            unavailable()
        }

        pub fn dot(&self, _: &mut [u64], _: &[u64], _: &[u64]) {
            unavailable()
        }

        pub fn scale(&self, _: &mut [u64], _: &[u64], _: &[u64]) {
            unavailable()
        }

        pub fn matrix(
            &self,
            _: usize,
            _: (&[u64], &[u64]),
            _: &[usize],
            _: &Control,
        ) -> Result<Vec<u64>, FieldError> {
            unavailable()
        }
    }
}

pub mod schoolbook {
    pub fn mul_range(_: &mut [u64], _: &[u64], _: &[u64], _: std::ops::Range<usize>) {
        super::unavailable()
    }
}

pub mod transform {
    use super::unavailable;

    pub fn length(_: usize) -> usize {
        unavailable()
    }

    pub fn mul(_: &mut [u64], _: &[u64], _: &[u64]) {
        unavailable()
    }

    pub struct Transformed;

    impl Transformed {
        pub fn new(_: &[u64], _: usize) -> Self {
            unavailable()
        }

        pub fn mul(&self, _: &mut [u64], _: &[u64]) {
            unavailable()
        }
    }
}
