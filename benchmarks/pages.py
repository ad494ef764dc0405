"""How long the server takes over each page of depot-60, and over its downloads, beside the targets.

The plan is made and drawn ahead as a worker does it. Requests go through the whole of Django, with no socket.
"""

import os
import tempfile
import time
from collections.abc import Iterator
from statistics import median
from typing import Any
from urllib.parse import urlencode

import django
from measuring import SHARED, print_table

PAGE_TARGET_S = 0.5
PDF_TARGET_S = 15
REPEATS = 5


def planned_depot() -> tuple[Any, Any, Any]:
    """An administrator, a plan, and a second version of it."""
    from django.contrib.auth.models import User

    from depot import actions, reading
    from depot.jobs.lifecycle import run_job
    from depot.scenario import read_scenario

    user = User.objects.create_superuser("admin")
    scenario = read_scenario(SHARED / "scenarios" / "depot-60", {"light_runs": "no"})
    job = actions.start_plan(
        user, actions.create_scenario(user, actions.create_depot(user, "Depot"), scenario)
    )
    run_job(job.pk)
    job.refresh_from_db()
    roster = job.plan.plan.roster
    second = actions.reassign_trip(user, job.plan, roster.trips[0].code, roster.crews[-1].code)
    for record in (job.plan, second):
        reading.draw_ahead(record.pk)
    return user, job.plan, second


def addresses(user: Any, record: Any, second: Any) -> Iterator[str]:
    from depot import reading
    from depot.admin.frame import url

    pk, plan = record.pk, record.plan
    trip = plan.roster.trips[len(plan.roster.trips) // 2]
    yield from map(url, ("index", "scenarios", "plans", "jobs", "calculations", "schedules", "history"))
    yield from (url(name, record.scenario_id) for name in ("scenario", "settings"))
    yield url("table", record.scenario_id, "trains")
    yield url("row", record.scenario_id, "trains", 2)
    yield from (url("plan_section", pk, key) for key in reading.plan_section_keys(user, record))
    yield f"{url('plan_section', pk, 'crew_trips')}?table=table-1&q=20"
    yield from (url(name, pk) for name in ("plan_versions", "plan_adjust", "plan_sickness", "plan_print"))
    yield url("plan_changes", second.pk)
    yield f"{url('plan_link', pk)}?train={plan.timetable.trains[0].number}"
    yield f"{url('plan_trip', pk)}?{urlencode({'trip': trip.code})}"
    yield f"{url('plan_crew', pk)}?{urlencode({'crew': trip.crew})}"
    yield from (
        f"{url('plan_day', pk)}?sheet={s}&day={record.month}-15" for s in ("call-sheet", "issue-plan")
    )
    yield f"{url('compare')}?plan={pk}&plan={second.pk}"


def timed(client: Any, address: str) -> tuple[float, int, int]:
    """Seconds, queries and kilobytes."""
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    with CaptureQueriesContext(connection) as queries:
        started = time.perf_counter()
        response = client.get(address)
        elapsed_s = time.perf_counter() - started
    if response.status_code != 200:
        raise SystemExit(f"{address} answered {response.status_code}")
    return elapsed_s, len(queries), len(response.content) // 1024


def rows() -> Iterator[tuple[object, ...]]:
    from django.test import Client

    user, record, second = planned_depot()
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    client.get("/account/")  # loads the code and the frame's templates
    for address in addresses(user, record, second):
        first_s = timed(client, address)[0]
        times_s, queries, sizes_kb = zip(*(timed(client, address) for _ in range(REPEATS)), strict=True)
        verdict = "met" if first_s < PAGE_TARGET_S else "missed"
        yield (
            f"`{address}`",
            f"{first_s:.2f}",
            f"{median(times_s):.2f}",
            queries[0],
            sizes_kb[0],
            f"0.5 s: {verdict}",
        )
    for name in ("plan.pdf", "plan.xlsx", "wall-a3.pdf"):
        elapsed_s, query_count, size_kb = timed(client, f"/plans/{record.pk}/files/{name}")
        target = f"15 s: {'met' if elapsed_s < PDF_TARGET_S else 'missed'}" if name == "plan.pdf" else ""
        yield name, f"{elapsed_s:.2f}", "", query_count, size_kb, target


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            OBOROT_DATA=folder, DJANGO_SETTINGS_MODULE="depot.settings", DATABASE_URL="", REDIS_URL=""
        )
        django.setup()
        from django.core.management import call_command

        call_command("migrate", verbosity=0)
        print_table(("page", "first view, s", "later views, s", "queries", "KB", "target"), rows())
