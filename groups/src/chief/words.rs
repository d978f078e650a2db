//! Elements of a group of known order as straight-line programs in its generators.

use super::traced::TracedChain;
use crate::random::{Generator, below, seeded};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use smallvec::{SmallVec, smallvec};

/// A product of lines of the program. The first lines are the generators.
pub(crate) type Word = SmallVec<[u32; 4]>;

/// A stabiliser chain with a word for each transversal element.
pub(crate) struct WordChain {
    chain: TracedChain,
    /// The lines of the generators are empty.
    program: Vec<Word>,
    /// The line of each entry of the chain but the identity.
    entry_lines: Vec<u32>,
    /// The line of each strong generator.
    step_lines: Vec<u32>,
    /// The state of product replacement, with the accumulator last.
    slots: Vec<(Permutation, u32)>,
    rng: Generator,
}

impl WordChain {
    /// The group must have a generator.
    pub(crate) fn new(group: &PermutationGroup, stop: &Stop) -> Result<Self, GroupError> {
        let count = group.generators().len();
        let labelled = group.generators().iter().cloned().zip(0..);
        let mut words = Self {
            chain: TracedChain::new(group.degree()),
            program: vec![Word::new(); count],
            entry_lines: vec![0],
            step_lines: Vec::new(),
            slots: labelled.clone().cycle().take(count.max(3) + 2).collect(),
            rng: seeded(),
        };
        labelled.for_each(|(g, line)| {
            words.absorb(g, line);
        });
        for _ in 0..2 * count {
            words.random();
        }
        while words.chain.order() < *group.order() {
            loop {
                stop.check()?;
                let (g, line) = words.random();
                if words.absorb(g, line) {
                    break;
                }
            }
        }
        Ok(words)
    }

    pub(crate) fn program(&self) -> &[Word] {
        &self.program
    }

    fn push(&mut self, word: Word) -> u32 {
        self.program.push(word);
        self.program.len() as u32 - 1
    }

    fn random(&mut self) -> (Permutation, u32) {
        let last = self.slots.len() - 1;
        let i = below(&mut self.rng, last);
        let j = (i + 1 + below(&mut self.rng, last - 1)) % last;
        for (target, factor) in [(i, j), (last, i)] {
            let (a, b) = (&self.slots[target], &self.slots[factor]);
            self.slots[target] = (&a.0 * &b.0, self.push(smallvec![a.1, b.1]));
        }
        self.slots[last].clone()
    }

    fn sift(&self, g: &mut Permutation, word: &mut Word) -> Option<usize> {
        self.chain
            .sift(g, |entry| word.push(self.entry_lines[entry]))
    }

    fn absorb(&mut self, mut g: Permutation, line: u32) -> bool {
        let mut word = smallvec![line];
        let Some(level) = self.sift(&mut g, &mut word) else {
            return false;
        };
        self.chain.insert(g, level);
        let line = self.push(word);
        self.step_lines.push(line);
        for index in self.entry_lines.len()..self.chain.entries().len() {
            let entry = &self.chain.entries()[index];
            let (step, parent) = (self.step_lines[entry.step], entry.parent);
            let line = if parent == 0 {
                step
            } else {
                self.push(smallvec![step, self.entry_lines[parent]])
            };
            self.entry_lines.push(line);
        }
        true
    }

    /// A word for an element of the group.
    pub(crate) fn word(&self, g: &Permutation) -> Word {
        let mut word = Word::new();
        self.sift(&mut g.inverse(), &mut word);
        word
    }

    /// A random word for the identity.
    pub(crate) fn relator(&mut self) -> Word {
        let (mut g, line) = self.random();
        let mut word = smallvec![line];
        self.sift(&mut g, &mut word);
        word
    }
}

/// Rewrites elements in the generators and substitutes other permutations. Where those define a
/// homomorphism, this is it; where they are preimages under one, this picks a preimage.
pub(crate) struct Substitution {
    words: WordChain,
    values: Vec<Permutation>,
}

impl Substitution {
    pub(crate) fn new(
        source: &PermutationGroup,
        images: &[Permutation],
        stop: &Stop,
    ) -> Result<Self, GroupError> {
        let mut map = Self {
            words: WordChain::new(source, stop)?,
            values: images.to_vec(),
        };
        while let Some(word) = map.words.program.get(map.values.len()) {
            map.values.push(map.evaluate(word));
        }
        Ok(map)
    }

    fn evaluate(&self, word: &Word) -> Permutation {
        let mut product = Permutation::identity(self.values[0].degree());
        word.iter()
            .for_each(|&line| product *= &self.values[line as usize]);
        product
    }

    pub(crate) fn apply(&self, g: &Permutation) -> Permutation {
        self.evaluate(&self.words.word(g))
    }
}
