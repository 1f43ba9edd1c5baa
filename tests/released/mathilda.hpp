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

    Context() : handle_(mathilda_context_new(), mathilda_context_free) {
        if (!handle_) throw Error(MATHILDA_INTERNAL, "a context cannot be made");
    }
    /// The calling thread's own context.
    static Context &current() {
        thread_local Context context;
        return context;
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

}  // namespace mathilda

template <> struct std::hash<mathilda::Expr> {
    std::size_t operator()(const mathilda::Expr &expr) const { return expr.hash(); }
};

#endif  // MATHILDA_HPP
