from datetime import date

from depot import actions
from depot.admin.frame import url
from depot.models import Job, PlanRecord


def test_the_next_month_goes_on_from_the_approved_one_and_leaves_it_fresh(
    reader, approver, plan_record, run_jobs
):
    address = url("plan_next_month", plan_record.pk)
    assert "Approve one first." in reader.submit(address).text
    actions.approve_plan(approver, plan_record)
    assert address in reader.open(url("index")).links

    reader.submit(address)
    run_jobs()

    april, march = PlanRecord.objects.all()
    assert (april.month, april.handover_from, april.is_sound) == ("2027-04", march, True)
    assert not march.is_stale


def test_some_days_are_planned_with_the_numbered_locomotives(reader, scenario_record, run_jobs):
    for number in ("101", "102"):
        reader.submit(url("row_add", scenario_record.pk, "locomotives"), number=number, station="A")

    reader.submit(url("scenario_days", scenario_record.pk), first_day="2027-03-10", day_count=2)
    run_jobs()

    record = PlanRecord.objects.get()
    assert (record.first_day, record.is_sound, record.is_stale) == (date(2027, 3, 10), True, False)
    assert {rotation.locomotive for rotation in record.plan.turnaround.rotations} == {"101", "102"}
    reader.submit(url("row", scenario_record.pk, "locomotives", 2), station="B")
    assert PlanRecord.objects.get().is_stale


def test_moving_a_locomotive_leaves_the_month_up_to_date_and_adding_a_station_does_not(reader, plan_record):
    reader.submit(url("row_add", plan_record.scenario_id, "locomotives"), number="101", station="A")
    assert not PlanRecord.objects.get().is_stale
    reader.submit(url("row_add", plan_record.scenario_id, "stations"), code="C")
    assert PlanRecord.objects.get().is_stale


def test_a_day_beyond_the_calendar_is_refused(reader, scenario_record):
    for day in ("0001-01-01", "9999-12-31"):
        assert "note error" in reader.submit(url("scenario_days", scenario_record.pk), first_day=day).html
    assert not Job.objects.exists()
