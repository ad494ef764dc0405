"""The delay test."""

from collections.abc import Iterable
from dataclasses import dataclass

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot.calculations.base import Calculation, Request
from depot.calculations.turnaround.subject import SolvingForm, Subject, subject_of, time_limit
from depot.document import Block, Column, Document, Figure, Figures, Note, Section, Table
from depot.document.tables import Row, make_table
from depot.language import format_number
from depot.wording import word_unit
from rostering.data.timetable import DAY_MIN
from rostering.turnaround import Delays, DelayTest, run_delay_test

MOST_RISKS = 30


class DelayForm(SolvingForm):
    late_percent = forms.FloatField(
        label=gettext_lazy("Trains that lose time, %"), initial=30, min_value=0, max_value=100, localize=True
    )
    mean_delay_min = forms.FloatField(
        label=gettext_lazy("Their mean delay, min"), initial=20, min_value=0, max_value=1440, localize=True
    )
    runs = forms.IntegerField(
        label=gettext_lazy("Number of trials"), initial=500, min_value=10, max_value=5000
    )
    seed = forms.IntegerField(
        label=gettext_lazy("Seed of the random delays"),
        initial=0,
        min_value=0,
        help_text=gettext_lazy("The same seed gives the same delays."),
    )


@dataclass(frozen=True)
class Tested:
    subject: Subject
    delays: Delays
    test: DelayTest

    @property
    def days(self) -> int:
        return self.subject.days.count


def _compute(request: Request) -> Tested:
    subject, given = subject_of(request, time_limit(request)), request.parameters
    delays = Delays(given["late_percent"] / 100, given["mean_delay_min"], given["runs"], given["seed"])
    return Tested(subject, delays, run_delay_test(subject.problem, subject.turnaround, delays, request.stop))


def _present(result: Tested) -> Document:
    losses, delays = result.test.losses, result.delays
    figures = (
        Figure("fleet", _("Locomotives"), result.subject.turnaround.fleet),
        Figure(
            "held_trains",
            _("Trains held for a locomotive, a day"),
            losses.held_trains / result.days,
            digits=1,
        ),
        Figure("held_min", _("Their waiting, a day"), losses.held_min / result.days, word_unit("min"), 0),
    )
    method = _(
        "Trials: {runs}. In each, {percent}% of trains lose time on the way, {minutes} min on average. "
        "Links are kept, and no time is made up. The figures are means over the trials."
    ).format(
        runs=delays.runs, percent=format_number(100 * delays.share), minutes=format_number(delays.mean_min)
    )
    blocks: list[Block] = [Figures(figures), Note(method)]
    if result.test.risks:
        blocks += [_spares(result), _risks(result)]
    else:
        blocks.append(Note(_("No train had to wait for its locomotive in any trial."), "good"))
    section = Section("delay_test", _("Delay test"), tuple(blocks))
    return Document(section.title, (section,), result.subject.scenario.settings.name)


def _spares(result: Tested) -> Table:
    columns = (
        Column("station", _("Station"), "text"),
        Column("series", _("Series"), "text"),
        Column("held_trains", _("Trains held for a locomotive, a day"), digits=1),
        Column("held_min", _("Their waiting, a day"), unit=word_unit("min"), digits=0),
        Column("saved_percent", _("Waiting saved"), unit="%", digits=0),
    )
    rows: Iterable[Row] = (
        {
            "station": result.subject.stations[station],
            "series": series,
            "held_trains": losses.held_trains / result.days,
            "held_min": losses.held_min / result.days,
            "saved_percent": 100 * (1 - losses.held_min / result.test.losses.held_min),
        }
        for (station, series), losses in result.test.with_spare.items()
    )
    return make_table("spare_locomotive", _("With one spare locomotive, by where it stands"), columns, rows)


def _risks(result: Tested) -> Table:
    columns = (
        Column("station", _("Station"), "text"),
        Column("arriving", _("Arrives with train"), "text"),
        Column("departing", _("Leaves with train"), "text"),
        Column("day", _("Day"), "text"),
        Column("departure", _("Departure"), "clock"),
        Column("slack", _("Slack"), unit=word_unit("min"), digits=0),
        Column("percent", _("Chance of breaking"), unit="%", digits=0),
        Column("wait", _("Mean wait if it breaks"), unit=word_unit("min"), digits=0),
    )
    rows = (
        {
            "station": result.subject.stations[link.station],
            "arriving": link.arriving.number,
            "departing": link.departing.number,
            "day": result.subject.day(link.departing.start_min),
            "departure": link.departing.start_min % DAY_MIN,
            "slack": link.slack_min,
            "percent": 100 * risk.probability,
            "wait": risk.mean_wait_min,
        }
        for risk in result.test.risks[:MOST_RISKS]
        if (link := risk.connection).arriving and link.departing
    )
    return make_table("weak_connections", _("The connections most likely to break"), columns, rows)


DELAY_TEST = Calculation(
    slug="delay-test",
    title=gettext_lazy("Delay test"),
    summary=gettext_lazy(
        "Which connections break when trains run late, and what one spare locomotive would buy."
    ),
    group="turnaround",
    form=DelayForm,
    compute=_compute,
    present=_present,
)
