"""Fuel and electric energy over a run."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from traction.arrays import Floats
from traction.catalogue import Series
from traction.catalogue.series import LINE_VOLTAGE_V
from traction.motion import Mode, SpeedCurve
from traction.train import Train
from traction.units import KJ_PER_KWH, KMH_PER_M_S
from traction.working import Working

__all__ = ["Consumption", "consumption_of", "fuel_workings", "throttle"]

CONVENTIONAL_FUEL_FACTOR = 1.45
USUAL_EFFICIENCY = 0.85  # line to rim where a series' currents are unknown, and rim to line in regeneration

CAB_HEATING_KWH_PER_MIN = ((-30, 10), (0.14, 0.07))  # by the air's temperature; none in warmer weather
SPECIFIC_T_KM = 10_000


@dataclass(frozen=True, eq=False)
class Consumption:
    """`fuel_kg` is None with no diesel in the train, and `energy_kwh`, which is net, with no electric."""

    fuel_kg: float | None
    energy_kwh: float | None
    regenerated_kwh: float
    line_currents_a: Floats  # at each step, of all the locomotives; below zero in regeneration
    workings: tuple[Working, ...]


def throttle(curve: SpeedCurve) -> Floats:
    """The share of the greatest force that is used at each step."""
    return curve.forces.traction_kn / curve.dynamics.force_kn(curve.step_speeds_kmh).clip(1e-9)


def consumption_of(
    train: Train, curve: SpeedCurve, *, regeneration: float = 1, yard_min: float = 0
) -> Consumption:
    """Specific use is taken on the consist's gross mass, or on a light engine's own.

    `regeneration` is the share of what the locomotives could return that the line does get.
    """
    tonne_km = (train.consist_mass_t or train.mass_t, curve.length_m / 1000)
    diesels = [series for series in train.locomotives if series.is_diesel]
    electrics = [series for series in train.locomotives if not series.is_diesel]
    fuel = _fuel(diesels, curve, yard_min, *tonne_km) if diesels else ()
    if not electrics:
        return Consumption(fuel[0].result, None, 0.0, np.zeros(curve.modes.size), fuel)
    drawn_kw = [_line_power_kw(series, curve) for series in electrics]
    returned_kw = regeneration * _regenerated_kw(electrics, curve)
    voltage_v = LINE_VOLTAGE_V[electrics[0].supply]
    drawn_kwh, returned_kwh = (float(kw @ curve.steps_s) / KJ_PER_KWH for kw in (sum(drawn_kw), returned_kw))
    minutes = curve.total_s / 60 + yard_min
    energy = _energy(train, electrics, drawn_kwh, returned_kwh, minutes, *tonne_km)
    currents_a = (sum(drawn_kw) - returned_kw) * 1000 / voltage_v
    return Consumption(
        fuel[0].result if fuel else None, energy[0].result, returned_kwh, currents_a, fuel + energy
    )


def fuel_workings(
    powered: Iterable[tuple[float, float]],
    idle: tuple[float, float],
    mass_t: float,
    length_km: float,
    yard: tuple[float, float] = (0, 0),
) -> tuple[Working, ...]:
    """The fuel, its specific use, and that in conventional fuel. Each pair is kg a minute, and minutes."""
    rates, minutes = np.array(list(powered), float).reshape(-1, 2).T
    powered_min = float(minutes.sum())
    mean_rate = float(rates @ minutes) / powered_min if powered_min else 0.0
    values = {
        "G": mean_rate,
        "t_т": powered_min,
        "g_х": idle[0],
        "t_х": idle[1],
        "g_д": yard[0],
        "t_д": yard[1],
    }
    fuel_kg = mean_rate * powered_min + idle[0] * idle[1] + yard[0] * yard[1]
    specific = _specific("specific_fuel", "E", fuel_kg, mass_t, length_km, "kg/10⁴ t·km")
    conventional = CONVENTIONAL_FUEL_FACTOR * specific.result
    return (
        Working("run_fuel", "E", "G·t_т + g_х·t_х + g_д·t_д", values, fuel_kg, "kg"),
        specific,
        Working("conventional_fuel", "e_у", "1.45·e", {"e": specific.result}, conventional, specific.unit),
    )


def _specific(key: str, symbol: str, amount: float, mass_t: float, length_km: float, unit: str) -> Working:
    values = {symbol: amount, "Q": mass_t, "L": length_km}
    result = SPECIFIC_T_KM * amount / (mass_t * length_km)
    return Working(key, symbol.lower(), f"10000·{symbol} / (Q·L)", values, result, unit)


def _fuel(
    diesels: list[Series], curve: SpeedCurve, yard_min: float, mass_t: float, length_km: float
) -> tuple[Working, ...]:
    """Under power, the rate rises from idle to full with the share of the rim power that is used."""
    rates = np.zeros(curve.modes.size)
    for series in diesels:
        load = throttle(curve) * _full_rim_power_kw(series, curve) / series.rim_power_kw
        rates += series.idle_kg_per_min + (series.full_kg_per_min - series.idle_kg_per_min) * load.clip(max=1)
    is_powered = np.isin(curve.modes, (Mode.POWER, Mode.HOLD))
    minutes = curve.steps_s / 60
    idle = (sum(series.idle_kg_per_min for series in diesels), float(minutes[~is_powered].sum()))
    yard = (sum(series.yard_kg_per_min for series in diesels), yard_min)
    powered = zip(rates[is_powered].tolist(), minutes[is_powered].tolist(), strict=True)
    return fuel_workings(powered, idle, mass_t, length_km, yard)


def _full_rim_power_kw(series: Series, curve: SpeedCurve) -> Floats:
    force_kn = np.interp(curve.step_speeds_kmh, series.curve.speeds_kmh, series.curve.forces_kn)
    return force_kn * _mean_speeds_m_s(curve)


def _mean_speeds_m_s(curve: SpeedCurve) -> Floats:
    return (curve.speeds_kmh[:-1] + curve.speeds_kmh[1:]) / 2 / KMH_PER_M_S


def _line_power_kw(series: Series, curve: SpeedCurve) -> Floats:
    rim_kw = _full_rim_power_kw(series, curve)
    if not series.curve.line_currents_a:
        return throttle(curve) * rim_kw / USUAL_EFFICIENCY
    speeds_kmh = _mean_speeds_m_s(curve) * KMH_PER_M_S
    currents_a = np.interp(speeds_kmh, series.curve.speeds_kmh, series.curve.line_currents_a)
    # A current interpolated across a regrouping of the motors may fall short of the rim power.
    return throttle(curve) * np.maximum(currents_a * LINE_VOLTAGE_V[series.supply] / 1000, rim_kw)


def regenerative_force_kn(locomotives: Iterable[Series], speeds_kmh: Floats) -> Floats:
    """None below a series' first tabulated speed or above its last."""
    force_kn = np.zeros(speeds_kmh.size)
    for series in locomotives:
        if series.regeneration:
            table = np.array(series.regeneration, float)
            force_kn += np.interp(speeds_kmh, table[:, 0], table[:, 1], left=0, right=0)
    return force_kn


