//! A C99 expression over doubles, for `<math.h>`. One that passes through non-real values uses `<complex.h>`.

use super::{Placeholder, c_names, fill, is_template};
use crate::expr::{B, E, Expr, HALF, View};
use crate::functions::{self, enclose, is_real_by_form};
use crate::limits::{self, Error, ErrorKind, Result};
use crate::number::Number;
use crate::syntax::fraction::{self, Layout};
use crate::syntax::input_form::chain_marks;
use crate::syntax::{brief, operators as op};
use std::f64::consts;

/// From here on every double is an even integer.
const EXACT_INTEGER_BITS: u64 = 53;

/// Text, and how tightly its outermost operator binds.
pub(super) type Operand = (String, u16);
type Written = Result<Operand>;

pub(super) fn print(expr: &Expr) -> Result<String> {
    let text = Printer { complex: false, called: &called_functions(expr), slots: &[] }.root(expr);
    text.map_err(|error| match error.kind() {
        ErrorKind::Argument => Error::argument(format!("CForm: {}", error.message())),
        _ => error,
    })
}

/// A real formula whose operands are written already. `formula` builds it from what stands for them.
pub(super) fn call_on(formula: impl FnOnce(&[Expr]) -> Expr, operands: &[Operand]) -> Written {
    let slots: Vec<Expr> =
        (0..operands.len()).map(|at| Expr::call(B::Slot, [Expr::int(at as i64)])).collect();
    Printer { complex: false, called: &[], slots: operands }.write(&formula(&slots))
}

/// The functions of the library that a formula calls.
pub(super) fn called_functions(expr: &Expr) -> Vec<String> {
    let (mut heads, mut called) = (Vec::new(), Vec::new());
    expr.walk(&mut |part| {
        if let Some(row) = functions::row_of(part).filter(|row| !heads.contains(&(row.head, row.count))) {
            heads.push((row.head, row.count));
            called.extend(row.c().split(|c: char| !c.is_ascii_alphanumeric()).map(String::from));
        }
        true
    });
    called.sort();
    called.dedup();
    called
}

/// Whether the value must be computed through complex numbers, although the variables are real.
pub(super) fn needs_complex(expr: &Expr) -> bool {
    let is_shown_non_real = |part: &Expr| {
        enclose(part, 64).ok().flatten().and_then(|ball| ball.im_sign()).is_some_and(|sign| sign.is_ne())
    };
    match (expr.builtin_head(), expr.args()) {
        _ if expr.is_number() => !expr.coefficient().is_real(),
        (Some(B::Abs), _) => false,
        (Some(B::Root), _) => is_shown_non_real(expr),
        (Some(B::Re | B::Im | B::Arg | B::Conjugate), [z]) => !is_real_by_form(z),
        (Some(head), args) if head.is_mathematical() && args.iter().all(Expr::is_constant) => {
            !is_real_by_form(expr) && is_shown_non_real(expr)
        }
        (Some(B::Power), [base, exponent]) => {
            base.is_negative_number() && exponent.is_number() && !exponent.is_integer()
        }
        _ => false,
    }
}

/// The nearest double, unless that is infinite or zero and the number is not.
fn as_double(number: &Number) -> Result<f64> {
    let value = number.to_f64();
    if value.is_finite() && (value != 0.0 || number.is_zero()) {
        return Ok(value);
    }
    Err(no_form(&format!(
        "{}, which is outside the range of doubles",
        brief(&number.inexact(crate::number::Precision::Machine).into())
    )))
}

fn floor_of(placeholder: Placeholder) -> u16 {
    if placeholder.stands_alone { 0 } else { op::PRODUCT + 1 }
}

fn literal(value: f64) -> (String, u16) {
    let magnitude = if value.is_infinite() { "INFINITY".into() } else { format!("{:?}", value.abs()) };
    if value < 0.0 { (format!("-{magnitude}"), op::SUM) } else { (magnitude, op::ATOM) }
}

/// A number in the place of a call must bind as tightly.
fn enclosed((text, precedence): Operand) -> Operand {
    (if precedence < op::ATOM { format!("({text})") } else { text }, op::ATOM)
}

fn string_literal(text: &str) -> String {
    // A question mark is escaped so that no trigraph forms.
    let escape = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    complex: bool,
    called: &'a [String],
    slots: &'a [Operand],
}

