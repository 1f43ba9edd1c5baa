//! Beta and Binomial as expressions of C. Their three Gammas overflow long before they do.
//!
//! Each function here takes and gives text that is a factor, and needs no parentheses.

/// Below this size, `tgamma` of each argument and their quotient are far from overflow.
const MODERATE: &str = "100.0";
/// From this size on, three terms of Stirling's series have all the digits of a double.
const ASYMPTOTIC: &str = "50.0";

fn is_pole(x: &str) -> String {
    format!("({x} <= 0.0 && {x} == floor({x}))")
}

fn sign_of_gamma(x: &str) -> String {
    format!("({x} < 0.0 && fmod(floor({x}), 2.0) != 0.0 ? -1.0 : 1.0)")
}

/// `Log[Abs[Gamma[x]]] - x Log[Abs[x]] + x`, which grows only like a logarithm.
fn stirling_rest(x: &str) -> String {
    let (half_log_of_two_pi, pi) = (std::f64::consts::TAU.ln() / 2.0, std::f64::consts::PI);
    let series = format!("(1.0/12.0 - (1.0/360.0 - 1.0/1260.0/{x}/{x})/{x}/{x})/{x}");
    let reflection = format!("({x} < 0.0 ? log(fabs(2.0*sin({pi}*remainder({x}, 1.0)))) : 0.0)");
    format!(
        "(fabs({x}) < {ASYMPTOTIC} ? lgamma({x}) - {x}*log(fabs({x})) + {x} : \
         {half_log_of_two_pi} - 0.5*log(fabs({x})) + {series} - {reflection})"
    )
}

/// `Log[Abs[Gamma[a] Gamma[b]/Gamma[c]]]` for `c = a + b`. The large terms `x Log[Abs[x]]` are taken relative to
/// the largest argument, which is the sum of the other two in size, so that nothing cancels.
fn log_beta([a, b, c]: [&str; 3]) -> String {
    let [least, most] =
        ["fmin", "fmax"].map(|pick| format!("{pick}({pick}(fabs({a}), fabs({b})), fabs({c}))"));
    let large = format!("({least}*(log({least}) - log({most})) + ({most} - {least})*log1p(-{least}/{most}))");
    let [rest_a, rest_b, rest_c] = [a, b, c].map(stirling_rest);
    format!("(copysign(1.0, {a}*{b})*copysign(1.0, {c})*{large} + {rest_a} + {rest_b} - {rest_c})")
}

fn are_moderate([a, b, _]: [&str; 3]) -> String {
    format!("(fabs({a}) + fabs({b}) < {MODERATE})")
}

fn sign(args: [&str; 3]) -> String {
    args.map(sign_of_gamma).join("*")
}

pub(super) fn beta() -> String {
    let args @ [a, b, c] = ["#1", "#2", "(#1 + #2)"];
    format!(
        "({} || {} ? NAN : {} ? 0.0 : {} ? tgamma({a})/tgamma({c})*tgamma({b}) : {}*exp({}))",
        is_pole(a),
        is_pole(b),
        is_pole(c),
        are_moderate(args),
        sign(args),
        log_beta(args)
    )
}

/// `Gamma[top]/(Gamma[a] Gamma[b])` for `top = a + b - 1`, which is `1/(top Beta[a, b])`. It is zero at the poles below.
fn gamma_quotient(top: &str, a: &str, b: &str) -> String {
    let args = [a, b, &format!("({top} + 1.0)")];
    format!(
        "({} || {} ? 0.0 : {} ? tgamma({top})/tgamma({a})/tgamma({b}) : {}*exp(-{} - log(fabs({top}))))",
        is_pole(a),
        is_pole(b),
        are_moderate(args),
        sign([top, a, b]),
        log_beta(args)
    )
}

/// With a negative integer on top, `Binomial[n, k]` is `(-1)^j Binomial[j - n - 1, j]` for the larger `j` of `k` and `n - k`.
pub(super) fn binomial() -> String {
    let larger = "fmax(#2, #1 - #2)";
    let negated = gamma_quotient(&format!("({larger} - #1)"), &format!("({larger} + 1.0)"), "(-#1)");
    let general = gamma_quotient("(#1 + 1.0)", "(#2 + 1.0)", "(#1 - #2 + 1.0)");
    format!(
        "(isunordered(#1, #2) ? NAN : #1 < 0.0 && #1 == floor(#1) ? (#2 == floor(#2) ? pow(-1.0, {larger})*{negated} : NAN) : {general})"
    )
}
