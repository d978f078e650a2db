//! Arithmetic on bare coefficient vectors: from the constant term up, with no zero on top.

use crate::coefficient_field::CoefficientField;
use crate::value::Value;
use crate::{Control, FieldError};

pub(crate) fn trim<K: CoefficientField + ?Sized>(k: &K, a: &mut Vec<Value>) {
    while a.last().is_some_and(|top| k.is_zero(top)) {
        a.pop();
    }
}

pub(crate) fn add<K: CoefficientField + ?Sized>(k: &K, a: &[Value], b: &[Value]) -> Vec<Value> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut sum: Vec<_> = long.iter().zip(short).map(|(x, y)| k.add(x, y)).collect();
    sum.extend_from_slice(&long[short.len()..]);
    trim(k, &mut sum);
    sum
}

pub(crate) fn neg<K: CoefficientField + ?Sized>(k: &K, a: &[Value]) -> Vec<Value> {
    a.iter().map(|x| k.neg(x)).collect()
}

pub(crate) fn sub<K: CoefficientField + ?Sized>(k: &K, a: &[Value], b: &[Value]) -> Vec<Value> {
    let mut difference: Vec<_> = a.iter().zip(b).map(|(x, y)| k.sub(x, y)).collect();
    let common = difference.len();
    difference.extend_from_slice(&a[common..]);
    difference.extend(b[common..].iter().map(|y| k.neg(y)));
    trim(k, &mut difference);
    difference
}

pub(crate) fn scale<K: CoefficientField + ?Sized>(k: &K, a: &[Value], c: &Value) -> Vec<Value> {
    if k.is_zero(c) {
        return Vec::new();
    }
    (a.iter()
        .map(|x| if k.is_zero(x) { x.clone() } else { k.mul(x, c) }))
    .collect()
}

pub(crate) fn mul<K: CoefficientField + ?Sized>(k: &K, a: &[Value], b: &[Value]) -> Vec<Value> {
    match (a, b) {
        ([], _) | (_, []) => Vec::new(),
        ([c], other) | (other, [c]) => scale(k, other, c),
        _ => k.mul_polynomials(a, b),
    }
}

/// The product of two non-zero polynomials, term by non-zero term.
pub(crate) fn schoolbook<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
    b: &[Value],
) -> Vec<Value> {
    let mut product = vec![k.zero(); a.len() + b.len() - 1];
    let terms: Vec<_> = (b.iter().enumerate().filter(|(_, y)| !k.is_zero(y))).collect();
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !k.is_zero(x)) {
        for &(j, y) in &terms {
            let (term, sum) = (k.mul(x, y), &mut product[i + j]);
            *sum = if k.is_zero(sum) {
                term
            } else {
                k.add(sum, &term)
            };
        }
    }
    product
}

/// Replaces `a` by its remainder modulo the monic `b`, and returns the quotient.
pub(crate) fn divide_by_monic<K: CoefficientField + ?Sized>(
    k: &K,
    a: &mut Vec<Value>,
    b: &[Value],
) -> Vec<Value> {
    // The default control never stops the work.
    divide(k, a, b, &Control::default()).unwrap_or_default()
}

/// [`divide_by_monic`], with a deadline.
pub(crate) fn divide<K: CoefficientField + ?Sized>(
    k: &K,
    a: &mut Vec<Value>,
    b: &[Value],
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    let degree = b.len() - 1;
    if a.len() <= degree {
        return Ok(Vec::new());
    }
    for shift in (0..a.len() - degree).rev() {
        let (low, top) = a[shift..].split_at_mut(degree);
        if !k.is_zero(&top[0]) {
            control.check()?;
            for (x, y) in low.iter_mut().zip(b).filter(|(_, y)| !k.is_zero(y)) {
                *x = k.sub(x, &k.mul(&top[0], y));
            }
        }
    }
    let quotient = a.split_off(degree);
    trim(k, a);
    Ok(quotient)
}

/// Whether the monic `b` divides `a`.
pub(crate) fn divides<K: CoefficientField + ?Sized>(
    k: &K,
    b: &[Value],
    a: &[Value],
    control: &Control,
) -> Result<bool, FieldError> {
    let mut remainder = a.to_vec();
    divide(k, &mut remainder, b, control)?;
    Ok(remainder.is_empty())
}

/// The monic multiple, and the factor that makes it; `None` for zero.
pub(crate) fn monic<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
) -> Option<(Vec<Value>, Value)> {
    let (top, one) = (a.last()?, k.one());
    if *top == one {
        return Some((a.to_vec(), one));
    }
    let inverse = k.inverse(top)?;
    Some((scale(k, a, &inverse), inverse))
}

