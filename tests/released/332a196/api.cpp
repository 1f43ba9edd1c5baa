// The C++ header.
#include "check.h"
#include <mathilda.hpp>
#include <map>
#include <sstream>
#include <unordered_set>

using mathilda::Expr;

template <class F> static bool throws(mathilda_status status, const char *text, F action) {
    try {
        action();
    } catch (const mathilda::Error &error) {
        return error.status() == status && strstr(error.what(), text);
    }
    return false;
}

static void values() {
    const Expr x = mathilda::symbol("x");
    Expr sum;
    for (int k : {1, -1}) sum += 1 / (x + k);
    std::ostringstream out;
    out << together(sum) << "; " << -x * 0.5 << "; " << Expr(UINT64_MAX) << "; " << mathilda::rational(2, 4);
    CHECK(out.str() == "(2 x)/(-1 + x^2); -0.5 x; 18446744073709551615; 1/2");
    CHECK(factor(expand(pow(x + 1, 2))) == pow(1 + x, 2) && cancel((x * x - 1) / (x - 1)) != x);
    CHECK(substitute(differentiate(pow(x, 3), x), {{x, 2}}).to_int64() == 12);
    CHECK(approximate(mathilda::call("Sqrt", {-0.25})).to_complex().imag() == 0.5);
    CHECK(sum.kind() == mathilda::Kind::Call && sum.head().text() == "Plus" && sum.args().at(1) == sum[1]);
    CHECK(mathilda::string("x + x").text() == "x + x" && (x / 2).to_string(mathilda::Form::TeX) == "\\frac{x}{2}");
    CHECK((std::unordered_set<Expr>{x, x + 0, sum}.size() == 2) && (std::map<Expr, int>{{x, 1}, {3, 2}}.begin()->second == 2));
    CHECK((compile(x * x, {x})({2, 3}) == std::vector<double>{4, 9}));

    const Expr root = mathilda::eval("Sqrt[x^2]");
    CHECK(simplify(root, mathilda::eval("x < 0")) == -x);
    CHECK(check_equal(root, x).verdict == mathilda::Verdict::Refuted && check_equal(root, x).point->size() == 1);
}

// The host's own, from before the header had one.
static Expr cosh(const Expr &) { return 7; }

static void named_functions() {
    const Expr x = mathilda::symbol("x");
    CHECK(simplify(pow(sin(x), 2) + pow(cos(x), 2)) == 1 && cosh(x) == 7);
    CHECK(mathilda::log(8, 2) == 3 && atan2(x, 1) == mathilda::eval("ArcTan[1, x]") && mathilda::max({x, 1, 2}).size() == 2);
    CHECK(apart(1 / (x * (x + 1)), x) == 1 / x - 1 / (x + 1) && coefficient(pow(x + 1, 4), x, 2) == 6);
    CHECK(mathilda::det(mathilda::eval("{{x, 1}, {1, x}}")) == x * x - 1);
    CHECK(mathilda::c_function(mathilda::string("f"), x, x * x).to_string().find("x*x") != std::string::npos);
}

static void errors() {
    mathilda::Context context;
    CHECK(throws(MATHILDA_SYNTAX, "line 1, column 4", [&] { context.eval("1 +"); }));
    CHECK(throws(MATHILDA_BAD_ARGUMENT, "not a name", [] { mathilda::symbol("x y"); }));
    CHECK(throws(MATHILDA_BAD_ARGUMENT, "no such argument", [] { Expr(1)[0]; }));
    CHECK(throws(MATHILDA_BAD_ARGUMENT, "no form for Hold", [&] { context.eval("Hold[x]").to_string(mathilda::Form::C); }));
    CHECK(context.eval("1/0").to_string() == "ComplexInfinity" && context.warnings().size() == 1);
    context.define("first", [](const std::vector<Expr> &args) { return args.at(0) + 1; });
    CHECK(context.eval("first[2]") == 3);
    CHECK(throws(MATHILDA_INTERNAL, "range", [&] { context.eval("first[]"); }));
    context.set_limit(mathilda::Limit::Size, 100);
    CHECK(throws(MATHILDA_LIMIT, "size limit", [&] { context.eval("Range[1000]"); }));
}

int main() {
    values();
    named_functions();
errors();
}
