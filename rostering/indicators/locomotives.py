"""The indicators of the locomotives' work, from its sums."""

import math
from collections.abc import Iterator

from rostering.indicators.tally import Tally
from rostering.working import Working

MONTH_DAYS = 30.4
YEAR_DAYS = 365
USUAL_LIGHT_SHARE = 0.05


def round_up(count: float) -> int:
    """To whole locomotives or crews, but not for the last binary digit of a quotient."""
    return math.ceil(round(count, 9))


def locomotive_workings(tally: Tally, days: float, speed_factor: float, whole_fleet: bool) -> list[Working]:
    """`tally` covers `days`. An arm's fleet is not whole, since arms share their locomotives."""
    if tally.locomotive_min <= 0:
        return []
    pairs = (tally.trains if whole_fleet else tally.legs) / days / 2
    workings = list(_fleet(tally, days, pairs, whole_fleet))
    fleet = workings[-1].result
    if tally.hauling_km and not tally.unmeasured_legs:
        workings += _runs(tally, days, pairs, fleet)
        workings += _speeds(tally, days, speed_factor)
    return [*workings, *_day_split(tally, days), *_consumption(tally, days)]


def _fleet(tally: Tally, days: float, pairs: float, whole: bool) -> Iterator[Working]:
    hours = {
        "t_run": (tally.hauling_min + tally.light_min) / 60 / days,
        "t_stand": (tally.servicing_min + tally.waiting_min) / 60 / days,
    }
    formula, values = "(t_run + t_stand) / 24", hours
    if pairs:
        turnaround_h = sum(hours.values()) / pairs
        yield Working("pairs_a_day", "N", "n / 2", {"n": 2 * pairs}, pairs, "")
        yield Working(
            "full_turnaround_h", "T", "(t_run + t_stand) / N", {**hours, "N": pairs}, turnaround_h, "h"
        )
        yield Working("demand_coefficient", "K", "T / 24", {"T": turnaround_h}, turnaround_h / 24, "")
        formula, values = "N·T / 24", {"N": pairs, "T": turnaround_h}
    fleet = sum(hours.values()) / 24
    yield Working(
        "operating_fleet",
        "M",
        f"⌈{formula}⌉" if whole else formula,
        values,
        round_up(fleet) if whole else fleet,
        "",
    )


def _runs(tally: Tally, days: float, pairs: float, fleet: float) -> Iterator[Working]:
    run_km, hauling_km = tally.train_km / days, tally.hauling_km / days
    daily_km = hauling_km / fleet
    yield Working("locomotive_km_day", "S", "R_loco / M", {"R_loco": hauling_km, "M": fleet}, daily_km, "km")
    if not pairs:
        return
    yield Working("run_km_day", "R", "2·L·N", {"L": run_km / 2 / pairs, "N": pairs}, run_km, "km")
    yield Working("run_km_month", "R_month", f"R·{MONTH_DAYS}", {"R": run_km}, run_km * MONTH_DAYS, "km")
    yield Working("run_km_year", "R_year", f"R·{YEAR_DAYS}", {"R": run_km}, run_km * YEAR_DAYS, "km")
    auxiliary_km = hauling_km - run_km + tally.light_km / days
    share = auxiliary_km / run_km
    if not tally.unmeasured_light_runs:
        yield Working("light_share", "β", "R_aux / R", {"R_aux": auxiliary_km, "R": run_km}, share, "")
    if tally.unweighed_legs:
        return
    gross_tkm, mass_t = tally.gross_tkm / days, tally.gross_tkm / tally.train_km
    yield Working("gross_tkm_day", "A", "R·Q", {"R": run_km, "Q": mass_t}, gross_tkm, "t·km")
    yield Working(
        "gross_tkm_year", "A_year", f"A·{YEAR_DAYS}", {"A": gross_tkm}, gross_tkm * YEAR_DAYS, "t·km"
    )
    yield productivity(daily_km, mass_t, USUAL_LIGHT_SHARE if tally.unmeasured_light_runs else share)


def productivity(daily_km: float, mass_t: float, light_share: float) -> Working:
    values = {"S": daily_km, "Q": mass_t, "β": light_share}
    return Working(
        "productivity_tkm_day", "W", "S·Q / (1 + β)", values, daily_km * mass_t / (1 + light_share), "t·km"
    )


def _speeds(tally: Tally, days: float, speed_factor: float) -> Iterator[Working]:
    if not tally.timetable_min:
        return
    run_km, timetable_h, moving_h = (
        tally.train_km / days,
        tally.timetable_min / 60 / days,
        tally.moving_min / 60 / days,
    )
    speed_kmh = run_km / timetable_h
    yield Working(
        "mean_section_speed_kmh", "v_sec", "R / t_way", {"R": run_km, "t_way": timetable_h}, speed_kmh, "km/h"
    )
    if tally.uncalculated_legs:
        formula, values, technical_kmh = (
            "v_sec / k",
            {"v_sec": speed_kmh, "k": speed_factor},
            speed_kmh / speed_factor,
        )
    else:
        formula, values, technical_kmh = "R / t_move", {"R": run_km, "t_move": moving_h}, run_km / moving_h
    yield Working("mean_technical_speed_kmh", "v_tech", formula, values, technical_kmh, "km/h")


def _day_split(tally: Tally, days: float) -> Iterator[Working]:
    # An open plan's trains may run on past its last midnight, and leave less than no time to wait.
    minutes = {
        ("hauling_h", "haul"): tally.hauling_min,
        ("light_h", "light"): tally.light_min,
        ("servicing_h", "serv"): tally.servicing_min,
        ("waiting_h", "wait"): max(0, tally.waiting_min),
    }
    all_h = sum(minutes.values()) / 60 / days
    for (key, index), part_min in minutes.items():
        symbol, part_h = f"t_{index}", part_min / 60 / days
        values = {symbol: part_h, "t_all": all_h}
        yield Working(key, f"τ_{index}", f"24·{symbol} / t_all", values, 24 * part_h / all_h, "h")


def _consumption(tally: Tally, days: float) -> Iterator[Working]:
    """A day's total is given only if it is known for every train; the rate, over those for which it is."""
    for name, unit, symbol, used, gross_tkm in (
        ("energy_kwh", "kWh", "E", tally.energy_kwh, tally.electric_tkm),
        ("fuel_kg", "kg", "G", tally.fuel_kg, tally.diesel_tkm),
    ):
        if used and not tally.uncalculated_legs:
            values = {f"{symbol}_period": used, "d": days}
            yield Working(f"{name}_day", symbol, f"{symbol}_period / d", values, used / days, unit)
        if gross_tkm:
            values = {symbol: used / days, "A": gross_tkm / days}
            rate = used / gross_tkm * 1e4
            yield Working(f"{name}_per_10k_tkm", symbol.lower(), f"10⁴·{symbol} / A", values, rate, unit)
