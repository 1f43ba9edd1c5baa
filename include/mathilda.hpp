// Value types over the C ABI of mathilda.h, for C++17.
//
// Operators and free functions compute in a context of the calling thread, Context::current().
// Make a Context of your own for separate definitions and limits.
#ifndef MATHILDA_HPP
#define MATHILDA_HPP

#include "mathilda/context.hpp"
#include "mathilda/expr.hpp"

#include <algorithm>

namespace mathilda {

/// An integer of any size, from decimal digits after an optional sign.
inline Expr integer(const std::string &digits) { return Context::current().invoke(mathilda_integer_from_text, detail::terminated(digits)); }
inline Expr rational(std::int64_t numerator, std::int64_t denominator) { return Context::current().invoke(mathilda_rational, numerator, denominator); }
inline Expr symbol(const std::string &name) { return Context::current().invoke(mathilda_symbol, detail::terminated(name)); }
inline Expr string(std::string_view text) { return Context::current().invoke(mathilda_string, text.data(), text.size()); }

template <class T> Expr Expr::from_integer(T value) {
    static_assert(sizeof(T) <= sizeof(std::int64_t), "use mathilda::integer for a wider integer");
    const auto narrow = static_cast<std::int64_t>(value);
    if (std::is_unsigned_v<T> && narrow < 0) return integer(std::to_string(value));
    return Context::current().invoke(mathilda_integer, narrow);
}
inline Expr Expr::from_double(double value) { return Context::current().invoke(mathilda_real, value); }

inline std::string Expr::to_string(Form form) const {
    char *raw = nullptr;
    // Only a context can say why writing fails.
    if (mathilda_to_string(get(), mathilda_form(form), &raw) != MATHILDA_OK) return Context().format(*this, form);
    return detail::Text(raw, mathilda_string_free).get();
}

inline Expr operator+(const Expr &a, const Expr &b) { return Context::current().invoke(mathilda_add, a.get(), b.get()); }
inline Expr operator-(const Expr &a, const Expr &b) { return Context::current().invoke(mathilda_subtract, a.get(), b.get()); }
inline Expr operator*(const Expr &a, const Expr &b) { return Context::current().invoke(mathilda_multiply, a.get(), b.get()); }
inline Expr operator/(const Expr &a, const Expr &b) { return Context::current().invoke(mathilda_divide, a.get(), b.get()); }
inline Expr operator-(const Expr &a) { return a * -1; }
inline Expr &operator+=(Expr &a, const Expr &b) { return a = a + b; }
inline Expr &operator-=(Expr &a, const Expr &b) { return a = a - b; }
inline Expr &operator*=(Expr &a, const Expr &b) { return a = a * b; }
inline Expr &operator/=(Expr &a, const Expr &b) { return a = a / b; }
inline Expr pow(const Expr &base, const Expr &exponent) { return Context::current().invoke(mathilda_power, base.get(), exponent.get()); }

inline Expr eval(std::string_view source) { return Context::current().eval(source); }
/// Any function of the language by name, as in `call("Sin", {x})`.
inline Expr call(const std::string &name, const std::vector<Expr> &args) { return Context::current().call(symbol(name), args); }
inline Expr together(const Expr &expr) { return Context::current().together(expr); }
inline Expr cancel(const Expr &expr) { return Context::current().cancel(expr); }
inline Expr expand(const Expr &expr) { return Context::current().expand(expr); }
inline Expr factor(const Expr &expr) { return Context::current().factor(expr); }
inline Expr approximate(const Expr &expr) { return Context::current().approximate(expr); }
inline Expr simplify(const Expr &expr, const std::optional<Expr> &assumptions = {}) { return Context::current().simplify(expr, assumptions); }
inline Expr differentiate(const Expr &expr, const Expr &variable) { return Context::current().differentiate(expr, variable); }
inline Expr substitute(const Expr &expr, const std::vector<std::pair<Expr, Expr>> &rules) { return Context::current().substitute(expr, rules); }
inline Equality check_equal(const Expr &a, const Expr &b, const std::optional<Expr> &assumptions = {}) {
    return Context::current().check_equal(a, b, assumptions);
}
inline Compiled compile(const Expr &expr, const std::vector<Expr> &variables) { return Context::current().compile(expr, variables); }

inline Expr Expr::map(const std::function<Expr(const Expr &)> &function) const {
    if (kind() != Kind::Call) return *this;
    std::vector<Expr> mapped;
    for (const Expr &arg : args()) mapped.push_back(function(arg));
    return Context::current().call(head(), mapped);
}
inline bool Expr::has(const Expr &pattern) const { return call("FreeQ", {*this, pattern}) == symbol("False"); }
inline std::optional<std::vector<std::pair<Expr, Expr>>> Expr::match(const Expr &pattern) const {
    std::vector<Expr> names, slots;
    for (std::vector<Expr> pending{pattern}; !pending.empty();) {
        const Expr next = pending.back();
        pending.pop_back();
        if (next.kind() != Kind::Call) continue;
        if (next.is_call("Pattern") && std::find(names.begin(), names.end(), next[0]) == names.end()) names.push_back(next[0]);
        pending.push_back(next.head());
        for (const Expr &arg : next.args()) pending.push_back(arg);
    }
    std::sort(names.begin(), names.end());
    // A list for each variable keeps the items of a sequence together.
    for (const Expr &name : names) slots.push_back(call("List", {name}));
    const Expr found = call("Cases", {call("List", {*this}), call("RuleDelayed", {pattern, call("List", slots)})});
    if (!found.size()) return std::nullopt;
    std::vector<std::pair<Expr, Expr>> values;
    for (std::size_t index = 0; index < names.size(); ++index) {
        const Expr items = found[0][index];
        values.emplace_back(names[index], items.size() == 1 ? items[0] : items);
    }
    return values;
}
inline bool Expr::is_polynomial(const Expr &variable) const { return call("PolynomialQ", {*this, variable}) == symbol("True"); }
inline Expr Expr::degree(const Expr &variable) const {
    return expand(*this) == 0 ? Expr(0) : call("Exponent", {*this, variable});
}
inline Expr Expr::ldegree(const Expr &variable) const {
    return expand(*this) == 0 ? Expr(0) : call("Exponent", {*this, variable, symbol("Min")});
}
inline std::pair<Expr, Expr> Expr::numer_denom() const {
    const Expr fraction = together(*this);
    return {call("Numerator", {fraction}), call("Denominator", {fraction})};
}

// As templates, these yield to a function of the same name that the host has written.
/// A plain variable for any name, such as "k_on" or "E".
template <class = void> Expr variable(const std::string &name) { return Context::current().invoke(mathilda_variable, detail::terminated(name)); }
template <class = void> Expr parse_infix(std::string_view source) { return Context::current().parse_infix(source); }
template <class = void> Expr parse_infix(std::string_view source, const std::vector<std::string> &names) {
    return Context::current().parse_infix(source, names);
}
#define MATHILDA_FUNCTION template <class = void> Expr
#define MATHILDA_OPERATION(name, head) \
    template <class... Rest> Expr name(const Expr &first, const Rest &...rest) { return call(head, {first, Expr(rest)...}); }
// The rest of this namespace is generated by `make header`.
MATHILDA_FUNCTION abs(const Expr &a) { return call("Abs", {a}); }
MATHILDA_FUNCTION Chi(const Expr &a) { return call("CoshIntegral", {a}); }
MATHILDA_FUNCTION Ci(const Expr &a) { return call("CosIntegral", {a}); }
MATHILDA_FUNCTION Ei(const Expr &a) { return call("ExpIntegralEi", {a}); }
MATHILDA_FUNCTION KroneckerDelta(const Expr &a) { return call("KroneckerDelta", {a}); }
MATHILDA_FUNCTION KroneckerDelta(const Expr &a, const Expr &b) { return call("KroneckerDelta", {a, b}); }
MATHILDA_FUNCTION LambertW(const Expr &a) { return call("ProductLog", {a}); }
MATHILDA_FUNCTION max(const std::vector<Expr> &args) { return call("Max", args); }
MATHILDA_FUNCTION min(const std::vector<Expr> &args) { return call("Min", args); }
MATHILDA_FUNCTION mod(const Expr &a, const Expr &b) { return call("Mod", {a, b}); }
MATHILDA_FUNCTION RisingFactorial(const Expr &a, const Expr &b) { return call("Pochhammer", {a, b}); }
MATHILDA_FUNCTION round(const Expr &a) { return call("Round", {a}); }
MATHILDA_FUNCTION round(const Expr &a, const Expr &b) { return call("Round", {a, b}); }
MATHILDA_FUNCTION Shi(const Expr &a) { return call("SinhIntegral", {a}); }
MATHILDA_FUNCTION Si(const Expr &a) { return call("SinIntegral", {a}); }
MATHILDA_FUNCTION acos(const Expr &a) { return call("ArcCos", {a}); }
MATHILDA_FUNCTION acosh(const Expr &a) { return call("ArcCosh", {a}); }
MATHILDA_FUNCTION acot(const Expr &a) { return call("ArcCot", {a}); }
MATHILDA_FUNCTION acoth(const Expr &a) { return call("ArcCoth", {a}); }
MATHILDA_FUNCTION acsc(const Expr &a) { return call("ArcCsc", {a}); }
MATHILDA_FUNCTION acsch(const Expr &a) { return call("ArcCsch", {a}); }
MATHILDA_FUNCTION arg(const Expr &a) { return call("Arg", {a}); }
MATHILDA_FUNCTION asec(const Expr &a) { return call("ArcSec", {a}); }
MATHILDA_FUNCTION asech(const Expr &a) { return call("ArcSech", {a}); }
MATHILDA_FUNCTION asin(const Expr &a) { return call("ArcSin", {a}); }
MATHILDA_FUNCTION asinh(const Expr &a) { return call("ArcSinh", {a}); }
MATHILDA_FUNCTION atan(const Expr &a) { return call("ArcTan", {a}); }
MATHILDA_FUNCTION atan2(const Expr &a, const Expr &b) { return call("ArcTan", {b, a}); }
MATHILDA_FUNCTION atanh(const Expr &a) { return call("ArcTanh", {a}); }
MATHILDA_FUNCTION besseli(const Expr &a, const Expr &b) { return call("BesselI", {a, b}); }
MATHILDA_FUNCTION besselj(const Expr &a, const Expr &b) { return call("BesselJ", {a, b}); }
MATHILDA_FUNCTION besselk(const Expr &a, const Expr &b) { return call("BesselK", {a, b}); }
MATHILDA_FUNCTION bessely(const Expr &a, const Expr &b) { return call("BesselY", {a, b}); }
MATHILDA_FUNCTION beta(const Expr &a, const Expr &b) { return call("Beta", {a, b}); }
MATHILDA_FUNCTION binomial(const Expr &a, const Expr &b) { return call("Binomial", {a, b}); }
MATHILDA_FUNCTION boole(const std::vector<Expr> &args) { return call("Boole", args); }
MATHILDA_FUNCTION ceiling(const Expr &a) { return call("Ceiling", {a}); }
MATHILDA_FUNCTION clip(const std::vector<Expr> &args) { return call("Clip", args); }
MATHILDA_FUNCTION conjugate(const Expr &a) { return call("Conjugate", {a}); }
MATHILDA_FUNCTION cos(const Expr &a) { return call("Cos", {a}); }
MATHILDA_FUNCTION cosh(const Expr &a) { return call("Cosh", {a}); }
MATHILDA_FUNCTION cot(const Expr &a) { return call("Cot", {a}); }
MATHILDA_FUNCTION coth(const Expr &a) { return call("Coth", {a}); }
MATHILDA_FUNCTION csc(const Expr &a) { return call("Csc", {a}); }
MATHILDA_FUNCTION csch(const Expr &a) { return call("Csch", {a}); }
MATHILDA_FUNCTION cube_root(const Expr &a) { return call("CubeRoot", {a}); }
MATHILDA_FUNCTION digamma(const Expr &a) { return call("PolyGamma", {a}); }
MATHILDA_FUNCTION elliptic_e(const Expr &a) { return call("EllipticE", {a}); }
MATHILDA_FUNCTION elliptic_e(const Expr &a, const Expr &b) { return call("EllipticE", {a, b}); }
MATHILDA_FUNCTION elliptic_f(const Expr &a, const Expr &b) { return call("EllipticF", {a, b}); }
MATHILDA_FUNCTION elliptic_k(const Expr &a) { return call("EllipticK", {a}); }
MATHILDA_FUNCTION elliptic_pi(const Expr &a, const Expr &b) { return call("EllipticPi", {a, b}); }
MATHILDA_FUNCTION elliptic_pi(const Expr &a, const Expr &b, const Expr &c) { return call("EllipticPi", {a, b, c}); }
MATHILDA_FUNCTION erf(const Expr &a) { return call("Erf", {a}); }
MATHILDA_FUNCTION erfc(const Expr &a) { return call("Erfc", {a}); }
MATHILDA_FUNCTION erfi(const Expr &a) { return call("Erfi", {a}); }
MATHILDA_FUNCTION exp(const Expr &a) { return call("Exp", {a}); }
MATHILDA_FUNCTION expint(const Expr &a, const Expr &b) { return call("ExpIntegralE", {a, b}); }
MATHILDA_FUNCTION factorial(const Expr &a) { return call("Factorial", {a}); }
MATHILDA_FUNCTION floor(const Expr &a) { return call("Floor", {a}); }
MATHILDA_FUNCTION fresnelc(const Expr &a) { return call("FresnelC", {a}); }
MATHILDA_FUNCTION fresnels(const Expr &a) { return call("FresnelS", {a}); }
MATHILDA_FUNCTION gamma(const Expr &a) { return call("Gamma", {a}); }
MATHILDA_FUNCTION hypergeometric2f1(const Expr &a, const Expr &b, const Expr &c, const Expr &d) { return call("Hypergeometric2F1", {a, b, c, d}); }
MATHILDA_FUNCTION im(const Expr &a) { return call("Im", {a}); }
MATHILDA_FUNCTION li(const Expr &a) { return call("LogIntegral", {a}); }
MATHILDA_FUNCTION log(const Expr &a) { return call("Log", {a}); }
MATHILDA_FUNCTION log(const Expr &a, const Expr &b) { return call("Log", {b, a}); }
MATHILDA_FUNCTION log10(const Expr &a) { return call("Log10", {a}); }
MATHILDA_FUNCTION log2(const Expr &a) { return call("Log2", {a}); }
MATHILDA_FUNCTION loggamma(const Expr &a) { return call("LogGamma", {a}); }
MATHILDA_FUNCTION piecewise(const std::vector<Expr> &args) { return call("Piecewise", args); }
MATHILDA_FUNCTION polygamma(const Expr &a, const Expr &b) { return call("PolyGamma", {a, b}); }
MATHILDA_FUNCTION polylog(const Expr &a, const Expr &b) { return call("PolyLog", {a, b}); }
MATHILDA_FUNCTION quotient(const Expr &a, const Expr &b) { return call("Quotient", {a, b}); }
MATHILDA_FUNCTION ramp(const Expr &a) { return call("Ramp", {a}); }
MATHILDA_FUNCTION re(const Expr &a) { return call("Re", {a}); }
MATHILDA_FUNCTION sec(const Expr &a) { return call("Sec", {a}); }
MATHILDA_FUNCTION sech(const Expr &a) { return call("Sech", {a}); }
MATHILDA_FUNCTION sign(const Expr &a) { return call("Sign", {a}); }
MATHILDA_FUNCTION sin(const Expr &a) { return call("Sin", {a}); }
MATHILDA_FUNCTION sinc(const Expr &a) { return call("Sinc", {a}); }
MATHILDA_FUNCTION sinh(const Expr &a) { return call("Sinh", {a}); }
MATHILDA_FUNCTION sqrt(const Expr &a) { return call("Sqrt", {a}); }
MATHILDA_FUNCTION stieltjes_gamma(const Expr &a) { return call("StieltjesGamma", {a}); }
MATHILDA_FUNCTION surd(const Expr &a, const Expr &b) { return call("Surd", {a, b}); }
MATHILDA_FUNCTION tan(const Expr &a) { return call("Tan", {a}); }
MATHILDA_FUNCTION tanh(const Expr &a) { return call("Tanh", {a}); }
MATHILDA_FUNCTION unit_step(const Expr &a) { return call("UnitStep", {a}); }
MATHILDA_FUNCTION uppergamma(const Expr &a, const Expr &b) { return call("Gamma", {a, b}); }
MATHILDA_FUNCTION zeta(const Expr &a) { return call("Zeta", {a}); }
MATHILDA_OPERATION(factor_list, "FactorList")
MATHILDA_OPERATION(factor_square_free, "FactorSquareFree")
MATHILDA_OPERATION(factor_terms, "FactorTerms")
MATHILDA_OPERATION(multivariate_apart, "MultivariateApart")
MATHILDA_OPERATION(expand_all, "ExpandAll")
MATHILDA_OPERATION(expand_numerator, "ExpandNumerator")
MATHILDA_OPERATION(expand_denominator, "ExpandDenominator")
MATHILDA_OPERATION(power_expand, "PowerExpand")
MATHILDA_OPERATION(numerator, "Numerator")
MATHILDA_OPERATION(denominator, "Denominator")
MATHILDA_OPERATION(collect, "Collect")
MATHILDA_OPERATION(coefficient, "Coefficient")
MATHILDA_OPERATION(coefficient_list, "CoefficientList")
MATHILDA_OPERATION(exponent, "Exponent")
MATHILDA_OPERATION(variables, "Variables")
MATHILDA_OPERATION(polynomial_q, "PolynomialQ")
MATHILDA_OPERATION(polynomial_gcd, "PolynomialGCD")
MATHILDA_OPERATION(polynomial_lcm, "PolynomialLCM")
MATHILDA_OPERATION(polynomial_quotient, "PolynomialQuotient")
MATHILDA_OPERATION(polynomial_remainder, "PolynomialRemainder")
MATHILDA_OPERATION(polynomial_extended_gcd, "PolynomialExtendedGCD")
MATHILDA_OPERATION(resultant, "Resultant")
MATHILDA_OPERATION(discriminant, "Discriminant")
MATHILDA_OPERATION(trig_expand, "TrigExpand")
MATHILDA_OPERATION(trig_reduce, "TrigReduce")
MATHILDA_OPERATION(trig_factor, "TrigFactor")
MATHILDA_OPERATION(trig_to_exp, "TrigToExp")
MATHILDA_OPERATION(exp_to_trig, "ExpToTrig")
MATHILDA_OPERATION(full_simplify, "FullSimplify")
MATHILDA_OPERATION(simplify_steps, "SimplifySteps")
MATHILDA_OPERATION(refine, "Refine")
MATHILDA_OPERATION(function_expand, "FunctionExpand")
MATHILDA_OPERATION(complex_expand, "ComplexExpand")
MATHILDA_OPERATION(dot, "Dot")
MATHILDA_OPERATION(transpose, "Transpose")
MATHILDA_OPERATION(dimensions, "Dimensions")
MATHILDA_OPERATION(identity_matrix, "IdentityMatrix")
MATHILDA_OPERATION(diagonal_matrix, "DiagonalMatrix")
MATHILDA_OPERATION(tr, "Tr")
MATHILDA_OPERATION(cross, "Cross")
MATHILDA_OPERATION(outer, "Outer")
MATHILDA_OPERATION(det, "Det")
MATHILDA_OPERATION(inverse, "Inverse")
MATHILDA_OPERATION(matrix_power, "MatrixPower")
MATHILDA_OPERATION(linear_solve, "LinearSolve")
MATHILDA_OPERATION(row_reduce, "RowReduce")
MATHILDA_OPERATION(null_space, "NullSpace")
MATHILDA_OPERATION(matrix_rank, "MatrixRank")
MATHILDA_OPERATION(characteristic_polynomial, "CharacteristicPolynomial")
MATHILDA_OPERATION(eigenvalues, "Eigenvalues")
MATHILDA_OPERATION(eigenvectors, "Eigenvectors")
MATHILDA_OPERATION(eigensystem, "Eigensystem")
MATHILDA_OPERATION(matrix_exp, "MatrixExp")
MATHILDA_OPERATION(norm, "Norm")
MATHILDA_OPERATION(conjugate_transpose, "ConjugateTranspose")
MATHILDA_OPERATION(solve, "Solve")
MATHILDA_OPERATION(groebner_basis, "GroebnerBasis")
MATHILDA_OPERATION(root, "Root")
MATHILDA_OPERATION(root_reduce, "RootReduce")
MATHILDA_OPERATION(minimal_polynomial, "MinimalPolynomial")
MATHILDA_OPERATION(series, "Series")
MATHILDA_OPERATION(series_coefficient, "SeriesCoefficient")
MATHILDA_OPERATION(normal, "Normal")
MATHILDA_OPERATION(inverse_series, "InverseSeries")
MATHILDA_OPERATION(limit, "Limit")
MATHILDA_OPERATION(residue, "Residue")
MATHILDA_OPERATION(c_function, "CFunction")
MATHILDA_OPERATION(straight_line_program, "StraightLineProgram")
MATHILDA_OPERATION(horner_form, "HornerForm")
MATHILDA_OPERATION(piecewise_expand, "PiecewiseExpand")
MATHILDA_OPERATION(rationalize, "Rationalize")
MATHILDA_OPERATION(chop, "Chop")
MATHILDA_OPERATION(gcd, "GCD")
MATHILDA_OPERATION(lcm, "LCM")
MATHILDA_OPERATION(apart, "Apart")
#undef MATHILDA_FUNCTION
#undef MATHILDA_OPERATION

}  // namespace mathilda

template <> struct std::hash<mathilda::Expr> {
    std::size_t operator()(const mathilda::Expr &expr) const { return expr.hash(); }
};

#endif  // MATHILDA_HPP
