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

_SCORES = ir.VectorType(ir.FloatType(), LANES)
_SLOTS = ir.VectorType(ir.IntType(32), LANES)


def _broadcast(builder: Any, value: Any, vector: Any) -> Any:
    first = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _SLOTS(None))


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
        top, second = (cgutils.alloca_once_value(builder, _SLOTS(None)) for _ in range(2))
        best = cgutils.alloca_once_value(builder, _SLOTS(None))
        with cgutils.for_range(builder, arguments[4], start=arguments[3]) as loop:
            bidder = builder.zext(builder.load(builder.gep(bidders, [loop.index])), ir.IntType(64))
            row = builder.load(builder.gep(builder.bitcast(prices, _SCORES.as_pointer()), [bidder]), align=4)
            weight = _broadcast(builder, builder.load(builder.gep(weights, [loop.index])), _SCORES)
            # Floats that are not negative are ordered as their bits are, and integer maxima take one cycle.
            score, leader = builder.bitcast(builder.fmul(row, weight), _SLOTS), builder.load(top)
            wins = builder.icmp_signed(">", score, leader)
            slot = _broadcast(builder, builder.trunc(loop.index, ir.IntType(32)), _SLOTS)
            builder.store(builder.select(wins, slot, builder.load(best)), best)
            builder.store(builder.select(wins, score, leader), top)
            loser, runner_up = builder.select(wins, leader, score), builder.load(second)
            builder.store(builder.select(builder.icmp_signed(">", loser, runner_up), loser, runner_up), second)
        builder.store(builder.load(best), builder.bitcast(slots, _SLOTS.as_pointer()), align=4)

        highest, next_highest = (builder.bitcast(builder.load(each), _SCORES) for each in (top, second))
        clear = builder.fcmp_ordered("<", next_highest, builder.fmul(highest, _SCORES([CLEAR_RATIO] * LANES)))
        close = builder.xor(clear, builder.fcmp_ordered(">", highest, _SCORES(None)))
        return context.make_tuple(builder, masks, [builder.bitcast(mask, ir.IntType(LANES)) for mask in (clear, close)])

    return masks(types.float32[:, ::1], indices, floats, types.int64, types.int64, indices), generate


@primitive
def lowest_lane(typing_context: Any, mask: Any) -> Any:
    """The position of the lowest bit that is set in a mask other than 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.uint64(types.uint64), generate
