//! Points at which the facts hold.

use crate::assume::Facts;
use crate::expr::{B, Expr, TRUE};
use crate::functions::Point;
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;

const TRIES_PER_VARIABLE: usize = 6;
/// Quarters, so that enclosures of the points are exact and can lie on a branch cut.
const QUARTERS: [i64; 13] = [8, -8, 2, -12, 20, -2, 4, -20, 12, 3, -4, 28, -7];
/// A test takes up to so many points from the facts, out of that many tries.
const WANTED_POINTS: usize = 8;
const ROUNDS: usize = 42;
/// The directions and the sizes of the values of a variable that no fact mentions: all sides of the usual cuts.
const FREE_VALUES: [(f64, f64); WANTED_POINTS] =
    [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (-9.0, 0.0), (0.1, 0.0), (11.0, 13.0), (300.0, 0.0)];

/// A value for a variable, within its bounds if it has any.
fn choose(facts: &mut Facts, variable: &Expr, seed: usize) -> Result<Number> {
    if let Some(value) = facts.solved(variable)?.number() {
        return Ok(value.clone());
    }
    let quarter = |at: usize| Number::ratio(QUARTERS[at % QUARTERS.len()], 4);
    if !facts.is_real(variable)? {
        return Ok(match seed / QUARTERS.len() % 3 {
            0 => quarter(seed),
            1 => Number::complex(quarter(seed), quarter(seed / 2 + 3)),
            _ => Number::complex(Number::ZERO, quarter(seed)),
        });
    }
    let near = |x: f64| Number::from(x).exact_value().simplest_within(&Number::ratio(1, 1 << 30));
    let value = match facts.rough_bounds(variable)? {
        (Some(low), Some(high)) => near(low + (high - low) * ((seed + 4) % 9) as f64 / 8.0),
        (Some(low), None) => &near(low) + &quarter(seed).abs(),
        (None, Some(high)) => &near(high) - &quarter(seed).abs(),
        (None, None) => quarter(seed),
    };
    Ok(if facts.is_integer(variable)? { value.floor() } else { value })
}

pub(crate) fn point_in(facts: &Facts, variables: &[Expr], round: usize) -> Result<Option<Point>> {
    let (mut facts, mut point) = (facts.given([], true)?, Point::default());
    let is_free = facts.is_empty();
    'variables: for (at, variable) in variables.iter().enumerate() {
        for attempt in 0..TRIES_PER_VARIABLE {
            let value = choose(&mut facts, variable, round + at * (2 + round / 4) + 5 * attempt)?;
            if !is_free {
                let narrower =
                    facts.given([&Expr::call(B::Equal, [variable.clone(), (&value).into()])], true)?;
                if narrower.is_contradictory() {
                    continue;
                }
                facts = narrower;
            }
            point.insert(variable.clone(), value);
            continue 'variables;
        }
        return Ok(None);
    }
    Ok(Some(point))
}

/// What appears in an inequality among the assumptions is real.
pub(crate) fn holds_at(assumptions: &Expr, values: &FxHashMap<Expr, Expr>) -> Result<bool> {
    let is_misplaced = |(variable, value): (&Expr, &Expr)| {
        !crate::functions::shown_real(value)
            && Facts::new(assumptions).and_then(|mut facts| facts.is_real(variable)).unwrap_or(true)
    };
    let all = Expr::call(B::And, assumptions.substitute(values)?.operands(B::List).iter().cloned());
    Ok(Facts::new(&TRUE)?.decide(&all)? == Some(true)
        && (*assumptions == TRUE || !values.iter().filter(|entry| entry.1.is_constant()).any(is_misplaced)))
}

/// The symbols, and the unknown calls as wholes.
fn variables_of(expr: &Expr) -> Vec<Expr> {
    let mut found = indexmap::IndexSet::<&Expr, rustc_hash::FxBuildHasher>::default();
    expr.walk(&mut |part| {
        let is_variable = part.is_user_symbol() || part.is_unknown_call();
        if is_variable {
            found.insert(part);
        }
        !is_variable
    });
    found.into_iter().cloned().collect()
}

/// Finds points for one set of assumptions, and remembers them.
pub(crate) struct Samples {
    statements: Vec<Expr>,
    known: FxHashMap<Expr, Vec<Point>>,
}

impl Samples {
    pub fn new(assumptions: &Expr) -> Self {
        Self { statements: assumptions.operands(B::And).to_vec(), known: FxHashMap::default() }
    }

    /// The statements that share a variable with the expression, directly or through others.
    fn bearing_on(&self, expr: &Expr) -> Expr {
        let mut is_chosen = vec![false; self.statements.len()];
        let mut pending = vec![expr];
        while let Some(source) = pending.pop() {
            for (statement, is_chosen) in self.statements.iter().zip(&mut is_chosen) {
                let may_share = !*is_chosen && statement.symbol_filter() & source.symbol_filter() != 0;
                if may_share && statement.any(&|part| part.is_user_symbol() && source.contains(part)) {
                    *is_chosen = true;
                    pending.push(statement);
                }
            }
        }
        let chosen = self.statements.iter().zip(is_chosen).filter(|(_, is_chosen)| *is_chosen);
        Expr::call(B::And, chosen.map(|(statement, _)| statement.clone()))
    }

    /// Values for the symbols of the expression. There may be no point, if the facts have equations.
    pub fn points_for(&mut self, expr: &Expr) -> Result<Vec<Point>> {
        let assumptions = self.bearing_on(expr);
        if !self.known.contains_key(&assumptions) {
            self.known.insert(assumptions.clone(), satisfying(&assumptions)?);
        }
        let (symbols, mut points) = (expr.find_all(Expr::is_user_symbol), self.known[&assumptions].clone());
        for (round, point) in points.iter_mut().enumerate() {
            for symbol in &symbols {
                point.entry(symbol.clone()).or_insert_with(|| free_value(symbol, round));
            }
        }
        Ok(points)
    }
}

fn free_value(symbol: &Expr, round: usize) -> Number {
    let mut rng = fastrand::Rng::with_seed(symbol.hash_code() ^ round as u64);
    let (re, im) =
        FREE_VALUES[if round == 0 { 0 } else { (round + symbol.hash_code() as usize % 7) % WANTED_POINTS }];
    let mut part = |size: f64| Number::from(size * (0.25 + rng.f64() / 2.0)).exact_value();
    Number::complex(part(re), part(im))
}

fn satisfying(assumptions: &Expr) -> Result<Vec<Point>> {
    if assumptions.args().is_empty() {
        return Ok(vec![Point::default(); WANTED_POINTS]);
    }
    let (facts, variables, mut points) = (Facts::new(assumptions)?, variables_of(assumptions), Vec::new());
    for round in 0..ROUNDS {
        let checked = || {
            let Some(point) = point_in(&facts, &variables, round)? else { return Ok(None) };
            let values = point.iter().map(|(variable, value)| (variable.clone(), value.into())).collect();
            Ok(holds_at(assumptions, &values)?.then_some(point))
        };
        points.extend(limits::attempt(u64::MAX, checked)?.flatten());
        if points.len() == WANTED_POINTS {
            break;
        }
    }
    Ok(points)
}
