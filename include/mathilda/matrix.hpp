// A dense matrix of expressions. It has its own header, so that a host may have a Matrix too.
#ifndef MATHILDA_MATRIX_HPP
#define MATHILDA_MATRIX_HPP

#include "../mathilda.hpp"

#include <initializer_list>

namespace mathilda {

/// It computes in Context::current(). An operation with no result, as for shapes that do not fit, throws an Error.
class Matrix {
public:
    /// A matrix of zeros.
    Matrix(std::size_t rows, std::size_t columns) : rows_(rows, std::vector<Expr>(columns)) { check_shape(); }
    Matrix(std::initializer_list<std::initializer_list<Expr>> rows) : rows_(rows.begin(), rows.end()) { check_shape(); }
    /// From a list of rows, or from a list of entries as a column.
    static Matrix from(const Expr &list) {
        if (!list.is_call("List")) throw Error(MATHILDA_BAD_ARGUMENT, "a matrix is made from a list");
        Matrix made;
        for (const Expr &row : list.args()) made.rows_.push_back(row.is_call("List") ? row.args() : std::vector<Expr>{row});
        made.check_shape();
        return made;
    }
    static Matrix identity(std::size_t size) { return from(identity_matrix(size)); }

    std::size_t rows() const noexcept { return rows_.size(); }
    std::size_t cols() const noexcept { return rows_.empty() ? 0 : rows_.front().size(); }
    /// An entry, counted from 0.
    Expr &operator()(std::size_t row, std::size_t column) { return rows_.at(row).at(column); }
    const Expr &operator()(std::size_t row, std::size_t column) const { return rows_.at(row).at(column); }
    /// The list of the rows.
    Expr to_expr() const {
        std::vector<Expr> lists;
        for (const auto &row : rows_) lists.push_back(call("List", row));
        return call("List", lists);
    }

    Matrix map(const std::function<Expr(const Expr &)> &function) const {
        Matrix mapped = *this;
        for (auto &row : mapped.rows_) {
            for (Expr &entry : row) entry = function(entry);
        }
        return mapped;
    }
    Matrix transpose() const { return from(computed("Transpose", {to_expr()})); }
    Expr det() const { return computed("Det", {to_expr()}); }
    Matrix inverse() const { return from(computed("Inverse", {to_expr()})); }
    /// An X with `*this * X == right`.
    Matrix solve(const Matrix &right) const { return from(computed("LinearSolve", {to_expr(), right.to_expr()})); }
    /// A row for each entry of this column or row, with its derivatives.
    Matrix jacobian(const std::vector<Expr> &variables) const {
        if (rows() != 1 && cols() != 1) throw Error(MATHILDA_BAD_ARGUMENT, "a Jacobian needs a column or a row");
        return from(computed("D", {call("Flatten", {to_expr()}), call("List", {call("List", variables)})}));
    }

    friend Matrix operator+(const Matrix &a, const Matrix &b) {
        if (a.rows() != b.rows() || a.cols() != b.cols()) throw Error(MATHILDA_BAD_ARGUMENT, "the matrices differ in shape");
        return from(a.to_expr() + b.to_expr());
    }
    friend Matrix operator*(const Matrix &a, const Matrix &b) { return from(computed("Dot", {a.to_expr(), b.to_expr()})); }
    friend Matrix operator*(const Expr &factor, const Matrix &a) { return from(factor * a.to_expr()); }
    friend Matrix operator*(const Matrix &a, const Expr &factor) { return factor * a; }
    friend Matrix operator/(const Matrix &a, const Expr &divisor) { return from(a.to_expr() / divisor); }
    friend Matrix operator-(const Matrix &a) { return Expr(-1) * a; }
    friend Matrix operator-(const Matrix &a, const Matrix &b) { return a + -b; }
    friend bool operator==(const Matrix &a, const Matrix &b) { return a.rows_ == b.rows_; }
    friend bool operator!=(const Matrix &a, const Matrix &b) { return !(a == b); }
    friend std::ostream &operator<<(std::ostream &out, const Matrix &a) { return out << a.to_expr(); }

private:
    Matrix() = default;

    void check_shape() const {
        if (!cols()) throw Error(MATHILDA_BAD_ARGUMENT, "a matrix needs an entry");
        for (const auto &row : rows_) {
            if (row.size() != cols()) throw Error(MATHILDA_BAD_ARGUMENT, "the rows differ in length");
        }
    }
    /// The language leaves a call that has no result as it is, and warns.
    static Expr computed(const char *name, const std::vector<Expr> &args) {
        const Expr result = Context::current().call(symbol(name), args);
        if (!result.is_call(name)) return result;
        const char *warning = mathilda_warning(Context::current().get(), 0);
        throw Error(MATHILDA_BAD_ARGUMENT, warning ? warning : std::string(name) + " has no result");
    }

    std::vector<std::vector<Expr>> rows_;
};

}  // namespace mathilda

#endif  // MATHILDA_MATRIX_HPP
