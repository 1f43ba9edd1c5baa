"""The functions of mathilda.h. ctypes releases the GIL during each call."""

import ctypes
from ctypes import c_char_p, c_double, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any

lib = ctypes.CDLL(str(Path(__file__).with_name("libmathilda.so")))

FORM_INPUT, FORM_FULL, FORM_TEX, FORM_C = range(4)
HostFunction = ctypes.CFUNCTYPE(
    c_int32, c_void_p, ctypes.POINTER(c_void_p), c_size_t, c_void_p, ctypes.POINTER(c_void_p)
)


Printer = ctypes.CFUNCTYPE(c_int32, c_void_p, c_size_t, c_void_p)


def _declare(names: str, *arguments: Any, result: Any = c_int32) -> None:
    for name in names.split():
        function = getattr(lib, "mathilda_" + name)
        function.argtypes, function.restype = arguments, result


_P = c_void_p
_declare("version", result=c_char_p)
_declare("context_new", result=_P)
_declare("context_free expr_free string_free compiled_free", _P, result=None)
_declare("error_message", _P, result=c_char_p)
_declare("warning", _P, c_size_t, result=c_char_p)
_declare("context_cancel", _P)
_declare("context_set_timeout", _P, c_double)
_declare("context_set_limit", _P, c_int32, c_uint64)
_declare("context_set_threads", _P, c_size_t)
_declare("eval_n parse_n string", _P, c_char_p, c_size_t, _P)
_declare("format", _P, _P, c_int32, _P)
_declare("integer", _P, c_int64, _P)
_declare("real", _P, c_double, _P)
_declare("symbol integer_from_text", _P, c_char_p, _P)
_declare("call unevaluated_call compile", _P, _P, _P, c_size_t, _P)
_declare("expr_clone expr_hash expr_kind expr_head expr_argument_count expr_to_int64 expr_to_double", _P, _P)
_declare("expr_equal expr_compare expr_to_complex expr_text compiled_shape", _P, _P, _P)
_declare("expr_argument expr_number_part", _P, c_size_t, _P)
_declare("evaluate together cancel expand factor approximate", _P, _P, _P)
_declare("add subtract multiply divide power simplify differentiate", _P, _P, _P, _P)
_declare("substitute", _P, _P, _P, _P, c_size_t, _P)
_declare("check_equal", _P, _P, _P, _P, _P, _P)
_declare("register_function", _P, c_char_p, HostFunction, _P, _P)
_declare("set_error_message", _P, c_char_p)
_declare("context_set_printer", _P, Printer, _P, _P)
_declare("compiled_evaluate", _P, c_size_t, _P, _P)


class ExprHandle(c_void_p):
    """Owns the expression that a call writes into it."""

    def __del__(self, free: Any = lib.mathilda_expr_free) -> None:
        free(self)


class TextHandle(c_void_p):
    def __del__(self, free: Any = lib.mathilda_string_free) -> None:
        free(self)


class ContextHandle(c_void_p):
    def __del__(self, free: Any = lib.mathilda_context_free) -> None:
        free(self)


class CompiledHandle(c_void_p):
    def __del__(self, free: Any = lib.mathilda_compiled_free) -> None:
        free(self)
