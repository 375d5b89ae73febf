"""The search for the best bid in LLVM's vector instructions: in 64 trials at once, or among 8 bids at once.

Written as a loop over arrays, it would keep its running maxima in memory. Here they stay in registers, and LLVM splits
the vectors to fit whatever the processor has: AVX-512, AVX2 or NEON.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from verify.adwords.engine.compiler import primitive

LANES, GROUP, ROW = 64, 8, 32
# A score is three roundings to binary32 away from the truth, so two scores in this ratio are in their true order.
CLEAR_RATIO = 1 - 2.0**-20

# A search that ends early costs a wrong guess of a branch, which is as dear as a few groups.
_WORTH_SKIPPING = 3
_WORD, _INDEX, _MASK = ir.IntType(32), ir.IntType(64), ir.IntType(LANES)


def _lanes_in_registers(context: Any) -> int:
    """How many lanes' running maxima the processor can hold. With more, they would spill to memory at every bid."""
    _, _, features = context.codegen().magic_tuple()
    return LANES if "+avx512f" in features else 16


def _broadcast(builder: Any, value: Any, width: int) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, width)(ir.Undefined), value, _WORD(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_WORD, width)(None))


def _load(builder: Any, pointer: Any, width: int) -> Any:
    kind = ir.VectorType(pointer.type.pointee, width)
    return builder.load(builder.bitcast(pointer, kind.as_pointer()), align=1, typ=kind)


def _store(builder: Any, vector: Any, pointer: Any) -> None:
    builder.store(vector, builder.bitcast(pointer, vector.type.as_pointer()), align=4)


class _Leaders:
    """In each lane: the highest score so far, the position that had it, and the next highest score."""

    def __init__(self, builder: Any, width: int) -> None:
        self._builder, self._width = builder, width
        self._words, self._floats = ir.VectorType(_WORD, width), ir.VectorType(ir.FloatType(), width)
        self._top, self._second, self._best = (cgutils.alloca_once_value(builder, self._words(None)) for _ in range(3))

    def offer(self, scores: Any, position: Any, allowed: Any = None) -> None:
        builder = self._builder
        # Floats that are not negative are ordered as their bits are, and integer maxima take one cycle.
        score, leader = builder.bitcast(scores, self._words), builder.load(self._top)
        if allowed is not None:
            score = builder.select(allowed, score, self._words(None))
        wins = builder.icmp_signed(">", score, leader)
        positions = _broadcast(builder, builder.trunc(position, _WORD), self._width)
        builder.store(builder.select(wins, positions, self.best()), self._best)
        builder.store(builder.select(wins, score, leader), self._top)
        loser, runner_up = builder.select(wins, leader, score), builder.load(self._second)
        builder.store(builder.select(builder.icmp_signed(">", loser, runner_up), loser, runner_up), self._second)

    def best(self) -> Any:
        return self._builder.load(self._best)

    def top(self) -> Any:
        return self._builder.bitcast(self._builder.load(self._top), self._floats)

    def second(self) -> Any:
        return self._builder.bitcast(self._builder.load(self._second), self._floats)

    def top_of_all(self) -> Any:
        """The highest score of any lane, in every lane."""
        builder, top = self._builder, self._builder.load(self._top)
        for step in (1 << power for power in range(self._width.bit_length() - 1)):
            other = builder.shuffle_vector(top, top, self._words([lane ^ step for lane in range(self._width)]))
            top = builder.select(builder.icmp_signed(">", other, top), other, top)
        return builder.bitcast(top, self._floats)

    def near(self, scores: Any, top: Any) -> Any:
        """A bit for each lane, set unless its score is clearly below the top one, or both are 0."""
        bar = self._builder.fmul(top, self._floats([CLEAR_RATIO] * self._width))
        return self._builder.bitcast(self._builder.fcmp_ordered(">", scores, bar), ir.IntType(self._width))

    def positive(self, scores: Any) -> Any:
        above = self._builder.fcmp_ordered(">", scores, self._floats(None))
        return self._builder.bitcast(above, ir.IntType(self._width))


