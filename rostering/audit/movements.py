"""Whether a locomotive can make a rotation's movements, one after another."""

from collections.abc import Iterator

from rostering.audit.itinerary import Context, Itinerary, Move, fault, shifted
from rostering.data.turnaround import Task
from rostering.findings import Finding


def check_movements(context: Context, itinerary: Itinerary) -> Iterator[Finding]:
    rotation = itinerary.rotation
    if rotation.locomotives < 1 or (not context.cyclic and rotation.locomotives != 1):
        rule = "rotation_without_locomotives" if context.cyclic else "open_rotation_locomotives"
        yield Finding(rule, itinerary.name, 1, rotation.locomotives)
    yield from _check_connections(context, itinerary)
    for move in itinerary.moves:
        if move.kind != "light":
            yield from _check_train(context, itinerary, move)
    for task in rotation.tasks:
        if task.kind == "light":
            yield from _check_light_run(context, itinerary, task)


def _check_connections(context: Context, itinerary: Itinerary) -> Iterator[Finding]:
    moves = itinerary.moves
    for index, move in enumerate(moves):
        if index > 0:
            before = moves[index - 1]
        elif itinerary.cycle_min is not None:
            before = shifted(moves[-1], -itinerary.cycle_min)
        else:
            continue
        stand_min, turn_min = move.start_min - before.end_min, context.turn_min(move.origin)
        if before.destination == move.origin and (stand_min >= turn_min or context.goes_on(before, move)):
            continue
        link = {"arriving": before.number, "departing": move.number, "station": move.origin}
        when = (itinerary.name, move.start_min)
        if before.destination != move.origin:
            yield fault("locomotive_elsewhere", *when, None, None, **link, left_at=before.destination)
        elif stand_min >= 0:
            yield fault("turn_too_short", *when, turn_min, stand_min, **link)
        elif index > 0:
            yield fault("leaves_before_arrival", *when, None, -stand_min, **link)
        else:
            stated = itinerary.rotation.locomotives
            needed = stated - (stand_min - turn_min) // context.period_min
            yield Finding("rotation_does_not_close", itinerary.name, needed, stated)


def _check_train(context: Context, itinerary: Itinerary, move: Move) -> Iterator[Finding]:
    series = itinerary.rotation.locomotive_class
    supply = context.supply.get(series)
    if move.run is None:
        yield _row_fault("train_not_in_timetable", itinerary, move)
    elif move.kind == "dead":
        if not context.problem.dead_runs:
            yield _row_fault("dead_run_not_allowed", itinerary, move)
    elif supply is not None:
        legs = (context.trains[move.run.train].legs[index] for index in move.legs)
        if any(context.network.bars(leg.origin, leg.destination, supply) for leg in legs):
            yield _row_fault("wrong_supply", itinerary, move)


def _check_light_run(context: Context, itinerary: Itinerary, task: Task) -> Iterator[Finding]:
    supply = context.supply.get(itinerary.rotation.locomotive_class)
    path = context.network.light_path(task.origin, task.destination, supply)
    duration_min = task.end_min - task.start_min
    if not context.problem.light_runs:
        yield _row_fault("light_run_not_allowed", itinerary, task)
    elif path is None:
        barred = context.network.light_path(task.origin, task.destination) is not None
        yield _row_fault("wrong_supply" if barred else "light_run_without_path", itinerary, task)
    elif duration_min < path.minutes[-1]:
        yield _row_fault("light_run_too_quick", itinerary, task, path.minutes[-1], duration_min)


def _row_fault(
    rule: str, itinerary: Itinerary, row: Move | Task, limit: int | None = None, actual: int | None = None
) -> Finding:
    return fault(
        rule,
        itinerary.name,
        row.start_min,
        limit,
        actual,
        number=row.number,
        origin=row.origin,
        destination=row.destination,
        end_minute=row.end_min,
        series=itinerary.rotation.locomotive_class,
    )
