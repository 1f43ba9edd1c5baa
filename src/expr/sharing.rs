//! An expression is a graph. This is what lets a traversal take time by its distinct nodes.

use super::Expr;
use super::node::SMALL_TREE;
use crate::limits::{self, Result, Tally};
use rustc_hash::{FxHashMap, FxHashSet};

/// Looking at a smaller part again is faster than looking it up.
const SMALL_PART: u64 = 16;
/// In a formula that is mostly shared, each node stands for more than so many of the tree.
const MOSTLY_SHARED: u64 = 8;

/// What a traversal has found for the shared parts that it has been through.
pub(crate) struct Memo<T> {
    /// Each entry holds its part, so that no other can take the address.
    known: FxHashMap<usize, (Expr, T)>,
    least_size: u64,
}

impl<T: Clone> Memo<T> {
    /// For a traversal that only looks.
    #[inline]
    pub fn for_reading(whole: &Expr) -> Self {
        Self::new(whole, SMALL_PART)
    }

    /// For one that computes, or builds a result which is to share what the input does.
    #[inline]
    pub fn for_building(whole: &Expr) -> Self {
        Self::new(whole, 0)
    }

    #[inline]
    fn new(whole: &Expr, least_size: u64) -> Self {
        Self {
            known: FxHashMap::default(),
            least_size: if whole.is_small_tree() { u64::MAX } else { least_size },
        }
    }

    #[inline]
    fn key(&self, part: &Expr) -> Option<usize> {
        if part.size() < self.least_size { None } else { part.shared_address() }
    }

    #[inline]
    pub fn get(&self, part: &Expr) -> Option<&T> {
        self.at(self.key(part)?)
    }

    /// Few parts have a key, so only the test for one belongs inline.
    #[inline(never)]
    fn at(&self, key: usize) -> Option<&T> {
        self.known.get(&key).map(|(_, value)| value)
    }

    #[inline]
    pub fn insert(&mut self, part: &Expr, value: &T) {
        if let Some(key) = self.key(part) {
            self.known.insert(key, (part.clone(), value.clone()));
        }
    }

    pub fn clear(&mut self) {
        self.known.clear();
    }

    /// The value for a part, which is computed once however often the part occurs.
    #[inline]
    pub fn of(&mut self, part: &Expr, compute: impl FnOnce(&mut Self) -> T) -> T {
        if let Some(known) = self.get(part) {
            return known.clone();
        }
        let value = compute(self);
        self.insert(part, &value);
        value
    }
}

/// Equality of two calls, with no pair of parts compared twice.
pub(super) fn are_equal_graphs(a: &Expr, b: &Expr) -> bool {
    fn are_equal(a: &Expr, b: &Expr, equal: &mut FxHashSet<(*const Expr, *const Expr)>) -> bool {
        if a.is_atom() || a.is_small_tree() {
            return a == b;
        }
        if a.is_same(b) {
            return true;
        }
        if a.hash_code() != b.hash_code() || b.is_atom() || a.args().len() != b.args().len() {
            return false;
        }
        // A pair that was met before is equal, or the comparison would have ended there.
        let is_shared = a.shared_address().or(b.shared_address()).is_some();
        if is_shared && !equal.insert((a.args().as_ptr(), b.args().as_ptr())) {
            return true;
        }
        a.descend(|| a.parts().zip(b.parts()).all(|(left, right)| are_equal(left, right, equal)))
    }
    are_equal(a, b, &mut FxHashSet::default())
}

/// The size of some expressions, in which the parts of equal calls count once.
pub(super) fn distinct_nodes<'a>(exprs: impl Iterator<Item = &'a Expr>) -> u64 {
    let (mut pending, mut seen, mut count) = (Vec::from_iter(exprs), FxHashSet::default(), 0);
    while let Some(part) = pending.pop().filter(|_| !limits::failed()) {
        if part.is_atom() {
            count += part.size();
        } else if seen.insert(part) {
            pending.extend(part.parts());
        } else {
            count += 1;
        }
    }
    count
}

impl Expr {
    /// The head and the arguments.
    #[inline]
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        self.call_head().into_iter().chain(self.args())
    }

    #[inline]
    pub(crate) fn is_small_tree(&self) -> bool {
        self.size() <= u64::from(SMALL_TREE)
    }

    pub(crate) fn graph_size(&self) -> u64 {
        distinct_nodes([self].into_iter())
    }

    pub(crate) fn is_mostly_shared(&self) -> bool {
        !self.is_small_tree() && self.size() > MOSTLY_SHARED * self.graph_size()
    }

    /// Counts this as one more part of a result.
    #[inline]
    pub(crate) fn count_in(&self, tally: &mut Tally) -> Result<()> {
        tally.add(self.size(), !self.is_atom())
    }
}
