"""How a table is defined. One definition drives the reader, the workbooks, the forms and the reference.

A table is a `Row` class whose fields are made by `column()`, listed by `table()` in a topic's `Tables`.
A setting is a `column()` of the topic's group of settings.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field
from pydantic.fields import FieldInfo

from depot.language import Text
from depot.scenario.issues import Issue
from depot.scenario.words import Words

if TYPE_CHECKING:
    from depot.scenario.model import Scenario

__all__ = [
    "Check",
    "Column",
    "Problems",
    "Row",
    "TableDefinition",
    "Tables",
    "check",
    "column",
    "columns_of",
    "table",
    "tables_of",
]

Kind = Literal[
    "text",
    "integer",
    "number",
    "flag",
    "choice",  # a Literal
    "date",
    "list",  # tuple[str, ...]
    "clock",  # HH:MM, held as minutes
    "moment",  # a date and a time, held as a datetime
    "month",  # held as its first day
    "weekdays",  # tuple[int, ...], 1 for Monday; empty is daily
    "sections",  # tuple[tuple[str, str], ...]
    "timezone",
    "count_or_choice",  # int | Literal
]
KIND_OF_TYPE: dict[object, Kind] = {
    str: "text",
    int: "integer",
    float: "number",
    bool: "flag",
    date: "date",
    datetime: "moment",
    tuple: "list",
    Literal: "choice",
}
Problems = Iterator[tuple[str, Text]]
REQUIRED: Any = ...
NO_HINT = Words("", "")


@dataclass(frozen=True, eq=False)
class Column:
    """`name` heads the column in files for programs; `attribute` holds its value in a row."""

    label: Words
    name: str = ""
    attribute: str = ""
    kind: Kind = "text"
    required: bool = False
    default: Any = None
    unit: str = ""
    hint: Words = NO_HINT
    aliases: tuple[str, ...] = ()
    # A value → its Russian name, then any other accepted spellings.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    refers: str = ""
    stand_in: str = ""
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None


def column(
    en: str,
    ru: str,
    default: Any = REQUIRED,
    *,
    name: str = "",
    kind: Kind | None = None,
    unit: str = "",
    hint: tuple[str, str] = ("", ""),
    aliases: str = "",
    choices: Mapping[str, str] | None = None,
    refers: str = "",
    stand_in: str = "",
    at_least: float | None = None,
    above: float | None = None,
    at_most: float | None = None,
) -> Any:
    """Define a column or a setting. With no `default` it is required.

    `kind` follows from the annotation, unless it is one of the special ones. `aliases` are other headings,
    and `choices` gives each value its Russian names; both are separated by `|`. `unit` is a key of
    `units.UNITS`. `refers` is the table whose first column holds the allowed values; `series` also allows
    the catalogue's, and `classes` any name, spelt as the series that it resembles. The column `stand_in`
    is read as this one in a file that lacks this one.
    """
    info: Any = Field(default, ge=at_least, gt=above, le=at_most)
    described = Column(
        label=Words(en, ru),
        name=name,
        kind=kind or "text",
        unit=unit,
        hint=Words(*hint),
        aliases=tuple(filter(None, aliases.split("|"))),
        choices={value: tuple(names.split("|")) for value, names in (choices or {}).items()},
        refers=refers,
        stand_in=stand_in,
        at_least=at_least,
        above=above,
        at_most=at_most,
    )
    info.metadata.append(described)
    return info


class Row(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def problems(self) -> Problems:
        """What is wrong between this row's own cells, as (column name, message)."""
        return iter(())


def _alternatives(annotation: Any) -> list[Any]:
    parts = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    return [part for part in parts if part is not NoneType]


def _described(attribute: str, info: FieldInfo) -> Column:
    given = next(item for item in info.metadata if isinstance(item, Column))
    types = _alternatives(info.annotation)
    values = [value for part in types if get_origin(part) is Literal for value in get_args(part)]
    return replace(
        given,
        choices={value: given.choices.get(value, (value,)) for value in values},
        name=given.name or attribute,
        attribute=attribute,
        kind=KIND_OF_TYPE[get_origin(types[0]) or types[0]] if given.kind == "text" else given.kind,
        required=info.is_required(),
        default=None if info.is_required() else info.default,
    )


@cache
def columns_of(model: type[Row]) -> dict[str, Column]:
    """A row model's columns by name, in order."""
    columns = (_described(attribute, info) for attribute, info in model.model_fields.items())
    return {item.name: item for item in columns}


@dataclass(frozen=True, eq=False)
class TableDefinition:
    label: Words
    hint: Words = NO_HINT
    aliases: tuple[str, ...] = ()
    unique: tuple[str, ...] = ()
    group: str = ""
    name: str = ""
    model: type[Row] = Row

    @property
    def columns(self) -> dict[str, Column]:
        return columns_of(self.model)


def table(
    en: str,
    ru: str,
    *,
    hint: tuple[str, str],
    aliases: str = "",
    unique: tuple[str, ...] = (),
    group: str = "",
) -> Any:
    """Define a table. No two rows share the values of the `unique` columns.

    Rows that share the `group` column's value are parts of one thing: while one of them is at fault, the
    checks see none of them.
    """
    info: Any = Field(())
    other_names = tuple(filter(None, aliases.split("|")))
    info.metadata.append(TableDefinition(Words(en, ru), Words(*hint), other_names, unique, group))
    return info


class Tables(BaseModel):
    """A topic's share of the scenario."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def tables_of(topic: type[Tables]) -> dict[str, TableDefinition]:
    return {
        name: replace(item, name=name, model=get_args(info.annotation)[0])
        for name, info in topic.model_fields.items()
        for item in info.metadata
        if isinstance(item, TableDefinition)
    }


@dataclass(frozen=True)
class Check:
    find: Callable[["Scenario"], Iterator[Issue]]
    whole: tuple[str, ...]
    warns: bool


def check(*whole: str, warns: bool = False) -> Callable[[Callable[["Scenario"], Iterator[Issue]]], Check]:
    """Mark a check between rows or tables; list it in the topic's `CHECKS`.

    So that all errors come at once, it runs on the sound rows even while others are at fault. Name in
    `whole` each table (or `settings`) in which a missing row would mislead it: it then waits for those.
    """
    return lambda find: Check(find, whole, warns)
