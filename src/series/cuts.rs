//! Refuses a series whose argument may lie on either side of a branch cut.

use super::{Expander, singular};
use crate::expr::Expr;
use crate::functions::{enclose, is_real_by_form, shown_real};
use crate::limits::Result;
use crate::number::Number;

/// A function is looked at this many bits away from a point, and has a cut there if it moves by more than that many.
pub(super) const STEP_BITS: i64 = 120;
const JUMP_BITS: i64 = 10;
/// For a cut that runs to infinity, it is looked at this many bits from 0.
const FAR_BITS: i64 = 40;

/// Whether the function's values on the two sides of a point differ.
fn jumps(function: &impl Fn(&Expr) -> Expr, point: &Expr, step: &Expr) -> Result<bool> {
    let gap = enclose(&function(&point.add(step)).sub(&function(&point.sub(step))), 4 * STEP_BITS as u32)?;
    Ok(gap.is_some_and(|gap| gap.excludes_zero() && gap.magnitude() > -JUMP_BITS))
}

impl Expander<'_> {
    /// Whether it is real for all real values of the variable. Parameters are complex.
    fn stays_real(&self, argument: &Expr) -> bool {
        let is_parameter =
            |part: &Expr| part.is_user_symbol() && part != self.x && !self.decimals.occur_in(part);
        let is_on_axis = self.center().real_infinity().is_some() || shown_real(self.center());
        is_on_axis
            && self.read(argument).is_ok_and(|read| is_real_by_form(&read))
            && !argument.any(&is_parameter)
    }

    /// On a cut there is a series only along the real axis, and only if the argument stays on the cut.
    pub(super) fn check_cut(
        &self,
        argument: &Expr,
        center: &Expr,
        function: impl Fn(&Expr) -> Expr,
        whole: &Expr,
    ) -> Result<()> {
        if !center.is_constant() {
            return Ok(());
        }
        let step = Expr::from(Number::from(2).powi(-STEP_BITS));
        if jumps(&function, center, &step)?
            || !self.stays_real(argument) && jumps(&function, center, &step.mul(&Expr::i()))?
        {
            return Err(singular(whole, "a branch cut"));
        }
        Ok(())
    }

    /// `check_cut` for an argument that goes to infinity in a direction.
    pub(super) fn check_far_cut(
        &self,
        argument: &Expr,
        direction: &Expr,
        function: impl Fn(&Expr) -> Expr,
        whole: &Expr,
    ) -> Result<()> {
        let far = direction.scale(&Number::from(2).powi(FAR_BITS));
        if !self.stays_real(&argument.distribute(&direction.recip()))
            && jumps(&function, &far, &direction.mul(&Expr::i()))?
        {
            return Err(singular(whole, "a branch cut"));
        }
        Ok(())
    }
}
