//! The series of a function of series. Most come from the function's derivative, by one integration.

use super::arithmetic::Series;
use super::cuts::Point;
use super::{Expander, singular};
use crate::assume::Signs;
use crate::expr::{Args, B, Expr, HALF, ONE, PI, ZERO};
use crate::functions::{Place, Row, call, differentiate, partial, row, row_of};
use crate::limits::{self, Error, Result};
use crate::number::factorial;
use crate::syntax::brief;
use crate::trig::{inverse_as_logarithm, sine_cosine_exponents};

/// The same value through functions that have their own rules.
fn through_others(expr: &Expr) -> Option<Expr> {
    let gamma = |x: &Expr| x.apply(B::Gamma);
    let factorial = |x: &Expr| gamma(&x.add(&ONE));
    let raw = |f: B, x: &Expr, n: i64| Expr::call(B::Power, [Expr::call(f, [x.clone()]), n.into()]);
    Some(match (expr.builtin_head()?, expr.args()) {
        (f, [x]) if f.is_trigonometric() && !matches!(f, B::Sin | B::Cos | B::Sinh | B::Cosh) => {
            let (m, n) = sine_cosine_exponents(f);
            let [sine, cosine] = if f.is_circular() { [B::Sin, B::Cos] } else { [B::Sinh, B::Cosh] };
            let powers = [(sine, m), (cosine, n)].into_iter().filter(|(_, exponent)| *exponent != 0);
            Expr::call(B::Times, powers.map(|(f, n)| raw(f, x, n)))
        }
        (B::Sinc, [x]) => x.apply(B::Sin).div(x),
        (B::Factorial, [x]) => factorial(x),
        (B::Beta, [a, b]) => gamma(a).mul(&gamma(b)).div(&gamma(&a.add(b))),
        (B::Pochhammer, [a, n]) => gamma(&a.add(n)).div(&gamma(a)),
        (B::Binomial, [n, k]) => factorial(n).div(&factorial(k)).div(&factorial(&n.sub(k))),
        _ => return None,
    })
}

/// The row of `f` in `Derivative[...][f][...]`, which is singular only where `f` is.
fn row_under_derivative(expr: &Expr) -> Option<&'static Row> {
    let operator =
        expr.call_head().filter(|head| head.call_head().is_some_and(|inner| inner.is(B::Derivative)))?;
    row(operator.args().first()?.as_builtin()?, expr.args().len())
}

