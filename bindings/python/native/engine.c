/* A context, with the lock that makes threads take turns. Each call releases the GIL. */
#include "native.h"

#include <math.h>
#include <stdlib.h>

#include <time.h>

/* Signals are looked for this often. That takes the GIL, which another thread may hold for 5 ms. */
#define WAITING_MICROSECONDS 20000

typedef struct {
    PyObject_HEAD
    mathilda_context *context;
    PyThread_type_lock lock;
    unsigned long owner;
    /* A function of the host may call its own context. */
    unsigned long depth;
    unsigned long forks_at_turn;
    long long next_signal_check;
} Engine;

static long long microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

/* Runs Python's signal handlers. An exception from one stays set on the thread, and cancels the call. */
static bool check_signals(void *engine) {
    Engine *self = engine;
    if (PyThread_get_thread_ident() != main_thread || microseconds() < self->next_signal_check) return false;
    PyGILState_STATE state = PyGILState_Ensure();
    bool has_raised = PyErr_Occurred() || PyErr_CheckSignals();
    PyGILState_Release(state);
    self->next_signal_check = microseconds() + WAITING_MICROSECONDS;
    return has_raised;
}

static PyObject *engine_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    Engine *self = (Engine *)PyType_GenericNew(type, args, keywords);
    if (!self) return NULL;
    self->context = mathilda_context_new();
    self->lock = PyThread_allocate_lock();
    if (self->context && self->lock && !mathilda_context_set_poll(self->context, check_signals, self, NULL)) return (PyObject *)self;
    Py_DECREF((PyObject *)self);
    return PyErr_NoMemory();
}

static void engine_dealloc(Engine *self) {
    mathilda_context_free(self->context);
    if (self->lock) PyThread_free_lock(self->lock);
    release_instance((PyObject *)self);
}

/* False, with an exception, if a signal handler raised one during the wait, or if the turn can never come. */
static bool take_turn(Engine *self) {
    unsigned long thread = PyThread_get_thread_ident();
    bool has_lock = (self->depth && self->owner == thread) || PyThread_acquire_lock(self->lock, NOWAIT_LOCK);
    if (!has_lock && self->depth && self->forks_at_turn != forks) {
        const char *reason = "another thread was using the context when the process forked";
        Py_XDECREF(PyObject_CallMethod((PyObject *)self, "report", "is()", MATHILDA_BAD_ARGUMENT, reason));
        return false;
    }
    while (!has_lock) {
        if (PyErr_CheckSignals()) return false;
        Py_BEGIN_ALLOW_THREADS
        has_lock = PyThread_acquire_lock_timed(self->lock, WAITING_MICROSECONDS, 0) == PY_LOCK_ACQUIRED;
        Py_END_ALLOW_THREADS
    }
    self->owner = thread;
    self->forks_at_turn = forks;
    self->depth++;
    return true;
}

static void end_turn(Engine *self) {
    if (!--self->depth) PyThread_release_lock(self->lock);
}

/* In both callbacks, an exception stays set on the thread, which is the one that made the call. */
static mathilda_status call_host(mathilda_context *context, const mathilda_expr *const *exprs, size_t count,
                                 void *callable, mathilda_expr **result) {
    (void)context;
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *args = PyErr_Occurred() ? NULL : PyTuple_New((Py_ssize_t)count);
    for (size_t at = 0; args && at < count; at++) {
        mathilda_expr *copy = NULL;
        mathilda_expr_clone(exprs[at], &copy);
        PyObject *arg = wrap(copy);
        if (!arg || PyTuple_SetItem(args, (Py_ssize_t)at, arg)) Py_CLEAR(args);
    }
    PyObject *value = args ? PyObject_CallObject(callable, args) : NULL;
    mathilda_status status = !value ? MATHILDA_INTERNAL : value == Py_None ? MATHILDA_OK : mathilda_expr_clone(unwrap(value), result);
    Py_XDECREF(args);
    Py_XDECREF(value);
    PyGILState_Release(state);
    return status;
}

