"""The arithmetic behind a result, as data for a page or a calculation note."""

from dataclasses import dataclass

__all__ = ["Working"]


@dataclass(frozen=True)
class Working:
    """`formula` is plain Unicode, and its symbols are the keys of `values`."""

    key: str
    symbol: str
    formula: str
    values: dict[str, float]
    result: float
    unit: str