impl Expander<'_> {
    pub(super) fn of_function(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        if let Some((head @ (B::Tan | B::Tanh), z)) = expr.unary()
            && let Some(series) = self.regular(z, expr, terms)?.rational_tangent(head)?
        {
            return Ok(series);
        }
        if let Some(other) =
            through_others(expr).map_or_else(|| self.by_sign(expr, terms), |other| Ok(Some(other)))?
        {
            return self.of(&other, terms);
        }
        if expr.is_unknown_call() {
            return self.of_unknown(expr, terms);
        }
        let row = row_of(expr).filter(|row| row.cuts.is_some());
        let row = row.ok_or_else(|| Error::argument(format!("{} is not analytic", brief(expr))))?;
        let (others, z) = (&expr.args()[..expr.args().len() - 1], &expr.args()[expr.args().len() - 1]);
        if row.head.is_trigonometric() {
            return self.regular(z, expr, terms)?.entire(row.head);
        }
        if !others.iter().any(|arg| arg.contains(self.x))
            && let Some(place) = self.place_of(z, terms)?
        {
            let args =
                [self.read(&Expr::list(others.iter().cloned()))?.args(), std::slice::from_ref(z)].concat();
            if let Some(formula) = (row.near)(&args, place, terms as i64).or_else(|| far_inverse(expr, place))
            {
                return self.of(&formula, terms);
            }
        }
        let ends = self.ends(expr, terms)?;
        let point = self.point_of(row, expr, terms)?;
        match (point, inverse_as_logarithm(expr)) {
            (Point::Singular, Some(logarithms)) => self.of(&logarithms, terms),
            (Point::Regular, _) if row.head == B::Gamma && others.is_empty() => self.of_gamma(expr, terms),
            (Point::Regular, _) | (Point::Branch, Some(_)) => self.by_integration(expr, ends, terms),
            _ => Err(singular(expr, "a branch point or a singularity")),
        }
    }

    /// A function of a real argument that has one formula on each side of 0.
    fn by_sign(&mut self, expr: &Expr, terms: usize) -> Result<Option<Expr>> {
        let is_root = expr.is(B::CubeRoot) || expr.binary(B::Surd).is_some_and(|(_, n)| n.is_integer());
        let is_step = expr.head_is(|head| matches!(head, B::Abs | B::Sign | B::UnitStep | B::Ramp));
        if !(is_root || is_step && self.is_for_limit) || !self.stays_real(&expr.args()[0])? {
            return Ok(None);
        }
        let z = &expr.args()[0];
        let lead = self.leading(z, terms)?.coefficients[0].clone();
        let is_positive = self.has_signs(&lead, Signs::POSITIVE)?;
        let degree = expr.args().get(1).cloned().unwrap_or(3.into());
        if !is_positive
            && (!self.has_signs(&lead, Signs::NEGATIVE)? || is_root && degree.coefficient().is_even())
        {
            return Ok(None);
        }
        self.findings.is_one_sided = true;
        let (sign, step) = if is_positive { (ONE, ONE) } else { (ONE.neg(), ZERO) };
        Ok(Some(match expr.builtin_head() {
            Some(B::Abs) => z.mul(&sign),
            Some(B::Sign) => sign,
            Some(B::UnitStep) => step,
            Some(B::Ramp) => z.mul(&step),
            _ => z.mul(&sign).pow(&degree.recip()).mul(&sign),
        }))
    }

    fn place_of(&mut self, argument: &Expr, terms: usize) -> Result<Option<Place>> {
        let series = self.of(argument, terms)?;
        if !series.twist.is_zero() || series.is_unknown() && series.low <= 0 {
            return Ok(None);
        }
        if series.low >= 0 && !series.at(0).contains(&super::logarithm_symbol()) {
            return Ok(self.integer_at(argument, terms)?.map(Place::Integer));
        }
        if series.low == 0 {
            return Ok(None);
        }
        self.findings.is_one_sided = true;
        let is_right = self.has_signs(&series.coefficients[0].apply(B::Re), Signs::POSITIVE)?;
        Ok(Some(if is_right { Place::FarRight } else { Place::Far }))
    }

    /// The values that the arguments tend to.
    fn ends(&mut self, call: &Expr, terms: usize) -> Result<Args> {
        let end = |arg: &Expr| {
            if arg.contains(self.x) { Ok(self.regular(arg, call, terms)?.at(0)) } else { self.read(arg) }
        };
        call.args().iter().map(end).collect()
    }

    /// As the exponential of its logarithm, whose coefficients are values of PolyGamma.
    fn of_gamma(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let argument = self.regular(&expr.args()[0], expr, terms)?;
        let center = argument.at(0);
        let logarithm = argument.composed(|k| match k {
            0 => ZERO,
            _ => call(B::PolyGamma, [(k - 1).into(), center.clone()]).scale(&factorial(&k.into()).recip()),
        })?;
        Series::product(&[
            logarithm.padded(terms).entire(B::Exp)?,
            Series::constant(&center.apply(B::Gamma), terms)?,
        ])
    }

    /// An unknown function is taken to be analytic, also in the arguments of its head.
    fn of_unknown(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let value = self.unknown_at_center(expr, terms)?;
        match row_under_derivative(expr) {
            Some(row) if self.point_of(row, expr, terms)? != Point::Regular => {
                return Err(singular(expr, "a singularity"));
            }
            None if self.is_for_limit => return Err(singular(expr, "no known limit")),
            _ => {}
        }
        if expr.any(&|part| super::Data::of_stand_in(part).is_some()) {
            return Err(Error::argument("an unknown function of a series has no series"));
        }
        if terms <= 1 {
            return Series::constant(&value, 1);
        }
        let (slope, x) = (self.of(&differentiate(expr, self.x)?, terms - 1)?, self.x);
        let slope =
            Series::product(&[slope, self.of(x, terms + self.step as usize)?.derivative(self.step)?])?;
        self.integrated(&slope, value, expr, terms)
    }

    fn unknown_at_center(&mut self, call: &Expr, terms: usize) -> Result<Expr> {
        let head = call.head();
        if head == *self.x {
            return Err(Error::argument(format!("the variable is the head of {}", brief(call))));
        }
        let head = if head.contains(self.x) {
            limits::nested(|| self.unknown_at_center(&head, terms))?
        } else {
            head
        };
        Ok(Expr::call(head, self.ends(call, terms)?))
    }

    /// A derivative that has such a function in it again is expanded to one term fewer, so that this ends.
    fn by_integration(&mut self, expr: &Expr, ends: Args, terms: usize) -> Result<Series> {
        let value = limits::attempt(u64::MAX, || Ok(expr.with_args(ends)))?.filter(Expr::is_finite);
        let value = value.ok_or_else(|| singular(expr, "a branch point or a singularity"))?;
        let mut slopes = Vec::new();
        for (at, arg) in expr.args().iter().enumerate().filter(|(_, arg)| arg.contains(self.x)) {
            let outer = partial(expr, at);
            let is_new =
                |part: &Expr| part.contains(self.x) && !expr.args().iter().any(|arg| arg.contains(part));
            let is_recursive = outer.any(&|part| {
                let is_alike = part.call_head() == expr.call_head()
                    || part.is_unknown_call()
                    || part.head_is(is_elliptic);
                is_alike && is_new(part)
            });
            if is_recursive && terms <= 1 {
                return Series::constant(&value, 1);
            }
            let outer = self.of(&outer, if is_recursive { terms - 1 } else { terms })?;
            slopes.push(Series::product(&[outer, self.of(arg, terms + 1)?.derivative(self.step)?])?);
        }
        self.integrated(&Series::sum(&slopes)?, value, expr, terms)
    }

    fn integrated(&mut self, slope: &Series, value: Expr, expr: &Expr, terms: usize) -> Result<Series> {
        self.findings.is_short |= slope.is_unknown();
        slope.integral(value, terms, self.step)?.ok_or_else(|| singular(expr, "a branch point"))
    }
}

