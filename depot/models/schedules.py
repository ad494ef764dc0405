"""Planning that starts by itself."""

from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.models.depots import Depot, DepotRows, Role, user_link
from depot.models.scenarios import ScenarioRecord

MAX_DAYS_AHEAD = 14


class Schedule(models.Model):
    """`time` is the depot's local time, by its scenario's time zone."""

    READER = Role.PLANNER

    class Kind(models.TextChoices):
        NEXT_MONTH = "next_month", _("Each month, roster the next one from this month's approved plan")
        NEXT_DAYS = "next_days", _("Each day, replan the next days")

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="schedules", verbose_name=_("depot"))
    scenario = models.ForeignKey(
        ScenarioRecord, models.CASCADE, related_name="schedules", verbose_name=_("scenario")
    )
    kind = models.CharField(_("what to plan"), max_length=12, choices=Kind, default=Kind.NEXT_MONTH)
    day_of_month = models.PositiveSmallIntegerField(
        _("day of the month"), default=20, validators=[MinValueValidator(1), MaxValueValidator(28)]
    )
    day_count = models.PositiveSmallIntegerField(
        _("days ahead"), default=3, validators=[MinValueValidator(1), MaxValueValidator(MAX_DAYS_AHEAD)]
    )
    time = models.TimeField(_("time of day"), default=time(2, 0))
    timezone = models.CharField(max_length=64, editable=False)
    enabled = models.BooleanField(_("switched on"), default=True)
    next_run_at = models.DateTimeField(_("next run"), null=True, blank=True, editable=False)
    updated_by = user_link(_("changed by"))

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["id"]
        verbose_name = _("schedule")
        verbose_name_plural = _("schedules")

    def __str__(self) -> str:
        if self.kind == self.Kind.NEXT_MONTH:
            text = gettext("On day {day} at {time}, roster next month")
        else:
            text = gettext("Each day at {time}, replan the next days ({count})")
        return text.format(day=self.day_of_month, time=f"{self.time:%H:%M}", count=self.day_count)

    def run_after(self, moment: datetime) -> datetime:
        """The first time after `moment` at which this is due."""
        zone = ZoneInfo(self.timezone)
        day = moment.astimezone(zone).date()
        while True:
            due = datetime.combine(day, self.time, zone)
            if due > moment and (self.kind == self.Kind.NEXT_DAYS or day.day == self.day_of_month):
                return due
            day += timedelta(days=1)
