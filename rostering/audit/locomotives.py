"""The numbered locomotives of a dated plan: their places, times and booked repairs."""

from collections.abc import Callable, Iterator, Sequence

from rostering.audit.itinerary import Context, Itinerary, fault
from rostering.data.turnaround import Locomotive
from rostering.findings import Finding


def assign_locomotives(
    context: Context, itineraries: Sequence[Itinerary], fits: Callable[[Itinerary, Locomotive], bool]
) -> tuple[list[Locomotive | None], list[Finding]]:
    """Each rotation's locomotive: the one that it names, or else a spare one that `fits`."""
    known = {locomotive.number: locomotive for locomotive in context.problem.locomotives}
    assigned = [known.get(itinerary.rotation.locomotive) for itinerary in itineraries]
    findings: list[Finding] = []
    if not known:
        return assigned, findings
    spare = dict(known)
    for itinerary in itineraries:
        number = itinerary.rotation.locomotive
        if number and spare.pop(number, None) is None:
            findings.append(
                Finding("locomotive_used_twice" if number in known else "locomotive_not_listed", number)
            )
    unnamed = [index for index, itinerary in enumerate(itineraries) if not itinerary.rotation.locomotive]
    matched = _match(context, [itineraries[index] for index in unnamed], list(spare.values()), fits)
    for index, locomotive in zip(unnamed, matched, strict=True):
        assigned[index] = locomotive
        if locomotive is None:
            findings.append(Finding("no_locomotive_fits", itineraries[index].name))
        else:
            del spare[locomotive.number]
    for locomotive in spare.values():
        findings += _missed_when_idle(context, locomotive)
    return assigned, findings


def check_locomotive(context: Context, itinerary: Itinerary, locomotive: Locomotive) -> Iterator[Finding]:
    number, series = locomotive.number, itinerary.rotation.locomotive_class
    if locomotive.locomotive_class not in ("", series):
        yield Finding("locomotive_of_other_series", number, details={"series": locomotive.locomotive_class})
    if not itinerary.moves:
        yield from _missed_when_idle(context, locomotive)
        return
    first = itinerary.moves[0]
    if first.origin != locomotive.station:
        details = {"station": first.origin, "left_at": locomotive.station}
        yield fault("locomotive_starts_elsewhere", number, first.start_min, None, None, **details)
    if first.start_min < locomotive.free_min:
        yield fault(
            "locomotive_not_yet_free", number, first.start_min, actual=locomotive.free_min - first.start_min
        )
    for repair in context.problem.repairs:
        booking = (repair.station, repair.start_min, repair.end_min)
        if repair.locomotive == number and not any(stand.holds(*booking) for stand in itinerary.stands):
            yield fault("booked_repair_missed", number, repair.start_min, station=repair.station)


def _missed_when_idle(context: Context, locomotive: Locomotive) -> list[Finding]:
    return [
        fault("booked_repair_missed", locomotive.number, repair.start_min, station=repair.station)
        for repair in context.problem.repairs
        if repair.locomotive == locomotive.number and repair.station != locomotive.station
    ]


def _match(
    context: Context,
    itineraries: Sequence[Itinerary],
    spare: Sequence[Locomotive],
    fits: Callable[[Itinerary, Locomotive], bool],
) -> list[Locomotive | None]:
    """As many pairs as can be made, using first the locomotives that must travel to a repair."""
    matched: list[Locomotive | None] = [None] * len(itineraries)
    if not itineraries or not spare:
        return matched
    from scipy.optimize import linear_sum_assignment

    worth = [len(spare) + bool(_missed_when_idle(context, locomotive)) for locomotive in spare]
    gains = [
        [gain * fits(itinerary, locomotive) for gain, locomotive in zip(worth, spare, strict=True)]
        for itinerary in itineraries
    ]
    for row, column in zip(*linear_sum_assignment(gains, maximize=True), strict=True):
        if gains[row][column]:
            matched[row] = spare[column]
    return matched
