"""The tables and settings of the traction calculations."""

from typing import Literal

from depot.scenario.tables.base import Row, Tables, column, table
from depot.scenario.tables.profile import CurveRow, ProfileRow, RestrictionRow
from depot.scenario.tables.stock import ConsistRow, SeriesCurveRow, SeriesRow


# fmt: off
class TractionTables(Tables):
    profile: tuple[ProfileRow, ...] = table(
        "Profile", "Профиль", aliases="профиль пути|продольный профиль",
        hint=("Each section's elements, in order along it.", "Элементы профиля каждого участка по порядку."))
    curves: tuple[CurveRow, ...] = table(
        "Curves", "Кривые", hint=("They hold in both directions.", "Действуют в обе стороны."))
    restrictions: tuple[RestrictionRow, ...] = table(
        "Restrictions", "Ограничения", aliases="speed restrictions|ограничения скорости|предупреждения",
        hint=("Speed restrictions, permanent or dated.", "Постоянные и временные ограничения скорости."))
    consists: tuple[ConsistRow, ...] = table(
        "Consists", "Составы",
        hint=("A row for each wagon group of a consist.", "По строке на каждую группу вагонов состава."))
    series: tuple[SeriesRow, ...] = table(
        "Series", "Серии", unique=("series",), aliases="серии локомотивов",
        hint=("The depot's own locomotive series, and changes to the catalogue's.",
              "Собственные серии локомотивов и поправки к каталогу."))
    series_curves: tuple[SeriesCurveRow, ...] = table(
        "Series curves", "Тяговые характеристики", unique=("series", "speed_kmh"),
        hint=("Tractive force against speed.", "Сила тяги в зависимости от скорости."))


class TractionSettings(Row):
    speed_factor: float = column(
        "Speed factor", "Коэффициент скорости", 0.95, at_least=0.1, at_most=1,
        aliases="коэффициент участковой скорости",
        hint=("Timetable time is the running time divided by this, rounded up to a minute.",
              "Время по графику — время хода, делённое на этот коэффициент и округлённое вверх до минуты."))
    temperature_c: float | None = column(
        "Air temperature", "Температура воздуха", None, unit="°C", at_least=-60, at_most=60,
        aliases="temperature|температура",
        hint=("Hard frost adds resistance.", "Сильный мороз увеличивает сопротивление движению."))
    wind_factor: float = column(
        "Wind factor", "Коэффициент ветра", 1.0, at_least=1, at_most=3,
        hint=("Multiplies the basic resistance.", "Множитель основного сопротивления движению."))
    resistance_rules: Literal["1985", "2016"] = column(
        "Resistance formulas", "Формулы сопротивления", "1985", choices={"1985": "1985", "2016": "2016"},
        hint=("The edition of the rules, for loaded freight wagons.",
              "Редакция ПТР для гружёных грузовых вагонов."))
    train_model: Literal["length", "point"] = column(
        "Train model", "Модель поезда", "length", choices={"length": "с учётом длины|длина",
                 "point": "точка"},
        hint=("A train of its real length, or the textbook's point on the straightened profile.",
              "Поезд реальной длины или материальная точка на спрямлённом профиле."))
    descent_margins: bool = column(
        "Descent margins", "Запас скорости на спусках", True,
        hint=("Whether trains keep below the limit on descents.",
              "Держать ли скорость на спусках ниже допустимой."))
    brake_test: bool = column(
        "Running brake test", "Проба тормозов в пути", False,
        hint=("Whether each train tries its brakes after leaving.",
              "Проверяет ли каждый поезд действие тормозов после отправления."))
    arrival_frog: Literal["1/9", "1/11", "1/18", "1/22"] | None = column(
        "Side-track switch", "Марка крестовины", None,
        choices={frog: frog for frog in ("1/9", "1/11", "1/18", "1/22")},
        hint=("Trains stop on side tracks behind such a switch. Empty: on the main track.",
              "Поезда принимаются на боковой путь по такой стрелке. Пусто — на главный."))
    reverse_curves: bool = column(
        "Reverse curves", "Обратные кривые", False,
        hint=("Whether curves of alternating hand under a train resist more.",
              "Учитывать ли рост сопротивления в кривых разного направления под поездом."))
    cant_resistance: bool = column(
        "Resistance from cant", "Сопротивление от возвышения", False,
        hint=("Whether a curve's resistance depends on how its cant suits the speed.",
              "Учитывать ли в сопротивлении кривой несоответствие возвышения скорости."))
    regeneration_share: float = column(
        "Share of regeneration", "Доля рекуперации", 0.7, at_least=0, at_most=1, aliases="рекуперация",
        hint=("Of the energy that braking could return, the share that the line gets. 0 is none.",
              "Какая доля возможной рекуперации действительно возвращается в сеть. 0 — без рекуперации."))
# fmt: on
