"""Line capacity in pairs of trains a day, and carrying capacity, from a train's runs in both directions."""

import math
from dataclasses import dataclass

import numpy as np

from traction.equilibrium import START_MIN, STOP_MIN
from traction.findings import require_between
from traction.line import Line
from traction.motion import Journey, Method, run_train
from traction.motion.run import USUAL_METHOD
from traction.stretch_times import StretchTime, stretch_times
from traction.train import Train
from traction.wagons import PASSENGER_LOAD_T, USUAL_TARE_T
from traction.working import Working

__all__ = ["Capacity", "CapacityRules", "Direction", "LineCapacity", "StretchPeriod", "line_capacity"]

DAY_MIN = 1440
BLOCKS_BETWEEN_TRAINS = 3


@dataclass(frozen=True)
class CapacityRules:
    """`other_trains` are pairs a day with their removal coefficient. With no headway, the run gives it."""

    window_min: float = 120
    reliability: float = 0.95
    headway_min: float | None = None
    block_m: float = 2000
    station_interval_min: float = 3
    other_trains: tuple[tuple[float, float], ...] = ()

    def __post_init__(self) -> None:
        require_between(0, 720, window_min=self.window_min, station_interval_min=self.station_interval_min)
        require_between(0.1, 1, reliability=self.reliability)
        require_between(1, DAY_MIN, headway_min=self.headway_min)
        require_between(100, 50_000, block_m=self.block_m)


@dataclass(frozen=True)
class Direction:
    line: Line
    train: Train
    method: Method = USUAL_METHOD


@dataclass(frozen=True)
class StretchPeriod:
    """What one pair of trains takes of a single-track stretch."""

    name: str
    length_m: float
    out_min: float
    back_min: float
    additions_min: float
    intervals_min: float

    @property
    def period_min(self) -> float:
        return self.out_min + self.back_min + self.additions_min + self.intervals_min


@dataclass(frozen=True)
class Capacity:
    limiting_stretch: str  # empty where the headway was given
    period: Working
    pairs: Working
    freight_pairs: Working
    carrying: Working

    @property
    def workings(self) -> tuple[Working, ...]:
        return self.period, self.pairs, self.freight_pairs, self.carrying


@dataclass(frozen=True)
class LineCapacity:
    single: Capacity
    double: Capacity
    stretches: tuple[StretchPeriod, ...]
    net_mass_t: float


def line_capacity(
    out: Direction, back: Direction, rules: CapacityRules, ends: tuple[str, str] = ("", "")
) -> LineCapacity:
    """Trains cross at the halts that both directions have."""
    stretches = _stretch_periods(out, back, rules, ends)
    worst = max(stretches, key=lambda stretch: stretch.period_min)
    parts = {"t′": worst.out_min, "t″": worst.back_min, "t_рз": worst.additions_min, "τ": worst.intervals_min}
    period = Working("single_track_period", "T", "t′ + t″ + t_рз + τ", parts, worst.period_min, "min")
    if rules.headway_min:
        place, headway = (
            "",
            Working("given_headway", "T", "I", {"I": rules.headway_min}, rules.headway_min, "min"),
        )
    else:
        headways = _headway(out, rules, ends), _headway(back, rules, (ends[1], ends[0]))
        place, headway = max(headways, key=lambda found: found[1].result)
    net_t = net_mass_t(out.train)
    single, double = capacity_of(worst.name, period, net_t, rules), capacity_of(place, headway, net_t, rules)
    return LineCapacity(single, double, stretches, net_t)


def capacity_of(place: str, period: Working, net_t: float, rules: CapacityRules) -> Capacity:
    exact = pairs_a_day(period.result, rules)
    removed = sum(pairs * coefficient for pairs, coefficient in rules.other_trains)
    pairs, freight = math.floor(exact + 1e-9), max(0, math.floor(exact - removed + 1e-9))
    day = {"t_ок": rules.window_min, "α": rules.reliability, "T": period.result}
    formula = "(1440 − t_ок)·α / T"
    less_others = f"max(0, ⌊{formula} − Σε·N⌋)", {**day, "Σε·N": removed}
    carried = "365·N_гр·Q_н / 10⁶", {"N_гр": freight, "Q_н": net_t}, 365 * freight * net_t / 1e6
    return Capacity(
        place,
        period,
        Working("capacity_pairs", "N", f"⌊{formula}⌋", day, pairs, "pairs/day"),
        Working("capacity_freight_pairs", "N_гр", *less_others, freight, "pairs/day"),
        Working("carrying_capacity", "Г", *carried, "million t/year"),
    )


