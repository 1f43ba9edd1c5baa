//! Symbols are compared by name. No table holds them, so a symbol lives as long as its expressions.

use super::B;
use compact_str::CompactString;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

pub(super) struct Symbol {
    /// A short name takes no block of its own.
    pub name: CompactString,
    pub hash: u64,
    /// The start of the name in lower case, which decides most comparisons.
    pub prefix: u64,
    /// One bit. `$Assumptions`, which every context defines, has the top one to itself.
    pub filter: u32,
    /// The builtin that has this name and yields it to the user. It plays no part in equality.
    pub meaning: Option<B>,
}

impl Symbol {
    pub fn new(name: &str, meaning: Option<B>) -> Self {
        let mut hasher = rustc_hash::FxHasher::default();
        name.hash(&mut hasher);
        let mut prefix = [0; 8];
        prefix.iter_mut().zip(name.bytes()).for_each(|(slot, byte)| *slot = byte.to_ascii_lowercase());
        let hash = super::node::mix(hasher.finish(), 1);
        // Single letters, the commonest names, get distinct bits.
        let bit = match name.as_bytes() {
            b"$Assumptions" => 31,
            [letter] => u64::from(*letter) % 31,
            _ => hash % 31,
        };
        Self { name: name.into(), hash, prefix: u64::from_be_bytes(prefix), filter: 1 << bit, meaning }
    }
}

/// Alphabetical, with lower case first among names that differ only in case.
pub(super) fn compare_names(a: &str, b: &str) -> Ordering {
    let lower = |byte: u8| byte.to_ascii_lowercase();
    a.bytes().map(lower).cmp(b.bytes().map(lower)).then_with(|| b.cmp(a))
}
