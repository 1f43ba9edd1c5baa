//! Chooses the variables of a polynomial ring, called generators, for a set of expressions.
//!
//! A power `b^(c1 u1 + c2 u2)` with rational `c`s is `(b^(s1 u1))^m (b^(s2 u2))^n`, where each step
//! `s` divides all the `c`s that occur with that base and unit. This holds on the principal branch.
//! Where the base may be zero, `shifts` splits the exponents in a way that needs no division.

use super::symbolic_powers;
use crate::expr::{B, Expr, MINUS_ONE, ONE};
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
    /// Powers are split as if no base were zero. That is sound for a test for zero, by continuity.
    pub generic: bool,
}

impl Style {
    pub const ALGEBRAIC: Self =
        Self { polynomial: false, deflate: false, algebraic: true, free_radicals: false, generic: false };
}

/// The variable `base^(step unit)`.
pub(crate) struct Generator {
    pub base: Expr,
    pub unit: Expr,
    pub step: Number,
    pub expr: Expr,
    /// Whether the base is built from other generators.
    has_compound_base: bool,
}

/// Kernels that stand for rational functions of others, as `Sin[x]` does for one of `Tan[x/2]`.
pub(crate) type Aliases = rustc_hash::FxHashMap<Expr, Expr>;

impl Generator {
    pub fn power(&self, exponent: i64) -> Expr {
        if exponent == 1 {
            self.expr.clone()
        } else if exponent != 0 && self.expr.is_user_symbol() {
            Expr::settled(B::Power, [self.expr.clone(), exponent.into()])
        } else {
            self.base.pow(&self.unit.distribute(&(&self.step * &exponent.into()).into()))
        }
    }

    /// Whether this is a root of something that is not itself a variable.
    pub fn is_radical(&self) -> bool {
        self.unit.is_one() && self.has_compound_base
    }
}

fn is_compound(base: &Expr, aliases: &Aliases) -> bool {
    base.is_number() || base.head_is(B::is_arithmetic) || !aliases.is_empty() && aliases.contains_key(base)
}

/// A factor, as powers of generators times whole powers of compound bases.
#[derive(Default)]
pub(crate) struct Decomposed {
    pub powers: SmallVec<[(usize, i64); 1]>,
    pub whole: Vec<(Expr, Number)>,
    /// What those are read from, once the generators are chosen.
    pieces: Pieces,
}

/// The factor `base^(multiple unit)`.
#[derive(Clone)]
pub(crate) struct Piece {
    pub base: Expr,
    pub unit: Expr,
    pub multiple: Number,
}

pub(crate) type Pieces = SmallVec<[Piece; 1]>;

pub(crate) struct Kernels {
    /// In descending canonical order, so that FLINT's term order is the reverse of that of a sum.
    pub generators: Vec<Generator>,
    pub aliases: Aliases,
    factors: IndexMap<Expr, Decomposed, FxBuildHasher>,
}

/// Whether the node is built from its arguments by ring operations.
pub(crate) fn is_skeleton(expr: &Expr, style: Style, aliases: &Aliases) -> bool {
    match expr.binary(B::Power) {
        Some((base, exponent)) => {
            is_compound(base, aliases)
                && exponent.is_integer()
                && !(style.polynomial && exponent.is_negative_number())
        }
        None => expr.is(B::Plus) || expr.is(B::Times) || expr.number().is_some_and(Number::is_exact),
    }
}

struct Collector {
    aliases: Aliases,
    style: Style,
    factors: IndexMap<Expr, Decomposed, FxBuildHasher>,
    seen: IndexSet<Expr, FxBuildHasher>,
    /// The sums and products that stand to a negative integer power.
    divisors: Vec<Expr>,
}

