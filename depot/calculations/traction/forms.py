"""What every traction calculation asks: which train, and over which route."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import CalculationForm, Request
from depot.language import Text, format_number
from depot.pipeline.consists import consist_names, require_series, train_of
from depot.pipeline.lines import Route, has_profile, profiled_sections, route_between, station_name, way_of
from depot.pipeline.runs import Run, set_up_run
from depot.scenario import Scenario, ScenarioError, worded
from depot.wording import word_unit
from traction.catalogue import find_series, series_names
from traction.train import Train

NO_PROFILE = _("This calculation needs a profile, and the scenario has none.")
NO_CONSIST = _("This calculation needs a consist, and the scenario has none.")


def number_field(
    label: Text, low: float, high: float, initial: float | None = None, help_text: Text = ""
) -> forms.FloatField:
    """Optional, unless it has an initial value."""
    return forms.FloatField(
        label=label,
        min_value=low,
        max_value=high,
        initial=initial,
        required=initial is not None,
        help_text=help_text,
        localize=True,
    )


def flag_field(label: Text, help_text: Text = "") -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False, help_text=help_text)


def stops_field() -> forms.CharField:
    return forms.CharField(
        label=_("Stops on the way"),
        required=False,
        max_length=2000,
        help_text=_("Halts parted by semicolons, each with its dwell in minutes; * is every halt."),
    )


def routes_of(scenario: Scenario) -> dict[str, tuple[str, str]]:
    """Each section both ways, then the trains' legs over several sections, by their value in a form."""
    pairs = [way for pair in profiled_sections(scenario) for way in (pair, pair[::-1])]
    legs = (
        dict.fromkeys((row.origin, row.destination) for row in scenario.trains if row.consist)
        if pairs
        else {}
    )
    pairs += [leg for leg in legs if leg not in pairs and has_profile(scenario, *leg)]
    return {f"{origin}-{destination}": (origin, destination) for origin, destination in pairs}


def series_choices(scenario: Scenario, empty: Text) -> list[tuple[str, Text]]:
    names = dict.fromkeys((*(row.series for row in scenario.series), *series_names()))
    return [("", empty), *((name, name) for name in names)]


class SeriesField(forms.ChoiceField):
    """On the command line a series is typed, so any spelling of it will do."""

    def to_python(self, value: Any) -> str:
        typed = str(super().to_python(value))
        listed = find_series(typed)
        return listed.name if listed else typed


class RunForm(CalculationForm):
    needs_route = needs_consist = True

    route = forms.ChoiceField(label=_("Route"))
    consist = forms.ChoiceField(label=_("Consist"))
    series = SeriesField(label=_("Locomotive series"), required=False)
    units = forms.IntegerField(
        label=_("Locomotives at the head"),
        required=False,
        min_value=1,
        max_value=8,
        help_text=_("Empty: the consist's."),
    )
    mass_t = number_field(_("Mass of the wagons, t"), 1, 50_000, help_text=_("Empty: the consist's."))

    def prepare(self) -> None:
        scenario = self.scenario
        routes = {
            value: " → ".join(station_name(scenario, code) for code in pair)
            for value, pair in routes_of(scenario).items()
        }
        consists = {name: name for name in consist_names(scenario)}
        self._offer("route", routes, self.needs_route, NO_PROFILE)
        self._offer("consist", consists, self.needs_consist, NO_CONSIST)
        if "series" in self.fields:
            self.choice("series").choices = series_choices(scenario, _("The consist's"))
        hauled = ((f"{row.origin}-{row.destination}", row.consist) for row in scenario.trains if row.consist)
        if first := next((pair for pair in hauled if pair[0] in routes), None):
            self.fields["route"].initial, self.fields["consist"].initial = first

    def choice(self, name: str) -> Any:
        return self.fields[name]

    def _offer(self, name: str, choices: dict[str, str], needed: bool, lack: Text) -> None:
        field = self.choice(name)
        field.choices, field.initial, field.required = (
            list(choices.items()),
            next(iter(choices), None),
            needed,
        )
        known = worded(_("Choose one of: {names}."), names=", ".join(choices).replace("%", "%%") or "—")
        field.error_messages = {**field.error_messages, "invalid_choice": known}
        if needed and not choices:
            field.help_text = lack
            field.error_messages = {**field.error_messages, "required": lack}


@dataclass(frozen=True)
class Case:
    """A train on a route of a scenario."""

    scenario: Scenario
    route: Route
    train: Train

    @property
    def ends(self) -> tuple[str, str]:
        first, *_, last = self.route.stations
        return station_name(self.scenario, first), station_name(self.scenario, last)

    @property
    def way(self) -> str:
        return way_of(self.scenario, self.route)

    @property
    def title(self) -> str:
        return f"{self.way}; {train_title(self.train)}"

    def run(self, stops: str = "") -> Run:
        try:
            return set_up_run(self.scenario, self.route, self.train, stops)
        except ScenarioError as error:
            if any(issue.column != "stops" for issue in error.issues):
                raise
            # These stops were typed in the form, not in the table of trains.
            raise ValidationError({"stops": [str(issue.message) for issue in error.issues]}) from error


def train_title(train: Train) -> str:
    count = len(train.locomotives)
    haulage = train.series.name if count == 1 else f"{count} × {train.series.name}"
    mass = f"{format_number(train.consist_mass_t, 0)} {word_unit('t')}" if train.consist_mass_t else ""
    return ", ".join(filter(None, (train.name, haulage, mass)))


def route_of(request: Request) -> Route:
    return route_between(request.scenario, *routes_of(request.scenario)[request.parameters["route"]])


def train_from(request: Request) -> Train:
    """The chosen consist on the chosen route's track, if there is one, with the form's changes."""
    scenario, given = request.scenario, request.parameters
    train = train_of(scenario, given["consist"], route_of(request) if given["route"] else None)
    series = require_series(scenario, given["series"]) if given.get("series") else train.series
    train = replace(train, locomotives=(series,) * (given.get("units") or len(train.locomotives)))
    return train.with_consist_mass(given["mass_t"]) if given.get("mass_t") else train


def case_of(request: Request) -> Case:
    return Case(request.scenario, route_of(request), train_from(request))


def run_of(request: Request) -> Run:
    return case_of(request).run(request.parameters.get("stops", ""))
