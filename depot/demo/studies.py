"""One example of each study: its name, its calculation and its parameters."""

STUDIES: tuple[tuple[str, str, dict[str, str]], ...] = (
    (
        "Масса состава +500 т",
        "what-if",
        {
            "variants": "Вариант;Что;Значение\nМасса +500 т;масса;500\n2ЭС5К;серия;2ЭС5К\nГрузопоток +20%;грузопоток;20"
        },
    ),
    ("Отмена ограничений", "restriction-ranking", {}),
)
