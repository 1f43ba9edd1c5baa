/* The module, and its functions that need no context. */
#include "native.h"

Hooks hooks;
PyObject *handle_class;
unsigned long main_thread, forks;

void release_instance(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    ((freefunc)PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF((PyObject *)type);
}

static PyObject *connect_hooks(PyObject *Py_UNUSED(module), PyObject *args) {
    if (!PyArg_ParseTuple(args, "O!OO", &PyType_Type, &hooks.expr_class, &hooks.convert, &hooks.new_engine)) return NULL;
    /* The tuple keeps all three for the life of the process. */
    Py_INCREF(args);
    return Py_NewRef(Py_None);
}

static PyObject *set_main_thread(PyObject *Py_UNUSED(module), PyObject *args) {
    forks++;
    return PyArg_ParseTuple(args, "k", &main_thread) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *compiled_shape(PyObject *Py_UNUSED(module), PyObject *capsule) {
    size_t inputs, outputs;
    if (mathilda_compiled_shape(PyCapsule_GetPointer(capsule, COMPILED_CAPSULE), &inputs, &outputs)) return NULL;
    return Py_BuildValue("nn", (Py_ssize_t)inputs, (Py_ssize_t)outputs);
}

/* The arrays come as addresses, since the stable ABI of Python 3.10 has no buffers. */
static PyObject *compiled_evaluate(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule;
    unsigned long long count, inputs, outputs;
    if (!PyArg_ParseTuple(args, "OKKK", &capsule, &count, &inputs, &outputs)) return NULL;
    const mathilda_compiled *compiled = PyCapsule_GetPointer(capsule, COMPILED_CAPSULE);
    if (!compiled) return NULL;
    mathilda_status status;
    Py_BEGIN_ALLOW_THREADS
    status = mathilda_compiled_evaluate(compiled, count, (const double *)(uintptr_t)inputs, (double *)(uintptr_t)outputs);
    Py_END_ALLOW_THREADS
    return PyLong_FromLong(status);
}

static PyMethodDef functions[] = {
    {"connect", connect_hooks, METH_VARARGS, NULL},
    {"set_main_thread", set_main_thread, METH_VARARGS, NULL},
    {"run_alone", (PyCFunction)(void (*)(void))run_alone, METH_FASTCALL, NULL},
    {"compiled_shape", compiled_shape, METH_O, NULL},
    {"compiled_evaluate", compiled_evaluate, METH_VARARGS, NULL},
    {0},
};

/* The hooks belong to one interpreter, and so does the thread state that callbacks take. */
static int fill(PyObject *module) {
    if (PyInterpreterState_GetID(PyInterpreterState_Get()) != 0) {
        PyErr_SetString(PyExc_ImportError, "mathilda can be imported only in the main interpreter");
        return -1;
    }
    if (!handle_class) handle_class = PyType_FromSpec(&handle_spec);
#define OR_FAILS_TO_ADD(name) || PyModule_AddIntConstant(module, #name, name)
    bool has_failed = PyModule_AddObjectRef(module, "Handle", handle_class)
        || PyModule_AddObject(module, "Engine", PyType_FromSpec(&engine_spec))
        || PyModule_AddStringConstant(module, "VERSION", mathilda_version()) OPERATIONS(OR_FAILS_TO_ADD);
    return has_failed ? -1 : 0;
}

static PyModuleDef_Slot steps[] = {{Py_mod_exec, fill}, {0}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "mathilda._native", .m_methods = functions, .m_slots = steps};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }
