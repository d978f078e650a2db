//! Resultants and discriminants over Z, by subresultants (Collins, 1967).

use rug::ops::Pow;
use rug::{Assign, Integer};

use crate::{Control, FieldError};

/// The resultant of two polynomials with no zero on top, of which `a` has the higher degree.
pub(super) fn resultant(
    mut a: Vec<Integer>,
    mut b: Vec<Integer>,
    control: &Control,
) -> Result<Integer, FieldError> {
    let (mut g, mut h) = (Integer::from(1), Integer::from(1));
    let mut negative = false;
    loop {
        let Some(leading) = b.last() else {
            return Ok(Integer::new());
        };
        let (m, n) = (a.len() - 1, b.len() - 1);
        let gap = (m - n) as u32;
        negative ^= m % 2 == 1 && n % 2 == 1;
        if gap == 1 {
            g *= &h;
            h.assign(leading);
        } else {
            let power = Integer::from((&h).pow(gap - 1));
            g *= &power;
            g *= &h;
            h = Integer::from(leading.pow(gap)).div_exact(&power);
        }
        if n == 0 {
            return Ok(if negative { -h } else { h });
        }
        pseudo_remainder(&mut a, &b, control)?;
        if g != 1 {
            for c in &mut a {
                poll(c, control)?;
                c.div_exact_mut(&g);
            }
        }
        g.assign(leading);
        std::mem::swap(&mut a, &mut b);
    }
}

/// Reading the clock would cost more than arithmetic on a short number.
fn poll(operand: &Integer, control: &Control) -> Result<(), FieldError> {
    if operand.as_limbs().len() > 32 {
        control.check()
    } else {
        Ok(())
    }
}

/// Multiplies `a` by the leading coefficient of `b` once for each term of the quotient, and
/// replaces it by the remainder.
fn pseudo_remainder(
    a: &mut Vec<Integer>,
    b: &[Integer],
    control: &Control,
) -> Result<(), FieldError> {
    let (lower, leading) = (&b[..b.len() - 1], &b[b.len() - 1]);
    while a.len() >= b.len()
        && let Some(top) = a.pop()
    {
        if a.len() > 64 {
            control.check()?;
        }
        let shift = a.len() - lower.len();
        for (i, c) in a.iter_mut().enumerate() {
            poll(c, control)?;
            *c *= leading;
            if i >= shift {
                *c -= &top * &lower[i - shift];
            }
        }
    }
    while a.last().is_some_and(Integer::is_zero) {
        a.pop();
    }
    Ok(())
}

/// The discriminant of a polynomial that is not constant.
pub(super) fn discriminant(f: &[Integer], control: &Control) -> Result<Integer, FieldError> {
    let n = f.len() - 1;
    // Room for the subresultants of a small polynomial saves growing them word by word.
    let longest = f.iter().map(Integer::significant_bits).max().unwrap_or(0) as usize;
    let multiple = |i: usize, factor: u64| {
        let mut c = Integer::with_capacity((6 * (n - i) * (longest + 4) + 128).min(4096));
        c.assign(&f[i] * factor);
        c
    };
    let derivative = (1..=n).map(|i| multiple(i, i as u64)).collect();
    let product = resultant(
        (0..=n).map(|i| multiple(i, 1)).collect(),
        derivative,
        control,
    )?;
    let quotient = product.div_exact(&f[n]);
    Ok(if n % 4 >= 2 { -quotient } else { quotient })
}
