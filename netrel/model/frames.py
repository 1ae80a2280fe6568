"""The size of synchrophasor data frames, after IEEE C37.118.2."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from netrel.errors import Fault
from netrel.schema.records import Part, record
from netrel.schema.values import Count

LARGEST_FRAME_BYTES = 65535
"""FRAMESIZE is a 16-bit field."""
STANDARD_FRAME_BYTES = 16
"""SYNC, FRAMESIZE, IDCODE and CHK take 2 bytes each; SOC and FRACSEC take 4."""

_USUAL_PMU_BYTES = 92
_USUAL_FRAME_BYTES = 24


@record
class PmuLayout(Part):
    """What one PMU puts in an IEEE C37.118.2 data frame, beside its status, frequency and rate of change."""

    phasors: Count
    """How many phasors."""
    analogs: Count = 0
    """How many analog values."""
    digital_words: Count = 0
    """How many status words, of 16 digital values each."""
    float_phasors: bool = True
    """Whether a phasor is two 32-bit floats, or else two 16-bit integers."""
    float_analogs: bool = True
    """Whether an analog value is a 32-bit float, or else a 16-bit integer."""
    float_frequency: bool = True
    """Whether the frequency and its rate of change are 32-bit floats, or else 16-bit integers."""

    def size(self) -> int:
        """Return the bytes of this PMU's block."""
        numbers = (
            (2 * self.phasors, self.float_phasors),
            (2, self.float_frequency),
            (self.analogs, self.float_analogs),
        )
        words = 1 + self.digital_words  # STAT comes first
        return 2 * words + sum(count * (4 if floating else 2) for count, floating in numbers)


class SizeSettings(Protocol):
    """The fields by which a station, or the model for all stations, sets sizes."""

    @property
    def pmu_bytes(self) -> int | None: ...

    @property
    def pmu_layout(self) -> PmuLayout | None: ...

    @property
    def frame_bytes(self) -> int | None: ...


class Sizes(NamedTuple):
    """The bytes that each PMU and each frame add."""

    pmu_bytes: int
    frame_bytes: int


def sizes_of(*layers: SizeSettings) -> Sizes:
    """Return the sizes that the first layer to speak of each gives. A layout implies the standard's own framing."""
    framing = next((layer.frame_bytes for layer in layers if layer.frame_bytes is not None), None)
    data, implied = _USUAL_PMU_BYTES, _USUAL_FRAME_BYTES
    for layer in layers:
        if layer.pmu_layout is not None:
            data, implied = layer.pmu_layout.size(), STANDARD_FRAME_BYTES
            break
        if layer.pmu_bytes is not None:
            data = layer.pmu_bytes
            break
    return Sizes(data, implied if framing is None else framing)


def size_faults(settings: SizeSettings) -> Iterator[Fault]:
    """Yield a fault if a PMU's size is given in two ways."""
    if settings.pmu_bytes is not None and settings.pmu_layout is not None:
        yield Fault("has both pmu_bytes and pmu_layout; keep one", ("pmu_layout",))
