//! The blocks that a job has allocated and not freed.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// Blocks are aligned, so this bit of an entry is free to say that the block was freed.
const FREED: usize = 1;
/// Most jobs fit in so many entries.
const INLINE_ENTRIES: usize = 128;
/// A longer log is compacted once two in five of its entries are frees, so that most of it is dead.
const SHORT_LOG: usize = 4096;

/// A log, since appending to one is far cheaper than a set, and few jobs ever need the answer.
#[derive(Default)]
pub(super) struct Blocks {
    log: SmallVec<[usize; INLINE_ENTRIES]>,
    frees: usize,
}

impl Blocks {
    #[inline]
    pub fn add(&mut self, address: usize) {
        self.log.push(address);
    }

    /// The block may be older than the job.
    #[inline]
    pub fn remove(&mut self, address: usize) {
        if self.log.last() == Some(&address) {
            self.log.pop();
            return;
        }
        self.log.push(address | FREED);
        self.frees += 1;
        if self.log.len() > SHORT_LOG && 5 * self.frees > 2 * self.log.len() {
            self.compact();
        }
    }

    /// Keeps the latest entry of each address.
    #[cold]
    fn compact(&mut self) {
        let mut seen = FxHashSet::default();
        self.log = self.log.iter().rev().copied().filter(|entry| seen.insert(entry & !FREED)).collect();
        self.frees = 0;
    }

    /// The addresses that were freed and not given out again, but for those of blocks that no later one outlived.
    #[cold]
    pub fn freed(&mut self) -> impl Iterator<Item = usize> {
        self.compact();
        self.log.iter().filter(|&entry| entry & FREED != 0).map(|entry| entry & !FREED)
    }

    #[cold]
    pub fn live(&mut self) -> impl Iterator<Item = usize> {
        self.compact();
        self.log.iter().copied().filter(|entry| entry & FREED == 0)
    }
}

#[test]
fn the_log_agrees_with_a_set() {
    let (mut rng, mut blocks, mut expected) =
        (fastrand::Rng::with_seed(1), Blocks::default(), FxHashSet::default());
    for _ in 0..100_000 {
        let address = 16 * rng.usize(1..500);
        if expected.remove(&address) || rng.u8(..10) == 0 {
            blocks.remove(address);
        } else {
            expected.insert(address);
            blocks.add(address);
        }
    }
    assert!(blocks.log.len() < 3 * SHORT_LOG);
    assert_eq!(blocks.live().collect::<FxHashSet<_>>(), expected);
}

#[test]
fn a_free_is_remembered_however_long_ago() {
    let (old, reused, mut blocks) = (16, 32, Blocks::default());
    blocks.remove(old);
    blocks.remove(reused);
    blocks.add(reused);
    for _ in 0..SHORT_LOG {
        [48, 64].into_iter().for_each(|address| blocks.add(address));
        [48, 64].into_iter().for_each(|address| blocks.remove(address));
    }
    let freed: Vec<usize> = blocks.freed().collect();
    assert!(freed.contains(&old) && !freed.contains(&reused));
}