static mathilda_status call_printer(const char *line, size_t length, void *callable) {
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *text = PyErr_Occurred() ? NULL : PyUnicode_FromStringAndSize(line, (Py_ssize_t)length);
    PyObject *value = text ? PyObject_CallFunctionObjArgs(callable, text, NULL) : NULL;
    Py_XDECREF(text);
    mathilda_status status = value ? MATHILDA_OK : MATHILDA_INTERNAL;
    Py_XDECREF(value);
    PyGILState_Release(state);
    return status;
}

/* The expressions are the allowed names as strings, if the integer is set. */
static mathilda_status parse_infix(mathilda_context *context, Request *request) {
    char **names = calloc(request->count + 1, sizeof(char *));
    if (!names) return MATHILDA_LIMIT;
    size_t length;
    for (size_t at = 0; at < request->count; at++) mathilda_expr_text(request->exprs[at], &names[at], &length);
    const char *const *allowed = request->integers[0] ? (const char *const *)names : NULL;
    mathilda_status status =
        mathilda_parse_infix(context, request->text, (size_t)request->length, allowed, request->count, &request->result);
    for (size_t at = 0; at < request->count; at++) mathilda_string_free(names[at]);
    free(names);
    return status;
}

/* A compiled expression has no way to raise, so an exception is reported as unraisable and gives NaN. */
static double call_numeric(const double *values, size_t count, void *callable) {
    PyGILState_STATE state = PyGILState_Ensure();
    double result = NAN;
    if (!PyErr_Occurred()) {
        PyObject *args = PyTuple_New((Py_ssize_t)count);
        for (size_t at = 0; args && at < count; at++) {
            PyObject *arg = PyFloat_FromDouble(values[at]);
            if (!arg || PyTuple_SetItem(args, (Py_ssize_t)at, arg)) Py_CLEAR(args);
        }
        PyObject *value = args ? PyObject_CallObject(callable, args) : NULL;
        if (value) result = PyFloat_AsDouble(value);
        Py_XDECREF(args);
        Py_XDECREF(value);
        if (PyErr_Occurred()) {
            PyErr_WriteUnraisable(callable);
            result = NAN;
        }
    }
    PyGILState_Release(state);
    return result;
}

/* The expressions are the names in C and TeX, as strings that may be empty, and then the derivatives. */
static mathilda_status describe(mathilda_context *context, Request *request) {
    if (request->count < 2) return MATHILDA_BAD_ARGUMENT;
    char *c_name = NULL, *tex = NULL;
    size_t c_length = 0, tex_length = 0;
    mathilda_expr_text(request->exprs[0], &c_name, &c_length);
    mathilda_expr_text(request->exprs[1], &tex, &tex_length);
    mathilda_status status = mathilda_describe_function(
        context, request->text, request->exprs + 2, request->count - 2, c_length ? c_name : NULL, tex_length ? tex : NULL,
        request->callable ? call_numeric : NULL, request->callable, NULL);
    mathilda_string_free(c_name);
    mathilda_string_free(tex);
    return status;
}

