//! InputForm and FullForm.

use super::fraction::{self, Layout};
use super::operators::{self as op, Grouping};
use crate::expr::{B, Expr, HALF, MINUS_ONE, NULL, View};
use crate::limits;
use crate::number::{Number, Precision, integer_text};
use std::fmt::Write;

pub(crate) fn print(expr: &Expr, full: bool) -> String {
    let mut printer = Printer { out: String::new(), full, held: false };
    printer.operand(expr, 0);
    printer.out
}

struct Printer {
    out: String,
    full: bool,
    /// Nothing will evaluate the text when it is read back, so it must mirror the tree exactly.
    held: bool,
}

fn holds(head: B) -> bool {
    use B::{Block, Do, Function, Hold, If, Module, Product, Sum, Switch, Table, Which, With};
    let is_pattern =
        matches!(head, B::HoldPattern | B::RuleDelayed | B::Condition | B::Pattern | B::PatternTest);
    is_pattern
        || matches!(
            head,
            Hold | Function | If | Which | Switch | With | Module | Block | Table | Do | Sum | Product
        )
}

fn is_unevaluated(expr: &Expr) -> bool {
    let args = expr.args();
    !expr.is_settled()
        && args.len() > 1
        && (args[0].is_one() && expr.is(B::Times)
            || args[1].is_number()
            || args.iter().any(|arg| arg.builtin_head() == expr.builtin_head())
            || !args.is_sorted())
}

impl Printer {
    /// Writes the expression, in parentheses if it binds less tightly than `floor`.
    fn operand(&mut self, expr: &Expr, floor: u16) {
        if limits::failed() {
            return;
        }
        let start = self.out.len();
        if self.write(expr) < floor {
            self.out.insert(start, '(');
            self.out.push(')');
        }
    }

    fn joined(&mut self, items: &[Expr], separator: &str, floor: u16) {
        for (at, item) in items.iter().enumerate() {
            self.out.push_str(if at == 0 { "" } else { separator });
            self.operand(item, floor);
        }
    }

    fn enclosed(&mut self, open: &str, items: &[Expr], close: &str) -> u16 {
        self.out.push_str(open);
        self.joined(items, ", ", 0);
        self.text(close, op::ATOM)
    }

    fn text(&mut self, text: &str, precedence: u16) -> u16 {
        self.out.push_str(text);
        precedence
    }

    /// Writes the expression, and returns how tightly its text binds.
    fn write(&mut self, expr: &Expr) -> u16 {
        match expr.view() {
            View::Symbol(name) => self.text(name, op::ATOM),
            View::Text(text) => self.string(text),
            View::Number(number) => self.number(expr, number),
            View::Call(head, args) => {
                let outer = self.held;
                let rule = expr.is(B::RuleDelayed) || expr.is(B::If) || expr.is(B::Switch);
                self.held |= expr.head_is(holds) && !rule;
                let special = if self.full { None } else { self.operator(expr) };
                let precedence = special.unwrap_or_else(|| {
                    self.operand(
                        head,
                        if head.args().len() == 1 && !self.full { op::PRIME } else { op::ATOM },
                    );
                    self.out.push('[');
                    for (at, arg) in args.iter().enumerate() {
                        self.out.push_str(if at == 0 { "" } else { ", " });
                        self.operand(arg, 0);
                        self.held |= rule;
                    }
                    self.text("]", op::ATOM)
                });
                self.held = outer;
                precedence
            }
        }
    }

