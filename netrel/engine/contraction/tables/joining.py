"""The forward pass: pairs the rows of two tables, join after join, and records which row each pair makes.

The kernel can stop before any pair, when it needs more room or has done its share, and goes on from `cursor`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats, Ints
from netrel.engine.contraction.jit import entry, hot_step, step
from netrel.engine.contraction.tables.bits import MOST_INNER_ROWS, MOST_ROWS, SLOTS, pack_pair
from netrel.engine.contraction.tables.layout import Layout
from netrel.engine.contraction.tables.rows import (
    HEADER,
    LENGTH_BITS,
    LENGTH_MASK,
    MARKS,
    MOST_WORDS,
    PROBABILITY,
    WORDS,
    JoinMasks,
    join_masks,
    merge_blocks,
    merge_reach,
)

DONE, PAUSED, NEEDS_ARENA, NEEDS_BUCKETS, NEEDS_SORTING_ROOM, NEEDS_FATES, TOO_LARGE, _CROWDED = range(8)
JOIN, PAIRS, FATES, END, _OUTER_ROW, _OUTER_PLACE, _INNER_RANK, _BUCKETS = range(8)
"""The places of `Workspace.cursor`."""

_MIX = 0x2545F4914F6CDD1D
_ORDER_SHIFT = 50
"""Rows are sorted by the exponent and the first two bits of their probability."""


class Trace(NamedTuple):
    """Every pair of rows that was joined. It holds no probabilities, so any can be run through it."""

    operands: Ints
    """The outer and the inner piece of each join; the inner one has no more rows."""
    rows: Ints
    pair_starts: Ints
    pairs: Ints
    fate_starts: Ints
    fates: NDArray[Any]
    """What each pair does to the nodes that it drops; empty unless targets are wanted one by one."""


class Workspace(NamedTuple):
    """The tables in use, as a stack of records, and scratch space."""

    cursor: Ints
    arena: Ints
    probabilities: Floats
    """The arena, read as floats."""
    starts: Ints
    buckets: NDArray[np.int32]
    ranked: Ints
    """The places of the inner rows, by agreed states and then likeliest first; their states; and room to sort."""
    tails: Floats
    """For each ranked row, its probability and that of the later ones with the same states."""
    words: Ints
    weights: Floats
    """The probability that each component is up, and down."""
    skipped: Floats


@step
def _sort_by_bits(ranked: Ints, count: int, varying: int) -> None:
    """Sort places stably by their keys, one varying bit at a time."""
    while varying:
        bit = varying & -varying
        varying ^= bit
        clear = marked = 0
        for index in range(count):
            place, key = ranked[0, index], ranked[1, index]
            ranked[0, clear], ranked[1, clear], ranked[2, marked], ranked[3, marked] = place, key, place, key
            clear += key & bit == 0
            marked += key & bit != 0
        for index in range(marked):
            ranked[0, clear + index], ranked[1, clear + index] = ranked[2, index], ranked[3, index]


@step
def _rank_inner(work: Workspace, place: int, count: int, agreed: int, prunes: bool) -> None:
    arena, ranked, varying = work.arena, work.ranked, 0
    for index in range(count):
        ranked[0, index], ranked[1, index] = place, ~arena[place + PROBABILITY] >> _ORDER_SHIFT
        varying |= ranked[1, index] ^ ranked[1, 0]
        place += WORDS + (arena[place + HEADER] & LENGTH_MASK)
    _sort_by_bits(ranked, count, np.int64(varying * prunes))
    for index in range(count):
        ranked[1, index] = arena[ranked[0, index] + MARKS] & agreed
    _sort_by_bits(ranked, count, agreed)
    for index in range(count - 1, -1, -1):
        goes_on = index + 1 < count and ranked[1, index + 1] == ranked[1, index]
        work.tails[index] = work.probabilities[ranked[0, index] + PROBABILITY]
        work.tails[index] += work.tails[index + 1] if goes_on else 0.0


@hot_step
def _hash(marks: int, words: Ints, start: int, length: int) -> int:
    mixed = marks * _MIX
    for place in range(start, start + length):
        mixed = (mixed ^ (mixed >> 29) ^ words[place]) * _MIX
    return ((mixed ^ (mixed >> 32)) * _MIX) >> 36


@step
def _fill_buckets(work: Workspace, start: int) -> None:
    arena, buckets, mask = work.arena, work.buckets, work.cursor[_BUCKETS] - 1
    for bucket in range(mask + 1):
        buckets[bucket] = 0
    while start < work.cursor[END]:
        length = arena[start + HEADER] & LENGTH_MASK
        bucket = _hash(arena[start + MARKS], arena, start + WORDS, length) & mask
        while buckets[bucket]:
            bucket = (bucket + 1) & mask
        buckets[bucket] = start
        start += WORDS + length


@hot_step
def _find(work: Workspace, marks: int, length: int, mask: int) -> int:
    """Return the bucket of the row with these marks and `work.words`, or the empty one where it belongs."""
    arena, words = work.arena, work.words
    bucket = _hash(marks, words, np.int64(0), length) & mask
    while work.buckets[bucket]:
        place = np.int64(work.buckets[bucket])
        if arena[place + MARKS] == marks and arena[place + HEADER] & LENGTH_MASK == length:
            index = 0
            while index < length and arena[place + WORDS + index] == words[index]:
                index += 1
            if index == length:
                break
        bucket = (bucket + 1) & mask
    return bucket


@step
def _agreeing(layout: Layout, work: Workspace, inner: int, count: int, agreed: int, states: int) -> tuple[int, float]:
    """Return the first ranked row with these states, and their probability, which both tables have counted."""
    weight = 1.0
    for place in range(layout.starts[inner], layout.starts[inner] + layout.widths[inner]):
        item = layout.items[place]
        if agreed >> layout.slots[item] & 1:
            weight *= work.weights[item - layout.node_count, states >> layout.slots[item] & 1]
    low, high = 0, count
    while low < high:
        middle = (low + high) >> 1
        if work.ranked[1, middle] < states:
            low = middle + 1
        else:
            high = middle
    return low, weight


@hot_step
def _append(work: Workspace, place: int, row: int, marks: int, length: int) -> int:
    work.arena[place + HEADER], work.arena[place + MARKS] = row << LENGTH_BITS | length, marks
    work.probabilities[place + PROBABILITY] = 0.0
    for index in range(length):
        work.arena[place + WORDS + index] = work.words[index]
    return place + WORDS + length


@hot_step
def _obstacle(work: Workspace, rows: int, end: int, length: int) -> int:
    """Return what keeps a new row from being added, or `DONE`."""
    if rows == MOST_ROWS or length > MOST_WORDS:
        return TOO_LARGE
    if 2 * rows >= work.cursor[_BUCKETS]:
        return _CROWDED
    return NEEDS_ARENA if end + WORDS + length > len(work.arena) else DONE


@step
def _pair_rows(
    layout: Layout, trace: Trace, work: Workspace, join: JoinMasks, threshold: float, stop: int, reach: Ints | None
) -> int:
    arena, probabilities, cursor, ranked = work.arena, work.probabilities, work.cursor, work.ranked
    piece = len(trace.operands) + 1 + cursor[JOIN]
    outer, inner = trace.operands[cursor[JOIN], 0], trace.operands[cursor[JOIN], 1]
    outer_rows, inner_rows, rows, mask = trace.rows[outer], trace.rows[inner], trace.rows[piece], cursor[_BUCKETS] - 1
    row, place, rank = cursor[_OUTER_ROW], cursor[_OUTER_PLACE], cursor[_INNER_RANK]
    pairs, fate, end, fate_count = cursor[PAIRS], cursor[FATES], cursor[END], _fate_count(join, trace, reach)
    outcome, skipped = DONE, 0.0
    while row < outer_rows:
        states, scale = arena[place + MARKS] & join.agreed, probabilities[place + PROBABILITY]
        if join.agreed:
            first, weight = _agreeing(layout, work, inner, inner_rows, join.agreed, states)
            rank, scale = max(rank, first), scale / weight if weight > 0 else 0.0
        while rank < inner_rows and ranked[1, rank] == states:
            other = ranked[0, rank]
            probability = scale * probabilities[other + PROBABILITY]
            if probability < threshold:
                skipped += scale * work.tails[rank]
                break
            if pairs >= stop or fate + fate_count > len(trace.fates):
                outcome = PAUSED if pairs >= stop else NEEDS_FATES
                break
            if reach is None:
                length, marks, loses = merge_blocks(arena, place, other, join, work.words, trace.fates, fate)
            else:
                length, marks, loses = merge_reach(arena, place, other, join, work.words, trace.fates, fate, reach)
            bucket = _find(work, marks, length, mask)
            joined = np.int64(work.buckets[bucket])
            if joined == 0:
                outcome = _obstacle(work, rows, end, length)
                if outcome != DONE:
                    break
                joined = work.buckets[bucket] = end
                end = _append(work, end, rows, marks, length)
                rows += 1
            probabilities[joined + PROBABILITY] += probability
            trace.pairs[pairs] = pack_pair(row, arena[other] >> LENGTH_BITS, arena[joined] >> LENGTH_BITS, loses)
            pairs, fate, rank = pairs + 1, fate + fate_count, rank + 1
        if outcome != DONE:
            break
        row, place, rank = row + 1, place + WORDS + (arena[place + HEADER] & LENGTH_MASK), 0
    cursor[_OUTER_ROW], cursor[_OUTER_PLACE], cursor[_INNER_RANK] = row, place, rank
    cursor[PAIRS], cursor[FATES], cursor[END], trace.rows[piece] = pairs, fate, end, rows
    work.skipped[0] += skipped
    return outcome


@hot_step
def _fate_count(join: JoinMasks, trace: Trace, reach: Ints | None) -> int:
    nodes, count = join.dropped if reach is None else join.dropped | join.shared, 0
    while nodes and len(trace.fates):
        nodes &= nodes - 1
        count += 1
    return count


@hot_step
def _begin(layout: Layout, trace: Trace, work: Workspace) -> None:
    cursor = work.cursor
    outer, inner = layout.joins[cursor[JOIN], 0], layout.joins[cursor[JOIN], 1]
    if trace.rows[outer] < trace.rows[inner]:
        outer, inner = inner, outer
    trace.operands[cursor[JOIN], 0], trace.operands[cursor[JOIN], 1] = outer, inner
    work.starts[len(layout.joins) + 1 + cursor[JOIN]] = cursor[END]
    cursor[_OUTER_ROW], cursor[_OUTER_PLACE], cursor[_INNER_RANK], cursor[_BUCKETS] = 0, work.starts[outer], 0, 16
    while cursor[_BUCKETS] < 4 * min(trace.rows[outer], MOST_ROWS // 2):
        cursor[_BUCKETS] *= 2


@hot_step
def _finish(trace: Trace, work: Workspace) -> None:
    """Move the new table down over its operands, which are not needed again."""
    cursor, edge_count = work.cursor, len(trace.operands) + 1
    start = bottom = work.starts[edge_count + cursor[JOIN]]
    for side in range(2):
        if trace.operands[cursor[JOIN], side] >= edge_count:
            bottom = min(bottom, work.starts[trace.operands[cursor[JOIN], side]])
    for index in range(cursor[END] - start):
        work.arena[np.uint64(bottom + index)] = work.arena[np.uint64(start + index)]
    work.starts[edge_count + cursor[JOIN]] = bottom
    cursor[END] -= start - bottom
    cursor[JOIN] += 1
    cursor[_BUCKETS] = 0
    trace.pair_starts[cursor[JOIN]], trace.fate_starts[cursor[JOIN]] = cursor[PAIRS], cursor[FATES]


@entry
def join_tables(layout: Layout, trace: Trace, work: Workspace, threshold: float, stop: int, reach: Ints | None) -> int:
    """Go on until `stop` pairs are made, skipping those less likely than `threshold`. Return why it ended.

    `reach` is scratch space for one-way links. Without it, their code is not even compiled.
    """
    cursor = work.cursor
    while cursor[JOIN] < len(layout.joins):
        if cursor[_BUCKETS] == 0:
            _begin(layout, trace, work)
        inner = trace.operands[cursor[JOIN], 1]
        if trace.rows[inner] > MOST_INNER_ROWS:
            return TOO_LARGE
        if trace.rows[inner] > len(work.tails):
            return NEEDS_SORTING_ROOM
        join = join_masks(layout, cursor[JOIN])
        _rank_inner(work, work.starts[inner], trace.rows[inner], join.agreed, threshold > 0)
        outcome = _CROWDED
        while outcome == _CROWDED:
            if cursor[_BUCKETS] > len(work.buckets):
                return NEEDS_BUCKETS
            _fill_buckets(work, work.starts[len(layout.joins) + 1 + cursor[JOIN]])
            outcome = _pair_rows(layout, trace, work, join, threshold, stop, reach)
            cursor[_BUCKETS] *= 4 if outcome == _CROWDED else 1
        if outcome != DONE:
            return outcome
        _finish(trace, work)
    return DONE


def scratch_words() -> Ints:
    """Return room for the words of two rows at once."""
    return np.empty(2 * MOST_WORDS + 4 * SLOTS, np.int64)
