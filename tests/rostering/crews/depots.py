"""Crew problems small enough to check by hand. March 2027 starts on a Monday and has four Sundays."""

from datetime import date

from rostering.data.crews import Crew, CrewProblem, SignTimes
from rostering.data.roster import Roster, Trip, TripLeg
from rostering.data.timetable import DAY_MIN, Leg, Station, Timetable, Train
from rostering.data.turnaround import Rotation, Task, Turnaround

MARCH = date(2027, 3, 1)
ONE_ARM = {"A": "base", "B": "rest"}


def at(day, clock="00:00"):
    hours, minutes = clock.split(":")
    return (day - 1) * DAY_MIN + int(hours) * 60 + int(minutes)


def train(number, route, *clocks, days=(), series=""):
    """`train("1", "ACB", "08:00", "10:00", "10:10", "12:00")` has two legs."""
    times = [at(1, clock) if isinstance(clock, str) else clock for clock in clocks]
    legs = tuple(Leg(route[i], route[i + 1], times[2 * i], times[2 * i + 1]) for i in range(len(route) - 1))
    return Train(number, legs, days, (series,))


def depot(trains, points=ONE_ARM, light=(), **fields):
    """Each train has a locomotive of its own. Crews sign on 30 min before and off 20 min after."""
    timetable = Timetable(
        tuple(Station(code, crew_point=kind) for code, kind in points.items()), tuple(trains)
    )
    runs = [
        Rotation(1, item.classes[0], tuple(_tasks(item, day * DAY_MIN)))
        for item in trains
        for day in timetable.start_days(item)
    ]
    turnaround = Turnaround((*runs, *(Rotation(1, "", (task,)) for task in light)))
    defaults = {"month": MARCH, "norm_min": 160 * 60, "sign_times": {"": SignTimes(30, 20, 30, 20)}}
    return CrewProblem(timetable, turnaround, **defaults | fields)


def _tasks(item, midnight):
    for leg in item.legs:
        times = (midnight + leg.departure_min, midnight + leg.arrival_min)
        yield Task("train", item.number, leg.origin, leg.destination, *times)


def shuttles(pairs=3, run_min=270, series=""):
    """Trains spread evenly over the day on arm A–B; each return leaves five hours after an arrival."""
    trains = []
    for pair in range(pairs):
        out = 120 + pair * DAY_MIN // pairs
        back = (out + run_min + 300) % DAY_MIN
        trains.append(train(str(2 * pair + 1), "AB", out, out + run_min, series=series))
        trains.append(train(str(2 * pair + 2), "BA", back, back + run_min, series=series))
    return trains


def named(count, base="A", **fields):
    return tuple(Crew(f"{base}{number + 1}", base, **fields) for number in range(count))


def leg(number, route, on, off, role="drive"):
    return TripLeg(role, number, route[0], route[1], on, on + 30, off - 20, off)


def day_trip(day, crew="A1", clock="08:00"):
    """Ten hours of work in one stretch, which earn 26 h at home."""
    on = at(day, clock)
    return Trip(f"{day:02}-1", (leg("1", "AB", on, on + 300), leg("2", "BA", on + 300, on + 600)), crew)


def by_hand(crews, *trips):
    return Roster(tuple(crews), tuple(sorted(trips, key=lambda trip: trip.legs[0].sign_on_min)))


def patterns(roster, first_day=5, last_day=25):
    """The kinds of trip in mid-month, as `1 ~2`: drive train 1, ride train 2."""
    return {
        " ".join("~" * (item.role == "ride") + item.number for item in trip.legs)
        for trip in roster.trips
        if at(first_day) <= trip.legs[0].sign_on_min < at(last_day)
    }
