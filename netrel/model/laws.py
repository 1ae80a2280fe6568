"""Lifetime laws, in the model's time unit."""

from collections.abc import Iterator
from typing import Annotated

from netrel.errors import Fault
from netrel.schema.records import Part, fields_of, record
from netrel.schema.values import NonNegative, Positive, Range, Real


@record
class Exponential(Part):
    """A constant hazard."""

    rate: NonNegative
    """Failures per unit of time; 0 never fails."""


@record
class Weibull(Part):
    """R = exp(-(t / scale)^shape)."""

    shape: Positive
    """Under 1 the hazard falls, and over 1 it rises."""
    scale: Positive
    """The time by which 63.2% have failed."""


@record
class Gamma(Part):
    """A density in proportion to t^(shape - 1) exp(-t / scale)."""

    shape: Positive
    """The number of stages, if it is whole; 2 gives the length-biased exponential."""
    scale: Positive
    """The mean length of a stage."""


@record
class Lognormal(Part):
    """The natural logarithm of the life is normal."""

    mu: Annotated[float, Range(at_least=-700, at_most=700)]
    """The mean of the logarithm."""
    sigma: Positive
    """The standard deviation of the logarithm."""


@record
class Uniform(Part):
    """Every time between two is as likely."""

    low: NonNegative
    """The shortest life."""
    high: Positive
    """The longest life."""

    def faults(self) -> Iterator[Fault]:
        return _empty_range(self.low, self.high)


@record
class Normal(Part):
    """The normal law, truncated at 0."""

    mean: Real
    """The mean before truncation."""
    std: Positive
    """The standard deviation before truncation."""


@record
class Burr12(Part):
    """R = (1 + (t / scale)^c)^-k. The mean is infinite unless c k is over 1."""

    c: Positive
    """The shape of early life."""
    k: Positive
    """The shape of the tail."""
    scale: Positive
    """The time at which R = 2^-k."""


@record
class Bathtub(Part):
    """A hazard of rate (1 + a t + t^2) / (1 + t + t^2)."""

    a: Annotated[float, Range(above=-2)]
    """Under 1 the hazard dips at t = 1, and over 1 it peaks there."""
    rate: Positive
    """The hazard at the start and in the long run."""


@record
class ExponentialGamma3(Part):
    """Exponential with weight theta / (1 + theta), and otherwise gamma with shape 3."""

    theta: Positive
    """The rate of both."""


@record
class Pranav(Part):
    """A density in proportion to (theta + t^3) exp(-theta t), perhaps truncated."""

    theta: Positive
    """The rate of decay."""
    low: NonNegative = 0.0
    """The shortest life."""
    high: Positive | None = None
    """The longest life, if there is one."""

    def faults(self) -> Iterator[Fault]:
        return _empty_range(self.low, self.high)


@record
class Alternating(Part):
    """Equipment that is switched on and off at random, and starts on."""

    rate: NonNegative
    """The hazard that acts only while it is on."""
    on_to_off: NonNegative
    """The rate at which it is switched off."""
    off_to_on: NonNegative
    """The rate at which it is switched on."""
    base_rate: NonNegative = 0.0
    """The hazard that always acts."""


@record
class Law(Part):
    """Exactly one law."""

    exponential: Exponential | None = None
    """A constant hazard."""
    weibull: Weibull | None = None
    """A hazard that is a power of time."""
    gamma: Gamma | None = None
    """A sum of exponential stages."""
    lognormal: Lognormal | None = None
    """A life whose logarithm is normal."""
    uniform: Uniform | None = None
    """Any time between two."""
    normal: Normal | None = None
    """The normal law, truncated at 0."""
    burr12: Burr12 | None = None
    """A tail that falls as a power of time."""
    bathtub: Bathtub | None = None
    """A hazard that dips, or peaks, and returns."""
    exponential_gamma3: ExponentialGamma3 | None = None
    """A mixture of an exponential and a gamma law."""
    pranav: Pranav | None = None
    """A mixture of an exponential and a gamma law with shape 4, perhaps truncated."""
    alternating: Alternating | None = None
    """A hazard that is switched on and off."""

    @property
    def name(self) -> str:
        """The name of the law that is given, such as `weibull`."""
        return next(name for name in fields_of(Law) if getattr(self, name) is not None)

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters of the law that is given, less those left at their defaults."""
        given = getattr(self, self.name)
        fields = fields_of(type(given)).values()
        return {field.name: value for field in fields if (value := getattr(given, field.name)) != field.default}

    def to_yaml(self) -> str:
        """Return this law to six digits, as it stands after `lifetime:` in a model file."""
        parameters = ", ".join(f"{name}: {_yaml_number(value)}" for name, value in self.parameters.items())
        return f"{{{self.name}: {{{parameters}}}}}"

    def faults(self) -> Iterator[Fault]:
        given = [name for name in fields_of(Law) if getattr(self, name) is not None]
        if len(given) != 1:
            yield Fault(f"needs exactly one of {', '.join(fields_of(Law))}; it has {' and '.join(given) or 'none'}")


def _empty_range(low: float, high: float | None) -> Iterator[Fault]:
    if high is not None and high <= low:
        yield Fault(f"must be more than low, which is {low:g}, not {high:g}", ("high",))


def _yaml_number(value: float) -> str:
    text = f"{value:.6g}"
    return text if "." in text else text.replace("e", ".0e")  # YAML 1.1 takes 1e-05 for text
