"""Twenty users read depot-60's pages and the API while two plans solve. Prints the latencies.

It starts its own `oborot serve` on loopback; with `--server`, on a throwaway PostgreSQL and Redis.
"""

import random
import re
import sys
import tempfile
import time
import urllib.request
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import quantiles
from urllib.parse import urlencode

from measuring import SHARED, print_table

from depot.language import use_language
from depot.scenario import read_scenario, scenario_to_tables

sys.path.append(str(Path(__file__).resolve().parent.parent))
from scripts.with_services import Postgres, Redis, running, server_environment
from tests.processes import Installation

USERS = 20
DURATION_S = 40
MEAN_PAUSE_S = 2.0  # between one user's requests
ADD_PLANNERS = f"""
from django.contrib.auth.models import User
from depot.models import Membership
password = User.objects.get(username="admin").password
for number in range({USERS}):
    user = User.objects.create(username=f"user{{number}}", password=password)
    Membership.objects.create(user=user, depot_id=1, role="planner")
"""

Sample = tuple[str, float, bool]  # what was asked for, the seconds it took, and whether it was answered


def add_depot_60(site: Installation, **settings: str) -> int:
    scenario = read_scenario(SHARED / "scenarios" / "depot-60", {"light_runs": "no", **settings})
    return site.add_scenario(scenario_to_tables(scenario))


def signed_in(site: Installation, number: int) -> urllib.request.OpenerDirector:
    browser = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
    )
    address = f"http://127.0.0.1:{site.port}/login/"
    csrf = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', browser.open(address).read().decode())[0]
    form = {"username": f"user{number}", "password": site.password, "csrfmiddlewaretoken": csrf}
    browser.open(address, urlencode(form).encode()).read()
    return browser


def browse(
    site: Installation, browser: urllib.request.OpenerDirector, paths: dict[str, list[str]], seed: int
) -> list[Sample]:
    chance, samples = random.Random(seed), []
    end = time.monotonic() + DURATION_S
    while time.monotonic() < end:
        time.sleep(chance.uniform(0, 2 * MEAN_PAUSE_S))
        kind = chance.choice(list(paths))
        address = f"http://127.0.0.1:{site.port}{chance.choice(paths[kind])}"
        started = time.perf_counter()
        try:
            with browser.open(address, timeout=60) as response:
                is_answered = bool(response.read()) and "/login/" not in response.url
        except OSError:
            is_answered = False
        samples.append((kind, time.perf_counter() - started, is_answered))
    return samples


def measure(site: Installation) -> list[Sample]:
    site.serve()
    plan = site.finished(site.post(f"scenarios/{add_depot_60(site)}/plan"))["plan"]
    site.start("python", "-m", "django", "shell", "--settings=depot.settings", "-c", ADD_PLANNERS).wait()
    browsers = [signed_in(site, number) for number in range(USERS)]
    keys = site.get(f"plans/{plan}/contents")["sections"]

    hard = add_depot_60(site, crews="fewest")
    jobs = [site.post(f"scenarios/{hard}/plan", time_limit_s=3600, seed=seed) for seed in (1, 2)]
    for job in jobs:
        site.job_when(job, lambda state: state["state"] != "queued")
    paths = {
        "home page and lists": ["/", "/plans/", "/scenarios/", "/jobs/", "/scenarios/1/tables/trains/"],
        "a plan's pages": [f"/plans/{plan}/sections/{key}/" for key in keys],
        "a job's progress": [f"/jobs/{job['id']}/progress/" for job in jobs],
        "API: lists and jobs": [
            "/api/v1/plans",
            "/api/v1/jobs",
            *(f"/api/v1/jobs/{job['id']}" for job in jobs),
        ],
        "API: a plan's sections": [f"/api/v1/plans/{plan}/sections/{key}" for key in keys],
    }
    with ThreadPoolExecutor(USERS) as pool:
        batches = list(pool.map(lambda number: browse(site, browsers[number], paths, number), range(USERS)))
    states = [site.get(f"jobs/{job['id']}")["state"] for job in jobs]
    print(f"{USERS} users for {DURATION_S} s. The two solves, at the end: {', '.join(states)}.\n")
    return [sample for batch in batches for sample in batch]


def rows(samples: list[Sample]) -> Iterator[tuple[object, ...]]:
    by_kind = defaultdict(list)
    for sample in sorted(samples):
        by_kind[sample[0]].append(sample)
    for kind, own in {**by_kind, "all": samples}.items():
        times_ms = [1000 * seconds for _kind, seconds, _is_answered in own]
        cuts = quantiles(times_ms, n=20, method="inclusive")
        errors = sum(not is_answered for _kind, _seconds, is_answered in own)
        yield kind, len(own), errors, round(cuts[9]), round(cuts[18]), round(max(times_ms))


if __name__ == "__main__":
    use_language("en")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        settings = {"OBOROT_LANGUAGE": "en"}
        if "--server" in sys.argv:
            settings |= server_environment(
                stack.enter_context(running(Postgres)), stack.enter_context(running(Redis))
            )
        samples = measure(stack.enter_context(Installation(folder, **settings)))
    print_table(("requests", "count", "errors", "median, ms", "95%, ms", "slowest, ms"), rows(samples))
    sys.exit(not all(is_answered for _kind, _seconds, is_answered in samples))
