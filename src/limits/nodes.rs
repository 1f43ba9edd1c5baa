//! What the size limit counts: distinct nodes, or in work that unfolds its input, each occurrence of one.

use super::{Error, Result, check_size, current, fail};
use std::cell::Cell;

/// A graph is counted again once this share of the limit has been made, so that counting costs no more than making.
const RECOUNT_SHARE: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Counting {
    Graphs,
    Trees,
}

struct State {
    counting: Cell<Counting>,
    /// The nodes that this thread has made, and that count when a graph was last counted or a call began.
    made: Cell<u64>,
    counted_at: Cell<u64>,
}

thread_local! {
    static STATE: State =
        const { State { counting: Cell::new(Counting::Trees), made: Cell::new(0), counted_at: Cell::new(0) } };
}

#[inline]
pub(crate) fn counting<T>(counting: Counting, work: impl FnOnce() -> T) -> T {
    struct Restore(Counting);
    impl Drop for Restore {
        fn drop(&mut self) {
            STATE.with(|state| state.counting.set(self.0));
        }
    }
    let _outer = Restore(STATE.with(|state| state.counting.replace(counting)));
    work()
}

/// So that the outcome of a call does not depend on those before it.
pub(super) fn begin_call() {
    STATE.with(|state| state.counted_at.set(state.made.get()));
}

/// Refuses work that goes through each occurrence of a part, if the tree has too many.
pub(crate) fn check_unfolded(tree_size: u64) -> Result<()> {
    let limit = current().size;
    if tree_size <= limit {
        return Ok(());
    }
    Err(Error::limit(format!(
        "written out, the expression would pass the size limit of {limit} nodes; \
         StraightLineProgram names its shared parts"
    )))
}

/// The measures of a call that is about to be made.
pub(crate) struct Shape {
    pub depth: u32,
    pub tree_size: u64,
    /// Its own nodes: one for each call among its parts, and the size of each atom.
    pub new_nodes: u64,
}

/// Whether a new node is within the limits. If not, the failure is recorded.
#[inline]
pub(crate) fn shape_allowed(shape: Shape, distinct_nodes: impl FnOnce() -> u64) -> bool {
    let limits = current();
    STATE.with(|state| state.made.set(state.made.get() + shape.new_nodes));
    if u64::from(shape.depth) > limits.depth {
        fail(Error::limit(format!("an expression passes the depth limit of {}", limits.depth)));
        return false;
    }
    if shape.tree_size <= limits.size {
        return true;
    }
    let size = STATE.with(|state| match state.counting.get() {
        Counting::Trees => shape.tree_size,
        Counting::Graphs if state.made.get() - state.counted_at.get() < limits.size / RECOUNT_SHARE => 0,
        Counting::Graphs => {
            state.counted_at.set(state.made.get());
            distinct_nodes()
        }
    });
    size <= limits.size || check_size(size as f64).map_err(fail).is_ok()
}

/// The size of the parts of a result, as they are made one after another.
pub(crate) struct Tally {
    size: u64,
    made: u64,
}

impl Tally {
    /// No limit is looked at below this size.
    const SMALL: u64 = 1 << 12;

    #[inline]
    pub fn new() -> Self {
        Self { size: 0, made: STATE.with(|state| state.made.get()) }
    }

    /// In a graph, a call counts for no more nodes than were made since the last part.
    #[inline]
    pub fn add(&mut self, tree_size: u64, is_call: bool) -> Result<()> {
        let (counting, made) = STATE.with(|state| (state.counting.get(), state.made.get()));
        let is_graph = is_call && counting == Counting::Graphs;
        self.size += if is_graph { tree_size.min(1 + made - self.made) } else { tree_size };
        self.made = made;
        if self.size > Self::SMALL { check_size(self.size as f64) } else { Ok(()) }
    }
}
