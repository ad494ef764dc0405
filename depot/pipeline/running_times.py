"""The first stage of a plan: each consist's running time, fuel and energy, from the profile."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from depot.pipeline.consists import conditions_on, series_of, train_of
from depot.pipeline.lines import has_profile, route_between
from depot.pipeline.runs import Run, set_up_run
from depot.scenario import Scenario
from traction.catalogue import Series
from traction.findings import Finding, TractionError
from traction.train import Train

__all__ = ["RunningTime", "has_profile", "light_running_time", "running_time", "series_of"]


@dataclass(frozen=True)
class RunningTime:
    """Rest to rest. `running_min` includes `dwell_min`. A light run has no `consist`, and no `mass_t`."""

    origin: str
    destination: str
    consist: str
    series: str
    length_km: float
    mass_t: float  # gross, of the wagons
    running_min: float
    energy_kwh: float | None
    fuel_kg: float | None
    stops: str = ""
    dwell_min: float = 0
    locomotives: int = 1  # under power, pushers included
    regenerated_kwh: float = 0
    warnings: tuple[Finding, ...] = ()


def running_time(
    scenario: Scenario,
    origin: str,
    destination: str,
    consist: str,
    stops: str = "",
    locomotives: int = 1,
    pushers: Sequence[str] = (),
) -> RunningTime:
    """Through any stations between, without stopping. `pushers` are the names of their series."""
    route = route_between(scenario, origin, destination)
    run = set_up_run(scenario, route, train_of(scenario, consist, route, locomotives, pushers), stops)
    return replace(_timed(run, origin, destination), consist=consist, stops=stops)


def light_running_time(scenario: Scenario, origin: str, destination: str) -> RunningTime | None:
    """Of the slowest of the scenario's series that may run there. None with no profile or no such series."""
    if not has_profile(scenario, origin, destination):
        return None
    route = route_between(scenario, origin, destination)
    trains = [
        Train((series,), conditions=conditions_on(scenario, route))
        for series in _series_in_use(scenario)
        if route.suits(series.supply)
    ]
    times = (_timed(set_up_run(scenario, route, train), origin, destination) for train in trains)
    return max(times, key=lambda time: time.running_min, default=None)


def _series_in_use(scenario: Scenario) -> list[Series]:
    names = {row.locomotive for row in scenario.consists} or {
        n for row in scenario.trains for n in row.classes
    }
    found = []
    for name in sorted(names):
        with suppress(TractionError):  # a class of the timetable may be a name with no figures
            found.append(series_of(scenario, name))
    return [series for series in found if series]


@lru_cache(maxsize=128)
def _timed(run: Run, origin: str, destination: str) -> RunningTime:
    curve, used = run.curve, run.consumption
    return RunningTime(
        origin=origin,
        destination=destination,
        consist="",
        series=run.train.series.name,
        length_km=run.line.length_m / 1000,
        mass_t=float(run.train.consist_mass_t),
        running_min=curve.total_s / 60,
        energy_kwh=used.energy_kwh,
        fuel_kg=used.fuel_kg,
        dwell_min=sum(stop.dwell_s for stop in run.journey.stops) / 60,
        locomotives=len(run.train.locomotives),
        regenerated_kwh=used.regenerated_kwh,
        warnings=run.warnings,
    )
