//! Simplify and assumptions.

use super::algebra::{advise_on_patterns, matching_parts};
use super::control::seconds;
use super::piecewise::with_ifs_closed;
use super::{done, is_not, series};
use crate::assume::Facts;
use crate::assume::Reach;
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::definitions::assumptions_symbol;
use crate::eval::options::Options;
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, TRUE};
use crate::functions::numeric;
use crate::identities::gamma;
use crate::limits::{Result, warn};
use crate::number::{Number, Precision};
use crate::simplify::{self, Hooks, Settings, Verdict};
use crate::syntax::brief;
use crate::zero::ZeroTest;
use std::time::{Duration, Instant};

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Simplify, 1, ANY, |context, args| simplified(context, args, Settings::default()))
        .on_series(series::on_coefficients)
        .on_graphs(),
    builtin(B::FullSimplify, 1, ANY, |context, args| {
        simplified(context, args, Settings { thorough: true, ..Settings::default() })
    })
    .on_series(series::on_coefficients)
    .on_graphs(),
    builtin(B::SimplifySteps, 1, ANY, |context, args| {
        simplified(context, args, Settings { records_steps: true, ..Settings::default() })
    }),
    builtin(B::Refine, 1, ANY, refine).on_series(series::on_coefficients),
    builtin(B::FunctionExpand, 1, 1, |_, args| gamma::function_expand(&args[0]).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::ComplexExpand, 1, 2, complex_expand).on_series(series::on_coefficients),
    builtin(B::CheckEqual, 2, ANY, check_equal),
    builtin(B::Assuming, 2, 2, assuming).on_series(series::as_usual).on_graphs().with(A::HOLD_REST),
];

const OPTIONS: &[B] = &[
    B::Assumptions,
    B::ComplexityFunction,
    B::TransformationFunctions,
    B::ExcludedForms,
    B::Trig,
    B::TimeConstraint,
];

/// The conjunction of facts, with lists opened. What cannot be a fact is reported.
fn conjunction<'a>(facts: impl IntoIterator<Item = &'a Expr>) -> Result<Expr> {
    let mut all = Vec::new();
    for fact in facts {
        let members = fact.flattened(|part| part.is(B::List) || part.is(B::And));
        all.extend(members.into_iter().filter(|member| **member != TRUE).cloned());
    }
    if let Some(value) = all.iter().find(|fact| {
        fact.is_number()
            || fact.as_str().is_some()
            || fact.head_is(|head| head.is_arithmetic() || head.is_function())
    }) {
        return Err(is_not(value, "an assumption"));
    }
    Ok(if all.len() > 1 { Expr::call(B::And, all) } else { all.pop().unwrap_or(TRUE) })
}

impl Context {
    /// The given facts, added to the option's or else to `$Assumptions`.
    pub(in crate::eval) fn assumptions(
        &mut self,
        given: Option<&Expr>,
        option: Option<&Expr>,
    ) -> Result<Expr> {
        let default =
            option.map_or_else(|| self.value(&assumptions_symbol()), |option| Ok(option.clone()))?;
        conjunction([&default].into_iter().chain(given))
    }

    /// The test for zero under `$Assumptions`.
    pub(in crate::eval) fn zero_test(&mut self) -> Result<ZeroTest> {
        ZeroTest::new(&self.assumptions(None, None)?)
    }
}

struct UserFunctions<'a> {
    context: &'a mut Context,
    complexity: Option<&'a Expr>,
    transformations: Vec<&'a Expr>,
    excluded: &'a [Expr],
}

impl Hooks for UserFunctions<'_> {
    fn score(&mut self, form: &Expr) -> Result<Option<f64>> {
        let Some(function) = self.complexity else { return Ok(None) };
        let score = numeric(&self.context.call_value(function, [form.clone()])?, Precision::Machine)?;
        let score = score
            .number()
            .filter(|score| score.is_real())
            .map(Number::to_f64)
            .or(score.real_infinity().map(|sign| sign as f64 * f64::MAX));
        if score.is_none() {
            warn(format!(
                "Simplify: the ComplexityFunction {} gives no real number, so the default is used",
                brief(function)
            ));
        }
        Ok(score)
    }

    fn transformations(&mut self, form: &Expr) -> Result<Vec<Expr>> {
        let mut results = Vec::new();
        for function in &self.transformations {
            let result = self.context.call_value(function, [form.clone()])?;
            // A function that has no rule for this form leaves its call standing.
            if result.call_head() != Some(function) || result.args() != std::slice::from_ref(form) {
                results.push(result);
            }
        }
        Ok(results)
    }

    fn has_exclusions(&self) -> bool {
        !self.excluded.is_empty()
    }

    fn is_excluded(&mut self, part: &Expr) -> Result<bool> {
        self.excluded
            .iter()
            .try_fold(false, |found, pattern| Ok(found || self.context.matches(pattern, part)?))
    }
}

