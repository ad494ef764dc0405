"""Whether a train keeps a target speed on a grade, starts there, and is held by its locomotive's brake."""

from dataclasses import dataclass

import numpy as np

from traction.catalogue.curves import NAMEPLATE_EFFICIENCY, nameplate_rim_power_kw
from traction.findings import require_between
from traction.line import CURVE_RESISTANCE_M, Line
from traction.motion.grades import Relief
from traction.ruling_grade import balanced_mass_t
from traction.train import Train
from traction.units import GRAVITY, KMH_PER_M_S
from traction.working import Working

__all__ = [
    "Extras",
    "Place",
    "SpeedCheck",
    "hardest_places",
    "holding_workings",
    "nameplate_force",
    "reduced_starting_mass",
]

CURVE_FACTOR = 1.1
STARTING_FORCE_SHARE = 0.93
HOLDING_FRICTION = 0.25


@dataclass(frozen=True)
class Place:
    """Where a train's centre is, and the means over its length. `curvature` is Σ(S/R) / L, in 1/m."""

    position_m: float
    grade_permille: float
    curvature: float = 0


@dataclass(frozen=True)
class Extras:
    """`cold` and `wind` are the shares of the basic resistance that they add. `track` multiplies it."""

    curvature: float = 0
    cold: float = 0
    wind: float = 0
    propelling: bool = False
    track: float = 1

    def __post_init__(self) -> None:
        require_between(0, 0.1, curvature=self.curvature)
        require_between(0, 4, cold=self.cold, wind=self.wind)
        require_between(1, 5, track=self.track)


@dataclass(frozen=True)
class SpeedCheck:
    """The force and the basic resistances are those at the target speed, in calm, mild weather."""

    force_kn: float
    locomotive_t: float
    consist_t: float
    locomotive_resistance: float
    consist_resistance: float
    grade_permille: float
    extras: Extras = Extras()

    def __post_init__(self) -> None:
        require_between(0, 200, grade_permille=self.grade_permille)
        require_between(0.01, 200, consist_resistance=self.consist_resistance)

    @property
    def mean_resistance(self) -> Working:
        p, q = self.locomotive_t, self.consist_t
        values = {"w′": self.locomotive_resistance, "P": p, "w″": self.consist_resistance, "Q": q}
        mean = (self.locomotive_resistance * p + self.consist_resistance * q) / (p + q)
        return Working("mean_basic_resistance", "w_0", "(w′·P + w″·Q) / (P + Q)", values, mean, "N/kN")

    @property
    def extra_resistances(self) -> tuple[Working, ...]:
        extras, grade, basic = self.extras, self.grade_permille, self.mean_resistance.result

        def of_basic(key: str, symbol: str, factor: str, values: dict[str, float], share: float) -> Working:
            return Working(key, symbol, f"{factor}·w_0", {**values, "w_0": basic}, share * basic, "N/kN")

        in_curves = CURVE_RESISTANCE_M * CURVE_FACTOR * extras.curvature
        curves = {"k_s": CURVE_FACTOR, "Σ(S/R)/L": extras.curvature}
        propelling = of_basic("propelling_extra", "w_в", "(0.15 + i/1000)", {"i": grade}, 0.15 + grade / 1000)
        return (
            Working("curve_extra", "w_r", "700·k_s·Σ(S/R)/L", curves, in_curves, "N/kN"),
            of_basic("cold_extra", "w_t", "k", {"k": extras.cold}, extras.cold),
            of_basic("wind_extra", "w_w", "k", {"k": extras.wind}, extras.wind),
            *([propelling] if extras.propelling else []),
            of_basic("track_extra", "w_п", "(k − 1)", {"k": extras.track}, extras.track - 1),
        )

    @property
    def extra_resistance(self) -> float:
        return sum(extra.result for extra in self.extra_resistances)

    def mass_t(self, extra_resistance: float) -> float:
        """Zero where the locomotive alone does not keep the speed."""
        resistances = self.locomotive_resistance, self.consist_resistance
        grade = self.grade_permille + extra_resistance
        return max(0.0, balanced_mass_t(self.force_kn, self.locomotive_t, *resistances, grade))

    @property
    def masses(self) -> tuple[Working, Working]:
        """With no extras, and with them all."""
        values = {
            "F": self.force_kn,
            "P": self.locomotive_t,
            "w′": self.locomotive_resistance,
            "w″": self.consist_resistance,
            "i": self.grade_permille,
            "g": GRAVITY,
        }
        formula = "max(0, (1000·F − P·(w′ + {0})·g) / ((w″ + {0})·g))"
        extra = self.extra_resistance
        with_extras = formula.format("i + w_д"), {**values, "w_д": extra}
        return (
            Working("target_mass", "Q_v", formula.format("i"), values, self.mass_t(0), "t"),
            Working("target_mass_with_extras", "Q_д", *with_extras, self.mass_t(extra), "t"),
        )


