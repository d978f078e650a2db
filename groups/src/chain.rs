//! Stabiliser chains: the deterministic algorithm of Sims (1970), and the randomised one, which
//! is accepted only when it reaches a proven bound on the order.

use crate::Permutation;
use crate::permutation::Point;
use crate::random::{Generator, ProductReplacement, below, seeded};
use rand_xoshiro::rand_core::RngCore;
use rug::Integer;
use smallvec::SmallVec;

const ABSENT: Point = Point::MAX;

/// The orbit of one base point under the stabiliser of the earlier ones.
#[derive(Clone)]
pub(crate) struct Level {
    degree: usize,
    /// Starts with the base point.
    orbit: SmallVec<[Point; 32]>,
    /// The place of each point in the orbit. Empty until the base point moves.
    place: Vec<Point>,
    /// For each point of the orbit, an element that takes the base point there, then its inverse.
    transversal: Vec<Point>,
    /// Indices of strong generators that generate the group of this level.
    generators: SmallVec<[u32; 12]>,
}

impl Level {
    fn new(degree: usize, base: usize) -> Self {
        let orbit = SmallVec::from_slice(&[base as Point]);
        Self {
            degree,
            orbit,
            place: Vec::new(),
            transversal: Vec::new(),
            generators: SmallVec::new(),
        }
    }

    #[inline]
    pub(crate) fn base(&self) -> usize {
        self.orbit[0] as usize
    }

    #[inline]
    pub(crate) fn orbit(&self) -> &[Point] {
        &self.orbit
    }

    #[inline]
    pub(crate) fn place(&self, point: usize) -> Option<usize> {
        self.place
            .get(point)
            .filter(|&&place| place != ABSENT)
            .map(|&place| place as usize)
    }

    /// An element that takes the base point to `orbit()[place]`.
    #[inline]
    pub(crate) fn forward(&self, place: usize) -> &[Point] {
        &self.transversal[2 * place * self.degree..][..self.degree]
    }

    /// The inverse of `forward(place)`.
    #[inline]
    pub(crate) fn backward(&self, place: usize) -> &[Point] {
        &self.transversal[(2 * place + 1) * self.degree..][..self.degree]
    }

    /// Adds a generator and closes the orbit. Reports each pair (place, generator) that is new
    /// and found no new point: those give the Schreier generators.
    fn add(&mut self, strong: &[Permutation], index: usize, mut closed: impl FnMut(usize, usize)) {
        let (n, base) = (self.degree, self.base());
        self.generators.push(index as u32);
        if self.place.is_empty() {
            if strong[index].image(base) == base {
                return closed(0, index);
            }
            self.place = vec![ABSENT; n];
            self.place[base] = 0;
            self.transversal.reserve(8 * n);
            self.transversal.extend(0..n as Point);
            self.transversal.extend_from_within(..);
        }
        let (known, mut place) = (self.orbit.len(), 0);
        while place < self.orbit.len() {
            let first = if place < known {
                self.generators.len() - 1
            } else {
                0
            };
            for &index in &self.generators[first..] {
                let g = strong[index as usize].as_slice();
                let image = g[self.orbit[place] as usize];
                if self.place[image as usize] != ABSENT {
                    closed(place, index as usize);
                    continue;
                }
                self.place[image as usize] = self.orbit.len() as Point;
                self.orbit.push(image);
                let end = self.transversal.len();
                self.transversal
                    .extend_from_within(2 * place * n..2 * (place + 1) * n);
                let (forward, backward) = self.transversal[end..].split_at_mut(n);
                for (i, point) in forward.iter_mut().enumerate() {
                    *point = g[*point as usize];
                    backward[*point as usize] = i as Point;
                }
            }
            place += 1;
        }
    }

    /// Divides `g` by the transversal, so that it fixes the base point.
    #[inline]
    pub(crate) fn strip(&self, g: &mut Permutation) -> bool {
        let base = self.base();
        let image = g.image(base);
        image == base
            || self
                .place(image)
                .map(|place| g.then(self.backward(place)))
                .is_some()
    }
}

/// A base and strong generating set. In a finished chain every level has an orbit of two points
/// or more.
#[derive(Clone)]
pub(crate) struct Chain {
    degree: usize,
    levels: Vec<Level>,
    strong: Vec<Permutation>,
}

impl Chain {
    /// The chain of the trivial group, whose base will start with `prefix`.
    pub(crate) fn empty(degree: usize, prefix: &[usize]) -> Self {
        let levels = prefix
            .iter()
            .map(|&base| Level::new(degree, base))
            .collect();
        Self {
            degree,
            levels,
            strong: Vec::new(),
        }
    }

