"""The roster's month: its minutes as dates, and findings that say when."""

import calendar
from datetime import date, datetime, time, timedelta

from rostering.data.crews import CrewProblem
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding


class Month:
    def __init__(self, problem: CrewProblem) -> None:
        self.first_day = problem.month
        self.day_count = calendar.monthrange(self.first_day.year, self.first_day.month)[1]
        self.length_min = self.day_count * DAY_MIN

    def __contains__(self, minute: int) -> bool:
        return 0 <= minute < self.length_min

    @property
    def days(self) -> list[date]:
        return [self.first_day + timedelta(days=day) for day in range(self.day_count)]

    def moment(self, minute: int) -> datetime:
        return datetime.combine(self.first_day, time()) + timedelta(minutes=minute)

    def minute(self, moment: datetime) -> int:
        return (moment - self.moment(0)) // timedelta(minutes=1)

    def text(self, minute: int) -> str:
        """As `2027-03-01T04:35`."""
        return self.moment(minute).isoformat(timespec="minutes")

    def fault(
        self,
        rule: str,
        subject: str,
        minute: int,
        limit: float | None = None,
        actual: float | None = None,
        **details: str | int | float,
    ) -> Finding:
        return Finding(rule, subject, limit, actual, {"at": self.text(minute), **details})
