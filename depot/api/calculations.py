"""A route for each calculation, and their results."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.choices import flatten_choices
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from depot import actions, reading
from depot.api.base import FILE, DocumentSerializer, Plain, Rows, Views, Visible, document_response
from depot.api.records import JobSerializer, ResultSerializer, ScenarioSerializer
from depot.api.scenarios import ChangeSerializer, RevisionSerializer
from depot.calculations import Calculation, all_calculations
from depot.models import CalculationResult, PlanRecord, ScenarioRecord

# In this order, since a float field is an integer field to Django.
JSON_TYPES: tuple[tuple[Any, dict[str, Any]], ...] = (
    (forms.BooleanField, {"type": "boolean"}),
    (forms.FloatField | forms.DecimalField, {"type": "number"}),
    (forms.IntegerField, {"type": "integer"}),
    (forms.MultipleChoiceField, {"type": "array", "items": {"type": "string"}}),
    (forms.DateField, {"type": "string", "format": "date"}),
    (forms.Field, {"type": "string"}),
)
PROPOSAL = r"proposals/(?P<index>[0-9]{1,6})"
INDEX = OpenApiParameter("index", int, "path", description="From 0.")


def _field_schema(field: forms.Field) -> dict[str, Any]:
    schema = next(schema for kind, schema in JSON_TYPES if isinstance(field, kind))
    return schema | {"title": str(field.label or ""), "description": str(field.help_text)}


class CalculationSerializer(Plain):
    slug = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    group = serializers.CharField()
    needs_plan = serializers.BooleanField()


class SubjectSerializer(Plain):
    scenario = Visible(queryset=ScenarioRecord.objects.all())
    plan = Visible(
        queryset=PlanRecord.objects.all(), required=False, help_text="Default: the scenario's latest."
    )


class OrderSerializer(SubjectSerializer):
    parameters = serializers.DictField(default=dict)


class ParameterSerializer(Plain):
    name = serializers.CharField()
    type = serializers.CharField()
    title = serializers.CharField()
    description = serializers.CharField()
    default = serializers.JSONField(allow_null=True)
    choices = serializers.DictField(child=serializers.CharField(), help_text="Titles by value.")


class CalculationList(Views):
    filter_backends = ()
    pagination_class = None

    @extend_schema(responses=CalculationSerializer(many=True))
    def list(self, _request: Request) -> Response:
        """Every calculation. Each has a route under its slug."""
        return self.show(CalculationSerializer, all_calculations())


def calculation_views(calculation: Calculation[Any]) -> type[Views]:
    name = calculation.slug.replace("-", "_")

    class Parameters(serializers.DictField):
        """Only for the schema: the calculation's own form does the checking."""

    properties = {key: _field_schema(field) for key, field in calculation.form.base_fields.items()}
    extend_schema_field({"type": "object", "properties": properties})(Parameters)
    order = inline_serializer(
        f"{name.title().replace('_', '')}Order",
        {
            "scenario": serializers.IntegerField(),
            **({"plan": serializers.IntegerField(required=False)} if reading.takes_plan(calculation) else {}),
            "parameters": Parameters(required=False),
        },
    )

    class CalculationViews(Views):
        filter_backends = ()
        pagination_class = None

        @extend_schema(
            operation_id=f"calculations_{name}_parameters",
            parameters=[SubjectSerializer],
            responses=ParameterSerializer(many=True),
        )
        def list(self, request: Request) -> Response:
            """The parameters, with their choices and defaults for this scenario."""
            subject = self.valid(SubjectSerializer, request.query_params)
            scenario, plan = reading.calculation_inputs(
                self.user, subject["scenario"], calculation, subject.get("plan")
            )
            form = calculation.form(scenario=scenario, plan=plan.plan if plan else None)
            return self.show(ParameterSerializer, [_parameter(field) for field in form])

        @extend_schema(
            operation_id=f"calculations_{name}",
            summary=calculation.title,
            description=calculation.summary,
            request=order,
            responses={202: JobSerializer},
        )
        def create(self, _request: Request) -> Response:
            body = self.valid(OrderSerializer)
            job = actions.start_calculation(
                self.user, body["scenario"], calculation.slug, body["parameters"], body.get("plan")
            )
            return self.show(JobSerializer, job, 202)

    return CalculationViews


def _parameter(field: forms.BoundField) -> dict[str, Any]:
    choices = dict(flatten_choices(getattr(field.field, "choices", ())))
    return _field_schema(field.field) | {"name": field.name, "default": field.initial, "choices": choices}


class ProposalSerializer(Plain):
    title = serializers.CharField()
    changes = ChangeSerializer(many=True)


class ResultViews(Rows):
    """What calculations gave, newest first."""

    queryset = CalculationResult.objects.select_related("scenario")
    serializer_class = ResultSerializer
    filterset_fields = ["depot", "scenario", "plan", "calculation"]

    @extend_schema(responses=DocumentSerializer)
    @action(detail=True)
    def document(self, _request: Request, **_path: Any) -> Response:
        """The figures, tables, charts and working."""
        return document_response(reading.result_document(self.user, self.get_object()))

    @extend_schema(
        responses=FILE, parameters=[OpenApiParameter("suffix", str, "path")], operation_id="results_file"
    )
    @action(detail=True, url_path=r"document\.(?P<suffix>pdf|xlsx)")
    def file(self, _request: Request, suffix: str, **_path: Any) -> HttpResponse:
        """The same as `pdf` or `xlsx`."""
        return reading.document_download(
            reading.result_document(self.user, self.get_object()), suffix
        ).response()

    @extend_schema(responses=ProposalSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def proposals(self, _request: Request, **_path: Any) -> Response:
        """The changes to the scenario that the result suggests."""
        return self.show(ProposalSerializer, reading.result_proposals(self.user, self.get_object()))

    @extend_schema(request=None, responses={202: JobSerializer}, parameters=[INDEX])
    @action(["post"], detail=True, url_path=f"{PROPOSAL}/cost")
    def cost_proposal(self, _request: Request, index: str, **_path: Any) -> Response:
        """Find what the proposal would do to the fleet, the crews, the energy and the yearly cost."""
        return self.show(JobSerializer, actions.cost_proposal(self.user, self.get_object(), int(index)), 202)

    @extend_schema(request=None, responses={201: ScenarioSerializer}, parameters=[INDEX])
    @action(["post"], detail=True, url_path=f"{PROPOSAL}/try")
    def try_proposal(self, _request: Request, index: str, **_path: Any) -> Response:
        """Make a variant of the scenario with the proposal's changes."""
        return self.show(
            ScenarioSerializer, actions.try_proposal(self.user, self.get_object(), int(index)), 201
        )

    @extend_schema(request=RevisionSerializer, responses=ScenarioSerializer, parameters=[INDEX])
    @action(["post"], detail=True, url_path=f"{PROPOSAL}/apply")
    def apply_proposal(self, _request: Request, index: str, **_path: Any) -> Response:
        """Make the proposal's changes in the scenario itself."""
        record = actions.apply_proposal(
            self.user, self.get_object(), int(index), **self.valid(RevisionSerializer)
        )
        return self.show(ScenarioSerializer, record)
