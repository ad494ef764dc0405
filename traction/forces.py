"""The table of specific forces, and the brake ratio behind it."""

import re
from dataclasses import dataclass

import numpy as np

from traction.arrays import Floats
from traction.catalogue import Series
from traction.motion.dynamics import SERVICE_BRAKING_SHARE
from traction.train import Train
from traction.units import GRAVITY
from traction.working import Working

__all__ = ["ForceTable", "brake_ratio_working", "force_table", "force_workings"]

TRAILING_ZEROS = re.compile(r"0+(?=·)")
SPEED_STEP_KMH = 10
CORNER_SHARE_OF_FORCE = 0.02  # a tabulated point this far off the line between its rows gets a row too


@dataclass(frozen=True, eq=False)
class ForceTable:
    """The method's 17 columns, in order. Those without `_kn` are specific forces in N/kN, but `friction`."""

    speed_kmh: Floats
    force_kn: Floats
    locomotive: Floats
    locomotive_kn: Floats
    consist: Floats
    consist_kn: Floats
    resistance_kn: Floats
    net_kn: Floats
    traction: Floats
    idle_locomotive: Floats
    idle_locomotive_kn: Floats
    coasting_kn: Floats
    coasting: Floats
    friction: Floats
    braking: Floats
    service: Floats
    emergency: Floats


def force_table(train: Train, speeds_kmh: Floats | None = None) -> ForceTable:
    """By default at every 10 km/h, the design speed and the corners of the force curve."""
    v = _table_speeds(train) if speeds_kmh is None else np.asarray(speeds_kmh, float)
    locomotive_weight, consist_weight = (
        t * GRAVITY / 1000 for t in (train.locomotive_mass_t, train.consist_mass_t)
    )
    weight = locomotive_weight + consist_weight
    force, consist = train.force_kn(v), train.consist_resistance(v)
    powered, idle = train.locomotive_resistance(v), train.locomotive_resistance(v, coasting=True)
    resistance_kn = powered * locomotive_weight + consist * consist_weight
    coasting_kn = idle * locomotive_weight + consist * consist_weight
    coasting, braking = coasting_kn / weight, train.braking_force(v)
    return ForceTable(
        speed_kmh=v,
        force_kn=force,
        locomotive=powered,
        locomotive_kn=powered * locomotive_weight,
        consist=consist,
        consist_kn=consist * consist_weight,
        resistance_kn=resistance_kn,
        net_kn=force - resistance_kn,
        traction=(force - resistance_kn) / weight,
        idle_locomotive=idle,
        idle_locomotive_kn=idle * locomotive_weight,
        coasting_kn=coasting_kn,
        coasting=coasting,
        friction=braking / (1000 * sum(train.brake_ratios().values())),
        braking=braking,
        service=coasting + SERVICE_BRAKING_SHARE * braking,
        emergency=coasting + braking,
    )


def brake_ratio_working(train: Train, grade_permille: float = 0) -> Working:
    """θ as the wagons give it, whatever ratio the train is said to have."""
    forces_kn, mass_t = train.braked_parts(grade_permille)
    values = {"ΣK": sum(forces_kn.values()), "M": mass_t, "g": GRAVITY}
    return Working("brake_ratio", "θ", "ΣK / (M·g)", values, values["ΣK"] / (mass_t * GRAVITY), "")


def resistance_workings(train: Train, speed_kmh: float) -> tuple[Working, ...]:
    """The wagons' coefficients are their mean by mass, with the axle loads put in."""
    weather = float(np.max(train.weather_factor(np.array([speed_kmh]))))
    laws = [("locomotive_resistance", "w′", train.locomotive_law())]
    laws += [("consist_resistance", "w″", train.consist_law)] if train.consist_mass_t else []
    workings = []
    for key, symbol, law in laws:
        formula, values = f"{law.a:.5g} + {law.b:.6f}·v + {law.c:.8f}·v²", {"v": speed_kmh}
        formula = TRAILING_ZEROS.sub("", formula)
        if weather != 1:
            formula, values = f"k·({formula})", {"k": weather, **values}
        workings.append(Working(key, symbol, formula, values, weather * law(speed_kmh), "N/kN"))
    return tuple(workings)


def force_workings(train: Train, speed_kmh: float) -> tuple[Working, ...]:
    """How the table's row at one speed comes about."""
    row = {name: float(column[0]) for name, column in vars(force_table(train, np.array([speed_kmh]))).items()}
    masses = {"P": train.locomotive_mass_t, "Q": train.consist_mass_t}
    traction = {"F": row["force_kn"], "W": row["resistance_kn"], **masses, "g": GRAVITY}
    resistance = {"w′": row["locomotive"], "w″": row["consist"], **masses, "g": GRAVITY}
    coasting = {"w_х": row["idle_locomotive"], "w″": row["consist"], **masses}
    braking = {"θ": sum(train.brake_ratios().values()), "φ": row["friction"]}
    return (
        *resistance_workings(train, speed_kmh),
        Working("train_resistance", "W", "(w′·P + w″·Q)·g / 1000", resistance, row["resistance_kn"], "kN"),
        Working("net_traction", "r", "1000·(F − W) / ((P + Q)·g)", traction, row["traction"], "N/kN"),
        Working("coasting_resistance", "w_ох", "(w_х·P + w″·Q) / (P + Q)", coasting, row["coasting"], "N/kN"),
        Working("braking_force", "b", "1000·θ·φ", braking, row["braking"], "N/kN"),
    )


def _table_speeds(train: Train) -> Floats:
    top_kmh = train.max_speed_kmh
    rows = np.unique([*np.arange(0, top_kmh, SPEED_STEP_KMH), top_kmh, round(train.design_speed_kmh, 1)])
    corners = [speed for series in set(train.locomotives) for speed in _corners(series, rows)]
    speeds = np.unique([*rows, *corners])
    return speeds[speeds <= top_kmh]


def _corners(series: Series, rows_kmh: Floats) -> list[float]:
    speeds, forces = np.array(series.curve.speeds_kmh), np.array(series.curve.forces_kn)
    between_rows = np.interp(speeds, rows_kmh, np.interp(rows_kmh, speeds, forces))
    return speeds[np.abs(forces - between_rows) > CORNER_SHARE_OF_FORCE * forces].round(1).tolist()
