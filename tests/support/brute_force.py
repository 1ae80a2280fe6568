"""Answers about small networks by trying every state, in exact fractions. It imports nothing from netrel."""

from fractions import Fraction
from functools import cache
from itertools import combinations

HALF = Fraction(1, 2)


class BruteForce:
    """Takes the `network` part of a model file, and the names held down or up."""

    def __init__(self, network, down=(), up=()):
        self.links = [link for link in network["links"] if link.get("in_service", True)]
        self.groups = network.get("risk_groups", [])
        self.sources = network["sources"]
        nodes = [node["id"] for node in network.get("nodes", [])]
        nodes += [link[end] for link in network["links"] for end in ("from_node", "to_node")]
        self.targets = network.get("targets") or [node for node in dict.fromkeys(nodes) if node not in self.sources]
        data = {link["id"]: link for link in self.links}
        data |= {f"node:{node['id']}": node for node in network.get("nodes", []) if _down_chance(node) is not None}
        data |= {f"risk:{group['id']}": group for group in self.groups}
        self.data = {name: part for name, part in data.items() if name not in (*down, *up)}
        self.down_chances = {name: _down_chance(part) for name, part in self.data.items()}
        self.components = list(self.data)
        self.held_down = frozenset(down)
        self.served = cache(self._served)

    def _served(self, failed):
        out = set(failed | self.held_down)
        out.update(name for group in self.groups if f"risk:{group['id']}" in out for name in group["members"])
        arcs = [(link["from_node"], link["to_node"]) for link in self.links if link["id"] not in out]
        arcs += [(k["to_node"], k["from_node"]) for k in self.links if k["id"] not in out and not k.get("directed")]
        reached, new = set(), set(self.sources)
        while new := {node for node in new - reached if f"node:{node}" not in out}:
            reached |= new
            new = {head for tail, head in arcs if tail in reached}
        return reached

    def works(self, failed, target=None):
        return self.served(frozenset(failed)).issuperset(self.targets if target is None else [target])

    def unavailability(self, target=None, chances=None):
        """`chances` replaces some components' probabilities of being down."""
        states = [(frozenset(), Fraction(1))]
        for name, chance in (self.down_chances | (chances or {})).items():
            branches = [(extra, share) for extra, share in (({name}, chance), (set(), 1 - chance)) if share]
            states = [(failed | extra, weight * share) for failed, weight in states for extra, share in branches]
        return sum((weight for failed, weight in states if not self.works(failed, target)), Fraction(0))

    def conditional(self, name, target=None, chances=None):
        """Return the unavailability with a component up, and with it down."""
        return tuple(self.unavailability(target, (chances or {}) | {name: Fraction(state)}) for state in (0, 1))

    def structural(self, name):
        if_up, if_down = self.conditional(name, chances=dict.fromkeys(self.components, HALF))
        return if_down - if_up

    def frequency(self, target=None):
        total = Fraction(0)
        for name, chance in self.down_chances.items():
            if_up, if_down = self.conditional(name, target)
            total += (if_down - if_up) * (1 - chance) * _exact(self.data[name]["failures_per_year"])
        return total

    def cuts(self):
        return self._minimal(lambda chosen: not self.works(chosen))

    def paths(self):
        return self._minimal(lambda chosen: self.works(set(self.components) - chosen))

    def _minimal(self, suffices):
        found = []
        for order in range(len(self.components) + 1):
            for chosen in map(frozenset, combinations(self.components, order)):
                if not any(smaller <= chosen for smaller in found) and suffices(chosen):
                    found.append(chosen)
        return found


def _exact(number):
    return Fraction(repr(number))


def _down_chance(part):
    if "availability" in part:
        return 1 - _exact(part["availability"])
    if "unavailability" in part:
        return _exact(part["unavailability"])
    if "failures_per_year" in part:
        hours = _exact(part["failures_per_year"]) * _exact(part["repair_hours"])
        return hours / (8760 + hours)
    return None
