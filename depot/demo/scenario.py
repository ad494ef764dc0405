"""The demo depot's tables."""

from functools import cache
from typing import Any

from depot.demo.line import Arm, profile_and_curves
from depot.demo.staff import crews
from depot.demo.studies import STUDIES
from depot.scenario import Scenario, scenario_from_tables

HOME, WEST, EAST = "ОЗР", "СБР", "КМК"
FREIGHT_SERIES, PASSENGER_SERIES = "ВЛ80С", "ЧС4Т"
CREW_COUNT = 45

# fmt: off
ARMS = (
    Arm(HOME, WEST, 228, 8.0, 650, seed=11, halts=(
        "Заречье", "Липки", "Грачи", "Ольшанка", "Мшистая", "Лужки", "Вереск", "Тихий Брод", "Смолокурка",
        "Боровая")),
    Arm(HOME, EAST, 264, 9.0, 450, seed=23, halts=(
        "Плёс", "Увалы", "Рябиновка", "Студёная", "Перевальная", "Кремнёво", "Падь", "Горелый Лог",
        "Слюдяная", "Осыпи", "Родники")),
)
# The first train's number, its stations and consist, and the departures.
SERVICES = (
    (2001, HOME, WEST, "грузовой", "00:40 03:05 05:20 08:15 10:30 13:50 15:45 18:10 20:25 22:35"),
    (2002, WEST, HOME, "грузовой", "01:15 03:30 05:45 07:50 10:20 13:05 15:30 18:20 20:40 23:00"),
    (2101, HOME, EAST, "грузовой", "01:30 04:10 06:55 09:20 12:15 15:05 17:30 20:00 22:50"),
    (2102, EAST, HOME, "грузовой", "01:50 04:35 07:10 09:45 12:30 15:20 18:00 20:35 23:25"),
    (101, HOME, WEST, "пассажирский", "07:25 17:05"),
    (102, WEST, HOME, "пассажирский", "11:40 21:30"),
    (301, HOME, EAST, "пассажирский", "08:35"),
    (302, EAST, HOME, "пассажирский", "14:10"),
)
# fmt: on


def _rows(columns: str, *rows: tuple[Any, ...]) -> list[dict[str, Any]]:
    return [dict(zip(columns.split(), row, strict=True)) for row in rows]


@cache
def demo_scenario() -> Scenario:
    lines = [profile_and_curves(arm) for arm in ARMS]
    return scenario_from_tables(
        {
            "settings": _rows(
                "key value",
                ("name", "Депо Озёрная (вымышленный пример)"),
                ("month", "2027-03"),
                ("service_interval_h", 48),
                ("service_min", 90),
                ("price_per_kwh", 6),
                ("price_per_locomotive_h", 900),
                ("price_per_crew_h", 1500),
                ("price_per_train_km", 350),
            ),
            "stations": _rows(
                "code name turn_min servicing crew_point track_length_m",
                (HOME, "Озёрная", 30, "yes", "base", 1050),
                (WEST, "Светлый Бор", 20, "no", "rest", 1050),
                (EAST, "Каменный Ключ", 20, "no", "rest", 1050),
            ),
            "sections": _rows(
                "from to track tracks supply",
                (HOME, WEST, "welded", 2, "ac"),
                (HOME, EAST, "jointed", 2, "ac"),
            ),
            "profile": [row for profile, _ in lines for row in profile],
            "curves": [row for _, curves in lines for row in curves],
            "restrictions": _rows(
                "from to start_m end_m speed_kmh",
                (HOME, WEST, 71_200, 72_000, 40),
                (HOME, WEST, 163_500, 166_000, 60),
                (HOME, EAST, 47_300, 47_700, 25),
                (HOME, EAST, 188_000, 193_500, 50),
            ),
            "consists": _rows(
                "consist locomotive wagon count gross_t wagon_length_m max_speed_kmh shoes brake_ratio",
                ("грузовой", FREIGHT_SERIES, "4-axle", 42, 80, 14, 80, "cast-iron", 0.33),
                ("грузовой", FREIGHT_SERIES, "4-axle", 10, 24, 14, 80, "cast-iron", 0.33),
                ("пассажирский", PASSENGER_SERIES, "passenger", 15, 58, 25, 120, "cast-iron", 0.6),
            ),
            "trains": [
                {
                    "number": first + 2 * index,
                    "from": origin,
                    "to": end,
                    "departure": time,
                    "consist": consist,
                }
                for first, origin, end, consist, departures in SERVICES
                for index, time in enumerate(departures.split())
            ],
            "crews": crews(CREW_COUNT, HOME, FREIGHT_SERIES, PASSENGER_SERIES),
            "absences": _rows(
                "crew first_day last_day kind",
                ("Б-04", "2027-03-01", "2027-03-14", "leave"),
                ("Б-17", "2027-03-15", "2027-04-11", "leave"),
                ("Б-31", "2027-03-08", "2027-03-28", "leave"),
                ("Б-42", "2027-03-22", "2027-03-26", "training"),
            ),
            "wishes": _rows("crew day", ("Б-02", "2027-03-08"), ("Б-28", "2027-03-20")),
            "shifts": _rows(
                "name station start duration_h kind",
                ("Манёвры, день", HOME, "08:00", 12, "shunting"),
                ("Манёвры, ночь", HOME, "20:00", 12, "shunting"),
            ),
            "studies": [
                {"study": name, "calculation": slug, "key": key, "value": line}
                for name, slug, parameters in STUDIES
                for key, value in (parameters or {"": ""}).items()
                for line in value.split("\n")
            ],
        }
    )
