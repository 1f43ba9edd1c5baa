//! The cheapest product of words with a given value, by a beam search on their exponents.
//!
//! The basic words span all values, so a value is a vector of their exponents. Each step spends an
//! optional word to the power that clears one coordinate.

use crate::expr::{Expr, ZERO, times};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Fraction;
use rustc_hash::FxHashSet;

const BEAM_WIDTH: usize = 4;
const MAX_ROUNDS: usize = 12;
/// The search ends after so many rounds that find nothing better.
const PATIENCE: usize = 2;
const RESULTS: usize = 3;
/// The cost of a word that would add a singularity. It is finite, so that the search can work its way out.
const FORBIDDEN: u64 = 1000;

/// The factor `base^(symbolic + shift + unit n)`, whose value varies as `value^n`.
#[derive(Clone)]
pub(super) struct Word {
    pub base: Expr,
    /// What to write for the reciprocal, such as `Sec` for `Cos`.
    pub inverse: Option<Expr>,
    pub unit: Number,
    pub symbolic: Expr,
    pub shift: Number,
    pub value: Fraction,
    /// Whether the input is undefined wherever the base is, and wherever the base is zero.
    pub may_stand: bool,
    pub may_divide: bool,
    /// The least shift of a symbolic power that is sure to be defined.
    pub least_shift: Number,
    pub size: u64,
    pub symbolic_size: u64,
}

impl Word {
    pub fn new(base: Expr, value: Fraction) -> Self {
        Self {
            size: base.complexity(),
            base,
            inverse: None,
            unit: Number::ONE,
            symbolic: ZERO,
            shift: Number::ZERO,
            value,
            may_stand: true,
            may_divide: true,
            least_shift: Number::ZERO,
            symbolic_size: 0,
        }
    }

    fn exponent(&self, count: i64) -> Number {
        &self.shift + &(&self.unit * &count.into())
    }

    fn is_inverted(&self, exponent: &Number) -> bool {
        self.inverse.is_some() && self.symbolic_size == 0 && exponent.is_integer() && exponent.is_negative()
    }

    fn adds_singularity(&self, exponent: &Number) -> bool {
        let is_absent = exponent.is_zero() && self.symbolic_size == 0;
        let divides = *exponent < self.least_shift;
        !is_absent && (divides && !self.may_divide || !self.may_stand && !self.is_inverted(exponent))
    }

    fn cost(&self, count: i64) -> u64 {
        if count == 0 && self.shift.is_zero() && self.symbolic_size == 0 {
            return 0;
        }
        let exponent = self.exponent(count);
        let penalty = if self.adds_singularity(&exponent) { FORBIDDEN } else { 0 };
        let written = if self.is_inverted(&exponent) { -&exponent } else { exponent };
        penalty
            + match (self.symbolic_size, written.as_i64()) {
                (0, Some(0)) => 0,
                (0, Some(1)) => self.size,
                (symbolic, Some(0)) => self.size + 1 + symbolic,
                (symbolic, _) => {
                    self.size + 1 + symbolic + u64::from(symbolic > 0) + Expr::from(written).complexity()
                }
            }
    }

    fn power(&self, count: i64) -> Expr {
        let exponent = self.symbolic.add(&self.exponent(count).into());
        match &self.inverse {
            Some(inverse) if exponent.is_integer() && exponent.is_negative_number() => {
                inverse.pow(&exponent.neg())
            }
            _ => self.base.pow(&exponent),
        }
    }
}

pub(super) struct Vocabulary {
    pub target: Fraction,
    /// Each with a factor that it has to the power ±1, and that no later one has.
    pub basic: Vec<(usize, Word)>,
    pub optional: Vec<Word>,
}

/// A value as a number times powers of the basic words.
#[derive(Clone)]
struct Coordinates {
    counts: Vec<i64>,
    scale: Number,
}

impl Vocabulary {
    fn coordinates(&self, value: &Fraction) -> Result<Option<Coordinates>> {
        let (mut rest, mut counts) = (value.clone(), Vec::with_capacity(self.basic.len()));
        for (factor, word) in &self.basic {
            let count = rest.exponent(*factor) * word.value.exponent(*factor);
            if count != 0 {
                rest = rest.times(&word.value.pow(-count)?);
            }
            counts.push(count);
        }
        Ok(rest.powers.is_empty().then_some(Coordinates { counts, scale: rest.scale }))
    }
}

#[derive(Clone)]
struct State {
    rest: Coordinates,
    /// The powers of the optional words.
    spent: Vec<i64>,
    cost: u64,
}

fn cost_of_scale(scale: &Number) -> u64 {
    if scale.abs().is_one() { 0 } else { Expr::from(scale.abs()).complexity() }
}

/// An optional word, with its coordinates that are not zero.
struct Spendable<'a> {
    word: &'a Word,
    counts: Vec<(usize, i64)>,
    scale: Number,
}

struct Beam<'a> {
    basic: Vec<&'a Word>,
    optional: Vec<Spendable<'a>>,
}

