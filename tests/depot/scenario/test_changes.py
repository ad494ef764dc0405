import pytest

from depot.language import use_language
from depot.scenario import Change, apply_changes, diff_scenarios
from tests.depot.scenario.samples import CLEAN, read_with, refusal_lines

CHANGES = [
    Change("set", "settings", {"key": "Коэффициент скорости"}, {"value": "0,8"}),
    Change("remove", "settings", {"key": "light_runs"}),
    Change("set", "trains", {"number": 2001, "departure": "7:05"}, {"Отправление": "07:11"}),
    Change("remove", "trains", {"number": "2004"}),
    Change("add", "wishes", values={"crew": 1, "day": "20.03.2027"}),
    Change("set", "profile", {"length_m": 800.5}, {"grade_permille": -2}),
]


def test_changes_give_the_scenario_that_editing_the_files_would():
    assert apply_changes(read_with(), CHANGES) == read_with(
        settings=CLEAN["settings"].replace("0.9", "0.8").replace("light_runs,no\n", ""),
        trains=CLEAN["trains"].replace("07:05", "07:11").split("2004")[0],
        wishes="crew,day\n1,2027-03-20\n",
        profile=CLEAN["profile"].replace("-3.5", "-2"),
    )


def test_an_empty_where_picks_every_row():
    changed = apply_changes(read_with(), [Change("set", "stations", {}, {"turn_min": 45})])
    assert [station.turn_min for station in changed.stations] == [45, 45, 45]


def test_an_absence_may_name_a_crew_that_the_plan_will_number():
    sick = Change(
        "add", "absences", values={"crew": "А-07", "first_day": "2027-03-02", "last_day": "2027-03-04"}
    )
    assert apply_changes(read_with(crews=None, absences=None), [sick]).absences[0].crew == "А-07"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (Change("set", "trains", {"number": 9}, {"days": "1"}), "trains: No row has number = 9."),
        (Change("set", "trains", {}, {"dayz": "1"}), "Did you mean “days”?"),
        (Change("set", "trains", {}, {"departure": "soon"}), "is not a time"),
        (Change("add", "train"), "Did you mean “trains”?"),
        (Change("set", "settings", {"key": "colour"}, {"value": 1}), "There is no such setting."),
        (Change("remove", "stations", {"code": "01230"}), "“01230” is not in the table stations."),
    ],
)
def test_a_bad_change_is_refused(change, cause):
    assert cause in refusal_lines(apply_changes, read_with(), [change])[0]


def test_differences_are_worded_in_the_active_language():
    differences = diff_scenarios(read_with(), apply_changes(read_with(), CHANGES))
    assert list(map(str, differences)) == [
        "Settings, Speed factor: 0.9 → 0.8",
        "Settings, Light runs: no → yes",
        "Profile, А Б, Grade: −3.5 → −2",
        "Trains, 2001 А Б, Departure: 07:05 → 07:11",
        "Trains, 2004 01230 А: row removed "
        "(Number: 2004; From: 01230; To: А; Departure: 12:00; Arrival: 16:30; Classes: 2ТЭ116)",
        "Wishes, 1: row added (Crew: 1; Day: 2027-03-20)",
    ]
    use_language("ru")
    assert differences[0].texts() == ("Настройки, Коэффициент скорости", "0,9", "0,8")
    assert differences[-1].texts()[2] == "Бригада: 1; Дата: 20.03.2027"


def test_sorting_trains_is_no_difference_but_reordering_a_profile_is():
    def reversed_rows(table):
        header, *rows = CLEAN[table].splitlines()
        return read_with(**{table: "\n".join([header, *reversed(rows)])})

    assert diff_scenarios(read_with(), reversed_rows("trains")) == ()
    assert {item.table for item in diff_scenarios(read_with(), reversed_rows("profile"))} == {"profile"}


def test_a_difference_says_that_a_link_is_pinned_and_names_a_month_in_words():
    link = Change("add", "links", values={"arriving": "2001", "departing": "2002"})
    month = Change("set", "settings", {"key": "month"}, {"value": "2027-04"})
    found = diff_scenarios(read_with(), apply_changes(read_with(), [link, month]))

    assert [difference.texts()[1:] for difference in found] == [
        ("March 2027", "April 2027"),
        ("—", "Arriving train: 2001; Departing train: 2002; Kind: pin"),
    ]
