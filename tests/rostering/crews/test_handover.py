from dataclasses import replace
from datetime import date

from rostering.audit import audit_roster
from rostering.crews import Period, hand_over, solve_roster, time_budgets
from rostering.data.crews import CrewHandover, Handover, WorkedLeg
from tests.rostering.crews.depots import at, by_hand, day_trip, depot, named, shuttles

MONTH_MIN = at(32)


def test_a_crew_still_away_brings_its_rest_nights_and_overtime():
    problem = depot([], norm_min=600, handover=Handover((CrewHandover("A1", year_overtime_min=90),)))
    roster = by_hand(named(1), day_trip(29, clock="22:00"), day_trip(31, clock="22:00"))
    assert hand_over(problem, roster) == Handover(
        crews=(CrewHandover("A1", 480, 480 + 26 * 60, 0, at(29, "22:00") - MONTH_MIN, (-2, 0), 2, 690),),
        worked_legs=(WorkedLeg("2", "B", 180),),
    )
    assert hand_over(replace(problem, month=date(2027, 12, 1)), roster).crews[0].year_overtime_min == 0


def test_a_budget_fills_the_month():
    (budget,) = time_budgets(depot([]), by_hand(named(1), day_trip(2), day_trip(31)))
    assert budget.periods[:5] == (
        Period("day_off", 0, at(2)),
        Period("free", at(2), at(2, "08:00")),
        Period("work", at(2, "08:00"), at(2, "18:00")),
        Period("home_rest", at(2, "18:00"), at(3, "20:00")),
        Period("day_off", at(3, "20:00"), at(30, "20:00")),
    )
    assert sum(period.end_min - period.start_min for period in budget.periods) == MONTH_MIN
    assert budget.days_off == (date(2027, 3, 1), *(date(2027, 3, day) for day in range(4, 31)))


def test_chained_months_drive_each_train_once_and_break_no_rule():
    handover, driven = None, []
    for month in (date(2027, 1, 1), date(2027, 2, 1), date(2027, 3, 1)):
        problem = depot(shuttles(), month=month, crews=named(8), handover=handover)
        roster = solve_roster(problem)
        assert (roster.uncovered, audit_roster(problem, roster)) == ((), ())
        offset = month.toordinal() - date(2027, 1, 1).toordinal()
        driven += [(leg.number, offset + leg.departure_min // 1440) for t in roster.trips for leg in t.legs]
        handover = hand_over(problem, roster)
    assert sorted(day for number, day in driven if number == "6") == list(range(1, 91))
