"""The stored rows, as the API shows them."""

from functools import cached_property
from typing import Any

from rest_framework import serializers

from depot.api.base import Plain
from depot.models import CalculationResult, Depot, HistoryEntry, Job, PlanRecord, Role, ScenarioRecord


class Record(serializers.ModelSerializer[Any]):
    """The fields in `personal` are null for a viewer."""

    personal: tuple[str, ...] = ()

    @cached_property
    def _planned_depots(self) -> set[int]:
        depots = Depot.objects.visible_to(self.context["request"].user, Role.PLANNER)
        return set(depots.values_list("pk", flat=True))

    def to_representation(self, instance: Any) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if self.personal and instance.depot_id not in self._planned_depots:
            shown |= dict.fromkeys(self.personal)
        return shown


class ScenarioSerializer(Record):
    row_counts = serializers.DictField(child=serializers.IntegerField())

    class Meta:
        model = ScenarioRecord
        fields: tuple[str, ...] = (
            *("id", "depot", "name", "month", "revision", "fingerprint", "row_counts", "copied_from"),
            *("created_at", "updated_at"),
        )


class JobSerializer(Record):
    personal = ("title", "errors")

    title = serializers.CharField(allow_null=True)
    stage_title = serializers.CharField()
    is_finished = serializers.BooleanField()
    best = serializers.DictField(child=serializers.FloatField(), help_text="The best result so far.")
    errors = serializers.ListField(child=serializers.CharField(), allow_null=True)  # type: ignore[assignment]
    result = serializers.IntegerField(source="result.pk", allow_null=True)

    class Meta:
        model = Job
        fields = (
            *("id", "depot", "scenario", "kind", "title", "calculation", "schedule", "base_plan"),
            *("state", "is_finished", "stop_requested", "stage", "stage_title", "fraction", "best", "errors"),
            *("plan", "result", "created_at", "started_at", "finished_at"),
        )


class SummarySerializer(Plain):
    format = serializers.IntegerField()
    fleet = serializers.IntegerField()
    fleet_bound = serializers.IntegerField()
    light_min = serializers.IntegerField()
    crews = serializers.IntegerField()
    attendance = serializers.IntegerField()
    listed = serializers.IntegerField()
    crew_bound = serializers.IntegerField()
    uncovered = serializers.IntegerField()
    violations = serializers.IntegerField()
    indicators = serializers.DictField(child=serializers.FloatField(allow_null=True))

    def to_representation(self, instance: dict[str, Any]) -> dict[str, Any]:
        return instance  # as `summary.json` has it


class PlanSerializer(Record):
    personal = ("reason",)

    summary = SummarySerializer()
    reason = serializers.CharField(allow_null=True)
    is_sound = serializers.BooleanField(help_text="Nothing is uncovered and no rule is broken.")
    is_stale = serializers.BooleanField(help_text="The scenario has changed since.")

    class Meta:
        model = PlanRecord
        fields = (
            *("id", "depot", "scenario", "name", "version", "parent", "handover_from", "month", "first_day"),
            *("reason", "summary", "is_sound", "is_stale", "is_current", "approved_at", "approver_name"),
            "created_at",
        )


class ResultSerializer(Record):
    title = serializers.CharField(source="__str__")
    parameters = serializers.DictField()
    is_stale = serializers.BooleanField()

    class Meta:
        model = CalculationResult
        fields = (
            *("id", "depot", "scenario", "plan", "job", "calculation", "title", "parameters", "is_stale"),
            "created_at",
        )


class HistorySerializer(Record):
    text = serializers.CharField(source="__str__")
    details = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = HistoryEntry
        fields = ("id", "depot", "at", "user_name", "action", "subject_type", "subject_id", "text", "details")
