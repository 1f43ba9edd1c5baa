//! LaTeX for math mode. It needs `amsmath` and `amssymb`.

use super::{fill, is_template};
use crate::expr::{B, E, Expr, View};
use crate::functions;
use crate::limits;
use crate::number::{Number, integer_text};
use crate::syntax::characters::GREEK;
use crate::syntax::fraction::{self, Layout};
use crate::syntax::input_form::chain_marks;
use crate::syntax::operators as op;

pub(super) fn print(expr: &Expr) -> String {
    operand(expr, 0)
}

fn operand(expr: &Expr, floor: u16) -> String {
    if limits::failed() {
        return String::new();
    }
    let (text, precedence) = write(expr);
    if precedence < floor { format!("\\left({text}\\right)") } else { text }
}

fn joined(items: &[Expr], separator: &str, floor: u16) -> String {
    items.iter().map(|item| operand(item, floor)).collect::<Vec<_>>().join(separator)
}

fn write(expr: &Expr) -> (String, u16) {
    match expr.view() {
        _ if fraction::is_sum(expr) => (sum(expr), op::SUM),
        _ if Layout::applies(expr) => (product(&Layout::of(expr)), op::PRODUCT),
        View::Number(value) => number(value),
        // The degree sign is a superscript, which cannot take another.
        View::Symbol(name) => (symbol(name), if expr.is_symbol(B::Degree) { op::POWER } else { op::ATOM }),
        View::Text(text) => (format!("\\text{{{}}}", escaped(text)), op::ATOM),
        View::Call(head, args) => notation(expr).unwrap_or_else(|| {
            (
                format!(
                    "{}\\left({}\\right)",
                    name_in(expr).unwrap_or_else(|| function_name(head)),
                    joined(args, ", ", 0)
                ),
                op::POWER,
            )
        }),
    }
}

fn number(value: &Number) -> (String, u16) {
    let precedence = if value.is_negative() { op::PRODUCT } else { op::ATOM };
    let sign = if value.is_negative() { "-" } else { "" };
    match value {
        Number::Complex(_) => ("i".into(), op::ATOM),
        _ if value.is_integer() => (integer_text(value), precedence),
        _ => match fraction::decimal(value) {
            (mantissa, None) => (format!("{sign}{mantissa}"), precedence),
            (mantissa, Some(exponent)) => {
                (format!("{sign}{mantissa} \\times 10^{{{exponent}}}"), op::POWER.min(precedence))
            }
        },
    }
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        _ if c.is_control() => " ".into(),
        _ => greek(c).map_or_else(|| c.into(), |letter| format!("${letter}$")),
    };
    text.chars().map(escape).collect()
}

fn greek(c: char) -> Option<String> {
    let small = c.to_lowercase().next()?;
    let at = (small as usize).checked_sub(0x3b1).filter(|at| *at < GREEK.len())?;
    // TeX has no command for a letter that looks like a Latin one.
    let latin = if small == c { "..............o.........." } else { "AB..EZH.IK.MN.O.P..T..X.." };
    Some(match (latin.as_bytes()[at], GREEK[at]) {
        (b'.', "FinalSigma") => "\\varsigma".into(),
        (b'.', name) if small == c => format!("\\{}", name.to_lowercase()),
        (b'.', name) => format!("\\{name}"),
        (letter, _) => char::from(letter).into(),
    })
}

/// What follows the first underscore of a user's spelling is its subscript.
fn symbol(name: &str) -> String {
    if let Some(given) = super::as_verbatim(name) {
        return given.into();
    }
    let spelled = crate::syntax::spelling::spelling(name);
    if spelled == name {
        return plain_symbol(name);
    }
    let word = |word: &str| match word.chars().all(|c| c.is_ascii_digit())
        || word.len() == 1 && word.chars().all(char::is_alphabetic)
    {
        true => word.into(),
        false => format!("\\text{{{}}}", escaped(word)),
    };
    match spelled.split_once('_').filter(|(stem, index)| !stem.is_empty() && !index.is_empty()) {
        Some((stem, index)) => format!("{}_{{{}}}", word(stem), word(index)),
        None if spelled.is_empty() => "{}".into(),
        None => word(&spelled),
    }
}

