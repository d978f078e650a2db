//! Runs an invariant's straight-line program on values, and on bounds.

use galois_fields::Control;
use galois_fields::local::{Bound, Ring};
use galois_groups::Permutation;
use galois_invariants::{Instruction, Program};
use rayon::prelude::*;

use super::{Roots, Values, element};
use crate::Result;

/// Work of this many nanoseconds is worth a task of its own.
const TASK_COST: f64 = 500_000.0;

/// Bounds the invariant on every coset. Cosets keep each root within its factor, so within its bound.
pub(crate) fn invariant_bound(program: &Program, roots: &Roots) -> Bound {
    let mut registers = vec![Bound::ONE; program.registers()];
    for (point, register) in registers[..program.inputs()].iter_mut().enumerate() {
        *register = roots.point_bound(point);
    }
    for &instruction in program.instructions() {
        match instruction {
            Instruction::Add { to, a, b } | Instruction::Sub { to, a, b } => {
                registers[to] = registers[a] + registers[b];
            }
            Instruction::Mul { to, a, b } => registers[to] = registers[a] * registers[b],
            Instruction::Constant { to, value } => {
                registers[to] = Bound::integer(value.unsigned_abs());
            }
        }
    }
    registers[program.output()]
}

/// The registers of one program, allocated once for all cosets.
pub(crate) struct Evaluator<'a> {
    program: &'a Program,
    ring: &'a dyn Ring,
    points: &'a [u64],
    registers: Vec<u64>,
    /// A slow run looks at the clock after this many instructions.
    poll_interval: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, values: &'a Values) -> Self {
        let ring = values.ring();
        Self {
            program,
            ring,
            points: &values.points,
            // The last register is scratch.
            registers: vec![0; (program.registers() + 1) * ring.width()],
            poll_interval: (1e7 / ring.mul_cost()).max(1.0) as usize,
        }
    }

    /// The invariant at the points permuted by τ.
    pub fn at(&mut self, tau: &Permutation, control: &Control) -> Result<&[u64]> {
        let (ring, width) = (self.ring, self.ring.width());
        for (register, point) in self.registers.chunks_exact_mut(width).zip(tau.images()) {
            register.copy_from_slice(element(self.points, width, point));
        }
        for (chunk, batch) in (self.program.instructions().chunks(self.poll_interval)).enumerate() {
            if chunk > 0 {
                control.check()?;
            }
            for &instruction in batch {
                self.execute(instruction, ring, width);
            }
        }
        Ok(element(&self.registers, width, self.program.output()))
    }

    fn execute(&mut self, instruction: Instruction, ring: &dyn Ring, width: usize) {
        match instruction {
            Instruction::Add { to, a, mut b } | Instruction::Sub { to, a, mut b } => {
                if to == b {
                    b = self.program.registers();
                    self.registers
                        .copy_within(to * width..(to + 1) * width, b * width);
                }
                if to != a {
                    self.registers
                        .copy_within(a * width..(a + 1) * width, to * width);
                }
                let (target, others) = split(&mut self.registers, width, to);
                match instruction {
                    Instruction::Add { .. } => ring.add_assign(target, others(b)),
                    _ => ring.sub_assign(target, others(b)),
                }
            }
            Instruction::Mul { to, a, b } => {
                let (target, others) = split(&mut self.registers, width, to);
                ring.mul(target, others(a), others(b));
            }
            Instruction::Constant { to, value } => {
                ring.set_integer(&mut self.registers[to * width..][..width], value);
            }
        }
    }
}

/// One register for writing, and the others for reading.
fn split<'r>(
    registers: &'r mut [u64],
    width: usize,
    target: usize,
) -> (&'r mut [u64], impl Fn(usize) -> &'r [u64]) {
    let (before, rest) = registers.split_at_mut(target * width);
    let (written, after) = rest.split_at_mut(width);
    let (before, after) = (&*before, &*after);
    let read = move |index: usize| match index.checked_sub(target + 1) {
        Some(later) => element(after, width, later),
        None => element(before, width, index),
    };
    (written, read)
}

/// The cosets whose values pass `keep`, by their positions, with those values.
///
/// Long lists are shared among threads; the order of the result is that of `cosets`.
pub(crate) fn values_on_cosets(
    program: &Program,
    values: &Values,
    cosets: &[Permutation],
    keep: impl Fn(&[u64]) -> bool + Sync,
    control: &Control,
) -> Result<Vec<(usize, Vec<u64>)>> {
    let cost = values.ring().mul_cost() * (program.multiplications() + 1) as f64;
    let chunk = (TASK_COST / cost).max(1.0) as usize;
    let run = |(number, cosets): (usize, &[Permutation])| {
        control.check()?;
        let mut evaluator = Evaluator::new(program, values);
        let mut kept = Vec::new();
        for (offset, tau) in cosets.iter().enumerate() {
            let value = evaluator.at(tau, control)?;
            if keep(value) {
                kept.push((number * chunk + offset, value.to_vec()));
            }
        }
        Ok(kept)
    };
    let parts: Result<Vec<_>> = if cosets.len() >= 8 * chunk {
        cosets.par_chunks(chunk).enumerate().map(run).collect()
    } else {
        cosets.chunks(chunk).enumerate().map(run).collect()
    };
    Ok(parts?.into_iter().flatten().collect())
}
