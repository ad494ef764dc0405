import pytest

from depot import actions
from depot.jobs import lifecycle
from depot.models import CalculationResult, Job, ScenarioRecord
from depot.scenario import Change

SWEEP = {"what": "stations.turn_min", "values": "30; 900"}


@pytest.fixture
def split_job(transactional_db, scenario_record, planner):
    job = actions.start_calculation(planner, scenario_record, "sweep", SWEEP)
    lifecycle.run_job(job.pk)
    return job


def states(job):
    job.refresh_from_db()
    return job.state, [part.state for part in job.parts.order_by("pk")]


def test_a_split_job_holds_no_worker_and_is_queued_by_its_last_part(split_job, planner):
    assert states(split_job) == ("waiting", ["queued"] * 3)
    *others, last = split_job.parts.all()
    for part in others:
        lifecycle.run_job(part.pk)
    assert (states(split_job)[0], split_job.fraction) == ("waiting", 0.5)
    lifecycle.run_job(last.pk)
    assert states(split_job) == ("queued", ["done"] * 3)
    lifecycle.run_job(split_job.pk)
    assert states(split_job)[0] == "done"

    actions.apply_proposal(planner, split_job.result, 1, revision=1)
    assert {station.turn_min for station in ScenarioRecord.objects.get().scenario.stations} == {900}
    assert CalculationResult.objects.get().is_stale


def test_cancelling_ends_the_parts_too(split_job, planner):
    lifecycle.run_job(split_job.parts.last().pk)
    actions.cancel_job(planner, split_job)
    assert states(split_job) == ("cancelled", ["done", "cancelled", "cancelled"])


def test_stopping_still_gives_a_result(split_job, planner, run_jobs):
    lifecycle.run_job(split_job.parts.last().pk)
    actions.stop_job(planner, split_job)
    run_jobs()
    assert (states(split_job)[0], CalculationResult.objects.count()) == ("done", 1)


def test_a_part_that_breaks_fails_the_whole_with_its_reason(split_job, run_jobs, monkeypatch):
    monkeypatch.setitem(lifecycle.WORK, Job.Kind.PART, lambda _job, _stop: 1 / 0)
    run_jobs()
    assert states(split_job) == ("failed", ["failed", "cancelled", "cancelled"])
    assert "ZeroDivisionError" in split_job.errors[0]


def test_saved_studies_start_together_or_not_at_all(scenario_record, planner):
    def add(study, slug, revision):
        row = Change("add", "studies", values={"study": study, "calculation": slug})
        actions.edit_scenario(planner, scenario_record, [row], revision)

    add("More trains", "sweep", 1)
    [job] = actions.run_saved_studies(planner, scenario_record)
    assert job.title.endswith(": More trains")
    add("Rests", "compliance", 2)
    with pytest.raises(actions.Refused, match="Plan the scenario first"):
        actions.run_saved_studies(planner, scenario_record)
    assert Job.objects.count() == 1
