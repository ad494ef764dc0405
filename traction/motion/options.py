"""What is asked of a run, and how it is modelled."""

from dataclasses import dataclass
from typing import Literal

from traction.findings import Finding, TractionError, require_between
from traction.line import MAX_SPEED_KMH

FROG_SPEEDS_KMH = {"1/9": 40, "1/11": 50, "1/18": 80, "1/22": 120}
MAX_WAIT_S = 7 * 86_400


@dataclass(frozen=True)
class Stop:
    position_m: float
    dwell_s: float = 0

    def __post_init__(self) -> None:
        require_between(0, MAX_WAIT_S, dwell_s=self.dwell_s)


@dataclass(frozen=True)
class SideTrack:
    """A station's side track, whose switches lie `switch_m` either side of `position_m`."""

    position_m: float
    frog: str = "1/11"
    switch_m: float = 600

    def __post_init__(self) -> None:
        require_between(0, 10_000, switch_m=self.switch_m)
        if self.frog not in FROG_SPEEDS_KMH:
            raise TractionError(
                Finding("frog_unknown", self.frog, details={"known": ", ".join(FROG_SPEEDS_KMH)})
            )


@dataclass(frozen=True)
class RedSignal:
    """The head stops at `position_m`. The distant signal stands `block_m` before it."""

    position_m: float
    wait_s: float = 0
    block_m: float = 1500

    def __post_init__(self) -> None:
        require_between(0, MAX_WAIT_S, wait_s=self.wait_s)
        require_between(0, 50_000, block_m=self.block_m)


@dataclass(frozen=True)
class Journey:
    """A start or end speed of None passes that end at speed. The end speed is an upper bound."""

    start_speed_kmh: float | None = 0
    end_speed_kmh: float | None = 0
    stops: tuple[Stop, ...] = ()
    side_tracks: tuple[SideTrack, ...] = ()
    red_signals: tuple[RedSignal, ...] = ()
    brake_test: bool = False

    def __post_init__(self) -> None:
        require_between(
            0, MAX_SPEED_KMH, start_speed_kmh=self.start_speed_kmh, end_speed_kmh=self.end_speed_kmh
        )


@dataclass(frozen=True)
class Method:
    """The defaults take the train's length into account. Positions are those of its `reference` point."""

    step_m: float = 50
    reference: Literal["centre", "head"] = "centre"
    average_grade: bool = True
    length_at_limits: bool = True
    descent_margins: bool = True
    brake_cycles: bool = True
    reverse_curves: bool = False
    cant: bool = False

    def __post_init__(self) -> None:
        require_between(0.1, 200, step_m=self.step_m)

    def reach_m(self, train_length_m: float) -> tuple[float, float]:
        """How far the train stretches ahead of its reference point, and behind it."""
        ahead_m = train_length_m / 2 if self.reference == "centre" else 0.0
        return ahead_m, train_length_m - ahead_m
