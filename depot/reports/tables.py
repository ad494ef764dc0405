"""Moved to depot.document.tables."""

from depot.document.tables import make_table

__all__ = ["make_table"]
