//! The moves of Simplify, as tables. A move proposes forms; `schedule` decides when it is asked.

mod branches;
mod cases;
mod constant_angle;
mod huge;
mod indices;
mod inverse_exponentials;
mod kernels;
mod logic;
mod normal_forms;
mod parts;
mod products;
mod rational;
mod relations;
mod special;
mod sums;
mod trigonometric;
mod truth_table;
mod turn;

pub(crate) use branches::piecewise_expand;
pub(super) use normal_forms::NormalForms;
pub(super) use turn::{Condition, Cost, Move, Stage, Turn};

use super::search::Search;
use crate::algebra::has_infinite_part;
use crate::expr::{B, Expr};
use crate::identities::{self, gamma, inverses, logarithms};
use crate::trig;
use Stage::{Aside, Branch, NewParts, NormalForm, Opening, Parts, Polish, Rewrite, Shape};
use turn::row;

pub(super) fn table_for(search: &Search, expr: &Expr) -> &'static [Move] {
    if !search.settings.automatic {
        OPAQUE
    } else if has_infinite_part(expr) {
        INFINITE
    } else if expr.is(B::Piecewise) {
        PIECEWISE
    } else if expr.head_is(|head| {
        head != B::List && head.is_container()
            || matches!(head, B::Element | B::Positive | B::Negative | B::NonNegative | B::NonPositive)
    }) {
        STATEMENTS
    } else if huge::is_huge_quotient(search, expr) {
        HUGE
    } else {
        VALUES
    }
}

const USERS: Move =
    row(Opening, "TransformationFunctions", is_customized, parts::by_user).searching().trusted();

/// For what the built-in moves must leave alone.
static OPAQUE: &[Move] = &[USERS, row(Parts, "Parts", always, parts::arguments).searching()];

static INFINITE: &[Move] = &[
    USERS,
    row(Parts, "Parts", always, parts::arguments).searching(),
    row(Parts, "Assumptions", always, kernels::refined),
];

static PIECEWISE: &[Move] =
    &[USERS, row(Parts, "Branches", always, branches::each_under_its_condition).searching()];

#[rustfmt::skip]
pub(super) static VALUES: &[Move] = &[
    USERS,
    row(Opening, "Factor", is_sum, sums::plain_multiple),
    row(Opening, "ZeroTest", is_sum, parts::zero_test).searching(),
    row(Opening, "Tower", trigonometric::is_large, trigonometric::tower).dear(),
    row(Parts, "Parts", always, parts::kernels).searching().trusted(),

        row(Rewrite, "Identities", always, kernels::rewritten).searching(),

row(Aside, "Factorials", has_factorials, |turn, e| turn.offer_all_with(|facts| gamma::forms(e, facts))),
    row(Aside, "AlgebraicNumber", kernels::is_compound_constant, kernels::constant_forms).searching(),
    row(Aside, "PiecewiseExpand", branches::has_choices, branches::expanded).searching().moderate(),
    row(Branch, "Recurrences", special::has_special_functions, special::reduced).generic(),
    row(Branch, "FunctionExpand", special::has_elementary_bessel, special::in_closed_form).generic().searching().moderate(),
    row(Branch, "Equations", kernels::meets_equations, kernels::reduced_by_equations).searching(),
    row(Branch, "TrigToExp", kernels::mixes_inverses, |turn, e| turn.offer_with(|facts| inverses::as_logarithms(e, facts))),

    row(NormalForm, "Together", rational::is_constant_fraction, rational::quotients),
    row(NormalForm, "Factor", rational::is_constant_fraction, rational::factored),
    row(NormalForm, "TrigFactor", trigonometric::needs_exponentials, trigonometric::factored),
    row(NormalForm, "Tower", trigonometric::suits_tower, trigonometric::tower),
    row(NormalForm, "TrigReduce", trigonometric::needs_exponentials, trigonometric::linear),
    row(NormalForm, "TrigReduce", trigonometric::has_constant_hyperbolics, |turn, e| turn.offer(trig::trig_reduce(e)?)),
    row(NormalForm, "TrigToExp", trigonometric::may_be_exponential, trigonometric::exponential),
    row(NormalForm, "Together", rational::is_fraction, rational::quotients),
    row(NormalForm, "Factor", rational::is_fraction, rational::factored),
    row(NormalForm, "Expand", rational::is_fraction, rational::expanded),
    row(NormalForm, "TrigFactor", trigonometric::has_fixed_angles, trigonometric::with_free_angles),
    
    row(NormalForm, "TrigExpand", trigonometric::is_scored_by_user, |turn, e| turn.offer(trig::trig_expand(e)?)).moderate(),
    row(NormalForm, "TrigToExp", trigonometric::is_scored_by_user, |turn, e| turn.offer(trig::trig_to_exp(e)?)).moderate(),
    row(NormalForm, "ExpToTrig", trigonometric::is_scored_by_user, |turn, e| turn.offer(trig::exp_to_trig(e)?)).moderate(),
    row(NormalForm, "Residues", indices::has_floors, indices::by_residues).dear(),
    row(NormalForm, "Remainders", indices::has_floors, indices::as_written).generic(),
    row(Polish, "Complement", |_, e| e.has_call(|f| f == B::Erf), special::with_complements),
    row(Polish, "InverseRelations", has_inverses, |turn, e| turn.offer(inverses::of_reciprocals(e)?)),
    row(Polish, "Apart", rational::divides_by_sums, rational::partial_fractions).generic().moderate(),

    row(NewParts, "Parts", always, parts::new_kernels).searching(),
    row(Shape, "Parts", is_sum, sums::each_term).searching(),
    row(Shape, "Logarithms", has_logarithms, |turn, e| turn.offer_all_with(|facts| logarithms::joined(e, facts))),
    row(Shape, "ArcTanSum", sums::has_inverse_angles, |turn, e| turn.offer_all_with(|facts| inverses::joined(e, facts))),
    row(Shape, "ConstantAngle", sums::has_inverse_angles, constant_angle::propose).searching(),
    row(Shape, "Phase", is_sum, sums::phases),
    row(Shape, "Collect", is_sum, sums::collected).searching(),
    row(Shape, "Group", sums::may_split, sums::by_variables).searching(),
    row(Shape, "CompletePower", sums::may_split, sums::with_completed_power).searching().moderate(),
    row(Shape, "Group", sums::may_split, sums::subsets).searching().dear(),
    row(Shape, "Parts", is_product, products::rearranged).searching(),
    row(Shape, "Absorb", is_product, products::absorbed),
    row(Shape, "Group", is_product, products::by_variables).searching().dear(),
];

