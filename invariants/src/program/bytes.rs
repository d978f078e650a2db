//! A compact encoding of programs, as a sequence of base-128 integers.

use super::{Instruction, Program};

/// Decoding refuses more variables than this, so that a few bytes cannot claim much memory.
const MAX_INPUTS: usize = 1 << 20;

fn write(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

fn read(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let (&byte, rest) = bytes.split_first()?;
        *bytes = rest;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

fn read_below(bytes: &mut &[u8], limit: usize) -> Option<usize> {
    usize::try_from(read(bytes)?).ok().filter(|&n| n < limit)
}

impl Program {
    /// The program in about three bytes an instruction.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        write(&mut bytes, self.inputs as u64);
        write(&mut bytes, self.output as u64);
        for instruction in &self.instructions {
            let (code, to, operands) = match *instruction {
                Instruction::Add { to, a, b } => (0, to, [a as u64, b as u64]),
                Instruction::Sub { to, a, b } => (1, to, [a as u64, b as u64]),
                Instruction::Mul { to, a, b } => (2, to, [a as u64, b as u64]),
                Instruction::Constant { to, value } => (3, to, [value as u64, 0]),
            };
            write(&mut bytes, ((to - self.inputs) as u64) << 2 | code);
            for &operand in &operands[..if code == 3 { 1 } else { 2 }] {
                write(&mut bytes, operand);
            }
        }
        bytes
    }

    /// The inverse of [`Program::to_bytes`]; `None` unless the bytes are a well-formed program.
    pub fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let inputs = read_below(bytes, MAX_INPUTS)?;
        let output = read_below(bytes, usize::MAX)?;
        // Registers are first written in increasing order, so all those below this are set.
        let mut registers = inputs;
        let mut instructions = Vec::with_capacity(bytes.len() / 3);
        while !bytes.is_empty() {
            let head = read_below(bytes, 4 * (registers - inputs + 1))?;
            let to = inputs + head / 4;
            instructions.push(if head % 4 == 3 {
                let value = read(bytes)? as i64;
                Instruction::Constant { to, value }
            } else {
                let (a, b) = (read_below(bytes, registers)?, read_below(bytes, registers)?);
                match head % 4 {
                    0 if to != b => Instruction::Add { to, a, b },
                    1 if to != b => Instruction::Sub { to, a, b },
                    2 if to != a && to != b => Instruction::Mul { to, a, b },
                    _ => return None,
                }
            });
            registers = registers.max(to + 1);
        }
        (output < registers).then(|| Self::new(inputs, registers, output, instructions))
    }
}
