"""Coupler forces along a train and along the line: in running, at a start, and after a loss of power."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from traction.arrays import Floats
from traction.findings import require_between
from traction.line import Line
from traction.motion import Method, SpeedCurve
from traction.motion.grades import Relief, reverse_curve_factor
from traction.studies.chain import DraftGear, steady_forces_kn, transient_forces_kn
from traction.studies.formation import Formation
from traction.units import GRAVITY, UNIT_ACCELERATION_M_S2
from traction.working import Working

__all__ = ["CouplerForces", "CouplerLimits", "Envelope", "Passage", "coupler_forces", "passage_of"]

Event: TypeAlias = Literal["running", "starting", "head_trip", "power_loss"]
Sense: TypeAlias = Literal["tension", "compression"]
ROTATING_FACTOR = GRAVITY / 1000 / UNIT_ACCELERATION_M_S2
LIGHT_AXLE_LOAD_T = 12
LEAST_SPACING_M, MOST_PLACES = 100, 600
SCREENED_PLACES = 4  # by each of the signs of a hard place


@dataclass(frozen=True)
class CouplerLimits:
    """A light wagon has up to 12 t on an axle. Above `warning_tf`, even a loaded one may be squeezed out."""

    light_tf: float = 50
    loaded_tf: float = 100
    starting_tf: float = 95
    running_tf: float = 130
    warning_tf: float = 50

    def __post_init__(self) -> None:
        require_between(1, 1000, **vars(self))

    def of_wagons_tf(self, formation: Formation, event: Event, sense: Sense) -> Floats:
        loads_t = np.array([wagon.axle_load_t for wagon in formation.wagons])
        if sense == "compression":
            return np.where(loads_t <= LIGHT_AXLE_LOAD_T, self.light_tf, self.loaded_tf).astype(float)
        return np.full(loads_t.size, self.starting_tf if event == "starting" else self.running_tf, float)


@dataclass(frozen=True, eq=False)
class Passage:
    """The train at a row of places. Forces have a row for each vehicle and a column for each place."""

    formation: Formation
    positions_m: Floats  # of the train's centre
    speeds_kmh: Floats
    relief: Floats  # each vehicle's grade and curves, N/kN
    traction_kn: Floats

    @property
    def weights_mn(self) -> Floats:
        return self.formation.masses_t[:, None] * GRAVITY / 1000

    @cached_property
    def drag_kn(self) -> Floats:
        return self.weights_mn * (self.relief + self.formation.resistances(self.speeds_kmh))

    def forces_kn(self, event: Event) -> Floats:
        """Air brakes are taken to act on every tonne alike, so that they load no coupler."""
        if event == "starting":
            drag_kn = self.weights_mn * (self.relief + self.formation.train.starting_resistance)
            return _shared(self.formation.forces_kn(np.zeros(1)), drag_kn.sum(axis=0)) - drag_kn
        if event == "head_trip":
            return self.traction_kn * ~self.formation.is_at_head[:, None] - self.drag_kn
        return self.traction_kn * (event == "running") - self.drag_kn

    @property
    def workings(self) -> tuple[Working, ...]:
        """The greatest steady force, from the balance of the part of the train that is ahead of it."""
        masses_t = self.formation.masses_t * ROTATING_FACTOR
        steady_kn = steady_forces_kn(masses_t, self.forces_kn("running"))
        coupling, place = np.unravel_index(np.abs(steady_kn).argmax(), steady_kn.shape)
        columns = np.array((self.traction_kn[:, place], self.drag_kn[:, place], masses_t))
        whole = dict(zip(("F", "W", "M"), columns.sum(axis=1).tolist(), strict=True))
        ahead = dict(zip(("F_1", "W_1", "M_1"), columns[:, : coupling + 1].sum(axis=1).tolist(), strict=True))
        gain = (whole["F"] - whole["W"]) / whole["M"]
        force = {**ahead, "a": gain, "g": GRAVITY}, float(steady_kn[coupling, place]) / GRAVITY
        return (
            Working("train_acceleration", "a", "(F − W) / M", whole, gain, "m/s²"),
            Working("steady_coupler_force", "S", "(F_1 − W_1 − M_1·a) / g", *force, "tf"),
        )


@dataclass(frozen=True, eq=False)
class Envelope:
    """The greatest force of one kind on each wagon (rows) at each place (columns), and each wagon's limit."""

    event: Event
    sense: Sense
    forces_tf: Floats
    limits_tf: Floats

    @cached_property
    def uses(self) -> Floats:
        return self.forces_tf / self.limits_tf[:, None]

    @property
    def worst(self) -> tuple[int, int]:
        """The indices of the wagon and the place that come nearest to the limit."""
        wagon, place = np.unravel_index(self.uses.argmax(), self.uses.shape)
        return int(wagon), int(place)


@dataclass(frozen=True, eq=False)
class CouplerForces:
    """If `is_screened`, failures were tried only at the hardest places, and the true peaks may be higher."""

    passage: Passage
    envelopes: tuple[Envelope, ...]
    is_screened: bool

    @cached_property
    def use(self) -> float:
        """The greatest share of a limit that any wagon meets. Above 1, the train is not safe."""
        return max(float(envelope.uses.max()) for envelope in self.envelopes)

    def envelope(self, event: Event, sense: Sense) -> Envelope:
        return next(found for found in self.envelopes if (found.event, found.sense) == (event, sense))

    def peak_tf(self, sense: Sense) -> float:
        return max(float(found.forces_tf.max()) for found in self.envelopes if found.sense == sense)


