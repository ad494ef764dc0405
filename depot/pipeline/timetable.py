"""The second stage of a plan: every train with its times, given, computed or generated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.pipeline.lines import has_profile, profiled_sections, route_between
from depot.pipeline.running_times import RunningTime, light_running_time, running_time
from depot.pipeline.train_numbers import (
    is_passenger_consist,
    misnumbered_trains,
    named_category,
    usual_category,
)
from depot.scenario import Issue, Scenario, ScenarioError, worded
from depot.scenario.tables.line import SectionRow
from depot.scenario.tables.turnaround import MAX_PAIRS, TrafficRow, TrainRow, shared_classes
from rostering.data.timetable import DAY_MIN, Leg, Section, Station, Timetable, Train
from rostering.findings import Finding
from rostering.timetable import FreightTask, Routes, generate_trains, pairs_a_day
from rostering.working import Working
from traction.findings import TractionError

__all__ = ["GeneratedArm", "TimetableStage", "build_timetable"]


@dataclass(frozen=True)
class GeneratedArm:
    """What came of one row of the freight task. `pairs` is None where their number was given."""

    task: FreightTask
    pairs: Working | None
    running_min: tuple[float | None, ...]  # traction's, out and back; None where the time was given
    trains: tuple[Train, ...] = ()


@dataclass(frozen=True)
class TimetableStage:
    """`running_min` has traction's own figure for each leg of each train; None where the time was given."""

    timetable: Timetable
    running_times: tuple[RunningTime, ...]
    running_min: dict[str, tuple[float | None, ...]]
    warnings: tuple[Finding, ...] = ()
    generated: tuple[GeneratedArm, ...] = ()


def build_timetable(scenario: Scenario) -> TimetableStage:
    if not scenario.trains and not scenario.traffic:
        raise _refusal("trains", None, "", _("There is nothing to plan: give trains, or a freight task."))
    builder = _Builder(scenario)
    stations = tuple(
        Station(row.code, row.turn_min, row.servicing, row.crew_point, row.berths)
        for row in scenario.stations
    )
    sections = builder.sections()
    routes = Routes.shortest(sections)
    legs: dict[str, list[TrainRow]] = {}
    for row in scenario.trains:
        legs.setdefault(row.number, []).append(row)
    given = tuple(builder.train(rows, routes) for rows in legs.values())
    generated = builder.generate(stations, given, routes)

    settings = scenario.settings
    trains = (*given, *(train for arm in generated for train in arm.trains))
    timetable = Timetable(
        stations, trains, sections, settings.horizon, settings.first_day, settings.day_count
    )
    running_times = tuple(builder.running_times.values())
    of_traction = (finding for time in running_times for finding in time.warnings)
    found = (
        *(
            Finding(item.rule, item.subject, item.limit, item.actual, dict(item.details))
            for item in of_traction
        ),
        *builder.warnings,
        *misnumbered_trains(scenario),
    )
    warnings = tuple({repr(finding): finding for finding in found}.values())
    return TimetableStage(timetable, running_times, builder.running_min, warnings, generated)


def _refusal(table: str, row: int | None, column: str, message: Text) -> ScenarioError:
    return ScenarioError([Issue(table, row, column, message)])


def _not_before(minute: int, earliest: int) -> int:
    """The same time of day, as many days later as it takes."""
    return minute + DAY_MIN * max(0, math.ceil((earliest - minute) / DAY_MIN))


