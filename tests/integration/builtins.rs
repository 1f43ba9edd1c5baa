//! Every builtin survives any number and kind of arguments.

use mathilda::{Context, ErrorKind, Expr, Form};
use std::time::Duration;

const ARGUMENTS: &str = r#"{0, 1, -1, 2, 5, -7, 10^30, -2^63, 1/2, -2/3, 0., 1.5, -2.5`30, 1.*^300, I, 1.5 + I, x, y, Pi, "text", "",
    {}, {x}, {x, y}, {1, 2, 3}, {{1, 2}, {3}}, {x, 1, 3}, {x, 0}, x + 1, x y, x^2 - 1, 1/x, Sqrt[x], Sqrt[2], 2^x, Sin[x], f[], f[x][y],
    1/(x - 0.5), Infinity, -Infinity, ComplexInfinity, Indeterminate, Overflow[], True, Null, Automatic, All, Integers, Plus,
    x > 0, x == y, x && y, x -> 1, {x -> y}, x :> x, Extension -> Sqrt[2], Extension -> {}, Modulus -> 2, Modulus -> -3, Trig -> True,
    Assumptions -> x < 0, ComplexityFunction -> f, TimeConstraint -> {}, _, x_, __, x_., # &, #2 &, Function[], Hold[1/0],
    Power[x], Sin[], Log[], Inequality[x, y, 1], Element[x], Not[], Derivative[][], Derivative[-1][f], DirectedInfinity[x], Pattern[1],
    Sequence, Binomial[x], Less[x]}"#;

fn survives(name: &Expr, args: &[Expr]) -> Result<(), String> {
    let mut context = Context::new();
    let mut limits = context.limits();
    (limits.time, limits.size, limits.iterations, limits.recursion) =
        (Duration::from_secs(30), 100_000, 100, 100);
    // Only the time limit ends `While[True]`.
    let is_loop = matches!(name.to_string().as_str(), "While" | "For");
    if is_loop {
        limits.time = Duration::from_millis(20);
    }
    context.set_limits(limits).unwrap();
    let call = std::panic::AssertUnwindSafe(|| {
        let value = context.call(name, args)?;
        let _ = (context.format(&value, Form::TeX)?, context.format(&value, Form::C));
        // Whatever comes out can be written and read again.
        let text = context.format(&value, Form::Full)?;
        context.parse(&text)?;
        context.format(&value, Form::Input).map(drop)
    });
    match std::panic::catch_unwind(call) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(error)) if error.kind() == ErrorKind::Limit || error.message().starts_with("CForm") => Ok(()),
        Ok(Err(error)) if error.message().ends_with("has no form as infix text") => Ok(()),
        Ok(Err(error)) if is_loop && error.kind() == ErrorKind::Timeout => Ok(()),
        outcome => Err(format!("{name}{args:?}: {:?}", outcome.ok())),
    }
}

#[test]
fn any_arguments_give_a_value_or_a_limit() {
    let mut context = Context::new();
    let seeds = crate::seeds::seeds(1000);
    let (pool, mut rng) = (context.eval(ARGUMENTS).unwrap(), fastrand::Rng::with_seed(seeds.start + 1));
    let (pool, mut failures) = (pool.args(), Vec::new());
    for name in context.names().iter().map(|name| Expr::symbol(name).unwrap()) {
        let mut random = |round: usize| {
            (0..[2, 2, 2, 3, 3, 4, 6][round % 7]).map(|_| pool[rng.usize(..pool.len())].clone()).collect()
        };
        let lists = [Vec::new()]
            .into_iter()
            .chain(pool.chunks(1).map(<[Expr]>::to_vec))
            .chain((0..seeds.clone().count()).map(&mut random));
        failures.extend(lists.filter_map(|args| survives(&name, &args).err()).take(3));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
