//! Equations, Gröbner bases and algebraic numbers.

use super::{done, is_not};
use crate::algebra::{self, Order};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::options::{Options, bad_option};
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr};
use crate::functions::with_exact_numbers;
use crate::limits::Error;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Solve, 1, 3, solve),
    builtin(B::GroebnerBasis, 2, ANY, groebner_basis),
    builtin(B::Root, 2, 3, root),
    builtin(B::RootReduce, 1, 1, |_, args| algebra::root_reduce(&args[0]).map(Some)),
    builtin(B::MinimalPolynomial, 1, 2, minimal_polynomial).with(A::LISTABLE),
];

fn is_domain(expr: &Expr) -> bool {
    let is_one_of =
        |name: &str| ["Complexes", "Reals", "Rationals", "Integers"].iter().any(|end| name.ends_with(end));
    expr.as_builtin().is_some_and(|name| is_one_of(name.name()) && name != B::GaussianIntegers)
}

fn solve(context: &mut Context, args: &[Expr]) -> Outcome {
    let complexes = Expr::from(B::Complexes);
    let (given, domain) = match &args[1..] {
        [_, other] if !is_domain(other) => return Err(is_not(other, "a domain such as Reals")),
        [given, domain] => (Some(given), domain),
        [domain] if is_domain(domain) && !domain.is_user_symbol() => (None, domain),
        rest => (rest.first(), &complexes),
    };
    let unknowns = given.map_or_else(|| unknowns_in(&args[0]), |given| given.operands(B::List).to_vec());
    crate::solve::solve(&args[0], &unknowns, domain, &context.zero_test()?).map(Some)
}

/// The symbols and the unknown calls, also inside functions.
fn unknowns_in(statement: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    statement.walk(&mut |part| {
        let is_variable = part.is_user_symbol() && !is_domain(part) || part.is_unknown_call();
        if is_variable {
            found.push(part.clone());
        }
        !is_variable
    });
    crate::expr::sort(&mut found);
    found.dedup();
    found
}

fn groebner_basis(_: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, 3, &[B::MonomialOrder])?;
    let [given, variables, eliminated @ ..] = args else {
        return Err(Error::argument("takes polynomials and variables"));
    };
    let order = match options.get(B::MonomialOrder).map(|order| (order, order.as_builtin())) {
        None | Some((_, Some(B::Lexicographic))) => Order::Lexicographic,
        Some((_, Some(B::DegreeLexicographic))) => Order::Degree,
        Some((_, Some(B::DegreeReverseLexicographic))) => Order::DegreeReverse,
        Some((other, _)) => {
            return Err(bad_option(
                B::MonomialOrder,
                other,
                "Lexicographic, DegreeLexicographic or DegreeReverseLexicographic",
            ));
        }
    };
    if !given.is_exact() {
        return Err(Error::argument(
            "a basis jumps with its coefficients, so they must be exact: see Rationalize",
        ));
    }
    let mut polynomials = Vec::new();
    for member in given.flattened(|part| part.is(B::List) || part.is(B::And)) {
        let polynomial =
            member.binary(B::Equal).map_or_else(|| member.clone(), |(left, right)| left.sub(right));
        if !polynomial.is_finite()
            || polynomial.as_str().is_some()
            || matches!(member.as_builtin(), Some(B::True | B::False))
        {
            return Err(is_not(member, "a polynomial"));
        }
        polynomials.push(polynomial);
    }
    let eliminated = eliminated.first().map_or(&[][..], |list| list.operands(B::List));
    algebra::groebner_basis(&polynomials, variables.operands(B::List), eliminated, order).map(Some)
}

/// The third argument, with which other systems choose a method of isolation, changes nothing.
fn root(context: &mut Context, args: &[Expr]) -> Outcome {
    if !args[1].is_number() {
        return Ok(None);
    }
    let index = args[1].as_i64().and_then(|index| usize::try_from(index).ok()?.checked_sub(1));
    let index = index.ok_or_else(|| is_not(&args[1], "a positive integer"))?;
    if let Some(method) = args.get(2).filter(|method| !matches!(method.as_i64(), Some(0 | 1))) {
        return Err(is_not(method, "0 or 1"));
    }
    let (polynomial, x) = match &algebra::variables(&args[0])[..] {
        _ if args[0].is(B::Function) => {
            let x = Expr::named("x`");
            (context.call_value(&args[0], [x.clone()])?, x)
        }
        [x] => (args[0].clone(), x.clone()),
        _ => return Err(is_not(&args[0], "a pure function, or a polynomial in one variable")),
    };
    with_exact_numbers(&polynomial, |exact, _| algebra::root_at(exact, &x, index)).map(Some)
}

fn minimal_polynomial(_: &mut Context, args: &[Expr]) -> Outcome {
    let coefficients = algebra::minimal_polynomial(&args[0])?;
    let Some(x) = args.get(1) else { return done(Expr::polynomial_function(&coefficients)) };
    let power = |exponent: i64| {
        if exponent == 0 { 1.into() } else { Expr::call(B::Power, [x.clone(), exponent.into()]) }
    };
    let terms = (0..).zip(&coefficients).filter(|(_, coefficient)| !coefficient.is_zero());
    done(Expr::call(B::Plus, terms.map(|(exponent, c)| Expr::call(B::Times, [c.into(), power(exponent)]))))
}