    fn string(&mut self, text: &str) -> u16 {
        self.out.push('"');
        for c in text.chars() {
            match c {
                '"' | '\\' | '\n' | '\t' | '\r' => self.out.extend(c.escape_default()),
                _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffd}') => {
                    _ = write!(self.out, "\\:{:04x}", c as u32)
                }
                _ => self.out.push(c),
            }
        }
        self.text("\"", op::ATOM)
    }

    fn number(&mut self, expr: &Expr, number: &Number) -> u16 {
        let by_parts = self.full || self.held;
        match (number, number.precision()) {
            (Number::Int(n), _) => _ = write!(self.out, "{n}"),
            (Number::Big(_), _) => self.out.push_str(&integer_text(number)),
            _ if !self.full && *number == Number::i() => self.out.push('I'),
            _ if !self.full && *number == -&Number::i() => return self.text("-I", op::PRODUCT),
            (Number::Complex(parts), _) if by_parts => {
                return self.enclosed("Complex[", &[(&parts[0]).into(), (&parts[1]).into()], "]");
            }
            _ if fraction::has_two_parts(number) => return self.sum(expr),
            (_, None) if by_parts => {
                return self.enclosed(
                    "Rational[",
                    &[number.numerator().into(), number.denominator().into()],
                    "]",
                );
            }
            (_, None) => return self.product(&Layout::of(expr)),
            (_, Some(precision)) => {
                let (mantissa, exponent) = fraction::decimal(number);
                let _ = write!(self.out, "{}{mantissa}", if number.is_negative() { "-" } else { "" });
                if let (Precision::Digits(digits), true) =
                    (precision, precision.needs_mark() || number.is_zero())
                {
                    let _ = write!(self.out, "`{digits}");
                }
                if let Some(exponent) = exponent {
                    let _ = write!(self.out, "*^{exponent}");
                }
            }
        }
        if number.is_negative() { op::PRODUCT } else { op::ATOM }
    }

    fn sum(&mut self, sum: &Expr) -> u16 {
        for (at, term) in fraction::summands(sum).enumerate().take_while(|_| !limits::failed()) {
            if at % 32 == 0 && sum.args().len() > 1024 {
                // Sorting has scattered the terms in memory. Reading the next ones together overlaps their cache misses.
                let ahead = sum.args().iter().skip(at).take(32);
                std::hint::black_box(
                    ahead.map(|next| next.size() + next.args().last().map_or(0, Expr::size)).sum::<u64>(),
                );
            }
            if at > 0 && fraction::is_subtracted(&term) {
                self.out.push_str(" - ");
                self.product(&Layout { negative: false, ..Layout::of(&term) });
            } else {
                self.out.push_str(if at == 0 { "" } else { " + " });
                self.operand(&term, op::SUM + 1);
            }
        }
        op::SUM
    }

    fn product(&mut self, layout: &Layout) -> u16 {
        let Layout { negative, above, below } = layout;
        let grouped = above.len() > 1 && !below.is_empty();
        let sign_inside = grouped && above[0].number().is_some_and(Number::is_real);
        self.out.push_str(match (negative, grouped) {
            (true, true) if sign_inside => "(-",
            (true, true) => "-(",
            (true, false) => "-",
            (false, true) => "(",
            (false, false) => "",
        });
        self.out.push_str(if above.is_empty() { "1" } else { "" });
        self.joined(above, " ", op::PRODUCT + 1);
        self.out.push_str(if grouped { ")" } else { "" });
        if !below.is_empty() {
            self.out.push_str(if below.len() > 1 { "/(" } else { "/" });
            self.joined(below, " ", op::PRODUCT + 1);
            self.out.push_str(if below.len() > 1 { ")" } else { "" });
        }
        op::PRODUCT
    }

    fn sum_as_written(&mut self, terms: &[Expr]) -> u16 {
        self.operand(&terms[0], op::SUM + 1);
        for term in &terms[1..] {
            self.out.push_str(" + ");
            let start = self.out.len();
            self.operand(term, op::SUM + 1);
            if self.out[start..].starts_with('-') {
                self.out.replace_range(start - 2..=start, "- ");
            }
        }
        op::SUM
    }

    fn product_as_written(&mut self, mut factors: &[Expr]) -> u16 {
        fn divisor(factor: &Expr) -> Option<&Expr> {
            factor.binary(B::Power).filter(|(_, exponent)| **exponent == MINUS_ONE).map(|(base, _)| base)
        }
        if factors[0] == MINUS_ONE && !factors[1].is_number() && divisor(&factors[1]).is_none() {
            self.out.push('-');
            factors = &factors[1..];
        }
        self.operand(&factors[0], op::PRODUCT + u16::from(!factors[0].is_number() || !self.held));
        for factor in &factors[1..] {
            self.out.push(if divisor(factor).is_some() { '/' } else { ' ' });
            self.operand(divisor(factor).unwrap_or(factor), op::PRODUCT + 1);
        }
        op::PRODUCT
    }

    fn operator(&mut self, expr: &Expr) -> Option<u16> {
        let args = expr.args();
        if let (Some((B::Derivative, order)), [function]) = (expr.call_head()?.unary(), args) {
            let primes =
                order.as_i64().filter(|order| (1..=2).contains(order) && function.symbol_name().is_some())?;
            self.operand(function, op::ATOM);
            return Some(self.text(&"'".repeat(primes as usize), op::PRIME));
        }
        Some(match (expr.builtin_head()?, args) {
            (B::List, _) => self.enclosed("{", args, "}"),
            (B::Plus, [_, _, ..]) if self.held || is_unevaluated(expr) => self.sum_as_written(args),
            (B::Plus, [_, _, ..]) => self.sum(expr),
            (B::Times, [_, _, ..]) if self.held || is_unevaluated(expr) => self.product_as_written(args),
            _ if !self.held && Layout::applies(expr) => self.product(&Layout::of(expr)),
            (B::Power, [_, exponent]) if !self.held && *exponent == HALF => {
                self.enclosed("Sqrt[", &args[..1], "]")
            }
            (B::Power, [base, exponent]) => {
                self.operand(base, op::POWER + 1);
                self.out.push('^');
                self.operand(exponent, op::POWER);
                op::POWER
            }
            (B::DirectedInfinity, []) => self.text("ComplexInfinity", op::ATOM),
            (B::DirectedInfinity, [sign]) if sign.is_one() => self.text("Infinity", op::ATOM),
            (B::DirectedInfinity, [sign]) if *sign == MINUS_ONE && !self.held => {
                self.text("-Infinity", op::PRODUCT)
            }
            (B::Factorial, [operand]) => {
                self.operand(operand, op::FACTORIAL + 1);
                self.text("!", op::FACTORIAL)
            }
            (B::Not, [operand]) => {
                self.out.push('!');
                self.operand(operand, op::NOT + 1);
                op::NOT
            }
            (B::Function, [body]) => {
                self.operand(body, op::FUNCTION + 1);
                self.text(" &", op::FUNCTION)
            }
            (head @ (B::Slot | B::SlotSequence), [index]) => {
                let index = index.as_i64().filter(|index| *index >= 0)?;
                self.text(&format!("{}{index}", if head == B::Slot { "#" } else { "##" }), op::ATOM)
            }
            (B::Part, [list, indices @ ..]) if !indices.is_empty() => {
                self.operand(list, op::ATOM);
                self.enclosed("[[", indices, "]]")
            }
            (B::CompoundExpression, [_, .., last]) => {
                let ends_silently = *last == NULL;
                self.joined(&args[..args.len() - usize::from(ends_silently)], "; ", op::COMPOUND + 1);
                self.text(if ends_silently { ";" } else { "" }, op::COMPOUND)
            }
            (B::Inequality, _) => self.chain(args)?,
            (B::Blank | B::BlankSequence | B::BlankNullSequence | B::Pattern, _) => {
                self.text(&blank(expr)?, op::ATOM)
            }
            (B::Optional, [pattern]) => self.text(
                &(blank(pattern).filter(|text| text.matches('_').count() == 1 && text.ends_with('_'))? + "."),
                op::ATOM,
            ),
            (head, _) => self.infix(op::by_head(head)?, args)?,
        })
    }

    fn infix(&mut self, infix: &op::Infix, args: &[Expr]) -> Option<u16> {
        if args.len() < 2 || args.len() > 2 && infix.grouping != Grouping::Flat {
            return None;
        }
        let floor = |side| infix.precedence + u16::from(infix.grouping != side);
        let separator = if infix.head == B::PatternTest { "?".into() } else { format!(" {} ", infix.mark) };
        self.operand(&args[0], floor(Grouping::Left));
        self.held |= infix.head == B::RuleDelayed;
        self.out.push_str(&separator);
        self.joined(&args[1..], &separator, floor(Grouping::Right));
        Some(infix.precedence)
    }

    fn chain(&mut self, args: &[Expr]) -> Option<u16> {
        let marks = chain_marks(args).filter(|marks| marks.iter().any(|mark| *mark != marks[0]))?;
        self.operand(&args[0], op::RELATION + 1);
        for (mark, right) in marks.iter().zip(args[2..].iter().step_by(2)) {
            let _ = write!(self.out, " {mark} ");
            self.operand(right, op::RELATION + 1);
        }
        Some(op::RELATION)
    }
}

/// The operators of a well-formed `Inequality`.
pub(crate) fn chain_marks(args: &[Expr]) -> Option<Vec<&'static str>> {
    let mark = |link: &Expr| Some(op::by_head(link.as_builtin().filter(|head| head.is_comparison())?)?.mark);
    (args.len() >= 3 && args.len() % 2 == 1).then(|| args[1..].iter().step_by(2).map(mark).collect())?
}

/// The short text of `_`, `x__h` and the like.
fn blank(expr: &Expr) -> Option<String> {
    let (name, blank) = match expr.binary(B::Pattern) {
        Some((name, blank)) => (name.symbol_name()?, blank),
        None => ("", expr),
    };
    let count =
        [B::Blank, B::BlankSequence, B::BlankNullSequence].iter().position(|&kind| blank.is(kind))? + 1;
    let head = match blank.args() {
        [] => "",
        [head] => head.symbol_name()?,
        _ => return None,
    };
    Some(format!("{name}{}{head}", "_".repeat(count)))
}
