"""A document as plain JSON, with a format version."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import to_jsonable_python

from depot.document.blocks import Document

DOCUMENT_FORMAT = 1


def dump_document(document: Document) -> dict[str, Any]:
    return {"format": DOCUMENT_FORMAT, **to_jsonable_python(document, inf_nan_mode="null", fallback=_plain)}


def load_document(stored: dict[str, Any]) -> Document:
    """Raises ValueError if it is not a document, or is of a later format."""
    version = stored.get("format")
    if not isinstance(version, int) or version > DOCUMENT_FORMAT:
        raise ValueError(f"document format {version!r}: this Oborot reads up to {DOCUMENT_FORMAT}")
    return _adapter().validate_python(stored)


@cache
def _adapter() -> TypeAdapter[Document]:
    return TypeAdapter(Document)


def _plain(value: Any) -> Any:
    """numpy's scalars, and lazily translated text."""
    return value.item() if hasattr(value, "item") else str(value)
