//! Writes sums, products and powers as operations on two values.

use super::graph::{Graph, Id, Node, Operation, Scaled, UNIT};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) fn lowered(graph: &Graph) -> Result<Graph> {
    let uses = graph.uses();
    let mut lowering = Lowering {
        graph,
        program: Graph::with_capacity(2 * graph.len()),
        values: vec![UNIT; graph.len()],
        powers: FxHashMap::default(),
        uses: &uses,
    };
    for id in (0..graph.len()).filter(|&id| uses[id] > 0) {
        limits::tick()?;
        lowering.values[id] = lowering.value(&graph[id]);
    }
    lowering.program.outputs = graph.outputs.iter().map(|&output| lowering.values[output]).collect();
    Ok(lowering.program)
}

struct Lowering<'a> {
    graph: &'a Graph,
    uses: &'a [u32],
    program: Graph,
    /// Of each node of the graph, in the program.
    values: Vec<Id>,
    powers: FxHashMap<(Id, u32), Id>,
}

/// Values to add, and values to subtract.
#[derive(Default)]
struct Sides([Vec<Id>; 2]);

impl Sides {
    fn push(&mut self, value: Id, is_subtracted: bool) {
        self.0[usize::from(is_subtracted)].push(value);
    }
}

impl Lowering<'_> {
    fn value(&mut self, node: &Node) -> Id {
        match node {
            Node::Input(_) | Node::Constant(_) => self.program.add(node.clone()),
            Node::Call(operation, operands) => {
                self.program.call(*operation, operands.iter().map(|&id| self.values[id]))
            }
            Node::Power(base, exponent) => self.power(self.values[*base], *exponent),
            Node::Product(factors) => self.product(factors),
            Node::Sum(terms) => self.sum(terms),
        }
    }

    fn constant(&mut self, number: Number) -> Id {
        self.program.add(Node::Constant(number.into()))
    }

    fn multiply(&mut self, a: Id, b: Id) -> Id {
        match (a.min(b), a.max(b)) {
            (UNIT, other) => other,
            (a, b) => self.program.call(Operation::Multiply, [a, b]),
        }
    }

    /// From two powers that are there already, or else by halving the exponent.
    fn power(&mut self, base: Id, exponent: u32) -> Id {
        if exponent == 1 {
            return base;
        }
        if let Some(&known) = self.powers.get(&(base, exponent)) {
            return known;
        }
        let is_known = |n: u32| n == 1 || self.powers.contains_key(&(base, n));
        let halved = if exponent.is_multiple_of(2) { exponent / 2 } else { 1 };
        let part =
            (1..=exponent / 2).rev().find(|&n| is_known(n) && is_known(exponent - n)).unwrap_or(halved);
        let (low, high) = (self.power(base, part), self.power(base, exponent - part));
        let power = self.multiply(low, high);
        self.powers.insert((base, exponent), power);
        power
    }

    /// The `x` and `n` of a factor `(1/x)^n` whose reciprocal nothing else uses.
    fn as_divisor(&self, factor: Id) -> Option<(Id, u32)> {
        let (base, exponent) = match self.graph[factor] {
            Node::Power(base, exponent) => (base, exponent),
            _ => (factor, 1),
        };
        match &self.graph[base] {
            Node::Call(Operation::Divide, operands) if self.uses[factor] == 1 && self.uses[base] == 1 => {
                Some((self.values[operands[1]], exponent))
            }
            _ => None,
        }
    }

    fn product(&mut self, factors: &[Id]) -> Id {
        let (mut total, mut divisors) = (UNIT, Vec::new());
        for &factor in factors {
            match self.as_divisor(factor) {
                Some(divisor) => divisors.push(divisor),
                None => total = self.multiply(total, self.values[factor]),
            }
        }
        for (base, exponent) in divisors {
            let divisor = self.power(base, exponent);
            total = self.program.call(Operation::Divide, [total, divisor]);
        }
        total
    }

    /// The value, and whether it is yet to be negated.
    fn total(&mut self, Sides([mut added, mut subtracted]): Sides) -> (Id, bool) {
        let is_negated = added.is_empty();
        if is_negated {
            std::mem::swap(&mut added, &mut subtracted);
        }
        let sum =
            added[1..].iter().fold(added[0], |sum, &next| self.program.call(Operation::Add, [sum, next]));
        (
            subtracted.iter().fold(sum, |sum, &next| self.program.call(Operation::Subtract, [sum, next])),
            is_negated,
        )
    }

    /// Terms whose coefficients have one magnitude are multiplied by it together.
    fn sum(&mut self, terms: &[Scaled]) -> Id {
        if let [only] = terms {
            return self.scaled(self.values[only.node], only.coefficient.clone());
        }
        let (mut groups, mut parts) = (IndexMap::<Number, Sides, FxBuildHasher>::default(), Sides::default());
        for Scaled { coefficient, node } in terms {
            if *node == UNIT {
                parts.push(self.constant(coefficient.abs()), coefficient.is_negative());
            } else {
                groups
                    .entry(coefficient.abs())
                    .or_default()
                    .push(self.values[*node], coefficient.is_negative());
            }
        }
        for (magnitude, group) in groups {
            let (total, is_negated) = self.total(group);
            parts.push(self.scaled(total, magnitude), is_negated);
        }
        let (total, is_negated) = self.total(parts);
        self.scaled(total, if is_negated { -1 } else { 1 }.into())
    }

    fn scaled(&mut self, value: Id, factor: Number) -> Id {
        match (factor.as_i64(), &self.program[value]) {
            (Some(1), _) => value,
            (Some(-1), Node::Call(Operation::Subtract, sides)) => {
                self.program.call(Operation::Subtract, [sides[1], sides[0]])
            }
            (Some(-1), _) => self.program.call(Operation::Negate, [value]),
            _ => {
                let factor = self.constant(factor);
                self.multiply(factor, value)
            }
        }
    }
}