static HUGE: &[Move] = &[
    row(Parts, "Factor", always, huge::factored).searching(),
    row(NormalForm, "CompletePower", is_sum, sums::with_completed_power).searching(),
    row(NormalForm, "Horner", always, huge::nested).searching(),
];

#[rustfmt::skip]
static STATEMENTS: &[Move] = &[
    USERS,
    row(Opening, "Decide", always, logic::decided),
    row(Parts, "Parts", always, logic::operands).searching(),
    row(Parts, "MergeBounds", logic::is_compound, logic::merged),
    row(Aside, "Monotone", relations::compares_values, relations::through_monotone).searching(),
    row(Aside, "Balance", relations::compares_values, relations::rearranged).searching(),
    row(Branch, "BooleanMinimize", logic::is_compound, logic::minimal).searching(),
    row(NormalForm, "MergeBounds", logic::is_compound, logic::merged_and_chained),
];

/// For the whole result, once.
#[rustfmt::skip]
pub(super) static CLOSING: &[Move] = &[
    row(Opening, "Cases", cases::may_have_cases, cases::common_to_all).searching(),
    row(Polish, "InverseExponential", inverse_exponentials::has_rebuilt_radicals, inverse_exponentials::merged).searching(),
];

fn always(_: &Search, _: &Expr) -> bool {
    true
}

fn is_customized(search: &Search, _: &Expr) -> bool {
    search.settings.customized
}

fn is_sum(_: &Search, form: &Expr) -> bool {
    form.is(B::Plus)
}

fn is_product(_: &Search, form: &Expr) -> bool {
    form.is(B::Times) || form.is(B::Power)
}

/// Whether the form is more than a rational function of symbols.
fn has_kernels(_: &Search, form: &Expr) -> bool {
    !crate::algebra::is_rational(form)
}

fn has_logarithms(_: &Search, form: &Expr) -> bool {
    identities::has_logarithms(form)
}

fn has_inverses(_: &Search, form: &Expr) -> bool {
    identities::has_inverses(form)
}

fn has_factorials(_: &Search, form: &Expr) -> bool {
    form.has_call(|head| matches!(head, B::Gamma | B::Factorial | B::Binomial))
}
