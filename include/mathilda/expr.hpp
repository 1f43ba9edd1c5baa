// Expressions and errors. Include mathilda.hpp, which completes it.
#ifndef MATHILDA_EXPR_HPP
#define MATHILDA_EXPR_HPP

#include "../mathilda.h"

#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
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
    Infix = MATHILDA_FORM_INFIX,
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
    Memory = MATHILDA_LIMIT_MEMORY,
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
    /// Goes over the arguments, as long as the expression lives.
    struct Iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = Expr;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = Expr;

        const Expr *whole;
        std::size_t index;

        Expr operator*() const { return (*whole)[index]; }
        Iterator &operator++() {
            ++index;
            return *this;
        }
        Iterator operator++(int) { return {whole, index++}; }
        bool operator==(const Iterator &other) const { return index == other.index; }
        bool operator!=(const Iterator &other) const { return index != other.index; }
    };
    Iterator begin() const { return {this, 0}; }
    Iterator end() const { return {this, size()}; }
    /// The expression with a function applied to each argument.
    Expr map(const std::function<Expr(const Expr &)> &function) const;
    /// Whether a part matches a pattern, which may be a plain expression.
    bool has(const Expr &pattern) const;
    /// The values of a pattern's variables, each after its symbol, if the whole expression matches.
    std::optional<std::vector<std::pair<Expr, Expr>>> match(const Expr &pattern) const;
    std::vector<Expr> free_symbols() const { return adopt(read(mathilda_expr_free_symbols, get())).args(); }

    bool is_integer() const { return kind() == Kind::Integer; }
    bool is_rational() const { return is_integer() || kind() == Kind::Rational; }
    bool is_number() const { return is_rational() || kind() == Kind::Real || kind() == Kind::Complex; }
    bool is_symbol() const { return kind() == Kind::Symbol; }
    /// Whether this is a call of a function, such as "Plus" or "Sin".
    bool is_call(std::string_view name) const { return kind() == Kind::Call && head().is_symbol() && head().text() == name; }
    bool is_polynomial(const Expr &variable) const;
    /// The highest and lowest exponents of a variable, after expansion. Both are 0 for zero.
    Expr degree(const Expr &variable) const;
    Expr ldegree(const Expr &variable) const;
    /// The two parts of the expression as one fraction in lowest terms.
    std::pair<Expr, Expr> numer_denom() const;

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

}  // namespace mathilda

#endif  // MATHILDA_EXPR_HPP
