"""A network as integer arrays."""

from dataclasses import dataclass

from netrel.engine.arrays import Bools, Ints

NEVER_FAILS = -1


@dataclass(frozen=True, slots=True, eq=False)
class Graph:
    """Nodes, links and the independent components that they depend on, each numbered from 0.

    A link or node works when its own component and all its risks do. The system works when every target works and a
    working source reaches it. There may be self-loops, parallel links, isolated nodes, components that nothing depends
    on, targets that are sources, and no sources at all.
    """

    node_count: int
    component_count: int
    tails: Ints
    heads: Ints
    directed: Bools
    """For each link, whether it carries from tail to head only."""
    link_components: Ints
    """For each link, the component that is this link alone, or `NEVER_FAILS`."""
    node_components: Ints
    """For each node, the component that is this node alone, or `NEVER_FAILS`."""
    link_risks: Ints
    """Distinct rows of (link, component of a risk group that holds it)."""
    node_risks: Ints
    """Distinct rows of (node, component of a risk group that holds it)."""
    sources: Ints
    targets: Ints