def _regenerated_kw(electrics: list[Series], curve: SpeedCurve) -> Floats:
    force_kn = np.minimum(curve.forces.braking_kn, regenerative_force_kn(electrics, curve.step_speeds_kmh))
    return force_kn * _mean_speeds_m_s(curve) * USUAL_EFFICIENCY


def _energy(
    train: Train,
    electrics: list[Series],
    drawn_kwh: float,
    returned_kwh: float,
    minutes: float,
    mass_t: float,
    length_km: float,
) -> tuple[Working, ...]:
    temperature_c = train.conditions.temperature_c
    heating = (
        0.0 if temperature_c is None else float(np.interp(temperature_c, *CAB_HEATING_KWH_PER_MIN, right=0))
    )
    auxiliary = sum(series.auxiliary_kwh_per_min for series in electrics)
    values = {"A_т": drawn_kwh, "A_р": returned_kwh, "r_сн": auxiliary, "r_от": heating, "t": minutes}
    energy_kwh = drawn_kwh - returned_kwh + (auxiliary + heating) * minutes
    return (
        Working("run_energy", "A", "A_т − A_р + (r_сн + r_от)·t", values, energy_kwh, "kWh"),
        _specific("specific_energy", "A", energy_kwh, mass_t, length_km, "kWh/10⁴ t·km"),
    )
