//! An expression as a straight-line program over doubles.
//!
//! Each distinct subexpression is one instruction. An instruction runs over a block of points at a
//! time, which hides its dispatch and lets the compiler use vector arithmetic.

use super::table::{Machine, Row};
use super::{numeric, reciprocal_gamma_argument, row_of};
use crate::expr::{B, E, Expr, HALF};
use crate::flint::Ball;
use crate::limits::{self, Error, Result};
use crate::number::{Number, Precision};
use crate::syntax::brief;
use rustc_hash::FxHashMap;

const BLOCK: usize = 64;

#[derive(Clone, Copy, Debug)]
enum Operation {
    Input(usize),
    Constant(f64),
    Add,
    Subtract,
    Multiply,
    Divide,
    Offset(f64),
    Scale(f64),
    Sqrt,
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Enclosed(fn(&[Ball]) -> Ball),
}

#[derive(Clone, Copy, Debug)]
struct Instruction {
    operation: Operation,
    operands: [usize; 2],
    target: usize,
}

/// A compiled expression, or list of expressions, over real doubles. Any number of threads may use
/// one at once. A value that is not real comes out as NaN.
#[derive(Clone, Debug)]
pub struct Compiled {
    program: Vec<Instruction>,
    outputs: Vec<usize>,
    inputs: usize,
    registers: usize,
}

impl Compiled {
    pub(crate) fn new(expr: &Expr, variables: &[Expr]) -> Result<Self> {
        let mut builder = Builder::default();
        for (at, variable) in variables.iter().enumerate() {
            let register = builder.emit(Operation::Input(at), at, at);
            if variable.is_constant() || builder.known.insert(variable.clone(), register).is_some() {
                return Err(Error::argument(format!(
                    "{} is a constant or a repeated variable",
                    brief(variable)
                )));
            }
        }
        let outputs =
            expr.operands(B::List).iter().map(|output| builder.value(output)).collect::<Result<_>>()?;
        let mut compiled = Self { program: builder.program, outputs, inputs: variables.len(), registers: 0 };
        compiled.reuse_registers();
        Ok(compiled)
    }

    /// Gives each result a register that no value still in use occupies, to stay within the cache.
    fn reuse_registers(&mut self) {
        let mut last_use: Vec<usize> = (0..self.program.len()).collect();
        for (at, instruction) in self.program.iter().enumerate() {
            instruction.operands.iter().for_each(|&operand| last_use[operand] = at);
        }
        self.outputs.iter().for_each(|&output| last_use[output] = usize::MAX);
        let (mut assigned, mut free) = (Vec::new(), Vec::new());
        for (at, instruction) in self.program.iter_mut().enumerate() {
            instruction.target = free.pop().unwrap_or(self.registers);
            self.registers = self.registers.max(instruction.target + 1);
            assigned.push(instruction.target);
            for operand in &mut instruction.operands {
                if last_use[*operand] == at {
                    last_use[*operand] = usize::MAX;
                    free.push(assigned[*operand]);
                }
                *operand = assigned[*operand];
            }
        }
        self.outputs.iter_mut().for_each(|output| *output = assigned[*output]);
    }

    /// The values that each point has.
    pub fn input_count(&self) -> usize {
        self.inputs
    }

    /// The values that each point gives: the length of a list, and otherwise 1.
    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    /// Evaluates at `count` points. Both slices hold one point after another.
    pub fn evaluate(&self, count: usize, inputs: &[f64], outputs: &mut [f64]) -> Result<()> {
        if count.checked_mul(self.inputs) != Some(inputs.len())
            || count.checked_mul(self.outputs.len()) != Some(outputs.len())
        {
            let (inputs, outputs) = (self.inputs, self.outputs.len());
            return Err(Error::argument(format!(
                "each of {count} points needs {inputs} inputs and {outputs} outputs"
            )));
        }
        if count < 8 {
            self.run::<1>(count, inputs, outputs)
        } else {
            self.run::<BLOCK>(count, inputs, outputs)
        }
        Ok(())
    }