    /// The chain of the group generated. Its base starts with those points of `prefix` that the
    /// earlier ones do not fix. `bound` must be at least the order; if equal, it saves time.
    pub(crate) fn new(
        degree: usize,
        generators: &[Permutation],
        prefix: &[usize],
        bound: Option<&Integer>,
    ) -> Self {
        if let Some(chain) = bound.and_then(|bound| {
            Self::reaching(degree, generators, prefix, bound, 24 + generators.len())
        }) {
            return chain;
        }
        let mut chain = Self::empty(degree, prefix);
        let mut rng = seeded();
        for g in generators {
            chain.extend_level(0, g.clone(), &mut rng);
        }
        chain.finished()
    }

    /// Sifts random elements until the chain shows `order` elements, or `patience` in a row fail
    /// to enlarge it.
    pub(crate) fn reaching(
        degree: usize,
        generators: &[Permutation],
        prefix: &[usize],
        order: &Integer,
        patience: usize,
    ) -> Option<Self> {
        let mut chain = Self::empty(degree, prefix);
        for g in generators {
            chain.absorb(g.clone());
        }
        let mut source = None;
        let random = || {
            source
                .get_or_insert_with(|| ProductReplacement::new(degree, generators))
                .next()
                .clone()
        };
        chain
            .grow(order, patience, random)
            .then(|| chain.finished())
    }

    /// Absorbs elements until there are exactly `order`. False if it stalls or overshoots.
    pub(crate) fn grow(
        &mut self,
        order: &Integer,
        patience: usize,
        mut random: impl FnMut() -> Permutation,
    ) -> bool {
        // The exact product is formed only near the end.
        let (mantissa, exponent) = order.to_f64_exp();
        let nearly = mantissa * 2f64.powi(exponent.min(1000) as i32) * 0.999;
        loop {
            if self
                .levels
                .iter()
                .map(|level| level.orbit.len() as f64)
                .product::<f64>()
                >= nearly
            {
                let reached = self.order();
                if reached >= *order {
                    return reached == *order;
                }
            }
            if !(0..patience).any(|_| self.absorb(random())) {
                return false;
            }
        }
    }

    /// The same group on a base that starts with `prefix`.
    pub(crate) fn rebased(&self, prefix: &[usize]) -> Self {
        self.rebased_from(0, prefix)
    }

    /// The group of level `depth`, on a base that starts with `prefix`.
    pub(crate) fn rebased_from(&self, depth: usize, prefix: &[usize]) -> Self {
        let mut chain = Self::empty(self.degree, prefix);
        let mut rng = seeded();
        chain.grow(&self.order_from(depth), usize::MAX, || {
            self.random_from(depth, &mut rng)
        });
        chain.finished()
    }

    /// The orbit and transversal of any point under the group of level `depth`.
    pub(crate) fn level_at(&self, depth: usize, point: usize) -> Level {
        let mut level = Level::new(self.degree, point);
        for &index in &self.levels[depth].generators {
            level.add(&self.strong, index as usize, |_, _| ());
        }
        level
    }

    fn finished(mut self) -> Self {
        self.levels.retain(|level| level.orbit.len() > 1);
        self
    }

    /// Sifts `g` and keeps what is left, with no check of Schreier generators. Returns whether
    /// the chain grew.
    pub(crate) fn absorb(&mut self, mut g: Permutation) -> bool {
        let depth = self.sift(0, &mut g);
        if depth == self.levels.len() {
            let Some(base) = g.first_moved_point() else {
                return false;
            };
            self.levels.push(Level::new(self.degree, base));
        }
        self.strong.push(g);
        for level in &mut self.levels[..=depth] {
            level.add(&self.strong, self.strong.len() - 1, |_, _| ());
        }
        true
    }

    /// Enlarges a complete chain to the complete chain of the group with `g` adjoined. Returns
    /// whether `g` was new.
    pub(crate) fn extend(&mut self, g: &Permutation) -> bool {
        self.extend_level(0, g.clone(), &mut seeded())
    }

    /// The recursion of Knuth (1991): the levels from `depth` on are complete before and after.
    fn extend_level(&mut self, depth: usize, g: Permutation, rng: &mut Generator) -> bool {
        let mut residue = g.clone();
        if self.sift(depth, &mut residue) == self.levels.len() {
            let Some(base) = residue.first_moved_point() else {
                return false;
            };
            if depth == self.levels.len() {
                self.levels.push(Level::new(self.degree, base));
            }
        }
        self.strong.push(g);
        let mut pairs: SmallVec<[(u32, u32); 32]> = SmallVec::new();
        self.levels[depth].add(&self.strong, self.strong.len() - 1, |place, index| {
            pairs.push((place as u32, index as u32))
        });
        // Random elements of the stabiliser go first, so that the next level needs few generators.
        if pairs.len() > 6 {
            let mut walk = Permutation::identity(self.degree);
            for _ in 0..2 {
                let level = &self.levels[depth];
                for &index in level.generators.iter().chain(&level.generators) {
                    if level.orbit.len() > 1 {
                        walk.then(level.forward(below(rng, level.orbit.len())));
                    }
                    walk.then(self.strong[index as usize].as_slice());
                }
                level.strip(&mut walk);
                self.extend_level(depth + 1, walk.clone(), rng);
            }
        }
        for (place, index) in pairs {
            let (level, g) = (&self.levels[depth], &self.strong[index as usize]);
            let mut schreier = if place == 0 {
                g.clone()
            } else {
                Permutation::product(level.forward(place as usize), g.as_slice())
            };
            level.strip(&mut schreier);
            self.extend_level(depth + 1, schreier, rng);
        }
        true
    }

