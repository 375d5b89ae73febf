"""How the inner loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# Loops release the GIL and run on plain threads, because a process that has used `prange` cannot fork. They allocate
# nothing, so reference counting is off: its atomic updates to shared arrays would make the cores wait for each other.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


def compiled(function: Function) -> Function:
    """Compile on first use. The result is kept on disk if any cache folder is writable."""
    try:
        return cast(Function, njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, njit(**_OPTIONS)(function))


# Only compiled code may call these two kinds. An entry from Python would take as long to compile as the function.
def inlined(function: Function) -> Function:
    """Compile as a part of each caller."""
    return cast(Function, njit(forceinline=True, **_INNER_OPTIONS)(function))


def internal(function: Function) -> Function:
    """Compile as a function of its own, which is cached with its callers."""
    return cast(Function, njit(**_INNER_OPTIONS)(function))


def primitive(definition: Callable[..., Any]) -> Callable[..., Any]:
    """An operation written in LLVM's own instructions, for compiled code to call."""
    return cast(Callable[..., Any], intrinsic(definition))


@primitive
def product_error(typing_context: Any, a: Any, b: Any) -> Any:
    """The exact product of two floats, less its rounded value. Short of underflow, that is itself a float."""

    def generate(context: Any, builder: Any, signature: Any, factors: Any) -> Any:
        return builder.fma(*factors, builder.fneg(builder.fmul(*factors)))

    return types.float64(types.float64, types.float64), generate


@primitive
def stay_apart(typing_context: Any) -> Any:
    """Keep the function that calls this from being inlined, so that a tight loop has the registers to itself."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.function.attributes.add("noinline")
        return context.get_dummy_value()

    return types.void(), generate


@primitive
def count_bits(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.uint64(types.uint64), generate


@primitive
def multiply_add(typing_context: Any, high: Any, low: Any, factor: Any, add_high: Any, add_low: Any) -> Any:
    """(high, low)·factor + (add_high, add_low), where a pair of 64-bit words is a number modulo 2^128."""
    pair, wide = types.UniTuple(types.uint64, 2), ir.IntType(128)

    def generate(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        high, low, factor, add_high, add_low = (builder.zext(word, wide) for word in words)
        number, addend = (builder.or_(builder.shl(a, wide(64)), b) for a, b in ((high, low), (add_high, add_low)))
        total = builder.add(builder.mul(number, factor), addend)
        halves = [builder.trunc(half, ir.IntType(64)) for half in (builder.lshr(total, wide(64)), total)]
        return context.make_tuple(builder, pair, halves)

    return pair(*[types.uint64] * 5), generate


@primitive
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start to bring an entry of a contiguous array into the cache. It does no harm past the array's end."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        for_reading, keep_close, as_data = word(0), word(3), word(1)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(hint, [address, for_reading, keep_close, as_data])
        return context.get_dummy_value()

    return types.void(array, types.int64), generate
