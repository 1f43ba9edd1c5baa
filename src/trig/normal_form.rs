//! The normal form: a fraction in lowest terms whose generators are exponentials.
//!
//! Exponentials of linearly independent arguments are algebraically independent, so this decides
//! zero. Every form that is read off it has only poles that the input had.

use super::exponential::as_exponentials;
use super::quotients::map_kernels;
use super::{fold_quotients, through_inverses};
use crate::algebra::{self, has_infinite_part};
use crate::expr::{B, E, Expr};
use crate::functions::with_exact_numbers;
use crate::limits::{self, Result};
use crate::ring::{Fraction, Ring, Style};

pub(crate) struct NormalForm {
    pub(super) ring: Ring,
    pub(super) fraction: Fraction,
    /// For each generator that is an exponential, its exponent.
    pub(super) exponents: Vec<Option<Expr>>,
    /// Whether `Sin[2 x]` and `1 + Sin[2 x]` are split into functions of `x`.
    pub(super) splits_fully: bool,
}

impl NormalForm {
    pub fn new(expr: &Expr) -> Result<Self> {
        let exponential = map_kernels(expr, &mut as_exponentials)?;
        let mut ring = Ring::new([&exponential], Style { deflate: true, ..Style::ALGEBRAIC })?;
        let fraction = ring.convert(&exponential)?;
        let fraction = ring.lowest_terms(&fraction)?;
        let exponent = |(at, generator): (usize, &crate::ring::Generator)| {
            (generator.base == E && !ring.is_number_variable(at) && !generator.unit.is_one())
                .then(|| generator.unit.scale(&generator.step))
        };
        let exponents = ring.generators().iter().enumerate().map(exponent).collect();
        Ok(Self { ring, fraction, exponents, splits_fully: false })
    }

    pub fn is_within(&self, terms: usize, degree: u64) -> bool {
        self.ring.is_within(&self.fraction, terms, degree)
    }

    /// Forms in exponentials.
    pub fn exponential_forms(&mut self) -> Result<Vec<Expr>> {
        Ok(vec![self.ring.factored_expr(&self.fraction)?, self.ring.quotient_expr(&self.fraction)?])
    }
}

/// Whether the expression is identically zero by algebra and the laws of exponentials.
pub(crate) fn is_zero(expr: &Expr) -> Result<bool> {
    let has_exponentials = expr.has_call(B::is_trigonometric) || expr.contains(&E);
    if !has_exponentials {
        return algebra::is_zero(expr);
    }
    let exponential = limits::attempt(u64::MAX, || through_inverses(expr)?.rewrite(&mut as_exponentials))?;
    exponential.map_or(Ok(false), |exponential| algebra::is_zero(&exponential))
}

fn choose<K: Ord>(expr: &Expr, keep_input: bool, key: impl Fn(&Expr) -> K + Sync) -> Result<Expr> {
    expr.thread(&|member| {
        if has_infinite_part(member) {
            return Ok(member.clone());
        }
        if !member.has_call(B::is_trigonometric) {
            return if keep_input {
                Ok(member.clone())
            } else {
                algebra::factor(member, &crate::ring::Domain::Rationals)
            };
        }
        with_exact_numbers(member, |exact, _| {
            let mut normal = match NormalForm::new(exact) {
                Err(error) if error.is_zero_denominator() => {
                    return algebra::resolve_poles(exact, &mut is_zero);
                }
                normal => normal?,
            };
            normal.splits_fully = !keep_input;
            let mut forms = normal.factored_forms()?;
            if keep_input {
                forms.extend([fold_quotients(exact), normal.linear_form()?]);
            }
            Ok(forms.into_iter().min_by_key(&key).unwrap_or_else(|| exact.clone()))
        })
    })
}

/// Splits into as many factors as possible without bringing in half angles.
pub(crate) fn trig_factor(expr: &Expr) -> Result<Expr> {
    choose(expr, false, |form| {
        let bases = || form.factors().iter().map(|factor| factor.base_exponent().0);
        let angles = || {
            bases().filter(|base| base.head_is(B::is_trigonometric)).flat_map(|base| base.args()[0].terms())
        };
        let halves = angles().filter(|term| !term.coefficient().is_integer()).count();
        let in_sums: u64 = bases().filter(|base| base.is(B::Plus)).map(Expr::complexity).max().unwrap_or(0);
        (
            in_sums,
            halves,
            std::cmp::Reverse(bases().filter(|base| !base.is_number()).count()),
            form.complexity(),
        )
    })
}

/// For `Trig -> True`: the shortest form after cancelling by trigonometric identities.
pub(crate) fn cancel_trig(expr: &Expr) -> Result<Expr> {
    choose(expr, true, Expr::complexity)
}
