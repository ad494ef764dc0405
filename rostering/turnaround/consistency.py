"""What is wrong with a problem's data, before any plan is sought."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from rostering.data.timetable import Timetable
from rostering.data.turnaround import TurnaroundProblem
from rostering.findings import Finding, PlanningError
from rostering.timetable.routes import Routes
from rostering.turnaround.duties import able_series


def check_consistency(problem: TurnaroundProblem) -> None:
    findings = [*_names(problem), *_legs(problem.timetable)]
    if not findings:
        findings = [*_links(problem), *_locomotives(problem), *_lengths(problem), *_supplies(problem)]
    if findings:
        raise PlanningError({repr(finding): finding for finding in findings}.values())


def _names(problem: TurnaroundProblem) -> Iterator[Finding]:
    timetable = problem.timetable
    codes = [station.code for station in timetable.stations]
    for names in (codes, [t.number for t in timetable.trains], [unit.number for unit in problem.locomotives]):
        yield from (Finding("name_given_twice", name) for name, count in Counter(names).items() if count > 1)
    places = [
        *(
            (t.number, end)
            for t in timetable.trains
            for leg in t.legs
            for end in (leg.origin, leg.destination)
        ),
        *(
            (f"{s.origin} – {s.destination}", end)
            for s in timetable.sections
            for end in (s.origin, s.destination)
        ),
        *((unit.number, unit.station) for unit in problem.locomotives),
        *((repair.locomotive, repair.station) for repair in problem.repairs),
    ]
    known = set(codes)
    for subject, station in places:
        if station not in known:
            yield Finding("station_not_listed", subject, details={"station": station})


def _legs(timetable: Timetable) -> Iterator[Finding]:
    for train in timetable.trains:
        joined = all(
            one.destination == other.origin and one.arrival_min <= other.departure_min
            for one, other in pairwise(train.legs)
        )
        if not train.legs or not joined or any(leg.arrival_min < leg.departure_min for leg in train.legs):
            yield Finding("legs_do_not_join", train.number)


def _links(problem: TurnaroundProblem) -> Iterator[Finding]:
    trains = {train.number: train for train in problem.timetable.trains}
    for link in problem.links:
        missing = [number for number in (link.arriving, link.departing) if number not in trains]
        yield from (Finding("linked_train_not_listed", number) for number in missing)
        if missing or link.kind != "pin" or link.day is None:
            continue
        if link.day not in problem.timetable.start_days(trains[link.arriving]):
            yield Finding("linked_train_does_not_run", link.arriving, details={"day_number": link.day + 1})


def _locomotives(problem: TurnaroundProblem) -> Iterator[Finding]:
    if problem.locomotives and problem.timetable.horizon != "open":
        yield Finding("locomotives_need_open_horizon")
    numbers = {unit.number for unit in problem.locomotives}
    for repair in problem.repairs:
        if repair.locomotive not in numbers:
            yield Finding("repaired_locomotive_not_listed", repair.locomotive)


def _lengths(problem: TurnaroundProblem) -> Iterator[Finding]:
    if problem.servicing is None or problem.servicing.interval_km is None:
        return
    timetable = problem.timetable
    routes = Routes.shortest(timetable.sections)
    legs = (leg for train in timetable.trains for leg in train.legs if leg.length_km is None)
    unknown = [
        (leg.origin, leg.destination) for leg in legs if routes.leg_km(leg.origin, leg.destination) is None
    ]
    if problem.light_runs:
        unknown += [
            (s.origin, s.destination) for s in timetable.sections if s.light_run_min and s.length_km is None
        ]
    for origin, destination in map(sorted, unknown):
        yield Finding("length_needed_for_servicing", details={"origin": origin, "destination": destination})


def _supplies(problem: TurnaroundProblem) -> Iterator[Finding]:
    routes = Routes.shortest(problem.timetable.sections)
    for train in problem.timetable.trains:
        pushed = [(leg.pusher_classes or train.classes, (leg,)) for leg in train.legs if leg.pushers]
        if not all(able_series(problem, routes, *work) for work in [(train.classes, train.legs), *pushed]):
            yield Finding("no_series_for_train", train.number)
