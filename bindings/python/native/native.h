/* The extension mathilda._native: the C ABI as two base classes, within Python's stable ABI. */
#ifndef NATIVE_H
#define NATIVE_H

#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <mathilda.h>

/* Each is a constant of the module too. */
#define OPERATIONS(X) \
    X(EVAL) X(PARSE) X(STRING) X(SYMBOL) X(INTEGER) X(DIGITS) X(REAL) X(CALL) X(UNEVALUATED_CALL) \
    X(ADD) X(SUBTRACT) X(MULTIPLY) X(DIVIDE) X(POWER) \
    X(EVALUATE) X(TOGETHER) X(CANCEL) X(EXPAND) X(FACTOR) X(APPROXIMATE) X(SIMPLIFY) X(DIFFERENTIATE) \
    X(SUBSTITUTE) X(CHECK_EQUAL) X(COMPILE) X(FORMAT) \
    X(SET_TIMEOUT) X(SET_LIMIT) X(SET_THREADS) X(SET_PRINTER) X(DEFINE)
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
    PyObject *arithmetic;
} Hooks;

#define COMPILED_CAPSULE "mathilda_compiled"

extern Hooks hooks;
extern PyObject *handle_class;
extern PyType_Spec handle_spec, engine_spec;
extern unsigned long main_thread;

/* Takes ownership. */
PyObject *wrap(mathilda_expr *expr);
/* NULL if the object is no expression. */
const mathilda_expr *unwrap(PyObject *object);
/* For an engine that no other thread has, and that so needs no lock. */
PyObject *perform_alone(PyObject *engine, Request *request);
void release_instance(PyObject *self);

/* Between these, Ctrl-C cancels the context's call, if this is the main thread. */
mathilda_context *begin_watching(mathilda_context *context);
void end_watching(mathilda_context *outer);
/* Whether this is the main thread, and it is not between those two. */
bool is_idle_main_thread(void);

#endif
