//! Chooses the variables of a polynomial ring, called generators, for a set of expressions.
//!
//! A power `b^(c1 u1 + c2 u2)` with rational `c`s is `(b^(s1 u1))^m (b^(s2 u2))^n`, where each step
//! `s` divides all the `c`s that occur with that base and unit. This holds on the principal branch.

use crate::expr::{B, Expr, MINUS_ONE, ONE};
use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::{Number, coprime_basis, valuation};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    /// Negative powers are generators of their own, so that everything is a polynomial.
    pub polynomial: bool,
    /// Steps are as large as possible: `E^(128 x)` alone is a generator and not a power of `E^x`.
    pub deflate: bool,
    /// Algebraic numbers form a field, with all their dependencies.
    pub algebraic: bool,
    /// Radicals of polynomials are free variables.
    pub free_radicals: bool,
}

impl Style {
    pub const ALGEBRAIC: Self =
        Self { polynomial: false, deflate: false, algebraic: true, free_radicals: false };
}

/// The variable `base^(step unit)`.
pub(crate) struct Generator {
    pub base: Expr,
    pub unit: Expr,
    pub step: Number,
    pub expr: Expr,
}

impl Generator {
    pub fn power(&self, exponent: i64) -> Expr {
        if exponent == 1 {
            self.expr.clone()
        } else {
            self.base.pow(&self.unit.scale(&(&self.step * &exponent.into())))
        }
    }

    /// Whether this is a root of something that is not itself a variable.
    pub fn is_radical(&self) -> bool {
        self.unit.is_one() && is_compound(&self.base)
    }
}

fn is_compound(base: &Expr) -> bool {
    base.is_number() || base.head_is(B::is_arithmetic)
}

/// A factor, as powers of generators times whole powers of compound bases.
#[derive(Default)]
pub(super) struct Decomposed {
    pub powers: SmallVec<[(usize, i64); 1]>,
    pub whole: Vec<(Expr, Number)>,
}

/// The factor `base^(multiple unit)`.
struct Piece {
    base: Expr,
    unit: Expr,
    multiple: Number,
}

pub(super) struct Kernels {
    /// In descending canonical order, so that FLINT's term order is the reverse of that of a sum.
    pub generators: Vec<Generator>,
    factors: IndexMap<Expr, Decomposed, FxBuildHasher>,
}

/// Whether the node is built from its arguments by ring operations.
pub(super) fn is_skeleton(expr: &Expr, style: Style) -> bool {
    match expr.binary(B::Power) {
        Some((base, exponent)) => {
            is_compound(base) && exponent.is_integer() && !(style.polynomial && exponent.is_negative_number())
        }
        None => expr.is(B::Plus) || expr.is(B::Times) || expr.number().is_some_and(Number::is_exact),
    }
}

struct Collector {
    style: Style,
    factors: IndexMap<Expr, SmallVec<[Piece; 1]>, FxBuildHasher>,
    seen: IndexSet<Expr, FxBuildHasher>,
}

impl Collector {
    fn visit(&mut self, expr: &Expr) -> Result<()> {
        match expr.number() {
            Some(number) if number.is_rational() => return Ok(()),
            Some(number) if number.is_exact() => return self.factor(&Expr::i()),
            _ if !is_skeleton(expr, self.style) => return self.factor(expr),
            _ if expr.depth() > 3 && !self.seen.insert(expr.clone()) => return Ok(()),
            _ => {}
        }
        limits::tick()?;
        expr.descend(|| expr.args().iter().try_for_each(|arg| self.visit(arg)))
    }

    fn factor(&mut self, factor: &Expr) -> Result<()> {
        if self.factors.contains_key(factor) {
            return Ok(());
        }
        let (base, exponent) =
            if factor.is_exact() { factor.base_exponent() } else { self.inexact_power(factor) };
        let mut pieces = SmallVec::<[Piece; 1]>::new();
        for term in exponent.terms() {
            let (coefficient, unit) = match term.coefficient() {
                coefficient if coefficient.is_exact() => (coefficient, term.without_coefficient()),
                _ => (&Number::ONE, term.clone()),
            };
            for (multiple, turn) in [(coefficient.re(), false), (coefficient.im(), true)]
                .into_iter()
                .filter(|part| !part.0.is_zero())
            {
                let unit = if turn { unit.mul(&Expr::i()) } else { unit.clone() };
                let inverts = self.style.polynomial
                    && multiple.is_negative()
                    && !(unit.is_one() && base.rational().is_some());
                let (unit, multiple) =
                    if inverts { (unit.mul(&MINUS_ONE), -multiple) } else { (unit, multiple.clone()) };
                pieces.push(Piece { base: base.clone(), unit, multiple });
            }
        }
        let opens = base != factor && is_compound(base) && pieces.iter().any(|piece| piece.unit.is_one());
        self.factors.insert(factor.clone(), pieces);
        if opens { factor.descend(|| self.visit(base)) } else { Ok(()) }
    }

