//! Reads formulas into a graph, as they are written.

use super::graph::{Graph, Id, Ids, Node, Operation, Scaled, UNIT};
use super::partial_sums::with_partial_results;
use super::{entries, with_quotient_raised};
use crate::expr::{Args, B, E, Expr, FALSE, HALF, ONE, TRUE, ZERO};
use crate::functions::{piecewise, reciprocal_gamma_argument, row_of};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::syntax::brief;
use rustc_hash::FxHashMap;

/// Powers up to this one are multiplied out. Higher ones would gather more rounding errors than `pow`.
const MAX_MULTIPLIED_POWER: u64 = 64;

/// What becomes of a part that is neither a variable nor a numeric function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unknowns {
    Refused,
    Inputs,
}

pub(super) struct Reader {
    graph: Graph,
    known: FxHashMap<Expr, Scaled>,
    inputs: Vec<Expr>,
    unknowns: Unknowns,
    /// The heads of the host's functions.
    foreign: Vec<Expr>,
    /// The operands that are read in place of those of a sum or a product.
    regrouped: FxHashMap<Expr, Vec<Expr>>,
}

impl Reader {
    /// The graph, and what its inputs stand for.
    pub fn read(
        formulas: &Expr,
        variables: &[Expr],
        foreign: &[Expr],
        unknowns: Unknowns,
    ) -> Result<(Graph, Vec<Expr>)> {
        let mut reader = Self {
            graph: Graph::with_capacity(0),
            known: FxHashMap::default(),
            inputs: Vec::new(),
            unknowns,
            foreign: foreign.to_vec(),

            regrouped: if formulas.is_mostly_shared() {
                with_partial_results(formulas)?
            } else {
                FxHashMap::default()
            },
        };
        for variable in variables {
            let input = reader.input(variable).into();
            if variable.is_constant() || reader.known.insert(variable.clone(), input).is_some() {
                return Err(Error::argument(format!(
                    "{} is a constant or a repeated variable",
                    brief(variable)
                )));
            }
        }
        reader.graph.outputs =
            entries(formulas).into_iter().map(|entry| reader.node(entry)).collect::<Result<_>>()?;
        Ok((reader.graph, reader.inputs))
    }

    fn input(&mut self, expr: &Expr) -> Id {
        self.inputs.push(expr.clone());
        self.graph.add(Node::Input(self.inputs.len() - 1))
    }

    fn unknown(&mut self, expr: &Expr, wanted: &str) -> Result<Id> {
        match self.unknowns {
            Unknowns::Inputs => Ok(self.input(expr)),
            Unknowns::Refused => Err(Error::argument(format!("{} is {wanted}", brief(expr)))),
        }
    }

