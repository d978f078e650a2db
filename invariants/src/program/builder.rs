//! Expression graphs with shared subexpressions, and their compilation to programs.

use rustc_hash::FxHashMap;

use super::{Instruction, Program};

/// An expression in a [`Builder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Node(u32);

impl Node {
    /// The variable with this index.
    pub fn variable(index: usize) -> Self {
        Self(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Input,
    Constant(i64),
    Add(Node, Node),
    Sub(Node, Node),
    Mul(Node, Node),
}

impl Operation {
    fn operands(self) -> Option<[Node; 2]> {
        match self {
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) => Some([a, b]),
            Self::Input | Self::Constant(_) => None,
        }
    }
}

/// A product of at least one factor, with a sign.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    pub factors: Vec<Node>,
    pub negative: bool,
}

/// Builds expressions; asking twice for the same operation gives the same node.
pub(crate) struct Builder {
    inputs: usize,
    operations: Vec<Operation>,
    known: FxHashMap<Operation, Node>,
}

impl Builder {
    pub fn new(inputs: usize) -> Self {
        Self {
            inputs,
            operations: vec![Operation::Input; inputs],
            known: FxHashMap::with_capacity_and_hasher(4 * inputs, Default::default()),
        }
    }

    /// The program of the expression that `body` builds.
    pub fn program(inputs: usize, body: impl FnOnce(&mut Self) -> Node) -> Program {
        let mut builder = Self::new(inputs);
        let output = body(&mut builder);
        builder.finish(output)
    }

    fn node(&mut self, operation: Operation) -> Node {
        *self.known.entry(operation).or_insert_with(|| {
            self.operations.push(operation);
            Node(self.operations.len() as u32 - 1)
        })
    }

    pub fn constant(&mut self, value: i64) -> Node {
        self.node(Operation::Constant(value))
    }

    pub fn add(&mut self, a: Node, b: Node) -> Node {
        self.node(Operation::Add(a.max(b), a.min(b)))
    }

    pub fn sub(&mut self, a: Node, b: Node) -> Node {
        self.node(Operation::Sub(a, b))
    }

    pub fn mul(&mut self, a: Node, b: Node) -> Node {
        self.node(Operation::Mul(a.max(b), a.min(b)))
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Node>) -> Node {
        let sum = terms.into_iter().reduce(|a, b| self.add(a, b));
        sum.unwrap_or_else(|| self.constant(0))
    }

    pub fn product(&mut self, factors: impl IntoIterator<Item = Node>) -> Node {
        let product = factors.into_iter().reduce(|a, b| self.mul(a, b));
        product.unwrap_or_else(|| self.constant(1))
    }

    pub fn power(&mut self, base: Node, exponent: usize) -> Node {
        self.product(std::iter::repeat_n(base, exponent))
    }

    /// The sum of the variables with these indices.
    pub fn sum_of_variables(&mut self, points: &[usize]) -> Node {
        self.sum(points.iter().map(|&point| Node::variable(point)))
    }

    /// The sum of the terms, by Horner's rule along the trie of their factors.
    pub fn sum_of_products(&mut self, mut terms: Vec<Term>) -> Node {
        terms.sort_unstable();
        let (sum, negative) = self.horner(&terms, 0);
        if negative {
            let zero = self.constant(0);
            return self.sub(zero, sum);
        }
        sum
    }

