//! One conjunction of facts, with what follows from it directly.

use super::interval::Interval;
use super::linear::{Constraint, Polyhedron};
use super::{Signs, members};
use crate::algebra::{self, Domain};
use crate::expr::{B, Expr, ONE, plus};
use crate::functions::{comparisons, rationalize, reciprocal_gamma_argument};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The questions about sums that one query may ask in turn, and how deeply.
const FUEL: u32 = 150;
const DEPTH: u32 = 4;
pub(super) const SMALL: u64 = 2000;

#[derive(Clone)]
pub(super) enum Statement {
    Comparison { head: B, left: Expr, right: Expr, assumed: bool },
    Other(Expr, bool),
}

#[derive(Default)]
pub(super) struct Case {
    /// Expanded expressions with the signs that they have.
    pub atoms: Vec<(Expr, Signs)>,
    /// How many of those were given. The others are derived.
    pub stated: usize,
    pub zeros: Vec<Expr>,
    /// In the form that `without_shift` gives.
    pub real: FxHashSet<Expr>,
    pub integers: Vec<Expr>,
    pub rationals: FxHashSet<Expr>,
    pub literals: FxHashMap<Expr, bool>,
    solutions: FxHashMap<Expr, Expr>,
    /// The polyhedron constrains the real parts of these monomials.
    pub monomials: IndexSet<Expr, FxBuildHasher>,
    pub polyhedron: Polyhedron,
    /// With the depth that was left when they were found.
    pub known_signs: FxHashMap<Expr, (Signs, u32)>,
    pub known_ranges: FxHashMap<Expr, Interval>,
    pub known_real: FxHashMap<Expr, bool>,
    pub fuel: u32,
    pub depth: u32,
}

pub(super) fn expanded(expr: &Expr) -> Result<Expr> {
    Ok(limits::attempt(SMALL + 4 * expr.size(), || algebra::expand(expr))?.unwrap_or_else(|| expr.clone()))
}

pub(super) fn factored(expr: &Expr) -> Result<Expr> {
    Ok(limits::attempt(SMALL + 4 * expr.size(), || algebra::factor(expr, &Domain::Rationals))?
        .unwrap_or_else(|| expr.clone()))
}

/// Removes real constant terms and a real factor, which do not affect whether a value is real.
pub(super) fn without_shift(expr: &Expr) -> Expr {
    let varying = plus(expr.terms().iter().filter(|term| !crate::functions::shown_real(term)).cloned());
    let lead = varying.terms()[0].coefficient();
    if lead.is_real() && !lead.is_zero() { varying.distribute(&lead.recip().into()) } else { varying }
}

impl Case {
    /// `None` if the statements are shown to contradict each other.
    pub fn new(statements: &[Statement]) -> Result<Option<Self>> {
        let mut case = Self::default();
        for statement in statements {
            limits::tick()?;
            if !case.record(statement)? {
                return Ok(None);
            }
        }
        if statements.is_empty() {
            return Ok(Some(case));
        }
        let given = case.atoms.len();
        case.stated = given;
        for _ in 0..3 {
            if !case.build_polyhedron()? {
                return Ok(None);
            }
            let count = case.atoms.len();
            if !case.derive(given)? {
                return Ok(None);
            }
            if case.atoms.len() == count {
                break;
            }
        }
        Ok(case.is_consistent(given)?.then_some(case))
    }

    pub fn refuelled(&mut self) -> &mut Self {
        (self.fuel, self.depth) = (FUEL, DEPTH);
        self
    }

    pub fn solved(&self, expr: &Expr) -> Result<Expr> {
        if self.solutions.is_empty() {
            return Ok(expr.clone());
        }
        Ok(limits::attempt(SMALL + 8 * expr.size(), || expr.substitute(&self.solutions))?
            .unwrap_or_else(|| expr.clone()))
    }

    fn add_atom(&mut self, expr: &Expr, signs: Signs) -> Result<()> {
        let atom = (expanded(expr)?, signs);
        if !self.atoms.contains(&atom) {
            self.atoms.push(atom);
        }
        Ok(())
    }

