"""The demo's crews. The names are put together from common ones, and stand for nobody."""

from typing import Any

SURNAMES = (  # noqa: SIM905
    "Абрамов Белов Власов Громов Данилов Егоров Жуков Зайцев Исаев Крылов Лебедев Макаров Назаров Орлов "
    "Панов Родионов Савельев Тарасов Устинов Фомин Харитонов Цветков Чернов Шаров Щербаков Юдин Яковлев "
    "Блинов Воронов Гусев Дроздов Ершов Зимин Котов Лапин Медведев Носов"
).split()
INITIALS = "АВГДЕИКМНОПРС"


def crews(count: int, base: str, freight_series: str, passenger_series: str) -> list[dict[str, Any]]:
    """Two columns; only the first may drive passenger trains."""
    return [
        {
            "crew": f"Б-{number:02}",
            "base": base,
            "driver": _name(2 * number),
            "assistant": _name(2 * number + 1),
            "column": "1" if number <= count // 2 else "2",
            "classes": f"{freight_series}, {passenger_series}" if number <= count // 2 else freight_series,
        }
        for number in range(1, count + 1)
    ]


def _name(index: int) -> str:
    first, patronymic = (INITIALS[index * stride % len(INITIALS)] for stride in (5, 8))
    return f"{SURNAMES[index * 7 % len(SURNAMES)]} {first}. {patronymic}."
