//! Forms of circular, hyperbolic and exponential functions.

mod angles;
mod exponential;
mod factored;
mod normal_form;
mod quotients;
mod reduce;

pub(crate) use angles::{expand_factors, phase_form, through_inverses, trig_expand};
pub(crate) use exponential::{exp_to_trig, inverse_as_logarithm, trig_to_exp};
pub(crate) use normal_form::{NormalForm, cancel_trig, is_zero, trig_factor};
pub(crate) use quotients::{fold_quotients, in_sines_and_cosines, sine_cosine_exponents};
pub(crate) use reduce::trig_reduce;
