"""A sweep of 50 variants of the demo, to fleet and attendance strength, on one worker and on two.

The workers are single-threaded, on a throwaway PostgreSQL and Redis. Each is first warmed by a sweep of
other values, so that its start-up is left out and none of its results is reused.
"""

import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from measuring import print_table

from depot.demo import demo_scenario
from depot.scenario import scenario_to_tables

sys.path.append(str(Path(__file__).resolve().parent.parent))
from scripts.with_services import Postgres, Redis, running, server_environment
from tests.processes import Installation

SWEEP = {"what": "train_mass_t", "values": "-400..500:100", "second_what": "consists.max_speed_kmh"}
SPEEDS = {"second_values": "60..80:5", "second_where": "consist=грузовой"}
WARM_UP = {"what": "train_mass_t", "values": "-450..450:100"}
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "NUMBA_NUM_THREADS": "1"}


def sweep_s(site: Installation, scenario: int, parameters: dict[str, str]) -> float:
    started = time.perf_counter()
    job = site.post("calculations/sweep", scenario=scenario, parameters=parameters)
    while not job["is_finished"]:
        time.sleep(0.25)  # seldom, since the site shares the cores with the workers
        job = site.get(f"jobs/{job['id']}")
    if job["state"] != "done":
        sys.exit(f"The sweep failed: {job}")
    return time.perf_counter() - started


def measure_s(workers: int) -> float:
    with ExitStack() as stack:
        services = stack.enter_context(running(Postgres)), stack.enter_context(running(Redis))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        site = stack.enter_context(Installation(folder, **server_environment(*services), **ONE_THREAD))
        site.serve("--workers", "0")
        for _ in range(workers):
            site.worker()
        scenario = site.add_scenario(scenario_to_tables(demo_scenario()))
        sweep_s(site, scenario, WARM_UP)
        return sweep_s(site, scenario, SWEEP | SPEEDS)


if __name__ == "__main__":
    one_s, two_s = measure_s(1), measure_s(2)
    rows = [
        (1, one_s, "1.00", "under 60 s"),
        (2, two_s, f"{one_s / two_s:.2f}", "at least 1.6 times as fast"),
    ]
    print_table(("workers", "s", "speed-up", "target"), rows)
