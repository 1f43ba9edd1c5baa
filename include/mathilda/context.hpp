// Contexts, and what they give beside expressions. Include mathilda.hpp, which completes it.
#ifndef MATHILDA_CONTEXT_HPP
#define MATHILDA_CONTEXT_HPP

#include "expr.hpp"

#include <exception>
#include <limits>

namespace mathilda {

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
    /// Returns true to cancel the running call.
    using Poll = std::function<bool()>;
    /// What describe() says of a function. Any member may be empty.
    struct Description {
        /// For each argument a function, such as `eval("2 #1 &")`.
        std::vector<Expr> derivatives;
        /// For N and compiled expressions, on any thread. NaN or an exception means that there is no value.
        std::function<double(const double *arguments, std::size_t count)> numeric;
        std::string c_name, tex;
    };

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
    Expr parse_infix(std::string_view source) { return invoke(mathilda_parse_infix, source.data(), source.size(), nullptr, std::size_t{0}); }
    /// Any other variable or unknown function than those of `names` is an error.
    Expr parse_infix(std::string_view source, const std::vector<std::string> &names) {
        std::vector<const char *> texts;
        for (const std::string &name : names) texts.push_back(detail::terminated(name));
        texts.push_back(nullptr);  // An empty list has an address too.
        return invoke(mathilda_parse_infix, source.data(), source.size(), texts.data(), names.size());
    }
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

    /// Gives a function with a name of any spelling its derivatives, its values on doubles, and its names.
    void describe(const std::string &name, const Description &description) {
        using Numeric = decltype(Description::numeric);
        const mathilda_numeric_function value = [](const double *arguments, std::size_t count, void *data) noexcept {
            try {
                return (*static_cast<Numeric *>(data))(arguments, count);
            } catch (...) {
                return std::numeric_limits<double>::quiet_NaN();
            }
        };
        const auto destroy = [](void *data) { delete static_cast<Numeric *>(data); };
        const auto given = [](const std::string &text) { return text.empty() ? nullptr : detail::terminated(text); };
        const char *text = detail::terminated(name), *c_name = given(description.c_name), *tex = given(description.tex);
        const auto derivatives = handles(description.derivatives);
        check(mathilda_describe_function(get(), text, derivatives.data(), derivatives.size(), c_name, tex,
                                         description.numeric ? value : nullptr, new Numeric(description.numeric), destroy));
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

    /// Has each call run a function every few milliseconds, on the calling thread. If that throws, the call is
    /// cancelled. It must not use this context. An empty function removes the poll.
    void set_poll(Poll poll) {
        if (!poll) return check(mathilda_context_set_poll(get(), nullptr, nullptr, nullptr));
        const auto ask = [](void *data) noexcept -> bool {
            try {
                return (*static_cast<Poll *>(data))();
            } catch (...) {
                return true;
            }
        };
        const auto destroy = [](void *data) { delete static_cast<Poll *>(data); };
        check(mathilda_context_set_poll(get(), ask, new Poll(std::move(poll)), destroy));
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

}  // namespace mathilda

#endif  // MATHILDA_CONTEXT_HPP