    /// The sum of sorted terms without their first `depth` factors, and whether to negate it.
    fn horner(&mut self, terms: &[Term], depth: usize) -> (Node, bool) {
        // Branches with equal cofactors share one multiplication.
        let mut branches = Vec::new();
        for branch in terms.chunk_by(|a, b| a.factors.get(depth) == b.factors.get(depth)) {
            let factor = branch[0].factors[depth];
            let leaves = branch.partition_point(|term| term.factors.len() == depth + 1);
            branches.extend(branch[..leaves].iter().map(|t| (None, t.negative, factor)));
            if leaves < branch.len() {
                let (cofactor, negative) = self.horner(&branch[leaves..], depth + 1);
                branches.push((Some(cofactor), negative, factor));
            }
        }
        // Summing from the last factor lets the sums of successive branches share their tails.
        branches
            .sort_unstable_by_key(|&(cofactor, sign, f)| (cofactor, sign, std::cmp::Reverse(f)));
        let mut total = None;
        for class in branches.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (cofactor, negative, _) = class[0];
            let factors = self.sum(class.iter().map(|branch| branch.2));
            let value = cofactor.map_or(factors, |cofactor| self.mul(factors, cofactor));
            total = Some(match total {
                None => (value, negative),
                Some((sum, sign)) if sign == negative => (self.add(sum, value), sign),
                Some((sum, false)) => (self.sub(sum, value), false),
                Some((sum, true)) => (self.sub(value, sum), false),
            });
        }
        total.unwrap_or_else(|| (self.constant(0), false))
    }

    /// The program with `argument(i)` for its variable `i`.
    pub fn substitute(&mut self, program: &Program, argument: impl Fn(usize) -> Node) -> Node {
        let mut nodes: Vec<Node> = (0..program.inputs).map(argument).collect();
        nodes.resize(program.registers, Node(0));
        for instruction in &program.instructions {
            match *instruction {
                Instruction::Add { to, a, b } => nodes[to] = self.add(nodes[a], nodes[b]),
                Instruction::Sub { to, a, b } => nodes[to] = self.sub(nodes[a], nodes[b]),
                Instruction::Mul { to, a, b } => nodes[to] = self.mul(nodes[a], nodes[b]),
                Instruction::Constant { to, value } => nodes[to] = self.constant(value),
            }
        }
        nodes[program.output]
    }

    /// The operations that `output` needs, depth first so that few values are alive at once, and
    /// how often each node is read.
    fn schedule(&self, output: Node) -> (Vec<Node>, Vec<u32>) {
        let mut reads = vec![0; self.operations.len()];
        let mut order = Vec::new();
        let mut stack = vec![(output, false)];
        while let Some((node, ready)) = stack.pop() {
            if ready {
                order.push(node);
                continue;
            }
            reads[node.index()] += 1;
            if reads[node.index()] == 1 && node.index() >= self.inputs {
                stack.push((node, true));
                if let Some([a, b]) = self.operations[node.index()].operands() {
                    stack.extend([(a.min(b), false), (a.max(b), false)]);
                }
            }
        }
        (order, reads)
    }

    /// Drops what `output` does not need, and allocates registers.
    pub fn finish(&self, output: Node) -> Program {
        let (order, mut reads) = self.schedule(output);
        let mut register: Vec<usize> = (0..self.operations.len()).collect();
        let mut registers = self.inputs;
        let mut free = Vec::new();
        let mut instructions = Vec::with_capacity(order.len());
        for node in order {
            let operation = self.operations[node.index()];
            let (mut operands, mut dead) = ([0; 2], [false; 2]);
            for (i, operand) in operation.operands().into_iter().flatten().enumerate() {
                reads[operand.index()] -= 1;
                operands[i] = register[operand.index()];
                dead[i] = reads[operand.index()] == 0 && operands[i] >= self.inputs;
            }
            if matches!(operation, Operation::Add(..)) && !dead[0] && operands[0] != operands[1] {
                operands.reverse();
                dead.reverse();
            }
            let [a, b] = operands;
            let in_place = dead[0] && !matches!(operation, Operation::Mul(..));
            let to = if in_place {
                a
            } else {
                free.pop().unwrap_or_else(|| {
                    registers += 1;
                    registers - 1
                })
            };
            free.extend((dead[0] && !in_place).then_some(a));
            free.extend(dead[1].then_some(b));
            register[node.index()] = to;
            instructions.extend(match operation {
                Operation::Input => None,
                Operation::Constant(value) => Some(Instruction::Constant { to, value }),
                Operation::Add(..) => Some(Instruction::Add { to, a, b }),
                Operation::Sub(..) => Some(Instruction::Sub { to, a, b }),
                Operation::Mul(..) => Some(Instruction::Mul { to, a, b }),
            });
        }
        let output = register[output.index()];
        Program::new(self.inputs, registers, output, instructions)
    }
}
