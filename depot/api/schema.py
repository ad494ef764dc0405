"""Adds the one shape of a refusal to every operation of the OpenAPI schema."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

from depot.api.errors import ErrorSerializer


class Schema(AutoSchema):
    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        refusal = self._get_response_for_code(ErrorSerializer, "4XX", ["application/json"], direction)
        return {**super()._get_response_bodies(direction), "4XX": refusal | {"description": "Refused."}}
