import pytest

from rostering.crews import rank_candidates
from rostering.data.crews import Absence, Crew, CrewHandover, Handover, LabourRules
from rostering.findings import PlanningError
from tests.rostering.crews.depots import at, by_hand, day_trip, depot, named

POINTS = {"A": "base", "B": "base"}


def obstacle(own_days, day=10, clock="08:00", crew=None, **fields):
    crews = (Crew("holder", "A"), crew or Crew("A1", "A"))
    own = [day_trip(other, clock=clock) for other in own_days]
    wanted = day_trip(day, "holder", clock)
    (candidate,) = rank_candidates(depot([], POINTS, **fields), by_hand(crews, wanted, *own), wanted.code)
    return candidate.obstacle and (
        candidate.obstacle.rule,
        candidate.obstacle.limit,
        candidate.obstacle.actual,
    )


def test_each_rule_is_named():
    light = LabourRules(home_rest_factor=1, min_home_rest_min=600)
    by_trips = LabourRules(night_rule="trips")
    tired = Handover((CrewHandover("A1", year_overtime_min=119 * 60),))
    every_other_day = [day for day in range(1, 32, 2) if day != 9]
    assert obstacle([8, 12]) is None
    assert obstacle([], crew=Crew("A1", "B")) == ("stops_base", None, None)
    assert obstacle([], crew=Crew("A1", "A", sections=(("A", "V"),))) == ("stops_section", None, None)
    assert obstacle([], absences=(Absence("A1", at(10, "17:59"), at(12)),)) == ("stops_absence", None, None)
    assert obstacle([9]) == obstacle([11]) == ("stops_home_rest", 26 * 60, 14 * 60)
    assert obstacle([9, 11], clock="02:00", rules=light) == ("stops_nights", 2, 3)
    assert obstacle([6, 8], clock="02:00", rules=by_trips) == ("stops_night_trips", 2, 3)
    assert obstacle([4, 6, 8, 12]) == ("stops_long_run", 168 * 60, 202 * 60)
    assert (
        obstacle(every_other_day, 9, rules=LabourRules(max_between_days_off_min=10**5))[0] == "stops_days_off"
    )
    assert obstacle([2, 5, 15], norm_min=900) == ("stops_overtime", 1440, 1500)
    assert obstacle([2], norm_min=900, handover=tired) == ("stops_year_overtime", 60, 300)


def test_the_able_come_first_and_the_least_loaded_of_them():
    trips = [day_trip(10, "A1"), day_trip(9, "A2"), day_trip(3, "A3"), day_trip(20, "A3"), day_trip(7, "A4")]
    ranked = rank_candidates(depot([]), by_hand(named(4), *trips), "10-1")
    assert [(item.crew, item.work_min, item.obstacle is None) for item in ranked] == [
        ("A4", 1200, True),
        ("A3", 1800, True),
        ("A2", 1200, False),
    ]
    assert ranked[0].spare_rest_min == 36 * 60


def test_an_unknown_trip_is_refused():
    with pytest.raises(PlanningError, match="trip_unknown"):
        rank_candidates(depot([]), by_hand(named(1)), "10-1")
