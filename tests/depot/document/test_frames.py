import pandas as pd

from depot.document import Column, Note, Section, Table
from depot.document.frames import data_frames


def test_tables_become_frames_with_real_times():
    columns = (
        Column("crew", "Crew", "text"),
        Column("on", "Sign-on", "moment"),
        Column("work", "Work", "duration"),
    )
    rows = (("K1", "2027-03-01T04:35", 855), ("K2", None, None))
    section = Section(
        "trips", "Trips", (Note("Aside"), Table("legs", "Legs", columns, rows, ("All", None, 855)))
    )
    assert {key: frame.to_dict("list") for key, frame in data_frames(section).items()} == {
        "legs": {
            "crew": ["K1", "K2"],
            "on": [pd.Timestamp(2027, 3, 1, 4, 35), pd.NaT],
            "work": [pd.Timedelta(hours=14, minutes=15), pd.NaT],
        }
    }
