//! Certified complex roots of one monic, separable integer polynomial, in a fixed order.

use rug::Integer;

use crate::flint::ball::{self, Balls};
use crate::flint::root_search::search;
use crate::{Control, FieldError};

/// The search for roots gives up at this many bits.
const LARGEST_SEARCH: usize = 1 << 22;
/// The steps of that search between two looks at the clock.
const STEPS: u16 = 16;

/// Disjoint balls that hold one root each.
pub(super) struct IsolatedRoots {
    polynomial: Vec<Integer>,
    balls: Balls,
    enclosures: Vec<u64>,
    /// The index of the conjugate of each root.
    pub conjugation: Vec<usize>,
    /// At least the binary logarithm of every absolute value, and not negative.
    pub size: f64,
}

fn enclose(balls: Balls, polynomial: &[Integer]) -> Vec<u64> {
    let mut vector = vec![0; polynomial.len() * balls.words()];
    for (out, c) in vector.chunks_exact_mut(balls.words()).zip(polynomial) {
        balls.enclose(out, c.as_limbs(), c.is_negative());
    }
    vector
}

/// The index of the only enclosure that meets this ball.
fn locate(balls: Balls, enclosures: &[u64], ball: &[u64]) -> Option<usize> {
    let all = enclosures.chunks_exact(balls.words()).enumerate();
    let mut met = all.filter(|(_, other)| ball::overlap(ball, other));
    met.next().filter(|_| met.next().is_none()).map(|(i, _)| i)
}

/// Conjugation, if the enclosures are so far apart that Newton's method converges from each.
fn conjugation(balls: Balls, enclosures: &[u64]) -> Option<Vec<usize>> {
    let margin = ((enclosures.len() / balls.words()) as f64).log2() + 8.0;
    let image = |enclosure: &[u64]| {
        let mut wide = enclosure.to_vec();
        ball::set_radius(&mut wide, ball::radius_exponent(enclosure) + margin);
        locate(balls, enclosures, &wide)?;
        ball::conjugate(&mut wide);
        locate(balls, enclosures, &wide)
    };
    enclosures.chunks_exact(balls.words()).map(image).collect()
}

/// Encloses `f(z) / f'(z)`.
fn correction(balls: Balls, f: &[u64], z: &[u64]) -> Vec<u64> {
    let [mut value, mut slope, mut next] = [(); 3].map(|()| vec![0; balls.words()]);
    for c in f.chunks_exact(balls.words()).rev() {
        balls.multiply(&mut next, &slope, z);
        balls.add(&mut next, &value);
        std::mem::swap(&mut slope, &mut next);
        balls.multiply(&mut next, &value, z);
        balls.add(&mut next, c);
        std::mem::swap(&mut value, &mut next);
    }
    balls.divide(&mut value, &slope);
    value
}

impl IsolatedRoots {
    pub fn new(polynomial: Vec<Integer>, control: &Control) -> Result<Self, FieldError> {
        let failed = || FieldError::Limit("the complex roots could not be isolated".into());
        let mut balls = Balls::new(64);
        let mut guess: Option<Vec<u64>> = None;
        while balls.bits() <= LARGEST_SEARCH {
            let f = enclose(balls, &polynomial);
            // A cluster of roots is approached at a few bits for each step.
            for _ in 0..balls.bits().div_ceil(2 * usize::from(STEPS)) {
                control.check()?;
                let (enclosures, isolated) =
                    search(balls, &f, guess.as_deref(), STEPS).ok_or_else(failed)?;
                if isolated && let Some(conjugation) = conjugation(balls, &enclosures) {
                    let sizes = enclosures.chunks_exact(balls.words()).map(ball::magnitude);
                    return Ok(Self {
                        size: sizes.fold(0.0, f64::max),
                        polynomial,
                        balls,
                        enclosures,
                        conjugation,
                    });
                }
                guess = Some(enclosures);
            }
            let finer = Balls::new(2 * balls.bits());
            // At low precision two guesses can merge for good, so start afresh while it is cheap.
            guess = guess.filter(|_| finer.bits() > 256).map(|old| {
                let mut new = vec![0; old.len() / balls.words() * finer.words()];
                let pairs = new
                    .chunks_exact_mut(finer.words())
                    .zip(old.chunks_exact(balls.words()));
                pairs.for_each(|(out, root)| finer.round(out, root));
                new
            });
            balls = finer;
        }
        Err(failed())
    }

    /// Newton's method for one root, through these precisions. Some root lies within `n |f / f'|`
    /// of any point; if that disc meets only one enclosure, we know which.
    fn refine_one(
        &self,
        index: usize,
        ladder: &[(Balls, Vec<u64>)],
        control: &Control,
    ) -> Result<Option<Vec<u64>>, FieldError> {
        let width = self.balls.words();
        let mut z = self.enclosures[index * width..][..width].to_vec();
        let is_real = self.conjugation[index] == index;
        for (rung, (balls, f)) in ladder.iter().enumerate() {
            control.check()?;
            let mut point = vec![0; balls.words()];
            balls.round(&mut point, &z);
            ball::set_radius(&mut point, f64::NEG_INFINITY);
            if is_real {
                ball::make_real(&mut point);
            }
            let step = correction(*balls, f, &point);
            if rung + 1 < ladder.len() {
                balls.subtract(&mut point, &step);
            } else {
                let degree = self.conjugation.len() as f64;
                ball::set_radius(&mut point, ball::magnitude(&step) + degree.log2() + 0.01);
            }
            z = point;
        }
        let found = locate(self.balls, &self.enclosures, &z) == Some(index);
        if is_real {
            ball::make_real(&mut z);
        }
        Ok(found.then_some(z))
    }

    /// The roots at this precision, each within about `2^(size - bits)`.
    pub fn refine(&self, target: Balls, control: &Control) -> Result<Vec<u64>, FieldError> {
        let width = target.words();
        let mut roots = vec![0; self.conjugation.len() * width];
        let mut pending: Vec<usize> = (0..self.conjugation.len())
            .filter(|&i| self.conjugation[i] >= i)
            .collect();
        // Evaluation loses about the bits that isolation needed.
        for attempt in 0..8 {
            let guard = self.balls.bits() << attempt;
            let halves = std::iter::successors(Some(target.bits()), |&b| (b > 32).then_some(b / 2));
            let mut rungs: Vec<usize> = [target.bits()].into_iter().chain(halves).collect();
            rungs.resize(rungs.len() + 3 * attempt, 32);
            let rung = |bits: &usize| {
                let balls = Balls::new(bits + guard);
                (balls, enclose(balls, &self.polynomial))
            };
            let ladder: Vec<_> = rungs.iter().rev().map(rung).collect();
            for i in std::mem::take(&mut pending) {
                let is_narrow = |z: &Vec<u64>| {
                    ball::radius_exponent(z) <= self.size - target.bits() as f64 + 8.0
                };
                let Some(mut z) = self.refine_one(i, &ladder, control)?.filter(is_narrow) else {
                    pending.push(i);
                    continue;
                };
                for j in [i, self.conjugation[i]] {
                    target.round(&mut roots[j * width..][..width], &z);
                    ball::conjugate(&mut z);
                }
            }
            if pending.is_empty() {
                return Ok(roots);
            }
        }
        Err(FieldError::Limit(
            "the complex roots could not be refined".into(),
        ))
    }
}
