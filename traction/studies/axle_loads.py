"""The axle loads of a line's trains as a normal law, and how well a list of real trains fits it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from traction.findings import Finding, TractionError, require_between
from traction.resistance import EMPTY_AXLE_LOAD_T

__all__ = ["AxleLoads", "LoadFit", "fit_axle_loads"]

MAX_AXLE_LOAD_T = 50
MAX_VARIATION = 0.6
FEWEST_TRAINS, ENOUGH_TRAINS = 5, 30
STRAY_SHARE = 0.1  # of trains outside the formula's range, beyond which a result is marked
# A long list shows up misfits that are too slight to matter.
HARMLESS_GAP = 0.05


@dataclass(frozen=True)
class AxleLoads:
    """`variation` is the standard deviation over the mean."""

    mean_t: float
    variation: float
    greatest_t: float

    def __post_init__(self) -> None:
        if not self.mean_t > EMPTY_AXLE_LOAD_T:
            raise TractionError(Finding("axle_load_too_light", limit=EMPTY_AXLE_LOAD_T, actual=self.mean_t))
        if not self.mean_t <= self.greatest_t:
            raise TractionError(Finding("mean_above_greatest", limit=self.greatest_t, actual=self.mean_t))
        if not 0 <= self.variation <= MAX_VARIATION:
            raise TractionError(Finding("variation_too_wide", limit=MAX_VARIATION, actual=self.variation))
        require_between(EMPTY_AXLE_LOAD_T, MAX_AXLE_LOAD_T, greatest_t=self.greatest_t)

    @property
    def deviation_t(self) -> float:
        return self.variation * self.mean_t

    def share_below(self, load_t: float) -> float:
        if not self.variation:
            return 0.5  # the limit for the mean itself; with no spread, no train differs from it
        return NormalDist(self.mean_t, self.deviation_t).cdf(load_t)

    @property
    def findings(self) -> tuple[Finding, ...]:
        stray = 1 - self.share_below(self.greatest_t) + self.share_below(EMPTY_AXLE_LOAD_T)
        details: dict[str, str | int | float] = {"low": EMPTY_AXLE_LOAD_T, "high": self.greatest_t}
        finding = Finding("loads_extrapolated", actual=100 * stray, details=details)
        return (finding,) if self.variation and stray > STRAY_SHARE else ()


@dataclass(frozen=True)
class LoadFit:
    """`gap` is the widest between the list's and the law's shares of trains below any load."""

    loads: AxleLoads
    sample_t: tuple[float, ...]
    gap: float

    @property
    def allowed_gap(self) -> float:
        """Lilliefors' test at the 5% level, in Stephens' form."""
        root = math.sqrt(len(self.sample_t))
        return max(HARMLESS_GAP, 0.895 / (root - 0.01 + 0.85 / root))

    @property
    def findings(self) -> tuple[Finding, ...]:
        count = len(self.sample_t)
        few = Finding("few_trains", limit=ENOUGH_TRAINS, actual=count)
        misfit = Finding("normal_law_misfits", limit=100 * self.allowed_gap, actual=100 * self.gap)
        return (*[few] * (count < ENOUGH_TRAINS), *[misfit] * (self.gap > self.allowed_gap))


def fit_axle_loads(sample_t: Sequence[float], greatest_t: float | None = None) -> LoadFit:
    """Each value is one train's mean axle load. The greatest is the list's own, unless it is given."""
    if len(sample_t) < FEWEST_TRAINS:
        raise TractionError(Finding("too_few_trains", limit=FEWEST_TRAINS, actual=len(sample_t)))
    ordered = np.sort(np.array(sample_t, float))
    is_spread = ordered[0] < ordered[-1]
    mean_t = float(ordered.mean() if is_spread else ordered[0])
    variation = float(ordered.std(ddof=1)) / mean_t if is_spread else 0.0
    loads = AxleLoads(mean_t, variation, greatest_t or float(ordered[-1]))
    by_law = np.array([loads.share_below(load_t) for load_t in ordered.tolist()])
    steps = np.linspace(0, 1, ordered.size + 1)
    gap = max((steps[1:] - by_law).max(), (by_law - steps[:-1]).max()) if is_spread else 0
    return LoadFit(loads, tuple(ordered.tolist()), float(gap))
