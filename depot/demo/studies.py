"""One example of each study: its name, its calculation and its parameters."""

from random import Random
from statistics import NormalDist


def _fictional_trains(count: int) -> str:
    """Trains of 48 to 60 wagons, whose axle loads are drawn from a normal law."""
    draw, law = Random(7).random, NormalDist(15.5, 3)
    rows = ["Поезд;Масса состава, т;Число осей"]
    for number in range(1, count + 1):
        axles = 4 * (48 + int(13 * draw()))
        rows.append(f"вымышленный {number};{round(axles * law.inv_cdf(0.005 + 0.99 * draw()))};{axles}")
    return "\n".join(rows)


STUDIES: tuple[tuple[str, str, dict[str, str]], ...] = (
    (
        "Масса состава +500 т",
        "what-if",
        {
            "variants": "Вариант;Что;Значение\nМасса +500 т;масса;500\n"
            "2ЭС5К;серия;2ЭС5К\nГрузопоток +20%;грузопоток;20"
        },
    ),
    ("Отмена ограничений", "restriction-ranking", {}),
    (
        "Пропускная способность с БКГ1",
        "line-capacity",
        {"series": "БКГ1", "mass_t": "4500", "target_kmh": "90", "wind": "0,1"},
    ),
    (
        "Резерв массы (список поездов вымышлен)",
        "weight-reserve",
        {"trains": _fictional_trains(40), "greatest_t": "23"},
    ),
    (
        "Поезд 6000 т с подталкиванием",
        "heavy-train",
        {"route": "ОЗР-КМК", "mass_t": "6000", "placement": "0; хвост"},
    ),
)
