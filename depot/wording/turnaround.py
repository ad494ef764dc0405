"""Words for the findings and workings of the turnaround."""

from django.utils.translation import gettext_lazy as _

from depot.language import Text

FINDINGS: dict[str, Text] = {
    # The timetable
    "number_outside_category": _(
        "Train {subject} is of the category “{category}”, whose numbers are {ranges}."
    ),
    "not_a_freight_number": _("Train {subject} has a freight consist, but not a freight train's number."),
    "not_a_passenger_number": _(
        "Train {subject} has a passenger consist, but not a passenger train's number."
    ),
    "leg_leaves_late": _(
        "Train {subject} leaves {station} {actual} min later than given: it cannot arrive there sooner."
    ),
    "numbers_run_out": _(
        "The arm {origin} – {destination} has {actual} pairs, and its category has numbers for {limit}."
    ),
    # Data that does not hold together
    "name_given_twice": _("{subject} is given twice."),
    "station_not_listed": _("{subject} refers to the station {station}, which is not listed."),
    "legs_do_not_join": _("The legs of train {subject} do not follow each other in place and time."),
    "linked_train_not_listed": _(
        "A pinned or forbidden link names train {subject}, which is not in the timetable."
    ),
    "linked_train_does_not_run": _(
        "A link is pinned for train {subject} on day {day_number}, when it does not run."
    ),
    "locomotives_need_open_horizon": _("Numbered locomotives can only be planned in an open horizon."),
    "repaired_locomotive_not_listed": _("A repair is booked for locomotive {subject}, which is not listed."),
    "length_needed_for_servicing": _("Servicing is by distance, but {origin} – {destination} has no length."),
    # What no plan can do
    "no_series_for_train": _("No series that may haul train {subject} can run all along its route."),
    "more_leave": _("{actual} more trains leave {subject} than arrive, and light runs are off."),
    "one_more_leaves": _("1 more train leaves {subject} than arrives, and light runs are off."),
    "more_arrive": _(
        "Trains arriving at {subject} outnumber those leaving by {actual}, and light runs are off."
    ),
    "more_locomotives_leave": _(
        "Trains take more locomotives from {subject} than they bring, by {actual}, and light runs are off."
    ),
    "no_light_run_reaches": _(
        "Trains leaving {subject} outnumber those arriving by {actual}, and no light run can get there: "
        "give the sections with their light-run times."
    ),
    "no_way_back": _(
        "The locomotive of train {subject} cannot get back from {destination} to {origin}, "
        "with a train of its series or light."
    ),
    "servicing_out_of_time": _(
        "Train {subject} cannot reach servicing within {limit:1} h: "
        "the quickest round from one servicing to the next takes at least {actual:1} h."
    ),
    "servicing_out_of_range": _(
        "Train {subject} cannot reach servicing within {limit} km: "
        "the shortest round from one servicing to the next is at least {actual} km."
    ),
    "servicing_out_of_reach": _(
        "The locomotive of train {subject} has no way to a servicing station and back."
    ),
    "pin_impossible": _(
        "The link {subject} → {departing} is pinned, but no locomotive can make it: "
        "check the stations, the times, the series and the forbidden links."
    ),
    "pins_clash": _(
        "The pinned link {subject} → {departing} needs a train that another pinned link has taken."
    ),
    "repair_out_of_reach": _(
        "Locomotive {subject} cannot be at {station} for its repair at {start_min:clock} on day {day_number}."
    ),
    "stopped_before_a_plan": _("The solve was stopped before it had any turnaround."),
    "delay_test_stopped": _("The delay test was stopped before it had a result."),
    # Trains left without a locomotive
    "train_unhauled": _(
        "Train {subject} on day {day_number} has no locomotive: there are too few, or none can get"
        " to it in time."
    ),
    "train_unhauled_by_rules": _(
        "Train {subject} on day {day_number} has no locomotive: "
        "no way was found to haul it within the servicing rule, the berths and the given links."
    ),
    "train_unhauled_in_time": _(
        "Train {subject} on day {day_number} has no locomotive: the solve ended before one was found."
    ),
}
WORKINGS: dict[str, Text] = {
    "task_pairs": _("Pairs of trains a day"),
    "sheet_fleet": _("Fleet by the turnaround sheet"),
}
UNITS: dict[str, Text] = {}
