"""Large values and worded text in the database."""

import json
import zlib
from base64 import b64decode, b64encode
from typing import TYPE_CHECKING, Any

from django.db import models
from django.utils.translation import get_language

from depot.language import LANGUAGES

if TYPE_CHECKING:
    _Binary = models.BinaryField[Any, Any]  # it holds any JSON, not bytes
else:
    _Binary = models.BinaryField


class PackedField(_Binary):
    """JSON, compressed. Unlike PostgreSQL's own JSON it keeps the order of keys, and any character."""

    def from_db_value(self, value: bytes | None, *_context: Any) -> Any:
        return None if value is None else json.loads(zlib.decompress(value))

    def get_prep_value(self, value: Any) -> bytes | None:
        return None if value is None else zlib.compress(json.dumps(value).encode(), 3)

    def value_to_string(self, obj: models.Model) -> str:
        return b64encode(self.get_prep_value(self.value_from_object(obj)) or b"").decode()

    def to_python(self, value: Any) -> Any:
        """Undoes `value_to_string`, for a backup."""
        return self.from_db_value(b64decode(value) or None) if isinstance(value, str) else value


def in_active_language(worded: dict[str, Any], default: Any = "") -> Any:
    """Picks from what `in_each_language` gave."""
    return worded.get(active_language(), default)


def active_language() -> str:
    language = (get_language() or "")[:2]
    return language if language in LANGUAGES else LANGUAGES[0]
