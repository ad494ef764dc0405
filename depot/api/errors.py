"""One shape for every refusal: `detail`, a line for each cause in `errors`, and the places where known."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from depot.refusals import Conflict, Refused, TooBusy
from depot.scenario import ScenarioError
from depot.wording.errors import INPUT_ERRORS, describe_error


class IssueSerializer(serializers.Serializer[Any]):
    table = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField()
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    errors = serializers.ListField(child=serializers.CharField())  # type: ignore[assignment]
    issues = IssueSerializer(many=True, required=False, help_text="For a refused scenario.")
    by_field = serializers.DictField(required=False, help_text="For refused fields or parameters.")


def handle_error(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        status = 409 if isinstance(error, Conflict) else 429 if isinstance(error, TooBusy) else 400
        return Response(_body([str(error)]), status)
    if isinstance(error, INPUT_ERRORS):
        return Response(_body(describe_error(error)) | _places(error), 400)
    if isinstance(error, Http404):
        error = exceptions.NotFound()  # worded, and with no model's name
    response = exception_handler(error, context)
    if response is not None:
        is_invalid = isinstance(error, exceptions.ValidationError)
        by_field = {"by_field": response.data} if is_invalid and isinstance(response.data, dict) else {}
        response.data = _body(_lines(response.data)) | by_field
    return response


def _body(lines: list[str]) -> dict[str, Any]:
    return {"detail": lines[0] if lines else "", "errors": lines}


def _places(error: Exception) -> dict[str, Any]:
    if isinstance(error, ScenarioError):
        return {"issues": IssueSerializer(error.issues, many=True).data}
    if isinstance(error, ValidationError) and hasattr(error, "error_dict"):
        return {"by_field": error.message_dict}
    return {}


def _lines(detail: Any) -> list[str]:
    if isinstance(detail, dict):
        return [
            line if name in ("detail", "non_field_errors") else f"{name}: {line}"
            for name, item in detail.items()
            for line in _lines(item)
        ]
    return [line for item in detail for line in _lines(item)] if isinstance(detail, list) else [str(detail)]
