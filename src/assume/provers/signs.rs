//! The signs that an expression can have.

use crate::assume::facts::case::{Case, expanded};
use crate::expr::{B, E, Expr, ONE, PI};
use crate::functions::{constant_sign, enclose, reciprocal_gamma_argument};
use crate::limits::{self, Result};
use crate::number::Number;
use std::ops::{BitAnd, BitOr};

/// A set of the four classes of values: negative, zero, positive and not real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signs(u8);

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const NON_POSITIVE: Self = Self(3);
    pub const POSITIVE: Self = Self(4);
    pub const NON_NEGATIVE: Self = Self(6);
    pub const REAL: Self = Self(7);
    pub const NON_REAL: Self = Self(8);
    pub const NON_ZERO: Self = Self(13);
    pub const ANY: Self = Self(15);

    const COMPARISONS: [(B, Self); 6] = [
        (B::Equal, Self::ZERO),
        (B::Unequal, Self::NON_ZERO),
        (B::Less, Self::NEGATIVE),
        (B::LessEqual, Self::NON_POSITIVE),
        (B::Greater, Self::POSITIVE),
        (B::GreaterEqual, Self::NON_NEGATIVE),
    ];

    /// The signs of `a - b` where the comparison of `a` with `b` holds.
    pub fn of_comparison(head: B) -> Self {
        Self::COMPARISONS.iter().find(|entry| entry.0 == head).map_or(Self::ANY, |entry| entry.1)
    }

    pub fn comparison(self) -> Option<B> {
        Self::COMPARISONS.iter().find(|entry| entry.1 == self).map(|entry| entry.0)
    }

    pub fn of_number(number: &Number) -> Self {
        if number.im().is_zero() { Self(1 << (1 + number.sign() as i8)) } else { Self::NON_REAL }
    }

    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn allows(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn within(self, other: Self) -> bool {
        self.without(other) == Self::NONE
    }

    pub fn is_strict(self) -> bool {
        self == Self::POSITIVE || self == Self::NEGATIVE
    }

    pub fn is_decided(self) -> bool {
        self.0.count_ones() <= 1
    }

    pub fn negated(self) -> Self {
        self.times(Self::NEGATIVE)
    }

    fn combine(self, other: Self, rule: fn(Self, Self) -> Self) -> Self {
        let classes = |set: Self| (0..4).map(|bit| Self(1 << bit)).filter(move |class| set.allows(*class));
        classes(self).flat_map(|a| classes(other).map(move |b| rule(a, b))).fold(Self::NONE, Self::bitor)
    }

    pub fn times(self, other: Self) -> Self {
        self.combine(other, |a, b| match (a, b) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::NON_REAL, Self::NON_REAL) => Self::NON_ZERO,
            (Self::NON_REAL, _) | (_, Self::NON_REAL) => Self::NON_REAL,
            _ if a == b => Self::POSITIVE,
            _ => Self::NEGATIVE,
        })
    }

    pub fn plus(self, other: Self) -> Self {
        self.combine(other, |a, b| match (a, b) {
            (Self::ZERO, other) | (other, Self::ZERO) => other,
            (Self::NON_REAL, Self::NON_REAL) => Self::ANY,
            (Self::NON_REAL, _) | (_, Self::NON_REAL) => Self::NON_REAL,
            _ if a == b => a,
            _ => Self::REAL,
        })
    }
}

fn of_constant(constant: &Expr) -> Result<Signs> {
    if let Some(sign) = constant_sign(constant) {
        return Ok(Signs::of_number(&(sign as i64).into()));
    }
    let Some(ball) = enclose(constant, 128)? else { return Ok(Signs::ANY) };
    Ok(match (ball.re_sign(), ball.im_sign()) {
        (_, Some(sign)) if sign.is_ne() => Signs::NON_REAL,
        (Some(sign), _) if sign.is_ne() => Signs::NON_REAL | Signs::of_number(&(sign as i64).into()),
        _ if crate::trig::is_zero(constant)? => Signs::ZERO,
        _ => Signs::ANY,
    })
}

impl Case {
    pub fn signs(&mut self, expr: &Expr) -> Result<Signs> {
        if let Some(number) = expr.number() {
            return Ok(Signs::of_number(number));
        }
        if let Some(&(signs, depth)) = self.known.signs.get(expr)
            && (depth >= self.depth || signs.is_decided())
        {
            return Ok(signs);
        }
        // While this question is open, asking it again gets no answer.
        self.known.signs.insert(expr.clone(), (Signs::ANY, u32::MAX));
        let signs = limits::nested(|| self.find_signs(expr));
        self.known.signs.insert(
            expr.clone(),
            (*signs.as_ref().unwrap_or(&Signs::ANY), if self.fuel > 0 { self.depth } else { 0 }),
        );
        signs
    }

