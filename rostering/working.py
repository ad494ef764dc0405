"""A figure with the arithmetic behind it."""

from dataclasses import dataclass

__all__ = ["Working"]


@dataclass(frozen=True)
class Working:
    """`symbol` = `formula`, which with `values` put in for its symbols gives `result`."""

    key: str
    symbol: str
    formula: str
    values: dict[str, float]
    result: float
    unit: str