@dataclass
class _Builder:
    """Collects the running times that it asks traction for."""

    scenario: Scenario
    running_times: dict[tuple[object, ...], RunningTime] = field(default_factory=dict)
    running_min: dict[str, tuple[float | None, ...]] = field(default_factory=dict)
    warnings: list[Finding] = field(default_factory=list)

    def sections(self) -> tuple[Section, ...]:
        rows = list(self.scenario.sections)
        listed = {frozenset((row.origin, row.destination)) for row in rows}
        for ends in profiled_sections(self.scenario):
            if frozenset(ends) not in listed:
                rows.append(SectionRow(origin=ends[0], destination=ends[1]))
        return tuple(map(self._section, rows))

    def _section(self, row: SectionRow) -> Section:
        ends, length_km, light_min = (row.origin, row.destination), row.length_km, row.light_run_min
        if length_km is None and has_profile(self.scenario, *ends):
            length_km = round(route_between(self.scenario, *ends).line.length_m / 1000, 3)
        if light_min is None and self.scenario.settings.light_runs:
            times = [time for way in (ends, ends[::-1]) if (time := light_running_time(self.scenario, *way))]
            self.running_times |= {(time.origin, time.destination): time for time in times}
            light_min = max(map(self._timetabled_min, times), default=None)
        return Section(*ends, length_km, light_min, row.supply)

    def _timetabled_min(self, time: RunningTime) -> int:
        moving = (time.running_min - time.dwell_min) / self.scenario.settings.speed_factor
        return math.ceil(round(moving + time.dwell_min, 9))

    def _running_time(
        self,
        origin: str,
        destination: str,
        consist: str,
        stops: str = "",
        locomotives: int = 1,
        pushers: Sequence[str] = (),
    ) -> RunningTime:
        key = origin, destination, consist, stops, locomotives, tuple(pushers)
        if key not in self.running_times:
            self.running_times[key] = running_time(self.scenario, *key)
        return self.running_times[key]

    def _series(self, consist: str) -> tuple[str, ...]:
        return next(((row.locomotive,) for row in self.scenario.consists if row.consist == consist), ("",))

    def _mass_t(self, consist: str) -> float | None:
        return (
            sum(row.count * (row.gross_t or 0) for row in self.scenario.consists if row.consist == consist)
            or None
        )

    def train(self, rows: list[TrainRow], routes: Routes) -> Train:
        """What the first leg leaves empty, a later one may give."""
        consist = first_consist = next((row.consist for row in rows if row.consist), "")
        locomotives = max(row.locomotives for row in rows)
        days = next((row.days for row in rows if row.days), ())
        # In a plan that repeats, 24:30 on Monday is 00:30 on Tuesday.
        days_on = rows[0].departure_min // DAY_MIN if self.scenario.settings.horizon == "cyclic" else 0
        legs: list[Leg] = []
        computed: list[float | None] = []
        for row in rows:
            consist = row.consist or consist
            departure = (
                self._departure(row, legs[-1], computed[-1] is not None) if legs else row.departure_min
            )
            time = self._time_of_leg(row, consist, locomotives)
            if row.arrival_min is not None:
                arrival = _not_before(row.arrival_min, departure)
            elif time:
                arrival = departure + self._timetabled_min(time)
            computed.append(time.running_min if time and row.arrival_min is None else None)
            ends = row.origin, row.destination
            legs.append(Leg(*ends, departure, arrival, routes.leg_km(*ends), row.pushers, row.pusher_classes))
        self.running_min[rows[0].number] = tuple(computed)
        return Train(
            number=rows[0].number,
            legs=tuple(leg.shifted(-days_on * DAY_MIN) for leg in legs),
            days=tuple(sorted((day - 1 + days_on) % 7 + 1 for day in days)),
            classes=shared_classes(rows) or self._series(first_consist),
            locomotives=locomotives,
            mass_t=self._mass_t(first_consist),
            passenger=is_passenger_consist(self.scenario, first_consist),
        )

    def _time_of_leg(self, row: TrainRow, consist: str, locomotives: int) -> RunningTime | None:
        """Also where the arrival is given, if there is a profile: the plan's fuel and energy come from it."""
        ends = row.origin, row.destination
        if row.arrival_min is not None and not (consist and has_profile(self.scenario, *ends)):
            return None
        pushers = (row.pusher_classes or self._series(consist))[:1] * row.pushers
        try:
            return self._running_time(*ends, consist, row.stops, locomotives, pushers)
        except (TractionError, ScenarioError) as error:
            if row.arrival_min is not None:
                return None
            if isinstance(error, TractionError):
                raise
            number = next(number for number, leg in self.scenario.numbered("trains") if leg is row)
            raise ScenarioError(
                replace(issue, row=number) if issue.table == "trains" else issue for issue in error.issues
            ) from None

    def _departure(self, row: TrainRow, before: Leg, was_computed: bool) -> int:
        """A computed arrival that comes too late holds the train up; it does not put it off by a day."""
        departure = _not_before(
            row.departure_min, before.departure_min + 1 if was_computed else before.arrival_min
        )
        if departure < before.arrival_min:
            late = before.arrival_min - departure
            self.warnings.append(Finding("leg_leaves_late", row.number, None, late, {"station": row.origin}))
        return max(departure, before.arrival_min)

    def generate(
        self, stations: tuple[Station, ...], given: tuple[Train, ...], routes: Routes
    ) -> tuple[GeneratedArm, ...]:
        arms = [self._arm(number, row, routes) for number, row in self.scenario.numbered("traffic")]
        generated = list(zip(arms, generate_trains([arm.task for arm in arms], stations, given), strict=True))
        for arm, trains in generated:
            self.running_min |= {train.number: (arm.running_min[i % 2],) for i, train in enumerate(trains)}
        return tuple(replace(arm, trains=trains) for arm, trains in generated)

    def _arm(self, number: int, row: TrafficRow, routes: Routes) -> GeneratedArm:
        ends = row.origin, row.destination
        mass_t, length_km = row.mass_t or self._mass_t(row.consist), routes.leg_km(*ends)
        working = None if row.pairs else _pairs(number, row, mass_t, length_km)
        back_min = row.return_min or (
            None if row.consist and has_profile(self.scenario, *ends) else row.running_min
        )
        minutes: list[int] = []
        computed: list[float | None] = []
        for way, given_min in ((ends, row.running_min), (ends[::-1], back_min)):
            time = None if given_min else self._running_time(*way, row.consist)
            minutes.append(self._timetabled_min(time) if time else given_min or 0)
            computed.append(time.running_min if time else None)
        if row.category:
            category = named_category(self.scenario, row.category, "traffic", number)
        else:
            passenger = is_passenger_consist(self.scenario, row.consist)
            category = usual_category(self.scenario, "local" if passenger else "through")
        task = FreightTask(
            *ends,
            pairs=int(working.result) if working else row.pairs or 0,
            out_min=minutes[0],
            back_min=minutes[1],
            category=category,
            window_start_min=row.window_start_min or 0,
            window_min=row.window_min,
            classes=row.classes or self._series(row.consist),
            mass_t=mass_t,
            length_km=length_km,
        )
        return GeneratedArm(task, working, tuple(computed))


def _pairs(number: int, row: TrafficRow, mass_t: float | None, length_km: float | None) -> Working:
    if mass_t is None:
        raise _refusal("traffic", number, "mass_t", _("Give the train's mass, or a consist with wagons."))
    if length_km is None:
        raise _refusal("traffic", number, "to", _("The sections give no length for this arm."))
    working = pairs_a_day(row.annual_mtkm or 0, row.unevenness, mass_t, length_km)
    if working.result > MAX_PAIRS:
        message = _("This comes to {pairs} pairs a day. The yearly work is in millions of t·km.")
        raise _refusal("traffic", number, "annual_mtkm", worded(message, pairs=int(working.result)))
    return working