/// The monic greatest common divisor. Monic remainders are quotients of subresultants, so they
/// grow only linearly with the number of steps.
pub(crate) fn euclid<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
    b: &[Value],
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while let Some((divisor, _)) = monic(k, &b) {
        control.check()?;
        divide(k, &mut a, &divisor, control)?;
        b = std::mem::replace(&mut a, divisor);
    }
    Ok(a)
}

/// The product modulo the monic `m`.
pub(crate) fn mul_modulo<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
    b: &[Value],
    m: &[Value],
) -> Vec<Value> {
    let mut product = mul(k, a, b);
    divide_by_monic(k, &mut product, m);
    product
}

/// The inverse of `a` modulo `m`, if they are coprime.
pub(crate) fn inverse_modulo<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
    m: &[Value],
) -> Option<Vec<Value>> {
    // Each pair (r, s) has r = s * a modulo m.
    let (mut older, mut newer) = ((m.to_vec(), Vec::new()), (a.to_vec(), vec![k.one()]));
    loop {
        let (divisor, unit) = monic(k, &newer.0)?;
        let cofactor = scale(k, &newer.1, &unit);
        if divisor.len() == 1 {
            return Some(cofactor);
        }
        let quotient = divide_by_monic(k, &mut older.0, &divisor);
        newer = (older.0, sub(k, &older.1, &mul(k, &quotient, &cofactor)));
        older = (divisor, cofactor);
    }
}

pub(crate) fn derivative<K: CoefficientField + ?Sized>(k: &K, a: &[Value]) -> Vec<Value> {
    let mut derivative: Vec<_> = (a.iter().enumerate().skip(1))
        .map(|(i, x)| k.mul(x, &k.integer(&i.into())))
        .collect();
    trim(k, &mut derivative);
    derivative
}

pub(crate) fn evaluate<K: CoefficientField + ?Sized>(k: &K, a: &[Value], point: &Value) -> Value {
    (a.iter().rev()).fold(k.zero(), |sum, x| k.add(&k.mul(&sum, point), x))
}

/// `a(x + by)`, by Horner's rule on short polynomials and by halves on long ones.
pub(crate) fn shift<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
    by: &Value,
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    if a.len() > 24 {
        control.check()?;
        let (low, high) = a.split_at(a.len() / 2);
        let linear = [by.clone(), k.one()];
        let power = (0..=low.len().ilog2())
            .rev()
            .fold(vec![k.one()], |power, bit| {
                let square = mul(k, &power, &power);
                if low.len() >> bit & 1 == 1 {
                    mul(k, &square, &linear)
                } else {
                    square
                }
            });
        let high = mul(k, &shift(k, high, by, control)?, &power);
        return Ok(add(k, &shift(k, low, by, control)?, &high));
    }
    let mut a = a.to_vec();
    trim(k, &mut a);
    for start in 1..a.len() {
        for i in (start..a.len()).rev() {
            a[i - 1] = k.add(&a[i - 1], &k.mul(&a[i], by));
        }
    }
    Ok(a)
}

/// A power of an element.
pub(crate) fn power<K: CoefficientField + ?Sized>(k: &K, base: &Value, exponent: u64) -> Value {
    let Some(top) = exponent.checked_ilog2() else {
        return k.one();
    };
    (0..top).rev().fold(base.clone(), |power, bit| {
        let square = k.mul(&power, &power);
        if exponent >> bit & 1 == 1 {
            k.mul(&square, base)
        } else {
            square
        }
    })
}

/// The resultant, by Euclid's algorithm.
pub(crate) fn resultant<K: CoefficientField + ?Sized>(
    k: &K,
    a: &[Value],
    b: &[Value],
    control: &Control,
) -> Result<Value, FieldError> {
    let (mut a, mut b, mut result) = (a.to_vec(), b.to_vec(), k.one());
    while let (Some(m), Some((divisor, _))) = (a.len().checked_sub(1), monic(k, &b)) {
        control.check()?;
        let n = b.len() - 1;
        // Res(a, b) = (-1)^(mn) lc(b)^m Res(monic b, a mod b).
        result = k.mul(&result, &power(k, &b[n], m as u64));
        if n == 0 {
            return Ok(result);
        }
        if m * n % 2 == 1 {
            result = k.neg(&result);
        }
        divide(k, &mut a, &divisor, control)?;
        b = std::mem::replace(&mut a, divisor);
    }
    Ok(k.zero())
}