    fn value(&mut self, expr: &Expr) -> Result<Scaled> {
        if let Some(value) = self.known.get(expr) {
            return Ok(value.clone());
        }
        let value = limits::nested(|| self.compute(expr))?;
        self.known.insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn node(&mut self, expr: &Expr) -> Result<Id> {
        self.value(expr).map(|value| self.graph.node_of(value))
    }

    fn call(&mut self, operation: Operation, args: &[Expr]) -> Result<Id> {
        let operands = args.iter().map(|arg| self.node(arg)).collect::<Result<Ids>>()?;
        Ok(self.graph.call(operation, operands))
    }

    fn constant(&mut self, expr: Expr) -> Scaled {
        match expr.number().filter(|number| number.is_real()) {
            Some(number) => Scaled { coefficient: number.clone(), node: UNIT },
            None => self.graph.add(Node::Constant(expr)).into(),
        }
    }

    /// The operands of a sum or a product, with the constant ones as one.
    fn operands(&mut self, args: &[Expr], join: fn(Args) -> Expr) -> Result<Vec<Scaled>> {
        let (constants, others): (Args, Args) = args.iter().cloned().partition(Expr::is_constant);
        let constant = (!constants.is_empty()).then(|| Ok(self.constant(join(constants))));
        constant.into_iter().chain(others.iter().map(|arg| self.value(arg))).collect()
    }

    fn compute(&mut self, expr: &Expr) -> Result<Scaled> {
        if expr.is_constant() || expr.is_exceptional() {
            return Ok(self.constant(expr.clone()));
        }
        let node = match (expr.builtin_head(), expr.args()) {
            (Some(B::Plus), args) => {
                let regrouped = self.regrouped.remove(expr);
                return self
                    .operands(regrouped.as_deref().unwrap_or(args), Expr::sum_of)
                    .map(|terms| self.graph.sum(terms));
            }
            (Some(B::Times), _) => {
                let raised = with_quotient_raised(expr);
                let regrouped = self.regrouped.remove(expr);
                let args = raised.as_ref().map(Expr::args).or(regrouped.as_deref()).unwrap_or(expr.args());
                return self.operands(args, Expr::product_of).map(|factors| self.graph.product(factors));
            }
            (Some(B::Power), [base, exponent]) => match reciprocal_gamma_argument(expr) {
                Some(x) if exponent.as_i64() == Some(-1) => self.call(Operation::ReciprocalGamma, &[x])?,
                Some(_) => return self.power(&base.recip(), &exponent.neg()),
                None => return self.power(base, exponent),
            },
            (Some(head @ (B::Sqrt | B::Exp)), args @ [_]) => self.call(Operation::Function(head), args)?,
            (Some(B::If), [test, yes, no]) => self.branches(&[(yes.clone(), test.clone())], no)?,
            (Some(B::Piecewise | B::Boole | B::Clip), _) => match piecewise::branches(expr) {
                Some((branches, default)) => self.branches(&branches, &default)?,
                None => self.unknown(expr, "not a well-formed choice of values")?,
            },
            (Some(head), args) if row_of(expr).is_some() => self.function(head, args)?,
            (_, args) => {
                match self.foreign.iter().position(|head| expr.call_head() == Some(head) && !args.is_empty())
                {
                    Some(place) => self.call(Operation::Foreign(place), args)?,
                    None => self.unknown(expr, "neither a variable nor a numeric function")?,
                }
            }
        };
        Ok(node.into())
    }

    fn function(&mut self, head: B, args: &[Expr]) -> Result<Id> {
        match (head.reciprocal_partner().filter(|_| head.is_trigonometric()), args) {
            (Some(partner), _) => {
                let divisor = self.call(Operation::Function(partner), args)?;
                Ok(self.graph.call(Operation::Divide, [UNIT, divisor]))
            }
            (_, [first, rest @ ..]) if matches!(head, B::Min | B::Max) => {
                rest.iter().try_fold(self.node(first)?, |total, next| {
                    self.node(next).map(|next| self.graph.call(Operation::Function(head), [total, next]))
                })
            }
            _ => self.call(Operation::Function(head), args),
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Scaled> {
        if *base == E {
            return self.call(Operation::Function(B::Exp), std::slice::from_ref(exponent)).map(Scaled::from);
        }
        if *exponent == HALF {
            return self.call(Operation::Function(B::Sqrt), std::slice::from_ref(base)).map(Scaled::from);
        }
        let halves = exponent.rational().and_then(|p| (p * &2.into()).as_i64());
        match halves.filter(|halves| halves.unsigned_abs() <= 2 * MAX_MULTIPLIED_POWER) {
            Some(halves) => self.power_in_halves(base, halves),
            // As a double, a long odd exponent would be even.
            None if exponent.is_integer()
                && !exponent.coefficient().is_even()
                && exponent.coefficient().bits() > u64::from(f64::MANTISSA_DIGITS) =>
            {
                let factors =
                    [self.value(base)?, self.power(base, &(exponent.coefficient() - &Number::ONE).into())?];
                Ok(self.graph.product(factors))
            }
            None => {
                self.call(Operation::Function(B::Power), &[base.clone(), exponent.clone()]).map(Scaled::from)
            }
        }
    }

    /// All such powers of a base share one square root and one reciprocal.
    fn power_in_halves(&mut self, base: &Expr, halves: i64) -> Result<Scaled> {
        let count = halves.unsigned_abs() as u32;
        let root = if count % 2 == 1 { self.power(base, &HALF)?.node } else { UNIT };
        if halves >= 0 {
            let whole = self.value(base).map(|base| self.graph.power(base, count / 2))?;
            return Ok(self.graph.product([whole, root.into()]));
        }
        let (divisor, exponent) = if root == UNIT { (self.node(base)?, count / 2) } else { (root, count) };
        let reciprocal = self.graph.call(Operation::Divide, [UNIT, divisor]);
        Ok(self.graph.power(reciprocal.into(), exponent))
    }

    fn branches(&mut self, branches: &[piecewise::Branch], default: &Expr) -> Result<Id> {
        let mut rest = self.node(default)?;
        for (value, condition) in branches.iter().rev() {
            let operands = [self.condition(condition)?, self.node(value)?, rest];
            rest = self.graph.call(Operation::Select, operands);
        }
        Ok(rest)
    }

    fn condition(&mut self, test: &Expr) -> Result<Id> {
        let not = |test: &Expr| Expr::call(B::Not, [test.clone()]);
        limits::nested(|| match (test.builtin_head(), test.args()) {
            _ if *test == TRUE => self.call(Operation::Test(B::Less), &[ZERO, ONE]),
            _ if *test == FALSE => self.call(Operation::Test(B::Less), &[ONE, ZERO]),
            (Some(B::Not), [inner]) => {
                self.condition(inner).map(|inner| self.graph.call(Operation::Test(B::Not), [inner]))
            }
            (Some(head @ (B::And | B::Or | B::Xor)), args @ [_, ..]) => self.connected(head, args),
            (Some(B::Implies), [premise, conclusion]) => {
                self.connected(B::Or, &[not(premise), conclusion.clone()])
            }
            (Some(head), args @ [_, _]) if head.is_comparison() => self.call(Operation::Test(head), args),
            (Some(head), args @ [_, _, _, ..]) if head.is_comparison() && head != B::Unequal => {
                let links: Vec<Expr> =
                    args.windows(2).map(|pair| Expr::call(head, pair.iter().cloned())).collect();
                self.connected(B::And, &links)
            }
            (Some(B::Inequality), args @ [_, _, _, ..]) if args.len() % 2 == 1 => {
                let link = |link: &[Expr]| Expr::call(link[1].clone(), [link[0].clone(), link[2].clone()]);
                self.connected(B::And, &args.windows(3).step_by(2).map(link).collect::<Vec<_>>())
            }
            _ => self.unknown(test, "not a condition on numbers"),
        })
    }

    /// Joins by halves, so that a long chain does not become a deep one.
    fn connected(&mut self, head: B, tests: &[Expr]) -> Result<Id> {
        if let [only] = tests {
            return self.condition(only);
        }
        let (left, right) = tests.split_at(tests.len() / 2);
        let operands = [self.connected(head, left)?, self.connected(head, right)?];
        Ok(self.graph.call(Operation::Test(head), operands))
    }
}
