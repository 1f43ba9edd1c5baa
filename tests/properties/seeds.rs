//! The seeds of a randomised test, here and in `tests/integration`.

use std::ops::Range;

/// With this many times the trials, all tests together take under half an hour on two cores.
const LONG_FACTOR: u64 = 10;

/// So many from zero. `MATHILDA_LONG=N` gives round `N` of the long run, and no two rounds share a seed.
pub fn seeds(count: u64) -> Range<u64> {
    let Ok(round) = std::env::var("MATHILDA_LONG") else { return 0..count };
    let round: u64 =
        round.parse().ok().filter(|&round| round > 0).expect("MATHILDA_LONG counts rounds from 1");
    (round - 1) * LONG_FACTOR * count..round * LONG_FACTOR * count
}
