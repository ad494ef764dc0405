"""The weight reserve's parameters, its list of real trains, and its working out."""

from dataclasses import dataclass

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Request
from depot.calculations.studies.subject import FreightForm, daily_pairs
from depot.calculations.traction.forms import Case, case_of, number_field
from depot.calculations.traction.mass import shortest_track_m
from depot.scenario import Issue, LooseTable, Row, ScenarioError, column, read_table, worded
from depot.scenario.tables.base import Problems
from traction.findings import Finding, TractionError
from traction.mass import equivalent_grade_permille
from traction.studies.axle_loads import MAX_AXLE_LOAD_T, MAX_VARIATION, AxleLoads, LoadFit, fit_axle_loads
from traction.studies.weight_reserve import WeightReserve, saving_workings
from traction.working import Working

USUAL_TRACK_M = 850
USUAL_VARIATION, USUAL_GREATEST_T = 0.23, 23  # as in the published study
LIGHTEST_AXLE_T = 2
WAGON_AXLES = 4
NO_LIST = _("Not used with a list of trains.")


# fmt: off
class RealTrainRow(Row):
    train: str = column("Train", "Поезд", "", aliases="number|train number|номер|номер поезда|№|№ поезда")
    mass_t: float | None = column(
        "Mass", "Масса состава", None, unit="t", above=0, at_most=50_000,
        aliases="weight|gross mass|масса|вес|брутто|масса брутто|вес брутто|масса поезда|вес поезда")
    axles: int | None = column(
        "Axles", "Число осей", None, at_least=1, at_most=4000, aliases="оси|осей|количество осей")
    wagons: int | None = column(
        "Wagons", "Число вагонов", None, at_least=1, at_most=1000,
        aliases="вагоны|вагонов|количество вагонов")
    axle_load_t: float | None = column(
        "Axle load", "Осевая нагрузка", None, unit="t", at_least=LIGHTEST_AXLE_T, at_most=MAX_AXLE_LOAD_T,
        aliases="нагрузка на ось|средняя нагрузка на ось")

    @property
    def load_t(self) -> float:
        axles = self.axles or WAGON_AXLES * (self.wagons or 0)
        return self.axle_load_t or (axles and (self.mass_t or 0) / axles)

    def problems(self) -> Problems:
        if not self.load_t:
            lacking = "axles" if self.mass_t else "mass_t" if self.axles or self.wagons else "axle_load_t"
            yield lacking, _("Give the axle load, or the mass with the axles or the wagons.")
        elif not LIGHTEST_AXLE_T <= self.load_t <= MAX_AXLE_LOAD_T:
            message = _("This comes to {load} t an axle, which no train has. Check the mass and the axles.")
            yield "mass_t", worded(message, load=round(self.load_t, 1))
# fmt: on


def _listed(text: str) -> LooseTable[RealTrainRow] | None:
    return read_table(text, RealTrainRow, str(_("List of real trains"))) if text.strip() else None


class ReserveForm(FreightForm):
    mass_t = None  # type: ignore[assignment]
    trains = forms.CharField(
        label=_("List of real trains"),
        required=False,
        strip=False,
        widget=forms.Textarea,
        help_text=_(
            "A row for each train, under the headings Mass and Axles, Mass and Wagons (of four axles), "
            "or Axle load. Empty: the mean and the variation below."
        ),
    )
    mean_t = number_field(_("Mean axle load, t"), 1, MAX_AXLE_LOAD_T, help_text=_("Empty: the consist's."))
    variation = number_field(
        _("Variation of the axle load, σ / mean"), 0, MAX_VARIATION, USUAL_VARIATION, NO_LIST
    )
    greatest_t = number_field(
        _("Greatest axle load, t"),
        7,
        MAX_AXLE_LOAD_T,
        help_text=_("Empty: the list's, or else at least 23 t."),
    )
    ruling_permille = number_field(
        _("Ruling grade, ‰"), 0, 100, help_text=_("Empty: proposed from the profile.")
    )
    track_length_m = number_field(
        _("Length of the station tracks, m"),
        50,
        10_000,
        help_text=_("Empty: the shortest of the route's stations."),
    )
    pairs = number_field(_("Freight pairs a day"), 0, 720, help_text=_("Empty: the timetable's."))
    length_km = number_field(_("Length of the run, km"), 0.1, 20_000, help_text=_("Empty: the route's."))
    price_per_train_km = number_field(
        _("Cost of a train-kilometre"), 0, 1e12, help_text=_("Empty: the scenario's.")
    )

    def clean_trains(self) -> str:
        try:
            _listed(self.cleaned_data["trains"])
        except ScenarioError as error:
            raise ValidationError([str(issue) for issue in error.issues]) from error
        return str(self.cleaned_data["trains"])


@dataclass(frozen=True)
class ReserveStudy:
    case: Case
    reserve: WeightReserve
    fit: LoadFit | None
    list_warnings: tuple[Issue, ...]
    is_track_assumed: bool
    saving: tuple[Working, ...]  # by the method's share
    roomy_saving: tuple[Working, ...]


def compute(request: Request) -> ReserveStudy:
    given, case = request.parameters, case_of(request)
    train, line = case.train, case.route.line
    if not train.consist_mass_t:
        raise TractionError(Finding("train_without_wagons", train.name))
    listed = _listed(given["trains"])
    fit = None if listed is None else fit_axle_loads([row.load_t for row in listed.rows], given["greatest_t"])
    mean_t = given["mean_t"] or train.consist_mass_t / train.wagon_axles
    greatest_t = given["greatest_t"] or max(USUAL_GREATEST_T, mean_t, *(g.axle_load_t for g in train.wagons))
    loads = fit.loads if fit else AxleLoads(mean_t, given["variation"], greatest_t)
    grade, pairs, price = given["ruling_permille"], given["pairs"], given["price_per_train_km"]
    if grade is None:
        grade = equivalent_grade_permille(line, train)
    if pairs is None:
        pairs = daily_pairs(case.scenario, case.route, passenger=False)
    if price is None:
        price = case.scenario.settings.price_per_train_km
    track_m = given["track_length_m"] or shortest_track_m(case)
    reserve = WeightReserve(train, loads, grade, track_m or USUAL_TRACK_M)
    masses_t, length_km = (reserve.reserve_t, reserve.mass_t(loads.mean_t)), given["length_km"]
    saving, roomy_saving = (
        saving_workings(pairs, share, *masses_t, length_km or line.length_m / 1000, price)
        for share in (reserve.gaining_share, reserve.roomy_share)
    )
    warnings = () if listed is None else tuple(listed.warnings)
    return ReserveStudy(case, reserve, fit, warnings, not track_m, saving, roomy_saving)
