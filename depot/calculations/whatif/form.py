"""What every comparison of variants asks: how deep to plan, and at what prices."""

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import CalculationForm
from depot.limits import MAX_TIME_LIMIT_S
from depot.scenario import SETTINGS

MAX_VARIANTS = 200
PRICES = ("price_per_kwh", "price_per_fuel_kg", "price_per_locomotive_h", "price_per_crew_h")


class VariantsForm(CalculationForm):
    def prepare(self) -> None:
        """Added here, so that they stand after a study's own fields."""
        self.fields["roster"] = forms.BooleanField(
            label=_("Build each variant's roster"),
            required=False,
            help_text=_("Slower. Without it, crews are counted from the hours of their trips."),
        )
        self.fields["time_limit_s"] = forms.IntegerField(
            label=_("Time limit for a variant, s"), initial=60, min_value=1, max_value=MAX_TIME_LIMIT_S
        )
        for name in PRICES:
            self.fields[name] = forms.FloatField(
                label=f"{SETTINGS[name].label}, {self.scenario.settings.currency}",
                initial=getattr(self.scenario.settings, name),
                min_value=0,
                required=False,
                localize=True,
            )
