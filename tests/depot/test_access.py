"""Every address of the site and the API, by every method, as every kind of visitor.

The addresses come from the URL configuration, so a new one is walked without being listed here.
"""

import io
import itertools
import re
import zipfile
from collections import namedtuple

import pytest
from django.core.cache import cache
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone
from django.views.generic import RedirectView
from pypdf import PdfReader

from depot import actions, reading, reports
from depot.document import Document, Note, Section, dump_document
from depot.jobs.queue import finish, log
from depot.models import CalculationResult, Job, Schedule
from depot.scenario import TABLES, Change
from tests.site import DRIVER

PUBLIC = {"health", "ready", "set_language", "admin:login", "api:account-token"}
FOR_ADMINISTRATORS = re.compile(r"admin:(auth_|app_list|depot_(rename|delete|remove))|api:depot-remove")
FOR_APPROVERS = {"admin:plan_approve", "api:plan-approve", "api:depot-members"}
OWN_ACCOUNT = {"api:account-token", "api:account-revoke"}
DENIED = {403, 404, 405}

Visit = namedtuple("Visit", "name method url status location text writes is_about_a_row")


def routes(patterns=None, namespace="", names=()):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        own = (*names, *pattern.pattern.regex.groupindex)
        if isinstance(pattern, URLResolver):
            yield from routes(
                pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else namespace, own
            )
        elif pattern.name:
            yield namespace + pattern.name, own
        else:
            assert pattern.callback.view_class is RedirectView, "a route needs a name, to be walked"


@pytest.fixture
def rows(plan_record, scenario_record, planner, depot):
    """One of everything, with the driver's name wherever it can get."""
    rename = Change("set", "crews", {"crew": "K1"}, {"assistant": DRIVER})
    actions.edit_scenario(planner, scenario_record, [rename], revision=1)
    trip = plan_record.plan.roster.trips[0]
    version = actions.reassign_trip(planner, plan_record, trip.code, trip.crew)
    type(version).objects.update(reasons={"en": DRIVER, "ru": DRIVER})
    schedule = actions.save_schedule(planner, Schedule(scenario=scenario_record))
    job = actions.run_schedule_now(planner, schedule)
    log(job, lambda: DRIVER)
    finish(job, Job.State.FAILED, lambda: [DRIVER], titles={"en": DRIVER}, started_at=timezone.now())
    result = CalculationResult.objects.create(
        depot=depot,
        scenario=scenario_record,
        calculation="what-if",
        titles={"en": DRIVER},
        scenario_fingerprint=version.scenario_fingerprint,
    )
    document = dump_document(Document("Result", (Section("note", "Note", (Note(DRIVER),)),)))
    proposals = [{"title": "Proposal", "changes": []}]
    result.contents.create(language="en", packed={"document": document, "proposals": proposals})
    return {
        "scenario": scenario_record,
        "plan": version,
        "job": job,
        "result": result,
        "proposal": result,
        "schedule": schedule,
        "depot": depot,
        "history": depot.history.first(),
        "first plan": plan_record,
        "user": planner,
    }


def values_of(route, parameter, rows):
    if parameter == "pk":
        kind = re.split("[:_-]", route)[1]
        return [rows.get(kind, rows["scenario"]).pk]
    if parameter == "name" and "plan" in route:
        return reading.plan_download_names(rows["user"], rows["plan"])
    if parameter == "suffix":
        return ["xlsx", "ics"] if "crew" in route else ["xlsx", "zip"] if "export" in route else ["xlsx"]
    tables = ["trains", *(name for name in reading.PERSONAL_TABLES if name in TABLES)]
    user = [rows["user"].pk]
    return {
        **dict.fromkeys(("name", "table"), tables),
        **dict.fromkeys(("user_pk", "object_id", "id"), user),
        "key": list(reports.PLAN_SECTIONS),
        "sheet": ["call-sheet", "issue-plan"],
        "kind": ["blank"],
        "slug": ["what-if"],
        "day": ["2027-03-02"],
        "crew": ["K1"],
        "number": [2],
        "index": [0],
        "username": ["planner"],
        "app_label": ["auth"],
    }[parameter]


def queries_of(route, rows):
    plans = f"plan={rows['first plan'].pk}&plan={rows['plan'].pk}"
    if "compare" in route:
        return [plans]
    if route.endswith("-calculation-list"):
        return [f"scenario={rows['scenario'].pk}"]
    return {
        "admin:plan_trip": [f"trip={rows['plan'].plan.roster.trips[0].code}"],
        "admin:plan_crew": ["crew=K1", "crew=K1&as=ics"],
        "admin:plan_day": [f"sheet={sheet}&day=2027-03-02" for sheet in ("call-sheet", "issue-plan")],
        "admin:plan_link": ["train=2001"],
    }.get(route, [""])


def body_of(route, rows):
    """Where the body rather than the address names the depot's rows."""
    if route == "api:schedule-list" or route.endswith("-calculation-list"):
        return {"scenario": rows["scenario"].pk}
    if route == "api:scenario-list":
        return {"depot": rows["depot"].pk, "tables": {"stations": [{"code": "A"}]}}
    return {}


