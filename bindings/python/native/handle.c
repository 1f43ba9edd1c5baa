/* The owner of an expression: its arithmetic operators, and what can be read from it. */
#include "native.h"

#include <string.h>

/* The nodes of DirectedInfinity[1]. */
#define INFINITY_SIZE 2
#define LARGEST_KEPT_INTEGER 16

typedef struct {
    PyObject_HEAD
    mathilda_expr *expr;
} Handle;

PyObject *wrap(mathilda_expr *expr) {
    Handle *self = (Handle *)PyType_GenericAlloc((PyTypeObject *)hooks.expr_class, 0);
    if (self) self->expr = expr;
    else mathilda_expr_free(expr);
    return (PyObject *)self;
}

const mathilda_expr *unwrap(PyObject *object) {
    bool is_handle = (PyObject *)Py_TYPE(object) == hooks.expr_class || PyObject_TypeCheck(object, (PyTypeObject *)handle_class);
    return is_handle ? ((Handle *)object)->expr : NULL;
}

static void handle_dealloc(Handle *self) {
    mathilda_expr_free(self->expr);
    release_instance((PyObject *)self);
}

static PyObject *new_integer(long long value) {
    const mathilda_expr *none[2] = {0};
    Request request = {.operation = INTEGER, .exprs = none, .integers = {value}};
    return perform_alone(&request);
}

/* Exponents and coefficients are mostly small, and making one takes as long as the operation on it. */
static PyObject *integer(long long value) {
    static PyObject *kept[2 * LARGEST_KEPT_INTEGER + 1];
    if (value < -LARGEST_KEPT_INTEGER || value > LARGEST_KEPT_INTEGER) return new_integer(value);
    PyObject **slot = &kept[value + LARGEST_KEPT_INTEGER];
    if (*slot) return Py_NewRef(*slot);
    PyObject *made = new_integer(value);
    /* Another thread may have had the GIL meanwhile. */
    if (!*slot) *slot = Py_XNewRef(made);
    return made;
}

/* An expression, or None for what does not convert. */
static PyObject *converted(PyObject *value) {
    if (unwrap(value)) return Py_NewRef(value);
    if (PyLong_CheckExact(value)) {
        int overflow;
        long long number = PyLong_AsLongLongAndOverflow(value, &overflow);
        if (!overflow) return integer(number);
    }
    return PyObject_CallFunctionObjArgs(hooks.convert, value, NULL);
}

static PyObject *operate(Operation operation, PyObject *left, PyObject *right) {
    PyObject *a = converted(left), *result = NULL;
    PyObject *b = a ? converted(right) : NULL;
    if (b) {
        const mathilda_expr *exprs[] = {unwrap(a), unwrap(b)};
        Request request = {.operation = operation, .exprs = exprs, .count = 2};
        result = exprs[0] && exprs[1] ? perform_alone(&request) : Py_NewRef(Py_NotImplemented);
    }
    Py_XDECREF(a);
    Py_XDECREF(b);
    return result;
}

static PyObject *add(PyObject *a, PyObject *b) { return operate(ADD, a, b); }
static PyObject *subtract(PyObject *a, PyObject *b) { return operate(SUBTRACT, a, b); }
static PyObject *multiply(PyObject *a, PyObject *b) { return operate(MULTIPLY, a, b); }
static PyObject *divide(PyObject *a, PyObject *b) { return operate(DIVIDE, a, b); }
static PyObject *power(PyObject *a, PyObject *b, PyObject *modulus) {
    return modulus == Py_None ? operate(POWER, a, b) : Py_NewRef(Py_NotImplemented);
}

/* Each reader gives None where the expression is not of the kind. */

static PyObject *read_kind(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    mathilda_kind kind;
    return mathilda_expr_kind(unwrap(self), &kind) ? Py_NewRef(Py_None) : PyLong_FromLong(kind);
}

static PyObject *read_head(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    mathilda_expr *head;
    return mathilda_expr_head(unwrap(self), &head) ? Py_NewRef(Py_None) : wrap(head);
}

static PyObject *parts(PyObject *self, size_t count, mathilda_status (*select)(const mathilda_expr *, size_t, mathilda_expr **)) {
    PyObject *all = PyTuple_New((Py_ssize_t)count);
    for (size_t at = 0; all && at < count; at++) {
        mathilda_expr *expr;
        if (select(unwrap(self), at, &expr)) {
            Py_DECREF(all);
            return Py_NewRef(Py_None);
        }
        PyObject *part = wrap(expr);
        if (!part || PyTuple_SetItem(all, (Py_ssize_t)at, part)) Py_CLEAR(all);
    }
    return all;
}

static PyObject *read_args(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    size_t count;
    return mathilda_expr_argument_count(unwrap(self), &count) ? Py_NewRef(Py_None) : parts(self, count, mathilda_expr_argument);
}

