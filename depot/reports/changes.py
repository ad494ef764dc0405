"""What differs between two plans: their inputs, their links and their crews' trips."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from depot.charts.crew_words import crew_people, trip_numbers, trip_route
from depot.charts.plan_words import PlanDays, task_names
from depot.document import Block, Column, Note, Section, Table
from depot.document.tables import Row, make_table
from depot.pipeline import Plan
from depot.reports.view import PlanView, RosterView
from depot.scenario import diff_scenarios
from rostering.crews import roster_changes
from rostering.turnaround import Work, changed_links


def changes_section(before: Plan, after: Plan) -> Section:
    old, new = PlanView(before), PlanView(after)
    blocks: list[Block] = [*_totals(before, after)]
    blocks.append(input_changes("input_changes", _("Input data"), before, after))
    blocks.append(_link_changes(before, after))
    if old.month and new.month:
        blocks += _roster_changes(old.month, new.month)
    return Section("changes", _("What changed"), tuple(blocks))


def _totals(before: Plan, after: Plan) -> Iterator[Table]:
    titles = {
        "fleet": _("Locomotives"),
        "light_min": _("Light running, min"),
        "crews": _("Crews in the roster"),
        "uncovered": _("Uncovered work"),
        "violations": _("Violations"),
    }
    old, new = before.summary(), after.summary()
    if rows := tuple((title, old[key], new[key]) for key, title in titles.items() if old[key] != new[key]):
        columns = (
            Column("figure", _("Figure"), "text"),
            Column("before", _("Before")),
            Column("after", _("After")),
        )
        yield Table("changed_totals", _("Changes in the totals"), columns, rows)


def _before_and_after(first: Column) -> tuple[Column, ...]:
    return first, Column("before", _("Before"), "text"), Column("after", _("After"), "text")


def input_changes(key: str, title: str, before: Plan, after: Plan) -> Table | Note:
    rows = tuple(difference.texts() for difference in diff_scenarios(before.scenario, after.scenario))
    if not rows:
        return Note(_("{title}: no differences.").format(title=title))
    return Table(key, title, _before_and_after(Column("place", _("Where"), "text")), rows)


def _link_changes(before: Plan, after: Plan) -> Table | Note:
    names, title = {**task_names(), "locomotive": _("Locomotive")}, _("Changes in the locomotives' links")
    days = PlanDays(after.timetable)

    def told(work: Work | None) -> str:
        if work is None:
            return "—"
        day = "" if work.role in ("locomotive", "repair") else days.name(work.day)
        return ", ".join(filter(None, (f"{names[work.role]} {work.number}", day, work.station)))

    changes = changed_links(after.turnaround_problem, before.turnaround, after.turnaround)
    rows = tuple((told(change.arriving), told(change.before), told(change.after)) for change in changes)
    if not rows:
        return Note(_("The locomotives' links are unchanged."))
    return Table(
        "link_changes", title, _before_and_after(Column("arriving", _("What follows after"), "text")), rows
    )


def _roster_changes(old: RosterView, new: RosterView) -> Iterator[Block]:
    if old.problem.month != new.problem.month:
        yield Note(_("The rosters are for different months, and are not compared."))
        return
    title = _("Changes in the crews' trips")
    columns = (
        Column("crew", _("Crew"), "text"),
        Column("people", _("Driver and assistant"), "text"),
        Column("change", _("What changed"), "text"),
        Column("sign_on", _("Sign-on"), "moment"),
        Column("sign_off", _("Sign-off"), "moment"),
        Column("trains", _("Trains"), "text"),
        Column("route", _("Route"), "text"),
    )
    if rows := list(_trip_changes(old, new)):
        yield Note(_("Crews whose trips changed: {count}.").format(count=len({row["crew"] for row in rows})))
        yield make_table("roster_changes", title, columns, rows, marked=lambda row: row["added"])
    else:
        yield Note(_("The crews' trips are unchanged."))


def _trip_changes(old: RosterView, new: RosterView) -> Iterator[Row]:
    people = {crew.code: crew_people(crew) for crew in (*old.roster.crews, *new.roster.crews)}
    words = {False: _("trip taken away"), True: _("trip given")}
    for change in roster_changes(old.roster, new.roster):
        trips = [*((trip, False) for trip in change.removed), *((trip, True) for trip in change.added)]
        for trip, added in sorted(trips, key=lambda item: item[0].legs[0].sign_on_min):
            yield {
                "crew": change.crew,
                "people": people[change.crew],
                "change": words[added],
                "added": added,
                "sign_on": new.moment(trip.legs[0].sign_on_min),
                "sign_off": new.moment(trip.legs[-1].sign_off_min),
                "trains": trip_numbers(trip.legs),
                "route": trip_route(trip.legs, new.stations),
            }
