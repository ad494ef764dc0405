"""Turns "this, to that value, there" into changes to a scenario's tables."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from depot.calculations.whatif.traffic import scale_trains, scaled_count
from depot.scenario import TABLES, Change, Scenario, Settings, apply_changes, plain_row, worded
from depot.scenario.cells import CellError, parse_cell
from depot.scenario.headings import find_table, headings_of
from depot.scenario.names import name_key, nearest, with_suggestion
from depot.scenario.tables.base import Column
from depot.scenario.tables.stock import ConsistRow
from depot.scenario.words import Words

MAX_TRAFFIC_FACTOR = 10
ROW_ACTIONS = {"add": "add", "добавить": "add", "remove": "remove", "удалить": "remove"}


@dataclass(frozen=True)
class Move:
    """`where` narrows it: a consist's name for a lever, `column=value` pairs for a table."""

    what: str
    value: str
    where: str = ""


@dataclass(frozen=True)
class Lever:
    """A change that planners ask about, and that touches several cells."""

    label: Words
    russian_key: str
    changes: Callable[[Scenario, Move], list[Change]]


def parse_number(text: str) -> float:
    try:
        number = parse_cell(text, Column(Words("", ""), kind="number", required=True))
    except CellError as error:
        raise ValidationError(error.message) from error
    return float(number)


def _consists(scenario: Scenario, move: Move) -> dict[str, list[ConsistRow]]:
    """The one that the move names, else every freight consist."""
    consists: dict[str, list[ConsistRow]] = {}
    for row in scenario.consists:
        if row.consist == move.where or (not move.where and row.wagon != "passenger"):
            consists.setdefault(row.consist, []).append(row)
    if not consists:
        message = _("There is no consist “{name}”.") if move.where else _("There is no freight consist.")
        raise ValidationError(worded(message, name=move.where))
    return consists


def _mass_t(groups: list[ConsistRow]) -> float:
    return sum(row.count * (row.gross_t or 0) for row in groups)


def _change_mass(scenario: Scenario, move: Move) -> list[Change]:
    """The heaviest wagon group gains or loses wagons, and its load is evened so that the total is exact."""
    extra_t = parse_number(move.value)
    changes = []
    for name, groups in _consists(scenario, move).items():
        heaviest = max(groups, key=lambda row: _mass_t([row]))
        # Groups that are alike in every cell change together, and share the difference.
        group_t = _mass_t([heaviest]) + extra_t / groups.count(heaviest)
        if not heaviest.gross_t or group_t <= 0:
            raise ValidationError(worded(_("Consist “{name}” has no such mass to change."), name=name))
        wagons = max(1, round(group_t / heaviest.gross_t))
        cells = {"count": wagons, "gross_t": round(group_t / wagons, 4)}
        changes.append(Change("set", "consists", plain_row(heaviest), cells))
        changes += [
            Change("set", "traffic", plain_row(row), {"mass_t": row.mass_t + extra_t})
            for row in scenario.traffic
            if row.consist == name and row.mass_t
        ]
    return changes


def _change_mass_keeping_volume(scenario: Scenario, move: Move) -> list[Change]:
    changes = _change_mass(scenario, move)
    extra_t = parse_number(move.value)
    masses_t = {name: _mass_t(groups) for name, groups in _consists(scenario, move).items()}
    factors = {name: mass_t / (mass_t + extra_t) for name, mass_t in masses_t.items()}
    return changes + scale_trains(scenario, factors) + _scale_pairs(apply_changes(scenario, changes), factors)


def _scale_pairs(scenario: Scenario, factors: dict[str, float]) -> list[Change]:
    return [
        Change("set", "traffic", plain_row(row), {"pairs": scaled_count(row.pairs, factors[row.consist])})
        for row in scenario.traffic
        if row.pairs and row.consist in factors
    ]


def _change_volume(scenario: Scenario, move: Move) -> list[Change]:
    factor = 1 + parse_number(move.value) / 100
    if not 0 < factor <= MAX_TRAFFIC_FACTOR:
        message = _("Traffic can change by more than −100% and up to {most}%.")
        raise ValidationError(worded(message, most=100 * (MAX_TRAFFIC_FACTOR - 1)))
    freight = {row.consist for row in scenario.consists if row.wagon != "passenger"} | {""}
    factors = dict.fromkeys(_consists(scenario, move) if move.where else freight, factor)
    yearly = [
        Change("set", "traffic", plain_row(row), {"annual_mtkm": row.annual_mtkm * factor})
        for row in scenario.traffic
        if row.annual_mtkm and not row.pairs and row.consist in factors
    ]
    return scale_trains(scenario, factors) + _scale_pairs(scenario, factors) + yearly


