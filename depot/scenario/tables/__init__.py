"""The definitions of all tables and settings, gathered from their topics."""

from depot.scenario.tables import crews, line, profile, stock, traction, turnaround
from depot.scenario.tables.base import Column, Row, TableDefinition, column, columns_of, tables_of
from depot.scenario.words import Words, active_language

__all__ = [
    "CHECKS",
    "GUIDE_SHEET",
    "SETTINGS",
    "SETTINGS_NOTES",
    "TABLES",
    "AllTables",
    "SettingRow",
    "Settings",
    "place_names",
]


# pydantic puts the last base's fields first.
class Settings(
    line.IndicatorSettings,
    crews.CrewSettings,
    turnaround.TurnaroundSettings,
    traction.TractionSettings,
    line.GeneralSettings,
):
    """An attribute for each setting."""


class AllTables(
    line.StudyTables, crews.CrewTables, turnaround.TurnaroundTables, traction.TractionTables, line.LineTables
):
    """A tuple of rows for each table."""


class SettingRow(Row):
    key: str = column("Key", "Параметр", aliases="setting|parameter|настройка|ключ")
    value: str = column("Value", "Значение")


# What a workbook has beside its data, and the reader passes over.
GUIDE_SHEET = Words("Guide", "Справка")
SETTINGS_NOTES = (Words("default", "По умолчанию"), Words("meaning", "Пояснение"))

SETTINGS: dict[str, Column] = columns_of(Settings)
TABLES: dict[str, TableDefinition] = {
    "settings": TableDefinition(
        Words("Settings", "Настройки"),
        Words(
            "A row for each setting that is not to keep its default.", "По строке на изменённую настройку."
        ),
        aliases=("параметры",),
        name="settings",
        model=SettingRow,
    ),
    **tables_of(AllTables),
}
CHECKS = (*line.CHECKS, *profile.CHECKS, *stock.CHECKS, *turnaround.CHECKS, *crews.CHECKS)


def place_names(table: str, name: str) -> tuple[str, str]:
    """A table and a column as a message names them: in Russian, with the name for programs beside."""
    if active_language() != "ru" or table not in TABLES:
        return table, name
    found = (SETTINGS.get(name) if table == "settings" else None) or TABLES[table].columns.get(name)
    return f"{TABLES[table].label} ({table})", f"«{found.label}» ({name})" if found else name
