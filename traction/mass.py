"""The mass of a train: on the ruling grade, over steeper climbs, at the start, and on the station tracks."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from traction import ruling_grade
from traction.findings import Finding, TractionError, require_between
from traction.forces import resistance_workings
from traction.line import Line
from traction.motion import Journey, SpeedCurve
from traction.motion.run import try_run
from traction.overload import STOPPING_SLACK_M, labouring_points
from traction.ruling_grade import FROM_REST, Climb
from traction.search import last_passing
from traction.train import Train
from traction.units import GRAVITY
from traction.working import Working

__all__ = ["ClimbCheck", "MassNorm", "MassRules", "equivalent_grade_permille", "mass_norm"]

Check: TypeAlias = Literal["ruling_grade", "momentum", "starting", "track_length"]


@dataclass(frozen=True)
class MassRules:
    """With no ruling grade, one is proposed. The start is checked on it, or on a steeper station site."""

    ruling_permille: float | None = None
    starting_permille: float | None = None
    track_length_m: float | None = None
    rounding_t: float = 50
    new_line: bool = False

    def __post_init__(self) -> None:
        require_between(
            0, 200, ruling_permille=self.ruling_permille, starting_permille=self.starting_permille
        )
        require_between(1, 100_000, track_length_m=self.track_length_m, rounding_t=self.rounding_t)


@dataclass(frozen=True)
class ClimbCheck:
    climb: Climb
    entry_kmh: float
    lowest_kmh: float
    top_kmh: float


@dataclass(frozen=True, eq=False)
class MassNorm:
    """`limits_t` holds the rounded mass that each check allows; momentum is there only if it binds."""

    mass_t: float
    greatest_t: float  # above `mass_t` where whole wagons that fit the tracks were lost in its rounding
    binding: Check
    limits_t: dict[Check, float]
    ruling_permille: float
    ruling_climb: Climb | None  # None where the grade was given
    steeper_climbs: tuple[ClimbCheck, ...]  # run at `mass_t`
    steepest_start_permille: float
    wagon_count: int
    length_m: float
    curve: SpeedCurve
    workings: tuple[Working, ...]


def mass_norm(
    line: Line, train: Train, rules: MassRules | None = None, journey: Journey = FROM_REST
) -> MassNorm:
    """The train gives the locomotives and the mix of wagons; their number does not matter."""
    rules = rules or MassRules()
    if not train.consist_mass_t:
        raise TractionError(Finding("train_without_wagons", train.name))
    proposed = (
        None if rules.ruling_permille is not None else ruling_grade.propose_ruling_grade(line, train, journey)
    )
    ruling = proposed.grade_permille if proposed else rules.ruling_permille or 0.0
    starting = (
        max(ruling, *_site_grades(line)) if rules.starting_permille is None else rules.starting_permille
    )
    on_grade, at_start = _ruling_working(train, ruling, rules.new_line), _starting_working(train, starting)
    limits_t: dict[Check, float] = {
        "ruling_grade": round(on_grade.result / rules.rounding_t) * rules.rounding_t,
        "starting": _rounded_down(at_start.result, rules),
    }
    on_track = (_track_working(train, rules.track_length_m),) if rules.track_length_m else ()
    if on_track:
        limits_t["track_length"] = _rounded_down(on_track[0].result, rules)
    if limits_t.get("track_length", 1) <= 0:
        raise TractionError(Finding("track_too_short", train.name or train.series.name, rules.track_length_m))
    steeper = _steeper_climbs(line, ruling)
    fitting_t = min(limits_t["ruling_grade"], limits_t["starting"], *(each.result for each in on_track))
    greatest_t = _momentum_mass_t(line, train, journey, steeper, fitting_t, rules)
    mass_t = min(greatest_t, *limits_t.values())
    if mass_t < min(limits_t.values()):
        limits_t["momentum"] = mass_t
    curve = try_run(line, train.with_consist_mass(mass_t), journey) if mass_t > 0 else None
    if curve is None:
        raise TractionError(
            Finding("no_mass_passes", train.name or train.series.name, details={"grade": ruling})
        )
    steepest_start, length = _steepest_start_working(train, mass_t), _length_working(train, mass_t)
    return MassNorm(
        mass_t=mass_t,
        greatest_t=greatest_t,
        binding=min(limits_t, key=limits_t.__getitem__),
        limits_t=limits_t,
        ruling_permille=ruling,
        ruling_climb=proposed,
        steeper_climbs=tuple(
            _climb_check(curve, climb) for climb in sorted(steeper, key=lambda c: c.start_m)
        ),
        steepest_start_permille=steepest_start.result,
        wagon_count=round(length.values["n"]),
        length_m=length.result,
        curve=curve,
        workings=(
            *resistance_workings(train, train.design_speed_kmh),
            *(on_grade, at_start, steepest_start, *on_track, length),
        ),
    )


def equivalent_grade_permille(line: Line, train: Train) -> float:
    """The proposed ruling grade; or, if a steeper climb allows less mass, the grade that allows as little."""
    ruling = ruling_grade.propose_ruling_grade(line, train).grade_permille
    steeper, on_grade_t = _steeper_climbs(line, ruling), ruling_grade.mass_on_grade_t(train, ruling)
    if not steeper:
        return ruling
    mass_t = _momentum_mass_t(line, train, FROM_REST, steeper, on_grade_t, MassRules())
    if mass_t >= on_grade_t:
        return ruling
    steepest = steeper[0].grade_permille
    return last_passing(lambda i: ruling_grade.mass_on_grade_t(train, i) >= mass_t, ruling, steepest, 0.01)


def _steeper_climbs(line: Line, ruling_permille: float) -> list[Climb]:
    return [climb for climb in ruling_grade.climbs_of(line) if climb.grade_permille > ruling_permille + 1e-9]


def mass_on_tracks_t(train: Train, rules: MassRules) -> float | None:
    """None where the length of the tracks is not given."""
    return rules.track_length_m and _rounded_down(_track_working(train, rules.track_length_m).result, rules)


def _rounded_down(mass_t: float, rules: MassRules) -> float:
    return math.floor(mass_t / rules.rounding_t + 1e-9) * rules.rounding_t


def _climb_check(curve: SpeedCurve, climb: Climb) -> ClimbCheck:
    """A long train is slowest before its centre reaches the top."""
    entry_kmh, top_kmh = curve.speed_at(np.array([climb.start_m, climb.end_m])).tolist()
    on_climb = curve.speeds_kmh[(curve.positions_m > climb.start_m) & (curve.positions_m < climb.end_m)]
    return ClimbCheck(climb, entry_kmh, float(on_climb.min(initial=min(entry_kmh, top_kmh))), top_kmh)


def _site_grades(line: Line) -> list[float]:
    return [line.grade_at(0), *(element.grade_permille for element in line.elements if element.halt)]


def _momentum_mass_t(
    line: Line, train: Train, journey: Journey, steeper: list[Climb], mass_t: float, rules: MassRules
) -> float:
    """`mass_t`, or less if on a steeper climb the train would go on losing speed below its design speed."""

    def passes(tried_t: float) -> bool:
        curve = try_run(line, train.with_consist_mass(tried_t), journey)
        if curve is None:
            return False
        places_m = curve.positions_m[labouring_points(train, curve)]
        return not any(((places_m > climb.start_m) & (places_m <= climb.end_m)).any() for climb in steeper)

    if mass_t <= 0 or passes(mass_t):
        return mass_t
    return _rounded_down(last_passing(passes, 0, mass_t, 0.5), rules)


def _ruling_working(train: Train, grade: float, new_line: bool) -> Working:
    locomotive, wagons = ruling_grade.design_resistances(train)
    force_kn = ruling_grade.design_force_kn(train, new_line)
    values = {
        "F_р": force_kn,
        "P": train.locomotive_mass_t,
        "w′": locomotive,
        "w″": wagons,
        "i_р": grade,
        "g": GRAVITY,
    }
    formula = "(1000·F_р − P·(w′ + i_р)·g) / ((w″ + i_р)·g)"
    return Working(
        "ruling_mass", "Q", formula, values, ruling_grade.mass_on_grade_t(train, grade, new_line), "t"
    )


def _starting_values(train: Train) -> dict[str, float]:
    resistance, locomotive_t = train.starting_resistance, train.locomotive_mass_t
    return {"F_тр": train.starting_force_kn, "w_тр": resistance, "P": locomotive_t, "g": GRAVITY}


def _starting_working(train: Train, grade: float) -> Working:
    mass_t = (
        1000 * train.starting_force_kn / ((train.starting_resistance + grade) * GRAVITY)
        - train.locomotive_mass_t
    )
    values = {**_starting_values(train), "i_тр": grade}
    return Working("starting_mass", "Q_тр", "1000·F_тр / ((w_тр + i_тр)·g) − P", values, mass_t, "t")


def _steepest_start_working(train: Train, mass_t: float) -> Working:
    force = 1000 * train.starting_force_kn / ((train.locomotive_mass_t + mass_t) * GRAVITY)
    values, grade = {**_starting_values(train), "Q": mass_t}, force - train.starting_resistance
    return Working("steepest_start", "i_max", "1000·F_тр / ((P + Q)·g) − w_тр", values, grade, "‰")


def _mean_wagon(train: Train) -> tuple[float, float]:
    """Its gross mass and its length."""
    count = sum(group.count for group in train.wagons)
    return train.consist_mass_t / count, train.consist_length_m / count


def _track_working(train: Train, track_length_m: float) -> Working:
    gross_t, length_m = _mean_wagon(train)
    count = math.floor((track_length_m - train.locomotive_length_m - STOPPING_SLACK_M) / length_m + 1e-9)
    values = {"l_п": track_length_m, "l_л": train.locomotive_length_m, "l_в": length_m, "q": gross_t}
    return Working("track_mass", "Q_п", "⌊(l_п − l_л − 10) / l_в⌋·q", values, count * gross_t, "t")


def _length_working(train: Train, mass_t: float) -> Working:
    gross_t, length_m = _mean_wagon(train)
    values = {"n": math.ceil(mass_t / gross_t - 1e-9), "l_в": length_m, "l_л": train.locomotive_length_m}
    total_m = values["n"] * length_m + train.locomotive_length_m + STOPPING_SLACK_M
    return Working("train_length", "l", "n·l_в + l_л + 10", values, total_m, "m")