    fn add_real(&mut self, expr: &Expr) -> Result<()> {
        let core = without_shift(expr);
        if expr.is_constant() || !self.real.insert(core.clone()) {
            return Ok(());
        }
        // A principal root or logarithm is real only if its argument is not negative.
        match (core.builtin_head(), core.args()) {
            (Some(B::Power), [base, exponent])
                if exponent.rational().is_some_and(|p| p.abs() < Number::ONE) =>
            {
                self.add_signed(base, Signs::NON_NEGATIVE)
            }
            (Some(B::Power), [base, exponent]) if exponent.as_i64() == Some(-1) => self.add_real(base),
            (Some(B::Log), [x]) => self.add_signed(x, Signs::POSITIVE),
            (Some(B::ArcSin | B::ArcCos | B::ArcTanh), [x]) => {
                self.add_signed(&ONE.add(x), Signs::NON_NEGATIVE)?;
                self.add_signed(&ONE.sub(x), Signs::NON_NEGATIVE)
            }
            (Some(B::ArcTan | B::ArcSinh | B::ArcCosh | B::Conjugate | B::Sign), [x]) => {
                limits::nested(|| self.add_real(x))
            }
            _ => Ok(()),
        }
    }

    fn add_signed(&mut self, expr: &Expr, signs: Signs) -> Result<()> {
        limits::nested(|| self.add_real(expr))?;
        self.add_atom(expr, signs)
    }

