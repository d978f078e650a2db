//! A homomorphism from a perfect group onto a simple one, by orbits, blocks and regular normal subgroups.

use crate::random::ProductReplacement;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;
use rug::ops::Pow;

/// By the theorem of O'Nan and Scott, a perfect primitive group of smaller degree is simple,
/// affine, or T × T acting on T. The first of another kind is A5 wr A5.
const PRODUCT_ACTION_DEGREE: usize = 3125;

enum Step {
    /// The action on disjoint sets, given by a point of each set and the set of each point.
    Sets {
        points: Vec<usize>,
        labels: Vec<usize>,
    },
    /// The retraction onto the stabiliser of 0, given by the element of a regular normal subgroup
    /// that takes each point to 0.
    Retraction(Vec<Permutation>),
}

impl Step {
    fn on_sets(degree: usize, sets: &[Vec<usize>]) -> Self {
        let mut labels = vec![0; degree];
        for (label, set) in sets.iter().enumerate() {
            set.iter().for_each(|&point| labels[point] = label);
        }
        Self::Sets {
            points: sets.iter().map(|set| set[0]).collect(),
            labels,
        }
    }

    fn apply(&self, g: &Permutation) -> Permutation {
        match self {
            Self::Sets { points, labels } => {
                Permutation::from_fn(points.len(), |i| labels[g.image(points[i])])
            }
            Self::Retraction(returns) => g * &returns[g.image(0)],
        }
    }
}

pub(super) struct Projection {
    steps: Vec<Step>,
    /// Simple and primitive. Its generators are the images of the given ones.
    pub(super) image: PermutationGroup,
}

impl Projection {
    /// The group must be perfect and not trivial.
    pub(super) fn new(perfect: &PermutationGroup, stop: &Stop) -> Result<Self, GroupError> {
        let (mut steps, mut image) = (Vec::new(), perfect.clone());
        while let Some(step) = next_step(&image, stop)? {
            let generators: Vec<_> = image.generators().iter().map(|g| step.apply(g)).collect();
            image = PermutationGroup::generated(generators[0].degree(), generators);
            steps.push(step);
        }
        Ok(Self { steps, image })
    }

    pub(super) fn apply(&self, g: &Permutation) -> Permutation {
        self.steps.iter().fold(g.clone(), |g, step| step.apply(&g))
    }
}

/// `None` if the group is simple and primitive.
fn next_step(group: &PermutationGroup, stop: &Stop) -> Result<Option<Step>, GroupError> {
    let degree = group.degree();
    let proper = group
        .orbits()
        .into_iter()
        .filter(|orbit| (2..degree).contains(&orbit.len()));
    if let Some(orbit) = proper.min_by_key(Vec::len) {
        let singletons: Vec<_> = orbit.into_iter().map(|point| vec![point]).collect();
        return Ok(Some(Step::on_sets(degree, &singletons)));
    }
    for point in 1..degree {
        stop.check()?;
        let blocks = group.block_system_joining(&[0, point]);
        if blocks.len() > 1 {
            return Ok(Some(Step::on_sets(degree, &blocks)));
        }
    }
    if group.contains_alternating() {
        return Ok(None);
    }
    if degree >= PRODUCT_ACTION_DEGREE {
        return Err(GroupError::Limit(format!(
            "the composition factors of a primitive group of degree {degree}"
        )));
    }
    let regular = match affine_prime(degree, group.order()) {
        Some(prime) => translations(group, prime, stop)?,
        None if *group.order() == degree * degree => direct_factor(group, stop)?,
        None => return Ok(None),
    };
    let mut returns: Vec<_> = regular.elements().collect();
    returns.sort_by_cached_key(|g| g.images().position(|image| image == 0));
    Ok(Some(Step::Retraction(returns)))
}

/// The prime p, if a perfect primitive group without A_n is affine over GF(p). The simple ones of
/// degree p^d, d > 1, are U4(2) on 27 points and L_e(q) on a projective space (Guralnick, 1983).
/// No perfect affine group of the same degree has the order of one of those.
fn affine_prime(degree: usize, order: &Integer) -> Option<usize> {
    let prime = (2..degree).find(|&p| degree.is_multiple_of(p))?;
    if prime.pow(degree.ilog(prime)) != degree || (degree == 27 && *order == 25920) {
        return None;
    }
    let is_projective = |q: usize| {
        let e = degree.ilog(q) + 1;
        (q.pow(e) - 1) / (q - 1) == degree && {
            let special = (2..=e).fold(Integer::from(q).pow(e * (e - 1) / 2), |product, i| {
                product * (q.pow(i) - 1)
            });
            special / num_integer::gcd(e as usize, q - 1) == *order
        }
    };
    (!(2..degree).any(is_projective)).then_some(prime)
}

/// The socle of a primitive affine group: its only abelian normal subgroup other than 1.
fn translations(
    group: &PermutationGroup,
    prime: usize,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let mut source = ProductReplacement::new(group.degree(), group.generators());
    loop {
        stop.check()?;
        // A power may be a translation, or have a scalar linear part, and then commutators are.
        let g = source.next().clone();
        let order = g.order();
        for divisor in [prime as u32, 2]
            .into_iter()
            .filter(|&divisor| order.is_divisible_u(divisor))
        {
            let power = g.pow_integer(&Integer::from(&order / divisor));
            for seed in [power.commutator(source.next()), power] {
                let is_free = seed
                    .images()
                    .enumerate()
                    .all(|(point, image)| point != image);
                if is_free && (0..6).all(|_| seed.commutes_with(&seed.conjugate_by(source.next())))
                {
                    let closure = group.normal_closure_of(vec![seed]);
                    if *closure.order() == group.degree() {
                        return Ok(closure);
                    }
                }
            }
        }
    }
}

/// One factor of T × T acting on T.
fn direct_factor(group: &PermutationGroup, stop: &Stop) -> Result<PermutationGroup, GroupError> {
    let mut source = ProductReplacement::new(group.degree(), group.generators());
    loop {
        stop.check()?;
        let g = source.next();
        let order = g.order();
        if order.is_even() {
            let closure = group.normal_closure_of(vec![g.pow_integer(&(order / 2))]);
            if *closure.order() == group.degree() {
                return Ok(closure);
            }
        }
    }
}
