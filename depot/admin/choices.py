"""What a planner chooses from when adjusting a plan."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.charts.crew_words import moment_at
from depot.document import Column, Table
from depot.language import format_clock, format_duration
from depot.pipeline import Plan
from rostering.data.roster import Trip
from rostering.data.timetable import DAY_MIN, Train
from rostering.turnaround.changes import Work, links_of

MAX_DEPARTURES = 200


@dataclass(frozen=True)
class LinkChoices:
    """`day` counts from 1, and is None where the plan has one day or the link is meant for all."""

    arriving: str
    route: str
    day: int | None
    current: str
    departures: list[tuple[str, str]]
    instructions: list[object]


def _route(train: Train) -> str:
    first, last = train.legs[0], train.legs[-1]
    departure, arrival = format_clock(first.departure_min), format_clock(last.arrival_min)
    return f"{first.origin} {departure} → {last.destination} {arrival}"


def train_choices(plan: Plan) -> list[tuple[str, str]]:
    trains = sorted(plan.timetable.trains, key=lambda train: (len(train.number), train.number))
    return [(train.number, f"{train.number}: {_route(train)}") for train in trains]


def _departures(plan: Plan, arriving: Train, current: str) -> list[tuple[str, str]]:
    """The present link, then the trains that leave the same station, soonest after the turn time first."""
    end = arriving.legs[-1]
    turn_min = next(item.turn_min for item in plan.timetable.stations if item.code == end.destination)

    def stand_min(train: Train) -> int:
        return (train.legs[0].departure_min - end.arrival_min - turn_min) % DAY_MIN + turn_min

    def label(train: Train) -> str:
        if train.legs[0].origin != end.destination:
            return f"{train.number}: {_route(train)}"
        stand = _("stand {time}").format(time=format_duration(stand_min(train)))
        return f"{train.number}: {_route(train)}, {stand}"

    trains = [t for t in plan.timetable.trains if t.legs[0].origin == end.destination or t.number == current]
    trains.sort(key=lambda train: (train.number != current, stand_min(train)))
    return [(train.number, label(train)) for train in trains[:MAX_DEPARTURES]]


def link_choices(plan: Plan, number: str, day: int | None) -> LinkChoices | None:
    """`day` counts from 0, as the graph gives it. None if the plan has no such train."""
    train = next((train for train in plan.timetable.trains if train.number == number), None)
    days = plan.timetable.start_days(train) if train else ()
    if train is None or not days:
        return None
    links = links_of(plan.turnaround_problem, plan.turnaround)
    follower = links.get((Work("lead", number, day if day in days and day else days[0]), 0))
    current = follower[0].number if follower and follower[0].role != "repair" else ""
    return LinkChoices(
        arriving=number,
        route=_route(train),
        day=day + 1 if day is not None and day in days and len(days) > 1 else None,
        current=current,
        departures=_departures(plan, train, current),
        instructions=[row for row in plan.scenario.links if row.arriving == number],
    )


def trips_of(plan: Plan) -> dict[str, Trip]:
    """By code, the uncovered ones first."""
    roster = plan.roster
    trips = (*(item.trip for item in roster.uncovered), *roster.trips) if roster else ()
    return {trip.code: trip for trip in trips}


def iso_moment(plan: Plan, minute: int) -> str:
    assert plan.crew_problem is not None
    return moment_at(plan.crew_problem.month, minute).isoformat(timespec="minutes")


def _sign_columns() -> tuple[Column, Column]:
    return Column("sign_on", _("Sign-on"), "moment"), Column("sign_off", _("Sign-off"), "moment")


def trip_choices(plan: Plan) -> Table:
    trips = trips_of(plan).values()
    return Table(
        "trips",
        _("Give a trip to another crew"),
        (
            Column("trip", _("Trip"), "text"),
            Column("trains", _("Trains"), "text"),
            *_sign_columns(),
            Column("crew", _("Crew"), "text"),
        ),
        tuple(
            (
                trip.code,
                ", ".join(leg.number for leg in trip.legs),
                iso_moment(plan, trip.legs[0].sign_on_min),
                iso_moment(plan, trip.legs[-1].sign_off_min),
                trip.crew,
            )
            for trip in trips
        ),
        marked_rows=tuple(index for index, trip in enumerate(trips) if not trip.crew),
    )


def trip_table(plan: Plan, trip: Trip) -> Table:
    riding = pgettext("train of a trip", "{number}, riding")
    return Table(
        "legs",
        "",
        (Column("number", _("Train"), "text"), Column("route", _("Route"), "text"), *_sign_columns()),
        tuple(
            (
                riding.format(number=leg.number) if leg.role == "ride" else leg.number,
                f"{leg.origin} → {leg.destination}",
                iso_moment(plan, leg.sign_on_min),
                iso_moment(plan, leg.sign_off_min),
            )
            for leg in trip.legs
        ),
    )
