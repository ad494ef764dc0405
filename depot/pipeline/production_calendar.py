"""Russia's production calendar for a five-day, 40-hour week."""

import re
from calendar import SATURDAY, monthrange
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache

FULL_DAY_MIN = 8 * 60
SHORTENING_MIN = 60
ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class CalendarMonth:
    """`is_decreed` is false for a year whose transfers of days off are not yet known."""

    working_days: tuple[date, ...]
    shortened_days: tuple[date, ...]
    non_working_days: tuple[date, ...]
    holidays: tuple[date, ...]
    is_decreed: bool

    @property
    def norm_min(self) -> int:
        return FULL_DAY_MIN * len(self.working_days) - SHORTENING_MIN * len(self.shortened_days)


@cache
def calendar_month(year: int, month: int) -> CalendarMonth:
    import holidays  # loads every country's rules

    decreed = holidays.country_holidays("RU", years=year, language="ru")
    listed = holidays.country_holidays("RU", years=(year, year + 1), observed=False, language="ru")
    # A transfer is listed on the day that it frees, and its name holds the date that is worked instead.
    swaps = {
        datetime.strptime(match[0], "%d.%m.%Y").date(): day
        for day, name in decreed.items()
        if (match := re.search(r"\d\d\.\d\d\.\d{4}", name))
    }
    public = {day for day, name in listed.items() if not re.search(r"\d{4}", name)}
    free = set(decreed) if swaps else public | _statutory_transfers(public)
    worked_weekends = swaps.keys() - public

    days = [date(year, month, day + 1) for day in range(monthrange(year, month)[1])]
    working = [
        day for day in days if day in worked_weekends or (day.weekday() < SATURDAY and day not in free)
    ]
    return CalendarMonth(
        working_days=tuple(working),
        # A weekend day that is worked in place of a holiday's eve is as short as the eve.
        shortened_days=tuple(
            day for day in working if {day + ONE_DAY, swaps.get(day, day) + ONE_DAY} & public
        ),
        non_working_days=tuple(day for day in days if day not in working),
        holidays=tuple(day for day in days if day in public),
        is_decreed=bool(swaps),
    )


def _statutory_transfers(public: set[date]) -> set[date]:
    """A holiday on a weekend frees the next working day. January's days move only by the year's decree."""
    freed: set[date] = set()
    for day in sorted(public):
        if day.weekday() >= SATURDAY and day.month != 1:
            while day.weekday() >= SATURDAY or day in public or day in freed:
                day += ONE_DAY
            freed.add(day)
    return freed
