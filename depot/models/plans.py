"""Versions of plans, and what has been drawn from them."""

from datetime import datetime
from functools import lru_cache
from typing import TYPE_CHECKING

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.models.depots import Depot, DepotRows, user_link
from depot.models.fields import PackedField, in_active_language
from depot.models.scenarios import ScenarioRecord

if TYPE_CHECKING:
    from depot.pipeline import Plan


class PlanRecord(models.Model):
    """A version never changes, but for its approval. An adjustment makes another, whose `parent` it is."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="plans", verbose_name=_("depot"))
    scenario = models.ForeignKey(
        ScenarioRecord, models.SET_NULL, null=True, related_name="plans", verbose_name=_("scenario")
    )
    name = models.CharField(_("name"), max_length=200)  # the scenario's, when it was planned
    version = models.PositiveIntegerField(_("version"))
    parent = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="children")
    handover_from = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    month = models.CharField(_("month"), max_length=7)
    first_day = models.DateField(_("first day"), null=True, blank=True)  # of a plan for a few dated days
    scenario_fingerprint = models.CharField(max_length=128)
    overrides = models.JSONField(default=dict)  # settings laid over the scenario, such as another month
    summary = models.JSONField()
    reasons = models.JSONField(default=dict)  # why this version was made, by language; may be personal
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    created_by = user_link(_("author"))
    approved_at = models.DateTimeField(_("approved"), null=True, blank=True)
    approved_by = user_link(_("approved by"))
    approver_name = models.CharField(max_length=310, blank=True)
    is_current = models.BooleanField(_("in force"), default=False)

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("plan")
        verbose_name_plural = _("plans")
        constraints = [
            models.UniqueConstraint(fields=["scenario", "version"], name="one_plan_a_version"),
            models.UniqueConstraint(
                fields=["depot", "month"],
                condition=Q(is_current=True, first_day=None),
                name="one_current_plan_a_month",
            ),
            models.UniqueConstraint(
                fields=["depot", "first_day"], condition=Q(is_current=True), name="one_current_plan_a_day"
            ),
        ]

    def __str__(self) -> str:
        return gettext("{name}, version {version}").format(name=self.name, version=self.version)

    @property
    def plan(self) -> "Plan":
        """The whole value, personal data included; `depot.reading.open_plan` heeds the reader's role."""
        return _open_plan(self.pk, self.created_at)

    @property
    def reason(self) -> str:
        return in_active_language(self.reasons)

    @property
    def next_month(self) -> str:
        year, month = map(int, self.month.split("-"))
        return f"{year + month // 12}-{month % 12 + 1:02}"

    @property
    def is_approved(self) -> bool:
        return self.approved_at is not None

    @property
    def is_sound(self) -> bool:
        return not self.summary["uncovered"] and not self.summary["violations"]

    @property
    def is_stale(self) -> bool:
        """Whether the scenario has changed since. In a list, use `select_related("scenario")`."""
        return self.scenario is not None and self.scenario.fingerprint != self.scenario_fingerprint

    def in_force(self) -> "PlanRecord | None":
        """The approved plan for the same depot and period: this one, or the one that it would replace."""
        return PlanRecord.objects.filter(
            depot_id=self.depot_id, month=self.month, first_day=self.first_day, is_current=True
        ).first()


class PlanContent(models.Model):
    """Kept apart, so that no list of plans ever loads it."""

    record = models.OneToOneField(PlanRecord, models.CASCADE, primary_key=True, related_name="+")
    data = models.BinaryField()

    def __str__(self) -> str:
        return str(self.pk)


@lru_cache(maxsize=8)
def _open_plan(record_id: int, _created_at: datetime) -> "Plan":
    # The pipeline brings the solvers with it, which a list of plans does not need.
    from depot.pipeline import load_plan

    return load_plan(bytes(PlanContent.objects.get(pk=record_id).data))


class Rendering(models.Model):
    """A section built from a plan. Any of these may be deleted: it is built again when asked for."""

    plan = models.ForeignKey(PlanRecord, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    packed = PackedField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "key"], name="one_rendering_a_key")]

    def __str__(self) -> str:
        return self.key
