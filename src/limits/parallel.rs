//! Spreads work over a context's threads. Results and warnings keep their sequential order.

use super::{Budget, Error, Result, warn, with_stack};
use rayon::prelude::*;
use std::sync::Arc;

pub(crate) fn thread_pool(threads: usize) -> Result<Arc<rayon::ThreadPool>> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(16 << 20)
        .thread_name(|index| format!("mathilda-{index}"))
        .build()
        .map(Arc::new)
        .map_err(|why| Error::limit(format!("the system's limit on threads is reached: {why}")))
}

fn adopt<T>((outcome, warnings): (Result<T>, Vec<String>)) -> Result<T> {
    warnings.into_iter().for_each(warn);
    outcome
}

pub(crate) fn join<A: Send, B: Send>(
    worthwhile: bool,
    left: impl FnOnce() -> Result<A> + Send,
    right: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    let budget = worthwhile.then(Budget::inherited).unwrap_or_default();
    let Some(pool) = &budget.pool else { return Ok((left()?, right()?)) };
    let (left, right) = pool.join(|| budget.clone().run(left), || budget.clone().run(right));
    Ok((adopt(left)?, adopt(right)?))
}

/// Maps `work` over items whose nesting is at most `depth`.
pub(crate) fn map_items<T: Sync, U: Send>(
    items: &[T],
    depth: u32,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let budget = Budget::inherited();
    let Some(pool) = budget.pool.as_ref().filter(|_| items.len() > 1) else {
        return items.iter().map(work).collect();
    };
    let one = |item| budget.clone().run(|| with_stack(depth, || work(item)));
    let outcomes: Vec<_> = pool.install(|| items.par_iter().with_max_len(1).map(one).collect());
    outcomes.into_iter().map(adopt).collect()
}

pub(crate) fn is_parallel() -> bool {
    Budget::inherited().pool.is_some()
}
