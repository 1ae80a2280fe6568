"""Builds the reduced, ordered binary decision diagram of a formula (Bryant, 1986)."""

from dataclasses import dataclass

from netrel.engine.diagram.formula import ALWAYS, NEVER, Formula, mentions
from netrel.engine.diagram.ordering import orders
from netrel.errors import LimitError
from netrel.progress import report_progress

DOWN, UP = 0, 1
"""The two terminal nodes."""

MOST_NODES = 3_000_000
"""The most nodes to visit in building a diagram, or anything from it."""

_NODES_A_TRIAL = 40_000
_NODES_BETWEEN_REPORTS = 50_000


@dataclass(frozen=True, slots=True, eq=False)
class Diagram:
    """Node n tests `components[level[n]]`, and leads to `high[n]` if that works and to `low[n]` if not.

    Nodes come after those that they lead to. The terminals have the level after the last.
    """

    components: list[int]
    """Just those on which the system depends."""
    level: list[int]
    high: list[int]
    low: list[int]
    root: int


def too_large(what: str) -> LimitError:
    return LimitError(
        f"{what} needs more than {MOST_NODES:,} nodes; the size grows with the components that are repeated far "
        "apart, and with k × (n - k) for a vote of k in n"
    )


class NodeTable:
    """Nodes that are each stored once, and a count of the work done on them."""

    def __init__(self, depth: int, what: str, most: int) -> None:
        self.level, self.high, self.low = [depth, depth], [DOWN, UP], [DOWN, UP]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._what, self._most, self._visits = what, most, 0

    def node(self, level: int, high: int, low: int) -> int:
        number = self._numbers.setdefault((level, high, low), len(self.level))
        if number == len(self.level):
            self.level.append(level)
            self.high.append(high)
            self.low.append(low)
        return number

    def visit(self) -> None:
        self._visits += 1
        if self._visits % _NODES_BETWEEN_REPORTS == 0:
            report_progress(f"building {self._what}")
        self.expect(0)

    def expect(self, visits: int) -> None:
        """Refuse at once if so many more visits would pass the limit."""
        if self._visits + visits > self._most:
            raise too_large(self._what)


def build(formula: Formula) -> Diagram:
    """Return the diagram of a formula, or raise `LimitError`."""
    if formula is ALWAYS or formula is NEVER:
        return Diagram([], [0, 0], [DOWN, UP], [DOWN, UP], UP if formula is ALWAYS else DOWN)
    named = list(mentions(formula))
    if len(set(named)) == len(named):
        return _Builder(named, MOST_NODES, repeats=False).diagram(formula)
    trials = []
    for order in orders(formula):
        builder = _Builder(order, min(MOST_NODES, _NODES_A_TRIAL + 4 * len(named)), repeats=True)
        try:
            return builder.diagram(formula)
        except LimitError:
            trials.append((builder.choices_made, order))
    _, furthest = max(trials, key=lambda trial: trial[0])
    return _Builder(furthest, MOST_NODES, repeats=True).diagram(formula)


class _Builder:
    def __init__(self, order: list[int], most: int, repeats: bool) -> None:
        self._order = order
        self._level_of = {component: level for level, component in enumerate(order)}
        self._table = NodeTable(len(order), "the decision diagram", most)
        self._repeats = repeats
        self.choices_made = 0

    def diagram(self, formula: Formula) -> Diagram:
        """Build the formula, and keep only the nodes and levels that its root leads to."""
        table = self._table
        root = self._node_of(formula)
        used = {DOWN, UP, root}
        for node in range(root, UP, -1):
            if node in used:
                used.update((table.high[node], table.low[node]))
        numbers = {node: number for number, node in enumerate(sorted(used))}
        levels = {level: number for number, level in enumerate(sorted({table.level[node] for node in used}))}
        return Diagram(
            components=[self._order[level] for level in list(levels)[:-1]],
            level=[levels[table.level[node]] for node in numbers],
            high=[numbers[table.high[node]] for node in numbers],
            low=[numbers[table.low[node]] for node in numbers],
            root=numbers[root],
        )

    def _node_of(self, formula: Formula) -> int:
        if isinstance(formula, int):
            return self._table.node(self._level_of[formula], UP, DOWN)
        inputs = sorted(map(self._node_of, formula.inputs), key=self._table.level.__getitem__)
        if self._repeats and formula.required in (1, len(inputs)):
            return self._joined_in_pairs(inputs, series=formula.required > 1)
        return self._vote(formula.required, inputs)

    def _joined_in_pairs(self, inputs: list[int], series: bool) -> int:
        """Inputs that share components are joined as a balanced tree, which walks the growing result least often."""
        while len(inputs) > 1:
            pairs = zip(inputs[::2], inputs[1::2], strict=False)
            joined = [self._choice(a, b, DOWN) if series else self._choice(a, UP, b) for a, b in pairs]
            inputs = joined + inputs[2 * len(joined) :]
        return inputs[0]

    def _vote(self, required: int, inputs: list[int]) -> int:
        """From the last input back, `at_least[k]` is the node for k or more of the inputs so far."""
        if not self._repeats:
            self._table.expect(required * (len(inputs) - required + 1))
        at_least = [UP] + [DOWN] * required
        for earlier in range(len(inputs) - 1, -1, -1):
            for count in range(min(required, len(inputs) - earlier), max(required - earlier, 1) - 1, -1):
                at_least[count] = self._choice(inputs[earlier], at_least[count - 1], at_least[count])
        return at_least[required]

    def _choice(self, test: int, then: int, otherwise: int) -> int:
        """Return the node for `then` where `test` works, and `otherwise` where it does not."""
        table = self._table
        level, high, low = table.level, table.high, table.low
        known: dict[tuple[int, int, int], int] = {}

        def settled(test: int, then: int, otherwise: int) -> int | None:
            if test == UP or then == otherwise:
                return then
            if test == DOWN:
                return otherwise
            if then == UP and otherwise == DOWN:
                return test
            found = known.get((test, then, otherwise))
            if found is None:
                pending.append((test, then, otherwise))
            return found

        pending: list[tuple[int, int, int]] = []
        settled(test, then, otherwise)
        while pending:
            a, b, c = pending[-1]
            top = min(level[a], level[b], level[c])
            a1, a0 = (high[a], low[a]) if level[a] == top else (a, a)
            b1, b0 = (high[b], low[b]) if level[b] == top else (b, b)
            c1, c0 = (high[c], low[c]) if level[c] == top else (c, c)
            if (if_up := settled(a1, b1, c1)) is not None and (if_down := settled(a0, b0, c0)) is not None:
                table.visit()
                known[pending.pop()] = if_up if if_up == if_down else table.node(top, if_up, if_down)
        self.choices_made += 1
        result = settled(test, then, otherwise)
        assert result is not None
        return result
