//! Membership of the integers, the rationals and the reals.

use crate::algebra;
use crate::assume::Signs;
use crate::assume::facts::case::{Case, expanded, without_shift};
use crate::expr::{B, Expr, ONE};
use crate::functions::{algebraic_value, constant_sign, enclose, piecewise, row_of, shown_real};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;

/// The most combinations of residues that a test of integrality goes through.
const MAX_RESIDUES: f64 = 2048.0;

/// The subjects of `Element[{a, b}, domain]` or `Element[a | b, domain]`.
pub(crate) fn members(subject: &Expr) -> Vec<&Expr> {
    subject.flattened(|part| part.is(B::List) || part.is(B::Alternatives))
}

/// Decides membership for a constant.
pub(crate) fn constant_in(member: &Expr, domain: B) -> Result<Option<bool>> {
    if let Some(number) = member.number() {
        return Ok(match domain {
            B::Integers | B::Rationals if !number.is_exact() => (!number.is_real()
                || domain == B::Integers && number.floor().compare(number).is_ne())
            .then_some(false),
            B::Integers => Some(number.is_integer()),
            B::Rationals => Some(number.is_rational()),
            _ => Some(domain == B::Complexes || number.is_real()),
        });
    }
    let Some(ball) =
        (if member.is_constant() { enclose(member, 128)? } else { None }).filter(|ball| ball.is_finite())
    else {
        return Ok(member.is_exceptional().then_some(false));
    };
    let between_integers = || ball.bounds().is_some_and(|(low, high)| low.ceiling() > high);
    Ok(match domain {
        B::Complexes => Some(true),
        _ if ball.im_sign().is_some_and(|sign| sign.is_ne()) => Some(false),
        B::Reals => (ball.is_real() || constant_sign(member).is_some()).then_some(true),
        B::Integers if between_integers() => Some(false),
        _ if member.is_symbol(B::Pi) || member.is_symbol(B::E) => Some(false),
        _ => algebraic_value(member)?.map(|exact| {
            exact.degree() == 1 && (domain == B::Rationals || exact.minimal_polynomial()[1].is_one())
        }),
    })
}

impl Case {
    /// With `refuting`, only what speaks against membership counts.
    pub fn are_members(&mut self, subject: &Expr, domain: &Expr, refuting: bool) -> Result<Option<bool>> {
        let Some(domain) = domain.as_builtin() else { return Ok(None) };
        self.all(members(subject), |case, member| {
            if member.is_constant() {
                return constant_in(member, domain);
            }
            if domain != B::Complexes && case.signs(member)? == Signs::NON_REAL {
                return Ok(Some(false));
            }
            let stated = Expr::call(B::Element, [member.clone(), domain.into()]);
            let verdict = match domain {
                B::Integers if case.range(member)?.integers().is_empty() => Some(false),
                _ if refuting => None,
                B::Integers => case.is_integer(member)?,
                B::Rationals => case.is_rational(member)?.then_some(true),
                B::Reals => case.is_real(member)?.then_some(true),
                B::Complexes => {
                    (member.is_finite() && member.as_str().is_none() && !member.head_is(B::is_container))
                        .then_some(true)
                }
                _ => None,
            };
            Ok(verdict.or(case.literals.get(&stated).copied()))
        })
    }

    fn each(&mut self, parts: &[Expr], test: fn(&mut Self, &Expr) -> Result<bool>) -> Result<bool> {
        Ok(self.all(parts, |case, part| test(case, part).map(Some))? == Some(true))
    }

    pub fn is_real(&mut self, expr: &Expr) -> Result<bool> {
        if expr.is_constant() {
            return Ok(shown_real(expr) || constant_sign(expr).is_some());
        }
        if let Some(&known) = self.known.real.get(expr) {
            return Ok(known);
        }
        self.known.real.insert(expr.clone(), false);
        let stated = !self.real.is_empty() && self.real.contains(&without_shift(expr));
        let real = stated
            || expr.is_finite() && limits::nested(|| self.is_real_by_structure(expr))?
            || self.is_real_by_equations(expr)?;
        self.known.real.insert(expr.clone(), real);
        Ok(real)
    }

