//! Arithmetic on truncated series. Rational coefficients go to FLINT, and any others into one ring for each operation.

use super::logarithm_symbol;
use crate::expr::{B, Expr, ONE, ZERO, plus};
use crate::flint::series::{self as rational, SeriesFunction};
use crate::functions::differentiate;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};
use crate::syntax::brief;

/// `Σ coefficients[k] t^(low + k)`, with all later powers unknown, times a symbolic power.
#[derive(Clone)]
pub(super) struct Series {
    pub low: i64,
    pub coefficients: Vec<Expr>,
    /// The exponent of the distance from the center in that symbolic power. Mostly 0.
    pub twist: Expr,
}

struct Work(Ring);

impl Work {
    fn new<'a>(values: impl IntoIterator<Item = &'a Expr>) -> Result<Self> {
        Ring::new(values, Style::ALGEBRAIC).map(Self)
    }

    fn read(&mut self, values: &[Expr]) -> Result<Vec<Fraction>> {
        values.iter().map(|value| self.0.convert(value)).collect()
    }

    fn write(&mut self, low: i64, values: &[Fraction]) -> Result<Series> {
        let (mut coefficients, mut size) = (Vec::new(), 0);
        for value in values {
            let value = self.0.lowest_terms(&self.0.resolved(value))?;
            let value = self.0.multiplied_out(&value)?;
            coefficients.push(self.0.factored_expr(&value)?);
            size += coefficients[coefficients.len() - 1].size();
            limits::check_size(size as f64)?;
        }
        Series::new(low, coefficients)
    }

    /// The coefficients of `t u'`, from the power 1.
    fn slopes(&mut self, series: &Series) -> Result<Vec<Fraction>> {
        let values = self.read(&series.coefficients[1..])?;
        Ok((1..).zip(values).map(|(k, value): (i64, _)| value.scaled(&k.into())).collect())
    }
}

fn as_rationals(values: &[Expr]) -> Option<Vec<Number>> {
    values
        .iter()
        .map(|value| value.rational().cloned())
        .collect::<Option<Vec<_>>>()
        .filter(|all| !all.is_empty())
}

fn scaled(numbers: &[Number], factor: &Number) -> Vec<Number> {
    numbers.iter().map(|number| number * factor).collect()
}

fn check_finite(values: &[Expr]) -> Result<()> {
    match values.iter().find(|value| !value.is_finite() || value.head_is(B::is_container)) {
        Some(unfit) => Err(Error::argument(format!("a coefficient would be {}", brief(unfit)))),
        None => Ok(()),
    }
}

impl Series {
    /// Drops the leading coefficients that are plainly zero.
    pub fn new(low: i64, mut coefficients: Vec<Expr>) -> Result<Self> {
        check_finite(&coefficients)?;
        let zeros = coefficients.iter().take_while(|value| value.is_zero()).count();
        coefficients.drain(..zeros);
        Ok(Self { low: low + zeros as i64, coefficients, twist: ZERO })
    }

    pub fn unknown(order: i64) -> Self {
        Self { low: order, coefficients: Vec::new(), twist: ZERO }
    }

    fn of_rationals(low: i64, numbers: &[Number], factor: &Expr) -> Result<Self> {
        Self::new(low, numbers.iter().map(|number| factor.scale(number)).collect())
    }

    /// The same order, without the powers below one.
    pub fn starting_at(mut self, low: i64) -> Self {
        let dropped = (low - self.low).clamp(0, self.coefficients.len() as i64);
        self.coefficients.drain(..dropped as usize);
        Self { low: self.low + dropped, ..self }
    }

    pub fn constant(value: &Expr, terms: usize) -> Result<Self> {
        Self::new(0, [value.clone()].into_iter().chain(std::iter::repeat(ZERO)).take(terms.max(1)).collect())
    }

    /// The first power that is not known.
    pub fn order(&self) -> i64 {
        self.low + self.coefficients.len() as i64
    }

