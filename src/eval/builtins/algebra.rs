//! Polynomials, fractions and trigonometric forms.

use super::{done, is_not, series};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::options::{Options, bad_option};
use crate::eval::pattern::is_pattern_head;
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, ONE};
use crate::flint::modular::Prime;
use crate::limits::{Error, Result, warn};
use crate::ring::Domain;
use crate::syntax::brief;
use crate::zero::with_common_factors_shown;
use crate::{algebra, trig};

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Together, 1, ANY, |_, args| rational(args, algebra::together))
        .on_series(series::on_coefficients)
        .with(A::LISTABLE),
    builtin(B::Cancel, 1, ANY, |_, args| rational(args, algebra::cancel))
        .on_series(series::on_coefficients)
        .with(A::LISTABLE),
    builtin(B::Factor, 1, ANY, factor).on_series(series::on_coefficients).with(A::LISTABLE),
    builtin(B::FactorList, 1, ANY, factor_list),
    builtin(B::FactorSquareFree, 1, 1, |_, args| algebra::factor_square_free(&args[0]).map(Some))
        .on_series(series::on_coefficients)
        .with(A::LISTABLE),
    builtin(B::FactorTerms, 1, 2, |_, args| {
        algebra::factor_terms(&args[0], args.get(1).map_or(&[], |x| x.operands(B::List))).map(Some)
    })
    .on_series(series::on_coefficients),
    builtin(B::Apart, 1, ANY, apart).on_series(series::on_coefficients),
    builtin(B::MultivariateApart, 1, 3, multivariate_apart),
    builtin(B::Expand, 1, ANY, expand).on_series(series::on_coefficients),
    builtin(B::ExpandAll, 1, 1, |_, args| algebra::expand_all(&args[0]).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::ExpandNumerator, 1, 1, |_, args| algebra::expand_part(&args[0], true).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::ExpandDenominator, 1, 1, |_, args| algebra::expand_part(&args[0], false).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::PowerExpand, 1, 1, |_, args| algebra::power_expand(&args[0]).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::Numerator, 1, 1, |_, args| done(algebra::split_fraction(&args[0]).0))
        .on_graphs()
        .with(A::LISTABLE),
    builtin(B::Denominator, 1, 1, |_, args| done(algebra::split_fraction(&args[0]).1))
        .on_graphs()
        .with(A::LISTABLE),
    builtin(B::Collect, 2, 3, collect).on_series(series::on_coefficients),
    builtin(B::Coefficient, 2, 3, |_, args| {
        algebra::coefficient(&args[0], &args[1], args.get(2).unwrap_or(&ONE)).map(Some)
    })
    .on_series(series::coefficient)
    .with(A::LISTABLE),
    builtin(B::CoefficientList, 2, 2, |_, args| {
        args[0].thread(&|poly| algebra::coefficient_list(poly, args[1].operands(B::List))).map(Some)
    })
    .on_series(series::on_known_terms),
    builtin(B::Exponent, 2, 3, exponent).on_series(series::on_known_terms).with(A::LISTABLE),
    builtin(B::Variables, 1, 1, |_, args| done(Expr::list(algebra::variables(&args[0])))).on_graphs(),
    builtin(B::PolynomialQ, 1, 2, is_polynomial),
    builtin(B::PolynomialGCD, 1, ANY, |_, args| on_polynomials(args, algebra::polynomial_gcd))
        .with(A::LISTABLE),
    builtin(B::PolynomialLCM, 1, ANY, |_, args| on_polynomials(args, algebra::polynomial_lcm))
        .with(A::LISTABLE),
    builtin(B::PolynomialQuotient, 3, 3, |_, args| {
        Ok(algebra::quotient_remainder(&args[..2], &args[2])?.args().first().cloned())
    })
    .with(A::LISTABLE),
    builtin(B::PolynomialRemainder, 3, 3, |_, args| {
        Ok(algebra::quotient_remainder(&args[..2], &args[2])?.args().last().cloned())
    })
    .with(A::LISTABLE),
    builtin(B::PolynomialExtendedGCD, 2, 3, extended_gcd).with(A::LISTABLE),
    builtin(B::Resultant, 3, 3, |_, args| algebra::resultant(&args[..2], &args[2]).map(Some))
        .with(A::LISTABLE),
    builtin(B::Discriminant, 2, 2, |_, args| algebra::discriminant(&args[0], &args[1]).map(Some))
        .with(A::LISTABLE),
    builtin(B::TrigExpand, 1, 1, |_, args| trig::trig_expand(&args[0]).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::TrigReduce, 1, 1, |_, args| trig::trig_reduce(&args[0]).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::TrigFactor, 1, 1, |_, args| trig::trig_factor(&args[0]).map(Some))
        .on_series(series::on_coefficients),
    builtin(B::TrigToExp, 1, 1, |_, args| trig::trig_to_exp(&args[0]).map(Some))
        .on_series(series::on_coefficients)
        .with(A::LISTABLE),
    builtin(B::ExpToTrig, 1, 1, |_, args| trig::exp_to_trig(&args[0]).map(Some))
        .on_series(series::on_coefficients)
        .with(A::LISTABLE),
];

