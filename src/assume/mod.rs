//! Facts, and three-valued provers of sign, range, reality and integrality.
//!
//! The facts are kept as a disjunction of cases. A statement holds if it holds in every case. An
//! answer speaks of the points at which the expression that is asked about is defined.

mod facts;
mod provers;
mod refine;

pub(crate) use facts::samples::{Samples, holds_at, point_in};
pub(crate) use provers::defined::{Defined, Poles};
pub(crate) use provers::domains::{constant_in, members};
pub(crate) use provers::signs::Signs;
pub(crate) use provers::univariate::points_between_roots;
pub(crate) use refine::Reach;
pub(crate) use refine::complex_expand;

use crate::expr::{B, Expr, FALSE, TRUE};
use crate::functions::comparisons;
use crate::limits::{self, Result};
use facts::case::{Case, Statement};
use facts::interval::Interval;

/// A disjunction that would make more cases than this is left out, which only weakens the facts.
const MAX_CASES: usize = 64;

pub(crate) struct Facts {
    cases: Vec<Case>,
    /// The statements of each case.
    sources: Vec<Vec<Statement>>,
}

pub(crate) fn opposite(comparison: B) -> B {
    match comparison {
        B::Equal => B::Unequal,
        B::Unequal => B::Equal,
        B::Less => B::GreaterEqual,
        B::LessEqual => B::Greater,
        B::Greater => B::LessEqual,
        _ => B::Less,
    }
}

/// The negation, if it can be written without `Not`.
pub(crate) fn negation(statement: &Expr) -> Option<Expr> {
    match (statement.builtin_head(), statement.args()) {
        _ if *statement == TRUE => Some(FALSE),
        _ if *statement == FALSE => Some(TRUE),
        (Some(B::Not), [inner]) => Some(inner.clone()),
        (Some(head), [a, b]) if head.is_comparison() => {
            Some(Expr::call(opposite(head), [a.clone(), b.clone()]))
        }
        _ => None,
    }
}

/// The comparison with zero that a predicate makes.
fn sign_test(predicate: B) -> Option<B> {
    match predicate {
        B::Positive => Some(B::Greater),
        B::NonNegative => Some(B::GreaterEqual),
        B::Negative => Some(B::Less),
        B::NonPositive => Some(B::LessEqual),
        _ => None,
    }
}

type Cases = Vec<Vec<Statement>>;

fn conjoin(mut cases: Cases, options: Cases) -> Cases {
    match &options[..] {
        [only] => cases.iter_mut().for_each(|case| case.extend_from_slice(only)),
        _ if cases.len() * options.len() > MAX_CASES => {}
        _ => {
            return cases
                .iter()
                .flat_map(|case| options.iter().map(move |option| [&case[..], option].concat()))
                .collect();
        }
    }
    cases
}

/// The disjunctive normal form of a statement or of its negation.
fn cases_of(fact: &Expr, holds: bool, assumed: bool) -> Result<Cases> {
    let all = |parts: &mut dyn Iterator<Item = (&Expr, bool)>, conjunction: bool| -> Result<Cases> {
        let mut cases = if conjunction { vec![Vec::new()] } else { Vec::new() };
        for (part, holds) in parts {
            let options = limits::nested(|| cases_of(part, holds, assumed))?;
            if conjunction { cases = conjoin(cases, options) } else { cases.extend(options) }
        }
        Ok(if cases.len() > MAX_CASES { vec![Vec::new()] } else { cases })
    };
    let args = fact.args();
    let binary = |(head, a, b): (B, &Expr, &Expr)| Expr::call(head, [a.clone(), b.clone()]);
    match (fact.builtin_head(), args, comparisons(fact)) {
        _ if *fact == TRUE || *fact == FALSE => {
            Ok(if (*fact == TRUE) == holds { vec![Vec::new()] } else { Vec::new() })
        }
        (Some(B::Not), [inner], _) => all(&mut [(inner, !holds)].into_iter(), true),
        (Some(head @ (B::And | B::List | B::Or)), ..) => {
            all(&mut args.iter().map(|arg| (arg, holds)), (head == B::Or) != holds)
        }
        (Some(head), [x], _) if holds && sign_test(head).is_some() => {
            let comparison = Expr::call(sign_test(head).unwrap_or(B::Greater), [x.clone(), 0.into()]);
            cases_of(&comparison, true, false)
        }
        (Some(B::Implies), [a, b], _) => all(&mut [(a, !holds), (b, holds)].into_iter(), !holds),
        (Some(B::Xor), [a, b], _) if fact.size() < 200 => Ok([
            all(&mut [(a, true), (b, !holds)].into_iter(), true)?,
            all(&mut [(a, false), (b, holds)].into_iter(), true)?,
        ]
        .concat()),
        (Some(head), [a, b], Some(_)) => {
            let head = if holds { head } else { opposite(head) };
            Ok(vec![vec![Statement::Comparison { head, left: a.clone(), right: b.clone(), assumed }]])
        }
        (_, _, Some(links)) => all(
            &mut links.into_iter().map(binary).collect::<Vec<_>>().iter().map(|link| (link, holds)),
            holds,
        ),
        _ => Ok(vec![vec![Statement::Other(fact.clone(), holds)]]),
    }
}

