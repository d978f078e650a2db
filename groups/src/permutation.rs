//! Permutations of `0..n`, acting on the right.

use crate::GroupError;
use rug::Integer;
use smallvec::{SmallVec, smallvec};
use std::fmt;
use std::ops::{Mul, MulAssign};

/// The most points that a permutation can act on.
pub const MAX_DEGREE: usize = u16::MAX as usize;

pub(crate) type Point = u16;
/// A list of points that needs no allocation up to degree 32.
pub(crate) type Points = SmallVec<[Point; 32]>;

/// A permutation of the points `0..degree`. The product `&a * &b` applies `a` first.
///
/// As with slices, a point out of range panics; so does a product of different degrees.
///
/// ```
/// use galois_groups::Permutation;
/// let a = Permutation::from_cycles(3, &[&[0, 1]])?;
/// let b = Permutation::from_images(vec![0, 2, 1])?;
/// assert_eq!((&a * &b).to_string(), "(1,3,2)");
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Permutation(Points);

impl Clone for Permutation {
    #[inline]
    fn clone(&self) -> Self {
        Self::from_slice(&self.0)
    }
}

pub(crate) fn check_size(degree: usize) -> Result<(), GroupError> {
    if degree > MAX_DEGREE {
        return Err(GroupError::Limit(format!(
            "a permutation of {degree} points"
        )));
    }
    Ok(())
}

impl Permutation {
    /// The identity on `degree` points. Panics past [`MAX_DEGREE`].
    pub fn identity(degree: usize) -> Self {
        assert!(degree <= MAX_DEGREE, "degree {degree} is past MAX_DEGREE");
        Self::from_fn(degree, |i| i)
    }

    /// The permutation that takes `i` to `images[i]`.
    pub fn from_images(images: Vec<usize>) -> Result<Self, GroupError> {
        let degree = images.len();
        check_size(degree)?;
        check_distinct(degree, images.iter().copied())?;
        Ok(Self::from_fn(degree, |i| images[i]))
    }

    /// The product of disjoint cycles on the points `0..degree`.
    pub fn from_cycles(degree: usize, cycles: &[&[usize]]) -> Result<Self, GroupError> {
        check_size(degree)?;
        check_distinct(
            degree,
            cycles.iter().flat_map(|cycle| cycle.iter().copied()),
        )?;
        let mut result = Self::identity(degree);
        for cycle in cycles {
            for (i, &point) in cycle.iter().enumerate() {
                result.0[point] = cycle[(i + 1) % cycle.len()] as Point;
            }
        }
        Ok(result)
    }

    /// The caller guarantees that `image` is a bijection of `0..degree`.
    #[inline]
    pub(crate) fn from_fn(degree: usize, mut image: impl FnMut(usize) -> usize) -> Self {
        let mut points: Points = smallvec![0; degree];
        for (i, point) in points.iter_mut().enumerate() {
            *point = image(i) as Point;
        }
        Self(points)
    }

    #[inline]
    pub(crate) fn from_slice(images: &[Point]) -> Self {
        Self(Points::from_slice(images))
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[Point] {
        &self.0
    }

    #[inline]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [Point] {
        &mut self.0
    }

    /// Multiplies on the right by the permutation with the given images.
    #[inline]
    pub(crate) fn then(&mut self, images: &[Point]) {
        for point in self.0.iter_mut() {
            *point = images[*point as usize];
        }
    }

    /// The product of the permutations with the given images.
    #[inline]
    pub(crate) fn product(first: &[Point], second: &[Point]) -> Self {
        let mut result = Self::from_slice(first);
        result.then(second);
        result
    }

    /// The number of points, moved or not.
    #[inline]
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// The image of a point.
    #[inline]
    pub fn image(&self, point: usize) -> usize {
        self.0[point] as usize
    }

