//! Runs a program over doubles.
//!
//! An instruction runs over a block of points at a time, which hides its dispatch and lets it use the
//! CPU's vector arithmetic. Nothing is fused, so the values are the same on any CPU.

use super::graph::{Graph, Id, Node, Operation};
use super::{DEFAULT_EFFORT, program};
use crate::expr::{B, Expr};
use crate::flint::Ball;
use crate::functions::{Machine, numeric, row};

use crate::limits::{Error, Result};
use crate::number::{Number, Precision};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

const BLOCK: usize = 32;
/// With this few registers, blocks of twice the length still fit the first cache.
const FEW_REGISTERS: usize = 40;
/// Fewer points than this run one by one.
const SHORTEST_BLOCK: usize = 6;
const MAX_OPERANDS: usize = 4;

#[derive(Clone, Copy, Debug)]
enum Action {
    Input(usize),
    Constant(f64),
    Add,
    Subtract,
    Multiply,
    Divide,
    Offset(f64),
    Scale(f64),
    Sqrt,
    Select,
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Enclosed(fn(&[Ball]) -> Ball),
    Foreign(usize),
}

type Function = dyn Fn(&[f64]) -> f64 + Send + Sync;

/// A function of the host. A panic in it leaves a compiled expression as it was.
#[derive(Clone)]
pub(crate) struct OnDoubles(Arc<AssertUnwindSafe<Box<Function>>>);

impl OnDoubles {
    pub fn new(function: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Self {
        Self(Arc::new(AssertUnwindSafe(Box::new(function))))
    }

    pub fn call(&self, args: &[f64]) -> f64 {
        self.0.0(args)
    }
}

impl std::fmt::Debug for OnDoubles {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("OnDoubles")
    }
}

#[derive(Clone, Copy, Debug)]
struct Instruction {
    action: Action,
    operands: [u32; MAX_OPERANDS],
    count: u32,
    target: u32,
}

impl Instruction {
    fn new(action: Action, ids: &[Id]) -> Self {
        let operands = std::array::from_fn(|at| ids.get(at).map_or(0, |&id| id as u32));
        Self { action, operands, count: ids.len() as u32, target: 0 }
    }

    fn operands(&self) -> &[u32] {
        &self.operands[..self.count as usize]
    }
}

/// A compiled expression, or list of expressions, over real doubles. Any number of threads may use
/// one at once. A value that is not real comes out as NaN.
#[derive(Clone, Debug)]
pub struct Compiled {
    program: Vec<Instruction>,
    outputs: Vec<usize>,
    inputs: usize,
    registers: usize,
    foreign: Vec<OnDoubles>,
}

impl Compiled {
    pub(crate) fn new(expr: &Expr, variables: &[Expr], functions: Vec<(Expr, OnDoubles)>) -> Result<Self> {
        let (heads, foreign): (Vec<Expr>, _) = functions.into_iter().unzip();
        let graph = program(expr, variables, &heads, DEFAULT_EFFORT)?;
        let (program, outputs) = scheduled(&graph)?;
        let mut compiled = Self { program, outputs, inputs: variables.len(), registers: 0, foreign };
        compiled.reuse_registers();
        Ok(compiled)
    }

    /// Gives each result a register that no value still in use occupies, to stay within the cache.
    fn reuse_registers(&mut self) {
        let mut last_use: Vec<usize> = (0..self.program.len()).collect();
        for (at, instruction) in self.program.iter().enumerate() {
            instruction.operands().iter().for_each(|&operand| last_use[operand as usize] = at);
        }
        self.outputs.iter().for_each(|&output| last_use[output] = usize::MAX);
        let (mut assigned, mut free) = (Vec::new(), Vec::new());
        for (at, instruction) in self.program.iter_mut().enumerate() {
            for operand in &mut instruction.operands[..instruction.count as usize] {
                let producer = *operand as usize;
                if last_use[producer] == at {
                    last_use[producer] = usize::MAX;
                    free.push(assigned[producer]);
                }
                *operand = assigned[producer];
            }
            instruction.target = free.pop().unwrap_or(self.registers as u32);
            self.registers = self.registers.max(instruction.target as usize + 1);
            assigned.push(instruction.target);
        }
        self.outputs.iter_mut().for_each(|output| *output = assigned[*output] as usize);
    }

    /// The values that each point has.
    pub fn input_count(&self) -> usize {
        self.inputs
    }

    /// The values that each point gives: the entries of a list or a matrix, and otherwise 1.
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
        let batch = Batch { compiled: self, count, inputs, outputs };
        if count < SHORTEST_BLOCK {
            batch.run::<1>();
        } else {
            pulp::Arch::new().dispatch(batch);
        }
        Ok(())
    }
}

