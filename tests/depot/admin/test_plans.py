from depot import actions
from depot.admin.frame import url
from depot.models import Job, PlanRecord, ScenarioRecord
from depot.pipeline import PlanOptions
from depot.scenario import Change
from rostering.crews import rank_candidates
from rostering.data.turnaround import Link


def latest():
    return PlanRecord.objects.first()


def outcome(reader, run_jobs):
    run_jobs()
    return reader.open(url("job_outcome", Job.objects.first().pk))


def test_the_home_page_leads_from_step_to_step(as_user, approver, depot, small_scenario, run_jobs):
    reader = as_user(approver)

    def home():
        return reader.open(url("index")).text

    assert "in three steps" in home()
    record = actions.create_scenario(approver, depot, small_scenario)
    assert "plan the scenario “Small depot”" in home()
    reader.post(url("scenario_plan", record.pk))
    assert "Running now" in home()
    assert "Next step" not in home()
    run_jobs()
    assert "look through the draft and approve it" in home()
    reader.submit(url("plan_approve", latest().pk))
    assert "print the plan" in home()
    actions.edit_scenario(approver, record, [Change("remove", "crews", {"crew": "K1"})], 1)
    assert "the scenario has changed" in home()
    reader.post(url("plan_replan", latest().pk))
    run_jobs()
    assert "A later plan: Small depot, version 2" in home()


def test_a_link_is_forbidden_and_released(reader, plan_record, run_jobs):
    address = url("plan_link", plan_record.pk) + "?train=2001"
    present = reader.open(address).values["departing"]
    reader.submit(address, action="forbid")

    assert (
        f"Link 2001 → {present} forbidden. The audit found no rule broken" in outcome(reader, run_jobs).text
    )
    other = "2004" if present == "2002" else "2002"
    assert f"it next takes {other}" in reader.open(url("plan_link", latest().pk), train="2001").text

    reader.post(
        url("plan_link", latest().pk), **reader.open(url("plan_adjust", latest().pk)).values, action="release"
    )
    run_jobs()
    assert latest().plan.scenario.links == ()


def test_in_a_weekly_plan_a_link_is_pinned_on_the_day_that_was_clicked(
    reader, planner, scenario_record, run_jobs
):
    weekdays = [Change("set", "trains", {"number": number}, {"days": "12345"}) for number in ("2003", "2004")]
    record = actions.edit_scenario(planner, scenario_record, weekdays, 1)
    actions.start_plan(planner, record, PlanOptions(only="turnaround"))
    run_jobs()

    reader.submit(url("plan_link", latest().pk) + "?train=2001&day=2", action="pin", departing="2004")

    assert "The audit found no rule broken" in outcome(reader, run_jobs).text
    assert latest().plan.turnaround_problem.links == (Link("2001", "2004", "pin", day=2),)


def test_a_trip_given_against_a_rule_gets_the_verdict_at_once(reader, plan_record, small_plan):
    trip = small_plan.roster.trips[0]
    ranked = rank_candidates(small_plan.crew_problem, small_plan.roster, trip.code)
    unable = next(candidate.crew for candidate in ranked if candidate.obstacle)
    address = f"{url('plan_trip', plan_record.pk)}?trip={trip.code}"

    listed = [row[0].split()[0] for row in reader.open(address).rows[len(trip.legs) :]]
    page = reader.post(address, crew=unable)

    assert listed == [candidate.crew for candidate in ranked if candidate.crew != trip.crew]
    assert "Rules broken:" in page.text
    assert (latest().version, latest().is_sound) == (2, False)


def test_room_is_made_for_a_trip(reader, plan_record, small_plan, run_jobs):
    trip, busy = small_plan.roster.trips[0], small_plan.roster.trips[1].crew
    reader.post(f"{url('plan_trip', plan_record.pk)}?trip={trip.code}", pin_to=busy)

    assert "The audit found no rule broken" in outcome(reader, run_jobs).text
    assert latest().plan.roster.trips[0].crew == busy


