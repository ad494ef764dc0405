"""The standard ranges of train numbers, by Russian Railways' order 2485р of 2004.

The figures come from a secondary account of the order, and are unchecked against its text.
"""

from rostering.timetable.numbering import Category

# By group: the English name, the Russian one, and the ranges.
_STANDARD: dict[str, tuple[tuple[str, str, str], ...]] = {
    "passenger": (
        ("fast, all year", "скорые круглогодичные", "1-148"),
        ("high-speed", "скоростные", "151-168"),
        ("accelerated", "ускоренные", "171-198"),
        ("fast, seasonal", "скорые сезонные", "201-298"),
        ("long-distance, all year", "дальние круглогодичные", "301-398"),
        ("long-distance, seasonal", "дальние сезонные", "401-498"),
        ("long-distance, occasional", "дальние разовые", "501-598"),
        ("local", "местные", "601-698"),
        ("official", "служебные", "701-748"),
        ("fast multiple-unit, high comfort", "скорые моторвагонные повышенной комфортности", "801-848"),
        ("fast multiple-unit", "скорые моторвагонные", "851-898"),
        ("tourist", "туристские", "971-988"),
    ),
    "mixed": (
        ("mail and baggage", "почтово-багажные", "901-948"),
        ("mixed", "грузопассажирские", "951-968"),
        ("personnel", "людские", "991-998"),
    ),
    "freight": (
        ("refrigerated", "рефрижераторные", "1001-1098"),
        ("milk", "молочные", "1101-1198"),
        ("container", "контейнерные", "1201-1298 1401-1488"),
        ("piggyback", "контрейлерные", "1301-1398"),
        ("special, in ordinary wagons", "специализированные в универсальных вагонах", "1491-1498"),
        ("livestock", "с живностью", "1501-1518"),
        ("operators' own", "операторские", "1519-1598"),
        ("coal and ore circuit", "кольцевые угольные и рудные", "1601-1698"),
        ("tanker circuit", "кольцевые наливные", "1701-1798"),
        ("empty, 350–520 axles", "порожние 350–520 осей", "1801-1898"),
        ("combined: first", "соединённые: первый", "1901-1918"),
        ("combined: second", "соединённые: второй", "1921-1938"),
        ("combined: third", "соединённые: третий", "1941-1958"),
        ("through", "сквозные", "2001-2998"),
        ("sectional", "участковые", "3001-3398"),
        ("pick-up", "сборные", "3401-3448"),
        ("pick-up and sectional", "сборно-участковые", "3451-3488"),
        ("pick-up with part-load wagons", "сборные со сборно-раздаточными вагонами", "3491-3498"),
        ("trip", "вывозные", "3501-3598"),
        ("transfer", "передаточные", "3601-3798"),
        ("dispatcher's", "диспетчерские", "3801-3898"),
        ("siding delivery", "подача на примыкания", "3901-3998"),
    ),
    "light": (
        ("pushers of freight", "толкачи грузовых", "4001-4028"),
        ("pushers of trip and transfer", "толкачи вывозных и передаточных", "4031-4058"),
        ("pushers of works", "толкачи хозяйственных", "4061-4098"),
        ("light from pushing freight", "резервом от подталкивания грузовых", "4101-4128"),
        ("light from pushing trip", "резервом от подталкивания вывозных", "4131-4158"),
        ("light from pushing works", "резервом от подталкивания хозяйственных", "4161-4198"),
        ("light for passenger", "резервом от/к пассажирским", "4201-4298"),
        ("light for freight", "резервом от/к грузовым", "4301-4398"),
        ("coupled locomotives, freight", "сплотки грузового движения", "4401-4438"),
        ("coupled locomotives, passenger", "сплотки пассажирского движения", "4441-4468"),
        ("coupled locomotives, works", "сплотки хозяйственного движения", "4471-4498"),
        ("light for works", "резервом с/на хозяйственные работы", "4501-4598"),
        ("light for suburban", "резервом от/к пригородным", "4601-4698"),
        ("light for trip and transfer", "резервом от/к вывозным и передаточным", "4701-4898"),
        ("light for shunting", "резервом с/на манёвры", "4901-4998"),
    ),
    "works": (
        ("trial and to repair", "обкатка и следование в ремонт", "5001-5098"),
        ("trolleys and motor vehicles", "дрезины и мотовозы", "5101-5198"),
        ("ballast cleaners", "щебнеочистительные машины", "5201-5248"),
        ("tampers", "выправочные машины", "5251-5298"),
        ("water", "перевозка воды", "5301-5398"),
        ("empty passenger stock", "порожние пассажирские составы", "5401-5698"),
        ("track layers", "путеукладочные", "5701-5748"),
        ("ballast hoppers", "хоппер-дозаторные", "5751-5798"),
        ("rail carriers", "рельсовозные", "5801-5848"),
        ("rail grinders", "рельсошлифовальные", "5851-5898"),
        ("other machines", "прочие машины", "5901-5948"),
        ("track recording and test", "путеизмерители и лаборатории", "5951-5998"),
        ("snow clearing", "снегоуборочные", "7901-7998"),
        ("breakdown", "восстановительные", "8001-8048"),
        ("fire", "пожарные", "8051-8098"),
        ("wagons to repair", "вагоны в ремонт", "9001-9098"),
    ),
    "suburban": (
        ("suburban", "пригородные", "6001-6998"),
        ("fast suburban", "скорые пригородные", "7001-7398"),
        ("suburban, official", "пригородные служебные", "7481-7498"),
    ),
}


def _span(text: str) -> tuple[int, int]:
    first, last = text.split("-")
    return int(first), int(last)


STANDARD_CATEGORIES = tuple(
    Category((english, russian), group, tuple(map(_span, spans.split())))
    for group, rows in _STANDARD.items()
    for english, russian, spans in rows
)
