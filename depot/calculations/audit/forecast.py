"""The fleet for a future traffic volume."""

from statistics import fmean

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, CalculationForm, Request
from depot.document import Document, Figure, Figures, Note, Section, Workings
from depot.language import Text
from depot.wording import word_working
from rostering.indicators import INDICATOR_DIGITS, FleetForecast, ForecastBasis, forecast_fleet
from rostering.indicators.locomotives import USUAL_LIGHT_SHARE

TITLE = _("Fleet forecast")
MILLION = 1e6


def _number(label: Text, initial: float, least: float, most: float, help_text: Text = "") -> forms.FloatField:
    return forms.FloatField(
        label=label, initial=initial, min_value=least, max_value=most, localize=True, help_text=help_text
    )


class ForecastForm(CalculationForm):
    annual_mtkm = _number(
        _("Future gross work, million t·km a year"), 20_000, 0.001, 1e8, _("In both directions.")
    )
    unevenness = _number(_("Unevenness of traffic"), 1.1, 1, 2)
    train_mass_t = _number(_("Mean train mass, t"), 4000, 1, 50_000)
    arm_length_km = _number(_("Mean arm length, km"), 250, 0.1, 10_000)
    locomotive_km_day = _number(_("Daily run of a locomotive, km"), 650, 1, 5000)
    full_turnaround_h = _number(_("Full turnaround, h"), 18, 0.1, 1000)
    light_share = _number(_("Share of auxiliary running"), USUAL_LIGHT_SHARE, 0, 10)

    def prepare(self) -> None:
        """Start from what the scenario says, and from what the plan achieves if there is one."""
        known: dict[str, float] = {}
        if lengths := [section.length_km for section in self.scenario.sections if section.length_km]:
            known["arm_length_km"] = fmean(lengths)
            known["full_turnaround_h"] = 24 * 2 * fmean(lengths) / self.fields["locomotive_km_day"].initial
        if volume := sum(row.annual_mtkm or 0 for row in self.scenario.traffic):
            known["annual_mtkm"] = volume
        figures = self.plan.indicators.flat() if self.plan else {}
        known |= {name: figures[name] for name in self.fields if name in figures}
        if "run_km_day" in figures:
            known["arm_length_km"] = figures["run_km_day"] / 2 / figures["pairs_a_day"]
        if "gross_tkm_day" in figures:
            known["train_mass_t"] = figures["gross_tkm_day"] / figures["run_km_day"]
            known["annual_mtkm"] = figures["gross_tkm_year"] / MILLION
        for name, value in known.items():
            self.fields[name].initial = round(value, 3 if name == "light_share" else 2)


def _compute(request: Request) -> FleetForecast:
    values = dict(request.parameters)
    gross_tkm_year = values.pop("annual_mtkm") * MILLION
    return forecast_fleet(
        ForecastBasis(gross_tkm_year, operating_share=request.scenario.settings.operating_share, **values)
    )


def _present(forecast: FleetForecast) -> Document:
    results = [word_working(working, 0) for working in (*forecast.fleets, forecast.inventory)]
    steps = tuple(word_working(working, INDICATOR_DIGITS[working.key]) for working in forecast.steps)
    blocks = (
        Figures(
            tuple(Figure(step.key, step.title, step.result, digits=0, working=(step,)) for step in results)
        ),
        Note(str(_("The inventory fleet is for the largest of the three operating fleets."))),
        Workings(steps),
    )
    return Document(str(TITLE), (Section("fleet_forecast", str(TITLE), blocks),))


FLEET_FORECAST = Calculation(
    slug="fleet-forecast",
    title=TITLE,
    summary=_("The locomotives that a future traffic volume needs, in three ways and with no timetable."),
    group="turnaround",
    form=ForecastForm,
    compute=_compute,
    present=_present,
)
