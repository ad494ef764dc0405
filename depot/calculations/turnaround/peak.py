"""What forces the fleet."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from depot.calculations.base import Calculation
from depot.calculations.turnaround.subject import SolvingForm, Subject, subject_of, time_limit
from depot.charts.plan_words import task_names
from depot.charts.plot import Axis, Line, Mark, Panel, Rule, xy_chart
from depot.document import Block, Chart, Column, Document, Figure, Figures, Note, Section, Table
from depot.document.tables import Row, make_table
from depot.pipeline import Plan
from rostering.data.timetable import DAY_MIN
from rostering.turnaround import Peak, find_peak

MOST_CHART_POINTS = 1500


def peak_section(plan: Plan) -> Section:
    return _section(Subject(plan.scenario, plan.turnaround_problem, plan.turnaround))


def _section(subject: Subject) -> Section:
    peak = find_peak(subject.problem, subject.turnaround)
    blocks: list[Block] = [_figures(subject, peak), *_verdict(subject)]
    if peak.engagements:
        blocks += [_summary(subject, peak), _chart(subject, peak), *_empty_stations(subject, peak)]
        blocks.append(_engagements(subject, peak))
    return Section("fleet_peak", _("What forces the fleet"), tuple(blocks))


def _activity_names() -> dict[str, str]:
    return {
        **task_names(),
        "train": pgettext("activity", "With a train"),
        "turn": pgettext("activity", "Turning"),
        "waiting": pgettext("activity", "Waiting for a departure"),
        "idle": pgettext("activity", "Before or after its work"),
    }


def _figures(subject: Subject, peak: Peak) -> Figures:
    return Figures(
        (
            Figure("fleet", _("Locomotives"), subject.turnaround.fleet),
            Figure("fleet_bound", _("Proven lower bound"), subject.turnaround.fleet_bound),
            Figure("peak_moment", _("Busiest moment"), subject.moment(peak.minute)),
            Figure("peak_busy", _("Busy at that moment"), peak.busy),
        )
    )


def _verdict(subject: Subject) -> Iterator[Note]:
    plan = subject.turnaround
    counts = {"fleet": plan.fleet, "bound": plan.fleet_bound, "unhauled": len(plan.unhauled)}
    if plan.unhauled:
        text = _("Trains with no locomotive: {unhauled}. Hauling them all takes a fleet of at least {bound}.")
        yield Note(text.format(**counts), "error")
    elif plan.optimal:
        yield Note(_("The fleet is optimal: it is proven that no smaller one hauls this timetable."), "good")
    else:
        text = _("This fleet is not proven the least. The least lies between {bound} and {fleet}.")
        yield Note(text.format(**counts), "warning")


def _summary(subject: Subject, peak: Peak) -> Note:
    names, counts = _activity_names(), Counter(item.activity for item in peak.engagements)
    parts = ". ".join(f"{names[name]} — {count}" for name, count in counts.items())
    text = _("The fleet at {moment}. {parts}.").format(moment=subject.moment(peak.minute), parts=parts)
    if peak.busy == len(peak.engagements):
        return Note(text + " " + _("Every locomotive is busy."))
    return Note(text + " " + _("Those that are not busy stand where later trains will need them."))


def _chart(subject: Subject, peak: Peak) -> Chart:
    fleet, counts = len(peak.engagements), peak.counts
    busy = [fleet - waiting - idle for waiting, idle in zip(counts["waiting"], counts["idle"], strict=True)]
    step = -(-len(busy) // MOST_CHART_POINTS)
    minutes = [*range(0, len(busy), step), len(busy)]
    daily = len(busy) <= DAY_MIN
    scale = 1 if daily else DAY_MIN

    def line(label: str, values: list[int] | tuple[int, ...]) -> Line:
        highest = [max(values[minute : minute + step], default=values[-1]) for minute in minutes]
        return Line(label, [minute / scale for minute in minutes], highest, "step")

    layers = (
        line(_("Busy, turns and servicing included"), busy),
        line(_activity_names()["train"], counts["train"]),
        Rule(_("Fleet"), y=fleet),
        Mark(peak.minute / scale, peak.busy, subject.moment(peak.minute)),
    )
    time = (
        Axis(_("Time of day"), low=0, high=DAY_MIN, kind="clock")
        if daily
        else Axis(_("Days from the start"), low=0)
    )
    locomotives = Axis(_("Locomotives"), low=0, high=fleet * 1.12 + 0.3, digits=0)
    return xy_chart("fleet_in_use", _("Locomotives in use"), time, Panel(locomotives, layers))


def _empty_stations(subject: Subject, peak: Peak) -> Iterator[Table]:
    columns = (
        Column("station", _("Station"), "text"),
        Column("series", _("Series"), "text"),
        Column("day", _("Day"), "text"),
        Column("minute", _("The last one leaves at"), "clock"),
        Column("train", _("Train"), "text"),
        Column("duration", _("None is spare for"), "duration"),
    )
    rows: list[Row] = [
        {
            "station": subject.stations[item.station],
            "series": item.locomotive_class,
            "day": subject.day(item.minute),
            "minute": item.minute % DAY_MIN,
            "train": item.task.number,
            "duration": item.duration_min,
        }
        for item in peak.empty_stations
    ]
    if rows:
        yield make_table("empty_stations", _("When each station has no locomotive to spare"), columns, rows)


def _engagements(subject: Subject, peak: Peak) -> Table:
    columns = (
        Column("locomotive", _("Locomotive"), "text"),
        Column("series", _("Series"), "text"),
        Column("activity", _("What it is doing"), "text"),
        Column("place", _("Where"), "text"),
        Column("until", _("Until"), "clock"),
        Column("train", _("Its train, or its next"), "text"),
    )
    names, rows = _activity_names(), []
    for item in peak.engagements:
        rotation, task = subject.turnaround.rotations[item.rotation], item.task
        ends = (task.origin, task.destination) if task and task.kind == item.activity else (item.station,)
        rows.append(
            {
                "locomotive": rotation.locomotive,
                "series": rotation.locomotive_class,
                "activity": names[item.activity],
                "place": " → ".join(subject.stations[code] for code in dict.fromkeys(ends)),
                "until": item.end_min % DAY_MIN if task else None,
                "train": task.number if task else "",
            }
        )
    title = _("Every locomotive at {moment}").format(moment=subject.moment(peak.minute))
    return make_table("peak_locomotives", title, columns, rows)


FLEET_PEAK = Calculation(
    slug="fleet-peak",
    title=gettext_lazy("What forces the fleet"),
    summary=gettext_lazy(
        "The lower bound on the fleet, the busiest moment, and what each locomotive is doing then."
    ),
    group="turnaround",
    form=SolvingForm,
    compute=lambda request: subject_of(request, time_limit(request)),
    present=lambda subject: Document(
        _("What forces the fleet"), (_section(subject),), subject.scenario.settings.name
    ),
)
