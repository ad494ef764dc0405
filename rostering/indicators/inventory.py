"""The inventory fleet: the operating one, with those under repair and in reserve."""

from collections.abc import Sequence
from dataclasses import dataclass

from rostering.indicators.locomotives import round_up
from rostering.working import Working

USUAL_OPERATING_SHARE = 0.70


@dataclass(frozen=True)
class RepairInterval:
    """A kind of repair falls due by distance or by time, whichever comes first. "" is every series."""

    kind: str
    downtime_h: float
    interval_km: float | None = None
    interval_days: float | None = None
    locomotive_class: str = ""


def inventory_by_share(fleet: float, operating_share: float) -> Working:
    values = {"M": fleet, "α": operating_share}
    return Working("inventory_fleet", "M_inv", "⌈M / α⌉", values, round_up(fleet / operating_share), "")


def inventory_by_repairs(
    series: str, fleet: float, run_km_day: float | None, cycle: Sequence[RepairInterval]
) -> list[Working]:
    """Empty if the cycle says nothing of the series, or needs a distance that is not known.

    A heavier repair takes the place of a lighter one that falls due with it.
    """
    repairs = {r.kind: r for name in ("", series) for r in cycle if r.locomotive_class == name}.values()
    if not repairs or (run_km_day is None and any(not repair.interval_days for repair in repairs)):
        return []

    def due_a_day(repair: RepairInterval) -> float:
        by_distance = (run_km_day or 0) / repair.interval_km if repair.interval_km else 0
        return max(by_distance, fleet / repair.interval_days if repair.interval_days else 0)

    values: dict[str, float] = {}
    terms, heavier, hours = [], 0.0, 0.0
    for place, repair in enumerate(sorted(repairs, key=lambda r: (due_a_day(r), -r.downtime_h)), 1):
        a_day, heavier = due_a_day(repair) - heavier, due_a_day(repair)
        values |= {f"n_{place}": a_day * 365, f"t_{place}": repair.downtime_h}
        terms.append(f"n_{place}·t_{place}")
        hours += a_day * repair.downtime_h
    in_repair = hours / 24
    return [
        Working("fleet_under_repair", "M_rep", f"({' + '.join(terms)}) / (24·365)", values, in_repair, ""),
        Working(
            "inventory_fleet",
            "M_inv",
            "⌈M + M_rep⌉",
            {"M": fleet, "M_rep": in_repair},
            round_up(fleet + in_repair),
            "",
        ),
    ]


def sum_of(key: str, symbol: str, parts: Sequence[float]) -> Working:
    values = {f"{symbol.partition('_')[0]}_{place}": part for place, part in enumerate(parts, 1)}
    return Working(key, symbol, " + ".join(values), values, sum(parts), "")
