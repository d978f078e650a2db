//! What stands for the AVX-512 kernels on other processors: nothing here can be made or called.

pub(super) fn is_available() -> bool {
    false
}

pub(super) enum Residues {}

impl Residues {
    pub const MOST_TERMS: usize = usize::MAX;
    pub const MOST_BITS: usize = 0;

    pub fn new(_: &rug::Integer, _: usize, _: &[(usize, u64)], _: usize) -> Self {
        unreachable!("the instructions are not available")
    }

    pub fn dot(&self, _: &mut [u64], _: &[u64], _: &[u64]) {
        match *self {}
    }

    pub fn matrix(
        &self,
        _: usize,
        _: (&[u64], &[u64]),
        _: &[usize],
        _: &crate::Control,
    ) -> Result<Vec<u64>, crate::FieldError> {
        match *self {}
    }
}

pub(super) mod schoolbook {
    pub const LONGEST: usize = 0;

    pub fn mul_range(_: &mut [u64], _: &[u64], _: &[u64], _: std::ops::Range<usize>) {
        unreachable!("the instructions are not available")
    }
}

pub(super) mod transform {
    pub const LONGEST: usize = 0;

    pub fn length(words: usize) -> usize {
        words
    }

    pub fn mul(_: &mut [u64], _: &[u64], _: &[u64]) {
        unreachable!("the instructions are not available")
    }

    pub enum Transformed {}

    impl Transformed {
        pub fn new(_: &[u64], _: usize) -> Self {
            unreachable!("the instructions are not available")
        }

        pub fn mul(&self, _: &mut [u64], _: &[u64]) {
            match *self {}
        }
    }
}