const FIELD_OPTIONS: &[B] = &[B::Extension, B::Modulus, B::Trig];
const FACTOR_OPTIONS: &[B] = &[B::Extension, B::Modulus, B::Trig, B::GaussianIntegers];

/// Warns of `x_a`, written for a name with a subscript.
pub(in crate::eval) fn advise_on_patterns(expr: &Expr) {
    if let Some(pattern) =
        (!expr.is_settled()).then(|| expr.find_all(|part| part.is(B::Pattern)).pop()).flatten()
    {
        let written = brief(&pattern);
        warn(format!(
            "{written} is a pattern; a name is written without `_`, as {}",
            written.replace('_', "")
        ));
    }
}

fn domain(options: &Options) -> Result<Domain> {
    let mut numbers = match options.get(B::Extension) {
        None => None,
        Some(value) if value.is_symbol(B::None) => None,
        Some(value) if value.is_symbol(B::Automatic) => Some(Vec::new()),
        Some(value) => Some(value.operands(B::List).to_vec()),
    };
    for number in numbers.iter().flatten() {
        if !crate::ring::is_algebraic(number)? {
            return Err(bad_option(B::Extension, number, "algebraic"));
        }
    }
    if options.flag(B::GaussianIntegers, false)? {
        numbers.get_or_insert_default().push(Expr::i());
    }
    let Some(modulus) = options.get(B::Modulus).filter(|modulus| !modulus.is_zero()) else {
        return Ok(numbers.map_or(Domain::Rationals, Domain::Extension));
    };
    if numbers.is_some() {
        return Err(Error::argument("Modulus cannot be combined with an extension"));
    }
    let prime = modulus.number().map(Prime::new).transpose()?.flatten();
    prime.map(Domain::Modular).ok_or_else(|| bad_option(B::Modulus, modulus, "a prime"))
}

/// The arguments before the options, the domain, and whether `Trig` is on.
fn read<'a>(args: &'a [Expr], most: usize, known: &[B]) -> Result<(&'a [Expr], Domain, bool)> {
    let (args, options) = Options::split(args, most, known)?;
    advise_on_patterns(&args[0]);
    Ok((args, domain(&options)?, options.flag(B::Trig, false)?))
}

fn rational(args: &[Expr], operation: fn(&Expr, &Domain) -> Result<Expr>) -> Outcome {
    let (args, domain, with_trig) = read(args, 1, FIELD_OPTIONS)?;
    let result = operation(&args[0], &domain)?;
    if with_trig { trig::cancel_trig(&result).map(Some) } else { done(result) }
}

fn factor(_: &mut Context, args: &[Expr]) -> Outcome {
    let (args, domain, with_trig) = read(args, 1, FACTOR_OPTIONS)?;
    algebra::factor(&if with_trig { trig::trig_factor(&args[0])? } else { args[0].clone() }, &domain)
        .map(Some)
}

fn factor_list(_: &mut Context, args: &[Expr]) -> Outcome {
    let (args, domain, with_trig) = read(args, 1, FACTOR_OPTIONS)?;
    if args[0].head_is(B::is_container) || algebra::has_infinite_part(&args[0]) {
        return Err(is_not(&args[0], "a polynomial"));
    }
    algebra::factor_list(&if with_trig { trig::trig_factor(&args[0])? } else { args[0].clone() }, &domain)
        .map(Some)
}

fn apart(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, domain, with_trig) = read(args, 2, FIELD_OPTIONS)?;
    if let Some(variable) = args.get(1).filter(|variable| variable.is_constant() || variable.is(B::List)) {
        return Err(is_not(variable, "a variable"));
    }
    let mut expr = if with_trig { trig::trig_expand(&args[0])? } else { args[0].clone() };
    if !matches!(domain, Domain::Modular(_)) {
        expr = with_common_factors_shown(&expr, args.get(1), &context.zero_test()?)?;
    }
    algebra::apart(&expr, args.get(1), &domain).map(Some)
}

