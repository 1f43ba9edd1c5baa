//! Circular and hyperbolic functions as rational functions of `t`, the tangent of half a basic angle.
//!
//! With `Q = 1 + t^2`, the cosine and the sine of `n` half angles are the parts of `(1 + I t)^n`, times
//! `Q^(-n/2)`. For odd `n` that has a square root, which stands for the cosine of the half angle.

use super::walk_skeleton;
use crate::algebra::expand;
use crate::expr::{B, E, Expr, ONE, PI, ZERO, plus};
use crate::functions::pi_shift;
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Aliases;
use crate::trig::sine_cosine_exponents;

/// An angle of more half angles than this is left as a kernel.
const MAX_HALVES: i64 = 24;
/// The degrees in several tangents multiply, so only this many angles get one.
const MAX_ANGLES: usize = 3;

pub(super) struct Angle {
    pub is_circular: bool,
    /// The basic angle.
    pub value: Expr,
    /// Hidden symbols: `t`, and the sine and cosine in which factors are spelled.
    pub tangent: Expr,
    pub sine: Expr,
    pub cosine: Expr,
}

/// A function of `multiple direction + turns Pi`.
struct Occurrence {
    kernel: Expr,
    is_circular: bool,
    direction: Expr,
    multiple: Number,
    turns: Number,
    /// The argument as it is written, if it has no turns.
    written: Expr,
}

impl Occurrence {
    fn of(kernel: &Expr, argument: &Expr, is_circular: bool) -> Result<Option<Self>> {
        let whole = expand(argument)?;
        let turns = Some(pi_shift(&whole)).filter(|turns| is_circular && (turns * &12.into()).is_integer());
        let turns = turns.unwrap_or(Number::ZERO);
        let varying = whole.sub(&PI.scale(&turns));
        if varying.is_constant() || !varying.terms().iter().all(|term| term.coefficient().is_rational()) {
            return Ok(None);
        }
        let content =
            varying.terms().iter().fold(Number::ZERO, |common, term| common.gcd(term.coefficient()));
        let multiple = if varying.looks_negative() { -&content } else { content };
        let direction = varying.distribute(&multiple.recip().into());
        let written = if turns.is_zero() { argument.clone() } else { varying };
        Ok(Some(Self { kernel: kernel.clone(), is_circular, direction, multiple, turns, written }))
    }
}

impl Angle {
    pub fn symbols(&self) -> [Expr; 3] {
        [self.tangent.clone(), self.sine.clone(), self.cosine.clone()]
    }

    /// The `s` in `Cos^2 + s Sin^2 = 1`.
    pub fn sign(&self) -> Number {
        Number::from(if self.is_circular { 1 } else { -1 })
    }

    /// A circular function of a multiple of the basic angle, or the hyperbolic one in its place.
    pub fn function(&self, circular: B, multiple: &Number) -> Expr {
        let head = if self.is_circular { circular } else { crate::functions::counterpart(circular).0 };
        let forms = [self.value.scale(multiple), self.value.distribute(&multiple.into())];
        forms.into_iter().min_by_key(Expr::complexity).unwrap_or(ZERO).apply(head)
    }

    pub fn denominator(&self) -> Expr {
        ONE.add(&self.tangent.powi(2).scale(&self.sign()))
    }

    /// The square of the cosine of half the angle.
    pub fn half_cosine_squared(&self) -> Expr {
        self.denominator().recip()
    }

    pub fn with_half_cosine(&self, form: &Expr) -> Result<Expr> {
        let root = self.half_cosine_squared().sqrt();
        form.substitute_one(&root, &self.function(B::Cos, &Number::ratio(1, 2)))
    }

    /// A function of so many half angles and turns of Pi, in terms of `t`.
    pub fn in_tangents(&self, f: B, halves: i64, turns: &Number) -> Result<Expr> {
        let (mut parts, mut binomial) = ([Vec::new(), Vec::new()], Number::ONE);
        for k in 0..=halves.abs() {
            let sign = &(-&self.sign()).powi(k / 2) * &Number::from(halves.signum()).powi(k % 2);
            parts[(k % 2) as usize].push(self.tangent.powi(k).scale(&(&binomial * &sign)));
            binomial = &(&binomial * &(halves.abs() - k).into()) / &(k + 1).into();
        }
        let [mut cosine, mut sine] = parts.map(plus);
        if !turns.is_zero() {
            let (across, up) = (PI.scale(turns).apply(B::Cos), PI.scale(turns).apply(B::Sin));
            (cosine, sine) =
                (cosine.mul(&across).sub(&sine.mul(&up)), sine.mul(&across).add(&cosine.mul(&up)));
        }
        let (m, n) = sine_cosine_exponents(f);
        let radius = self.half_cosine_squared().pow(&Expr::ratio(halves.abs() * (m + n), 2));
        Ok(sine.powi(m).mul(&cosine.powi(n)).mul(&radius))
    }