static mathilda_status dispatch(mathilda_context *context, Request *request) {
    const mathilda_expr **exprs = request->exprs, *a = exprs[0], *b = exprs[1];
    const size_t others = request->count - 1, length = (size_t)request->length;
    const long long integer = request->integers[0];
    mathilda_expr **result = &request->result;
    switch (request->operation) {
    case EVAL: return mathilda_eval_n(context, request->text, length, result);
    case PARSE: return mathilda_parse_n(context, request->text, length, result);
    case STRING: return mathilda_string(context, request->text, length, result);
    case SYMBOL: return mathilda_symbol(context, request->text, result);
    case VARIABLE: return mathilda_variable(context, request->text, result);
    case PARSE_INFIX: return parse_infix(context, request);
    case INTEGER: return mathilda_integer(context, integer, result);
    case DIGITS: return mathilda_integer_from_text(context, request->text, result);
    case REAL: return mathilda_real(context, request->real, result);
    case CALL: return mathilda_call(context, a, exprs + 1, others, result);
    case UNEVALUATED_CALL: return mathilda_unevaluated_call(context, a, exprs + 1, others, result);
    case ADD: return mathilda_add(context, a, b, result);
    case SUBTRACT: return mathilda_subtract(context, a, b, result);
    case MULTIPLY: return mathilda_multiply(context, a, b, result);
    case DIVIDE: return mathilda_divide(context, a, b, result);
    case POWER: return mathilda_power(context, a, b, result);
    case EVALUATE: return mathilda_evaluate(context, a, result);
    case TOGETHER: return mathilda_together(context, a, result);
    case CANCEL: return mathilda_cancel(context, a, result);
    case EXPAND: return mathilda_expand(context, a, result);
    case FACTOR: return mathilda_factor(context, a, result);
    case APPROXIMATE: return mathilda_approximate(context, a, result);
    case SIMPLIFY: return mathilda_simplify(context, a, b, result);
    case DIFFERENTIATE: return mathilda_differentiate(context, a, b, result);
    case SUBSTITUTE: return mathilda_substitute(context, a, exprs + 1, exprs + 1 + others / 2, others / 2, result);
    case CHECK_EQUAL: return mathilda_check_equal(context, a, b, exprs[2], &request->verdict, result);
    case COMPILE: return mathilda_compile(context, a, exprs + 1, others, &request->compiled);
    case FORMAT: return mathilda_format(context, a, (mathilda_form)integer, &request->written);
    case SET_TIMEOUT: return mathilda_context_set_timeout(context, request->real);
    case SET_LIMIT: return mathilda_context_set_limit(context, (mathilda_limit)integer, (uint64_t)request->integers[1]);
    case SET_THREADS: return mathilda_context_set_threads(context, (size_t)integer);
    case SET_PRINTER: return mathilda_context_set_printer(context, call_printer, request->callable, NULL);
    case DESCRIBE: return describe(context, request);
    case DEFINE: return mathilda_register_function(context, request->text, call_host, request->callable, NULL);
    }
    return MATHILDA_BAD_ARGUMENT;
}

static void free_compiled(PyObject *capsule) { mathilda_compiled_free(PyCapsule_GetPointer(capsule, COMPILED_CAPSULE)); }

static PyObject *take_result(Request *request) {
    if (request->written) {
        PyObject *text = PyUnicode_FromString(request->written);
        mathilda_string_free(request->written);
        return text;
    }
    if (request->compiled) return PyCapsule_New(request->compiled, COMPILED_CAPSULE, free_compiled);
    PyObject *result = request->result ? wrap(request->result) : Py_NewRef(Py_None);
    return request->operation == CHECK_EQUAL ? Py_BuildValue("iN", request->verdict, result) : result;
}

/* The arguments of the subclass's `report`. Making a container can run a finalizer, which may use this context and
 * so replace its messages. Making a string cannot, so those come first. */
static PyObject *messages(mathilda_context *context, mathilda_status status) {
    const size_t count = mathilda_warning_count(context);
    PyObject **texts = PyMem_Calloc(count + 1, sizeof(PyObject *));
    if (!texts) return PyErr_NoMemory();
    for (size_t at = 0; at <= count && !PyErr_Occurred(); at++) {
        texts[at] = PyUnicode_FromString(at < count ? mathilda_warning(context, at) : mathilda_error_message(context));
    }
    PyObject *warnings = PyErr_Occurred() ? NULL : PyList_New(0);
    for (size_t at = 0; warnings && at < count; at++) {
        if (PyList_Append(warnings, texts[at])) Py_CLEAR(warnings);
    }
    PyObject *all = warnings ? Py_BuildValue("iON", status, texts[count], warnings) : NULL;
    for (size_t at = 0; at <= count; at++) Py_XDECREF(texts[at]);
    PyMem_Free(texts);
    return all;
}

/* Gives the messages, if there are any to report. */
static PyObject *dispatched(Engine *self, Request *request) {
    mathilda_status status;
    Py_BEGIN_ALLOW_THREADS
    status = dispatch(self->context, request);
    Py_END_ALLOW_THREADS
    bool has_news = (status || mathilda_warning_count(self->context)) && !PyErr_Occurred();
    return has_news ? messages(self->context, status) : NULL;
}

