"""Small lawful plans, made by hand, for the tests to spoil."""

from dataclasses import replace
from datetime import date

from depot.language import in_each_language
from depot.wording import describe_finding
from rostering.data.crews import CrewProblem, LabourRules, SignTimes
from rostering.data.roster import Roster, Trip, TripLeg
from rostering.data.timetable import DAY_MIN, Leg, Section, Station, Timetable, Train
from rostering.data.turnaround import Rotation, Task, Turnaround, TurnaroundProblem

STATIONS = (Station("A", 30, True, "base"), Station("B", 20, False, "rest"), Station("C", 20, False, "rest"))
SECTIONS = (Section("A", "B", 200.0, 180), Section("B", "C", 100.0, 90))
MARCH = date(2027, 3, 1)


def at(clock, day=0):
    hours, minutes = clock.split(":")
    return day * DAY_MIN + int(hours) * 60 + int(minutes)


def train(number, route, departure, arrival, **fields):
    return Train(number, (Leg(*route, at(departure), at(arrival), 200.0),), **fields)


def task(kind, number, route, start, end, **fields):
    return Task(kind, number, *route, at(start), at(end), **fields)


def rows(*trains, day=0):
    """The rows of a locomotive that hauls these trains."""
    shift = day * DAY_MIN
    return tuple(
        Task(
            "train", t.number, leg.origin, leg.destination, leg.departure_min + shift, leg.arrival_min + shift
        )
        for t in trains
        for leg in t.legs
    )


def problem_of(*trains, stations=STATIONS, sections=SECTIONS, horizon="cyclic", **fields):
    return TurnaroundProblem(Timetable(stations, trains, sections, horizon), **fields)


def plan_of(*task_lists, series="", locomotives=1, **fields):
    return Turnaround(tuple(Rotation(locomotives, series, tuple(tasks)) for tasks in task_lists), **fields)


def named(findings):
    """Each finding as (rule, subject, limit, actual). It must read as a sentence in both languages."""
    for finding in findings:
        texts = in_each_language(lambda finding=finding: describe_finding(finding))
        assert all(finding.subject in text and "{" not in text for text in texts.values())
    return [(finding.rule, finding.subject, finding.limit, finding.actual) for finding in findings]


# With 30 min to sign on and 20 to sign off, a crew works 16:00–23:00 and 05:30–12:45.
EVENING = train("1", "AB", "16:30", "22:40")
MORNING = train("2", "BA", "30:00", "36:25")


def crew_problem_of(*trains, rules=None, turnaround=None, stations=STATIONS, **fields):
    timetable = Timetable(stations, trains or (EVENING, MORNING), SECTIONS)
    fields = {"norm_min": 160 * 60, "sign_times": {"": SignTimes(30, 20, 10, 5)}} | fields
    return CrewProblem(
        timetable, turnaround or Turnaround(()), MARCH, rules=LabourRules(**rules or {}), **fields
    )


def leg_of(a_train, day, role="drive"):
    first, last = a_train.legs[0], a_train.legs[-1]
    departure, arrival = first.departure_min + day * DAY_MIN, last.arrival_min + day * DAY_MIN
    return TripLeg(
        role, a_train.number, first.origin, last.destination, departure - 30, departure, arrival, arrival + 20
    )


def roster_of(*trains, crews=4, days=range(31)):
    """A trip a day on these trains, which the crews K0, K1… take in turn."""
    trips = (
        Trip(f"t{day}", tuple(leg_of(t, day) for t in trains or (EVENING, MORNING)), f"K{day % crews}")
        for day in days
    )
    return Roster((), tuple(trips))


def with_trip(roster, day, **changes):
    trips = (replace(trip, **changes) if trip.code == f"t{day}" else trip for trip in roster.trips)
    return replace(roster, trips=tuple(trips))


def with_leg(roster, day, index, **changes):
    legs = list(next(trip for trip in roster.trips if trip.code == f"t{day}").legs)
    legs[index] = replace(legs[index], **changes)
    return with_trip(roster, day, legs=tuple(legs))