def _change_series(scenario: Scenario, move: Move) -> list[Change]:
    """The consists' trains take the new series, and whoever drove the old one is taken to learn it."""
    consists = _consists(scenario, move)
    old = {groups[0].locomotive for groups in consists.values()}
    changes = [Change("set", "consists", {"consist": name}, {"locomotive": move.value}) for name in consists]
    for table in ("trains", "traffic"):
        hauled = {row.consist for row in getattr(scenario, table) if row.classes} & consists.keys()
        changes += [Change("set", table, {"consist": name}, {"classes": ""}) for name in sorted(hauled)]
    changes += [
        Change("set", "crews", {"crew": row.crew}, {"classes": ", ".join((*row.classes, move.value))})
        for row in scenario.crews
        if old & set(row.classes) and move.value not in row.classes
    ]
    return changes


def _cut_grades(scenario: Scenario, move: Move) -> list[Change]:
    steepest = abs(parse_number(move.value))
    grades = sorted({row.grade_permille for row in scenario.profile if abs(row.grade_permille) > steepest})
    return [
        Change("set", "profile", {"grade_permille": grade}, {"grade_permille": steepest * grade / abs(grade)})
        for grade in grades
    ]


LEVERS = {
    "train_mass_t": Lever(
        Words("Train mass, ± t, for the same freight", "Масса состава, ± т, при том же грузопотоке"),
        "масса",
        _change_mass_keeping_volume,
    ),
    "train_mass_only_t": Lever(
        Words("Train mass, ± t, with the same trains", "Масса состава, ± т, при тех же поездах"),
        "только масса",
        _change_mass,
    ),
    "traffic_percent": Lever(Words("Freight traffic, ± %", "Грузопоток, ± %"), "грузопоток", _change_volume),
    "locomotive": Lever(Words("Locomotive series", "Серия локомотива"), "серия", _change_series),
    "steepest_permille": Lever(Words("Steepest grade, ‰", "Наибольший уклон, ‰"), "уклон", _cut_grades),
}


def _cells(text: str) -> dict[str, str]:
    """`from=A, to=B`. A comma inside a value, as in 2,5, does not part them."""
    pairs = [part.partition("=") for part in re.split(r"[,;]\s*(?=[^=,;]+=)", text) if part.strip()]
    if not all(sign for _name, sign, _value in pairs):
        raise ValidationError(worded(_("Write “{text}” as column=value, column=value."), text=text))
    return {name.strip(): value.strip() for name, _sign, value in pairs}


def _lever_names(key: str) -> tuple[str, ...]:
    lever = LEVERS[key]
    return key, lever.russian_key, lever.label.en, lever.label.ru


def lever_named(text: str) -> str | None:
    return next((key for key in LEVERS if name_key(text) in map(name_key, _lever_names(key))), None)


def changes_for(scenario: Scenario, move: Move) -> list[Change]:
    """`what` is a lever, a setting, `table.column`, or a table whose rows are added or removed."""
    if lever := lever_named(move.what):
        return LEVERS[lever].changes(scenario, move)
    table, dot, column = move.what.partition(".")
    if dot and find_table(table):
        return [Change("set", table, _cells(move.where), {column: move.value})]
    action = ROW_ACTIONS.get(move.value.lower())
    if action == "add" and find_table(move.what):
        return [Change("add", move.what, values=_cells(move.where))]
    if action == "remove" and find_table(move.what):
        return [Change("remove", move.what, _cells(move.where))]
    if headings_of(Settings).find(move.what):
        return [Change("set", "settings", {"key": move.what}, {"value": move.value})]
    message = _(
        "It is not clear what “{name}” is to change. Write one of: {levers}; or a setting; "
        "or a table and its column, as stations.turn_min."
    )
    levers = [Words(key, lever.russian_key) for key, lever in LEVERS.items()]
    told = worded(message, name=move.what, levers=levers)
    raise ValidationError(with_suggestion(told, move.what, _meant(scenario, move.what)))


def _meant(scenario: Scenario, what: str) -> str | None:
    """Only suggested: “train mass, 4100” taken for the lever would add 4,100 t."""
    if lever := nearest(what, [name for key in LEVERS for name in _lever_names(key)]):
        return lever
    for key, own in LEVERS.items():
        if name_key(what) and name_key(what) in name_key(own.label.en + own.label.ru):
            return key if what.isascii() else own.russian_key
    for name, table in TABLES.items():
        if name != "settings" and getattr(scenario, name) and (found := headings_of(table.model).find(what)):
            column = found.column
            return f"{name}.{column.name}" if what.isascii() else f"{table.label.ru}.{column.label.ru}"
    return (headings_of(Settings).nearest(what) or (None,))[0]


def varied(scenario: Scenario, moves: list[Move]) -> tuple[Scenario, list[Change]]:
    """The scenario after the moves, made in order, and the changes that lead to it."""
    made: list[Change] = []
    for move in moves:
        changes = changes_for(scenario, move)
        scenario = apply_changes(scenario, changes)
        made += changes
    return scenario, made