/// An inverse function whose argument, or the reciprocal that it takes of that, is infinite.
fn far_inverse(expr: &Expr, place: Place) -> Option<Expr> {
    let (head, z) = expr.unary().filter(|(head, _)| head.is_inverse_trigonometric())?;
    match (head.reciprocal_partner(), place) {
        (Some(partner), Place::Far | Place::FarRight) => Some(Expr::call(partner, [z.recip()])),
        (Some(partner), Place::Integer(0)) => far_logarithm(partner, &z.recip()),
        (None, Place::Far | Place::FarRight) => far_logarithm(head, z),
        _ => None,
    }
}

/// In `ArcSinh[z] = Log[z + Sqrt[1 + z^2]]` the leading terms cancel on half of the plane, which a parameter hides.
/// The function is odd, so `Sqrt[z^2]` can stand for `z`, and with that they never do.
fn far_logarithm(head: B, z: &Expr) -> Option<Expr> {
    let arc_sinh = |z: &Expr| {
        let root = z.powi(2).sqrt();
        root.add(&ONE.add(&z.powi(2)).sqrt()).apply(B::Log).mul(&root.div(z))
    };
    let arc_sine = || arc_sinh(&z.mul(&Expr::i())).div(&Expr::i());
    match head {
        B::ArcSinh => Some(arc_sinh(z)),
        B::ArcSin => Some(arc_sine()),
        B::ArcCos => Some(PI.mul(&HALF).sub(&arc_sine())),
        _ => inverse_as_logarithm(&Expr::call(head, [z.clone()])),
    }
}

fn is_elliptic(head: B) -> bool {
    matches!(head, B::EllipticK | B::EllipticE | B::EllipticF)
}
