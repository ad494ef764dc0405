"""The turnaround graph: a 24-hour row for each day of each locomotive."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from django.utils.translation import gettext, pgettext

from depot.charts import style
from depot.charts.plan_words import PlanDays, StationNames, is_even, part_title, task_names
from depot.charts.svg import LEGEND_HEIGHT, Canvas, Look, clip_text, split_evenly, text_width
from depot.charts.task_details import TaskTeller, ToldTask
from depot.document import Chart, Note
from depot.language import format_duration
from rostering.data.timetable import DAY_MIN, Timetable
from rostering.data.turnaround import Rotation, Turnaround

__all__ = ["turnaround_graph"]

MOST_ROWS = 504  # 72 locomotives for a week
ROWS_A_SHEET = 21
ROW_HEIGHT, BAR_HEIGHT, HEADER_HEIGHT = 27, 14, 22
LEFT, RIGHT = 92, 1046
RULES = {"rotation": (style.INK, 1.5), "locomotive": ("#aab1bb", 0.7), "day": (style.GRID, 0.4)}


@dataclass
class Row:
    locomotive: str
    remark: str  # the day, or the series
    details: str
    starts: Literal["rotation", "locomotive", "day"]
    pieces: list[tuple[int, int, ToldTask]] = field(default_factory=list)  # may pass the day's edges


def turnaround_graph(
    timetable: Timetable, turnaround: Turnaround, stations: StationNames
) -> tuple[Chart | Note, ...]:
    """Sheets of the graph, after a note if it is too large to draw whole."""
    teller, period = TaskTeller(timetable, stations), PlanDays(timetable)
    rows: list[Row] = []
    drawn = 0
    for number, rotation in enumerate(turnaround.rotations, start=1):
        for days in _locomotive_rows(period, rotation, number, drawn, teller):
            if rows and len(rows) + len(days) > MOST_ROWS:
                text = gettext(
                    "Locomotives drawn: {shown} of {total}. The workbook lists the work of them all."
                )
                return (Note(text.format(shown=drawn, total=turnaround.fleet)), *_sheets(rows))
            rows += days
            drawn += 1
    return _sheets(rows)


def _locomotive_rows(
    period: PlanDays, rotation: Rotation, number: int, before: int, teller: TaskTeller
) -> Iterator[list[Row]]:
    """Each locomotive's rows. In a cycle, work past the last row comes round to the first."""
    cyclic, days = period.is_cyclic, range(period.count)
    if not cyclic:
        starts = [task.start_min // DAY_MIN for task in rotation.tasks]
        days = range(min([0, *starts]), max([days[-1], *starts]) + 1)
    details = f"{gettext('Rotation {number}').format(number=number)}\n{rotation.locomotive_class}".strip()
    rows = [
        Row(
            rotation.locomotive or str(before + index + 1),
            _remark(period, rotation, day),
            details,
            "day" if day != days[0] else "locomotive" if index else "rotation",
        )
        for index in range(rotation.locomotives)
        for day in days
    ]
    for told in teller.tell_rotation(rotation):
        start, end = told.task.start_min, told.task.end_min
        for day in range(start // DAY_MIN, max(start, end - 1) // DAY_MIN + 1):
            if cyclic or day in days:
                midnight = day * DAY_MIN
                rows[(day - days[0]) % len(rows)].pieces.append((start - midnight, end - midnight, told))
    for first in range(0, len(rows), len(days)):
        yield rows[first : first + len(days)]


def _remark(period: PlanDays, rotation: Rotation, day: int) -> str:
    """The day, and on a locomotive's first row its series, unless a date takes the room."""
    series = rotation.locomotive_class if day == 0 and not period.first_day else ""
    return f"{period.name(day)} {series}".strip()


def _sheets(rows: Sequence[Row]) -> tuple[Chart, ...]:
    sheets = split_evenly(rows, ROWS_A_SHEET)
    return tuple(
        _Sheet(part, len(sheets), sheet_rows).draw() for part, sheet_rows in enumerate(sheets, start=1)
    )


def _x(minute: float) -> float:
    return LEFT + (RIGHT - LEFT) * min(max(minute, 0), DAY_MIN) / DAY_MIN


class _Sheet:
    def __init__(self, part: int, parts: int, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.bottom = HEADER_HEIGHT + ROW_HEIGHT * len(rows)
        title = part_title(gettext("Turnaround graph"), part, parts)
        self.canvas = canvas = Canvas(f"turnaround_graph_{part}", title, self.bottom + LEGEND_HEIGHT)
        edge = {"stroke": style.INK, "stroke_width": 0.7}
        self.looks: dict[str, Look] = {
            "lead": {"fill": style.PALE_BLUE, **edge},
            "even": {"fill": "#fff", **edge},
            "second": {"fill": style.PALE_PURPLE, **edge, "stroke_width": 1.8},
            "pusher": {"fill": style.PALE_GREEN, **edge, "stroke_width": 1.8, "stroke_dasharray": "7 2"},
            "light": {
                "fill": style.PALE_RED,
                "stroke": style.RED,
                "stroke_width": 1.2,
                "stroke_dasharray": "3 2",
            },
            "dead": {"fill": style.PALE_GREY, **edge, "stroke_width": 1.2, "stroke_dasharray": "1 2"},
            "service": {"fill": canvas.hatching("service", style.PALE_AMBER), **edge},
            "repair": {"fill": canvas.hatching("repair", style.PALE_GREY, crossed=True), **edge},
        }
        self.signs = {"service": pgettext("short", "Svc"), "repair": task_names()["repair"]}

    def draw(self) -> Chart:
        self._grid()
        for index, row in enumerate(self.rows):
            self._row(row, HEADER_HEIGHT + ROW_HEIGHT * index)
        used = {"lead", "even", *(told.look for row in self.rows for _, _, told in row.pieces)}
        names = {**task_names(), "lead": gettext("Odd train"), "even": gettext("Even train")}
        self.canvas.legend({names[name]: look for name, look in self.looks.items() if name in used})
        return self.canvas.chart()

    def _grid(self) -> None:
        canvas = self.canvas
        canvas.text(6, 15, gettext("Locomotive"), fill=style.MUTED)
        canvas.text(canvas.width - 4, 15, pgettext("short", "Runs"), fill=style.MUTED, text_anchor="end")
        for hour in range(25):
            x = _x(hour * 60)
            colour = style.GRID if hour % 6 else style.MUTED
            canvas.line((x, HEADER_HEIGHT - 3), (x, self.bottom), stroke=colour, stroke_width=0.6)
            canvas.centred(x, 15, str(hour), font_size=10)
        canvas.line((0, self.bottom), (canvas.width, self.bottom), stroke=style.MUTED, stroke_width=0.6)

    def _row(self, row: Row, top: float) -> None:
        canvas = self.canvas
        colour, weight = RULES[row.starts]
        canvas.line((0, top), (canvas.width, top), stroke=colour, stroke_width=weight)
        with canvas.item(row.details):
            canvas.text(
                6, top + 12, clip_text(row.locomotive, 10, LEFT - 12), font_size=10, font_weight="bold"
            )
            if row.remark:
                canvas.text(6, top + 23, clip_text(row.remark, 9, LEFT - 10), fill=style.MUTED)
        pieces = sorted(row.pieces, key=lambda piece: piece[:2])
        self._stands(pieces, top)
        free_x = 0.0
        for start, end, told in pieces:
            with canvas.item(told.details, **told.data):
                free_x = self._bar(start, end, told, top, free_x)
        running = sum(
            min(end, DAY_MIN) - max(start, 0) for start, end, told in pieces if told.look not in self.signs
        )
        canvas.text(canvas.width - 4, top + 20, format_duration(running), text_anchor="end")

    def _stands(self, pieces: Sequence[tuple[int, int, ToldTask]], top: float) -> None:
        """A line between the bars, with the station over it where there is room."""
        y = top + ROW_HEIGHT - 3 - BAR_HEIGHT / 2
        self.canvas.line((LEFT, y), (RIGHT, y), stroke=style.MUTED, stroke_width=0.8)
        if not pieces:
            return
        ends = [0, *(end for _, end, _ in pieces)]
        starts = [*(start for start, _, _ in pieces), DAY_MIN]
        places = [pieces[0][2].task.origin, *(told.task.destination for _, _, told in pieces)]
        for end, start, station in zip(ends, starts, places, strict=True):
            if text_width(station, 8) + 3 < _x(start) - _x(end):
                self.canvas.centred(
                    (_x(start) + _x(end)) / 2, y - 2.5, station, font_size=8, fill=style.MUTED
                )

    def _bar(self, start: int, end: int, told: ToldTask, top: float, free_x: float) -> float:
        """Returns the x from which there is still room for writing over the bars."""
        canvas, task = self.canvas, told.task
        left, width, y = _x(start), max(_x(end) - _x(start), 1), top + ROW_HEIGHT - 3 - BAR_HEIGHT
        look = "even" if told.look == "lead" and is_even(task.number) else told.look
        canvas.rect(left, y, width, BAR_HEIGHT, **self.looks[look])
        centre = left + width / 2
        if look in self.signs:
            label = f"{self.signs[look]} {task.origin}"
            if text_width(label, 8) < width:
                canvas.centred(centre, y - 2, label, font_size=8)
            return free_x
        labels = (f"{task.number} {task.origin}–{task.destination}", task.number)
        inside = next((label for label in labels if text_width(label, 9.5) + 2 <= width), None)
        if inside is None:
            half = text_width(task.number, 7) / 2
            if centre - half < free_x:
                return free_x
            canvas.centred(centre, y - 2, task.number, font_size=7)
            return centre + half + 2
        canvas.centred(centre, y + 10.5, inside, font_size=9.5)
        if start >= 0 and left >= free_x:
            canvas.text(left, y - 2, f"{start % 60:02}", font_size=8)
        if end <= DAY_MIN and width > 22:
            canvas.text(left + width, y - 2, f"{end % 60:02}", font_size=8, text_anchor="end")
        return left + width
