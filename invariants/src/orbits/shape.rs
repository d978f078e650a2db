//! Monomials with a given pattern of exponents, packed into one integer each.

use galois_groups::Permutation;

/// A packed monomial; it has a meaning only with its [`Shape`].
pub(super) type Key = u128;

/// The monomials with `classes[0]` variables of the highest exponent, and so on down to 1.
#[derive(Clone)]
pub(super) struct Shape {
    classes: Vec<usize>,
    points: usize,
    /// The bits for one point in a sorted list, or `None` for one bit set of points per class.
    width: Option<u32>,
}

impl Shape {
    /// `None` if there are too few points, or the monomials do not fit in a key.
    pub fn new(points: usize, classes: &[usize]) -> Option<Self> {
        let arity: usize = classes.iter().sum();
        let width = (points * classes.len() > 128).then(|| points.next_power_of_two().ilog2());
        let fits = width.is_none_or(|width| arity * width as usize <= 128);
        (fits && arity <= points).then(|| Self {
            classes: classes.to_vec(),
            points,
            width,
        })
    }

    /// The shapes of degree 3 and more that are worth a search, by increasing degree.
    pub fn all(points: usize) -> impl Iterator<Item = Self> {
        #[rustfmt::skip]
        const CLASSES: &[&[usize]] = &[
            &[3], &[1, 1], &[4], &[1, 2], &[5], &[1, 3], &[6], &[1, 4], &[2, 2], &[1, 1, 1],
            &[7], &[1, 5], &[2, 3], &[1, 1, 2], &[8], &[2, 4], &[1, 1, 3], &[9], &[3, 3],
            &[1, 2, 2], &[10], &[1, 1, 1, 1], &[1, 1, 1, 2], &[12],
        ];
        CLASSES.iter().filter_map(move |c| Self::new(points, c))
    }

    pub fn classes(&self) -> &[usize] {
        &self.classes
    }

    /// The number of variables in a monomial.
    pub fn arity(&self) -> usize {
        self.classes.iter().sum()
    }

    pub fn exponents(&self) -> Vec<usize> {
        let descending = (1..=self.classes.len()).rev().zip(&self.classes);
        descending.flat_map(|(e, &size)| vec![e; size]).collect()
    }

    pub fn degree(&self) -> usize {
        self.exponents().iter().sum()
    }

    /// The number of monomials.
    pub fn count(&self) -> f64 {
        let repeats = self.classes.iter().flat_map(|&size| 1..=size);
        let ratios = repeats
            .enumerate()
            .map(|(i, r)| (self.points - i) as f64 / r as f64);
        ratios.product()
    }

    /// The shape without its last variable.
    pub fn parent(&self) -> Self {
        let mut parent = self.clone();
        if let Some(last) = parent.classes.pop() {
            parent.classes.extend((last > 1).then(|| last - 1));
        }
        parent
    }

    /// Packs distinct points, listed class by class. It may reorder them within a class.
    pub fn pack(&self, tuple: &mut [usize]) -> Key {
        let (mut key, mut start) = (0, 0);
        for (c, &size) in self.classes.iter().enumerate() {
            let class = &mut tuple[start..start + size];
            start += size;
            match self.width {
                None => class.iter().for_each(|p| key |= 1 << (c * self.points + p)),
                Some(width) => {
                    class.sort_unstable();
                    class.iter().for_each(|&p| key = key << width | p as Key);
                }
            }
        }
        key
    }

    /// Writes the points of a monomial, class by class and increasing within each.
    pub fn unpack(&self, mut key: Key, tuple: &mut [usize]) {
        match self.width {
            None => {
                let mut offset = 0;
                for point in tuple {
                    let bit = key.trailing_zeros() as usize;
                    offset += if bit >= offset + self.points {
                        self.points
                    } else {
                        0
                    };
                    *point = bit - offset;
                    key &= key - 1;
                }
            }
            Some(width) => {
                for point in tuple.iter_mut().rev() {
                    *point = key as usize & ((1 << width) - 1);
                    key >>= width;
                }
            }
        }
    }

    /// The image of an unpacked monomial; `scratch` has the same length.
    pub fn image(&self, tuple: &[usize], x: &Permutation, scratch: &mut [usize]) -> Key {
        for (image, &point) in scratch.iter_mut().zip(tuple) {
            *image = x.image(point);
        }
        self.pack(scratch)
    }
}
