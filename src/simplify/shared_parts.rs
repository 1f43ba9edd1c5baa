//! Formulas that are far larger as trees than as graphs, simplified one piece at a time.
//!
//! A piece reaches down to the large parts that several calls use. Those are simplified first, and stand in the piece
//! as symbols.

use super::{Settings, bounds, search_whole};
use crate::algebra::{self, Frozen};
use crate::assume::Facts;
use crate::expr::Expr;
use crate::limits::{self, Counting, Result};
use crate::ring::Domain;
use rustc_hash::FxHashMap;

/// A shared part up to this size stays in its pieces, where it may cancel.
const SMALL_PART: u64 = 40;
/// A larger piece is left as it is.
const LARGE_PIECE: u64 = 400;
/// The size that the factored form of the whole may reach.
const FACTORED_SIZE: u64 = 20_000;

struct Pieces<'a> {
    facts: &'a mut Facts,
    settings: Settings,
    uses: FxHashMap<&'a Expr, u32>,
    /// What stands for each part in the piece above it.
    known: FxHashMap<Expr, Expr>,
    frozen: Frozen,
    last_step: u64,
}

/// Whether no symbol occurs more often in the new form than in the old.
fn repeats_nothing(new: &Expr, old: &Expr) -> bool {
    let mut spare: FxHashMap<&Expr, i64> = FxHashMap::default();
    for (form, weight) in [(old, 1), (new, -1)] {
        let leaves = form.flattened(|part| !part.is_atom());
        leaves
            .into_iter()
            .filter(|leaf| Frozen::is_stand_in(leaf))
            .for_each(|leaf| *spare.entry(leaf).or_default() += weight);
    }
    spare.values().all(|&count| count >= 0)
}

impl Pieces<'_> {
    fn simplified(&mut self, piece: Expr) -> Result<Expr> {
        if piece.size() > LARGE_PIECE || limits::steps_taken() > self.last_step {
            return Ok(piece);
        }
        let found = limits::counting(Counting::Trees, || search_whole(&piece, self.facts, self.settings))?;
        Ok(if found.complexity() <= piece.complexity() && repeats_nothing(&found, &piece) {
            found
        } else {
            piece
        })
    }

    fn stand_in(&mut self, part: &Expr) -> Result<Expr> {
        if part.size() <= SMALL_PART {
            return Ok(part.clone());
        }
        if let Some(known) = self.known.get(part) {
            return Ok(known.clone());
        }
        let mut form = part.map(|arg| self.stand_in(arg))?;
        if self.uses.get(part).is_some_and(|&uses| uses > 1) || form.size() > LARGE_PIECE / 2 {
            let piece = self.simplified(form)?;
            form = if piece.is_atom() { piece } else { self.frozen.freeze(&self.frozen.thaw(&piece)?) };
        }
        self.known.insert(part.clone(), form.clone());
        Ok(form)
    }
}

/// A form that is no larger.
pub(super) fn piece_by_piece(expr: &Expr, facts: &mut Facts, settings: Settings) -> Result<Expr> {
    if expr.size() <= limits::current().size && expr.is_exact() {
        let factored = limits::attempt(FACTORED_SIZE, || algebra::factor(expr, &Domain::Rationals))?;
        if let Some(factored) = factored.filter(|form| form.size() < bounds::SHARED_FORMULA) {
            return limits::counting(Counting::Trees, || search_whole(&factored, facts, settings));
        }
    }
    let mut uses: FxHashMap<&Expr, u32> = FxHashMap::default();
    let mut pending = vec![expr];
    while let Some(part) = pending.pop() {
        limits::tick()?;
        let count = uses.entry(part).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(part.args().iter().filter(|arg| arg.size() > SMALL_PART));
        }
    }
    let last_step = limits::steps_taken() + bounds::PLAIN.base_steps;
    let mut pieces =
        Pieces { facts, settings, uses, known: FxHashMap::default(), frozen: Frozen::default(), last_step };
    let top = pieces.stand_in(expr)?;
    let top = pieces.simplified(top)?;
    let result = pieces.frozen.thaw(&top)?;
    Ok(if result.complexity() <= expr.complexity() { result } else { expr.clone() })
}
