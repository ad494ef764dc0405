"""One train's run over one route, set up as the scenario's settings ask."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from depot.pipeline.lines import Route, way_of
from depot.scenario import Issue, Scenario, ScenarioError, worded
from depot.scenario.stops import EVERY_HALT, halt_key, named_stops
from traction.consumption import Consumption, consumption_of
from traction.findings import Finding, TractionError
from traction.heating import motor_heating
from traction.line import Line
from traction.motion import Journey, Method, SideTrack, SpeedCurve, Stop, run_train
from traction.overload import below_design_speed, too_long_for
from traction.ruling_grade import straighten_around_ruling
from traction.straightening import straightened_line
from traction.train import Train

__all__ = ["Run", "parse_stops", "set_up_run"]


@dataclass(frozen=True)
class Run:
    """Equal runs give equal results, whatever else differs between their scenarios."""

    title: str
    line: Line
    train: Train
    journey: Journey
    method: Method
    regeneration: float
    track_lengths_m: tuple[tuple[str, float], ...]  # of the stations at its ends, where known

    @cached_property
    def curve(self) -> SpeedCurve:
        with self.naming_failures():
            return run_train(self.line, self.train, self.journey, self.method)

    @cached_property
    def consumption(self) -> Consumption:
        return consumption_of(self.train, self.curve, regeneration=self.regeneration)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return self.warnings_on(self.curve)

    def warnings_on(self, curve: SpeedCurve) -> tuple[Finding, ...]:
        """What is amiss though the train gets through: its length, its speed on climbs, brakes, heat."""
        heating = motor_heating(self.train, curve, regeneration=self.regeneration)
        too_long = (finding for track in self.track_lengths_m for finding in too_long_for(self.train, *track))
        too_hot = heating.findings if heating else ()
        return self.named((*too_long, *below_design_speed(self.train, curve), *curve.findings, *too_hot))

    @contextmanager
    def naming_failures(self) -> Iterator[None]:
        try:
            yield
        except TractionError as error:
            raise TractionError(*self.named(error.findings)) from None

    def named(self, findings: Sequence[Finding]) -> tuple[Finding, ...]:
        """Those about the train, with its route: kilometres count from the route's start."""
        own = (self.train.name, self.train.series.name)
        return tuple(replace(f, subject=self.title) if f.subject in own else f for f in findings)


def set_up_run(scenario: Scenario, route: Route, train: Train, stops: str = "") -> Run:
    settings, line = scenario.settings, route.line
    title = f"{train.name or train.series.name}, {way_of(scenario, route)}"
    for series in train.locomotives:
        if not route.suits(series.supply):
            raise TractionError(Finding("supply_does_not_suit", title, details={"series": series.name}))
    calls = parse_stops(stops, line)
    places_m = (0, *(stop.position_m for stop in calls), line.length_m)
    side_tracks = (
        tuple(SideTrack(m, settings.arrival_frog) for m in places_m) if settings.arrival_frog else ()
    )
    journey = Journey(stops=calls, side_tracks=side_tracks, brake_test=settings.brake_test)
    has_length = settings.train_model == "length"
    method = Method(
        average_grade=has_length,
        length_at_limits=has_length,
        descent_margins=settings.descent_margins,
        reverse_curves=settings.reverse_curves,
        cant=settings.cant_resistance,
    )
    ends = (row for row in scenario.stations if row.code in (route.stations[0], route.stations[-1]))
    tracks = tuple((row.name or row.code, row.track_length_m) for row in ends if row.track_length_m)
    if not has_length:
        line = straightened_line(line, straighten_around_ruling(line, train))
    return Run(title, line, train, journey, method, settings.regeneration_share, tracks)


def parse_stops(text: str, line: Line) -> tuple[Stop, ...]:
    """Halts parted by semicolons or commas, each with its dwell in minutes or none; `*` is every halt."""
    halts = [(halt_key(halt.name), halt.position_m) for halt in line.halts]
    stops: dict[float, Stop] = {}
    for stop in named_stops(text, dict(halts)):
        if not stop.is_known:
            message = _("The route has no halt “{halt}”. Its halts are: {halts}.")
            listed = ", ".join(halt.name for halt in line.halts) or "—"
            raise ScenarioError(
                [Issue("trains", None, "stops", worded(message, halt=stop.typed, halts=listed))]
            )
        for key, position_m in halts:
            if stop.key in EVERY_HALT or stop.key == key:
                stops[position_m] = Stop(position_m, stop.dwell_min * 60)
    return tuple(stop for _, stop in sorted(stops.items()))
