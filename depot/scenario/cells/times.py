"""Clock times, dates, months and weekdays as spreadsheets and people write them."""

import re
from datetime import date, datetime, timedelta

from django.utils.translation import gettext_lazy as _

from depot.scenario.cells.text import CellError, Habits, cell_text, code_text
from depot.scenario.names import name_key

__all__ = [
    "bare_time_style_of",
    "parse_clock",
    "parse_date",
    "parse_moment",
    "parse_month",
    "parse_weekdays",
    "slashed_date_order_of",
]

DAY_MIN = 1440
YEARS = range(1970, 2200)
SERIAL_EPOCH = date(1899, 12, 30)
_CLOCK = re.compile(
    r"(\d{1,3}) ?(?:[-:–h ]|ч\.?) ?([0-5]\d)(?:[:.-]([0-5]\d)(?:[.,]\d+)?)? ?(?:мин\.?)? ?([ap]m)?"
)
_BARE = re.compile(r"(\d{1,3})(?:[.,](\d+))?")
_SERIAL_DAYS = re.compile(r"(1899-12-3[01]|1900-0[12]-\d\d)(?:[ t](.+))?")
_YEAR_FIRST = re.compile(r"(\d{4})[-./]?(\d\d)[-./]?(\d\d)|(\d{4})[-./](\d\d?)[-./](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d)")
_DATE_AND_TIME = re.compile(r"(.{6,}?)(?:,? |t)(\d\d?[:.-]\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)")
_MONTHS = (
    "jan янв|feb фев|mar мар|apr апр|may май мая|jun июн|jul июл|aug авг|sep сен|oct окт|nov ноя|dec дек"
)
_MONTH_NUMBERS = {
    name: number for number, names in enumerate(_MONTHS.split("|"), 1) for name in names.split()
}
_WEEKDAYS = (
    "mo mon monday пн понедельник|tu tue tuesday вт вторник|we wed wednesday ср среда|"
    "th thu thursday чт четверг|fr fri friday пт пятница|sa sat saturday сб суббота|"
    "su sun sunday вс воскресенье"
)
_WEEKDAY_DIGITS = {
    name: str(number) for number, names in enumerate(_WEEKDAYS.split("|"), 1) for name in names.split()
}
_DAILY = {name_key(word) for word in ("daily", "every day", "ежедневно", "ежедн", "еж", "каждый день")}


def bare_time_style_of(text: str) -> str:
    """`07.05` can only be hours and minutes, and `0.2951` only a fraction of a day."""
    found = _BARE.fullmatch(text)
    if not found or not found[2]:
        return ""
    hours, decimals = found.groups()
    if len(decimals) > 2 or (len(decimals) == 2 and int(decimals) >= 60 and int(hours) < 2):
        return "fractions" if int(hours) < 5 else ""
    return "dotted" if len(decimals) == 2 and (len(hours) > 1 or int(hours) >= 5) else ""


def _bare_time(text: str, hours: int, decimals: str, habits: Habits) -> int | None:
    number = float(f"{hours}.{decimals}0")
    style = bare_time_style_of(text) or habits.bare_times
    if not style and len(decimals) == 2 and hours >= 2:
        style = "dotted"
    if number == 0 or (style == "fractions" and hours < 5):
        return round(number * DAY_MIN)
    if style == "dotted" and len(decimals) <= 2:
        minutes = int(decimals.ljust(2, "0"))  # a spreadsheet keeps 7.50 as 7.5
        return hours * 60 + minutes if minutes < 60 and (decimals or hours <= 24) else None
    if hours <= 24 and len(decimals) <= 2:
        raise CellError(_("“{value}” may be hours and minutes, or a part of a day. Write it as HH:MM."), text)
    return None


def _minutes(text: str, habits: Habits) -> int | None:
    if bare := _BARE.fullmatch(text):
        return _bare_time(text, int(bare[1]), bare[2] or "", habits)
    found = _CLOCK.fullmatch(text.replace(".", ":", 1) if text.count(".") == 2 else text)
    if not found:
        return None
    hours = int(found[1])
    if found[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if found[4] == "pm" else 0)
    return hours * 60 + int(found[2]) + (int(found[3] or 0) >= 30)


def parse_clock(cell: object, habits: Habits) -> int:
    """Minutes from midnight; seconds round to the nearest minute."""
    text = cell_text(cell).lower()
    days = 0
    if past_midnight := _SERIAL_DAYS.fullmatch(text):  # a spreadsheet shows 25:04 as a day of 1900
        year, month, day = map(int, past_midnight[1].split("-"))
        days, text = (month - 1) * 31 + day if year == 1900 else 0, past_midnight[2] or "0"
    elif isinstance(cell, date):
        raise CellError(
            _("The spreadsheet holds the date {value} here. Type the time with a colon: 07:05."), cell
        )
    minutes = _minutes(text, habits)
    if minutes is None:
        raise CellError(_("“{value}” is not a time. Write it as HH:MM."), cell)
    return days * DAY_MIN + minutes


