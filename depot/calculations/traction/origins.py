"""Where a series' figures come from, and which of them are only defaults."""

from collections.abc import Collection, Iterable

from django.utils.translation import gettext_lazy as _

from depot.document import Note
from depot.language import Text, format_number
from depot.wording import word_unit
from traction.catalogue import Series

SOURCES: dict[str, Text] = {
    "depot": _("the depot's own figures"),
    "textbook": _("ПТР reference values as a college textbook prints them"),
    "import_locos_and_cars": _("tables of the repository asmisloff/import_locos_and_cars"),
    "traction_calc_dsl": _("tables of the repository iwedaz/TractionCalcDSL"),
    "capacity_study": _("nameplate figures from a Belarusian Railway capacity study"),
}
DOUBTS: dict[str, Text] = {
    "weakened_field": _("the curve uses field weakening"),
    "full_field": _("the curve is at full field only"),
    "textbook_differs": _("the textbook's design point differs from the curve"),
    "design_point_from_curve": _("the design point is read off the curve"),
    "shoe_force_assumed": _("the shoe force is assumed"),
    "mass_assumed": _("the mass is assumed"),
    "fuel_scaled": _("fuel at full power is scaled from the 2ТЭ10"),
}
# A figure's name and unit.
FIGURES: dict[str, tuple[Text, str]] = {
    "mass_t": (_("Mass"), "t"),
    "length_m": (_("Length"), "m"),
    "axles": (_("Axles"), ""),
    "max_speed_kmh": (_("Top speed"), "km/h"),
    "design_speed_kmh": (_("Design speed"), "km/h"),
    "design_force_kn": (_("Design force"), "kN"),
    "starting_force_kn": (_("Starting force"), "kN"),
    "rim_power_kw": (_("Rim power"), "kW"),
    "shoe_kn_per_axle": (_("Shoe force an axle"), "kN"),
    "auxiliary_kwh_per_min": (_("Auxiliaries"), "kWh/min"),
    "full_kg_per_min": (_("Fuel at full power"), "kg/min"),
    "idle_kg_per_min": (_("Fuel at idle"), "kg/min"),
    "yard_kg_per_min": (_("Fuel in a yard"), "kg/min"),
    "accept_depot_min": (_("Acceptance at a depot"), "min"),
    "accept_station_min": (_("Acceptance at a station"), "min"),
}
MOTION_FIGURES = ("length_m", "max_speed_kmh", "starting_force_kn", "shoe_kn_per_axle")
MASS_FIGURES = ("length_m", "design_speed_kmh", "design_force_kn", "starting_force_kn")
ENERGY_FIGURES = ("auxiliary_kwh_per_min", "full_kg_per_min", "idle_kg_per_min", "yard_kg_per_min")


def curve_origin(series: Series) -> str:
    if series.curve_kind == "scaled":
        return str(_("scaled from {series}").format(series=series.known.curve_of))
    return str(_("tabulated") if series.curve_kind == "tabulated" else _("modelled"))


def sources_of(series: Series) -> str:
    return "; ".join(str(SOURCES[source]) for source in series.sources)


def doubts_of(series: Series) -> str:
    return "; ".join(str(DOUBTS[doubt]) for doubt in series.doubts)


def origin_notes(locomotives: Iterable[Series], used: Collection[str]) -> list[Note]:
    """A note for each series, which names those of the `used` figures that are defaults."""
    return [Note(_origin(series, used)) for series in {s.name: s for s in locomotives}.values()]


def _origin(series: Series, used: Collection[str]) -> str:
    message = _("{series}: the force curve is {kind}. Sources: {sources}.")
    sentences = [message.format(series=series.name, kind=curve_origin(series), sources=sources_of(series))]
    if series.doubts:
        sentences.append(_("Take note: {doubts}.").format(doubts=doubts_of(series)))
    if defaults := [_with_value(series, name) for name in series.defaulted if name in used]:
        sentences.append(_("Not known, so taken by default: {figures}.").format(figures="; ".join(defaults)))
    if "auxiliary_kwh_per_min" in used and not series.is_diesel and not series.curve.line_currents_a:
        sentences.append(
            str(_("Its currents are not known, so energy is rim work at an efficiency of 0.85."))
        )
    return " ".join(sentences)


def _with_value(series: Series, name: str) -> str:
    title, unit = FIGURES[name]
    return f"{str(title).lower()} {format_number(round(getattr(series, name), 2))} {word_unit(unit)}".strip()