    /// The images of `0..degree`, in order.
    pub fn images(
        &self,
    ) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone + '_ {
        self.0.iter().map(|&point| point as usize)
    }

    /// The inverse permutation.
    pub fn inverse(&self) -> Self {
        let mut result = self.clone();
        let images = result.as_mut_slice();
        for (i, image) in self.images().enumerate() {
            images[image] = i as Point;
        }
        result
    }

    /// A power, in time linear in the degree.
    pub fn pow(&self, exponent: i64) -> Self {
        self.rotate_cycles(|length| exponent.rem_euclid(length as i64) as usize)
    }

    /// A power with an exponent of any size.
    #[doc(hidden)]
    pub fn pow_integer(&self, exponent: &Integer) -> Self {
        self.rotate_cycles(|length| exponent.mod_u(length as u32) as usize)
    }

    fn rotate_cycles(&self, shift: impl Fn(usize) -> usize) -> Self {
        let mut result = self.clone();
        self.for_each_cycle(|cycle| {
            let (head, tail) = cycle.split_at(shift(cycle.len()));
            for (&point, &image) in cycle.iter().zip(tail.iter().chain(head)) {
                result.0[point as usize] = image;
            }
        });
        result
    }

    /// The conjugate c⁻¹·self·c, which takes `c(i)` to `c(self(i))`.
    pub fn conjugate_by(&self, c: &Self) -> Self {
        assert_eq!(
            self.degree(),
            c.degree(),
            "permutations of different degrees"
        );
        let mut result = self.clone();
        let (images, c) = (result.as_mut_slice(), c.as_slice());
        for (&point, image) in c.iter().zip(self.images()) {
            images[point as usize] = c[image];
        }
        result
    }

    /// The commutator self⁻¹·other⁻¹·self·other.
    pub fn commutator(&self, other: &Self) -> Self {
        &self.inverse() * &self.conjugate_by(other)
    }

    /// Whether the two products with `other` agree.
    pub fn commutes_with(&self, other: &Self) -> bool {
        self.images()
            .zip(other.images())
            .all(|(a, b)| other.0[a] == self.0[b])
    }

    /// Whether no point moves.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.first_moved_point().is_none()
    }

    #[inline]
    pub(crate) fn first_moved_point(&self) -> Option<usize> {
        self.0
            .iter()
            .enumerate()
            .position(|(i, &image)| i != image as usize)
    }

    /// Whether this is a product of an even number of transpositions.
    pub fn is_even(&self) -> bool {
        let mut transpositions = 0;
        self.for_each_cycle(|cycle| transpositions += cycle.len() - 1);
        transpositions % 2 == 0
    }

    /// The least positive exponent that gives the identity.
    pub fn order(&self) -> Integer {
        let mut order = Integer::from(1);
        self.for_each_cycle(|cycle| order.lcm_u_mut(cycle.len() as u32));
        order
    }

    /// All cycles, fixed points included. Each starts at its least point, and those ascend.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut cycles = Vec::new();
        self.for_each_cycle(|cycle| cycles.push(cycle.iter().map(|&p| p as usize).collect()));
        cycles
    }

    /// The lengths of all cycles, descending, with a 1 for each fixed point.
    pub fn cycle_type(&self) -> Vec<u32> {
        let mut lengths = Vec::new();
        self.for_each_cycle(|cycle| lengths.push(cycle.len() as u32));
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths
    }

    #[inline]
    pub(crate) fn for_each_cycle(&self, mut visit: impl FnMut(&[Point])) {
        const SEEN: Point = Point::MAX;
        let (mut images, mut cycle) = (self.clone(), self.clone());
        let (images, cycle) = (images.as_mut_slice(), cycle.as_mut_slice());
        for start in 0..images.len() {
            let (mut point, mut length) = (start, 0);
            while images[point] != SEEN {
                cycle[length] = point as Point;
                length += 1;
                point = std::mem::replace(&mut images[point], SEEN) as usize;
            }
            if length > 0 {
                visit(&cycle[..length]);
            }
        }
    }

    /// Acts as `self` on the first points and as `other` on the rest.
    pub(crate) fn direct_sum(&self, other: &Self) -> Self {
        let n = self.degree();
        Self::from_fn(n + other.degree(), |i| {
            if i < n {
                self.image(i)
            } else {
                n + other.image(i - n)
            }
        })
    }

    /// The action on an invariant interval of points.
    pub(crate) fn summand(&self, start: usize, degree: usize) -> Self {
        Self::from_fn(degree, |i| self.image(start + i) - start)
    }
}

fn check_distinct(degree: usize, points: impl Iterator<Item = usize>) -> Result<(), GroupError> {
    let mut seen: SmallVec<[bool; 128]> = smallvec![false; degree];
    for point in points {
        match seen.get_mut(point) {
            None => {
                return Err(GroupError::NotAPermutation(format!(
                    "the point {point} is not below {degree}"
                )));
            }
            Some(true) => {
                return Err(GroupError::NotAPermutation(format!(
                    "the point {point} occurs twice"
                )));
            }
            Some(flag) => *flag = true,
        }
    }
    Ok(())
}

impl Mul for &Permutation {
    type Output = Permutation;

    #[inline]
    fn mul(self, other: Self) -> Permutation {
        let mut result = self.clone();
        result *= other;
        result
    }
}

impl MulAssign<&Permutation> for Permutation {
    #[inline]
    fn mul_assign(&mut self, other: &Permutation) {
        assert_eq!(
            self.degree(),
            other.degree(),
            "permutations of different degrees"
        );
        self.then(&other.0);
    }
}

/// Cycles on the points `1..=degree`, as GAP and Magma read them.
impl fmt::Display for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identity() {
            return f.write_str("()");
        }
        for cycle in self.cycles().iter().filter(|cycle| cycle.len() > 1) {
            let points: Vec<String> = cycle.iter().map(|point| (point + 1).to_string()).collect();
            write!(f, "({})", points.join(","))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
