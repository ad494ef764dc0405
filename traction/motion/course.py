"""The first stage of a run: the line cut into cells, each of one limit and an evenly changing grade."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from traction.arrays import Floats
from traction.findings import Finding, TractionError
from traction.line import Line
from traction.motion.dynamics import Dynamics
from traction.motion.grades import FeltGrade
from traction.motion.options import FROG_SPEEDS_KMH, Journey, Method, RedSignal, SideTrack, Stop
from traction.motion.stepping import lower_limits

RESOLUTION_M = 1e-4  # edges closer than this are one
DISTANT_SIGNAL_KMH = 60
RED_SIGNAL_KMH, RED_SIGNAL_APPROACH_M = 20, 400
# A descent is run in brake-and-release cycles where it is steeper than the first figure for the second.
CYCLED_DESCENTS = ((4, 10_000), (18, 1000))
GRADE_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Course:
    """Positions are those of the train's reference point. `caps_kmh` and `dwells_s` are at the edges."""

    edges_m: Floats
    start_grades: Floats
    end_grades: Floats
    limits_kmh: Floats
    margins_kmh: Floats
    cycled: np.ndarray
    caps_kmh: Floats
    dwells_s: Floats

    @property
    def cell_count(self) -> int:
        return self.limits_kmh.size

    def cell_at(self, position_m: float) -> int:
        return min(max(int(np.searchsorted(self.edges_m, position_m, "right")) - 1, 0), self.cell_count - 1)


def lay_course(
    line: Line,
    dynamics: Dynamics,
    journey: Journey,
    method: Method,
    *,
    extra_edges_m: Sequence[float] | Floats = (),
    curve_speeds_kmh: Sequence[float] = (),
) -> Course:
    _check_places(line, journey)
    reach_m = method.reach_m(dynamics.length_m) if method.length_at_limits else (0.0, 0.0)
    spans = _limit_spans(line, journey, *reach_m)
    stops = _stops(journey, reach_m[0])
    grade = FeltGrade(line, dynamics.length_m, method, curve_speeds_kmh)
    stops_m = [stop.position_m for stop in stops]
    edges_m = _edges(line.length_m, grade.kinks_m, spans[0], spans[1], stops_m, extra_edges_m)
    grades = grade.over(edges_m)
    margins = dynamics.descent_margins if method.descent_margins else ()
    if margins and grade.is_averaged | bool(line.curves):
        thresholds = [steepness for steepness, _ in (*margins, *CYCLED_DESCENTS)]
        edges_m = _edges(line.length_m, edges_m, _crossings(edges_m, *grades, thresholds))
        grades = grade.over(edges_m)
    limits_kmh = np.full(edges_m.size - 1, dynamics.max_speed_kmh, float)
    lower_limits(limits_kmh, edges_m, _snapped(spans[0]), _snapped(spans[1]), spans[2])
    steepness = GRADE_TOLERANCE - (grades[0] + grades[1]) / 2
    cycled = (
        _cycled(edges_m, steepness) if margins and method.brake_cycles else np.zeros(steepness.size, bool)
    )
    margins_kmh = np.minimum(_margins(steepness, margins), limits_kmh / 2) * ~cycled
    return Course(edges_m, *grades, limits_kmh, margins_kmh, cycled, *_edge_rules(edges_m, stops, journey))


def _check_places(line: Line, journey: Journey) -> None:
    places: list[Stop | SideTrack | RedSignal] = [*journey.stops, *journey.side_tracks, *journey.red_signals]
    for place in places:
        if not 0 <= place.position_m <= line.length_m + RESOLUTION_M:
            raise TractionError(
                Finding("place_off_the_line", limit=line.length_m / 1000, actual=place.position_m / 1000)
            )


def _limit_spans(line: Line, journey: Journey, ahead_m: float, behind_m: float) -> Floats:
    """Rows of starts, ends and speeds: where the reference point is while each limit binds."""
    limits = line.limits_kmh
    bounds = np.concatenate(([0], np.flatnonzero(limits[1:] != limits[:-1]) + 1, [limits.size]))
    spans = np.array(
        (line.edges_m[bounds[:-1]] - ahead_m, line.edges_m[bounds[1:]] + behind_m, limits[bounds[:-1]])
    )
    others = [(r.start_m - ahead_m, r.end_m + behind_m, r.speed_kmh) for r in line.restrictions]
    for track in journey.side_tracks:
        entry_m, exit_m = track.position_m - track.switch_m, track.position_m + track.switch_m
        others.append((entry_m - ahead_m, exit_m + behind_m, FROG_SPEEDS_KMH[track.frog]))
    for signal in journey.red_signals:
        stop_m = signal.position_m - ahead_m
        others.append((stop_m - signal.block_m, stop_m, DISTANT_SIGNAL_KMH))
        others.append((stop_m - RED_SIGNAL_APPROACH_M, stop_m, RED_SIGNAL_KMH))
    return np.ascontiguousarray(np.hstack((spans, np.array(others).T))) if others else spans


def _stops(journey: Journey, ahead_m: float) -> list[Stop]:
    at_signals = (Stop(max(0, signal.position_m - ahead_m), signal.wait_s) for signal in journey.red_signals)
    return [*journey.stops, *at_signals]


def _snapped(positions_m: Floats) -> Floats:
    return np.rint(positions_m / RESOLUTION_M) * RESOLUTION_M


def _edges(length_m: float, *positions_m: Sequence[float] | Floats) -> Floats:
    edges = _snapped(np.concatenate(((0.0, length_m), *positions_m)).clip(0, length_m))
    edges.sort()
    return edges[np.concatenate(([True], edges[1:] > edges[:-1]))]


def _crossings(edges_m: Floats, starts: Floats, ends: Floats, steepnesses: Sequence[float]) -> Floats:
    """Where the felt grade passes each of these descents."""
    grades = -np.array(steepnesses, float)[:, None]
    which, cells = np.nonzero((starts - grades) * (ends - grades) < -(GRADE_TOLERANCE**2))
    part = (grades[which, 0] - starts[cells]) / (ends[cells] - starts[cells])
    return edges_m[cells] + part * (edges_m[cells + 1] - edges_m[cells])


def _margins(steepness: Floats, margins: Sequence[tuple[float, float]]) -> Floats:
    speeds_kmh = np.array([0.0, *(margin_kmh for _, margin_kmh in margins)])
    return speeds_kmh[np.searchsorted([start for start, _ in margins], steepness)]


def _cycled(edges_m: Floats, steepness: Floats) -> np.ndarray:
    cycled = np.zeros(steepness.size, bool)
    for least_steepness, least_length_m in CYCLED_DESCENTS:
        is_steep = np.concatenate(([False], steepness > least_steepness + 2 * GRADE_TOLERANCE, [False]))
        bounds = np.flatnonzero(is_steep[1:] != is_steep[:-1]).reshape(-1, 2)
        for first, end in bounds[edges_m[bounds[:, 1]] - edges_m[bounds[:, 0]] > least_length_m]:
            cycled[first:end] = True
    return cycled


def _edge_rules(edges_m: Floats, stops: Sequence[Stop], journey: Journey) -> tuple[Floats, Floats]:
    caps_kmh, dwells_s = np.full(edges_m.size, np.inf), np.zeros(edges_m.size)
    if journey.end_speed_kmh is not None:
        caps_kmh[-1] = journey.end_speed_kmh
    for stop in stops:
        edge = min(int(np.searchsorted(edges_m, stop.position_m - RESOLUTION_M / 2)), edges_m.size - 1)
        caps_kmh[edge] = 0
        dwells_s[edge] += stop.dwell_s
    return caps_kmh, dwells_s