fn plain_symbol(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut letters = stem.chars();
    let text = match (name, letters.next(), letters.next()) {
        ("Pi", ..) => "\\pi".into(),
        ("E", ..) => "e".into(),
        ("Degree", ..) => "{}^{\\circ}".into(),
        ("EulerGamma", ..) => "\\gamma".into(),
        ("GoldenRatio", ..) => "\\varphi".into(),
        ("Integers", ..) => "\\mathbb{Z}".into(),
        ("Rationals" | "Reals" | "Complexes", Some(first), _) => {
            format!("\\mathbb{{{}}}", if name == "Rationals" { 'Q' } else { first })
        }
        (_, Some(letter), None) if letter.is_ascii_alphabetic() => stem.into(),
        (_, Some(letter), None) if greek(letter).is_some() => greek(letter).unwrap_or_default(),
        _ => format!("\\text{{{}}}", escaped(stem)),
    };
    if stem.len() < name.len() { format!("{text}_{{{}}}", &name[stem.len()..]) } else { text }
}

fn sum(expr: &Expr) -> String {
    let term = |(at, term): (usize, Expr)| match at {
        0 => operand(&term, op::SUM + 1),
        _ if fraction::is_subtracted(&term) => {
            format!(" - {}", product(&Layout { negative: false, ..Layout::of(&term) }))
        }
        _ => format!(" + {}", operand(&term, op::SUM + 1)),
    };
    fraction::summands(expr).enumerate().map(term).collect()
}

fn product(layout: &Layout) -> String {
    let side = |factors: &[Expr]| {
        let floor = if factors.len() == 1 && !layout.below.is_empty() { 0 } else { op::PRODUCT + 1 };
        let mut text = String::new();
        for factor in factors.iter().map(|factor| operand(factor, floor)) {
            // Digits side by side would read as one number, and a number before a fraction as a mixed one.
            let needs_dot = factor.starts_with(|c: char| c.is_ascii_digit());
            text += if text.is_empty() {
                ""
            } else if needs_dot {
                " \\cdot "
            } else {
                " "
            };
            text += &factor;
        }
        if text.is_empty() { "1".into() } else { text }
    };
    let sign = if layout.negative { "-" } else { "" };
    match &layout.below[..] {
        [] => format!("{sign}{}", side(&layout.above)),
        below => format!("{sign}\\frac{{{}}}{{{}}}", side(&layout.above), side(below)),
    }
}

/// The name that the function table has for the head of a call.
fn name_in(call: &Expr) -> Option<String> {
    functions::row_of(call)
        .map(|row| row.tex)
        .filter(|tex| !tex.is_empty() && !is_template(tex))
        .map(String::from)
}

fn function_name(head: &Expr) -> String {
    if let (Some(orders), [function]) =
        (head.call_head().filter(|inner| inner.is(B::Derivative)), head.args())
    {
        let name = function_name(function);
        let name = if name.contains(['^', '\'']) { format!("{{{name}}}") } else { name };
        return match orders.args() {
            [order] if matches!(order.as_i64(), Some(1 | 2)) => {
                name + if order.is_one() { "'" } else { "''" }
            }
            orders => format!("{name}^{{({})}}", joined(orders, ",", 0)),
        };
    }
    name_in(&Expr::call(head.clone(), [E])).unwrap_or_else(|| operand(head, op::ATOM))
}

fn relation(mark: &str) -> &str {
    match mark {
        "==" => " = ",
        "!=" => " \\neq ",
        "<=" => " \\leq ",
        ">=" => " \\geq ",
        "<" => " < ",
        _ => " > ",
    }
}