    fn is_real_by_equations(&mut self, expr: &Expr) -> Result<bool> {
        for zero in self.zeros.clone().iter().filter(|_| expr.is_user_symbol()) {
            if let Some(term) = zero
                .terms()
                .iter()
                .find(|term| term.coefficient().is_real() && term.without_coefficient() == *expr)
            {
                let rest = zero.sub(term);
                if !rest.contains(expr) && self.each(rest.terms(), Self::is_real)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn is_real_by_structure(&mut self, expr: &Expr) -> Result<bool> {
        if let Some((branches, default)) = piecewise::branches(expr).filter(|_| row_of(expr).is_none()) {
            let values: Vec<Expr> = branches.into_iter().map(|branch| branch.0).chain([default]).collect();
            return self.each(&values, Self::is_real);
        }
        if expr.head_is(|head| matches!(head, B::UnitStep | B::Ramp | B::KroneckerDelta | B::Surd)) {
            return Ok(true);
        }
        let (Some(head), args) =
            (expr.builtin_head().filter(|head| head.is_arithmetic() || head.is_function()), expr.args())
        else {
            return Ok(false);
        };
        if matches!(head, B::Abs | B::Re | B::Im | B::Arg) {
            return Ok(true);
        }
        if !self.each(args, Self::is_real)? {
            return Ok(false);
        }
        let mut holds = |margin: Expr| self.proves(&margin, Signs::NON_NEGATIVE);
        match (head, args) {
            (B::Power, [base, exponent]) => {
                Ok(exponent.is_integer() || holds(base.clone())? || self.is_integer(exponent)? == Some(true))
            }
            (
                B::Log | B::LogGamma | B::ProductLog | B::CosIntegral | B::CoshIntegral | B::LogIntegral,
                [x],
            ) => holds(x.clone()),
            (B::BesselJ | B::BesselI, [order, _]) if order.is_integer() => Ok(true),
            (B::BesselJ | B::BesselY | B::BesselI | B::BesselK | B::Gamma | B::ExpIntegralE, [_, x]) => {
                holds(x.clone())
            }
            (B::PolyLog | B::EllipticK | B::EllipticE | B::EllipticF | B::Hypergeometric2F1, [.., x]) => {
                holds(ONE.sub(x))
            }
            (B::ArcSin | B::ArcCos | B::ArcTanh, [x]) => Ok(holds(ONE.sub(x))? && holds(ONE.add(x))?),
            (B::ArcSec | B::ArcCsc, [x]) => holds(x.powi(2).sub(&ONE)),
            (B::ArcCoth, [x]) => self.proves(&x.powi(2).sub(&ONE), Signs::POSITIVE),
            (B::ArcCosh, [x]) => holds(x.sub(&ONE)),
            (B::ArcSech, [x]) => Ok(holds(x.clone())? && holds(ONE.sub(x))?),
            _ => Ok(row_of(expr).is_none_or(|row| row.keeps_real)),
        }
    }

    fn is_rational(&mut self, expr: &Expr) -> Result<bool> {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.rational().is_some() || self.rationals.contains(expr) || self.is_whole(expr)? => {
                Ok(true)
            }
            (Some(B::Plus | B::Times | B::Abs | B::Min | B::Max), parts) => {
                self.each(parts, Self::is_rational)
            }
            (Some(B::Power), parts @ [_, exponent]) => {
                Ok(self.is_whole(exponent)? && self.each(&parts[..1], Self::is_rational)?)
            }
            _ => Ok(false),
        }
    }

    /// An integer by its form.
    pub fn is_whole(&mut self, expr: &Expr) -> Result<bool> {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.is_integer() || self.integers.contains(expr) => Ok(true),
            (
                Some(
                    B::Plus
                    | B::Times
                    | B::Abs
                    | B::Min
                    | B::Max
                    | B::Binomial
                    | B::Factorial
                    | B::Mod
                    | B::Ramp,
                ),
                parts,
            ) => self.each(parts, Self::is_whole),
            (Some(B::Gamma), parts @ [_]) => self.each(parts, Self::is_whole),
            (Some(B::Floor | B::Ceiling | B::Sign | B::Round | B::Quotient), parts) => {
                self.each(parts, Self::is_real)
            }
            (Some(B::Boole | B::UnitStep | B::KroneckerDelta), _) => Ok(true),
            (Some(B::Power), parts @ [base, exponent]) => Ok(self.each(parts, Self::is_whole)?
                && (base.as_i64() == Some(-1) || self.proves(exponent, Signs::NON_NEGATIVE)?)),
            _ => Ok(false),
        }
    }

    /// A polynomial with rational coefficients in integers is decided by their residues.
    pub fn is_integer(&mut self, expr: &Expr) -> Result<Option<bool>> {
        if expr.is_constant() {
            return constant_in(expr, B::Integers);
        }
        if self.is_whole(expr)? {
            return Ok(Some(true));
        }
        let sum = expanded(&self.solved(expr)?)?;
        let variables = algebra::variables(&sum);
        let is_over = |poly: &Expr| {
            let is_power = |factor: &Expr| {
                variables.contains(factor)
                    || factor.binary(B::Power).is_some_and(|(base, n)| {
                        variables.contains(base) && n.as_i64().is_some_and(|n| (1..=64).contains(&n))
                    })
            };
            poly.terms().iter().all(|term| {
                term.coefficient().is_rational() && term.split_coefficient().1.iter().all(is_power)
            })
        };
        if !is_over(&sum) || !self.each(&variables, Self::is_whole)? {
            return Ok(self.integers.contains(&sum).then_some(true));
        }
        let constraints: Vec<&Expr> = self.integers.iter().filter(|fact| is_over(fact)).collect();
        let terms = constraints.iter().copied().chain([&sum]).flat_map(Expr::terms);
        let modulus =
            terms.fold(Number::ONE, |common, term| common.lcm(&term.coefficient().denominator())).to_f64();
        let count = modulus.powi(variables.len() as i32);
        let mut verdict = None;
        for index in 0..if count <= MAX_RESIDUES { count as i64 } else { 0 } {
            let digit = |at: usize| Expr::int(index / (modulus as i64).pow(at as u32) % modulus as i64);
            let point: FxHashMap<Expr, Expr> =
                variables.iter().enumerate().map(|(at, variable)| (variable.clone(), digit(at))).collect();
            let is_whole_at = |poly: &Expr| poly.substitute(&point).map(|value| value.is_integer());
            if constraints.iter().try_fold(true, |all, fact| is_whole_at(fact).map(|whole| all && whole))? {
                let whole = is_whole_at(&sum)?;
                if *verdict.get_or_insert(whole) != whole {
                    return Ok(None);
                }
            }
        }
        Ok(verdict)
    }
}
