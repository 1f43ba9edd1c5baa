//! A C99 expression over doubles, for `<math.h>`. One with a non-real constant uses `<complex.h>`.

use super::fraction::{self, Layout};
use super::input_form::chain_marks;
use super::operators as op;
use crate::expr::{B, E, Expr, HALF, View};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use std::f64::consts;

/// Keywords of C and C++, macros of the standard headers, and the functions that are written here.
const RESERVED: &str = "alignas alignof and asm auto bitand bitor bool break case catch char class compl complex concept \
    const consteval constexpr constinit continue decltype default delete do double else enum errno explicit export extern \
    false float for friend goto if imaginary inline int linux long mutable namespace new noexcept not nullptr operator or \
    private protected public register requires restrict return short signed sizeof static stderr stdin stdout struct switch \
    template this throw true try typedef typeid typename typeof union unix unsigned using virtual void volatile while xor \
    BUFSIZ CMPLX EOF INFINITY MAXFLOAT NAN NULL i386 abs acos acosh arg asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh \
    catan catanh cbrt ccos ccosh ceil cexp cimag clog conj cos cosh cpow creal csin csinh csqrt ctan ctanh exp fabs floor \
    fmax fmin log pow sin sinh sqrt tan tanh tgamma";

type Written = Result<(String, u16)>;

pub(super) fn print(expr: &Expr) -> Result<String> {
    let non_real = |part: &Expr| {
        part.number().is_some_and(|number| !number.is_real())
            || part.binary(B::Power).is_some_and(|(base, exponent)| {
                base.is_negative_number() && exponent.is_number() && !exponent.is_integer()
            })
    };
    Printer { complex: expr.any(&non_real) }.operand(expr, 0)
}

/// Names have no underscore, so the ones added here cannot make two names alike.
fn identifier(name: &str) -> String {
    let escape = |c: char| match c as u32 {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        code @ ..0x10000 => format!("_u{code:04x}"),
        code => format!("_w{code:06x}"),
    };
    let reserved = RESERVED.split(' ').any(|word| word == name);
    name.chars().map(escape).chain(reserved.then(|| "_".into())).collect()
}