def passage_of(formation: Formation, line: Line, curve: SpeedCurve, method: Method) -> Passage:
    """Locomotives pull as in the run, but pass their design force only where the grade needs it."""
    count = min(MOST_PLACES, math.ceil(line.length_m / LEAST_SPACING_M)) + 1
    positions_m = np.linspace(0, line.length_m, count)
    steps = (np.searchsorted(curve.positions_m, positions_m, "right") - 1).clip(0, curve.modes.size - 1)
    speeds_kmh, forces = curve.speed_at(positions_m), curve.forces
    needed_kn = np.maximum(formation.train.design_force_kn, forces.resistance_kn + forces.grade_kn)
    used_kn = np.minimum(forces.traction_kn, needed_kn)[steps]
    edges_m = positions_m + formation.edges_m[-1] / 2 - formation.edges_m[:, None]
    relief = Relief.of_grades(line).mean(edges_m[1:], edges_m[:-1])
    if line.curves:
        middles_m = np.array([bend.start_m + bend.length_m / 2 for bend in line.curves])
        bends = Relief.of_curves(line, curve.speed_at(middles_m).tolist() if method.cant else ())
        factor = reverse_curve_factor(line.curves, edges_m[-1], edges_m[0]) if method.reverse_curves else 1
        relief += factor * bends.mean(edges_m[1:], edges_m[:-1])
    return Passage(
        formation, positions_m, speeds_kmh, relief, _shared(formation.forces_kn(speeds_kmh), used_kn)
    )


def coupler_forces(
    passage: Passage, gear: DraftGear, limits: CouplerLimits, screen: Collection[int] | None = None
) -> CouplerForces:
    """With a `screen`, failures are tried only at those places and at the ones that look hardest."""
    formation = passage.formation
    masses_t, running_kn = formation.masses_t * ROTATING_FACTOR, passage.forces_kn("running")
    steady_kn = steady_forces_kn(masses_t, running_kn)
    starting_kn = steady_forces_kn(masses_t, passage.forces_kn("starting"))
    peaks_kn: dict[Event, Floats] = {
        "running": np.array((steady_kn, -steady_kn)),
        "starting": np.array((starting_kn, -starting_kn)),
    }
    places = np.flatnonzero(passage.traction_kn.any(axis=0))
    if screen is not None:
        places = np.union1d(_hardest(passage, steady_kn, limits, places), np.array([*screen], int))
    failures: tuple[Event, ...] = ("head_trip", "power_loss")
    after_kn = np.hstack([passage.forces_kn(event)[:, places] for event in failures])
    swings_kn = np.array(transient_forces_kn(masses_t, np.tile(running_kn[:, places], 2), after_kn, gear))
    for event, swing_kn in zip(failures, np.split(swings_kn, 2, axis=2), strict=True):
        peaks_kn[event] = peaks_kn["running"].copy()
        peaks_kn[event][:, :, places] = swing_kn
    senses: tuple[Sense, ...] = ("tension", "compression")
    envelopes = (
        Envelope(
            event, sense, formation.on_wagons(kn) / GRAVITY, limits.of_wagons_tf(formation, event, sense)
        )
        for event, both_kn in peaks_kn.items()
        for sense, kn in zip(senses, both_kn, strict=True)
    )
    return CouplerForces(passage, tuple(envelopes), screen is not None)


def propelling_limit(
    formation: Formation, grade_permille: float, speed_kmh: float, limit_tf: float
) -> int | None:
    """With the wagons pushed at a steady speed, the first from the free end that meets the limit."""
    resistances = formation.resistances(np.array([speed_kmh]))[:, 0] + grade_permille
    forces_tf = (formation.masses_t * resistances / 1000)[formation.is_wagon].cumsum()
    return int((forces_tf >= limit_tf).argmax()) + 1 if forces_tf.max() >= limit_tf else None


def _shared(greatest_kn: Floats, total_kn: Floats) -> Floats:
    """Every locomotive gives the same share of its force."""
    return greatest_kn * (total_kn / greatest_kn.sum(axis=0).clip(1e-9)).clip(0, 1)


def _hardest(passage: Passage, steady_kn: Floats, limits: CouplerLimits, places: np.ndarray) -> np.ndarray:
    formation = passage.formation
    limits_tf = limits.of_wagons_tf(formation, "running", "compression")[:, None]
    tripped_kn = steady_forces_kn(formation.masses_t, passage.forces_kn("head_trip"))
    signs = [(formation.on_wagons(kn) / limits_tf).max(axis=0) for kn in (steady_kn, -steady_kn, -tripped_kn)]
    ranked = (np.argsort(-sign[places], kind="stable") for sign in (*signs, passage.traction_kn.sum(axis=0)))
    return places[np.unique(np.concatenate([order[:SCREENED_PLACES] for order in ranked]))]
