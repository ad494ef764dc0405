"""A depot small enough to plan in a moment, and files for it written by hand."""

from datetime import datetime, timedelta

from depot.scenario import scenario_from_tables

TURNAROUND = """rotation,locomotives,class,kind,number,from,to,start_min,end_min
north,1,,train,1,A,B,990,1360
north,1,,train,2,B,A,1800,2185
"""


def small_scenario(settings=(), number="1", **tables):
    """A crew works 16:00–23:00, rests at B, and works 05:30–12:45."""
    settings = {"month": "2027-03", "monthly_norm_h": 160, "sign_on_min": 30, "sign_off_min": 20} | dict(
        settings
    )
    usual = {
        "settings": [{"key": key, "value": value} for key, value in settings.items() if value is not None],
        "stations": [
            {"code": "A", "servicing": True, "crew_point": "base"},
            {"code": "B", "turn_min": 20, "crew_point": "rest"},
        ],
        "sections": [{"from": "A", "to": "B", "length_km": 300, "light_run_min": 240}],
        "trains": [
            {"number": number, "from": "A", "to": "B", "departure": "16:30", "arrival": "22:40"},
            {"number": "2", "from": "B", "to": "A", "departure": "06:00", "arrival": "12:25"},
        ],
    }
    return scenario_from_tables(usual | tables)


def hand_roster(crews=4):
    lines = ["crew,trip,role,number,from,to,sign_on,sign_off"]
    for day in range(31):
        today, tomorrow = (
            f"{datetime(2027, 3, 1) + timedelta(days=day + later):%Y-%m-%d}" for later in (0, 1)
        )
        lines.append(f"K{day % crews},1/2,drive,1,A,B,{today}T16:00,{today}T23:00")
        lines.append(f"K{day % crews},1/2,drive,2,B,A,{tomorrow}T05:30,{tomorrow}T12:45")
    return "\n".join(lines) + "\n"
