"""Random runs for the property tests, and a check of limits that shares nothing with the integrator."""

import numpy as np
from hypothesis import strategies as st

from tests.traction.stock import freight, passenger
from traction.line import Curve, Element, Line, Restriction
from traction.motion import Journey, Stop

LENGTHS_M = st.sampled_from([0, 0.4]) | st.floats(20, 400) | st.floats(400, 6000)
LIMITS_KMH = st.sampled_from([None, None, 15, 25, 40, 60, 70, 100])
TRAINS = st.builds(
    freight, st.sampled_from(["2ТЭ116", "ВЛ10", "ВЛ80С", "2М62", "БКГ1"]), st.integers(0, 32)
) | st.builds(passenger, st.sampled_from(["ЧС4Т", "ЭП2К", "ТЭП70"]))


@st.composite
def lines(draw, least_grade=-13, greatest_grade=13):
    element = st.builds(Element, LENGTHS_M, st.floats(least_grade, greatest_grade), LIMITS_KMH)
    elements = (*draw(st.lists(element, max_size=12)), Element(draw(st.floats(100, 3000)), 0))
    places = st.floats(0, sum(each.length_m for each in elements))
    curves = draw(st.lists(st.builds(Curve, places, st.floats(10, 600), st.floats(600, 3000)), max_size=3))
    limits = draw(st.lists(st.tuples(places, LENGTHS_M, st.integers(10, 80)), max_size=3))
    restrictions = tuple(
        Restriction(start_m, start_m + length_m, speed) for start_m, length_m, speed in limits
    )
    line = Line(elements, tuple(curves), restrictions)
    return line.reversed() if least_grade < 0 and draw(st.booleans()) else line


@st.composite
def runs(draw):
    line = draw(lines())
    stops = draw(st.lists(st.builds(Stop, st.floats(0, line.length_m), st.floats(0, 120)), max_size=2))
    return line, draw(TRAINS), Journey(stops=tuple(stops))


def assert_keeps_the_limits(line, train, curve):
    """Wherever any part of the train is on a limit. Between its points a curve has no peak."""
    spans = [(r.start_m, r.end_m, r.speed_kmh) for r in line.restrictions]
    spans += zip(line.edges_m, line.edges_m[1:], line.limits_kmh, strict=False)
    assert curve.speeds_kmh.max() <= train.max_speed_kmh + 1e-4
    for start_m, end_m, limit_kmh in spans:
        first_m, last_m = start_m - train.length_m / 2 + 1e-3, end_m + train.length_m / 2 - 1e-3
        inside = curve.positions_m[(curve.positions_m > first_m) & (curve.positions_m < last_m)]
        assert curve.speed_at(np.array([first_m, last_m, *inside])).max() <= limit_kmh + 1e-3