impl Collector {
    fn visit(&mut self, expr: &Expr) -> Result<()> {
        match expr.number() {
            Some(number) if number.is_rational() => return Ok(()),
            Some(number) if number.is_exact() => return self.factor(&Expr::i()),
            _ if !self.aliases.is_empty() && self.aliases.contains_key(expr) => {
                return self.visit(&self.aliases[expr].clone());
            }
            _ if !is_skeleton(expr, self.style, &self.aliases) => return self.factor(expr),
            _ if expr.depth() > 3 && !self.seen.insert(expr.clone()) => return Ok(()),
            _ => {}
        }
        if let Some((base, _)) = expr.binary(B::Power).filter(|(_, n)| n.is_negative_number()) {
            self.divisors.push(base.clone());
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
        let mut pieces = Pieces::new();
        if let Some(n) =
            exponent.as_i64().filter(|&n| base.is_user_symbol() && (n > 0 || !self.style.polynomial))
        {
            pieces.push(Piece { base: base.clone(), unit: ONE, multiple: n.into() });
            self.factors.insert(factor.clone(), Decomposed { pieces, ..Decomposed::default() });
            return Ok(());
        }
        // `(x y)^(n - 1)` would leave a factor `1/(x y)`, which does not join the power again.
        // Nor would the terms of `(1 + x)^2` from `(1 + x)^(n + 2)`.
        let shift = exponent.terms()[0].number().filter(|_| self.style.polynomial && exponent.is(B::Plus));
        let stays_whole = shift.is_some_and(|shift| match base.builtin_head() {
            Some(B::Times | B::Power) => exponent.args()[0].is_negative_number(),
            Some(B::Plus) => shift.re().is_positive(),
            _ => false,
        });
        if stays_whole {
            pieces.push(Piece { base: base.clone(), unit: exponent.clone(), multiple: Number::ONE });
        }
        for term in exponent.terms().iter().filter(|_| !stays_whole) {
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
        let opens = base != factor
            && is_compound(base, &self.aliases)
            && pieces.iter().any(|piece| piece.unit.is_one());
        self.factors.insert(factor.clone(), Decomposed { pieces, ..Decomposed::default() });
        if opens { factor.descend(|| self.visit(base)) } else { Ok(()) }
    }

    /// The commonest case, in which a few symbols are the generators. Each occurs to the power 1 or -1, so that it has
    /// no longer step. If there are generators, the factors have got their powers.
    fn as_powers_of_symbols(&mut self) -> Result<Option<Vec<Generator>>> {
        const MOST_FACTORS: usize = 16;
        const MOST_EXPONENT: u64 = 1000;
        if self.factors.len() > MOST_FACTORS || !self.aliases.is_empty() {
            return Ok(None);
        }
        let mut powers = SmallVec::<[(&Expr, i64); MOST_FACTORS]>::new();
        for factor in self.factors.values() {
            let [Piece { base, unit, multiple }] = &factor.pieces[..] else { return Ok(None) };
            let is_plain =
                |n: &i64| n.unsigned_abs() <= MOST_EXPONENT && base.is_user_symbol() && unit.is_one();
            let Some(n) = multiple.as_i64().filter(is_plain) else { return Ok(None) };
            limits::check_degree(n.abs() as f64 * 4.0)?;
            powers.push((base, n));
        }
        let mut symbols: SmallVec<[&Expr; MOST_FACTORS]> =
            powers.iter().filter(|(_, n)| n.abs() == 1).map(|&(base, _)| base).collect();
        symbols.sort_by(|a, b| b.cmp(a));
        symbols.dedup();
        let placed =
            |&(base, n): &(&Expr, i64)| Some((symbols.iter().position(|symbol| *symbol == base)?, n));
        let Some(placed) = powers.iter().map(placed).collect::<Option<SmallVec<[_; MOST_FACTORS]>>>() else {
            return Ok(None);
        };
        let generator = |&symbol: &&Expr| Generator {
            base: symbol.clone(),
            unit: ONE,
            step: Number::ONE,
            expr: symbol.clone(),
            has_compound_base: false,
        };
        let generators = symbols.iter().map(generator).collect();
        drop((powers, symbols));
        self.factors.values_mut().zip(placed).for_each(|(factor, power)| factor.powers.push(power));
        Ok(Some(generators))
    }

    fn inexact_power<'a>(&self, factor: &'a Expr) -> (&'a Expr, &'a Expr) {
        Some(factor.base_exponent())
            .filter(|(base, _)| !base.is_number() || base.is_exact())
            .unwrap_or((factor, &ONE))
    }

    /// Splits anew the symbolic powers of each base that may be zero.
    fn split_without_division(&mut self) -> Result<()> {
        let mut by_base: IndexMap<Expr, Vec<usize>, FxBuildHasher> = IndexMap::default();
        let may_vanish =
            |piece: &Piece| !piece.unit.is_one() && (!piece.base.is_constant() || piece.base.is_zero());
        for piece in self.factors.values().flat_map(|factor| &factor.pieces).filter(|piece| may_vanish(piece))
        {
            by_base.entry(piece.base.clone()).or_default();
        }
        if by_base.is_empty() {
            return Ok(());
        }
        self.divisors.iter().for_each(|divisor| _ = by_base.swap_remove(divisor));
        for (at, factor) in self.factors.values().enumerate() {
            if let Some(positions) = factor.pieces.first().and_then(|piece| by_base.get_mut(&piece.base)) {
                positions.push(at);
            }
        }
        for (base, positions) in by_base {
            let exponents: Vec<&Pieces> = positions.iter().map(|&at| &self.factors[at].pieces).collect();
            let Some(split) = symbolic_powers::without_division(&base, &exponents)? else { continue };
            positions.into_iter().zip(split).for_each(|(at, pieces)| self.factors[at].pieces = pieces);
            if is_compound(&base, &self.aliases) {
                self.visit(&base)?;
            }
        }
        Ok(())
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
                .flat_map(|factor| &factor.pieces)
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
            for Decomposed { pieces, .. } in self.factors.values_mut().take_while(|_| !limits::failed()) {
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

/// Gives the new position of each. A generator is large, so the positions are sorted, and it moves once.
fn sort_descending(generators: &mut [Generator]) -> SmallVec<[usize; 8]> {
    let mut order: SmallVec<[usize; 8]> = (0..generators.len()).collect();
    order.sort_by(|&a, &b| generators[b].expr.cmp(&generators[a].expr));
    let mut position = SmallVec::from_slice(&order);
    order.iter().enumerate().for_each(|(new, &old)| position[old] = new);
    order.copy_from_slice(&position);
    for at in 0..generators.len() {
        while order[at] != at {
            let target = order[at];
            generators.swap(at, target);
            order.swap(at, target);
        }
    }
    position
}

impl Kernels {
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>, style: Style, aliases: Aliases) -> Result<Self> {
        let factors = IndexMap::with_capacity_and_hasher(7, FxBuildHasher);
        let mut collector =
            Collector { aliases, style, factors, seen: IndexSet::default(), divisors: Vec::new() };
        exprs.into_iter().try_for_each(|expr| collector.visit(expr))?;
        if let Some(generators) = collector.as_powers_of_symbols()? {
            return Ok(Self { generators, aliases: collector.aliases, factors: collector.factors });
        }
        if collector
            .factors
            .values()
            .flat_map(|decomposed| &decomposed.pieces)
            .any(|piece| piece.base.is_number())
        {
            collector.split_rational_bases();
        }
        if !style.polynomial && !style.generic {
            collector.split_without_division()?;
        }
        let (mut factors, aliases) = (collector.factors, collector.aliases);

        // Until the generators are sorted, a power holds the position of its own in `steps`.
        let mut steps = IndexMap::<(Expr, Expr), Number, _>::with_capacity_and_hasher(7, FxBuildHasher);
        for (factor, Decomposed { powers, whole, pieces }) in &mut factors {
            limits::tick()?;
            let is_whole = |piece: &mut Piece| {
                is_compound(&piece.base, &aliases)
                    && *factor != piece.base
                    && piece.unit.is_one()
                    && piece.multiple.is_integer()
            };
            pieces.retain(|piece| {
                if is_whole(piece) {
                    whole.push((piece.base.clone(), piece.multiple.clone()));
                    return false;
                }
                let entry = steps.entry((piece.base.clone(), piece.unit.clone()));
                powers.push((entry.index(), 0));
                entry
                    .and_modify(|step| *step = step.gcd(&piece.multiple))
                    .or_insert_with(|| piece.multiple.abs());
                true
            });
        }
        limits::check_size(steps.len() as f64 * steps.len() as f64 / 16.0)?;
        let generator = |((base, unit), step): ((Expr, Expr), Number)| {
            let has_compound_base = is_compound(&base, &aliases);
            // A huge common exponent is always taken out, since FLINT could not hold its powers.
            let deflates =
                (style.deflate || step.numerator().bits() > 20) && !(unit.is_one() && has_compound_base);
            let step = if deflates { step } else { step.denominator().recip() };
            let expr =
                if step.is_one() { base.pow(&unit) } else { base.pow(&unit.distribute(&(&step).into())) };
            Generator { base, unit, step, expr, has_compound_base }
        };
        let mut generators: Vec<Generator> = steps.into_iter().map(generator).collect();
        let position = sort_descending(&mut generators);

        for Decomposed { powers, pieces, .. } in factors.values_mut() {
            for (power, piece) in powers.iter_mut().zip(pieces.iter()) {
                let exponent = &piece.multiple / &generators[position[power.0]].step;
                limits::check_degree(exponent.to_f64().abs() * 4.0)?;
                *power = (position[power.0], exponent.as_i64().unwrap_or(0));
            }
        }
        Ok(Self { generators, aliases, factors })
    }

    #[inline]
    pub fn decomposed(&self, factor: &Expr) -> Option<&Decomposed> {
        self.factors.get(factor)
    }
}
