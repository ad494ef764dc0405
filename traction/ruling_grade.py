"""The ruling grade: the hardest climb on which a train's speed settles."""

from dataclasses import dataclass, replace

import numpy as np

from traction.line import Element, Line
from traction.motion import Journey, Method, run_train
from traction.motion.run import try_run
from traction.straightening import StraightGrade, straighten
from traction.train import Train
from traction.units import GRAVITY

__all__ = ["Climb", "climbs_of", "mass_on_grade_t", "propose_ruling_grade", "straighten_around_ruling"]

NEW_LINE_FORCE_SHARE = {"electric": 0.95, "diesel": 0.93}
SETTLED_SPEED_SHARE = 1.15  # of the design speed, at the top: the speed only tends to its balance
AMPLE_BRAKE_RATIO = 1.0  # which climb rules does not depend on the brakes
FROM_REST = Journey(end_speed_kmh=None)


@dataclass(frozen=True)
class Climb:
    """A grade of the straightened profile, with its curves."""

    start_m: float
    length_m: float
    grade_permille: float

    @property
    def end_m(self) -> float:
        return self.start_m + self.length_m


def climbs_of(line: Line) -> tuple[Climb, ...]:
    """The steepest first."""
    grades = (grade for grade in straighten(line) if grade.forward_permille > 0)
    climbs = (Climb(grade.start_m, grade.length_m, grade.forward_permille) for grade in grades)
    return tuple(sorted(climbs, key=lambda climb: (-climb.grade_permille, -climb.length_m)))


def design_force_kn(train: Train, new_line: bool = False) -> float:
    share = NEW_LINE_FORCE_SHARE["diesel" if train.series.is_diesel else "electric"] if new_line else 1
    return train.design_force_kn * share


def design_resistances(train: Train) -> tuple[float, float]:
    """The locomotive's and the wagons', at the design speed."""
    speed_kmh = np.array([train.design_speed_kmh])
    return float(train.locomotive_resistance(speed_kmh)[0]), float(train.consist_resistance(speed_kmh)[0])


def balanced_mass_t(
    force_kn: float, locomotive_t: float, locomotive_resistance: float, wagon_resistance: float, grade: float
) -> float:
    """The consist that a force keeps at a steady speed. Below zero, not even the locomotive keeps it."""
    spare_n = 1000 * force_kn - locomotive_t * (locomotive_resistance + grade) * GRAVITY
    return spare_n / ((wagon_resistance + grade) * GRAVITY)


def mass_on_grade_t(train: Train, grade_permille: float, new_line: bool = False) -> float:
    """Of the train's mix of wagons, at the design speed."""
    force_kn = design_force_kn(train, new_line)
    return balanced_mass_t(force_kn, train.locomotive_mass_t, *design_resistances(train), grade_permille)


def propose_ruling_grade(line: Line, train: Train, journey: Journey = FROM_REST) -> Climb:
    """The steepest climb on which a train of that climb's own mass comes down to the design speed.

    Where speed settles on none, it is the climb that rises most; with no climb, the level.
    """
    climbs = climbs_of(line) or (Climb(0, line.length_m, 0),)
    highest = max(climbs, key=lambda climb: climb.grade_permille * climb.length_m)
    return _steepest_settling(line, train, journey) or highest


def straighten_around_ruling(line: Line, train: Train) -> tuple[StraightGrade, ...]:
    """Straightening in which the main element of the ruling grade merges with no other."""
    climb = _steepest_settling(line, train, FROM_REST) if train.consist_mass_t else None
    if climb is None:
        return straighten(line)
    inside = (line.edges_m[:-1] >= climb.start_m) & (line.edges_m[:-1] < climb.end_m - 1e-6)
    return straighten(line, keep=[int(np.argmax(inside * line.lengths_m * line.grades_permille))])


def _steepest_settling(line: Line, train: Train, journey: Journey) -> Climb | None:
    climbs = climbs_of(line)
    if not climbs:
        return None
    train = replace(train, brake_ratio=AMPLE_BRAKE_RATIO)
    masses_t = [max(1.0, mass_on_grade_t(train, climb.grade_permille)) for climb in climbs]
    approach = try_run(line, train.with_consist_mass(masses_t[0]), journey)
    approach = approach or run_train(line, train.with_consist_mass(0), journey)
    for climb, mass_t in zip(climbs, masses_t, strict=True):
        if any(o.grade_permille > climb.grade_permille and o.length_m >= climb.length_m for o in climbs):
            continue  # a steeper climb that is as long is harder in every way
        if _settles(train.with_consist_mass(mass_t), climb, float(approach.speed_at(climb.start_m))):
            return climb
    return None


def _settles(train: Train, climb: Climb, entry_kmh: float) -> bool:
    if climb.length_m < train.length_m:
        return False
    slope = Line((Element(climb.length_m, climb.grade_permille),))
    journey = replace(FROM_REST, start_speed_kmh=min(entry_kmh, train.max_speed_kmh))
    curve = try_run(slope, train, journey, Method(average_grade=False, descent_margins=False))
    return curve is None or bool(curve.speeds_kmh[-1] <= SETTLED_SPEED_SHARE * train.design_speed_kmh)
