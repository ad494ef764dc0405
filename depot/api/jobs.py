"""Following and ending jobs, and the schedules that start them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from depot import actions, reading
from depot.api.base import Plain, Rows, Visible, refuse_unknown_fields
from depot.api.records import JobSerializer, Record
from depot.models import Job, Role, ScenarioRecord, Schedule


class LogLineSerializer(Plain):
    at = serializers.DateTimeField()
    text = serializers.CharField(source="__str__")


class TroubleSerializer(Plain):
    job = JobSerializer()
    text = serializers.CharField()


class JobViews(Rows):
    """Jobs, newest first. Ask again until `is_finished`; the outcome is then `plan`, `result` or `errors`."""

    queryset = (
        Job.objects.filter(parent=None).select_related("result").defer("parameters", "result__parameters")
    )
    serializer_class = JobSerializer
    filterset_fields = ["depot", "scenario", "schedule", "kind", "state"]

    @extend_schema(responses=LogLineSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def log(self, _request: Request, **_path: Any) -> Response:
        """What has happened to the job."""
        return self.show(LogLineSerializer, self.row(Role.PLANNER).log_lines.all())

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, _request: Request, **_path: Any) -> Response:
        """End the job and keep nothing."""
        return self.show(JobSerializer, actions.cancel_job(self.user, self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def stop(self, _request: Request, **_path: Any) -> Response:
        """Stop searching, and keep the best result so far."""
        return self.show(JobSerializer, actions.stop_job(self.user, self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def dismiss(self, _request: Request, **_path: Any) -> Response:
        """Take the job off the list of troubles."""
        return self.show(JobSerializer, actions.dismiss_job(self.user, self.get_object()))

    @extend_schema(responses=TroubleSerializer(many=True), filters=False)
    @action(detail=False, pagination_class=None)
    def troubles(self, _request: Request) -> Response:
        """The scheduled runs that failed or left work undone."""
        return self.show(TroubleSerializer, reading.scheduled_troubles(self.user))


class ScheduleSerializer(Record):
    scenario = Visible(queryset=ScenarioRecord.objects.all())
    title = serializers.CharField(source="__str__", read_only=True)
    enabled = serializers.BooleanField(default=True)

    class Meta:
        model = Schedule
        fields = (
            *("id", "depot", "scenario", "title", "kind", "day_of_month", "day_count", "time", "timezone"),
            *("enabled", "next_run_at"),
        )
        read_only_fields = ("depot",)

    def to_internal_value(self, data: Any) -> Any:
        refuse_unknown_fields(self, data)
        return super().to_internal_value(data)


class ScheduleViews(Rows):
    """Planning that starts by itself."""

    queryset = Schedule.objects.all()
    serializer_class = ScheduleSerializer
    filterset_fields = ["depot", "scenario", "kind", "enabled"]

    def create(self, _request: Request) -> Response:
        schedule = actions.save_schedule(self.user, Schedule(**self.valid(ScheduleSerializer)))
        return self.show(ScheduleSerializer, schedule, 201)

    def partial_update(self, request: Request, **_path: Any) -> Response:
        schedule = self.get_object()
        changes = self.get_serializer(schedule, data=request.data, partial=True)
        changes.is_valid(raise_exception=True)
        for name, value in changes.validated_data.items():
            setattr(schedule, name, value)
        return self.show(ScheduleSerializer, actions.save_schedule(self.user, schedule))

    def destroy(self, _request: Request, **_path: Any) -> Response:
        actions.delete_schedule(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def run(self, _request: Request, **_path: Any) -> Response:
        """Run it now, as well as at its time."""
        return self.show(JobSerializer, actions.run_schedule_now(self.user, self.get_object()), 202)