def _pointers(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments, with each array as the address of its first entry, and None as None."""

    def plain(kind: Any, value: Any) -> Any:
        if isinstance(kind, types.Array):
            return context.make_array(kind)(context, builder, value).data
        return None if kind == types.none else value

    return [*map(plain, signature.args, arguments)]


@primitive
def best_slots(
    typing_context: Any,
    prices: Any,
    bidders: Any,
    weights: Any,
    start: Any,
    stop: Any,
    slots: Any,
    bids: Any,
    left: Any,
) -> Any:
    """Store in slots[lane] the slot from start to stop with the highest weights[slot] × prices[bidders[slot], lane].

    Unless `left` is None, a slot is passed over if bids[slot] > left[bidders[slot], lane] in binary32.
    Returns two bit masks of lanes: those with a clear winner, and those too close to call. The rest have no bidder.
    """
    masks = types.UniTuple(types.uint64, 2)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        prices, bidders, weights, start, stop, slots, bids, left = _pointers(context, builder, signature, arguments)
        width, clear, close = _lanes_in_registers(context), _MASK(0), _MASK(0)
        for first in range(0, LANES, width):
            leaders = _Leaders(builder, width)
            with cgutils.for_range(builder, stop, start=start) as loop:
                bidder = builder.zext(builder.load(builder.gep(bidders, [loop.index])), _INDEX)
                at = [builder.add(builder.mul(bidder, _INDEX(LANES)), _INDEX(first))]
                weight = _broadcast(builder, builder.load(builder.gep(weights, [loop.index])), width)
                fits = None
                if left is not None:
                    bid = builder.fptrunc(builder.load(builder.gep(bids, [loop.index])), ir.FloatType())
                    ceilings = _load(builder, builder.gep(left, at), width)
                    fits = builder.fcmp_ordered("<=", _broadcast(builder, bid, width), ceilings)
                leaders.offer(builder.fmul(_load(builder, builder.gep(prices, at), width), weight), loop.index, fits)
            _store(builder, leaders.best(), builder.gep(slots, [_WORD(first)]))
            own_close = leaders.near(leaders.second(), leaders.top())
            own_clear = builder.xor(own_close, leaders.positive(leaders.top()))
            clear = builder.or_(clear, builder.shl(builder.zext(own_clear, _MASK), _MASK(first)))
            close = builder.or_(close, builder.shl(builder.zext(own_close, _MASK), _MASK(first)))
        return context.make_tuple(builder, masks, [clear, close])

    singles, indices, index = types.float32[::1], types.uint32[::1], types.int64
    return masks(types.float32[:, ::1], indices, singles, index, index, indices, types.float64[::1], left), generate


def _gather(builder: Any, array: Any, indices: Any) -> Any:
    """A group's entries of an array. Single loads are as fast as a gather instruction, and every processor has them."""
    entries = ir.VectorType(array.type.pointee, GROUP)(ir.Undefined)
    for lane in map(_WORD, range(GROUP)):
        index = builder.zext(builder.load(builder.gep(indices, [lane])), _INDEX)
        entries = builder.insert_element(entries, builder.load(builder.gep(array, [index])), lane)
    return entries


@primitive
def best_of_groups(
    typing_context: Any, table: Any, first: Any, stop: Any, prices: Any, dearest: Any, bids: Any, left: Any
) -> Any:
    """The highest weight × price in the groups from first to stop of a `groups.Groups`. No price exceeds `dearest`.

    Unless `left` is None, a bid is passed over if it exceeds what its bidder has left.
    Returns the group, which is 0 if nobody can bid; the lane; and whether that winner is clear.
    """
    answer = types.Tuple([types.uint64, types.uint64, types.boolean])

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table, first, stop, prices, dearest, bids, left = _pointers(context, builder, signature, arguments)
        leaders, nobody = _Leaders(builder, GROUP), ir.IntType(GROUP)(0)
        with cgutils.for_range(builder, stop, start=first) as loop:
            row = builder.gep(table, [builder.mul(loop.index, _INDEX(2 * GROUP))])
            weights = _load(builder, row, GROUP)
            bidders = builder.bitcast(builder.gep(row, [_WORD(GROUP)]), _WORD.as_pointer())
            fits = None
            if left is not None:
                exact = _load(builder, builder.gep(bids, [builder.mul(loop.index, _INDEX(GROUP))]), GROUP)
                fits = builder.fcmp_ordered("<=", exact, _gather(builder, left, bidders))
            leaders.offer(builder.fmul(weights, _gather(builder, prices, bidders)), loop.index, fits)
            with builder.if_then(builder.icmp_signed(">", builder.sub(stop, loop.index), _INDEX(_WORTH_SKIPPING))):
                least = builder.extract_element(weights, _WORD(GROUP - 1))
                reach = _broadcast(builder, builder.fmul(least, dearest), GROUP)
                out_of_reach = builder.not_(leaders.near(reach, leaders.top()))
                with builder.if_then(builder.icmp_unsigned("!=", out_of_reach, nobody)):
                    loop.do_break()
        top = leaders.top_of_all()
        near = leaders.near(leaders.top(), top)
        rivals = builder.or_(builder.and_(near, builder.sub(near, near.type(1))), leaders.near(leaders.second(), top))
        clear = builder.icmp_unsigned("==", rivals, nobody)
        lane = builder.zext(builder.cttz(builder.or_(near, near.type(1 << GROUP - 1)), cgutils.true_bit), _INDEX)
        group = builder.zext(builder.extract_element(leaders.best(), lane), _INDEX)
        return context.make_tuple(builder, answer, [group, lane, clear])

    index = types.int64
    return answer(types.float32[:, ::1], index, index, types.float32[::1], types.float32, bids, left), generate


@primitive
def lowest_lane(typing_context: Any, mask: Any) -> Any:
    """The position of the lowest bit that is set in a mask other than 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.uint64(types.uint64), generate


# Numba leaves a loop as short as a row in scalar code.
@primitive
def fill_row(typing_context: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, value = _pointers(context, builder, signature, arguments)
        _store(builder, _broadcast(builder, value, ROW), row)
        return context.get_dummy_value()

    return types.void(types.float64[::1], types.float64), generate


@primitive
def add_to_row(typing_context: Any, row: Any, factor: Any, counts: Any) -> Any:
    """row += factor × counts."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, factor, counts = _pointers(context, builder, signature, arguments)
        before = _load(builder, row, ROW)
        more = builder.fmul(_broadcast(builder, factor, ROW), builder.sitofp(_load(builder, counts, ROW), before.type))
        _store(builder, builder.fadd(before, more), row)
        return context.get_dummy_value()

    return types.void(types.float64[::1], types.float64, types.int16[::1]), generate


@primitive
def positive_in_row(typing_context: Any, row: Any) -> Any:
    """A bit for each entry."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row = _load(builder, _pointers(context, builder, signature, arguments)[0], ROW)
        return builder.zext(builder.bitcast(builder.fcmp_ordered(">", row, row.type(None)), ir.IntType(ROW)), _MASK)

    return types.uint64(types.float64[::1]), generate


@primitive
def equal_in_row(typing_context: Any, row: Any, value: Any) -> Any:
    """A bit for each entry."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, value = _pointers(context, builder, signature, arguments)
        equal = builder.icmp_signed("==", _load(builder, row, ROW), _broadcast(builder, value, ROW))
        return builder.zext(builder.bitcast(equal, ir.IntType(ROW)), _MASK)

    return types.uint64(types.int16[::1], types.int16), generate
