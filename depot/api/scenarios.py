"""Importing, editing, exporting and planning scenarios."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from depot import actions, limits, reading
from depot.access import require_role
from depot.api.base import FILE, Plain, Rows, Visible
from depot.api.records import JobSerializer, ScenarioSerializer
from depot.models import Depot, Role, ScenarioRecord
from depot.models.schedules import MAX_DAYS_AHEAD
from depot.pipeline import PlanOptions
from depot.scenario import (
    TABLES,
    Change,
    Scenario,
    blank_workbook,
    read_upload,
    scenario_from_tables,
    scenario_to_tables,
)
from depot.scenario.gtfs import DEFAULT_TURN_MIN, import_gtfs


class ContentSerializer(Plain):
    file = serializers.FileField(required=False, help_text="A workbook, or a zip of CSV files.")
    tables = serializers.DictField(required=False, help_text="Or a list of rows for each table.")

    def validate(self, body: dict[str, Any]) -> dict[str, Any]:
        if ("file" in body) == bool(body.get("tables")):
            raise serializers.ValidationError(_("Give either a file or the tables."))
        return body


class PlaceSerializer(Plain):
    depot = Visible(
        queryset=Depot.objects.all(), required=False, help_text="Not needed if you plan for one only."
    )
    name = serializers.CharField(max_length=200, default="")


class NewScenarioSerializer(PlaceSerializer, ContentSerializer):
    pass


class FeedSerializer(PlaceSerializer):
    file = serializers.FileField(help_text="A GTFS zip.")
    first_day = serializers.DateField()
    last_day = serializers.DateField(required=False)
    turn_min = serializers.IntegerField(default=DEFAULT_TURN_MIN)
    routes = serializers.ListField(child=serializers.CharField(), required=False)
    route_types = serializers.ListField(child=serializers.IntegerField(), required=False)


class RevisionSerializer(Plain):
    revision = serializers.IntegerField(
        help_text="The one that you last read. 409 if it is no longer the latest."
    )


class ReplacementSerializer(RevisionSerializer, ContentSerializer):
    pass


class ChangeSerializer(Plain):
    action = serializers.ChoiceField(["set", "add", "remove"])
    table = serializers.CharField(max_length=100)
    where = serializers.DictField(default=dict, help_text="Picks the rows that have all these values.")
    values = serializers.DictField(default=dict)


class EditSerializer(RevisionSerializer):
    changes = ChangeSerializer(many=True, max_length=limits.MAX_TABLE_ROWS)  # type: ignore[call-arg]


class CopySerializer(Plain):
    name = serializers.CharField(max_length=200, default="")
    changes = ChangeSerializer(many=True, default=list)


class DaysSerializer(Plain):
    first_day = serializers.DateField()
    day_count = serializers.IntegerField(min_value=1, max_value=MAX_DAYS_AHEAD)


class PlanOptionsSerializer(Plain):
    time_limit_s = serializers.FloatField(default=PlanOptions.time_limit_s, max_value=limits.MAX_TIME_LIMIT_S)
    seed = serializers.IntegerField(default=0)
    only = serializers.ChoiceField(["turnaround"], default=None, allow_null=True)
    hand_over = serializers.BooleanField(default=True, help_text="From the month before's approved plan.")


class PreviewSerializer(Plain):
    row_counts = serializers.DictField(child=serializers.IntegerField())
    warnings = serializers.ListField(child=serializers.CharField())


class ImportedSerializer(ScenarioSerializer):
    warnings = serializers.ListField(child=serializers.CharField(), default=list)

    class Meta(ScenarioSerializer.Meta):
        fields = (*ScenarioSerializer.Meta.fields, "warnings")


class RowsSerializer(Plain):
    def to_representation(self, instance: dict[str, Any]) -> dict[str, Any]:
        return instance


class ScenarioViews(Rows):
    """Scenarios, last changed first. A refused one is not saved, and the answer names every cause."""

    queryset = ScenarioRecord.objects.all()
    serializer_class = ScenarioSerializer
    filterset_fields = {"depot": ["exact"], "month": ["exact"], "name": ["exact", "icontains"]}

    @extend_schema(request=NewScenarioSerializer, responses={201: ImportedSerializer})
    def create(self, _request: Request) -> Response:
        body = self.valid(NewScenarioSerializer)
        depot, scenario = self._depot(body), _read(body)
        return self._imported(
            actions.create_scenario(self.user, depot, scenario, body["name"]), scenario, 201
        )

    @extend_schema(request={"multipart/form-data": FeedSerializer}, responses={201: ImportedSerializer})
    @action(["post"], detail=False)
    def gtfs(self, _request: Request) -> Response:
        """Create an open-horizon scenario from a GTFS feed."""
        self._planned_depots()
        body = self.valid(FeedSerializer)
        depot, name, feed = self._depot(body), body.pop("name"), body.pop("file")
        body.pop("depot", None)
        scenario = import_gtfs(feed.read(), name=feed.name, **body)
        return self._imported(actions.create_scenario(self.user, depot, scenario, name), scenario, 201)

    @extend_schema(request=ContentSerializer, responses=PreviewSerializer)
    @action(["post"], detail=False)
    def check(self, _request: Request) -> Response:
        """Read a scenario without saving it."""
        self._planned_depots()
        scenario = _read(self.valid(ContentSerializer))
        counts = {name: len(rows) for name, rows in scenario_to_tables(scenario).items()}
        return self.show(PreviewSerializer, {"row_counts": counts, "warnings": scenario.warnings})

    @extend_schema(request=ReplacementSerializer, responses=ImportedSerializer)
    def update(self, _request: Request, **_path: Any) -> Response:
        """Replace all the tables."""
        record, body = self.row(Role.PLANNER), self.valid(ReplacementSerializer)
        scenario = _read(body)
        return self._imported(
            actions.replace_scenario(self.user, record, scenario, body["revision"]), scenario
        )

    @extend_schema(request=EditSerializer)
    @action(["post"], detail=True)
    def edit(self, _request: Request, **_path: Any) -> Response:
        """Set, add or remove rows: all the changes, or none."""
        record, body = self.row(Role.PLANNER), self.valid(EditSerializer)
        edited = actions.edit_scenario(self.user, record, _changes(body), body["revision"])
        return self.show(ScenarioSerializer, edited)

    def destroy(self, _request: Request, **_path: Any) -> Response:
        """Delete the scenario, with its schedules and calculations. Its plans stay."""
        actions.delete_scenario(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(request=CopySerializer, responses={201: ScenarioSerializer})
    @action(["post"], detail=True)
    def copy(self, _request: Request, **_path: Any) -> Response:
        """Make a variant."""
        record, body = self.row(Role.PLANNER), self.valid(CopySerializer)
        copy = actions.copy_scenario(self.user, record, body["name"], _changes(body))
        return self.show(ScenarioSerializer, copy, 201)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def tables(self, _request: Request, **_path: Any) -> Response:
        """All the tables, in the form that creating a scenario takes."""
        return Response(scenario_to_tables(reading.open_scenario(self.user, self.get_object())))

    @extend_schema(
        operation_id="scenarios_table",
        responses=RowsSerializer(many=True),
        parameters=[OpenApiParameter("table", str, "path"), OpenApiParameter("search", str)],
        filters=False,
    )
    @action(detail=True, url_path=r"tables/(?P<table>\w+)")
    def table(self, request: Request, table: str, **_path: Any) -> Response:
        """A page of one table's rows."""
        record = self.row(Role.PLANNER if table in reading.PERSONAL_TABLES else Role.VIEWER)
        if table not in TABLES:
            raise Http404
        search = request.query_params.get("search", "").casefold()
        rows: Any = [
            row
            for row in scenario_to_tables(record.scenario).get(table, [])
            if any(search in str(cell).casefold() for cell in row.values())
        ]
        return self.get_paginated_response(self.paginate_queryset(rows))

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("suffix", str, "path")])
    @action(detail=True, url_path=r"export\.(?P<suffix>xlsx|zip)")
    def export(self, _request: Request, suffix: str, **_path: Any) -> HttpResponse:
        """A workbook (`xlsx`) or CSV files (`zip`), which import back unchanged."""
        return reading.scenario_download(self.user, self.get_object(), suffix).response()

    @extend_schema(responses=FILE, operation_id="scenarios_blank")
    @action(detail=False, url_path=r"blank\.xlsx")
    def blank(self, _request: Request) -> HttpResponse:
        """An empty workbook, with hints and drop-downs."""
        return reading.Download("scenario", "xlsx", blank_workbook()).response()

    @extend_schema(request=PlanOptionsSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def plan(self, _request: Request, **_path: Any) -> Response:
        """Start planning."""
        record, body = self.row(Role.PLANNER), self.valid(PlanOptionsSerializer)
        hand_over = body.pop("hand_over")
        return self.show(
            JobSerializer, actions.start_plan(self.user, record, PlanOptions(**body), hand_over), 202
        )

    @extend_schema(request=DaysSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True, url_path="plan-days")
    def plan_days(self, _request: Request, **_path: Any) -> Response:
        """Plan the locomotives for some dated days, keeping as many approved links as can be."""
        job = actions.plan_days(self.user, self.row(Role.PLANNER), **self.valid(DaysSerializer))
        return self.show(JobSerializer, job, 202)

    @extend_schema(request=None, responses={202: JobSerializer(many=True)}, filters=False)
    @action(["post"], detail=True, pagination_class=None)
    def studies(self, _request: Request, **_path: Any) -> Response:
        """Start each calculation that the `studies` table keeps."""
        return self.show(JobSerializer, actions.run_saved_studies(self.user, self.get_object()), 202)

    def _planned_depots(self) -> list[Depot]:
        depots = list(Depot.objects.visible_to(self.user, Role.PLANNER)[:2])
        if not depots and not self.user.is_superuser:
            raise PermissionDenied
        return depots

    def _depot(self, body: dict[str, Any]) -> Depot:
        depots = [body["depot"]] if "depot" in body else self._planned_depots()
        if len(depots) != 1:
            raise serializers.ValidationError({"depot": [_("Name the depot, or create one first.")]})
        require_role(self.user, depots[0], Role.PLANNER)
        return depots[0]

    def _imported(self, record: Any, scenario: Scenario, status: int = 200) -> Response:
        record.warnings = scenario.warnings
        return self.show(ImportedSerializer, record, status)


def _read(body: dict[str, Any]) -> Scenario:
    upload: UploadedFile | None = body.get("file")
    if upload is None:
        return scenario_from_tables(body["tables"])
    # One byte over the limit is enough for the reader to refuse it.
    return read_upload(upload.name or "", upload.read(limits.MAX_UPLOAD_BYTES + 1))


def _changes(body: dict[str, Any]) -> list[Change]:
    return [Change(**change) for change in body["changes"]]
