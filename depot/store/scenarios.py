"""Saving scenarios."""

from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from depot.models import ScenarioRecord
from depot.models.scenarios import ScenarioContent
from depot.scenario import TABLES, Change, Scenario, apply_changes, diff_scenarios, dump_scenario
from depot.store.history import Words, record_history

MAX_HISTORY_DETAILS = 200


def store_content(depot_id: int, scenario: Scenario) -> ScenarioContent:
    return ScenarioContent.objects.create(
        depot_id=depot_id, fingerprint=scenario.fingerprint, packed=dump_scenario(scenario)
    )


def add_scenario(
    user: User | None,
    depot_id: int,
    scenario: Scenario,
    words: Words,
    copied_from: ScenarioRecord | None = None,
) -> ScenarioRecord:
    record = ScenarioRecord.objects.create(
        depot_id=depot_id, copied_from=copied_from, **_describe(user, depot_id, scenario)
    )
    record_history(user, record, "scenario_created", words)
    return record


def revise_scenario(user: User | None, record: ScenarioRecord, scenario: Scenario, words: Words) -> None:
    """`record` must have been read under the lock."""
    before = record.scenario
    if scenario == before:
        return
    if _differ_only_for_dated_plans(before, scenario):
        was, now = (
            {"scenario_fingerprint": record.fingerprint},
            {"scenario_fingerprint": scenario.fingerprint},
        )
        record.plans.filter(first_day=None, **was).update(**now)
        record.results.filter(plan__first_day=None, **was).update(**now)
    for name, value in _describe(user, record.depot_id, scenario).items():
        setattr(record, name, value)
    record.revision += 1
    record.save()
    record_history(user, record, "scenario_edited", words, lambda: _differences(before, scenario))
    drop_unused_contents(record.depot_id)


def _differ_only_for_dated_plans(before: Scenario, after: Scenario) -> bool:
    """Locomotives' places change every day, which must not put the month's plan out of date."""
    carried = before.model_copy(update={"locomotives": after.locomotives, "repairs": after.repairs})
    return after.settings.horizon == "cyclic" and carried == after


def drop_unused_contents(depot_id: int) -> None:
    ScenarioContent.objects.filter(depot_id=depot_id, records=None, jobs=None).only("pk").delete()


def _describe(user: User | None, depot_id: int, scenario: Scenario) -> dict[str, Any]:
    return {
        "name": scenario.settings.name[:200] or "—",
        "month": month_of(scenario),
        "content": store_content(depot_id, scenario),
        "fingerprint": scenario.fingerprint,
        "row_counts": {name: len(getattr(scenario, name)) for name in TABLES if name != "settings"},
        "updated_at": timezone.now(),
        "updated_by": user,
    }


def month_of(scenario: Scenario) -> str:
    """`YYYY-MM`. A scenario that names neither a month nor a first day is about next month."""
    settings = scenario.settings
    first_day = settings.first_day if settings.horizon == "open" else None
    return f"{settings.month or first_day or month_after(timezone.localdate()):%Y-%m}"


def month_after(day: date) -> date:
    return (day.replace(day=1) + timedelta(days=31)).replace(day=1)


def checked(scenario: Scenario) -> Scenario:
    """A stored scenario always opens, but is worked on only if it passes today's checks."""
    return apply_changes(scenario, ()) if scenario.warnings else scenario


def with_settings(scenario: Scenario, **settings: Any) -> Scenario:
    changes = [Change("set", "settings", {"key": key}, {"value": value}) for key, value in settings.items()]
    return apply_changes(scenario, changes) if changes else scenario


def _differences(before: Scenario, after: Scenario) -> list[str]:
    lines = [str(difference) for difference in diff_scenarios(before, after)]
    return [*lines[:MAX_HISTORY_DETAILS], "…"] if len(lines) > MAX_HISTORY_DETAILS else lines
