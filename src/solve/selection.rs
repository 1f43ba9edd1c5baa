//! Decides of each candidate whether it is a solution. What cannot be decided is an error.

use super::problem::Problem;
use super::{Solution, at, has_any};
use crate::algebra;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr};
use crate::functions::{
    Requirement, algebraic_value, compare, comparisons, enclose, made_exact, requirements, shown_real,
};
use crate::limits::{self, Error, Result};
use crate::simplify::{Settings, simplify};
use crate::syntax::brief;
use crate::zero::{Zero, ZeroTest};

fn element(value: &Expr, domain: impl Into<Expr>) -> Expr {
    Expr::call(B::Element, [value.clone(), domain.into()])
}

fn undecided(statement: &Expr) -> Error {
    Error::argument(format!("it is not known whether {} holds at a solution", brief(statement)))
}

fn equals_zero(value: &Expr) -> Expr {
    Expr::call(B::Equal, [value.clone(), 0.into()])
}

/// Whether a call may be analytic only in pieces.
fn has_cut(part: &Expr) -> bool {
    let is_meromorphic = algebra::is_ring_operation(part)
        || part.is(B::Power) && part.base_exponent().0.is_constant()
        || part.head_is(B::is_trigonometric)
        || part.is_unknown_call();
    !part.is_atom() && part.symbol_filter() != 0 && !part.is_constant() && !is_meromorphic
}

pub(super) struct Selection<'a> {
    unknowns: &'a [Expr],
    /// With those that the domain gives.
    conditions: Vec<Expr>,
    /// Whether the unknowns and the parameters are real.
    is_all_real: bool,
    /// Whether the value of each function is too. Equations with a number that is not real do not mean that.
    are_functions_real: bool,
    outer_test: &'a ZeroTest,
    real_test: Option<ZeroTest>,
    /// What is known of the parameters.
    facts: Facts,
    /// Those, and the conditions on the unknowns.
    pub range: Facts,
}

impl<'a> Selection<'a> {
    pub fn new(problem: &Problem, unknowns: &'a [Expr], domain: &Expr, test: &'a ZeroTest) -> Result<Self> {
        let (is_all_real, mut conditions) = (!domain.is_symbol(B::Complexes), problem.conditions.clone());
        let mut real_test = None;
        if is_all_real {
            conditions.extend(unknowns.iter().map(|x| element(x, domain.clone())));
            let all = Expr::list(problem.equations.iter().chain(&conditions).cloned());
            let symbols =
                all.find_all(|part| part.is_user_symbol() && part != domain || part.is_unknown_call());
            let parameters = symbols.iter().filter(|symbol| !has_any(symbol, unknowns));
            real_test =
                Some(test.assuming(&parameters.map(|symbol| element(symbol, B::Reals)).collect::<Vec<_>>())?);
        }
        let test_in_force = real_test.as_ref().unwrap_or(test);
        let (facts, mut range) = (test_in_force.facts_given(&[])?, test_in_force.facts_given(&conditions)?);
        // An unknown that appears algebraically in an inequality is real.
        if !is_all_real && !conditions.is_empty() {
            let mut stated = Facts::new(&Expr::call(B::And, conditions.iter().cloned()))?;
            for x in unknowns {
                if stated.is_real(x)? {
                    conditions.insert(0, element(x, B::Reals));
                }
            }
        }
        if range.is_contradictory() {
            range = test_in_force.facts_given(&[])?;
        }
        let is_complex = |part: &Expr| part.is_constant() && !shown_real(part);
        let are_functions_real =
            is_all_real && !problem.equations.iter().any(|equation| equation.any(&is_complex));
        Ok(Self {
            unknowns,
            conditions,
            is_all_real,
            are_functions_real,
            outer_test: test,
            real_test,
            facts,
            range,
        })
    }

    pub fn test(&self) -> &ZeroTest {
        self.real_test.as_ref().unwrap_or(self.outer_test)
    }

    /// Whether a part of the equations is real at each solution.
    pub fn must_be_real(&mut self, part: &Expr) -> Result<bool> {
        Ok(self.are_functions_real && !part.any(&|inner| inner.is_constant() && !shown_real(inner))
            || self.range.is_real(part)?)
    }