    /// Takes the operands of sums, products and integer powers to be real, and the bases of roots.
    fn add_real_parts(&mut self, expr: &Expr) -> Result<()> {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.is_constant() => Ok(()),
            (Some(B::Plus | B::Times), parts) => {
                parts.iter().try_for_each(|part| limits::nested(|| self.add_real_parts(part)))
            }
            (Some(B::Power), [base, exponent]) if exponent.is_integer() => {
                limits::nested(|| self.add_real_parts(base))
            }
            (Some(B::Power), [base, exponent]) if exponent.rational().is_some() => {
                self.add_signed(base, Signs::NON_NEGATIVE)?;
                limits::nested(|| self.add_real_parts(base))
            }
            _ => self.add_real(expr),
        }
    }

    fn record(&mut self, statement: &Statement) -> Result<bool> {
        let (head, left, right, assumed) = match statement {
            Statement::Comparison { head, left, right, assumed } => (*head, left, right, *assumed),
            Statement::Other(fact, holds) => {
                if let Some((subject, domain)) = fact.binary(B::Element).filter(|_| *holds) {
                    members(subject).into_iter().try_for_each(|member| self.add_member(member, domain))?;
                }
                return Ok(self.literals.insert(fact.clone(), *holds) != Some(!holds));
            }
        };
        let [left, right] = [left, right].map(|side| rationalize(side, Some(&Number::ZERO)));
        let (left, right, signs) = (left?, right?, Signs::of_comparison(head));
        for side in [&left, &right]
            .into_iter()
            .filter(|side| !matches!(head, B::Equal | B::Unequal) && side.is_finite())
        {
            self.add_real(side)?;
            // With I in it, a real side does not have real parts.
            if assumed && !side.any(&|part| part.number().is_some_and(|number| !number.is_real())) {
                self.add_real_parts(side)?;
            }
        }
        if !left.is_finite() || !right.is_finite() || left.is(B::List) || right.is(B::List) {
            return Ok(true);
        }
        let difference = expanded(&left.sub(&right))?;
        // Algebra would take a reciprocal of Gamma for a quotient, and miss its zeros.
        if difference.any(&|part| reciprocal_gamma_argument(part).is_some()) {
            return Ok(self.literals.insert(Expr::call(head, [left, right]), true) != Some(false));
        }
        if head == B::Equal {
            self.zeros.push(difference.clone());
            self.solve(&difference)?;
            if let Some(value) = difference.without_coefficient().argument_of(B::Im) {
                self.add_real(value)?;
            }
            // `Mod[x, m]` differs from `x` by a multiple of `m`.
            for (side, remainder) in [(&left, &right), (&right, &left)] {
                if let Some((x, modulus)) =
                    side.binary(B::Mod).filter(|(_, m)| m.rational().is_some_and(|m| !m.is_zero()))
                {
                    self.add_member(&x.sub(remainder).div(modulus), &B::Integers.into())?;
                }
            }
        }
        self.add_atom(&difference, signs).map(|()| true)
    }

    fn add_member(&mut self, member: &Expr, domain: &Expr) -> Result<()> {
        if !matches!(domain.as_builtin(), Some(B::Integers | B::Rationals | B::Reals)) {
            return Ok(());
        }
        let member = expanded(member)?;
        self.add_real(&member)?;
        // If `(x + b)/a` is an integer for integers `a` and `b`, so is `x`.
        let (constant, varying) = Some(member.terms())
            .filter(|terms| terms[0].rational().is_some())
            .map_or((&Number::ZERO, member.terms()), |terms| (terms[0].coefficient(), &terms[1..]));
        let single = if let [term] = varying {
            Some(term).filter(|term| term.coefficient().is_rational())
        } else {
            None
        };
        if !domain.is_symbol(B::Reals) {
            self.rationals.extend(single.map(Expr::without_coefficient).into_iter().chain([member.clone()]));
        }
        if domain.is_symbol(B::Integers) {
            let whole = single.filter(|term| {
                term.coefficient().recip().is_integer() && (constant / term.coefficient()).is_integer()
            });
            self.integers.extend(
                whole
                    .map(Expr::without_coefficient)
                    .filter(|kernel| *kernel != member)
                    .into_iter()
                    .chain([member.clone()]),
            );
        }
        Ok(())
    }

    /// Solves an equation for a symbol that occurs once, with a numeric coefficient.
    fn solve(&mut self, zero: &Expr) -> Result<()> {
        let zero = expanded(&self.solved(zero)?)?;
        let is_isolated = |term: &&Expr| {
            let symbol = term.without_coefficient();
            symbol.is_user_symbol()
                && zero.terms().iter().filter(|other| other.contains(&symbol)).count() == 1
        };
        if let Some(term) = zero.terms().iter().rev().find(is_isolated) {
            let (symbol, value) =
                (term.without_coefficient(), term.sub(&zero).distribute(&term.coefficient().recip().into()));
            for known in self.solutions.values_mut() {
                *known = known.substitute_one(&symbol, &value)?;
            }
            self.solutions.insert(symbol, value);
        }
        Ok(())
    }

    /// The terms over monomials, and the constant, of a sum with rational coefficients.
    fn linear_form(&mut self, sum: &Expr) -> Option<(Vec<(usize, Number)>, Number)> {
        sum.terms()
            .iter()
            .all(|term| term.coefficient().is_rational() && term.coefficient().bits() < 4096)
            .then(|| {
                let varying = sum.terms().iter().filter(|term| !term.is_number());
                let terms = varying
                    .map(|term| {
                        (self.monomials.insert_full(term.without_coefficient()).0, term.coefficient().clone())
                    })
                    .collect();
                (terms, sum.terms()[0].number().cloned().unwrap_or(Number::ZERO))
            })
    }

    fn build_polyhedron(&mut self) -> Result<bool> {
        let mut constraints = Vec::new();
        for (atom, signs) in self.atoms.clone().into_iter().filter(|atom| !atom.1.allows(Signs::NON_REAL)) {
            let Some((terms, constant)) = self.linear_form(&atom) else { continue };
            let whole = terms.iter().all(|term| self.integers.contains(&self.monomials[term.0]));
            for (side, _) in
                [(1, Signs::NEGATIVE), (-1, Signs::POSITIVE)].into_iter().filter(|side| !signs.allows(side.1))
            {
                let content = if whole && !terms.is_empty() {
                    terms.iter().fold(Number::ZERO, |common, term| common.gcd(&term.1))
                } else {
                    Number::ONE
                };
                let scale = &Number::from(side) / &content;
                let (mut constant, mut strict) = (&constant * &scale, !signs.allows(Signs::ZERO));
                if whole {
                    (constant, strict) =
                        (if strict { &constant.ceiling() - &Number::ONE } else { constant.floor() }, false);
                }
                constraints.push(Constraint {
                    terms: terms.iter().map(|(at, c)| (*at, c * &scale)).collect(),
                    constant,
                    strict,
                });
            }
        }
        let Some(polyhedron) = Polyhedron::new(self.monomials.len(), &constraints)? else { return Ok(false) };
        self.polyhedron = polyhedron;
        self.forget();
        Ok(true)
    }

    fn forget(&mut self) {
        (self.known_signs, self.known_ranges, self.known_real) = Default::default();
    }

    fn add_bounds(&mut self, expr: &Expr, range: &Interval) -> Result<()> {
        for (bound, side) in [(&range.low, 1), (&range.high, -1)] {
            if let Some(end) = bound {
                let signs = Signs::POSITIVE | Signs::ZERO.when(!end.open);
                self.add_atom(&expr.sub(&(&end.value).into()).mul(&side.into()), signs)?;
            }
        }
        Ok(())
    }

    /// Adds linear consequences of what is not linear. False if a contradiction shows.
    fn derive(&mut self, given: usize) -> Result<bool> {
        let built = self.monomials.clone();
        for monomial in built.iter().filter(|monomial| !monomial.is_user_symbol()) {
            if self.refuelled().is_real(monomial)? {
                let range = self.structural_range(monomial)?;
                self.add_bounds(monomial, &range)?;
                self.derive_inside(monomial)?;
            }
        }
        let is_linear = |atom: &Expr| {
            atom.terms().iter().all(|term| term.is_constant() || term.without_coefficient().is_user_symbol())
        };
        for at in 0..given {
            let (atom, signs) = self.atoms[at].clone();
            if is_linear(&atom) {
                continue;
            }
            self.refuelled().derive_factor(&atom, signs)?;
            if let Some(simpler) = self.refuelled().with_same_sign(&atom)? {
                self.add_atom(&simpler, signs & Signs::REAL)?;
            }
            if let Some((variable, range)) = self.univariate_range(&atom)? {
                if range.is_empty() {
                    return Ok(false);
                }
                self.add_bounds(&variable, &range)?;
            }
        }
        Ok(true)
    }

    /// What bounds on a function say about its real argument.
    fn derive_inside(&mut self, kernel: &Expr) -> Result<()> {
        let (Some(head), Some(x)) =
            (kernel.builtin_head(), kernel.args().iter().find(|arg| !arg.is_constant()))
        else {
            return Ok(());
        };
        if !self.is_real(x)? {
            return Ok(());
        }
        let range = self.range(kernel)?;
        match (head, kernel.args()) {
            (B::Abs, _) => self
                .add_signed(&kernel.sub(x), Signs::NON_NEGATIVE)
                .and_then(|()| self.add_signed(&kernel.add(x), Signs::NON_NEGATIVE)),
            (B::Log, _) => self.add_bounds(x, &range.through(crate::flint::BallFunction::Exp)),
            (B::Power, [base, _]) if base.is_symbol(B::E) => {
                self.add_bounds(x, &range.through(crate::flint::BallFunction::Log))
            }
            (B::Power, [_, root]) => match root.rational().and_then(|root| root.recip().as_i64()) {
                Some(order) if order > 1 => self.add_bounds(x, &range.powi(order)),
                _ => Ok(()),
            },
            (
                B::Sign | B::Sinh | B::Tanh | B::ArcSin | B::ArcTan | B::ArcSinh | B::ArcTanh | B::CubeRoot,
                [_],
            ) => self.add_bounds(x, &Interval::of_signs(range.signs())),
            _ => Ok(()),
        }
    }

    /// In a product of known sign, the one factor of unknown sign has a known one too.
    fn derive_factor(&mut self, atom: &Expr, signs: Signs) -> Result<()> {
        let Some(product) = limits::attempt(SMALL, || algebra::factor(atom, &Domain::Rationals))?
            .filter(|product| !product.is(B::Plus))
        else {
            return Ok(());
        };
        let (mut rest, mut open) = (signs, Vec::new());
        for factor in product.factors() {
            let (base, exponent) = factor.base_exponent();

            if !base.is_constant()
                && exponent.is_number()
                && (!signs.allows(Signs::ZERO) || exponent.is_negative_number())
            {
                self.add_atom(base, Signs::NON_ZERO)?;
            }
            let own = self.signs(factor)?.without(Signs::ZERO.when(!signs.allows(Signs::ZERO)));
            if own.is_strict() && (factor.is_constant() || product.factors().len() > 1) {
                rest = rest.times(own)
            } else {
                open.push((base, exponent))
            }
        }
        match open[..] {
            [(base, exponent)] if rest == Signs::ZERO && exponent.is_number() => self.add_signed(base, rest),
            [(base, exponent)]
                if exponent.is_integer()
                    && !exponent.coefficient().is_even()
                    && !rest.allows(Signs::NON_REAL) =>
            {
                if exponent.coefficient().abs().is_one() || self.is_real(base)? {
                    self.add_signed(base, rest)
                } else {
                    Ok(())
                }
            }
            _ => Ok(()),
        }
    }

    fn is_consistent(&mut self, given: usize) -> Result<bool> {
        self.forget();
        for at in 0..given {
            let (atom, signs) = self.atoms[at].clone();
            let in_polyhedron = atom
                .terms()
                .iter()
                .all(|term| term.rational().is_some() || term.without_coefficient().is_user_symbol());
            if (!in_polyhedron || signs.allows(Signs::NON_REAL) || !self.solutions.is_empty() && given < 12)
                && self.refuelled().signs(&atom)? & signs == Signs::NONE
            {
                return Ok(false);
            }
        }
        for (fact, holds) in self.literals.clone() {
            if let Some((subject, domain)) = fact.binary(B::Element)
                && (!holds || given > 0)
                && self.refuelled().are_members(subject, domain, holds)? == Some(!holds)
            {
                return Ok(false);
            }
        }
        Ok(self.zeros.len() < 2
            || limits::attempt(SMALL, || algebra::reductions(&ONE, &self.zeros, 1))? != Some(None))
    }

    /// Three-valued `And`.
    pub fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut ask: impl FnMut(&mut Self, T) -> Result<Option<bool>>,
    ) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for item in items {
            match limits::nested(|| ask(self, item))? {
                Some(false) => return Ok(Some(false)),
                None => verdict = None,
                Some(true) => {}
            }
        }
        Ok(verdict)
    }

    pub fn decide(&mut self, statement: &Expr) -> Result<Option<bool>> {
        let not = |verdict: Option<bool>| verdict.map(|holds| !holds);
        if let Some(links) = comparisons(statement).filter(|_| !self.literals.contains_key(statement)) {
            return self.all(links, |case, (head, left, right)| case.compare(head, left, right));
        }
        match (statement.builtin_head(), statement.args()) {
            _ if self.literals.contains_key(statement) => Ok(self.literals.get(statement).copied()),
            (Some(B::And), parts) => self.all(parts, Self::decide),
            (Some(B::Or), parts) => self.all(parts, |case, part| case.decide(part).map(not)).map(not),
            (Some(B::Not), [inner]) => self.all([inner], Self::decide).map(not),
            (Some(B::Element), [subject, domain]) => self.are_members(subject, domain, false),
            (Some(head), [x]) if super::sign_test(head).is_some() => {
                let (signs, holding) =
                    (self.signs(x)?, Signs::of_comparison(super::sign_test(head).unwrap_or(B::Greater)));
                Ok((signs != Signs::NONE && (signs.within(holding) || !signs.allows(holding)))
                    .then(|| signs.within(holding)))
            }
            _ => Ok(statement
                .as_builtin()
                .filter(|truth| matches!(truth, B::True | B::False))
                .map(|truth| truth == B::True)),
        }
    }

    fn compare(&mut self, head: B, left: &Expr, right: &Expr) -> Result<Option<bool>> {
        let (ordered, holding) = (head.is_order(), Signs::of_comparison(head));
        let is_value =
            |side: &Expr| side.is_finite() && !side.head_is(B::is_container) && side.as_str().is_none();
        let signs = match (left.real_infinity(), right.real_infinity()) {
            (Some(sign), None) if self.is_real(right)? => Signs::of_number(&sign.into()),
            (None, Some(sign)) if self.is_real(left)? => Signs::of_number(&(-sign).into()),
            _ if !is_value(left) || !is_value(right) => return Ok(None),
            // An inequality is defined only where its sides are real.
            _ => {
                let difference = rationalize(&left.sub(right), Some(&Number::ZERO))?;
                let mut signs = self.signs(&difference)?.without(Signs::NON_REAL.when(ordered));
                for method in [Self::by_cells, Self::by_calculus] {
                    if signs.allows(holding) && !signs.within(holding) && self.is_real(&difference)? {
                        signs = signs & method(self, &difference)?;
                    }
                }
                signs
            }
        };
        Ok((signs != Signs::NONE && (signs.within(holding) || signs & holding == Signs::NONE))
            .then(|| signs.within(holding)))
    }
}
