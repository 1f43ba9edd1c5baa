//! Linear systems, and one rational equation.

use super::{Solution, problem};
use crate::algebra;
use crate::expr::{B, Expr, ONE, ZERO, plus, sort, times};
use crate::functions::{Rounding, call, with_exact_numbers};
use crate::limits::{self, Error, Result};
use crate::linear::{Echelon, Row, System};
use crate::number::Number;
use crate::ring::{Domain, Ring, Style};
use crate::syntax::brief;
use crate::zero::{CoprimePieces, Decimals, Zero, ZeroTest};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Whether sums, products and whole powers are all that joins the unknowns.
pub(super) fn is_rational_in(difference: &Expr, unknowns: &[Expr]) -> bool {
    is_rational_with(difference, &|part| unknowns.contains(part))
}

fn is_rational_with(difference: &Expr, is_unknown: &impl Fn(&Expr) -> bool) -> bool {
    let mut is_rational = true;
    difference.walk(&mut |part| {
        let opens = algebra::is_ring_operation(part);
        is_rational &= opens || is_unknown(part) || !part.any(is_unknown);
        opens
    });
    is_rational
}

/// The bases of the negative powers that have an unknown.
pub(super) fn divisors(expr: &Expr, has_unknown: impl Fn(&Expr) -> bool) -> Vec<Expr> {
    let powers = expr.find_all(|part| part.base_exponent().1.is_negative_number() && has_unknown(part));
    powers.iter().map(|power| power.base_exponent().0.clone()).collect()
}

/// The terms of each coefficient of a linear form, by column.
type Coefficients = BTreeMap<usize, Vec<Expr>>;

struct Solver<'a> {
    /// Later unknowns are solved for first, so the columns run from the last. The right side comes after them.
    unknowns: Vec<Expr>,
    columns: FxHashMap<Expr, usize>,
    /// The equations as they were written, with their decimals masked.
    equations: Expr,
    decimals: Decimals,
    rounding: Rounding,
    test: &'a ZeroTest,
}

