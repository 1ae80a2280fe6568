"""Searches for a cheap order of joins, for about as long as following it would take."""

import math
from dataclasses import dataclass

import numpy as np

from netrel.engine.arrays import Ints
from netrel.engine.contraction.edges import ROOT, Edges
from netrel.engine.contraction.planning.annealing import anneal, tree_of
from netrel.engine.contraction.planning.core import Core, core_of, reduce_links
from netrel.engine.contraction.planning.elimination import eliminate
from netrel.engine.contraction.planning.sweep import joins_in_turn, sweep
from netrel.engine.graph import NEVER_FAILS
from netrel.progress import report_progress

_MOST_PINNED_TARGETS = 2
_PAIRS_PER_SMALL_JOIN = 4
_PAIRS_PER_ROTATION = 8
"""Searching stops when it has tried one rotation for this many pairs of the best plan."""
_MOST_ROTATIONS = 1_000_000
_ROTATIONS_PER_START = 6
"""What a fresh plan costs for each piece, counted in rotations."""
_HEAT = 0.3


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """A tree of joins over the edges."""

    joins: Ints
    """The two operands of each piece. The edges are the first pieces, and have none; the whole is the last."""
    cost: float
    """An estimate of the pairs of rows that an exact solution takes."""


def plans_for(edges: Edges) -> list[Plan]:
    """Return the best plan of each method, cheapest first, or none if the network is too wide for all."""
    joins = np.empty((2 * len(edges.tails) - 1, 2), np.int64)
    piece_count = np.array([len(edges.tails)])
    core, pieces = _reduced(edges, _join_chains(edges, joins, piece_count), joins, piece_count)
    small_cost = float(_PAIRS_PER_SMALL_JOIN * (len(edges.tails) - len(pieces)))
    if len(pieces) == 1:
        return [Plan(joins, small_cost)]
    names = np.concatenate((pieces, np.arange(piece_count[0], len(joins))))
    plans = []
    for cost, core_joins in _search(core, 1 + float(edges.links.one_way.mean()) / 2):
        joins[piece_count[0] :] = names[core_joins[len(pieces) :]]
        plans.append(Plan(joins.copy(), small_cost + cost))
    return plans


def _join_chains(edges: Edges, joins: Ints, piece_count: Ints) -> Ints:
    """Join the edges of each link, and return the piece that each link is."""
    starts = edges.link_starts
    piece_of = np.arange(len(edges.tails))
    follows = np.ones(len(piece_of), np.bool_)
    follows[starts[:-1]] = False
    later = np.flatnonzero(follows)
    piece_of[later] = made = piece_count[0] + np.arange(len(later))
    joins[made, 0], joins[made, 1] = piece_of[later - 1], later
    piece_count += len(later)
    return piece_of[starts[1:] - 1]


def _reduced(edges: Edges, link_pieces: Ints, joins: Ints, piece_count: Ints) -> tuple[Core, Ints]:
    """Make the joins that need no thought, and return the core with the piece that each of its own stands for."""
    links = edges.links
    node_count = len(links.node_components)
    risks = links.risks[np.bincount(links.risks[:, 1])[links.risks[:, 1]] > 1]
    at_risk = np.zeros(len(link_pieces), np.bool_)
    at_risk[risks[:, 0]] = True
    ends = np.column_stack((links.tails, links.heads))
    pinned = np.zeros(node_count + edges.component_count, np.bool_)
    pinned[ROOT] = True
    pinned[edges.targets] |= len(edges.targets) <= _MOST_PINNED_TARGETS
    fixed = pinned[:node_count].copy()
    fixed[ends[at_risk]] = True
    left_ends, left_pieces = reduce_links(ends[~at_risk], link_pieces[~at_risk], fixed, joins, piece_count)
    ends = np.concatenate((ends[at_risk], left_ends))
    two_ends = np.flatnonzero(ends[:, 0] != ends[:, 1])
    log_states = np.full(len(pinned), math.log(2))
    log_states[:node_count] = np.where(links.node_components == NEVER_FAILS, 0, math.log(1.5))
    core = core_of(
        np.concatenate((np.arange(len(ends)), two_ends, np.cumsum(at_risk)[risks[:, 0]] - 1)),
        np.concatenate((ends[:, 0], ends[two_ends, 1], node_count + risks[:, 1])),
        pinned,
        np.arange(len(pinned)) < node_count,
        log_states,
    )
    return core, np.concatenate((link_pieces[at_risk], left_pieces))


def _search(core: Core, growth: float) -> list[tuple[float, Ints]]:
    piece_count = len(core.piece_starts) - 1
    random = np.array([1])
    best: dict[bool, tuple[float, Ints]] = {}
    spent, trial, far_piece = 0, 0, 0
    while True:
        sweeps = trial % 2 == 1
        if sweeps:
            order = sweep(core, far_piece, (1e3, 30.0, 8.0)[trial // 2 % 3])
            far_piece = int(order[-1]) if trial % 8 != 7 else int(random[0] >> 16) % piece_count
        joins = joins_in_turn(order) if sweeps else eliminate(core, random)
        rounds = 3 + trial
        if joins is not None:
            tree, cost = tree_of(core, joins, growth)
            if cost < math.inf:
                cost = anneal(core, tree, growth, rounds, _HEAT, random)
            if cost < best.get(sweeps, (math.inf,))[0]:
                best[sweeps] = (cost, joins)
        trial += 1
        spent += piece_count * (_ROTATIONS_PER_START + rounds)
        least = min((cost for cost, _ in best.values()), default=math.inf)
        if spent * _PAIRS_PER_ROTATION >= least or (spent >= _MOST_ROTATIONS and trial >= 4):
            return sorted(best.values(), key=lambda found: found[0])
        report_progress("planning")