    /// `E` to a multiple of a hyperbolic angle.
    pub fn exponential(&self, multiple: i64) -> Expr {
        ONE.add(&self.tangent).div(&ONE.sub(&self.tangent)).powi(multiple)
    }
}

fn occurrences(expr: &Expr, pick: impl Fn(&Expr) -> Option<(&Expr, bool)>) -> Result<Vec<Occurrence>> {
    let mut kernels = Vec::new();
    walk_skeleton(expr, &mut |part| {
        if pick(part).is_some() && !kernels.contains(&part) {
            kernels.push(part);
        }
    });
    let mut found = Vec::new();
    for kernel in kernels {
        if let Some((argument, is_circular)) = pick(kernel) {
            found.extend(Occurrence::of(kernel, argument, is_circular)?);
        }
    }
    Ok(found)
}

/// The multiple of the direction that serves as the basic angle. A half angle stays a half beside its double.
fn basic_multiple(class: &[&Occurrence]) -> Number {
    let common = class.iter().fold(Number::ZERO, |common, occurrence| common.gcd(&occurrence.multiple));
    let has_double = class.iter().any(|occurrence| (&occurrence.multiple / &common).is_even());
    let is_shifted = class.iter().any(|occurrence| !occurrence.turns.is_zero());
    if common.denominator().is_even() && (has_double || is_shifted) { &common * &2.into() } else { common }
}

/// Chooses the basic angles, and gives each function of theirs an alias.
pub(super) fn parametrize(expr: &Expr, aliases: &mut Aliases) -> Result<Vec<Angle>> {
    let all = occurrences(expr, |part| {
        part.unary().filter(|(f, _)| f.is_trigonometric()).map(|(f, x)| (x, f.is_circular()))
    })?;
    let mut angles: Vec<Angle> = Vec::new();
    for (at, first) in all.iter().enumerate() {
        let is_related = |occurrence: &&Occurrence| {
            occurrence.is_circular == first.is_circular && occurrence.direction == first.direction
        };
        if angles.len() == MAX_ANGLES || all[..at].iter().any(|occurrence| is_related(&occurrence)) {
            continue;
        }
        let class: Vec<&Occurrence> = all.iter().filter(is_related).collect();
        let basic = basic_multiple(&class);
        let halves = |occurrence: &Occurrence| {
            (&(&occurrence.multiple / &basic) * &2.into()).as_i64().filter(|n| n.abs() <= MAX_HALVES)
        };
        if class.iter().any(|occurrence| halves(occurrence).is_none()) {
            continue;
        }
        let written =
            class.iter().map(|occurrence| occurrence.written.scale(&(&basic / &occurrence.multiple)));
        let value = written
            .chain([first.direction.distribute(&(&basic).into())])
            .min_by_key(Expr::complexity)
            .unwrap_or(ZERO);
        let [tangent, sine, cosine] =
            ["tangent", "sine", "cosine"].map(|name| Expr::named(&format!("${name}`{}", angles.len())));
        let angle = Angle { is_circular: first.is_circular, value, tangent, sine, cosine };
        for occurrence in &class {
            let f = occurrence.kernel.builtin_head().unwrap_or(B::Sin);
            aliases.insert(
                occurrence.kernel.clone(),
                angle.in_tangents(f, halves(occurrence).unwrap_or(0), &occurrence.turns)?,
            );
        }
        if !angle.is_circular {
            let exponentials = occurrences(expr, |part| {
                part.binary(B::Power).filter(|(base, _)| **base == E).map(|(_, x)| (x, false))
            })?;
            for occurrence in exponentials.iter().filter(is_related) {
                let whole = halves(occurrence).filter(|halves| halves % 2 == 0);
                aliases
                    .extend(whole.map(|halves| (occurrence.kernel.clone(), angle.exponential(halves / 2))));
            }
        }
        angles.push(angle);
    }
    Ok(angles)
}