    pub fn proves(&mut self, expr: &Expr, signs: Signs) -> Result<bool> {
        Ok(self.signs(expr)?.within(signs))
    }

    fn find_signs(&mut self, expr: &Expr) -> Result<Signs> {
        if !expr.is_finite() {
            return Ok(Signs::ANY);
        }
        let mut signs = if expr.is_constant() { of_constant(expr)? } else { self.stated_signs(expr)? };
        if !signs.is_decided() {
            signs = signs & self.structural_signs(expr)?;
        }
        if signs.allows(Signs::NON_REAL)
            && self.monomials.iter().any(|monomial| monomial.is(B::Re) || monomial.is(B::Im))
        {
            signs = signs & self.by_parts(expr)?;
        }
        if self.may_meet_pole_of_gamma(expr)? {
            return Ok(signs);
        }
        if !signs.is_decided() {
            signs = signs & (self.range(expr)?.signs() | Signs::NON_REAL.when(!self.is_real(expr)?));
        }
        if !signs.is_decided() && self.depth > 0 && self.fuel > 0 {
            (self.depth, self.fuel) = (self.depth - 1, self.fuel - 1);
            let deeper = self.reasoned_signs(expr, signs);
            self.depth += 1;
            signs = deeper?;
        }
        Ok(signs)
    }

    /// From bounds on the real and the imaginary part.
    fn by_parts(&mut self, expr: &Expr) -> Result<Signs> {
        if !self.range(&expr.apply(B::Im))?.signs().allows(Signs::ZERO) {
            return Ok(Signs::NON_REAL);
        }
        Ok(self.range(&expr.apply(B::Re))?.signs() | Signs::NON_REAL)
    }