    pub fn is_unknown(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn truncated(mut self, order: i64) -> Self {
        self.coefficients.truncate((order - self.low).max(0) as usize);
        Self { low: self.low.min(order), ..self }
    }

    pub fn at(&self, n: i64) -> Expr {
        usize::try_from(n - self.low).ok().and_then(|at| self.coefficients.get(at)).cloned().unwrap_or(ZERO)
    }

    /// With a coefficient for each power from 0, zeros too, and with at most so many after the first that varies.
    pub fn padded(&self, terms: usize) -> Self {
        let order = self.order().min(self.low.min(terms as i64) + terms as i64 + 1);
        Self { low: 0, coefficients: (0..order).map(|n| self.at(n)).collect(), twist: ZERO }
    }

    pub fn sum(parts: &[Self]) -> Result<Self> {
        let twist = parts[0].twist.clone();
        if parts.iter().any(|part| part.twist != twist) {
            return Err(Error::argument("its terms have different symbolic powers of the variable"));
        }
        let order = parts.iter().map(Self::order).min().unwrap_or(0);
        let low = parts.iter().map(|part| part.low).min().unwrap_or(0);
        limits::spend((order - low) as u64 * parts.len() as u64)?;
        let column = |n: i64| parts.iter().map(|part| part.at(n)).filter(|value| !value.is_zero()).collect();
        let columns: Vec<Vec<Expr>> = (low..order).map(column).collect();
        if columns.iter().flatten().all(Expr::is_number) {
            return Ok(Self { twist, ..Self::new(low, columns.into_iter().map(plus).collect())? });
        }
        let mut work = Work::new(columns.iter().flatten())?;
        let sums = columns
            .iter()
            .map(|column| work.read(column).and_then(|terms| work.0.sum(terms)))
            .collect::<Result<Vec<_>>>()?;
        Ok(Self { twist, ..work.write(low, &sums)? })
    }

    pub fn product(factors: &[Self]) -> Result<Self> {
        let count = factors.iter().map(|factor| factor.coefficients.len()).min().unwrap_or(0);
        let low = factors.iter().map(|factor| factor.low).sum();
        let twist = plus(factors.iter().map(|factor| factor.twist.clone()));
        let mut lists: Vec<&[Expr]> = factors.iter().map(|factor| &factor.coefficients[..count]).collect();
        if let Some(mut all) = lists.iter().copied().map(as_rationals).collect::<Option<Vec<_>>>() {
            let last = all.swap_remove(0);
            let product = all.iter().try_fold(last, |product, next| rational::product(&product, next))?;
            return Ok(Self { twist, ..Self::of_rationals(low, &product, &ONE)? });
        }
        let mut work = Work::new(lists.iter().copied().flatten())?;
        // The long coefficients come last, so that they take part in one product only.
        lists.sort_by_key(|list| list.iter().map(Expr::size).sum::<u64>());
        let mut product = work.read(lists[0])?;
        for list in &lists[1..] {
            let next = work.read(list)?;
            product = (1..=count)
                .map(|length| work.0.convolved(&product, &next[..length]))
                .collect::<Result<_>>()?;
        }
        Ok(Self { twist, ..work.write(low, &product)? })
    }

    /// The power of the series over its leading term, times `first`. For `f = g^p`, `g f' = p g' f` gives each
    /// coefficient from the earlier ones.
    pub fn power(&self, exponent: &Expr, first: &Expr) -> Result<Self> {
        if let Some((numbers, p)) = as_rationals(&self.coefficients).zip(exponent.rational()) {
            let monic = scaled(&numbers, &numbers[0].recip());
            let powered = match p.as_i64() {
                Some(n) => SeriesFunction::Power(n).of(&monic)?,
                None => SeriesFunction::Exp.of(&scaled(&SeriesFunction::Log.of(&monic)?, p))?,
            };
            return Self::of_rationals(0, &powered, first);
        }
        let mut work = Work::new(self.coefficients.iter().chain([exponent, first]))?;
        let (base, slopes) = (work.read(&self.coefficients)?, work.slopes(self)?);
        let exponent = work.0.convert(exponent)?;
        let raised = work.0.add(&exponent, &Fraction::one())?;
        let mut ratios = vec![Fraction::one()];
        for k in 1..base.len() as i64 {
            let (plain, weighted) =
                (work.0.convolved(&base[1..], &ratios)?, work.0.convolved(&slopes, &ratios)?);
            let weighted = work.0.mul(&weighted, &raised.scaled(&Number::ratio(1, k)))?;
            let sum = work.0.add(&weighted, &plain.neg())?;
            ratios.push(work.0.div(&sum, &base[0])?);
        }
        let first = work.0.convert(first)?;
        let coefficients =
            ratios.iter().map(|ratio| work.0.mul(ratio, &first)).collect::<Result<Vec<_>>>()?;
        work.write(0, &coefficients)
    }

    /// The logarithm of the series over its leading term, plus `first`. It follows from `g f' = g'`.
    pub fn logarithm(&self, first: Expr) -> Result<Self> {
        let higher = if let Some(numbers) = as_rationals(&self.coefficients) {
            Self::of_rationals(0, &SeriesFunction::Log.of(&scaled(&numbers, &numbers[0].recip()))?, &ONE)?
        } else {
            let mut work = Work::new(&self.coefficients)?;
            let (base, mut weighted) = (work.read(&self.coefficients)?, vec![Fraction::zero()]);
            for slope in work.slopes(self)? {
                let earlier = work.0.convolved(&base[1..], &weighted)?;
                let rest = work.0.add(&slope, &earlier.neg())?;
                weighted.push(work.0.div(&rest, &base[0])?);
            }
            let divided =
                (0..).zip(&weighted).map(|(k, value): (i64, _)| value.scaled(&Number::ratio(1, k.max(1))));
            work.write(0, &divided.collect::<Vec<_>>())?
        };
        Self::new(0, [first].into_iter().chain((1..higher.order()).map(|n| higher.at(n))).collect())
    }

    /// Tan or Tanh of a series from its constant, if that is zero and the other coefficients are rational.
    pub fn rational_tangent(&self, head: B) -> Result<Option<Self>> {
        let function = if head == B::Tan { SeriesFunction::Tan } else { SeriesFunction::Tanh };
        let numbers = as_rationals(&self.coefficients).filter(|numbers| numbers[0].is_zero());
        numbers.map(|numbers| Self::of_rationals(0, &function.of(&numbers)?, &ONE)).transpose()
    }

    /// The exponential, or a sine or cosine of either kind, of a series from its constant.
    pub fn entire(&self, head: B) -> Result<Self> {
        let at = |head: B| self.coefficients[0].apply(head);
        // Each is `f`, with `f' = g u'` and `g' = sign f u'`.
        let (function, first, sign) = match head {
            B::Sin => (SeriesFunction::Sin, [at(B::Sin), at(B::Cos)], -1),
            B::Cos => (SeriesFunction::Cos, [at(B::Cos), at(B::Sin).neg()], -1),
            B::Sinh => (SeriesFunction::Sinh, [at(B::Sinh), at(B::Cosh)], 1),
            B::Cosh => (SeriesFunction::Cosh, [at(B::Cosh), at(B::Sinh)], 1),
            _ => (SeriesFunction::Exp, [at(B::Exp), at(B::Exp)], 1),
        };
        let mut argument = self.clone();
        // Where the slope is zero, what is unknown of the argument enters only times its first term that varies.
        if first[1].is_zero() {
            let varying = 1 + self.coefficients[1..].iter().take_while(|value| value.is_zero()).count();
            argument.coefficients.resize(self.coefficients.len() + varying, ZERO);
        }
        if let Some(numbers) = as_rationals(&argument.coefficients).filter(|numbers| numbers[0].is_zero()) {
            return Self::of_rationals(0, &function.of(&numbers)?, &ONE);
        }
        let mut work = Work::new(argument.coefficients[1..].iter().chain(&first))?;
        let slopes = work.slopes(&argument)?;
        let (mut f, mut g) = (work.read(&first[..1])?, work.read(&first[1..])?);
        for k in 1..argument.coefficients.len() as i64 {
            let next = work.0.convolved(&slopes, &g)?.scaled(&Number::ratio(1, k));
            g.push(if head == B::Exp {
                next.clone()
            } else {
                work.0.convolved(&slopes, &f)?.scaled(&Number::ratio(sign, k))
            });
            f.push(next);
        }
        work.write(0, &f)
    }

    /// `Σ outer(k) (u - u(0))^k`, for a series from its constant.
    pub fn composed(&self, outer: impl Fn(i64) -> Expr) -> Result<Self> {
        let count = self.coefficients.len();
        let outer: Vec<Expr> = (0..count as i64).map(outer).collect();
        check_finite(&outer)?;
        let mut work = Work::new(self.coefficients[1..].iter().chain(&outer))?;
        let (inner, mut sum) = (work.read(&self.coefficients[1..])?, Vec::new());
        for coefficient in work.read(&outer)?.into_iter().rev() {
            let higher = (1..=sum.len())
                .map(|length| work.0.convolved(&inner, &sum[..length]))
                .collect::<Result<Vec<_>>>()?;
            sum = [vec![coefficient], higher].concat();
        }
        work.write(0, &sum)
    }

    /// By `t`, where the logarithm in the coefficients is that of `t^step`.
    pub fn derivative(&self, step: i64) -> Result<Self> {
        let log = logarithm_symbol();
        let slope = |(n, value): (i64, &Expr)| {
            Ok(value.mul(&n.into()).add(&differentiate(value, &log)?.mul(&step.into())))
        };
        Self::new(self.low - 1, (self.low..).zip(&self.coefficients).map(slope).collect::<Result<_>>()?)
    }

    /// The integral with a given constant, with at most so many terms after that. `None` if it diverges, or has no
    /// such form.
    pub fn integral(&self, constant: Expr, terms: usize, step: i64) -> Result<Option<Self>> {
        let log = [logarithm_symbol()];
        let are_polynomials =
            self.coefficients.iter().all(|value| crate::algebra::is_polynomial(value, &log));
        if self.low < 0 || !self.twist.is_zero() || !are_polynomials {
            return Ok(None);
        }
        let first = if constant.is_zero() { self.low + 1 } else { 0 };
        let last = self.order().min(first + terms.max(self.coefficients.len()) as i64);
        // By parts, until no logarithm is left.
        let coefficient = |n: i64| {
            let (mut rest, mut parts) = (if n == 0 { ZERO } else { self.at(n - 1) }, Vec::new());
            while !rest.is_zero() {
                parts.push(rest.div(&n.into()));
                rest = limits::nested(|| differentiate(&rest, &log[0]))?.mul(&Expr::ratio(-step, n));
            }
            Ok(if n == 0 { constant.clone() } else { plus(parts) })
        };
        Self::new(first, (first..=last).map(coefficient).collect::<Result<_>>()?).map(Some)
    }

    /// The coefficients of the powers of `(side t^step)^(1/step)`, each in its shorter form.
    pub fn written(&self, side: i64, step: i64) -> Result<Vec<Expr>> {
        let turn = |(n, value): (i64, &Expr)| value.mul(&Expr::int(side).pow(&Expr::ratio(-n, step)));
        let turned: Vec<Expr> = (self.low..).zip(&self.coefficients).map(turn).collect();
        if turned.iter().all(Expr::is_number) {
            return Ok(turned);
        }
        let mut work = Work::new(&turned)?;
        let shorter = |coefficient: &Expr| {
            let value = work.0.convert(coefficient)?;
            let factored = work.0.factored_expr(&value)?;
            let expanded = limits::attempt(coefficient.size(), || work.0.quotient_expr(&value))?;
            Ok(expanded.filter(|expanded| expanded.complexity() < factored.complexity()).unwrap_or(factored))
        };
        turned.iter().map(shorter).collect()
    }
}
