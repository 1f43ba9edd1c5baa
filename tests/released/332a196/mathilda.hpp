// Value types over the C ABI of mathilda.h, for C++17.
//
// Operators and free functions compute in a context of the calling thread, Context::current().
// Make a Context of your own for separate definitions and limits.
#ifndef MATHILDA_HPP
#define MATHILDA_HPP

#include "mathilda.h"

#include <complex>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace mathilda {

/// A failed call. what() is the library's message.
class Error : public std::runtime_error {
public:
    Error(mathilda_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    mathilda_status status() const noexcept { return status_; }

private:
    mathilda_status status_;
};

enum class Form : mathilda_form {
    Input = MATHILDA_FORM_INPUT,
    Full = MATHILDA_FORM_FULL,
    TeX = MATHILDA_FORM_TEX,
    C = MATHILDA_FORM_C,
};

enum class Kind : mathilda_kind {
    Integer = MATHILDA_KIND_INTEGER,
    Rational = MATHILDA_KIND_RATIONAL,
    Real = MATHILDA_KIND_REAL,
    Complex = MATHILDA_KIND_COMPLEX,
    Symbol = MATHILDA_KIND_SYMBOL,
    String = MATHILDA_KIND_STRING,
    Call = MATHILDA_KIND_CALL,
};

enum class Limit : mathilda_limit {
    Depth = MATHILDA_LIMIT_DEPTH,
    Recursion = MATHILDA_LIMIT_RECURSION,
    Iterations = MATHILDA_LIMIT_ITERATIONS,
    IntegerBits = MATHILDA_LIMIT_INTEGER_BITS,
    Size = MATHILDA_LIMIT_SIZE,
};

enum class Verdict : mathilda_verdict {
    Unknown = MATHILDA_VERDICT_UNKNOWN,
    Proven = MATHILDA_VERDICT_PROVEN,
    Refuted = MATHILDA_VERDICT_REFUTED,
};

namespace detail {

inline void require(mathilda_status status, const char *message) {
    if (status != MATHILDA_OK) throw Error(status, message);
}

using Text = std::unique_ptr<char, decltype(&mathilda_string_free)>;

/// C would read only the part before a zero byte.
inline const char *terminated(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(MATHILDA_BAD_ARGUMENT, "the text has a zero byte");
    return text.c_str();
}

}  // namespace detail

/// An immutable expression. Copies share their structure, and can cross threads.
class Expr {
public:
    Expr() : Expr(0) {}
    template <class T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>, int> = 0>
    Expr(T value) : Expr(from_integer(value)) {}
    template <class T, std::enable_if_t<std::is_floating_point_v<T>, int> = 0>
    Expr(T value) : Expr(from_double(static_cast<double>(value))) {}

    /// Takes ownership of a handle.
    static Expr adopt(mathilda_expr *handle) { return Expr(Handle(handle, mathilda_expr_free)); }
    /// Copies a handle that stays the caller's.
    static Expr copy(const mathilda_expr *handle) { return adopt(read(mathilda_expr_clone, handle, "the handle is NULL")); }
    const mathilda_expr *get() const noexcept { return handle_.get(); }

    Kind kind() const { return Kind(read(mathilda_expr_kind, get())); }
    Expr head() const { return adopt(read(mathilda_expr_head, get())); }
    /// The count of arguments.
    std::size_t size() const { return read(mathilda_expr_argument_count, get()); }
    /// An argument, counted from 0.
    Expr operator[](std::size_t index) const { return part(mathilda_expr_argument, index, "there is no such argument"); }
    std::vector<Expr> args() const {
        std::vector<Expr> all;
        for (std::size_t index = 0, count = size(); index < count; ++index) all.push_back((*this)[index]);
        return all;
    }
    /// The numerator and denominator of a rational, or the two parts of a complex number.
    std::pair<Expr, Expr> number_parts() const {
        const char *message = "the expression is not a rational or a complex number";
        return {part(mathilda_expr_number_part, 0, message), part(mathilda_expr_number_part, 1, message)};
    }
    std::int64_t to_int64() const { return read(mathilda_expr_to_int64, get(), "the expression is not an integer of 64 bits"); }
    double to_double() const { return read(mathilda_expr_to_double, get(), "the expression is not a real number"); }
    std::complex<double> to_complex() const {
        double re = 0, im = 0;
        detail::require(mathilda_expr_to_complex(get(), &re, &im), "the expression is not a number");
        return {re, im};
    }
    /// The name of a symbol, or the contents of a string.
    std::string text() const {
        char *raw = nullptr;
        std::size_t length = 0;
        detail::require(mathilda_expr_text(get(), &raw, &length), "the expression is not a symbol or a string");
        return {detail::Text(raw, mathilda_string_free).get(), length};
    }
    std::string to_string(Form form = Form::Input) const;
    std::size_t hash() const { return static_cast<std::size_t>(read(mathilda_expr_hash, get())); }

