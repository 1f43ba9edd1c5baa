//! Arithmetic on truncated Laurent series. Each operation works in one ring for its operands' coefficients.

use crate::expr::{B, Expr, ZERO};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};
use crate::syntax::brief;

/// `Σ coefficients[k] t^(low + k)`, with all later powers unknown.
#[derive(Clone)]
pub(super) struct Series {
    pub low: i64,
    pub coefficients: Vec<Expr>,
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
        Ok((1..)
            .zip(self.read(&series.coefficients[1..])?)
            .map(|(k, own): (i64, _)| own.scaled(&k.into()))
            .collect())
    }
}

impl Series {
    /// Drops the leading coefficients that are plainly zero.
    pub fn new(low: i64, mut coefficients: Vec<Expr>) -> Result<Self> {
        if let Some(infinite) =
            coefficients.iter().find(|value| !value.is_finite() || value.head_is(B::is_container))
        {
            return Err(Error::argument(format!("a coefficient would be {}", brief(infinite))));
        }
        let zeros = coefficients.iter().take_while(|value| value.is_zero()).count();
        coefficients.drain(..zeros);
        Ok(Self { low: low + zeros as i64, coefficients })
    }

    /// The same order, without the powers below one.
    pub fn from_power(mut self, low: i64) -> Self {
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
    pub fn padded(&self, terms: usize) -> Result<Self> {
        let order = self.order().min(self.low.min(terms as i64) + terms as i64 + 1);
        Ok(Self { low: 0, coefficients: (0..order).map(|n| self.at(n)).collect() })
    }

    pub fn sum(parts: &[Self]) -> Result<Self> {
        let order = parts.iter().map(Self::order).min().unwrap_or(0);
        let low = parts.iter().map(|part| part.low).min().unwrap_or(0);
        let columns: Vec<Vec<Expr>> =
            (low..order).map(|n| parts.iter().map(|part| part.at(n)).collect()).collect();
        let mut work = Work::new(columns.iter().flatten())?;
        let sums = columns
            .iter()
            .map(|column| work.read(column).and_then(|terms| work.0.sum(terms)))
            .collect::<Result<Vec<_>>>()?;
        work.write(low, &sums)
    }

    pub fn product(factors: &[Self]) -> Result<Self> {
        let count = factors.iter().map(|factor| factor.coefficients.len()).min().unwrap_or(0);
        let mut work = Work::new(factors.iter().flat_map(|factor| &factor.coefficients[..count]))?;
        // The long coefficients come last, so that they take part in one product only.
        let mut sorted: Vec<&Self> = factors.iter().collect();
        sorted.sort_by_key(|factor| factor.coefficients.iter().map(Expr::size).sum::<u64>());
        let mut product = work.read(&sorted[0].coefficients[..count])?;
        for factor in &sorted[1..] {
            let own = work.read(&factor.coefficients[..count])?;
            product = (1..=count)
                .map(|length| work.0.convolved(&product, &own[..length]))
                .collect::<Result<_>>()?;
        }
        work.write(factors.iter().map(|factor| factor.low).sum(), &product)
    }

    /// For `f = g^p`, `g f' = p g' f` gives each coefficient from the earlier ones. The result starts at `low`.
    pub fn power(&self, exponent: &Expr, low: i64) -> Result<Self> {
        let Some(lead) = self.coefficients.first() else { return Ok(Self { low, coefficients: Vec::new() }) };
        let first = lead.pow(exponent);
        let mut work = Work::new(self.coefficients.iter().chain([exponent, &first]))?;
        let (own, slopes) = (work.read(&self.coefficients)?, work.slopes(self)?);
        let exponent = work.0.convert(exponent)?;
        let raised = work.0.add(&exponent, &Fraction::one())?;
        let mut ratios = vec![Fraction::one()];
        for k in 1..own.len() as i64 {
            let (plain, weighted) =
                (work.0.convolved(&own[1..], &ratios)?, work.0.convolved(&slopes, &ratios)?);
            let weighted = work.0.mul(&weighted, &raised.scaled(&Number::ratio(1, k)))?;
            let sum = work.0.add(&weighted, &plain.neg())?;
            ratios.push(work.0.div(&sum, &own[0])?);
        }
        let first = work.0.convert(&first)?;
        let coefficients =
            ratios.iter().map(|ratio| work.0.mul(ratio, &first)).collect::<Result<Vec<_>>>()?;
        work.write(low, &coefficients)
    }

    /// For a series from its constant: `f` with `f' = g u'` and `g' = sign f u'`, from their first values.
    pub fn coupled(&self, first: [Expr; 2], sign: i64) -> Result<Self> {
        let mut work = Work::new(self.coefficients[1..].iter().chain(&first))?;
        let slopes = work.slopes(self)?;
        let (mut f, mut g) = (work.read(&first[..1])?, work.read(&first[1..])?);
        for k in 1..self.coefficients.len() as i64 {
            let next = work.0.convolved(&slopes, &g)?.scaled(&Number::ratio(1, k));
            g.push(if first[0] == first[1] && sign == 1 {
                next.clone()
            } else {
                work.0.convolved(&slopes, &f)?.scaled(&Number::ratio(sign, k))
            });
            f.push(next);
        }
        work.write(0, &f)
    }

    pub fn exp(&self) -> Result<Self> {
        self.coupled([self.coefficients[0].exp(), self.coefficients[0].exp()], 1)
    }

    /// `Σ outer(k) (u - u(0))^k`, for a series from its constant.
    pub fn composed(&self, outer: impl Fn(i64) -> Expr) -> Result<Self> {
        let count = self.coefficients.len();
        let outer: Vec<Expr> = (0..count as i64).map(outer).collect();
        if let Some(infinite) = outer.iter().find(|own| !own.is_finite()) {
            return Err(Error::argument(format!("a coefficient would be {}", brief(infinite))));
        }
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

    /// The integral with a given constant, with at most so many terms after that. `None` if it has a pole or a
    /// logarithm.
    pub fn integral(&self, constant: Expr, terms: usize) -> Result<Option<Self>> {
        if self.low < 0 {
            return Ok(None);
        }
        let first = if constant.is_zero() { self.low + 1 } else { 0 };
        let last = self.order().min(first + terms.max(self.coefficients.len()) as i64);
        let coefficient = |n: i64| if n == 0 { constant.clone() } else { self.at(n - 1).div(&n.into()) };
        Self::new(first, (first..=last).map(coefficient).collect()).map(Some)
    }

    /// The coefficients of the powers of `sign t`, each in its shorter form.
    pub fn written(&self, sign: i64) -> Result<Vec<Expr>> {
        let mut work = Work::new(&self.coefficients)?;
        let shorter = |(n, coefficient): (i64, &Expr)| {
            let value = work.0.convert(coefficient)?.scaled(&Number::from(sign).powi(n));
            let factored = work.0.factored_expr(&value)?;
            let expanded = limits::attempt(coefficient.size(), || work.0.quotient_expr(&value))?;
            Ok(expanded.filter(|expanded| expanded.complexity() < factored.complexity()).unwrap_or(factored))
        };
        (self.low..).zip(&self.coefficients).map(shorter).collect()
    }
}
