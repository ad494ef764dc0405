"""The tonne-kilometre diagram: each stretch's mass, the unified mass, and what pushers would raise it to."""

import math
from dataclasses import dataclass, replace

from traction.catalogue import Series
from traction.line import Halt, Line
from traction.mass import MassNorm, MassRules, mass_norm, mass_on_tracks_t
from traction.motion import Journey
from traction.ruling_grade import propose_ruling_grade
from traction.train import Train

__all__ = ["MassDiagram", "PushingStep", "StretchMass", "mass_diagram"]


@dataclass(frozen=True)
class StretchMass:
    """As the profile allows, whatever the length of the station tracks."""

    start: Halt
    end: Halt
    alone: MassNorm
    pushed: MassNorm

    @property
    def length_m(self) -> float:
        return self.end.position_m - self.start.position_m


@dataclass(frozen=True)
class PushingStep:
    stretches: tuple[StretchMass, ...]
    unified_t: float


@dataclass(frozen=True)
class MassDiagram:
    stretches: tuple[StretchMass, ...]
    on_tracks_t: float | None  # the mass that fits the station tracks
    pushed_on_tracks_t: float | None

    @property
    def unified_t(self) -> float:
        return min(self.on_tracks_t or math.inf, *(stretch.alone.mass_t for stretch in self.stretches))

    @property
    def pushing_steps(self) -> tuple[PushingStep, ...]:
        """A pusher on the hardest stretch, then on the two hardest, and so on while the mass rises."""
        hardest = sorted(self.stretches, key=lambda stretch: stretch.alone.mass_t)
        steps: list[PushingStep] = []
        for count in range(1, len(hardest) + 1):
            pushed = sorted(hardest[:count], key=lambda stretch: stretch.start.position_m)
            unified_t = min(
                self.pushed_on_tracks_t or math.inf,
                *(stretch.pushed.mass_t for stretch in pushed),
                *(stretch.alone.mass_t for stretch in hardest[count:]),
            )
            if unified_t > (steps[-1].unified_t if steps else self.unified_t):
                steps.append(PushingStep(tuple(pushed), unified_t))
        return tuple(steps)


def mass_diagram(
    line: Line,
    train: Train,
    rules: MassRules | None = None,
    pusher: Series | None = None,
    ends: tuple[str, str] = ("", ""),
) -> MassDiagram:
    """Each stretch is entered at speed, and has its own ruling grade, no steeper than the line's.

    The pusher is by default of the leader's series.
    """
    rules = rules or MassRules()
    steepest = rules.ruling_permille
    if steepest is None:
        steepest = propose_ruling_grade(line, train).grade_permille
    trains = (train, replace(train, locomotives=(*train.locomotives, pusher or train.series)))
    stretches = []
    for start, end in line.stretches(*ends):
        part = line.between(start.position_m, end.position_m)
        journey = Journey(start_speed_kmh=None if start.position_m else 0, end_speed_kmh=None)
        ruling = min(steepest, propose_ruling_grade(part, train, journey).grade_permille)
        own_rules = replace(rules, ruling_permille=ruling, track_length_m=None)
        stretches.append(
            StretchMass(start, end, *(mass_norm(part, each, own_rules, journey) for each in trains))
        )
    return MassDiagram(tuple(stretches), *(mass_on_tracks_t(each, rules) for each in trains))