    /// Comparisons are of structure, in the canonical order. For values, see check_equal.
    friend bool operator==(const Expr &a, const Expr &b) {
        bool equal = false;
        detail::require(mathilda_expr_equal(a.get(), b.get(), &equal), moved);
        return equal;
    }
    friend bool operator<(const Expr &a, const Expr &b) {
        std::int32_t order = 0;
        detail::require(mathilda_expr_compare(a.get(), b.get(), &order), moved);
        return order < 0;
    }
    friend bool operator!=(const Expr &a, const Expr &b) { return !(a == b); }
    friend bool operator>(const Expr &a, const Expr &b) { return b < a; }
    friend bool operator<=(const Expr &a, const Expr &b) { return !(b < a); }
    friend bool operator>=(const Expr &a, const Expr &b) { return !(a < b); }
    friend std::ostream &operator<<(std::ostream &out, const Expr &expr) { return out << expr.to_string(); }

private:
    using Handle = std::shared_ptr<mathilda_expr>;
    static constexpr const char *moved = "the expression has been moved from";

    explicit Expr(Handle handle) : handle_(std::move(handle)) {}
    template <class T> static Expr from_integer(T value);
    static Expr from_double(double value);

    template <class T>
    static T read(mathilda_status (*property)(const mathilda_expr *, T *), const mathilda_expr *handle,
                  const char *message = moved) {
        T value{};
        detail::require(property(handle, &value), message);
        return value;
    }
    Expr part(decltype(&mathilda_expr_argument) select, std::size_t index, const char *message) const {
        mathilda_expr *result = nullptr;
        detail::require(select(get(), index, &result), message);
        return adopt(result);
    }

    Handle handle_;
};

/// The answer of check_equal. After a refutation, `point` is a list of rules at which the two differ.
struct Equality {
    Verdict verdict;
    std::optional<Expr> point;
};

/// An expression as a program over doubles. Any number of threads may use one at once.
class Compiled {
public:
    /// Takes ownership of a handle.
    explicit Compiled(mathilda_compiled *handle) : handle_(handle, mathilda_compiled_free) {
        detail::require(mathilda_compiled_shape(handle, &inputs_, &outputs_), "the handle is NULL");
    }
    std::size_t input_count() const noexcept { return inputs_; }
    std::size_t output_count() const noexcept { return outputs_; }
    /// Each array holds `count` points, one after another.
    void evaluate(std::size_t count, const double *inputs, double *outputs) const {
        detail::require(mathilda_compiled_evaluate(handle_.get(), count, inputs, outputs), "an array is NULL, or the two overlap");
    }
    std::vector<double> operator()(const std::vector<double> &points) const {
        const std::size_t count = inputs_ ? points.size() / inputs_ : 1;
        if (count * inputs_ != points.size()) throw Error(MATHILDA_BAD_ARGUMENT, "each point needs one value per variable");
        std::vector<double> values(count * outputs_);
        evaluate(count, points.data(), values.data());
        return values;
    }

private:
    std::shared_ptr<mathilda_compiled> handle_;
    std::size_t inputs_ = 0, outputs_ = 0;
};

/// Definitions and limits. It serves one thread at a time, except for cancel().
class Context {
public:
    /// Gets the evaluated arguments, and returns nothing to leave the call as it is.
    using Function = std::function<std::optional<Expr>(const std::vector<Expr> &)>;
    using Printer = std::function<void(std::string_view)>;

    Context() : handle_(mathilda_context_new(), mathilda_context_free) {
        if (!handle_) throw Error(MATHILDA_INTERNAL, "a context cannot be made");
    }
    /// The calling thread's own context. Destructors that run after it is gone get a new one.
    static Context &current() {
        thread_local Context *context = nullptr;
        struct Owner {
            ~Owner() { delete std::exchange(context, nullptr); }
        };
        thread_local bool has_had_owner = false;
        if (!context) context = new Context;
        if (!std::exchange(has_had_owner, true)) {
            thread_local Owner owner;
        }
        return *context;
    }
    mathilda_context *get() const noexcept { return handle_.get(); }

    /// Calls a function of mathilda.h that takes a context first and gives an expression last.
    template <class F, class... Args> Expr invoke(F function, Args... args) {
        mathilda_expr *result = nullptr;
        check(function(get(), args..., &result));
        return Expr::adopt(result);
    }

