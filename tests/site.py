"""Fixtures for tests of the site. Everything else is imported on use, so other tests do not pay for it."""

import os
import subprocess
import sys
import time
from urllib.parse import urlsplit

import pytest

PASSWORD = "correct-horse-42"
DRIVER = "Тестов Иван"
SMALL_TABLES = {
    "settings": [{"key": "name", "value": "Small depot"}, {"key": "month", "value": "2027-03"}],
    "stations": [
        {"code": "A", "name": "Alpha", "crew_point": "base", "servicing": "yes"},
        {"code": "B", "name": "Beta", "crew_point": "rest"},
    ],
    "sections": [{"from": "A", "to": "B", "length_km": 200, "light_run_min": 170}],
    "trains": [
        {"number": "2001", "from": "A", "to": "B", "departure": "06:00", "arrival": "09:30"},
        {"number": "2003", "from": "A", "to": "B", "departure": "08:00", "arrival": "11:30"},
        {"number": "2002", "from": "B", "to": "A", "departure": "12:30", "arrival": "16:00"},
        {"number": "2004", "from": "B", "to": "A", "departure": "14:00", "arrival": "17:30"},
    ],
    "crews": [{"crew": f"K{n}", "base": "A", "driver": f"{DRIVER} {n}"} for n in range(1, 8)],
    "absences": [{"crew": "K7", "first_day": "2027-03-08", "last_day": "2027-03-12", "kind": "leave"}],
}


def pytest_sessionstart():
    # A command that a test starts must choose its settings as it does for a user.
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)


def wait_for(condition, seconds=120):
    """What `condition` returns, once that is true."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return found


def finished(job):
    """The job, once a worker has ended it."""
    return wait_for(lambda: job.refresh_from_db() or (job.is_finished and job))


def make_user(name, depot=None, role=None, **fields):
    from django.contrib.auth.models import User

    user = User.objects.create_user(name, f"{name}@example.org", PASSWORD, **fields)
    if depot:
        depot.memberships.create(user=user, role=role)
    return user


@pytest.fixture
def depot(db):
    from django.core.cache import cache

    from depot.models import Depot

    cache.clear()  # the counts of requests
    return Depot.objects.create(name="Depot A")


@pytest.fixture
def viewer(depot):
    return make_user("viewer", depot, "viewer")


@pytest.fixture
def planner(depot):
    return make_user("planner", depot, "planner")


@pytest.fixture
def approver(depot):
    return make_user("approver", depot, "approver")


@pytest.fixture
def administrator(depot):
    return make_user("administrator", is_superuser=True)


@pytest.fixture
def stranger(depot):
    """An approver, but of another depot."""
    return make_user("stranger", type(depot).objects.create(name="Depot B"), "approver")


@pytest.fixture(scope="session")
def small_scenario():
    """Two pairs of trains and seven named crews, for March 2027."""
    from depot.scenario import scenario_from_tables

    return scenario_from_tables(SMALL_TABLES)


@pytest.fixture(scope="session")
def small_plan(small_scenario):
    from depot.pipeline import plan_depot

    return plan_depot(small_scenario)


@pytest.fixture
def scenario_record(planner, depot, small_scenario):
    from depot.actions import create_scenario

    return create_scenario(planner, depot, small_scenario)


@pytest.fixture
def plan_record(planner, scenario_record, small_plan):
    """The small plan, stored as its job would store it."""
    from depot.store.plans import add_plan

    reasons = {"ru": "Построен по сценарию.", "en": "Planned from the scenario."}
    fingerprint = scenario_record.fingerprint
    return add_plan(
        planner,
        scenario_record.depot_id,
        scenario_record,
        small_plan,
        reasons,
        scenario_fingerprint=fingerprint,
    )


@pytest.fixture
def run_jobs(transactional_db):
    """A function that does a worker's work in this process, until no job is queued."""
    from depot.jobs.lifecycle import run_job
    from depot.models import Job

    def run():
        while job := Job.objects.filter(state=Job.State.QUEUED).last():
            run_job(job.pk)

    return run


@pytest.fixture(scope="module")
def worker_process(django_db_setup):
    from django.conf import settings

    environment = dict(os.environ)
    if settings.IS_SERVER:
        name = settings.DATABASES["default"]["NAME"]
        environment["DATABASE_URL"] = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
    command = [sys.executable, "-m", "celery", "--quiet", "-A", "depot.celery", "worker", "--pool=solo"]
    with subprocess.Popen(command, env=environment) as process:
        yield process
        process.kill()


@pytest.fixture
def worker(transactional_db, worker_process):
    """A real Celery worker in a process of its own, on the test's database and broker. See `finished`."""
    return worker_process
