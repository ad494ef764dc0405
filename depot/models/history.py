"""Who changed what. An entry outlives its subject, its author and its depot."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from depot.models.depots import Depot, DepotRows, Role, user_link
from depot.models.fields import PackedField, in_active_language


class HistoryEntry(models.Model):
    READER = Role.PLANNER  # edits name crews and absences
    DEMO_LOADED = "demo_loaded"  # the action that marks the demo's scenario

    depot = models.ForeignKey(
        Depot, models.SET_NULL, null=True, related_name="history", verbose_name=_("depot")
    )
    at = models.DateTimeField(_("when"), auto_now_add=True)
    user = user_link(_("user"))
    user_name = models.CharField(_("who"), max_length=310, blank=True)  # empty for Oborot itself
    action = models.CharField(max_length=40)
    subject_type = models.CharField(max_length=20)  # depot, scenario, plan, job, result or schedule
    subject_id = models.BigIntegerField()
    texts = models.JSONField()
    worded_details = PackedField(default=dict)

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]
        verbose_name = _("history entry")
        verbose_name_plural = _("history")

    def __str__(self) -> str:
        return in_active_language(self.texts)

    @property
    def details(self) -> list[str]:
        """For an edit, a line for each change."""
        return in_active_language(self.worded_details, [])
