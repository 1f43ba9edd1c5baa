//! The roots of a polynomial in the order of `Root`: the real ones ascending, then the others by their real parts
//! and the sizes of their imaginary parts, with the lower of each pair first.

use super::{Algebraic, runtime};
use crate::limits::{self, Result};
use crate::number::Number;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::sync::Arc;

/// All roots are isolated together, so those of the latest polynomials are kept.
const KEPT_POLYNOMIALS: usize = 16;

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

fn isolated(coefficients: &[Number]) -> Result<Arc<[Algebraic]>> {
    let mut sorted: Vec<Algebraic> = Vec::new();
    // Insertion stays sound if a comparison is refused.
    for root in Algebraic::roots_of_any_degree(coefficients.to_vec())? {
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
    let roots = limits::as_required_work(|| isolated(coefficients))?;
    // This fails only while the thread is ending.
    let _ = LATEST.try_with(|latest| {
        let latest = &mut latest.borrow_mut().0;
        latest.truncate(KEPT_POLYNOMIALS - 1);
        latest.push_front((coefficients.to_vec(), roots.clone()));
    });
    Ok(roots)
}