    Expr eval(std::string_view source) { return invoke(mathilda_eval_n, source.data(), source.size()); }
    Expr parse(std::string_view source) { return invoke(mathilda_parse_n, source.data(), source.size()); }
    Expr evaluate(const Expr &expr) { return invoke(mathilda_evaluate, expr.get()); }
    Expr call(const Expr &head, const std::vector<Expr> &args) {
        return invoke(mathilda_call, head.get(), handles(args).data(), args.size());
    }
    Expr together(const Expr &expr) { return invoke(mathilda_together, expr.get()); }
    Expr cancel(const Expr &expr) { return invoke(mathilda_cancel, expr.get()); }
    Expr expand(const Expr &expr) { return invoke(mathilda_expand, expr.get()); }
    Expr factor(const Expr &expr) { return invoke(mathilda_factor, expr.get()); }
    Expr approximate(const Expr &expr) { return invoke(mathilda_approximate, expr.get()); }
    Expr simplify(const Expr &expr, const std::optional<Expr> &assumptions = {}) {
        return invoke(mathilda_simplify, expr.get(), assumptions ? assumptions->get() : nullptr);
    }
    Expr differentiate(const Expr &expr, const Expr &variable) { return invoke(mathilda_differentiate, expr.get(), variable.get()); }
    Expr substitute(const Expr &expr, const std::vector<std::pair<Expr, Expr>> &rules) {
        std::vector<const mathilda_expr *> patterns, values;
        for (const auto &rule : rules) {
            patterns.push_back(rule.first.get());
            values.push_back(rule.second.get());
        }
        return invoke(mathilda_substitute, expr.get(), patterns.data(), values.data(), rules.size());
    }
    Equality check_equal(const Expr &a, const Expr &b, const std::optional<Expr> &assumptions = {}) {
        mathilda_verdict verdict = MATHILDA_VERDICT_UNKNOWN;
        mathilda_expr *point = nullptr;
        check(mathilda_check_equal(get(), a.get(), b.get(), assumptions ? assumptions->get() : nullptr, &verdict, &point));
        return {Verdict(verdict), point ? std::optional<Expr>(Expr::adopt(point)) : std::nullopt};
    }
    Compiled compile(const Expr &expr, const std::vector<Expr> &variables) {
        mathilda_compiled *result = nullptr;
        check(mathilda_compile(get(), expr.get(), handles(variables).data(), variables.size(), &result));
        return Compiled(result);
    }
    std::string format(const Expr &expr, Form form = Form::Input) {
        char *raw = nullptr;
        check(mathilda_format(get(), expr.get(), mathilda_form(form), &raw));
        return detail::Text(raw, mathilda_string_free).get();
    }

    /// Makes a function callable as `name[...]`. If it throws an Error, its status counts as in
    /// mathilda_function. Any other exception ends the evaluation as an Error with its message.
    void define(const std::string &name, Function function) {
        const char *text = detail::terminated(name);
        const auto destroy = [](void *data) { delete static_cast<Function *>(data); };
        check(mathilda_register_function(get(), text, dispatch, new Function(std::move(function)), destroy));
    }

    /// Hands each line of `Print` to a function, with no line end. If that throws, the evaluation fails.
    void set_printer(Printer printer) {
        const auto print = [](const char *line, std::size_t length, void *data) noexcept -> mathilda_status {
            try {
                (*static_cast<Printer *>(data))({line, length});
                return MATHILDA_OK;
            } catch (...) {
                return MATHILDA_INTERNAL;
            }
        };
        const auto destroy = [](void *data) { delete static_cast<Printer *>(data); };
        check(mathilda_context_set_printer(get(), print, new Printer(std::move(printer)), destroy));
    }

    /// The warnings of the last computation.
    std::vector<std::string> warnings() const {
        std::vector<std::string> all;
        while (const char *warning = mathilda_warning(get(), all.size())) all.emplace_back(warning);
        return all;
    }
    void set_timeout(double seconds) { check(mathilda_context_set_timeout(get(), seconds)); }
    void set_limit(Limit limit, std::uint64_t value) { check(mathilda_context_set_limit(get(), mathilda_limit(limit), value)); }
    void set_threads(std::size_t count) { check(mathilda_context_set_threads(get(), count)); }
    /// Stops the running call, from any thread.
    void cancel() const noexcept { mathilda_context_cancel(get()); }

private:
    void check(mathilda_status status) const { detail::require(status, mathilda_error_message(get())); }

    static std::vector<const mathilda_expr *> handles(const std::vector<Expr> &exprs) {
        std::vector<const mathilda_expr *> all;
        for (const Expr &expr : exprs) all.push_back(expr.get());
        return all;
    }

    static mathilda_status dispatch(mathilda_context *context, const mathilda_expr *const *arguments, std::size_t count,
                                    void *data, mathilda_expr **result) noexcept {
        try {
            std::vector<Expr> args;
            for (std::size_t index = 0; index < count; ++index) args.push_back(Expr::copy(arguments[index]));
            const std::optional<Expr> value = (*static_cast<Function *>(data))(args);
            return value ? mathilda_expr_clone(value->get(), result) : MATHILDA_OK;
        } catch (const Error &error) {
            mathilda_set_error_message(context, error.what());
            return error.status();
        } catch (const std::exception &error) {
            mathilda_set_error_message(context, error.what());
        } catch (...) {
            mathilda_set_error_message(context, "the host's function threw an exception");
        }
        return MATHILDA_INTERNAL;
    }

    std::unique_ptr<mathilda_context, decltype(&mathilda_context_free)> handle_;
};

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

// As templates, these yield to a function of the same name that the host has written.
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
MATHILDA_OPERATION(solve, "Solve")
MATHILDA_OPERATION(series, "Series")
MATHILDA_OPERATION(series_coefficient, "SeriesCoefficient")
MATHILDA_OPERATION(normal, "Normal")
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
