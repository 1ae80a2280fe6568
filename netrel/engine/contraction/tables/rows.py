"""What a row says about its piece's boundary, and how two rows combine.

A row is a record of words: a header (its number, and how many words follow the fixed ones), its marks, its
probability, and then words in rising order. The marks say which shared components are down.

Where all links carry both ways, the words are the blocks of two or more connected slots, and the marks also hold the
nodes that are connected to a target but not yet to the root.

With one-way links, a word tagged with a slot lists the slots that reach it, or the root alone if that does. A word
with no tag is a need: a target inside is served only if one of these slots is.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats, Ints
from netrel.engine.contraction.edges import ROOT, Edges
from netrel.engine.contraction.jit import hot_step
from netrel.engine.contraction.tables.bits import CLOSED, ROOT_BIT, SLOTS, lowest_slot
from netrel.engine.contraction.tables.layout import ENTERED, KEPT, LEFT, STATES, TARGETS, Layout

HEADER, MARKS, PROBABILITY, WORDS = range(4)
LENGTH_BITS = 16
LENGTH_MASK = (1 << LENGTH_BITS) - 1
EDGE_WORDS = 2 * WORDS + 2
"""An edge has a row of two words for when it works, and one of none for when it does not."""
MOST_WORDS = 1024

_SLOT_MASK = (1 << SLOTS) - 1


class JoinMasks(NamedTuple):
    """Sets of the slots in play in one join."""

    nodes: int
    kept: int
    dropped: int
    """Nodes only."""
    shared: int
    """The nodes that both operands have."""
    agreed: int
    """The components that both operands have."""
    targets: int
    entered: int
    left: int


@hot_step
def join_masks(layout: Layout, number: int) -> JoinMasks:
    """Gather the masks of one join."""
    masks, piece = layout.masks, len(layout.joins) + 1 + number
    one, other = masks[layout.joins[number, 0], KEPT], masks[layout.joins[number, 1], KEPT]
    nodes = (one | other) & ~masks[piece, STATES] & ~ROOT_BIT
    return JoinMasks(
        nodes,
        masks[piece, KEPT],
        nodes & ~masks[piece, KEPT],
        one & other & nodes,
        one & other & masks[piece, STATES],
        masks[piece, TARGETS],
        masks[piece, ENTERED],
        masks[piece, LEFT],
    )


def edge_rows(edges: Edges, layout: Layout, up: Floats, down: Floats, one_way: bool) -> Ints:
    """Return the two records of each edge, given each edge's probabilities."""
    edge_count = len(edges.tails)
    tails, heads = layout.slots[edges.tails], layout.slots[edges.heads]
    records = np.zeros((edge_count, EDGE_WORDS), np.int64)
    working, failed = records[:, : WORDS + 2], records[:, WORDS + 2 :]
    working[:, HEADER], failed[:, HEADER] = 2, 1 << LENGTH_BITS
    working[:, PROBABILITY], failed[:, PROBABILITY] = up.view(np.int64), down.view(np.int64)
    failed[:, MARKS] = layout.masks[:edge_count, STATES]
    if one_way:
        forward, backward = heads << SLOTS | 1 << tails, tails << SLOTS | 1 << heads
        working[:, WORDS] = np.where(edges.heads == ROOT, backward, forward)
        working[:, WORDS + 1] = np.where(edges.one_way | (edges.tails == ROOT), working[:, WORDS], backward)
    else:
        working[:, WORDS] = 1 << tails | 1 << heads
        working[:, MARKS] = layout.masks[:edge_count, TARGETS]
        failed[:, MARKS] |= working[:, MARKS]
    return records.ravel()


@hot_step
def _insert_sorted(words: Ints, count: int, word: int) -> None:
    while count > 0 and words[count - 1] > word:
        words[count] = words[count - 1]
        count -= 1
    words[count] = word


