"""A depot small enough to check by hand: one 60 km arm over a hill, and four pairs of trains."""

from depot.scenario import scenario_from_tables


def small_tables():
    ends = {"from": "A", "to": "B"}
    back = {"from": "B", "to": "A"}
    return {
        "settings": [
            {"key": "month", "value": "2027-03"},
            {"key": "monthly_norm_h", "value": 160},
            {"key": "price_per_fuel_kg", "value": 60},
            {"key": "price_per_locomotive_h", "value": 1000},
        ],
        "stations": [
            {"code": "A", "turn_min": 30, "crew_point": "base"},
            {"code": "B", "turn_min": 20, "crew_point": "rest"},
        ],
        "profile": [
            {**ends, "length_m": length_m, "grade_permille": grade, "speed_limit_kmh": 80}
            for length_m, grade in ((20_000, 0), (10_000, 8), (10_000, -8), (20_000, 0))
        ],
        "restrictions": [
            {**ends, "start_m": 8_000, "end_m": 8_500, "speed_kmh": 60},
            {**ends, "start_m": 48_000, "end_m": 51_000, "speed_kmh": 25},
        ],
        "consists": [
            {
                "consist": "freight",
                "locomotive": "2ТЭ116",
                "wagon": "4-axle",
                "count": 25,
                "gross_t": 80,
                "wagon_length_m": 14,
                "brake_ratio": 0.33,
            }
        ],
        "trains": [
            {
                "number": 2001 + 2 * pair + leg,
                **way,
                "departure": f"{6 * pair + 3 * leg:02}:00",
                "consist": "freight",
            }
            for pair in range(4)
            for leg, way in enumerate((ends, back))
        ],
    }


def small_depot(**tables):
    return scenario_from_tables(small_tables() | tables)