def pairs_a_day(period_min: float, rules: CapacityRules) -> float:
    return (DAY_MIN - rules.window_min) * rules.reliability / period_min


def net_mass_t(train: Train) -> float:
    tares_t = (g.tare_t or USUAL_TARE_T.get(g.kind, g.gross_t - PASSENGER_LOAD_T) for g in train.wagons)
    return sum(g.count * max(0, g.gross_t - tare_t) for g, tare_t in zip(train.wagons, tares_t, strict=True))


def _stretch_periods(
    out: Direction, back: Direction, rules: CapacityRules, ends: tuple[str, str]
) -> tuple[StretchPeriod, ...]:
    ways = [stretch_times(out.line, out.train, out.method, ends=ends)]
    ways.append(stretch_times(back.line, back.train, back.method, ends=(ends[1], ends[0])))
    names_out, names_back = ([time.end.name for time in way[:-1]] for way in ways)
    shared = [name for name in names_out if name in names_back]
    if shared != [name for name in reversed(names_back) if name in names_out]:
        shared = []
    pairs = list(zip(_between(ways[0], shared), reversed(_between(ways[1], shared)), strict=True))
    return tuple(
        StretchPeriod(
            f"{there.start.name} – {there.end.name}",
            there.end.position_m - there.start.position_m,
            there.passing_min,
            home.passing_min,
            _addition(there, home, index == 0) + _addition(home, there, index == len(pairs) - 1),
            2 * rules.station_interval_min,
        )
        for index, (there, home) in enumerate(pairs)
    )


def _between(times: tuple[StretchTime, ...], halts: list[str]) -> list[StretchTime]:
    """The times with every other halt run through."""
    joined = [times[0]]
    for time in times[1:]:
        if time.start.name in halts:
            joined.append(time)
        else:
            last = joined.pop()
            minutes = last.passing_min + time.passing_min
            joined.append(
                StretchTime(last.start, time.end, minutes, last.start_addition_min, time.stop_addition_min)
            )
    return joined


def _addition(leaving: StretchTime, arriving: StretchTime, is_terminus: bool) -> float:
    """At a crossing one of the two trains stops: whichever loses less. At the route's ends both do."""
    start_min, stop_min = leaving.start_addition_min, arriving.stop_addition_min
    if is_terminus:
        return (START_MIN if start_min is None else start_min) + (STOP_MIN if stop_min is None else stop_min)
    return min((minutes for minutes in (start_min, stop_min) if minutes is not None), default=START_MIN)


def _headway(way: Direction, rules: CapacityRules, ends: tuple[str, str]) -> tuple[str, Working]:
    """The longest that the train takes to clear three block sections, and the stretch on which it does."""
    curve = run_train(way.line, way.train, Journey(None, None), way.method)
    spacing_m = BLOCKS_BETWEEN_TRAINS * rules.block_m + way.train.length_m
    span_m = min(spacing_m, curve.length_m)
    starts_m = np.concatenate((curve.positions_m, curve.positions_m - span_m)).clip(
        0, curve.length_m - span_m
    )
    entry_s, exit_s = (np.interp(m, curve.positions_m, curve.times_s) for m in (starts_m, starts_m + span_m))
    slowest = int((exit_s - entry_s).argmax())
    speed_kmh = 3.6 * span_m / float(exit_s[slowest] - entry_s[slowest])
    middle_m = starts_m[slowest] + span_m / 2
    start, end = next(pair for pair in way.line.stretches(*ends) if pair[1].position_m >= middle_m)
    values = {"l_бл": rules.block_m, "l_п": way.train.length_m, "v": speed_kmh}
    headway = Working("headway", "T", "0.06·(3·l_бл + l_п) / v", values, 0.06 * spacing_m / speed_kmh, "min")
    return f"{start.name} – {end.name}", headway
