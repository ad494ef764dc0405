"""Whether each train has its locomotives, of the right series and in the right number."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rostering.audit.itinerary import Context, Engine, Itinerary, Run, fault
from rostering.audit.links import check_ban, check_pin
from rostering.data.timetable import DAY_MIN, Train
from rostering.data.turnaround import Turnaround
from rostering.findings import Finding


def check_haulage(
    context: Context, turnaround: Turnaround, itineraries: Sequence[Itinerary]
) -> Iterator[Finding]:
    engines, dead = _engines_by_run(itineraries, "train"), _engines_by_run(itineraries, "dead")
    listed = {(finding.subject, finding.details.get("day")) for finding in turnaround.unhauled}
    hauled: dict[str, dict[Run, list[Engine]]] = defaultdict(dict)
    for run in context.runs:
        train = context.trains[run.train]
        if run in engines:
            through, pushers = _assign_roles(train, engines[run])
            # Where a file gives no roles, a pusher that goes all the way may as well be the lead.
            alike = [e for e in pushers if len(e.move.legs) == len(train.legs) and not e.is_called_pusher]
            hauled[train.number][run] = through + alike
            yield from _check_engines(train, run, through, pushers)
        elif listed.isdisjoint({(train.number, run.day), (train.number, None)}):
            yield _train_fault("train_not_hauled", train, run)
    for run, carried in dead.items():
        train = context.trains[run.train]
        most = max(sum(index in engine.move.legs for engine in carried) for index in range(len(train.legs)))
        if run not in engines:
            yield _train_fault("dead_in_unhauled_train", train, run)
        elif most > context.problem.dead_per_train:
            yield _train_fault("too_many_dead", train, run, 0, context.problem.dead_per_train, most)
    for link in context.problem.links:
        if link.kind == "pin":
            yield from check_pin(context, link, hauled)
        else:
            runs = hauled[link.arriving]
            yield from check_ban(context, link, {run: engines[run] + dead.get(run, []) for run in runs})
    yield from _check_fleet(context, turnaround)


def _engines_by_run(itineraries: Sequence[Itinerary], kind: str) -> dict[Run, list[Engine]]:
    engines: dict[Run, list[Engine]] = {}
    for itinerary in itineraries:
        for position, move in enumerate(itinerary.moves):
            if move.kind == kind and move.run:
                engines.setdefault(move.run, []).append(Engine(itinerary, position))
    return engines


def _allows(classes: tuple[str, ...], series: str) -> bool:
    """The unnamed class goes by whatever name a plan gives it."""
    return series in classes or classes == ("",)


def _assign_roles(train: Train, engines: list[Engine]) -> tuple[list[Engine], list[Engine]]:
    """Which locomotives haul the train all the way, and which push: a file need not say."""
    if len(engines) == 1 and len(engines[0].move.legs) == len(train.legs):
        return engines, []

    def unfitness(engine: Engine) -> tuple[bool, bool, bool]:
        may_push = all(_allows(leg.pusher_classes or train.classes, engine.series) for leg in train.legs)
        return not _allows(train.classes, engine.series), may_push, engine.is_called_pusher

    whole = sorted((engine for engine in engines if len(engine.move.legs) == len(train.legs)), key=unfitness)
    partial = [engine for engine in engines if len(engine.move.legs) < len(train.legs)]
    return whole[: train.locomotives], whole[train.locomotives :] + partial


def _check_engines(train: Train, run: Run, through: list[Engine], pushers: list[Engine]) -> Iterator[Finding]:
    counts_agree = True
    for index, leg in enumerate(train.legs):
        needed = train.locomotives + leg.pushers
        present = len(through) + sum(index in engine.move.legs for engine in pushers)
        if present != needed:
            counts_agree = False
            yield _train_fault("locomotive_count_wrong", train, run, index, needed, present)
    for engine in through:
        if not _allows(train.classes, engine.series):
            yield _series_fault("series_may_not_haul", engine, train.classes)
    if counts_agree and len(through) < train.locomotives:
        yield _train_fault("locomotive_changed_on_the_way", train, run, 0, train.locomotives, len(through))
    elif counts_agree:
        for engine in pushers:
            for classes in {train.legs[index].pusher_classes or train.classes for index in engine.move.legs}:
                if not _allows(classes, engine.series):
                    yield _series_fault("series_may_not_push", engine, classes)


def _train_fault(
    rule: str, train: Train, run: Run, index: int = 0, limit: int | None = None, actual: int | None = None
) -> Finding:
    leg = train.legs[index]
    minute = run.day * DAY_MIN + leg.departure_min
    return fault(rule, train.number, minute, limit, actual, origin=leg.origin, destination=leg.destination)


def _series_fault(rule: str, engine: Engine, allowed: tuple[str, ...]) -> Finding:
    move = engine.move
    details = {"number": move.number, "series": engine.series or "—", "allowed": ", ".join(allowed)}
    return fault(rule, engine.itinerary.name, move.start_min, None, None, **details)


def _check_fleet(context: Context, turnaround: Turnaround) -> Iterator[Finding]:
    fleets: Counter[str] = Counter()
    for rotation in turnaround.rotations:
        fleets[rotation.locomotive_class] += rotation.locomotives
    for series in context.problem.classes:
        used = fleets[series.name]
        if series.fleet_cap is not None and used > series.fleet_cap:
            yield Finding("fleet_cap_exceeded", series.name or "—", series.fleet_cap, used)
    if not turnaround.unhauled and turnaround.fleet < turnaround.fleet_bound:
        yield Finding("fleet_below_bound", "", turnaround.fleet_bound, turnaround.fleet)
