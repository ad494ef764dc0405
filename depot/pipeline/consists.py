"""The scenario's consists and series as the trains of `traction`."""

from collections.abc import Sequence

from django.utils.translation import gettext_lazy as _

from depot.pipeline.lines import Route
from depot.scenario import Issue, Scenario, ScenarioError, worded
from depot.scenario.tables.stock import ConsistRow, series_of
from traction.catalogue import Series
from traction.resistance import Conditions
from traction.train import Train
from traction.wagons import WagonGroup

__all__ = ["conditions_on", "consist_names", "require_series", "series_of", "train_of"]


def consist_names(scenario: Scenario) -> tuple[str, ...]:
    return tuple(dict.fromkeys(row.consist for row in scenario.consists))


def require_series(scenario: Scenario, name: str) -> Series:
    series = series_of(scenario, name)
    if series is None:
        message = _("Neither the catalogue nor this table has the series {series}.")
        raise ScenarioError([Issue("series", message=worded(message, series=name))])
    return series


def conditions_on(scenario: Scenario, route: Route | None) -> Conditions:
    """The scenario's weather on the route's track. With no route, the track is jointed."""
    settings = scenario.settings
    jointed_share = route.jointed_share if route else 1
    return Conditions(jointed_share, settings.resistance_rules, settings.temperature_c, settings.wind_factor)


def train_of(
    scenario: Scenario,
    consist: str,
    route: Route | None = None,
    locomotives: int = 1,
    pushers: Sequence[str] = (),
) -> Train:
    """At the head, the consist's `units` or `locomotives`, whichever is more. `pushers` are series' names."""
    rows = [row for row in scenario.consists if row.consist == consist]
    if not rows:
        message = _("There is no consist {consist}.")
        raise ScenarioError([Issue("consists", message=worded(message, consist=consist))])
    units = max(locomotives, *(row.units for row in rows))
    names = [rows[0].locomotive] * units + list(pushers)
    is_pneumatic = all(row.brake_control == "pneumatic" for row in rows)
    return Train(
        locomotives=tuple(require_series(scenario, name) for name in names),
        wagons=tuple(_wagon_group(row) for row in rows if row.count),
        conditions=conditions_on(scenario, route),
        speed_limit_kmh=min((row.max_speed_kmh for row in rows if row.max_speed_kmh), default=None),
        brake_ratio=_brake_ratio(rows),
        brake_control="pneumatic" if is_pneumatic else "electro-pneumatic",
        name=consist,
    )


def _wagon_group(row: ConsistRow) -> WagonGroup:
    return WagonGroup(
        row.wagon,
        row.count,
        row.gross_t or 0,
        row.wagon_length_m,
        row.shoes,
        row.tare_t,
        row.brake_setting,
        row.body,
    )


def _brake_ratio(rows: list[ConsistRow]) -> float | None:
    """The mean by mass of those that are given; so one row's figure serves the whole consist."""
    given = [(row.brake_ratio, row.count * (row.gross_t or 0) or 1e-9) for row in rows if row.brake_ratio]
    return (
        round(sum(ratio * mass for ratio, mass in given) / sum(mass for _, mass in given), 9)
        if given
        else None
    )