struct Batch<'a> {
    compiled: &'a Compiled,
    count: usize,
    inputs: &'a [f64],
    outputs: &'a mut [f64],
}

/// All of `run` must be inlined here, to be compiled once for each set of vector instructions.
impl pulp::WithSimd for Batch<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        if self.compiled.registers <= FEW_REGISTERS && self.count > BLOCK {
            self.run::<{ 2 * BLOCK }>();
        } else {
            self.run::<BLOCK>();
        }
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Register<const N: usize>([f64; N]);

#[inline(always)]
fn lanes<const N: usize>(value: impl Fn(usize) -> f64) -> Register<N> {
    let mut register = [0.0; N];
    for (at, lane) in register.iter_mut().enumerate() {
        *lane = value(at);
    }
    Register(register)
}

impl Batch<'_> {
    #[inline(always)]
    fn run<const N: usize>(self) {
        let Self { compiled, count, inputs, outputs } = self;
        let mut registers = vec![Register([0.0; N]); compiled.registers];
        for first in (0..count).step_by(N) {
            let last = (count - first).min(N) - 1;
            for instruction in &compiled.program {
                let operand = |at: usize| &registers[instruction.operands[at] as usize].0;
                let (a, b, target) = (operand(0), operand(1), instruction.target as usize);
                match instruction.action {
                    Action::Add => registers[target] = lanes(|at| a[at] + b[at]),
                    Action::Subtract => registers[target] = lanes(|at| a[at] - b[at]),
                    Action::Multiply => registers[target] = lanes(|at| a[at] * b[at]),
                    Action::Divide => registers[target] = lanes(|at| a[at] / b[at]),
                    Action::Offset(value) => registers[target] = lanes(|at| a[at] + value),
                    Action::Scale(value) => registers[target] = lanes(|at| a[at] * value),
                    Action::Sqrt => registers[target] = lanes(|at| a[at].sqrt()),
                    Action::Constant(value) => registers[target] = Register([value; N]),
                    Action::Input(index) => {
                        let points = inputs[first * compiled.inputs..].chunks_exact(compiled.inputs);
                        registers[target]
                            .0
                            .iter_mut()
                            .zip(points)
                            .for_each(|(lane, point)| *lane = point[index]);
                    }
                    Action::Select => registers[target] = lanes(|at| select(a[at], b[at], operand(2)[at])),
                    Action::Unary(function) => registers[target] = lanes(|at| function(a[at])),
                    Action::Binary(function) => registers[target] = lanes(|at| function(a[at], b[at])),
                    Action::Foreign(function) => {
                        let value = |at: usize| {
                            let args: [f64; MAX_OPERANDS] = std::array::from_fn(|place| operand(place)[at]);
                            compiled.foreign[function].call(&args[..instruction.count as usize])
                        };
                        registers[target] = lanes(|at| if at > last { f64::NAN } else { value(at) });
                    }
                    Action::Enclosed(function) => {
                        let args = |at: usize| {
                            (0..instruction.count as usize)
                                .map(|place| operand(place)[at])
                                .collect::<Vec<_>>()
                        };
                        registers[target] =
                            lanes(|at| if at > last { f64::NAN } else { by_enclosure(function, &args(at)) });
                    }
                }
            }
            for (index, &register) in compiled.outputs.iter().enumerate() {
                let points =
                    outputs[first * compiled.outputs.len()..].chunks_exact_mut(compiled.outputs.len());
                points.zip(&registers[register].0).for_each(|(point, &value)| point[index] = value);
            }
        }
    }
}

/// The instructions, each just before its first use, and the places of the outputs among them.
fn scheduled(graph: &Graph) -> Result<(Vec<Instruction>, Vec<usize>)> {
    let (mut program, mut places) = (Vec::new(), vec![None; graph.len()]);
    let mut pending: Vec<Id> = graph.outputs.iter().rev().copied().collect();
    while let Some(&id) = pending.last() {
        if places[id].is_some() {
            pending.pop();
            continue;
        }
        let mut instruction = instruction(graph, id)?;
        if let Some(&missing) =
            instruction.operands().iter().find(|&&operand| places[operand as usize].is_none())
        {
            pending.push(missing as Id);
            continue;
        }
        instruction.operands = instruction.operands.map(|operand| places[operand as usize].unwrap_or(0));
        instruction.operands[instruction.count as usize..].fill(0);
        places[id] = Some(program.len() as u32);
        program.push(instruction);
    }
    Ok((program, graph.outputs.iter().map(|&output| places[output].unwrap_or(0) as usize).collect()))
}

