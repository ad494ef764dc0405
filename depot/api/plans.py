"""Reading, downloading, adjusting, comparing and approving plans."""

from datetime import date
from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from depot import actions, reading, reports
from depot.api.base import (
    FILE,
    DocumentSerializer,
    Plain,
    Rows,
    SectionSerializer,
    Visible,
    document_response,
)
from depot.api.records import JobSerializer, PlanSerializer
from depot.document import Document, Section, dump_document
from depot.models import PlanRecord, Role

LINK_ACTIONS = {"pin": actions.pin_link, "forbid": actions.forbid_link, "release": actions.release_link}
DAY = r"days/(?P<day>[0-9]{4}-[0-9]{2}-[0-9]{2})/(?P<sheet>call-sheet|issue-plan)"
CREW = r"crews/(?P<crew>.+)/month"


def _in_path(*names: str) -> list[OpenApiParameter]:
    return [OpenApiParameter(name, str, "path") for name in names]


class ApprovalSerializer(Plain):
    replaces = serializers.IntegerField(
        default=None,
        allow_null=True,
        help_text="The id of the plan now in force for the month, if there is one.",
    )


class LinkSerializer(Plain):
    action = serializers.ChoiceField(list(LINK_ACTIONS), default="pin")
    arriving = serializers.CharField(max_length=100)
    departing = serializers.CharField(max_length=100)
    day = serializers.IntegerField(default=None, allow_null=True, help_text="From 1; null is every day.")


class SicknessSerializer(Plain):
    crew = serializers.CharField(max_length=200)
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    start = serializers.TimeField(default=None, allow_null=True, help_text="On the first day.")


class ReassignmentSerializer(Plain):
    trip = serializers.CharField(max_length=200)
    crew = serializers.CharField(max_length=200)


class DepotTimeField(serializers.DateTimeField):
    def enforce_timezone(self, value: Any) -> Any:
        return value  # with no offset it is the depot's time, not the server's


class ReplanSerializer(Plain):
    since = DepotTimeField(default=None, allow_null=True, help_text="The roster before this stays as it is.")


class ComparisonSerializer(Plain):
    plan = serializers.ListField(
        child=Visible(queryset=PlanRecord.objects.all()),
        default=list,
        max_length=5,
        help_text="Repeat for each.",
    )


class ContentsSerializer(Plain):
    sections = serializers.DictField(child=serializers.CharField(), help_text="Titles by key.")
    files = serializers.ListField(child=serializers.CharField())
    days = serializers.ListField(child=serializers.DateField())


