"""The speed curve beside Eclipse SUMO on the East Saxony path; its growth with length; the driving card.

Needs `pip install eclipse-sumo`. All times are CPU time, with start-up left out on both sides. Oborot's
includes preparing the line and the train, and the whole trace; SUMO writes no trace.
"""

import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path
from statistics import median
from xml.etree import ElementTree

import numpy as np
import sumo
from measuring import SHARED, print_table

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.traction.public import ECO_OPTIMUM_KWH, ECO_TIME_S, eco_card, trainruns_case
from traction.line import Line
from traction.motion import run_train
from traction.railtoolkit import METHOD

SUMO_TRAINS = 40
ROUNDS = 5


def cpu_s(work, repeats):
    """Of one call, as the median of several rounds."""
    work()
    rounds = []
    for _ in range(ROUNDS):
        started = time.process_time()
        for _ in range(repeats):
            work()
        rounds.append((time.process_time() - started) / repeats)
    return median(rounds)


def run_afresh(elements, train):
    """A new line and a new train hold no arrays from the run before."""
    return run_train(Line(elements), replace(train), method=METHOD)


def run_tool(name, folder, *arguments):
    """The CPU time of one of SUMO's programs."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [Path(sumo.SUMO_HOME) / "bin" / name, "--xml-validation", "never", *arguments]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_network(folder, line, top_kmh):
    points = enumerate(zip(line.edges_m, line.heights_m, strict=True))
    nodes = "".join(f'<node id="n{n}" x="{x}" y="0" z="{z}"/>' for n, (x, z) in points)
    edges = "".join(
        f'<edge id="e{n}" from="n{n}" to="n{n + 1}" length="{e.length_m}" '
        f'speed="{min(e.speed_limit_kmh, top_kmh) / 3.6}" allow="rail" spreadType="center"/>'
        for n, e in enumerate(line.elements)
    )
    (folder / "nodes.xml").write_text(f"<nodes>{nodes}</nodes>")
    (folder / "edges.xml").write_text(f"<edges>{edges}</edges>")
    options = "-n nodes.xml -e edges.xml -o net.xml --no-internal-links --precision 4"
    run_tool("netconvert", folder, *options.split())


def write_trains(folder, line, train, count, headway_s):
    """The same forces as tables. The trains follow one another, never two on the line.

    A train at its own top speed keeps it in SUMO on any climb, so the edges carry that limit instead.
    """
    top_kmh = train.max_speed_kmh + 10
    speeds_kmh = np.arange(0, top_kmh + 1, 2.0)
    tables = {
        "speedTable": speeds_kmh / 3.6,
        "tractionTable": train.force_kn(speeds_kmh),
        "resistanceTable": train.resistance(speeds_kmh) * train.kn_per_specific_force,
    }
    attributes = " ".join(
        f'{name}="{" ".join(f"{x:.4f}" for x in column)}"' for name, column in tables.items()
    )
    rotation = train.gravity / 1000 / train.unit_acceleration_m_s2
    route = " ".join(f"e{n}" for n in range(len(line.elements)))
    vehicles = "".join(
        f'<vehicle id="t{n}" type="t" route="r" depart="{n * headway_s}" departPos="0" '
        'departSpeed="0" arrivalSpeed="0"/>'
        for n in range(count)
    )
    (folder / "trains.xml").write_text(
        f'<routes><vType id="t" vClass="rail" carFollowModel="Rail" trainType="custom" {attributes} '
        f'length="{train.length_m}" mass="{train.mass_t * 1000}" massFactor="{rotation}" speedFactor="1" '
        f'speedDev="0" maxSpeed="{top_kmh / 3.6}" decel="{train.braking.deceleration_m_s2}"/>'
        f'<route id="r" edges="{route}"/>{vehicles}</routes>'
    )


def time_sumo(line, train):
    """The running time that SUMO finds, and its CPU time for one run: many trains less a single one."""
    options = "-n net.xml -r trains.xml --no-step-log --time-to-teleport -1 --tripinfo-output trips.xml"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_network(folder, line, train.max_speed_kmh)
        write_trains(folder, line, train, 1, 0)
        single_s = min(run_tool("sumo", folder, *options.split()) for _ in range(3))
        running_s = float(ElementTree.parse(folder / "trips.xml").find("tripinfo").get("duration"))
        write_trains(folder, line, train, 1 + SUMO_TRAINS, round(running_s) + 5)
        many_s = min(run_tool("sumo", folder, *options.split()) for _ in range(3))
    return running_s, (many_s - single_s) / SUMO_TRAINS


def beside_sumo(train_name):
    line, train = trainruns_case(SHARED, train_name, "realworld")
    own_s = cpu_s(lambda: run_afresh(line.elements, train), 300)
    running_s, sumo_s = time_sumo(line, train)
    km = line.length_m / 1000
    speeds = (f"{km / own_s:,.0f}", f"{km / sumo_s:,.0f}", f"{sumo_s / own_s:.0f}")
    return train_name, run_afresh(line.elements, train).total_s, running_s, *speeds


def growth():
    line, train = trainruns_case(SHARED, "freight", "realworld")
    before = None
    for copies in (1, 10, 100):
        elements = line.elements * copies
        seconds = cpu_s(lambda elements=elements: run_afresh(elements, train), 300 // copies)
        tracemalloc.start()
        run_afresh(elements, train)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        ratios = (seconds / before[0], peak / before[1]) if before else ("", "")
        yield copies * line.length_m / 1000, f"{1000 * seconds:.2f}", f"{peak / 2**20:.2f}", *ratios
        before = seconds, peak


def card():
    result, energy_kwh = eco_card(SHARED)
    seconds = cpu_s(lambda: eco_card(SHARED), 1)
    return (
        f"{energy_kwh:.2f}",
        f"{ECO_OPTIMUM_KWH:.2f}",
        f"{result.curve.total_s - ECO_TIME_S:+.2f}",
        f"{seconds:.3f}",
    )


if __name__ == "__main__":
    print_table(
        ("train", "running time, s", "SUMO's, s", "km a second", "SUMO's km a second", "times as fast"),
        map(beside_sumo, ("freight", "longdistance")),
    )
    print()
    print_table(
        ("line, km", "time, ms", "memory, MB", "time against the row above", "memory against it"), growth()
    )
    print()
    print_table(("driving card, kWh", "published optimum, kWh", "lateness, s", "time, s"), [card()])
