"""Problems as typed records, which an application words in its user's language."""

from collections.abc import Iterable
from dataclasses import dataclass, field

__all__ = ["Finding", "PlanningError"]


@dataclass(frozen=True)
class Finding:
    """`subject` (a train, a crew, a station) came to `actual` where `rule` allows `limit`."""

    rule: str
    subject: str = ""
    limit: float | None = None
    actual: float | None = None
    details: dict[str, str | int | float] = field(default_factory=dict)


class PlanningError(ValueError):
    """The data is inconsistent, or no plan can satisfy it."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "; ".join(map(str, self.findings))