    /// Whether a reciprocal of Gamma in the expression may be zero. Algebra would take it for a quotient, which cannot be.
    pub fn may_meet_pole_of_gamma(&mut self, expr: &Expr) -> Result<bool> {
        for reciprocal in expr.find_all(|part| reciprocal_gamma_argument(part).is_some()) {
            let argument = reciprocal_gamma_argument(&reciprocal).unwrap_or(ONE);
            if !self.proves(&argument, Signs::POSITIVE | Signs::NON_REAL)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// From a fact about a constant multiple of the expression.
    fn stated_signs(&mut self, expr: &Expr) -> Result<Signs> {
        let sum = if self.atoms.is_empty() { return Ok(Signs::ANY) } else { expanded(expr)? };
        let mut signs = Signs::ANY;
        for (atom, stated) in
            self.atoms.iter().filter(|atom| atom.0.terms().len() == sum.terms().len() && !atom.0.is_number())
        {
            let ratio = sum.terms()[0].coefficient() / atom.terms()[0].coefficient();
            let is_multiple = |(a, b): (&Expr, &Expr)| {
                a.split_coefficient().1 == b.split_coefficient().1
                    && *a.coefficient() == b.coefficient() * &ratio
            };
            if sum.terms().iter().zip(atom.terms()).all(is_multiple) {
                signs = signs & stated.times(Signs::of_number(&ratio));
            }
        }
        Ok(signs)
    }

    fn structural_signs(&mut self, expr: &Expr) -> Result<Signs> {
        let (Some(head), args) = (expr.builtin_head(), expr.args()) else { return Ok(Signs::ANY) };
        match (head, args) {
            (B::Plus, _) => args.iter().try_fold(Signs::ZERO, |sum, term| {
                Ok(if sum == Signs::ANY { sum } else { sum.plus(self.signs(term)?) })
            }),
            (B::Times, _) => args
                .iter()
                .try_fold(Signs::POSITIVE, |product, factor| Ok(product.times(self.signs(factor)?))),
            (B::Power, [base, exponent]) => {
                let at_pole =
                    reciprocal_gamma_argument(expr).is_some() && self.may_meet_pole_of_gamma(expr)?;
                Ok(self.power_signs(base, exponent)? | Signs::ZERO.when(at_pole))
            }
            (_, [x]) if head.is_circular() && self.is_real(x)? => self.circular_signs(head, x),
            (B::Abs, [x]) => Ok(Signs::POSITIVE | self.signs(x)? & Signs::ZERO),
            (B::Sign | B::Conjugate, [x]) | (B::Surd, [x, _]) => self.signs(x),
            (B::Gamma | B::Factorial, [x]) => {
                let positive =
                    self.proves(&if head == B::Gamma { x.clone() } else { x.add(&ONE) }, Signs::POSITIVE)?;
                Ok(if positive { Signs::POSITIVE } else { Signs::NON_ZERO })
            }
            (_, [x]) if self.is_real(expr)? && self.is_real(x)? => match head {
                B::Sinh
                | B::Tanh
                | B::ArcSin
                | B::ArcTan
                | B::ArcSinh
                | B::ArcTanh
                | B::CubeRoot
                | B::Re
                | B::Erf
                | B::Erfi
                | B::SinIntegral
                | B::SinhIntegral
                | B::ProductLog => self.signs(x),
                B::Coth | B::Csch | B::ArcCsch | B::ArcCsc | B::ArcCoth => {
                    Ok(self.signs(x)?.without(Signs::ZERO))
                }
                B::Cosh | B::Sech => Ok(Signs::POSITIVE),
                B::Log | B::ArcCosh => self.signs(&x.sub(&ONE)),
                B::ArcCos => self.signs(&ONE.sub(x)),
                _ => Ok(Signs::REAL),
            },
            _ => Ok(Signs::ANY),
        }
    }

    fn power_signs(&mut self, base: &Expr, exponent: &Expr) -> Result<Signs> {
        let base_signs = if *base == E { Signs::POSITIVE } else { self.signs(base)? };
        let zero =
            Signs::ZERO.when(base_signs.allows(Signs::ZERO) && !self.proves(exponent, Signs::NON_POSITIVE)?);
        let real = base_signs.within(Signs::REAL);
        let non_zero = base_signs.without(Signs::ZERO);
        let others = if non_zero == Signs::NONE {
            Signs::POSITIVE.when(!exponent.is_number())
        } else if base_signs.within(Signs::NON_NEGATIVE) && self.is_real(exponent)? {
            Signs::POSITIVE
        } else if exponent.as_i64() == Some(-1) {
            non_zero
        } else if exponent.rational().is_some_and(|p| p.abs() < Number::ONE) {
            // A principal root has a positive real part or none.
            Signs::POSITIVE.when(base_signs.allows(Signs::POSITIVE)) | Signs::NON_REAL
        } else if !real || self.is_integer(exponent)? != Some(true) {
            Signs::NON_ZERO
        } else {
            match self.is_integer(&exponent.scale(&Number::ratio(1, 2)))? {
                Some(true) => Signs::POSITIVE,
                Some(false) => non_zero,
                None => Signs::POSITIVE | non_zero,
            }
        };
        Ok(zero | others)
    }

    /// The sine's sign, for an angle that is shown to lie between two neighbouring multiples of Pi.
    fn sine_signs(&mut self, angle: &Expr) -> Result<Signs> {
        let (Some(low), Some(high)) = self.range(&expanded(angle)?)?.to_doubles() else {
            return Ok(Signs::REAL);
        };
        let turns = ((low + high) / 2.0 / std::f64::consts::PI).floor();
        if high - low > 3.15 || turns.abs() > 1e9 {
            return Ok(Signs::REAL);
        }
        let start = PI.mul(&(turns as i64).into());
        let margins = self.signs(&angle.sub(&start))? | self.signs(&start.add(&PI).sub(angle))?;
        let sign = if turns % 2.0 == 0.0 { Signs::POSITIVE } else { Signs::NEGATIVE };
        Ok(if margins.within(Signs::NON_NEGATIVE) { sign | margins & Signs::ZERO } else { Signs::REAL })
    }

    fn circular_signs(&mut self, f: B, angle: &Expr) -> Result<Signs> {
        let sine = if matches!(f, B::Cos | B::Sec) { Signs::POSITIVE } else { self.sine_signs(angle)? };
        let cosine = if matches!(f, B::Sin | B::Csc) {
            Signs::POSITIVE
        } else {
            self.sine_signs(&angle.add(&PI.div(&2.into())))?
        };
        Ok(match f {
            B::Tan | B::Sec => sine.times(cosine.without(Signs::ZERO)),
            B::Cot | B::Csc => sine.without(Signs::ZERO).times(cosine),
            _ => sine.times(cosine),
        })
    }
}