    fn inexact_power<'a>(&self, factor: &'a Expr) -> (&'a Expr, &'a Expr) {
        Some(factor.base_exponent())
            .filter(|(base, _)| !base.is_number() || base.is_exact())
            .unwrap_or((factor, &ONE))
    }

    /// Writes powers of rationals over a coprime basis: radicals always, and symbolic powers if
    /// their bases share a factor.
    fn split_rational_bases(&mut self) {
        for radical in [true, false] {
            let selected = |piece: &Piece| {
                piece.base.rational().is_some_and(|base| !base.is_zero())
                    && piece.unit.is_one() == radical
                    && !(radical && piece.multiple.is_integer())
            };
            let bases: IndexSet<&Number, FxBuildHasher> = self
                .factors
                .values()
                .flatten()
                .filter(|piece| selected(piece))
                .filter_map(|piece| piece.base.number())
                .collect();
            if bases.is_empty() {
                continue;
            }
            let basis =
                coprime_basis(bases.iter().flat_map(|base| [base.numerator().abs(), base.denominator()]));
            let shared = |test: &dyn Fn(&Number) -> bool| bases.iter().filter(|base| test(base)).count() > 1;
            if !radical
                && !shared(&Number::is_negative)
                && !basis.iter().any(|prime| shared(&|base| valuation(base, prime) != 0))
            {
                continue;
            }
            for pieces in self.factors.values_mut().take_while(|_| !limits::failed()) {
                for piece in std::mem::take(pieces) {
                    let Some(base) = piece.base.number().filter(|_| selected(&piece)) else {
                        pieces.push(piece);
                        continue;
                    };
                    let counts = basis.iter().map(|prime| (prime.into(), valuation(base, prime)));
                    for (base, count) in
                        counts.chain([(MINUS_ONE, base.is_negative().into())]).filter(|part| part.1 != 0)
                    {
                        let multiple = &piece.multiple * &count.into();
                        let inverts = self.style.polynomial && !radical && multiple.is_negative();
                        let (unit, multiple) = if inverts {
                            (piece.unit.neg(), -&multiple)
                        } else {
                            (piece.unit.clone(), multiple)
                        };
                        pieces.push(Piece { base, unit, multiple });
                    }
                }
            }
        }
    }
}

impl Kernels {
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>, style: Style) -> Result<Self> {
        let mut collector = Collector { style, factors: IndexMap::default(), seen: IndexSet::default() };
        exprs.into_iter().try_for_each(|expr| collector.visit(expr))?;
        collector.split_rational_bases();
        let is_whole = |factor: &Expr, piece: &Piece| {
            *factor != piece.base
                && piece.unit.is_one()
                && piece.multiple.is_integer()
                && is_compound(&piece.base)
        };
        let mut steps: IndexMap<(&Expr, &Expr), Number, FxBuildHasher> = IndexMap::default();
        for (factor, pieces) in &collector.factors {
            limits::tick()?;
            for piece in pieces.iter().filter(|piece| !is_whole(factor, piece)) {
                let step = steps.entry((&piece.base, &piece.unit)).or_insert(Number::ZERO);
                *step = step.gcd(&piece.multiple);
            }
        }
        limits::check_size(steps.len() as f64 * steps.len() as f64 / 16.0)?;
        let mut generators: Vec<(usize, Generator)> = Vec::with_capacity(steps.len());
        for (at, (&(base, unit), step)) in steps.iter().enumerate() {
            // A huge common exponent is always taken out, since FLINT could not hold its powers.
            let deflates =
                (style.deflate || step.numerator().bits() > 20) && !(unit.is_one() && is_compound(base));
            let step = if deflates { step.clone() } else { step.denominator().recip() };
            let expr = if step.is_one() { base.pow(unit) } else { base.pow(&unit.scale(&step)) };
            generators.push((at, Generator { base: base.clone(), unit: unit.clone(), step, expr }));
        }
        generators.sort_by(|a, b| b.1.expr.cmp(&a.1.expr));
        let mut position = vec![0; generators.len()];
        generators.iter().enumerate().for_each(|(index, (at, _))| position[*at] = index);
        let generators: Vec<Generator> = generators.into_iter().map(|entry| entry.1).collect();
        let mut factors = IndexMap::with_capacity_and_hasher(collector.factors.len(), FxBuildHasher);
        for (factor, pieces) in &collector.factors {
            let mut decomposed = Decomposed::default();
            for piece in pieces {
                match steps.get_index_of(&(&piece.base, &piece.unit)).filter(|_| !is_whole(factor, piece)) {
                    None => decomposed.whole.push((piece.base.clone(), piece.multiple.clone())),
                    Some(at) => {
                        let exponent = &piece.multiple / &generators[position[at]].step;
                        Poly::check_degree(exponent.to_f64().abs() * 4.0)?;
                        decomposed.powers.push((position[at], exponent.as_i64().unwrap_or(0)));
                    }
                }
            }
            factors.insert(factor.clone(), decomposed);
        }
        Ok(Self { generators, factors })
    }

    #[inline]
    pub fn decomposed(&self, factor: &Expr) -> Option<&Decomposed> {
        self.factors.get(factor)
    }
}
