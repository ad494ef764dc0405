"""A plan made by hand: one locomotive and one pair of trains, which three crews work in turn."""

from dataclasses import replace
from functools import cache

from depot.document import format_cell
from depot.pipeline import Plan, PlanOptions
from depot.pipeline.crews import crew_problem
from depot.pipeline.indicators import plan_indicators
from depot.pipeline.run import with_audit
from depot.pipeline.timetable import build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.scenario import scenario_from_tables
from rostering.data.roster import Roster, Trip, TripLeg, UncoveredTrip
from rostering.data.turnaround import Rotation, Task, Turnaround
from rostering.findings import Finding


def _scenario(length_km, driver, settings):
    settings = {
        "name": "Shuttle",
        "month": "2027-03",
        "monthly_norm_h": 160,
        "sign_on_min": 30,
        "sign_off_min": 20,
        **settings,
    }
    return scenario_from_tables(
        {
            "settings": [{"key": key, "value": value} for key, value in settings.items()],
            "stations": [
                {"code": "A", "name": "Alpha", "crew_point": "base"},
                {"code": "B", "name": "Bravo", "crew_point": "rest"},
            ],
            "sections": [{"from": "A", "to": "B", "length_km": length_km, "light_run_min": 200}],
            "trains": [
                {"number": "2001", "from": "A", "to": "B", "departure": "08:00", "arrival": "12:00"},
                {"number": "2002", "from": "B", "to": "A", "departure": "22:00", "arrival": "02:00"},
            ],
            "crews": [{"crew": "1", "driver": driver}, {"crew": "2"}, {"crew": "3"}, {"crew": "4"}],
            "absences": [
                {"crew": "4", "first_day": "2027-03-02", "last_day": "2027-03-03", "kind": "sickness"}
            ],
        }
    )


def _trip(day, shift_min):
    midnight = day * 1440 + shift_min
    legs = tuple(
        TripLeg("drive", number, *way, *(midnight + start + after for after in (-30, 0, 240, 260)))
        for number, way, start in (("2001", "AB", 480), ("2002", "BA", 1320))
    )
    return Trip(f"t{day + 1}", legs, str(day % 3 + 1))


@cache
def shuttle_plan(length_km=200, driver="Ivanov", **settings):
    scenario = _scenario(length_km, driver, settings)
    stage = build_timetable(scenario)
    problem = turnaround_problem(scenario, stage.timetable)
    tasks = Task("train", "2001", "A", "B", 480, 720), Task("train", "2002", "B", "A", 1320, 1560)
    turnaround = Turnaround((Rotation(1, "", tasks),), fleet_bound=1)
    crews = crew_problem(scenario, stage.timetable, turnaround)
    trips = tuple(_trip(day, crews.clock_shift_min) for day in range(31))
    roster = Roster(crews.crews, trips, attendance=2, listed=3, crew_bound=2)
    indicators = plan_indicators(scenario, (), problem, turnaround, crews, roster)
    return with_audit(
        Plan(
            scenario, PlanOptions(), (), stage.running_min, problem, turnaround, crews, roster, indicators, ()
        )
    )


def without_crews(plan):
    return replace(plan, crew_problem=None, roster=None)


def with_first_trip_uncovered(plan):
    first, *others = plan.roster.trips
    left = UncoveredTrip(replace(first, crew=""), Finding("no_such_crew_in_plan", "9"))
    return replace(
        plan, roster=replace(plan.roster, trips=tuple(others), uncovered=(left,), extra_crews_needed=1)
    )


def block_of(section, key):
    return next(block for block in section.blocks if getattr(block, "key", None) == key)


def lines(table):
    """As a reader sees them, the totals last."""
    rows = (*table.rows, *filter(None, [table.totals]))
    return ["|".join(map(format_cell, row, table.columns)) for row in rows]


def notes(section):
    return [block.text for block in section.blocks if block.block == "note"]