fn power(base: &Expr, exponent: &Expr) -> (String, u16) {
    match exponent.rational().filter(|r| r.numerator().is_one() && !r.is_one()).map(Number::denominator) {
        Some(Number::Int(2)) => (format!("\\sqrt{{{}}}", print(base)), op::POWER),
        Some(order) => (format!("\\sqrt[{}]{{{}}}", integer_text(&order), print(base)), op::POWER),
        None if base.head_is(B::is_trigonometric) && exponent.is_integer() => {
            let text = format!(
                "{}^{{{}}}\\left({}\\right)",
                function_name(&base.head()),
                print(exponent),
                joined(base.args(), ", ", 0)
            );
            (text, op::POWER)
        }
        None => (format!("{}^{{{}}}", operand(base, op::ATOM), print(exponent)), op::POWER),
    }
}

fn notation(expr: &Expr) -> Option<(String, u16)> {
    let args = expr.args();
    let around = |open: &str, close: &str| (format!("{open}{}{close}", joined(args, ", ", 0)), op::ATOM);
    let between = |mark: &str, precedence: u16| (joined(args, mark, precedence + 1), precedence);
    if let Some(template) = functions::row_of(expr).map(|row| row.tex).filter(|tex| is_template(tex)) {
        let filled =
            fill(template, |at| Ok(operand(&args[at.position], if at.mark == '#' { 0 } else { op::ATOM })));
        let precedence = match template.chars().last() {
            Some('!') => op::FACTORIAL,
            Some(')') => op::POWER,
            Some('}') if template.contains("_{") => op::POWER,
            _ => op::ATOM,
        };
        return Some((filled.map_err(limits::fail).unwrap_or_default(), precedence));
    }
    Some(match (expr.builtin_head()?, args) {
        (B::List, _) => around("\\left\\{", "\\right\\}"),
        (B::Power, [base, exponent]) => power(base, exponent),
        (B::Exp, [exponent]) => power(&E, exponent),
        (B::Root, [function, index]) if expr.is_root() => {
            let polynomial = function.args()[0]
                .substitute_one(&Expr::call(B::Slot, [1.into()]), &Expr::named("z"))
                .ok()?;
            (
                format!(
                    "\\operatorname{{Root}}_{{{}}}\\left(z \\mapsto {}\\right)",
                    print(index),
                    print(&polynomial)
                ),
                op::POWER,
            )
        }
        (B::Boole, [_]) => around("\\left[", "\\right]"),
        (B::Piecewise, _) => {
            let (branches, default) = functions::piecewise::written(expr)?;
            let rows: String = branches
                .iter()
                .map(|(value, test)| format!("{} & {} \\\\ ", print(value), print(test)))
                .collect();
            (
                format!("\\begin{{cases}} {rows}{} & \\text{{otherwise}} \\end{{cases}}", print(&default)),
                op::SUM,
            )
        }
        (B::Sqrt, [_]) => around("\\sqrt{", "}"),
        (B::Subscript, [base, indices @ ..]) => {
            (format!("{{{}}}_{{{}}}", operand(base, op::ATOM), joined(indices, ",", 0)), op::ATOM)
        }
        (B::DirectedInfinity, []) => ("\\tilde{\\infty}".into(), op::ATOM),
        (B::DirectedInfinity, [direction]) => match direction.as_i64() {
            Some(1) => ("\\infty".into(), op::ATOM),
            Some(-1) => ("-\\infty".into(), op::PRODUCT),
            _ => (operand(direction, op::PRODUCT) + " \\infty", op::PRODUCT),
        },
        (B::Not, [inner]) => (format!("\\neg {}", operand(inner, op::ATOM)), op::NOT),
        (B::And, [_, _, ..]) => between(" \\land ", op::NOT - 1),
        (B::Or, [_, _, ..]) => between(" \\lor ", op::NOT - 1),
        (B::Rule, [_, _]) => between(" \\to ", op::FUNCTION),
        (B::Element, [_, _]) => between(" \\in ", op::RELATION),
        (head, [_, _, ..]) if head.is_comparison() => {
            between(relation(op::by_head(head)?.mark), op::RELATION)
        }
        (B::Inequality, _) => {
            let links = chain_marks(args)?.into_iter().zip(args[2..].iter().step_by(2));
            let rest: String =
                links.map(|(mark, right)| relation(mark).to_owned() + &operand(right, op::SUM)).collect();
            (operand(&args[0], op::SUM) + &rest, op::RELATION)
        }
        _ => return None,
    })
}
