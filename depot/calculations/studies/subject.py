"""What the studies take from a scenario: a freight consist on a route, and the trains that run there."""

from collections import Counter
from itertools import pairwise

from depot.calculations.traction.forms import RunForm, routes_of
from depot.pipeline.lines import Route, has_profile, route_between
from depot.pipeline.timetable import build_timetable
from depot.scenario import Scenario
from rostering.data.timetable import DAY_MIN


class FreightForm(RunForm):
    def prepare(self) -> None:
        """Begins with a freight consist, on a route that it runs."""
        super().prepare()
        scenario, routes = self.scenario, routes_of(self.scenario)
        freight = [row.consist for row in scenario.consists if row.count and row.wagon != "passenger"]
        tables = scenario.trains, scenario.traffic
        runs = ((f"{row.origin}-{row.destination}", row.consist) for table in tables for row in table)
        if first := next((run for run in runs if run[0] in routes and run[1] in freight), None):
            self.fields["route"].initial, self.fields["consist"].initial = first
        elif freight:
            self.fields["consist"].initial = freight[0]


def opposite(scenario: Scenario, route: Route) -> Route:
    return route_between(scenario, route.stations[-1], route.stations[0])


def daily_pairs(scenario: Scenario, route: Route, *, passenger: bool) -> float:
    """The timetable's pairs of that kind, on the route's busiest section."""
    if not scenario.trains and not scenario.traffic:
        return 0.0
    timetable = build_timetable(scenario).timetable
    legs: Counter[tuple[str, str]] = Counter()
    for train in timetable.trains:
        if train.passenger == passenger:
            for leg in train.legs:
                legs[leg.origin, leg.destination] += len(timetable.start_days(train))
    runs: Counter[frozenset[str]] = Counter()
    for ends, count in legs.items():
        if has_profile(scenario, *ends):
            runs.update(
                dict.fromkeys(map(frozenset, pairwise(route_between(scenario, *ends).stations)), count)
            )
    busiest = max(runs[frozenset(section)] for section in pairwise(route.stations))
    return busiest / 2 / (timetable.period_min / DAY_MIN)
