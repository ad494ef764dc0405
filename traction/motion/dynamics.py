"""All that the integrator knows of a train. Its laws are parameters, so any model of a train can run."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from traction.arrays import Floats, Law
from traction.findings import require_between
from traction.line import MAX_SPEED_KMH
from traction.motion.stepping import TABLE_STEP_KMH
from traction.train import Train
from traction.units import GRAVITY, UNIT_ACCELERATION_M_S2

SERVICE_BRAKING_SHARE = 0.5
# The steepness from which each margin holds, and the margin in km/h. The rules list 4, 6, … 18‰, and a
# descent takes the nearest of those.
FREIGHT_MARGINS = ((4, 4), (11, 5), (13, 6), (15, 7), (17, 8))
PASSENGER_MARGINS = ((4, 2), (7, 3), (9, 4), (11, 6), (13, 7), (15, 8), (17, 9))
ELECTRO_PNEUMATIC_MARGINS = ((4, 2), (7, 3))


@dataclass(frozen=True)
class BrakingLaw:
    """A force in N/kN against speed, a deceleration that is kept on any grade, or the stronger of the two."""

    specific_force: Law = np.zeros_like
    deceleration_m_s2: float | None = None
    # a and c of the preparation time, a − c·i/b. They only decide whether a slowing is coasted instead.
    preparation_s: tuple[float, float] = (0, 0)

    def __post_init__(self) -> None:
        require_between(0.001, 10, deceleration_m_s2=self.deceleration_m_s2)


@dataclass(frozen=True)
class Dynamics:
    """Resistances are in N/kN: the locomotive's on its own mass, the consist's on the consist's."""

    name: str
    locomotive_mass_t: float
    consist_mass_t: float
    locomotive_length_m: float
    consist_length_m: float
    max_speed_kmh: float
    force_kn: Law
    locomotive_resistance: Law
    coasting_resistance: Law
    consist_resistance: Law
    braking: BrakingLaw
    starting_resistance: float = 0
    descent_margins: tuple[tuple[float, float], ...] = ()
    brake_test_kmh: float = 20
    gravity: float = GRAVITY
    unit_acceleration_m_s2: float = UNIT_ACCELERATION_M_S2  # what a net force of 1 N/kN gives

    def __post_init__(self) -> None:
        require_between(0.1, 1e6, mass_t=self.locomotive_mass_t)
        require_between(0, 1e7, consist_mass_t=self.consist_mass_t)
        require_between(0, 1e6, length_m=self.length_m)
        require_between(1, MAX_SPEED_KMH, max_speed_kmh=self.max_speed_kmh)

    @property
    def mass_t(self) -> float:
        return self.locomotive_mass_t + self.consist_mass_t

    @property
    def length_m(self) -> float:
        return self.locomotive_length_m + self.consist_length_m

    @property
    def kn_per_specific_force(self) -> float:
        return self.mass_t * self.gravity / 1000

    def specific_force(self, speed_kmh: Floats) -> Floats:
        return self.force_kn(speed_kmh) / self.kn_per_specific_force

    def resistance(self, speed_kmh: Floats, *, coasting: bool = False) -> Floats:
        locomotive = self.coasting_resistance if coasting else self.locomotive_resistance
        share = self.locomotive_mass_t / self.mass_t
        return share * locomotive(speed_kmh) + (1 - share) * self.consist_resistance(speed_kmh)

    @cached_property
    def table_speeds_kmh(self) -> Floats:
        return np.arange(0, self.max_speed_kmh + 2 * TABLE_STEP_KMH, TABLE_STEP_KMH)

    @cached_property
    def accelerations(self) -> Floats:
        """On level track at each table speed, m/s²: a row each for power, coasting and braking."""
        speeds = self.table_speeds_kmh
        coasting = -self.resistance(speeds, coasting=True)
        power = self.specific_force(speeds) - self.resistance(speeds)
        net = np.array((power, coasting, coasting - self.braking.specific_force(speeds)), float)
        require_between(0, 1e6, specific_force=float(np.abs(net).max()))
        return net * self.unit_acceleration_m_s2

    def balancing_speed_kmh(self, grade_permille: float, *, coasting: bool = False) -> float:
        """The highest speed, up to the train's greatest, at which it does not slow down; 0 if none."""
        spare = self.accelerations[int(coasting)] - grade_permille * self.unit_acceleration_m_s2
        holding = np.flatnonzero(spare >= 0)
        if not holding.size:
            return 0.0
        last = int(holding[-1])
        part = spare[last] / (spare[last] - spare[last + 1]) if last + 1 < spare.size else 0
        return min(float(last + part) * TABLE_STEP_KMH, self.max_speed_kmh)

    def with_consist_share(self, share: float) -> "Dynamics":
        return replace(
            self, consist_mass_t=self.consist_mass_t * share, consist_length_m=self.consist_length_m * share
        )


def dynamics_of(train: Train, steepest_descent_permille: float = 0) -> Dynamics:
    """The ПТР laws. The descent, a negative grade, decides whether the locomotive's brakes count."""
    margins: tuple[tuple[float, float], ...] = FREIGHT_MARGINS
    if train.is_passenger:
        is_pneumatic = train.brake_control == "pneumatic"
        margins = PASSENGER_MARGINS if is_pneumatic else ELECTRO_PNEUMATIC_MARGINS
    return Dynamics(
        name=train.name or train.series.name,
        locomotive_mass_t=train.locomotive_mass_t,
        consist_mass_t=train.consist_mass_t,
        locomotive_length_m=train.locomotive_length_m,
        consist_length_m=train.consist_length_m,
        max_speed_kmh=train.max_speed_kmh,
        force_kn=train.force_kn,
        locomotive_resistance=train.locomotive_resistance,
        coasting_resistance=partial(train.locomotive_resistance, coasting=True),
        consist_resistance=train.consist_resistance,
        braking=BrakingLaw(
            lambda v: SERVICE_BRAKING_SHARE * train.braking_force(v, steepest_descent_permille),
            preparation_s=train.brake_preparation_s,
        ),
        starting_resistance=train.starting_resistance,
        descent_margins=margins,
        brake_test_kmh=10 if train.is_passenger else 20,
    )
