//! Straight-line programs over the integers.

mod builder;
mod bytes;

pub(crate) use builder::{Builder, Node, Term};

/// One step of a [`Program`]. Its operands are registers.
///
/// `to` is never an input. In `Mul` it differs from both operands. In `Add` and `Sub` it may equal
/// `a`, and it differs from `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Instruction {
    /// `to = a + b`.
    Add { to: usize, a: usize, b: usize },
    /// `to = a - b`.
    Sub { to: usize, a: usize, b: usize },
    /// `to = a * b`.
    Mul { to: usize, a: usize, b: usize },
    /// `to = value`.
    Constant { to: usize, value: i64 },
}

/// The operations that a [`Program`] needs: a commutative ring, or a calculus of bounds.
pub trait Arithmetic {
    /// An element.
    type Value: Clone;
    /// The image of an integer.
    fn constant(&self, value: i64) -> Self::Value;
    /// `a + b`.
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// `a - b`.
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// `a * b`.
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
}

/// A polynomial with integer coefficients, as a straight-line program.
///
/// The registers `0..inputs()` hold the variables and are never written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    inputs: usize,
    registers: usize,
    output: usize,
    instructions: Vec<Instruction>,
    degree: usize,
    multiplications: usize,
    additions: usize,
}

struct Degrees;

impl Arithmetic for Degrees {
    type Value = usize;
    fn constant(&self, _: i64) -> usize {
        0
    }
    fn add(&self, a: &usize, b: &usize) -> usize {
        *a.max(b)
    }
    fn sub(&self, a: &usize, b: &usize) -> usize {
        *a.max(b)
    }
    fn mul(&self, a: &usize, b: &usize) -> usize {
        a.saturating_add(*b)
    }
}

impl Program {
    fn new(inputs: usize, registers: usize, output: usize, instructions: Vec<Instruction>) -> Self {
        let count = |test: fn(&&Instruction) -> bool| instructions.iter().filter(test).count();
        let mut program = Self {
            inputs,
            registers,
            output,
            degree: 0,
            multiplications: count(|i| matches!(i, Instruction::Mul { .. })),
            additions: count(|i| matches!(i, Instruction::Add { .. } | Instruction::Sub { .. })),
            instructions,
        };
        program.degree = program.evaluate(&Degrees, |_| 1);
        program
    }

    /// The number of variables.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The number of registers, the inputs included.
    pub fn registers(&self) -> usize {
        self.registers
    }

    /// The register that holds the value at the end. It is an input if the polynomial is a variable.
    pub fn output(&self) -> usize {
        self.output
    }

    /// The steps, in order.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// The number of multiplications.
    pub fn multiplications(&self) -> usize {
        self.multiplications
    }

    /// The number of additions and subtractions.
    pub fn additions(&self) -> usize {
        self.additions
    }

    /// A bound on the total degree, exact unless leading terms cancel.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The value when variable `i` is `input(i)`.
    pub fn evaluate<A: Arithmetic>(
        &self,
        ring: &A,
        input: impl FnMut(usize) -> A::Value,
    ) -> A::Value {
        let mut values = Vec::with_capacity(self.registers);
        values.extend((0..self.inputs).map(input));
        values.resize(self.registers, ring.constant(0));
        for instruction in &self.instructions {
            match *instruction {
                Instruction::Add { to, a, b } => values[to] = ring.add(&values[a], &values[b]),
                Instruction::Sub { to, a, b } => values[to] = ring.sub(&values[a], &values[b]),
                Instruction::Mul { to, a, b } => values[to] = ring.mul(&values[a], &values[b]),
                Instruction::Constant { to, value } => values[to] = ring.constant(value),
            }
        }
        values.swap_remove(self.output)
    }

    /// The estimated cost of a step of the descent with this invariant, in arbitrary units.
    pub(crate) fn cost(&self) -> f64 {
        let operations = self.multiplications as f64 + self.additions as f64 / 8.0;
        cost(self.inputs, operations, self.degree)
    }
}

/// The precision is proportional to the degree, and the roots must be lifted to it as well.
pub(crate) fn cost(inputs: usize, multiplications: f64, degree: usize) -> f64 {
    (multiplications + 2.0 * inputs as f64) * (degree as f64).powf(1.25)
}
