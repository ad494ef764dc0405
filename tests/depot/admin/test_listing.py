from urllib.parse import parse_qsl

import pytest
from django.http import QueryDict

from depot.admin.listing import Listing, page_query
from depot.document import Column, Table

TABLE = Table(
    "trips",
    "Trips",
    (Column("crew", "Crew", "text"), Column("base", "Base", "text"), Column("work", "Work", "duration")),
    tuple((f"K{n}", "AB"[n % 2], 60 * (n % 7) or None) for n in range(1, 121)),
    totals=("Total", None, 21_480),
)


def listing(query="", **options):
    return Listing(TABLE, "t", QueryDict(query), **options)


def crews(query):
    return [row["cells"][0][0] for row in listing(query).rows]


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("", range(1, 51)),
        ("table=t&page=3", range(101, 121)),
        ("table=t&page=999", range(101, 121)),
        ("table=t&page=x&sort=nothing", range(1, 51)),
        ("table=another&page=2&q=K7", range(1, 51)),
        ("table=t&sort=-crew", range(120, 70, -1)),
        ("table=t&q=k11+3:00", [115]),
        ("table=t&only1=A&q=K10", [10, 100, 102, 104, 106, 108]),
    ],
)
def test_the_rows_shown(query, numbers):
    assert crews(query) == [f"K{n}" for n in numbers]


def test_empty_cells_sort_last():
    assert crews("table=t&sort=work&page=3")[-2:] == ["K112", "K119"]


def test_only_a_column_of_few_values_is_a_filter():
    assert [(item["name"], item["choices"]) for item in listing().filters] == [("only1", ["A", "B"])]


def test_totals_are_left_out_under_a_part_of_the_table():
    assert [text for text, _style, _url in listing().totals] == ["Total", "", "358:00"]
    assert listing("table=t&q=K1").totals == []


def test_a_link_keeps_the_pages_own_query_and_drops_another_tables():
    def next_query(query):
        return parse_qsl(listing(query).next_url[1:])

    assert next_query("plan=1&plan=2&table=t&q=K") == [
        ("plan", "1"),
        ("plan", "2"),
        ("table", "t"),
        ("q", "K"),
        ("page", "2"),
    ]
    assert next_query("table=another&q=x") == [("table", "t"), ("page", "2")]


def test_for_paper_there_is_one_page():
    assert len(listing(is_whole=True).rows) == 120


def test_the_address_of_a_row_shows_it():
    assert "K51" in crews(page_query("t", 50)[1:])


def test_units_are_no_filter():
    table = Table("t", "", (Column("unit", "Unit", "text"),), (("km",), ("h",)) * 10)

    assert Listing(table, "t", QueryDict()).filters == []