impl Beam<'_> {
    /// The cost after spending a word some more times.
    fn cost_after(&self, state: &State, at: usize, count: i64) -> u64 {
        let spendable = &self.optional[at];
        let (mut before, mut after) =
            (spendable.word.cost(state.spent[at]), spendable.word.cost(state.spent[at] + count));
        for &(slot, each) in &spendable.counts {
            before += self.basic[slot].cost(state.rest.counts[slot]);
            after += self.basic[slot].cost(state.rest.counts[slot] - count * each);
        }
        if !spendable.scale.abs().is_one() {
            before += cost_of_scale(&state.rest.scale);
            after += cost_of_scale(&(&state.rest.scale * &spendable.scale.powi(-count)));
        }
        state.cost + after - before
    }

    fn after(&self, state: &State, at: usize, count: i64, cost: u64) -> State {
        let (spendable, mut next) = (&self.optional[at], state.clone());
        spendable.counts.iter().for_each(|&(slot, each)| next.rest.counts[slot] -= count * each);
        next.rest.scale = &next.rest.scale * &spendable.scale.powi(-count);
        next.spent[at] += count;
        State { cost, ..next }
    }

    fn successors(&self, states: &[State], seen: &mut FxHashSet<Vec<i64>>) -> Result<Vec<State>> {
        let mut steps = Vec::new();
        for (from, state) in states.iter().enumerate() {
            for (at, spendable) in self.optional.iter().enumerate() {
                let mut counts: smallvec::SmallVec<[i64; 8]> =
                    spendable.counts.iter().map(|&(slot, each)| state.rest.counts[slot] / each).collect();
                counts.push(-state.spent[at]);
                counts.sort_unstable();
                counts.dedup();
                steps.extend(
                    counts
                        .into_iter()
                        .filter(|&count| count != 0)
                        .map(|count| (self.cost_after(state, at, count), from, at, count)),
                );
            }
        }
        limits::spend(steps.len() as u64)?;
        steps.sort_unstable();
        // A word that stands there anyway may need a partner to pay off, so its steps have places of their own.
        let mut next = Vec::new();
        for needs_standing_word in [false, true] {
            let chosen =
                steps.iter().filter(|step| !needs_standing_word || self.optional[step.2].word.cost(0) > 0);
            let states = chosen.map(|&(cost, from, at, count)| self.after(&states[from], at, count, cost));
            next.extend(states.filter(|state| seen.insert(state.spent.clone())).take(BEAM_WIDTH));
        }
        Ok(next)
    }

    fn product(&self, state: &State) -> Expr {
        let basic = self.basic.iter().zip(&state.rest.counts).map(|(word, &count)| word.power(count));
        let optional =
            self.optional.iter().zip(&state.spent).map(|(spendable, &count)| spendable.word.power(count));
        times(basic.chain(optional).chain([(&state.rest.scale).into()]))
    }
}

pub(super) fn cheapest(vocabulary: &Vocabulary) -> Result<Vec<Expr>> {
    let Some(rest) = vocabulary.coordinates(&vocabulary.target)? else { return Ok(Vec::new()) };

    let mut beam =
        Beam { basic: vocabulary.basic.iter().map(|entry| &entry.1).collect(), optional: Vec::new() };
    for word in &vocabulary.optional {
        // A word with a factor that the target lacks keeps the power that it came with.
        let spendable = vocabulary
            .coordinates(&word.value)?
            .unwrap_or(Coordinates { counts: Vec::new(), scale: Number::ONE });
        let counts: Vec<_> = spendable.counts.into_iter().enumerate().filter(|entry| entry.1 != 0).collect();
        if !counts.is_empty() || word.cost(0) > 0 {
            beam.optional.push(Spendable { word, counts, scale: spendable.scale });
        }
    }
    let basic_cost: u64 = beam.basic.iter().zip(&rest.counts).map(|(word, &count)| word.cost(count)).sum();
    let cost = basic_cost
        + cost_of_scale(&rest.scale)
        + beam.optional.iter().map(|spendable| spendable.word.cost(0)).sum::<u64>();
    let mut states = vec![State { rest, spent: vec![0; beam.optional.len()], cost }];
    let (mut best, mut seen) = (states.clone(), FxHashSet::from_iter([states[0].spent.clone()]));
    let mut idle_rounds = 0;
    for _ in 0..MAX_ROUNDS {
        states = beam.successors(&states, &mut seen)?;
        idle_rounds =
            if states.first().is_some_and(|first| first.cost < best[0].cost) { 0 } else { idle_rounds + 1 };
        best.extend(states.iter().cloned());
        best.sort_by_key(|state| state.cost);
        best.truncate(RESULTS);
        if idle_rounds == PATIENCE {
            break;
        }
    }
    let is_allowed = |state: &&State| {
        let basic = beam.basic.iter().copied().zip(&state.rest.counts);
        let optional = beam.optional.iter().map(|spendable| spendable.word).zip(&state.spent);
        basic.chain(optional).all(|(word, &count)| !word.adds_singularity(&word.exponent(count)))
    };
    Ok(best.iter().filter(is_allowed).map(|state| beam.product(state)).collect())
}
