"""Words for the findings and workings of the crews."""

from django.utils.translation import gettext_lazy as _

from depot.language import Text

FINDINGS: dict[str, Text] = {
    "leg_too_long": _(
        "Train {subject}, {origin} → {to}, takes {actual:hm} from sign-on to sign-off, and a crew may work"
        " {limit:hm} at a stretch. Add a crew point on the way."
    ),
    "leg_shift_too_long": _(
        "Shift {subject} lasts {actual:hm}, and a crew may work {limit:hm} at a stretch."
    ),
    "leg_out_of_reach": _(
        "Train {subject}, {origin} → {to}, leaving {at:moment}: no crew can get to it from a base and back"
        " while working at most {limit:hm} at a stretch. A rest point on the way may help."
    ),
    "train_beyond_crew_points": _(
        "Station {subject} is not a crew point, so no crews are planned for the runs to and from it"
        " (trains: {actual})."
    ),
    "train_pushers_uncrewed": _(
        "No trips are planned for the pushers from {subject} (trains: {actual}). If this depot works them,"
        " they need a fixed shift."
    ),
    "crews_short_of_hours": _(
        "There are more crews than work: on average each works {actual:hm} of a norm of {limit:hm}."
        " The attendance strength is {attendance}."
    ),
    "crew_left_out": _("Crew {subject} has an absence or a wish, but is not among this month's crews."),
    "trip_unknown": _("The roster has no trip {subject}."),
    "trip_base_unstaffed": _("Trip {subject} has no crew: base {base} has none."),
    "trip_crews_unqualified": _("Trip {subject} has no crew: none at {base} is qualified for it."),
    "trip_crews_absent": _("Trip {subject} has no crew: all that are qualified for it are absent."),
    "trip_crews_busy": _(
        "Trip {subject} has no crew: those qualified ({limit}) are on other trips, resting or"
        " absent ({absent})."
    ),
    "trip_crews_nights": _(
        "Trip {subject} has no crew: those that are free ({actual} of {limit}) are stopped chiefly by"
        " the limit on nights running."
    ),
    "trip_crews_days_off": _(
        "Trip {subject} has no crew: those that are free ({actual} of {limit}) are stopped chiefly by their"
        " days off."
    ),
    "trip_crews_overtime": _(
        "Trip {subject} has no crew: those that are free ({actual} of {limit}) are stopped chiefly by"
        " the limit on overtime."
    ),
    "trip_left_open": _("Trip {subject} has no crew, though crew {crew} could take it."),
    "trip_not_in_roster": _(
        "The timesheet has crew {subject} on train {number} on {day:date}, but no trip of this month from its"
        " base has that train. The line is not used."
    ),
    "pin_not_found": _(
        "Crew {subject} is pinned to train {number} on {day:date}, but no trip from its base has that train."
    ),
    "pin_not_kept": _(
        "Crew {subject} cannot work its pinned train {number} on {day:date}, so the pin is set aside."
    ),
    "stops_base": _("Crew {subject} belongs to another base, {base}."),
    "stops_section": _("Crew {subject} is not qualified for {origin} – {to}."),
    "stops_class": _("Crew {subject} is not qualified for series {series}."),
    "stops_absence": _("Crew {subject} is absent until {until:moment}."),
    "stops_busy": _("Crew {subject} is on trip {trip}."),
    "stops_home_rest": _("Crew {subject} would rest {actual:hm} before trip {trip}, and is owed {limit:hm}."),
    "stops_nights": _("Crew {subject} would work more than {limit} nights running, up to {day:date}."),
    "stops_night_trips": _("Crew {subject} would work more than {limit} night trips running, up to {trip}."),
    "stops_long_run": _("Crew {subject} would go {actual:hm} without a day off; the limit is {limit:hm}."),
    "stops_days_off": _("Crew {subject} would be short of days off: {actual} of {limit}."),
    "stops_overtime": _(
        "Crew {subject} would have {actual:hm} of overtime; the month's limit is {limit:hm}."
    ),
    "stops_year_overtime": _(
        "Crew {subject} would have {actual:hm} of overtime; {limit:hm} is left of the year's limit."
    ),
}
WORKINGS: dict[str, Text] = {
    "crew_attendance": _("Attendance strength: the month's work W over the norm F, in hours"),
    "crew_listed": _("Listed strength: attendance strength times the replacement factor k"),
    "crew_bound_hours": _("Fewest crews by hours: the work W over the norm F with the overtime limit O"),
    "crew_bound_time": _(
        "Fewest crews by time: the hours B on trips and in home rest, over the month's hours M"
        " less D days off"
    ),
    "crew_bound_moments": _(
        "Fewest crews by the busiest times of day: S crews in all are on trips or in home rest at m moments"
        " at most 24 h apart, and each of a crew's D days off holds one of these moments"
    ),
    "crew_bound_peak": _("Fewest crews by the peak: the most that are on trips or in home rest at once"),
}
UNITS: dict[str, Text] = {}
