"""Negrey's weight reserve: what a norm that is set on the mean axle load leaves unused."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from traction.findings import Finding, TractionError, require_between
from traction.overload import STOPPING_SLACK_M
from traction.resistance import EMPTY_AXLE_LOAD_T, wagon_resistance
from traction.ruling_grade import balanced_mass_t, design_resistances
from traction.studies.axle_loads import AxleLoads
from traction.train import Train
from traction.units import GRAVITY
from traction.wagons import AXLES
from traction.working import Working

__all__ = ["WeightReserve", "saving_workings"]

SPREAD_FACTOR = 0.637


@dataclass(frozen=True)
class WeightReserve:
    """The train gives the locomotives and the kinds of wagon; their number and loads do not matter."""

    train: Train
    loads: AxleLoads
    grade_permille: float
    track_length_m: float

    def __post_init__(self) -> None:
        name = self.train.name or self.train.series.name
        if not self.train.consist_mass_t:
            raise TractionError(Finding("train_without_wagons", name))
        require_between(0, 200, grade_permille=self.grade_permille)
        if self.room_m < self.wagon_length_m:
            raise TractionError(Finding("track_holds_no_wagon", name, actual=self.track_length_m))
        if self.mass_t(self.loads.mean_t) <= 0:
            raise TractionError(Finding("no_mass_passes", name, details={"grade": self.grade_permille}))

    @property
    def room_m(self) -> float:
        return self.track_length_m - self.train.locomotive_length_m - STOPPING_SLACK_M

    @property
    def wagon_count(self) -> float:
        return sum(group.count for group in self.train.wagons)

    @property
    def wagon_length_m(self) -> float:
        return self.train.consist_length_m / self.wagon_count

    @property
    def wagon_axles(self) -> float:
        return self.train.wagon_axles / self.wagon_count

    @property
    def axles_on_track(self) -> float:
        return self.wagon_axles * self.room_m / self.wagon_length_m

    @property
    def spread(self) -> float:
        return 1 - SPREAD_FACTOR * self.loads.variation**2

    @cached_property
    def law(self) -> tuple[float, float]:
        """A, and B + Cv + Dv² at the design speed: found from the wagons' resistance at two loads."""
        train, speed_kmh = self.train, self.train.design_speed_kmh
        weather = float(np.max(train.weather_factor(np.array([speed_kmh]))))
        at_10, at_20 = (
            weather
            * sum(
                part * wagon_resistance(g.kind, t, train.conditions)(speed_kmh)
                for part, g in train.mass_shares
            )
            for t in (10, 20)
        )
        return float(2 * at_20 - at_10), float(20 * (at_10 - at_20))

    @cached_property
    def locomotive_resistance(self) -> float:
        return design_resistances(self.train)[0]

    def resistance(self, load_t: float, *, varying: bool = True) -> float:
        return self.law[0] + self.law[1] / (load_t * (self.spread if varying else 1))

    def mass_t(self, load_t: float, *, varying: bool = True) -> float:
        train, wagons = self.train, self.resistance(load_t, varying=varying)
        return balanced_mass_t(
            train.design_force_kn,
            train.locomotive_mass_t,
            self.locomotive_resistance,
            wagons,
            self.grade_permille,
        )

    @property
    def reserve_t(self) -> float:
        return self.mass_t(self.loads.greatest_t, varying=False) - self.mass_t(self.loads.mean_t)

    @property
    def spare_force_kgf(self) -> float:
        """What is left for the wagons."""
        own = self.train.locomotive_mass_t * (self.locomotive_resistance + self.grade_permille)
        return 1000 * self.train.design_force_kn / GRAVITY - own

    @property
    def design_load_t(self) -> float:
        """The root, other than zero, of the quadratic that makes a train both full-weight and full-length."""
        constant, by_load = self.law
        per_axle = self.spare_force_kgf / self.axles_on_track
        return (per_axle - by_load / self.spread) / (constant + self.grade_permille)

    @property
    def gaining_share(self) -> float:
        """β: the trains whose axle load lies between the mean and the design one."""
        return max(0.0, self.loads.share_below(self.design_load_t) - 0.5)

    @property
    def roomy_share(self) -> float:
        """The trains above both those loads: they roll easily, and the track has room for more wagons."""
        if not self.loads.variation:
            return 0.0
        return 1 - self.loads.share_below(max(self.design_load_t, self.loads.mean_t))

    @property
    def findings(self) -> tuple[Finding, ...]:
        design_t, loads = self.design_load_t, self.loads
        checks = (
            ("design_load_extrapolated", EMPTY_AXLE_LOAD_T, design_t <= EMPTY_AXLE_LOAD_T),
            ("design_load_below_mean", loads.mean_t, design_t < loads.mean_t),
            ("design_load_above_greatest", loads.greatest_t, design_t > loads.greatest_t),
        )
        own = (Finding(rule, limit=limit, actual=design_t) for rule, limit, applies in checks if applies)
        return (*loads.findings, *own)

    @property
    def workings(self) -> tuple[Working, ...]:
        loads, law = self.loads, {"A": self.law[0], "B_v": self.law[1]}
        mean, top = self.resistance(loads.mean_t), self.resistance(loads.greatest_t, varying=False)
        mean_t, top_t = self.mass_t(loads.mean_t), self.mass_t(loads.greatest_t, varying=False)
        force = {"F_р": self.train.design_force_kn, "g": GRAVITY, "P": self.train.locomotive_mass_t}
        force |= {"w′": self.locomotive_resistance, "i": self.grade_permille}
        spare = {"F_с": self.spare_force_kgf, "i": self.grade_permille}
        track = {"n": self.wagon_axles, "l_п": self.track_length_m, "l_л": self.train.locomotive_length_m}
        design = {**spare, **law, "n_о": self.axles_on_track, "γ": loads.variation}
        share = {"q_р": self.design_load_t, "q_ср": loads.mean_t, "σ": loads.deviation_t}
        # fmt: off
        steps = (
            ("mean_load_resistance", "w″_ср", "A + B_v / (q_ср·(1 − 0.637·γ²))",
             {**law, "q_ср": loads.mean_t, "γ": loads.variation}, mean, "N/kN"),
            ("top_load_resistance", "w″_max", "A + B_v / q_max",
             {**law, "q_max": loads.greatest_t}, top, "N/kN"),
            ("spare_force", "F_с", "1000·F_р / g − P·(w′ + i)", force, self.spare_force_kgf, "kgf"),
            ("mean_load_mass", "Q", "F_с / (w″_ср + i)", {**spare, "w″_ср": mean}, mean_t, "t"),
            ("top_load_mass", "Q_max", "F_с / (w″_max + i)", {**spare, "w″_max": top}, top_t, "t"),
            ("weight_reserve", "ΔQ", "Q_max − Q", {"Q_max": top_t, "Q": mean_t}, self.reserve_t, "t"),
            ("axles_on_track", "n_о", "n·(l_п − l_л − 10) / l_в",
             {**track, "l_в": self.wagon_length_m}, self.axles_on_track, "axles"),
            ("design_axle_load", "q_р", "(F_с / n_о − B_v / (1 − 0.637·γ²)) / (A + i)",
             design, self.design_load_t, "t/axle"),
            ("gaining_share", "β", "max(0, Φ((q_р − q_ср) / σ) − 0.5)", share, self.gaining_share, ""),
            ("roomy_share", "β′", "1 − Φ((max(q_р, q_ср) − q_ср) / σ)", share, self.roomy_share, ""),
        )
        # fmt: on
        return tuple(Working(*step) for step in steps)

    def full_train(self) -> Train:
        """Whole wagons at the design axle load, or at the nearest to it that trains have."""
        load_t = (
            math.floor(100 * min(max(self.design_load_t, self.loads.mean_t), self.loads.greatest_t)) / 100
        )
        count = min(self.room_m / self.wagon_length_m, self.mass_t(load_t) / (load_t * self.wagon_axles))
        wagons = (
            replace(g, count=math.floor(g.count * count / self.wagon_count), gross_t=load_t * AXLES[g.kind])
            for g in self.train.wagons
        )
        return replace(self.train, wagons=tuple(wagons))


def saving_workings(
    pairs: float, share: float, reserve_t: float, mass_t: float, length_km: float, price: float | None = None
) -> tuple[Working, ...]:
    """The trains saved a day each way, the train-km a year, and their cost if a train-km's is known."""
    saved = pairs * share * reserve_t / (2 * mass_t)
    train_km = 2 * 365 * saved * length_km
    values = {"N": pairs, "β": share, "ΔQ": reserve_t, "Q": mass_t}
    steps = [
        Working("trains_saved", "ΔN", "N·β·ΔQ / (2·Q)", values, saved, "pairs/day"),
        Working("train_km_saved", "ΔS", "2·365·ΔN·L", {"ΔN": saved, "L": length_km}, train_km, "km"),
    ]
    if price is not None:
        steps.append(
            Working("yearly_saving", "E", "ΔS·c", {"ΔS": train_km, "c": price}, train_km * price, "")
        )
    return tuple(steps)
