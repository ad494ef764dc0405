"""Trains and lines that the tests share."""

import numpy as np

from traction.catalogue import SeriesFigures, define_series, find_series
from traction.line import Curve, Element, Line
from traction.motion import BrakingLaw, Dynamics
from traction.resistance import WELDED, Quadratic
from traction.train import Train
from traction.wagons import WagonGroup

KN_PER_KGF = 9.81e-3
TEXTBOOK_SPEEDS_KMH = (0, 10, 20, 30, 40, 46.7, 50, 60, 70, 80, 90, 100)
TEXTBOOK_FORCES_KGF = (62600, 52400, 50200, 48500, 47000, 46000, 36100, 18800, 12100, 8800, 7000, 6000)
TEXTBOOK_VL11 = define_series(
    "ВЛ11",
    SeriesFigures(
        curve=tuple(zip(TEXTBOOK_SPEEDS_KMH, (kgf * KN_PER_KGF for kgf in TEXTBOOK_FORCES_KGF), strict=True))
    ),
    find_series("ВЛ11"),
)
TEXTBOOK_TRAIN = Train(
    (TEXTBOOK_VL11,), (WagonGroup("8-axle", 28, 156, 21),), WELDED, brake_ratio=0.33
).with_consist_mass(4300)
TEXTBOOK_LINE = Line(
    (
        Element(800, 0),
        *(Element(1200, 2.1), Element(800, 3.1), Element(520, 4.0)),
        *(Element(1200, 0), Element(3500, 9), Element(900, 0)),
        *(Element(800, -3.1), Element(1750, -4.0)),
        Element(900, 0),
    ),
    (Curve(1000, 700, 400), Curve(9500, 1200, 1300)),
)


def line_of(*elements, **more):
    """Each element is a tuple: length, grade, and perhaps a limit and a halt."""
    return Line(tuple(Element(*element) for element in elements), **more)


def freight(series="2ТЭ116", wagons=40, **more):
    """Wagons of 80 t and 14 m, at up to 80 km/h on welded track."""
    more = {"conditions": WELDED, "speed_limit_kmh": 80, "brake_ratio": 0.33, "name": "freight", **more}
    return Train((find_series(series),), (WagonGroup("4-axle", wagons, 80, 14),), **more)


def passenger(series="ЧС4Т", **more):
    return Train(
        (find_series(series),), (WagonGroup("passenger", 15, 58, 25),), WELDED, 120, name="passenger", **more
    )


def ideal(force_kn=None, resistance=None, deceleration_m_s2=0.5, length_m=0, max_speed_kmh=72):
    """100 t with no rotating mass, under a gravity of 10: so 1 kN is 1 N/kN, and gives 0.01 m/s²."""
    resistance = resistance or Quadratic()
    return Dynamics(
        *("ideal", 100, 0, length_m, 0, max_speed_kmh),
        *(force_kn or (lambda speeds: np.full_like(speeds, 25)), resistance, resistance, resistance),
        BrakingLaw(deceleration_m_s2=deceleration_m_s2),
        gravity=10,
        unit_acceleration_m_s2=0.01,
    )
