//! Makes the moves of a table on one form, stage by stage. It knows no move by name.

use super::Step;
use super::candidates::{Candidate, Candidates};
use super::moves::{Condition, Cost, Move, Stage, Turn};
use super::search::Search;
use crate::algebra::has_infinite_part;
use crate::expr::{B, Expr};
use crate::limits::{self, Result};

pub(super) struct Schedule<'s, 'a> {
    search: &'s mut Search<'a>,
    table: &'static [Move],
    found: Candidates,
    /// The latest best form at which the search could not stop.
    not_final: Option<usize>,
}

impl<'s, 'a> Schedule<'s, 'a> {
    pub fn new(search: &'s mut Search<'a>, table: &'static [Move], expr: &Expr) -> Result<Self> {
        let found = Candidates(vec![Candidate::new(expr.clone(), search.score(expr)?, Vec::new())]);
        Ok(Self { search, table, found, not_final: None })
    }

    pub fn best_form(mut self) -> Result<Candidate> {
        self.each(Stage::Opening, 0)?;
        let opened = self.found.best();
        let is_decisive = !self.search.settings.customized
            && self.found.score(opened) <= self.search.bounds.decisive_share * self.found.score(0);
        let start = self.chain(Stage::Parts, if is_decisive { opened } else { 0 })?;
        if has_infinite_part(self.found.form(start)) {
            return Ok(self.found.into_best());
        }
        self.found.0[start].is_start = true;
        let rewritten = self.chain(Stage::Rewrite, start)?;
        self.each(Stage::Aside, start)?;
        let mut starts = self.each(Stage::Branch, start)?;
        starts.extend([start, rewritten]);
        for (index, &at) in starts.iter().enumerate() {
            if !starts[..index].contains(&at) {
                self.each(Stage::NormalForm, at)?;
            }
        }
        self.each(Stage::Polish, self.found.best())?;
        self.reshape(start)?;
        Ok(self.found.into_best())
    }

    /// The best forms get their turn first, and a new winner always does.
    fn reshape(&mut self, start: usize) -> Result<()> {
        let (bounds, level) = (self.search.bounds, self.search.level as usize);
        let rounds = bounds.reshaped[level.min(bounds.reshaped.len() - 1)];
        for round in 0..rounds + bounds.reshaped_winners {
            let best = self.found.score(self.found.best());
            let promising =
                if round < rounds { bounds.promising_ratio * best + bounds.promising_margin } else { best };
            let is_short = |form: &Expr| !form.is(B::Plus) || form.size() < bounds.large_form;
            let is_as_written = |at: usize| at == start && level == 0 && is_short(self.found.form(at));
            let is_open = |&at: &usize| {
                !self.found.0[at].is_reshaped && (self.found.score(at) <= promising || is_as_written(at))
            };
            let Some(next) = self.found.lowest((0..self.found.0.len()).filter(is_open)) else { break };
            self.found.0[next].is_reshaped = true;
            if next != start && next != 0 {
                self.each(Stage::NewParts, next)?;
            }
            if self.is_done() || !self.search.has_effort() {
                break;
            }
            self.each(Stage::Shape, next)?;
        }
        Ok(())
    }

    fn is_done(&mut self) -> bool {
        let best = self.found.best();
        if self.not_final != Some(best) && self.search.is_final(self.found.form(best)) {
            return true;
        }
        self.not_final = Some(best);
        false
    }

    fn moves(&self, stage: Stage) -> impl Iterator<Item = &'static Move> + use<> {
        self.table.iter().filter(move |row| row.stage == stage)
    }

    /// Makes each move of a stage on one form. Returns the best results of each.
    fn each(&mut self, stage: Stage, at: usize) -> Result<Vec<usize>> {
        let mut all = Vec::new();
        for row in self.moves(stage) {
            let mut results = self.make(row, at)?;
            results.sort_by(|&a, &b| self.found.score(a).total_cmp(&self.found.score(b)));
            results.dedup();
            all.extend(results.into_iter().take(self.search.bounds.branches));
        }
        Ok(all)
    }

    /// Makes each move of a stage on the result of the one before.
    fn chain(&mut self, stage: Stage, mut at: usize) -> Result<usize> {
        for row in self.moves(stage) {
            at = self.make(row, at)?.pop().unwrap_or(at);
        }
        Ok(at)
    }

    fn make(&mut self, row: &Move, at: usize) -> Result<Vec<usize>> {
        let form = self.found.form(at).clone();

        let deepest = match row.cost {
            Cost::Cheap => u32::MAX,
            Cost::Moderate => self.search.bounds.moderate_level,
            Cost::Dear => self.search.bounds.dear_level,
        };
        // A plain form may still have parts that the facts or the user's functions change.
        let can_be_needless = self.found.best() != 0 || row.stage > Stage::Branch;
        if self.search.level > deepest
            || can_be_needless && self.is_done()
            || !(row.applies)(self.search, &form)
        {
            return Ok(Vec::new());
        }
        let mut proposals = Vec::new();
        let mut propose =
            |search: &mut Search| (row.propose)(&mut Turn { search, proposals: &mut proposals }, &form);

        if row.searches_parts && self.search.settings.customized {
            // A limit that a user's function passes is theirs to know of.
            propose(self.search)?;
        } else if row.searches_parts {
            limits::unless_too_large(|| propose(self.search))?;
        } else {
            self.search.attempt(&form, propose)?;
        }

        let (mut results, mut previous) = (Vec::new(), at);
        for proposal in proposals {
            let (name, parent) = proposal.continuation.map_or((row.name, at), |name| (name, previous));
            let count = self.found.0.len();
            previous = self.admit(row.condition, parent, name, proposal.form, proposal.steps)?;
            if proposal.wins_ties && previous == count {
                self.found.0[previous].win_ties();
            }
            results.push(previous);
        }

        Ok(results)
    }

    /// Adds a form if it meets the condition, and returns its position. Otherwise that of its parent.
    fn admit(
        &mut self,
        condition: Condition,
        parent: usize,
        name: &'static str,
        form: Expr,
        inner: Vec<Step>,
    ) -> Result<usize> {
        if let Some(at) = self.found.0.iter().position(|known| known.form == form) {
            return Ok(at);
        }
        let before = self.found.form(parent).clone();
        let holds = match condition {
            Condition::Trusted => true,
            // A move that meets a pole has not kept the value.
            _ if !form.is_finite() && before.is_finite() => false,
            Condition::Identity => true,
            Condition::Generic => {
                limits::unless_too_large(|| self.search.facts.keeps_defined(&before, &form))? == Some(true)
            }
        };
        if !holds || !self.search.facts.keeps_zeros_of_gamma(self.found.form(0), &form)? {
            return Ok(parent);
        }
        let mut steps = [&self.found.0[parent].steps[..], &inner].concat();
        if self.search.settings.records_steps && steps.last().is_none_or(|last| last.after != form) {
            steps.push(Step { name, before, after: form.clone() });
        }
        let score = self.search.score(&form)?;
        self.found.0.push(Candidate::new(form, score, steps));
        Ok(self.found.0.len() - 1)
    }
}
