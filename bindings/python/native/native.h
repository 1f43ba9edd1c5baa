/* The extension mathilda._native: the C ABI as two base classes, within Python's stable ABI. */
#ifndef NATIVE_H
#define NATIVE_H

#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <mathilda.h>

/* The newest headers compile these to code that is wrong on the oldest Python: the macro takes no reference, and a
 * format with `#` goes to a function that reads its length as an int. So no format here has one. */
#undef Py_RETURN_NONE

/* Each is a constant of the module too. */
#define OPERATIONS(X) \
    X(EVAL) X(PARSE) X(STRING) X(SYMBOL) X(INTEGER) X(DIGITS) X(REAL) X(CALL) X(UNEVALUATED_CALL) \
    X(ADD) X(SUBTRACT) X(MULTIPLY) X(DIVIDE) X(POWER) \
    X(EVALUATE) X(TOGETHER) X(CANCEL) X(EXPAND) X(FACTOR) X(APPROXIMATE) X(SIMPLIFY) X(DIFFERENTIATE) \
    X(SUBSTITUTE) X(CHECK_EQUAL) X(COMPILE) X(FORMAT) \
    X(SET_TIMEOUT) X(SET_LIMIT) X(SET_THREADS) X(SET_PRINTER) X(DEFINE) \
    X(VARIABLE) X(PARSE_INFIX) X(DESCRIBE)
#define AS_ENUMERATOR(name) name,
typedef enum { OPERATIONS(AS_ENUMERATOR) } Operation;

/* The operands of an operation by their kinds, and its results. */
typedef struct {
    Operation operation;
    const mathilda_expr **exprs;
    size_t count;
    const char *text;
    Py_ssize_t length;
    long long integers[2];
    double real;
    PyObject *callable;

    mathilda_expr *result;
    mathilda_verdict verdict;
    mathilda_compiled *compiled;
    char *written;
} Request;

/* What the Python side hands over once. */
typedef struct {
    PyObject *expr_class;
    PyObject *convert;
    /* Makes an engine with no definitions. */
    PyObject *new_engine;
} Hooks;

#define COMPILED_CAPSULE "mathilda_compiled"

extern Hooks hooks;
extern PyObject *handle_class;
extern PyType_Spec handle_spec, engine_spec;
/* Only this thread runs signal handlers. It is set again in the child of a fork, which that count shows. */
extern unsigned long main_thread, forks;

/* Takes ownership. */
PyObject *wrap(mathilda_expr *expr);
/* NULL if the object is no expression. */
const mathilda_expr *unwrap(PyObject *object);
/* Computes in the thread's own engine, which has no definitions and needs no lock. */
PyObject *perform_alone(Request *request);
/* The same, for the arguments of Engine.run. */
PyObject *run_alone(PyObject *module, PyObject *const *args, Py_ssize_t count);
void release_instance(PyObject *self);


#endif