def text_of(content):
    if zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return "".join(text_of(archive.read(name)) for name in archive.namelist())
    if content.startswith(b"%PDF"):
        return "".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    return content.decode(errors="replace")


def visit(client, method, route, url, body, is_about_a_row):
    cache.clear()  # the limit on requests has its own test
    session = client.cookies.copy()
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        options = {"content_type": "application/json"} if route.startswith("api:") else {}
        response = client.get(url) if method == "get" else getattr(client, method)(url, body, **options)
        transaction.set_rollback(True)
    client.cookies.update(session)
    statements = (query["sql"] for query in queries)
    writes = [
        sql[:60]
        for sql in statements
        if re.match(r'(INSERT|UPDATE|DELETE)[A-Z ]*"(depot_(?!rendering)|auth_)', sql)
    ]
    location = response.headers.get("Location", "")
    return Visit(
        route, method, url, response.status_code, location, text_of(response.content), writes, is_about_a_row
    )


def walk(user, rows, skip=()):
    client = Client(headers={"Accept-Language": "en"})
    if user:
        client.force_login(user)
    visits = []
    for route, parameters in routes():
        methods = ("get", "post", "put", "patch", "delete") if route.startswith("api:") else ("get", "post")
        for values in itertools.product(*(values_of(route, parameter, rows) for parameter in parameters)):
            path = reverse(route, kwargs=dict(zip(parameters, values, strict=True)))
            if any(word in path for word in skip):
                continue
            for query, method in itertools.product(queries_of(route, rows), methods):
                url = f"{path}?{query}"
                visits.append(visit(client, method, route, url, body_of(route, rows), "pk" in parameters))
    assert [(each.method, each.url) for each in visits if each.status >= 500] == []
    return visits


def where(visits, condition):
    return [(each.method, each.url, each.status) for each in visits if condition(each)]


@pytest.mark.slow
def test_a_visitor_who_has_not_signed_in_gets_nothing(rows):
    visits = walk(None, rows)
    signing_in = (reverse("admin:login"), reverse("admin:index"))

    def is_let_in(each):
        is_sent_away = each.status == 302 and each.location.partition("?")[0] in signing_in
        return each.name not in PUBLIC and each.status != 401 and not is_sent_away

    assert len(visits) > 500
    assert where(visits, is_let_in) == []
    assert where(visits, lambda each: each.writes or "Small depot" in each.text or DRIVER in each.text) == []


@pytest.mark.slow
def test_a_user_of_another_depot_finds_nothing_and_changes_nothing(rows, stranger):
    visits = walk(stranger, rows, skip=("schema",))
    assert where(visits, lambda each: each.is_about_a_row and each.status not in DENIED) == []
    assert where(visits, lambda each: each.writes) == []
    assert where(visits, lambda each: re.search(f"Small depot|Depot A|{DRIVER}", each.text)) == []


@pytest.mark.slow
def test_a_viewer_sees_no_personal_data_and_changes_nothing(rows, viewer):
    visits = walk(viewer, rows, skip=("wall-a1", "schema"))
    assert (
        where(visits, lambda each: DRIVER in each.text or ("2027-03-12" in each.text and "K7" in each.text))
        == []
    )
    assert where(visits, lambda each: each.writes) == []
    api_writes = [each for each in visits if each.name.startswith("api:") and each.method != "get"]
    assert where(api_writes, lambda each: each.name not in OWN_ACCOUNT and each.status not in DENIED) == []
    seen = {each.name for each in visits if each.status == 200 and each.method == "get"}
    assert {
        "admin:index",
        "admin:plan",
        "admin:plan_download",
        "api:plan-section",
        "api:scenario-export",
    } <= seen


@pytest.mark.slow
@pytest.mark.parametrize("role", ["planner", "approver", "administrator"])
def test_the_higher_roles_get_what_is_theirs_and_no_more(rows, role, request):
    # What a planner may download, so may those above; drawing it all again would only take time.
    skip = ("wall-a1",) if role == "planner" else (".pdf", "calendars", "scenario.xlsx", "blank", "schema")
    visits = walk(request.getfixturevalue(role), rows, skip)

    def is_beyond_role(each):
        is_administration = FOR_ADMINISTRATORS.match(each.name) or (
            each.name.startswith("api:depot-") and each.method != "get"
        )
        return (role != "administrator" and is_administration) or (
            role == "planner" and each.name in FOR_APPROVERS
        )

    assert where(visits, lambda each: is_beyond_role(each) and each.status not in DENIED) == []
    with_a_row = [each for each in visits if each.is_about_a_row and not is_beyond_role(each)]
    assert (
        where(with_a_row, lambda each: each.status == 403 and not each.name.startswith("admin:depot")) == []
    )
    # The walk does reach the personal data, so that its absence for the others means something.
    with_names = {each.name for each in visits if DRIVER in each.text}
    assert with_names >= {
        *("admin:table", "admin:plan_section", "admin:plan_download", "admin:job", "admin:result"),
        *("api:scenario-export", "api:plan-file", "api:plan-crew-file", "api:job-log", "api:history-list"),
    }