impl Solver<'_> {
    fn has_unknown(&self, expr: &Expr) -> bool {
        expr.any(&|part| self.columns.contains_key(part))
    }

    /// Adds a multiple of an expression to the coefficients, if it is linear as it is written.
    fn add_linear(&self, expr: &Expr, multiple: &Expr, coefficients: &mut Coefficients) -> Result<bool> {
        if let Some(&column) = self.columns.get(expr) {
            coefficients.entry(column).or_default().push(multiple.clone());
            return Ok(true);
        }
        if expr.is(B::Plus) {
            let mut add = |term: &Expr| limits::nested(|| self.add_linear(term, multiple, coefficients));
            return expr.terms().iter().try_fold(true, |is_linear, term| Ok(is_linear && add(term)?));
        }
        let (varying, constant): (Vec<Expr>, Vec<Expr>) =
            expr.factors().iter().cloned().partition(|factor| self.has_unknown(factor));
        let multiple = times(constant).mul(multiple);
        match &varying[..] {
            [] => {
                coefficients.entry(self.unknowns.len()).or_default().push(multiple.neg());
                Ok(true)
            }
            [only] if expr.is(B::Times) => limits::nested(|| self.add_linear(only, &multiple, coefficients)),
            _ => Ok(false),
        }
    }

    /// The row of an equation that is linear, as it is written or else once it is in lowest terms.
    fn row(&self, difference: &Expr, may_multiply_out: bool) -> Result<Option<Row<Expr>>> {
        let mut coefficients = Coefficients::new();
        if self.add_linear(difference, &ONE, &mut coefficients)? {
            let sums = coefficients.into_iter().map(|(column, terms)| (column, plus(terms)));
            return Ok(Some(sums.filter(|(_, sum)| !sum.is_zero()).collect()));
        }
        if !may_multiply_out {
            return Ok(None);
        }
        let mut ring = Ring::new([difference], Style::default())?;
        let value = ring.convert(difference)?;
        self.row(&ring.scaled_expr(&ring.numerator_poly(&value)?, &Number::ONE)?, false)
    }

    fn system(&self, differences: &[Expr], may_multiply_out: bool) -> Result<Option<System<'_>>> {
        let mut rows = Vec::new();
        for difference in differences {
            let Some(row) = self.row(difference, may_multiply_out)? else { return Ok(None) };
            rows.push(row);
        }
        Ok(Some(System { rows, width: self.unknowns.len() + 1, decimals: &self.decimals }))
    }

    fn solve_linear(&self, system: &System) -> Result<Option<Solution>> {
        let Echelon { rows, pivots } = system.echelon(&self.rounding, self.test)?;
        let mut solution = Solution::new();
        for (row, &pivot) in rows.iter().zip(&pivots).rev() {
            let Some(unknown) = self.unknowns.get(pivot) else { return Ok(None) };
            let term = |(column, entry): &(usize, Expr)| {
                self.unknowns.get(*column).map_or(entry.clone(), |free| entry.neg().mul(free))
            };
            let value = if row.is_empty() {
                self.rounding.restore(&ZERO)?
            } else {
                call(B::Plus, row.iter().map(term))
            };
            solution.push((unknown.clone(), value));
        }
        Ok(Some(solution))
    }

    /// The roots of the numerator that no denominator has, each once.
    fn solve_one(&self, difference: &Expr, x: &Expr) -> Result<Vec<Solution>> {
        let is_exact = self.decimals.precision().is_none();
        let product = if is_exact {
            algebra::factor(difference, &Domain::Rationals)?
        } else {
            algebra::as_one_quotient(difference, x)
        };
        let (mut inputs, mut below) = (Vec::new(), Vec::new());
        for (base, exponent) in product.factors().iter().map(Expr::base_exponent) {
            if exponent.is_negative_number() { below.push(base.clone()) } else { inputs.push(base.clone()) }
        }
        let numerators = inputs.len();
        let is_settled_by_algebra =
            is_exact && algebra::has_free_kernels(&product) && !self.test.may_know_about(&product);
        let mut polynomials = inputs.clone();
        if !is_settled_by_algebra {
            inputs.extend(below.into_iter().filter(|base| base.contains(x)));
            let pieces = CoprimePieces::new(&inputs, x, &self.decimals, self.test)?;
            if (0..numerators).any(|input| pieces.is_zero(input)) {
                return Ok(vec![Solution::new()]);
            }
            if let Some(lead) = &pieces.doubtful_lead {
                return Err(Error::argument(format!(
                    "the leading coefficient {} is not shown to differ from zero",
                    brief(lead)
                )));
            }
            let kept =
                pieces.pieces().filter(|(_, exponents)| exponents[numerators..].iter().all(|&n| n == 0));
            polynomials = kept.map(|(piece, _)| piece.clone()).collect();
        }
        let mut roots = Vec::new();
        for polynomial in polynomials.iter().filter(|polynomial| polynomial.contains(x)) {
            roots.extend(self.roots(polynomial, x)?);
        }
        sort(&mut roots);
        Ok(roots.into_iter().map(|root| vec![(x.clone(), root)]).collect())
    }

    fn roots(&self, polynomial: &Expr, x: &Expr) -> Result<Vec<Expr>> {
        let Some(precision) = self.decimals.precision() else { return algebra::roots(polynomial, x) };
        // Factor splits a polynomial with decimals at its numeric roots.
        let inexact = self.rounding.restore(polynomial)?.scale(&Number::ONE.inexact(precision));
        let factored = algebra::factor(&inexact, &Domain::Rationals)?;
        let roots = with_exact_numbers(&factored, |exact, _| algebra::roots(exact, x).map(Expr::list))?;
        roots
            .args()
            .iter()
            .map(|root| if root.is_exact() { self.rounding.restore(root) } else { Ok(root.clone()) })
            .collect()
    }

    /// Whether no denominator of the equations as they were written vanishes.
    fn is_admissible(&mut self, solution: &Solution) -> Result<bool> {
        let divisors = divisors(&self.equations, |part| self.has_unknown(part));
        if divisors.is_empty() {
            return Ok(true);
        }
        let mut values = FxHashMap::default();
        for (unknown, value) in solution {
            values.insert(unknown.clone(), self.decimals.masked(value)?);
        }
        for divisor in divisors {
            let verdict = || match divisor.substitute(&values)? {
                value if value.is_finite() => self.test.decide_masked(&value, &self.decimals),
                _ => Ok(Zero::Yes),
            };
            match limits::attempt(u64::MAX, verdict)?.unwrap_or(Zero::Unknown) {
                Zero::Yes => return Ok(false),
                Zero::No => {}
                Zero::Unknown => {
                    return Err(Error::argument(format!(
                        "it is not known whether {} is zero at a solution",
                        brief(&divisor)
                    )));
                }
            }
        }
        Ok(true)
    }

    fn solutions(&self, differences: &[Expr]) -> Result<Option<Vec<Solution>>> {
        let single = match (differences, &self.unknowns[..]) {
            ([difference], [x]) => Some((difference, x)),
            _ => None,
        };
        // With each decimal a variable of its own, a sum of fractions is too long to multiply out.
        let may_multiply_out = single.is_none() || self.decimals.precision().is_none();
        if let Some(system) = self.system(differences, may_multiply_out)? {
            return Ok(Some(Vec::from_iter(self.solve_linear(&system)?)));
        }
        Ok(match (single, differences) {
            (Some((difference, x)), _) => Some(self.solve_one(difference, x)?),
            (None, [only]) if self.test.decide_masked(only, &self.decimals)? == Zero::Yes => {
                Some(vec![Solution::new()])
            }
            _ => None,
        })
    }
}

/// `None` if the equations are neither linear, nor one rational equation in one unknown.
pub(super) fn solve(equations: &[Expr], unknowns: &[Expr], test: &ZeroTest) -> Result<Option<Vec<Solution>>> {
    if equations.is_empty() {
        return Ok(Some(vec![Solution::new()]));
    }
    let unknowns: Vec<Expr> = unknowns.iter().rev().cloned().collect();
    let columns: FxHashMap<Expr, usize> = unknowns.iter().cloned().zip(0..).collect();
    let (mut decimals, given) = (Decimals::default(), Expr::list(equations.iter().cloned()));
    let equations = decimals.masked(&given)?;
    let differences = problem::differences(equations.args());
    if !differences.iter().all(|difference| is_rational_with(difference, &|part| columns.contains_key(part)))
    {
        return Ok(None);
    }
    let mut solver = Solver { unknowns, columns, equations, decimals, rounding: Rounding::of(&given), test };
    let Some(solutions) = solver.solutions(&differences)? else { return Ok(None) };
    let mut kept = Vec::new();
    for solution in solutions {
        if solver.is_admissible(&solution)? {
            kept.push(solution);
        }
    }
    Ok(Some(kept))
}

/// The distinct zeros of a rational function of one unknown.
pub(super) fn zeros(function: &Expr, x: &Expr, test: &ZeroTest) -> Result<Vec<Expr>> {
    let solutions = solve(&[Expr::call(B::Equal, [function.clone(), ZERO])], std::slice::from_ref(x), test)?;
    let value = |mut solution: Solution| solution.pop().map(|(_, value)| value);
    solutions
        .and_then(|solutions| solutions.into_iter().map(value).collect())
        .ok_or_else(super::infinitely_many)
}
