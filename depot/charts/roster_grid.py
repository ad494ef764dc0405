"""The roster as a grid of crews by days: sign-on times, work and nights to scale, days off and absences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext, pgettext

from depot.charts import style
from depot.charts.crew_words import (
    TripTeller,
    absence_days,
    absence_names,
    absence_signs,
    crew_people,
    day_off_sign,
    month_days,
)
from depot.charts.plan_words import StationNames, part_title
from depot.charts.svg import LEGEND_HEIGHT, Canvas, Look, clip_text, split_evenly, text_width
from depot.document import Chart, Note
from depot.language import format_clock, format_duration
from rostering.crews import TimeBudget, TripSheet
from rostering.data.crews import Crew, CrewProblem
from rostering.data.timetable import DAY_MIN

__all__ = ["roster_grid"]

MOST_CREWS, CREWS_A_SHEET = 600, 28
ROW_HEIGHT, HEADER_HEIGHT, BAR_HEIGHT = 20, 30, 5
RIGHT = 990
TOTAL_EDGES = (1030, 1063, 1097)
WORK: Look = {"fill": "#7fa7d8"}
RIDE: Look = {"fill": "#fff", "stroke": style.BLUE, "stroke_width": 0.6}
NIGHT: Look = {"fill": "#000"}
DAY_OFF: Look = {"fill": style.PALE_GREEN}
AWAY: Look = {"stroke": style.BLUE, "stroke_width": 0.7}


def roster_grid(
    problem: CrewProblem,
    crews: Sequence[tuple[Crew, TimeBudget]],
    trips: Sequence[TripSheet],
    stations: StationNames,
) -> tuple[Chart | Note, ...]:
    """Sheets of the grid. Trips that have no crew get a sheet of their own, before the others."""
    by_crew: dict[str, list[TripSheet]] = defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.sign_on_min):
        by_crew[trip.trip.crew].append(trip)
    named = any(crew_people(crew) for crew, _ in crews)
    teller = TripTeller(problem.month, stations)
    blocks: list[Chart | Note] = []
    if len(crews) > MOST_CREWS:
        text = gettext("Crews drawn: {shown} of {total}. The workbook lists them all.")
        blocks.append(Note(text.format(shown=MOST_CREWS, total=len(crews))))
    if uncovered := _uncovered_rows(by_crew[""]):
        rows = uncovered[:CREWS_A_SHEET]
        title = gettext("Trips with no crew: {shown} of {total} drawn")
        title = title.format(shown=sum(map(len, rows)), total=len(by_crew[""]))
        sheet = _Sheet("roster_grid_uncovered", title, problem, teller, len(rows), named)
        for index, row in enumerate(rows):
            sheet.no_crew(index, row)
        blocks.append(sheet.finish())
    parts = split_evenly(crews[:MOST_CREWS], CREWS_A_SHEET)
    for part, members in enumerate(parts, start=1):
        title = part_title(gettext("Roster"), part, len(parts))
        sheet = _Sheet(f"roster_grid_{part}", title, problem, teller, len(members), named)
        for index, (crew, budget) in enumerate(members):
            sheet.crew(index, crew, budget, by_crew[crew.code])
        blocks.append(sheet.finish())
    return tuple(blocks)


def _uncovered_rows(trips: Sequence[TripSheet]) -> list[list[TripSheet]]:
    rows: list[list[TripSheet]] = []
    for trip in trips:
        midnight = trip.sign_on_min // DAY_MIN * DAY_MIN
        free = (r for r in rows if r[-1].sign_on_min < midnight and r[-1].sign_off_min < trip.sign_on_min)
        if (row := next(free, None)) is None:
            rows.append([trip])
        else:
            row.append(trip)
    return rows


class _Sheet:
    def __init__(
        self, key: str, title: str, problem: CrewProblem, teller: TripTeller, rows: int, named: bool
    ) -> None:
        self.problem, self.teller = problem, teller
        self.days = len(month_days(problem.month))
        self.left = 150 if named else 76
        self.day_width = (RIGHT - self.left) / self.days
        self.bottom = HEADER_HEIGHT + ROW_HEIGHT * rows
        self.canvas = Canvas(key, title, self.bottom + LEGEND_HEIGHT)
        self.absent: Look = {"fill": self.canvas.hatching("absent", style.PALE_AMBER)}
        self.day_off_sign = day_off_sign()
        self.absence_signs = absence_signs()
        self.absences_drawn: set[str] = set()
        self._header()
        for index in range(rows + 1):
            y = self._top(index)
            self.canvas.line((0, y), (self.canvas.width, y), stroke="#b9c0c9", stroke_width=0.5)

    def _x(self, minute: float) -> float:
        return self.left + self.day_width * min(max(minute / DAY_MIN, 0), self.days)

    def _top(self, index: int) -> float:
        return HEADER_HEIGHT + ROW_HEIGHT * index

    def _header(self) -> None:
        canvas = self.canvas
        canvas.text(4, 24, gettext("Crew"), fill=style.MUTED)
        for index in range(self.days):
            day, x = self.problem.month + timedelta(days=index), self._x(index * DAY_MIN)
            if day in self.problem.non_working_days:
                canvas.rect(x, 1, self.day_width, HEADER_HEIGHT - 1, fill=style.PALE_RED)
            canvas.centred(x + self.day_width / 2, 13, str(day.day), font_size=10, font_weight="bold")
            canvas.centred(x + self.day_width / 2, 25, str(WEEKDAYS_ABBR[day.weekday()]), font_size=8)
            canvas.line(
                (x, 1),
                (x, self.bottom),
                stroke=style.GRID if day.weekday() else style.MUTED,
                stroke_width=0.6,
            )
        canvas.line((RIGHT, 1), (RIGHT, self.bottom), stroke=style.MUTED, stroke_width=0.6)
        totals = pgettext("short", "Hours"), pgettext("short", "Nights"), pgettext("short", "Off")
        for edge, heading in zip(TOTAL_EDGES, totals, strict=True):
            canvas.text(edge, 24, heading, fill=style.MUTED, font_size=8, text_anchor="end")

    def crew(self, index: int, crew: Crew, budget: TimeBudget, trips: Sequence[TripSheet]) -> None:
        canvas, top = self.canvas, self._top(index)
        self._name(top, crew, budget)
        signed_on = {self._day_of(trip) for trip in trips}
        for day, kind in absence_days(self.problem, crew.code).items():
            self.absences_drawn.add(kind)
            self._cell(top, day, self.absent, self.absence_signs[kind], day in signed_on)
        for day in map(self._index_of, budget.days_off):
            self._cell(top, day, DAY_OFF, self.day_off_sign, day in signed_on)
        self._trips(index, trips)
        totals = format_duration(budget.work_min), str(len(budget.night_days)), str(len(budget.days_off))
        for edge, total in zip(TOTAL_EDGES, totals, strict=True):
            canvas.text(edge, top + 13.5, total, text_anchor="end")

    def no_crew(self, index: int, trips: Sequence[TripSheet]) -> None:
        self.canvas.text(4, self._top(index) + 13.5, gettext("no crew"), fill=style.RED)
        self._trips(index, trips)

    def _index_of(self, day: date) -> int:
        return (day - self.problem.month).days

    def _day_of(self, trip: TripSheet) -> int:
        return min(max(trip.sign_on_min // DAY_MIN, 0), self.days - 1)

    def _name(self, top: float, crew: Crew, budget: TimeBudget) -> None:
        canvas = self.canvas
        code = clip_text(crew.code, 10, self.left - 8)
        indent = max(text_width(code, 10) + 9, 32)
        with canvas.item(self.teller.crew_details(crew, budget), crew=crew.code):
            canvas.rect(0, top + 1, self.left - 1, ROW_HEIGHT - 2, fill="#fff")
            canvas.text(4, top + 13.5, code, font_weight="bold")
            people = [name for name in (crew.driver, crew.assistant) if name]
            for line, name in enumerate(people if self.left - indent > 30 else ()):
                y = top + (8.5 + 8.5 * line if len(people) > 1 else 13)
                canvas.text(indent, y, clip_text(name, 7.5, self.left - indent - 2), font_size=7.5)

    def _cell(self, top: float, day: int, look: Look, sign: str, signs_on: bool) -> None:
        if 0 <= day < self.days:
            x = self._x(day * DAY_MIN)
            self.canvas.rect(x + 0.4, top + 0.4, self.day_width - 0.8, ROW_HEIGHT - 0.8, **look)
            if signs_on:  # later that day, so the corner is free
                self.canvas.text(x + 2, top + 18, sign, font_size=7.5, font_weight="bold")
            else:
                self.canvas.centred(x + self.day_width / 2, top + 13.5, sign, font_weight="bold")

    def _trips(self, index: int, trips: Sequence[TripSheet]) -> None:
        """A day's cell shows its first sign-on, and a plus if another follows."""
        canvas, top = self.canvas, self._top(index)
        days = [self._day_of(trip) for trip in trips]
        for place, (sheet, day) in enumerate(zip(trips, days, strict=True)):
            with canvas.item(
                self.teller.details(sheet), trip=sheet.trip.code, trip_crew=sheet.trip.crew or None
            ):
                if days.index(day) == place:
                    x, more = self._x((day + 0.5) * DAY_MIN), days.count(day) > 1
                    canvas.centred(
                        x, top + 9.5, format_clock(sheet.sign_on_min) + "+" * more, font_size=7 if more else 8
                    )
                self._bars(sheet, top + ROW_HEIGHT - BAR_HEIGHT - 2.5)

    def _bars(self, sheet: TripSheet, y: float) -> None:
        middle = y + BAR_HEIGHT / 2
        self.canvas.line((self._x(sheet.sign_on_min), middle), (self._x(sheet.sign_off_min), middle), **AWAY)
        for start, end, look in self._spans(sheet):
            if (width := self._x(end) - self._x(start)) > 0:
                self.canvas.rect(self._x(start), y, max(width, 0.8), BAR_HEIGHT, **look)

    def _spans(self, sheet: TripSheet) -> Iterator[tuple[int, int, Look]]:
        rules = self.problem.rules
        opens = rules.night_start_min - (DAY_MIN if rules.night_start_min > rules.night_end_min else 0)
        for start, end in sheet.stretches:
            yield start, end, WORK
            for midnight in (day * DAY_MIN for day in sheet.night_days):
                yield max(start, midnight + opens), min(end, midnight + rules.night_end_min), NIGHT
        for leg in sheet.trip.legs:
            if leg.role == "ride":
                yield leg.sign_on_min, leg.sign_off_min, RIDE

    def finish(self) -> Chart:
        names = absence_names()
        self.canvas.legend(
            {
                gettext("Work, under its sign-on time"): WORK,
                gettext("Night work"): NIGHT,
                gettext("Riding"): RIDE,
                gettext("Turnaround rest"): AWAY,
                gettext("Day off"): {**DAY_OFF, "sign": self.day_off_sign},
                **{
                    names[kind]: {**self.absent, "sign": sign}
                    for kind, sign in self.absence_signs.items()
                    if kind in self.absences_drawn
                },
            }
        )
        return self.canvas.chart()
