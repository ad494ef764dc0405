"""The links between trains that the planner pinned or forbade."""

from collections.abc import Collection, Iterator

from rostering.audit.itinerary import Context, Engine, Move, Run, fault
from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Link
from rostering.findings import Finding


def check_pin(context: Context, link: Link, hauled: dict[str, dict[Run, list[Engine]]]) -> Iterator[Finding]:
    """`hauled` gives, by train number and run, the locomotives that go all the way."""
    for run, engines in hauled[link.arriving].items():
        if link.day not in (None, run.day) or not engines:
            continue
        following = [move.number for engine in engines if (move := _next_move(engine, ("train",)))]
        last_leg = context.trains[run.train].legs[-1]
        arrival_min = run.day * DAY_MIN + last_leg.arrival_min
        ready_min = arrival_min + context.turn_min(last_leg.destination)
        departures = (
            other.day * DAY_MIN + context.trains[other.train].legs[0].departure_min
            for other in hauled[link.departing]
        )
        can_follow = any(context.cyclic or minute >= ready_min for minute in departures)
        if can_follow and link.departing not in following:
            instead = following[0] if following else "—"
            yield fault(
                "pinned_link_broken", link.arriving, arrival_min, departing=link.departing, instead=instead
            )


def check_ban(context: Context, link: Link, engines_by_run: dict[Run, list[Engine]]) -> Iterator[Finding]:
    for run, engines in engines_by_run.items():
        if link.day in (None, run.day) and any(
            _goes_straight_to(engine, link.departing) for engine in engines
        ):
            arrival_min = run.day * DAY_MIN + context.trains[run.train].legs[-1].arrival_min
            yield fault("forbidden_link_used", link.arriving, arrival_min, departing=link.departing)


def _goes_straight_to(engine: Engine, number: str) -> bool:
    """A repair between two trains breaks their link."""
    move = _next_move(engine, ("train", "dead"))
    if move is None or move.number != number:
        return False
    repairs = (task for task in engine.itinerary.rotation.tasks if task.kind == "repair")
    return not any(engine.move.end_min <= repair.start_min < move.start_min for repair in repairs)


def _next_move(engine: Engine, kinds: Collection[str]) -> Move | None:
    moves, after = engine.itinerary.moves, engine.position + 1
    again = moves[:after] if engine.itinerary.cycle_min else ()
    return next((move for move in (*moves[after:], *again) if move.kind in kinds), None)
