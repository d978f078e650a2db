//! Names a simple group from its order, for the message that it is not in the table.

use crate::PermutationGroup;
use num_integer::gcd;
use rug::Integer;
use rug::ops::Pow;

/// The other groups that act on fewer than 500 points.
const OTHERS: [(u64, &str); 5] = [
    (175_560, "J1"),
    (4_245_696, "G2(3)"),
    (251_596_800, "G2(4)"),
    (898_128_000, "McL"),
    (495_766_656_000, "Co3"),
];

/// The order q^a (q^i - ε^i)··· of a classical group.
fn product(q: u32, a: u32, degrees: impl Iterator<Item = u32>, sign: i32) -> Integer {
    degrees.fold(Integer::from(q).pow(a), |order, i| {
        order * (Integer::from(q).pow(i) - sign.pow(i))
    })
}

fn classical(q: u32, d: u32) -> Vec<(String, Integer)> {
    let (m, positive_roots) = (d / 2, d * (d - 1) / 2);
    let mut groups = vec![
        (
            format!("PSL({d},{q})"),
            product(q, positive_roots, 2..=d, 1) / gcd(d, q - 1),
        ),
        (
            format!("PSU({d},{q})"),
            product(q, positive_roots, 2..=d, -1) / gcd(d, q + 1),
        ),
    ];
    if d.is_multiple_of(2) {
        let twin = if q % 2 == 1 && m > 2 {
            format!(" or Omega({},{q})", d + 1)
        } else {
            String::new()
        };
        groups.push((
            format!("PSp({d},{q}){twin}"),
            product(q, m * m, (2..=d).step_by(2), 1) / gcd(2, q - 1),
        ));
        for (symbol, sign) in [('+', 1), ('-', -1)] {
            let last: Integer = Integer::from(q).pow(m) - sign;
            let centre = gcd(4, last.mod_u(4));
            groups.push((
                format!("POmega{symbol}({d},{q})"),
                product(q, m * (m - 1), (2..d).step_by(2), 1) * last / centre,
            ));
        }
    }
    groups
}

pub(super) fn describe(simple: &PermutationGroup) -> String {
    let (order, degree) = (simple.order(), simple.degree() as u32);
    let is_prime_power = |&q: &u32| {
        (2..=q)
            .find(|&p| q.is_multiple_of(p))
            .is_some_and(|p| p.pow(q.ilog(p)) == q)
    };
    let fields = (2..degree)
        .filter(|&q| order.is_divisible_u(q))
        .filter(is_prime_power);
    let mut names = fields
        .flat_map(|q| (2..=degree.ilog(q) + 3).flat_map(move |d| classical(q, d)))
        .chain(OTHERS.map(|(order, name)| (name.to_string(), order.into())));
    names.find(|(_, size)| size == order).map_or_else(
        || format!("the simple group of order {order} on {degree} points"),
        |(name, _)| name,
    )
}
