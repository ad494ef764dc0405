"""The tonne-kilometre diagram: each stretch's mass, the unified mass, and what pushers would raise it to."""

from dataclasses import dataclass, replace

from traction.catalogue import Series
from traction.line import Halt, Line
from traction.mass import MassNorm, MassRules, mass_norm
from traction.motion import Journey
from traction.train import Train

__all__ = ["MassDiagram", "PushingStep", "StretchMass", "mass_diagram"]


@dataclass(frozen=True)
class StretchMass:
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

    @property
    def unified_t(self) -> float:
        return min(stretch.alone.mass_t for stretch in self.stretches)

    @property
    def pushing_steps(self) -> tuple[PushingStep, ...]:
        """A pusher on the hardest stretch, then on the two hardest, and so on while the mass rises."""
        hardest = sorted(self.stretches, key=lambda stretch: stretch.alone.mass_t)
        steps: list[PushingStep] = []
        for count in range(1, len(hardest) + 1):
            pushed = sorted(hardest[:count], key=lambda stretch: stretch.start.position_m)
            masses_t = [*(s.pushed.mass_t for s in pushed), *(s.alone.mass_t for s in hardest[count:])]
            if min(masses_t) > (steps[-1].unified_t if steps else self.unified_t):
                steps.append(PushingStep(tuple(pushed), min(masses_t)))
        return tuple(steps)


def mass_diagram(
    line: Line,
    train: Train,
    rules: MassRules | None = None,
    pusher: Series | None = None,
    ends: tuple[str, str] = ("", ""),
) -> MassDiagram:
    """Each stretch has its own ruling grade, and is entered at speed. The pusher is the leader's series."""
    rules = replace(rules or MassRules(), ruling_permille=None)
    pushed = replace(train, locomotives=(*train.locomotives, pusher or train.series))
    stretches = []
    for start, end in line.stretches(*ends):
        part = line.between(start.position_m, end.position_m)
        journey = Journey(start_speed_kmh=None if start.position_m else 0, end_speed_kmh=None)
        norms = (mass_norm(part, hauled, rules, journey) for hauled in (train, pushed))
        stretches.append(StretchMass(start, end, *norms))
    return MassDiagram(tuple(stretches))
