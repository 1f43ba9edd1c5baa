//! A program as data: rules that give each temporary its value, and the outputs.

use super::graph::{Id, Node, Operation};
use super::optimised;
use super::read::{Reader, Unknowns};
use crate::expr::{B, Expr, MINUS_ONE, ONE, ZERO};
use crate::limits::{self, Result};
use rustc_hash::FxHashSet;

impl Operation {
    /// The unevaluated call that has the operation's value.
    pub fn written(self, operands: &[Expr]) -> Expr {
        let (first, last) = (operands[0].clone(), operands[operands.len() - 1].clone());
        let negated = |x: Expr| Expr::call(B::Times, [MINUS_ONE, x]);
        let inverted = |x: Expr| Expr::call(B::Power, [x, MINUS_ONE]);
        match self {
            Self::Add => Expr::call(B::Plus, [first, last]),
            Self::Subtract => Expr::call(B::Plus, [first, negated(last)]),
            Self::Multiply => Expr::call(B::Times, [first, last]),
            Self::Divide if first == ONE => inverted(last),
            Self::Divide => Expr::call(B::Times, [first, inverted(last)]),
            Self::Negate => negated(first),
            Self::Select => {
                Expr::call(B::Piecewise, [Expr::list([Expr::list([operands[1].clone(), first])]), last])
            }
            Self::ReciprocalGamma => inverted(Expr::call(B::Gamma, [first])),
            Self::Foreign(_) => unreachable!("only its reader knows a function of the host"),
            Self::Test(head) | Self::Function(head) => Expr::call(head, operands.iter().cloned()),
        }
    }
}

/// `{{t1 -> ..., ...}, outputs}`. The temporaries skip names that the formulas have or that `is_taken`.
pub(crate) fn assignments(formulas: &Expr, effort: u64, is_taken: impl Fn(&Expr) -> bool) -> Result<Expr> {
    let (graph, inputs) = Reader::read(formulas, &[], &[], Unknowns::Inputs)?;
    let program = optimised(&graph, effort)?;
    let heads = formulas.find_all(Expr::is_unknown_call).into_iter().map(|call| call.head());
    let present: FxHashSet<Expr> = formulas.find_all(Expr::is_user_symbol).into_iter().chain(heads).collect();
    let mut names = (1u64..)
        .map(|n| Expr::named(&format!("t{n}")))
        .filter(|name| !present.contains(name) && !is_taken(name));
    let (uses, mut values, mut rules) = (program.uses(), vec![ZERO; program.len()], Vec::new());
    for id in (0..program.len()).filter(|&id| uses[id] > 0) {
        limits::tick()?;
        let operands: Vec<Expr> = program[id].operands().map(|operand| values[operand].clone()).collect();
        values[id] = match &program[id] {
            Node::Input(place) => inputs[*place].clone(),
            Node::Constant(constant) => constant.clone(),
            Node::Call(test @ Operation::Test(_), _) => test.written(&operands),
            Node::Call(operation, _) => {
                let name = names.next().expect("the names never end");
                rules.push(Expr::call(B::Rule, [name.clone(), operation.written(&operands)]));
                name
            }
            _ => unreachable!("a program is lowered"),
        };
    }
    let outputs = in_shape(formulas, &mut program.outputs.iter(), &values)?;
    Ok(Expr::call(B::List, [Expr::call(B::List, rules), outputs]))
}

fn in_shape(model: &Expr, outputs: &mut std::slice::Iter<Id>, values: &[Expr]) -> Result<Expr> {
    if model.is(B::List) {
        return model.map_raw(|entry| in_shape(entry, outputs, values));
    }
    Ok(outputs.next().map_or(ZERO, |&output| values[output].clone()))
}
