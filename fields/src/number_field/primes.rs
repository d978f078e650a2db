//! The primes, in order.

/// The least prime above `n`. Places lie over small primes, so trial division is the quickest.
pub(super) fn next_prime(n: u32) -> Option<u32> {
    let is_prime = |&p: &u32| {
        let mut divisors = (3..=u32::from(u16::MAX))
            .step_by(2)
            .take_while(|d| d * d <= p);
        divisors.all(|d| p % d != 0)
    };
    if n < 2 {
        return Some(2);
    }
    (n.checked_add(1)? | 1..u32::MAX).step_by(2).find(is_prime)
}
