"""Problems as typed records, which an application words in its user's language."""

import math
from dataclasses import dataclass, field

__all__ = ["Finding", "TractionError"]


@dataclass(frozen=True)
class Finding:
    """`subject` (a train, a series, a figure) came to `actual` where `rule` allows `limit`."""

    rule: str
    subject: str = ""
    limit: float | None = None
    actual: float | None = None
    details: dict[str, str | int | float] = field(default_factory=dict)


class TractionError(ValueError):
    """The input is impossible, or the train cannot do what is asked of it."""

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.args

    def __str__(self) -> str:
        return "; ".join(map(str, self.findings))


def require_between(low: float, high: float, /, **figures: float | None) -> None:
    """Refuse each figure that is given and is not a number from `low` to `high`."""
    findings = [
        Finding(
            "figure_out_of_range",
            name,
            actual=value if math.isfinite(value) else None,
            details={"low": low, "high": high},
        )
        for name, value in figures.items()
        if value is not None and not low <= value <= high
    ]
    if findings:
        raise TractionError(*findings)