def nameplate_force(power_kw: float, speed_kmh: float) -> Working:
    require_between(1, 600, speed_kmh=speed_kmh)
    values = {"g": GRAVITY, "η": NAMEPLATE_EFFICIENCY, "N": power_kw, "v": speed_kmh}
    force_kn = nameplate_rim_power_kw(power_kw) * KMH_PER_M_S / speed_kmh
    return Working("nameplate_force", "F", "g·367·η·N / (1000·v)", values, force_kn, "kN")


def reduced_starting_mass(train: Train, grade_permille: float) -> Working:
    """With 7% less force than the locomotives are rated for."""
    force_kn, resistance = train.starting_force_kn, train.starting_resistance
    weight_t = 1000 * STARTING_FORCE_SHARE * force_kn / ((resistance + grade_permille) * GRAVITY)
    values = {"F_тр": force_kn, "w_тр": resistance, "i": grade_permille, "g": GRAVITY}
    values["P"] = train.locomotive_mass_t
    formula = "1000·0.93·F_тр / ((w_тр + i)·g) − P"
    return Working("reduced_starting_mass", "Q_тр", formula, values, weight_t - values["P"], "t")


def holding_workings(shoes_kn: float, train_t: float, descent_permille: float) -> tuple[Working, ...]:
    """The brake's force, the pull of the descent, and the descent on which they are equal."""
    brake_kn, weight = HOLDING_FRICTION * shoes_kn, {"M": train_t, "g": GRAVITY}
    pull_kn = train_t * GRAVITY * descent_permille / 1000
    limit_permille = 1000 * brake_kn / (train_t * GRAVITY)
    return (
        Working("holding_force", "B", "0.25·ΣK", {"ΣK": shoes_kn}, brake_kn, "kN"),
        Working("descent_pull", "W_i", "M·g·i / 1000", {**weight, "i": descent_permille}, pull_kn, "kN"),
        Working("holding_grade", "i_max", "1000·B / (M·g)", {"B": brake_kn, **weight}, limit_permille, "‰"),
    )


def hardest_places(line: Line, train_length_m: float) -> tuple[Place, Place]:
    """The climb on which the train meets most resistance, with its curves, and the steepest descent."""
    profile, curves, half_m = Relief.of_grades(line), Relief.of_curves(line), train_length_m / 2
    corners_m = np.concatenate((profile.positions_m, curves.positions_m))
    centres_m = np.unique(np.concatenate((corners_m - half_m, corners_m + half_m)).clip(0, line.length_m))
    grades, bends = (relief.mean(centres_m - half_m, centres_m + half_m) for relief in (profile, curves))
    climb, descent = (
        Place(float(centres_m[at]), float(grades[at]), max(0.0, float(bends[at])) / CURVE_RESISTANCE_M)
        for at in ((grades + CURVE_FACTOR * bends).round(9).argmax(), grades.round(9).argmin())
    )
    return climb, descent
