"""What a month leaves to the next."""

from dataclasses import replace

from rostering.crews.month import month_min, overtime_brought
from rostering.crews.schedule import Schedule, schedules
from rostering.data.crews import Crew, CrewHandover, CrewProblem, Handover, WorkedLeg
from rostering.data.roster import Roster
from rostering.data.timetable import DAY_MIN


def hand_over(problem: CrewProblem, roster: Roster) -> Handover:
    """Its minutes and days count from the start of the next month."""
    length = month_min(problem)
    trips = (*roster.trips, *(item.trip for item in roster.uncovered))
    # A crew that this month did without keeps its rest and its year's overtime.
    listed = {crew.code for crew in roster.crews}
    brought = problem.handover.crews if problem.handover else ()
    roster = replace(
        roster, crews=(*roster.crews, *(Crew(c.crew, "") for c in brought if c.crew not in listed))
    )
    return Handover(
        crews=tuple(_crew_state(problem, schedule) for schedule in schedules(problem, roster)),
        # An uncovered trip's return is reported in this month, and not a second time in the next.
        worked_legs=tuple(
            WorkedLeg(leg.number, leg.origin, leg.sign_on_min - length)
            for trip in trips
            for leg in trip.legs
            if leg.role == "drive" and leg.departure_min >= length
        ),
    )


def _crew_state(problem: CrewProblem, schedule: Schedule) -> CrewHandover:
    length, brought, last_gap = month_min(problem), schedule.terms.brought, schedule.gaps[-1]
    began_min, night_trips = [(brought.day_off_end_min, 0), *schedule.runs()][-1]
    nights = (day - length // DAY_MIN for day in schedule.night_days)
    year_overtime_min = overtime_brought(problem, brought) + schedule.overtime_min
    return CrewHandover(
        crew=schedule.terms.crew.code,
        home_min=last_gap.start_min - length,
        rested_min=last_gap.rested_min - length,
        rest_debt_min=last_gap.debt_min,
        day_off_end_min=began_min - length,
        night_days=tuple(day for day in nights if day >= -problem.rules.max_nights_running - 1),
        night_trips_running=0 if last_gap.days_off else night_trips,
        year_overtime_min=0 if problem.month.month == 12 else year_overtime_min,
    )
