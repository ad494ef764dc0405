import pytest

from depot.calculations import Request, get_calculation, parse_parameters, run_calculation
from depot.document import Note, Table
from depot.language import use_language
from depot.pipeline import plan_depot
from tests.depot.small_depot import small_depot


@pytest.fixture(scope="module")
def plan():
    use_language("en")
    absences = [{"crew": "1", "first_day": "2027-03-25", "last_day": "2027-04-20"}]
    return plan_depot(small_depot(crews=[{"crew": n + 1} for n in range(10)], absences=absences))


def blocks(slug, plan, **values):
    calculation = get_calculation(slug)
    parameters = parse_parameters(calculation, values, plan.scenario, plan)
    document = calculation.present(run_calculation(calculation, Request(plan.scenario, parameters, plan)))
    return [block for section in document.sections for block in section.blocks]


def tables(*arguments, **values):
    return {block.key: block for block in blocks(*arguments, **values) if isinstance(block, Table)}


def test_every_other_crew_is_ranked_or_has_its_rule(plan):
    trip = plan.roster.trips[-1]
    found = tables("trip-candidates", plan, trip=trip.code)
    listed = [row[0] for table in found.values() for row in table.rows]
    assert sorted([trip.crew, *listed]) == sorted(crew.code for crew in plan.roster.crews)
    assert ("1", "Crew 1 is absent until 2027-04-21 00:00.") in found["unable"].rows


def test_months_follow_each_other(plan):
    months = tables("crew-months", plan, months=2)["months"]
    assert [(row[0], *row[-3:]) for row in months.rows] == [("03.2027", 0, 0, 0), ("04.2027", 0, 0, 0)]


def test_the_norms_say_when_a_year_has_no_decree(plan):
    (known,) = blocks("monthly-norms", plan, year=2025)
    assert known.totals == ("Total", 247, 4, 118, 1972)
    assert isinstance(blocks("monthly-norms", plan, year=2090)[-1], Note)
