"""A scenario as the site keeps it."""

from functools import lru_cache
from typing import TYPE_CHECKING

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from depot.models.depots import Depot, DepotRows, user_link
from depot.models.fields import PackedField

if TYPE_CHECKING:
    from depot.scenario import Scenario


class ScenarioContent(models.Model):
    """One state of a scenario's tables. It never changes, so a job can hold on to it while people edit."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+")
    fingerprint = models.CharField(max_length=128)
    packed = PackedField()

    def __str__(self) -> str:
        return self.fingerprint


@lru_cache(maxsize=16)
def open_content(content_id: int, fingerprint: str) -> "Scenario":
    # The tables' definitions are slow to load, and a list of scenarios does not need them.
    from depot.scenario import load_scenario

    return load_scenario(ScenarioContent.objects.get(pk=content_id, fingerprint=fingerprint).packed)


class ScenarioRecord(models.Model):
    """`revision` rises with each edit. An edit names the revision it started from, or is refused."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="scenarios", verbose_name=_("depot"))
    name = models.CharField(_("name"), max_length=200)
    content = models.ForeignKey(ScenarioContent, models.RESTRICT, related_name="records")
    fingerprint = models.CharField(max_length=128)
    month = models.CharField(_("month"), max_length=7)
    row_counts = models.JSONField(default=dict)  # by table
    revision = models.PositiveIntegerField(_("revision"), default=1)
    last_version = models.PositiveIntegerField(default=0)  # of its plans
    copied_from = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="variants")
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    updated_at = models.DateTimeField(_("changed"), default=timezone.now)
    updated_by = user_link(_("changed by"))

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["-updated_at", "-id"]
        verbose_name = _("scenario")
        verbose_name_plural = _("scenarios")

    def __str__(self) -> str:
        return self.name

    @property
    def scenario(self) -> "Scenario":
        """The whole value, personal data included; `depot.reading.open_scenario` heeds the reader's role."""
        return open_content(self.content_id, self.fingerprint)