def test_a_sickness_frees_the_crew(reader, plan_record, run_jobs):
    reader.submit(
        url("plan_sickness", plan_record.pk), crew="K1", first_day="2027-03-15", last_day="2027-03-17"
    )

    assert "Crew K1 is sick from 2027-03-15 to 2027-03-17." in outcome(reader, run_jobs).text
    days = {trip.legs[0].sign_on_min // 1440 + 1 for trip in latest().plan.roster.trips if trip.crew == "K1"}
    assert days
    assert days.isdisjoint({15, 16, 17})


def test_approving_does_not_undo_an_approval_made_meanwhile(as_user, approver, plan_record, small_plan):
    trip = small_plan.roster.trips[0]
    second = actions.reassign_trip(approver, plan_record, trip.code, trip.crew)
    reader, address = as_user(approver), url("plan_approve", second.pk)
    seen = reader.open(address).values
    actions.approve_plan(approver, plan_record)

    page = reader.post(address, **seen)
    assert "It replaces the plan that approver approved" in page.text
    assert PlanRecord.objects.get(is_current=True) == plan_record

    reader.post(address, **page.values)
    assert PlanRecord.objects.get(is_current=True) == second


def test_comparing(reader, planner, plan_record, small_plan):
    trip = small_plan.roster.trips[0]
    second = actions.reassign_trip(planner, plan_record, trip.code, trip.crew)

    assert url("plan", second.pk) in reader.open(url("compare"), plan=[plan_record.pk, second.pk]).links
    assert "Choose from 2 to 5 different plans." in reader.open(url("compare"), plan=[second.pk, "x"]).text


def test_a_crews_month_and_a_days_sheet(reader, plan_record):
    calendar = reader.client.get(url("plan_crew", plan_record.pk), {"crew": "K1", "as": "ics"})

    assert calendar.content.startswith(b"BEGIN:VCALENDAR")
    assert "Тестов Иван 1" in reader.open(url("plan_crew", plan_record.pk), crew="K1").text
    assert "2001" in reader.open(url("plan_day", plan_record.pk), sheet="call-sheet", day="2027-03-02").text
    assert "Print and download" in reader.open(url("plan_crew", plan_record.pk), crew="nobody").text


def test_a_job_is_followed_and_cancelled(reader, scenario_record):
    reader.submit(url("scenario_plan", scenario_record.pk), time_limit_s=5)
    job = Job.objects.get()
    Job.objects.update(state="running", stage="turnaround", fraction=0.25, best={"fleet": 3})

    assert (
        "Locomotive turnaround 25% Best so far — locomotives: 3"
        in reader.open(url("job_progress", job.pk)).text
    )
    assert "planner cancelled the job" in reader.post(url("job_cancel", job.pk)).text
    assert reader.client.get(url("job_progress", job.pk)).status_code == 204


def test_a_failed_planning_shows_at_home_until_the_scenario_is_mended(
    reader, planner, scenario_record, run_jobs
):
    def arrive_at(time):
        change = Change("set", "trains", {"number": "2001"}, {"arrival": time})
        return actions.edit_scenario(
            planner, scenario_record, [change], ScenarioRecord.objects.get().revision
        )

    actions.start_plan(planner, arrive_at("23:00"))  # no crew may work that long

    assert "The job failed, and nothing was changed." in outcome(reader, run_jobs).text
    assert "planning failed" in reader.open(url("index")).text
    arrive_at("09:30")
    assert "plan the scenario" in reader.open(url("index")).text


def test_search_ignores_the_case_of_russian_letters(reader, planner, scenario_record):
    actions.copy_scenario(planner, scenario_record, "Озёрная (март)")

    assert len(reader.open(url("scenarios"), q="озёрная (").rows) == 1


def test_a_day_without_its_year_is_refused_with_an_example(reader, plan_record):
    reader.client.cookies["django_language"] = "ru"

    assert (
        "например 15.03.2027" in reader.submit(url("plan_sickness", plan_record.pk), first_day="12.03").text
    )
