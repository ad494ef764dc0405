"""Readers of the public data sets, for the tests and the benchmarks."""

import json
from itertools import pairwise

import numpy as np

from depot.bounded_yaml import read_yaml
from traction import railtoolkit
from traction.driving import driving_card
from traction.line import Curve, Element, Line
from traction.motion import BrakingLaw, Dynamics, Journey, Method, Stop
from traction.resistance import Quadratic

ECO_TIME_S, ECO_OPTIMUM_KWH, ECO_EFFICIENCY = 1541, 440.14, 0.73


def trainruns_case(shared, train, path):
    folder = shared / "public" / "trainruns"
    running_path = railtoolkit.read_path(read_yaml(folder / "paths" / f"{path}.yaml"))
    return running_path.line, railtoolkit.read_train(read_yaml(folder / "trains" / f"{train}.yaml"))


def ttobench_line(file):
    """The line and its intermediate stops. A clothoid becomes an arc of its mean curvature."""
    content = json.loads(file.read_text())
    *stops_m, length_m = content["stops"]["values"]
    grades, limits = (np.array(content[key]["values"]).T for key in ("gradients", "speed limits"))

    def at(table, position_m):
        return float(table[1][np.searchsorted(table[0], position_m, "right") - 1])

    edges_m = sorted({*grades[0].tolist(), *limits[0].tolist(), length_m})
    elements = tuple(
        Element(end - start, at(grades, start), at(limits, start)) for start, end in pairwise(edges_m)
    )
    curves = []
    for (start_m, *radii), (end_m, *_) in pairwise(
        [*content.get("curvatures", {}).get("values", []), [length_m]]
    ):
        if curvature := sum(1 / float(radius) for radius in radii) / 2:
            curves.append(
                Curve(start_m, end_m - start_m, 1 / abs(curvature), "left" if curvature < 0 else "right")
            )
    return Line(elements, tuple(curves)), tuple(Stop(position_m, 30) for position_m in stops_m[1:])


def eco_card(shared):
    """The driving card of the published least-energy problem, and the energy of a curve in it."""
    folder = shared / "public" / "eco-driving"
    line, _ = ttobench_line(folder / "00_var_speed_limit_100.json")
    figures = json.loads((folder / "NL_Intercity_VIRM6.json").read_text())
    mass_t = figures["mass"]["value"] / 1000
    weight = mass_t * 9.81 / 1000
    resistance = Quadratic(*(figures[f"rolling resistance r{power}"]["value"] / weight for power in range(3)))

    def force_kn(speed_kmh):
        return np.minimum(213.9, 3129.277 * 3.6 / speed_kmh.clip(1))

    train = Dynamics(
        *("VIRM6", mass_t, 0, 0, 0, figures["max speed"]["value"]),
        *(force_kn, resistance, resistance, resistance, BrakingLaw(lambda v: force_kn(v) / weight)),
        unit_acceleration_m_s2=9.81e-3 / 1.06,
    )
    card = driving_card(
        *(line, train, ECO_TIME_S, Journey(3.6, 3.6), Method()),
        regenerative_force_kn=force_kn,
        recovered_share=ECO_EFFICIENCY**2,
    )
    forces = card.curve.forces
    return card, card.curve.work_kwh(forces.traction_kn / ECO_EFFICIENCY - forces.braking_kn * ECO_EFFICIENCY)
