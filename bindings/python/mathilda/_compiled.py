"""The compiled evaluator, on NumPy arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._errors import InternalError

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray

# Points per call into C, few enough to stay in the cache. Between calls, Python can handle Ctrl-C.
_CHUNK = 1 << 12


class Compiled:
    """An expression as a function of real arrays, made by `compile`. Threads may share one."""

    def __init__(self, handle: object, is_list: bool) -> None:
        self._handle, self._is_list = handle, is_list
        self._inputs, self._outputs = _native.compiled_shape(handle)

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
        flat = [numpy.broadcast_to(column, shape).reshape(-1) for column in columns]
        count = int(numpy.prod(shape))
        points, results = (
            numpy.empty((min(count, _CHUNK), self._inputs)),
            numpy.empty((*shape, self._outputs)),
        )
        inputs, outputs = points.ctypes.data, results.ctypes.data
        for first in range(0, count, _CHUNK):
            length = min(_CHUNK, count - first)
            for at, column in enumerate(flat):
                points[:length, at] = column[first : first + length]
            if _native.compiled_evaluate(
                self._handle, length, inputs, outputs + first * self._outputs * results.itemsize
            ):
                raise InternalError("the compiled evaluator failed")
        return results if self._is_list else results[..., 0]
