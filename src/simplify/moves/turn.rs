//! What a move is, and what it is handed when its turn comes.

use crate::assume::Facts;
use crate::expr::Expr;
use crate::limits::Result;
use crate::simplify::Step;
use crate::simplify::search::Search;
use std::ops::{Deref, DerefMut};

/// When a move is made, and on which form. The stages run in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::simplify) enum Stage {
    /// On the form as it came. A far smaller result takes its place.
    Opening,
    /// Each on the result of the one before. The last result is the start of the next stages.
    Parts,
    /// Each on the result of the one before, towards kernels that a normal form can relate.
    Rewrite,
    /// On the start.
    Aside,
    /// On the start. The best results get their own normal forms.
    Branch,
    /// On the start, the last rewrite and the branches.
    NormalForm,
    /// On the best form so far.
    Polish,
    /// On each promising form that a move has made.
    NewParts,
    /// On each promising form.
    Shape,
}

/// What a move's results are known to be.
#[derive(Clone, Copy)]
pub(in crate::simplify) enum Condition {
    /// Equal to the form, and defined, wherever the form is defined and the facts hold.
    Identity,
    /// Equal wherever both are defined. A result counts only if it is shown to add no singularity.
    Generic,
    /// Taken as they are, even if infinite.
    Trusted,
}

/// Dearer moves are left out of the deeper levels of grouping.
#[derive(Clone, Copy)]
pub(in crate::simplify) enum Cost {
    Cheap,
    Moderate,
    Dear,
}

type Applies = fn(&Search, &Expr) -> bool;
type Propose = fn(&mut Turn, &Expr) -> Result<()>;

#[derive(Clone, Copy)]
pub(in crate::simplify) struct Move {
    /// What SimplifySteps shows.
    pub name: &'static str,
    pub stage: Stage,
    pub applies: Applies,
    pub propose: Propose,
    pub condition: Condition,
    pub cost: Cost,
    /// Whether it calls the search, which keeps its own limits. Any other move is cut off when it grows too large.
    pub searches_parts: bool,
}

/// A cheap identity.
pub(super) const fn row(stage: Stage, name: &'static str, applies: Applies, propose: Propose) -> Move {
    Move {
        name,
        stage,
        applies,
        propose,
        condition: Condition::Identity,
        cost: Cost::Cheap,
        searches_parts: false,
    }
}

impl Move {
    pub(super) const fn generic(self) -> Self {
        Self { condition: Condition::Generic, ..self }
    }

    pub(super) const fn trusted(self) -> Self {
        Self { condition: Condition::Trusted, ..self }
    }

    pub(super) const fn moderate(self) -> Self {
        Self { cost: Cost::Moderate, ..self }
    }

    pub(super) const fn dear(self) -> Self {
        Self { cost: Cost::Dear, ..self }
    }

    pub(super) const fn searching(self) -> Self {
        Self { searches_parts: true, ..self }
    }
}

pub(in crate::simplify) struct Proposal {
    pub form: Expr,
    /// The steps on its parts.
    pub steps: Vec<Step>,
    /// The name of the step, if it goes on from the proposal before it.
    pub continuation: Option<&'static str>,
    pub wins_ties: bool,
}

/// The search, with a place for one move's proposals.
pub(in crate::simplify) struct Turn<'t, 'a> {
    pub search: &'t mut Search<'a>,
    pub proposals: &'t mut Vec<Proposal>,
}

impl<'a> Deref for Turn<'_, 'a> {
    type Target = Search<'a>;

    fn deref(&self) -> &Search<'a> {
        self.search
    }
}

impl DerefMut for Turn<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.search
    }
}

impl Turn<'_, '_> {
    pub fn push(&mut self, form: Expr, continuation: Option<&'static str>, wins_ties: bool) -> Result<()> {
        let steps = std::mem::take(&mut self.search.trail);
        self.proposals.push(Proposal { form, steps, continuation, wins_ties });
        crate::limits::tick()
    }

    pub fn offer(&mut self, form: Expr) -> Result<()> {
        self.push(form, None, false)
    }

    /// Offers a form that is better than others of its score.
    pub fn prefer(&mut self, form: Expr) -> Result<()> {
        self.push(form, None, true)
    }

    /// Offers a form that a further step has made from the last one.
    pub fn then(&mut self, name: &'static str, form: Expr) -> Result<()> {
        self.push(form, Some(name), false)
    }

    pub fn offer_all(&mut self, forms: impl IntoIterator<Item = Expr>) -> Result<()> {
        forms.into_iter().try_for_each(|form| self.offer(form))
    }

    pub fn offer_with(&mut self, make: impl FnOnce(&mut Facts) -> Result<Expr>) -> Result<()> {
        self.offer_all_with(|facts| make(facts).map(Some))
    }

    pub fn offer_all_with<I: IntoIterator<Item = Expr>>(
        &mut self,
        make: impl FnOnce(&mut Facts) -> Result<I>,
    ) -> Result<()> {
        let forms = make(self.search.facts)?;
        self.offer_all(forms)
    }

    /// Whether more proposals would be in vain.
    pub fn is_over(&self) -> bool {
        !self.has_effort() || self.proposals.last().is_some_and(|last| self.is_final(&last.form))
    }
}
