//! Equal forms of one expression, with their scores and the steps that led to them.

use super::Step;
use crate::expr::Expr;

/// Less than any difference between two sizes, so that it only settles a tie.
const TIE_MARGIN: f64 = 0.25;

#[derive(Clone)]
pub(super) struct Candidate {
    pub form: Expr,
    pub score: f64,
    pub steps: Vec<Step>,
    /// Whether it has had its own rewrites and normal forms.
    pub is_start: bool,
    pub is_reshaped: bool,
}

impl Candidate {
    pub fn new(form: Expr, score: f64, steps: Vec<Step>) -> Self {
        Self { form, score, steps, is_start: false, is_reshaped: false }
    }

    pub fn win_ties(&mut self) {
        self.score -= TIE_MARGIN;
    }
}

/// The first is the expression as it came. Among those that score alike, the earlier wins.
pub(super) struct Candidates(pub Vec<Candidate>);

impl Candidates {
    pub fn lowest(&self, among: impl Iterator<Item = usize>) -> Option<usize> {
        among.min_by(|&a, &b| self.score(a).total_cmp(&self.score(b)))
    }

    pub fn best(&self) -> usize {
        self.lowest(0..self.0.len()).unwrap_or(0)
    }

    pub fn into_best(mut self) -> Candidate {
        self.0.swap_remove(self.best())
    }

    pub fn form(&self, at: usize) -> &Expr {
        &self.0[at].form
    }

    pub fn score(&self, at: usize) -> f64 {
        self.0[at].score
    }
}
