"""How far a train runs while it slows down, and what each speed restriction costs it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from traction.braking import BrakingCase, try_braking
from traction.consumption import consumption_of
from traction.line import Line, Restriction
from traction.motion import Journey, Method, run_train
from traction.motion.run import REST_TO_REST, USUAL_METHOD, try_run
from traction.train import Train
from traction.working import Working

__all__ = ["RestrictionCost", "Slowing", "restriction_costs", "slowing_table"]


@dataclass(frozen=True)
class Slowing:
    """A distance is None where the train does not slow down so. Braking includes its preparation."""

    grade_permille: float
    from_kmh: float
    to_kmh: float
    braking_m: float | None
    coasting_m: float | None

    @property
    def coasting_is_as_short(self) -> bool:
        return self.coasting_m is not None and self.coasting_m <= (self.braking_m or math.inf)


@dataclass(frozen=True)
class RestrictionCost:
    """What lifting one restriction would save. `in_profile` is a dip in the elements' own limits."""

    restriction: Restriction
    in_profile: bool
    minutes: float
    point_minutes: float | None  # if the train's length were not counted at limits
    fuel_kg: float | None
    energy_kwh: float | None


def slowing_table(
    train: Train, from_kmh: float, to_speeds_kmh: Sequence[float], grades_permille: Sequence[float]
) -> tuple[Slowing, ...]:
    def distance_m(case: BrakingCase) -> float | None:
        metres = try_braking(train, case).distance_m
        return metres if math.isfinite(metres) else None

    return tuple(
        Slowing(
            *(grade, from_kmh, to_kmh),
            distance_m(BrakingCase(from_kmh, to_kmh, grade, application="service")),
            distance_m(BrakingCase(from_kmh, to_kmh, grade, application="coasting")),
        )
        for grade in grades_permille
        for to_kmh in to_speeds_kmh
    )


def length_cost_working(train_length_m: float, restricted_kmh: float, free_kmh: float) -> Working:
    """What the train's length adds to a restriction on level track."""
    values = {"l": train_length_m, "v_огр": restricted_kmh, "v": free_kmh}
    minutes = 0.06 * train_length_m * (1 / restricted_kmh - 1 / free_kmh)
    return Working("length_cost", "Δt", "0.06·l·(1 / v_огр − 1 / v)", values, minutes, "min")


def restriction_costs(
    line: Line,
    train: Train,
    journey: Journey = REST_TO_REST,
    method: Method = USUAL_METHOD,
    *,
    regeneration: float = 1,
) -> tuple[RestrictionCost, ...]:
    """In order along the line. Each is lifted alone, so restrictions that overlap hide each other's cost."""
    long, point = replace(method, length_at_limits=True), replace(method, length_at_limits=False)
    curve, point_curve = run_train(line, train, journey, long), try_run(line, train, journey, point)
    used = consumption_of(train, curve, regeneration=regeneration)
    costs = []
    for restriction, in_profile, lifted in _liftings(line, train.max_speed_kmh):
        freer, freer_point = run_train(lifted, train, journey, long), try_run(lifted, train, journey, point)
        freer_used = consumption_of(train, freer, regeneration=regeneration)
        costs.append(
            RestrictionCost(
                restriction,
                in_profile,
                (curve.total_s - freer.total_s) / 60,
                (point_curve.total_s - freer_point.total_s) / 60 if point_curve and freer_point else None,
                _difference(used.fuel_kg, freer_used.fuel_kg),
                _difference(used.energy_kwh, freer_used.energy_kwh),
            )
        )
    return tuple(sorted(costs, key=lambda cost: cost.restriction.start_m))


def _difference(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second


def _liftings(line: Line, max_speed_kmh: float) -> Iterator[tuple[Restriction, bool, Line]]:
    """Each restriction with the line that lacks it. A dip in the profile rises to its lower neighbour."""
    for index, restriction in enumerate(line.restrictions):
        others = line.restrictions[:index] + line.restrictions[index + 1 :]
        yield restriction, False, replace(line, restrictions=others)
    limits = line.limits_kmh.clip(max=max_speed_kmh).tolist()
    runs = [(limit, list(indices)) for limit, indices in groupby(range(len(limits)), limits.__getitem__)]
    for place, (limit_kmh, indices) in enumerate(runs):
        lifted_kmh = min(
            (runs[near][0] for near in (place - 1, place + 1) if 0 <= near < len(runs)), default=0
        )
        if lifted_kmh > limit_kmh:
            first, end = indices[0], indices[-1] + 1
            raised = tuple(
                replace(element, speed_limit_kmh=lifted_kmh) for element in line.elements[first:end]
            )
            dip = Restriction(float(line.edges_m[first]), float(line.edges_m[end]), limit_kmh)
            yield dip, True, replace(line, elements=line.elements[:first] + raised + line.elements[end:])
