"""The indicators of the crews' month, and of the fixed duties."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rostering.audit.month import Month
from rostering.audit.roster import review_roster
from rostering.data.crews import CrewProblem, Shift
from rostering.data.roster import Roster
from rostering.data.timetable import DAY_MIN, WEEK_MIN
from rostering.indicators.inventory import sum_of
from rostering.indicators.locomotives import round_up
from rostering.working import Working


def crew_workings(problem: CrewProblem, roster: Roster) -> Iterator[Working]:
    months = [month for month in review_roster(problem, roster).months if month.own_trips]
    if not months:
        return
    trips = [work for month in months for work in month.own_trips]
    crews, work_h = len(months), sum(work.work_min for work in trips) / 60
    away_h = sum(work.end_min - work.start_min for work in trips) / 60
    rest_h = away_h - work_h
    over_rest_h = sum(work.over_rest_min for work in trips) / 60
    overtime_h = sum(month.overtime_min for month in months) / 60
    nights = sum(len(month.night_days) for month in months)

    yield Working("crew_work_h", "H", "H_away − H_rest", {"H_away": away_h, "H_rest": rest_h}, work_h, "h")
    yield Working("crew_mean_work_h", "h", "H / B", {"H": work_h, "B": crews}, work_h / crews, "h")
    values = {"H": work_h, "H_norm": work_h - overtime_h}
    yield Working("crew_overtime_h", "H_over", "H − H_norm", values, overtime_h, "h")
    yield Working("crew_mean_nights", "n", "n_all / B", {"n_all": nights, "B": crews}, nights / crews, "")
    values = {"H_rest": rest_h, "H_due": rest_h - over_rest_h}
    yield Working("crew_over_rest_h", "H_extra", "H_rest − H_due", values, over_rest_h, "h")


def fixed_duty_workings(problem: CrewProblem) -> Iterator[Working]:
    """Shunting and works duties hold locomotives outside the turnaround; standby holds only crews."""
    if not problem.shifts:
        return
    by_place: dict[tuple[str, str], list[Shift]] = defaultdict(list)
    for shift in problem.shifts:
        if shift.kind != "standby":
            by_place[shift.station, shift.locomotive_class].append(shift)
    if by_place:
        yield sum_of("fixed_locomotives", "M_fix", [_most_at_once(shifts) for shifts in by_place.values()])
    weekdays = [day.isoweekday() for day in Month(problem).days]
    shifts = [shift for shift in problem.shifts for day in weekdays if not shift.days or day in shift.days]
    values = {
        "H_fix": sum(shift.duration_min * shift.crews for shift in shifts) / 60,
        "F": problem.norm_min / 60,
    }
    yield Working("fixed_crews", "B_fix", "⌈H_fix / F⌉", values, round_up(values["H_fix"] / values["F"]), "")


def _most_at_once(shifts: Sequence[Shift]) -> int:
    starts = [((day - 1) * DAY_MIN + s.start_min, s) for s in shifts for day in s.days or range(1, 8)]
    return max(
        sum(
            shift.crews for start_min, shift in starts if (minute - start_min) % WEEK_MIN < shift.duration_min
        )
        for minute, _ in starts
    )