static PyObject *read_number_parts(PyObject *self, PyObject *Py_UNUSED(nothing)) { return parts(self, 2, mathilda_expr_number_part); }

static PyObject *read_text(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    char *raw;
    size_t length;
    if (mathilda_expr_text(unwrap(self), &raw, &length)) return Py_NewRef(Py_None);
    PyObject *text = PyUnicode_FromStringAndSize(raw, (Py_ssize_t)length);
    mathilda_string_free(raw);
    return text;
}

static PyObject *read_int64(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    int64_t value;
    return mathilda_expr_to_int64(unwrap(self), &value) ? Py_NewRef(Py_None) : PyLong_FromLongLong(value);
}

static PyObject *read_float(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    double value;
    return mathilda_expr_to_double(unwrap(self), &value) ? Py_NewRef(Py_None) : PyFloat_FromDouble(value);
}

static PyObject *read_complex(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    double re, im;
    return mathilda_expr_to_complex(unwrap(self), &re, &im) ? Py_NewRef(Py_None) : PyComplex_FromDoubles(re, im);
}

static PyObject *read_hash(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    uint64_t hash;
    return mathilda_expr_hash(unwrap(self), &hash) ? Py_NewRef(Py_None) : PyLong_FromUnsignedLongLong(hash);
}

static PyObject *read_tree_size(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    uint64_t size;
    return mathilda_expr_sizes(unwrap(self), &size, NULL) ? Py_NewRef(Py_None) : PyLong_FromUnsignedLongLong(size);
}

static PyObject *read_graph_size(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    uint64_t size;
    return mathilda_expr_sizes(unwrap(self), NULL, &size) ? Py_NewRef(Py_None) : PyLong_FromUnsignedLongLong(size);
}

static PyObject *read_order(PyObject *self, PyObject *other) {
    int32_t order;
    return mathilda_expr_compare(unwrap(self), unwrap(other), &order) ? Py_NewRef(Py_None) : PyLong_FromLong(order);
}

static PyObject *read_equality(PyObject *self, PyObject *other) {
    bool is_equal;
    return PyBool_FromLong(!mathilda_expr_equal(unwrap(self), unwrap(other), &is_equal) && is_equal);
}

static bool is_truth_value(const mathilda_expr *symbol) {
    char *name;
    size_t length;
    if (mathilda_expr_text(symbol, &name, &length)) return false;
    bool is_one = !strcmp(name, "True") || !strcmp(name, "False");
    mathilda_string_free(name);
    return is_one;
}

/* What may equal one of Python's values must hash as that does, which the subclass sees to. The infinities are calls. */
static Py_hash_t handle_hash(PyObject *self) {
    const mathilda_expr *expr = unwrap(self);
    mathilda_kind kind = MATHILDA_KIND_INTEGER;
    uint64_t size = 0, hash = 0;
    mathilda_expr_kind(expr, &kind);
    bool is_large_call = kind == MATHILDA_KIND_CALL && !mathilda_expr_sizes(expr, &size, NULL) && size > INFINITY_SIZE;
    if (is_large_call || (kind == MATHILDA_KIND_SYMBOL && !is_truth_value(expr))) {
        mathilda_expr_hash(expr, &hash);
        /* A hash of -1 means an error. */
        return (Py_hash_t)(hash & PY_SSIZE_T_MAX);
    }
    PyObject *value = PyObject_CallMethod(self, "_hash_as_value", NULL);
    Py_hash_t result = value ? PyLong_AsSsize_t(value) : -1;
    Py_XDECREF(value);
    return result;
}

static PyMethodDef methods[] = {
    {"_kind", read_kind, METH_NOARGS, NULL},
    {"_head", read_head, METH_NOARGS, NULL},
    {"_args", read_args, METH_NOARGS, NULL},
    {"_number_parts", read_number_parts, METH_NOARGS, NULL},
    {"_text", read_text, METH_NOARGS, NULL},
    {"_int64", read_int64, METH_NOARGS, NULL},
    {"_float", read_float, METH_NOARGS, NULL},
    {"_complex", read_complex, METH_NOARGS, NULL},
    {"_hash", read_hash, METH_NOARGS, NULL},
    {"_tree_size", read_tree_size, METH_NOARGS, NULL},
    {"_graph_size", read_graph_size, METH_NOARGS, NULL},
    {"_order", read_order, METH_O, NULL},
    {"_equals", read_equality, METH_O, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_dealloc, handle_dealloc}, {Py_tp_methods, methods}, {Py_nb_add, add}, {Py_nb_subtract, subtract},
    {Py_nb_multiply, multiply}, {Py_nb_true_divide, divide}, {Py_nb_power, power}, {Py_tp_hash, handle_hash}, {0},
};

PyType_Spec handle_spec = {"mathilda._native.Handle", sizeof(Handle), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