@hot_step
def merge_blocks(
    arena: Ints, outer: int, inner: int, join: JoinMasks, words: Ints, fates: NDArray[np.uint8], fate: int
) -> tuple[int, int, int]:
    """Combine two partitions into `words`. Return their count, the marks, and 1 if a target is cut off.

    Unless `fate` is negative, write from there on, for each dropped node, a kept slot of its block, or `CLOSED`.
    """
    count = arena[outer + HEADER] & LENGTH_MASK
    for index in range(count):
        words[index] = arena[outer + WORDS + index]
    for place in range(inner + WORDS, inner + WORDS + (arena[inner + HEADER] & LENGTH_MASK)):
        bridge = merged = arena[place]
        apart = 0
        for index in range(count):
            block = words[apart] = words[index]
            is_apart = block & bridge == 0
            merged |= 0 if is_apart else block
            apart += is_apart
        words[apart] = merged
        count = apart + 1
    dropped = join.dropped if fate >= 0 else 0
    while dropped:
        home = 0
        for index in range(count):
            home |= words[index] if words[index] & dropped & -dropped else 0
        fates[fate] = lowest_slot(home & join.kept) if home & join.kept else CLOSED
        fate += 1
        dropped &= dropped - 1
    marks, open_nodes, length = arena[outer + MARKS] | arena[inner + MARKS], 0, 0
    for index in range(count):
        block = words[index]
        marks |= block if block & marks else 0
        marks &= ~block if block & ROOT_BIT else -1
        rest = block & join.kept
        open_nodes |= block if rest else 0
        if rest & (rest - 1):
            _insert_sorted(words, length, rest)
            length += 1
    return length, marks & join.kept, int(marks & join.dropped & ~open_nodes != 0)


@hot_step
def reaching(slots: int, reach: Ints) -> int:
    """Return all that reaches any of `slots`."""
    found = 0
    while slots:
        found |= reach[lowest_slot(slots)]
        slots &= slots - 1
    return found


@hot_step
def _close_paths(arena: Ints, outer: int, inner: int, join: JoinMasks, reach: Ints, needs: Ints) -> int:
    """Fill `reach` with the slots that reach each slot through both rows. Copy their needs, and count them."""
    nodes = join.nodes | ROOT_BIT
    while nodes:
        reach[lowest_slot(nodes)] = nodes & -nodes
        nodes &= nodes - 1
    count = 0
    for record in (outer, inner):
        for place in range(record + WORDS, record + WORDS + (arena[record + HEADER] & LENGTH_MASK)):
            word = arena[place]
            if word >> SLOTS:
                reach[word >> SLOTS] |= word & _SLOT_MASK
            else:
                needs[count] = word
                count += 1
    pivots = join.shared
    while pivots:
        pivot, through, nodes = pivots & -pivots, reach[lowest_slot(pivots)], join.nodes
        while nodes:
            slot = lowest_slot(nodes)
            reach[slot] |= through if reach[slot] & pivot else 0
            nodes &= nodes - 1
        pivots &= pivots - 1
    return count


@hot_step
def _add_need(need: int, join: JoinMasks, reach: Ints, words: Ints, length: int) -> int:
    """Add a need unless a kept target or another need implies it, and remove those that it implies."""
    targets = join.targets & join.kept
    while targets:
        if reach[lowest_slot(targets)] & (join.entered | ROOT_BIT) & ~need == 0:
            return length
        targets &= targets - 1
    for index in range(length):
        if words[index] & ~need == 0:
            return length
    rest = 0
    for index in range(length):
        words[rest] = words[index]
        rest += need & ~words[index] != 0
    _insert_sorted(words, rest, need)
    return rest + 1


@hot_step
def merge_reach(
    arena: Ints, outer: int, inner: int, join: JoinMasks, words: Ints, fates: Ints, fate: int, reach: Ints
) -> tuple[int, int, int]:
    """Like `merge_blocks`, for one-way links. The fate of each shared or dropped node is all that reaches it."""
    needs = reach[SLOTS:]
    count = _close_paths(arena, outer, inner, join, reach, needs)
    nodes = join.shared | join.dropped
    while nodes:
        if nodes & -nodes & join.dropped & join.targets:
            needs[count] = nodes & -nodes
            count += 1
        if fate >= 0:
            fates[fate] = reach[lowest_slot(nodes)]
            fate += 1
        nodes &= nodes - 1
    length, loses = np.int64(0), 0
    for index in range(count):
        need = reaching(needs[index], reach) & (join.entered | ROOT_BIT)
        if need == 0:
            loses = 1
        elif not need & ROOT_BIT:
            length = _add_need(need, join, reach, words, length)
    nodes = join.nodes & join.kept & (join.left | join.targets)
    while nodes:
        slot = lowest_slot(nodes)
        others = ROOT_BIT if reach[slot] & ROOT_BIT else reach[slot] & join.entered & ~(1 << slot)
        words[length] = slot << SLOTS | others
        length += others != 0
        nodes &= nodes - 1
    return length, (arena[outer + MARKS] | arena[inner + MARKS]) & join.kept, loses