    /// `None` if that is not known.
    pub fn is_real(&mut self, value: &Expr) -> Result<Option<bool>> {
        if !value.is_constant() {
            if self.facts.is_real(value)? {
                return Ok(Some(true));
            }
            let is_imaginary = self.facts.proves(&algebra::expand(&value.powi(2))?, Signs::NEGATIVE)?;
            return Ok((is_imaginary || self.facts.proves(value, Signs::NON_REAL)?).then_some(false));
        }
        for bits in [64, 1024] {
            if let Some(sign) = enclose(value, bits)?.and_then(|ball| ball.im_sign()) {
                return Ok(Some(sign.is_eq()));
            }
        }
        if let Some(exact) = algebraic_value(value)? {
            return Ok(Some(exact.is_real()));
        }
        Ok((self.test().decide(&value.apply(B::Im))? == Zero::Yes).then_some(true))
    }

    fn simplified(&mut self, value: &Expr) -> Result<Expr> {
        Ok(simplify(value, &mut self.facts, Settings::default(), &mut ())?.0)
    }

    pub fn tidy(&mut self, solution: &mut Solution) -> Result<()> {
        for (_, value) in solution.iter_mut().filter(|(_, value)| !value.is_atom() && !value.is_root()) {
            let has_root = value.any(&Expr::is_root);
            let mut best = if has_root { value.clone() } else { self.simplified(value)? };
            if let Some(exact) = algebraic_value(&best)? {
                let canonical = algebra::canonical_number(&exact)?;
                if has_root || !canonical.is_root() && canonical.complexity() <= best.complexity() {
                    best = canonical;
                }
            }
            *value = best;
        }
        Ok(())
    }

    /// Whether a value is zero for all the parameters, or for almost none. `Sqrt[a^2] - a` is neither.
    pub fn vanishes(&mut self, value: &Expr) -> Result<bool> {
        let verdict = self.test().decide(value)?;
        if verdict == Zero::Yes || verdict == Zero::No && !value.any(&has_cut) {
            return Ok(verdict == Zero::Yes);
        }
        let simplest = self.simplified(value)?;
        if simplest.is_zero() {
            return Ok(true);
        }
        if verdict == Zero::No && !simplest.any(&has_cut) || self.facts.proves(&simplest, Signs::NON_ZERO)? {
            return Ok(false);
        }
        Err(undecided(&equals_zero(value)))
    }