impl Facts {
    fn of_cases(all: Cases) -> Result<Self> {
        let (mut cases, mut sources) = (Vec::new(), Vec::new());
        for statements in all {
            if let Some(case) = Case::new(&statements)? {
                cases.push(case);
                sources.push(statements);
            }
        }
        Ok(Self { cases, sources })
    }

    /// What appears algebraically in an inequality among these facts is taken to be real.
    pub fn new(facts: &Expr) -> Result<Self> {
        Self::of_cases(cases_of(facts, true, true)?)
    }

    /// Adds statements that are met inside an expression. Only the sides of their inequalities are real.
    pub fn given<'a>(&self, statements: impl IntoIterator<Item = &'a Expr>, holds: bool) -> Result<Self> {
        let mut cases = self.sources.clone();
        for statement in statements {
            cases = conjoin(cases, cases_of(statement, holds, false)?);
        }
        Self::of_cases(cases)
    }

    /// Contradictory assumptions would justify anything, so they are set aside with a warning.
    pub fn unless_contradictory(assumptions: &Expr) -> Result<Self> {
        let facts = Self::new(assumptions)?;
        if !facts.is_contradictory() {
            return Ok(facts);
        }
        limits::warn("the assumptions are contradictory, and are not used".into());
        Self::new(&TRUE)
    }

    pub fn is_contradictory(&self) -> bool {
        self.cases.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.sources.iter().all(Vec::is_empty)
    }

    pub fn case_count(&self) -> usize {
        self.sources.len()
    }

    /// One case as facts of its own.
    pub fn case(&self, at: usize) -> Result<Self> {
        Self::of_cases(vec![self.sources[at].clone()])
    }

    /// The expressions that the equations of every case make zero.
    pub fn zeros(&self) -> Vec<Expr> {
        let first = self.cases.first().map_or(&[][..], |case| &case.zeros);
        first
            .iter()
            .filter(|zero| self.cases[1..].iter().all(|case| case.zeros.contains(zero)))
            .cloned()
            .collect()
    }

    /// The expression with the variables that equations fix replaced, if every case agrees.
    pub fn solved(&self, expr: &Expr) -> Result<Expr> {
        let forms = self.cases.iter().map(|case| case.solved(expr)).collect::<Result<Vec<_>>>()?;
        Ok(forms
            .first()
            .filter(|first| first.is_finite() && forms.iter().all(|form| form == *first))
            .unwrap_or(expr)
            .clone())
    }

    /// The same by the first case alone, even if the result is not finite.
    pub fn with_solutions(&self, expr: &Expr) -> Result<Expr> {
        self.cases.first().map_or_else(|| Ok(expr.clone()), |case| case.solved(expr))
    }

    fn agreed(&mut self, mut ask: impl FnMut(&mut Case) -> Result<Option<bool>>) -> Result<Option<bool>> {
        let mut verdict = None;
        for case in &mut self.cases {
            match ask(case.refuelled())? {
                Some(answer) if *verdict.get_or_insert(answer) == answer => {}
                _ => return Ok(None),
            }
        }
        Ok(verdict)
    }

    pub fn signs(&mut self, expr: &Expr) -> Result<Signs> {
        let signs = self
            .cases
            .iter_mut()
            .try_fold(Signs::NONE, |all, case| Ok(all | case.refuelled().signs(expr)?))?;
        Ok(if signs == Signs::NONE { Signs::ANY } else { signs })
    }

    pub fn proves(&mut self, expr: &Expr, signs: Signs) -> Result<bool> {
        Ok(self.signs(expr)?.within(signs))
    }

    pub fn is_real(&mut self, expr: &Expr) -> Result<bool> {
        Ok(self.agreed(|case| Ok(case.is_real(expr)?.then_some(true)))?.is_some())
    }

    pub fn is_integer(&mut self, expr: &Expr) -> Result<bool> {
        Ok(self.agreed(|case| case.is_integer(expr))? == Some(true))
    }

    /// Bounds on the real part.
    fn range(&mut self, expr: &Expr) -> Result<Interval> {
        let ranges =
            self.cases.iter_mut().map(|case| case.refuelled().range(expr)).collect::<Result<Vec<_>>>()?;
        Ok(ranges.into_iter().reduce(|a, b| a.hull(&b)).unwrap_or(Interval::ALL))
    }

    /// Approximate bounds, for choosing points that may satisfy the facts.
    pub fn rough_bounds(&mut self, variable: &Expr) -> Result<(Option<f64>, Option<f64>)> {
        self.range(variable).map(|range| range.to_doubles())
    }

    pub fn decide(&mut self, statement: &Expr) -> Result<Option<bool>> {
        self.agreed(|case| case.decide(statement))
    }

    /// Whether no point satisfies the facts, by the dearer methods too.
    pub fn is_shown_impossible(&mut self) -> Result<bool> {
        self.cases.iter_mut().try_fold(true, |all, case| Ok(all && case.refuelled().has_no_cell()?))
    }

    /// `decide`, which then looks for a point at which a statement fails, and one at which it holds.
    pub fn decide_thoroughly(&mut self, statement: &Expr) -> Result<Option<bool>> {
        if let Some(verdict) = self.decide(statement)? {
            return Ok(Some(verdict));
        }
        for holds in [true, false]
            .into_iter()
            .filter(|_| statement.head_is(B::is_logical) || statement.is(B::Inequality))
        {
            if self.given([statement], !holds)?.is_shown_impossible()? {
                return Ok(Some(holds));
            }
        }
        Ok(None)
    }
}
