//! InfixForm: text that our reader and `sympy.sympify` both read back.

use super::functions::{SINGLETONS, constant, is_known};
use crate::expr::{B, E, Expr, HALF, INDETERMINATE, TRUE, View, ZERO};
use crate::functions::{comparisons, piecewise, row_of};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::syntax::fraction::{self, Layout};
use crate::syntax::spelling::spelling;
use crate::syntax::{brief, input_form};
use once_cell::sync::Lazy;
use rustc_hash::FxHashSet;

const RELATION: u8 = 0;
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const POWER: u8 = 3;
const ATOM: u8 = 4;

/// A text, and how tightly it binds.
type Written = (String, u8);

/// What `sympify` does not take for a variable: the names that SymPy 1.14 exports, and Python's own.
static TAKEN: Lazy<FxHashSet<&str>> =
    Lazy::new(|| include_str!("sympy_names.txt").split_whitespace().collect());

pub(crate) fn print(expr: &Expr) -> Result<String> {
    operand(expr, RELATION)
}

fn no_form(expr: &Expr) -> Error {
    Error::argument(format!("{} has no form as infix text", brief(expr)))
}

fn operand(expr: &Expr, least: u8) -> Result<String> {
    let (text, level) = limits::nested(|| written(expr))?;
    limits::check_text(text.len())?;
    Ok(if level < least { format!("({text})") } else { text })
}

fn joined<'a>(items: impl IntoIterator<Item = &'a Expr>, mark: &str, least: u8) -> Result<String> {
    Ok(items.into_iter().map(|item| operand(item, least)).collect::<Result<Vec<_>>>()?.join(mark))
}

fn call<'a>(name: &str, args: impl IntoIterator<Item = &'a Expr>) -> Result<Written> {
    Ok((format!("{name}({})", joined(args, ", ", RELATION)?), ATOM))
}

/// The user's spelling where that is safe, and otherwise `Symbol('...')` or `Function('...')`.
fn name(symbol: &str, kind: &str) -> String {
    let name = spelling(symbol);
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_greek = !name.is_empty() && name.chars().all(|c| ('α'..='ω').contains(&c));
    let is_taken =
        TAKEN.contains(&*name) || constant(&name).is_some() || kind == "Function" && is_known(&name);
    if (is_identifier || is_greek) && !is_taken {
        return name.into_owned();
    }
    let character = |c: char| match c {
        '\'' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\U{:08x}", c as u32),
        _ => c.into(),
    };
    format!("{kind}('{}')", name.chars().map(character).collect::<String>())
}

fn number(number: &Number) -> Written {
    if *number == Number::i() {
        return ("I".into(), ATOM);
    }
    let digits = if number.is_exact() {
        input_form::print(&number.abs().into(), false)
    } else {
        let (digits, exponent) = fraction::decimal(number);
        let zero = if digits.ends_with('.') { "0" } else { "" };
        exponent.map_or_else(|| format!("{digits}{zero}"), |exponent| format!("{digits}{zero}e{exponent}"))
    };
    if number.is_negative() { (format!("-{digits}"), SUM) } else { (digits, ATOM) }
}

fn product(layout: &Layout) -> Result<Written> {
    let mut text = if layout.above.is_empty() { "1".into() } else { joined(&layout.above, "*", POWER)? };
    match &layout.below[..] {
        [] => {}
        [only] => text = format!("{text}/{}", operand(only, POWER)?),
        all => text = format!("{text}/({})", joined(all, "*", POWER)?),
    }
    Ok(if layout.negative { (format!("-{text}"), SUM) } else { (text, PRODUCT) })
}

fn sum(expr: &Expr) -> Result<Written> {
    let mut text = String::new();
    for term in fraction::summands(expr) {
        if text.is_empty() {
            text = operand(&term, SUM)?;
        } else if fraction::is_subtracted(&term) {
            text.extend([" - ", &product(&Layout { negative: false, ..Layout::of(&term) })?.0]);
        } else {
            text.extend([" + ", &operand(&term, PRODUCT)?]);
        }
    }
    Ok((text, SUM))
}

fn singleton(expr: &Expr) -> Option<Written> {
    let (theirs, _) = SINGLETONS.iter().find(|(_, ours)| Expr::named(ours) == *expr)?;
    Some((format!("S.{theirs}"), ATOM))
}

fn written(expr: &Expr) -> Result<Written> {
    match expr.view() {
        _ if fraction::is_sum(expr) => sum(expr),
        _ if Layout::applies(expr) => product(&Layout::of(expr)),
        View::Number(value) => Ok(number(value)),
        View::Symbol(symbol) if expr.is_user_symbol() => Ok((name(symbol, "Symbol"), ATOM)),
        View::Symbol("Pi") => Ok(("pi".into(), ATOM)),
        View::Symbol("E") => Ok(("E".into(), ATOM)),
        View::Symbol("Degree") => Ok(("pi/180".into(), PRODUCT)),
        View::Call(head, args) if expr.is_unknown_call() => unknown_call(expr, head, args),
        View::Call(..) if expr.is_finite() || !expr.is(B::DirectedInfinity) => builtin_call(expr),
        View::Call(_, [direction]) if !direction.is_one() => {
            Ok((format!("{}*S.Infinity", operand(direction, SUM)?), SUM))
        }
        _ => singleton(expr).ok_or_else(|| no_form(expr)),
    }
}

