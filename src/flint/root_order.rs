//! The roots of a polynomial in the order of `Root`: the real ones ascending, then the others by their real parts
//! and the sizes of their imaginary parts, with the lower of each pair first.

use super::{Algebraic, Ball, runtime};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexMap;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::sync::Arc;

/// All roots are isolated together, so those of the latest polynomials are kept.
const KEPT_POLYNOMIALS: usize = 32;

struct Latest(VecDeque<(Vec<Number>, Arc<[Algebraic]>)>);

impl Drop for Latest {
    /// The thread may have freed FLINT's caches already, and its integers go back to them.
    fn drop(&mut self) {
        self.0.clear();
        runtime::free_caches();
    }
}

thread_local! {
    static LATEST: RefCell<Latest> = const { RefCell::new(Latest(VecDeque::new())) };
}

fn compare(a: &Algebraic, b: &Algebraic) -> Ordering {
    b.is_real().cmp(&a.is_real()).then_with(|| a.compare_real(b)).then_with(|| a.compare_imaginary(b))
}

fn sorted(roots: Vec<Algebraic>) -> Result<Arc<[Algebraic]>> {
    let mut sorted: Vec<Algebraic> = Vec::new();
    // Insertion stays sound if a comparison is refused.
    for root in roots {
        let (Ok(place) | Err(place)) = sorted.binary_search_by(|earlier| compare(earlier, &root));
        sorted.insert(place, root);
    }
    limits::tick().map(|()| sorted.into())
}

/// Each root as often as it is one, for ascending integer coefficients.
pub(crate) fn ordered_roots(coefficients: &[Number]) -> Result<Arc<[Algebraic]>> {
    let find = |latest: &RefCell<Latest>| {
        latest.borrow().0.iter().find(|(known, _)| known == coefficients).map(|(_, roots)| roots.clone())
    };
    if let Ok(Some(roots)) = LATEST.try_with(find) {
        return Ok(roots);
    }
    let roots = limits::as_required_work(|| sorted(Algebraic::roots_of_any_degree(coefficients.to_vec())?))?;
    remember_factors(&roots);
    remember(coefficients.to_vec(), roots.clone());
    Ok(roots)
}

/// A root is written by its place among those of its own factor, which are among these and in order.
fn remember_factors(roots: &[Algebraic]) {
    let mut by_factor = IndexMap::<Vec<Number>, Vec<Algebraic>>::new();
    for root in roots.iter().filter(|root| (2..roots.len()).contains(&(root.degree() as usize))) {
        by_factor.entry(root.minimal_polynomial()).or_default().push(root.clone());
    }
    for (factor, conjugates) in by_factor {
        let is_simple = conjugates.len() == factor.len() - 1;
        if is_simple {
            remember(factor, conjugates.into());
        }
    }
}

/// The root in each ball, given that each has a root of one of these minimal polynomials, and that every root is in
/// some ball. `None` if the balls are too wide. This costs far less than a search for the roots.
pub(crate) fn enclosed_roots(minimal: &[Vec<Number>], balls: &[Ball]) -> Result<Option<Vec<Algebraic>>> {
    let may_meet = |a: &Ball, b: &Ball| !a.sub(b).excludes_zero();
    let mut disjoint: Vec<&Ball> = Vec::new();
    for ball in balls {
        limits::tick()?;
        if !disjoint.iter().any(|earlier| may_meet(earlier, ball)) {
            disjoint.push(ball);
        }
    }
    // If there are as many of those as roots, each has just one.
    if disjoint.len() != minimal.iter().map(|polynomial| polynomial.len() - 1).sum::<usize>() {
        return Ok(None);
    }
    let (mut distinct, mut conjugates) = (Vec::new(), vec![Vec::new(); minimal.len()]);
    for ball in &disjoint {
        let may_vanish =
            |polynomial: &Vec<Number>| minimal.len() == 1 || !ball.value_of(polynomial).excludes_zero();
        let Some(at) = only_position(minimal, may_vanish) else { return Ok(None) };
        let Some(root) = Algebraic::enclosed_by(&minimal[at], ball)? else { return Ok(None) };
        conjugates[at].push(root.clone());
        distinct.push(root);
    }
    for (polynomial, roots) in minimal.iter().zip(conjugates).filter(|(_, roots)| roots.len() > 1) {
        remember(polynomial.clone(), sorted(roots)?);
    }
    let root_in = |ball| Some(distinct[only_position(&disjoint, |other| may_meet(other, ball))?].clone());
    Ok(balls.iter().map(root_in).collect())
}

fn only_position<T>(items: &[T], test: impl Fn(&T) -> bool) -> Option<usize> {
    let mut positions = (0..items.len()).filter(|&at| test(&items[at]));
    let first = positions.next()?;
    positions.next().is_none().then_some(first)
}

fn remember(coefficients: Vec<Number>, roots: Arc<[Algebraic]>) {
    // This fails only while the thread is ending.
    let _ = LATEST.try_with(|latest| {
        let latest = &mut latest.borrow_mut().0;
        latest.truncate(KEPT_POLYNOMIALS - 1);
        latest.push_front((coefficients, roots));
    });
}
