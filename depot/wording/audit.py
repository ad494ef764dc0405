"""Words for the findings and workings of the audit."""

from django.utils.translation import gettext_lazy as _

from depot.language import Text

TURNAROUND_FINDINGS: dict[str, Text] = {
    "train_retimed": _(
        "Train {subject} {origin} → {destination} has other times in trains.csv than the scenario's "
        "{departure:clock}–{arrival:clock}."
    ),
    "train_quicker_than_traction": _(
        "Train {subject} {origin} → {destination} is given {actual} min, and needs {limit:1} min."
    ),
    "rotation_without_locomotives": _(
        "Rotation {subject} has {actual} locomotives, and needs at least {limit}."
    ),
    "open_rotation_locomotives": _(
        "Rotation {subject} has {actual} locomotives; in an open plan it is the work of {limit}."
    ),
    "rotation_does_not_close": _(
        "Rotation {subject} does not return to its first row in time: its locomotives number {actual}, and "
        "must be {limit}."
    ),
    "locomotive_elsewhere": _(
        "Rotation {subject}, day {day}, {minute:clock}: {departing} leaves {station}, but {arriving} has "
        "left the locomotive at {left_at}."
    ),
    "turn_too_short": _(
        "Rotation {subject}, day {day}, {minute:clock}: the stand at {station} between {arriving} and "
        "{departing} is {actual} min; the turn takes {limit} min."
    ),
    "leaves_before_arrival": _(
        "Rotation {subject}, day {day}, {minute:clock}: {departing} leaves {station} {actual} min before "
        "the locomotive arrives with {arriving}."
    ),
    "train_not_in_timetable": _(
        "Rotation {subject}, day {day}, {minute:clock}: the timetable has no train {number} {origin} → "
        "{destination} that leaves then and arrives at {end_minute:clock}."
    ),
    "dead_run_not_allowed": _(
        "Rotation {subject}, day {day}, {minute:clock}: the locomotive travels dead in train {number}, and "
        "dead runs are off."
    ),
    "wrong_supply": _(
        "Rotation {subject}, day {day}, {minute:clock}: {number} {origin} → {destination} needs a supply "
        "that series {series} cannot use."
    ),
    "light_run_not_allowed": _(
        "Rotation {subject}, day {day}, {minute:clock}: light run {number} {origin} → {destination} is "
        "planned, and light runs are off."
    ),
    "light_run_without_path": _(
        "Rotation {subject}, day {day}, {minute:clock}: no sections with a light running time lead {origin}"
        " → {destination}."
    ),
    "light_run_too_quick": _(
        "Rotation {subject}, day {day}, {minute:clock}: light run {number} {origin} → {destination} is "
        "given {actual} min, and takes at least {limit} min."
    ),
    "train_not_hauled": _("Train {subject}, day {day}, {minute:clock}: it has no locomotive."),
    "locomotive_count_wrong": _(
        "Train {subject}, day {day}, {minute:clock}: its locomotives on {origin} → {destination} number "
        "{actual}, and must be {limit}."
    ),
    "locomotive_changed_on_the_way": _(
        "Train {subject}, day {day}, {minute:clock}: it changes locomotives on the way. Those that go "
        "through number {actual}, and must be {limit}."
    ),
    "series_may_not_haul": _(
        "Rotation {subject}, day {day}, {minute:clock}: series {series} may not haul train {number}. "
        "Allowed: {allowed}."
    ),
    "series_may_not_push": _(
        "Rotation {subject}, day {day}, {minute:clock}: series {series} may not push train {number}. "
        "Allowed: {allowed}."
    ),
    "dead_in_unhauled_train": _(
        "Train {subject}, day {day}, {minute:clock}: it carries a dead locomotive, but none hauls it."
    ),
    "too_many_dead": _(
        "Train {subject}, day {day}, {minute:clock}: its dead locomotives number {actual}; at most {limit} "
        "may travel in a train."
    ),
    "pinned_link_broken": _(
        "Train {subject}, day {day}, {minute:clock}: its locomotive is pinned to train {departing}, but its"
        " next train is {instead}."
    ),
    "forbidden_link_used": _(
        "Train {subject}, day {day}, {minute:clock}: its locomotive goes on to train {departing}, a link "
        "that is forbidden."
    ),
    "fleet_cap_exceeded": _(
        "Series {subject}: the plan's locomotives number {actual}, and the cap is {limit}."
    ),
    "fleet_below_bound": _("The fleet of {actual} is below the lower bound of {limit} that the plan states."),
    "rotation_never_serviced": _(
        "Rotation {subject} is never serviced: it needs a stand of {limit} min at a servicing station."
    ),
    "too_long_unserviced": _(
        "Rotation {subject}, day {day}, {minute:clock}: the locomotive starts on work that takes it to "
        "{actual:hm} without servicing; the limit is {limit:hm}."
    ),
    "too_far_unserviced": _(
        "Rotation {subject}, day {day}, {minute:clock}: the locomotive starts on work that takes it to "
        "{actual} km without servicing; the limit is {limit} km."
    ),
    "servicing_outside_stand": _(
        "Rotation {subject}, day {day}, {minute:clock}: the locomotive does not stand at {station} for the "
        "whole of this servicing."
    ),
    "station_does_not_service": _(
        "Rotation {subject}, day {day}, {minute:clock}: station {station} offers no servicing."
    ),
    "servicing_too_short": _(
        "Rotation {subject}, day {day}, {minute:clock}: the stand for servicing at {station} is {actual} "
        "min; servicing takes {limit} min."
    ),
    "berths_exceeded": _(
        "Station {subject}, day {day}, {minute:clock}: locomotives in servicing number {actual}, and berths"
        " {limit}."
    ),
    "berths_cannot_serve": _(
        "The berths at {subject} ({limit}) cannot service every locomotive in time, however its stands are "
        "used."
    ),
    "locomotive_used_twice": _("Locomotive {subject} works more than one rotation."),
    "locomotive_not_listed": _("Locomotive {subject} is not among the scenario's locomotives."),
    "no_locomotive_fits": _(
        "Rotation {subject} names no locomotive, and no spare one suits its series, place, time, servicing "
        "and repairs."
    ),
    "locomotive_of_other_series": _(
        "Locomotive {subject} is of series {series}, and its rotation gives another."
    ),
    "locomotive_starts_elsewhere": _(
        "Locomotive {subject}, day {day}, {minute:clock}: it first leaves {station}, but it is at {left_at}."
    ),
    "locomotive_not_yet_free": _(
        "Locomotive {subject}, day {day}, {minute:clock}: it leaves {actual} min before it is free."
    ),
    "booked_repair_missed": _(
        "Locomotive {subject}, day {day}, {minute:clock}: it does not stand at {station} for the whole of "
        "its booked repair."
    ),
}
ROSTER_FINDINGS: dict[str, Text] = {
    "train_without_crew": _("Train {subject} {origin} → {destination}, {at:moment}, has no crew."),
    "light_without_crew": _("Light run {subject} {origin} → {destination}, {at:moment}, has no crew."),
    "shift_without_crew": _("Shift {subject}, {at:moment}: its crews number {actual}, and must be {limit}."),
    "too_many_crews": _(
        "{subject} {origin} → {destination}, {at:moment}: {actual} crews are put on it ({crews}), and it "
        "takes {limit}."
    ),
    "crew_not_on_staff": _("Crew {subject} is not among the scenario's crews."),
    "more_crews_than_set": _("The crews at work number {actual}, and the scenario allows {limit}."),
    "pinned_crew_replaced": _(
        "Crew {subject} is pinned to train {number} on {date:date}, but crew {instead} drives it."
    ),
    "no_such_train_then": _(
        "Crew {subject}, {at:moment}: no train, light run or shift {number} goes {origin} → {destination} "
        "between this sign-on and its sign-off."
    ),
    "starts_away_from_base": _(
        "Crew {subject}, {at:moment}: the trip starts at {origin}, which is not its base."
    ),
    "ends_away_from_base": _(
        "Crew {subject}, {at:moment}: the trip ends at {destination}, and its base is {base}."
    ),
    "crew_elsewhere": _(
        "Crew {subject}, {at:moment}: it signs on for {number} at {origin}, but is at {left_at}."
    ),
    "sign_on_before_sign_off": _(
        "Crew {subject}, {at:moment}: it signs on for {number} {actual} min before it signs off the last leg."
    ),
    "sign_on_too_late": _(
        "Crew {subject}, {at:moment}: from sign-on to the departure of {number} there is {actual} min; at "
        "least {limit} min is needed."
    ),
    "sign_off_too_early": _(
        "Crew {subject}, {at:moment}: from the arrival of {number} to sign-off there is {actual} min; at "
        "least {limit} min is needed."
    ),
    "relief_off_crew_point": _(
        "Crew {subject}, {at:moment}: it takes or leaves {number} at {station}, where crews do not change."
    ),
    "not_qualified_for_series": _(
        "Crew {subject}, {at:moment}: it is not qualified for series {series}, which works {number}."
    ),
    "not_qualified_for_section": _(
        "Crew {subject}, {at:moment}: it is not qualified for {origin} → {destination}, where it drives "
        "{number}."
    ),
    "work_stretch_too_long": _(
        "Crew {subject}, {at:moment}: it works {actual:hm} at a stretch; the limit is {limit:hm}."
    ),
    "turnaround_rest_too_short": _(
        "Crew {subject}, {at:moment}: it waits {actual:hm} at the turnaround point, and a rest takes "
        "{limit:hm}, so the wait counts as work."
    ),
    "called_while_away": _("Crew {subject}, {at:moment}: it signs on {actual:hm} before its last trip ends."),
    "home_rest_too_short": _(
        "Crew {subject}, {at:moment}: it signs on after {actual:hm} of home rest; {limit:hm} is due."
    ),
    "cut_rest_not_made_up": _(
        "Crew {subject}, {at:moment}: it signs on after {actual:hm} of home rest; with the earlier cut made"
        " up, {limit:hm} is due."
    ),
    "too_many_nights": _(
        "Crew {subject}, {at:moment}: nights of work running from this day number {actual}; the limit is "
        "{limit}."
    ),
    "too_many_night_trips": _(
        "Crew {subject}, {at:moment}: night trips running up to this one number {actual}; the limit is "
        "{limit}."
    ),
    "too_few_days_off": _(
        "Crew {subject}: its days off in the month number {actual}, and must be at least {limit}."
    ),
    "too_long_without_day_off": _(
        "Crew {subject}, {at:moment}: from then it goes {actual:hm} without a day off; the limit is "
        "{limit:hm}."
    ),
    "month_overtime_exceeded": _(
        "Crew {subject}: the month's overtime is {actual:hm}; the limit is {limit:hm}."
    ),
    "year_overtime_exceeded": _(
        "Crew {subject}: the year's overtime comes to {actual:hm}; the limit is {limit:hm}."
    ),
    "works_while_absent": _("Crew {subject}, {at:moment}: {actual:hm} of this trip falls in its absence."),
}
FINDINGS = TURNAROUND_FINDINGS | ROSTER_FINDINGS
WORKINGS: dict[str, Text] = {}
UNITS: dict[str, Text] = {}
