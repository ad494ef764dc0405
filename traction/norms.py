"""A trip's norm of fuel or energy: the passport figure, corrected by influence coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from traction.consumption import SPECIFIC_T_KM, consumption_of
from traction.findings import Finding, TractionError, require_between
from traction.line import Element, Line, Restriction
from traction.motion import Journey, Method, SpeedCurve, Stop, run_train
from traction.motion.run import REST_TO_REST, USUAL_METHOD, try_run
from traction.train import Train
from traction.wagons import AXLES
from traction.working import Working

__all__ = ["Influence", "Trip", "TripNorm", "energy_passport", "trip_norm"]

Factor: TypeAlias = Literal["mass", "axle_load", "speed", "temperature", "stops", "restrictions", "standing"]

LIGHTER_SHARE = 0.95
SLOWER_SHARE = 0.95
MILD_C, FROST_C = 15, -30
TRIAL_PLACES = (0.2, 0.4, 0.6, 0.8)  # shares of the line at which a stop or a restriction is tried
TRIAL_RESTRICTION_M, TRIAL_RESTRICTION_KMH = 500, 40


@dataclass(frozen=True)
class Trip:
    """How a trip differs from the basic run. None is no difference; the counts are of extra ones."""

    mass_t: float | None = None
    axle_load_t: float | None = None
    technical_speed_kmh: float | None = None
    temperature_c: float | None = None
    stops: int = 0
    restrictions: int = 0
    standing_min: float = 0

    def __post_init__(self) -> None:
        require_between(1, 100_000, mass_t=self.mass_t, technical_speed_kmh=self.technical_speed_kmh)
        require_between(
            0, 10_000, stops=self.stops, restrictions=self.restrictions, standing_min=self.standing_min
        )
        require_between(1, 50, axle_load_t=self.axle_load_t)


@dataclass(frozen=True)
class Influence:
    """`coefficient` is the change in use, kg or kWh, for a unit more of the factor."""

    factor: Factor
    basic: float
    actual: float
    coefficient: float

    @property
    def correction(self) -> float:
        return self.coefficient * (self.actual - self.basic)


@dataclass(frozen=True)
class TripNorm:
    """In kg of fuel if the leading locomotive is a diesel, else in kWh."""

    basic: float
    norm: float
    influences: tuple[Influence, ...]
    workings: tuple[Working, ...]


def energy_passport(
    train: Train, masses_t: Sequence[float], speeds_kmh: Sequence[float]
) -> tuple[tuple[float | None, ...], ...]:
    """Use per 10⁴ t·km at a steady speed on the level, a row for each mass; None for a speed out of reach."""
    return tuple(tuple(_level_use(train.with_consist_mass(m), v) for v in speeds_kmh) for m in masses_t)


def trip_norm(
    line: Line,
    train: Train,
    trip: Trip,
    journey: Journey = REST_TO_REST,
    method: Method = USUAL_METHOD,
    *,
    regeneration: float = 1,
) -> TripNorm:
    """Each coefficient comes from running the train again with that one thing changed."""
    if not train.consist_mass_t:
        raise TractionError(Finding("train_without_wagons", train.name))
    trials = _Trials(line, train, journey, method, regeneration)
    influences = (
        trials.mass(trip.mass_t),
        trials.axle_load(trip.axle_load_t),
        trials.speed(trip.technical_speed_kmh),
        trials.temperature(trip.temperature_c),
        Influence("stops", 0, trip.stops, trials.stop()),
        Influence("restrictions", 0, trip.restrictions, trials.restriction()),
        Influence("standing", 0, trip.standing_min, trials.standing_minute()),
    )
    corrections = sum(influence.correction for influence in influences)
    unit = "kg" if train.series.is_diesel else "kWh"
    values = {"B_0": trials.basic, "Σ(k·Δx)": corrections}
    norm = Working("trip_norm", "B", "B_0 + Σ(k·Δx)", values, trials.basic + corrections, unit)
    return TripNorm(trials.basic, norm.result, influences, (*_from_passport(trials, unit), norm))


def _use(train: Train, curve: SpeedCurve, regeneration: float = 1) -> float:
    used = consumption_of(train, curve, regeneration=regeneration)
    return (used.fuel_kg if train.series.is_diesel else used.energy_kwh) or 0.0


def _level_use(train: Train, speed_kmh: float) -> float | None:
    level = Line((Element(1000, 0, speed_kmh),))
    curve = try_run(level, train, Journey(None, None))
    if curve is None or curve.speeds_kmh.min() < speed_kmh - 0.01:
        return None
    return SPECIFIC_T_KM * _use(train, curve) / train.consist_mass_t


class _Trials:
    """The basic run, and what single changes to it cost."""

    def __init__(
        self, line: Line, train: Train, journey: Journey, method: Method, regeneration: float
    ) -> None:
        self.line, self.train, self.journey, self.method = line, train, journey, method
        self.regeneration = regeneration
        self.curve = run_train(line, train, journey, method)
        self.basic = _use(train, self.curve, regeneration)

    def mass(self, actual_t: float | None) -> Influence:
        basic_t = self.train.consist_mass_t
        more, _ = self._change(self.train.with_consist_mass(basic_t * LIGHTER_SHARE))
        return Influence("mass", basic_t, actual_t or basic_t, more / (basic_t * (LIGHTER_SHARE - 1)))

    def axle_load(self, actual_t: float | None) -> Influence:
        """The same mass in fewer wagons, each with a tonne more on an axle."""
        train = self.train
        groups = tuple(replace(group, gross_t=group.gross_t + AXLES[group.kind]) for group in train.wagons)
        more, _ = self._change(replace(train, wagons=groups).with_consist_mass(train.consist_mass_t))
        basic_t = train.consist_mass_t / train.wagon_axles
        return Influence("axle_load", basic_t, actual_t or basic_t, more)

    def speed(self, actual_kmh: float | None) -> Influence:
        basic_kmh = self.curve.technical_speed_kmh
        top_kmh = max(1, SLOWER_SHARE * (basic_kmh + float(self.curve.speeds_kmh.max())) / 2)
        more, faster_kmh = self._change(replace(self.train, speed_limit_kmh=top_kmh))
        return Influence("speed", basic_kmh, actual_kmh or basic_kmh, more / faster_kmh if faster_kmh else 0)

    def temperature(self, actual_c: float | None) -> Influence:
        """Use is far from linear in it, so the coefficient is taken over the trip's own difference."""
        conditions = self.train.conditions
        basic_c = MILD_C if conditions.temperature_c is None else conditions.temperature_c
        actual_c = basic_c if actual_c is None else actual_c
        tried_c = actual_c if actual_c != basic_c else FROST_C if basic_c > FROST_C else MILD_C
        more, _ = self._change(replace(self.train, conditions=replace(conditions, temperature_c=tried_c)))
        return Influence("temperature", basic_c, actual_c, more / (tried_c - basic_c))

    def stop(self) -> float:
        """The mean over the halts at which the train does not stop yet."""
        stops = self.journey.stops
        places_m = {end.position_m for _, end in self.line.stretches()[:-1]} - {s.position_m for s in stops}
        tried = sorted(places_m) or self._trial_places_m()
        return self._mean_cost([(self.line, replace(self.journey, stops=(*stops, Stop(m)))) for m in tried])

    def restriction(self) -> float:
        limits = (
            Restriction(m, m + TRIAL_RESTRICTION_M, TRIAL_RESTRICTION_KMH) for m in self._trial_places_m()
        )
        lines = (replace(self.line, restrictions=(*self.line.restrictions, limit)) for limit in limits)
        return self._mean_cost([(line, self.journey) for line in lines])

    def standing_minute(self) -> float:
        waiting = replace(self.journey, stops=(*self.journey.stops, Stop(self.line.length_m, 60)))
        stopping = replace(self.journey, stops=(*self.journey.stops, Stop(self.line.length_m)))
        return self._mean_cost([(self.line, waiting)]) - self._mean_cost([(self.line, stopping)])

    def _trial_places_m(self) -> list[float]:
        return [share * self.line.length_m for share in TRIAL_PLACES]

    def _change(self, train: Train) -> tuple[float, float]:
        """In use and in technical speed."""
        curve = run_train(self.line, train, self.journey, self.method)
        more = _use(train, curve, self.regeneration) - self.basic
        return more, curve.technical_speed_kmh - self.curve.technical_speed_kmh

    def _mean_cost(self, cases: Sequence[tuple[Line, Journey]]) -> float:
        """Cases in which the train would stall are left out."""
        curves = (try_run(line, self.train, journey, self.method) for line, journey in cases)
        costs = [_use(self.train, curve, self.regeneration) - self.basic for curve in curves if curve]
        return sum(costs) / len(costs) if costs else 0.0


def _from_passport(trials: _Trials, unit: str) -> tuple[Working, ...]:
    """The basic use as the passport's figure times the difficulty of the section."""
    passport = _level_use(trials.train, max(1, trials.curve.technical_speed_kmh))
    if not passport:
        return ()
    work = {"Q": trials.train.consist_mass_t, "L": trials.line.length_m / 1000}
    difficulty = trials.basic * SPECIFIC_T_KM / (passport * work["Q"] * work["L"])
    values = {"n_0": passport, "k_уч": difficulty, **work}
    return (Working("basic_norm", "B_0", "n_0·k_уч·Q·L / 10000", values, trials.basic, unit),)
