"""The mathematics of lifetime laws."""

from netrel.analysis.distributions.base import Distribution
from netrel.model.laws import Law

__all__ = ["Distribution", "distribution_named", "distribution_of"]


def distribution_of(law: Law) -> Distribution:
    """Return the distribution that a law describes."""
    return distribution_named(law.name, law.parameters)


def distribution_named(name: str, parameters: dict[str, float]) -> Distribution:
    """Return the distribution of a law from its name and valid parameters."""
    # Late, since scipy.stats is slow to import and constant failure rates do not need it.
    from netrel.analysis.distributions import special, standard

    return (standard.LAWS | special.LAWS)[name](**parameters)