    /// Whether each part of the equations has a value, which is real if it must be.
    pub fn is_defined(&mut self, equations: &[Expr], solution: &Solution) -> Result<bool> {
        if solution.iter().any(|(_, value)| !value.is_finite()) {
            return Ok(false);
        }
        let sides = Expr::list(equations.iter().flat_map(|equation| equation.args().iter().cloned()));
        let mut calls =
            sides.find_all(|part| part.head_is(B::is_mathematical) && has_any(part, self.unknowns));
        calls.sort_by_key(Expr::depth);
        for call in calls {
            for requirement in requirements(&call).0 {
                let Requirement::NonZero(divisor) = requirement else { continue };
                let Some(value) = value_at(&divisor, solution)? else { return Ok(false) };
                match self.test().decide(&value)? {
                    Zero::Yes => return Ok(false),
                    Zero::No => {}
                    Zero::Unknown => return Err(undecided(&equals_zero(&divisor))),
                }
            }
            if !algebra::is_ring_operation(&call) {
                let Some(value) = value_at(&call, solution)? else { return Ok(false) };
                if self.are_functions_real
                    && !self.is_real(&value)?.ok_or_else(|| undecided(&element(&value, B::Reals)))?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    pub fn satisfies(&mut self, differences: &[Expr], solution: &Solution) -> Result<bool> {
        let mut doubt = None;
        for difference in differences {
            let Some(residual) = value_at(difference, solution)? else { return Ok(false) };
            match self.vanishes(&residual) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(error) => doubt = Some(error),
            }
        }
        doubt.map_or(Ok(true), Err)
    }

    pub fn meeting_conditions(&mut self, solutions: Vec<Solution>) -> Result<Vec<Solution>> {
        if self.conditions.is_empty() {
            return Ok(solutions);
        }
        if self.is_all_real {
            // The unknowns that stay free in a linear family.
            let real: Vec<Expr> = self.unknowns.iter().map(|x| element(x, B::Reals)).collect();
            self.facts = self.test().facts_given(&real)?;
        }
        let mut kept = Vec::new();
        'solutions: for solution in solutions {
            let mut doubt = None;
            for condition in self.conditions.clone() {
                match self.holds(&condition, &solution)? {
                    Some(true) => {}
                    Some(false) => continue 'solutions,
                    None => doubt = Some(condition),
                }
            }
            match doubt {
                None => kept.push(solution),
                Some(_) if solution.len() < self.unknowns.len() => {
                    return Err(Error::argument("conditions select only among finitely many solutions"));
                }
                Some(condition) => return Err(undecided(&at(&condition, &solution)?)),
            }
        }
        super::sort_by_value(&mut kept)?;
        Ok(kept)
    }

    fn holds(&mut self, statement: &Expr, solution: &Solution) -> Result<Option<bool>> {
        let mut verdicts = Vec::new();
        if let Some(links) = comparisons(statement) {
            for (head, left, right) in links {
                verdicts.push(match (value_at(left, solution)?, value_at(right, solution)?) {
                    _ if left.real_infinity().or(right.real_infinity()).is_some() => {
                        compare(head, &at(left, solution)?, &at(right, solution)?)?
                    }
                    (Some(left), Some(right)) => self.compares(head, &left, &right)?,
                    _ => Some(false),
                });
            }
        } else if let Some((members, domain)) = statement.binary(B::Element) {
            for member in members.flattened(|part| part.is(B::List) || part.is(B::Alternatives)) {
                let Some(value) = value_at(member, solution)? else { return Ok(Some(false)) };
                verdicts.push(self.belongs(&value, domain)?);
            }
        } else if statement.is(B::And) || statement.is(B::Or) {
            for member in statement.args() {
                verdicts.push(limits::nested(|| self.holds(member, solution))?);
            }
        } else {
            return Ok(None);
        }
        // One true member decides an Or, and one false member anything else.
        let deciding = statement.is(B::Or);
        if verdicts.contains(&Some(deciding)) {
            return Ok(Some(deciding));
        }
        Ok((!verdicts.contains(&None)).then_some(!deciding))
    }

    fn belongs(&mut self, value: &Expr, domain: &Expr) -> Result<Option<bool>> {
        if domain.is_symbol(B::Complexes) {
            return Ok(Some(true));
        }
        let is_real = self.is_real(value)?;
        if domain.is_symbol(B::Reals) || is_real == Some(false) {
            return Ok(is_real);
        }
        self.facts.decide(&element(value, domain.clone()))
    }

    fn compares(&mut self, head: B, left: &Expr, right: &Expr) -> Result<Option<bool>> {
        if head.is_order() {
            match (self.is_real(left)?, self.is_real(right)?) {
                (Some(true), Some(true)) => {}
                (Some(false), _) | (_, Some(false)) => return Ok(Some(false)),
                _ => return Ok(None),
            }
        }
        if let Some(verdict) = compare(head, left, right)? {
            return Ok(Some(verdict));
        }
        match self.test().decide(&made_exact(&left.sub(right))?)? {
            Zero::Yes => Ok(Some(matches!(head, B::Equal | B::LessEqual | B::GreaterEqual))),
            // A free unknown is not generic: one of its values is to be left out.
            Zero::No if !head.is_order() && !has_any(&left.sub(right), self.unknowns) => {
                Ok(Some(head == B::Unequal))
            }
            _ => self.facts.decide_thoroughly(&Expr::call(head, [left.clone(), right.clone()])),
        }
    }
}

/// `None` if it has no finite value there.
pub(super) fn value_at(expr: &Expr, solution: &Solution) -> Result<Option<Expr>> {
    Ok(Some(limits::quietly(|| at(expr, solution))?).filter(Expr::is_finite))
}

pub(super) fn distinct(solutions: Vec<Solution>, test: &ZeroTest) -> Result<Vec<Solution>> {
    let are_same = |a: &Solution, b: &Solution| -> Result<bool> {
        if !a.iter().map(|(x, _)| x).eq(b.iter().map(|(x, _)| x)) {
            return Ok(false);
        }
        for ((_, left), (_, right)) in a.iter().zip(b) {
            let is_equal = match compare(B::Equal, left, right)? {
                Some(is_equal) => is_equal,
                None => test.decide(&made_exact(&left.sub(right))?)? == Zero::Yes,
            };
            if !is_equal {
                return Ok(false);
            }
        }
        Ok(true)
    };
    let mut kept: Vec<Solution> = Vec::new();
    'solutions: for solution in solutions {
        for earlier in &kept {
            limits::tick()?;
            if are_same(earlier, &solution)? {
                continue 'solutions;
            }
        }
        kept.push(solution);
    }
    Ok(kept)
}
