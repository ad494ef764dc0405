"""Work for the workers. The row is the truth; a message to the broker only wakes them."""

from datetime import datetime
from typing import TYPE_CHECKING, Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.models.depots import Depot, DepotRows, user_link
from depot.models.fields import PackedField, in_active_language
from depot.models.plans import PlanRecord
from depot.models.scenarios import ScenarioContent, ScenarioRecord, open_content
from depot.models.schedules import Schedule
from depot.wording.progress import describe_stage

if TYPE_CHECKING:
    from depot.scenario import Scenario


class Job(models.Model):
    """Its outcome is `plan` or `result`. Titles, errors and the log may hold personal data."""

    class Kind(models.TextChoices):
        PLAN = "plan", _("Planning")
        REPLAN = "replan", _("Replanning")
        CALCULATION = "calculation", _("Calculation")
        PART = "part", _("Part of a calculation")

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        WAITING = "waiting", _("Running in parts")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    UNFINISHED = (State.QUEUED, State.RUNNING, State.WAITING)

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="jobs", verbose_name=_("depot"))
    scenario = models.ForeignKey(
        ScenarioRecord, models.SET_NULL, null=True, related_name="jobs", verbose_name=_("scenario")
    )
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    titles = models.JSONField(default=dict)
    calculation = models.CharField(max_length=100, blank=True)
    parameters = PackedField(default=dict)
    content = models.ForeignKey(ScenarioContent, models.SET_NULL, null=True, related_name="jobs")
    fingerprint = models.CharField(max_length=128, blank=True)
    base_plan = models.ForeignKey(PlanRecord, models.SET_NULL, null=True, blank=True, related_name="+")
    handover_from = models.ForeignKey(PlanRecord, models.SET_NULL, null=True, blank=True, related_name="+")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="parts")
    schedule = models.ForeignKey(Schedule, models.SET_NULL, null=True, blank=True, related_name="jobs")
    due_at = models.DateTimeField(null=True, blank=True)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.QUEUED, db_index=True)
    stop_requested = models.BooleanField(default=False)  # and the best so far is to be kept
    stage = models.CharField(max_length=100, blank=True)
    fraction = models.FloatField(default=0.0)
    best = models.JSONField(default=dict)
    attempts = models.PositiveSmallIntegerField(
        default=0
    )  # also tells a worker that the job is still its own
    worker = models.CharField(max_length=300, blank=True)
    workers_lost = models.PositiveSmallIntegerField(default=0)
    worded_errors = models.JSONField(default=dict)
    plan = models.OneToOneField(PlanRecord, models.SET_NULL, null=True, blank=True, related_name="job")
    output = PackedField(null=True)  # of a part

    created_by = user_link(_("author"))
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    woken_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(_("started"), null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)
    dismissed = models.BooleanField(default=False)  # its failure needs no more attention

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        constraints = [models.UniqueConstraint(fields=["schedule", "due_at", "kind"], name="one_job_a_tick")]

    def __str__(self) -> str:
        """Safe for any role, unlike `title`."""
        return f"{self.get_kind_display()} № {self.pk}"

    @property
    def title(self) -> str:
        return in_active_language(self.titles)

    @property
    def errors(self) -> list[str]:
        return in_active_language(self.worded_errors, [])

    @property
    def is_finished(self) -> bool:
        return self.state not in self.UNFINISHED

    @property
    def trouble(self) -> str:
        """What a planner must know about a finished scheduled run, if anything. It names nobody."""
        plan = self.plan
        if self.state == self.State.FAILED:
            return gettext("The scheduled run failed.")
        if plan and not plan.is_sound:
            text = gettext(
                "The scheduled plan needs attention. Uncovered: {uncovered}; rules broken: {violations}."
            )
            return text.format(**plan.summary)
        is_monthly = self.schedule is not None and self.schedule.kind == Schedule.Kind.NEXT_MONTH
        if plan and is_monthly and plan.summary["crews"] and plan.handover_from_id is None:
            return gettext(
                "The month before has no approved plan, so the scheduled one starts with all crews rested."
            )
        return ""

    @property
    def stage_title(self) -> str:
        return describe_stage(self.stage) if self.stage else ""

    @property
    def log(self) -> list[tuple[datetime, str]]:
        return [(line.at, in_active_language(line.texts)) for line in self.log_lines.all()]

    @property
    def input_scenario(self) -> "Scenario":
        """The scenario as it was when the job was asked for."""
        content_id: Any = self.content_id
        return open_content(content_id, self.fingerprint)


class JobLogLine(models.Model):
    job = models.ForeignKey(Job, models.CASCADE, related_name="log_lines")
    at = models.DateTimeField(default=timezone.now)
    texts = models.JSONField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return in_active_language(self.texts)
