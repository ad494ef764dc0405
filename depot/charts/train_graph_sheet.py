"""Draws one sheet of the train graph. Each station is a band, in which its links are brackets."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.utils.translation import gettext, pgettext

from depot.charts import style
from depot.charts.graph_lines import GraphLine
from depot.charts.plan_words import StationNames, is_even, task_names
from depot.charts.svg import LEGEND_HEIGHT, Canvas, Look, clip_text, text_width
from depot.charts.task_details import ToldTask
from depot.charts.train_path import Call, clipped, path_of
from depot.document import Chart
from depot.language import format_number

# By a section's ends: the name of each intermediate station, and the share of the way at which it lies.
Halts = Mapping[tuple[str, str], Sequence[tuple[str, float]]]

LEFT, RIGHT, TOP = 112, 1088, 22
LANE_HEIGHT, LEAST_BAND, MOST_BAND = 7.0, 24.0, 90.0
MOST_GAP, LEAST_GAP_SHARE = 260, 0.35
LABEL_REACH, NAME_LETTERS, HALT_NAME_HEIGHT = 80, 14, 9
LOOKS: dict[str, Look] = {
    "lead": {"stroke": style.BLUE, "stroke_width": 0.9},
    "even": {"stroke": style.INK, "stroke_width": 0.9},
    "light": {"stroke": style.RED, "stroke_width": 1.3, "stroke_dasharray": "6 3"},
    "unhauled": {"stroke": style.RED, "stroke_width": 2.6, "stroke_dasharray": "2 3"},
    "link": {"stroke": style.MUTED, "stroke_width": 0.8},
    "service": {"stroke": style.AMBER, "stroke_width": 2.2},
}


@dataclass(frozen=True)
class Stand:
    station: str
    start_min: int
    end_min: int
    came_from: str
    goes_to: str
    serviced: bool
    details: str


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    size: float
    angle: float = 0
    colour: object = style.INK

    def touches(self, other: "Label") -> bool:
        """Measured along and across this label: its neighbours lie much the same way."""
        dx, dy, cos, sin = other.x - self.x, other.y - self.y, math.cos(self.angle), math.sin(self.angle)
        if abs(dy * cos - dx * sin) >= (self.size + other.size) / 2 + 0.5:
            return False
        widths = text_width(self.text, self.size) + text_width(other.text, other.size)
        return abs(dx * cos + dy * sin) < widths / 2 + 1.5


def _lanes(stands: Sequence[Stand]) -> list[tuple[Stand, int]]:
    """Stands that overlap in time get different lanes."""
    free_from: list[int] = []
    placed = []
    for stand in sorted(stands, key=lambda stand: stand.start_min):
        lane = next((lane for lane, free in enumerate(free_from) if free < stand.start_min), len(free_from))
        free_from[lane : lane + 1] = [stand.end_min]
        placed.append((stand, lane))
    return placed


class TrainGraphSheet:
    def __init__(
        self, key: str, title: str, line: GraphLine, names: StationNames, start: int, end: int
    ) -> None:
        self.line, self.names, self.start, self.end = line, names, start, end
        self.canvas = Canvas(key, title, style.WIDE_PAGE_HEIGHT)
        self.order = {station: index for index, station in enumerate(line.stations)}
        self.bands: dict[str, tuple[float, float]] = {}
        self.halt_heights: dict[str, list[float]] = defaultdict(list)  # by name
        self.labels: dict[int, list[Label]] = defaultdict(list)  # written last, over the lines

    def draw(self, runs: Sequence[tuple[ToldTask, int]], stands: Sequence[Stand], halts: Halts) -> Chart:
        """Each run comes with the minutes that bring it into the sheet's hours."""
        lanes = {code: _lanes([s for s in stands if s.station == code]) for code in self.line.stations}
        counts = {code: max((lane + 1 for _, lane in placed), default=0) for code, placed in lanes.items()}
        self._place_stations(counts)
        self._grid()
        for index, (above, below) in enumerate(pairwise(self.line.stations)):
            upwards = [(name, 1 - share) for name, share in reversed(halts.get((below, above), ()))]
            self._section(index, halts.get((above, below), upwards))
        for station, placed in lanes.items():
            for stand, lane in placed:
                self._stand(stand, lane, counts[station])
        for told, shift in runs:
            with self.canvas.item(told.details, **told.data):
                self._run(told, told.task.start_min + shift, told.task.end_min + shift)
        for label in (label for column in self.labels.values() for label in column):
            self.canvas.backed(
                label.x, label.y, label.text, label.size, math.degrees(label.angle), fill=label.colour
            )
        used = {"lead", "even", "link", *(told.look for told, _ in runs)}
        used.update("service" for stand in stands if stand.serviced)
        names = {
            **task_names(),
            "lead": gettext("Odd train"),
            "even": gettext("Even train"),
            "unhauled": gettext("No locomotive"),
            "link": gettext("The locomotive's link"),
        }
        self.canvas.legend({names[name]: look for name, look in LOOKS.items() if name in used})
        return self.canvas.chart()

    def _x(self, minute: float) -> float:
        share = (minute - self.start) / (self.end - self.start)
        return LEFT + (RIGHT - LEFT) * min(max(share, 0), 1)

    def _place_stations(self, lane_counts: dict[str, int]) -> None:
        """Distances are to scale, but that a very short stretch is widened enough to be read."""
        most = min(MOST_BAND, 260 / len(lane_counts))
        heights = [min(max(LANE_HEIGHT * (count + 1), LEAST_BAND), most) for count in lane_counts.values()]
        gaps = [max(gap, LEAST_GAP_SHARE * max(self.line.gaps)) for gap in self.line.gaps]
        room = min(style.WIDE_PAGE_HEIGHT - TOP - LEGEND_HEIGHT - sum(heights), MOST_GAP * len(gaps))
        y = float(TOP)
        for station, height, gap in zip(self.line.stations, heights, [*gaps, 0], strict=True):
            self.bands[station] = (y, y + height)
            y += height + room * gap / sum(gaps)
        self.canvas.height = round(y + LEGEND_HEIGHT)

    def _grid(self) -> None:
        canvas, bottom = self.canvas, self.bands[self.line.stations[-1]][1]
        for station, (top, low) in self.bands.items():
            canvas.rect(
                LEFT, top, RIGHT - LEFT, low - top, fill="#f6f7f9", stroke=style.INK, stroke_width=0.7
            )
            self._name(self.names[station], (top + low) / 2)
            self.halt_heights[self.names[station]].append((top + low) / 2)
        step = 30 if self.end - self.start > 720 else 10
        for minute in range(self.start, self.end + 1, step):
            x = self._x(minute)
            look = {"stroke": style.GRID, "stroke_width": 0.5}
            if minute % 60 == 0:
                look = {"stroke": "#aab1bb", "stroke_width": 0.7}
                canvas.centred(x, 15, str(minute // 60 - self.start // 1440 * 24), font_size=10)
            elif minute % 30 == 0:
                look = {"stroke": "#c2c8d0", "stroke_width": 0.6, "stroke_dasharray": "4 3"}
            canvas.line((x, TOP), (x, bottom), **look)

    def _section(self, index: int, halts: Sequence[tuple[str, float]]) -> None:
        """Its length, and a line for each halt. A name with no room is left to the details."""
        canvas, stations = self.canvas, self.line.stations
        top, bottom = self.bands[stations[index]][1], self.bands[stations[index + 1]][0]
        named_y = top
        for name, share in halts:
            y = top + (bottom - top) * share
            self.halt_heights[name].append(y)
            with canvas.item(name):
                canvas.line((LEFT, y), (RIGHT, y), stroke="#aab1bb", stroke_width=0.5)
                if min(y - named_y, bottom - y) >= HALT_NAME_HEIGHT:
                    named_y, label = y, clip_text(name, 8, LEFT - 26)
                    canvas.text(LEFT - 6, y + 3, label, font_size=8, fill=style.MUTED, text_anchor="end")
        if self.line.in_km:
            length = f"{format_number(round(self.line.gaps[index], 1))} {pgettext('unit', 'km')}"
            if halts:
                canvas.backed(10, (top + bottom) / 2, length, 9, -90, fill=style.MUTED)
            else:
                canvas.text(LEFT - 6, (top + bottom) / 2 + 3, length, fill=style.MUTED, text_anchor="end")

    def _name(self, name: str, y: float) -> None:
        lines = textwrap.wrap(name, NAME_LETTERS, max_lines=3, placeholder="…")
        with self.canvas.item(name):
            for index, line in enumerate(lines):
                line_y = y + 3.5 + 11 * (index - (len(lines) - 1) / 2)
                line = clip_text(line, 10.5, LEFT - 8)
                self.canvas.text(LEFT - 6, line_y, line, font_size=10, font_weight="bold", text_anchor="end")

    def _edge(self, station: str, towards: str) -> float | None:
        """The band's edge that faces another station; None if that is not on the line."""
        if towards not in self.order or towards == station:
            return None
        return self.bands[station][self.order[towards] > self.order[station]]

    def _stand(self, stand: Stand, lane: int, lanes: int) -> None:
        top, bottom = self.bands[stand.station]
        depth = (lane + 1) / (lanes + 1)
        y = (
            bottom - (bottom - top) * depth
            if self.order[stand.station] == 0
            else top + (bottom - top) * depth
        )
        left, right = self._x(stand.start_min), self._x(stand.end_min)
        points = [(left, y), (right, y)]
        if stand.start_min >= self.start and (edge := self._edge(stand.station, stand.came_from)):
            points.insert(0, (left, edge))
        if stand.end_min <= self.end and (edge := self._edge(stand.station, stand.goes_to)):
            points.append((right, edge))
        with self.canvas.item(stand.details):
            self.canvas.line(*points, **LOOKS["link"])
            if stand.serviced:
                self.canvas.line(
                    (left, y), (right, y), stroke=style.AMBER, stroke_width=2.2 if lanes < 20 else 1.3
                )

    def _run(self, told: ToldTask, departure: int, arrival: int) -> None:
        task = told.task
        down = self.order[task.destination] > self.order[task.origin]
        y_from, y_to = self.bands[task.origin][down], self.bands[task.destination][not down]
        calls = [(call, self._height_of(call, y_from, y_to)) for call in told.calls]
        path = path_of((departure, y_from), (max(arrival, departure + 1), y_to), calls)
        points = [(self._x(minute), y) for minute, y in clipped(path, self.start, self.end)]
        first, last = points[0], points[-1]
        look = LOOKS["even" if told.look == "lead" and is_even(task.number) else told.look]
        self.canvas.line(*points, stroke="#fff", stroke_opacity=0, stroke_width=6)  # easier to point at
        self.canvas.line(*points, **look)
        if departure >= self.start:
            self._minutes(departure, first[0] - 6, y_from, below=down)
            for before, after in pairwise(points):
                if before[1] != after[1] and self._number(task.number, before, after, look["stroke"]):
                    break
        if arrival <= self.end:
            self._minutes(arrival, last[0] + 6, y_to, below=not down)

    def _height_of(self, call: Call, y_from: float, y_to: float) -> float:
        """That of the halt's own line: the stations' bands put a longer run out of scale."""
        to_scale = y_from + (y_to - y_from) * call.share
        drawn = (y for y in self.halt_heights[call.halt] if min(y_from, y_to) < y < max(y_from, y_to))
        return min(drawn, key=lambda y: abs(y - to_scale), default=to_scale)

    def _minutes(self, minute: int, x: float, edge: float, below: bool) -> None:
        y = edge + (5 if below else -5)
        if LEFT + 4 < x < RIGHT - 4:
            self._write(Label(f"{minute % 60:02}", x, y, 7))

    def _number(
        self, number: str, first: tuple[float, float], last: tuple[float, float], colour: object
    ) -> bool:
        """On the line, as near its start as there is room, clear of the minutes. False if there is none."""
        angle, length = math.atan2(last[1] - first[1], last[0] - first[0]), math.dist(first, last)
        width = text_width(number, 8)
        nearest = 14 / max(abs(math.sin(angle)), 0.25) + width / 2
        for along in range(int(nearest), int(min(length - width / 2, nearest + 5 * width)), 9):
            x, y = first[0] + along * math.cos(angle), first[1] + along * math.sin(angle)
            if self._write(Label(number, x, y, 8, angle, colour)):
                return True
        return False

    def _write(self, label: Label) -> bool:
        """Where the graph is too dense for a label, it is left to the details."""
        column = int(label.x // LABEL_REACH)
        if any(label.touches(other) for near in (-1, 0, 1) for other in self.labels[column + near]):
            return False
        self.labels[column].append(label)
        return True
