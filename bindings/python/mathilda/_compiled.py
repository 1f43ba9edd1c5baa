"""The compiled evaluator, on NumPy arrays."""

from __future__ import annotations

from ctypes import byref, c_size_t
from typing import TYPE_CHECKING

from ._abi import CompiledHandle, lib
from ._errors import InternalError

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray

# Points per call into C. Between calls, Python can handle Ctrl-C.
_CHUNK = 1 << 16


class Compiled:
    """An expression as a function of real arrays, made by `compile`. Threads may share one."""

    def __init__(self, handle: CompiledHandle, is_list: bool) -> None:
        inputs, outputs = c_size_t(), c_size_t()
        lib.mathilda_compiled_shape(handle, byref(inputs), byref(outputs))
        self._handle, self._inputs, self._outputs, self._is_list = (
            handle,
            inputs.value,
            outputs.value,
            is_list,
        )

    def __call__(self, *values: ArrayLike) -> NDArray[numpy.float64]:
        """Takes one array per variable, and broadcasts them. A list adds a last axis to the result.

        A value that is not real comes out as NaN.
        """
        import numpy

        if len(values) != self._inputs:
            raise TypeError(f"the expression has {self._inputs} variables, not {len(values)}")
        if any(numpy.iscomplexobj(value) for value in values):
            raise TypeError("the compiled evaluator takes real values")
        columns = [numpy.asarray(value, dtype=numpy.float64) for value in values]
        shape = numpy.broadcast_shapes(*(column.shape for column in columns))
        points, results = numpy.empty((*shape, self._inputs)), numpy.empty((*shape, self._outputs))
        for at, column in enumerate(columns):
            points[..., at] = column
        count = int(numpy.prod(shape))
        for first in range(0, count, _CHUNK):
            inputs = points.ctypes.data + first * self._inputs * points.itemsize
            outputs = results.ctypes.data + first * self._outputs * results.itemsize
            if lib.mathilda_compiled_evaluate(self._handle, min(_CHUNK, count - first), inputs, outputs):
                raise InternalError("the compiled evaluator failed")
        return results if self._is_list else results[..., 0]