fn simplified(context: &mut Context, args: &[Expr], mut settings: Settings) -> Outcome {
    let (args, options) = Options::split(args, 2, OPTIONS)?;
    advise_on_patterns(&args[0]);
    let expr = context.with_ifs_opened(&args[0])?;
    let assumptions = context.assumptions(args.get(1), options.get(B::Assumptions))?;
    crate::limits::check_unfolded(assumptions.size())?;
    let functions = options.get(B::TransformationFunctions).map(|functions| functions.operands(B::List));
    settings.trig = options.flag(B::Trig, true)?;
    settings.automatic = functions.is_none_or(|functions| functions.contains(&B::Automatic.into()));
    if let Some(constraint) = options.get(B::TimeConstraint) {
        let total = seconds(constraint.operands(B::List).last().unwrap_or(constraint))?;
        settings.deadline =
            Duration::try_from_secs_f64(total).ok().and_then(|time| Instant::now().checked_add(time));
    }
    let counts_operations = options.get(B::ComplexityFunction).is_some_and(|function| {
        function.is_symbol(B::OperationCount) && context.definitions.get(function).is_none()
    });
    let mut hooks = UserFunctions {
        context,
        complexity: options.get(B::ComplexityFunction).filter(|function| !function.is_symbol(B::Automatic)),
        transformations: functions
            .unwrap_or_default()
            .iter()
            .filter(|function| !function.is_symbol(B::Automatic))
            .collect(),
        excluded: options.get(B::ExcludedForms).map_or(&[], |forms| forms.operands(B::List)),
    };
    settings.customized = hooks.complexity.is_some() || !hooks.transformations.is_empty();
    let is_plain = hooks.transformations.is_empty() && !settings.records_steps && hooks.excluded.is_empty();
    if is_plain && (hooks.complexity.is_none() || counts_operations && settings.automatic) {
        settings.customized = false;
        let mut result = simplify::simplify_plainly(&expr, &assumptions, settings)?;
        if counts_operations {
            result = simplify::with_fewest_operations(
                &expr,
                &result,
                &mut Facts::unless_contradictory(&assumptions)?,
                settings.trig,
            )?;
        }
        return with_ifs_closed(&result, &args[0]).map(Some);
    }
    let (result, steps) =
        simplify::simplify(&expr, &mut Facts::unless_contradictory(&assumptions)?, settings, &mut hooks)?;
    let step = |step: simplify::Step| Expr::list([Expr::string(step.name), step.before, step.after]);
    done(if settings.records_steps {
        Expr::list(steps.into_iter().map(step))
    } else {
        with_ifs_closed(&result, &args[0])?
    })
}

fn refine(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, 2, &[B::Assumptions])?;
    let assumptions = context.assumptions(args.get(1), options.get(B::Assumptions))?;
    let refined = Facts::unless_contradictory(&assumptions)?
        .refine(&context.with_ifs_opened(&args[0])?, Reach::Refine)?;
    with_ifs_closed(&refined, &args[0]).map(Some)
}

fn complex_expand(context: &mut Context, args: &[Expr]) -> Outcome {
    let (expr, mut complex) = (context.with_ifs_opened(&args[0])?, Vec::new());
    for form in args.get(1).map_or(&[][..], |given| given.operands(B::List)) {
        let parts = matching_parts(context, &expr, form)?;
        complex.extend(
            parts.into_iter().filter(|part| part == form || part.is_user_symbol() || part.is_unknown_call()),
        );
    }
    with_ifs_closed(&expr.thread(&|member| crate::assume::complex_expand(member, &complex))?, &args[0])
        .map(Some)
}

fn check_equal(context: &mut Context, args: &[Expr]) -> Outcome {
    let (rest, options) = Options::split(&args[1..], 2, &[B::Assumptions])?;
    let assumptions = context.assumptions(rest.get(1), options.get(B::Assumptions))?;
    let (a, b) = (context.with_ifs_opened(&args[0])?, context.with_ifs_opened(&rest[0])?);
    done(match simplify::check_equal(&a, &b, &assumptions)? {
        Verdict::Proven => B::Proven.into(),
        Verdict::Refuted(point) => Expr::call(B::Refuted, [point]),
        Verdict::Unknown => B::Unknown.into(),
    })
}

fn assuming(context: &mut Context, args: &[Expr]) -> Outcome {
    let assumptions = context.assumptions(Some(&args[0]), None)?;
    context.with_value(&assumptions_symbol(), assumptions, |context| context.value(&args[1])).map(Some)
}