def slashed_date_order_of(text: str) -> str:
    found = _YEAR_LAST.match(text)
    if not found or found[2] != "/":
        return ""
    return "day_first" if int(found[1]) > 12 else "month_first" if int(found[3]) > 12 else ""


def _full_year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _named_month(text: str) -> tuple[int | None, list[str]]:
    """The month that the text names in a word, and the numbers beside it."""
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in ("г", "год", "года")]
    return _MONTH_NUMBERS.get(words[0][:3]) if len(words) == 1 else None, re.findall(r"[0-9]{1,4}", text)


def _date_parts(text: str, habits: Habits) -> tuple[int, ...] | None:
    if found := _YEAR_FIRST.fullmatch(text):
        return tuple(int(part) for part in found.groups() if part)
    if found := _YEAR_LAST.fullmatch(text.removesuffix("г.").strip()):
        day, month = int(found[1]), int(found[3])
        if found[2] == "/" and day != month:
            order = slashed_date_order_of(text) or habits.slashed_dates
            if not order:
                message = _("“{value}” may have the day or the month first. Write it as DD.MM.YYYY.")
                raise CellError(message, text)
            day, month = (day, month) if order == "day_first" else (month, day)
        return _full_year(found[4]), month, day
    if re.fullmatch(r"[0-9]{5}", text):
        return (SERIAL_EPOCH + timedelta(int(text))).timetuple()[:3]
    named, numbers = _named_month(text)
    return (_full_year(numbers[1]), named, int(numbers[0])) if named and len(numbers) == 2 else None


def _existing_date(parts: tuple[int, ...] | None) -> date | None:
    try:
        return date(*parts) if parts and parts[0] in YEARS else None
    except ValueError:
        return None


def _date_or_none(text: str, habits: Habits) -> date | None:
    timed = _DATE_AND_TIME.fullmatch(text)
    if timed and _minutes(timed[2], Habits()) == 0:
        text = timed[1]
    return _existing_date(_date_parts(code_text(text.upper()).lower(), habits))


def parse_date(cell: object, habits: Habits) -> date:
    day = _date_or_none(cell_text(cell).lower(), habits)
    if day is None:
        raise CellError(_("“{value}” is not a date. Write it as DD.MM.YYYY or YYYY-MM-DD."), cell)
    return day


def parse_moment(cell: object, habits: Habits) -> datetime:
    text = cell_text(cell).lower()
    day, minutes = None, None
    if timed := _DATE_AND_TIME.fullmatch(text):
        day, minutes = _date_or_none(timed[1], habits), _minutes(timed[2], Habits("", "dotted"))
    elif isinstance(cell, date):
        day, minutes = _date_or_none(text, habits), 0
    elif serial := re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", text):
        day = _date_or_none(serial[1], habits)
        minutes = round(float("0." + (serial[2] or ".0")[1:]) * DAY_MIN)
    if day is None or minutes is None:
        raise CellError(_("“{value}” is not a date and time. Write it as DD.MM.YYYY HH:MM."), cell)
    return datetime(day.year, day.month, day.day) + timedelta(minutes=minutes)


def parse_month(cell: object, habits: Habits) -> date:
    text = cell_text(cell).lower()
    named, numbers = _named_month(text)
    if found := re.fullmatch(r"([0-9]{4})[-./, ]([0-9]{1,2})|([0-9]{1,2})[-./, ]([0-9]{4})", text):
        day = _existing_date((int(found[1] or found[4]), int(found[2] or found[3]), 1))
    elif named and len(numbers) == 1:
        day = _existing_date((_full_year(numbers[0]), named, 1))
    else:
        day = _date_or_none(text, habits)
    if day is None:
        raise CellError(_("“{value}” is not a month. Write it as YYYY-MM."), cell)
    return day.replace(day=1)


def _days_between(found: re.Match[str]) -> str:
    first, last = int(found[1]), int(found[2])
    return "".join(str((first + step - 1) % 7 + 1) for step in range((last - first) % 7 + 1))


def parse_weekdays(cell: object) -> tuple[int, ...]:
    """`135`, `1, 3, 5`, `1-5`, `1-3-5--` or `пн–пт`. All seven days are the same as none: daily."""
    text = "".join(map(cell_text, cell)) if isinstance(cell, list | tuple) else cell_text(cell).lower()
    if name_key(text) in _DAILY:
        return ()
    text = re.sub(r"[^\W\d_]+", lambda word: _WEEKDAY_DIGITS.get(word[0], "?"), re.sub(r"[.,]0+$", "", text))
    is_mask = len(text) == 7 and all(mark in (str(day), "-", ".", "_") for day, mark in enumerate(text, 1))
    if not is_mask:
        text = re.sub(r"(?<![-–\d])([1-7]) ?[-–] ?([1-7])(?![-–\d])", _days_between, text)
    digits = re.sub(r"[-._]" if is_mask else r"[ ,;./|]", "", text)
    if isinstance(cell, date) or not re.fullmatch("[1-7]+", digits) or len(set(digits)) < len(digits):
        raise CellError(_("“{value}” is not a list of weekdays. Write digits, 1 for Monday: 135."), cell)
    return () if len(digits) == 7 else tuple(sorted(map(int, digits)))