fn on_polynomials(args: &[Expr], operation: fn(&[Expr], &Domain) -> Result<Expr>) -> Outcome {
    let (args, domain, with_trig) = read(args, ANY, FIELD_OPTIONS)?;
    let inputs = args.iter().map(|arg| {
        if with_trig {
            trig::trig_factor(arg).and_then(|f| trig::expand_factors(&f))
        } else {
            Ok(arg.clone())
        }
    });
    operation(&inputs.collect::<Result<Vec<_>>>()?, &domain).map(Some)
}

fn expand(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, domain, with_trig) = read(args, 2, &[B::Modulus, B::Trig])?;
    let expanded = match args.get(1) {
        _ if with_trig => trig::trig_expand(&args[0])?,
        None => algebra::expand(&args[0])?,
        Some(pattern) => {
            let wanted = matching_parts(context, &args[0], pattern)?;
            algebra::expand_in(&args[0], &|part| Ok(wanted.iter().any(|found| part.contains(found))))?
        }
    };
    let Domain::Modular(prime) = domain else { return done(expanded) };
    algebra::coefficients_modulo(&expanded, prime.value()).map(Some)
}

/// The form itself, or for a pattern the distinct parts that match it.
pub(super) fn matching_parts(context: &mut Context, expr: &Expr, form: &Expr) -> Result<Vec<Expr>> {
    if !form.has_call(is_pattern_head) {
        return Ok(vec![form.clone()]);
    }
    let mut found = Vec::new();
    for part in expr.find_all(|part| !part.is_number()) {
        if context.matches(form, &part)? {
            found.push(part);
        }
    }
    Ok(found)
}

fn collect(context: &mut Context, args: &[Expr]) -> Outcome {
    let mut variables = Vec::new();
    for form in args[1].operands(B::List) {
        variables.extend(matching_parts(context, &args[0], form)?);
    }
    // The evaluator makes these calls, on several threads if it can.
    let mut finish = |coefficient: &Expr| {
        Ok(args.get(2).map_or(coefficient.clone(), |f| Expr::call(f.clone(), [coefficient.clone()])))
    };
    algebra::collect(&args[0], &variables, &mut finish).map(Some)
}

fn exponent(_: &mut Context, args: &[Expr]) -> Outcome {
    let head = args.get(2).cloned().unwrap_or(B::Max.into());
    if head.is_symbol(B::Min) || head.is_symbol(B::Max) {
        let [lowest, highest] = algebra::extreme_exponents(&args[0], &args[1])?;
        if let Some(found) = if head.is_symbol(B::Min) { lowest } else { highest } {
            return done(found);
        }
    }
    done(Expr::call(head, algebra::exponent(&args[0], &args[1])?))
}

fn multivariate_apart(_: &mut Context, args: &[Expr]) -> Outcome {
    let variables =
        args.get(1).map_or_else(|| algebra::variables(&args[0]), |given| given.operands(B::List).to_vec());
    if let Some(unfit) =
        variables.iter().find(|variable| algebra::variables(variable) != [(*variable).clone()])
    {
        return Err(is_not(unfit, "a variable"));
    }
    let order = args.get(2).map_or(&[][..], |factors| factors.operands(B::List));
    if let Some(unfit) =
        order.iter().find(|factor| factor.is_constant() || !factor.is_exact() || !factor.is_finite())
    {
        return Err(is_not(unfit, "a factor"));
    }
    algebra::multivariate_apart(&args[0], &variables, order).map(Some)
}

fn is_polynomial(_: &mut Context, args: &[Expr]) -> Outcome {
    let variables =
        args.get(1).map_or_else(|| algebra::variables(&args[0]), |given| given.operands(B::List).to_vec());
    done(algebra::is_polynomial(&args[0], &variables))
}

fn extended_gcd(_: &mut Context, args: &[Expr]) -> Outcome {
    let found = algebra::variables(&Expr::list(args[..2].iter().cloned()));
    let variable = args
        .get(2)
        .or(found.first().filter(|_| found.len() == 1))
        .ok_or_else(|| Error::argument("the variable must be given"))?;
    algebra::extended_gcd(&args[..2], variable).map(Some)
}
