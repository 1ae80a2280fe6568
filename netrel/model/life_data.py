"""Observed lives, from which laws are fitted."""

from collections.abc import Iterator
from dataclasses import field
from itertools import pairwise

from netrel.errors import Fault
from netrel.schema.records import Part, record
from netrel.schema.validation import Validated
from netrel.schema.values import Count, NonNegative, Positive


@record
class Observation(Part):
    """The age at which units failed, or were last seen working."""

    shorthand = "time"

    time: NonNegative = field(kw_only=False)
    """The age."""
    censored: bool = False
    """Whether they still worked at that age."""
    count: Count = 1
    """How many units this stands for."""

    def faults(self) -> Iterator[Fault]:
        if self.time == 0 and not self.censored and self.count:
            yield Fault("no law fails at age 0: leave out units that never worked, or count by interval", ("time",))


@record
class IntervalCount(Part):
    """What happened between two inspections."""

    start: NonNegative
    """The age at the first inspection."""
    end: Positive
    """The age at the second."""
    failures: Count
    """How many units failed in between."""
    censored: Count = 0
    """How many still worked at the end, and were watched no further."""

    def faults(self) -> Iterator[Fault]:
        if self.end <= self.start:
            yield Fault(f"must be more than start, which is {self.start:g}, not {self.end:g}", ("end",))


@record
class LifeData(Validated):
    """The lives of like units, all watched from age 0: either their times or counts by interval."""

    name: str = ""
    """A title for people."""
    observations: tuple[Observation, ...] = ()
    """Times of failure and of right censoring. A bare number is one failure."""
    intervals: tuple[IntervalCount, ...] = ()
    """Counts by interval, in order of age."""
    notes: tuple[str, ...] = ()
    """What was assumed or left out when the data was read. Results repeat these as warnings."""

    def structure_faults(self) -> Iterator[Fault]:
        if bool(self.observations) == bool(self.intervals):
            yield Fault(f"needs either observations or intervals; it has {'both' if self.intervals else 'neither'}")
        for index, (earlier, later) in enumerate(pairwise(self.intervals), start=1):
            if later.start < earlier.end:
                cause = f"is {later.start:g}, but the interval before it ends at {earlier.end:g}"
                yield Fault(cause, ("intervals", index, "start"))
