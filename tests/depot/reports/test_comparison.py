from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError

from depot import reports
from depot.pipeline import reassign_trip
from rostering.data.turnaround import Rotation, Turnaround
from tests.depot.reports.shuttle import block_of, lines, notes, shuttle_plan, without_crews


def test_plans_stand_side_by_side_with_differences_and_changed_inputs():
    plans = {"Now": shuttle_plan(), "Longer": shuttle_plan(250), "Bare": without_crews(shuttle_plan())}
    figures, inputs = reports.compare_plans(plans).sections
    table = block_of(figures, "comparison")
    rows = {line.split("|")[0]: (line, index in table.marked_rows) for index, line in enumerate(lines(table))}

    assert [column.title for column in table.columns[2:]] == [
        "Now",
        "Longer",
        "Difference",
        "Bare",
        "Difference",
    ]
    assert rows["Locomotives"] == ("Locomotives||1|1||1|", False)
    assert rows["Trains' run a day"] == ("Trains' run a day|km|400|500|100|400|", True)
    assert rows["Crews in the roster"] == ("Crews in the roster||3|3|||", True)
    assert [row[1:] for row in inputs.blocks[0].rows] == [("200", "250")]
    assert notes(inputs) == ["Now → Bare: no differences."]


@pytest.mark.parametrize("count", [1, 6])
def test_too_few_or_too_many_plans_are_refused(count):
    with pytest.raises(ValidationError, match="from 2 to 5"):
        reports.compare_plans({str(number): shuttle_plan() for number in range(count)})


def test_a_reassigned_trip_is_listed_for_both_crews():
    section = reports.changes_section(shuttle_plan(), reassign_trip(shuttle_plan(), "t7", "4"))
    trip = "2027-03-07 07:30|2027-03-08 02:20|2001 / 2002|Alpha – Bravo – Alpha"

    assert lines(block_of(section, "changed_totals")) == ["Crews in the roster|3|4"]
    assert lines(block_of(section, "roster_changes")) == [
        f"1|Ivanov|trip taken away|{trip}",
        f"4||trip given|{trip}",
    ]
    assert notes(section) == [
        "Input data: no differences.",
        "The locomotives' links are unchanged.",
        "Crews whose trips changed: 2.",
    ]


def test_changed_links_are_listed():
    before = without_crews(shuttle_plan())
    apart = Turnaround(tuple(Rotation(1, "", (task,)) for task in before.turnaround.rotations[0].tasks))
    section = reports.changes_section(before, replace(before, turnaround=apart))

    assert lines(block_of(section, "link_changes")) == [
        "Train 2001|Train 2002|Train 2001",
        "Train 2002|Train 2001|Train 2002",
    ]
