"""What calculations gave."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from depot.models.depots import Depot, DepotRows, Role, user_link
from depot.models.fields import PackedField, in_active_language
from depot.models.jobs import Job
from depot.models.plans import PlanRecord
from depot.models.scenarios import ScenarioRecord


class CalculationResult(models.Model):
    """`depot.reading.result_document` and `result_proposals` open it."""

    READER = Role.PLANNER  # any result may name crews

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="results", verbose_name=_("depot"))
    scenario = models.ForeignKey(
        ScenarioRecord, models.CASCADE, related_name="results", verbose_name=_("scenario")
    )
    plan = models.ForeignKey(PlanRecord, models.SET_NULL, null=True, blank=True, related_name="results")
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="result")
    calculation = models.CharField(max_length=100)  # its slug
    titles = models.JSONField()
    parameters = PackedField(default=dict)
    scenario_fingerprint = models.CharField(max_length=128)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    created_by = user_link(_("author"))

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("calculation")
        verbose_name_plural = _("calculations")

    def __str__(self) -> str:
        return in_active_language(self.titles)

    @property
    def is_stale(self) -> bool:
        return self.scenario.fingerprint != self.scenario_fingerprint


class ResultContent(models.Model):
    """The document and the proposals in one language."""

    result = models.ForeignKey(CalculationResult, models.CASCADE, related_name="contents")
    language = models.CharField(max_length=2)
    packed = PackedField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["result", "language"], name="one_content_a_language")]

    def __str__(self) -> str:
        return f"{self.result_id} {self.language}"
