import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import translation

from depot import actions, reading, reports
from depot.document import Note
from depot.models import Rendering
from depot.reading import plans
from tests.site import DRIVER


def new_version(planner, record, crew=None):
    trip = next(trip for trip in record.plan.roster.trips if trip.legs[0].sign_on_min > 8 * 1440)
    return actions.reassign_trip(planner, record, trip.code, crew or trip.crew)


def test_a_section_is_built_once_for_each_language(
    plan_record, planner, small_plan, django_assert_num_queries
):
    first = reading.plan_section(planner, plan_record, "indicators")
    with django_assert_num_queries(3):  # the role, the plan's keys and the section
        assert reading.plan_section(planner, plan_record, "indicators") == first
    assert first == reports.PLAN_SECTIONS["indicators"].build(small_plan)
    with translation.override("ru"):
        assert reading.plan_section(planner, plan_record, "indicators").title == "Показатели"


def test_a_viewer_gets_no_roster_even_after_a_planner_has_had_it_drawn(
    plan_record, planner, viewer, stranger
):
    assert DRIVER in str(reading.plan_section(planner, plan_record, "roster"))
    with pytest.raises(PermissionDenied):
        reading.plan_section(viewer, plan_record, "roster")
    with pytest.raises(PermissionDenied):
        reading.plan_section(stranger, plan_record, "summary")
    with pytest.raises(Http404):
        reading.plan_section(viewer, plan_record, "nothing")
    assert DRIVER not in repr(reading.open_plan(viewer, plan_record))
    assert "K7" not in repr(reading.open_plan(viewer, plan_record))
    assert reading.headlines_of(stranger, [plan_record]) == {}
    assert reading.headlines_of(viewer, [plan_record]) == {
        plan_record.pk: reading.plan_headlines(planner, plan_record)
    }


def test_a_viewer_is_told_that_the_roster_breaks_a_rule_but_not_whose(plan_record, planner, viewer):
    broken = new_version(planner, plan_record, "K7")
    checks = reading.plan_section(viewer, broken, "checks")
    assert isinstance(checks.blocks[0], Note)
    assert checks.blocks[0].level == "warning"
    assert f"rules broken: {broken.summary['violations']}" in checks.blocks[0].text
    assert "K7" not in repr(checks)


def test_only_recent_plans_and_those_in_force_stay_drawn(plan_record, approver, monkeypatch):
    monkeypatch.setattr(plans, "PLANS_KEPT_DRAWN", 1)
    monkeypatch.setattr(plans, "LANGUAGES", ("en",))
    actions.approve_plan(approver, plan_record)
    old, new = new_version(approver, plan_record), new_version(approver, plan_record)
    reading.headlines_of(approver, [plan_record, old])
    Rendering.objects.create(plan=plan_record, key="0.0.1/en/headlines", packed={})

    reading.draw_ahead(new.pk)

    assert set(Rendering.objects.values_list("plan", flat=True)) == {plan_record.pk, new.pk}
    assert Rendering.objects.filter(plan=plan_record).count() == 1