    fn run<const N: usize>(&self, count: usize, inputs: &[f64], outputs: &mut [f64]) {
        fn each<const N: usize>(a: &[f64; N], b: &[f64; N], f: impl Fn(f64, f64) -> f64) -> [f64; N] {
            std::array::from_fn(|at| f(a[at], b[at]))
        }
        let mut registers = vec![[0.0; N]; self.registers];
        for first in (0..count).step_by(N) {
            for &Instruction { operation, operands, target } in &self.program {
                let (a, b) = (&registers[operands[0]], &registers[operands[1]]);
                registers[target] = match operation {
                    Operation::Input(index) => {
                        std::array::from_fn(|at| inputs[(first + at).min(count - 1) * self.inputs + index])
                    }
                    Operation::Constant(value) => [value; N],
                    Operation::Add => each(a, b, |a, b| a + b),
                    Operation::Subtract => each(a, b, |a, b| a - b),
                    Operation::Multiply => each(a, b, |a, b| a * b),
                    Operation::Divide => each(a, b, |a, b| a / b),
                    Operation::Offset(value) => each(a, a, |a, _| a + value),
                    Operation::Scale(value) => each(a, a, |a, _| a * value),
                    Operation::Sqrt => each(a, a, |a, _| a.sqrt()),
                    Operation::Unary(function) => each(a, a, |a, _| function(a)),
                    Operation::Binary(function) => each(a, b, function),
                    Operation::Enclosed(function) => each(a, b, |a, b| by_enclosure(function, &[a, b])),
                };
            }
            for (index, &register) in self.outputs.iter().enumerate() {
                for (point, value) in (first..count).zip(registers[register]) {
                    outputs[point * self.outputs.len() + index] = value;
                }
            }
        }
    }
}

#[derive(Default)]
struct Builder {
    program: Vec<Instruction>,
    known: FxHashMap<Expr, usize>,
}

fn real_constant(expr: &Expr) -> Result<f64> {
    let value = numeric(expr, Precision::Machine)?;
    let infinite = value.real_infinity().map_or(f64::NAN, |sign| sign as f64 * f64::INFINITY);
    Ok(value.number().filter(|number| number.is_real()).map_or(infinite, Number::to_f64))
}

impl Builder {
    fn emit(&mut self, operation: Operation, a: usize, b: usize) -> usize {
        self.program.push(Instruction { operation, operands: [a, b], target: 0 });
        self.program.len() - 1
    }

    fn value(&mut self, expr: &Expr) -> Result<usize> {
        if let Some(&register) = self.known.get(expr) {
            return Ok(register);
        }
        let register = limits::nested(|| self.compute(expr))?;
        self.known.insert(expr.clone(), register);
        Ok(register)
    }

    fn unary(&mut self, operation: Operation, x: &Expr) -> Result<usize> {
        let x = self.value(x)?;
        Ok(self.emit(operation, x, x))
    }

    fn fold(&mut self, operation: Operation, first: &Expr, rest: &[Expr]) -> Result<usize> {
        rest.iter().try_fold(self.value(first)?, |total, next| {
            self.value(next).map(|next| self.emit(operation, total, next))
        })
    }

