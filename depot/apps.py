from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class DepotConfig(AppConfig):
    name = "depot"
    verbose_name = _("Oborot")

    def ready(self) -> None:
        import_module("depot.jobs.beat")  # connects its signals
