//! The names that other systems have for the mathematical functions. No other builtin is reached through these.

use crate::expr::{B, Expr, HALF, INDETERMINATE, MINUS_ONE, ONE, TRUE, ZERO};
use crate::functions::all_rows;
use crate::syntax::spelling::variable;
use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;

/// Beside SymPy's names, which the function table has, and ours.
const ALIASES: &[(B, &str)] = &[
    (B::Log, "ln"),
    (B::Sqrt, "sqrt Sqrt"),
    (B::Exp, "exp Exp"),
    (B::Power, "pow power Pow"),
    (B::Abs, "abs fabs"),
    (B::Log10, "log10"),
    (B::Log2, "log2"),
    (B::CubeRoot, "cbrt"),
    (B::Surd, "surd real_root"),
    (B::Ceiling, "ceil"),
    (B::Max, "max fmax"),
    (B::Min, "min fmin"),
    (B::Sign, "sgn signum"),
    (B::Re, "realpart real_part"),
    (B::Im, "imagpart imag_part"),
    (B::Conjugate, "conj"),
    (B::Arg, "argument carg"),
    (B::Mod, "mod"),
    (B::Gamma, "GAMMA tgamma gamma_incomplete"),
    (B::LogGamma, "lgamma lnGAMMA log_gamma"),
    (B::PolyGamma, "psi Psi"),
    (B::Factorial, "fac"),
    (B::Binomial, "binom"),
    (B::Pochhammer, "pochhammer rf"),
    (B::ProductLog, "lambertw lambert_w"),
    (B::BesselJ, "bessel_j"),
    (B::BesselY, "bessel_y"),
    (B::BesselI, "bessel_i"),
    (B::BesselK, "bessel_k"),
    (B::StieltjesGamma, "stieltjes"),
    (B::Equal, "Eq"),
    (B::Unequal, "Ne"),
    (B::Less, "Lt"),
    (B::LessEqual, "Le"),
    (B::Greater, "Gt"),
    (B::GreaterEqual, "Ge"),
    (B::And, "And"),
    (B::Or, "Or"),
    (B::Not, "Not"),
    (B::Xor, "Xor"),
    (B::Implies, "Implies"),
    (B::Divide, "Rational"),
    (B::Plus, "Add"),
    (B::Times, "Mul"),
];

