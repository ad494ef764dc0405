"""Works the capacity study out: the line and the train as they are, and as they are proposed."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from depot.calculations.base import Request
from depot.calculations.studies.changes import haulage_changes, mass_changes, profile_changes
from depot.calculations.studies.subject import daily_pairs, opposite
from depot.calculations.traction.forms import Case, case_of
from depot.pipeline.consists import train_of
from depot.pipeline.lines import Route, route_between
from depot.scenario import Change, Scenario, apply_changes
from traction.findings import Finding, TractionError
from traction.studies import target_speed
from traction.studies.capacity import CapacityRules, Direction, LineCapacity, line_capacity
from traction.studies.regrading import ProfileBreak, Regrading, profile_breaks, regrade
from traction.studies.target_speed import Extras, Place, SpeedCheck
from traction.train import Train
from traction.working import Working


@dataclass(frozen=True)
class Checks:
    """Of the proposed train on the regraded line. `climb` is None where the grade was given."""

    target_kmh: float
    climb: Place | None
    speed: SpeedCheck
    force: tuple[Working, ...]
    starting: Working
    descent_permille: float
    holding: tuple[Working, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class CapacityStudy:
    old: Case
    new: Case
    profile_changes: tuple[Change, ...]
    train_changes: tuple[Change, ...]
    break_permille: float
    breaks: tuple[ProfileBreak, ...]
    regrading: Regrading
    checks: Checks
    before: LineCapacity
    after: LineCapacity
    tracks: int | None  # of the route's narrowest section, if the scenario says
    freight_pairs: float  # in the timetable
    warnings: tuple[Finding, ...]


def compute(request: Request) -> CapacityStudy:
    given, asked = request.parameters, case_of(request)
    scenario, route = asked.scenario, asked.route
    if not asked.train.consist_mass_t:
        raise TractionError(Finding("train_without_wagons", asked.train.name))
    old = _case(scenario, route, asked.train.name)
    regrading = regrade(route.line, given["break_permille"], given["element_m"], given["steepest_permille"])
    of_profile = profile_changes(scenario, route, regrading)
    of_train = _train_changes(scenario, asked.train, given["target_kmh"])
    new = _case(
        apply_changes(scenario, of_profile + of_train), route, asked.train.name, len(asked.train.locomotives)
    )
    rules = _rules(old, given)
    return CapacityStudy(
        old=old,
        new=new,
        profile_changes=of_profile,
        train_changes=of_train,
        break_permille=given["break_permille"],
        breaks=profile_breaks(route.line, given["break_permille"]),
        regrading=regrading,
        checks=_checks(new, given),
        before=_capacity(old, rules),
        after=_capacity(new, rules),
        tracks=_tracks(old),
        freight_pairs=daily_pairs(scenario, route, passenger=False),
        warnings=tuple(finding for case in (new, _back(new)) for finding in case.run().warnings),
    )


def _case(scenario: Scenario, like: Route, consist: str, locomotives: int = 1) -> Case:
    route = route_between(scenario, like.stations[0], like.stations[-1])
    return Case(scenario, route, train_of(scenario, consist, route, locomotives))


def _back(case: Case) -> Case:
    return replace(case, route=opposite(case.scenario, case.route))


def _train_changes(scenario: Scenario, train: Train, target_kmh: float | None) -> tuple[Change, ...]:
    changes = mass_changes(scenario, train) + haulage_changes(scenario, train)
    if target_kmh and target_kmh > train.series.max_speed_kmh:
        top_kmh = train.series.max_speed_kmh
        raise TractionError(Finding("target_above_top_speed", train.series.name, top_kmh, target_kmh))
    if target_kmh and target_kmh > train.max_speed_kmh:
        changes.append(Change("set", "consists", {"consist": train.name}, {"max_speed_kmh": target_kmh}))
    return tuple(changes)


def _rules(case: Case, given: dict[str, Any]) -> CapacityRules:
    passenger = given["passenger_pairs"]
    if passenger is None:
        passenger = daily_pairs(case.scenario, case.route, passenger=True)
    others = (passenger, given["passenger_removal"]), (given["local_pairs"], given["local_removal"])
    names = "window_min", "reliability", "headway_min", "block_m", "station_interval_min"
    return CapacityRules(**{name: given[name] for name in names}, other_trains=others)


def _capacity(case: Case, rules: CapacityRules) -> LineCapacity:
    runs = case.run(), _back(case).run()
    for run in runs:
        _ = run.curve  # a train that stalls is refused here, with its direction named
    out, back = (Direction(run.line, run.train, run.method) for run in runs)
    return line_capacity(out, back, rules, case.ends)


def _tracks(case: Case) -> int | None:
    sections = set(map(frozenset, pairwise(case.route.stations)))
    rows = (row for row in case.scenario.sections if frozenset((row.origin, row.destination)) in sections)
    return min((row.tracks for row in rows if row.tracks), default=None)


def _checks(case: Case, given: dict[str, Any]) -> Checks:
    train, grade = case.train, given["grade_permille"]
    target_kmh = given["target_kmh"] or train.max_speed_kmh
    climb, descent = target_speed.hardest_places(case.route.line, train.length_m)
    place = climb if grade is None else Place(0, grade)
    force_kn, force, findings = _force(train, target_kmh, given["power_kw"])
    speed = SpeedCheck(
        force_kn,
        train.locomotive_mass_t,
        train.consist_mass_t,
        given["locomotive_resistance"] or train.locomotive_law()(target_kmh),
        given["wagon_resistance"] or train.consist_law(target_kmh),
        max(0, place.grade_permille),
        _extras(train, target_kmh, place, given),
    )
    descent_permille = max(0, -descent.grade_permille) if grade is None else grade
    axles = len(train.locomotives) * train.series.axles
    shoes_kn = min(axles, given["braked_axles"] or axles) * train.series.shoe_kn_per_axle
    in_curves = speed.extra_resistances[0].result if grade is None else 0
    return Checks(
        target_kmh=target_kmh,
        climb=climb if grade is None else None,
        speed=speed,
        force=force,
        starting=target_speed.reduced_starting_mass(train, speed.grade_permille + in_curves),
        descent_permille=descent_permille,
        holding=target_speed.holding_workings(shoes_kn, train.mass_t, descent_permille),
        findings=findings,
    )


def _force(
    train: Train, speed_kmh: float, power_kw: float | None
) -> tuple[float, tuple[Working, ...], tuple[Finding, ...]]:
    """By the power formula where that is all that is known of the series, or where a power is given."""
    series = train.series
    if series.curve_kind == "modelled" and not series.known.rim_power_kw:
        power_kw = power_kw or series.known.nameplate_power_kw
    if not power_kw:
        return float(train.force_kn(np.array([speed_kmh]))[0]), (), ()
    force = target_speed.nameplate_force(power_kw * len(train.locomotives), speed_kmh)
    if force.result <= train.starting_force_kn:
        return force.result, (force,), ()
    capped = Finding("force_beyond_adhesion", limit=train.starting_force_kn, actual=force.result)
    return train.starting_force_kn, (force,), (capped,)


def _extras(train: Train, speed_kmh: float, place: Place, given: dict[str, Any]) -> Extras:
    wind = train.conditions.wind_factor - 1
    cold = max(0.0, float(np.max(train.weather_factor(np.array([speed_kmh])))) - 1 - wind)
    curvature = place.curvature
    if given["curve_radius_m"]:
        inside_m = train.length_m if given["curve_length_m"] is None else given["curve_length_m"]
        curvature = min(inside_m, train.length_m) / (given["curve_radius_m"] * train.length_m)
    return Extras(
        curvature,
        cold if given["cold"] is None else given["cold"],
        wind if given["wind"] is None else given["wind"],
        given["propelling"],
        given["track"],
    )