    fn compute(&mut self, expr: &Expr) -> Result<usize> {
        if expr.is_constant() || expr.is_exceptional() {
            let own = self.program.len();
            return Ok(self.emit(Operation::Constant(real_constant(expr)?), own, own));
        }
        let unknown =
            || Error::argument(format!("{} is neither a variable nor a numeric function", brief(expr)));
        match (expr.builtin_head().ok_or_else(unknown)?, expr.args()) {
            (B::Plus, [first, rest @ ..]) if first.is_number() => {
                self.unary(Operation::Offset(real_constant(first)?), &Expr::sum_of(rest.into()))
            }
            (B::Plus, [first, rest @ ..]) => rest.iter().try_fold(self.value(first)?, |total, term| {
                let subtracted = *term.coefficient() == Number::from(-1);
                let term = self.value(&if subtracted { term.without_coefficient() } else { term.clone() })?;
                Ok(self.emit(if subtracted { Operation::Subtract } else { Operation::Add }, total, term))
            }),
            (B::Times, [first, _, ..]) if first.is_number() => {
                self.unary(Operation::Scale(real_constant(first)?), &expr.without_coefficient())
            }
            (B::Times, [first, rest @ ..]) => rest.iter().try_fold(self.value(first)?, |total, factor| {
                let divides = factor.base_exponent().1.is_negative_number()
                    && reciprocal_gamma_argument(factor).is_none();
                let factor = self.value(&if divides { factor.recip() } else { factor.clone() })?;
                Ok(self.emit(if divides { Operation::Divide } else { Operation::Multiply }, total, factor))
            }),
            (B::Power, [base, exponent]) => match reciprocal_gamma_argument(expr) {
                Some(x) if exponent.as_i64() == Some(-1) => {
                    self.unary(Operation::Unary(reciprocal_gamma), &x)
                }
                Some(_) => self.power(&base.recip(), &exponent.neg()),
                None => self.power(base, exponent),
            },
            (_, args) => self.function(row_of(expr).ok_or_else(unknown)?, args),
        }
    }

    fn function(&mut self, row: &Row, args: &[Expr]) -> Result<usize> {
        match row.machine {
            Machine::Unary(function) => self.unary(Operation::Unary(function), &args[0]),
            Machine::Binary(function) => self.fold(Operation::Binary(function), &args[0], &args[1..]),
            Machine::Enclosed => self.fold(Operation::Enclosed(row.enclose), &args[0], &args[1..]),
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<usize> {
        let raised = |exponent: Number| {
            if exponent.is_one() {
                base.clone()
            } else {
                Expr::call(B::Power, [base.clone(), exponent.into()])
            }
        };
        // Small multiples of 1/2 are products of shared squares and one square root.
        match exponent.rational().filter(|p| {
            (*p * &2.into()).as_i64().is_some_and(|halves| (1..=128).contains(&halves.unsigned_abs()))
        }) {
            _ if *base == E => self.unary(Operation::Unary(f64::exp), exponent),
            _ if *exponent == HALF => self.unary(Operation::Sqrt, base),
            Some(p) if p.is_negative() => self.fold(Operation::Divide, &1.into(), &[raised(-p)]),
            Some(p) => {
                let first = if p.is_integer() { (p / &2.into()).ceiling() } else { p.floor() };
                if first == *p {
                    self.value(base)
                } else {
                    self.fold(Operation::Multiply, &raised(p - &first), &[raised(first)])
                }
            }
            // As a double, a long odd exponent would be even.
            None if exponent.is_integer()
                && !exponent.coefficient().is_even()
                && exponent.coefficient().bits() > u64::from(f64::MANTISSA_DIGITS) =>
            {
                self.fold(Operation::Multiply, base, &[raised(exponent.coefficient() - &Number::ONE)])
            }
            None => self.fold(Operation::Binary(f64::powf), base, std::slice::from_ref(exponent)),
        }
    }
}

fn reciprocal_gamma(x: f64) -> f64 {
    if x <= 0.0 && x.fract() == 0.0 { 0.0 } else { libm::tgamma(x).recip() }
}

fn by_enclosure(enclose: fn(&[Ball]) -> Ball, args: &[f64]) -> f64 {
    for bits in [96, 384, 1536].into_iter().filter(|_| args.iter().all(|x| x.is_finite())) {
        let ball = enclose(&args.iter().map(|&x| Ball::from_number(&x.into(), bits)).collect::<Vec<_>>());
        if ball.is_finite() && ball.accuracy_bits() > i64::from(f64::MANTISSA_DIGITS) {
            return if ball.im().excludes_zero() { f64::NAN } else { ball.midpoint() };
        }
    }
    f64::NAN
}
