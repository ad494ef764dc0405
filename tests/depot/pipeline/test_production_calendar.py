from datetime import date

from depot.pipeline.production_calendar import calendar_month


def test_the_norms_of_2025():
    hours = [calendar_month(2025, month + 1).norm_min / 60 for month in range(12)]
    assert hours == [136, 160, 167, 175, 144, 151, 184, 168, 176, 184, 151, 176]


def test_a_saturday_worked_for_a_holidays_eve_is_shortened():
    november = calendar_month(2025, 11)
    assert november.shortened_days == (date(2025, 11, 1),)
    assert november.holidays == (date(2025, 11, 4),)
    assert date(2025, 11, 3) in november.non_working_days


def test_with_no_decree_a_holiday_on_a_weekend_frees_the_next_working_day():
    june = calendar_month(2050, 6)
    assert not june.is_decreed
    assert date(2050, 6, 12).isoweekday() == 7
    assert date(2050, 6, 13) in june.non_working_days
    assert june.norm_min == 21 * 8 * 60
