"""The search for the best bid in 64 trials at once, in LLVM's vector instructions.

Written as a loop over arrays, it would keep its running maxima in memory. Here they stay in registers, and LLVM splits
the vectors to fit whatever the processor has: AVX-512, AVX2 or NEON.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from verify.adwords.engine.compiler import primitive

LANES = 64
# A score is three roundings to binary32 away from the truth, so two scores in this ratio are in their true order.
CLEAR_RATIO = 1 - 2.0**-20

_WORD, _MASK = ir.IntType(32), ir.IntType(LANES)


def _lanes_in_registers(context: Any) -> int:
    """How many lanes' running maxima the processor can hold. With more, they would spill to memory at every bid."""
    _, _, features = context.codegen().magic_tuple()
    return LANES if "+avx512f" in features else 16


def _broadcast(builder: Any, value: Any, width: int) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, width)(ir.Undefined), value, _WORD(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_WORD, width)(None))


def _search(builder: Any, width: int, prices: Any, bidders: Any, weights: Any, span: Any, slots: Any) -> list[Any]:
    """The instructions of `best_slots` for `width` lanes, from those that `prices` and `slots` point at."""
    scores, words = ir.VectorType(ir.FloatType(), width), ir.VectorType(_WORD, width)
    top, second, best = (cgutils.alloca_once_value(builder, words(None)) for _ in range(3))
    with cgutils.for_range(builder, span[1], start=span[0]) as loop:
        bidder = builder.zext(builder.load(builder.gep(bidders, [loop.index])), ir.IntType(64))
        address = builder.gep(prices, [builder.mul(bidder, bidder.type(LANES))])
        row = builder.load(builder.bitcast(address, scores.as_pointer()), align=4)
        weight = _broadcast(builder, builder.load(builder.gep(weights, [loop.index])), width)
        # Floats that are not negative are ordered as their bits are, and integer maxima take one cycle.
        score, leader = builder.bitcast(builder.fmul(row, weight), words), builder.load(top)
        wins = builder.icmp_signed(">", score, leader)
        slot = _broadcast(builder, builder.trunc(loop.index, _WORD), width)
        builder.store(builder.select(wins, slot, builder.load(best)), best)
        builder.store(builder.select(wins, score, leader), top)
        loser, runner_up = builder.select(wins, leader, score), builder.load(second)
        builder.store(builder.select(builder.icmp_signed(">", loser, runner_up), loser, runner_up), second)
    builder.store(builder.load(best), builder.bitcast(slots, words.as_pointer()), align=4)

    highest, next_highest = (builder.bitcast(builder.load(each), scores) for each in (top, second))
    clear = builder.fcmp_ordered("<", next_highest, builder.fmul(highest, scores([CLEAR_RATIO] * width)))
    close = builder.xor(clear, builder.fcmp_ordered(">", highest, scores(None)))
    return [builder.zext(builder.bitcast(mask, ir.IntType(width)), _MASK) for mask in (clear, close)]


@primitive
def best_slots(typing_context: Any, prices: Any, bidders: Any, weights: Any, start: Any, stop: Any, slots: Any) -> Any:
    """Store in slots[lane] the slot from start to stop with the highest weights[slot] × prices[bidders[slot], lane].

    Returns two bit masks of lanes: those with a clear winner, and those too close to call. The rest have no bidder.
    """
    floats, indices = types.float32[::1], types.uint32[::1]
    masks = types.UniTuple(types.uint64, 2)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        prices, bidders, weights, slots = (
            context.make_array(signature.args[at])(context, builder, arguments[at]).data for at in (0, 1, 2, 5)
        )
        width, clear, close = _lanes_in_registers(context), _MASK(0), _MASK(0)
        for first in range(0, LANES, width):
            own_prices, own_slots = (builder.gep(array, [_WORD(first)]) for array in (prices, slots))
            own_clear, own_close = _search(builder, width, own_prices, bidders, weights, arguments[3:5], own_slots)
            clear = builder.or_(clear, builder.shl(own_clear, _MASK(first)))
            close = builder.or_(close, builder.shl(own_close, _MASK(first)))
        return context.make_tuple(builder, masks, [clear, close])

    return masks(types.float32[:, ::1], indices, floats, types.int64, types.int64, indices), generate


@primitive
def lowest_lane(typing_context: Any, mask: Any) -> Any:
    """The position of the lowest bit that is set in a mask other than 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.uint64(types.uint64), generate
