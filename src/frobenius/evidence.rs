//! What cycle types prove about the group of one polynomial.

use num_integer::gcd;
use rug::Integer;
use smallvec::{SmallVec, smallvec};

/// A number that depends only on the multiset of cycle lengths. Two types may share a key; a sieve
/// that looks keys up then keeps a subgroup that it could have excluded, which is harmless.
pub(crate) fn cycle_type_key(cycles: &[u32]) -> u32 {
    let mix = |length: u32| {
        let x = u64::from(length).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((x ^ (x >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
    };
    cycles.iter().fold(0, |key, &c| key.wrapping_add(mix(c)))
}

/// Facts about a permutation group, gathered from the cycle types of some of its elements.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub degree: usize,
    /// The keys of the distinct cycle types seen.
    pub keys: SmallVec<[u32; 16]>,
    /// An odd permutation was seen.
    pub odd: bool,
    /// Some element fixes one point and cycles through the others.
    long_cycle: bool,
    /// Some power of an element is a cycle that no primitive group but S_n and A_n contains.
    jordan_cycle: bool,
    /// The sizes below the degree that a stable set may still have.
    orbit_sizes: SmallVec<[u32; 16]>,
    /// The sizes that a non-trivial block may still have.
    block_sizes: SmallVec<[u32; 8]>,
    /// Divisors of the exponents of the group, of a point's stabiliser, and of some pairs'.
    exponents: [u64; 3],
    samples: usize,
    fixed_points: usize,
}

impl Evidence {
    pub fn new(degree: usize) -> Self {
        let n = degree as u32;
        Self {
            degree,
            keys: SmallVec::new(),
            odd: false,
            long_cycle: degree <= 2,
            jordan_cycle: degree <= 3,
            orbit_sizes: (1..=n / 2).collect(),
            block_sizes: (2..=n / 2).filter(|&size| n.is_multiple_of(size)).collect(),
            exponents: [1; 3],
            samples: 0,
            fixed_points: 0,
        }
    }

    pub fn add(&mut self, cycles: &[u32]) {
        let n = self.degree;
        self.samples += 1;
        self.fixed_points += cycles.iter().filter(|&&c| c == 1).count();
        let key = cycle_type_key(cycles);
        if self.keys.contains(&key) {
            return;
        }
        self.keys.push(key);
        self.odd |= (n - cycles.len()) % 2 == 1;
        self.long_cycle |= cycles.len() == 2 && cycles.contains(&1);
        self.add_orders(cycles);
        self.restrict_orbits(cycles);
        for (i, &length) in cycles.iter().enumerate() {
            let coprime = |(j, &other): (usize, &u32)| i == j || gcd(length, other) == 1;
            if length > 1 && cycles.iter().enumerate().all(coprime) {
                self.add_cycle(length);
            }
        }
    }

    /// The power by the length of a cycle fixes that cycle's points.
    fn add_orders(&mut self, cycles: &[u32]) {
        // Past a word, a smaller divisor does.
        let join = |a: u64, b: u64| (a / gcd(a, b)).checked_mul(b).unwrap_or(a);
        let order = cycles.iter().fold(1, |order, &c| join(order, c.into()));
        let [of_group, of_point, of_pair] = &mut self.exponents;
        *of_group = join(*of_group, order);
        let several_fixed = cycles.iter().filter(|&&c| c == 1).count() > 1;
        for &length in cycles {
            let of_power = order / gcd(order, length.into());
            *of_point = join(*of_point, of_power);
            if length > 1 || several_fixed {
                *of_pair = join(*of_pair, of_power);
            }
        }
    }

    /// A stable set is a union of cycles.
    fn restrict_orbits(&mut self, cycles: &[u32]) {
        let Some(&largest) = self.orbit_sizes.last() else {
            return;
        };
        let mut sums: SmallVec<[bool; 64]> = smallvec![false; largest as usize + 1];
        sums[0] = true;
        for &length in cycles {
            for sum in (length as usize..sums.len()).rev() {
                sums[sum] |= sums[sum - length as usize];
            }
        }
        self.orbit_sizes.retain(|size| sums[*size as usize]);
    }

    /// The group contains a single cycle of this length.
    fn add_cycle(&mut self, length: u32) {
        // A cycle lies in one block, or runs through whole blocks.
        self.block_sizes
            .retain(|size| length <= *size || length.is_multiple_of(*size));
        // Jordan for lengths 2 and 3. Jones (2014): a primitive group with a cycle contains A_n if
        // the cycle fixes three points, or fixes two while n - 1 is no prime power.
        let fixed = self.degree - length as usize;
        self.jordan_cycle |=
            length <= 3 || fixed >= 3 || (fixed == 2 && !is_prime_power(self.degree - 1));
    }

    /// Records that the polynomial is known to be irreducible.
    pub fn set_transitive(&mut self) {
        self.orbit_sizes.clear();
    }

    pub fn is_transitive(&self) -> bool {
        self.orbit_sizes.is_empty()
    }

    pub fn is_two_transitive(&self) -> bool {
        self.is_transitive() && self.long_cycle
    }

    /// Whether the group is proven to contain A_n.
    pub fn is_giant(&self) -> bool {
        self.is_transitive() && self.block_sizes.is_empty() && self.jordan_cycle
    }

    /// A guess that only steers the sampling: as many distinct types as S_n or A_n would show.
    pub fn looks_giant(&self) -> bool {
        self.degree > 12 && self.is_transitive() && self.keys.len() * 10 >= self.samples * 8
    }

    /// A guess that only orders the work. The mean number of fixed points is the number of orbits.
    pub fn looks_reducible(&self) -> bool {
        !self.is_transitive() && self.fixed_points * 2 > self.samples * 3
    }

    /// A divisor of the order of the group, if that is transitive.
    pub fn order_divisor(&self) -> Integer {
        let [of_group, of_point, _] = self.exponents.map(Integer::from);
        let divisor = (of_point * self.degree).lcm(&of_group);
        if self.long_cycle {
            divisor.lcm(&self.two_transitive_divisor())
        } else {
            divisor
        }
    }

    /// A divisor of the order of the group, if that is transitive on ordered pairs.
    pub fn two_transitive_divisor(&self) -> Integer {
        Integer::from(self.exponents[2]) * self.degree * (self.degree.max(2) - 1)
    }
}

fn is_prime_power(mut n: usize) -> bool {
    let Some(p) = (2..=n).find(|&p| n.is_multiple_of(p)) else {
        return false;
    };
    while n.is_multiple_of(p) {
        n /= p;
    }
    n == 1
}

#[cfg(test)]
mod tests {
    use galois_groups::{Stop, cycle_type_counts, transitive_count, transitive_group};

    use super::*;

    /// All the cycle types of a transitive group pass the test exactly when it contains A_n.
    #[test]
    fn only_giants_pass_the_giant_test() {
        for degree in 2..=11 {
            for number in 1..=transitive_count(degree).unwrap() {
                let group = transitive_group(degree, number).unwrap();
                let mut evidence = Evidence::new(degree);
                evidence.set_transitive();
                for cycles in cycle_type_counts(&group, &Stop::never()).unwrap().keys() {
                    evidence.add(cycles);
                }
                let label = format!("{degree}T{number}");
                assert_eq!(evidence.is_giant(), group.contains_alternating(), "{label}");
                assert_eq!(evidence.odd, !group.is_even(), "{label}");
                assert!(
                    group.order().is_divisible(&evidence.order_divisor()),
                    "{label}"
                );
            }
        }
    }

    #[test]
    fn incompatible_cycle_types_prove_transitivity() {
        let mut evidence = Evidence::new(4);
        evidence.add(&[2, 2]);
        assert!(!evidence.is_transitive());
        evidence.add(&[3, 1]);
        assert!(evidence.is_transitive());
    }
}