impl Printer<'_> {
    fn root(self, expr: &Expr) -> Result<String> {
        Self { complex: expr.any(&needs_complex), ..self }.operand(expr, 0)
    }

    /// A part with a real value. Complex functions would leave rounding errors in its imaginary part.
    fn real_operand(&self, expr: &Expr, floor: u16) -> Result<String> {
        let complex = self.complex && expr.any(&needs_complex);
        let text = Self { complex, ..*self }.operand(expr, if complex { 0 } else { floor })?;
        Ok(if complex { format!("creal({text})") } else { text })
    }

    /// An argument that may lie on a cut. Adding zero turns a negative zero into the positive one, which
    /// stands for the upper side.
    fn unsigned_zero(&self, expr: &Expr, floor: u16) -> Result<String> {
        let sum = match self.complex {
            true if is_real_by_form(expr) && expr.is_atom() => return self.operand(expr, floor),
            true if is_real_by_form(expr) => format!("{} + 0.0", self.real_operand(expr, op::SUM)?),
            true => format!("{} + 0.0*I", self.operand(expr, op::SUM)?),
            false if expr.is_atom() => return self.operand(expr, floor),
            false => format!("{} + 0.0", self.operand(expr, op::SUM)?),
        };
        Ok(if floor > op::SUM { format!("({sum})") } else { sum })
    }

    /// A name is called. In a template `#k` is an argument, and `@k` one with no negative zero. A template binds as a call does.
    fn notation(&self, notation: &str, args: &[Expr]) -> Written {
        if !is_template(notation) {
            return self.call(notation, args);
        }
        let text = fill(notation, |placeholder| {
            let (arg, floor) = (&args[placeholder.position], floor_of(placeholder));
            if placeholder.mark == '#' { self.operand(arg, floor) } else { self.unsigned_zero(arg, floor) }
        })?;
        Ok((text, op::ATOM))
    }

    fn operand(&self, expr: &Expr, floor: u16) -> Result<String> {
        limits::tick()?;
        let (text, precedence) = self.write(expr)?;
        Ok(if precedence < floor { format!("({text})") } else { text })
    }

    fn joined(&self, items: &[Expr], separator: &str, floor: u16) -> Result<String> {
        Ok(items.iter().map(|item| self.operand(item, floor)).collect::<Result<Vec<_>>>()?.join(separator))
    }

    fn call(&self, name: &str, args: &[Expr]) -> Written {
        Ok((format!("{name}({})", self.joined(args, ", ", 0)?), op::ATOM))
    }

    fn analytic(&self, real: &str, complex: &str, args: &[Expr]) -> Written {
        self.notation(if self.complex { complex } else { real }, args)
    }

    fn write(&self, expr: &Expr) -> Written {
        match expr.view() {
            _ if fraction::is_sum(expr) => self.sum(expr),
            _ if Layout::applies(expr) => self.product(expr, true),
            View::Number(number) if number.is_real() => as_double(number).map(literal),
            View::Number(_) => Ok(("I".into(), op::ATOM)),
            _ if expr.is_root() => {
                self.write(&functions::numeric(expr, crate::number::Precision::Machine)?).map(enclosed)
            }
            View::Text(text) => Ok((string_literal(text), op::ATOM)),
            View::Symbol(name) => Ok(match expr.as_builtin() {
                Some(B::Pi) => literal(consts::PI),
                Some(B::E) => literal(consts::E),
                Some(B::Degree) => literal(consts::PI / 180.0),
                Some(B::GoldenRatio) => literal(1.618_033_988_749_895),
                Some(B::EulerGamma) => literal(0.577_215_664_901_532_9),
                Some(B::Catalan) => literal(0.915_965_594_177_219),
                Some(B::Indeterminate) => ("NAN".into(), op::ATOM),
                Some(truth @ (B::True | B::False)) => (u8::from(truth == B::True).to_string(), op::ATOM),
                _ => (c_names::variable(name, self.called), op::ATOM),
            }),
            View::Call(head, args) => match (head.as_builtin(), head.symbol_name()) {
                (_, Some(name)) if expr.is_unknown_call() => self.call(&c_names::function(name), args),
                (Some(builtin), _) => self.builtin(builtin, args),
                _ => Err(no_form(&brief(head))),
            },
        }
    }

    fn sum(&self, expr: &Expr) -> Written {
        let term = |(at, term): (usize, Expr)| match at {
            0 => self.operand(&term, op::SUM),
            _ if fraction::is_subtracted(&term) => Ok(format!(" - {}", self.product(&term, false)?.0)),
            _ => Ok(format!(" + {}", self.operand(&term, op::SUM + 1)?)),
        };
        Ok((fraction::summands(expr).enumerate().map(term).collect::<Result<_>>()?, op::SUM))
    }

    fn product(&self, expr: &Expr, signed: bool) -> Written {
        let raised = crate::code::with_quotient_raised(expr);
        let expr = raised.as_ref().unwrap_or(expr);
        let (coefficient, factors) = expr.split_coefficient();
        // The parts of a long fraction may overflow although its value does not.
        let rounded = (coefficient.is_rational() && coefficient.bits() > 100)
            .then(|| as_double(coefficient).map(Number::from))
            .transpose()?;
        let mut layout = match rounded.filter(|_| !coefficient.is_integer()) {
            Some(value) => Layout::of(&Expr::call(
                B::Times,
                std::iter::once(value.into()).chain(factors.iter().cloned()),
            )),
            None => Layout::of(expr),
        };
        // The reciprocal of Gamma is zero at its poles, where `tgamma` has no value.
        let is_gamma =
            |factor: &Expr| matches!(factor.base_exponent().0.unary(), Some((B::Gamma | B::Factorial, _)));
        let gammas: Vec<Expr> = layout.below.iter().filter(|factor| is_gamma(factor)).cloned().collect();
        layout.below.retain(|factor| !is_gamma(factor));
        let mut factors = layout
            .above
            .iter()
            .map(|factor| self.operand(factor, op::PRODUCT + 1))
            .collect::<Result<Vec<_>>>()?;
        for gamma in &gammas {
            factors.push(self.reciprocal_gamma(gamma)?);
        }
        let sign = if layout.negative && signed { "-" } else { "" };
        let above = if factors.is_empty() { "1.0".into() } else { factors.join("*") };
        let below = self.joined(&layout.below, "*", op::PRODUCT + 1)?;
        let text = match layout.below.len() {
            0 => format!("{sign}{above}"),
            1 => format!("{sign}{above}/{below}"),
            _ => format!("{sign}{above}/({below})"),
        };
        Ok((text, if sign.is_empty() { op::PRODUCT } else { op::SUM }))
    }

    fn reciprocal_gamma(&self, power: &Expr) -> Result<String> {
        let (gamma, exponent) = power.base_exponent();
        let argument = gamma.args()[0].add(&i64::from(gamma.is(B::Factorial)).into());
        if self.complex && !is_real_by_form(&argument) {
            return Err(no_form("Gamma of a complex number"));
        }
        let text = fill("(#1 <= 0.0 && #1 == floor(#1) ? 0.0 : 1.0/tgamma(#1))", |placeholder| {
            self.real_operand(&argument, floor_of(placeholder))
        })?;
        Ok(if exponent.is_one() { text } else { format!("pow({text}, {})", self.operand(exponent, 0)?) })
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Written {
        let args = [base.clone(), exponent.clone()];
        match exponent.number().filter(|n| n.is_integer()) {
            _ if *base == E => self.analytic("exp", "cexp", &args[1..]),
            _ if *exponent == HALF => self.analytic("sqrt", "csqrt(@1)", &args[..1]),
            // As a double, a long odd exponent would be even.
            Some(n) if n.bits() > EXACT_INTEGER_BITS && !n.is_even() => {
                let even = (n - &Number::ONE).into();
                self.analytic("(#1*pow(#1, #2))", "(#1*cpow(#1, #2))", &[base.clone(), even])
            }
            Some(_) => self.analytic("pow", "cpow", &args),
            None => self.analytic("pow", "cpow(@1, #2)", &args),
        }
    }

    /// By its row in the function table.
    fn function(&self, head: B, args: &[Expr]) -> Written {
        let row = functions::row(head, args.len()).ok_or_else(|| no_form(head.name()))?;
        let (real, stays_real) = (
            row.c(),
            row.keeps_real && args.iter().all(|arg| is_real_by_form(arg) && !arg.any(&needs_complex)),
        );
        match row.c_equivalent {
            Some(equivalent) if real.is_empty() || self.complex && !stays_real => {
                self.write(&equivalent(args))
            }
            _ if real.is_empty() => Err(no_form(head.name())),
            _ if !self.complex || stays_real => Self { complex: false, ..*self }.notation(&real, args),
            _ if row.complex_c.is_empty() => Err(no_form(&format!("{} beside complex numbers", head.name()))),
            _ => self.notation(row.complex_c, args),
        }
    }

    fn builtin(&self, head: B, args: &[Expr]) -> Written {
        match (head, args) {
            (B::Power, [base, exponent]) => self.power(base, exponent),
            (B::Slot, [at]) if !self.slots.is_empty() => {
                Ok(self.slots[at.as_i64().unwrap_or(0) as usize].clone())
            }
            (B::Sqrt, [x]) => self.power(x, &HALF),
            (B::Exp, [x]) => self.power(&E, x),
            (B::List, _) => Ok((format!("{{{}}}", self.joined(args, ", ", 0)?), op::ATOM)),
            (B::DirectedInfinity, [sign]) if sign.as_i64().is_some() => {
                Ok(literal(f64::INFINITY * sign.coefficient().to_f64()))
            }
            (B::DirectedInfinity | B::Overflow, _) => Ok(("NAN".into(), op::ATOM)),
            (B::Min | B::Max, [only]) => self.write(only),
            (B::Min | B::Max, []) => Err(no_form(head.name())),
            // By halves, since the template repeats its arguments.
            (B::Min | B::Max, _) => {
                let (left, right) = args.split_at(args.len() / 2);
                self.function(head, &[left, right].map(|half| Expr::call(head, half.iter().cloned())))
            }
            _ if head.is_function() => self.function(head, args),
            (B::Piecewise | B::Boole | B::Clip, _) => self.branches(&Expr::call(head, args.iter().cloned())),
            _ if self.complex => Err(no_form(&format!("{} beside complex numbers", head.name()))),
            _ => self.logic(head, args),
        }
    }

    fn branches(&self, expr: &Expr) -> Written {
        let (branches, default) =
            functions::piecewise::branches(expr).ok_or_else(|| no_form(&brief(expr)))?;
        let mut text = String::new();
        for (value, condition) in &branches {
            let test =
                Self { complex: condition.any(&needs_complex), ..*self }.operand(condition, op::NOT)?;
            text += &format!("{test} ? {} : ", self.operand(value, op::NOT)?);
        }
        Ok((text + &self.operand(&default, op::NOT)?, 0))
    }

    fn logic(&self, head: B, args: &[Expr]) -> Written {
        let compare = |left: &Expr, mark: &str, right: &Expr| {
            Ok(format!("{} {mark} {}", self.operand(left, op::SUM)?, self.operand(right, op::SUM)?))
        };
        let all = |links: Result<Vec<String>>| Ok((links?.join(" && "), op::NOT));
        match (head, args, op::by_head(head)) {
            (B::Not, [inner], _) => Ok((format!("!{}", self.operand(inner, op::ATOM)?), op::NOT)),
            (B::And | B::Or, [_, _, ..], Some(infix)) => {
                Ok((self.joined(args, &format!(" {} ", infix.mark), op::SUM)?, op::NOT))
            }
            (B::Xor, [_, _], _) if !self.slots.is_empty() => {
                Ok((self.joined(args, " != ", op::SUM)?, op::NOT))
            }
            (B::If, [test, yes, no], _) => {
                let [test, yes, no] = [test, yes, no].map(|part| self.operand(part, op::NOT));
                Ok((format!("{} ? {} : {}", test?, yes?, no?), 0))
            }
            (_, [_, _, more @ ..], Some(infix))
                if head.is_comparison() && (head != B::Unequal || more.is_empty()) =>
            {
                all(args.windows(2).map(|pair| compare(&pair[0], infix.mark, &pair[1])).collect())
            }
            (B::Inequality, ..) => {
                let marks = chain_marks(args).ok_or_else(|| no_form("this Inequality"))?;
                all(marks
                    .iter()
                    .zip(args.windows(3).step_by(2))
                    .map(|(mark, link)| compare(&link[0], mark, &link[2]))
                    .collect())
            }
            _ => Err(no_form(head.name())),
        }
    }
}

fn no_form(what: &str) -> Error {
    Error::argument(format!("C has no form for {what}"))
}