/// A head, a count of arguments if the name means it only for that, and their order as in a row.
type Meaning = (B, Option<usize>, &'static str);

static MEANINGS: Lazy<FxHashMap<String, Vec<Meaning>>> = Lazy::new(|| {
    let mut meanings: FxHashMap<String, Vec<Meaning>> = FxHashMap::default();
    for row in all_rows() {
        let (name, order) = row.sympy.split_once(':').unwrap_or((row.sympy, ""));
        let count = Some(row.count).filter(|&count| count < usize::MAX);
        let mut add = |name: String, order| meanings.entry(name).or_default().push((row.head, count, order));
        add(name.into(), order);
        if row.head.is_inverse_trigonometric() {
            add(row.head.name().to_lowercase(), order);
        }
        // Maple's elliptic integrals have these names with other arguments.
        if !row.head.name().starts_with("Elliptic") {
            add(row.head.name().into(), "");
        }
    }
    for (head, names) in ALIASES {
        names.split(' ').for_each(|name| meanings.entry(name.into()).or_default().push((*head, None, "")));
    }
    meanings
});

fn call<const N: usize>(head: B, args: [&Expr; N]) -> Expr {
    Expr::call(head, args.map(Expr::clone))
}

pub(super) fn piecewise(branches: Vec<Expr>, default: Expr) -> Expr {
    Expr::call(B::Piecewise, [Expr::call(B::List, branches), default])
}

/// What is not one call of ours on the same arguments.
fn rearranged(name: &str, args: &[Expr]) -> Option<Expr> {
    let pair = |value: &Expr, test: &Expr| {
        call(B::List, [value, if *test == variable("True") { &TRUE } else { test }])
    };
    let square = |x: &Expr| call(B::Power, [x, &2.into()]);
    Some(match (name, args) {
        ("Piecewise", pairs) => {
            let branches =
                pairs.iter().map(|both| both.binary(B::List).map(|(value, test)| pair(value, test)));
            piecewise(branches.collect::<Option<_>>()?, INDETERMINATE)
        }
        ("piecewise", _) => {
            let pairs = args.chunks_exact(2);
            let default = pairs.remainder().first().cloned().unwrap_or(ZERO);
            piecewise(pairs.map(|both| pair(&both[1], &both[0])).collect(), default)
        }
        ("Heaviside", [x, at_zero]) if at_zero.is_one() => call(B::UnitStep, [x]),
        ("Heaviside", [x, at_zero @ ..]) if at_zero.len() <= 1 => {
            let sides = [pair(&ONE, &call(B::Greater, [x, &ZERO])), pair(&ZERO, &call(B::Less, [x, &ZERO]))];
            piecewise(sides.into(), at_zero.first().cloned().unwrap_or(HALF))
        }
        ("hyper" | "hypergeom" | "hypergeometric", [top, bottom, z]) => {
            match (top.operands(B::List), bottom.operands(B::List)) {
                ([a, b], [c]) => call(B::Hypergeometric2F1, [a, b, c, z]),
                _ => return None,
            }
        }
        ("Li", [n, z]) => call(B::PolyLog, [n, z]),
        ("Li2", [z]) => call(B::PolyLog, [&2.into(), z]),
        ("dilog", [z]) => call(B::PolyLog, [&2.into(), &call(B::Subtract, [&ONE, z])]),
        ("Ei", [n, z]) => call(B::ExpIntegralE, [n, z]),
        ("hypot", [a, b]) => call(B::Sqrt, [&call(B::Plus, [&square(a), &square(b)])]),
        ("expm1", [x]) => call(B::Plus, [&call(B::Exp, [x]), &MINUS_ONE]),
        ("log1p", [x]) => call(B::Log, [&call(B::Plus, [&ONE, x])]),
        ("Matrix" | "Integer" | "Float" | "S", [x]) if x.is_number() || x.is(B::List) => x.clone(),
        ("matrix", rows) if rows.iter().all(|row| row.is(B::List)) => {
            Expr::call(B::List, rows.iter().cloned())
        }
        ("diff" | "Derivative", [_, _, ..]) => derivative(args),
        ("Subs", [inner, old, new]) => {
            let rules = old
                .operands(B::List)
                .iter()
                .zip(new.operands(B::List))
                .map(|(old, new)| call(B::Rule, [old, new]));
            let is_plain = old.operands(B::List).iter().all(Expr::is_user_symbol);
            Some(call(B::ReplaceAll, [inner, &Expr::call(B::List, rules)])).filter(|_| is_plain)?
        }
        _ => return None,
    })
}

/// An integer after a variable is its order.
fn derivative(args: &[Expr]) -> Expr {
    let mut all = vec![args[0].clone()];
    for arg in &args[1..] {
        let variable = if arg.is_integer() && all.len() > 1 { all.pop() } else { None };
        all.push(variable.map_or(arg.clone(), |variable| call(B::List, [&variable, arg])));
    }
    Expr::call(B::D, all)
}

/// `Ok(None)` if the name is not known. An error says what count of arguments it has no meaning for.
pub(super) fn known_call(name: &str, args: &[Expr]) -> Result<Option<Expr>, String> {
    if let Some(call) = rearranged(name, args) {
        return Ok(Some(call));
    }
    // FORM's own functions end in an underscore.
    let Some(meanings) = MEANINGS.get(name.strip_suffix('_').unwrap_or(name)).filter(|_| name != "_") else {
        return Ok(None);
    };
    let fits = |(head, count, _): &&Meaning| {
        count.map_or(!head.is_mathematical() || head.accepts(args.len()), |count| count == args.len())
    };
    let (head, _, order) =
        meanings.iter().find(fits).ok_or_else(|| format!("{name} does not take {} arguments", args.len()))?;
    let argument = |at: usize| order.bytes().position(|digit| usize::from(digit - b'1') == at).unwrap_or(at);
    Ok(Some(Expr::call(*head, (0..args.len()).map(|at| args[argument(at)].clone()))))
}

/// Whether a call of the name could be taken for one of these.
pub(super) fn is_known(name: &str) -> bool {
    const REARRANGED: &str = "piecewise hypergeom hypergeometric Li2 dilog hypot expm1 log1p matrix";
    MEANINGS.contains_key(name.strip_suffix('_').unwrap_or(name))
        || REARRANGED.split(' ').any(|known| known == name)
}

/// The constants that SymPy has in `S`, with our names for them.
pub(super) const SINGLETONS: [(&str, &str); 9] = [
    ("Infinity", "Infinity"),
    ("ComplexInfinity", "ComplexInfinity"),
    ("NaN", "Indeterminate"),
    ("true", "True"),
    ("false", "False"),
    ("EulerGamma", "EulerGamma"),
    ("Catalan", "Catalan"),
    ("GoldenRatio", "GoldenRatio"),
    ("Pi", "Pi"),
];

pub(super) fn constant(name: &str) -> Option<Expr> {
    Some(Expr::named(match name {
        "pi" | "Pi" | "%pi" | "pi_" => "Pi",
        "E" | "%e" => "E",
        "I" | "%i" | "i_" => "I",
        "%gamma" => "EulerGamma",
        "%phi" => "GoldenRatio",
        _ => return None,
    }))
}