class PlanViews(Rows):
    """Plan versions, newest first. A viewer gets each without its crews."""

    queryset = PlanRecord.objects.select_related("scenario")
    serializer_class = PlanSerializer
    filterset_fields = ["depot", "scenario", "parent", "month", "is_current"]

    def destroy(self, _request: Request, **_path: Any) -> Response:
        """Delete a version that was never approved."""
        actions.delete_plan(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(responses=ContentsSerializer)
    @action(detail=True)
    def contents(self, _request: Request, **_path: Any) -> Response:
        """The sections, files and days that the user can ask for."""
        record = self.get_object()
        keys = reading.plan_section_keys(self.user, record)
        contents = {
            "sections": {key: reports.PLAN_SECTIONS[key].title for key in keys},
            "files": reading.plan_download_names(self.user, record),
            "days": reports.plan_days(record.plan),
        }
        return self.show(ContentsSerializer, contents)

    @extend_schema(responses=SectionSerializer)
    @action(detail=True)
    def headlines(self, _request: Request, **_path: Any) -> Response:
        """The headline figures, each with its working."""
        return _section(Section("headlines", "", (reading.plan_headlines(self.user, self.get_object()),)))

    @extend_schema(responses=SectionSerializer, parameters=_in_path("key"))
    @action(detail=True, url_path=r"sections/(?P<key>\w+)")
    def section(self, _request: Request, key: str, **_path: Any) -> Response:
        """One section's figures, tables and charts."""
        return _section(reading.plan_section(self.user, self.get_object(), key))

    @extend_schema(responses=SectionSerializer)
    @action(detail=True)
    def changes(self, _request: Request, **_path: Any) -> Response:
        """What differs from the version before."""
        return _section(reading.plan_changes(self.user, self.get_object()) or Section("changes", "", ()))

    @extend_schema(responses=FILE, parameters=[*_in_path("name"), ComparisonSerializer])
    @action(detail=True, url_path=r"files/(?P<name>[\w.-]+)")
    def file(self, _request: Request, name: str, **_path: Any) -> HttpResponse:
        """A download. The wall sheets also show the variants named by `plan`."""
        return reading.plan_download(self.user, self.get_object(), name, self._compared()).response()

    @extend_schema(responses=DocumentSerializer, parameters=_in_path("day", "sheet"))
    @action(detail=True, url_path=DAY)
    def day(self, _request: Request, day: str, sheet: str, **_path: Any) -> Response:
        """A day's `call-sheet` of crews, or its `issue-plan` of locomotives."""
        return document_response(reading.day_document(self.user, self.get_object(), sheet, _date(day)))

    @extend_schema(
        responses=FILE, parameters=_in_path("day", "sheet", "suffix"), operation_id="plans_day_file"
    )
    @action(detail=True, url_path=DAY + r"\.(?P<suffix>pdf|xlsx)")
    def day_file(self, _request: Request, day: str, sheet: str, suffix: str, **_path: Any) -> HttpResponse:
        """The same as `pdf` or `xlsx`."""
        return reading.day_download(self.user, self.get_object(), sheet, _date(day), suffix).response()

    @extend_schema(responses=DocumentSerializer, parameters=_in_path("crew"))
    @action(detail=True, url_path=CREW)
    def crew(self, _request: Request, crew: str, **_path: Any) -> Response:
        """One crew's month."""
        return document_response(reports.crew_month(self.row(Role.PLANNER).plan, crew))

    @extend_schema(responses=FILE, parameters=_in_path("crew", "suffix"), operation_id="plans_crew_file")
    @action(detail=True, url_path=CREW + r"\.(?P<suffix>pdf|xlsx|ics)")
    def crew_file(self, _request: Request, crew: str, suffix: str, **_path: Any) -> HttpResponse:
        """The same as `pdf`, `xlsx` or an `ics` calendar."""
        return reading.crew_download(self.user, self.get_object(), crew, suffix).response()

    @extend_schema(responses=DocumentSerializer, parameters=[ComparisonSerializer])
    @action(detail=False)
    def compare(self, _request: Request) -> Response:
        """Two to five plans side by side, and what differs in their inputs."""
        return document_response(reading.compare_plans(self.user, self._compared()))

    @extend_schema(
        responses=FILE,
        parameters=[*_in_path("suffix"), ComparisonSerializer],
        operation_id="plans_compare_file",
    )
    @action(detail=False, url_path=r"compare\.(?P<suffix>pdf|xlsx)")
    def compare_file(self, _request: Request, suffix: str) -> HttpResponse:
        """The same as `pdf` or `xlsx`."""
        return reading.document_download(
            reading.compare_plans(self.user, self._compared()), suffix
        ).response()

    def _compared(self) -> list[PlanRecord]:
        return self.valid(ComparisonSerializer, self.request.query_params)["plan"]

    @extend_schema(request=ApprovalSerializer)
    @action(["post"], detail=True)
    def approve(self, _request: Request, **_path: Any) -> Response:
        """Put the plan in force. 409 if another is in force and `replaces` does not name it."""
        plan = actions.approve_plan(self.user, self.row(Role.APPROVER), **self.valid(ApprovalSerializer))
        return self.show(PlanSerializer, plan)

    @extend_schema(request=LinkSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def links(self, _request: Request, **_path: Any) -> Response:
        """Pin, forbid or release a link, and replan around it."""
        record, body = self.row(Role.PLANNER), self.valid(LinkSerializer)
        return self.show(JobSerializer, LINK_ACTIONS[body.pop("action")](self.user, record, **body), 202)

    @extend_schema(request=SicknessSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def sickness(self, _request: Request, **_path: Any) -> Response:
        """Take a sick crew off, and repair the roster."""
        job = actions.report_sickness(self.user, self.row(Role.PLANNER), **self.valid(SicknessSerializer))
        return self.show(JobSerializer, job, 202)

    @extend_schema(request=ReassignmentSerializer, responses={201: PlanSerializer})
    @action(["post"], detail=True)
    def reassign(self, _request: Request, **_path: Any) -> Response:
        """Give a trip to a crew. The new version comes at once, with the auditor's verdict."""
        plan = actions.reassign_trip(self.user, self.row(Role.PLANNER), **self.valid(ReassignmentSerializer))
        return self.show(PlanSerializer, plan, 201)

    @extend_schema(request=ReassignmentSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True, url_path="pin-trip")
    def pin_trip(self, _request: Request, **_path: Any) -> Response:
        """Give a trip to a crew for good, and move as few other trips as make that lawful."""
        job = actions.pin_trip(self.user, self.row(Role.PLANNER), **self.valid(ReassignmentSerializer))
        return self.show(JobSerializer, job, 202)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True, url_path="next-month")
    def next_month(self, _request: Request, **_path: Any) -> Response:
        """Plan the month after this plan in force, going on from it."""
        return self.show(JobSerializer, actions.plan_next_month(self.user, self.row(Role.PLANNER)), 202)

    @extend_schema(request=ReplanSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def replan(self, _request: Request, **_path: Any) -> Response:
        """Bring the plan up to its scenario, with as few changes as can be."""
        job = actions.replan(self.user, self.row(Role.PLANNER), **self.valid(ReplanSerializer))
        return self.show(JobSerializer, job, 202)


def _section(section: Section) -> Response:
    return Response(dump_document(Document("", (section,)))["sections"][0])


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Http404 from None
