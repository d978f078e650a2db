//! A small rational number that makes roots integral, found without factoring.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::primes::next_prime;
use crate::{Control, FieldError};

/// Primes up to here are tried one by one.
const TRIAL_DIVISION: u32 = 256;

/// A coefficient of a monic polynomial, with the degree that it has in the roots.
type Weighted = (Integer, u32);

/// A positive `s` such that `s` times any root of these polynomials is an algebraic integer.
///
/// A prime divides its numerator only if it divides a leading coefficient. A prime divides its
/// denominator only if `may_shrink` and it divides every root, which makes it a bad prime if there
/// are two roots. So scaling spoils no good place. One scale serves all factors, since different scales could make the roots
/// of two factors meet.
pub(crate) fn integral_scale(
    polynomials: &[&[Integer]],
    may_shrink: bool,
    control: &Control,
) -> Result<Rational, FieldError> {
    let (mut numerators, mut denominators) = (Vec::new(), Vec::new());
    let mut common = Integer::new();
    for f in polynomials {
        let n = f.len() - 1;
        for (i, c) in f[..n].iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let mut numerator = c.clone();
            if !f[n].as_limbs().eq(&[1]) {
                control.check()?;
                let fraction = Rational::from((numerator, &f[n])).into_numer_denom();
                numerator = fraction.0;
                denominators.push((fraction.1, (n - i) as u32));
            }
            common.gcd_mut(&numerator);
            numerators.push((numerator, (n - i) as u32));
        }
    }
    let mut scale = Rational::from(1);
    for base in coprime_base(&denominators, control)? {
        let needed = denominators
            .iter()
            .map(|(c, weight)| valuation(c, &base).div_ceil(*weight));
        let exponent = needed.max().unwrap_or(0);
        scale *= base.pow(exponent);
    }
    if common > 1 && may_shrink {
        // The primes of `common` divide no denominator, so the two parts are independent.
        for (numerator, _) in &mut numerators {
            *numerator = part_over(numerator, &common);
        }
        for base in coprime_base(&numerators, control)? {
            let allowed = numerators
                .iter()
                .map(|(c, weight)| valuation(c, &base) / weight);
            let exponent = allowed.min().unwrap_or(0);
            scale /= base.pow(exponent);
        }
    }
    Ok(scale)
}

fn valuation(n: &Integer, base: &Integer) -> u32 {
    if n.is_divisible(base) {
        n.clone().remove_factor_mut(base)
    } else {
        0
    }
}

/// The largest divisor of `n` whose primes all divide `divisor`, which divides `n`.
fn part_over(n: &Integer, divisor: &Integer) -> Integer {
    let mut part = divisor.clone();
    loop {
        let larger = Integer::from(part.square_ref()).gcd(n);
        if larger == part {
            return part;
        }
        part = larger;
    }
}

/// Pairwise coprime numbers, none a perfect power, of whose powers each given number is a product.
fn coprime_base(numbers: &[Weighted], control: &Control) -> Result<Vec<Integer>, FieldError> {
    let mut pending: Vec<Integer> = numbers.iter().map(|(n, _)| n.clone()).collect();
    let mut base: Vec<Integer> = Vec::new();
    while let Some(n) = pending.pop() {
        if n == 1 {
            continue;
        }
        control.check()?;
        let divisors = base.iter().map(|b| Integer::from(b.gcd_ref(&n)));
        match divisors.enumerate().find(|(_, divisor)| *divisor != 1) {
            None => base.push(n),
            Some((i, divisor)) => {
                let parts = [base.swap_remove(i), n].map(|part| part.remove_factor(&divisor).0);
                pending.extend(parts);
                pending.push(divisor);
            }
        }
    }
    let mut refined = Vec::new();
    for mut n in base {
        for p in primes(TRIAL_DIVISION) {
            if n == 1 {
                break;
            } else if n.is_divisible_u(p) {
                refined.push(Integer::from(p));
                n.remove_factor_mut(&p.into());
            }
        }
        if n != 1 {
            refined.push(least_root(n, control)?);
        }
    }
    Ok(refined)
}

fn primes(limit: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(2), |&p| next_prime(p)).take_while(move |&p| p <= limit)
}

/// The least number of which `n > 1` is a power.
fn least_root(mut n: Integer, control: &Control) -> Result<Integer, FieldError> {
    let mut is_power = n.is_perfect_power();
    for exponent in primes(n.significant_bits()) {
        while is_power {
            control.check()?;
            let (root, remainder) = n.clone().root_rem(Integer::new(), exponent);
            if !remainder.is_zero() {
                break;
            }
            n = root;
            is_power = n.is_perfect_power();
        }
        if !is_power {
            break;
        }
    }
    Ok(n)
}