fn literal(value: f64) -> (String, u16) {
    let magnitude = if value.is_infinite() { "INFINITY".into() } else { format!("{:?}", value.abs()) };
    if value < 0.0 { (format!("-{magnitude}"), op::SUM) } else { (magnitude, op::ATOM) }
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

struct Printer {
    complex: bool,
}

impl Printer {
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

    fn analytic(&self, name: &str, args: &[Expr]) -> Written {
        self.call(&format!("{}{name}", if self.complex { "c" } else { "" }), args)
    }

    fn write(&self, expr: &Expr) -> Written {
        match expr.view() {
            _ if fraction::is_sum(expr) => self.sum(expr),
            _ if Layout::applies(expr) => self.product(expr, true),
            View::Number(number) if number.is_real() => Ok(literal(number.to_f64())),
            View::Number(_) => Ok(("I".into(), op::ATOM)),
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
                _ => (identifier(name), op::ATOM),
            }),
            View::Call(head, args) => match (head.as_builtin(), head.symbol_name()) {
                (Some(builtin), _) => self.builtin(builtin, args),
                (None, Some(name)) => self.call(&identifier(name), args),
                _ => Err(no_form(&super::brief(head))),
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
        let (coefficient, factors) = expr.split_coefficient();
        // The parts of a long fraction may overflow although its value does not.
        let rounded = (coefficient.is_rational() && coefficient.bits() > 100)
            .then(|| Number::from(coefficient.to_f64().clamp(f64::MIN, f64::MAX)));
        let layout = match rounded.filter(|_| !coefficient.is_integer()) {
            Some(value) => Layout::of(&Expr::call(
                B::Times,
                std::iter::once(value.into()).chain(factors.iter().cloned()),
            )),
            None => Layout::of(expr),
        };
        let sign = if layout.negative && signed { "-" } else { "" };
        let above = if layout.above.is_empty() {
            "1.0".into()
        } else {
            self.joined(&layout.above, "*", op::PRODUCT + 1)?
        };
        let below = self.joined(&layout.below, "*", op::PRODUCT + 1)?;
        let text = match layout.below.len() {
            0 => format!("{sign}{above}"),
            1 => format!("{sign}{above}/{below}"),
            _ => format!("{sign}{above}/({below})"),
        };
        Ok((text, if sign.is_empty() { op::PRODUCT } else { op::SUM }))
    }

    fn builtin(&self, head: B, args: &[Expr]) -> Written {
        let raw = |head: B, arg: &Expr| Expr::call(head, [arg.clone()]);
        let over = |top: Expr, bottom: Expr| {
            Expr::call(B::Times, [top, Expr::call(B::Power, [bottom, (-1).into()])])
        };
        let shifted =
            |terms: &[Expr]| raw(B::Gamma, &Expr::call(B::Plus, terms.iter().cloned().chain([1.into()])));
        let lower = head.name().to_lowercase().replace("arc", "a");
        match (head, args) {
            (B::Power, [base, _]) if *base == E => self.analytic("exp", &args[1..]),
            (B::Power, [_, exponent]) if *exponent == HALF => self.analytic("sqrt", &args[..1]),
            (B::Power, [_, _]) => self.analytic("pow", args),
            (B::Log, [base, x]) => self.write(&over(raw(B::Log, x), raw(B::Log, base))),
            (B::Sqrt | B::Exp | B::Log, [_]) => self.analytic(&lower, args),
            (B::ArcTan, [x, y]) if !self.complex => self.call("atan2", &[y.clone(), x.clone()]),
            (_, [x]) if head.is_trigonometric() || head.is_inverse_trigonometric() => {
                match head.reciprocal_partner() {
                    None => self.analytic(&lower, args),
                    Some(partner) if head.is_trigonometric() => self.write(&over(1.into(), raw(partner, x))),
                    Some(partner) => self.write(&raw(partner, &over(1.into(), x.clone()))),
                }
            }
            (B::Abs, [_]) => self.call(if self.complex { "cabs" } else { "fabs" }, args),
            (B::Re | B::Im | B::Conjugate | B::Arg, [_]) if self.complex => {
                let names = [(B::Re, "creal"), (B::Im, "cimag"), (B::Conjugate, "conj")];
                self.call(names.iter().find(|name| name.0 == head).map_or("carg", |name| name.1), args)
            }
            (B::Re | B::Conjugate, [x]) => self.write(x),
            (B::Im, [_]) => Ok(literal(0.0)),
            (B::Arg, [x]) => self.call("atan2", &[0.into(), x.clone()]),
            (B::List, _) => Ok((format!("{{{}}}", self.joined(args, ", ", 0)?), op::ATOM)),
            (B::DirectedInfinity, [sign]) if sign.as_i64().is_some() => {
                Ok(literal(f64::INFINITY * sign.coefficient().to_f64()))
            }
            (B::DirectedInfinity | B::Overflow, _) => Ok(("NAN".into(), op::ATOM)),
            _ if self.complex => Err(no_form(&format!("{} beside complex numbers", head.name()))),
            (B::CubeRoot, [_]) => self.call("cbrt", args),
            (B::Floor, [_]) => self.call("floor", args),
            (B::Ceiling, [_]) => self.call("ceil", args),
            (B::Gamma, [_]) => self.call("tgamma", args),
            (B::Factorial, [_]) => self.write(&shifted(args)),
            (B::Binomial, [n, k]) => {
                let below = [
                    shifted(&args[1..]),
                    shifted(&[n.clone(), Expr::call(B::Times, [(-1).into(), k.clone()])]),
                ];
                self.write(&over(shifted(&args[..1]), Expr::call(B::Times, below)))
            }
            (B::Sign, [x]) => {
                let x = self.operand(x, op::SUM)?;
                limits::check_size(x.len() as f64 / 8.0)?;
                Ok((format!("(double)(({x} > 0.0) - ({x} < 0.0))"), op::PRODUCT))
            }
            (B::Min | B::Max, [first, rest @ ..]) => {
                let opening = format!("f{lower}(").repeat(rest.len()) + &self.operand(first, 0)?;
                let closing = rest.iter().map(|next| Ok(format!(", {})", self.operand(next, 0)?)));
                Ok((
                    opening + &closing.collect::<Result<String>>()?,
                    if rest.is_empty() { 0 } else { op::ATOM },
                ))
            }
            _ => self.logic(head, args),
        }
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
    Error::argument(format!("CForm: C has no form for {what}"))
}
