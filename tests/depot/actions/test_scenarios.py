import pytest
from django.core.exceptions import PermissionDenied
from django.utils import translation

from depot import actions
from depot.models import HistoryEntry, PlanRecord, ScenarioRecord
from depot.models.scenarios import ScenarioContent
from depot.scenario import Change, ScenarioError

LATER = Change("set", "trains", {"number": "2001"}, {"departure": "06:10"})
EARLIER = Change("set", "trains", {"number": "2001"}, {"departure": "05:50"})


def test_a_stored_scenario_comes_back_equal(scenario_record, small_scenario):
    record = ScenarioRecord.objects.get()
    assert record.scenario == small_scenario
    assert (record.name, record.month, record.revision, record.row_counts["trains"]) == (
        "Small depot",
        "2027-03",
        1,
        4,
    )


def test_an_edit_from_an_old_revision_is_refused_and_names_the_other_planner(
    scenario_record, planner, approver
):
    actions.edit_scenario(planner, scenario_record, [LATER], revision=1)
    with pytest.raises(actions.Conflict, match="planner has changed the scenario"):
        actions.edit_scenario(approver, scenario_record, [EARLIER], revision=1)
    record = ScenarioRecord.objects.get()
    assert (record.revision, record.scenario.trains[0].departure_min) == (2, 370)
    assert ScenarioContent.objects.count() == 1


def test_a_refused_edit_changes_nothing(scenario_record, planner, small_scenario):
    with pytest.raises(ScenarioError):
        actions.edit_scenario(
            planner, scenario_record, [LATER, Change("remove", "stations", {"code": "B"})], 1
        )
    assert ScenarioRecord.objects.get().scenario == small_scenario


def test_an_edit_that_changes_nothing_is_no_revision(scenario_record, planner):
    assert actions.edit_scenario(planner, scenario_record, [], revision=1).revision == 1


def test_a_plan_is_stale_only_while_its_scenario_differs(
    plan_record, scenario_record, planner, small_scenario
):
    assert not PlanRecord.objects.get().is_stale
    actions.edit_scenario(planner, scenario_record, [LATER], revision=1)
    assert PlanRecord.objects.get().is_stale
    actions.replace_scenario(planner, scenario_record, small_scenario, revision=2)
    assert not PlanRecord.objects.get().is_stale


def test_a_copy_is_a_variant_and_leaves_its_source_alone(scenario_record, planner, small_scenario):
    copy = actions.copy_scenario(planner, scenario_record, changes=[LATER])
    assert (copy.name, copy.copied_from, copy.scenario.trains[0].departure_min) == (
        "Small depot (copy)",
        scenario_record,
        370,
    )
    assert ScenarioRecord.objects.get(pk=scenario_record.pk).scenario == small_scenario


def test_plans_and_history_outlive_the_scenario_and_the_author(
    plan_record, scenario_record, planner, small_plan
):
    actions.edit_scenario(planner, scenario_record, [LATER], revision=1)
    actions.delete_scenario(planner, scenario_record)
    planner.delete()

    assert PlanRecord.objects.get().plan == small_plan
    assert not ScenarioContent.objects.exists()
    deleted, edited, created = HistoryEntry.objects.filter(subject_type="scenario")
    assert [(entry.user_name, str(entry)) for entry in (created, edited, deleted)] == [
        ("planner", f"Scenario “Small depot” {verb}.") for verb in ("created", "edited", "deleted")
    ]
    [detail] = edited.details
    assert "06:00" in detail
    assert "06:10" in detail
    with translation.override("ru"):
        assert str(deleted) == "Сценарий «Small depot» удалён."


def test_deleting_a_depot_keeps_its_history_for_administrators(plan_record, depot, administrator, planner):
    with pytest.raises(PermissionDenied):
        actions.delete_depot(planner, depot)
    actions.delete_depot(administrator, depot)
    assert not PlanRecord.objects.exists()
    assert str(HistoryEntry.objects.visible_to(administrator).first()) == "Depot “Depot A” deleted."
    assert not HistoryEntry.objects.visible_to(planner).exists()


def test_depot_names_are_unique(depot, administrator):
    with pytest.raises(actions.Refused, match="already a depot"):
        actions.create_depot(administrator, " Depot   A ")


def test_a_stored_scenario_that_a_later_check_faults_opens_and_can_be_mended(
    run_jobs, scenario_record, planner
):
    content = scenario_record.content
    content.packed["tables"]["settings"].append({"key": "service_interval_h", "value": 48})
    content.fingerprint = "as an earlier version saved it"
    content.save()
    ScenarioRecord.objects.update(fingerprint=content.fingerprint)
    record = ScenarioRecord.objects.get()

    [warning] = record.scenario.warnings
    job = actions.start_plan(planner, record)
    run_jobs()
    job.refresh_from_db()
    assert job.errors == [str(warning)]
    mending = Change("set", "settings", {"key": "service_min"}, {"value": 90})
    assert actions.edit_scenario(planner, record, [mending], revision=1).scenario.warnings == ()