/// A derivative is by variables of its own, which then take the values of the arguments.
fn unknown_call(expr: &Expr, head: &Expr, args: &[Expr]) -> Result<Written> {
    if let Some(symbol) = head.symbol_name().filter(|_| !expr.is(B::Subscript)) {
        return call(&name(symbol, "Function"), args);
    }
    let orders = head.call_head().filter(|operator| operator.is(B::Derivative)).map(Expr::args);
    let (Some(orders), [function]) = (orders.filter(|orders| orders.len() == args.len()), head.args()) else {
        return Err(no_form(expr));
    };
    let are_variables =
        args.iter().enumerate().all(|(at, arg)| arg.is_user_symbol() && !args[..at].contains(arg));
    let slots: Vec<Expr> = match are_variables {
        true => args.to_vec(),
        false => (1..=args.len()).map(|at| crate::syntax::spelling::variable(&format!("xi_{at}"))).collect(),
    };
    let mut parts = vec![operand(&Expr::call(function.clone(), slots.clone()), RELATION)?];
    for (slot, order) in slots.iter().zip(orders).filter(|(_, order)| !order.is_zero()) {
        parts.push(if order.is_one() { operand(slot, ATOM)? } else { call("", [slot, order])?.0 });
    }
    let derivative = format!("Derivative({})", parts.join(", "));
    let tuple = |items: &[Expr]| joined(items, ", ", RELATION).map(|text| format!("({text},)"));
    Ok((
        if are_variables {
            derivative
        } else {
            format!("Subs({derivative}, {}, {})", tuple(&slots)?, tuple(args)?)
        },
        ATOM,
    ))
}

fn relation(head: B, left: &Expr, right: &Expr) -> Result<Written> {
    let mark = match head {
        B::Equal => return call("Eq", [left, right]),
        B::Unequal => return call("Ne", [left, right]),
        B::Less => " < ",
        B::LessEqual => " <= ",
        B::Greater => " > ",
        _ => " >= ",
    };
    Ok((joined([left, right], mark, SUM)?, RELATION))
}

fn choices(branches: &[piecewise::Branch], default: &Expr) -> Result<Written> {
    let mut pairs = Vec::new();
    for (value, condition) in branches.iter().filter(|(_, condition)| *condition != TRUE) {
        pairs.push(call("", [value, condition])?.0);
    }
    if *default != INDETERMINATE {
        pairs.push(format!("({}, True)", operand(default, RELATION)?));
    }
    Ok((format!("Piecewise({})", pairs.join(", ")), ATOM))
}

fn builtin_call(expr: &Expr) -> Result<Written> {
    if let Some((name, order)) = row_of(expr).map(|row| row.sympy.split_once(':').unwrap_or((row.sympy, "")))
        && !name.is_empty()
    {
        let place = |at: usize| order.as_bytes().get(at).map_or(at, |digit| usize::from(digit - b'1'));
        return call(name, (0..expr.args().len()).map(|at| &expr.args()[place(at)]));
    }
    match (expr.builtin_head().ok_or_else(|| no_form(expr))?, expr.args()) {
        (B::Power, [base, exponent]) if *base == E => call("exp", [exponent]),
        (B::Power, [base, exponent]) if *exponent == HALF => call("sqrt", [base]),
        (B::Power, [base, exponent]) => Ok((joined([base, exponent], "**", ATOM)?, POWER)),
        (B::List, items) => Ok((format!("[{}]", joined(items, ", ", RELATION)?), ATOM)),
        (B::Rule, [old, new]) => call("Eq", [old, new]),
        (head, [left, right]) if head.is_comparison() => relation(head, left, right),
        (head, operands) if head.is_logical() => call(head.name(), operands),
        (head @ (B::Sqrt | B::Exp), [x]) => call(&head.name().to_lowercase(), [x]),
        (B::UnitStep, [x]) => call("Heaviside", [x, &1.into()]),
        (B::KroneckerDelta, [x]) => call("KroneckerDelta", [x, &ZERO]),
        (B::CubeRoot, [x]) => call("real_root", [x, &3.into()]),
        (B::Surd, args) => call("real_root", args),
        (B::StieltjesGamma, args) => call("stieltjes", args),
        (B::Quotient, [a, b]) => call("floor", [&a.div(b)]),
        (B::Hypergeometric2F1, [a, b, c, z]) => {
            call("hyper", [&Expr::list([a.clone(), b.clone()]), &Expr::list([c.clone()]), z])
        }
        _ => match (comparisons(expr), piecewise::branches(expr)) {
            (Some(links), _) => {
                let links: Vec<Expr> =
                    links.into_iter().map(|(head, a, b)| Expr::call(head, [a.clone(), b.clone()])).collect();
                call("And", &links)
            }
            (_, Some((branches, default))) => choices(&branches, &default),
            _ => Err(no_form(expr)),
        },
    }
}
