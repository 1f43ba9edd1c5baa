//! From formulas to code.

use super::{done, is_not, series};
use crate::algebra;
use crate::code::{self, DEFAULT_EFFORT};
use crate::eval::Context;
use crate::eval::options::{Options, bad_option};
use crate::eval::table::{Entry, Outcome, builtin};
use crate::expr::{B, Expr};
use crate::limits::{Error, Result};
use crate::output::{c_function, c_source};

const MAX_EFFORT: u64 = 10_000;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::CFunction, 1, 4, whole_function),
    builtin(B::StraightLineProgram, 1, 2, straight_line_program).on_series(series::refused),
    builtin(B::HornerForm, 1, 2, horner_form).on_series(series::refused).unfolding(),
];

fn effort(options: &Options) -> Result<u64> {
    let Some(given) = options.get(B::Effort) else { return Ok(DEFAULT_EFFORT) };
    let effort = given.as_i64().and_then(|n| u64::try_from(n).ok()).filter(|n| *n <= MAX_EFFORT);
    effort.ok_or_else(|| bad_option(B::Effort, given, &format!("an integer from 0 to {MAX_EFFORT}")))
}

/// The value holds the source, so that printing it does not search again.
fn whole_function(context: &mut Context, args: &[Expr]) -> Outcome {
    if c_source(&Expr::call(B::CFunction, args.iter().cloned())).is_some() {
        return Ok(None);
    }
    let ([name, variables, formulas], options) = Options::split(args, 3, &[B::Effort])? else {
        return Err(Error::argument("takes a name, the variables and the outputs"));
    };
    let name = name.as_str().ok_or_else(|| is_not(name, "a string"))?;
    let variables: Vec<Expr> = code::entries(variables).into_iter().cloned().collect();
    let source = c_function::source(
        name,
        &variables,
        &context.renamed_for(formulas, crate::output::Form::C)?,
        effort(&options)?,
    )?;
    done(Expr::call(B::CFunction, [Expr::string(source)]))
}

fn straight_line_program(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, 1, &[B::Effort])?;
    code::assignments(&args[0], effort(&options)?, |name| context.definitions.get(name).is_some()).map(Some)
}

fn horner_form(_: &mut Context, args: &[Expr]) -> Outcome {
    let given = args.get(1).map(|variables| variables.operands(B::List));
    if let Some(constant) = given.into_iter().flatten().find(|variable| variable.is_number()) {
        return Err(is_not(constant, "a variable"));
    }
    let nested = |member: &Expr| match given {
        Some(variables) => algebra::horner_form(member, variables),
        None => algebra::horner_form(member, &algebra::variables(member)),
    };
    args[0].thread(&nested).map(Some)
}
