"""What differs between two rosters, crew by crew."""

from dataclasses import dataclass

from rostering.data.roster import Roster, Trip


@dataclass(frozen=True)
class CrewChange:
    """A trip whose legs have changed is both removed and added."""

    crew: str
    removed: tuple[Trip, ...]
    added: tuple[Trip, ...]


def roster_changes(before: Roster, after: Roster) -> tuple[CrewChange, ...]:
    removed, added = _only_in(before, after), _only_in(after, before)
    crews = dict.fromkeys(crew.code for crew in (*after.crews, *before.crews))
    return tuple(
        CrewChange(crew, tuple(removed.get(crew, ())), tuple(added.get(crew, ())))
        for crew in crews
        if crew in removed or crew in added
    )


def _only_in(roster: Roster, other: Roster) -> dict[str, list[Trip]]:
    shared = {(trip.crew, trip.legs) for trip in other.trips}
    by_crew: dict[str, list[Trip]] = {}
    for trip in roster.trips:
        if (trip.crew, trip.legs) not in shared:
            by_crew.setdefault(trip.crew, []).append(trip)
    return by_crew
