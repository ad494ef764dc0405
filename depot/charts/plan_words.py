"""How a plan's days, stations and tasks are named, in its graphs and tables alike."""

from collections.abc import Mapping
from datetime import timedelta

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext, pgettext

from depot.language import format_date
from rostering.data.timetable import DAY_MIN, Timetable, Train


class StationNames(dict[str, str]):
    """A station's name, or its code where it has none."""

    def __init__(self, names: Mapping[str, str]) -> None:
        super().__init__({code: name for code, name in names.items() if name})

    def __missing__(self, code: str) -> str:
        return code


class PlanDays:
    """A plan's period, worked out once: the timetable goes through all its trains to tell it."""

    def __init__(self, timetable: Timetable) -> None:
        self.period_min = timetable.period_min
        self.count = self.period_min // DAY_MIN
        self.is_cyclic = timetable.horizon == "cyclic"
        self.first_day = None if self.is_cyclic else timetable.first_day
        self._timetable = timetable
        self._starts: dict[tuple[int, ...], tuple[int, ...]] = {}
        self._weekdays = [str(WEEKDAYS_ABBR[day]) for day in range(7)]

    def name(self, day: int) -> str:
        """Day 0 is the period's first. The one day of a daily plan has no name."""
        if self.first_day:
            return format_date(self.first_day + timedelta(days=day))
        if self.count > 1:
            return self._weekdays[day % 7]
        return f"{day:+}" if day and not self.is_cyclic else ""

    def starts_of(self, train: Train) -> tuple[int, ...]:
        """The days on which a train starts."""
        if train.days not in self._starts:
            self._starts[train.days] = self._timetable.start_days(train)
        return self._starts[train.days]


def day_name(timetable: Timetable, day: int) -> str:
    return PlanDays(timetable).name(day)


def task_names() -> dict[str, str]:
    """By a task's kind, or a train task's role."""
    return {
        "lead": pgettext("task", "Train"),
        "second": pgettext("task", "Double heading"),
        "pusher": pgettext("task", "Pushing"),
        "light": pgettext("task", "Light run"),
        "service": pgettext("task", "Servicing"),
        "dead": pgettext("task", "Dead in a train"),
        "repair": pgettext("task", "Repair"),
    }


def part_title(title: str, part: int, parts: int) -> str:
    if parts == 1:
        return title
    return gettext("{title}, sheet {part} of {parts}").format(title=title, part=part, parts=parts)


def is_even(number: str) -> bool:
    """Odd and even numbers run in opposite directions."""
    digits = [sign for sign in number if sign.isdecimal()]
    return bool(digits) and int(digits[-1]) % 2 == 0
