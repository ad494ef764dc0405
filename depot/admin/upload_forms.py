"""The forms that take a file."""

from typing import Any, cast

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot import actions, limits
from depot.admin.fields import TABLE_FILES, DayField, DayInput, RevisionForm, UploadField, coming_months
from depot.admin.standings import demo_mark
from depot.models import Depot, Role, ScenarioRecord
from depot.scenario import Scenario, read_upload
from depot.scenario.gtfs import import_gtfs
from depot.scenario.gtfs.importing import DEFAULT_TURN_MIN

SCENARIO_FILES = ".xlsx,.xls,.ods,.zip"
NEW_DEPOT = "new"
PREVIEWS = {"data-previews": ""}  # a change in such a field renews the preview


def _workbook_field() -> UploadField:
    return UploadField(
        SCENARIO_FILES,
        label=gettext_lazy("The scenario's file"),
        help_text=gettext_lazy("A workbook (.xlsx, .xls, .ods), or a zip of CSV files."),
    )


def _months() -> list[tuple[str, str]]:
    return [("", _("As in the file")), *coming_months()]


class DestinationForm(forms.Form):
    """Where a new scenario goes. An administrator may start a depot on the spot."""

    depot = forms.ChoiceField(label=gettext_lazy("depot"))
    new_depot = forms.CharField(
        label=gettext_lazy("Name of the depot"),
        help_text=gettext_lazy("Empty: the scenario's name."),
        widget=forms.TextInput({"data-when": f"depot={NEW_DEPOT}"}),
        max_length=200,
        required=False,
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        depots = Depot.objects.visible_to(user, Role.PLANNER).annotate(is_demo=demo_mark())
        self.depots = {str(depot.pk): depot for depot in depots}
        choices = [(key, depot.name) for key, depot in self.depots.items() if not depot.is_demo]
        if user.is_superuser:
            choices.append((NEW_DEPOT, _("A new depot")))
        else:
            del self.fields["new_depot"]
        # Last, so that real data does not land among the fictional by default.
        choices += [(key, depot.name) for key, depot in self.depots.items() if depot.is_demo]
        cast(forms.ChoiceField, self.fields["depot"]).choices = choices

    def read(self) -> Scenario:
        raise NotImplementedError

    def save(self, scenario: Scenario) -> ScenarioRecord:
        depot = self.depots.get(self.cleaned_data["depot"]) or actions.create_depot(
            self.user, self.cleaned_data["new_depot"] or scenario.settings.name
        )
        return actions.create_scenario(self.user, depot, scenario)


class WorkbookForm(DestinationForm):
    month = forms.ChoiceField(
        label=gettext_lazy("Month to plan"), choices=_months, widget=forms.Select(PREVIEWS), required=False
    )
    file = _workbook_field()

    def read(self) -> Scenario:
        (name, content), month = self.cleaned_data["file"], self.cleaned_data["month"]
        return read_upload(name, content, {"month": month} if month else None)


class FeedForm(DestinationForm):
    first_day = DayField(label=gettext_lazy("Date of the timetable"), widget=DayInput(PREVIEWS))
    last_day = DayField(
        label=gettext_lazy("Last date, for a range"), widget=DayInput(PREVIEWS), required=False
    )
    turn_min = forms.IntegerField(
        label=gettext_lazy("Turn time at each station, min"),
        widget=forms.NumberInput(PREVIEWS),
        initial=DEFAULT_TURN_MIN,
        min_value=0,
    )
    routes = forms.CharField(
        label=gettext_lazy("Routes to take"),
        help_text=gettext_lazy("Ids or names, separated by commas. Empty: all rail routes."),
        widget=forms.TextInput(PREVIEWS),
        required=False,
    )
    file = UploadField(".zip", limits.MAX_FEED_BYTES, label=gettext_lazy("GTFS feed, as a zip"))

    def read(self) -> Scenario:
        values = self.cleaned_data
        name, content = values["file"]
        routes = [route.strip() for route in values["routes"].split(",") if route.strip()]
        return import_gtfs(
            content,
            values["first_day"],
            values["last_day"],
            turn_min=values["turn_min"],
            routes=routes,
            name=name,
        )


class ReplacementForm(RevisionForm):
    file = _workbook_field()


class TableForm(RevisionForm):
    mode = forms.ChoiceField(
        label=gettext_lazy("The file's rows"),
        choices=[
            ("replace", gettext_lazy("replace the table")),
            ("append", gettext_lazy("are added to the table")),
        ],
        widget=forms.Select(PREVIEWS),
    )
    file = UploadField(TABLE_FILES, label=gettext_lazy("A workbook or a CSV file with this table"))


class TableFile(forms.Form):
    file = UploadField(TABLE_FILES)
