"""What must hold on every page that a user can reach by its links."""

import re
from ast import literal_eval
from urllib.parse import urljoin, urlsplit

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from depot import actions
from depot.admin.frame import url
from depot.models import Depot, PlanRecord, Schedule
from depot.scenario import scenario_from_tables
from depot.store.plans import add_plan
from tests.depot.admin.reading_pages import Page
from tests.site import SMALL_TABLES

MARKUP = "<i>x</i>"
NOT_A_PAGE = re.compile(r"^/(static|api|language|logout)/|\.(xlsx|pdf|zip)$")


def walk(reader):
    """One page of each kind that links lead to from the home page, and the addresses that refuse."""
    pages, refused, waiting, seen = {}, {}, [url("index")], set()
    while waiting:
        address = waiting.pop()
        path = urlsplit(address).path
        kind = re.sub(r"\d+|(?<=tables/)(?!crews|trains)\w+", "", path)
        if kind in seen or NOT_A_PAGE.search(path) or "as=" in address:
            continue
        seen.add(kind)
        response = reader.client.get(address, follow=True)
        if response.status_code == 200:
            pages[address] = Page(response)
            waiting += sorted(urljoin(address, link) for link in pages[address].links)
        elif response.status_code != 405 and not path.endswith("/day/"):  # buttons, and a form's target
            refused[address] = response.status_code
    return pages, refused


def test_a_viewer_is_offered_nothing_that_is_refused(as_user, viewer, planner, plan_record):
    actions.start_plan(planner, plan_record.scenario)

    pages, refused = walk(as_user(viewer))

    assert len(pages) > 12
    assert refused == {}
    posted_to = {
        to for page in pages.values() for to in re.findall(r'method="post" action="(.*?)"', page.html)
    }
    assert posted_to == {"/language/", url("logout")}


def test_users_text_stays_text(as_user, administrator, depot, run_jobs):
    renamed = str(SMALL_TABLES)
    for name in ("Small depot", "Alpha", "'B'", "2001", "K1", "Тестов"):
        renamed = renamed.replace(name, f"'B{MARKUP}'" if name == "'B'" else name + MARKUP)
    actions.rename_depot(administrator, depot, MARKUP)
    record = actions.create_scenario(administrator, depot, scenario_from_tables(literal_eval(renamed)))
    actions.start_plan(administrator, record)
    run_jobs()
    actions.forbid_link(administrator, PlanRecord.objects.get(), f"2001{MARKUP}", "2002")
    run_jobs()

    pages, refused = walk(as_user(administrator))

    assert refused == {}
    assert sum(MARKUP in page.text for page in pages.values()) > 40
    assert [address for address, page in pages.items() if MARKUP in page.html] == []


def test_query_counts_do_not_grow_with_the_data(as_user, approver, plan_record, small_scenario, small_plan):
    reader, scenario_pk = as_user(approver), plan_record.scenario_id
    addresses = [
        *map(url, ("index", "scenarios", "plans", "jobs", "schedules", "history", "calculations", "upload")),
        url("scenario", scenario_pk),
        url("table", scenario_pk, "trains"),
        url("scenario_history", scenario_pk),
        *(url(name, plan_record.pk) for name in ("plan", "plan_versions", "plan_adjust", "plan_print")),
    ]

    def grow():
        depot = Depot.objects.create(name=f"Depot {Depot.objects.count()}")
        depot.memberships.create(user=approver, role="approver")
        for record in (actions.create_scenario(approver, depot, small_scenario), plan_record.scenario):
            reasons, mark = plan_record.reasons, record.fingerprint
            add_plan(approver, record.depot_id, record, small_plan, reasons, scenario_fingerprint=mark)
            actions.run_schedule_now(approver, actions.save_schedule(approver, Schedule(scenario=record)))

    def count(address):
        reader.open(address)
        with CaptureQueriesContext(connection) as queries:
            reader.open(address)
        return len(queries)

    grow()
    before = {address: count(address) for address in addresses}
    for _ in range(2):
        grow()
    assert {address: count(address) for address in addresses} == before


@pytest.mark.slow
@pytest.mark.parametrize("junk", ["", "\0", "-1", "9" * 30, "0001-01-01", "9999-12-31", "nan", "я'\"%"])
def test_junk_in_any_field_is_refused_without_a_server_error(reader, plan_record, junk):
    plan, scenario = plan_record.pk, plan_record.scenario_id
    queries = {
        url("plans"): {"q": "", "page": 1},
        url("compare"): {"plan": plan, "as": "xlsx"},
        url("plan_link", plan): {"train": "2001", "day": 0},
        url("plan_trip", plan): {"trip": ""},
        url("plan_crew", plan): {"crew": "K1", "as": "ics"},
        url("plan_day", plan): {"sheet": "call-sheet", "day": "2027-03-02", "as": ""},
        url("plan_sickness", plan): {"day": ""},
        url("calculations"): {"scenario": scenario, "plan": plan},
        url("row_add", scenario, "trains"): {"after": 2},
    }
    forms = {
        url("plan_link", plan): {"action": "pin", "arriving": "2001", "departing": "2002", "day": ""},
        url("plan_sickness", plan): {"crew": "K1", "first_day": "2027-03-02", "last_day": "2027-03-03"},
        url("scenario_plan", scenario): {"time_limit_s": 5, "seed": 0},
        url("scenario_copy", scenario): {"name": ""},
        url("schedule_add"): reader.open(url("schedule_add")).values,
        url("row", scenario, "absences", 2): reader.open(url("row", scenario, "absences", 2)).values,
    }
    statuses = {
        send(address, values | {name: junk}).status_code
        for send, cases in ((reader.client.get, queries), (reader.client.post, forms))
        for address, values in cases.items()
        for name in values
    }

    assert statuses <= {200, 302, 400, 404}


def test_refusals_have_pages_of_their_own(as_user, viewer, plan_record):
    client = as_user(viewer).client
    forbidden, missing = client.get(url("plan_adjust", plan_record.pk)), client.get("/nothing/")

    assert (forbidden.status_code, missing.status_code) == (403, 404)
    assert "This needs the role “Planner” in this depot." in forbidden.text
    assert "There is no such page" in missing.text


@pytest.mark.parametrize("name", ["400", "403_csrf", "429", "500", "oborot/locked_out"])
def test_an_error_page_needs_no_request_and_no_database(name):
    with translation.override("ru"):
        assert "На главную" in render_to_string(f"{name}.html")
