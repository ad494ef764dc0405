"""The version of the format, which stored scenarios and exported files carry."""

from django.utils.translation import gettext_lazy as _

from depot.scenario.issues import refusal
from depot.scenario.words import Words

__all__ = ["FORMAT_KEY", "SCENARIO_FORMAT", "check_format"]

SCENARIO_FORMAT = 1
FORMAT_KEY = Words("format", "Версия формата")  # its row in a file's `settings`


def check_format(version: object) -> None:
    """A file that states no version is taken to have this one."""
    whole, _mark, decimals = str(version or SCENARIO_FORMAT).replace(",", ".").partition(".")
    if not (whole.isascii() and whole.isdigit() and len(whole) < 10) or decimals.strip("0"):
        raise refusal("settings", _("The format version must be a whole number."))
    if int(whole) > SCENARIO_FORMAT:
        message = _(
            "The scenario has format {found}, and this Oborot reads formats up to {known}. Update Oborot."
        )
        raise refusal("", message, found=whole, known=SCENARIO_FORMAT)
