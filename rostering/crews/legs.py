"""The legs that crews drive or ride, laid out on the month and the days around it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from rostering.crews.month import date_at, month_min
from rostering.data.crews import CrewProblem, SignTimes
from rostering.data.roster import TripLeg
from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Task
from rostering.findings import Finding, PlanningError
from rostering.timetable.routes import Routes, light_min

DAYS_BEFORE = 2  # far enough back to see which crews the earlier month left away from home
DAYS_AFTER = 7  # far enough on to bring every crew home

LegKey = tuple[str, str, int]


def leg_key(leg: TripLeg) -> LegKey:
    return leg.number, leg.origin, leg.departure_min


def crew_points(problem: CrewProblem) -> dict[str, str]:
    return {s.code: s.crew_point for s in problem.timetable.stations if s.crew_point}


def bases_of(problem: CrewProblem) -> list[str]:
    return [code for code, kind in crew_points(problem).items() if kind == "base"]


def repeats(problem: CrewProblem) -> bool:
    return problem.timetable.horizon == "cyclic" or problem.timetable.first_day is None


def check_leg_lengths(problem: CrewProblem) -> None:
    """Refuse a train's leg or a shift that no crew may work. The turnaround may still be empty."""
    limit, findings = problem.rules.max_work_min, []
    for train in problem.timetable.trains:
        tasks = [
            Task("train", train.number, leg.origin, leg.destination, leg.departure_min, leg.arrival_min)
            for leg in train.legs
        ]
        for parts in zip(*(_between_points(problem, tasks, series) for series in train.classes), strict=True):
            leg = min(parts, key=lambda part: part.sign_off_min - part.sign_on_min)
            if is_too_long(problem, leg):
                findings.append(too_long(leg, limit))
    findings += [
        Finding("leg_shift_too_long", shift.name, limit, shift.duration_min)
        for shift in problem.shifts
        if shift.duration_min > limit
    ]
    if findings:
        raise PlanningError(findings)


def too_long(leg: TripLeg, limit_min: int) -> Finding:
    details: dict[str, str | int | float] = {"origin": leg.origin, "to": leg.destination}
    return Finding("leg_too_long", leg.number, limit_min, leg.sign_off_min - leg.sign_on_min, details)


def trains_beyond_points(problem: CrewProblem) -> list[Finding]:
    """One note for each station at which trains start or end, though no crew can sign on there."""
    points, ends = crew_points(problem), dict[str, int]()
    for train in problem.timetable.trains:
        for station in {train.legs[0].origin, train.legs[-1].destination} - points.keys():
            ends[station] = ends.get(station, 0) + 1
    return [Finding("train_beyond_crew_points", station, actual=ends[station]) for station in sorted(ends)]


def uncrewed_pushers(problem: CrewProblem) -> list[Finding]:
    """One note for each station from which trains are pushed."""
    pushed = Counter(leg.origin for train in problem.timetable.trains for leg in train.legs if leg.pushers)
    return [Finding("train_pushers_uncrewed", station, actual=pushed[station]) for station in sorted(pushed)]


def month_legs(problem: CrewProblem) -> tuple[list[TripLeg], list[TripLeg]]:
    """The legs to drive, and those of them on which a crew may ride, by departure."""
    driven, ridden = set(), set()
    for rotation in problem.turnaround.rotations:
        for run in _runs(rotation.tasks):
            parts = _between_points(problem, run, rotation.locomotive_class)
            if run[0].kind == "light" and any(is_too_long(problem, part) for part in parts):
                parts = _between_points(problem, _by_section(problem, run[0]), rotation.locomotive_class)
            for part in parts:
                for leg in _occurrences(problem, part):
                    driven.add(leg)
                    if run[0].kind == "train":
                        ridden.add(replace(leg, role="ride"))
    return _by_departure(driven), _by_departure(ridden)


def shift_legs(problem: CrewProblem) -> list[TripLeg]:
    legs = []
    for midnight in range(0, month_min(problem), DAY_MIN):
        for shift in problem.shifts:
            if not shift.days or date_at(problem, midnight).isoweekday() in shift.days:
                on = midnight + shift.start_min
                off, place = on + shift.duration_min, shift.station
                leg = TripLeg("drive", shift.name, place, place, on, on, off, off, shift.locomotive_class)
                legs += [leg] * shift.crews
    return legs


def _by_departure(legs: Iterable[TripLeg]) -> list[TripLeg]:
    return sorted(legs, key=lambda leg: (leg.departure_min, leg.number, leg.origin, leg.locomotive_class))


def _runs(tasks: Sequence[Task]) -> Iterator[list[Task]]:
    """Each train or light run that the locomotive leads. A second locomotive and a pusher take no crew."""
    led = [task for task in tasks if task.kind in ("train", "light") and task.role == "lead"]
    for _, group in groupby(led, key=lambda task: (task.kind, task.number)):
        run: list[Task] = []
        for task in group:
            if run and task.origin != run[-1].destination:
                yield run
                run = []
            run.append(task)
        yield run


def is_too_long(problem: CrewProblem, leg: TripLeg) -> bool:
    return leg.sign_off_min - leg.sign_on_min > problem.rules.max_work_min


def _by_section(problem: CrewProblem, light: Task) -> list[Task]:
    """A light run with the stations that it passes, at which another crew may take over."""
    route = Routes.quickest(problem.timetable.sections, None).starting_at(light.origin).get(light.destination)
    if not route or light_min(route) != light.end_min - light.start_min:
        return [light]
    tasks, place, minute = [], light.origin, light.start_min
    for section in route:
        following = section.destination if section.origin == place else section.origin
        tasks.append(Task("light", light.number, place, following, minute, minute + light_min((section,))))
        place, minute = following, tasks[-1].end_min
    return tasks


def _between_points(problem: CrewProblem, run: Sequence[Task], series: str) -> list[TripLeg]:
    points = crew_points(problem)
    times = problem.sign_times.get(series) or problem.sign_times.get("") or SignTimes()
    stations = [run[0].origin, *(task.destination for task in run)]
    legs = []
    for first, after in pairwise(index for index, station in enumerate(stations) if station in points):
        origin, destination = stations[first], stations[after]
        departure, arrival = run[first].start_min, run[after - 1].end_min
        on = departure - (times.station_on_min if points[origin] == "change" else times.depot_on_min)
        off = arrival + (times.station_off_min if points[destination] == "change" else times.depot_off_min)
        legs.append(TripLeg("drive", run[0].number, origin, destination, on, departure, arrival, off, series))
    return legs


def _occurrences(problem: CrewProblem, leg: TripLeg) -> Iterator[TripLeg]:
    timetable, period = problem.timetable, problem.timetable.period_min
    first, last = -DAYS_BEFORE * DAY_MIN, month_min(problem) + DAYS_AFTER * DAY_MIN
    departure = leg.departure_min + problem.clock_shift_min
    if timetable.first_day and not repeats(problem):
        departure += (timetable.first_day - problem.month).days * DAY_MIN
        departures: Iterable[int] = [departure] if first <= departure < last else []
    else:
        departure -= problem.month.weekday() * DAY_MIN
        departures = range(first + (departure - first) % period, last, period)
    for minute in departures:
        by = minute - leg.departure_min
        yield replace(
            leg,
            sign_on_min=leg.sign_on_min + by,
            departure_min=minute,
            arrival_min=leg.arrival_min + by,
            sign_off_min=leg.sign_off_min + by,
        )
