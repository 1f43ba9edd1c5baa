//! Spreads work over a context's threads. Results and warnings keep their sequential order.

use super::erased::{Erased, erased, restored};
use super::worker::POLL_INTERVAL;
use super::{Budget, Error, Pile, Result, host_poll, warn, with_stack};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use std::sync::mpsc::RecvTimeoutError;

const PIECES_PER_THREAD: usize = 16;

pub(crate) fn thread_pool(threads: usize) -> Result<Arc<rayon::ThreadPool>> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(16 << 20)
        .thread_name(|index| format!("mathilda-{index}"))
        .build()
        .map(Arc::new)
        .map_err(|why| Error::limit(format!("the system's limit on threads is reached: {why}")))
}

/// Waits for work on the pool, and runs the host's poll meanwhile.
fn in_pool<T: Send>(pool: &rayon::ThreadPool, work: impl FnOnce() -> T + Send) -> T {
    if !host_poll::is_active() {
        return pool.install(work);
    }
    let (sender, receiver) = std::sync::mpsc::channel();
    let outcome = pool.in_place_scope(|scope| {
        scope.spawn(move |_| _ = sender.send(work()));
        loop {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Err(RecvTimeoutError::Timeout) => host_poll::run_if_due(),
                outcome => return outcome,
            }
        }
    });
    outcome.expect("the scope passes on a panic of the work")
}

fn adopt<T>((outcome, warnings): (Result<T>, Vec<String>)) -> Result<T> {
    warnings.into_iter().for_each(warn);
    outcome
}

type Side<'a> = Box<dyn FnOnce() -> Result<Erased> + Send + 'a>;

pub(crate) fn join<A: Send + 'static, B: Send + 'static>(
    worthwhile: bool,
    left: impl FnOnce() -> Result<A> + Send,
    right: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    let budget = worthwhile.then(Budget::inherited).unwrap_or_default();
    let Some(pool) = &budget.pool else { return Ok((left()?, right()?)) };
    let (left, right) =
        join_erased(&budget, pool, Box::new(|| left().map(erased)), Box::new(|| right().map(erased)))?;
    Ok((restored(left), restored(right)))
}

fn join_erased(
    budget: &Budget,
    pool: &rayon::ThreadPool,
    left: Side,
    right: Side,
) -> Result<(Erased, Erased)> {
    let (left, right) =
        in_pool(pool, || rayon::join(|| budget.clone().run(left), || budget.clone().run(right)));
    Ok((adopt(left)?, adopt(right)?))
}

/// The results of `work` on the positions below `count`. They start in order, so all before a failure are
/// finished, and none starts after it.
fn results(
    budget: &Budget,
    pool: &rayon::ThreadPool,
    count: usize,
    work: &(dyn Fn(usize) -> Result<Erased> + Sync),
) -> Result<Vec<Erased>> {
    let failed = AtomicBool::new(false);
    let pending = (0..count).take_while(|_| !failed.load(Ordering::Relaxed));
    let one = |at| {
        let outcome = budget.clone().run(|| work(at));
        failed.fetch_or(outcome.0.is_err(), Ordering::Relaxed);
        (at, outcome)
    };
    let mut finished: Vec<(usize, _)> = in_pool(pool, || pending.par_bridge().map(one).collect());
    finished.sort_unstable_by_key(|entry| entry.0);
    finished.into_iter().map(|entry| adopt(entry.1)).collect()
}

/// Maps `work` over items whose nesting is at most `depth`.
pub(crate) fn map_items<T: Sync, U: Send + 'static>(
    items: &[T],
    depth: u32,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let budget = Budget::inherited();
    let Some(pool) = budget.pool.as_ref().filter(|_| items.len() > 1) else {
        return items.iter().map(work).collect();
    };
    let one = |at: usize| with_stack(depth, || work(&items[at])).map(erased);
    Ok(results(&budget, pool, items.len(), &one)?.into_iter().map(restored).collect())
}

/// Builds a list of `length` items, too small to hand out singly: `piece` gives those of a range.
pub(crate) fn build_in_ranges<T: Send + 'static>(
    length: usize,
    piece: impl Fn(Range<usize>) -> Result<Pile<T>> + Sync,
) -> Result<Vec<T>> {
    let budget = Budget::inherited();
    let Some(pool) = &budget.pool else { return piece(0..length).map(Pile::finish) };
    let step = length.div_ceil(PIECES_PER_THREAD * pool.current_num_threads()).max(1);
    let one = |at: usize| with_stack(0, || piece(at * step..length.min((at + 1) * step))).map(erased);
    let mut all = Vec::with_capacity(length);
    for pile in results(&budget, pool, length.div_ceil(step), &one)? {
        all.extend(restored::<Pile<T>>(pile).finish());
    }
    Ok(all)
}

/// Runs work that decides by its count of steps, which each thread keeps for itself.
pub(crate) fn on_this_thread<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let mut budget = Budget::inherited();
    if budget.pool.take().is_some() { adopt(budget.run(work)) } else { work() }
}

pub(crate) fn is_parallel() -> bool {
    Budget::inherited().pool.is_some()
}