    /// Strips `g` from level `depth` on. Returns the level where that fails, or the length.
    #[inline]
    pub(crate) fn sift(&self, depth: usize, g: &mut Permutation) -> usize {
        depth
            + self.levels[depth..]
                .iter()
                .take_while(|level| level.strip(g))
                .count()
    }

    pub(crate) fn contains(&self, g: &Permutation) -> bool {
        let mut residue = g.clone();
        self.sift(0, &mut residue) == self.levels.len() && residue.is_identity()
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn levels(&self) -> &[Level] {
        &self.levels
    }

    pub(crate) fn base(&self) -> Vec<usize> {
        self.levels.iter().map(Level::base).collect()
    }

    /// Generators of the stabiliser of the first `depth` base points.
    pub(crate) fn generators(&self, depth: usize) -> impl Iterator<Item = &Permutation> + Clone {
        let indices = self
            .levels
            .get(depth)
            .map_or(&[][..], |level| &level.generators);
        indices.iter().map(|&index| &self.strong[index as usize])
    }

    pub(crate) fn order(&self) -> Integer {
        self.order_from(0)
    }

    pub(crate) fn order_from(&self, depth: usize) -> Integer {
        self.levels[depth..]
            .iter()
            .fold(Integer::from(1), |order, level| {
                order * level.orbit.len() as u32
            })
    }

    /// The chain of the stabiliser of the first `depth` base points.
    pub(crate) fn into_tail(mut self, depth: usize) -> Self {
        self.levels.drain(..depth);
        self
    }

    /// A uniformly random element of the stabiliser of the first `depth` base points.
    pub(crate) fn random_from<R: RngCore + ?Sized>(
        &self,
        depth: usize,
        rng: &mut R,
    ) -> Permutation {
        let mut g = Permutation::identity(self.degree);
        for level in &self.levels[depth..] {
            let place = below(rng, level.orbit.len());
            if place > 0 {
                g.then(level.backward(place));
            }
        }
        g
    }

    /// Replaces `g` by the element of its right coset with the least images of the base.
    pub(crate) fn minimise_in_coset(&self, g: &mut Permutation) {
        self.minimise_from(0, g);
    }

    /// The same for the group of level `depth`.
    pub(crate) fn minimise_from(&self, depth: usize, g: &mut Permutation) {
        for level in &self.levels[depth..] {
            let images = g.as_slice();
            let keys = level
                .orbit
                .iter()
                .enumerate()
                .map(|(place, &point)| u32::from(images[point as usize]) << 16 | place as u32);
            let place = keys.min().unwrap_or(0) as usize & 0xffff;
            if place > 0 {
                *g = Permutation::product(level.forward(place), images);
            }
        }
    }

    /// Every element of the stabiliser of the first `depth` base points, the identity first.
    pub(crate) fn elements(&self, depth: usize) -> Elements<'_> {
        let levels = &self.levels[depth..];
        let products = vec![Permutation::identity(self.degree); levels.len() + 1];
        Elements {
            levels,
            places: vec![0; levels.len()],
            products,
            done: false,
        }
    }
}

/// Runs through the products of one transversal element from each level.
pub(crate) struct Elements<'a> {
    levels: &'a [Level],
    places: Vec<usize>,
    /// Entry i is the product of the choices at the levels before i.
    products: Vec<Permutation>,
    done: bool,
}

impl Iterator for Elements<'_> {
    type Item = Permutation;

    fn next(&mut self) -> Option<Permutation> {
        if self.done {
            return None;
        }
        let length = self.levels.len();
        let result = self.products[length].clone();
        match (0..length).rfind(|&i| self.places[i] + 1 < self.levels[i].orbit.len()) {
            None => self.done = true,
            Some(i) => {
                self.places[i] += 1;
                self.places[i + 1..].fill(0);
                let product = Permutation::product(
                    self.levels[i].forward(self.places[i]),
                    self.products[i].as_slice(),
                );
                self.products[i + 1..].fill(product);
            }
        }
        Some(result)
    }
}
