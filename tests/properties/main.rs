//! Seeded property tests. `seeds.rs` says how they run at length.

mod algebra;
mod applied;
mod assumptions;
mod building;
mod case_files;
mod definedness;
mod derivatives;
mod equations;
mod formulas;
mod fractions;
mod function_table;
mod machine_values;
mod matrices;
mod programs;
mod scrambler;
mod seeds;
mod series;
mod shape;
mod syntax;
mod threads;
mod transformations;
mod twins;
mod values;

use fastrand::Rng;
use mathilda::{Context, Expr};

/// One generator for each trial, so that a trial does not depend on those before it.
fn trials(count: u64) -> impl Iterator<Item = Rng> {
    seeds::seeds(count).map(Rng::with_seed)
}

/// Runs every trial, and reports all that fail. With `--nocapture`, a long run shows each as it is found.
fn check_all(count: u64, mut trial: impl FnMut(&mut Rng) -> Result<(), String>) {
    let mut failures = 0;
    for seed in seeds::seeds(count) {
        if let Err(failure) = trial(&mut Rng::with_seed(seed)) {
            eprintln!("seed {seed}: {failure}");
            failures += 1;
        }
    }
    assert_eq!(failures, 0, "some trials failed");
}

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(complaint()) }
}

/// Evaluates in a new context. A hang becomes a failure that names its input.
fn eval(source: &str) -> Result<Expr, String> {
    let mut context = Context::new();
    let mut limits = context.limits();
    limits.time = std::time::Duration::from_secs(60);
    context.set_limits(limits).unwrap();
    context.eval(source).map_err(|error| format!("{source}: {error}"))
}