fn instruction(graph: &Graph, id: Id) -> Result<Instruction> {
    let (operation, operands) = match &graph[id] {
        Node::Input(index) => return Ok(Instruction::new(Action::Input(*index), &[])),
        Node::Constant(constant) => {
            return Ok(Instruction::new(Action::Constant(real_constant(constant)?), &[]));
        }
        Node::Call(operation, operands) => (*operation, &operands[..]),
        _ => unreachable!("a program is lowered"),
    };
    for (at, &operand) in operands.iter().enumerate() {
        let Node::Constant(constant) = &graph[operand] else { continue };
        let action = match operation {
            Operation::Add => Action::Offset(real_constant(constant)?),
            Operation::Subtract if at == 1 => Action::Offset(-real_constant(constant)?),
            Operation::Multiply => Action::Scale(real_constant(constant)?),
            _ => continue,
        };
        return Ok(Instruction::new(action, &[operands[1 - at]]));
    }
    if operands.len() > MAX_OPERANDS {
        return Err(Error::argument(format!("a compiled function takes at most {MAX_OPERANDS} arguments")));
    }
    Ok(Instruction::new(action(operation, operands.len()), operands))
}

fn action(operation: Operation, count: usize) -> Action {
    match operation {
        Operation::Add => Action::Add,
        Operation::Subtract => Action::Subtract,
        Operation::Multiply => Action::Multiply,
        Operation::Divide => Action::Divide,
        Operation::Negate => Action::Scale(-1.0),
        Operation::Select => Action::Select,
        Operation::Foreign(function) => Action::Foreign(function),
        Operation::Test(head) => test(head),
        Operation::ReciprocalGamma => Action::Unary(reciprocal_gamma),
        Operation::Function(B::Sqrt) => Action::Sqrt,
        Operation::Function(B::Exp) => Action::Unary(f64::exp),
        Operation::Function(B::Power) => Action::Binary(f64::powf),
        Operation::Function(head) => {
            let row = row(head, count).expect("only functions of the table are read");
            match row.machine {
                Machine::Unary(function) => Action::Unary(function),
                Machine::Binary(function) => Action::Binary(function),
                Machine::Enclosed => Action::Enclosed(row.enclose),
            }
        }
    }
}

/// True is 1 and false is 0. NaN is neither, and spreads unless the other operand decides.
fn test(head: B) -> Action {
    fn compared(a: f64, b: f64, holds: fn(std::cmp::Ordering) -> bool) -> f64 {
        a.partial_cmp(&b).map_or(f64::NAN, |order| f64::from(holds(order)))
    }
    Action::Binary(match head {
        B::Not => return Action::Unary(|a| 1.0 - a),
        B::And => |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b },
        B::Or => |a, b| if a == 1.0 || b == 1.0 { 1.0 } else { a + b },
        B::Less => |a, b| compared(a, b, |order| order.is_lt()),
        B::LessEqual => |a, b| compared(a, b, |order| order.is_le()),
        B::Greater => |a, b| compared(a, b, |order| order.is_gt()),
        B::GreaterEqual => |a, b| compared(a, b, |order| order.is_ge()),
        B::Equal => |a, b| compared(a, b, |order| order.is_eq()),
        // Unequal, and Xor.
        _ => |a, b| compared(a, b, |order| order.is_ne()),
    })
}

#[inline(always)]
fn select(condition: f64, yes: f64, no: f64) -> f64 {
    if condition.is_nan() {
        return f64::NAN;
    }
    if condition == 1.0 { yes } else { no }
}

fn real_constant(expr: &Expr) -> Result<f64> {
    let value = numeric(expr, Precision::Machine)?;
    let infinite = value.real_infinity().map_or(f64::NAN, |sign| sign as f64 * f64::INFINITY);
    Ok(value.number().filter(|number| number.is_real()).map_or(infinite, Number::to_f64))
}

fn reciprocal_gamma(x: f64) -> f64 {
    if x <= 0.0 && x.fract() == 0.0 { 0.0 } else { libm::tgamma(x).recip() }
}

fn by_enclosure(enclose: fn(&[Ball]) -> Ball, args: &[f64]) -> f64 {
    const MOST_BITS: u32 = 1536;
    for bits in [96, 384, MOST_BITS].into_iter().filter(|_| args.iter().all(|x| x.is_finite())) {
        let ball = enclose(&args.iter().map(|&x| Ball::from_number(&x.into(), bits)).collect::<Vec<_>>());
        // Below the normal doubles, an absolute error is all that matters.
        let size = ball.abs().add(&ball.like(&f64::MIN_POSITIVE.into()));
        // An imaginary part may lie far below the real one.
        let is_settled = ball.im_sign().is_some() || bits == MOST_BITS;
        if ball.is_finite() && is_settled && size.accuracy_bits() > i64::from(f64::MANTISSA_DIGITS) {
            return if ball.im().excludes_zero() { f64::NAN } else { ball.midpoint() };
        }
    }
    f64::NAN
}
