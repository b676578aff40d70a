"""A Numba type for four doubles in one SIMD register.

Numba does not vectorise a sum over scattered rows, which is most of SIU's work, so the kernel says
it explicitly. LLVM lowers the type to whatever the processor has. No fast-math flag is set, so
infinity and NaN keep their meaning.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 4
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INDEX = ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


_LANES = _Lanes()


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(builder.gep(data, [args[1]]), _VECTOR.as_pointer())


def _call(builder: Any, name: str, args: Any) -> Any:
    shape = ir.FunctionType(_VECTOR, [_VECTOR] * len(args))
    function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{name}.v4f64")
    return builder.call(function, args)


def _shuffle(builder: Any, x: Any, y: Any, picks: list[int]) -> Any:
    return builder.shuffle_vector(x, y, ir.Constant(ir.VectorType(_INDEX, WIDTH), picks))


@intrinsic
def load(_: Any, array: Any, start: Any) -> Any:
    """Four entries of a C-contiguous array of doubles, from the flat index `start`. Unchecked."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8)

    return _LANES(array, types.intp), emit


@intrinsic
def store(_: Any, array: Any, start: Any, value: Any) -> Any:
    """The reverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=8)

    return types.none(array, types.intp, _LANES), emit


@intrinsic
def prefetch(_: Any, array: Any, start: Any) -> Any:
    """Start to bring an entry into the cache. An index past the end does no harm."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, signature, args)
        shape = ir.FunctionType(ir.VoidType(), [address.type, _INDEX, _INDEX, _INDEX])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, [address, _INDEX(0), _INDEX(3), _INDEX(1)])

    return types.none(array, types.intp), emit


@intrinsic
def splat(_: Any, value: Any) -> Any:
    """One double in every lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = builder.insert_element(_VECTOR(ir.Undefined), args[0], _INDEX(0))
        return _shuffle(builder, first, first, [0] * WIDTH)

    return _LANES(types.float64), emit


@intrinsic
def lane(_: Any, x: Any, index: Any) -> Any:
    """One lane, as a double."""
    return types.float64(_LANES, types.intp), lambda _, builder, __, v: builder.extract_element(*v)


@intrinsic
def muladd(_: Any, x: Any, y: Any, z: Any) -> Any:
    """x·y + z, fused where the processor can."""
    return _LANES(x, y, z), lambda _, builder, __, args: _call(builder, "fmuladd", args)


@intrinsic
def root(_: Any, x: Any) -> Any:
    """The square root of each lane."""
    return _LANES(_LANES), lambda _, builder, __, args: _call(builder, "sqrt", args)


@intrinsic
def larger(_: Any, x: Any, y: Any) -> Any:
    """The larger of x and y in each lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *args), *args)

    return _LANES(_LANES, _LANES), emit


@intrinsic
def totals(_: Any, w: Any, x: Any, y: Any, z: Any) -> Any:
    """The sums of the lanes of w, x, y and z, in that order."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def fold(p: Any, q: Any, left: list[int], right: list[int]) -> Any:
            return builder.fadd(_shuffle(builder, p, q, left), _shuffle(builder, p, q, right))

        pairs = [fold(args[i], args[i + 1], [0, 4, 2, 6], [1, 5, 3, 7]) for i in (0, 2)]
        return fold(pairs[0], pairs[1], [0, 1, 4, 5], [2, 3, 6, 7])

    return _LANES(_LANES, _LANES, _LANES, _LANES), emit


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @intrinsic
    def apply(_: Any, x: Any, y: Any) -> Any:
        return _LANES(x, y), lambda _, builder, __, args: getattr(builder, instruction)(*args)

    @overload(operation)
    def choose(x: Any, y: Any) -> Any:
        def lanewise(x: Any, y: Any) -> Any:
            return apply(x, y)

        return lanewise if x == y == _LANES else None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
