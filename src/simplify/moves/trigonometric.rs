//! The forms that are read off the tower and off the exponential normal form.

use super::Turn;
use super::products::over_each_term;
use super::rational::{expanded_limit, is_fraction, with_high_powers_frozen};
use crate::algebra::Frozen;
use crate::expr::{B, E, Expr, PI};
use crate::limits::{self, Result};
use crate::simplify::search::Search;
use crate::tower::Tower;
use crate::trig::NormalForm;

/// With `Pi` as a variable, factoring gets this share of its usual terms.
const FREE_ANGLE_DIVISOR: usize = 10;

pub(super) fn has_angles(search: &Search, form: &Expr) -> bool {
    search.settings.trig
        && form.any(&|part| {
            part.head_is(B::is_trigonometric) || part.binary(B::Power).is_some_and(|(base, _)| *base == E)
        })
}

pub(super) fn has_constant_hyperbolics(search: &Search, form: &Expr) -> bool {
    search.settings.trig
        && form.is_constant()
        && form.is_exact()
        && form.head_is(B::is_arithmetic)
        && form.has_call(B::is_hyperbolic)
}

pub(super) fn is_large(search: &Search, form: &Expr) -> bool {
    form.size() >= search.bounds.large_form && suits_tower(search, form)
}

/// A small rational function of symbols has all its forms from the other moves.
pub(super) fn suits_tower(search: &Search, form: &Expr) -> bool {
    let has_more = super::has_kernels(search, form) || form.size() >= search.bounds.large_form;
    is_fraction(search, form) && has_more && !form.is_constant() && form.is_exact()
}

fn tower_products(search: &mut Search, expr: &Expr) -> Result<Vec<Expr>> {
    let mut frozen = Frozen::default();
    let masked = with_high_powers_frozen(expr, &mut frozen)?;
    let bounds = search.bounds;
    let tower = Tower::new(&masked, search.settings.trig)?;
    let Some(tower) = tower.filter(|tower| tower.is_within(bounds.factored_terms, bounds.factored_degree))
    else {
        return Ok(Vec::new());
    };
    let mut products = Vec::new();
    for product in tower.products()? {
        let product = frozen.thaw(&product)?;
        if search.facts.keeps_symbolic_powers_defined(expr, &product)? {
            products.push(product);
        }
    }
    Ok(products)
}

pub(super) fn tower(turn: &mut Turn, expr: &Expr) -> Result<()> {
    if !turn.normal_forms.products.contains_key(expr) {
        turn.normal_forms.products.insert(expr.clone(), Vec::new());
        let products = tower_products(turn, expr)?;
        // The same words would lead from the best product to itself.
        if let Some(best) = products.first() {
            turn.normal_forms.products.entry(best.clone()).or_default();
        }
        turn.normal_forms.products.insert(expr.clone(), products);
    }
    turn.offer_all(turn.normal_forms.products[expr].clone())
}

pub(super) fn needs_exponentials(search: &Search, form: &Expr) -> bool {
    if !is_fraction(search, form) || !has_angles(search, form) {
        return false;
    }
    // With one angle the tower has most forms. Multiple angles need numbers that fit.
    let angles = angles_of(form);
    let is_numeric_sum = || form.is(B::Plus) && form.symbol_filter() == angles[0].symbol_filter();
    let is_whole = search.depth <= 1 && form.size() < search.bounds.large_form;
    angles.len() != 1
        || is_whole
        || search.settings.thorough
        || form.contains(&E)
        || !suits_tower(search, form)
        || is_numeric_sum()
}

fn angles_of(form: &Expr) -> Vec<Expr> {
    let mut angles: Vec<Expr> = Vec::new();
    for function in form.find_all(|part| part.head_is(B::is_trigonometric)) {
        angles.extend(function.args().first().filter(|angle| !angles.contains(angle)).cloned());
    }
    angles
}

pub(super) fn factored(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let (terms, degree) =
        (turn.bounds.factored_terms.min(expanded_limit(turn, expr) as usize), turn.bounds.factored_degree);
    let normal = turn.normal_forms.exponential.of(expr, NormalForm::new)?;
    let Some(normal) = normal.filter(|normal| normal.is_within(terms, degree)) else { return Ok(()) };
    let forms = normal.factored_forms()?;
    turn.offer_all(forms)
}

pub(super) fn linear(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let limit = expanded_limit(turn, expr);
    let Some(normal) = turn.normal_forms.exponential.of(expr, NormalForm::new)? else { return Ok(()) };
    let Some(form) = limits::attempt(limit, || normal.linear_form())? else { return Ok(()) };
    turn.offer(form.clone())?;
    over_each_term(&form).map_or(Ok(()), |spread| turn.then("TrigQuotients", spread))
}

pub(super) fn may_be_exponential(search: &Search, form: &Expr) -> bool {
    let is_sign = |part: &Expr| {
        part.head_is(B::is_hyperbolic) || *part == E || part.number().is_some_and(|n| !n.is_real())
    };
    needs_exponentials(search, form) && form.any(&is_sign)
}

pub(super) fn exponential(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let limit = expanded_limit(turn, expr);
    let Some(normal) = turn.normal_forms.exponential.of(expr, NormalForm::new)? else { return Ok(()) };
    let forms = limits::attempt(limit, || normal.exponential_forms())?;
    turn.offer_all(forms.unwrap_or_default())
}

fn angle_units() -> [Expr; 2] {
    [PI, B::Degree.into()]
}

pub(super) fn has_fixed_angles(search: &Search, form: &Expr) -> bool {
    let is_fixed = |part: &Expr| {
        part.head_is(B::is_circular)
            && part.is_constant()
            && angle_units().iter().any(|unit| part.contains(unit))
    };
    search.settings.trig && is_fraction(search, form) && form.any(&is_fixed)
}

/// Takes `Pi` and `Degree` in angles as variables, so that `Sin[Pi/7]` joins in the addition formulas.
/// What holds for all their values holds for the true ones, as these forms bring in no pole.
pub(super) fn with_free_angles(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let mut frozen = Frozen::default();
    let variables = angle_units().iter().map(|unit| (unit.clone(), frozen.freeze(unit))).collect();
    let mut normal = NormalForm::new(&expr.substitute(&variables)?)?;
    let is_small =
        normal.is_within(turn.bounds.factored_terms / FREE_ANGLE_DIVISOR, turn.bounds.factored_degree);
    let mut forms = if is_small { normal.factored_forms()? } else { Vec::new() };
    forms.push(normal.linear_form()?);
    forms.iter().try_for_each(|form| turn.offer(frozen.thaw(form)?))
}

pub(super) fn is_scored_by_user(search: &Search, form: &Expr) -> bool {
    search.settings.customized && has_angles(search, form)
}