/* Gives the result, and takes ownership of the messages. */
static PyObject *reported(Engine *self, Request *request, PyObject *news) {
    PyObject *result = take_result(request);
    if (news && result && !PyErr_CheckSignals()) Py_XDECREF(PyObject_CallMethod((PyObject *)self, "report", "O", news));
    Py_XDECREF(news);
    if (PyErr_Occurred()) Py_CLEAR(result);
    return result;
}

static PyObject *performed(Engine *self, Request *request) {
    if (!take_turn(self)) return NULL;
    PyObject *news = dispatched(self, request);
    end_turn(self);
    return reported(self, request, news);
}

/* The engine is kept in the thread's dictionary. A signal handler or a finalizer that finds it busy gets a new one. */
static Engine *thread_engine(void) {
    PyObject *kept = PyThreadState_GetDict();
    if (!kept) return (Engine *)PyErr_NoMemory();
    PyObject *engine = PyDict_GetItemWithError(kept, handle_class);
    if (PyErr_Occurred() || (engine && !((Engine *)engine)->depth)) return (Engine *)Py_XNewRef(engine);
    PyObject *made = PyObject_CallNoArgs(hooks.new_engine);
    if (made && !engine && PyDict_SetItem(kept, handle_class, made)) Py_CLEAR(made);
    return (Engine *)made;
}

PyObject *perform_alone(Request *request) {
    Engine *engine = thread_engine();
    if (!engine) return NULL;
    engine->depth++;
    PyObject *news = dispatched(engine, request);
    engine->depth--;
    PyObject *result = reported(engine, request, news);
    Py_DECREF((PyObject *)engine);
    return result;
}

static void read_operands(Request *request, PyObject *const *args, Py_ssize_t count) {
    long long *integer = request->integers;
    for (Py_ssize_t at = 0; at < count; at++) {
        PyObject *arg = args[at];
        if (unwrap(arg)) request->exprs[request->count++] = unwrap(arg);
        else if (PyBytes_Check(arg)) PyBytes_AsStringAndSize(arg, (char **)&request->text, &request->length);
        else if (PyFloat_Check(arg)) request->real = PyFloat_AsDouble(arg);
        else if (PyLong_Check(arg) && integer < request->integers + 2) *integer++ = PyLong_AsLongLong(arg);
        else request->callable = arg;
    }
}

/* With no engine, in the thread's own. */
static PyObject *engine_run(Engine *self, PyObject *const *args, Py_ssize_t count) {
    if (count < 1) return PyErr_Format(PyExc_TypeError, "an operation is needed");
    /* Optional operands are the NULLs after those that are given. */
    Request request = {.operation = (Operation)PyLong_AsLong(args[0]), .exprs = PyMem_Calloc((size_t)count + 2, sizeof(void *))};
    if (!request.exprs) return PyErr_NoMemory();
    read_operands(&request, args + 1, count - 1);
    PyObject *result = PyErr_Occurred() ? NULL : self ? performed(self, &request) : perform_alone(&request);
    PyMem_Free(request.exprs);
    return result;
}

PyObject *run_alone(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) { return engine_run(NULL, args, count); }

static PyObject *engine_is_busy(Engine *self, PyObject *Py_UNUSED(nothing)) { return PyBool_FromLong(self->depth != 0); }

static PyObject *engine_cancel(Engine *self, PyObject *Py_UNUSED(nothing)) {
    mathilda_context_cancel(self->context);
    return Py_NewRef(Py_None);
}

static PyMethodDef methods[] = {
    {"run", (PyCFunction)(void (*)(void))engine_run, METH_FASTCALL, NULL},
    {"is_busy", (PyCFunction)(void (*)(void))engine_is_busy, METH_NOARGS, NULL},
    {"cancel", (PyCFunction)(void (*)(void))engine_cancel, METH_NOARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {{Py_tp_new, engine_new}, {Py_tp_dealloc, engine_dealloc}, {Py_tp_methods, methods}, {0}};

PyType_Spec engine_spec = {"mathilda._native.Engine", sizeof(Engine), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
