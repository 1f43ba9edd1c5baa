//! A graph in which each distinct value is one node, and operands come before their users.

use crate::expr::{B, Expr, ONE};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

pub(crate) type Id = usize;
pub(crate) type Ids = SmallVec<[Id; 2]>;
pub(super) type Terms = SmallVec<[Scaled; 2]>;

/// The constant 1, which every graph has.
pub(super) const UNIT: Id = 0;
/// How often factors are taken out of what is left by taking out factors.
pub(super) const MAX_NESTING: usize = 64;
/// Coefficients are merged up to this binary size, so that none leaves the range of doubles.
const MERGED_BITS: f64 = 53.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    /// Of a condition, the value where it holds, and the value elsewhere.
    Select,
    /// A comparison or a connective.
    Test(B),
    /// Zero at the poles of Gamma.
    ReciprocalGamma,
    /// Power, Sqrt, Exp, or a row of the function table.
    Function(B),
    /// A function of the host, by its place among those that the formulas were read with.
    Foreign(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scaled {
    pub(super) coefficient: Number,
    pub(super) node: Id,
}

impl From<Id> for Scaled {
    fn from(node: Id) -> Self {
        Self { coefficient: Number::ONE, node }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Input(usize),
    Constant(Expr),
    Call(Operation, Ids),
    Sum(Terms),
    Product(Ids),
    Power(Id, u32),
}

impl Node {
    pub fn operands(&self) -> impl Iterator<Item = Id> {
        let (ids, terms): (&[Id], &[Scaled]) = match self {
            Self::Input(_) | Self::Constant(_) => (&[], &[]),
            Self::Call(_, ids) | Self::Product(ids) => (ids, &[]),
            Self::Power(base, _) => (std::slice::from_ref(base), &[]),
            Self::Sum(terms) => (&[], terms),
        };
        ids.iter().copied().chain(terms.iter().map(|term| term.node))
    }
}

pub(super) fn is_sign(coefficient: &Number) -> bool {
    matches!(coefficient.as_i64(), Some(1 | -1))
}

/// Divides out what the coefficients share, and returns it. No coefficient is rounded by that.
pub(super) fn take_content(terms: &mut [Scaled]) -> Number {
    let mut content = Number::ONE;
    if !terms.iter().any(|term| is_sign(&term.coefficient)) {
        let first = terms[0].coefficient.abs();
        if terms.iter().all(|term| term.coefficient.as_i64().is_some()) {
            content = terms.iter().fold(first, |common, term| common.gcd(&term.coefficient));
        } else if first.is_exact() && terms.iter().all(|term| term.coefficient.abs() == first) {
            content = first;
        }
    }
    if terms[terms.len() - 1].coefficient.is_negative() {
        content = -&content;
    }
    if !content.is_one() {
        terms.iter_mut().for_each(|term| term.coefficient = &term.coefficient / &content);
    }
    content
}

#[derive(Clone)]
pub(crate) struct Graph {
    nodes: IndexSet<Node, FxBuildHasher>,
    pub outputs: Vec<Id>,
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let mut nodes = IndexSet::with_capacity_and_hasher(capacity, FxBuildHasher);
        nodes.insert(Node::Constant(ONE));
        Self { nodes, outputs: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn add(&mut self, node: Node) -> Id {
        self.nodes.insert_full(node).0
    }

    pub(super) fn call(&mut self, operation: Operation, operands: impl IntoIterator<Item = Id>) -> Id {
        self.add(Node::Call(operation, operands.into_iter().collect()))
    }

    /// The node that has the value, coefficient and all.
    pub(super) fn node_of(&mut self, value: Scaled) -> Id {
        match value.node {
            node if value.coefficient.is_one() => node,
            UNIT => self.add(Node::Constant(value.coefficient.into())),
            _ => self.add(Node::Sum([value].into_iter().collect())),
        }
    }

    pub(super) fn scale(&mut self, value: Scaled, factor: &Number) -> Scaled {
        if factor.is_one() {
            return value;
        }
        if value.coefficient.is_one() {
            return Scaled { coefficient: factor.clone(), node: value.node };
        }
        let coefficient = &value.coefficient * factor;
        let is_moderate = || coefficient.is_zero() || coefficient.log2().abs() <= MERGED_BITS;
        if is_sign(factor) || is_sign(&value.coefficient) || is_moderate() {
            return Scaled { coefficient, node: value.node };
        }
        Scaled { coefficient: factor.clone(), node: self.node_of(value) }
    }

    pub(super) fn sum(&mut self, terms: impl IntoIterator<Item = Scaled>) -> Scaled {
        let mut terms: Terms = terms.into_iter().collect();
        terms.sort_by_key(|term| term.node);
        terms.dedup_by(|later, kept| {
            let is_alike = later.node == kept.node;
            if is_alike {
                kept.coefficient = &kept.coefficient + &later.coefficient;
            }
            is_alike
        });
        terms.retain(|term| term.node != UNIT || !term.coefficient.is_zero());
        if terms.len() < 2 {
            return terms.pop().unwrap_or(Scaled { coefficient: Number::ZERO, node: UNIT });
        }
        Scaled { coefficient: take_content(&mut terms), node: self.add(Node::Sum(terms)) }
    }

    pub(super) fn product(&mut self, factors: impl IntoIterator<Item = Scaled>) -> Scaled {
        let (mut coefficient, mut nodes) = (Number::ONE, Ids::new());
        for mut factor in factors {
            if !coefficient.is_one() {
                factor = self.scale(factor, &coefficient);
            }
            coefficient = factor.coefficient;
            if factor.node != UNIT {
                nodes.push(factor.node);
            }
        }
        nodes.sort_unstable();
        let node = if nodes.len() < 2 { nodes.pop().unwrap_or(UNIT) } else { self.add(Node::Product(nodes)) };
        Scaled { coefficient, node }
    }

    pub(super) fn power(&mut self, base: Scaled, exponent: u32) -> Scaled {
        match exponent {
            0 => UNIT.into(),
            1 => base,
            _ if is_sign(&base.coefficient) => Scaled {
                coefficient: base.coefficient.powi(exponent.into()),
                node: self.add(Node::Power(base.node, exponent)),
            },
            _ => {
                let base = self.node_of(base);
                self.add(Node::Power(base, exponent)).into()
            }
        }
    }

    /// How often each node is an output, or an operand of a node that an output needs.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.len()];
        self.outputs.iter().for_each(|&output| uses[output] += 1);
        for id in (0..self.len()).rev() {
            if uses[id] > 0 {
                self[id].operands().for_each(|operand| uses[operand] += 1);
            }
        }
        uses
    }

    /// The same outputs in a new graph. `change` gets that graph and the new values so far, and gives a
    /// node's new value, or `None` for a copy.
    pub(super) fn rebuilt(
        &self,
        is_needed: impl Fn(Id) -> bool,
        mut change: impl FnMut(&mut Self, &[Scaled], Id) -> Option<Scaled>,
    ) -> Result<Self> {
        let mut graph = Self::with_capacity(self.len());
        let mut values = vec![Scaled::from(UNIT); self.len()];
        for id in (0..self.len()).filter(|&id| is_needed(id)) {
            limits::tick()?;
            values[id] = change(&mut graph, &values, id).unwrap_or_else(|| graph.copy(&self[id], &values));
        }
        graph.outputs = self.outputs.iter().map(|&output| graph.node_of(values[output].clone())).collect();
        Ok(graph)
    }

    fn copy(&mut self, node: &Node, values: &[Scaled]) -> Scaled {
        match node {
            Node::Input(_) | Node::Constant(_) => self.add(node.clone()).into(),
            Node::Call(operation, operands) => {
                let operands: Ids = operands.iter().map(|&id| self.node_of(values[id].clone())).collect();
                self.call(*operation, operands).into()
            }
            Node::Sum(terms) => self.sum_over(terms, values),
            Node::Product(factors) => self.product(factors.iter().map(|&id| values[id].clone())),
            Node::Power(base, exponent) => self.power(values[*base].clone(), *exponent),
        }
    }

    /// The sum of terms of another graph, whose nodes have these values here.
    pub(super) fn sum_over(&mut self, terms: &[Scaled], values: &[Scaled]) -> Scaled {
        let terms: Terms =
            terms.iter().map(|term| self.scale(values[term.node].clone(), &term.coefficient)).collect();
        self.sum(terms)
    }

    /// The operations that the outputs take: exactly once lowered, and about so before.
    pub(super) fn cost(&self) -> usize {
        let uses = self.uses();
        let cost = |node: &Node| match node {
            Node::Input(_) | Node::Constant(_) => 0,
            Node::Call(..) | Node::Power(..) => 1,
            Node::Product(factors) => factors.len() - 1,
            Node::Sum(terms) => {
                let scaled = terms.iter().filter(|term| term.node != UNIT && !is_sign(&term.coefficient));
                terms.len() - 1 + scaled.count()
            }
        };
        self.nodes.iter().zip(uses).filter(|(_, uses)| *uses > 0).map(|(node, _)| cost(node)).sum()
    }
}
