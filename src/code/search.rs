//! The search for a short program. Only counts bound it, and its random numbers are seeded.

use super::graph::{Graph, Id};
use super::horner::Polynomials;
use super::lower::lowered;
use super::sharing::{regrouped, with_shared_pairs};
use crate::limits::Result;

/// The orders that each unit of effort tries, unless they would visit more than so many terms.
const TRIALS: usize = 32;
const TRIAL_TERMS: usize = 500_000;
/// A climb has mostly ended with this much effort, so more starts another one.
const EFFORT_OF_A_CLIMB: u64 = 12;
/// The order by frequency is often a local minimum, so a climb from there gets one trial in so many.
const FREQUENCY_SHARE: usize = 8;
/// Where Horner's rule divides the cost by this much, the written form does not catch up by sharing.
const DECISIVE_GAIN: usize = 4;
const MAX_SHARING_ROUNDS: usize = 40;
const POLISHED_SCHEMES: usize = 4;
const SEED: u64 = 1;

pub(super) fn shortest_program(graph: &Graph, effort: u64) -> Result<Graph> {
    let mut candidates = horner_schemes(graph, effort)?;
    if candidates.iter().all(|scheme| DECISIVE_GAIN * scheme.cost() > graph.cost()) {
        candidates.push(graph.clone());
    }
    let programs = candidates.iter().map(polished).collect::<Result<Vec<_>>>()?;
    Ok(programs.into_iter().min_by_key(Graph::cost).expect("there is a candidate"))
}

/// The ends of the climbs from random orders that beat the one from the order by frequency, or else that.
fn horner_schemes(graph: &Graph, effort: u64) -> Result<Vec<Graph>> {
    let polynomials = Polynomials::of(graph);
    let (mut order, mut random) = (polynomials.shared_variables.clone(), fastrand::Rng::with_seed(SEED));
    let count = order.len();
    if count == 0 {
        return Ok(Vec::new());
    }
    let trials = TRIALS.min(count * (count - 1)).min(TRIAL_TERMS / polynomials.term_count.max(graph.len()));
    let by_frequency = climbed(
        &polynomials,
        order.clone(),
        (trials * effort as usize).div_ceil(FREQUENCY_SHARE),
        &mut random,
    )?;
    let mut schemes = Vec::new();
    for spent in (0..effort).step_by(EFFORT_OF_A_CLIMB as usize).filter(|_| trials > 0) {
        (1..count).for_each(|place| order.swap(place, random.u32(..=place as u32) as usize));
        let share = (effort - spent).min(EFFORT_OF_A_CLIMB) as usize;
        schemes.push(climbed(&polynomials, order.clone(), trials * share, &mut random)?);
        schemes.sort_by_cached_key(Graph::cost);
        schemes.truncate(POLISHED_SCHEMES);
    }
    schemes.retain(|scheme| scheme.cost() < by_frequency.cost());
    Ok(if schemes.is_empty() { vec![by_frequency] } else { schemes })
}

/// Changes the order at random, and keeps each change that costs nothing.
fn climbed(
    polynomials: &Polynomials,
    mut order: Vec<Id>,
    trials: usize,
    random: &mut fastrand::Rng,
) -> Result<Graph> {
    let mut best = polynomials.nested(&order)?;
    let mut least = best.cost();
    for trial in 0..trials {
        let mut changed = order.clone();
        let from = random.u32(..order.len() as u32) as usize;
        let to = (from + random.u32(1..order.len() as u32) as usize) % order.len();
        if trial == 0 {
            changed.reverse();
        } else if random.bool() {
            changed.swap(from, to);
        } else {
            let moved = changed.remove(from);
            changed.insert(to, moved);
        }
        let graph = polynomials.nested(&changed)?;
        let cost = graph.cost();
        if cost <= least {
            (order, best, least) = (changed, graph, cost);
        }
    }
    Ok(best)
}

/// A factor that is taken out can break a pair, and the other way round, so each gets to go first.
fn polished(graph: &Graph) -> Result<Graph> {
    let factors_first = lowered(&shared(graph.clone(), true)?)?;
    let pairs_first = lowered(&shared(shared(graph.clone(), false)?, true)?)?;
    Ok(if pairs_first.cost() < factors_first.cost() { pairs_first } else { factors_first })
}

fn shared(mut graph: Graph, takes_factors: bool) -> Result<Graph> {
    let mut least = usize::MAX;
    for _ in 0..MAX_SHARING_ROUNDS {
        graph = with_shared_pairs(&regrouped(&graph, takes_factors)?)?;
        let cost = graph.cost();
        if cost >= least {
            break;
        }
        least = cost;
    }
    Ok(graph)
}
