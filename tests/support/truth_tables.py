"""Minimal sets from a table of every state. Bit i of a state's number says whether component i works."""

import math

import numpy as np
import pytest


def working(count):
    """Return, for each component, whether it works in each state."""
    states = np.arange(1 << count)
    return [(states >> bit) & 1 == 1 for bit in range(count)]


def minimal_sets(works, names, question):
    suffices = works if question == "paths" else ~works[::-1]
    states, minimal = np.arange(len(works)), suffices.copy()
    for bit, holds in enumerate(working(len(names))):
        minimal &= ~(holds & suffices[states ^ (1 << bit)])
    return [frozenset(name for bit, name in enumerate(names) if state >> bit & 1) for state in np.flatnonzero(minimal)]


def assert_listed_in_order(result, expected, chances, limit, note):
    """The result holds the first `limit` of the expected sets, by order and then probability."""
    ranked = sorted((len(members), -math.prod(chances[name] for name in members)) for members in expected)[:limit]
    found = [frozenset(row.components) for row in result.sets]
    assert len(set(found)) == len(found) == result.count == len(ranked), note
    assert set(found) <= set(expected), note
    assert [len(members) for members in found] == [order for order, _ in ranked], note
    assert [-row.probability for row in result.sets] == pytest.approx([key for _, key in ranked], rel=1e-9, abs=0), note
    assert result.complete == (len(expected) <= limit), note
